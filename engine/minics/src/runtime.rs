//! Answers the machine's questions about MiniC#, and compiles what the debugger evaluates.

use solide_syntax::{Diagnostic, Findings, SourceId, Span};
use solide_vm::{
    Breach, Change, Content, Context, Declared, Entry, Fault, Grid, Image, Kind, Mended, Message,
    Miss, Objects, Referent, Revision, Runtime, Symbol, Unmended, Value,
};

use crate::bound::{Conversion, Local, LocalKind};
use crate::library::{self, types};
use crate::lower::Lowerer;
use crate::model::{ClassId, Member, MethodId, Model, Role, Ty};
use crate::{check, describe, fault, parser};

pub struct MiniCs {
    pub model: Model,
    pub main: MethodId,
}

impl MiniCs {
    /// The type that an object of the machine stands for.
    fn type_of(&self, objects: &Objects, ty: Value) -> Option<Ty> {
        let class = (0..self.model.classes.len())
            .map(ClassId)
            .find(|&class| types::class(objects, class) == ty);
        class
            .map(Ty::Class)
            .or_else(|| self.model.named(objects.proper_name(ty)?))
    }
}

impl Runtime for MiniCs {
    fn missed(&self, objects: &Objects, message: &Message) -> Result<Miss, Fault> {
        Err(fault::null(
            objects
                .name(message.site.selector)
                .trim_end_matches(".get")
                .trim_end_matches(".set"),
        ))
    }

    fn permits(&self, _: &Objects, _: Value, change: Change) -> Result<(), String> {
        match change {
            Change::Write(slot)
                if matches!(slot.content, Content::Field(_))
                    && slot.access != solide_vm::Access::ReadOnly =>
            {
                Ok(())
            }
            Change::WriteElement => Ok(()),
            _ => Err("in MiniC# only fields, elements and variables can change".into()),
        }
    }

    fn breached(&self, objects: &Objects, breach: Breach) -> Fault {
        fault::breached(objects, breach)
    }

    fn describe(&self, objects: &Objects, value: Value, width: usize) -> String {
        describe::describe(objects, value, width)
    }

    fn describe_as(&self, objects: &Objects, value: Value, ty: Value, width: usize) -> String {
        describe::describe_as(objects, value, ty, width)
    }

    /// An evaluation answers a value type's value in a box.
    fn convert(&self, objects: &mut Objects, value: Value, ty: Value) -> Result<Value, String> {
        let from = objects
            .parents(value)
            .next()
            .map_or(Some(Ty::Null), |class| self.type_of(objects, class));
        let from = from.unwrap_or(Ty::Void);
        let to = self.type_of(objects, ty).unwrap_or(Ty::Void);
        let inner = objects.unbox(value);
        let may_fit =
            (from == Ty::INT && matches!(to, Ty::BYTE | Ty::SHORT)).then_some(Conversion::Numeric);
        let converted = match check::implicit(&self.model, from, to).or(may_fit) {
            Some(Conversion::Numeric) => types::constant_of(objects, inner)
                .and_then(|number| number.converted(from, to, true).ok())
                .map(|number| types::value_of(objects, &number)),
            conversion => conversion.map(|_| {
                if self.model.is_value_type(to) {
                    inner
                } else {
                    value
                }
            }),
        };
        converted.ok_or_else(|| {
            format!(
                "`{}` cannot be converted to `{}`",
                self.model.name_of(from),
                self.model.name_of(to)
            )
        })
    }

    fn element_type(&self, objects: &Objects, array: Value) -> Option<Value> {
        types::element_type(objects, array)
    }

    fn element_name(&self, objects: &Objects, array: Value, mut index: usize) -> Option<String> {
        let mut indices = Vec::new();
        for length in Vec::from_iter(types::lengths(objects, array))
            .into_iter()
            .rev()
        {
            indices.insert(0, index.checked_rem(length)?.to_string());
            index /= length;
        }
        Some(format!("[{}]", indices.join(", ")))
    }

    fn has_statics(&self, objects: &Objects, object: Value) -> bool {
        objects.proper_name(object).is_some() && object != objects.globals()
    }

    fn is_plain_value(&self, objects: &Objects, object: Value) -> bool {
        objects.shape(object).kind() == Kind::Boxed || types::constant_of(objects, object).is_some()
    }

    /// The name that a program writes for a selector. A name stands for its overloads and its
    /// accessors, and blanks do not count.
    fn written_name<'a>(&self, selector: &'a str) -> &'a str {
        selector.split(['(', '.', ' ']).next().unwrap_or(selector)
    }

    fn selectors_named(&self, objects: &Objects, receiver: Value, name: &str) -> Vec<Symbol> {
        let bare = |text: &str| String::from_iter(text.split_whitespace());
        let name = bare(name);
        let mut selectors = Vec::new();
        for holder in std::iter::once(receiver).chain(objects.lineage(receiver)) {
            for slot in objects.slots(holder) {
                let selector = bare(objects.name(slot.name));
                let is_meant = selector
                    .strip_prefix(&name)
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with(['(', '.']));
                if is_meant && !selectors.contains(&slot.name) {
                    selectors.push(slot.name);
                }
            }
        }
        selectors
    }

    fn explain_lookup(
        &self,
        objects: &Objects,
        receiver: Value,
        selector: &str,
        holder: Option<Value>,
    ) -> Option<String> {
        if receiver == Value::NIL {
            return Some("null has no class, so no member is found".into());
        }
        let model = &self.model;
        let class = self.type_of(objects, holder?)?.class()?;
        let method = model.implementation(class, selector)?;
        let title = |method| model.title(Member::Method(method));
        let header = &model[method].header;
        let overridden = model[class]
            .base
            .and_then(|base| model.implementation(base, selector));
        match overridden {
            Some(base) => Some(format!("{} overrides {}", title(method), title(base))),
            None if header.is_static || model[method].role == Role::Constructor => None,
            None if header.binding.can_be_overridden() => Some(format!(
                "{} is virtual, and no override is reached",
                title(method)
            )),
            None => Some(format!(
                "{} is not virtual: the declared type chooses it",
                title(method)
            )),
        }
    }

    fn referent(&self, objects: &Objects, reference: Value) -> Option<Referent> {
        library::referent(objects, reference)
    }

    fn grid(&self, objects: &Objects, elements: Value) -> Option<Grid> {
        let ty = types::element_type(objects, elements)?;
        let lengths = Vec::from_iter(types::lengths(objects, elements));
        if let [rows, columns] = lengths[..] {
            Some(Grid {
                rows,
                columns,
                elements,
                ty,
            })
        } else {
            None
        }
    }

    fn status_of(&self, result: Value) -> Option<u8> {
        result.as_small().map(|status| status as u8)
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
        let objects = &image.objects;
        let mut findings = Findings::default();
        let mut model = self.model.clone();
        let written =
            parser::parse_expression(source, image.code.sources[source].text(), &mut findings);
        let is_static = objects.proper_name(context.receiver).is_some();
        let holder = context
            .holder
            .map(|holder| objects.constant(holder))
            .or(if is_static {
                Some(context.receiver)
            } else {
                objects.parents(context.receiver).next()
            });
        let class = holder
            .and_then(|holder| self.type_of(objects, holder))
            .filter(|&ty| !model.is_value_type(ty))
            .and_then(Ty::class)
            .unwrap_or(ClassId(0));
        let locals = context.variables.iter().filter_map(|variable| {
            let declared @ (Declared::Constant(ty) | Declared::Through(ty)) = variable.declared?
            else {
                return None;
            };
            let name = variable.name.clone();
            let is_indirect = matches!(declared, Declared::Through(_));
            Some(Local {
                name,
                span: Span::new(source, 0..0),
                ty: self.type_of(objects, objects.constant(ty))?,
                kind: LocalKind::Variable,
                is_indirect,
                is_volatile: false,
            })
        });
        let bound = findings.is_empty().then(|| {
            check::evaluation(
                &mut model,
                &written,
                (class, is_static),
                locals.collect(),
                &mut findings,
            )
        });
        let (locals, expr) = findings.or_value(bound)?.expect("it has no errors");
        Lowerer::new(image, &model, &locals, class, self.main)
            .evaluation(&expr, context, is_static)
            .map_err(|mistake| vec![*mistake])
    }
}
