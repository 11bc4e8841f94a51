//! The strip under the panes in which a question waits.

use ratatui::layout::Size;
use ratatui::style::Style;

use super::{Hotspot, Hotspots};
use crate::editor::width;
use crate::ui::actions::Question;
use crate::ui::model::Model;
use crate::ui::terminal::{Canvas, wrap};

const ANSWER: &str = "Answer the question";

/// Of a longer message, the rest shows when the question is opened.
const MOST_LINES: usize = 3;

/// The rows that the strip takes of a room.
pub fn height(model: &Model, room: Size) -> u16 {
    let lines = |question| lines(question, room.width.into()).len().min(MOST_LINES);
    let wanted = model
        .inbox
        .first()
        .map_or(0, |question| lines(question) + 1);
    (wanted as u16).min(room.height / 2)
}

pub fn draw(model: &Model, canvas: &mut Canvas, hotspots: &mut Hotspots) {
    let Some(question) = model.inbox.first() else {
        return;
    };
    let theme = canvas.theme;
    canvas.clear(theme.popup);
    let last = canvas.height().saturating_sub(1);
    let mut lines = lines(question, canvas.width());
    if let Some(cut) = last.checked_sub(1).filter(|_| lines.len() > last) {
        lines[cut].push('…');
    }
    for (y, line) in lines.iter().enumerate().take(last) {
        canvas.print(1, y, line, Style::new());
    }
    let title = question.title;
    canvas.span(1, 0, width(title) + 1).tint(theme.title);

    let row = &mut canvas.row(last);
    let mut x = row.print_hint(1, &model.key_of(ANSWER), "answer");
    for (index, (label, _)) in question.choices.iter().enumerate() {
        let end = row.print(x, 0, &format!("[ {label} ]"), Style::new());
        hotspots.add(row.locate(x, 0, end - x), Hotspot::Choice(index));
        x = end + 1;
    }
    if let more @ 1.. = model.inbox.count() - 1 {
        row.print(x + 1, 0, &format!("{more} more"), theme.dim);
    }
    hotspots.add(canvas.area(), Hotspot::Command(ANSWER));
}

fn lines(question: &Question, columns: usize) -> Vec<String> {
    let mut text = format!("{}:", question.title);
    for line in question.message.split('\n').filter(|line| !line.is_empty()) {
        text += if text.ends_with([':', '.']) {
            " "
        } else {
            ". "
        };
        text += line;
    }
    wrap(&text, columns.saturating_sub(3))
        .into_iter()
        .map(String::from)
        .collect()
}
