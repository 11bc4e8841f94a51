//! Values in SOL's words, for error messages and the debugger.

use solide_syntax::article;
use solide_vm::{Kind, Objects, Value};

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
    let internal = match objects.shape(value).kind() {
        Kind::String => Some(quoted(objects.text(value).unwrap_or_default(), width)),
        _ => number(objects, value, width),
    };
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

fn quoted(text: &[u8], width: usize) -> String {
    let start = String::from_utf8_lossy(&text[..text.len().min(width.saturating_mul(4))]);
    let shown: String = start.chars().take(width).collect();
    format!(
        "'{}{}'",
        escape(&shown),
        if shown.len() < text.len() { "…" } else { "" }
    )
}

fn number(objects: &Objects, value: Value, width: usize) -> Option<String> {
    // Writing out a longer number takes time that one would notice at every step.
    const MOST_WORDS: usize = 256;
    let words = objects.integer_size(value)?;
    if words > MOST_WORDS {
        return Some(format!("a number of over {} digits", (words - 1) * 19));
    }
    let digits = objects.integer(value)?.to_string();
    let shown = width.max(20);
    Some(if digits.len() <= shown {
        digits
    } else {
        format!("{}…", &digits[..shown])
    })
}
