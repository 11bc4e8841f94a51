//! Truth, leaving loops and methods, ending the program, and tasks.

use solide_vm::{
    Answer, Call, Fault, Intrinsic, Machine, Objects, Primitive, ScopeId, Shortcut, TaskState,
    Transfer, Trap, Value,
};

use super::{Primitives, Prototype, grids, operands, strings};
use crate::fault::{self, needs};

pub(super) static TABLES: &[(&[Prototype], Primitives)] = &[
    (
        &[Prototype::Boolean],
        &[
            (
                "and",
                Primitive::new(|call| logic(call, "and", |a, b| a && b))
                    .with(Shortcut::Logic(Intrinsic::And)),
            ),
            (
                "or",
                Primitive::new(|call| logic(call, "or", |a, b| a || b))
                    .with(Shortcut::Logic(Intrinsic::Or)),
            ),
            (
                "not",
                Primitive::new(|call| {
                    operands(call, "not")
                        .and_then(|[value]| truth(call.objects, "not", value))
                        .map(|truth| Value::boolean(!truth))
                })
                .with(Shortcut::Logic(Intrinsic::Not)),
            ),
        ],
    ),
    (
        &[Prototype::Block],
        &[
            (
                "isNull",
                Primitive::new(|call| {
                    operands(call, "isNull").map(|[_, value]| Value::boolean(value == Value::NIL))
                }),
            ),
            (
                "break",
                Primitive::new(|call| {
                    operands::<1>(call, "break").and_then(|_| {
                        call.ask(|machine, _, _| {
                            leave(machine, Some(|exits| exits.leave), Value::NIL)
                        })
                    })
                }),
            ),
            (
                "continue",
                Primitive::new(|call| {
                    operands::<1>(call, "continue").and_then(|_| {
                        call.ask(|machine, _, _| {
                            leave(machine, Some(|exits| exits.next), Value::NIL)
                        })
                    })
                }),
            ),
            (
                "return",
                Primitive::new(|call| {
                    optional(call, "return").and_then(|_| {
                        call.ask(|machine, operands, _| {
                            leave(machine, None, *operands.get(1).unwrap_or(&Value::NIL))
                        })
                    })
                }),
            ),
            ("exit", Primitive::new(|call| exit(call, "exit"))),
            ("quit", Primitive::new(|call| exit(call, "quit"))),
            (
                "saveImage",
                Primitive::new(|call| {
                    operands::<2>(call, "saveImage").and_then(|_| {
                        call.ask(|machine, operands, host| {
                            machine.save_world(
                                "mplus",
                                strings::text(machine.objects(), "saveImage", operands[1])?,
                                host,
                            )?;
                            Err(Transfer::End(None).into())
                        })
                    })
                }),
            ),
        ],
    ),
    (
        &[Prototype::Mutex],
        &[(
            "unlock",
            Primitive::new(|call| {
                operands::<1>(call, "unlock").and_then(|_| {
                    call.ask(|machine, operands, _| {
                        machine
                            .unlock(operands[0])
                            .then_some(operands[0])
                            .ok_or_else(|| {
                                fault::new("mplus::not_locked", "this Mutex is not locked").into()
                            })
                    })
                })
            }),
        )],
    ),
];

/// What the library's own code calls without a receiver. The first serves all code.
static PRIVATE: Primitives = &[
    (
        "isNull",
        Primitive::new(|call| Ok(Value::boolean(call.operands[0] == Value::NIL)))
            .with(Shortcut::IsNil),
    ),
    (
        "_block",
        Primitive::new(|call| {
            let block = call.operands[0];
            call.objects
                .block_arity(block)
                .map(|_| block)
                .ok_or_else(|| needs(call.objects, "this", "a block", block))
        }),
    ),
    ("_cond", Primitive::new(new_cond)),
    ("_isTaken", Primitive::new(is_taken)),
    (
        "_note",
        Primitive::new(|call| {
            call.objects.set_field(
                call.operands[0],
                usize::from(call.operands[1] == Value::NIL),
                Value::TRUE,
            );
            Ok(call.operands[0])
        }),
    ),
    (
        "_join",
        Primitive::new(|call| {
            call.ask(|machine, operands, _| {
                machine
                    .task_of(operands[0])
                    .map_or(Ok(()), |task| machine.join(task))
                    .map(|()| Value::NIL)
            })
        }),
    ),
    (
        "_result",
        Primitive::new(|call| call.ask(|machine, operands, _| result(machine, operands[0]))),
    ),
    (
        "_lock",
        Primitive::new(|call| {
            call.ask(|machine, operands, _| machine.lock(operands[0]).map(|()| operands[0]))
        }),
    ),
    ("_write", Primitive::new(strings::write)),
    (
        "_line",
        Primitive::new(|call| Ok(call.read_line()?.unwrap_or(Value::NIL))),
    ),
    ("_parse", Primitive::new(super::numbers::parse_like)),
    ("_selector", Primitive::new(grids::new_selector)),
    (
        "_areAlike",
        Primitive::new(|call| {
            let size = |index: usize| {
                super::grid(call.objects, call.operands[index])
                    .map(|grid| (grid.rows, grid.columns))
            };
            Ok(Value::boolean(
                Prototype::Matrix.is_prototype_of(call.objects, call.operands[1])
                    && size(0) == size(1),
            ))
        }),
    ),
    ("_shown", Primitive::new(grids::element_text)),
    ("_joined", Primitive::new(grids::join_element_texts)),
];

/// Takes whether an arm was taken, and whether `else` has been.
pub static NEW_COND: Primitive = Primitive::new(new_cond);

pub static NOT_A_BOOLEAN: Primitive = Primitive::new(|call| {
    Err(fault::wrong_type(
        call.objects,
        "a condition",
        Prototype::Boolean.get(call.objects),
        call.operands[0],
    )
    .into())
});

/// Takes the receiver, and a block that sends it the message.
pub static SPAWN: Primitive = Primitive::new(|call| match call.operands[0] {
    Value::NIL => Err(fault::new("mplus::null", "a message was sent to Null").into()),
    _ => call.ask(|machine, operands, _| {
        machine.objects().reserve(4096)?;
        let future = Prototype::Future.instantiate(machine.objects_mut(), []);
        machine.spawn(operands[0], operands[1], future);
        Ok(future)
    }),
});

pub static AWAIT_TASKS: Primitive = Primitive::new(|call| {
    call.ask(|machine, _, _| {
        machine.join_all();
        Ok(machine.result())
    })
});

pub fn private(name: &str, is_library: bool) -> Option<&'static Primitive> {
    PRIVATE[..if is_library { PRIVATE.len() } else { 1 }]
        .iter()
        .find(|(other, _)| *other == name)
        .map(|(_, primitive)| primitive)
}

pub fn resolve(objects: &mut Objects, future: Value, result: Value) {
    [Value::TRUE, result]
        .into_iter()
        .enumerate()
        .for_each(|(index, value)| objects.set_field(future, index, value));
}

fn result(machine: &Machine, future: Value) -> Answer {
    let objects = machine.objects();
    // The clone of a Future has its result too.
    for future in std::iter::once(future).chain(objects.lineage(future)) {
        if let (Some(Value::TRUE), Some(result)) =
            (objects.field(future, 0), objects.field(future, 1))
        {
            return Ok(result);
        } else if let Some((task, TaskState::Failed(fault))) = machine
            .task_of(future)
            .and_then(|task| Some((task, machine.task_state(task)?)))
        {
            let place = machine.task_place(task).map(|span| {
                format!(
                    " at {}:{}",
                    machine.code().sources[span.source].name(),
                    machine.code().sources.position(span)
                )
            });
            return Err(Fault {
                message: format!(
                    "{} has failed{}: {}",
                    machine.task_name(task),
                    place.unwrap_or_default(),
                    fault.message
                ),
                ..fault
            }
            .into());
        }
    }
    Err(
        fault::new("mplus::no_result", "no task is computing this Future")
            .with_hint("a message with `@` makes one; tasks are not kept in an image")
            .into(),
    )
}

fn truth(objects: &Objects, selector: &str, value: Value) -> Result<bool, Trap> {
    [Value::TRUE, Value::FALSE]
        .contains(&value)
        .then_some(value == Value::TRUE)
        .ok_or_else(|| needs(objects, selector, "a Boolean", value))
}

fn logic(call: &mut Call, selector: &str, function: fn(bool, bool) -> bool) -> Answer {
    let [a, b] = operands(call, selector)?;
    Ok(Value::boolean(function(
        truth(call.objects, selector, a)?,
        truth(call.objects, selector, b)?,
    )))
}

fn new_cond(call: &mut Call) -> Answer {
    Ok(Prototype::Cond.instantiate(call.objects, [call.operands[0], call.operands[1]]))
}

fn is_taken(call: &mut Call) -> Answer {
    match [0, 1].map(|index| call.objects.field(call.operands[0], index)) {
        [Some(is_taken), Some(Value::FALSE)] => Ok(is_taken),
        _ => Err(fault::new("mplus::after_else", "nothing can follow `else`").into()),
    }
}

/// The argument of a message that may have one.
fn optional(call: &Call, selector: &str) -> Result<Option<Value>, Trap> {
    if call.operands.len() == 1 {
        Ok(None)
    } else {
        operands(call, selector).map(|[_, argument]| Some(argument))
    }
}

fn exit(call: &mut Call, selector: &str) -> Answer {
    let argument = optional(call, selector)?
        .filter(|&argument| argument != Value::NIL)
        .unwrap_or(Value::count(0));
    let status = argument
        .as_small()
        .and_then(|status| u8::try_from(status).ok());
    Err(Transfer::End(Some(status.ok_or_else(|| {
        needs(call.objects, selector, "a status from 0 to 255", argument)
    })?))
    .into())
}

/// Goes on at an exit of the innermost loop if one is chosen, and else ends the innermost method.
fn leave(
    machine: &Machine,
    exit: Option<fn(solide_vm::Exits) -> solide_vm::Address>,
    value: Value,
) -> Answer {
    let transfer = machine.activations().find_map(|activation| {
        let function = machine.function(activation);
        let scope = machine.mark(activation).scope;
        let depth = activation.depth;
        match (function.scope(scope).exits, exit) {
            (Some(exits), _) if scope == ScopeId::BODY => Some(Transfer::Goto {
                depth,
                address: exits.leave,
            }),
            (Some(exits), Some(exit)) => Some(Transfer::Goto {
                depth,
                address: exit(exits),
            }),
            _ => (scope == ScopeId::BODY
                && !function.signature.is_block
                && !function.signature.is_library)
                .then_some(Transfer::Exit {
                    depth: depth - 1,
                    value,
                }),
        }
    });
    Err(transfer.unwrap_or(Transfer::End(None)).into())
}
