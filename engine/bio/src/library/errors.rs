//! Error values: making one of a fault, and the built-ins that read them.

use solide_syntax::Span;
use solide_vm::{Answer, Call, Fault, Machine, Objects, ScopeId, Transfer, Trap, Value};

use super::values::{Arguments, Landmark, Setting, Type};
use super::{UNHANDLED, observers};
use crate::fault::{Cause, fatal};

/// The fields of an error, by [`Part`]. The names have spaces, so that no path reaches them.
pub const FIELDS: [&str; 7] = [
    "its message",
    "its object",
    "its cause",
    "its trace",
    "its position",
    "its line",
    "its column",
];

/// The most frames in a trace. A trace has only the innermost frames, so that an error costs the
/// same at any depth.
const MAX_TRACE_FRAMES: usize = 32;

#[derive(Clone, Copy)]
pub enum Part {
    Message,
    Object,
    Cause,
    /// An array of strings, innermost first.
    Trace,
    Position,
    Line,
    Column,
}

/// What the debugger lists below an error.
pub const SHOWN: [(&str, Part); 4] = [
    ("message", Part::Message),
    ("object", Part::Object),
    ("cause", Part::Cause),
    ("trace", Part::Trace),
];

impl Part {
    pub fn of(self, objects: &Objects, error: Value) -> Value {
        objects.field(error, self as usize).unwrap_or(Value::NIL)
    }
}

pub fn message(objects: &Objects, error: Value) -> Value {
    Part::Message.of(objects, error)
}

pub fn position(objects: &Objects, error: Value) -> Value {
    Part::Position.of(objects, error)
}

pub fn part(call: &mut Call, part: Part) -> Answer {
    Ok(part.of(call.objects, call.of_type(0, &[Type::Error])?.0))
}

/// The error value that the failing instruction yields. When the stack or the heap is full, the
/// observers of unhandled errors are told once, and the program ends.
pub fn recover(machine: &mut Machine, fault: &Fault) -> Option<Answer> {
    const START_DEPTH: usize = 2;
    let cause = Cause::of(fault)?;
    let here = machine.current()?;
    let number = Value::from_i32(cause as i32);
    if let Cause::StackOverflow | Cause::HeapOverflow = cause {
        let start =
            (here.depth >= START_DEPTH).then(|| machine.activations_in(START_DEPTH).next())??;
        let address = machine.function(start).scope(ScopeId::BODY).exits?.leave;
        if !is_observed(machine.objects())
            || *Setting::Exhaustion.of(machine.objects_mut()) != Value::NIL
        {
            return None;
        }
        let message = machine.objects_mut().new_string(&fault.message);
        *Setting::Exhaustion.of(machine.objects_mut()) =
            new_error(machine, [message, number, Value::NIL]);
        return Some(Err(Transfer::Goto {
            depth: START_DEPTH,
            address,
        }
        .into()));
    }
    let objects = machine.objects();
    let builtin = machine
        .function(here)
        .builtins_at(here.address)
        .next()
        .map(|name| objects.name(name))
        .filter(|name| !name.starts_with("ASSIGN_"));
    let message = builtin.map_or(fault.message.clone(), |name| {
        format!("In function {name} {}", fault.message)
    });
    let earlier = machine.operands().into_iter().find(|&operand| {
        matches!(cause, Cause::BadType | Cause::NoLocal | Cause::NoGlobal)
            && Type::of(objects, operand) == Type::Error
    });
    let message = machine.objects_mut().new_string(&message);
    Some(Ok(new_error(
        machine,
        [message, number, earlier.unwrap_or(Value::NIL)],
    )))
}

pub fn create(call: &mut Call) -> Answer {
    call.of_type(0, &[Type::String])?;
    call.non_error(1)?;
    call.of_type(2, &[Type::Error, Type::None])?;
    call.ask(|machine, operands, _| Ok(new_error(machine, [operands[0], operands[1], operands[2]])))
}

pub fn caller(call: &mut Call) -> Answer {
    call.ask(|machine, _, _| {
        let text = position_text(machine, frames(machine)[0].0);
        Ok(machine.objects_mut().new_string(&text))
    })
}

/// The program's own innermost frames, or else the library's, with their names. There is one at least.
fn frames(machine: &Machine) -> Vec<(Span, String)> {
    let own = machine
        .activations()
        .take(2 * MAX_TRACE_FRAMES)
        .filter(|&frame| !machine.function(frame).signature.is_library)
        .take(MAX_TRACE_FRAMES);
    let mut frames = Vec::from_iter(own);
    frames.extend(machine.current().filter(|_| frames.is_empty()));
    frames
        .into_iter()
        .map(|frame| {
            let name = machine.name(frame);
            let occasion = machine.runtime().occasion(machine, frame.depth);
            (
                machine.mark(frame).place(),
                occasion.map_or_else(|| name.into(), |why| format!("{name}, which {why}")),
            )
        })
        .collect()
}

fn position_text(machine: &Machine, place: Span) -> String {
    let sources = &machine.code().sources;
    let path = sources[place.source].name();
    let position = sources.position(place);
    let name = if path.starts_with('<') {
        path
    } else {
        path.rsplit('/').next().unwrap_or(path)
    };
    format!(
        "[In file {name}, line: {}, character: {}]",
        position.line + 1,
        position.column + 1
    )
}

fn new_error(machine: &mut Machine, [message, object, cause]: [Value; 3]) -> Value {
    let frames = frames(machine);
    let position = machine.code().sources.position(frames[0].0);
    let own = position_text(machine, frames[0].0);
    let entries = Vec::from_iter(
        frames
            .iter()
            .map(|(place, name)| format!("{}: {name}", position_text(machine, *place))),
    );
    let objects = machine.objects_mut();
    let shape = objects.shape(message);
    // A program has only so many places, so errors share their texts.
    let mut shared = |text: &String| {
        let symbol = objects.intern(text);
        objects.symbol_object(symbol, shape)
    };
    let entries = Vec::from_iter(entries.iter().map(&mut shared));
    let own = shared(&own);
    let fields = [
        message,
        object,
        cause,
        objects.new_array(&entries),
        own,
        Value::count(position.line + 1),
        Value::count(position.column + 1),
    ];
    objects.instantiate(Landmark::Error.get(objects), fields)
}

fn causes(objects: &Objects, error: Value) -> impl Iterator<Item = Value> {
    std::iter::successors(Some(error), |&error| {
        Some(Part::Cause.of(objects, error)).filter(|&cause| cause != Value::NIL)
    })
}

fn trace(objects: &Objects, error: Value) -> impl DoubleEndedIterator<Item = &str> {
    objects
        .elements(Part::Trace.of(objects, error))
        .unwrap_or_default()
        .iter()
        .filter_map(|&entry| objects.str(entry))
}

fn first_trace(objects: &Objects, error: Value) -> String {
    trace(objects, causes(objects, error).last().unwrap_or(error))
        .rev()
        .fold("Stack trace:\n".into(), |text, entry| text + entry + "\n")
}

pub fn print_trace(call: &mut Call) -> Answer {
    let text = first_trace(call.objects, call.of_type(0, &[Type::Error])?.0);
    super::system::write(call, &text)
}

pub fn print_trace_entry(call: &mut Call) -> Answer {
    let (error, _) = call.of_type(0, &[Type::Error])?;
    let index = call.int(1)?;
    let entry = usize::try_from(index)
        .ok()
        .and_then(|index| trace(call.objects, error).nth(index));
    let text = entry
        .ok_or_else(|| Cause::NoTrace.trap(format!("the stack trace has no entry {index}")))?
        .to_owned();
    super::system::write(call, &text)
}

fn is_observed(objects: &Objects) -> bool {
    observers::record(objects, UNHANDLED)
        .is_some_and(|event| !observers::of(objects, event).is_empty())
}

/// Answers the error if something observes unhandled errors.
pub fn require_observer(call: &mut Call) -> Result<Value, Trap> {
    const MAX_CAUSES: usize = 8;
    let objects = &*call.objects;
    let error = call.operands[0];
    if is_observed(objects) {
        return Ok(error);
    }
    let text = |error| {
        [position, message]
            .map(|part| {
                objects
                    .start_of_text(part(objects, error), 1000)
                    .unwrap_or_default()
                    .0
            })
            .join(": ")
    };
    let mut chain = Vec::from_iter(causes(objects, error).skip(1));
    chain.drain(..chain.len().saturating_sub(MAX_CAUSES));
    let hint: String = chain
        .into_iter()
        .map(|cause| format!("caused by {}; ", text(cause)))
        .collect();
    let calls = Vec::from_iter(
        trace(objects, causes(objects, error).last().unwrap_or(error)).take(MAX_CAUSES),
    );
    Err(
        fatal("bio::unhandled", format!("unhandled error {}", text(error)))
            .with_hint(format!("{hint}it began at {}", calls.join(", under ")))
            .into(),
    )
}
