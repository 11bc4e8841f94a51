//! Draws a whole frame: the panes in their borders, the two bars, and the overlays on top.

mod bars;
mod inbox;
mod timeline;
mod titles;
mod tour;

use std::cell::Cell;

use ratatui::Frame;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;

use super::actions::{Menu, Origin, PaneId};
use super::commands::Context;
use super::jobs::Wait;
use super::model::Model;
use super::overlays::Overlay;
use super::panes::Panes;
use super::terminal::{Canvas, Pointer};

/// Something on a bar or a border that can be clicked.
#[derive(Clone)]
pub enum Hotspot {
    Menu(Menu),
    /// A command, by its title.
    Command(&'static str),
    /// An answer to the question that waits, by its index.
    Choice(usize),
    Pane(PaneId),
    Tab(Origin),
    /// A time of the timeline.
    Time(u64),
}

/// Where a frame has drawn what can be clicked.
#[derive(Default)]
pub struct Hotspots(Vec<(Rect, Hotspot)>);

impl Hotspots {
    pub fn at(&self, pointer: Pointer) -> Option<Hotspot> {
        self.0
            .iter()
            .find(|(area, _)| pointer.is_in(*area))
            .map(|(_, hotspot)| hotspot.clone())
    }

    fn add(&mut self, area: Rect, hotspot: Hotspot) {
        self.0.push((area, hotspot));
    }
}

/// The part of the screen that the panes share.
pub fn room_for_panes(screen: Rect, model: &Model) -> Rect {
    let room = screen.inner(Margin::new(0, 1));
    let height = room.height - inbox::height(model, room.as_size());
    Rect {
        height: height - tour::height(model, height),
        ..room
    }
}

/// Draws the panes where the layout has placed them. `wait` is the job that input is held back for.
pub fn draw(
    frame: &mut Frame,
    model: &Model,
    panes: &mut Panes,
    overlays: &mut [Box<dyn Overlay>],
    wait: Option<&Wait>,
) -> Hotspots {
    let cursor = Cell::new(None);
    let mut hotspots = Hotspots::default();
    let screen = &mut Canvas::new(frame.buffer_mut(), &model.preferences.theme, &cursor);
    screen.clear(Style::new());
    draw_panes(screen, model, panes, overlays.is_empty(), &mut hotspots);

    let context = Context { model, panes };
    let below_panes = usize::from(room_for_panes(screen.area(), model).bottom());
    let last = screen.height().saturating_sub(1);
    let room = screen.area().inner(Margin::new(0, 1)).as_size();
    let asking = usize::from(inbox::height(model, room));
    let touring = last.saturating_sub(below_panes + asking);
    tour::draw(
        context,
        &mut screen.rows(below_panes, touring),
        &mut hotspots,
    );
    inbox::draw(
        model,
        &mut screen.rows(below_panes + touring, asking),
        &mut hotspots,
    );
    timeline::draw(
        model,
        &mut screen.span(
            1,
            below_panes.saturating_sub(1),
            screen.width().saturating_sub(2),
        ),
        &mut hotspots,
    );
    bars::draw_top(model, &mut screen.row(0), &mut hotspots);
    bars::draw_bottom(
        context,
        overlays.last().map(|overlay| &**overlay),
        wait,
        &mut screen.row(last),
        &mut hotspots,
    );

    let count = overlays.len();
    for (index, overlay) in overlays.iter_mut().enumerate() {
        screen.has_focus = index + 1 == count;
        overlay.draw(context, screen);
    }
    if let Some(position) = cursor.get() {
        frame.set_cursor_position(position);
    }
    hotspots
}

fn draw_panes(
    screen: &mut Canvas,
    model: &Model,
    panes: &mut Panes,
    have_keys: bool,
    hotspots: &mut Hotspots,
) {
    let theme = screen.theme;
    let docks = model.layout.placed();
    for dock in docks {
        screen.within(dock.area).border(theme.border);
    }
    for dock in docks.iter().filter(|dock| model.has_focus(dock.front)) {
        screen.within(dock.area).border(theme.border_focused);
    }
    for dock in docks {
        let canvas = &mut screen.within(dock.area);
        canvas.has_focus = model.has_focus(dock.front);
        titles::draw(
            dock,
            Context { model, panes },
            &mut canvas.span(1, 0, canvas.width().saturating_sub(2)),
            hotspots,
        );
        canvas.has_focus &= have_keys;
        panes
            .get_mut(dock.front)
            .draw(model, &mut canvas.within(dock.interior()));
    }
}
