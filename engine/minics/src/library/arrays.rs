//! Arrays, and the references that `ref` and `out` pass.
//!
//! A reference is an array of the machine. That of a field or an element has the holder and the
//! index. A variable that is ever passed lives in its reference, between a nil and its name.

use solide_vm::{Answer, Call, Content, Objects, Primitive, Referent, Trap, Value};

use super::{Primitives, objects, types};
use crate::constant::Constant;
use crate::describe::brief;
use crate::fault;
use crate::model::{ClassId, PREDEFINED, Ty};

pub(super) static OF_ARRAY: Primitives = &[
    (
        "Length.get",
        Primitive::new(|call| {
            Ok(Value::count(
                elements(call.objects, call.operands[0])?.len(),
            ))
        }),
    ),
    (
        "Rank.get",
        Primitive::new(|call| {
            elements(call.objects, call.operands[0])
                .map(|_| Value::count(types::lengths(call.objects, call.operands[0]).count()))
        }),
    ),
    (
        "GetLength",
        Primitive::new(|call| {
            let objects = &*call.objects;
            let array = call.operands[0];
            let length = elements(objects, array).map(|_| {
                types::lengths(objects, array)
                    .nth(call.operands[1].as_small().unwrap_or(-1) as usize)
            })?;
            length.map(Value::count).ok_or_else(|| {
                fault::new(
                    "IndexOutOfRangeException",
                    format!(
                        "{} has no dimension {}",
                        brief(objects, array),
                        brief(objects, call.operands[1])
                    ),
                )
            })
        }),
    ),
    (
        "_Place",
        Primitive::new(|call| {
            let objects = &*call.objects;
            let array = call.operands[0];
            let indices = elements(objects, array).and(elements(objects, call.operands[1]))?;
            if indices.len() != types::lengths(objects, array).count() {
                return Err(fault::new(
                    "ArgumentException",
                    format!(
                        "{} needs an index for each dimension",
                        brief(objects, array)
                    ),
                ));
            }
            flat_index(objects, array, indices)
        }),
    ),
    (
        "_Get",
        Primitive::new(|call| {
            let objects = &mut *call.objects;
            let array = call.operands[0];
            let element =
                elements(objects, array)?[call.operands[1].as_small().unwrap_or(0) as usize];
            let model =
                types::element_type(objects, array).and_then(|ty| types::box_of(objects, ty));
            Ok(model.map_or(element, |model| {
                objects.new_box(objects.shape(model), element)
            }))
        }),
    ),
    (
        "_Set",
        Primitive::new(|call| {
            let objects = &mut *call.objects;
            let array = call.operands[0];
            let value = call.operands[2];
            let ty = types::element_type(objects, array).unwrap_or(Value::NIL);
            let value = match types::box_of(objects, ty) {
                Some(_) => widened(objects, value, ty)
                    .map_or_else(|| objects::unbox(objects, value, ty), Ok)?,
                None => objects
                    .conforms(value, ty)
                    .then_some(value)
                    .ok_or_else(|| objects::bad_cast(objects, value, ty))?,
            };
            objects.elements_mut(array).unwrap_or_default()
                [call.operands[1].as_small().unwrap_or(0) as usize] = value;
            Ok(value)
        }),
    ),
];

/// Takes an array of the wanted type, the value of each element, and the lengths.
pub static NEW_ARRAY: Primitive = Primitive::new(|call| {
    let objects = &mut *call.objects;
    let lengths = &call.operands[2..];
    let size = lengths.iter().try_fold(1_usize, |size, &length| {
        let refusal = || {
            fault::new(
                "OverflowException",
                format!("an array cannot have the length {}", brief(objects, length)),
            )
        };
        size.checked_mul(
            length
                .as_small()
                .and_then(|length| length.try_into().ok())
                .ok_or_else(refusal)?,
        )
        .ok_or(Trap::Memory)
    })?;
    let array = objects.array_like(call.operands[0], size, call.operands[1])?;
    lengths
        .iter()
        .enumerate()
        .filter(|_| lengths.len() > 1)
        .for_each(|(dimension, &length)| objects.set_field(array, dimension, length));
    Ok(array)
});

/// Takes an array, and an index for each dimension.
pub static FLAT_INDEX: Primitive =
    Primitive::new(|call| flat_index(call.objects, call.operands[0], &call.operands[1..]));

/// Takes an array, and what is to be stored in it.
pub static CHECK_ELEMENT: Primitive = Primitive::new(|call| {
    let objects = &*call.objects;
    let array = call.operands[0];
    let value = call.operands[1];
    let misfit = types::element_type(objects, array).filter(|&ty| !objects.conforms(value, ty));
    misfit.map_or(Ok(value), |ty| {
        Err(fault::new(
            "ArrayTypeMismatchException",
            format!(
                "an array of {} cannot hold {}",
                brief(objects, ty),
                brief(objects, value)
            ),
        ))
    })
});

/// Takes an array, and the type of the reference that is to be made to an element.
pub static CHECK_ELEMENT_TYPE: Primitive = Primitive::new(|call| {
    let objects = &*call.objects;
    let array = call.operands[0];
    let wanted = call.operands[1];
    match types::element_type(objects, array) {
        Some(ty) if ty != wanted => {
            let [ty, wanted] = [ty, wanted].map(|ty| brief(objects, ty));
            Err(fault::new(
                "ArrayTypeMismatchException",
                format!(
                    "an element of an array of {ty} cannot be passed as a variable of the type {wanted}"
                ),
            ))
        }
        _ => Ok(array),
    }
});

/// Takes the value and the name.
pub static NEW_VARIABLE: Primitive = Primitive::new(|call| {
    Ok(call
        .objects
        .new_array(&[Value::NIL, call.operands[0], call.operands[1]]))
});

// This primitive and the next take the holder and the index.
pub static REFER_TO_FIELD: Primitive = Primitive::new(|call| {
    if call.operands[0] == Value::NIL {
        Err(fault::null("fields").into())
    } else {
        Ok(call.objects.new_array(call.operands))
    }
});
pub static REFER_TO_ELEMENT: Primitive = Primitive::new(|call| {
    let length = elements(call.objects, call.operands[0])?.len();
    let index = call.operands[1];
    if index
        .as_small()
        .is_none_or(|index| index as usize >= length)
    {
        return Err(fault::out_of_range(call.objects, call.operands[0], index, length).into());
    }
    Ok(call.objects.new_array(call.operands))
});

pub static LOAD: Primitive = Primitive::new(|call| {
    let (holder, index) = target(call)?;
    Ok(call.objects.elements(holder).map_or_else(
        || call.objects.field(holder, index).unwrap_or(Value::NIL),
        |elements| elements[index],
    ))
});

pub static STORE: Primitive = Primitive::new(|call| {
    let (holder, index) = target(call)?;
    let value = call.operands[1];
    match call.objects.elements_mut(holder) {
        Some(elements) => elements[index] = value,
        None => call.objects.set_field(holder, index, value),
    }
    Ok(value)
});

/// What `SetValue` stores in an array of a value type for null, or for a box of a narrower number.
fn widened(objects: &mut Objects, boxed: Value, ty: Value) -> Option<Value> {
    let simple = |ty| {
        (0..PREDEFINED.len())
            .map(ClassId)
            .find(|&id| types::class(objects, id) == ty)
            .map(Ty::Class)
    };
    let from = simple(objects::class_of(objects, boxed));
    let to = simple(ty).unwrap_or(Ty::INT);
    let number = match from {
        None if boxed == Value::NIL && to == Ty::BOOL => return Some(Value::FALSE),
        None if boxed == Value::NIL => Constant::Integer(0),
        Some(from) if from.widens_to(to) && to != Ty::DECIMAL && simple(ty).is_some() => {
            types::constant_of(objects, objects.unbox(boxed))?
        }
        _ => return None,
    };
    Some(types::value_of(
        objects,
        &number.converted(from.unwrap_or(Ty::INT), to, false).ok()?,
    ))
}

pub fn referent(objects: &Objects, reference: Value) -> Option<Referent> {
    Some(match *objects.elements(reference)? {
        [_, _, name] => Referent::Variable(objects.str(name)?.into(), reference, 1),
        [array, index] if objects.elements(array).is_some() => {
            Referent::Element(array, index.as_small()? as usize)
        }
        [holder, index] => Referent::Slot(
            holder,
            *objects.slots(holder).iter().find(|slot| {
                Some(slot.content) == index.as_small().map(|index| Content::Field(index as u32))
            })?,
        ),
        _ => return None,
    })
}

#[inline]
fn target(call: &Call) -> Result<(Value, usize), Trap> {
    Ok(match *elements(call.objects, call.operands[0])? {
        [holder, index] => (holder, index.as_small().unwrap_or(0) as usize),
        _ => (call.operands[0], 1),
    })
}

#[inline]
pub(super) fn elements(objects: &Objects, array: Value) -> Result<&[Value], Trap> {
    objects
        .elements(array)
        .ok_or_else(|| fault::null("elements").into())
}

#[inline]
fn flat_index(objects: &Objects, array: Value, indices: &[Value]) -> Answer {
    let within = |index: Value, length: Value| {
        let index = index.as_small()?;
        let length = length.as_small()?;
        (0..length)
            .contains(&index)
            .then_some((index as usize, length as usize))
    };
    if let (&[rows, columns], &[row, column]) = (objects.fields(array), indices)
        && let (Some((row, _)), Some((column, columns))) =
            (within(row, rows), within(column, columns))
    {
        return Ok(Value::count(row * columns + column));
    }
    any_flat_index(objects, array, indices)
}

#[inline(never)]
fn any_flat_index(objects: &Objects, array: Value, indices: &[Value]) -> Answer {
    elements(objects, array)?;
    let flat = types::lengths(objects, array)
        .zip(indices)
        .try_fold(0, |flat, (length, &index)| {
            let within = index
                .as_small()
                .map(|index| index as usize)
                .filter(|&index| index < length);
            within
                .map(|index| flat * length + index)
                .ok_or_else(|| fault::out_of_range(objects, array, index, length))
        });
    Ok(Value::count(flat?))
}
