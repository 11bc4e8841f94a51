//! Gives a running program its changed and new functions. All functions are compiled anew, because
//! a default value is a part of each caller.

use std::sync::Arc;

use solide_syntax::{SourceId, words};
use solide_vm::{Image, Mended, Revision, Unmended};

use crate::ast::Definition;
use crate::code::file::is_compiled;
use crate::lexer::lex;
use crate::library::{START, observers};
use crate::lower::events;
use crate::runtime::Bio;
use crate::{Options, compile_files, load};

impl Bio {
    pub fn apply(&self, image: &mut Image, revision: &Revision) -> Result<Mended, Unmended> {
        if is_compiled(&image.code.sources[SourceId::default()]) {
            return Err(Unmended::NeedsRestart(
                "a compiled program cannot be changed as it runs".into(),
            ));
        }
        let compiled = compile_files(
            image.code.sources.clone(),
            &revision.new,
            Options {
                optimises: true,
                needs_start: true,
            },
        )?;
        image.code.sources = compiled.sources.clone();
        let old = &self.declarations;
        let new = &compiled.declarations;
        if let Some(gone) = old
            .definitions
            .iter()
            .find(|old| new.get(&old.name.text).is_none())
        {
            return Err(Unmended::NeedsRestart(format!(
                "the function {} has been removed",
                gone.name.text
            )));
        }
        let mut names = Vec::new();
        let wording = |definition: &Definition| words(&compiled.sources, definition.span, [], lex);
        for definition in &new.definitions[1..] {
            let name = &definition.name.text;
            let arity = definition.parameters.len();
            match old.get(name) {
                None => observers::add_record(&mut image.objects, name, arity),
                Some(before) if wording(before) == wording(definition) => continue,
                Some(before) if has_compatible_parameters(before, definition) => {}
                Some(_) => {
                    self.check_unbound(image, revision, name).map_err(|why| {
                        Unmended::NeedsRestart(format!(
                            "the parameters of {name} have changed, and {why}"
                        ))
                    })?;
                    observers::set_arity(&mut image.objects, name, arity);
                }
            }
            names.push(name.clone());
        }
        let start =
            |image: &Image| events::function_named(image, START).expect("the checker has found it");
        let before = start(image);
        load::define_functions(image, &compiled)?;
        image.code.replace(before, start(image));
        Ok(Mended {
            names,
            runtime: Arc::new(Bio {
                declarations: compiled.declarations,
            }),
        })
    }

    /// Fails if something that stays relies on the parameters that a function had.
    fn check_unbound(&self, image: &Image, revision: &Revision, name: &str) -> Result<(), String> {
        let objects = &image.objects;
        let mut records = self
            .declarations
            .definitions
            .iter()
            .filter_map(|event| observers::record(objects, &event.name.text));
        if name == START {
            Err("the program starts with it".into())
        } else if events::is_event(image, name) {
            Err("it is an event".into())
        } else if records.any(|event| {
            observers::names(objects, event)
                .iter()
                .any(|observer| observer == name)
        }) {
            Err("it observes an event".into())
        } else {
            revision
                .running_sender(image, name)
                .map_or(Ok(()), |sender| {
                    Err(format!("{sender}, which is running, calls it"))
                })
        }
    }
}

/// Whether a call that was compiled for the `old` definition fits the `new` one. Parameters may
/// have been renamed, but not moved.
fn has_compatible_parameters(old: &Definition, new: &Definition) -> bool {
    let stays = |(index, parameter): (usize, &crate::ast::Parameter)| {
        new.parameters
            .iter()
            .position(|other| other.name.text == parameter.name.text)
            .is_none_or(|now| now == index)
    };
    old.parameters.len() == new.parameters.len() && old.parameters.iter().enumerate().all(stays)
}
