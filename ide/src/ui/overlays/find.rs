//! Finding text in the active tab, from a field on the bottom line.

use std::ops::Range;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{Flow, Overlay, dismiss, within};
use crate::editor::{Query, Text};
use crate::ui::app::App;
use crate::ui::bars::print_hint;
use crate::ui::canvas::Canvas;
use crate::ui::input::Input;
use crate::ui::panes::Pane;
use crate::ui::widgets::LineInput;

struct FindField {
    field: LineInput,
    /// Where the cursor was: a changed text is sought from here.
    origin: usize,
    switches: Switches,
    area: Rect,
}

/// The options of a query, as a row of boxes to tick.
#[derive(Default)]
pub(super) struct Switches([Rect; 3]);

impl App {
    /// Opens the field, with the selected text or else the last one sought.
    pub fn find(&mut self) {
        self.seek_selection();
        let Some(tab) = self.tabs.active() else {
            return;
        };
        let range = tab.document.selection().range();
        self.search.matches = find_all(tab.document.text(), &self.search.query);
        let mut field = LineInput::new(&self.search.query.sought);
        field.select_all();
        self.layout.focus(Pane::Editor);
        self.show(FindField {
            field,
            origin: range.start,
            switches: Switches::default(),
            area: Rect::ZERO,
        });
    }

    /// Makes the selected text the one sought, if it lies within a line.
    pub(super) fn seek_selection(&mut self) {
        let selected = self
            .selected_text()
            .filter(|text| !text.contains(['\r', '\n']));
        let query = &mut self.search.query;
        // What the query has found is no reason to lose the query.
        let is_its_match = |text: &String| {
            query.is_regex && find_all(&Text::new(text), query).first() == Some(&(0..text.len()))
        };
        if let Some(text) = selected.filter(|text| !is_its_match(text)) {
            query.sought = if query.is_regex {
                regex::escape(&text)
            } else {
                text
            };
        }
    }

    /// Selects the next or the previous match without opening the field.
    pub fn find_again(&mut self, forwards: bool) {
        self.step_to_match(forwards);
        let tally = self.tally();
        self.inform(format!("{}: {tally}", self.search.query.sought));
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
        let matches = find_all(tab.document.text(), &self.search.query);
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
        let (query, matches) = (&self.search.query, &self.search.matches);
        let selected = self
            .tabs
            .active()
            .map(|tab| tab.document.selection().range());
        match matches
            .iter()
            .position(|found| Some(found) == selected.as_ref())
        {
            Some(index) => format!("{} of {}", index + 1, matches.len()),
            None if query.sought.is_empty() => String::new(),
            None if matches.is_empty() => query.compile().err().unwrap_or("not found".into()),
            None => format!("{} found", matches.len()),
        }
    }
}

impl Overlay for FindField {
    fn update(&mut self, app: &mut App, input: Input) -> Flow {
        let is_switched = self.switches.update(&mut app.search.query, input);
        if is_switched || within(input, self.area).is_some_and(|input| self.field.update(input)) {
            if is_switched || self.field.text() != app.search.query.sought {
                app.search.query.sought = self.field.text();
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
        let last = screen.height().saturating_sub(1);
        let above = &mut screen.row(last.saturating_sub(1));
        above.clear(above.theme.bar);
        self.switches
            .draw(&app.search.query, &mut above.span(1, 0, usize::MAX));
        let bar = &mut screen.row(last);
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

impl Switches {
    const LABELS: [(char, &str); 3] = [('x', "regex"), ('c', "match case"), ('w', "whole words")];

    /// Tells whether the input changed an option.
    pub fn update(&self, query: &mut Query, input: Input) -> bool {
        let index = match input {
            Input::Key(key) if key.alt => Self::LABELS
                .iter()
                .position(|&(letter, _)| key.code.is_char(letter)),
            Input::Pointer(pointer) if pointer.is_click() => {
                self.0.iter().position(|&area| pointer.is_in(area))
            }
            _ => None,
        };
        let options = [
            &mut query.is_regex,
            &mut query.matches_case,
            &mut query.wants_words,
        ];
        index.map(|index| *options[index] ^= true).is_some()
    }

    pub fn draw(&mut self, query: &Query, row: &mut Canvas) {
        let mut x = 0;
        for (index, is_on) in [query.is_regex, query.matches_case, query.wants_words]
            .into_iter()
            .enumerate()
        {
            let (letter, label) = Self::LABELS[index];
            let label = format!("[{}] {label}", if is_on { 'x' } else { ' ' });
            let next = print_hint(
                row,
                x,
                &format!("Alt+{}", letter.to_ascii_uppercase()),
                &label,
            );
            self.0[index] = row.locate(x, 0, next - x);
            x = next;
        }
    }
}

fn find_all(text: &Text, query: &Query) -> Vec<Range<usize>> {
    let pattern = query.compile().ok().flatten();
    pattern.map_or_else(Vec::new, |pattern| pattern.find_all(&text.to_string()))
}
