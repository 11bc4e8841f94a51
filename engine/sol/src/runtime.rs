//! Answers the machine's questions about SOL, and compiles what is typed at a prompt.

use std::sync::Arc;

use solide_syntax::{Diagnostic, Findings, SourceId, Span};
use solide_vm::{
    Breach, Change, Content, Context, Entry, Fault, Image, Machine, Mended, Message, Miss, Objects,
    Purpose, Revision, Role, Runtime, Stub, Unmended, Value,
};

use crate::ast::{Block, Expr, ExprKind, Name, Send};
use crate::hierarchy::{Bases, Hierarchy};
use crate::library::Library;
use crate::load::{Origin, define_methods};
use crate::lower::{Home, Lowerer};
use crate::mistake::Mistake;
use crate::{Edition, check, describe, fault, parser};

#[derive(Clone)]
pub struct Sol {
    /// Whether the program's source is only a listing of the XML that it was given as.
    pub is_from_xml: bool,
    pub edition: Edition,
    pub bases: Bases,
    pub library: Library,
}

impl Runtime for Sol {
    fn missed(&self, objects: &Objects, message: &Message) -> Result<Miss, Fault> {
        fault::missed(objects, message.receiver, &message.site, self.edition).map(Miss::Assign)
    }

    fn permits(&self, objects: &Objects, object: Value, change: Change) -> Result<(), String> {
        let refusal = match change {
            Change::Write(slot) => match slot.content {
                Content::Field(_) => return Ok(()),
                Content::Parent(_) => "in SOL an object keeps its class, and a class its parent",
                Content::Constant(_) | Content::Method(_) => "in SOL only attributes can be set",
            },
            Change::Add if objects.proper_name(object).is_none() => return Ok(()),
            Change::Add | Change::WriteElement => "in SOL only instances have attributes",
            Change::Parent(_) => "in SOL an object keeps its class",
            Change::Remove(_) => "SOL has no way to remove an attribute or a method",
        };
        Err(refusal.into())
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
        let (classes, mut body) =
            parser::parse_entry(source, text.text(), self.edition, &mut findings);
        if let Some(class) = classes
            .first()
            .filter(|_| context.purpose != Purpose::Prompt)
        {
            findings.add(Mistake::Syntax.at(
                class.name.span,
                "a class cannot be defined in a running program",
            ));
        }
        if context.purpose == Purpose::Slots {
            as_attributes(&mut body, &mut findings);
        }
        let hierarchy = Hierarchy::after(self.bases.clone(), &classes);
        check::check_classes(&classes, &hierarchy, self.edition, &mut findings);
        let objects = &mut image.objects;
        let kept = objects
            .slots(objects.globals())
            .iter()
            .filter(|slot| matches!(slot.content, Content::Field(_)));
        let kept = kept.map(|slot| (objects.name(slot.name), Role::Local));
        // Outermost first, so that an inner variable replaces the outer one that it hides.
        let variables = context
            .variables
            .iter()
            .rev()
            .filter(|variable| variable.role != Role::Receiver);
        let variables =
            kept.chain(variables.map(|variable| (variable.name.as_str(), variable.role)));
        check::check_entry(
            &body,
            variables,
            &hierarchy.bases,
            self.edition,
            &mut findings,
        );
        findings.or_value(())?;

        if context.purpose == Purpose::Prompt {
            declare_at_prompt(objects, &body, context);
        }
        let mut library = self.library.clone();
        library.add(image, &hierarchy);
        for class in &classes {
            define_methods(image, &library.classes, class, self.edition, Origin::User)
                .map_err(|mistake| vec![*mistake])?;
        }
        image.objects.keep_shapes();
        let home = Home {
            name: "an evaluation".into(),
            span: body.span,
            holder: context.holder,
            is_library: false,
            is_main: false,
        };
        let lowerer = Lowerer::new(image, &library.classes, self.edition, home);
        let (function, captures) = lowerer
            .entry(&body, &context.variables)
            .map_err(|mistake| vec![*mistake])?;
        let next = Sol {
            is_from_xml: self.is_from_xml,
            edition: self.edition,
            bases: hierarchy.bases,
            library,
        };
        Ok(Entry {
            function,
            captures,
            runtime: Some(Arc::new(next)),
        })
    }
}

/// Makes the variables that an entry is the first to assign.
fn declare_at_prompt(objects: &mut Objects, body: &Block, context: &Context) {
    let names = body
        .statements
        .iter()
        .filter_map(|statement| statement.target.as_ref());
    for name in names.filter(|name| {
        context
            .variables
            .iter()
            .all(|variable| variable.name != name.text)
    }) {
        let globals = objects.globals();
        let name = objects.intern(&name.text);
        if objects.own_slot(globals, name).is_none() {
            objects.assign(globals, name, Value::NIL);
        }
    }
}

/// Turns each `name := value` into `self name: value`.
fn as_attributes(body: &mut Block, findings: &mut Findings) {
    for statement in &mut body.statements {
        let Some(Name { text, span }) = statement.target.take() else {
            findings
                .add(Mistake::Syntax.at(statement.span, "an attribute is written `name := value`"));
            continue;
        };
        let receiver = |span: Span| Expr {
            kind: ExprKind::SelfRef,
            span,
        };
        let value = std::mem::replace(&mut statement.value, receiver(statement.span));
        let send = Send {
            receiver: receiver(span),
            selector: Name {
                text: text + ":",
                span,
            },
            arguments: vec![value],
        };
        statement.value.kind = ExprKind::Send(Box::new(send));
    }
}
