//! The built-in instance methods that are written in Rust.

use solide_vm::{Answer, Call, Integer, Intrinsic, Objects, Primitive, Relation, Trap, Value};

use super::class_of;
use crate::Edition;
use crate::describe::brief;
use crate::fault::bad_argument;
use crate::hierarchy::Base;

/// Whether a loop's condition that is not `true` itself is an instance of a subclass of True.
pub static IS_TRUE: Primitive =
    Primitive::new(|call| Ok(is_kind_of(call.objects, call.operands[0], Value::TRUE)));

static YES: Primitive = Primitive::new(|_| Ok(Value::TRUE));
static NO: Primitive = Primitive::new(|_| Ok(Value::FALSE));
static ITSELF: Primitive = Primitive::new(|call| Ok(call.operands[0]));
static SAME_INTERNAL_VALUE: Primitive = Primitive::new(|call| {
    let [a, b] = [0, 1].map(|index| call.objects.unbox(call.operands[index]));
    Ok(Value::boolean(call.objects.same_payload(a, b)))
});
static SUBSTRING: Primitive = Primitive::new(substring);

macro_rules! primitive {
    ($run:expr) => {
        &const { Primitive::new($run) }
    };
}

macro_rules! arithmetic {
    ($selector:literal, $operation:expr) => {{
        const RUN: fn(&mut Call) -> Answer = |call| arithmetic(call, $selector, $operation);
        (
            $selector,
            &Primitive {
                run: RUN,
                shortcut: None,
                intrinsic: Some($operation),
            },
        )
    }};
}

/// The primitives that a built-in class defines itself.
pub fn of(base: Base, edition: Edition) -> Vec<(&'static str, &'static Primitive)> {
    let mut primitives: Vec<(_, &Primitive)> = match base {
        Base::Object => vec![
            (
                "identicalTo:",
                primitive!(|call| Ok(Value::boolean(
                    call.objects.identical(call.operands[0], call.operands[1])
                ))),
            ),
            (
                "asString",
                primitive!(|call| Ok(call.objects.new_string(""))),
            ),
            ("isNumber", &NO),
            ("isString", &NO),
            ("isBlock", &NO),
            ("isNil", &NO),
        ],
        Base::Nil => vec![
            (
                "asString",
                primitive!(|call| Ok(call.objects.new_string("nil"))),
            ),
            ("isNil", &YES),
        ],
        Base::True => vec![("not", &NO)],
        Base::False => vec![("not", &YES)],
        Base::Block => vec![("equalTo:", &SAME_INTERNAL_VALUE), ("isBlock", &YES)],
        Base::Integer => vec![
            (
                "equalTo:",
                &const {
                    Primitive {
                        run: SAME_INTERNAL_VALUE.run,
                        shortcut: None,
                        intrinsic: Some(Intrinsic::Compare(Relation::EQUAL)),
                    }
                },
            ),
            arithmetic!("greaterThan:", Intrinsic::Compare(Relation::GREATER)),
            arithmetic!("plus:", Intrinsic::Add),
            arithmetic!("minus:", Intrinsic::Subtract),
            arithmetic!("multiplyBy:", Intrinsic::Multiply),
            arithmetic!("divBy:", Intrinsic::Quotient),
            ("asString", primitive!(integer_as_string)),
            ("asInteger", &ITSELF),
            ("isNumber", &YES),
        ],
        Base::String => vec![
            (
                "print",
                primitive!(|call| call.write(call.operands[0]).map(|()| call.operands[0])),
            ),
            ("equalTo:", &SAME_INTERNAL_VALUE),
            ("asString", &ITSELF),
            ("asInteger", primitive!(string_as_integer)),
            ("concatenateWith:", primitive!(concatenate)),
            ("startsWith:endsBefore:", &SUBSTRING),
            ("startsWith:endsWith:", &SUBSTRING),
            ("isString", &YES),
        ],
    };
    primitives.extend::<Vec<(_, &Primitive)>>(match (edition, base) {
        // No two instances of Nil may be told apart, though those of a subclass have its methods.
        (Edition::Sol25, Base::Nil) => vec![(
            "identicalTo:",
            primitive!(|call| Ok(is_kind_of(call.objects, call.operands[1], Value::NIL))),
        )],
        (Edition::Sol26, Base::Object) => vec![("isBoolean", &NO)],
        (Edition::Sol26, Base::True) => vec![
            ("isBoolean", &YES),
            (
                "asString",
                primitive!(|call| Ok(call.objects.new_string("true"))),
            ),
        ],
        (Edition::Sol26, Base::False) => vec![
            ("isBoolean", &YES),
            (
                "asString",
                primitive!(|call| Ok(call.objects.new_string("false"))),
            ),
        ],
        (Edition::Sol26, Base::String) => vec![("length", primitive!(length))],
        _ => Vec::new(),
    });
    primitives
}

/// Whether a value is of the class of `model`, or of a subclass.
fn is_kind_of(objects: &Objects, value: Value, model: Value) -> Value {
    Value::boolean(class_of(objects, model).is_some_and(|class| objects.delegates_to(value, class)))
}

fn arithmetic(call: &mut Call, selector: &str, operation: Intrinsic) -> Answer {
    let receiver = call.operands[0];
    let argument = call.operands[1];
    let result = call.objects.arithmetic(operation, receiver, argument);
    result.unwrap_or_else(|| Err(arithmetic_error(call.objects, selector, receiver, argument)))
}

#[cold]
fn arithmetic_error(objects: &Objects, selector: &str, receiver: Value, argument: Value) -> Trap {
    if objects.integer_size(argument).is_some() {
        return bad_argument(format!(
            "{} cannot be divided by zero",
            brief(objects, receiver)
        ))
        .into();
    }
    let mut fault = bad_argument(format!(
        "{selector} needs an Integer, not {}",
        brief(objects, argument)
    ));
    fault.hint = objects
        .text(argument)
        .map(|_| "`asInteger` makes a number of a string".into());
    fault.into()
}

fn integer_as_string(call: &mut Call) -> Answer {
    Ok(match call.objects.integer(call.operands[0]) {
        Some(Integer::Small(number)) => call.objects.new_string(itoa::Buffer::new().format(number)),
        Some(big) => call.objects.new_string(&big.to_string()),
        None => Value::NIL,
    })
}

fn string_as_integer(call: &mut Call) -> Answer {
    let integer = call
        .objects
        .text(call.operands[0])
        .and_then(|text| Integer::parse(text.trim_ascii()));
    Ok(integer.map_or(Value::NIL, |integer| call.objects.new_integer(integer)))
}

fn concatenate(call: &mut Call) -> Answer {
    call.objects
        .concatenate(call.operands[0], call.operands[1])
        .unwrap_or(Ok(Value::NIL))
}

fn length(call: &mut Call) -> Answer {
    Ok(call
        .objects
        .length(call.operands[0])
        .and_then(|length| Value::small(length as i64))
        .unwrap_or(Value::NIL))
}

fn substring(call: &mut Call) -> Answer {
    let offset = |index: Value| match call.objects.integer(index)? {
        Integer::Small(number) => usize::try_from(number - 1).ok(),
        Integer::Big(number) => (number > 0.into()).then_some(usize::MAX),
    };
    let range = offset(call.operands[1]).zip(offset(call.operands[2]));
    range
        .and_then(|(start, end)| call.objects.substring(call.operands[0], start..end))
        .unwrap_or(Ok(Value::NIL))
}
