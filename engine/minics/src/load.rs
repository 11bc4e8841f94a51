//! Puts a checked program and the library into a machine.

use std::sync::Arc;

use solide_syntax::Sources;
use solide_vm::{Code, Content, Image, Limits, Machine, Method, Objects};

use crate::bound::Program;
use crate::library::{self, types};
use crate::lower::{Lowered, Lowerer};
use crate::model::MethodId;
use crate::runtime::MiniCs;

pub fn load(
    sources: Sources,
    Program {
        model,
        bodies,
        main,
    }: Program,
    limits: Limits,
) -> Lowered<Machine> {
    let (mut image, main) = (
        Image {
            objects: Objects::new(false),
            code: Code::new(sources),
        },
        main.expect("the checker has found it"),
    );
    types::install(&mut image.objects, &model);
    let define = |image: &mut Image, id: MethodId, method| {
        let selector = image.objects.intern(&model[id].selector);
        image.objects.define(
            types::class(&image.objects, model[id].header.owner),
            selector,
            Content::Method(method),
        );
    };
    // The others are called without a lookup.
    for id in (0..model.methods.len()).map(MethodId).filter(|&id| {
        model[id].header.binding.is_extern && model[id].header.binding.can_be_overridden()
    }) {
        define(
            &mut image,
            id,
            Method::Primitive(library::primitive(&model, id)),
        );
    }
    for (id, body) in &bodies {
        let function = Lowerer::new(
            &mut image,
            &model,
            &body.locals,
            model[*id].header.owner,
            main,
        )
        .method(*id, body)?;
        define(&mut image, *id, Method::Code(function));
    }
    let entry = Lowerer::new(&mut image, &model, &[], model[main].header.owner, main).start()?;
    Ok(Machine::new(
        image,
        Arc::new(MiniCs { model, main }),
        entry,
        limits,
    ))
}
