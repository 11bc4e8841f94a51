//! Messages from another thread to one owner.

use std::sync::mpsc::{self, Receiver, Sender};

use super::{Event, Jobs, Owner};

/// Every message comes with an [`Event::Message`], on which the owner takes it.
pub struct Mailbox<T> {
    owner: Owner,
    events: Sender<Event>,
    sender: Sender<T>,
    messages: Receiver<T>,
}

impl<T: Send + 'static> Mailbox<T> {
    pub fn new(jobs: &Jobs, owner: Owner) -> Self {
        let (sender, messages) = mpsc::channel();
        Self {
            owner,
            events: jobs.0.events.clone(),
            sender,
            messages,
        }
    }

    /// What another thread calls to leave a message. Once the mailbox is gone, that does nothing.
    pub fn sender(&self) -> impl Fn(T) + Send + use<T> {
        let owner = self.owner;
        let events = self.events.clone();
        let sender = self.sender.clone();
        move |message| {
            if sender.send(message).is_ok() {
                events.send(Event::Message(owner)).ok();
            }
        }
    }

    /// The oldest message.
    pub fn take(&self) -> Option<T> {
        self.messages.try_recv().ok()
    }
}
