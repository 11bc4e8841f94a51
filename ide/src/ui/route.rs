//! Decides who gets a key, a paste or a click: the top overlay, a command, or a pane.

use std::time::{Duration, Instant};

use crossterm::event::{
    Event, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Rect;

use super::app::App;
use super::commands::{self, Command, Menu};
use super::input::{Gesture, Input, Key, Pointer};
use super::layout::Dock;
use super::overlays::{Flow, OpenMenu};
use super::panes::Pane;
use super::tabs::Origin;

const DOUBLE_CLICK: Duration = Duration::from_millis(400);
const SCROLL_STEP: isize = 3;

/// What the mouse can hit outside the panes, and what it is in the middle of.
#[derive(Default)]
pub struct Mouse {
    /// Laid out anew with every frame.
    pub hotspots: Vec<(Rect, Hotspot)>,
    held: Option<Held>,
    last_click: Option<(Instant, MouseEvent, u8)>,
}

/// Something on a bar or a border that can be clicked.
#[derive(Clone)]
pub enum Hotspot {
    Menu(Menu),
    Command(&'static Command),
    Pane(Pane),
    Tab(Origin),
    /// A time of the timeline.
    Time(u64),
}

#[derive(Clone, Copy)]
enum Held {
    Pane(Pane),
    Divider(Dock),
}

impl App {
    /// Handles what the terminal reports, and tells whether the screen may have changed.
    pub fn route(&mut self, event: Event) -> bool {
        let Some(event) = self.navigator.hold(event) else {
            return true;
        };
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => {
                self.message = None;
                self.key(key.into());
            }
            Event::Paste(text) => self.paste(&text),
            Event::Mouse(event) => match self.mouse.interpret(event) {
                Some(pointer) => self.point(pointer),
                None => return false,
            },
            Event::Resize(..) => {}
            _ => return false,
        }
        true
    }

    /// Gives text to the top overlay, or else to the focused pane.
    pub fn paste(&mut self, text: &str) {
        if !self.offer_to_overlay(Input::Paste(text)) {
            (self.layout.focused().spec().update)(self, Input::Paste(text));
        }
    }

    pub fn paste_copied(&mut self) {
        match self.clipboard.text().to_owned() {
            text if text.is_empty() => self.inform(
                "nothing was copied here; for other programs' text, use the terminal's paste",
            ),
            text => self.paste(&text),
        }
    }

    fn key(&mut self, key: Key) {
        if !self.overlays.is_empty()
            && self
                .config
                .keymap()
                .keys(&commands::PASTE)
                .contains(&&*key.to_string())
        {
            return self.paste_copied();
        }
        if self.offer_to_overlay(Input::Key(key)) {
            return;
        }
        if let Some(command) = commands::bound_to(key, self) {
            command.run_if_available(self);
        } else if let Some(menu) = Menu::opened_by(key) {
            self.open_menu(menu);
        } else {
            (self.layout.focused().spec().update)(self, Input::Key(key));
        }
    }

    pub fn open_menu(&mut self, menu: Menu) {
        self.show(OpenMenu::new(menu, self));
    }

    /// Tells whether an overlay took the input.
    fn offer_to_overlay(&mut self, input: Input) -> bool {
        let Some(mut overlay) = self.overlays.pop() else {
            return false;
        };
        let place = self.overlays.len();
        match overlay.update(self, input) {
            Flow::Stay => self.overlays.insert(place, overlay),
            Flow::Close => {}
            Flow::CloseAndPass => return self.offer_to_overlay(input),
        }
        true
    }

    fn point(&mut self, pointer: Pointer) {
        if pointer.is_click() {
            (self.message, self.mouse.held) = (None, None);
        }
        if self.offer_to_overlay(Input::Pointer(pointer)) {
            return;
        }
        let under = self.layout.pane_at(pointer);
        let target = if pointer.gesture == Gesture::Drag {
            self.mouse.held
        } else if !pointer.is_click() {
            under.map(Held::Pane)
        } else if let Some(hotspot) = self.mouse.hotspot_at(pointer) {
            return self.click(hotspot, pointer.gesture == Gesture::Click(2));
        } else {
            under.inspect(|&pane| self.layout.focus(pane));
            self.mouse.held = under
                .map(Held::Pane)
                .or(self.layout.divider_at(pointer).map(Held::Divider));
            self.mouse.held
        };
        match target {
            Some(Held::Divider(dock)) => self.layout.drag_divider(dock, pointer),
            Some(Held::Pane(pane)) => {
                if let Some(area) = self.layout.interior(pane) {
                    (pane.spec().update)(self, Input::Pointer(pointer.relative_to(area)));
                }
            }
            None => {}
        }
    }

    fn click(&mut self, hotspot: Hotspot, is_double: bool) {
        let pane = match hotspot {
            Hotspot::Menu(menu) => return self.open_menu(menu),
            Hotspot::Command(command) => return command.run_if_available(self),
            Hotspot::Time(time) => return self.go_to_time(time),
            Hotspot::Pane(pane) => pane,
            Hotspot::Tab(origin) => {
                self.tabs.activate(&origin);
                Pane::Editor
            }
        };
        self.layout.focus(pane);
        if is_double {
            self.layout.toggle_zoom();
        }
    }
}

impl Mouse {
    pub fn hotspot_at(&self, pointer: Pointer) -> Option<Hotspot> {
        let hit = self.hotspots.iter().find(|(area, _)| pointer.is_in(*area));
        hit.map(|(_, hotspot)| hotspot.clone())
    }

    fn interpret(&mut self, event: MouseEvent) -> Option<Pointer> {
        let shift = event.modifiers.contains(KeyModifiers::SHIFT);
        let gesture = match event.kind {
            MouseEventKind::Down(MouseButton::Left) if shift => Gesture::ShiftClick,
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
