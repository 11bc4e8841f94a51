//! MiniC#'s run-time errors, under the names of C#'s exceptions. All have status 1.

use solide_vm::{Breach, Fault, Objects, Trap, Value};

use crate::constant::Failure;
use crate::describe::brief;

pub fn new(exception: &'static str, message: impl Into<String>) -> Trap {
    Fault::new(exception, 1, message).into()
}

/// The error that `what` was asked of null.
pub fn null(what: &str) -> Fault {
    Fault::new(
        "NullReferenceException",
        1,
        format!("this is null, so it has no {what}"),
    )
    .with_hint("a reference stays null until it is given an object, with `new` for example")
}

pub fn out_of_range(objects: &Objects, whole: Value, index: Value, length: usize) -> Fault {
    let hint = length.checked_sub(1).map_or("it is empty".into(), |last| {
        format!("the indices there go from 0 to {last}")
    });
    Fault::new(
        "IndexOutOfRangeException",
        1,
        format!(
            "the index {} is out of range for {}",
            brief(objects, index),
            brief(objects, whole)
        ),
    )
    .with_hint(hint)
}

pub fn failed(failure: Failure, ty: &str) -> Trap {
    match failure {
        Failure::ZeroDivisor => new("DivideByZeroException", "this divides by zero"),
        Failure::Overflow => new(
            "OverflowException",
            format!("the result does not fit in the type {ty}"),
        ),
    }
}

pub fn breached(objects: &Objects, breach: Breach) -> Fault {
    let exception = match breach {
        Breach::Missing(_) => return null("fields or elements"),
        Breach::Index { array, index } => {
            return out_of_range(
                objects,
                array,
                index,
                objects.elements(array).map_or(0, <[Value]>::len),
            );
        }
        Breach::Depth(_) => "StackOverflowException",
        Breach::Memory(_) => "OutOfMemoryException",
        _ => "InvalidOperationException",
    };
    Fault::of_breach(exception, 1, objects, breach)
}
