//! Values in Marvin's words, for error messages and the debugger. No `printOn:` runs.

use solide_syntax::article;
use solide_vm::{Kind, Objects, Value};

use crate::lexer;
use crate::library::{is_prototype, is_symbol};

/// A value in about `width` characters at most. Only that much of a long one is looked at.
pub fn describe(objects: &Objects, value: Value, width: usize) -> String {
    within(objects, value, width, 0)
}

/// A value as an error message quotes it.
pub fn brief(objects: &Objects, value: Value) -> String {
    describe(objects, value, 40)
}

/// A string or a symbol as it is written, cut after `width` characters.
pub fn quoted(objects: &Objects, value: Value, width: usize) -> Option<String> {
    let (shown, is_cut) = objects.start_of_text(objects.unbox(value), width)?;
    let mark = if is_symbol(objects, value) { "#" } else { "" };
    let more = if is_cut { "…" } else { "" };
    Some(if !mark.is_empty() && lexer::arity(&shown).is_some() {
        format!("#{shown}{more}")
    } else {
        format!("{mark}'{}{more}'", shown.replace('\'', "''"))
    })
}

fn within(objects: &Objects, value: Value, width: usize, depth: usize) -> String {
    const MAX_DEPTH: usize = 4;
    let fixed = [
        (Value::NIL, "nil"),
        (Value::TRUE, "true"),
        (Value::FALSE, "false"),
    ];
    let simple = (fixed
        .iter()
        .find(|(fixed, _)| *fixed == value)
        .map(|&(_, name)| name))
    .or(objects.proper_name(value))
    .map(String::from)
    .or_else(|| quoted(objects, value, width))
    .or_else(|| objects.start_of_integer(value, width))
    .or_else(|| objects.float(value).map(solide_syntax::float_text))
    .or_else(|| {
        value
            .as_character()
            .map(|character| format!("${character}"))
    });
    let name = objects.nature(value).name.map(|name| objects.name(name));
    match (simple, name) {
        (Some(text), _) => text,
        (None, None) => "an object".into(),
        (None, Some(name)) if is_prototype(objects, value) => name.into(),
        (None, Some(_)) if objects.shape(value).kind() == Kind::Block => "a block".into(),
        (None, Some(class)) => {
            let contents =
                (depth < MAX_DEPTH).then(|| instance(objects, value, class, width, depth + 1));
            contents
                .flatten()
                .unwrap_or_else(|| format!("{} {class}", article(class)))
        }
    }
}

/// An instance of one of the library's classes that shows what it holds.
fn instance(
    objects: &Objects,
    value: Value,
    class: &str,
    width: usize,
    depth: usize,
) -> Option<String> {
    let field = |name| objects.read_named(value, name);
    let part = |name| field(name).map(|part| within(objects, part, width / 2, depth));
    let list = |elements: &[Value]| {
        let mut text = String::new();
        for &element in elements {
            text += if text.is_empty() { "" } else { " " };
            let Some(left) = width.checked_sub(text.len()) else {
                return text + "…";
            };
            text += &within(objects, element, left, depth);
        }
        text
    };
    Some(match class {
        "Array" => format!("#({})", list(objects.elements(value)?)),
        "Fraction" => format!("({}/{})", part("_numerator")?, part("_denominator")?),
        "Association" => format!("{}->{}", part("key")?, part("value")?),
        "Point" => format!("{}@{}", part("x")?, part("y")?),
        "Interval" if field("_step")? == Value::from_i32(1) => {
            format!("({} to: {})", part("_start")?, part("_stop")?)
        }
        "Interval" => format!(
            "({} to: {} by: {})",
            part("_start")?,
            part("_stop")?,
            part("_step")?
        ),
        "Set" | "Dictionary" => format!("a {class} of {}", part("_size")?),
        "OrderedCollection" | "SortedCollection" => {
            let [before, last] =
                ["_before", "_last"].map(|name| usize::try_from(field(name)?.as_small()?).ok());
            format!(
                "{} {class}({})",
                article(class),
                list(objects.elements(field("_array")?)?.get(before?..last?)?)
            )
        }
        _ => return None,
    })
}
