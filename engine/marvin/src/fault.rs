//! Marvin's run-time errors. All have status 1.

use solide_syntax::{count, nearest};
use solide_vm::{Addressee, Breach, Content, Fault, Message, Objects, Trap, Value};

use crate::describe::brief;
use crate::library::{Landmark, global, value_selector};
use crate::runtime::Marvin;

pub const NOT_UNDERSTOOD: &str = "marvin::not_understood";
pub const READ_ONLY: &str = "marvin::read_only";
pub const ZERO_DIVIDE: &str = "marvin::zero_divide";
pub const BAD_ARGUMENT: &str = "marvin::bad_argument";
pub const CANNOT_RETURN: &str = "marvin::cannot_return";
/// An exception that no handler took.
pub const UNHANDLED: &str = "marvin::error";

pub fn new(code: &'static str, message: impl Into<String>) -> Fault {
    Fault::new(code, 1, message)
}

/// The error that `selector` needs something other than `argument`.
#[cold]
pub fn needs(objects: &Objects, selector: &str, what: &str, argument: Value) -> Trap {
    new(
        BAD_ARGUMENT,
        format!("{selector} needs {what}, not {}", brief(objects, argument)),
    )
    .into()
}

pub fn breached(objects: &Objects, breach: Breach) -> Fault {
    match breach {
        Breach::Depth(most) => Fault::too_deep("marvin::too_deep", 1, most),
        Breach::Memory(most) => Fault::out_of_memory("marvin::out_of_memory", 1, most),
        Breach::Arity { block, selector } => {
            let arity = objects.block_arity(block).unwrap_or(0);
            let message = format!(
                "a block with {} cannot be run by {}",
                count(arity, "argument"),
                objects.name(selector)
            );
            new(BAD_ARGUMENT, message)
                .with_hint(format!("this block is run by `{}`", value_selector(arity)))
        }
        Breach::DeadHome => Fault::of_breach(CANNOT_RETURN, 1, objects, breach)
            .with_hint("`^` ends the method; without it, a block answers its last value"),
        other => Fault::of_breach("marvin::breach", 1, objects, other),
    }
}

pub fn not_understood(objects: &Objects, message: &Message, sources: &Marvin) -> Fault {
    let receiver = message.receiver;
    let selector = objects.name(message.site.selector);
    let text = format!(
        "{} does not understand {selector}",
        brief(objects, receiver)
    );
    let reader = selector
        .strip_suffix(':')
        .and_then(|name| objects.symbol(name));
    let slot = reader
        .and_then(|reader| objects.lookup(receiver, reader, message.above))
        .map(|found| found.slot);
    if let Some(slot) = slot.filter(|slot| !matches!(slot.content, Content::Method(_))) {
        let name = objects.name(slot.name);
        let star = if let Content::Parent(_) = slot.content {
            "*"
        } else {
            ""
        };
        return new(
            READ_ONLY,
            format!("{text}, because its slot {name} is read-only"),
        )
        .with_hint(format!(
            "a writable slot is declared `{name}{star} <- [value]`"
        ));
    }
    let lobby = Landmark::Lobby.get(objects);
    let is_the_lobbys = objects.own_slot(lobby, message.site.selector).is_some()
        || global(objects, message.site.selector).is_some();
    if is_the_lobbys
        && matches!(message.site.addressee, Addressee::Own(_))
        && !objects.delegates_to(receiver, lobby)
    {
        return new(
            NOT_UNDERSTOOD,
            format!("{text}, because it does not delegate to the lobby"),
        )
        .with_hint("give it, or an ancestor, the slot `parent* = [lobby]`");
    }
    Fault {
        hint: hint(objects, message, sources),
        ..new(NOT_UNDERSTOOD, text)
    }
}

fn hint(objects: &Objects, message: &Message, sources: &Marvin) -> Option<String> {
    let selector = objects.name(message.site.selector);
    let is_implicit = matches!(message.site.addressee, Addressee::Own(_));
    let (first, rest) = selector.split_once(':').unwrap_or((selector, ""));
    let is_in =
        |names: &[String], name: &str| is_implicit && names.iter().any(|known| known == name);
    let globals = objects
        .slots(Landmark::Globals.get(objects))
        .iter()
        .map(|slot| objects.name(slot.name));
    let known = globals.chain(sources.file_slots.iter().map(String::as_str));
    Some(if is_in(&sources.read_only_writers, selector) {
        format!(
            "`{first}` is an argument or is declared with `=`, so it is read-only; `{first} <- [value]` is writable"
        )
    } else if rest.is_empty() && is_in(&sources.file_slots, first) {
        format!(
            "only the file's own code sees its slot `{first}`, not methods or initial values; \
             they see the lobby's: `lobby AddAssignSlot: #{first} value: …`"
        )
    } else if let Some((name, near)) =
        objects.nearest_slot(message.receiver, selector, message.above)
    {
        format!(
            "did you mean {}, a slot of {}?",
            objects.name(name),
            brief(objects, near.holder)
        )
    } else if let Some(near) = nearest(selector, known).filter(|_| is_implicit) {
        format!("did you mean {near}?")
    } else if is_implicit && !rest.is_empty() {
        format!("keywords in a row make one message; to assign, write `{first}: (… {rest} …)`")
    } else {
        match selector {
            ";" => "Marvin has no cascades; send each message on its own",
            "super" => "Marvin's word for it is `resend`",
            "thisContext" => "Marvin has no name for the running activation",
            "ifTrue:" | "ifFalse:" | "ifTrue:ifFalse:" | "ifFalse:ifTrue:" | "and:" | "or:" => {
                "only true and false do"
            }
            _ if message.above.is_some() => {
                "a resend looks only above the object that holds the method"
            }
            _ => return None,
        }
        .into()
    })
}
