//! The tour's strip under the panes.

use ratatui::style::Style;

use super::{Hotspot, Hotspots};
use crate::editor::width;
use crate::ui::commands::{self, Context};
use crate::ui::model::Model;
use crate::ui::model::tour::{END, Tour};
use crate::ui::terminal::{Canvas, wrap};

/// The rows that the strip takes of so many.
pub fn height(model: &Model, rows: u16) -> u16 {
    if model.tour.is_some() && rows >= 12 {
        3
    } else {
        0
    }
}

pub fn draw(context: Context, canvas: &mut Canvas, hotspots: &mut Hotspots) {
    let Some(tour) = &context.model.tour else {
        return;
    };
    let theme = canvas.theme;
    canvas.clear(theme.popup);
    canvas.print(
        1,
        0,
        &format!("Tour, {} of {}", tour.index() + 1, Tour::LENGTH),
        theme.title,
    );
    let way_out = format!("{} ends it ", context.model.key_of(END));
    let x = canvas.print_right(0, &way_out, theme.dim);
    hotspots.add(canvas.locate(x, 0, width(&way_out)), Hotspot::Command(END));
    for (y, line) in (1..).zip(wrap(
        &advice(tour, context),
        canvas.width().saturating_sub(2),
    )) {
        canvas.print(1, y, line, Style::new());
    }
}

/// The step's text, or what must be done before the step can be taken.
fn advice(tour: &Tour, context: Context) -> String {
    let model = context.model;
    let (title, text) = tour.step();
    let text = if model.runner.is_waiting_for_input() {
        "The program waits for input. Type a line in the Console, and press Enter."
    } else if model.runner.is_running() {
        "The program is running. {Pause} pauses it."
    } else if !model.runner.is_under_way() && !commands::titled(title).is_available(context) {
        "The program is not paused. Press {Step from the start} to start it again."
    } else {
        text
    };
    let mut parts = text.split('{');
    let start = parts.next().unwrap_or_default().to_owned();
    let with_key = |text: String, (name, rest): (&str, &str)| {
        text + &model.key_of(if name.is_empty() { title } else { name }) + rest
    };
    parts
        .filter_map(|part| part.split_once('}'))
        .fold(start, with_key)
}
