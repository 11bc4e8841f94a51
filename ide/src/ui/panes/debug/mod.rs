//! The panes that show a paused program. They know it only as the debugger's plain data.

pub mod bytecode;
pub mod delegation;
pub mod outliner;
pub mod registers;
pub mod stack;

use ratatui::style::Style;
use solide_debugger::{Inspection, Place};

use crate::editor::width;
use crate::ui::model::run::Runner;
use crate::ui::terminal::Canvas;

/// What there is to draw. While the program runs there is nothing, and the pane says so.
fn inspection<'a>(runner: &'a Runner, canvas: &mut Canvas) -> Option<&'a Inspection> {
    if runner.inspection().is_none() {
        canvas.print(1, 0, runner.status().unwrap_or_default(), canvas.theme.dim);
    }
    runner.inspection()
}

/// Marks, not by colour alone, a row that the last step changed. Gives the style for its value.
fn mark_change(row: &mut Canvas, changed: bool) -> Style {
    let style = if changed {
        row.theme.changed_value
    } else {
        Style::new()
    };
    row.print(0, 0, if changed { "+" } else { "" }, style);
    style
}

/// Puts as much of a place against the right edge as fits after column `x`.
fn print_place(row: &mut Canvas, x: usize, place: &Place) {
    let file = place.source.name().rsplit('/').next().unwrap_or_default();
    let line = place.line() + 1;
    let forms = [
        place.to_string(),
        format!("{file}:{line}"),
        format!(":{line}"),
    ];
    if let Some(text) = forms.iter().find(|text| x + 1 + width(text) <= row.width()) {
        row.print_right(0, text, row.theme.dim);
    }
}
