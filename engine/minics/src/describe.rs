//! Values as C# writes them, for error messages and the debugger. No `ToString` runs.

use solide_syntax::article;
use solide_vm::{Objects, Value};

use crate::constant::Constant;
use crate::library::{format, text, types};
use crate::model::{ClassId, Ty};

/// A value in about `width` characters at most. A char or an enum that is not boxed looks like an int.
pub fn describe(objects: &Objects, value: Value, width: usize) -> String {
    let ty = objects.parents(value).next().unwrap_or(Value::NIL);
    if let Some(name) = objects.proper_name(value) {
        name.into()
    } else if let Some((start, is_cut)) = objects.start_of_text(value, width) {
        format!(
            "\"{}{}\"",
            escaped(&start, '"'),
            if is_cut { "…" } else { "" }
        )
    } else if objects.unbox(value) != value {
        describe_as(objects, objects.unbox(value), ty, width)
    } else if let Some(elements) = objects.elements(value) {
        let Some(element) = types::element_type(objects, value) else {
            return "a reference".into();
        };
        let lengths =
            Vec::from_iter(types::lengths(objects, value).map(|length| length.to_string()))
                .join(",");
        let mut text = String::new();
        let is_simple = |value: &&Value| objects.elements(**value).is_none();
        let shown = elements.iter().take_while(is_simple).take_while(|&&value| {
            text.len() < width / 2 && {
                text += &format!("{}, ", describe_as(objects, value, element, width / 2));
                true
            }
        });
        let more = if shown.count() < elements.len() {
            "…"
        } else {
            ""
        };
        format!(
            "{}[{lengths}] {{{}}}",
            brief(objects, element),
            (text + more).trim_end_matches(", ")
        )
    } else {
        match types::constant_of(objects, value) {
            Some(Constant::Null) => "null".into(),
            Some(Constant::Bool(truth)) => truth.to_string(),
            Some(number) => format::plain(&number, Ty::DOUBLE),
            None => objects.proper_name(ty).map_or("an object".into(), |name| {
                format!("{} {name}", article(name))
            }),
        }
    }
}

/// A value whose static type is known.
pub fn describe_as(objects: &Objects, value: Value, ty: Value, width: usize) -> String {
    let is = |wanted: Ty| {
        wanted
            .class()
            .is_some_and(|class: ClassId| types::class(objects, class) == ty)
    };
    match (value.as_small(), objects.float(value)) {
        (Some(code), _) if is(Ty::CHAR) => format!(
            "'{}'",
            escaped(&text::character(code as u16).to_string(), '\'')
        ),
        (Some(number), _) if types::is_enum(objects, ty) => {
            match types::member_name(objects, ty, value) {
                Some(name) => format!("{}.{name}", brief(objects, ty)),
                None => format!("({}) {number}", brief(objects, ty)),
            }
        }
        (_, Some(float)) if is(Ty::FLOAT) => format::plain(&Constant::Real(float), Ty::FLOAT),
        _ => describe(objects, value, width),
    }
}

/// A value as an error message quotes it.
pub fn brief(objects: &Objects, value: Value) -> String {
    describe(objects, value, 40)
}

fn escaped(encoded: &str, quote: char) -> String {
    let escape = |character: char| match character {
        '\\' => r"\\".into(),
        _ if character == quote => format!("\\{quote}"),
        '\0' | '\n' | '\r' | '\t' => character.escape_debug().to_string(),
        _ if character.is_control() => format!("\\u{:04X}", character as u32),
        _ => character.to_string(),
    };
    text::decode(encoded).chars().map(escape).collect()
}
