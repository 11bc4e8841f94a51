//! The Stack pane. Choosing an activation moves every other pane.

use ratatui::style::Style;
use solide_debugger::{Inspection, StackRow};
use solide_engine::vm::Activation;

use super::{PaneSpec, inspection, print_place, spec};
use crate::ui::app::App;
use crate::ui::canvas::Canvas;
use crate::ui::input::Input;
use crate::ui::layout::Dock;
use crate::ui::widgets::{ListAction, ListState};

pub const PANE: PaneSpec = spec([Dock::Right, Dock::Right], |_| "Stack".into(), update, draw);

#[derive(Default)]
pub struct Frames {
    list: ListState,
    /// Whether an answer may move the choice: not while the user is moving it faster.
    is_led_by_user: bool,
}

impl Frames {
    pub fn follow(&mut self, inspection: &Inspection, has_moved: bool) {
        self.is_led_by_user &= !has_moved;
        let is_chosen = |row: &StackRow| matches!(row, StackRow::Activation { id, .. } if *id == inspection.activation);
        if let Some(index) = inspection
            .stack
            .iter()
            .position(is_chosen)
            .filter(|_| !self.is_led_by_user)
        {
            self.list.choose(index);
        }
    }
}

impl App {
    /// Chooses the activation that lies so many rows further down the stack.
    pub fn choose_frame(&mut self, step: isize) {
        let Some(count) = self
            .runner
            .inspection()
            .map(|inspection| inspection.stack.len())
        else {
            return;
        };
        let chosen = self.frames.list.chosen(count).unwrap_or(0);
        self.frames.list.choose(
            chosen
                .saturating_add_signed(step)
                .min(count.saturating_sub(1)),
        );
        self.look_at_chosen_frame(true);
    }

    /// Chooses an activation, whether or not its row is listed.
    pub fn choose_activation(&mut self, activation: Activation) {
        self.frames.is_led_by_user = false;
        self.runner
            .look(|focus| (focus.activation, focus.object) = (Some(activation), None));
    }

    fn look_at_chosen_frame(&mut self, may_unfold: bool) {
        let Some(stack) = self.runner.inspection().map(|inspection| &inspection.stack) else {
            return;
        };
        self.frames.is_led_by_user = true;
        match self
            .frames
            .list
            .chosen(stack.len())
            .map(|index| &stack[index])
        {
            Some(&StackRow::Activation { id, .. }) if self.runner.focus.activation != Some(id) => {
                self.runner
                    .look(|focus| (focus.activation, focus.object) = (Some(id), None));
            }
            Some(StackRow::Omitted(_)) if may_unfold => {
                self.runner.look(|focus| focus.further_stack_pages += 1)
            }
            _ => {}
        }
    }
}

fn update(app: &mut App, input: Input) {
    let count = app
        .runner
        .inspection()
        .map_or(0, |inspection| inspection.stack.len());
    if let Some(action) = app.frames.list.update(input, count) {
        app.look_at_chosen_frame(action != ListAction::Moved);
    }
}

fn draw(app: &mut App, canvas: &mut Canvas) {
    let Some(inspection) = inspection(&app.runner, canvas) else {
        return;
    };
    let theme = canvas.theme;
    app.frames.list.draw(
        canvas,
        inspection.stack.len(),
        |row, index| match &inspection.stack[index] {
            StackRow::Activation {
                id,
                name,
                place,
                is_library,
            } => {
                row.print(
                    1,
                    0,
                    if *id == inspection.activation {
                        "▶"
                    } else {
                        ""
                    },
                    theme.execution_marker,
                );
                let x = row.print(
                    3,
                    0,
                    name,
                    if *is_library { theme.dim } else { Style::new() },
                );
                print_place(row, x, place);
            }
            StackRow::Omitted(frames) => {
                _ = row.print(3, 0, &format!("… {frames} more frames"), theme.dim)
            }
        },
    );
}
