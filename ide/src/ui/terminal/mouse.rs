//! Turns the terminal's reports of the mouse into gestures.

use std::time::{Duration, Instant};

use crossterm::event::{KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::{Gesture, Pointer};

const DOUBLE_CLICK: Duration = Duration::from_millis(400);
const SCROLL_STEP: isize = 3;

#[derive(Default)]
pub struct Mouse {
    /// When and where the last click was, and its number in a run of quick clicks.
    last_click: Option<(Instant, MouseEvent, u8)>,
}

impl Mouse {
    /// `None` for what means nothing to the IDE, such as a move with no button down.
    pub fn interpret(&mut self, event: MouseEvent) -> Option<Pointer> {
        let shift = event.modifiers.contains(KeyModifiers::SHIFT);
        let adds = event
            .modifiers
            .intersects(KeyModifiers::ALT | KeyModifiers::CONTROL);
        let gesture = match event.kind {
            MouseEventKind::Down(MouseButton::Left) if shift => Gesture::ShiftClick,
            MouseEventKind::Down(MouseButton::Left) if adds => Gesture::AltClick,
            MouseEventKind::Down(MouseButton::Left) => {
                let repeated = self
                    .last_click
                    .filter(|(at, last, _)| *last == event && at.elapsed() < DOUBLE_CLICK);
                let count = repeated.map_or(1, |(.., count)| count % 3 + 1);
                self.last_click = Some((Instant::now(), event, count));
                Gesture::Click(count)
            }
            MouseEventKind::Down(MouseButton::Right) => Gesture::ShiftClick,
            MouseEventKind::Drag(MouseButton::Left) => Gesture::Drag,
            MouseEventKind::ScrollDown if shift => Gesture::ScrollSideways(SCROLL_STEP),
            MouseEventKind::ScrollUp if shift => Gesture::ScrollSideways(-SCROLL_STEP),
            MouseEventKind::ScrollRight => Gesture::ScrollSideways(SCROLL_STEP),
            MouseEventKind::ScrollLeft => Gesture::ScrollSideways(-SCROLL_STEP),
            MouseEventKind::ScrollDown => Gesture::Scroll(SCROLL_STEP),
            MouseEventKind::ScrollUp => Gesture::Scroll(-SCROLL_STEP),
            _ => return None,
        };
        Some(Pointer {
            gesture,
            x: event.column as isize,
            y: event.row as isize,
        })
    }
}
