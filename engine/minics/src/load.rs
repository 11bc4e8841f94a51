//! Puts a checked program and the library into a machine.

use std::sync::Arc;

use solide_syntax::Sources;
use solide_vm::{Code, Content, FunctionId, Image, Limits, Machine, Method, Objects};

use crate::bound::{Body, Program};
use crate::check::Bind;
use crate::library::{self, types};
use crate::lower::{Lowered, Lowerer};
use crate::model::{MethodId, Model};
use crate::runtime::MiniCs;

pub fn load(
    given: &Sources,
    sources: Sources,
    Program {
        mut model,
        bodies,
        main,
    }: Program,
    bind: Bind,
    limits: Limits,
) -> Lowered<Machine> {
    let mut image = Image {
        objects: Objects::new(false),
        code: Code::new(sources).of_program(given),
    };
    let main = main.expect("the checker has found it");
    types::install(&mut image.objects, &model);
    // All other methods are called without a lookup.
    for id in (0..model.methods.len()).map(MethodId).filter(|&id| {
        model[id].header.binding.is_extern && model[id].header.binding.can_be_overridden()
    }) {
        define(
            &mut image,
            &model,
            id,
            Method::Primitive(library::primitive(&model, id)),
        );
    }
    for (id, body) in &bodies {
        define_method(&mut image, &model, *id, body, main)?;
    }
    let entry = Lowerer::new(&mut image, &model, &[], model[main].header.owner, main).start()?;
    // A method of the library can run only if some code sends its selector.
    let mut unbound = Vec::from_iter((0..model.methods.len()).map(MethodId).filter(|&id| {
        limits.only_runs
            && model[model[id].header.owner].is_library
            && !model[id].header.binding.is_extern
    }));
    while let Some(index) = unbound
        .iter()
        .position(|&id| image.objects.symbol(&model[id].selector).is_some())
    {
        let id = unbound.swap_remove(index);
        if let Some(body) = bind(&mut model, id) {
            define_method(&mut image, &model, id, &body, main)?;
        }
    }
    Ok(Machine::new(
        image,
        Arc::new(MiniCs { model, main }),
        entry,
        limits,
    ))
}

/// Compiles a method, and gives it to its class.
pub fn define_method(
    image: &mut Image,
    model: &Model,
    id: MethodId,
    body: &Body,
    main: MethodId,
) -> Lowered<FunctionId> {
    let function =
        Lowerer::new(image, model, &body.locals, model[id].header.owner, main).method(id, body)?;
    define(image, model, id, Method::Code(function));
    Ok(function)
}

fn define(image: &mut Image, model: &Model, id: MethodId, method: Method) {
    let objects = &mut image.objects;
    let owner = model[id].header.owner;
    let selector = objects.intern(&model[id].selector);
    objects.redefine(
        types::class(objects, owner),
        selector,
        Content::Method(method),
    );
}
