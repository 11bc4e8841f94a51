//! One run of a program: the commands that change its state, and the events that do.

use solide_debugger::{
    Command, Event, Focus, Inspection, Motion, Place, Reason, Remote, Reply, Request, Sequel,
    Timeline,
};
use solide_engine::Language;
use solide_engine::vm::{Fault, Stub};

use super::breakpoints::SentBreakpoints;
use super::files::ProgramFiles;
use super::state::{Asker, Move, Pending, Rest, State};
use super::subject::Subject;
use super::{Surroundings, places, replies, reports};
use crate::ui::actions::{
    Action, Actions, EditorAction, Notice, Opening, PaneId, RunAction, Voice,
};
use crate::ui::model::editor::Editor;

/// The program lives on the debugger's thread. All that is here is what it last told.
pub struct Run {
    remote: Remote,
    subject: Subject,
    language: &'static Language,
    files: ProgramFiles,
    state: State,
    last_move: Move,
    /// The last pause. It stays while the program moves, so that the panes do not flicker.
    inspection: Option<Box<Inspection>>,
    breakpoints: SentBreakpoints,
    /// The editor's count of saves when the program last had the chance to be mended.
    saves_seen: u64,
    /// Where the keys go back to at the next pause, if the console has borrowed them.
    pane_before_console: Option<PaneId>,
    /// The request that waits for leave to discard the future.
    unconfirmed: Option<Pending>,
}

impl Run {
    /// A run that is held before its start.
    pub fn new(
        remote: Remote,
        subject: Subject,
        language: &'static Language,
        files: ProgramFiles,
        editor: &Editor,
    ) -> Self {
        Self {
            remote,
            subject,
            language,
            files,
            state: State::Running,
            last_move: Move::Forwards,
            inspection: None,
            breakpoints: SentBreakpoints::default(),
            saves_seen: editor.saves(),
            pane_before_console: Some(PaneId::OUTLINER),
            unconfirmed: None,
        }
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn subject(&self) -> &Subject {
        &self.subject
    }

    pub fn language(&self) -> &'static Language {
        self.language
    }

    pub fn files(&self) -> &ProgramFiles {
        &self.files
    }

    pub fn is_image(&self) -> bool {
        matches!(self.subject, Subject::Image(_))
    }

    pub fn is_over(&self) -> bool {
        self.state.rest().is_some_and(Rest::is_over)
    }

    pub fn has_paused(&self) -> bool {
        !self.is_over() && self.inspection.is_some()
    }

    /// Whether it is busy with a way back.
    pub fn is_seeking(&self) -> bool {
        match &self.state {
            State::Evaluating(_, pending) => pending.goes_back(),
            state => matches!(state, State::Seeking),
        }
    }

    /// What the panes show; `None` once that is out of date.
    pub fn inspection(&self) -> Option<&Inspection> {
        self.inspection
            .as_deref()
            .filter(|_| !matches!(self.state, State::Running | State::WaitingForInput))
    }

    /// Where the program stands, if it has a history. An image has none.
    pub fn timeline(&self) -> Option<Timeline> {
        Some(self.inspection().filter(|_| !self.is_image())?.timeline)
    }

    /// A few words for the top line.
    pub fn status(&self) -> &'static str {
        match (&self.state, self.inspection()) {
            (State::WaitingForInput, _) => "waiting for input",
            _ if self.is_seeking() => "searching the past",
            (State::Evaluating(..), _) => "evaluating",
            _ if self.is_over() && self.is_image() => "image",
            _ if self.is_over() => "finished",
            (_, None) => "running",
            (_, Some(inspection)) => match inspection.reason {
                _ if inspection.is_deadlock => "paused at a deadlock",
                _ if self.timeline().is_some_and(|timeline| timeline.is_past) => {
                    "paused in the past"
                }
                Reason::Halt => "paused at a halt",
                Reason::Breakpoint => "paused at a breakpoint",
                Reason::Fault(_) => "paused at an error",
                _ => "paused",
            },
        }
    }

    /// The time so many twentieths of the timeline from here.
    pub fn time_at(&self, twentieths: i64) -> Option<u64> {
        let Timeline {
            start, now, end, ..
        } = self.timeline()?;
        let stride = end.saturating_sub(start).div_ceil(20).max(1) as i64;
        // A step may be longer than a stride, so strides count from where the last one aimed.
        let from = if let Move::To(aim) = self.last_move {
            aim
        } else {
            now
        };
        let time = from
            .min(end)
            .max(start)
            .saturating_add_signed(stride * twentieths);
        Some(if time < start { 0 } else { time })
    }

    /// How often the breakpoint with an index among the IDE's has been hit, if the run heeds it.
    pub fn hits(&self, index: usize) -> Option<u64> {
        self.inspection
            .as_ref()?
            .hits
            .get(self.breakpoints.position_of(index)?)
            .copied()
    }

    /// The method that the paused program lacks, unless it is being written already.
    pub fn missing_method(&self, editor: &Editor) -> Option<&Stub> {
        let stub = self.inspection()?.stub.as_ref()?;
        self.files.named(&stub.source)?;
        match self.state {
            State::AtRest(Rest::Paused | Rest::Mended) => Some(stub),
            State::AtRest(Rest::AwaitingMethod) if !self.files.differ_from(editor) => Some(stub),
            _ => None,
        }
    }

    pub fn send(&self, command: Command) {
        self.remote.send(command);
    }

    pub fn heed_breakpoints(&mut self) {
        self.breakpoints.enable();
    }

    /// Tells the program of the breakpoints and the watches that have changed.
    pub fn synchronize(&mut self, focus: &Focus, around: &Surroundings) {
        // The counts of hits go by the breakpoints' order, so new breakpoints need a new look.
        if self
            .breakpoints
            .synchronize(&self.remote, &self.files, around)
            && matches!(self.state, State::AtRest(_))
        {
            self.send(Command::Look(focus.clone()));
        }
    }

    /// Gives the program its first move.
    pub fn begin(&mut self, command: Command, focus: &Focus, around: &Surroundings) {
        self.synchronize(focus, around);
        if !matches!(
            command,
            Command::Resume(Motion::Continue) | Command::RunTo(_)
        ) {
            self.state = State::Stepping;
        }
        self.send(command);
    }

    /// Sets a paused or finished program going, in either direction.
    pub fn depart(&mut self, command: Command, focus: &Focus, around: &Surroundings) {
        self.last_move = Move::of(&command);
        self.state = State::Stepping;
        self.heed_breakpoints();
        self.synchronize(focus, around);
        self.send(command);
    }

    /// Sends a request, or else gives it back because the program is not at rest.
    pub fn request(&mut self, pending: Pending) -> Option<Pending> {
        let State::AtRest(mut rest) = self.state else {
            return Some(pending);
        };
        self.last_move = match self.last_move {
            _ if pending.goes_back() => Move::Back,
            Move::Back => Move::Forwards,
            unchanged => unchanged,
        };
        if pending.goes_back() && !rest.is_over() {
            rest = Rest::Paused;
        }
        self.send(Command::Request(pending.request.clone()));
        self.state = State::Evaluating(rest, pending.into());
        None
    }

    /// The request that has asked for leave to discard the future, with that leave.
    pub fn take_confirmed(&mut self) -> Option<Pending> {
        let Pending { request, asker } = self.unconfirmed.take()?;
        Some(Pending {
            request: Request::Confirmed(request.into()),
            asker,
        })
    }

    /// Whether a file has been saved that the paused program has not been offered yet.
    pub fn take_due_mend(&mut self, around: &Surroundings) -> bool {
        let is_free = matches!(self.state, State::AtRest(_)) && !around.has_dialog;
        let saves = around.editor.saves();
        (is_free || self.is_over())
            && std::mem::replace(&mut self.saves_seen, saves) != saves
            && !self.is_over()
    }

    pub fn show_objects(&mut self) {
        if self.is_over() {
            self.state.come_to(Rest::Browsed);
        }
    }

    pub fn create_method(&mut self, editor: &Editor) -> Option<Action> {
        let stub = self.missing_method(editor)?.clone();
        let (path, source) = self.files.named(&stub.source)?;
        self.state.come_to(Rest::AwaitingMethod);
        Some(places::insert_stub(stub, path.clone(), source.clone()))
    }

    pub fn visit(&self, place: &Place) -> Action {
        places::visit(place, self.files.path_of(&place.source), self.language)
    }

    /// Marks where the chosen activation is. Only if it `may_read` does a closed file get a tab.
    pub fn show_execution(&self, may_read: bool, editor: &Editor) -> Option<Action> {
        let place = &self.inspection().filter(|_| !self.is_over())?.place;
        let again = || RunAction::ShowExecution { may_read: false };
        Some(match self.files.path_of(&place.source) {
            Some(path) if may_read && editor.file(&path).is_none() => Opening::in_background(path)
                .then(again())
                .otherwise(again())
                .into(),
            path => places::mark(
                place,
                path.filter(|path| editor.file(path).is_some()),
                self.language,
            ),
        })
    }

    pub fn handle_event(&mut self, event: Event, around: &Surroundings, out: &mut Actions) {
        match event {
            Event::Output(mut output) => {
                out.push(Notice::Output(std::mem::take(&mut output.pieces)))
            }
            Event::Busy if matches!(self.state, State::Evaluating(..)) => {}
            Event::Busy if self.last_move != Move::Forwards => self.state = State::Seeking,
            Event::Busy => {
                self.state = State::Running;
                out.push(EditorAction::ClearExecution);
            }
            Event::WaitingForInput if matches!(self.state, State::WaitingForInput) => {}
            Event::WaitingForInput => self.wait_for_input(around, out),
            Event::Paused(inspection) => self.pause(inspection, around, out),
            Event::Inspected(inspection) => self.inspect(inspection, out),
            Event::Replied(reply) => self.take_reply(reply, around, out),
            Event::Ended { fault, status } => self.end(fault, status, out),
            // These outlast the run, or end it, and so are the runner's.
            Event::Profiled(_) | Event::Rejected(_) => {}
        }
    }

    fn wait_for_input(&mut self, around: &Surroundings, out: &mut Actions) {
        self.state = State::WaitingForInput;
        if around.layout.focused() != PaneId::CONSOLE {
            self.pane_before_console = Some(around.layout.focused());
        }
        out.push(Notice::WaitingForInput);
        out.push(EditorAction::ClearExecution);
        out.focus(PaneId::CONSOLE);
    }

    fn pause(&mut self, inspection: Box<Inspection>, around: &Surroundings, out: &mut Actions) {
        self.heed_breakpoints();
        self.state.come_to(
            self.state
                .rest()
                .filter(|rest| !rest.is_over())
                .unwrap_or(Rest::Paused),
        );
        if self.last_move != Move::Forwards {
            out.push(Notice::Rewound);
        }
        if let Some(pane) = self
            .pane_before_console
            .take()
            .filter(|_| around.layout.focused() == PaneId::CONSOLE)
        {
            out.focus(pane);
        }
        self.inspection = Some(inspection);
        out.push(Notice::Inspected { is_new_pause: true });
        out.push(RunAction::ShowExecution { may_read: true });
        if let Some(inspection) = &self.inspection {
            reports::pause(inspection, self.missing_method(around.editor), around, out);
        }
    }

    fn inspect(&mut self, inspection: Box<Inspection>, out: &mut Actions) {
        let has_moved = self.inspection().is_none_or(|old| {
            (old.task, old.activation) != (inspection.task, inspection.activation)
        });
        // A request ends only with its reply: this may answer a look that was sent before it.
        self.state
            .come_to(self.state.rest().unwrap_or(Rest::Paused));
        self.inspection = Some(inspection);
        out.push(Notice::Inspected {
            is_new_pause: false,
        });
        if has_moved {
            out.push(RunAction::ShowExecution { may_read: true });
        }
    }

    fn end(&mut self, fault: Option<Fault>, status: Option<u8>, out: &mut Actions) {
        // Each step that was typed ahead of the end is answered with the end.
        if self.is_over() {
            return;
        }
        self.state.come_to(if self.is_image() {
            Rest::Browsed
        } else {
            Rest::Ended
        });
        self.inspection = None;
        self.pane_before_console = Some(PaneId::OUTLINER);
        if self.last_move != Move::Forwards {
            out.push(Notice::Rewound);
        }
        out.push(Notice::RunEnded);
        match (fault, status, &self.subject) {
            (Some(fault), ..) => reports::end(
                Voice::Error,
                format!("Ended with status {}.", fault.status),
                out,
            ),
            (_, Some(status), _) => reports::end(
                Voice::Notice,
                format!("Finished with status {status}."),
                out,
            ),
            (.., Subject::Image(name)) => reports::end(
                Voice::Notice,
                format!("Opened {name}, an image of {}.", self.language.title()),
                out,
            ),
            _ => reports::end(Voice::Notice, "Finished.", out),
        }
        if self.is_image() {
            out.raise(PaneId::OUTLINER);
        }
    }

    fn take_reply(&mut self, reply: Reply, around: &Surroundings, out: &mut Actions) {
        let Some(pending) = self.state.take_pending() else {
            return;
        };
        if reply.sequel == Some(Sequel::Consent) {
            self.unconfirmed = Some(pending);
            return out.push(replies::consent_question());
        }
        match (pending, &reply.outcome) {
            (
                Pending {
                    asker: Asker::Mend(files),
                    ..
                },
                Ok(done),
            ) => self.take_mend(files, done, around, out),
            (pending, _) => replies::tell(pending, reply, around.has_dialog, out),
        }
    }

    fn take_mend(
        &mut self,
        files: ProgramFiles,
        done: &str,
        around: &Surroundings,
        out: &mut Actions,
    ) {
        self.files.advance(files);
        self.breakpoints.invalidate();
        if self.state.rest() == Some(Rest::AwaitingMethod) {
            out.inform(format!("✓ {done}"));
            out.push(RunAction::Resume(Motion::Continue));
        } else {
            self.state.come_to(Rest::Mended);
            out.inform(format!(
                "✓ {done}; {} restarts the frame",
                around.keymap.key_of("Restart the frame")
            ));
        }
    }
}
