//! Asks the analysis on a thread of its own.
//!
//! What is typed before the answer comes is meant for the list that it opens, or for the place that
//! it goes to. So that input is held back, and handled after the answer.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Sender};

use crossterm::event::{self as terminal, KeyCode, KeyEventKind, MouseEventKind};

use super::app::App;
use super::event::Event;
use crate::analysis::Analyst;
use crate::workspace::{Project, Unsaved};

/// What the UI does with what was found.
pub type Answer = Box<dyn FnOnce(&mut App) + Send>;

type Job = Box<dyn FnOnce(&mut Analyst) + Send>;

/// The UI's end of the thread, which starts at the first question and ends when this is dropped.
#[derive(Default)]
pub struct Navigator {
    jobs: Option<Sender<Job>>,
    asked: u64,
    /// That of the tabs at the last question.
    version: u64,
    /// The input so far, while an answer is awaited.
    held: Option<Vec<terminal::Event>>,
}

impl Navigator {
    pub fn is_waiting(&self) -> bool {
        self.held.is_some()
    }

    /// The version of the tabs that the last answer holds for.
    pub fn answered_for(&self) -> u64 {
        self.version
    }

    /// Keeps input for after the answer, or else gives it back.
    pub fn hold(&mut self, event: terminal::Event) -> Option<terminal::Event> {
        let Some(held) = &mut self.held else {
            return Some(event);
        };
        let is_escape = |event: &terminal::Event| {
            event
                .as_key_event()
                .is_some_and(|key| key.code == KeyCode::Esc)
        };
        match &event {
            terminal::Event::Resize(..) => return Some(event),
            terminal::Event::Key(key) if key.kind == KeyEventKind::Release => {}
            terminal::Event::Mouse(mouse) if mouse.kind == MouseEventKind::Moved => {}
            // After other keys, one Esc is for what the answer opens.
            _ if is_escape(&event) && held.last().is_none_or(is_escape) => self.held = None,
            _ => held.push(event),
        }
        None
    }
}

impl App {
    /// Has `question` answered for the texts as they are now.
    pub fn consult(
        &mut self,
        question: impl FnOnce(&mut Analyst, &Project, &Unsaved) -> Answer + Send + 'static,
    ) {
        let (project, texts, events) =
            (self.project.clone(), self.tabs.texts(), self.events.clone());
        let navigator = &mut self.navigator;
        navigator.asked += 1;
        (navigator.version, navigator.held) = (self.tabs.version(), Some(Vec::new()));
        let number = navigator.asked;
        let job = move |analyst: &mut Analyst| {
            let unsaved = Unsaved::from_iter(
                texts
                    .into_iter()
                    .map(|(path, text)| (path, text.to_string())),
            );
            // The hook tells the user of a panic.
            let answer = catch_unwind(AssertUnwindSafe(|| question(analyst, &project, &unsaved)));
            let _ = events.send(Event::Answered(
                number,
                answer.unwrap_or_else(|_| Box::new(|_| {})),
            ));
        };
        let jobs = navigator.jobs.get_or_insert_with(|| {
            let (jobs, inbox) = mpsc::channel::<Job>();
            std::thread::spawn(move || {
                let mut analyst = Analyst::default();
                inbox.iter().for_each(|job| job(&mut analyst));
            });
            jobs
        });
        jobs.send(Box::new(job))
            .expect("the thread outlives its jobs' panics");
    }

    pub fn take_answer(&mut self, number: u64, answer: Answer) {
        let is_awaited = number == self.navigator.asked;
        let Some(held) = self.navigator.held.take_if(|_| is_awaited) else {
            return;
        };
        self.needs_drawing = true;
        if self.navigator.version != self.tabs.version() {
            return self.complain("the text has changed meanwhile; ask again");
        }
        answer(self);
        for event in held {
            if self.exit.is_none() {
                self.route(event);
            }
        }
    }
}
