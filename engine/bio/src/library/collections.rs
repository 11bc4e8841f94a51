//! The built-ins of arrays, tuples and dictionaries.

use solide_vm::{Answer, Call, Trap, Value};

use super::numbers::Number;
use super::values::{self, Arguments, Type, bounded, new_sequence};
use super::{deep, dict};
use crate::describe::describe;
use crate::fault::Cause;

pub const CONTAINERS: &[Type] = &[Type::Array, Type::Tuple, Type::Dict];

fn new_size(call: &Call, index: usize) -> Result<usize, Trap> {
    let size = call.int(index)?;
    size.try_into()
        .map_err(|_| Cause::NegativeSize.trap(format!("the size {size} is less than zero")))
}

fn key(call: &Call, index: usize) -> Answer {
    Ok(call.of_type(index, &[Type::String])?.0)
}

fn no_key(call: &Call) -> Trap {
    Cause::NoKey.trap(format!(
        "there is no key {}",
        describe(call.objects, call.operands[1], 60)
    ))
}

fn index(call: &Call) -> Result<usize, Trap> {
    let size = call.elements(0)?.len();
    bounded(call.int(1)?, size.checked_sub(1), size)
}

pub fn create_array(call: &mut Call) -> Answer {
    call.objects.empty_array(new_size(call, 0)?)
}

pub fn create_tuple_of(call: &mut Call) -> Answer {
    let size = new_size(call, 0)?;
    values::filled(call.objects, Type::Tuple, size, call.operands[1])
}

pub fn create_dict(call: &mut Call) -> Answer {
    let made = dict::new(call.objects);
    for index in (0..call.operands.len()).step_by(2) {
        let key = key(call, index)?;
        dict::set(call.objects, made, key, call.operands[index + 1])?;
    }
    Ok(made)
}

pub fn get(call: &mut Call) -> Answer {
    match call.of_type(0, CONTAINERS)? {
        (dict, Type::Dict) => {
            dict::get(call.objects, dict, key(call, 1)?).ok_or_else(|| no_key(call))
        }
        _ => Ok(call.elements(0)?[index(call)?]),
    }
}

pub fn set(call: &mut Call) -> Answer {
    let value = call.operands[2];
    match call.of_type(0, &[Type::Array, Type::Dict])? {
        (dict, Type::Dict) => {
            let key = key(call, 1)?;
            dict::set(call.objects, dict, key, value)?;
        }
        (array, _) => {
            let index = index(call)?;
            call.objects.elements_mut(array).unwrap_or_default()[index] = value;
        }
    }
    Ok(value)
}

pub fn size(call: &mut Call) -> Answer {
    let size = match call.objects.elements(call.operands[0]) {
        Some(elements) => elements.len(),
        None => dict::size(call.objects, call.of_type(0, CONTAINERS)?.0),
    };
    Ok(Value::count(size))
}

pub fn range(call: &mut Call) -> Answer {
    let min = call.int(0)?;
    let max = call.int(1)?;
    if min > max {
        return Err(Cause::MinAboveMax.trap(format!("the min {min} is greater than the max {max}")));
    }
    let array = call.objects.empty_array(max.abs_diff(min) as usize + 1)?;
    call.objects
        .elements_mut(array)
        .unwrap_or_default()
        .iter_mut()
        .zip(min..=max)
        .for_each(|(element, number)| *element = Value::from_i32(number));
    Ok(array)
}

pub fn slice(call: &mut Call) -> Answer {
    let whole = call.elements(0)?;
    let part = whole[call.range(whole.len())?].to_vec();
    let ty = call.type_of(0);
    new_sequence(call.objects, ty, &part)
}

pub fn extend(call: &mut Call) -> Answer {
    call.of_type(0, &[Type::Array])?;
    let size = new_size(call, 1)?;
    let old = call.elements(0)?;
    let kept = old[..size.min(old.len())].to_vec();
    let array = call.objects.empty_array(size)?;
    call.objects.elements_mut(array).unwrap_or_default()[..kept.len()].copy_from_slice(&kept);
    Ok(array)
}

/// Takes a collection and the number of variables, and answers the array of their values.
pub fn unpack(call: &mut Call) -> Answer {
    let mut parts = call.elements(0)?.to_vec();
    let count = call.int(1)? as usize;
    if parts.len() < count {
        return Err(Cause::TooFewElements.trap(format!(
            "there are {count} variables, but the size of the collection is {}",
            parts.len()
        )));
    }
    if parts.len() > count {
        let rest = parts.split_off(count - 1);
        parts.push(new_sequence(call.objects, Type::Tuple, &rest)?);
    }
    new_sequence(call.objects, Type::Array, &parts)
}

/// How many parts are equal to a value, or only whether there is any.
pub fn count(call: &mut Call, containers: &[Type], is_test: bool) -> Answer {
    let (container, ty) = call.of_type(0, containers)?;
    let sought = call.non_error(1)?;
    let objects = &*call.objects;
    let values = (ty == Type::Dict)
        .then(|| dict::entries(objects, container))
        .into_iter()
        .flatten()
        .map(|(_, value)| value);
    let mut equal = objects
        .elements(container)
        .unwrap_or_default()
        .iter()
        .copied()
        .chain(values)
        .filter(|&part| deep::are_equal(objects, part, sought));
    Ok(if is_test {
        Value::boolean(equal.next().is_some())
    } else {
        Value::count(equal.count())
    })
}

pub fn contains_key(call: &mut Call) -> Answer {
    Ok(Value::boolean(
        dict::get(
            call.objects,
            call.of_type(0, &[Type::Dict])?.0,
            key(call, 1)?,
        )
        .is_some(),
    ))
}

pub fn keys(call: &mut Call) -> Answer {
    let keys = Vec::from_iter(
        dict::entries(call.objects, call.of_type(0, &[Type::Dict])?.0).map(|(key, _)| key),
    );
    new_sequence(call.objects, Type::Tuple, &keys)
}

pub fn remove_key(call: &mut Call) -> Answer {
    let (dict, _) = call.of_type(0, &[Type::Dict])?;
    let key = key(call, 1)?;
    dict::remove(call.objects, dict, key).ok_or_else(|| no_key(call))
}

pub fn sort(call: &mut Call, descends: bool) -> Answer {
    let mut elements = call.elements(0)?.to_vec();
    let objects = &*call.objects;
    let are_strings = elements
        .first()
        .is_some_and(|&first| objects.text(first).is_some());
    for &element in &elements {
        if are_strings {
            values::text(objects, element).map(drop)
        } else {
            Number::of(objects, element).map(drop)
        }?;
    }
    let size = |value: Value| {
        value
            .as_small()
            .map(|number| number as f64)
            .or(objects.float(value))
            .filter(|size| !size.is_nan())
            .unwrap_or(f64::NAN)
    };
    elements.sort_by(|&a, &b| {
        let order = if are_strings {
            objects.text(a).cmp(&objects.text(b))
        } else {
            size(a).total_cmp(&size(b))
        };
        if descends { order.reverse() } else { order }
    });
    new_sequence(call.objects, Type::Array, &elements)
}

pub fn convert(call: &mut Call, ty: Type) -> Answer {
    if call.type_of(0) == ty {
        return Ok(call.operands[0]);
    }
    let elements = call.elements(0)?.to_vec();
    new_sequence(call.objects, ty, &elements)
}
