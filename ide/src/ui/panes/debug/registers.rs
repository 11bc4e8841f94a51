//! The Registers pane.

use ratatui::style::Style;

use super::{PaneSpec, inspection, mark_change, spec};
use crate::ui::app::App;
use crate::ui::canvas::Canvas;
use crate::ui::input::Input;
use crate::ui::layout::Dock;
use crate::ui::widgets::ListAction;

pub const PANE: PaneSpec = spec(
    [Dock::LeftLower, Dock::Right],
    |_| "Registers".into(),
    update,
    draw,
);

fn update(app: &mut App, input: Input) {
    let Some(registers) = app
        .runner
        .inspection()
        .map(|inspection| &inspection.registers)
    else {
        return;
    };
    if let Some(ListAction::Activated(index)) = app.register_list.update(input, registers.len()) {
        let row = &registers[index];
        let meaning = match row.register.as_str() {
            "RES" => "the result of the last send",
            "IP" => "the number of the next instruction",
            "PB" => "the code that runs",
            "PRM" => "the method's activation",
            "PRB" => "the block's activation",
            _ if row.variable.is_empty() => "an operand",
            _ => &row.variable,
        };
        app.inform(format!("{}, {meaning}: {}", row.register, row.value));
    }
}

fn draw(app: &mut App, canvas: &mut Canvas) {
    let Some(inspection) = inspection(&app.runner, canvas) else {
        return;
    };
    app.register_list
        .draw(canvas, inspection.registers.len(), |row, index| {
            let register = &inspection.registers[index];
            let style = mark_change(row, register.changed);
            let mut x = row.print(
                1,
                0,
                &format!("{:<4}", register.register.clone() + " "),
                row.theme.key,
            );
            if !register.variable.is_empty() {
                x = row.print(x, 0, &register.variable, Style::new());
                x = row.print(x, 0, " = ", row.theme.dim);
            }
            row.print(x, 0, &register.value, style);
        });
}
