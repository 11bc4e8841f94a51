//! Chooses the quick form of a send to a primitive whose common case the machine can do itself.

use super::{Binary, Quick};
use crate::machine::send::Send;
use crate::{Intrinsic, Objects, Operand, Shortcut, Value};

impl Shortcut {
    /// The quick form of the shortcut; `None` unless it fits the receiver, which stands for all
    /// objects of its shape.
    pub(in crate::machine) fn quick(
        self,
        send: &Send,
        [receiver, argument]: [Value; 2],
        objects: &Objects,
    ) -> Option<Quick> {
        let (dst, shape, Operand::Register(index)) =
            (send.dst, objects.shape(receiver), send.argument)
        else {
            return None;
        };
        let array = send.receiver;
        let src = send.window.plus(2);
        let is_row = objects.field(receiver, 3).is_some()
            && objects.field(receiver, 0) == Some(Value::count(1));
        let is_array = objects.elements(receiver).is_some();
        // Unless they have one shape, true and false may answer a message differently.
        let is_truth = |value| {
            [Value::TRUE, Value::FALSE].contains(&value)
                && objects.shape(Value::TRUE) == objects.shape(Value::FALSE)
        };
        Some(match (self, send.site.arity) {
            (Self::Size, 0) if is_array => Quick::Size { dst, array, shape },
            (Self::At, 1) if is_array => Quick::At {
                dst,
                array,
                index,
                shape,
            },
            (Self::AtPut, 2) if is_array => Quick::AtPut {
                dst,
                array,
                index,
                src,
                shape,
            },
            (Self::InRow, 1) if is_row => Quick::InRow {
                dst,
                grid: array,
                index,
                shape,
            },
            (Self::InGrid, 2) if objects.field(receiver, 3).is_some() => Quick::InGrid {
                dst,
                grid: array,
                row: index,
                column: src,
                shape,
            },
            (Self::PutInRow, 2) if is_row => Quick::PutInRow {
                dst,
                grid: array,
                index,
                src,
                shape,
            },
            (Self::Logic(Intrinsic::Not), 0) if is_truth(receiver) => {
                Quick::Not { dst, src: array }
            }
            (Self::Logic(operation @ (Intrinsic::And | Intrinsic::Or)), 1)
                if is_truth(receiver) && is_truth(argument) =>
            {
                Quick::Logic(
                    Binary {
                        dst,
                        a: array,
                        b: index,
                    },
                    operation == Intrinsic::And,
                )
            }
            _ => return None,
        })
    }
}
