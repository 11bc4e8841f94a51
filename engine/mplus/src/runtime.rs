//! Answers the machine's questions about Mplus, and compiles what is typed at a prompt.

use solide_syntax::{Diagnostic, Findings, SourceId, Span};
use solide_vm::{
    Access, Breach, Change, Content, Context, Entry, Fault, FunctionId, Grid, Image, Machine,
    Mended, Message, Miss, Objects, Revision, Runtime, Stub, Unmended, Value,
};

use crate::lower::{Lowerer, Origin, Parameter, shadowing};
use crate::{check, describe, fault, library, mend, parser};

pub struct Mplus;

impl Runtime for Mplus {
    fn missed(&self, objects: &Objects, message: &Message) -> Result<Miss, Fault> {
        Err(fault::not_understood(objects, message))
    }

    fn permits(&self, objects: &Objects, object: Value, change: Change) -> Result<(), String> {
        match change {
            Change::Write(slot) if matches!(slot.content, Content::Parent(_)) => {
                if library::has_fixed_parent(objects, object) {
                    Err("its parent is built in".into())
                } else {
                    Ok(())
                }
            }
            Change::WriteElement if library::lacks_type(objects, object) => {
                Err("this Matrix has no type until the program stores its first element".into())
            }
            Change::Write(slot) | Change::Remove(slot) if slot.access == Access::ReadOnly => {
                Err(fault::read_only(objects, slot).message)
            }
            Change::Write(slot) if matches!(slot.content, Content::Method(_)) => {
                Err("to replace a method, add one of its name".into())
            }
            Change::Add => {
                library::check_can_have_slots(objects, object).map_err(|fault| fault.message)
            }
            Change::Write(_) | Change::Remove(_) | Change::WriteElement => Ok(()),
            Change::Parent(parent) => {
                library::check_parent(objects, object, parent).map_err(|fault| fault.message)
            }
        }
    }

    fn can_reparent(&self, objects: &Objects, object: Value) -> bool {
        !library::has_fixed_parent(objects, object)
    }

    fn breached(&self, objects: &Objects, breach: Breach) -> Fault {
        fault::breached(objects, breach)
    }

    fn describe(&self, objects: &Objects, value: Value, width: usize) -> String {
        describe::describe(objects, value, width)
    }

    fn convert(&self, objects: &mut Objects, value: Value, ty: Value) -> Result<Value, String> {
        let value = library::widened(objects, value, ty);
        let [what, wanted] = [value, ty].map(|value| describe::brief(objects, value));
        objects
            .conforms(value, ty)
            .then_some(value)
            .ok_or_else(|| format!("{what} is not of the type {wanted}"))
    }

    fn grid(&self, objects: &Objects, object: Value) -> Option<Grid> {
        library::grid(objects, object)
    }

    fn resolve(&self, objects: &mut Objects, handle: Value, result: Value) {
        library::resolve(objects, handle, result);
    }

    fn first_index(&self) -> usize {
        0
    }

    fn compile_method(
        &self,
        image: &mut Image,
        name: &str,
        body: Span,
        parameters: &[String],
    ) -> Option<FunctionId> {
        let file = parser::parse(
            body.source,
            image.code.sources.shared(body.source).text(),
            &mut Findings::default(),
        );
        let mut found = None;
        file.walk(&mut |expr| found = found.or(expr.block().filter(|block| block.span == body)));
        let shadowing = shadowing(&image.objects, [&file]);
        let parameters = Vec::from_iter(parameters.iter().map(|name| Parameter { name, ty: None }));
        Lowerer::new(image, &shadowing, name, body, Origin::User)
            .method(&parameters, found?)
            .ok()
    }

    fn mend(&self, image: &mut Image, revision: &Revision) -> Result<Mended, Unmended> {
        mend::apply(image, revision)
    }

    fn stub(&self, machine: &Machine, message: &Message, arguments: &[Value]) -> Option<Stub> {
        mend::method_stub(machine, message, arguments)
    }

    fn compile_entry(
        &self,
        image: &mut Image,
        source: SourceId,
        context: &Context,
    ) -> Result<Entry, Vec<Diagnostic>> {
        let mut findings = Findings::default();
        let entry = parser::parse(
            source,
            image.code.sources.shared(source).text(),
            &mut findings,
        );
        check::check(&entry, &mut findings);
        findings.or_value(())?;
        let shadowing = shadowing(&image.objects, [&entry]);
        Lowerer::new(image, &shadowing, "an evaluation", entry.span, Origin::User)
            .entry(&entry, context)
            .map_err(|mistake| vec![*mistake])
    }
}
