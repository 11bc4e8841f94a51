//! The Bytecode pane: the chosen activation's instructions, under their source lines.

use ratatui::style::Style;
use solide_debugger::{BytecodeRow, Inspection};

use super::{PaneSpec, inspection, spec};
use crate::ui::app::App;
use crate::ui::canvas::Canvas;
use crate::ui::input::Input;
use crate::ui::layout::Dock;
use crate::ui::widgets::ListState;

pub const PANE: PaneSpec = spec(
    [Dock::Bottom, Dock::Bottom],
    |_| "Bytecode".into(),
    update,
    draw,
);

#[derive(Default)]
pub struct Listing {
    list: ListState,
    /// The row that the next frame is to put in the middle.
    pending: Option<usize>,
}

impl Listing {
    pub fn follow(&mut self, inspection: &Inspection) {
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

fn update(app: &mut App, input: Input) {
    let count = app
        .runner
        .inspection()
        .map_or(0, |inspection| inspection.bytecode.len());
    app.bytecode.list.update(input, count);
}

fn draw(app: &mut App, canvas: &mut Canvas) {
    let Some(inspection) = inspection(&app.runner, canvas) else {
        return;
    };
    let (theme, listing) = (canvas.theme, &mut app.bytecode);
    if let Some(index) = listing.pending.take() {
        listing.list.centre(index, canvas.height());
    }
    listing.list.draw(
        canvas,
        inspection.bytecode.len(),
        |row, index| match &inspection.bytecode[index] {
            BytecodeRow::Source { line, text } => {
                _ = row.print(1, 0, &format!("line {}: {text}", line + 1), theme.dim)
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
                row.print(x, 0, &text.operands, Style::new());
            }
        },
    );
}
