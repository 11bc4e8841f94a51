//! Gives a running program its changed definitions of methods, and drafts a method that it lacks.
//!
//! A definition is a statement, which may have run or not. A new body succeeds the old one either
//! way. What else changes at the top of a file that has begun is done here in the statement's stead.

use std::sync::Arc;

use solide_syntax::{Findings, SourceId, Sources, Span, TokenKind, words};
use solide_vm::{
    Addressee, Content, Image, Machine, Mended, Message, Method, Objects, Revision, Slot, Stub,
    Trap, Unmended, Value,
};

use crate::ast::{self, Block, Expr, ExprKind};
use crate::lexer::{Kind, is_identifier, lex};
use crate::library::{self, Prototype};
use crate::lower::{Lowerer, Origin, Parameter, parameters, shadowing};
use crate::runtime::Mplus;
use crate::{check, parser};

pub fn apply(image: &mut Image, revision: &Revision) -> Result<Mended, Unmended> {
    let sources = image.code.sources.clone();
    let mut findings = Findings::default();
    let files = Vec::from_iter(
        revision
            .new
            .iter()
            .map(|&id| parser::parse(id, sources[id].text(), &mut findings)),
    );
    files
        .iter()
        .for_each(|file| check::check(file, &mut findings));
    findings.or_value(())?;
    let shadowing = shadowing(&image.objects, &files);
    let mut names = Vec::new();
    for index in revision.changed_files(&sources)? {
        let before = parse(&sources, revision.old[index]);
        let file = &files[index];
        let [old, new] = [&before, file].map(|file| definitions(&sources, file));
        let name = sources[file.span.source].name();
        if skeleton(&sources, &before, &old) != skeleton(&sources, file, &new) {
            return Err(Unmended::NeedsRestart(format!(
                "{name} has changed outside its methods"
            )));
        }
        let has_begun = !revision.is_waiting(&image.code, before.span);
        let origin = if index == 0 {
            Origin::Main
        } else {
            Origin::User
        };
        let function = Lowerer::new(image, &shadowing, name, file.span, origin).file(file)?;
        image.code.replace_methods_at(before.span, function);
        Edit {
            image,
            sources: &sources,
            has_begun,
            names: &mut names,
        }
        .definitions(&old, &new)?;
    }
    Ok(Mended {
        names,
        runtime: Arc::new(Mplus),
    })
}

/// A send of `method` whose parameters and body are literals.
struct Definition<'a> {
    /// What the definition says before its parameters.
    head: Vec<&'a str>,
    title: String,
    parameters: Vec<Parameter<'a>>,
    /// The definition's parameters and its body.
    text: [Span; 2],
    /// The owner and the selector, if the definition is a statement of the file and names both
    /// outright.
    top: Option<Top<'a>>,
}

struct Top<'a> {
    owner: &'a [ast::Message],
    selector: &'a str,
    statement: Span,
}

impl Definition<'_> {
    fn body(&self) -> Span {
        self.text[1]
    }

    fn is_like(&self, other: &Self) -> bool {
        self.head == other.head && self.top.is_some() == other.top.is_some()
    }

    fn types<'s>(&self, sources: &'s Sources) -> Vec<Vec<&'s str>> {
        let types = self.parameters.iter().filter_map(|parameter| parameter.ty);
        types.map(|ty| words(sources, ty.span, [], lex)).collect()
    }

    fn needs_restart(&self, why: &str) -> Unmended {
        Unmended::NeedsRestart(format!("{} {why}", self.title))
    }
}

/// All the definitions of a file, the outer ones first.
fn definitions<'a>(sources: &'a Sources, file: &'a Block) -> Vec<Definition<'a>> {
    let mut found = Vec::new();
    for statement in &file.statements {
        statement.walk(&mut |expr| {
            let ExprKind::Sends(receiver, messages) = &expr.kind else {
                return;
            };
            for (index, message) in messages.iter().enumerate() {
                let ("method", [name, list, body], false) = (
                    &*message.selector.text,
                    &message.arguments[..],
                    message.is_async,
                ) else {
                    continue;
                };
                let Some((parameters, body)) = parameters(list).zip(body.block()) else {
                    continue;
                };
                let owner = &messages[..index];
                let path = Option::<Vec<_>>::from_iter(owner.iter().map(ast::Message::name))
                    .filter(|_| receiver.is_none());
                let is_top =
                    std::ptr::eq(expr, statement) && index + 1 == messages.len() && path.is_some();
                let selector = name.string().unwrap_or("a method");
                let head = path.clone().unwrap_or_default().into_iter().chain(words(
                    sources,
                    name.span,
                    [],
                    lex,
                ));
                found.push(Definition {
                    head: head.collect(),
                    title: match path.as_deref() {
                        None | Some([] | ["self"]) => selector.into(),
                        Some(path) => format!("{}»{selector}", path.join(".")),
                    },
                    parameters,
                    text: [list.span, body.span],
                    top: name.string().filter(|_| is_top).map(|selector| Top {
                        owner,
                        selector,
                        statement: statement.span.to(body.span),
                    }),
                });
            }
        });
    }
    found
}

/// What a file says apart from its definitions. Of a definition that lies deeper, only the body is
/// left out.
fn skeleton<'a>(sources: &'a Sources, file: &Block, definitions: &[Definition]) -> Vec<&'a str> {
    let whole = Span::new(file.span.source, 0..sources[file.span.source].text().len());
    let holes = definitions.iter().map(|definition| {
        definition
            .top
            .as_ref()
            .map_or(definition.body(), |top| top.statement)
    });
    let mut kept = vec![";"];
    kept.extend(words(sources, whole, holes, lex).into_iter().chain([";"]));
    kept.dedup_by(|a, b| *a == ";" && *b == ";");
    kept
}

/// The change of one file, whose new text is compiled.
struct Edit<'a> {
    image: &'a mut Image,
    sources: &'a Sources,
    /// Whether the file's old code runs or has run. If not, the new code will make every definition.
    has_begun: bool,
    names: &'a mut Vec<String>,
}

impl Edit<'_> {
    fn definitions(&mut self, old: &[Definition], new: &[Definition]) -> Result<(), Unmended> {
        let count = |all: &[Definition], one: &Definition| {
            all.iter().filter(|other| other.is_like(one)).count()
        };
        for gone in old
            .iter()
            .filter(|old| old.top.is_some() && count(new, old) == 0)
        {
            if self.has_begun {
                let (owner, slot) = self.slot_defined_by(gone).ok_or_else(|| {
                    gone.needs_restart("has been removed, but its definition is not in force")
                })?;
                self.image.objects.remove_slot(owner, slot);
            }
            self.names.push(gone.title.clone());
        }
        for (index, definition) in new.iter().enumerate() {
            let [had, has] = [old, new].map(|all| count(all, definition));
            if self.has_begun && definition.top.is_some() && has != had.max(1) {
                return Err(definition.needs_restart("is defined more or fewer times than it was"));
            }
            let mut alike = old
                .iter()
                .filter(|old| had == has && old.is_like(definition));
            self.definition(alike.nth(count(&new[..index], definition)), definition)?;
        }
        Ok(())
    }

    fn definition(&mut self, old: Option<&Definition>, new: &Definition) -> Result<(), Unmended> {
        let sources = self.sources;
        let is_due = self.has_begun && new.top.is_some();
        let wording =
            |definition: &Definition| definition.text.map(|span| words(sources, span, [], lex));
        if old.is_none_or(|old| wording(old) != wording(new)) {
            self.names.push(new.title.clone());
        }
        let Some(function) = self.image.code.methods_at(new.body()).last() else {
            return Ok(());
        };
        match old {
            Some(old) if old.types(sources) == new.types(sources) => {
                self.image.code.replace_methods_at(old.body(), function);
                return Ok(());
            }
            Some(old) if is_due && self.slot_defined_by(old).is_none() => {
                return Err(
                    new.needs_restart("has other parameters, but its definition is not in force")
                );
            }
            _ => {}
        }
        let (Some(top), true, objects) = (&new.top, is_due, &mut self.image.objects) else {
            return Ok(());
        };
        let owner = resolve_path(objects, top.owner)
            .ok_or_else(|| new.needs_restart("is new, and its owner does not exist yet"))?;
        let types = new
            .parameters
            .iter()
            .map(|parameter| match &parameter.ty?.kind {
                ExprKind::Sends(None, path) => resolve_path(objects, path),
                _ => None,
            });
        let types = Option::<Vec<_>>::from_iter(types).ok_or_else(|| {
            new.needs_restart(
                "has a parameter whose type is not an object that exists by that name",
            )
        })?;
        let name = objects.new_string(top.selector);
        library::define_method(objects, owner, name, &types, function)
            .map(drop)
            .map_err(|trap| match trap {
                Trap::Fault(fault) => {
                    new.needs_restart(&format!("cannot be defined: {}", fault.message))
                }
                _ => new.needs_restart("does not fit in the memory"),
            })
    }

    /// The slot that a definition has made, if it has run and the slot is still there.
    fn slot_defined_by(&self, definition: &Definition) -> Option<(Value, Slot)> {
        let Image { objects, code } = &*self.image;
        let top = definition.top.as_ref()?;
        let owner = resolve_path(objects, top.owner)?;
        let slot = objects.own_slot(owner, objects.symbol(top.selector)?)?;
        let is_its = matches!(slot.content, Content::Method(Method::Code(id)) if code.function(code.latest(id)).signature.span == definition.body());
        is_its.then_some((owner, slot))
    }
}

/// The object that a row of data slots leads to from the Lobby.
fn resolve_path(objects: &Objects, path: &[ast::Message]) -> Option<Value> {
    path.iter()
        .try_fold(Prototype::Lobby.get(objects), |object, step| {
            let found = objects.lookup(object, objects.symbol(step.name()?)?, None)?;
            objects
                .read(found.holder, found.slot)
                .filter(|&value| value != Value::NIL)
        })
}

/// A stub for the method that a message lacks. It follows the declarations of its owner and its
/// types, and what the owner is given there.
pub fn method_stub(machine: &Machine, message: &Message, arguments: &[Value]) -> Option<Stub> {
    let objects = machine.objects();
    let code = machine.code();
    let selector = Some(objects.name(message.site.selector)).filter(|name| is_identifier(name))?;
    let owner = match message.site.addressee {
        Addressee::Scope(_) if !library::CONTROL.contains(&selector) => None,
        Addressee::Other if message.receiver != Value::NIL => {
            Some(kind_of(objects, message.receiver)?)
        }
        _ => return None,
    };
    let types = Vec::from_iter(
        arguments
            .iter()
            .map(|&value| kind_of(objects, value).unwrap_or("Object")),
    );
    let pairs = Vec::from_iter(
        types
            .iter()
            .zip(Stub::parameters(types.len()))
            .map(|(ty, name)| format!("{ty}, \"{name}\"")),
    );
    let list = if pairs.is_empty() {
        "Null".into()
    } else {
        format!("[| {} |]", pairs.join("; "))
    };
    let [receiver, prefix] =
        [".", "»"].map(|sign| owner.map_or(String::new(), |owner| format!("{owner}{sign}")));
    let start = format!("{receiver}method(\"{selector}\", {list})\n{{\n    ");
    let title = prefix + selector;

    let (main, others) = code.files().split_first()?;
    let is_needed = |name: &ast::Name| owner == Some(&name.text) || types.contains(&&*name.text);
    let after = others.iter().chain([main]).rev().find_map(|&file| {
        let statements = parse(&code.sources, file).statements;
        let declared = statements.iter().rposition(|statement| {
            statement
                .write()
                .and_then(ast::Write::local)
                .is_some_and(is_needed)
        })?;
        let more = statements[declared + 1..]
            .iter()
            .take_while(|statement| owner.is_some() && slot_owner_name(statement) == owner)
            .count();
        Some(statements[declared + more].span)
    });
    Some(match after {
        Some(statement) => {
            let (offset, semicolon) = end_of(&code.sources, statement);
            Stub::new(
                &code.sources[statement.source],
                offset,
                [format!("{semicolon}\n\n{start}"), "\n};".into()],
                title,
            )
        }
        None => {
            let sender = &code.sources[machine.mark(machine.current()?).span.source];
            let file = *others
                .iter()
                .find(|&&file| code.sources[file].name() == sender.name())
                .unwrap_or(main);
            let first = lex(file, code.sources[file].text(), &mut Findings::default())[0].span;
            Stub::new(
                &code.sources[file],
                first.start as usize,
                [start, "\n};\n\n".into()],
                title,
            )
        }
    })
}

/// The Lobby's name for the prototype of a value. By custom a prototype's name has a capital.
fn kind_of(objects: &Objects, value: Value) -> Option<&str> {
    let lobby = Prototype::Lobby.get(objects);
    let line = std::iter::once(value)
        .filter(|&value| !objects.nature(value).is_exact)
        .chain(objects.lineage(value));
    let names = Vec::from_iter(
        line.filter(|&object| object != Value::NIL)
            .flat_map(|object| {
                let slots = objects
                    .slots(lobby)
                    .iter()
                    .filter(move |&&slot| objects.read(lobby, slot) == Some(object));
                slots
                    .map(|slot| objects.name(slot.name))
                    .filter(|name| is_identifier(name))
            }),
    );
    let prototype = names
        .iter()
        .find(|&&name| name.starts_with(char::is_uppercase) && name != "Object");
    prototype.or(names.first()).copied()
}

/// The name of the object that a statement gives a slot.
fn slot_owner_name(statement: &Expr) -> Option<&str> {
    match &statement.kind {
        ExprKind::Write(write) if write.declares => write.owner.as_ref()?.identifier(),
        ExprKind::Sends(None, messages)
            if let [owner, adding] = &messages[..]
                && adding.selector.text == "method" =>
        {
            owner.name()
        }
        _ => None,
    }
}

/// Where a statement of a file ends, with any comment on its line; and the semicolon that it lacks.
fn end_of(sources: &Sources, statement: Span) -> (usize, &'static str) {
    let text = sources[statement.source].text();
    let mut depth = 0;
    let mut last = statement.end as usize;
    for token in lex(statement.source, text, &mut Findings::default()) {
        depth += token.kind.nesting();
        if token.kind == Kind::Semicolon && depth == 0 && token.span.start >= statement.end {
            let end = token.span.end as usize;
            let rest = text[end..].lines().next().unwrap_or_default();
            return (
                end + if rest.trim_start().starts_with("//") {
                    rest.len()
                } else {
                    0
                },
                "",
            );
        } else if token.kind != Kind::End {
            last = token.span.end as usize;
        }
    }
    (last, ";")
}

/// The syntax tree of a file that has been checked.
fn parse(sources: &Sources, file: SourceId) -> Block {
    parser::parse(file, sources[file].text(), &mut Findings::default())
}
