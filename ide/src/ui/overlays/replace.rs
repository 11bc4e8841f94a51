//! The form that lists a search's matches, in a file or the project, as they would be replaced.

use std::ops::Range;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::find::Switches;
use super::{Flow, Overlay, dismiss, within};
use crate::editor::{Text, width};
use crate::ui::app::App;
use crate::ui::bars::print_hint;
use crate::ui::canvas::Canvas;
use crate::ui::input::Input;
use crate::ui::search::Hit;
use crate::ui::widgets::{LineInput, ListAction, ListState};

struct SearchForm {
    in_project: bool,
    /// What is sought and, if this form replaces, what with.
    fields: Vec<(LineInput, Rect)>,
    /// An index of `fields`, or their count for the list.
    focus: usize,
    switches: Switches,
    list: ListState,
    objection: Option<String>,
    area: Rect,
    list_area: Rect,
    button: Rect,
}

impl App {
    /// Opens the form, with the selected text or else the last one sought.
    pub fn open_search(&mut self, in_project: bool, replaces: bool) {
        self.seek_selection();
        let texts = [&self.search.query.sought, &self.search.replacement];
        let field = |text: &&String| {
            let mut field = LineInput::new(text);
            field.select_all();
            (field, Rect::ZERO)
        };
        self.show(SearchForm {
            in_project,
            fields: texts[..=usize::from(replaces)].iter().map(field).collect(),
            focus: 0,
            switches: Switches::default(),
            list: ListState::default(),
            objection: None,
            area: Rect::ZERO,
            list_area: Rect::ZERO,
            button: Rect::ZERO,
        });
        self.start_search(in_project);
    }
}

impl SearchForm {
    fn replaces(&self) -> bool {
        self.fields.len() > 1
    }

    fn handle(&mut self, app: &mut App, input: Input) -> Flow {
        let stops = self.fields.len() + usize::from(self.replaces());
        let replaces_all = match input {
            Input::Key(key) if key.code == KeyCode::Tab => {
                self.focus = (self.focus + if key.shift { stops - 1 } else { 1 }) % stops;
                return Flow::Stay;
            }
            Input::Key(key) => key.alt && key.code.is_char('a'),
            Input::Pointer(pointer) if pointer.is_click() => {
                let field = self
                    .fields
                    .iter()
                    .position(|(_, area)| pointer.is_in(*area));
                self.focus = field.unwrap_or(self.focus);
                pointer.is_in(self.button)
            }
            _ => false,
        };
        if replaces_all && self.replaces() {
            self.objection = app.replace_found().err();
            if self.objection.is_none() {
                return Flow::Close;
            }
            app.start_search(self.in_project);
            return Flow::Stay;
        }
        let asked = (app.search.query.clone(), app.search.replacement.clone());
        let is_typed = |(field, area): &mut (LineInput, Rect)| {
            within(input, *area).is_some_and(|input| field.update(input))
        };
        if self.switches.update(&mut app.search.query, input)
            || self.fields.get_mut(self.focus).is_some_and(is_typed)
        {
            app.search.query.sought = self.fields[0].0.text();
            if let Some((field, _)) = self.fields.get(1) {
                app.search.replacement = field.text();
            }
            if (&asked.0, &asked.1) != (&app.search.query, &app.search.replacement) {
                self.objection = None;
                self.list.choose(0);
                app.start_search(self.in_project);
            }
            return Flow::Stay;
        }
        self.handle_in_list(app, input)
    }

    fn handle_in_list(&mut self, app: &mut App, input: Input) -> Flow {
        let is_done = app.search.is_done();
        let hits = &mut app.search.found.hits;
        let action =
            within(input, self.list_area).and_then(|input| self.list.update(input, hits.len()));
        let skips = match input {
            Input::Key(key) => key.character() == Some(' '),
            _ => self.replaces() && matches!(action, Some(ListAction::Activated(_))),
        };
        match (action, self.list.chosen(hits.len())) {
            (_, Some(index)) if skips => hits[index].is_skipped ^= true,
            (Some(ListAction::Activated(index)), _) if is_done => {
                app.go_to_hit(index);
                return Flow::Close;
            }
            // From here on, Space is for the list.
            (Some(_), _) if self.replaces() && matches!(input, Input::Key(_)) => {
                self.focus = self.fields.len()
            }
            (Some(_), _) => {}
            (None, _) => return dismiss(app, input, self.area),
        }
        Flow::Stay
    }

    /// What has been found, or what is wrong.
    fn summary(&self, app: &App) -> Result<String, String> {
        let found = &app.search.found;
        if let Some(wrong) = self.objection.as_ref().or(found.mistake.as_ref()) {
            return Err(format!("✗ {wrong}"));
        }
        let (hits, files) = (found.hits.len(), found.texts.len());
        let mut summary = match hits {
            _ if app.search.query.sought.is_empty() => return Ok(String::new()),
            _ if !app.search.is_done() => return Ok("searching…".into()),
            0 => return Err("not found".into()),
            _ if found.is_cut => format!("the first {hits} matches"),
            1 => "1 match".into(),
            _ => format!("{hits} matches"),
        };
        if files > 1 {
            summary += &format!(" in {files} files");
        }
        match found.hits.iter().filter(|hit| hit.is_skipped).count() {
            0 => Ok(summary),
            skipped => Ok(format!("{summary}, {skipped} skipped")),
        }
    }

    /// A row: the place, and the line with `[old→new]` or the match marked.
    fn draw_hit(&self, app: &App, row: &mut Canvas, hit: &Hit) {
        let (theme, (origin, text)) = (row.theme, &app.search.found.texts[hit.text]);
        let line = text.line_of(hit.range.start) + 1;
        let place = match origin.path().filter(|_| self.in_project) {
            Some(path) => format!("{}:{line}", app.project.name_of(path)),
            None => format!("{line:3}"),
        };
        let mark = match (self.replaces(), hit.is_skipped) {
            (false, _) => "",
            (true, false) => "[x] ",
            (true, true) => "[ ] ",
        };
        let x = row.print(1, 0, mark, Style::new());
        let x = row
            .span(0, 0, row.width() / 2)
            .print(x, 0, &place, theme.dim)
            + 2;
        let [before, old, after] =
            excerpt(text, hit.range.clone(), row.width().saturating_sub(x) / 3);
        let mut parts = vec![
            (before, Style::new()),
            (old, theme.search_match),
            (after, Style::new()),
        ];
        if self.replaces() && !hit.is_skipped {
            parts.insert(
                2,
                (
                    format!("→{}]", on_one_line(&hit.replacement)),
                    theme.changed_value,
                ),
            );
            parts.insert(1, ("[".into(), theme.changed_value));
        }
        parts
            .iter()
            .fold(x, |x, (part, style)| row.print(x, 0, part, *style));
    }
}

impl Overlay for SearchForm {
    fn update(&mut self, app: &mut App, input: Input) -> Flow {
        let flow = self.handle(app, input);
        if flow != Flow::Stay {
            app.search.abandon();
        }
        flow
    }

    fn draw(&mut self, app: &App, screen: &mut Canvas) {
        const BUTTON: &str = "replace all";
        let theme = screen.theme;
        let verb = if self.replaces() { "Replace" } else { "Find" };
        let title = match app.tabs.active().filter(|_| !self.in_project) {
            Some(tab) => format!("{verb} in {}", tab.origin.title()),
            None => format!("{verb} in the project"),
        };
        self.area = screen.centred(110, screen.height().saturating_sub(4).clamp(8, 36));
        let canvas = &mut screen.popup(self.area, &title);
        for (y, ((field, area), label)) in
            self.fields.iter_mut().zip(["Find:", "With:"]).enumerate()
        {
            let x = canvas.print(1, y, label, theme.key) + 1;
            *area = canvas.locate(x, y, usize::MAX);
            let line = &mut canvas.within(*area);
            line.has_focus &= y == self.focus;
            field.draw(line);
        }
        let y = self.fields.len();
        self.switches
            .draw(&app.search.query, &mut canvas.span(1, y, usize::MAX));
        let status = &mut canvas.row(y + 1);
        let mut room = status.width();
        if self.replaces() {
            room = room.saturating_sub(width("Alt+A  ") + width(BUTTON));
            print_hint(status, room, "Alt+A", BUTTON);
            self.button = status.locate(room, 0, usize::MAX);
        }
        let (summary, style) = self
            .summary(app)
            .map_or_else(|it| (it, theme.error), |it| (it, theme.dim));
        status.span(0, 0, room).print(1, 0, &summary, style);

        let canvas = &mut canvas.rows(y + 2, usize::MAX);
        canvas.has_focus &= !self.replaces() || self.focus == y;
        self.list_area = canvas.area();
        let (hits, mut list) = (&app.search.found.hits, std::mem::take(&mut self.list));
        list.draw(canvas, hits.len(), |row, index| {
            self.draw_hit(app, row, &hits[index])
        });
        self.list = list;
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        match (self.replaces(), self.focus == self.fields.len()) {
            (false, _) => &[("↑↓", "move"), ("Enter", "go there"), ("Esc", "close")],
            (true, false) => &[("Tab", "next field"), ("↑↓", "matches"), ("Esc", "close")],
            (true, true) => &[
                ("Space", "skip"),
                ("Enter", "go there"),
                ("Tab", "fields"),
                ("Esc", "close"),
            ],
        }
    }
}

/// At most `lead` bytes of the line before a range, the range, and the rest of its last line.
fn excerpt(text: &Text, range: Range<usize>, lead: usize) -> [String; 3] {
    const LONGEST: usize = 400;
    let code = text
        .indentation(text.line_of(range.start))
        .end
        .min(range.start);
    let start = text.floor(range.start.saturating_sub(lead)).max(code);
    let end = text.line_range(text.line_of(range.end)).end.max(range.end);
    let part =
        |from: usize, to: usize| on_one_line(&text.slice(from..text.floor(to.min(from + LONGEST))));
    let cut = if start > code { "…" } else { "" };
    [
        cut.to_owned() + &part(start, range.start),
        part(range.start, range.end),
        part(range.end, end),
    ]
}

fn on_one_line(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\n', "↵")
}
