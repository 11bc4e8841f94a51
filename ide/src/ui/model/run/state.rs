//! What a run is doing.
//!
//! ```text
//!              Running ⇄ WaitingForInput
//!             ↗       ↘
//!     Stepping ───────→ AtRest ⇄ Evaluating
//!      ↑      ↘       ↗   │
//!      │       Seeking    │
//!      └──────────────────┘
//! ```

use solide_debugger::{Command, Request};

use super::files::ProgramFiles;
use crate::ui::actions::Form;

pub enum State {
    Running,
    WaitingForInput,
    /// Taking a step, forwards or back, that will most likely be over before the next key.
    Stepping,
    /// Busy with a long way back.
    Seeking,
    AtRest(Rest),
    /// Busy with a request, after which it is at rest again.
    Evaluating(Rest, Box<Pending>),
}

/// How a program stands while it can take a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rest {
    Paused,
    /// Paused, and mended since its last move.
    Mended,
    /// Paused while the user writes the method that it lacks. It goes on once that is mended in.
    AwaitingMethod,
    /// Over, with only its objects left.
    Ended,
    /// Over, and the user has asked to see its objects.
    Browsed,
}

/// A request that has not been answered. There is one at a time, so each reply finds its asker.
pub struct Pending {
    pub request: Request,
    pub asker: Asker,
}

/// Where the reply to a request belongs.
pub enum Asker {
    /// A key that needed no text.
    Key,
    /// A form, with the text that was typed in it.
    Form(Form, String),
    /// The console's prompt.
    Console,
    /// A mend, with the files as it makes them.
    Mend(ProgramFiles),
}

/// The way that a program was last sent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Move {
    Forwards,
    Back,
    /// To a time of the timeline.
    To(u64),
}

impl State {
    /// How the program stands, or will again after its request.
    pub fn rest(&self) -> Option<Rest> {
        match *self {
            Self::AtRest(rest) | Self::Evaluating(rest, _) => Some(rest),
            _ => None,
        }
    }

    /// Puts the program at rest or, during a request, says how it will stand afterwards.
    pub(super) fn come_to(&mut self, new: Rest) {
        match self {
            Self::Evaluating(rest, _) => *rest = new,
            _ => *self = Self::AtRest(new),
        }
    }

    /// Ends the request that is under way, and returns it.
    pub(super) fn take_pending(&mut self) -> Option<Pending> {
        let rest = self.rest()?;
        match std::mem::replace(self, Self::AtRest(rest)) {
            Self::Evaluating(_, pending) => Some(*pending),
            _ => None,
        }
    }
}

impl Rest {
    pub fn is_over(self) -> bool {
        matches!(self, Self::Ended | Self::Browsed)
    }
}

impl Pending {
    /// Whether the request moves the program back.
    pub(super) fn goes_back(&self) -> bool {
        match &self.request {
            Request::Confirmed(request) => matches!(**request, Request::RestartFrame),
            request => matches!(
                request,
                Request::GoToWrite(_) | Request::GoToCreation(_) | Request::RestartFrame
            ),
        }
    }
}

impl Move {
    pub(super) fn of(command: &Command) -> Self {
        match *command {
            Command::Reverse(_) => Self::Back,
            Command::GoTo(time) => Self::To(time),
            _ => Self::Forwards,
        }
    }
}
