//! The timeline, which lies in the lowest border while a program is at rest.

use ratatui::style::Style;
use solide_debugger::Timeline;

use super::app::App;
use super::bars::print_hint;
use super::canvas::Canvas;
use super::commands::BACK_OVER;
use super::route::Hotspot;
use crate::editor::width;

/// Draws on one row. Each cell of the track leads to its time.
pub fn draw(app: &mut App, canvas: &mut Canvas) {
    /// The columns left and right of the track.
    const MARGINS: (usize, usize) = (10, 19);
    let theme = canvas.theme;
    let cells = canvas.width().saturating_sub(MARGINS.0 + MARGINS.1);
    let Some(timeline) = app.runner.timeline().filter(|_| cells > 1) else {
        return;
    };
    canvas.clear(Style::new());
    let x = print_hint(canvas, 1, &BACK_OVER.first_key(app), "back");
    app.mouse
        .hotspots
        .push((canvas.locate(0, 0, x - 1), Hotspot::Command(&BACK_OVER)));

    let last = cells as u64 - 1;
    let here = share(&timeline, last);
    for cell in 0..=last {
        let x = MARGINS.0 + cell as usize;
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
        app.mouse
            .hotspots
            .push((canvas.locate(x, 0, 1), Hotspot::Time(time)));
    }
    let (words, style) = if timeline.is_past {
        (
            format!(" in the past, {}% ", share(&timeline, 100)),
            theme.title_focused,
        )
    } else {
        (" the latest moment".into(), theme.dim)
    };
    let x = MARGINS.0 + cells + usize::from(timeline.is_past);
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
