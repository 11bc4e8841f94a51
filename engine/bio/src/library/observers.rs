//! Functions as data: who observes whom, and calls by name.

use solide_vm::{Access, Answer, Call, Objects, Primitive, Transfer, Trap, Value};

use super::values::{self, Arguments, Landmark, Type, new_sequence};
use crate::fault::Cause;

/// The fields of a function's record. The array of observers is replaced and never changed, so that
/// one call of an event runs the observers that it had at its start.
pub const FIELDS: [&str; 3] = ["name", "parameters", "observers"];
const NAME: usize = 0;
const ARITY: usize = 1;
pub const OBSERVERS: usize = 2;

/// Calls an observer. It takes their array, an index in the array, and the event's arguments.
pub static NOTIFY: Primitive = Primitive::new(|call| {
    invoke(
        call.objects,
        call.elements(0)?[call.int(1)? as usize],
        &call.operands[2..],
    )
});

pub fn add_record(objects: &mut Objects, name: &str, arity: usize) {
    let fields = [
        objects.new_string(name),
        Value::count(arity),
        Landmark::Array.get(objects),
    ];
    let record = objects.instantiate(Landmark::Record.get(objects), fields);
    let name = objects.intern(name);
    objects.add_field(
        Landmark::Records.get(objects),
        name,
        Access::ReadOnly,
        record,
    );
}

pub fn set_arity(objects: &mut Objects, name: &str, arity: usize) {
    if let Some(record) = record(objects, name) {
        objects.set_field(record, ARITY, Value::count(arity));
    }
}

/// What is known of the function of a name.
pub fn record(objects: &Objects, name: &str) -> Option<Value> {
    objects.read_named(Landmark::Records.get(objects), name)
}

/// The records of a function's observers.
pub fn of(objects: &Objects, record: Value) -> &[Value] {
    objects
        .field(record, OBSERVERS)
        .and_then(|array| objects.elements(array))
        .unwrap_or_default()
}

pub fn names(objects: &Objects, record: Value) -> Vec<String> {
    of(objects, record)
        .iter()
        .map(|&observer| name(objects, observer).into())
        .collect()
}

fn name(objects: &Objects, record: Value) -> &str {
    objects
        .field(record, NAME)
        .and_then(|name| objects.str(name))
        .unwrap_or_default()
}

fn arity(objects: &Objects, record: Value) -> usize {
    objects
        .field(record, ARITY)
        .and_then(Value::as_small)
        .unwrap_or(0) as usize
}

fn named(call: &Call, index: usize) -> Answer {
    let name = call.text(index)?;
    record(call.objects, name)
        .ok_or_else(|| Cause::NoFunction.trap(format!("there is no function {name:.60}")))
}

/// The function that an argument names, which must do with so many arguments.
pub fn callable(call: &Call, index: usize, given: usize) -> Answer {
    let function = named(call, index)?;
    match arity(call.objects, function) {
        needed if needed > given => Err(Cause::TooFewArguments.trap(format!(
            "{} needs {}, but gets {given}",
            name(call.objects, function),
            solide_syntax::count(needed, "argument")
        ))),
        _ => Ok(function),
    }
}

/// Calls a function. Arguments that the function has no parameters for are left out.
fn invoke(objects: &Objects, function: Value, arguments: &[Value]) -> Answer {
    let selector = objects
        .symbol(name(objects, function))
        .expect("its record is under that name");
    let operands = std::iter::once(Landmark::Program.get(objects))
        .chain(arguments.iter().copied().take(arity(objects, function)))
        .collect();
    Err(Transfer::Send { selector, operands }.into())
}

pub fn call_by_name(call: &mut Call) -> Answer {
    invoke(
        call.objects,
        callable(call, 0, call.operands.len() - 1)?,
        &call.operands[1..],
    )
}

pub fn all_names(call: &mut Call) -> Answer {
    let objects = &*call.objects;
    let names = Vec::from_iter(
        values::fields(objects, Landmark::Records.get(objects))
            .filter_map(|(_, record)| objects.field(record, NAME)),
    );
    new_sequence(call.objects, Type::Array, &names)
}

pub fn is_attached(call: &mut Call) -> Answer {
    Ok(Value::boolean(
        of(call.objects, named(call, 0)?).contains(&named(call, 1)?),
    ))
}

/// Attaches or detaches all pairs, or none.
pub fn change(call: &mut Call, attaches: bool) -> Answer {
    let objects = &*call.objects;
    let mut changed = Vec::<(Value, Vec<Value>)>::new();
    for index in (0..call.operands.len()).step_by(2) {
        let event = named(call, index)?;
        let observer = named(call, index + 1)?;
        let place = changed
            .iter()
            .position(|&(other, _)| other == event)
            .unwrap_or_else(|| {
                changed.push((event, of(objects, event).to_vec()));
                changed.len() - 1
            });
        let list = &mut changed[place].1;
        let refusal = |cause: Cause, relation: &str| -> Trap {
            cause.trap(format!(
                "{} {relation} {}",
                name(objects, observer),
                name(objects, event)
            ))
        };
        match (attaches, list.contains(&observer)) {
            (true, true) => return Err(refusal(Cause::AlreadyAttached, "already observes")),
            (true, _) if arity(objects, observer) > arity(objects, event) => {
                return Err(refusal(
                    Cause::ObserverTakesMore,
                    "has more parameters than",
                ));
            }
            (true, false) => list.push(observer),
            (false, true) => list.retain(|&other| other != observer),
            (false, false) => return Err(refusal(Cause::NotAttached, "does not observe")),
        }
    }
    for (event, list) in changed {
        let array = call.objects.new_array(&list);
        call.objects.set_field(event, OBSERVERS, array);
    }
    Ok(Value::NIL)
}
