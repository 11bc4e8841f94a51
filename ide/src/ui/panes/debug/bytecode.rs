//! The Bytecode pane: the chosen activation's instructions, under their source lines.

use ratatui::style::Style;
use solide_debugger::BytecodeRow;

use super::inspection;
use crate::ui::actions::{Action, Actions, Notice, PaneId, needs};
use crate::ui::jobs::Jobs;
use crate::ui::model::Model;
use crate::ui::model::layout::Dock;
use crate::ui::panes::pane::{Pane, PaneCommand, PaneSpec};
use crate::ui::terminal::{Canvas, Input};
use crate::ui::widgets::ListState;

const ID: PaneId = PaneId("Bytecode");

pub const PANE: PaneSpec = PaneSpec::new(ID, Dock::Bottom, &COMMANDS).needing_a_program();

type Command = PaneCommand<Bytecode>;

const COMMANDS: &[Command] =
    &[
        Command::new("Bytecode pane", &["Alt+9"], |_, _| Action::toggle(ID))
            .when(Bytecode::is_present, needs::PAUSE)
            .among_panes(),
    ];

#[derive(Default)]
struct Bytecode {
    list: ListState,
    /// The row that the next frame is to put in the middle.
    pending: Option<usize>,
}

impl Pane for Bytecode {
    fn new(_: &Model, _: &Jobs) -> Self {
        Self::default()
    }

    fn is_present(&self, model: &Model) -> bool {
        model.runner.has_paused()
    }

    fn update(&mut self, input: Input, model: &Model, _: &mut Actions) {
        self.list.update(
            input,
            model
                .runner
                .inspection()
                .map_or(0, |inspection| inspection.bytecode.len()),
        );
    }

    fn observe(&mut self, notice: &Notice, model: &Model, _: &mut Actions) {
        if let (Notice::Inspected { .. }, Some(inspection)) = (notice, model.runner.inspection()) {
            self.pending = inspection.bytecode.iter().position(|row| {
                matches!(
                    row,
                    BytecodeRow::Instruction {
                        is_current: true,
                        ..
                    }
                )
            });
        }
    }

    fn draw(&mut self, model: &Model, canvas: &mut Canvas) {
        let Some(inspection) = inspection(&model.runner, canvas) else {
            return;
        };
        if let Some(index) = self.pending.take() {
            self.list.centre(index, canvas.height());
        }
        self.list
            .draw(canvas, inspection.bytecode.len(), |row, index| {
                draw_row(row, &inspection.bytecode[index])
            });
    }
}

fn draw_row(row: &mut Canvas, entry: &BytecodeRow) {
    let theme = row.theme;
    match entry {
        BytecodeRow::Source { line, text } => {
            row.print(1, 0, &format!("line {}: {text}", line + 1), theme.dim)
        }
        BytecodeRow::Instruction { text, is_current } => {
            row.print(
                1,
                0,
                if *is_current { "▶" } else { "" },
                theme.execution_marker,
            );
            let x = row.print(2, 0, &format!("{:>4}  ", text.offset), theme.line_number);
            let x = row.print(x, 0, &format!("{:<10}", text.mnemonic), theme.key);
            row.print(x, 0, &text.operands, Style::new())
        }
    };
}
