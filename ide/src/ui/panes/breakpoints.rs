//! The list of breakpoints and watch expressions.

use ratatui::style::Style;
use solide_engine::count;

use super::{Pane, PaneSpec};
use crate::editor::{Terms, width};
use crate::ui::app::App;
use crate::ui::breakpoints::Site;
use crate::ui::canvas::Canvas;
use crate::ui::input::{Input, Pointer};
use crate::ui::layout::Dock;
use crate::ui::widgets::ListAction;

pub const PANE: PaneSpec = PaneSpec {
    dock: Dock::Bottom,
    small_dock: Dock::Bottom,
    is_present: |_| true,
    takes_text: |_| false,
    title: |_| "Breakpoints".into(),
    update,
    draw,
};

/// The column where a row's words start, after its sign.
const WORDS: usize = 3;

/// A row of the pane.
pub enum Listed {
    Breakpoint(Site, Terms),
    Watch(String),
}

impl App {
    /// The chosen row, while the pane has the keys.
    pub fn chosen_listed(&self) -> Option<Listed> {
        let mut all = (self.layout.focused() == Pane::Breakpoints).then(|| rows(self))?;
        Some(all.swap_remove(self.breakpoint_list.chosen(all.len())?))
    }

    pub fn edit_listed(&mut self, listed: Listed) {
        match listed {
            Listed::Breakpoint(site, _) => self.edit_breakpoint(&site),
            Listed::Watch(text) => self.ask_for_watch(Some(text)),
        }
    }
}

fn rows(app: &App) -> Vec<Listed> {
    let breakpoints = app
        .breakpoints()
        .into_iter()
        .map(|(site, terms)| Listed::Breakpoint(site, terms));
    breakpoints
        .chain(app.runner.watches.iter().cloned().map(Listed::Watch))
        .collect()
}

fn update(app: &mut App, input: Input) {
    let mut all = rows(app);
    let Some(ListAction::Activated(index)) = app.breakpoint_list.update(input, all.len()) else {
        return;
    };
    let is_on_sign = matches!(input, Input::Pointer(Pointer { x, .. }) if x < WORDS as isize);
    match all.swap_remove(index) {
        Listed::Breakpoint(site, _) if is_on_sign => app.switch_breakpoint(&site),
        Listed::Breakpoint(Site::Line(origin, line), _) => {
            let is_open =
                app.tabs.activate(&origin) || origin.path().is_some_and(|path| app.open_file(path));
            if is_open {
                app.go_to(line, 0);
            }
        }
        other if matches!(input, Input::Key(_)) => app.edit_listed(other),
        _ => {}
    }
}

fn draw(app: &mut App, canvas: &mut Canvas) {
    let all = rows(app);
    if all.is_empty() {
        canvas.print(
            1,
            0,
            &format!(
                "{}, or a click beside a line's number, sets a breakpoint.",
                app.key_of("Toggle breakpoint")
            ),
            canvas.theme.dim,
        );
    }
    let mut list = std::mem::take(&mut app.breakpoint_list);
    list.draw(canvas, all.len(), |row, index| match &all[index] {
        Listed::Breakpoint(site, terms) => draw_breakpoint(app, row, site, terms),
        Listed::Watch(text) => {
            let x = row.print(WORDS, 0, "watch ", row.theme.dim);
            row.print(x, 0, text, Style::new());
        }
    });
    app.breakpoint_list = list;
}

fn draw_breakpoint(app: &App, row: &mut Canvas, site: &Site, terms: &Terms) {
    let theme = row.theme;
    let hits = app.runner.hits(site).map_or(String::new(), |hits| {
        format!(" {} ", count(hits as usize, "hit"))
    });
    row.print_right(0, &hits, Style::new());
    let row = &mut row.span(0, 0, row.width().saturating_sub(width(&hits)));
    row.print(1, 0, terms.sign(), theme.breakpoint);
    let mut x = row.print(WORDS, 0, &app.title_of(site), Style::new());
    let words = terms.describe();
    if !words.is_empty() {
        x = row.print(x + 2, 0, &words, theme.hint);
    }
    if let Site::Line(origin, line) = site
        && let Some(tab) = app.tabs.iter().find(|tab| tab.origin == *origin)
    {
        row.print(x + 2, 0, tab.document.text().line(*line).trim(), theme.dim);
    }
}
