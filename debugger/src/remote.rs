//! A session on a thread of its own, driven by commands and observed through events.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use solide_engine::vm::{Fault, Limits, Machine};
use solide_engine::{Diagnostic, Language, Sources};

use crate::{
    Breakpoint, Focus, Inspection, Motion, Piece, Profile, Progress, Reason, Reply, Request, Saver,
    Session, Trigger,
};

/// The handle of a program that runs on its own thread. Dropping it stops the program.
pub struct Remote {
    commands: Sender<Command>,
}

/// What a [`Remote`] starts with.
pub struct Launch {
    /// The program to run.
    pub program: Program,
    /// What writes the program's images.
    pub saver: Saver,
    /// Whether the program runs with the profiler.
    pub is_profiled: bool,
}

/// A program to debug.
pub enum Program {
    /// A program that is yet to be compiled, with its limits.
    Written(&'static Language, Sources, Limits),
    /// A machine that is about to run.
    Loaded(Box<Machine>),
}

/// What a [`Remote`] can be told. Each is the [`Session`]'s method of that meaning.
#[derive(Debug)]
pub enum Command {
    /// Goes on.
    Resume(Motion),
    /// Goes back.
    Reverse(Motion),
    /// Goes on, with one more breakpoint until the next pause.
    RunTo(Trigger),
    /// Goes to a time of the timeline.
    GoTo(u64),
    /// Replaces the watch expressions.
    Watches(Vec<String>),
    /// Pauses, or cancels an evaluation or a way back.
    Pause,
    /// Replaces the breakpoints.
    Breakpoints(Vec<Breakpoint>),
    /// Shows or hides the library's frames.
    ShowLibrary(bool),
    /// Gives the program its arguments.
    Arguments(Vec<String>),
    /// Gives a line of input.
    Input(String),
    /// Ends the input.
    EndInput,
    /// Says what to look at, now and at later pauses.
    Look(Focus),
    /// Evaluates or changes something. An [`Event::Replied`] always follows.
    Request(Request),
}

/// What a [`Remote`] tells.
pub enum Event {
    /// The program has these errors and will not run.
    Rejected(Vec<Diagnostic>),
    /// The program wrote something.
    Output(Output),
    /// The program has been running, or evaluating, for long enough to say so.
    Busy,
    /// The program waits for input.
    WaitingForInput,
    /// The program has paused somewhere new.
    Paused(Box<Inspection>),
    /// The program is still paused, or has ended, and this is what there is to see.
    Inspected(Box<Inspection>),
    /// The program's profile so far: told now and then as it runs, when it pauses or ends, and when
    /// it is stopped.
    Profiled(Profile),
    /// A request is done. The inspection that shows its effect came first.
    Replied(Reply),
    /// The program has ended. An inspection of what is left follows.
    Ended {
        /// The error that has ended the program.
        fault: Option<Fault>,
        /// The exit status that the program has asked for.
        status: Option<u8>,
    },
}

/// A piece of output. A program that writes without end is held back until the piece is dropped.
pub struct Output {
    /// The text, logs and retractions, in order.
    pub pieces: Vec<Piece>,
    _receipt: Arc<()>,
}

impl Remote {
    /// Compiles a program and holds it before its start. `tell` is called on its thread.
    ///
    /// # Errors
    /// The system refuses a thread.
    pub fn launch(launch: Launch, emit: impl Fn(Event) + Send + 'static) -> std::io::Result<Self> {
        let (commands, inbox) = mpsc::channel();
        let work = move || {
            let mut machine = match launch.program {
                Program::Loaded(machine) => *machine,
                Program::Written(language, sources, limits) => {
                    match language.load(&sources, limits) {
                        Ok(machine) => machine,
                        Err(mut mistakes) => {
                            mistakes.retain(|mistake| !mistake.is_warning());
                            return emit(Event::Rejected(mistakes));
                        }
                    }
                }
            };
            if launch.is_profiled {
                Profile::start(&mut machine);
            }
            let mut session = Session::new(machine);
            session.save_with(launch.saver);
            Worker::new(session, emit).serve(&inbox);
        };
        std::thread::Builder::new()
            .name("program".into())
            .spawn(work)?;
        Ok(Self { commands })
    }

    /// Sends a command, and never waits. A command to a program that was rejected is dropped.
    pub fn send(&self, command: Command) {
        self.commands.send(command).ok();
    }
}

struct Worker<F> {
    session: Session,
    emit: F,
    focus: Focus,
    /// Whether the session has work that it has not reported the end of.
    is_busy: bool,
    has_moved: bool,
    /// When the session became busy, until that has been reported.
    busy_since: Option<Instant>,
    budget: u64,
    last_output: Instant,
    last_profile: Instant,
    receipts: Arc<()>,
}

impl<F: Fn(Event)> Worker<F> {
    /// Output is passed on, and a slow step reported, about once a frame.
    const FRAME_INTERVAL: Duration = Duration::from_millis(16);
    const BUSY_DELAY: Duration = Duration::from_millis(100);
    /// The most output that may be pending before the program has to wait.
    const MAX_PENDING_OUTPUT: usize = 64 << 10;
    const MAX_BUDGET: u64 = 1 << 14;

    fn new(session: Session, emit: F) -> Self {
        Self {
            session,
            emit,
            focus: Focus::default(),
            is_busy: false,
            has_moved: false,
            busy_since: None,
            budget: 1 << 10,
            last_output: Instant::now(),
            last_profile: Instant::now(),
            receipts: Arc::new(()),
        }
    }

    fn serve(mut self, inbox: &Receiver<Command>) {
        loop {
            let is_held_back = self.session.pending_output() > Self::MAX_PENDING_OUTPUT;
            let received = match (self.is_busy, is_held_back) {
                (false, _) => inbox.recv().map_err(RecvTimeoutError::from),
                (true, false) => inbox.recv_timeout(Duration::ZERO),
                (true, true) => inbox.recv_timeout(Self::FRAME_INTERVAL / 4),
            };
            match received {
                Ok(command) => self.handle_command(command),
                Err(RecvTimeoutError::Timeout) if is_held_back => self.report_activity(),
                Err(RecvTimeoutError::Timeout) => self.work(),
                Err(RecvTimeoutError::Disconnected) => return self.emit_profile(),
            }
        }
    }

    fn handle_command(&mut self, command: Command) {
        self.session.choose_task(&self.focus);
        match command {
            Command::Breakpoints(breakpoints) => return self.session.set_breakpoints(&breakpoints),
            Command::Arguments(arguments) => return self.session.set_arguments(arguments),
            Command::Resume(motion) => self.session.resume(motion),
            Command::Reverse(motion) => self.session.reverse(motion),
            Command::RunTo(trigger) => self.session.run_to(trigger),
            Command::GoTo(clock) => self.session.go_to(clock),
            Command::Watches(expressions) => self.session.set_watches(expressions),
            Command::Pause => self.session.pause(),
            Command::ShowLibrary(shown) => self.session.show_library(shown),
            Command::Input(line) => self.session.give_input(line),
            Command::EndInput => self.session.end_input(),
            Command::Look(focus) => self.focus = focus,
            Command::Request(request) => self.session.request(&self.focus, request),
        }
        if self.session.take_moved() {
            self.focus.follow_execution();
            self.has_moved = true;
        }
        if !self.is_busy {
            self.is_busy = true;
            self.busy_since = Some(Instant::now());
        }
        // A short step is over before the next command is read, so keys typed ahead all count.
        let started = Instant::now();
        while self.has_moved
            && self.is_busy
            && self.session.pending_output() <= Self::MAX_PENDING_OUTPUT
        {
            self.work();
            if !self.session.is_going_back() || started.elapsed() > Self::BUSY_DELAY {
                break;
            }
        }
    }

    fn work(&mut self) {
        let started = Instant::now();
        let progress = self.session.advance(self.budget);
        // A tick can be a send or the printing of a megabyte, so the budget follows the clock.
        let is_quick = started.elapsed() < Self::FRAME_INTERVAL / 8;
        self.budget = if is_quick {
            (self.budget * 2).min(Self::MAX_BUDGET)
        } else {
            self.budget.div_ceil(4)
        };
        match progress {
            Progress::Busy => self.report_activity(),
            Progress::Paused(Reason::Start) => self.is_busy = false,
            stop => self.report_stop(stop),
        }
        if let Some(reply) = self.session.take_reply() {
            (self.emit)(Event::Replied(reply));
        }
    }

    fn report_stop(&mut self, progress: Progress) {
        self.is_busy = false;
        self.emit_output();
        let has_moved =
            progress != Progress::WaitingForInput && std::mem::take(&mut self.has_moved);
        let event = match progress {
            Progress::WaitingForInput => {
                self.emit_profile();
                return (self.emit)(Event::WaitingForInput);
            }
            Progress::Ended(fault) if has_moved => {
                let status = self.session.status();
                (self.emit)(Event::Ended { fault, status });
                Event::Inspected
            }
            _ if has_moved => Event::Paused,
            _ => Event::Inspected,
        };
        if let Some(inspection) = self.session.inspect(&self.focus) {
            (self.emit)(event(Box::new(inspection)));
        }
        if has_moved {
            self.emit_profile();
        }
    }

    fn report_activity(&mut self) {
        if self
            .busy_since
            .take_if(|since| since.elapsed() > Self::BUSY_DELAY)
            .is_some()
        {
            (self.emit)(Event::Busy);
        }
        if self.last_output.elapsed() > Self::FRAME_INTERVAL
            && Arc::strong_count(&self.receipts) == 1
        {
            self.emit_output();
        }
        if self.last_profile.elapsed() > 5 * Self::BUSY_DELAY {
            self.emit_profile();
        }
    }

    fn emit_profile(&mut self) {
        if let Some(profile) = self.session.profile() {
            (self.emit)(Event::Profiled(profile));
        }
        self.last_profile = Instant::now();
    }

    fn emit_output(&mut self) {
        let pieces = self.session.take_pieces();
        if !pieces.is_empty() {
            self.last_output = Instant::now();
            (self.emit)(Event::Output(Output {
                pieces,
                _receipt: self.receipts.clone(),
            }));
        }
    }
}
