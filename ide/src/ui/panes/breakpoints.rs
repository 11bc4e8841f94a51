//! The list of breakpoints.

use ratatui::style::Style;
use solide_engine::Language;

use super::PaneSpec;
use crate::ui::app::App;
use crate::ui::canvas::Canvas;
use crate::ui::input::Input;
use crate::ui::layout::Dock;
use crate::ui::tabs::{Origin, Tabs};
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

impl App {
    /// Sets or removes a breakpoint on a line of the active tab.
    pub fn toggle_breakpoint(&mut self, line: usize) {
        let Some(tab) = self.tabs.active_mut() else {
            return;
        };
        let runs_as_listing =
            |path| Language::of_path(path).is_some_and(|language| language.stands_alone(path));
        if tab.path().is_some_and(runs_as_listing) {
            return self.complain("breakpoints go in this program's listing; F10 opens it");
        }
        tab.document.toggle_breakpoint(line);
    }

    pub fn remove_chosen_breakpoint(&mut self) {
        let all = sorted(&self.tabs);
        if let Some((origin, line)) = self
            .breakpoint_list
            .chosen(all.len())
            .map(|index| &all[index])
        {
            self.tabs.remove_breakpoint(origin, *line);
        }
    }
}

fn sorted(tabs: &Tabs) -> Vec<(Origin, usize)> {
    let mut all: Vec<_> = tabs
        .breakpoints()
        .map(|(origin, line)| (origin.clone(), line))
        .collect();
    all.sort();
    all
}

fn update(app: &mut App, input: Input) {
    let all = sorted(&app.tabs);
    if let Some(ListAction::Activated(index)) = app.breakpoint_list.update(input, all.len()) {
        let (origin, line) = &all[index];
        if app.tabs.activate(origin) || origin.path().is_some_and(|path| app.open_file(path)) {
            app.go_to(*line, 0);
        }
    }
}

fn draw(app: &mut App, canvas: &mut Canvas) {
    let (theme, all) = (canvas.theme, sorted(&app.tabs));
    if all.is_empty() {
        canvas.print(
            1,
            0,
            "F9, or a click beside a line's number, sets a breakpoint.",
            theme.dim,
        );
    }
    app.breakpoint_list.draw(canvas, all.len(), |row, index| {
        let (origin, line) = &all[index];
        let name = origin
            .path()
            .map_or_else(|| origin.title(), |path| app.project.name_of(path));
        row.print(1, 0, "●", theme.breakpoint);
        let x = row.print(3, 0, &format!("{name}:{}", line + 1), Style::new());
        if let Some(tab) = app.tabs.iter().find(|tab| tab.origin == *origin) {
            row.print(x + 2, 0, tab.document.text().line(*line).trim(), theme.dim);
        }
    });
}
