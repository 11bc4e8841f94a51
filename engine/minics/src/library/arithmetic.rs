//! The operators and the numeric conversions, where the machine cannot do them by itself.

use solide_vm::{Answer, Call, Intrinsic, Primitive, Relation, Value};

use super::types::{constant_of, value_of};
use crate::constant::{Constant, OPERATORS};
use crate::fault;
use crate::model::{ClassId, PREDEFINED, Ty};

/// Takes a number, and what [`conversion`] answers.
pub static CONVERT: Primitive = Primitive::new(|call| {
    let code = call.operands[1].as_small().unwrap_or(0) as usize;
    let number = constant_of(call.objects, call.operands[0]).unwrap_or(Constant::Null);
    let to = code & 0xf;
    let converted = number.converted(Ty::Class(ClassId(code >> 4)), Ty::Class(ClassId(to)), false);
    Ok(value_of(
        call.objects,
        &converted.map_err(|failure| fault::failed(failure, PREDEFINED[to].0))?,
    ))
});

pub fn conversion(from: Ty, to: Ty) -> Value {
    let [from, to] = [from, to].map(|ty| ty.class().map_or(0, |class| class.0));
    Value::count(from << 4 | to)
}

/// The operators of a type, which their [`tag`] tells apart.
pub fn of(ty: Ty) -> &'static Primitive {
    static ALL: [Primitive; 6] = [
        Primitive::new(on_strings),
        Primitive::new(calculate::<6>),
        Primitive::new(calculate::<7>),
        Primitive::new(calculate::<8>),
        Primitive::new(calculate::<9>),
        Primitive::new(calculate::<10>),
    ];
    &ALL[[
        Ty::STRING,
        Ty::INT,
        Ty::LONG,
        Ty::FLOAT,
        Ty::DOUBLE,
        Ty::DECIMAL,
    ]
    .iter()
    .position(|&other| other == ty)
    .unwrap_or(1)]
}

/// The tag of an operation. A comparison may have been negated, so there are twice as many tags as
/// operators.
pub fn tag(operation: Intrinsic) -> u8 {
    (0..32)
        .find(|&tag| {
            operation_of(tag) == operation
                || (operation == Intrinsic::Divide && operation_of(tag) == Intrinsic::Quotient)
        })
        .unwrap_or(0) as u8
}

#[inline]
fn operation_of(tag: i64) -> Intrinsic {
    match OPERATORS[tag as usize % 16].1 {
        Intrinsic::Compare(relation) if tag >= 16 => Intrinsic::Compare(relation.negated()),
        other => other,
    }
}

fn calculate<const CLASS: usize>(call: &mut Call) -> Answer {
    let [a, b] = [0, 1]
        .map(|index| constant_of(call.objects, call.operands[index]).unwrap_or(Constant::Null));
    let result = a.apply(
        operation_of(call.operands[2].as_small().unwrap_or(0)),
        &b,
        Ty::Class(ClassId(CLASS)),
        false,
    );
    Ok(value_of(
        call.objects,
        &result.map_err(|failure| fault::failed(failure, PREDEFINED[CLASS].0))?,
    ))
}

fn on_strings(call: &mut Call) -> Answer {
    let objects = &mut *call.objects;
    let a = call.operands[0];
    let b = call.operands[1];
    match operation_of(call.operands[2].as_small().unwrap_or(0)) {
        Intrinsic::Compare(relation) => Ok(Value::boolean(
            (objects.text(a) == objects.text(b)) == (relation == Relation::EQUAL),
        )),
        _ => objects.concatenate(a, b).unwrap_or_else(|| {
            Ok([a, b]
                .into_iter()
                .find(|&part| part != Value::NIL)
                .unwrap_or_else(|| objects.new_string("")))
        }),
    }
}
