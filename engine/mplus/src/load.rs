//! Puts checked sources and the library into a machine.

use std::sync::Arc;

use solide_syntax::Sources;
use solide_vm::{Code, Image, Limits, Machine, Objects};

use crate::ast::Block;
use crate::library::{self, Prototype};
use crate::lower::{Lowered, Lowerer, Origin, shadowing};
use crate::runtime::Mplus;

pub fn load(sources: Sources, files: &[Block], limits: Limits) -> Lowered<Machine> {
    let mut image = Image {
        objects: Objects::new(false),
        code: Code::new(sources),
    };
    let start = library::install(&mut image)?;
    let shadowing = shadowing(&image.objects, files);
    let mut stages = Vec::new();
    let others = files.iter().skip(1).map(|file| (file, Origin::User));
    for (file, origin) in others.chain(files.first().map(|file| (file, Origin::Main))) {
        let name = image.code.sources[file.span.source].name().to_owned();
        stages.push(Lowerer::new(&mut image, &shadowing, &name, file.span, origin).file(file)?);
    }
    let entry = image.starter(Prototype::Lobby.get(&image.objects), &stages, start);
    Ok(Machine::new(image, Arc::new(Mplus), entry, limits))
}
