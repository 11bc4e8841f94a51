//! Work that is done off the UI thread, and the events by which it reports.
//!
//! An owner of state keeps a [`Worker`] for jobs with one result, or a [`Mailbox`] for a thread that
//! reports many times. What they hand back has the owner's own type: an event only says whom to ask.

mod mailbox;
mod worker;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Weak};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

pub use self::mailbox::Mailbox;
pub use self::worker::Worker;
use crate::os::signals::Signal;
use crate::ui::actions::PaneId;

/// A job that the user has waited for so long is named on the bottom line, and Esc gives it up.
/// Until then no frame is drawn, so that a quick job shows no state in between.
const PATIENCE: Duration = Duration::from_millis(100);

/// All that wakes the UI thread.
pub enum Event {
    Terminal(crossterm::event::Event),
    /// The terminal has said what it is.
    Identified {
        kind: u32,
        version: u32,
    },
    /// No program has taken a copied text for the system's clipboard.
    NotCopied,
    /// A [`Worker`] of this owner has a result.
    JobDone(Owner),
    /// A [`Mailbox`] of this owner has a message.
    Message(Owner),
    /// Another thread panicked, with this message.
    Panicked(String),
    Signal(Signal),
}

/// Who is to take a result or a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    Checker,
    Files(FilesPart),
    Navigator,
    PipedInput,
    Runner,
    Search,
    Settings,
    Pane(PaneId),
}

/// The parts that work with the user's files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilesPart {
    Monitor,
    Opener,
    Organizer,
    Recovery,
    Saver,
    Session,
    Sweeper,
}

/// The threads and the unfinished jobs of one IDE. Dropping the last clone waits until all that was
/// to be written has been.
#[derive(Clone)]
pub struct Jobs(Rc<Shared>);

/// What the user is waiting for.
pub struct Wait {
    pub label: String,
    pub is_slow: bool,
}

/// Holds input back as an awaited job does, for as long as it lives.
pub struct Hold {
    _ticket: Arc<Ticket>,
}

type Job = Box<dyn FnOnce() + Send>;

struct Shared {
    events: Sender<Event>,
    /// The one thread that changes the disk, so that changes happen in the order of their asking.
    disk: Option<(Sender<Job>, JoinHandle<()>)>,
    tickets: RefCell<Vec<Weak<Ticket>>>,
}

/// Stands for a job from its start until its result is taken.
struct Ticket {
    /// What the user is told while input is held back for the job; `None` if it is not.
    label: Option<String>,
    started: Instant,
    is_given_up: AtomicBool,
}

impl Jobs {
    pub fn new(events: Sender<Event>) -> Self {
        let (queue, jobs) = mpsc::channel::<Job>();
        let thread = thread::spawn(move || jobs.into_iter().for_each(|job| job()));
        Self(Rc::new(Shared {
            events,
            disk: Some((queue, thread)),
            tickets: RefCell::default(),
        }))
    }

    /// The oldest job for which input is held back. What is typed meanwhile is meant for the file
    /// that it opens, the list that it shows or the program that it starts.
    pub fn awaited(&self) -> Option<Wait> {
        self.tickets()
            .into_iter()
            .filter(|ticket| !ticket.is_given_up())
            .find_map(|ticket| {
                Some(Wait {
                    label: ticket.label.clone()?,
                    is_slow: ticket.started.elapsed() > PATIENCE,
                })
            })
    }

    /// For work that is no [`Worker`]'s job, and whose end comes as a message.
    pub fn hold(&self, label: &str) -> Hold {
        Hold {
            _ticket: self.issue_ticket(Some(label.into())),
        }
    }

    /// Stops waiting. Jobs that change nothing are cancelled, and the others go on.
    pub fn give_up(&self) {
        for ticket in self
            .tickets()
            .iter()
            .filter(|ticket| ticket.label.is_some())
        {
            ticket.is_given_up.store(true, Ordering::Relaxed);
        }
    }

    /// Whether the result of every job has been taken.
    #[cfg(test)]
    pub fn is_idle(&self) -> bool {
        self.tickets().is_empty()
    }

    fn tickets(&self) -> Vec<Arc<Ticket>> {
        let mut tickets = self.0.tickets.borrow_mut();
        tickets.retain(|ticket| ticket.strong_count() > 0);
        tickets.iter().filter_map(Weak::upgrade).collect()
    }

    fn issue_ticket(&self, label: Option<String>) -> Arc<Ticket> {
        let ticket = Arc::new(Ticket {
            label,
            started: Instant::now(),
            is_given_up: AtomicBool::new(false),
        });
        self.0.tickets.borrow_mut().push(Arc::downgrade(&ticket));
        ticket
    }

    fn queue_for_disk(&self, job: Job) {
        if let Some((queue, _)) = &self.0.disk {
            queue
                .send(job)
                .expect("the thread outlives its jobs' panics");
        }
    }
}

impl Ticket {
    fn is_given_up(&self) -> bool {
        self.is_given_up.load(Ordering::Relaxed)
    }
}

impl Drop for Shared {
    fn drop(&mut self) {
        if let Some((queue, thread)) = self.disk.take() {
            drop(queue);
            thread.join().ok();
        }
    }
}
