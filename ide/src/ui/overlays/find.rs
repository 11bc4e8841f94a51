//! Finding text in the active tab, from a field on the bottom line.

use std::ops::Range;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{Flow, Overlay, dismiss, within};
use crate::editor::find_all;
use crate::ui::app::App;
use crate::ui::bars::print_hint;
use crate::ui::canvas::Canvas;
use crate::ui::input::Input;
use crate::ui::panes::Pane;
use crate::ui::widgets::LineInput;

/// What was last sought.
#[derive(Default)]
pub struct Search {
    pub sought: String,
    /// Where it stands, in order, for as long as the field is open.
    pub matches: Vec<Range<usize>>,
}

struct FindField {
    field: LineInput,
    /// Where the cursor was: a changed text is sought from here.
    origin: usize,
    area: Rect,
}

impl App {
    /// Opens the field, with the selected text or else the last one sought.
    pub fn find(&mut self) {
        let Some(tab) = self.tabs.active() else {
            return;
        };
        let range = tab.document.selection().range();
        let selected = tab.document.text().slice(range.clone());
        if !selected.is_empty() && !selected.contains(['\r', '\n']) {
            self.search.sought = selected.into_owned();
        }
        self.search.matches = find_all(tab.document.text(), &self.search.sought);
        let mut field = LineInput::new(&self.search.sought);
        field.select_all();
        self.layout.focus(Pane::Editor);
        self.show(FindField {
            field,
            origin: range.start,
            area: Rect::ZERO,
        });
    }

    /// Selects the next or the previous match without opening the field.
    pub fn find_again(&mut self, forwards: bool) {
        self.step_to_match(forwards);
        let tally = self.tally();
        self.inform(format!("{}: {tally}", self.search.sought));
        self.search.matches.clear();
        self.layout.focus(Pane::Editor);
    }

    fn step_to_match(&mut self, forwards: bool) {
        if let Some(selected) = self
            .tabs
            .active()
            .map(|tab| tab.document.selection().range())
        {
            self.select_match(
                if forwards {
                    selected.end
                } else {
                    selected.start
                },
                forwards,
            );
        }
    }

    /// Selects the first match from `offset` on, or the last before it, going around the ends.
    fn select_match(&mut self, offset: usize, forwards: bool) {
        let Some(tab) = self.tabs.active_mut() else {
            return;
        };
        let matches = find_all(tab.document.text(), &self.search.sought);
        let next = matches.partition_point(|found| found.start < offset) + matches.len();
        if let Some(index) = next
            .saturating_sub(usize::from(!forwards))
            .checked_rem(matches.len())
        {
            tab.document.select(matches[index].clone().into());
        }
        self.search.matches = matches;
    }

    fn tally(&self) -> String {
        let Search { sought, matches } = &self.search;
        let selected = self
            .tabs
            .active()
            .map(|tab| tab.document.selection().range());
        match matches
            .iter()
            .position(|found| Some(found) == selected.as_ref())
        {
            Some(index) => format!("{} of {}", index + 1, matches.len()),
            None if sought.is_empty() => String::new(),
            None if matches.is_empty() => "not found".to_owned(),
            None => format!("{} found", matches.len()),
        }
    }
}

impl Overlay for FindField {
    fn update(&mut self, app: &mut App, input: Input) -> Flow {
        if within(input, self.area).is_some_and(|input| self.field.update(input)) {
            if self.field.text() != app.search.sought {
                app.search.sought = self.field.text();
                app.select_match(self.origin, true);
            }
            return Flow::Stay;
        }
        let flow = match input {
            Input::Key(key)
                if matches!(
                    key.code,
                    KeyCode::Enter | KeyCode::Down | KeyCode::Up | KeyCode::F(3)
                ) =>
            {
                app.step_to_match(key.code != KeyCode::Up && !key.shift);
                Flow::Stay
            }
            Input::Pointer(pointer) if !pointer.is_in(self.area) => Flow::CloseAndPass,
            _ => dismiss(app, input, self.area),
        };
        if flow != Flow::Stay {
            app.search.matches.clear();
        }
        flow
    }

    fn draw(&mut self, app: &App, screen: &mut Canvas) {
        let bar = &mut screen.row(screen.height().saturating_sub(1));
        bar.clear(bar.theme.bar);
        let x = bar.print(1, 0, "Find: ", bar.theme.key);
        let room = (bar.width() / 3).max(12);
        self.area = bar.locate(x, 0, room);
        self.field.draw(&mut bar.within(self.area));
        let style = if app.search.matches.is_empty() {
            bar.theme.error
        } else {
            Style::new()
        };
        let x = bar.print(x + room + 1, 0, &format!("{:10} ", app.tally()), style);
        self.hints()
            .iter()
            .fold(x, |x, (key, label)| print_hint(bar, x, key, label));
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[("Enter", "next"), ("↑", "previous"), ("Esc", "close")]
    }
}
