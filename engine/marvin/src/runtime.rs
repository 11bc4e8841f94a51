//! Answers the machine's questions about Marvin, and compiles what is typed at a prompt.

use rustc_hash::FxHashMap;
use solide_syntax::{Diagnostic, Findings, SourceId};
use solide_vm::{
    Access, Breach, Change, Content, Context, Entry, Fault, FunctionId, Image, Machine, Mended,
    Message, Miss, Nest, Objects, Op, Purpose, Register, Revision, Runtime, Stub, Symbol, Unmended,
    Value,
};

use crate::ast::{Object, Program};
use crate::library::{self, ADOPT_SLOTS, Landmark, exceptions};
use crate::lower::literals::{FileConstants, Literals};
use crate::lower::{DefaultResult, Home, Lowered, Lowerer, Origin};
use crate::{check, describe, fault, parser};

/// What hints and mending need to know of the sources.
#[derive(Clone, Default)]
pub struct Marvin {
    /// The constants of each version of each file.
    pub files: FxHashMap<SourceId, FileConstants>,
    /// The slots of the files' own code.
    pub file_slots: Vec<String>,
    /// The selectors that were sent to `self` because the variable of their name is read-only.
    pub read_only_writers: Vec<String>,
    pub deferred: Vec<library::Outlined>,
}

impl Runtime for Marvin {
    fn missed(&self, objects: &Objects, message: &Message) -> Result<Miss, Fault> {
        let selector = objects.symbol("slotNotFound:").expect("the library has it");
        let handler = objects
            .lookup(message.receiver, selector, None)
            .map(|found| found.slot.content);
        let built_in = |landmark: Landmark| {
            objects
                .own_slot(landmark.get(objects), selector)
                .map(|slot| slot.content)
        };
        // The library's two handlers are not run, so that a global costs no more than a slot, and
        // an error is that of the user's own send.
        if handler.is_some() && handler == built_in(Landmark::OriginalLobby) {
            library::global(objects, message.site.selector)
                .map(Miss::Answer)
                .ok_or_else(|| fault::not_understood(objects, message, self))
        } else if handler.is_none() || handler == built_in(Landmark::PrototypeTraits) {
            Err(fault::not_understood(objects, message, self))
        } else {
            Ok(Miss::Handler(selector))
        }
    }

    fn reify(&self, objects: &mut Objects, selector: Symbol, arguments: &[Value]) -> Value {
        let selector =
            objects.symbol_object(selector, objects.shape(Landmark::Symbol.get(objects)));
        let arguments = objects.new_array(arguments);
        objects.instantiate(Landmark::Message.get(objects), [selector, arguments])
    }

    /// Mends an object from an image. Hashes follow from identities, so a hashed collection must be
    /// built again.
    fn reopen(&self, objects: &mut Objects, object: Value) {
        if let Some(slot) = objects
            .symbol("_buckets")
            .and_then(|name| objects.own_slot(object, name))
            .filter(|slot| matches!(slot.content, Content::Field(_)))
        {
            objects.write(object, slot, Value::NIL);
        }
    }

    fn compile_deferred(&self, image: &mut Image, number: u32) -> Option<FunctionId> {
        self.deferred.get(number as usize)?.compile(image)
    }

    fn deferred_name(&self, objects: &Objects, number: u32) -> Option<String> {
        Some(self.deferred.get(number as usize)?.name(objects))
    }

    fn rescuer(&self, machine: &Machine, fault: &Fault) -> Option<(Value, Symbol)> {
        exceptions::rescuer(machine, fault)
    }

    fn permits(&self, objects: &Objects, object: Value, change: Change) -> Result<(), String> {
        match change {
            Change::Write(slot) if matches!(slot.content, Content::Method(_)) => {
                Err("to replace a method, add a slot of its name".into())
            }
            Change::Write(slot) if slot.access != Access::ReadOnly => Ok(()),
            Change::WriteElement | Change::Parent(_) => Ok(()),
            _ if library::is_prototype(objects, object) => Ok(()),
            _ => Err(format!(
                "{} is the library's, and only a prototype's slots can be changed",
                describe::brief(objects, object)
            )),
        }
    }

    fn breached(&self, objects: &Objects, breach: Breach) -> Fault {
        fault::breached(objects, breach)
    }

    fn describe(&self, objects: &Objects, value: Value, width: usize) -> String {
        describe::describe(objects, value, width)
    }

    fn mend(&self, image: &mut Image, revision: &Revision) -> Result<Mended, Unmended> {
        self.apply(image, revision)
    }

    fn stub(&self, machine: &Machine, message: &Message, _: &[Value]) -> Option<Stub> {
        self.method_stub(machine, message)
    }

    fn compile_entry(
        &self,
        image: &mut Image,
        source: SourceId,
        context: &Context,
    ) -> Result<Entry, Vec<Diagnostic>> {
        let text = image.code.sources.shared(source);
        let mut findings = Findings::default();
        let parse = if context.purpose == Purpose::Slots {
            parser::parse_slots
        } else {
            parser::parse
        };
        let mut program = parse(source, text.text(), &mut findings);
        let adopter = match context.purpose {
            Purpose::Value | Purpose::File => None,
            Purpose::Prompt => Some(Landmark::Lobby.get(&image.objects)),
            Purpose::Slots => Some(context.receiver),
        };
        let adopter = adopter.filter(|_| !program.body.slots.is_empty());
        if adopter.is_some() {
            program.objects.push(Object {
                slots: std::mem::take(&mut program.body.slots),
                name: None,
                span: program.body.span,
            });
        }
        check::check(&program, &mut findings);
        findings.or_value(())?;
        entry(image, &program, context, adopter).map_err(|mistake| vec![*mistake])
    }
}

/// Compiles an entry. The `adopter` gets the slots of its last object.
fn entry(
    image: &mut Image,
    program: &Program,
    context: &Context,
    adopter: Option<Value>,
) -> Lowered<Entry> {
    let span = program.body.span;
    let mut literals = Literals::new(&mut image.objects, program);
    for index in 0..program.objects.len() {
        let holder = adopter.filter(|_| index + 1 == program.objects.len());
        literals.fill(
            image,
            program,
            index,
            holder.unwrap_or(literals.objects[index]),
        )?;
    }
    let loader = literals.loader(image, program, "an evaluation")?;
    let adoption = adopter.zip(literals.objects.last().copied());
    let holder = context
        .holder
        .unwrap_or_else(|| image.objects.keep(context.receiver));
    let home = Home {
        name: "an evaluation".into(),
        span,
        holder,
        origin: Origin::User,
    };
    let mut lowerer = Lowerer {
        nest: Nest::within(&context.variables),
        ..Lowerer::new(image, &mut literals, home)
    };
    lowerer.open(span, 0, true, true);
    if let Some(loader) = loader {
        lowerer.call_in_lobby(loader, span);
    }
    if let Some((adopter, template)) = adoption {
        let first = lowerer.push_constant(adopter, span);
        lowerer.push_constant(template, span);
        lowerer.apply(&ADOPT_SLOTS, first, span);
    }
    lowerer.body(
        &program.body,
        std::iter::empty(),
        Register(1),
        DefaultResult::LastValue,
        |src| Op::Return { src },
    )?;
    let function = lowerer.close(span)?;
    Ok(Entry {
        function,
        captures: lowerer.nest.captures_from_context(span),
        runtime: None,
    })
}
