//! Comparing and copying containers, which may be nested to any depth or hold themselves.

use rustc_hash::{FxHashMap, FxHashSet};
use solide_syntax::descend;
use solide_vm::{Answer, Call, Objects, Trap, Value};

use super::dict;
use super::numbers::Number;
use super::values::{self, Arguments, Type, check_memory_limit};

/// Whether the two arguments are equal.
pub fn compare(call: &Call) -> Result<bool, Trap> {
    Ok(are_equal(
        call.objects,
        call.non_error(0)?,
        call.non_error(1)?,
    ))
}

pub fn are_equal(objects: &Objects, a: Value, b: Value) -> bool {
    // A pair that comes up again cannot be the first to differ.
    let mut pending = Vec::new();
    let mut seen = FxHashSet::default();
    let mut next = Some((a, b));
    while let Some((a, b)) = next {
        let is_alike = match (Type::of(objects, a), Type::of(objects, b)) {
            (Type::Int | Type::Float, Type::Int | Type::Float) => {
                matches!((Number::of(objects, a), Number::of(objects, b)), (Ok(a), Ok(b)) if a.compare(b).is_some_and(|order| order.is_eq()))
            }
            (Type::String, Type::String) => objects.text(a) == objects.text(b),
            (Type::Array | Type::Tuple, Type::Array | Type::Tuple)
            | (Type::Dict, Type::Dict)
            | (Type::Struct, Type::Struct) => {
                !seen.insert((a, b)) || pair_parts(objects, a, b, &mut pending).is_some()
            }
            _ => a == b,
        };
        if !is_alike {
            return false;
        }
        next = pending.pop();
    }
    true
}

/// Adds the corresponding parts of two containers to `pairs`; `None` unless the containers have the
/// same indices, keys or fields.
fn pair_parts(
    objects: &Objects,
    a: Value,
    b: Value,
    pairs: &mut Vec<(Value, Value)>,
) -> Option<()> {
    if let (Some(a), Some(b)) = (objects.elements(a), objects.elements(b)) {
        return (a.len() == b.len())
            .then(|| pairs.extend(a.iter().copied().zip(b.iter().copied())));
    }
    if Type::of(objects, a) == Type::Dict {
        (dict::size(objects, a) == dict::size(objects, b)).then_some(())?;
        return dict::entries(objects, a).try_for_each(|(key, value)| {
            dict::get(objects, b, key).map(|other| pairs.push((value, other)))
        });
    }
    (objects.slots(a).len() == objects.slots(b).len()).then_some(())?;
    values::fields(objects, a).try_for_each(|(name, value)| {
        objects
            .read(b, objects.own_slot(b, name)?)
            .map(|other| pairs.push((value, other)))
    })
}

pub fn shallow_copy(call: &mut Call) -> Answer {
    let (original, _) = call.of_type(0, &[Type::Array, Type::Dict, Type::Struct])?;
    Copier {
        objects: call.objects,
        open: None,
    }
    .container(original)
}

pub fn copy(call: &mut Call) -> Answer {
    let (original, _) = call.of_type(0, &[Type::Array, Type::Tuple, Type::Dict, Type::Struct])?;
    Copier {
        objects: call.objects,
        open: Some(FxHashMap::default()),
    }
    .container(original)
}

struct Copier<'a> {
    objects: &'a mut Objects,
    /// In a deep copy, the containers that are being copied. A part that is there twice is copied
    /// twice, unless it holds itself.
    open: Option<FxHashMap<Value, Value>>,
}

impl Copier<'_> {
    fn container(&mut self, original: Value) -> Answer {
        check_memory_limit(self.objects)?;
        let ty = Type::of(self.objects, original);
        let copy = if ty == Type::Dict {
            dict::new(self.objects)
        } else {
            self.objects.copy(original)?
        };
        self.open.iter_mut().for_each(|open| {
            open.insert(original, copy);
        });
        match ty {
            Type::Dict => {
                for (key, value) in Vec::from_iter(dict::entries(self.objects, original)) {
                    let value = self.part(value)?;
                    dict::set(self.objects, copy, key, value)?;
                }
            }
            _ if self.open.is_none() => {}
            Type::Struct => {
                for index in 0..self.objects.slots(copy).len() {
                    let Some(old) = self.objects.field(copy, index) else {
                        break;
                    };
                    let new = self.part(old)?;
                    self.objects.set_field(copy, index, new);
                }
            }
            _ => {
                for index in 0..values::elements(self.objects, copy)?.len() {
                    let new = self.part(values::elements(self.objects, copy)?[index])?;
                    self.objects.elements_mut(copy).unwrap_or_default()[index] = new;
                }
            }
        }
        self.open.iter_mut().for_each(|open| {
            open.remove(&original);
        });
        Ok(copy)
    }

    fn part(&mut self, part: Value) -> Answer {
        match (&self.open, Type::of(self.objects, part)) {
            (Some(open), Type::Array | Type::Tuple | Type::Dict | Type::Struct) => {
                match open.get(&part) {
                    Some(&copy) => Ok(copy),
                    None => descend(|| self.container(part)),
                }
            }
            _ => Ok(part),
        }
    }
}
