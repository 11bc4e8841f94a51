//! Carrying out requests, and making those that change the program a part of its history.

use solide_engine::Sources;
use solide_engine::vm::{Activation, Trial, Unmended, Watch, Watched};

use super::{Activity, Reason, Session};
use crate::evaluation::Slice;
use crate::inspect::outline::{Located, Storage};
use crate::request::{Continuation, Reply, Request, Sequel};
use crate::{Focus, Trigger};

/// A request that is under way.
pub(super) struct PendingRequest {
    continuation: Continuation,
    trial: Trial,
    /// Why the program is stopped.
    reason: Reason,
    may_edit: bool,
}

impl Session {
    /// Starts on a request to a program that is paused or has ended. Its paths and its frame are
    /// those of `focus`. When the session is no longer busy, there is a reply.
    pub fn request(&mut self, focus: &Focus, request: Request) {
        let (request, may_edit) = match request {
            Request::Confirmed(request) => (*request, true),
            request => (request, self.recording.history.frontier.is_none()),
        };
        self.choose_task(focus);
        let Some(mut inspector) = self.inspector() else {
            return self.results.report_failure("the program is running");
        };
        let activation = inspector.chosen(focus);
        let reason = inspector.reason.clone();
        let row = request
            .path()
            .and_then(|path| inspector.locate(focus, path));
        let label = row
            .and_then(|row| row.value)
            .map(|value| inspector.label(value));
        let done = match request {
            Request::Mend(sources) if self.recording.machine.has_sources(&sources) => {
                return self.results.report_success("nothing has changed".into());
            }
            _ if request.is_edit() && !may_edit => return self.ask_confirmation(),
            Request::Mend(sources) => return self.mend(sources),
            Request::RestartFrame => self.restart(activation),
            Request::GoToWrite(_) => self.go_to_write(activation, row),
            Request::TrapWrites(_) => self
                .part(row)
                .map(|(watch, title)| self.offer_trigger(watch, title)),
            Request::GoToCreation(_) | Request::TrapMessages(_) => match row
                .and_then(|row| self.recording.machine.objects().identity(row.value?))
                .zip(label)
            {
                Some((object, label)) if matches!(request, Request::GoToCreation(_)) => {
                    self.seek_creation(object, &label);
                    Ok(())
                }
                Some((object, label)) => {
                    self.offer_trigger(
                        Watch {
                            object,
                            event: Watched::Message,
                        },
                        label,
                    );
                    Ok(())
                }
                None => Err("this row holds no object that is one of its own".into()),
            },
            _ => {
                let machine = &mut self.recording.machine;
                let is_removal = matches!(request, Request::Remove(_));
                let trial = machine.begin_trial();
                match self.results.begin(
                    machine,
                    request,
                    activation,
                    row,
                    label,
                    &self.recording.console,
                ) {
                    Some((slice, continuation)) => self.handle_evaluation_slice(
                        slice,
                        PendingRequest {
                            continuation,
                            trial,
                            reason,
                            may_edit,
                        },
                    ),
                    None if is_removal && machine.has_effects() => {
                        self.discard_future();
                        self.commit_edit(trial);
                    }
                    None => machine.end_trial(trial, false),
                }
                Ok(())
            }
        };
        if let Err(why) = done {
            self.results.report_failure(&why);
        }
    }

    /// The reply to the last request, once it is done.
    pub fn take_reply(&mut self) -> Option<Reply> {
        if matches!(self.activity, Activity::Running { .. }) && self.results.has_succeeded() {
            return None;
        }
        let (outcome, row) = self.results.take_outcome()?;
        let outcome = outcome.map(|(text, value)| match value.zip(self.inspector()) {
            Some(([value, ty], mut inspector)) => text + &inspector.label_as(value, ty),
            None => text,
        });
        Some(Reply {
            outcome,
            row,
            status: self.recording.machine.take_status(),
            sequel: self.results.sequel.take(),
        })
    }

    pub(super) fn handle_evaluation_slice(&mut self, slice: Slice, task: PendingRequest) {
        let machine = &mut self.recording.machine;
        let admitted = match slice {
            Slice::Unfinished(evaluation) => {
                return self.activity = Activity::Evaluating(evaluation, task);
            }
            Slice::Failed(why) => Err(why),
            Slice::Value(value, effects) => match task.continuation.convert_value(machine, value) {
                Ok(value) => Ok((value, effects)),
                Err(why) => {
                    effects.undo(machine);
                    Err(why)
                }
            },
        };
        self.activity = Activity::Paused(task.reason);
        self.breakpoints.forget_addresses();
        let is_edit = admitted.as_ref().is_ok_and(|(_, effects)| {
            machine.has_effects() || effects.has_external_effects() || task.continuation.is_edit()
        });
        let value = match admitted {
            Ok((_, effects)) if is_edit && !task.may_edit => {
                effects.undo(machine);
                machine.end_trial(task.trial, false);
                return self.ask_confirmation();
            }
            Ok((value, effects)) => {
                if is_edit {
                    self.discard_future();
                }
                effects
                    .commit(&mut self.recording.machine, &mut self.recording.console)
                    .map(|()| value)
            }
            Err(why) => Err(why),
        };
        self.results
            .finish(&mut self.recording.machine, task.continuation, value);
        if is_edit {
            self.commit_edit(task.trial)
        } else {
            self.recording.machine.end_trial(task.trial, false)
        }
    }

    pub(super) fn discard_future(&mut self) {
        if self.recording.history.frontier.is_some() {
            self.recording.discard_future(self.present);
            self.breakpoints.discard_future(self.present.clock);
        }
    }

    /// Ends the trial of an edit. If the future that it has discarded had a mend, that is made here.
    pub(super) fn commit_edit(&mut self, trial: Trial) {
        if let Some(latest) = &self.breakpoints.latest {
            self.recording.machine.mend(latest).ok();
        }
        self.recording.machine.end_trial(trial, true);
        self.probe.forget();
        if !self.recording.machine.is_finished() {
            self.present = self.recording.commit_edit(self.present, self.stopped_in);
        }
    }

    fn ask_confirmation(&mut self) {
        self.results
            .report_failure("this changes the past, and discards all that has happened since");
        self.results.sequel = Some(Sequel::Consent);
    }

    fn mend(&mut self, sources: Sources) {
        const MAX_NAMED: usize = 4;
        let trial = self.recording.machine.begin_trial();
        match self.recording.machine.mend(&sources) {
            Ok(names) => {
                self.results.report_success(match names.len() {
                    0 => "no method has changed".into(),
                    1..=MAX_NAMED => format!("mended {}", names.join(", ")),
                    count => format!("mended {count} methods"),
                });
                self.breakpoints.latest = Some(sources);
                self.breakpoints.forget_addresses();
                self.discard_future();
                return self.commit_edit(trial);
            }
            Err(Unmended::NeedsRestart(why)) => {
                self.results.report_failure(&why);
                self.results.sequel = Some(Sequel::Restart);
            }
            Err(Unmended::Mistakes(mistakes)) => {
                let first = mistakes.iter().find(|mistake| !mistake.is_warning());
                self.results.report_failure(&first.map_or(
                    "the program has mistakes".into(),
                    |first| {
                        format!(
                            "{}:{}: {}",
                            sources[first.span.source].name(),
                            sources.position(first.span),
                            first.message
                        )
                    },
                ));
            }
        }
        self.recording.machine.end_trial(trial, false);
    }

    fn go_to_write(&mut self, activation: Activation, row: Option<Located>) -> Result<(), String> {
        if let Some(Storage::Variable(location, ..)) = row.map(|row| row.storage) {
            let variables = self
                .recording
                .machine
                .code()
                .variables_at(activation.address);
            let name = variables
                .into_iter()
                .find(|variable| variable.location == location)
                .map(|variable| variable.name.clone());
            return self.seek_assignment(activation, location, name.unwrap_or_default());
        }
        self.part(row)
            .map(|(watch, title)| self.seek_write(watch, title))
    }

    /// The part of an object that a row stands for, and its name.
    fn part(&mut self, row: Option<Located>) -> Result<(Watch, String), String> {
        const NO_PART: &str = "this is neither a slot nor an element of an object";
        let mut inspector = self.inspector().ok_or(NO_PART)?;
        let machine = inspector.machine;
        let objects = inspector.machine.objects();
        let (whole, holder, event, name) = match row.ok_or(NO_PART)?.storage {
            Storage::Slot(holder, slot) => (
                holder,
                holder,
                slot.into(),
                objects.name(slot.name).to_owned(),
            ),
            Storage::Inherited(heir, slot) => {
                let holder = objects.lookup(heir, slot.name, None).ok_or(NO_PART)?.holder;
                (
                    holder,
                    holder,
                    slot.into(),
                    objects.name(slot.name).to_owned(),
                )
            }
            Storage::Element(whole, index) => (
                whole,
                crate::change::elements_of(machine, whole).0,
                Watched::Element(index),
                inspector.element_name(whole, index),
            ),
            Storage::Shared(array, index, _) => {
                return Ok((
                    Watch {
                        object: objects.identity(array).ok_or(NO_PART)?,
                        event: Watched::Element(index),
                    },
                    "the variable".into(),
                ));
            }
            Storage::Nowhere | Storage::Variable(..) => return Err(NO_PART.into()),
        };
        Ok((
            Watch {
                object: objects.identity(holder).ok_or(NO_PART)?,
                event,
            },
            format!("{name} of {}", inspector.label(whole)),
        ))
    }

    fn offer_trigger(&mut self, watch: Watch, title: String) {
        self.results.report_success(title.clone());
        self.results.sequel = Some(Sequel::Trigger(Trigger::Object { title, watch }));
    }
}
