//! Dictionaries: hash tables with strings as keys, which keep the order of insertion.
//!
//! Keys and values lie in two arrays. The table has their indices, by open addressing. The key of
//! a removed entry is unset until the table is next rebuilt.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use solide_vm::{Objects, Trap, Value};

use super::values::{Landmark, UNSET};

/// The fields of a dictionary. The names have spaces, so that no path reaches them.
pub const FIELDS: [&str; 4] = ["its keys", "its values", "its table", "its size"];
const KEYS: usize = 0;
const VALUES: usize = 1;
const TABLE: usize = 2;
const SIZE: usize = 3;

pub fn new(objects: &mut Objects) -> Value {
    let empty = Landmark::Array.get(objects);
    objects.instantiate(
        Landmark::Dict.get(objects),
        [empty, empty, empty, Value::count(0)],
    )
}

pub fn size(objects: &Objects, dict: Value) -> usize {
    objects
        .field(dict, SIZE)
        .and_then(Value::as_small)
        .unwrap_or(0) as usize
}

pub fn entries(objects: &Objects, dict: Value) -> impl Iterator<Item = (Value, Value)> {
    part(objects, dict, KEYS)
        .iter()
        .copied()
        .zip(part(objects, dict, VALUES).iter().copied())
        .filter(|&(key, _)| key != UNSET)
}

pub fn get(objects: &Objects, dict: Value, key: Value) -> Option<Value> {
    find(objects, dict, key)
        .ok()
        .map(|index| part(objects, dict, VALUES)[index])
}

/// # Errors
/// The entry does not fit in the heap, and nothing has changed.
pub fn set(objects: &mut Objects, dict: Value, key: Value, value: Value) -> Result<(), Trap> {
    match find(objects, dict, key) {
        Ok(index) => part_mut(objects, dict, VALUES)[index] = value,
        Err(place) if 2 * part(objects, dict, KEYS).len() < part(objects, dict, TABLE).len() => {
            append(objects, dict, place, [key, value])?
        }
        Err(_) => {
            let all = Vec::from_iter(entries(objects, dict).chain([(key, value)]));
            let length = (3 * all.len()).next_power_of_two().max(8);
            objects.reserve(4 * size_of::<Value>() * length)?;
            for (field, length) in [(KEYS, 0), (VALUES, 0), (TABLE, length)] {
                let array = objects.empty_array(length)?;
                objects.set_field(dict, field, array);
            }
            objects.set_field(dict, SIZE, Value::count(0));
            for (key, value) in all {
                set(objects, dict, key, value)?;
            }
        }
    }
    Ok(())
}

pub fn remove(objects: &mut Objects, dict: Value, key: Value) -> Option<Value> {
    let index = find(objects, dict, key).ok()?;
    part_mut(objects, dict, KEYS)[index] = UNSET;
    objects.set_field(dict, SIZE, Value::count(size(objects, dict) - 1));
    Some(std::mem::replace(
        &mut part_mut(objects, dict, VALUES)[index],
        Value::NIL,
    ))
}

fn append(objects: &mut Objects, dict: Value, place: usize, entry: [Value; 2]) -> Result<(), Trap> {
    let index = part(objects, dict, KEYS).len();
    // Arrays double, and both must have room before either grows.
    if index.is_power_of_two() {
        objects.reserve(4 * size_of::<Value>() * index + 128)?;
    }
    for (field, element) in [KEYS, VALUES].into_iter().zip(entry) {
        let longer =
            objects.lengthened(objects.field(dict, field).unwrap_or(Value::NIL), index + 1)?;
        objects.set_field(dict, field, longer);
        part_mut(objects, dict, field)[index] = element;
    }
    part_mut(objects, dict, TABLE)[place] = Value::count(index);
    objects.set_field(dict, SIZE, Value::count(size(objects, dict) + 1));
    Ok(())
}

/// The index of an entry, or else the place in the table where its index would be.
fn find(objects: &Objects, dict: Value, key: Value) -> Result<usize, usize> {
    let table = part(objects, dict, TABLE);
    let keys = part(objects, dict, KEYS);
    let text = objects.text(key);
    let mut place = FxBuildHasher.hash_one(text) as usize;
    loop {
        place &= table.len().wrapping_sub(1);
        match table
            .get(place)
            .and_then(|index| index.as_small())
            .map(|index| index as usize)
        {
            Some(index)
                if keys
                    .get(index)
                    .is_some_and(|&other| other == key || objects.text(other) == text) =>
            {
                return Ok(index);
            }
            Some(_) => place += 1,
            None => return Err(place),
        }
    }
}

#[inline]
fn part(objects: &Objects, dict: Value, field: usize) -> &[Value] {
    objects
        .field(dict, field)
        .and_then(|array| objects.elements(array))
        .unwrap_or_default()
}

#[inline]
fn part_mut(objects: &mut Objects, dict: Value, field: usize) -> &mut [Value] {
    objects
        .elements_mut(objects.field(dict, field).unwrap_or(Value::NIL))
        .unwrap_or_default()
}
