//! Puts checked sources and the library into a machine.

use std::sync::Arc;

use solide_syntax::Sources;
use solide_vm::{Code, FunctionId, Image, Limits, Machine, Objects};

use crate::ast::Program;
use crate::library::{self, Landmark};
use crate::lower::literals::{FileConstants, Literals};
use crate::lower::{DefaultResult, Home, Lowered, Lowerer, Origin};
use crate::runtime::Marvin;

pub fn load(sources: Sources, programs: &[Program], limits: Limits) -> Lowered<Machine> {
    let mut image = Image {
        objects: Objects::new(false),
        code: Code::new(sources),
    };
    let mut runtime = Marvin::default();
    let mut stages = Vec::new();
    let start = library::install(
        &mut image,
        limits.only_runs.then_some(&mut runtime.deferred),
    );
    let files = programs
        .iter()
        .skip(1)
        .map(|program| (program, Origin::User));
    for (program, origin) in files.chain(programs.first().map(|program| (program, Origin::Main))) {
        let file = program.body.span.source;
        let kept = FileConstants::new(&mut image.objects, program);
        let name = image.code.sources[file].name().to_owned();
        let mut literals = Literals::of(&mut image.objects, program, &kept);
        runtime.files.insert(file, kept);
        for index in 0..program.objects.len() {
            literals.fill(&mut image, program, index, literals.objects[index])?;
        }
        stages.extend(literals.loader(&mut image, program, &name)?);
        stages.push(lower_file(&mut image, &mut literals, program, origin)?);
        runtime
            .file_slots
            .extend(program.body.slots.iter().map(|slot| slot.name.text.clone()));
        runtime
            .read_only_writers
            .append(&mut literals.read_only_writers);
    }

    let entry = image.starter(Landmark::Lobby.get(&image.objects), &stages, start);
    Ok(Machine::new(image, Arc::new(runtime), entry, limits))
}

/// Compiles a file's own code.
pub fn lower_file(
    image: &mut Image,
    literals: &mut Literals,
    program: &Program,
    origin: Origin,
) -> Lowered<FunctionId> {
    let span = program.body.span;
    let home = Home {
        name: image.code.sources[span.source].name().into(),
        span,
        holder: image.objects.keep(Landmark::Lobby.get(&image.objects)),
        origin,
    };
    Lowerer::new(image, literals, home).method(&[], &program.body, DefaultResult::LastValue)
}
