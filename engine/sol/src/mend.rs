//! Gives a running program its changed methods and new classes, and drafts a method that it lacks.

use std::sync::Arc;

use solide_syntax::{Findings, SourceId, Sources, words};
use solide_vm::{Image, Machine, Mended, Message, Revision, Stub, Unmended};

use crate::ast::{Class, Method};
use crate::hierarchy::Hierarchy;
use crate::lexer::{Kind, lex};
use crate::load::{Origin, define_methods, main_class};
use crate::runtime::Sol;
use crate::{check, parser};

impl Sol {
    pub fn apply(&self, image: &mut Image, revision: &Revision) -> Result<Mended, Unmended> {
        if self.is_from_xml {
            return Err(Unmended::NeedsRestart(
                "a program in XML cannot be changed as it runs".into(),
            ));
        }
        let sources = image.code.sources.clone();
        let mut findings = Findings::default();
        let [old, new] = [&revision.old, &revision.new]
            .map(|files| self.classes(&sources, files, &mut findings));
        let mut hierarchy = Hierarchy::new(&new);
        check::check(&new, &hierarchy, self.edition, &mut findings);
        findings.or_value(())?;
        old.iter()
            .try_for_each(|class| check_kept(class, &hierarchy))?;

        let before = Hierarchy::new(&old);
        let mut next = self.clone();
        let former = |class: &Class| before.definitions.get(&*class.name.text).copied();
        hierarchy
            .parents_first
            .retain(|class| former(class).is_none());
        next.library.add(image, &hierarchy);
        next.bases.extend(hierarchy.bases.clone());
        let classes = &next.library.classes;
        let mut names = Vec::new();
        let wording = |method: &Method| {
            words(&sources, method.body.span, [], |id, text, findings| {
                lex(id, text, self.edition, findings).list
            })
        };
        for class in &new {
            let title = |method: &Method| format!("{}»{}", class.name.text, method.selector.text);
            let had = former(class).map_or(&[][..], |class| &class.methods);
            let is_news = |method: &&Method| {
                with_same_selector(had, method).is_none_or(|old| wording(old) != wording(method))
            };
            names.extend(class.methods.iter().filter(is_news).map(title));
            for gone in had
                .iter()
                .filter(|old| with_same_selector(&class.methods, old).is_none())
            {
                let objects = &mut image.objects;
                let holder = objects.constant(classes[&class.name.text].methods);
                let selector = objects.intern(&gone.selector.text);
                if let Some(slot) = objects.own_slot(holder, selector) {
                    objects.remove_slot(holder, slot);
                }
                names.push(title(gone));
            }
            let is_main = main_class(&hierarchy).is_some_and(|main| std::ptr::eq(main, class));
            define_methods(
                image,
                classes,
                class,
                self.edition,
                if is_main { Origin::Main } else { Origin::User },
            )?;
        }
        image.objects.keep_shapes();
        Ok(Mended {
            names,
            runtime: Arc::new(next),
        })
    }

    /// A stub for the method that a message lacks. It goes at the end of the first of the user's
    /// classes that the lookup has tried.
    pub fn method_stub(&self, machine: &Machine, message: &Message) -> Option<Stub> {
        if self.is_from_xml {
            return None;
        }
        let objects = machine.objects();
        let code = machine.code();
        let classes = self.classes(&code.sources, code.files(), &mut Findings::default());
        let class = objects
            .lookup_order(message.receiver, message.above)
            .find_map(|place| {
                classes.iter().find(|class| {
                    objects.constant(self.library.classes[&class.name.text].methods) == place.object
                })
            })?;
        let name = class.name.span;
        let source = &code.sources[name.source];
        let tokens = lex(
            name.source,
            source.text(),
            self.edition,
            &mut Findings::default(),
        )
        .list;
        let brace = tokens
            .iter()
            .find(|token| token.kind == Kind::CloseBrace && token.span.start > name.start)?
            .span
            .start as usize;
        let offset = source.text()[..brace].trim_end().len();
        let outer = source.indentation(name.start as usize);
        let indent = class
            .methods
            .last()
            .map(|method| source.indentation(method.selector.span.start as usize));
        let step = indent
            .and_then(|indent| indent.strip_prefix(outer))
            .filter(|step| !step.is_empty())
            .unwrap_or("  ");

        let selector = objects.name(message.site.selector);
        let parameters = String::from_iter(
            Stub::parameters(message.site.arity.into()).map(|name| format!(":{name} ")),
        );
        let mut end = format!("\n{outer}{step}]");
        if source.line_of(offset) == source.line_of(brace) {
            end += &format!("\n{outer}");
        }
        let start = format!("\n{outer}{step}{selector} [{parameters}|\n{outer}{step}{step}");
        Some(Stub::new(
            source,
            offset,
            [start, end],
            format!("{}»{selector}", class.name.text),
        ))
    }

    fn classes(
        &self,
        sources: &Sources,
        files: &[SourceId],
        findings: &mut Findings,
    ) -> Vec<Class> {
        let parsed = files
            .iter()
            .map(|&id| parser::parse(id, sources[id].text(), self.edition, findings));
        parsed.flat_map(|program| program.classes).collect()
    }
}

/// Fails unless a class is still there, with its parent.
fn check_kept(class: &Class, hierarchy: &Hierarchy) -> Result<(), Unmended> {
    let name = &*class.name.text;
    let parent = |class: &Class| class.parent.clone().map(|name| name.text);
    Err(Unmended::NeedsRestart(
        match hierarchy.definitions.get(name) {
            None => format!("the class {name} has been removed"),
            Some(now) if parent(now) != parent(class) => {
                format!("the parent of {name} has changed")
            }
            Some(_) => return Ok(()),
        },
    ))
}

fn with_same_selector<'a>(methods: &'a [Method], method: &Method) -> Option<&'a Method> {
    methods
        .iter()
        .find(|other| other.selector.text == method.selector.text)
}
