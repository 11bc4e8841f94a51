//! SOL's run-time errors: statuses 51 to 54.

use solide_syntax::count;
use solide_vm::{Addressee, Breach, Content, Fault, Objects, Site, Symbol, Value};

use crate::Edition;
use crate::describe::brief;
use crate::library::value_selector;

pub fn bad_argument(message: String) -> Fault {
    Fault::new("sol::bad_argument", 53, message)
}

pub fn breached(objects: &Objects, breach: Breach) -> Fault {
    match breach {
        Breach::Depth(most) => Fault::too_deep("sol::too_deep", 52, most),
        Breach::Memory(most) => Fault::out_of_memory("sol::out_of_memory", 52, most),
        Breach::Arity { block, selector } => {
            let arity = objects.block_arity(block).unwrap_or(0);
            let message = format!(
                "a block with {} does not understand {}",
                count(arity, "parameter"),
                objects.name(selector)
            );
            not_understood(message)
                .with_hint(format!("this block is run by `{}`", value_selector(arity)))
        }
        other => Fault::of_breach("sol::not_understood", 51, objects, other),
    }
}

/// What a send that found no slot does: a send with one argument sets an attribute, whose name is
/// answered.
pub fn missed(
    objects: &Objects,
    receiver: Value,
    site: &Site,
    edition: Edition,
) -> Result<Symbol, Fault> {
    let selector = objects.name(site.selector);
    let attribute = selector
        .strip_suffix(':')
        .filter(|_| site.arity == 1 && !site.in_library);
    let Some(attribute) = attribute.and_then(|name| objects.symbol(name)) else {
        let mut fault = not_understood(format!(
            "{} does not understand {selector}",
            brief(objects, receiver)
        ));
        fault.hint = hint(objects, receiver, site);
        return Err(fault);
    };
    let (start, skipped) = match (edition, site.addressee) {
        (Edition::Sol26, Addressee::Own(class)) => (objects.constant(class), 0),
        (Edition::Sol26, Addressee::Super(class)) => (objects.constant(class), 1),
        _ => (receiver, 0),
    };
    let mut classes = objects
        .lookup_order(start, None)
        .skip(skipped)
        .map(|place| place.object);
    let has_method = |&class: &Value| {
        objects
            .own_slot(class, attribute)
            .is_some_and(|slot| matches!(slot.content, Content::Method(_)))
    };
    let Some(class) = classes.find(has_method) else {
        return Ok(attribute);
    };
    let name = objects.name(attribute);
    let class = brief(objects, class);
    let receiver = brief(objects, receiver);
    let fault = match edition {
        Edition::Sol25 => not_understood(format!("{receiver} does not understand {selector}")),
        Edition::Sol26 => Fault::new(
            "sol::attribute_collision",
            54,
            format!("{receiver} cannot have an attribute `{name}`"),
        ),
    };
    Err(fault.with_hint(format!(
        "{class} has a method `{name}`, so give the attribute another name"
    )))
}

fn not_understood(message: String) -> Fault {
    Fault::new("sol::not_understood", 51, message)
}

fn hint(objects: &Objects, receiver: Value, site: &Site) -> Option<String> {
    let selector = objects.name(site.selector);
    if site.in_library {
        return Some(format!(
            "a block with {} is expected here",
            count(site.arity.into(), "parameter")
        ));
    }
    let above = match site.addressee {
        Addressee::Super(class) => Some(objects.constant(class)),
        _ => None,
    };
    if let Some((name, near)) = objects.nearest_slot(receiver, selector, above) {
        let name = objects.name(name);
        return Some(match near.slot.content {
            Content::Method(_) => format!(
                "did you mean {name}, defined in {}?",
                brief(objects, near.holder)
            ),
            _ => format!("did you mean the attribute {name}?"),
        });
    }
    match selector {
        "print" => Some("only strings print: `(x asString) print`".into()),
        "ifTrue:ifFalse:" => Some("only true and false do".into()),
        _ if site.arity == 0 => Some(format!(
            "it has no such method, and `{selector}:` has not set such an attribute"
        )),
        _ => None,
    }
}
