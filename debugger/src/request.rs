//! What a user can do to a stopped program, and the rows that this adds to the outline.

use solide_engine::Sources;
use solide_engine::vm::{
    Activation, Change, ConstantId, Identity, Machine, Purpose, Referrer, Subject, TaskId, Value,
};

use crate::change::PendingWrite;
use crate::console::Console;
use crate::evaluation::{Evaluation, Slice};
use crate::inspect::outline::{Located, Storage};
use crate::recording::Recording;
use crate::{Cell, Path, Place, Trigger};

/// Something to do to a program that is paused or has ended. A path is that of a row of the outline.
#[derive(Clone, Debug)]
pub enum Request {
    /// Evaluates in the chosen activation.
    Evaluate(String),
    /// Evaluates in the chosen activation, and keeps what the text declares for later entries.
    Enter(String),
    /// Evaluates with a row's object as the receiver.
    EvaluateIn(Path, String),
    /// Sets a variable, a slot, a parent or an element to the value of an expression, which is
    /// evaluated in the chosen activation.
    Set(Path, String),
    /// Gives a row's object the slots that a text declares in the program's language.
    AddSlots(Path, String),
    /// Removes a slot.
    Remove(Path),
    /// Pins a row's object, or unpins it if it is pinned.
    TogglePin(Path),
    /// Lists the objects and frames that refer to a row's object, until the program moves.
    FindReferrers(Path),
    /// Goes back to the write that has given a variable, a slot or an element its value.
    GoToWrite(Path),
    /// Goes back to where a row's object was made.
    GoToCreation(Path),
    /// Asks for the [`Trigger`] of the writes to a slot or an element.
    TrapWrites(Path),
    /// Asks for the [`Trigger`] of the messages to a row's object.
    TrapMessages(Path),
    /// Makes later calls run the methods of the program as it now is. Breakpoints then count its lines.
    Mend(Sources),
    /// Goes back to the call of the chosen frame, and into it again with the methods as they now are.
    RestartFrame,
    /// A request that may discard the future.
    Confirmed(Box<Request>),
}

/// The result of a [`Request`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reply {
    /// The value of an evaluation or what was done; or why not.
    pub outcome: Result<String, String>,
    /// The row that the request has added to the outline.
    pub row: Option<Path>,
    /// The exit status that an evaluation has asked for, after the end of the program.
    pub status: Option<u8>,
    /// What the user can do with the reply.
    pub sequel: Option<Sequel>,
}

/// What a [`Reply`] offers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sequel {
    /// The request would discard the future. It is done if it is made again as [`Request::Confirmed`].
    Consent,
    /// Only a new run can take the change.
    Restart,
    /// What was asked for, to make a breakpoint of.
    Trigger(Trigger),
}

impl Request {
    /// Whether the request is known to change the program. An evaluation may change it too.
    pub(crate) fn is_edit(&self) -> bool {
        matches!(
            self,
            Self::Set(..)
                | Self::AddSlots(..)
                | Self::Remove(_)
                | Self::Mend(_)
                | Self::RestartFrame
        )
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        match self {
            Self::Evaluate(_) | Self::Enter(_) | Self::Mend(_) | Self::RestartFrame => None,
            Self::Confirmed(request) => request.path(),
            Self::GoToWrite(path)
            | Self::GoToCreation(path)
            | Self::TrapWrites(path)
            | Self::TrapMessages(path) => Some(path),
            Self::EvaluateIn(path, _) | Self::Set(path, _) | Self::AddSlots(path, _) => Some(path),
            Self::Remove(path) | Self::TogglePin(path) | Self::FindReferrers(path) => Some(path),
        }
    }
}

/// The rows that requests have added to the outline.
#[derive(Default)]
pub(crate) struct RequestResults {
    pub evaluated: Vec<Evaluated>,
    pub watched: Vec<Evaluated>,
    pub pins: Vec<Pin>,
    /// The pins whose objects are not there at this moment.
    absent_pins: Vec<(String, Identity)>,
    /// The recording's count of loads when the values were kept.
    loads: u64,
    pub sequel: Option<Sequel>,
    pub referrers: Option<Referrers>,
    rows_made: usize,
    outcome: Option<(Outcome, Option<Path>)>,
}

/// A request's message and the value that follows it, with the type of its place or nil.
type Outcome = Result<(String, Option<[Value; 2]>), String>;

pub(crate) struct Evaluated {
    pub key: String,
    pub text: String,
    pub value: Result<ConstantId, String>,
}

pub(crate) struct Pin {
    pub key: String,
    pub object: ConstantId,
    identity: Option<Identity>,
}

pub(crate) struct Referrers {
    pub key: String,
    pub title: String,
    pub list: Vec<(String, Reference)>,
}

#[derive(Clone)]
pub(crate) enum Reference {
    /// A frame with its name and its place, which only its own task can tell.
    Frame(TaskId, Activation, String, Place),
    Object(ConstantId),
}

/// What is to be done with the value of an evaluation under way.
pub(crate) enum Continuation {
    Show(String),
    Confirm,
    Set(PendingWrite),
}

impl Continuation {
    pub fn is_edit(&self) -> bool {
        !matches!(self, Self::Show(_))
    }

    /// The value as the continuation will use it, or why it has no use for the value.
    pub fn convert_value(&self, machine: &mut Machine, value: Value) -> Result<Value, String> {
        match self {
            Self::Set(setting) => setting.convert_value(machine, value),
            Self::Show(_) | Self::Confirm => Ok(value),
        }
    }
}

impl RequestResults {
    const MAX_EVALUATIONS: usize = 20;
    const MAX_REFERRERS: usize = 1000;

    /// Does a request, or begins the evaluation that it needs. `label` names the row's object.
    pub fn begin(
        &mut self,
        machine: &mut Machine,
        request: Request,
        activation: Activation,
        row: Option<Located>,
        label: Option<String>,
        console: &Console,
    ) -> Option<(Slice, Continuation)> {
        let object = row
            .and_then(|row| row.value)
            .zip(label)
            .ok_or("this row holds no object");
        let storage = row.map_or(Storage::Nowhere, |row| row.storage);
        let frame = Subject::Frame(activation);
        let plan = || -> Result<_, String> {
            Ok(match request {
                Request::Evaluate(text) => Some((
                    frame,
                    Purpose::Value,
                    Continuation::Show(text.clone()),
                    text,
                )),
                Request::Enter(text) => Some((
                    frame,
                    Purpose::Prompt,
                    Continuation::Show(text.clone()),
                    text,
                )),
                Request::EvaluateIn(_, text) => {
                    let (object, label) = object?;
                    Some((
                        Subject::Object(object),
                        Purpose::Value,
                        Continuation::Show(format!("{text} (in {label})")),
                        text,
                    ))
                }
                Request::Set(_, text) => Some((
                    frame,
                    Purpose::Value,
                    Continuation::Set(PendingWrite::of(machine, activation, storage)?),
                    text,
                )),
                Request::AddSlots(_, text) => {
                    let (object, _) = object?;
                    machine.permits(object, Change::Add)?;
                    Some((
                        Subject::Object(object),
                        Purpose::Slots,
                        Continuation::Confirm,
                        text,
                    ))
                }
                Request::Remove(_) => self.remove(machine, storage).map(|()| None)?,
                Request::TogglePin(_) => object
                    .map(|object| self.toggle_pin(machine, object))
                    .map(|()| None)?,
                Request::FindReferrers(_) => object
                    .map(|object| self.find_referrers(machine, object))
                    .map(|()| None)?,
                _ => return Err("this cannot be confirmed twice".into()),
            })
        };
        let (subject, purpose, continuation, text) =
            plan().map_err(|why| self.report_failure(&why)).ok()??;
        Some((
            Evaluation::begin(machine, subject, purpose, &text, console),
            continuation,
        ))
    }

    /// Does what an evaluation was for.
    pub fn finish(
        &mut self,
        machine: &mut Machine,
        continuation: Continuation,
        value: Result<Value, String>,
    ) {
        let outcome = match continuation {
            Continuation::Show(text) => return self.show(machine, text, value),
            Continuation::Confirm => value.map(|_| ("added".into(), None)),
            Continuation::Set(setting) => {
                let ty = setting.ty(machine);
                setting.finish(machine, value.as_ref().ok().copied());
                value.map(|value| ("set to ".into(), Some([value, ty])))
            }
        };
        self.outcome = Some((outcome, None));
    }

    pub fn report_failure(&mut self, why: &str) {
        self.outcome = Some((Err(why.into()), None));
    }

    pub fn report_success(&mut self, words: String) {
        self.outcome = Some((Ok((words, None)), None));
    }

    pub fn has_succeeded(&self) -> bool {
        matches!(self.outcome, Some((Ok(_), _)))
    }

    /// After a checkpoint has been loaded, forgets the values that were kept, and finds the pinned objects again.
    pub fn sync_after_restore(&mut self, recording: &mut Recording) {
        if self.loads != recording.loads {
            self.find_absent_pins(recording);
        }
    }

    /// Finds the pinned objects again after a checkpoint has been loaded, and also those that the
    /// program has made since.
    pub fn find_absent_pins(&mut self, Recording { machine, loads, .. }: &mut Recording) {
        if std::mem::replace(&mut self.loads, *loads) != *loads {
            self.evaluated = Default::default();
            self.watched = Default::default();
            self.referrers = Default::default();
            self.absent_pins.extend(
                self.pins
                    .drain(..)
                    .filter_map(|pin| Some((pin.key, pin.identity?))),
            );
        }
        self.absent_pins.retain(|(key, identity)| {
            let found = machine.find(*identity);
            self.pins.extend(found.map(|object| Pin {
                key: key.clone(),
                object: machine.objects_mut().keep(object),
                identity: Some(*identity),
            }));
            found.is_none()
        });
    }

    pub fn add_watched(
        &mut self,
        machine: &mut Machine,
        text: String,
        value: Result<Value, String>,
    ) {
        self.watched.push(Evaluated {
            key: format!("watch {text}"),
            text,
            value: value.map(|value| machine.objects_mut().keep(value)),
        });
    }

    pub fn forget_watched(&mut self, machine: &mut Machine) {
        self.watched
            .drain(..)
            .flat_map(|watched| watched.value)
            .for_each(|id| machine.objects_mut().release(id));
    }

    /// Takes the outcome of the last request. Its value is good only until the machine runs again.
    pub fn take_outcome(&mut self) -> Option<(Outcome, Option<Path>)> {
        self.outcome.take()
    }

    /// Forgets what holds only until the program moves.
    pub fn forget_referrers(&mut self, machine: &mut Machine) {
        self.outcome = None;
        for (_, reference) in self
            .referrers
            .take()
            .into_iter()
            .flat_map(|referrers| referrers.list)
        {
            if let Reference::Object(id) = reference {
                machine.objects_mut().release(id);
            }
        }
    }

    fn show(&mut self, machine: &mut Machine, text: String, value: Result<Value, String>) {
        let key = self.record_outcome_row(
            value
                .clone()
                .map(|value| (String::new(), Some([value, Value::NIL]))),
        );
        let objects = machine.objects_mut();
        self.evaluated.push(Evaluated {
            key,
            text,
            value: value.map(|value| objects.keep(value)),
        });
        if self.evaluated.len() > Self::MAX_EVALUATIONS
            && let Ok(oldest) = self.evaluated.remove(0).value
        {
            objects.release(oldest);
        }
    }

    fn remove(&mut self, machine: &mut Machine, storage: Storage) -> Result<(), String> {
        let (holder, slot) = match storage {
            Storage::Slot(holder, slot) => (holder, slot),
            Storage::Inherited(..) => {
                return Err("it is inherited; remove it from the ancestor".into());
            }
            _ => return Err("only a slot can be removed".into()),
        };
        machine.permits(holder, Change::Remove(slot))?;
        machine.objects_mut().remove_slot(holder, slot);
        self.outcome = Some((
            Ok((
                format!("removed {} from ", machine.objects().name(slot.name)),
                Some([holder, Value::NIL]),
            )),
            None,
        ));
        Ok(())
    }

    fn toggle_pin(&mut self, machine: &mut Machine, (object, label): (Value, String)) {
        let objects = machine.objects_mut();
        if let Some(index) = self
            .pins
            .iter()
            .position(|pin| objects.constant(pin.object) == object)
        {
            objects.release(self.pins.remove(index).object);
            self.outcome = Some((Ok((format!("unpinned {label}"), None)), None));
        } else {
            let key = self.record_outcome_row(Ok((format!("pinned {label}"), None)));
            self.pins.push(Pin {
                key,
                identity: objects.identity(object),
                object: objects.keep(object),
            });
        }
    }

    fn find_referrers(&mut self, machine: &mut Machine, (object, label): (Value, String)) {
        self.forget_referrers(machine);
        let shown = machine.task();
        let mut list = Vec::new();
        let others = machine
            .tasks()
            .filter(|&task| machine.task_place(task).is_some());
        for task in Vec::from_iter(std::iter::once(shown).chain(others)) {
            machine.show(task);
            let found = machine.referring_frames(object);
            for referrer in Vec::from_iter(found.take(Self::MAX_REFERRERS - list.len())) {
                list.push(reference(machine, referrer));
            }
        }
        machine.show(shown);
        let found = machine.referring_objects(object);
        for referrer in Vec::from_iter(found.take(Self::MAX_REFERRERS - list.len())) {
            list.push(reference(machine, referrer));
        }
        let title = match list.len() {
            count @ Self::MAX_REFERRERS => format!("the first {count} references to {label}"),
            count => format!("{} to {label}", solide_engine::count(count, "reference")),
        };
        self.referrers = Some(Referrers {
            key: self.record_outcome_row(Ok((title.clone(), None))),
            title,
            list,
        });
    }

    /// Notes an outcome that has a new row, and answers that row's key.
    fn record_outcome_row(&mut self, outcome: Outcome) -> String {
        self.rows_made += 1;
        let key = format!("row {}", self.rows_made);
        self.outcome = Some((outcome, Some(Path::root(key.clone()))));
        key
    }
}

/// A referrer's name, and what is kept of it for the outline. A frame is one of the shown task.
fn reference(machine: &mut Machine, referrer: Referrer) -> (String, Reference) {
    let first_index = machine.first_index();
    let (name, holder) = match referrer {
        Referrer::Frame(activation, register, name) => {
            let task = machine.task();
            let mut title = machine.name(activation).to_owned();
            if machine.tasks().len() > 1 {
                title += &format!(" of {task}");
            }
            let place = Place::of_activation(machine, activation);
            return (
                name.unwrap_or(register.to_string()),
                Reference::Frame(task, activation, title, place),
            );
        }
        Referrer::Slot(holder, name) => (machine.objects().name(name).into(), holder),
        Referrer::Element(array, index) => (format!("[{}]", first_index + index), array),
        Referrer::Cell(grid, [row, column]) => (Cell { row, column }.name(first_index), grid),
        Referrer::Capture(block, name) => (name, block),
    };
    (name, Reference::Object(machine.objects_mut().keep(holder)))
}
