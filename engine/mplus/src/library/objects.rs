//! What every object can do: be cloned, and gain and change slots, methods and its parent.

use solide_vm::{
    Access, Answer, Call, Content, Fault, FunctionId, Host, Machine, Method, Nature, Objects,
    Primitive, Slot, Symbol, Trap, Value,
};

use super::{CONTROL, PARENT, Primitives, Prototype, grid, operands};
use crate::describe::{self, brief};
use crate::fault::{self, needs};
use crate::lexer;

pub(super) static TABLES: &[(&[Prototype], Primitives)] = &[(
    &[Prototype::Object],
    &[
        ("clone", Primitive::new(clone)),
        (
            "equal",
            Primitive::new(|call| operands(call, "equal").map(|[a, b]| Value::boolean(a == b))),
        ),
        (
            "toString",
            Primitive::new(|call| {
                operands(call, "toString").and_then(|[value]| {
                    call.objects
                        .try_string(&describe::describe(call.objects, value, 200))
                })
            }),
        ),
        (
            "parent",
            Primitive::new(|call| {
                operands(call, "parent")
                    .map(|[object]| call.objects.parents(object).next().unwrap_or(Value::NIL))
            }),
        ),
        (
            "setParent",
            Primitive::new(|call| {
                let [object, parent] = operands(call, "setParent")?;
                check_parent(call.objects, object, parent)?;
                call.objects
                    .write(object, call.objects.slots(object)[0], parent);
                Ok(object)
            }),
        ),
        (
            "addSlot",
            Primitive::new(|call| operands::<4>(call, "addSlot").and_then(|_| declare(call))),
        ),
        ("changeSlot", Primitive::new(change_slot)),
        ("listSlots", Primitive::new(list_slots)),
        (
            "method",
            Primitive::new(|call| {
                operands::<4>(call, "method").and_then(|_| call.ask(compile_method))
            }),
        ),
    ],
)];

/// Takes an object, a name, a type unless there is none, and a value.
pub static DECLARE: Primitive = Primitive::new(declare);

/// Takes an object, a name, the types of the parameters, and a function's number.
pub static DEFINE: Primitive = Primitive::new(|call| {
    let [object, name, types @ .., function] = call.operands else {
        unreachable!("the compiler passes them")
    };
    define(
        call.objects,
        *object,
        *name,
        types,
        FunctionId::from_value(*function),
    )
});

pub static AS_TYPE: Primitive = Primitive::new(|call| as_type(call.objects, call.operands[0]));

/// Takes a name, and answers whether every block has a slot of it.
pub static IS_BLOCK_SLOT: Primitive = Primitive::new(|call| {
    let name = call
        .objects
        .str(call.operands[0])
        .and_then(|name| call.objects.symbol(name));
    Ok(Value::boolean(name.is_some_and(|name| {
        find(call.objects, Prototype::Block.get(call.objects), name).is_some()
    })))
});

pub fn check_can_have_slots(objects: &Objects, object: Value) -> Result<(), Fault> {
    match object {
        Value::NIL => Err(fault::new("mplus::null", "Null cannot have slots")),
        _ if objects.nature(object).is_exact => Err(fault::new(
            "mplus::read_only",
            format!(
                "{} is a value, and cannot have slots",
                brief(objects, object)
            ),
        )
        .with_hint("its prototype can")),
        _ => Ok(()),
    }
}

pub fn has_fixed_parent(objects: &Objects, object: Value) -> bool {
    let own = objects.nature(object);
    let first = objects.slots(object).first();
    own.is_unique
        || own.is_exact
        || !first.is_some_and(|slot| matches!(slot.content, Content::Parent(_)))
}

pub fn check_parent(objects: &Objects, object: Value, parent: Value) -> Result<(), Fault> {
    let kind = |value| {
        if value == Prototype::Lobby.get(objects) {
            Prototype::Object.get(objects)
        } else {
            value
        }
    };
    let why = if has_fixed_parent(objects, object) {
        "its parent is built in"
    } else if parent == object || objects.lineage(parent).any(|ancestor| ancestor == object) {
        "that would make a cycle of parents"
    } else if objects.nature(kind(parent)).name != objects.nature(object).name {
        "that is another kind of object"
    } else {
        return Ok(());
    };
    Err(fault::new(
        "mplus::parent",
        format!(
            "{} cannot have the parent {}: {why}",
            brief(objects, object),
            brief(objects, parent)
        ),
    ))
}

/// Clones the receiver. A clone has only its parent, and the data of its kind.
fn clone(call: &mut Call) -> Answer {
    let [original] = operands(call, "clone")?;
    let objects = &mut *call.objects;
    let nature = objects.nature(original);
    let is_single = [
        Prototype::Lobby,
        Prototype::Boolean,
        Prototype::Number,
        Prototype::FNumber,
        Prototype::Complex,
        Prototype::FComplex,
    ];
    if nature.is_exact
        || (nature.is_unique
            && is_single
                .iter()
                .any(|single| single.get(objects) == original))
    {
        return Ok(original);
    }
    let parent = objects.intern(PARENT);
    let elements = grid(objects, original).map(|grid| grid.elements);
    objects.reserve(
        16 * elements
            .and_then(|elements| objects.elements(elements))
            .map_or(0, <[Value]>::len),
    )?;
    let child = objects.new_child(
        Nature {
            is_unique: false,
            ..nature
        },
        parent,
        original,
        objects.unbox(original),
    )?;
    for index in 0.. {
        let Some(&slot) = objects
            .slots(original)
            .get(1 + index)
            .filter(|slot| slot.access == Access::ReadOnly)
        else {
            break;
        };
        let Some(value) = objects.field(original, index) else {
            break;
        };
        let value = if Some(value) == elements {
            objects.copy(value)?
        } else {
            value
        };
        objects.add_field(child, slot.name, slot.access, value);
    }
    Ok(child)
}

/// The slot that an object has or inherits, and whether it is its own.
fn find(objects: &Objects, object: Value, name: Symbol) -> Option<(Slot, bool)> {
    let inherited = || {
        objects
            .lineage(object)
            .find_map(|ancestor| objects.own_slot(ancestor, name))
            .map(|slot| (slot, false))
    };
    objects
        .own_slot(object, name)
        .map(|slot| (slot, true))
        .or_else(inherited)
}

fn name(objects: &mut Objects, written: Value) -> Result<Symbol, Trap> {
    let text = objects
        .str(objects.unbox(written))
        .filter(|text| lexer::is_identifier(text));
    let text =
        text.ok_or_else(|| needs(objects, "a slot", "an identifier as its name", written))?;
    // Names and slots are not in the heap, but count toward its limit.
    objects.reserve(4096 + text.len())?;
    Ok(objects
        .symbol(text)
        .ok_or_else(|| text.to_owned())
        .unwrap_or_else(|text| objects.intern(&text)))
}

/// The name of a slot that an object is to get, and the slot that it has of that name.
fn new_name(
    objects: &mut Objects,
    object: Value,
    written: Value,
) -> Result<(Symbol, Option<Slot>), Trap> {
    check_can_have_slots(objects, object)?;
    let name = name(objects, written)?;
    // The Lobby's slots are also those of a file's block.
    let is_control =
        object == Prototype::Lobby.get(objects) && CONTROL.contains(&objects.name(name));
    match find(
        objects,
        if is_control {
            Prototype::Block.get(objects)
        } else {
            object
        },
        name,
    ) {
        Some((slot, _)) if slot.access == Access::ReadOnly => {
            Err(fault::read_only(objects, slot).into())
        }
        found => Ok((
            name,
            found.filter(|&(_, is_own)| is_own).map(|(slot, _)| slot),
        )),
    }
}

fn as_type(objects: &Objects, ty: Value) -> Answer {
    if ty == Value::NIL || objects.nature(ty).is_exact {
        return Err(fault::new(
            "mplus::type",
            format!(
                "{} is no object, so it cannot be a type",
                brief(objects, ty)
            ),
        )
        .into());
    }
    Ok(ty)
}

fn declare(call: &mut Call) -> Answer {
    let ([object, written, ty @ .., value], objects) = (call.operands, &mut *call.objects) else {
        unreachable!("the compiler passes them")
    };
    let (name, own) = new_name(objects, *object, *written)?;
    if own.is_some() {
        let message = format!(
            "{} already has a slot {}",
            brief(objects, *object),
            objects.name(name)
        );
        return Err(fault::new("mplus::redeclared", message)
            .with_hint("`=` changes a slot that exists")
            .into());
    }
    let access = match ty.first() {
        Some(&ty) if objects.conforms(*value, as_type(objects, ty)?) => objects.typed(ty),
        Some(&ty) => return Err(fault::wrong_type(objects, objects.name(name), ty, *value).into()),
        None => Access::Assignable,
    };
    objects.add_field(*object, name, access, *value);
    Ok(*value)
}

fn change_slot(call: &mut Call) -> Answer {
    let [object, written, value] = operands(call, "changeSlot")?;
    let objects = &mut *call.objects;
    let name = name(objects, written)?;
    let missing = || {
        fault::new(
            "mplus::not_understood",
            format!(
                "{} has no slot {}",
                brief(objects, object),
                objects.name(name)
            ),
        )
    };
    let (slot, is_own) = find(objects, object, name).ok_or_else(missing)?;
    check_can_have_slots(objects, object)?;
    match (slot.content, slot.access) {
        (Content::Field(_), Access::Typed(ty))
            if !objects.conforms(value, objects.constant(ty)) =>
        {
            return Err(fault::wrong_type(
                objects,
                objects.name(name),
                objects.constant(ty),
                value,
            )
            .into());
        }
        (Content::Field(_), Access::Typed(_) | Access::Assignable) if is_own => {
            objects.write(object, slot, value)
        }
        (Content::Field(_), Access::Typed(_) | Access::Assignable) => {
            objects.add_field(object, name, slot.access, value)
        }
        _ => return Err(fault::breached(objects, solide_vm::Breach::Unassignable(slot)).into()),
    }
    Ok(value)
}

fn list_slots(call: &mut Call) -> Answer {
    let [object] = operands(call, "listSlots")?;
    let objects = &mut *call.objects;
    let names = Vec::from_iter(
        objects
            .slots(object)
            .iter()
            .map(|slot| objects.name(slot.name).to_owned())
            .filter(|name| lexer::is_identifier(name)),
    );
    let names = Vec::from_iter(names.iter().map(|name| objects.new_string(name)));
    let elements = objects.new_array(&names);
    Ok(Prototype::Array.instantiate(
        objects,
        [
            Value::count(names.len().min(1)),
            Value::count(names.len()),
            elements,
        ],
    ))
}

/// Defines a method, which replaces the object's own slot of its name.
pub fn define(
    objects: &mut Objects,
    object: Value,
    written: Value,
    types: &[Value],
    function: FunctionId,
) -> Answer {
    let (name, own) = new_name(objects, object, written)?;
    types
        .iter()
        .try_for_each(|&ty| as_type(objects, ty).map(drop))?;
    let access = objects.taking(types);
    if let Some(own) = own {
        objects.remove_slot(object, own);
    }
    objects.add_slot(
        object,
        Slot {
            name,
            content: Content::Method(Method::Code(function)),
            access,
        },
    );
    Ok(object)
}

/// `method` with a list or a block that is no literal, so the block is compiled again.
fn compile_method(machine: &mut Machine, operands: &[Value], _: &mut dyn Host) -> Answer {
    let objects = machine.objects();
    let [object, name, list, block] = [0, 1, 2, 3].map(|index| operands[index]);
    let body = machine
        .block_function(block)
        .ok_or_else(|| needs(objects, "method", "a block", block))?
        .signature
        .span;
    let pairs = grid(objects, list)
        .filter(|list| matches!(list.columns, 0 | 2))
        .and_then(|list| objects.elements(list.elements));
    let pairs = pairs
        .or((list == Value::NIL).then_some(&[]))
        .ok_or_else(|| {
            needs(
                objects,
                "method",
                "Null, or an array with a type and a name in each row",
                list,
            )
        })?;
    let mut types = Vec::new();
    let mut names = Vec::<String>::new();
    for pair in pairs.chunks_exact(2) {
        let name = objects.str(objects.unbox(pair[1])).filter(|name| {
            lexer::is_identifier(name)
                && *name != "self"
                && !names.iter().any(|other| other == name)
        });
        names.push(
            name.ok_or_else(|| {
                needs(
                    objects,
                    "an argument",
                    "an identifier of its own as its name",
                    pair[1],
                )
            })?
            .into(),
        );
        types.push(pair[0]);
    }
    let title = objects
        .str(objects.unbox(name))
        .unwrap_or_default()
        .to_owned();
    let known = machine.code().method_at(body, &names);
    let function = known.or_else(|| {
        machine.extend(|runtime, image| runtime.compile_method(image, &title, body, &names))
    });
    let function =
        function.ok_or_else(|| fault::new("mplus::too_large", "this block cannot be a method"))?;
    define(machine.objects_mut(), object, name, &types, function)
}
