//! Draws a whole frame: the panes in their borders, the two bars, and the overlays on top.

use std::cell::Cell;
use std::rc::Rc;

use ratatui::Frame;
use ratatui::layout::Margin;
use ratatui::style::Style;

use super::app::App;
use super::canvas::Canvas;
use super::layout::Placed;
use super::panes::Pane;
use super::route::Hotspot;
use super::tour::Tour;
use super::{bars, timeline, tour};
use crate::editor::width;

/// One of the titles in a pane's top border.
pub struct Title {
    pub text: String,
    pub is_front: bool,
    pub hotspot: Hotspot,
}

pub fn draw(app: &mut App, frame: &mut Frame) {
    let (theme, cursor) = (Rc::clone(&app.theme), Cell::new(None));
    let mut screen = Canvas::new(frame.buffer_mut(), &theme, &cursor);
    screen.clear(Style::new());
    app.mouse.hotspots.clear();

    let mut room = screen.area().inner(Margin::new(0, 1));
    let strip = app.tour.as_ref().map_or(0, |_| Tour::height(room.height));
    room.height -= strip;
    tour::draw(app, &mut screen.rows(room.bottom().into(), strip.into()));
    let docks = app.layout.arrange(room, &Pane::present(app));
    let focused = app.layout.focused();
    for dock in &docks {
        screen.within(dock.area).border(theme.border);
    }
    for dock in docks.iter().filter(|dock| dock.front == focused) {
        screen.within(dock.area).border(theme.border_focused);
    }
    for dock in &docks {
        let mut canvas = screen.within(dock.area);
        canvas.has_focus = dock.front == focused;
        let room = canvas.width().saturating_sub(2);
        draw_titles(app, &mut canvas.span(1, 0, room), dock);
        canvas.has_focus &= app.overlays.is_empty();
        (dock.front.spec().draw)(app, &mut canvas.within(dock.interior()));
    }

    let (columns, y) = (
        screen.width().saturating_sub(2),
        screen.height().saturating_sub(2 + usize::from(strip)),
    );
    timeline::draw(app, &mut screen.span(1, y, columns));
    bars::draw_top(app, &mut screen.row(0));
    bars::draw_bottom(app, &mut screen.row(screen.height().saturating_sub(1)));

    let mut overlays = std::mem::take(&mut app.overlays);
    let count = overlays.len();
    for (index, overlay) in overlays.iter_mut().enumerate() {
        screen.has_focus = index + 1 == count;
        overlay.draw(app, &mut screen);
    }
    app.overlays = overlays;

    if let Some(position) = cursor.get() {
        frame.set_cursor_position(position);
    }
}

/// If the titles do not fit, the first are left out until the one in front does.
fn draw_titles(app: &mut App, canvas: &mut Canvas, dock: &Placed) {
    let theme = canvas.theme;
    let titles: Vec<_> = dock
        .tabs
        .iter()
        .flat_map(|&pane| pane.titles(app, pane == dock.front))
        .collect();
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
        app.mouse.hotspots.push((cells.area(), title.hotspot));
    }
}
