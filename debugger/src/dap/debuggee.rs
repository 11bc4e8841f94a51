//! The launched program: setting it going, and the events that tell where it has come to.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use serde_json::{Value as Json, json};
use solide_engine::vm::{Fault, Limits, TaskId};
use solide_engine::{Diagnostic, Sources, Span};

use super::breakpoints::Table;
use super::handles::Handles;
use super::protocol::{Client, Granularity, InThread, Launch, Outbox};
use super::sources::{SourceMap, path_of};
use super::stack::{report, thread_of};
use super::variables::{Container, Frame};
use super::{Files, Wanted};
use crate::{Focus, Motion, Piece, Place, Progress, Reason, Session};

pub(super) struct Debuggee {
    pub session: Session,
    pub state: State,
    pub is_debugged: bool,
    pub language: &'static solide_engine::Language,
    pub sources: SourceMap,
    pub frames: Handles<Frame>,
    pub containers: Handles<Container>,
    stops_on_entry: bool,
    /// The tasks that the client has been told of.
    tasks: BTreeSet<TaskId>,
    /// The last error that was told, with its time. A replay does not tell it again.
    reported_fault: Option<(u64, Fault)>,
    /// Whether the client knows the program to be in its past.
    is_past: bool,
    budget: u64,
    last_output: Instant,
}

pub(super) enum State {
    /// The program waits for `configurationDone`.
    Unstarted,
    Moving(RunRequest),
    Stopped(Reason),
    Ended,
}

/// What a program that moves was asked to do.
#[derive(Clone)]
pub(super) enum RunRequest {
    Enter,
    Go,
    /// Repeats a step for as long as it ends on this line.
    Leave(Line, Motion, Direction),
    Pause,
    Restart,
    /// Goes on from the stop at the program's end.
    Exit,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

/// A line of a source, in the frame of a task at a depth.
#[derive(Clone, PartialEq)]
pub(super) struct Line(String, usize, TaskId, usize);

impl State {
    pub fn require_stopped(&self) -> Result<(), String> {
        Err(match self {
            Self::Stopped(_) => return Ok(()),
            Self::Unstarted => "the program has not started; it waits for configurationDone",
            // `notStopped` is the protocol's own word, on which a client may try again.
            Self::Moving(_) => "notStopped",
            Self::Ended => "the program has ended",
        }
        .into())
    }
}

impl Debuggee {
    /// How long output is gathered, before it is sent.
    const OUTPUT_DELAY: Duration = Duration::from_millis(16);
    const MAX_PENDING_OUTPUT: usize = 64 << 10;
    const SLICE: Duration = Duration::from_millis(2);
    const MAX_BUDGET: u64 = 1 << 14;

    pub fn launch(
        asked: Launch,
        client: Client,
        files: &dyn Files,
        limits: Limits,
        outbox: &mut Outbox,
    ) -> Result<Self, String> {
        let loaded = files.load(Wanted {
            program: path_of(&asked.program),
            folder: asked.cwd.as_deref().map(path_of),
            language: asked.lang,
            input: asked.input,
        })?;
        let machine = loaded
            .language
            .load(&loaded.sources, limits)
            .map_err(|mistakes| {
                let text = listed(&loaded.sources, &mistakes);
                outbox.output("stderr", &format!("{text}\n"));
                text
            })?;
        loaded.notes.iter().for_each(|note| outbox.note(note));
        let arguments = asked
            .args
            .filter(|arguments| !arguments.is_empty())
            .unwrap_or(loaded.arguments);
        if !(arguments.is_empty() || loaded.language.reads_arguments()) {
            outbox.note(&format!(
                "a {} program has no way to read its arguments",
                loaded.language.title()
            ));
        }
        let mut session = Session::new(machine);
        let is_debugged = asked.no_debug != Some(true);
        session.save_with(loaded.saver);
        session.set_arguments(arguments);
        loaded
            .input
            .lines()
            .for_each(|line| session.give_input(line.into()));
        session.end_input();
        if !is_debugged {
            session.limit_history(0, Duration::MAX);
        }
        Ok(Self {
            session,
            state: State::Unstarted,
            is_debugged,
            language: loaded.language,
            sources: SourceMap::new(client, &loaded.sources, loaded.paths, files),
            frames: Handles::default(),
            containers: Handles::default(),
            stops_on_entry: is_debugged && asked.stop_on_entry == Some(true),
            tasks: BTreeSet::new(),
            reported_fault: None,
            is_past: false,
            budget: 1,
            last_output: Instant::now(),
        })
    }

    pub fn start(&mut self) {
        match self.state {
            State::Unstarted if self.stops_on_entry => {
                self.start_motion(Motion::Into, Direction::Forward, RunRequest::Enter)
            }
            State::Unstarted => self.continue_forward(),
            _ => {}
        }
    }

    pub fn go(
        &mut self,
        asked: InThread,
        motion: Motion,
        direction: Direction,
    ) -> Result<(), String> {
        self.select_thread(asked.thread_id)?;
        let is_step = matches!(motion, Motion::Into | Motion::Over);
        let (motion, run_request) = match (asked.granularity, self.line()) {
            _ if direction == Direction::Forward
                && matches!(self.state, State::Stopped(Reason::End(_))) =>
            {
                (motion, RunRequest::Exit)
            }
            (Some(Granularity::Instruction), _) if is_step => (Motion::Instruction, RunRequest::Go),
            (Some(Granularity::Line), Some(line)) if is_step => {
                (motion, RunRequest::Leave(line, motion, direction))
            }
            _ => (motion, RunRequest::Go),
        };
        self.start_motion(motion, direction, run_request);
        Ok(())
    }

    /// Pauses the program, or cancels an evaluation.
    pub fn pause(&mut self) -> Result<(), String> {
        match &mut self.state {
            State::Moving(RunRequest::Exit) => {}
            State::Moving(run_request) => *run_request = RunRequest::Pause,
            state => state.require_stopped()?,
        }
        self.session.pause();
        Ok(())
    }

    pub fn terminate(&mut self) {
        self.state = State::Ended;
    }

    pub fn restarted(&mut self) {
        self.mark_running(RunRequest::Restart);
    }

    /// Tells the client if an edit has made the present the end of the history.
    pub fn notify_discarded_future(&mut self, outbox: &mut Outbox) {
        let is_past = self.session.timeline().is_past;
        if std::mem::replace(&mut self.is_past, is_past) && !is_past {
            outbox.note("this has changed the past, and all that had happened since is discarded");
        }
    }

    /// Does a slice of the session's work. Once that is done, answers why the program is stopped.
    pub fn advance(&mut self, outbox: &mut Outbox) -> Option<Reason> {
        let started = Instant::now();
        let reason = match self.session.advance(self.budget) {
            Progress::Busy | Progress::WaitingForInput => None,
            Progress::Paused(reason) => Some(reason),
            Progress::Ended(fault) => Some(Reason::End(fault)),
        };
        // A tick can be a send or the printing of a megabyte, so the budget follows the clock.
        let is_full = self.session.pending_output() > Self::MAX_PENDING_OUTPUT;
        self.budget = if is_full || started.elapsed() > Self::SLICE {
            self.budget.div_ceil(4)
        } else {
            (self.budget * 2).min(Self::MAX_BUDGET)
        };
        if reason.is_some() || is_full || self.last_output.elapsed() > Self::OUTPUT_DELAY {
            self.last_output = Instant::now();
            for piece in self.session.take_pieces() {
                match piece {
                    Piece::Text(text) if text.is_empty() => {}
                    Piece::Text(text) => outbox.output("stdout", &text),
                    Piece::Log(lines) => outbox.output("console", &lines),
                    Piece::Retracted(bytes) => outbox.note(&format!(
                        "the last {} of output came from a future that is discarded",
                        solide_engine::count(bytes as usize, "byte")
                    )),
                }
            }
        }
        reason
    }

    /// Runs a moving program for one more slice.
    pub fn run_slice(&mut self, breakpoints: &Table, outbox: &mut Outbox) {
        let State::Moving(run_request) = &self.state else {
            return;
        };
        let run_request = run_request.clone();
        let Some(reason) = self.advance(outbox) else {
            return;
        };
        if let Reason::Fault(fault) | Reason::End(Some(fault)) = &reason {
            let announced = Some((self.session.timeline().now, fault.clone()));
            if std::mem::replace(&mut self.reported_fault, announced) != self.reported_fault {
                outbox.output("stderr", &report(fault, self.session.machine()));
            }
        }
        let causes = breakpoints.causes(self, &reason);
        let (kind, text) = match (&reason, run_request) {
            (Reason::End(None), run_request)
                if self.is_debugged
                    && breakpoints.stops_at_end
                    && !matches!(run_request, RunRequest::Exit) =>
            {
                ("end", Some("the program has ended".into()))
            }
            (Reason::End(fault), _) => {
                let status = fault
                    .as_ref()
                    .map(|fault| fault.status)
                    .or(self.session.status());
                outbox.event("exited", json!({"exitCode": status.unwrap_or(0)}));
                outbox.event("terminated", Json::Null);
                return self.terminate();
            }
            (Reason::Fault(fault), _) if self.is_debugged && breakpoints.stops_at_errors => {
                ("exception", Some(fault.message.clone()))
            }
            (_, RunRequest::Pause) => ("pause", None),
            (Reason::Fault(_), _) => return self.continue_forward(),
            (Reason::Halt, _) if !self.is_debugged => return self.continue_forward(),
            (Reason::Halt, _) => (
                "breakpoint",
                Some("the program has asked for the debugger".into()),
            ),
            (Reason::Trouble(why), _) => {
                outbox.output("stderr", &format!("{why}\n"));
                ("breakpoint", Some(why.clone()))
            }
            (_, RunRequest::Restart) => ("restart", None),
            (_, RunRequest::Enter) => ("entry", None),
            (Reason::Breakpoint, _) => ("breakpoint", None),
            (Reason::Found(words), _) => (
                causes.as_ref().map_or("entry", |causes| causes.0),
                Some(words.clone()),
            ),
            (_, RunRequest::Leave(line, motion, direction))
                if self.line().as_ref() == Some(&line) =>
            {
                return self.start_motion(
                    motion,
                    direction,
                    RunRequest::Leave(line, motion, direction),
                );
            }
            _ => ("step", None),
        };
        self.notify_threads(outbox);
        outbox.event(
            "stopped",
            json!({
                "reason": kind,
                "description": text,
                "text": text,
                "threadId": thread_of(self.session.machine().task()),
                "allThreadsStopped": true,
                "hitBreakpointIds": causes.filter(|causes| causes.0 == kind).map(|causes| causes.1),
            }),
        );
        self.state = State::Stopped(reason);
        self.is_past = self.session.timeline().is_past;
    }

    /// Makes a thread's task the one that is looked at and stepped.
    pub fn select_thread(&mut self, thread: u64) -> Result<TaskId, String> {
        let task = thread
            .checked_sub(1)
            .map(TaskId)
            .filter(|&task| self.session.machine().task_state(task).is_some());
        self.session.choose_task(&Focus {
            task,
            ..Focus::default()
        });
        task.ok_or_else(|| format!("there is no thread {thread}"))
    }

    fn line(&mut self) -> Option<Line> {
        let inspector = self.session.inspector()?;
        let machine = inspector.machine;
        let activation = inspector.innermost();
        let place = Place::of_activation(machine, activation);
        Some(Line(
            place.source.name().into(),
            place.line(),
            machine.task(),
            activation.depth,
        ))
    }

    fn continue_forward(&mut self) {
        self.start_motion(Motion::Continue, Direction::Forward, RunRequest::Go);
    }

    fn start_motion(&mut self, motion: Motion, direction: Direction, run_request: RunRequest) {
        match direction {
            Direction::Forward => self.session.resume(motion),
            Direction::Backward => self.session.reverse(motion),
        }
        self.mark_running(run_request);
    }

    fn mark_running(&mut self, run_request: RunRequest) {
        self.frames.expire();
        self.containers.expire();
        self.state = State::Moving(run_request);
    }

    fn notify_threads(&mut self, outbox: &mut Outbox) {
        let now = BTreeSet::from_iter(self.session.machine().tasks());
        for (reason, tasks) in [
            ("exited", self.tasks.difference(&now)),
            ("started", now.difference(&self.tasks)),
        ] {
            tasks.for_each(|&task| {
                outbox.event(
                    "thread",
                    json!({"reason": reason, "threadId": thread_of(task)}),
                )
            });
        }
        self.tasks = now;
    }
}

/// The errors, each as `name:line:column: message [code]`.
fn listed(sources: &Sources, mistakes: &[Diagnostic]) -> String {
    let line = |mistake: &Diagnostic| {
        // The empty span at the very start stands for the program as a whole.
        let place = (mistake.span != Span::default()).then(|| {
            format!(
                "{}:{}: ",
                sources[mistake.span.source].name(),
                sources.position(mistake.span)
            )
        });
        let hint = mistake
            .hint
            .as_ref()
            .map(|hint| format!("\n  help: {hint}"));
        format!(
            "{}{} [{}]{}",
            place.unwrap_or_default(),
            mistake.message,
            mistake.code,
            hint.unwrap_or_default()
        )
    };
    Vec::from_iter(
        mistakes
            .iter()
            .filter(|mistake| !mistake.is_warning())
            .map(line),
    )
    .join("\n")
}
