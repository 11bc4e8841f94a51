//! What the IDE does when the program says something.

use solide_debugger::{Event, Inspection, Reason, Timeline};
use solide_engine::Diagnostic;
use solide_engine::vm::Fault;

use super::State;
use crate::ui::app::App;
use crate::ui::checker::with_code;
use crate::ui::panes::{Pane, Voice};

impl App {
    /// Handles an event of the run with this number.
    pub fn hear(&mut self, launch: u64, event: Event) {
        let event = match event {
            // The last one comes after the run has been stopped.
            Event::Profiled(profile) if launch == self.runner.launches => {
                return self.take_profile(profile);
            }
            other => other,
        };
        let Some(state) = self
            .runner
            .state()
            .filter(|_| launch == self.runner.launches)
        else {
            return;
        };
        self.needs_drawing = true;
        match event {
            Event::Rejected(errors) => self.rejected(&errors),
            Event::Output(mut output) => output
                .pieces
                .drain(..)
                .for_each(|piece| self.console.take(piece)),
            Event::Busy if state == State::Evaluating => {}
            Event::Busy if self.runner.run.as_ref().is_some_and(|run| run.is_seeking) => {
                self.runner.enter(State::Evaluating)
            }
            Event::Busy => self.enter_running(State::Running),
            Event::WaitingForInput if state == State::WaitingForInput => {}
            Event::WaitingForInput => {
                self.console.transcript.follow(&Timeline::default());
                self.enter_running(State::WaitingForInput);
                self.lend_keys_to_console();
            }
            Event::Paused(inspection) => self.paused(inspection),
            Event::Inspected(inspection) => self.inspected(inspection),
            Event::Profiled(_) => {}
            Event::Replied(reply) => self.replied(reply),
            Event::Ended { fault, status } => self.ended(fault, status),
        }
    }

    fn ended(&mut self, fault: Option<Fault>, status: Option<u8>) {
        // Each step that was typed ahead of the end is answered with the end.
        let Some(run) = self.runner.run.as_mut().filter(|run| !run.has_ended) else {
            return;
        };
        (run.state, run.has_ended, run.inspection) = (State::Ended, true, None);
        run.shows_objects = run.image.is_some();
        run.pane_before_console = Some(Pane::Outliner);
        if run.is_seeking {
            self.console.transcript.forget_last_words();
        }
        let (voice, last_words) = match (fault, status, &run.image) {
            (Some(fault), ..) => (Voice::Error, format!("Ended with status {}.", fault.status)),
            (_, Some(status), _) => (Voice::Notice, format!("Finished with status {status}.")),
            (.., Some(name)) => (
                Voice::Notice,
                format!("Opened {name}, an image of {}.", run.language.title()),
            ),
            _ => (Voice::Notice, "Finished.".into()),
        };
        self.console.forget_typing();
        self.take_leave(voice, &last_words);
        if self.runner.shows_objects() {
            self.layout.raise(Pane::Outliner);
        }
    }

    fn rejected(&mut self, mistakes: &[Diagnostic]) {
        let count = if mistakes.len() == 1 {
            "an error".into()
        } else {
            format!("{} errors", mistakes.len())
        };
        self.end_run(Voice::Error, &format!("Not run: {}.", mistakes[0].message));
        self.profile = None;
        self.layout.focus(Pane::Editor);
        self.layout.raise(if self.errors.errors() > 0 {
            Pane::Errors
        } else {
            Pane::Console
        });
        self.complain(format!(
            "the program has {count}; {} goes there",
            self.key_of("Next error")
        ));
    }

    fn enter_running(&mut self, state: State) {
        self.runner.enter(state);
        self.clear_execution_mark();
    }

    fn lend_keys_to_console(&mut self) {
        let pane = self.layout.focused();
        if let Some(run) = self.runner.run.as_mut().filter(|_| pane != Pane::Console) {
            run.pane_before_console = Some(pane);
        }
        self.layout.focus(Pane::Console);
    }

    fn paused(&mut self, inspection: Box<Inspection>) {
        let (reason, place) = (inspection.reason.clone(), inspection.place.to_string());
        let Some(run) = &mut self.runner.run else {
            return;
        };
        run.breakpoints.get_or_insert_default();
        run.has_ended = false;
        if run.is_seeking {
            self.console.transcript.forget_last_words();
        }
        if let Some(pane) = run
            .pane_before_console
            .take()
            .filter(|_| self.layout.focused() == Pane::Console)
        {
            self.layout.focus(pane);
        }
        self.take_inspection(inspection, true);
        self.show_execution();
        match reason {
            Reason::Fault(fault) => self.explain(&fault, &place),
            Reason::Found(words) => self.inform(words),
            Reason::Trouble(words) => {
                self.console
                    .say(Voice::Error, &format!("At {place}, {words}"));
                self.layout.raise(Pane::Console);
                self.refuse(&words);
            }
            _ => {}
        }
    }

    fn explain(&mut self, fault: &Fault, place: &str) {
        self.console.say(
            Voice::Error,
            &format!(
                "Error {} at {place}: {}",
                fault.status,
                with_code(fault.code, &fault.message)
            ),
        );
        if let Some(hint) = &fault.hint {
            self.console.say(Voice::Notice, &format!("hint: {hint}"));
        }
        if let Some(offer) = self.missing_method().map(|stub| {
            format!(
                "{} creates {}.",
                self.key_of("Create the missing method"),
                stub.title
            )
        }) {
            self.console.say(Voice::Notice, &offer);
        }
        self.layout.raise(Pane::Console);
        let telling = match self.runner.inspection() {
            Some(inspection) if inspection.is_deadlock => Pane::Stack,
            Some(inspection) if inspection.delegation.is_in_vain() => Pane::Delegation,
            _ => return,
        };
        if self.layout.interior(telling).is_none() {
            self.layout.focus(telling);
        }
    }

    fn inspected(&mut self, inspection: Box<Inspection>) {
        let has_moved = self.runner.inspection().is_none_or(|old| {
            (old.task, old.activation) != (inspection.task, inspection.activation)
        });
        self.take_inspection(inspection, false);
        if has_moved && self.runner.is_under_way() {
            self.show_execution();
        }
    }

    fn take_inspection(&mut self, inspection: Box<Inspection>, is_new_pause: bool) {
        self.console.transcript.follow(&inspection.timeline);
        self.frames.follow(&inspection, is_new_pause);
        self.follow_grid(&inspection);
        self.bytecode.follow(&inspection);
        self.chain.follow(&inspection.delegation);
        if let Some(run) = &mut self.runner.run {
            // A request ends with its reply: this may answer a look that was sent before it.
            if run.asker.is_none() {
                run.state = run.state_at_rest();
            }
            run.inspection = Some(inspection);
        }
    }
}
