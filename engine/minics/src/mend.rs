//! Gives a running program its changed methods. Everything is checked and compiled anew, because a
//! new overload changes what other methods call.

use std::sync::Arc;

use compact_str::CompactString;
use rustc_hash::FxHashMap;
use solide_syntax::{Findings, SourceId, Sources, words};
use solide_vm::{Content, Image, Mended, Method, Revision, Unmended};

use crate::ast::MemberKind;
use crate::lexer::lex;
use crate::library::types;
use crate::model::{ClassId, Evaluation, MethodId, Model, Role};
use crate::runtime::MiniCs;
use crate::{check, load, mistake, parser};

impl MiniCs {
    pub fn apply(&self, image: &mut Image, revision: &Revision) -> Result<Mended, Unmended> {
        let mut findings = Findings::default();
        let program = check::check_files(&mut image.code.sources, &revision.new, &mut findings);
        let mut program = findings
            .or_value(program)
            .map_err(mistake::without_repeats)?;
        // The arrays that the old code has widened are still there.
        program.model.has_covariance |= self.model.has_covariance;
        let old = &self.model;
        let model = &program.model;
        let main = program.main.expect("the checker has found it");
        let sources = image.code.sources.clone();
        check_types(old, model).map_err(Unmended::NeedsRestart)?;
        let mut names =
            changed_values(&sources, revision, model).map_err(Unmended::NeedsRestart)?;
        if model[main].header.owner != old[self.main].header.owner {
            return Err(Unmended::NeedsRestart(
                "Main has moved to another class".into(),
            ));
        }
        names.extend(
            self.remove_stale_methods(image, revision, model)
                .map_err(Unmended::NeedsRestart)?,
        );

        for (id, body) in program
            .bodies
            .iter()
            .filter(|(id, _)| !model[model[*id].header.owner].is_library)
        {
            let before = slot_of(image, model, *id).and_then(|slot| match slot.content {
                Content::Method(Method::Code(function)) => Some(function),
                _ => None,
            });
            let function = load::define_method(image, model, *id, body, main)?;
            let signature = |function| &image.code.function(function).signature;
            let wording = |function| words(&sources, signature(function).span, [], lex);
            if before.is_none_or(|before| wording(before) != wording(function)) {
                names.push(signature(function).name.to_string());
            }
        }
        let mut seen = rustc_hash::FxHashSet::default();
        names.retain(|name| seen.insert(name.clone()));
        Ok(Mended {
            names,
            runtime: Arc::new(MiniCs {
                model: program.model,
                main,
            }),
        })
    }

    /// Removes the methods that are gone, or that a caller must now treat otherwise, and names them.
    fn remove_stale_methods(
        &self,
        image: &mut Image,
        revision: &Revision,
        model: &Model,
    ) -> Result<Vec<String>, String> {
        let old = &self.model;
        let mut names = Vec::new();
        for (id, method) in (0..)
            .map(MethodId)
            .zip(&old.methods)
            .filter(|(_, method)| !old[method.header.owner].is_library)
        {
            let header = &method.header;
            let owner = method.header.owner;
            let now = model[owner]
                .methods
                .iter()
                .map(|&id| &model[id])
                .find(|now| now.selector == method.selector);
            let usage = |method: &crate::model::Method| {
                let parameters =
                    Vec::from_iter(method.parameters.iter().map(|parameter| parameter.ty));
                (method.header.ty, method.header.is_static, parameters)
            };
            let is_compatible = now.map_or(header.binding.is_override, |now| {
                usage(now) == usage(method)
            });
            if is_compatible && now.is_some_and(|now| !now.header.binding.is_abstract) {
                continue;
            }
            let name = old.name_of_method(id);
            if let Some(sender) = revision
                .running_sender(image, &method.selector)
                .filter(|_| !is_compatible)
            {
                return Err(format!(
                    "{name} is gone or has another signature, and {sender}, which is running, calls it"
                ));
            }
            if let Some(slot) = slot_of(image, old, id) {
                image
                    .objects
                    .remove_slot(types::class(&image.objects, owner), slot);
                names.push(name);
            }
        }
        Ok(names)
    }
}

fn slot_of(image: &Image, model: &Model, id: MethodId) -> Option<solide_vm::Slot> {
    let objects = &image.objects;
    objects.own_slot(
        types::class(objects, model[id].header.owner),
        objects.symbol(&model[id].selector)?,
    )
}

/// Fails unless every type has the place and the layout that it had.
fn check_types(old: &Model, new: &Model) -> Result<(), String> {
    for (one, other, what) in [(old, new, "has been removed"), (new, old, "is new")] {
        let is_missing = |name: &str| {
            other
                .by_name
                .get(name)
                .is_none_or(|&id| other[id].is_library)
        };
        if let Some(class) = one
            .classes
            .iter()
            .find(|class| !class.is_library && is_missing(&class.name))
        {
            return Err(format!("the type {} {what}", class.name));
        }
    }
    if old
        .classes
        .iter()
        .zip(&new.classes)
        .any(|(old, new)| old.name != new.name)
    {
        return Err("the order of the types has changed".into());
    }
    for id in (0..old.classes.len()).map(ClassId) {
        let before = &old[id];
        let now = &new[id];
        let [fields, constants] = [false, true].map(|is_constant| {
            [old, new].map(|model| {
                let fields = model[id]
                    .fields
                    .iter()
                    .map(|&field| &model[field])
                    .filter(|field| field.constant.is_some() == is_constant);
                Vec::from_iter(fields.map(|field| {
                    // As text, a NaN equals itself.
                    let value = if let Some(Evaluation::Done(value)) = &field.constant {
                        format!("{value:?}")
                    } else {
                        String::new()
                    };
                    (
                        &field.header.name,
                        field.header.ty,
                        field.header.is_static,
                        value,
                    )
                }))
            })
        });
        let name = &now.name;
        return Err(
            if (before.base, before.is_enum) != (now.base, now.is_enum) {
                format!("the base of {name} has changed")
            } else if fields[0] != fields[1] {
                format!("the fields of {name} have changed")
            } else if constants[0] != constants[1] {
                format!("the constants of {name} have changed")
            } else if before.preparation.is_some() != now.preparation.is_some() {
                format!("the static initialisation of {name} has changed")
            } else {
                continue;
            },
        );
    }
    Ok(())
}

/// Names the methods that now give an instance's fields other initial values. Static fields have
/// their values already.
fn changed_values(
    sources: &Sources,
    revision: &Revision,
    model: &Model,
) -> Result<Vec<String>, String> {
    let [old, new] = [&revision.old, &revision.new].map(|files| initial_values(sources, files));
    let mut names = Vec::new();
    for field in model.fields.iter().filter(|field| field.constant.is_none()) {
        let header = &field.header;
        let class = &model[field.header.owner];
        let key = (class.name.clone(), header.name.clone());
        if old.get(&key) == new.get(&key) {
            continue;
        } else if header.is_static {
            return Err(format!(
                "the initial value of {}.{} has changed",
                class.name, header.name
            ));
        }
        let preparation = class
            .methods
            .iter()
            .find(|&&id| model[id].role == Role::Preparation && !model[id].header.is_static);
        names.extend(preparation.map(|&id| model.name_of_method(id)));
    }
    Ok(names)
}

/// The fields' initial values as written, by the names of the class and the field.
fn initial_values<'a>(
    sources: &'a Sources,
    files: &[SourceId],
) -> FxHashMap<(CompactString, CompactString), Vec<&'a str>> {
    let mut values = FxHashMap::default();
    for class in files.iter().flat_map(|&id| {
        parser::parse(id, sources[id].text(), false, &mut Findings::default()).types
    }) {
        for member in class.members {
            let MemberKind::Fields(fields) = member.kind else {
                continue;
            };
            values.extend(fields.into_iter().filter_map(|field| {
                Some((
                    (class.name.text.clone(), field.name.text),
                    words(sources, field.value?.span, [], lex),
                ))
            }));
        }
    }
    values
}
