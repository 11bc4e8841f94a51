//! Hands what is copied to the system's clipboard, on a thread of its own.

use std::sync::mpsc::{self, Sender};
use std::thread;

use crate::os;
use crate::ui::jobs::Event;

pub struct SystemClipboard(Sender<String>);

impl SystemClipboard {
    /// The first time that no program takes a text, `events` gets [`Event::NotCopied`].
    pub fn start(events: Sender<Event>) -> Self {
        let (sender, texts) = mpsc::channel::<String>();
        thread::spawn(move || {
            let mut unwarned = Some(events);
            while let Ok(text) = texts.recv() {
                let newest = texts.try_iter().last().unwrap_or(text);
                if !os::clipboard::copy(&newest)
                    && let Some(events) = unwarned.take()
                {
                    events.send(Event::NotCopied).ok();
                }
            }
        });
        Self(sender)
    }

    pub fn copy(&self, text: &str) {
        self.0.send(text.into()).ok();
    }
}
