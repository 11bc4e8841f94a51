//! The titles in a dock's top border: those of its panes, or the editor's tabs.

use ratatui::style::Style;

use super::{Hotspot, Hotspots};
use crate::editor::width;
use crate::ui::actions::PaneId;
use crate::ui::commands::Context;
use crate::ui::model::layout::Placed;
use crate::ui::terminal::Canvas;

struct Title {
    text: String,
    is_front: bool,
    hotspot: Hotspot,
}

/// If the titles do not fit, the first are left out until the one in front does.
pub fn draw(dock: &Placed, context: Context, canvas: &mut Canvas, hotspots: &mut Hotspots) {
    let theme = canvas.theme;
    let titles = Vec::from_iter(
        dock.tabs
            .iter()
            .flat_map(|&pane| titles_of(pane, pane == dock.front, context)),
    );
    let front = titles.iter().position(|title| title.is_front).unwrap_or(0);
    let needs = |first: usize| {
        titles[first..=front]
            .iter()
            .map(|title| width(&title.text) + 3)
            .sum::<usize>()
    };
    let first = (0..front)
        .find(|&first| needs(first) < canvas.width())
        .unwrap_or(front);
    let mut x = if first > 0 {
        canvas.print(0, 0, "…", theme.dim)
    } else {
        0
    };
    for (index, title) in titles.into_iter().enumerate().skip(first) {
        if index > first {
            x = canvas.print(x, 0, "·", theme.dim);
        }
        let style = match (title.is_front, canvas.has_focus) {
            (true, true) => theme.title_focused,
            (true, false) => theme.title,
            (false, _) => theme.dim,
        };
        let text = format!(" {} ", title.text);
        let mut cells = canvas.span(x, 0, width(&text));
        cells.clear(style);
        x += cells.print(0, 0, &text, Style::new());
        hotspots.add(cells.area(), title.hotspot);
    }
}

fn titles_of(id: PaneId, is_front: bool, Context { model, panes }: Context) -> Vec<Title> {
    let pane = panes.get(id);
    let tabs = pane.tabs(model);
    if tabs.is_empty() {
        return vec![Title {
            text: pane.title(model).unwrap_or(id.0.into()),
            is_front,
            hotspot: Hotspot::Pane(id),
        }];
    }
    tabs.into_iter()
        .map(|tab| Title {
            text: tab.title,
            is_front: tab.is_in_front,
            hotspot: Hotspot::Tab(tab.origin),
        })
        .collect()
}
