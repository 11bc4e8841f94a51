//! Values in SOL's words, for error messages and the debugger.

use solide_syntax::article;
use solide_vm::{Objects, Value};

use crate::lexer::escape;
use crate::library::class_of;

/// A value in about `width` characters at most. Only that much of a long one is looked at.
pub fn describe(objects: &Objects, value: Value, width: usize) -> String {
    match value {
        Value::NIL => return "nil".into(),
        Value::TRUE => return "true".into(),
        Value::FALSE => return "false".into(),
        _ => {}
    }
    if let Some(name) = objects.proper_name(value) {
        return name.into();
    }
    let class = class_name(objects, value);
    let quoted = |(shown, is_cut): (String, bool)| {
        format!("'{}{}'", escape(&shown), if is_cut { "…" } else { "" })
    };
    let internal = objects
        .start_of_text(value, width)
        .map(quoted)
        .or_else(|| objects.start_of_integer(value, width));
    let article = article(class);
    match internal {
        Some(text) if matches!(class, "Integer" | "String") => text,
        Some(text) => format!("{article} {class}({text})"),
        None => format!("{article} {class}"),
    }
}

/// A value as an error message quotes it.
pub fn brief(objects: &Objects, value: Value) -> String {
    describe(objects, value, 40)
}

pub fn class_name(objects: &Objects, value: Value) -> &str {
    class_of(objects, value)
        .and_then(|class| objects.proper_name(class))
        .unwrap_or("Object")
}
