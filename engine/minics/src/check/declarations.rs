//! Builds the model: first the types and their bases, and then their members.

use compact_str::format_compact;
use rustc_hash::FxHashMap;
use solide_syntax::{Findings, Span, nearest};

use crate::ast::{self, File, Name, TypeDeclaration};
use crate::mistake::{error, missing_library_class, not_in_system, outside_subset};
use crate::model::{Class, ClassId, Model, PREDEFINED, Ty};

/// The code that is still to be bound.
#[derive(Default)]
pub struct Syntax<'a> {
    /// The syntax of each method, unless the compiler has made it.
    pub routines: Vec<Option<&'a ast::Routine>>,
    /// The initial value of each field, if it has one.
    pub values: Vec<Option<&'a ast::Expr>>,
    /// Whether a type may be missing because of a syntax error.
    pub is_damaged: bool,
}

pub(super) struct Declarer<'a, 'f> {
    pub model: Model,
    pub syntax: Syntax<'a>,
    pub findings: &'f mut Findings,
}

pub fn declare<'a>(
    library: &'a File,
    files: &'a [File],
    findings: &mut Findings,
) -> (Model, Syntax<'a>) {
    let mut declarer = Declarer {
        model: Model::default(),
        syntax: Syntax {
            is_damaged: files.iter().any(|file| file.is_damaged),
            ..Syntax::default()
        },
        findings,
    };
    let written = Vec::from_iter(
        library
            .types
            .iter()
            .chain(files.iter().flat_map(|file| &file.types)),
    );
    let own = 0..library.types.len();
    let users = library.types.len()..written.len();
    // The library is complete before the user's types can hide its names.
    for part in [own, users] {
        let is_library = part.start == 0;
        part.clone()
            .for_each(|index| declarer.class(written[index], is_library));
        declarer.model.by_name.extend(
            PREDEFINED
                .iter()
                .enumerate()
                .filter(|_| is_library)
                .map(|(index, (_, alias))| ((*alias).into(), ClassId(index))),
        );
        if is_library {
            let names = &mut declarer.model.by_name;
            names.extend(Vec::from_iter(
                names
                    .iter()
                    .map(|(name, &class)| (format_compact!("System.{name}"), class)),
            ));
        }
        part.clone()
            .for_each(|index| declarer.base(ClassId(index), written[index]));
        let mut order = Vec::from_iter(part.map(ClassId));
        order.sort_by_cached_key(|&class| declarer.model.lineage(class).count());
        order
            .into_iter()
            .for_each(|class| declarer.members(class, written[class.0]));
    }
    (declarer.model, declarer.syntax)
}

/// The type that is written. `void` is one only if it `may_be_void`.
pub(super) fn resolve(
    model: &Model,
    syntax: &Syntax,
    ty: &ast::Type,
    may_be_void: bool,
    findings: &mut Findings,
) -> Ty {
    let name = ty.name.text.as_str();
    findings.add(match model.by_name.get(name) {
        Some(&class) => {
            return if ty.rank == 0 {
                Ty::Class(class)
            } else {
                Ty::Array(class, ty.rank)
            };
        }
        None if name == "void" && may_be_void && ty.rank == 0 => return Ty::Void,
        None if name == "void" => error("CS1547", ty.span, "`void` is only what a method returns"),
        None if name == "var" => outside_subset(ty.span, "`var`"),
        None if let Some(name) = name.strip_prefix("System.") => not_in_system(name, ty.span),
        None if let Some(absent) = missing_library_class(name, ty.span) => absent,
        None if syntax.is_damaged => return Ty::Error,
        None => {
            let near = nearest(name, model.by_name.keys().map(|name| name.as_str()));
            error("CS0246", ty.name.span, format!("there is no type `{name}`"))
                .with_suggestion(near)
        }
    });
    Ty::Error
}

impl Declarer<'_, '_> {
    fn class(&mut self, written: &TypeDeclaration, is_library: bool) {
        let id = ClassId(self.model.classes.len());
        let Name { text: name, span } = written.name.clone();
        match self
            .model
            .by_name
            .get(&name)
            .map(|&other| &self.model[other])
            .filter(|other| !other.is_library)
        {
            Some(first) => self.findings.add(
                error(
                    "CS0101",
                    span,
                    format!("the type `{name}` is declared twice"),
                )
                .with_note(first.span, "also declared here"),
            ),
            None => _ = self.model.by_name.insert(name.clone(), id),
        }
        for modifier in &written.modifiers {
            match &*modifier.text {
                "private" | "protected" => self.fail(
                    "CS1527",
                    modifier.span,
                    format!("a type cannot be {}", modifier.text),
                ),
                "static" if !written.is_enum && !is_library => self
                    .findings
                    .add(outside_subset(modifier.span, "static classes")),
                _ => {}
            }
        }
        let allowed = if written.is_enum {
            "public private protected"
        } else {
            "public private protected static abstract"
        };
        let words = self.modifiers(&written.modifiers, allowed);
        let is_enum = written.is_enum;
        let is_damaged = written.is_damaged;
        let members = FxHashMap::default();
        let base = if is_enum {
            Ty::ENUM.class()
        } else {
            Ty::OBJECT.class().filter(|&object| object != id)
        };
        self.model.classes.push(Class {
            name,
            span,
            base,
            is_enum,
            is_abstract: words.contains(&"abstract"),
            is_static: is_library && words.contains(&"static"),
            is_public: is_library || words.contains(&"public"),
            is_library,
            is_damaged,
            members,
            fields: Vec::new(),
            methods: Vec::new(),
            size: 0,
            preparation: None,
        });
    }

    fn base(&mut self, id: ClassId, written: &TypeDeclaration) {
        let Some(base) = &written.base else { return };
        let ty = self.ty(base, false);
        let name = &written.name.text;
        let shown = self.model.name_of(ty);
        match ty {
            Ty::INT if written.is_enum => return,
            Ty::Error => {}
            _ if written.is_enum && (!ty.is_integral() || ty == Ty::CHAR) => self.fail(
                "CS1008",
                base.span,
                format!("an enum holds integers, not `{shown}`"),
            ),
            _ if written.is_enum => self
                .findings
                .add(outside_subset(base.span, "enums of another type than int")),
            Ty::Class(class) if self.model[class].is_static => self.fail(
                "CS0709",
                base.span,
                format!("`{name}` cannot derive from the static class `{shown}`"),
            ),
            Ty::ARRAY | Ty::ENUM => self.fail(
                "CS0644",
                base.span,
                format!("`{name}` cannot derive from the special class `{shown}`"),
            ),
            Ty::Class(class)
                if self.model[class].is_enum
                    || (self.model[class].is_library && ty != Ty::OBJECT) =>
            {
                self.fail(
                    "CS0509",
                    base.span,
                    format!("`{name}` cannot derive from the sealed type `{shown}`"),
                );
            }
            Ty::Class(class) if self.model.derives(class, id) => self.fail(
                "CS0146",
                base.span,
                format!("`{name}` would derive from itself, through `{shown}`"),
            ),
            Ty::Class(class) => {
                self.check_type_is_public(id, ty, "CS0060", &written.name);
                return self.model.classes[id.0].base = Some(class);
            }
            _ => self.fail("CS1521", base.span, "an array cannot be a base class"),
        }
        self.model.classes[id.0].is_damaged = true;
    }

    /// A public class can show only public types: in its base, and in the members that others reach.
    pub fn check_type_is_public(
        &mut self,
        owner: ClassId,
        ty: Ty,
        code: &'static str,
        name: &Name,
    ) {
        if let Ty::Class(class) | Ty::Array(class, _) = ty
            && self.model[owner].is_public
            && !self.model[class].is_public
        {
            let shown = &self.model[class].name;
            let message = format!(
                "`{}` shows `{shown}` to the public, but that type is not public",
                name.text
            );
            self.findings.add(
                error(code, name.span, message).with_hint(format!("declare `{shown}` public")),
            );
        }
    }

    /// The written modifiers that are `allowed`, each once.
    pub fn modifiers<'m>(&mut self, written: &'m [Name], allowed: &str) -> Vec<&'m str> {
        let mut kept = Vec::new();
        let is_access = |word: &str| matches!(word, "public" | "protected" | "private");
        for Name { text, span } in written {
            if kept.contains(&text.as_str()) {
                self.fail("CS1004", *span, format!("`{text}` is written twice"));
            } else if is_access(text) && kept.iter().any(|&earlier| is_access(earlier)) {
                self.fail(
                    "CS0107",
                    *span,
                    "only one of `public`, `protected` and `private` can be written",
                );
            } else if !allowed.split(' ').any(|word| word == text) {
                self.fail("CS0106", *span, format!("`{text}` cannot be written here"));
            } else {
                kept.push(text.as_str());
            }
        }
        kept
    }

    pub fn ty(&mut self, ty: &ast::Type, may_be_void: bool) -> Ty {
        resolve(&self.model, &self.syntax, ty, may_be_void, self.findings)
    }

    pub fn fail(&mut self, code: &'static str, span: Span, message: impl Into<String>) {
        self.findings.add(error(code, span, message));
    }
}
