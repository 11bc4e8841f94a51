//! Arrays, and the checking of indices.

use std::ops::Range;

use solide_vm::{Answer, Call, Objects, Primitive, Shortcut, Trap, Value};

use super::Primitives;
use crate::describe::brief;
use crate::fault::{self, needs};

pub(super) static CLASSES: &[(&str, Primitives)] = &[
    (
        "Array class",
        &[(
            "new:",
            Primitive::new(|call| {
                call.objects
                    .empty_array(size(call.objects, call.operands[1])?)
            }),
        )],
    ),
    (
        "Array",
        &[
            (
                "size",
                Primitive::new(|call| Ok(Value::count(elements(call).len()))).with(Shortcut::Size),
            ),
            (
                "at:",
                Primitive::new(|call| {
                    Ok(elements(call)[index(call.objects, call.operands, elements(call).len())?])
                })
                .with(Shortcut::At),
            ),
            (
                "at:put:",
                Primitive::new(|call| {
                    let index = index(call.objects, call.operands, elements(call).len())?;
                    call.objects
                        .elements_mut(call.operands[0])
                        .unwrap_or_default()[index] = call.operands[2];
                    Ok(call.operands[2])
                })
                .with(Shortcut::AtPut),
            ),
            (
                "copyFrom:to:",
                Primitive::new(|call| {
                    let part = range(call.objects, call.operands, elements(call).len())?;
                    copy(call, part.clone(), part.len(), 0)
                }),
            ),
            // A new array of a size, with some of the receiver's elements at an index.
            (
                "_from:to:in:at:",
                Primitive::new(|call| {
                    let part = range(call.objects, call.operands, elements(call).len())?;
                    let length = size(call.objects, call.operands[3])?;
                    let place = size(call.objects, call.operands[4])?.saturating_sub(1);
                    copy(call, part.clone(), length.max(place + part.len()), place)
                }),
            ),
        ],
    ),
];

pub(super) fn size(objects: &Objects, value: Value) -> Result<usize, Trap> {
    let size = value.as_small().and_then(|size| usize::try_from(size).ok());
    size.ok_or_else(|| {
        needs(
            objects,
            "a size",
            "a whole number that is not negative",
            value,
        )
    })
}

/// The first argument as an index, counted from 0, into a receiver of this length.
#[inline]
pub(super) fn index(objects: &Objects, operands: &[Value], length: usize) -> Result<usize, Trap> {
    let index = operands[1].as_small().map(|index| (index - 1) as usize);
    index
        .filter(|&index| index < length)
        .ok_or_else(|| out_of_bounds(objects, operands, length))
}

/// The first two arguments as the ends of a part of the receiver, which may be empty.
pub(super) fn range(
    objects: &Objects,
    operands: &[Value],
    length: usize,
) -> Result<Range<usize>, Trap> {
    match operands[1].as_small().zip(operands[2].as_small()) {
        Some((first, last)) if last < first => Ok(0..0),
        _ => Ok(index(objects, operands, length)?
            ..index(objects, &[operands[0], operands[2]], length)? + 1),
    }
}

#[cold]
pub(super) fn out_of_bounds(objects: &Objects, operands: &[Value], length: usize) -> Trap {
    if objects.integer_size(operands[1]).is_none() {
        return needs(objects, "an index", "to be an integer", operands[1]);
    }
    let [receiver, index] = [0, 1].map(|operand| brief(objects, operands[operand]));
    let error = fault::new(
        fault::BAD_ARGUMENT,
        format!("the index {index} is out of bounds for {receiver}"),
    );
    error
        .with_hint(format!("its size is {length}, and indices start at 1"))
        .into()
}

#[inline]
fn elements<'a>(call: &'a Call) -> &'a [Value] {
    call.objects.elements(call.operands[0]).unwrap_or_default()
}

fn copy(call: &mut Call, part: Range<usize>, length: usize, place: usize) -> Answer {
    let array = call.objects.empty_array(length)?;
    let part = elements(call)[part].to_vec();
    call.objects.elements_mut(array).unwrap_or_default()[place..][..part.len()]
        .copy_from_slice(&part);
    Ok(array)
}
