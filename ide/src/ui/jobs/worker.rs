//! Jobs that each give one result to their owner.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use super::{Event, Job, Jobs, Owner, Ticket};

/// Every job ends with an [`Event::JobDone`], on which the owner takes the result.
pub struct Worker<T> {
    jobs: Jobs,
    owner: Owner,
    sender: Sender<Outcome<T>>,
    outcomes: Receiver<Outcome<T>>,
    unfinished: Cell<usize>,
}

struct Outcome<T> {
    ticket: Arc<Ticket>,
    /// `None` after a panic, of which the hook has told the user.
    result: Option<T>,
    is_cancellable: bool,
}

impl<T: Send + 'static> Worker<T> {
    pub fn new(jobs: &Jobs, owner: Owner) -> Self {
        let (sender, outcomes) = mpsc::channel();
        Self {
            jobs: jobs.clone(),
            owner,
            sender,
            outcomes,
            unfinished: Cell::new(0),
        }
    }

    /// Runs a job that changes nothing. Input waits for it, and Esc cancels it.
    pub fn read(&self, label: impl Into<String>, work: impl FnOnce() -> T + Send + 'static) {
        thread::spawn(self.job(Some(label.into()), true, work));
    }

    /// Runs a job that changes nothing, while the user goes on.
    pub fn read_in_background(&self, work: impl FnOnce() -> T + Send + 'static) {
        crate::background::spawn(self.job(None, true, work));
    }

    /// Runs a job after all changes to the disk that were asked for before. Input waits for it.
    pub fn change(&self, label: impl Into<String>, work: impl FnOnce() -> T + Send + 'static) {
        self.jobs
            .queue_for_disk(self.job(Some(label.into()), false, work));
    }

    /// Runs a job after all changes to the disk that were asked for before, while the user goes on.
    pub fn change_in_background(&self, work: impl FnOnce() -> T + Send + 'static) {
        self.jobs.queue_for_disk(self.job(None, false, work));
    }

    /// Whether the result of some job has not been taken yet.
    pub fn is_busy(&self) -> bool {
        self.unfinished.get() > 0
    }

    /// The result of the job that has ended first, unless that was cancelled.
    pub fn take(&self) -> Option<T> {
        let Outcome {
            ticket,
            result,
            is_cancellable,
        } = self.outcomes.try_recv().ok()?;
        self.unfinished.update(|count| count - 1);
        result.filter(|_| !(is_cancellable && ticket.is_given_up()))
    }

    fn job(
        &self,
        label: Option<String>,
        is_cancellable: bool,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Job {
        self.unfinished.update(|count| count + 1);
        let ticket = self.jobs.issue_ticket(label);
        let owner = self.owner;
        let sender = self.sender.clone();
        let events = self.jobs.0.events.clone();
        Box::new(move || {
            let result = catch_unwind(AssertUnwindSafe(work)).ok();
            if sender
                .send(Outcome {
                    ticket,
                    result,
                    is_cancellable,
                })
                .is_ok()
            {
                events.send(Event::JobDone(owner)).ok();
            }
        })
    }
}
