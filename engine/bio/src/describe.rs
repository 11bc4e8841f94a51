//! Values as text: as BIO prints them, and shortened for the debugger.

use rustc_hash::FxHashSet;
use solide_syntax::descend;
use solide_vm::{Objects, Trap, Value};

use crate::library::values::{self, Type};
use crate::library::{dict, errors};

/// Appends the printed form of a value.
///
/// # Errors
/// The text would not fit in the heap.
pub fn print(objects: &Objects, value: Value, text: &mut String) -> Result<(), Trap> {
    Printer {
        objects,
        text,
        width: usize::MAX,
        open: FxHashSet::default(),
    }
    .value(value, false)
    .ok_or(Trap::Memory)
}

pub fn describe(objects: &Objects, value: Value, width: usize) -> String {
    let mut text = String::new();
    match (Type::of(objects, value), objects.proper_name(value)) {
        (_, Some(name)) => return name.into(),
        (Type::Error, _) => {
            return format!(
                "error: {}",
                objects
                    .start_of_text(errors::message(objects, value), width)
                    .unwrap_or_default()
                    .0
            );
        }
        _ => {}
    }
    if (Printer {
        objects,
        text: &mut text,
        width,
        open: FxHashSet::default(),
    })
    .value(value, true)
    .is_none()
    {
        text.push('…');
    }
    text
}

/// A float as Java prints it: the fewest digits that tell it from all others.
pub fn float_text(number: f32) -> String {
    if number.is_infinite() {
        return if number > 0.0 {
            "Infinity"
        } else {
            "-Infinity"
        }
        .into();
    }
    let is_plain = number == 0.0 || number.is_nan() || (1e-3..1e7).contains(&number.abs());
    let text = if is_plain {
        number.to_string()
    } else {
        format!("{number:E}")
    };
    let digits = text.find('E').unwrap_or(text.len());
    if text.contains('.') || number.is_nan() {
        text
    } else {
        format!("{}.0{}", &text[..digits], &text[digits..])
    }
}

struct Printer<'a> {
    objects: &'a Objects,
    text: &'a mut String,
    width: usize,
    /// The containers that are being printed. A container that holds itself is cut there.
    open: FxHashSet<Value>,
}

/// Each method answers `None` when there is no more room.
impl Printer<'_> {
    fn put(&mut self, text: &str) -> Option<()> {
        let room = self.width.saturating_sub(self.text.len());
        self.objects
            .reserve(self.text.len() + text.len().min(room))
            .ok()?;
        self.text.push_str(&text[..text.floor_char_boundary(room)]);
        (text.len() <= room).then_some(())
    }

    fn string(&mut self, string: Value) -> Option<()> {
        let bytes = self.objects.text(string)?;
        self.put(&String::from_utf8_lossy(
            &bytes[..bytes.len().min(self.width.saturating_add(4))],
        ))
    }

    fn value(&mut self, value: Value, is_quoted: bool) -> Option<()> {
        let objects = self.objects;
        let elements = || {
            objects
                .elements(value)
                .unwrap_or_default()
                .iter()
                .map(|&element| (None, element))
        };
        match Type::of(objects, value) {
            Type::None | Type::Unset => self.put("none"),
            Type::Bool => self.put(if value == Value::TRUE {
                "true"
            } else {
                "false"
            }),
            Type::Int => self.put(&value.as_small()?.to_string()),
            Type::Float => self.put(&float_text(objects.float(value)? as f32)),
            Type::String if is_quoted => {
                self.put("\"")?;
                self.string(value)?;
                self.put("\"")
            }
            Type::String => self.string(value),
            Type::Error => {
                self.string(errors::position(objects, value))?;
                self.put(": ")?;
                self.string(errors::message(objects, value))
            }
            Type::Array => self.container(value, ["[ ", " ]"], elements()),
            Type::Tuple => self.container(value, ["( ", " )"], elements()),
            Type::Dict => self.container(
                value,
                ["{ ", " }"],
                dict::entries(objects, value).map(|(key, value)| (objects.str(key), value)),
            ),
            Type::Struct => self.container(
                value,
                ["<", ">"],
                values::fields(objects, value)
                    .map(|(name, value)| (Some(objects.name(name)), value)),
            ),
        }
    }

    fn container<'p>(
        &mut self,
        whole: Value,
        [open, close]: [&str; 2],
        parts: impl Iterator<Item = (Option<&'p str>, Value)>,
    ) -> Option<()> {
        if !self.open.insert(whole) {
            return self.put("...");
        }
        self.put(open)?;
        for (index, (name, part)) in parts.enumerate() {
            self.put(if index == 0 { "" } else { ", " })?;
            if let Some(name) = name {
                self.put(name)?;
                self.put(": ")?;
            }
            descend(|| self.value(part, true))?;
        }
        self.open.remove(&whole);
        self.put(close)
    }
}
