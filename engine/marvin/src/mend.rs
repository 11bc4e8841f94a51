//! Gives a running program the changed and new methods of its object literals, and drafts a method
//! that it lacks.
//!
//! A literal is one object for the whole run. So each literal of a new text is matched with a
//! literal of the old text, by the method that it lies in and by what it says outside its own
//! methods.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use solide_syntax::{Findings, SourceId, Sources, Span, words};
use solide_vm::{
    ConstantId, Content, Image, Machine, Mended, Message, Method, Objects, Revision, Stub,
    Unmended, Value,
};

use crate::ast::{Body, Expr, ExprKind, Name, Object, Program, SlotKind};
use crate::lexer::{Kind, lex};
use crate::load::lower_file;
use crate::lower::Origin;
use crate::lower::literals::{FileConstants, Literals};
use crate::runtime::Marvin;
use crate::{check, library, parser};

impl Marvin {
    pub fn apply(&self, image: &mut Image, revision: &Revision) -> Result<Mended, Unmended> {
        let sources = image.code.sources.clone();
        let mut findings = Findings::default();
        let programs = Vec::from_iter(revision.new.iter().map(|&id| {
            let program = parser::parse(id, sources[id].text(), &mut findings);
            check::check(&program, &mut findings);
            program
        }));
        findings.or_value(())?;
        let mut next = self.clone();
        let mut names = Vec::new();
        for index in revision.changed_files(&sources)? {
            let before = parse(&sources, revision.old[index]);
            let [old, new] =
                [&before, &programs[index]].map(|program| Outline::new(&sources, program));
            let edit = Edit {
                counterparts: counterparts(&old, &new),
                old,
                new,
            };
            edit.check()?;
            let kept = edit.kept(&mut image.objects, &self.files[&revision.old[index]])?;
            let mut literals = Literals::of(&mut image.objects, edit.new.program, &kept);
            edit.objects(image, revision, &kept, &mut literals, &mut names)?;
            let file = lower_file(
                image,
                &mut literals,
                edit.new.program,
                if index == 0 {
                    Origin::Main
                } else {
                    Origin::User
                },
            )?;
            image.code.replace_methods_at(before.body.span, file);
            next.read_only_writers
                .append(&mut literals.read_only_writers);
            next.files.insert(revision.new[index], kept);
        }
        Ok(Mended {
            names,
            runtime: Arc::new(next),
        })
    }

    /// A stub for the method that a message lacks. It becomes the last slot of the first literal
    /// that the lookup has tried, itself or as a clone.
    pub fn method_stub(&self, machine: &Machine, message: &Message) -> Option<Stub> {
        let objects = machine.objects();
        let code = machine.code();
        let (file, index) = objects
            .lookup_order(message.receiver, message.above)
            .find_map(|place| {
                let origin = objects.nature(place.object).origin?;
                code.files().iter().find_map(|file| {
                    Some((
                        *file,
                        self.files
                            .get(file)?
                            .objects
                            .iter()
                            .position(|&id| id == origin)?,
                    ))
                })
            })?;
        let source = &code.sources[file];
        let program = parse(&code.sources, file);
        let object = &program.objects[index];
        let mut tokens = lex(file, source.text(), &mut Findings::default());
        tokens.retain(|token| contains(object.span, token.span));
        let (last, [open, close]) = match tokens[..] {
            [_, bar, _, _] if bar.kind == Kind::Bar => (bar, ["", ""]),
            [.., last, bar, _] if bar.kind == Kind::Bar && last.kind != Kind::Period => {
                (last, [".", ""])
            }
            [.., last, bar, _] if bar.kind == Kind::Bar => (last, ["", "."]),
            _ => (tokens[0], ["|", " |"]),
        };
        let line = |span: Span| source.line_of(span.start as usize);
        let gap = match object.slots.last().map(|slot| slot.name.span) {
            Some(slot) if line(slot) != line(object.span) => {
                format!("\n{}", source.indentation(slot.start as usize))
            }
            _ => " ".into(),
        };

        let selector = objects.name(message.site.selector);
        let arity = message.site.arity.into();
        let parts = selector.split_inclusive(':').zip(Stub::parameters(arity));
        let head = if arity == 0 {
            format!("{selector} ")
        } else {
            parts
                .map(|(part, name)| format!("{part} {name} "))
                .collect()
        };
        Some(Stub::new(
            source,
            last.span.end as usize,
            [format!("{open}{gap}{head}= ( "), format!(" ){close}")],
            title(object, selector),
        ))
    }
}

/// A file before and after.
struct Edit<'a> {
    old: Outline<'a>,
    new: Outline<'a>,
    /// For a part of the new text, the same part of the old text.
    counterparts: FxHashMap<Part, Part>,
}

impl Edit<'_> {
    fn check(&self) -> Result<(), Unmended> {
        let [old, new] = [&self.old, &self.new].map(|outline| outline.skeleton(outline.whole()));
        if old != new {
            let name = self.new.sources[self.new.whole().source].name();
            return Err(Unmended::NeedsRestart(format!(
                "{name} has changed outside its methods"
            )));
        }
        for (index, object) in self.new.program.objects.iter().enumerate() {
            let Some(former) = self.former(index) else {
                continue;
            };
            if let Some((gone, ..)) =
                methods(former).find(|(name, ..)| method(object, name).is_none())
            {
                return Err(Unmended::NeedsRestart(format!(
                    "{} has been removed",
                    title(object, &gone.text)
                )));
            }
        }
        Ok(())
    }

    /// The constants of the new text, which are those of the old text as far as they match.
    fn kept(&self, objects: &mut Objects, old: &FileConstants) -> Result<FileConstants, Unmended> {
        let program = self.new.program;
        let literals = program.objects.iter().enumerate().map(|(index, object)| {
            match self.counterparts.get(&Part::Object(index)) {
                Some(&Part::Object(twin)) => old.objects[twin],
                _ => library::new_original(objects, object.name.as_deref()),
            }
        });
        let literals = literals.collect();
        let initials = program.initialisers.iter().enumerate().map(|(index, value)| match self.counterparts.get(&Part::Initialiser(index)) {
            Some(&Part::Initialiser(twin)) => Ok(old.initials[twin]),
            _ if matches!(value.kind, ExprKind::Literal(_)) => Ok(None),
            _ => fixed_value(value).map(|value| Some(objects.keep(value))).ok_or_else(|| {
                let text = self.new.sources.text(value.span).lines().next().unwrap_or_default();
                Unmended::NeedsRestart(format!("the initial value [{text:.40}] is new, and is computed only as its file is loaded"))
            }),
        });
        Ok(FileConstants {
            objects: literals,
            initials: initials.collect::<Result<_, _>>()?,
        })
    }

    /// Compiles every method, and names the methods that differ.
    fn objects(
        &self,
        image: &mut Image,
        revision: &Revision,
        kept: &FileConstants,
        literals: &mut Literals,
        names: &mut Vec<String>,
    ) -> Result<(), Unmended> {
        let mut added = FxHashMap::<ConstantId, Vec<_>>::default();
        for (index, object) in self.new.program.objects.iter().enumerate() {
            let holder = literals.objects[index];
            let Some(former) = self.former(index) else {
                literals.fill(image, self.new.program, index, holder)?;
                continue;
            };
            for (name, parameters, body) in methods(object) {
                let content =
                    literals.method(image, holder, name, (parameters, body), Origin::User)?;
                let selector = image.objects.intern(&name.text);
                let title = title(object, &name.text);
                match (method(former, name), content) {
                    (Some((old_name, _, old_body)), Content::Method(Method::Code(function))) => {
                        image.code.replace_methods_at(old_body.span, function);
                        if self.old.skeleton(old_name.span.to(old_body.span))
                            == self.new.skeleton(name.span.to(body.span))
                        {
                            continue;
                        }
                    }
                    _ if image.objects.own_slot(holder, selector).is_some() => {
                        return Err(Unmended::NeedsRestart(format!(
                            "{title} is new, but its object has such a slot already"
                        )));
                    }
                    _ => added
                        .entry(kept.objects[index])
                        .or_default()
                        .push((selector, content)),
                }
                names.push(title);
            }
        }
        let objects = &mut image.objects;
        for object in if added.is_empty() {
            Vec::new()
        } else {
            revision.live_objects(objects)
        } {
            let origin = objects.nature(object).origin;
            for &(selector, content) in origin
                .and_then(|origin| added.get(&origin))
                .into_iter()
                .flatten()
            {
                if objects.own_slot(object, selector).is_none() {
                    objects.define(object, selector, content);
                }
            }
        }
        Ok(())
    }

    fn former(&self, object: usize) -> Option<&Object> {
        match self.counterparts.get(&Part::Object(object))? {
            &Part::Object(twin) => Some(&self.old.program.objects[twin]),
            _ => None,
        }
    }
}

/// Something of a text that has a counterpart in the running program.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Object(usize),
    Initialiser(usize),
    /// A method, by the index of its object and its index among that object's methods.
    Method(usize, usize),
}

struct Outline<'a> {
    sources: &'a Sources,
    program: &'a Program,
    /// The parts in the order of the text, each before the parts within it.
    parts: Vec<(Span, Part)>,
}

impl<'a> Outline<'a> {
    fn new(sources: &'a Sources, program: &'a Program) -> Self {
        let initialisers = program.initialisers.iter().enumerate();
        let mut parts = Vec::from_iter(
            initialisers.map(|(index, value)| (value.span, Part::Initialiser(index))),
        );
        for (index, object) in program.objects.iter().enumerate() {
            parts.push((object.span, Part::Object(index)));
            parts.extend(
                methods(object).enumerate().map(|(nth, (name, _, body))| {
                    (name.span.to(body.span), Part::Method(index, nth))
                }),
            );
        }
        parts.sort_by_key(|(span, _)| (span.start, std::cmp::Reverse(span.end)));
        Self {
            sources,
            program,
            parts,
        }
    }

    fn whole(&self) -> Span {
        let source = self.program.body.span.source;
        Span::new(source, 0..self.sources[source].text().len())
    }

    /// What a span says outside the methods within it, and without the punctuation that they need.
    fn skeleton(&self, span: Span) -> Vec<&'a str> {
        let first = self
            .parts
            .partition_point(|(part, _)| part.start <= span.start);
        let within = self.parts[first..]
            .iter()
            .take_while(|(part, _)| part.start < span.end);
        let holes = within
            .filter(|(_, part)| matches!(part, Part::Method(..)))
            .map(|&(span, _)| span);
        let mut kept = Vec::new();
        for word in words(self.sources, span, holes, lex) {
            match (&kept[..], word) {
                ([.., "|" | "."], ".") => continue,
                ([.., "."], "|") => _ = kept.pop(),
                ([.., "(", "|", "|"], ")") => kept.truncate(kept.len() - 2),
                _ => {}
            }
            kept.push(word);
        }
        kept
    }

    /// Each part with the part that it lies in, and with what tells it from the others there.
    fn keys(&self) -> impl Iterator<Item = (Part, Option<Part>, Vec<&'a str>)> {
        let mut open: Vec<(Span, Part)> = Vec::new();
        self.parts.iter().map(move |&(span, part)| {
            while open.pop_if(|(outer, _)| !contains(*outer, span)).is_some() {}
            let outer = open.last().map(|&(_, outer)| outer);
            open.push((span, part));
            let key = match part {
                Part::Method(object, nth) => Vec::from_iter(
                    methods(&self.program.objects[object])
                        .nth(nth)
                        .map(|(name, ..)| &*name.text),
                ),
                Part::Object(_) | Part::Initialiser(_) => self.skeleton(span),
            };
            (part, outer, key)
        })
    }
}

fn counterparts(old: &Outline, new: &Outline) -> FxHashMap<Part, Part> {
    let mut candidates = FxHashMap::<_, std::collections::VecDeque<_>>::default();
    for (part, outer, key) in old.keys() {
        candidates
            .entry((std::mem::discriminant(&part), outer, key))
            .or_default()
            .push_back(part);
    }
    let mut counterparts = FxHashMap::default();
    for (part, outer, key) in new.keys() {
        let Some(outer) = outer.map_or(Some(None), |outer| {
            counterparts.get(&outer).copied().map(Some)
        }) else {
            continue;
        };
        let twin = candidates
            .get_mut(&(std::mem::discriminant(&part), outer, key))
            .and_then(|alike| alike.pop_front());
        counterparts.extend(twin.map(|twin| (part, twin)));
    }
    counterparts
}

/// What an initialiser comes to, if that takes no run.
fn fixed_value(value: &Expr) -> Option<Value> {
    match value.identifier()? {
        "nil" => Some(Value::NIL),
        "true" => Some(Value::TRUE),
        "false" => Some(Value::FALSE),
        _ => None,
    }
}

fn methods(object: &Object) -> impl Iterator<Item = (&Name, &[Name], &Body)> {
    object.slots.iter().filter_map(|slot| match &slot.kind {
        SlotKind::Method { parameters, body } => Some((&slot.name, &parameters[..], body)),
        _ => None,
    })
}

fn method<'a>(object: &'a Object, name: &Name) -> Option<(&'a Name, &'a [Name], &'a Body)> {
    methods(object).find(|(other, ..)| other.text == name.text)
}

fn title(object: &Object, selector: &str) -> String {
    object
        .name
        .as_ref()
        .map_or(selector.into(), |name| format!("{name}»{selector}"))
}

fn contains(outer: Span, inner: Span) -> bool {
    outer.start <= inner.start && inner.start < outer.end
}

/// The syntax tree of a file that has been checked.
fn parse(sources: &Sources, file: SourceId) -> Program {
    parser::parse(file, sources[file].text(), &mut Findings::default())
}
