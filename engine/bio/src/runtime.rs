//! Answers the machine's questions about BIO, and compiles what the debugger evaluates.

use solide_syntax::{Diagnostic, Findings, SourceId, Span};
use solide_vm::{
    Access, Answer, Breach, Capture, Change, ConstantId, Content, Context, Entry, Fault, Image,
    Location, Machine, Marker, Mended, Message, Miss, Objects, Op, Revision, Runtime, Unmended,
    Value,
};

use crate::check::{self, Declarations};
use crate::fault::{self, Cause};
use crate::library::values::{Landmark, Type, UNSET};
use crate::library::{dict, errors, observers};
use crate::lower::trees::Body;
use crate::lower::{self, Unit, events};
use crate::{code, describe, mistake, parser};

/// Marks the read of a field that need not be there.
pub const PROBE: Marker = Marker::Tag(0);
/// Marks a read on the path of a global variable.
pub const GLOBAL: Marker = Marker::Tag(1);

pub struct Bio {
    pub declarations: Declarations,
}

impl Runtime for Bio {
    fn missed(
        &self,
        objects: &Objects,
        &Message { receiver, site, .. }: &Message,
    ) -> Result<Miss, Fault> {
        let name = objects.name(site.selector);
        let ty = Type::of(objects, receiver);
        let field = name.strip_suffix('=').and_then(|name| objects.symbol(name));
        let message = match (field, ty) {
            (Some(field), Type::Struct) => return Ok(Miss::Assign(field)),
            _ if field.is_some() || site.marker == PROBE => {
                return Ok(Miss::Answer(ConstantId::from_value(
                    Landmark::Unset.get(objects),
                )));
            }
            _ if receiver == objects.globals() => format!("there is no global variable {name}"),
            (_, Type::Unset) => format!("there is no local variable to have the field {name}"),
            _ => format!("{} has no field {name}", ty.phrase()),
        };
        Err(if site.marker == GLOBAL {
            Cause::NoGlobal
        } else {
            Cause::NoLocal
        }
        .fault(message))
    }

    fn recover(&self, machine: &mut Machine, fault: &Fault) -> Option<Answer> {
        errors::recover(machine, fault)
    }

    fn occasion(&self, machine: &Machine, depth: usize) -> Option<String> {
        let caller = machine
            .activations_in(depth.checked_sub(1).filter(|&depth| depth > 0)?)
            .next()?;
        let event = machine
            .name(caller)
            .strip_prefix(events::DISPATCHER_PREFIX)
            .filter(|_| matches!(machine.code().op(caller.address), Op::Apply { .. }));
        match event {
            Some(event) => Some(format!("observes {event}")),
            // An observer that is an event too runs above its own dispatcher.
            None if machine.name(caller).starts_with(events::DISPATCHER_PREFIX) => {
                self.occasion(machine, depth - 1)
            }
            None => None,
        }
    }

    fn observers(&self, objects: &Objects, function: &str) -> Option<Vec<String>> {
        Some(observers::names(
            objects,
            observers::record(objects, function)?,
        ))
    }

    fn permits(&self, objects: &Objects, object: Value, change: Change) -> Result<(), String> {
        match (change, Type::of(objects, object)) {
            (Change::Write(slot), Type::Struct) if matches!((slot.content, slot.access), (Content::Field(_), Access::Assignable)) => Ok(()),
            (Change::WriteElement, Type::Array) => Ok(()),
            _ => Err("in BIO only variables, the fields of structs and the elements of arrays can change".into()),
        }
    }

    fn breached(&self, objects: &Objects, breach: Breach) -> Fault {
        fault::breached(objects, breach)
    }

    fn describe(&self, objects: &Objects, value: Value, width: usize) -> String {
        if value == UNSET {
            "(not yet assigned)".into()
        } else {
            describe::describe(objects, value, width)
        }
    }

    fn is_stand_in(&self, objects: &Objects, value: Value) -> bool {
        value == UNSET || value == Landmark::Program.get(objects)
    }

    fn parts(
        &self,
        objects: &Objects,
        object: Value,
        most: usize,
    ) -> Option<(Vec<(String, Value)>, usize)> {
        const KEY_WIDTH: usize = 60;
        match Type::of(objects, object) {
            Type::Dict => {
                let entries = dict::entries(objects, object).take(most);
                let named = entries
                    .map(|(key, value)| (describe::describe(objects, key, KEY_WIDTH), value));
                Some((named.collect(), dict::size(objects, object)))
            }
            Type::Error => {
                let parts =
                    errors::SHOWN.map(|(name, part)| (name.into(), part.of(objects, object)));
                Some((parts.into(), errors::SHOWN.len()))
            }
            _ => None,
        }
    }

    fn first_index(&self) -> usize {
        0
    }

    fn mend(&self, image: &mut Image, revision: &Revision) -> Result<Mended, Unmended> {
        self.apply(image, revision)
    }

    fn compile_entry(
        &self,
        image: &mut Image,
        source: SourceId,
        context: &Context,
    ) -> Result<Entry, Vec<Diagnostic>> {
        let mut findings = Findings::default();
        let declarations = &self.declarations;
        let text = image.code.sources[source].text();
        let parts = parser::parse_entry(source, text, &mut findings);
        let span = Span::new(source, 0..text.len());
        check::check_entry(declarations, &parts, &mut findings);
        findings.or_value(())?;
        let register = |location| {
            if let Location::Register(register) = location {
                Some(Capture::Cell(register))
            } else {
                None
            }
        };
        let (visible, captures): (Vec<_>, Vec<_>) = context
            .variables
            .iter()
            .filter_map(|&variable| Some((variable, register(variable.location)?)))
            .unzip();
        let function = code::generate_entry(declarations, &parts, span);
        let too_large = || vec![mistake::too_large(span)];
        let names = visible.iter().map(|variable| variable.name.as_str());
        // To a program, `self` is a name like any other.
        let receiver = if names.clone().any(|name| name == "self") {
            "its receiver"
        } else {
            "self"
        };
        let names = std::iter::once(receiver).chain(names);
        let body = Body::of(&function, names, declarations).map_err(|_| too_large())?;
        let files = Vec::from_iter(image.code.sources.iter().map(|(id, _)| id));
        events::events_in(&body).for_each(|name| events::make_observable(image, name));
        let function = lower::entry(
            Unit {
                image,
                declarations,
                files: &files,
            },
            &function,
            &body,
            &visible,
        )
        .ok_or_else(too_large)?;
        Ok(Entry {
            function,
            captures,
            runtime: None,
        })
    }
}
