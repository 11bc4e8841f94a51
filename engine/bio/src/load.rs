//! Puts a program's intermediate code into a machine.

use std::sync::Arc;

use solide_syntax::{Diagnostic, Source, SourceId, Sources, Span};
use solide_vm::{Code, Image, Limits, Machine, Objects};

use crate::code::file::is_compiled;
use crate::library::{START, UNHANDLED, observers, values};
use crate::lower::trees::Body;
use crate::lower::{self, Unit, events};
use crate::runtime::Bio;
use crate::{Compiled, mistake};

pub fn load(
    given: &Sources,
    compiled: Compiled,
    limits: Limits,
) -> Result<Machine, Vec<Diagnostic>> {
    let mut image = translate(&compiled)?;
    image.code = image.code.of_program(given);
    let start = events::function_named(&image, START).expect("the checker has found it");
    let span = image
        .code
        .function(events::function_named(&image, UNHANDLED).expect("it is built in"))
        .signature
        .span;
    let entry = events::start(
        &mut image,
        start,
        compiled.sources[SourceId::default()].name(),
        span,
    );
    Ok(Machine::new(
        image,
        Arc::new(Bio {
            declarations: compiled.declarations,
        }),
        entry,
        limits,
    ))
}

/// Fails if the machine cannot take the code.
pub fn verify(compiled: &Compiled) -> Result<(), Vec<Diagnostic>> {
    translate(compiled).map(drop)
}

fn translate(compiled: &Compiled) -> Result<Image, Vec<Diagnostic>> {
    let mut image = Image {
        objects: Objects::new(false),
        code: Code::new(compiled.sources.clone()),
    };
    values::install(&mut image.objects);
    compiled
        .declarations
        .definitions
        .iter()
        .for_each(|definition| {
            observers::add_record(
                &mut image.objects,
                &definition.name.text,
                definition.parameters.len(),
            )
        });
    let built_in = Span::new(
        image.code.sources.add(Source::new("<built in>", UNHANDLED)),
        0..UNHANDLED.len(),
    );
    let unhandled = events::unhandled(&mut image, built_in);
    events::define(&mut image, UNHANDLED, unhandled);
    define_functions(&mut image, compiled)?;
    Ok(image)
}

/// Translates every function, in place of any of its name.
pub fn define_functions(
    image: &mut Image,
    Compiled {
        sources,
        files,
        program,
        declarations,
        ..
    }: &Compiled,
) -> Result<(), Vec<Diagnostic>> {
    let is_compiled = is_compiled(&sources[SourceId::default()]);
    let mut observed = vec![UNHANDLED.to_owned()];
    for function in &program.functions {
        let unsound = |why| {
            vec![mistake::damaged(&format!(
                "is damaged: its function {:.60} {why}",
                function.name
            ))]
        };
        let body = Body::of(
            function,
            function.parameters.iter().map(String::as_str),
            declarations,
        )
        .map_err(unsound)?;
        observed.extend(events::events_in(&body).map(String::from));
        let too_large = || {
            if is_compiled {
                unsound("is too large")
            } else {
                vec![mistake::too_large(function.place.span(files))]
            }
        };
        let id = lower::function(
            Unit {
                image,
                declarations,
                files,
            },
            function,
            &body,
        )
        .ok_or_else(too_large)?;
        events::define(image, &function.name, id);
    }
    observed
        .iter()
        .for_each(|name| events::make_observable(image, name));
    Ok(())
}
