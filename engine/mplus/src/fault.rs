//! Mplus's run-time errors. All have status 1.

use solide_syntax::article;
use solide_vm::{Addressee, Breach, Content, Fault, Message, Objects, Slot, Trap, Value};

use crate::describe::{brief, type_name, typed};
use crate::library::{Prototype, number};
use crate::number::Number;

pub fn new(code: &'static str, message: impl Into<String>) -> Fault {
    Fault::new(code, 1, message)
}

/// The error that `who` needs something other than `argument`.
#[cold]
pub fn needs(objects: &Objects, who: &str, what: &str, argument: Value) -> Trap {
    new(
        "mplus::type",
        format!("{who} needs {what}, not {}", typed(objects, argument)),
    )
    .into()
}

/// The error that `place` is of a type that `value` is not.
#[cold]
pub fn wrong_type(objects: &Objects, place: &str, expected: Value, value: Value) -> Fault {
    let name = type_name(objects, expected);
    let hint = match number(objects, value) {
        Some(Number::Integer(whole)) if expected == Prototype::FNumber.get(objects) => Some(format!("write `{whole}.0`, or use `toFNumber`")),
        Some(Number::Float(_)) if expected == Prototype::Number.get(objects) => Some("`round` and `toNumber` make a Number".into()),
        Some(Number::FloatComplex(_)) => Some("`re` is its real part; the `sqrt` of a Number is an FComplex".into()),
        _ if objects.nature(value).is_exact && expected == Prototype::Object.get(objects) => {
            Some("a number or a truth value fits only a slot of its own type, or one declared without a type".into())
        }
        _ => None,
    };
    Fault {
        hint,
        ..new(
            "mplus::type",
            format!(
                "{place} must be {} {name}, not {}",
                article(&name),
                typed(objects, value)
            ),
        )
    }
}

pub fn read_only(objects: &Objects, slot: Slot) -> Fault {
    new(
        "mplus::read_only",
        format!(
            "{} is built in, and read-only",
            objects.name(slot.name).trim_end_matches('*')
        ),
    )
}

pub fn breached(objects: &Objects, breach: Breach) -> Fault {
    let code = match breach {
        Breach::Type {
            value,
            expected,
            name,
            argument,
        } => {
            let place = argument
                .map_or(String::new(), |index| format!("argument {} of ", index + 1))
                + objects.name(name);
            return wrong_type(objects, &place, expected, value);
        }
        Breach::Unassignable(slot) if slot.access == solide_vm::Access::ReadOnly => {
            return read_only(objects, slot);
        }
        Breach::Unassignable(slot) if matches!(slot.content, Content::Method(_)) => {
            return new(
                "mplus::read_only",
                format!(
                    "{} is a method, and cannot be assigned",
                    objects.name(slot.name)
                ),
            )
            .with_hint("`method` replaces it");
        }
        Breach::Arguments { site, takes: None } => {
            return new(
                "mplus::arguments",
                format!(
                    "{} holds data, and takes no arguments",
                    objects.name(site.selector)
                ),
            );
        }
        Breach::Arguments { .. } | Breach::Arity { .. } => "mplus::arguments",
        Breach::Unassignable(_) => "mplus::read_only",
        Breach::Depth(_) => "mplus::too_deep",
        Breach::Memory(_) => "mplus::out_of_memory",
        Breach::Wait(_) => "mplus::deadlock",
        _ => "mplus::left_evaluation",
    };
    Fault::of_breach(code, 1, objects, breach)
}

pub fn not_understood(objects: &Objects, message: &Message) -> Fault {
    let receiver = message.receiver;
    let addressee = message.site.addressee;
    let selector = objects
        .name(message.site.selector)
        .split(' ')
        .next()
        .unwrap_or_default();
    if receiver == Value::NIL {
        return new("mplus::null", format!("{selector} was sent to Null"))
            .with_hint("Null understands nothing; `isNull(x)` tests for it");
    }
    let text = match addressee {
        Addressee::Scope(_) | Addressee::AssigneeIn(_) => {
            format!("there is no slot {selector} here")
        }
        Addressee::Assignee => format!("{} has no slot {selector}", brief(objects, receiver)),
        _ => format!(
            "{} does not understand {selector}",
            brief(objects, receiver)
        ),
    };
    let hint = match (
        objects.nearest_slot(receiver, selector, message.above),
        addressee,
    ) {
        _ if matches!(selector, "true" | "false" | "null") => {
            Some("the constants are `True`, `False` and `Null`".into())
        }
        (Some((name, near)), _) => Some(format!(
            "did you mean {}, a slot of {}?",
            objects.name(name),
            brief(objects, near.holder)
        )),
        (None, Addressee::Assignee | Addressee::AssigneeIn(_)) => {
            Some("`=` changes a slot; `:=` declares one".into())
        }
        (None, Addressee::Scope(_)) => Some(format!(
            "a method sees its arguments, its variables and the Lobby; its receiver's slot is `self.{selector}`"
        )),
        _ => None,
    };
    Fault {
        hint,
        ..new("mplus::not_understood", text)
    }
}
