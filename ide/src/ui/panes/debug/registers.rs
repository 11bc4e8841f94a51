//! The Registers pane.

use ratatui::style::Style;

use super::{inspection, mark_change};
use crate::ui::actions::{Action, Actions, PaneId, needs};
use crate::ui::jobs::Jobs;
use crate::ui::model::Model;
use crate::ui::model::layout::Dock;
use crate::ui::panes::pane::{Pane, PaneCommand, PaneSpec};
use crate::ui::terminal::{Canvas, Input};
use crate::ui::widgets::{ListAction, ListState};

const ID: PaneId = PaneId("Registers");

pub const PANE: PaneSpec = PaneSpec::new(ID, Dock::LeftLower, &COMMANDS)
    .on_small_screens(Dock::Right)
    .needing_a_program();

type Command = PaneCommand<Registers>;

const COMMANDS: &[Command] =
    &[
        Command::new("Registers pane", &["Alt+8"], |_, _| Action::toggle(ID))
            .when(Registers::is_present, needs::PAUSE)
            .among_panes(),
    ];

#[derive(Default)]
struct Registers {
    list: ListState,
}

impl Pane for Registers {
    fn new(_: &Model, _: &Jobs) -> Self {
        Self::default()
    }

    fn is_present(&self, model: &Model) -> bool {
        model.runner.has_paused()
    }

    fn update(&mut self, input: Input, model: &Model, out: &mut Actions) {
        let Some(inspection) = model.runner.inspection() else {
            return;
        };
        if let Some(ListAction::Activated(index)) =
            self.list.update(input, inspection.registers.len())
        {
            let row = &inspection.registers[index];
            let meaning = match row.register.as_str() {
                "RES" => "the result of the last send",
                "IP" => "the number of the next instruction",
                "PB" => "the code that runs",
                "PRM" => "the method's activation",
                "PRB" => "the block's activation",
                _ if row.variable.is_empty() => "an operand",
                _ => &row.variable,
            };
            out.inform(format!("{}, {meaning}: {}", row.register, row.value));
        }
    }

    fn draw(&mut self, model: &Model, canvas: &mut Canvas) {
        let Some(inspection) = inspection(&model.runner, canvas) else {
            return;
        };
        self.list
            .draw(canvas, inspection.registers.len(), |row, index| {
                let register = &inspection.registers[index];
                let style = mark_change(row, register.changed);
                let mut x = row.print(1, 0, &format!("{:<3} ", register.register), row.theme.key);
                if !register.variable.is_empty() {
                    x = row.print(x, 0, &register.variable, Style::new());
                    x = row.print(x, 0, " = ", row.theme.dim);
                }
                row.print(x, 0, &register.value, style);
            });
    }
}
