//! Carrying out requests, and making those that change the program a part of its history.

use solide_engine::Sources;
use solide_engine::vm::{Activation, Trial, Unmended, Watch, Watched};

use super::{Activity, Reason, Session};
use crate::evaluation::Slice;
use crate::inspect::outline::{Located, Seat};
use crate::request::{Errand, Reply, Request, Sequel};
use crate::{Focus, Trigger};

/// A request that is under way.
pub(super) struct Task {
    errand: Errand,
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
            request => (request, self.tape.history.frontier.is_none()),
        };
        self.choose_task(focus);
        let Some(mut inspector) = self.inspector() else {
            return self.desk.refuse("the program is running");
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
            Request::Mend(sources) if self.tape.machine.has_sources(&sources) => {
                return self.desk.confirm("nothing has changed".into());
            }
            _ if request.is_edit() && !may_edit => return self.ask_consent(),
            Request::Mend(sources) => return self.mend(sources),
            Request::RestartFrame => self.restart(activation),
            Request::GoToWrite(_) => self.go_to_write(activation, row),
            Request::TrapWrites(_) => self
                .part(row)
                .map(|(watch, title)| self.offer(watch, title)),
            Request::GoToCreation(_) | Request::TrapMessages(_) => match row
                .and_then(|row| self.tape.machine.objects().identity(row.value?))
                .zip(label)
            {
                Some((object, label)) if matches!(request, Request::GoToCreation(_)) => {
                    self.seek_creation(object, &label);
                    Ok(())
                }
                Some((object, label)) => {
                    self.offer(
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
                let machine = &mut self.tape.machine;
                let is_removal = matches!(request, Request::Remove(_));
                let trial = machine.begin_trial();
                match self
                    .desk
                    .begin(machine, request, activation, row, label, &self.tape.console)
                {
                    Some((slice, errand)) => self.settle(
                        slice,
                        Task {
                            errand,
                            trial,
                            reason,
                            may_edit,
                        },
                    ),
                    None if is_removal && machine.has_effects() => {
                        self.discard_future();
                        self.seal(trial);
                    }
                    None => machine.end_trial(trial, false),
                }
                Ok(())
            }
        };
        if let Err(why) = done {
            self.desk.refuse(&why);
        }
    }

    /// What has come of the last request, once it is done.
    pub fn take_reply(&mut self) -> Option<Reply> {
        if matches!(self.activity, Activity::Running { .. }) && self.desk.is_confirmed() {
            return None;
        }
        let (outcome, row) = self.desk.take_outcome()?;
        let outcome = outcome.map(|(text, value)| match value.zip(self.inspector()) {
            Some(([value, ty], mut inspector)) => text + &inspector.label_as(value, ty),
            None => text,
        });
        Some(Reply {
            outcome,
            row,
            status: self.tape.machine.take_status(),
            sequel: self.desk.sequel.take(),
        })
    }

    pub(super) fn settle(&mut self, slice: Slice, task: Task) {
        let machine = &mut self.tape.machine;
        let admitted = match slice {
            Slice::Unfinished(evaluation) => {
                return self.activity = Activity::Evaluating(evaluation, task);
            }
            Slice::Failed(why) => Err(why),
            Slice::Value(value, effects) => match task.errand.admit(machine, value) {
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
            machine.has_effects() || effects.reach_the_world() || task.errand.is_edit()
        });
        let value = match admitted {
            Ok((_, effects)) if is_edit && !task.may_edit => {
                effects.undo(machine);
                machine.end_trial(task.trial, false);
                return self.ask_consent();
            }
            Ok((value, effects)) => {
                if is_edit {
                    self.discard_future();
                }
                effects
                    .conclude(&mut self.tape.machine, &mut self.tape.console)
                    .map(|()| value)
            }
            Err(why) => Err(why),
        };
        self.desk.finish(&mut self.tape.machine, task.errand, value);
        if is_edit {
            self.seal(task.trial)
        } else {
            self.tape.machine.end_trial(task.trial, false)
        }
    }

    pub(super) fn discard_future(&mut self) {
        if self.tape.history.frontier.is_some() {
            self.tape.discard_future(self.present);
            self.breakpoints.discard_future(self.present.clock);
        }
    }

    /// Ends the trial of an edit. If the future that it has discarded had a mend, that is made here.
    pub(super) fn seal(&mut self, trial: Trial) {
        if let Some(latest) = &self.breakpoints.latest {
            self.tape.machine.mend(latest).ok();
        }
        self.tape.machine.end_trial(trial, true);
        self.probe.forget();
        if !self.tape.machine.is_finished() {
            self.present = self.tape.seal(self.present, self.stopped_in);
        }
    }

    fn ask_consent(&mut self) {
        self.desk
            .refuse("this changes the past, and discards all that has happened since");
        self.desk.sequel = Some(Sequel::Consent);
    }

    fn mend(&mut self, sources: Sources) {
        const MOST_NAMED: usize = 4;
        let trial = self.tape.machine.begin_trial();
        match self.tape.machine.mend(&sources) {
            Ok(names) => {
                self.desk.confirm(match names.len() {
                    0 => "no method has changed".into(),
                    1..=MOST_NAMED => format!("mended {}", names.join(", ")),
                    count => format!("mended {count} methods"),
                });
                self.breakpoints.latest = Some(sources);
                self.breakpoints.forget_addresses();
                self.discard_future();
                return self.seal(trial);
            }
            Err(Unmended::NeedsRestart(why)) => {
                self.desk.refuse(&why);
                self.desk.sequel = Some(Sequel::Restart);
            }
            Err(Unmended::Mistakes(mistakes)) => {
                let first = mistakes.iter().find(|mistake| !mistake.is_warning());
                self.desk
                    .refuse(&first.map_or("the program has mistakes".into(), |first| {
                        format!(
                            "{}:{}: {}",
                            sources[first.span.source].name(),
                            sources.position(first.span),
                            first.message
                        )
                    }));
            }
        }
        self.tape.machine.end_trial(trial, false);
    }

    fn go_to_write(&mut self, activation: Activation, row: Option<Located>) -> Result<(), String> {
        if let Some(Seat::Variable(location, ..)) = row.map(|row| row.seat) {
            let variables = self.tape.machine.code().variables_at(activation.address);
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
        let (whole, holder, event, name) = match row.ok_or(NO_PART)?.seat {
            Seat::Slot(holder, slot) => (
                holder,
                holder,
                slot.into(),
                objects.name(slot.name).to_owned(),
            ),
            Seat::Inherited(heir, slot) => {
                let holder = objects.lookup(heir, slot.name, None).ok_or(NO_PART)?.holder;
                (
                    holder,
                    holder,
                    slot.into(),
                    objects.name(slot.name).to_owned(),
                )
            }
            Seat::Element(whole, index) => (
                whole,
                crate::change::elements_of(machine, whole).0,
                Watched::Element(index),
                inspector.element_name(whole, index),
            ),
            Seat::Shared(array, index, _) => {
                return Ok((
                    Watch {
                        object: objects.identity(array).ok_or(NO_PART)?,
                        event: Watched::Element(index),
                    },
                    "the variable".into(),
                ));
            }
            Seat::Nowhere | Seat::Variable(..) => return Err(NO_PART.into()),
        };
        Ok((
            Watch {
                object: objects.identity(holder).ok_or(NO_PART)?,
                event,
            },
            format!("{name} of {}", inspector.label(whole)),
        ))
    }

    fn offer(&mut self, watch: Watch, title: String) {
        self.desk.confirm(title.clone());
        self.desk.sequel = Some(Sequel::Trigger(Trigger::Object { title, watch }));
    }
}
