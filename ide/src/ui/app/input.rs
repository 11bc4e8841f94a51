//! Decides who gets a key, a paste or a click: the top overlay, a command, or a pane.

use std::collections::VecDeque;

use crossterm::event::{Event, KeyCode};

use super::App;
use crate::ui::actions::{
    Action, Actions, Dialog, EditorAction, InboxAction, LayoutAction, PaneId, RunAction,
};
use crate::ui::commands::{self, Context};
use crate::ui::model::layout::Dock;
use crate::ui::overlays::Flow;
use crate::ui::screen::{Hotspot, Hotspots};
use crate::ui::terminal::{Gesture, Input, Key, Mouse, Pointer};

/// What routing must remember from one event to the next.
#[derive(Default)]
pub struct Router {
    mouse: Mouse,
    hotspots: Hotspots,
    /// What the mouse button went down on.
    grip: Option<Grip>,
    /// The input that has come while a job was awaited. It is meant for what that job leads to.
    held: VecDeque<Event>,
    /// Whether the editor has been given a key since the last command.
    is_typing: bool,
}

#[derive(Clone, Copy)]
enum Grip {
    Pane(PaneId),
    Divider(Dock),
}

impl Router {
    pub fn is_typing(&self) -> bool {
        self.is_typing
    }

    pub fn note_command(&mut self) {
        self.is_typing = false;
    }

    pub fn set_hotspots(&mut self, hotspots: Hotspots) {
        self.hotspots = hotspots;
    }
}

impl App {
    pub(super) fn take_input(&mut self, event: Event) {
        let is_escape = |event: &Event| {
            event
                .as_key_event()
                .is_some_and(|key| key.code == KeyCode::Esc)
        };
        match self.jobs.awaited() {
            None => self.route(event),
            // After other keys, one Esc is for what the job opens.
            Some(wait)
                if wait.is_slow
                    && is_escape(&event)
                    && self.router.held.back().is_none_or(is_escape) =>
            {
                self.jobs.give_up();
                let has_dropped = std::mem::take(&mut self.router.held)
                    .iter()
                    .any(|event| !is_escape(event));
                self.dispatch(Action::inform(if has_dropped {
                    "gave up waiting, and dropped the keys typed meanwhile"
                } else {
                    "gave up waiting"
                }));
            }
            Some(_) => self.router.held.push_back(event),
        }
    }

    /// Routes the input that has been held back, until some of it starts another awaited job.
    pub(super) fn release_input(&mut self) {
        if !self.router.held.is_empty() {
            // A save that has ended may call for a mend, which the input waits for too.
            self.settle();
        }
        while self.exit.is_none()
            && self.jobs.awaited().is_none()
            && let Some(event) = self.router.held.pop_front()
        {
            self.route(event);
        }
    }

    pub(super) fn paste_copied(&mut self) {
        match self.model.clipboard.text().to_owned() {
            text if text.is_empty() => self.dispatch(Action::inform(
                "nothing was copied here; for other programs' text, use the terminal's paste",
            )),
            text => self.paste(&text),
        }
    }

    fn route(&mut self, event: Event) {
        match event {
            Event::Key(key) => self.press(key.into()),
            Event::Paste(text) => self.paste(&text),
            Event::Mouse(event) if let Some(pointer) = self.router.mouse.interpret(event) => {
                self.point(pointer)
            }
            _ => return,
        }
        self.needs_drawing = true;
    }

    fn press(&mut self, sent: Key) {
        self.model.message = None;
        let key = commands::intended_key(sent, !self.overlays.is_empty(), self.context());
        let keymap = &self.model.preferences.keymap;
        let pastes = keymap.of("Paste").keys.contains(&key.to_string());
        if pastes && !self.overlays.is_empty() {
            return self.paste_copied();
        }
        if self.offer_to_overlay(Input::Key(key)) {
            return;
        }
        if let Some(command) = commands::bound_to(key, self.context()) {
            self.dispatch(Action::Command(command.title()));
        } else if let Some(menu) = commands::menu_opened_by(key) {
            self.dispatch(Dialog::Menu(menu));
        } else {
            let refused = commands::refused_for(key, self.context());
            self.dispatch(refused.map(|command| Action::inform(command.refusal())));
            self.give_to_pane(self.model.layout.focused(), Input::Key(key));
        }
    }

    fn context(&self) -> Context<'_> {
        Context {
            model: &self.model,
            panes: &self.panes,
        }
    }

    fn paste(&mut self, text: &str) {
        // A file that holds a NUL is not text, and could not be opened again.
        if text.contains('\0') {
            self.paste(&text.replace('\0', "^@"));
            return self.dispatch(Action::inform(
                "a text cannot hold a NUL, so ^@ was pasted for it",
            ));
        }
        if !self.offer_to_overlay(Input::Paste(text)) {
            self.give_to_pane(self.model.layout.focused(), Input::Paste(text));
        }
    }

    fn point(&mut self, pointer: Pointer) {
        if pointer.is_click() {
            self.model.message = None;
            self.router.grip = None;
        }
        if self.offer_to_overlay(Input::Pointer(pointer)) {
            return;
        }
        let under = self.model.layout.pane_at(pointer);
        let target = if pointer.gesture == Gesture::Drag {
            self.router.grip
        } else if !pointer.is_click() {
            under.map(Grip::Pane)
        } else if let Some(hotspot) = self.router.hotspots.at(pointer) {
            return self.dispatch(click(hotspot, pointer.gesture == Gesture::Click(2)));
        } else {
            self.dispatch(under.map(Action::focus));
            self.router.grip =
                under
                    .map(Grip::Pane)
                    .or(self.model.layout.divider_at(pointer).map(Grip::Divider));
            self.router.grip
        };
        match target {
            Some(Grip::Divider(dock)) => self.model.layout.drag_divider(dock, pointer),
            Some(Grip::Pane(pane)) if let Some(area) = self.model.layout.interior(pane) => {
                self.give_to_pane(pane, Input::Pointer(pointer.relative_to(area)))
            }
            _ => {}
        }
    }

    /// Tells whether an overlay took the input.
    fn offer_to_overlay(&mut self, input: Input) -> bool {
        let Some(overlay) = self.overlays.last_mut() else {
            return false;
        };
        let mut out = Actions::default();
        let flow = overlay.update(
            input,
            Context {
                model: &self.model,
                panes: &self.panes,
            },
            &mut out,
        );
        if flow != Flow::Stay {
            self.overlays.pop();
        }
        self.dispatch(out);
        flow != Flow::CloseAndPass || self.offer_to_overlay(input)
    }

    fn give_to_pane(&mut self, pane: PaneId, input: Input) {
        self.router.is_typing = pane == PaneId::EDITOR && !matches!(input, Input::Pointer(_));
        let mut out = Actions::default();
        self.panes
            .get_mut(pane)
            .update(input, &self.model, &mut out);
        self.dispatch(out);
    }
}

/// A double click on a title zooms its pane.
fn click(hotspot: Hotspot, is_double: bool) -> Action {
    let go_to = |pane| Action::focus(pane).then(is_double.then_some(LayoutAction::ToggleZoom));
    match hotspot {
        Hotspot::Menu(menu) => Dialog::Menu(menu).into(),
        Hotspot::Command(title) => Action::Command(title),
        Hotspot::Time(time) => RunAction::GoToTime(time).into(),
        Hotspot::Choice(index) => InboxAction::Choose(index).into(),
        Hotspot::Pane(pane) => go_to(pane),
        Hotspot::Tab(origin) => {
            Action::from(EditorAction::Show(origin)).then(go_to(PaneId::EDITOR))
        }
    }
}
