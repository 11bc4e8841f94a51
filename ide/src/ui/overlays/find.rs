//! Finding text in the editor, from a field on the bottom line.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::switches::Switches;
use super::{Flow, Overlay, dismiss};
use crate::ui::actions::{Actions, SearchAction};
use crate::ui::commands::Context;
use crate::ui::model::Model;
use crate::ui::terminal::{Canvas, Input};
use crate::ui::widgets::LineInput;

/// The kind of line for all that is sought, here and in the search form.
pub const SOUGHT: &str = "sought";

pub struct FindField {
    field: LineInput,
    /// Where the cursor was: a changed text is sought from here.
    origin: usize,
    switches: Switches,
    area: Rect,
}

impl FindField {
    pub fn new(model: &Model) -> Self {
        Self {
            field: LineInput::offering(SOUGHT, &model.search.query().sought),
            origin: model
                .editor
                .text_in_focus()
                .map_or(0, |(_, view)| view.selection().range().start),
            switches: Switches::default(),
            area: Rect::ZERO,
        }
    }
}

impl Overlay for FindField {
    fn update(&mut self, input: Input, context: Context, out: &mut Actions) -> Flow {
        let Model {
            search, histories, ..
        } = context.model;
        let mut query = search.query().clone();
        if self.switches.update(&mut query, input)
            || input
                .within(self.area)
                .is_some_and(|input| self.field.update(input, histories))
        {
            query.sought = self.field.text();
            if query != *search.query() {
                out.push(SearchAction::FindFrom(query, self.origin));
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
                out.push(SearchAction::Step {
                    forwards: key.code != KeyCode::Up && !key.shift,
                });
                Flow::Stay
            }
            Input::Pointer(pointer) if !pointer.is_in(self.area) => Flow::CloseAndPass,
            _ => dismiss(input, self.area, context),
        };
        if flow != Flow::Stay {
            out.push(self.field.remember().then(SearchAction::Unmark));
        }
        flow
    }

    fn draw(&mut self, Context { model, .. }: Context, screen: &mut Canvas) {
        let theme = screen.theme;
        let last = screen.height().saturating_sub(1);
        let above = &mut screen.row(last.saturating_sub(1));
        above.clear(theme.bar);
        let x = 1 + self
            .switches
            .draw(model.search.query(), &mut above.span(1, 0, usize::MAX));
        if let Some((key, label)) = self
            .field
            .history_hint(&model.histories)
            .filter(|_| x + 15 <= above.width())
        {
            above.print_hint(x, key, label);
        }
        let bar = &mut screen.row(last);
        bar.clear(theme.bar);
        let x = bar.print(1, 0, "Find: ", theme.key);
        let room = (bar.width() / 3).max(12);
        self.area = bar.locate(x, 0, room);
        self.field.draw(&mut bar.within(self.area));
        let style = if model.search.marked().is_empty() {
            theme.error
        } else {
            Style::new()
        };
        let x = bar.print(
            x + room + 1,
            0,
            &format!("{:10} ", model.search.tally(&model.editor)),
            style,
        );
        self.hints(model)
            .iter()
            .fold(x, |x, (key, label)| bar.print_hint(x, key, label));
    }

    fn hints(&self, _: &Model) -> Vec<(&'static str, &'static str)> {
        vec![("Enter", "next"), ("↑", "previous"), ("Esc", "close")]
    }
}
