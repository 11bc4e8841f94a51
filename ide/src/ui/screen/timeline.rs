//! The timeline, which lies in the lowest border while a program is at rest.

use ratatui::style::Style;
use solide_debugger::Timeline;

use super::{Hotspot, Hotspots};
use crate::editor::width;
use crate::ui::commands;
use crate::ui::model::Model;
use crate::ui::terminal::Canvas;

const BACK: &str = "Step back over";
/// The columns on each side of the track.
const LEFT_MARGIN: usize = 10;
const RIGHT_MARGIN: usize = 19;

/// Draws on one row. Each cell of the track leads to its time.
pub fn draw(model: &Model, canvas: &mut Canvas, hotspots: &mut Hotspots) {
    let theme = canvas.theme;
    let cells = canvas.width().saturating_sub(LEFT_MARGIN + RIGHT_MARGIN);
    let Some(timeline) = model.runner.timeline().filter(|_| cells > 1) else {
        return;
    };
    canvas.clear(Style::new());
    let x = canvas.print_hint(
        1,
        &commands::titled(BACK).first_key(&model.preferences.keymap),
        "back",
    );
    hotspots.add(canvas.locate(0, 0, x - 1), Hotspot::Command(BACK));

    let last = cells as u64 - 1;
    let here = share(&timeline, last);
    for cell in 0..=last {
        let x = LEFT_MARGIN + cell as usize;
        let (sign, style) = match cell.cmp(&here) {
            std::cmp::Ordering::Less => ("━", theme.key),
            std::cmp::Ordering::Equal => ("◉", theme.execution_marker),
            std::cmp::Ordering::Greater => ("┄", theme.dim),
        };
        canvas.print(x, 0, sign, style);
        // A tick may hold several steps, so the first cell aims before them all.
        let time = if cell == 0 {
            0
        } else {
            timeline.start + timeline.end.saturating_sub(timeline.start) * cell / last
        };
        hotspots.add(canvas.locate(x, 0, 1), Hotspot::Time(time));
    }
    let (words, style) = if timeline.is_past {
        (
            format!(" in the past, {}% ", share(&timeline, 100)),
            theme.title_focused,
        )
    } else {
        (" the latest moment".into(), theme.dim)
    };
    let x = LEFT_MARGIN + cells + usize::from(timeline.is_past);
    canvas.span(x, 0, width(&words)).print(0, 0, &words, style);
}

/// How many of so many parts of the history lie before the present: all only at its end.
fn share(timeline: &Timeline, parts: u64) -> u64 {
    if !timeline.is_past {
        return parts;
    }
    let [gone, whole] =
        [timeline.now, timeline.end].map(|time| time.saturating_sub(timeline.start));
    (gone * parts / whole.max(1)).min(parts - 1)
}
