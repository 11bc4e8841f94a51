//! Values in Mplus's words, for error messages and the debugger. No `toString` runs.

use solide_syntax::article;
use solide_vm::{Grid, Objects, Value};

use crate::library::{self, Prototype};

/// A value in about `width` characters at most. Only that much of a long one is looked at.
pub fn describe(objects: &Objects, value: Value, width: usize) -> String {
    match library::grid(objects, value).filter(|_| objects.proper_name(value).is_none()) {
        Some(grid) => elements(objects, value, grid, width).unwrap_or_else(|| {
            format!("{} of {}×{}", kind(objects, value), grid.rows, grid.columns)
        }),
        None => simple(objects, value, width),
    }
}

/// A value as an error message quotes it.
pub fn brief(objects: &Objects, value: Value) -> String {
    describe(objects, value, 40)
}

/// A value with its type, unless its description says that already.
pub fn typed(objects: &Objects, value: Value) -> String {
    let text = brief(objects, value);
    let ty = objects
        .parents(value)
        .next()
        .map(|parent| type_name(objects, parent));
    match ty.filter(|ty| {
        !text.contains(ty.as_str()) && !text.starts_with("a ") && !text.starts_with("an ")
    }) {
        Some(ty) => format!("the {ty} {text}"),
        None => text,
    }
}

/// An object as a type: any name that it has in the Lobby will do.
pub fn type_name(objects: &Objects, ty: Value) -> String {
    global_name(objects, ty, |_| true).map_or_else(|| brief(objects, ty), String::from)
}

/// A string as it is written, cut after `width` characters.
pub fn quoted(objects: &Objects, value: Value, width: usize) -> Option<String> {
    let (shown, is_cut) = objects.start_of_text(objects.unbox(value), width)?;
    let escaped = shown
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('\n', "\\n")
        .replace('\t', "\\t");
    Some(format!("\"{escaped}{}\"", if is_cut { "…" } else { "" }))
}

/// The brackets of an array or a matrix.
pub fn brackets(objects: &Objects, grid: Value) -> [&'static str; 2] {
    if Prototype::Matrix.is_prototype_of(objects, grid) {
        ["[", "]"]
    } else {
        ["[| ", " |]"]
    }
}

fn simple(objects: &Objects, value: Value, width: usize) -> String {
    let fixed = [
        (Value::NIL, "Null"),
        (Value::TRUE, "True"),
        (Value::FALSE, "False"),
    ];
    (fixed
        .iter()
        .find(|(fixed, _)| *fixed == value)
        .map(|&(_, name)| name)
        .or(objects.proper_name(value))
        .map(String::from))
    .or_else(|| quoted(objects, value, width))
    .or_else(|| library::number(objects, value).map(|number| number.to_string()))
    .or_else(|| global_name(objects, value, is_capitalised).map(String::from))
    .unwrap_or_else(|| kind(objects, value))
}

/// What kind of object a value is, such as `a Shape`, after the nearest ancestor that is named as
/// prototypes are.
fn kind(objects: &Objects, value: Value) -> String {
    const FARTHEST: usize = 16;
    let name = objects
        .lineage(value)
        .take(FARTHEST)
        .find_map(|ancestor| global_name(objects, ancestor, is_capitalised))
        .unwrap_or("Object");
    format!("{} {name}", article(name))
}

fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

fn global_name(objects: &Objects, value: Value, is_fit: fn(&str) -> bool) -> Option<&str> {
    let lobby = Prototype::Lobby.get(objects);
    let holding = objects
        .slots(lobby)
        .iter()
        .filter(|&&slot| objects.read(lobby, slot) == Some(value));
    objects.proper_name(value).or_else(|| {
        holding
            .map(|slot| objects.name(slot.name))
            .find(|name| is_fit(name))
    })
}

/// The elements of a grid as text; `None` if they do not fit in `width`.
fn elements(objects: &Objects, value: Value, grid: Grid, width: usize) -> Option<String> {
    let [open, close] = brackets(objects, value);
    let mut text = String::new();
    for (index, &element) in objects.elements(grid.elements)?.iter().enumerate() {
        text += if index == 0 {
            ""
        } else if index % grid.columns == 0 {
            "; "
        } else {
            ", "
        };
        text += &simple(objects, element, width.checked_sub(text.len())?);
    }
    Some(format!("{open}{text}{close}").replace("[|  |]", "[||]"))
}
