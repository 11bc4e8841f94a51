//! The code around the program's functions: its start, and the calling of observers.
//!
//! ATTACH_TO_EVENT takes names, so the functions that can become events are known. Only those
//! functions get a *dispatcher* under their name, which calls their observers and then the function
//! itself.

use std::sync::Arc;

use solide_syntax::Span;
use solide_vm::{
    Access, Content, FunctionBuilder, FunctionId, Image, Intrinsic, Method, Op, Operand, Register,
    Relation, Signature, Slot, Value,
};

use super::site;
use super::trees::{Body, Kind};
use crate::library::values::Landmark;
use crate::library::{self, observers, support};

/// What the name of a dispatcher starts with.
pub const DISPATCHER_PREFIX: &str = "observers of ";

/// The names that a body makes events of.
pub fn events_in<'a>(body: &'a Body) -> impl Iterator<Item = &'a str> {
    let attached = body.nodes.iter().filter_map(|node| match &node.kind {
        Kind::Builtin(builtin, arguments) if builtin.name == "ATTACH_TO_EVENT" => Some(arguments),
        _ => None,
    });
    attached
        .flat_map(|arguments| arguments.iter().step_by(2))
        .filter_map(|&node| body.name(node))
}

/// Makes `function` the function that runs under a name, after the observers if it has any.
pub fn define(image: &mut Image, name: &str, function: FunctionId) {
    let own = own_selector(name);
    let selector = if method(image, &own).is_some() {
        &own
    } else {
        name
    };
    set_method(image, selector, function);
}

/// Gives a function a dispatcher, unless it has one or there is no such function.
pub fn make_observable(image: &mut Image, name: &str) {
    let own = own_selector(name);
    let (Some(function), None, Some(record)) = (
        method(image, name),
        method(image, &own),
        observers::record(&image.objects, name),
    ) else {
        return;
    };
    let Signature { arity, span, .. } = image.code.function(function).signature;
    let mut code = builder(&format!("{DISPATCHER_PREFIX}{name}"), arity, span);
    let [count, list, index, first] = [0, 1, 2, 3].map(|offset| code.top().plus(offset));
    let turn = code.label();
    let done = code.label();
    let condition = first.plus(arity);
    let ops = [
        image.load(list, record),
        Op::Field {
            dst: list,
            object: list,
            index: observers::OBSERVERS as u32,
        },
        Op::Apply {
            dst: count,
            first: list,
            count: 1,
            primitive: &library::builtin("SIZE").expect("it is built in").primitive,
        },
        Op::Load {
            dst: index,
            value: Value::count(0),
        },
    ];
    let copies = (0..arity).map(|offset| Op::Move {
        dst: first.plus(offset),
        src: Register(1 + offset),
    });
    ops.into_iter().chain(copies).for_each(|op| {
        code.emit(op, span);
    });
    code.set_top(condition);
    code.place(turn);
    let less = library::builtin("LS").expect("it is built in").tag();
    let ops = [
        Op::Calculate {
            dst: condition,
            a: index,
            b: Operand::Register(count),
            operation: Intrinsic::Compare(Relation::LESS),
            is_narrow: true,
            primitive: &support::BINARY,
            tag: less,
        },
        Op::Branch {
            condition,
            if_false: done,
            otherwise: done,
        },
        Op::Apply {
            dst: condition,
            first: list,
            count: arity.saturating_add(2),
            primitive: &observers::NOTIFY,
        },
        support::count_up(index),
        Op::Jump { to: turn },
    ];
    ops.into_iter().for_each(|op| {
        code.emit(op, span);
    });
    code.place(done);
    let argument = Operand::Register(if arity == 0 { Register::SELF } else { first });
    code.emit(
        Op::Send {
            dst: index,
            receiver: Register::SELF,
            argument,
            window: index,
            site: site(image, &own, arity.into()),
        },
        span,
    );
    code.emit(Op::Return { src: index }, span);
    if let Some(dispatcher) = code.finish(&mut image.code) {
        set_method(image, &own, function);
        set_method(image, name, dispatcher);
    }
}

/// The event of an unhandled error, which does nothing by itself.
pub fn unhandled(image: &mut Image, span: Span) -> FunctionId {
    let mut code = builder(library::UNHANDLED, 1, span);
    code.emit(
        Op::Load {
            dst: Register(1),
            value: Value::NIL,
        },
        span,
    );
    code.emit(Op::Return { src: Register(1) }, span);
    code.finish(&mut image.code).expect("it has two registers")
}

/// What calls `onSTART`, with the program's name and arguments if it takes them.
pub fn start(image: &mut Image, function: FunctionId, program: &str, span: Span) -> FunctionId {
    let mut code = builder("start", 0, span);
    let arity = image.code.function(function).signature.arity;
    let window = Register(1);
    let arguments = Register(2);
    let name = image.objects.new_string(program);
    let site = solide_vm::Site {
        addressee: solide_vm::Addressee::Static(function),
        ..site(image, library::START, arity.into())
    };
    let ops = [
        image.load(window, Landmark::Program.get(&image.objects)),
        image.load(arguments, name),
        Op::Apply {
            dst: arguments,
            first: arguments,
            count: 1,
            primitive: &support::ARGUMENTS,
        },
        Op::Send {
            dst: window,
            receiver: window,
            argument: Operand::Register(window.plus(arity)),
            window,
            site,
        },
        Op::Return { src: window },
    ];
    ops.into_iter().for_each(|op| {
        code.emit(op, span);
    });
    code.finish(&mut image.code)
        .expect("it has three registers")
}

/// Whether a function has a dispatcher.
pub fn is_event(image: &Image, name: &str) -> bool {
    method(image, &own_selector(name)).is_some()
}

/// The function itself, not its dispatcher.
pub fn function_named(image: &Image, name: &str) -> Option<FunctionId> {
    method(image, &own_selector(name)).or_else(|| method(image, name))
}

fn own_selector(name: &str) -> String {
    format!("{name} itself")
}

fn method(image: &Image, selector: &str) -> Option<FunctionId> {
    let objects = &image.objects;
    match objects
        .own_slot(Landmark::Functions.get(objects), objects.symbol(selector)?)?
        .content
    {
        Content::Method(Method::Code(function)) => Some(function),
        _ => None,
    }
}

fn set_method(image: &mut Image, selector: &str, function: FunctionId) {
    let objects = &mut image.objects;
    let holder = Landmark::Functions.get(objects);
    let name = objects.intern(selector);
    objects.put_slot(
        holder,
        Slot {
            name,
            content: Content::Method(Method::Code(function)),
            access: Access::ReadOnly,
        },
    );
}

fn builder(name: &str, arity: u16, span: Span) -> FunctionBuilder {
    let name: Arc<str> = name.into();
    FunctionBuilder::new(Signature {
        home_name: name.clone(),
        name,
        home: span,
        holder: None,
        span,
        arity,
        is_block: false,
        is_library: true,
        is_main: false,
    })
}
