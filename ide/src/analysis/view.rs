//! A program as seen from one of its files: what the name at an offset means, and who else uses it.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use solide_engine::{Builtin, BuiltinKind, Sources};

use super::names::{Definition, Kind, Name, Usage, Use};
use super::{File, Library, Symbol};

pub struct View {
    pub(super) open: Arc<File>,
    others: Vec<Arc<File>>,
    pub(super) library: Arc<Library>,
    /// What the checker takes, with the open file's index. A file of the library has none.
    pub(super) program: Option<(Sources, usize)>,
}

/// A piece of a text.
#[derive(Clone)]
pub struct Location {
    pub file: Arc<File>,
    pub range: Range<usize>,
}

/// One meaning of a name, explained.
#[derive(Debug, PartialEq, Eq)]
pub struct Explanation {
    /// What the name is and who holds it, as in `method of Shape`.
    pub heading: String,
    pub signatures: Vec<String>,
    /// A line of documentation, which only a built-in has.
    pub summary: Option<&'static str>,
}

impl Explanation {
    pub fn description(&self) -> String {
        self.summary.map_or(self.heading.clone(), |summary| {
            format!("{}: {summary}", self.heading)
        })
    }
}

pub(super) type Defined<'a> = (&'a Arc<File>, &'a Definition);

/// The name at an offset.
pub(super) struct Subject<'a> {
    pub name: &'a Name,
    /// The part of the name that is at the offset.
    pub part: Range<usize>,
    pub usage: Usage,
    /// The index of the variable that the name is or means.
    variable: Option<usize>,
    definition: Option<&'a Definition>,
}

impl View {
    pub(super) fn new(open: Arc<File>, others: Vec<Arc<File>>, library: Arc<Library>) -> Self {
        Self {
            open,
            others,
            library,
            program: None,
        }
    }

    /// A view of this program with another text for the open file.
    pub(super) fn with_open(&self, open: File) -> Self {
        Self::new(
            Arc::new(open),
            self.others.clone(),
            Arc::clone(&self.library),
        )
    }

    pub fn file(&self) -> &Arc<File> {
        &self.open
    }

    /// The file's symbols, in the order of the text. Of variables it has only the file's own.
    pub fn outline(&self) -> Vec<Symbol> {
        let explicit = self.explicit_names();
        let shown = self.open.names.definitions.iter().filter(|definition| {
            definition.scope.is_none_or(|scope| scope == 0) && is_effective(definition, &explicit)
        });
        shown
            .map(|definition| Symbol::new(&self.open, definition))
            .collect()
    }

    /// The name at an offset, whole, and where the part that is there stands.
    pub fn name_at(&self, offset: usize) -> Option<(&str, Range<usize>)> {
        self.subject(offset)
            .map(|subject| (&*subject.name.text, subject.part))
    }

    /// What the name at an offset can mean: the program's definitions, and then the library's.
    pub fn definitions(&self, offset: usize) -> Vec<Symbol> {
        let found = self.subject(offset).map(|subject| self.meanings(&subject));
        let found = found.into_iter().flatten();
        found
            .map(|(file, definition)| Symbol::new(file, definition))
            .collect()
    }

    /// The uses of the name at an offset: for a selector, its senders.
    pub fn references(&self, offset: usize) -> Vec<Location> {
        let Some(subject) = self.subject(offset) else {
            return Vec::new();
        };
        let meanings = self.meanings(&subject);
        let means_it = |file: &Arc<File>, used: &Use| match subject.variable {
            Some(_) => Arc::ptr_eq(file, &self.open) && used.variable == subject.variable,
            None if used.variable.is_some() => false,
            None if meanings.is_empty() => used.name.text == subject.name.text,
            None => meanings.iter().any(|(_, definition)| {
                definition.answers_to(&used.name.text) && used.usage.admits(definition.kind)
            }),
        };
        // The library's senders of a selector would bury the program's own.
        let files = self
            .files()
            .filter(|file| self.open.is_library() || !file.is_library());
        let found = files.flat_map(|file| {
            let uses = file.names.uses.iter().filter(|used| means_it(file, used));
            uses.map(|used| Location {
                file: Arc::clone(file),
                range: used.name.parts[0].clone(),
            })
        });
        found.collect()
    }

    /// What the name at an offset is: first by the program, and then as a built-in.
    pub fn explain(&self, offset: usize) -> Vec<Explanation> {
        let Some(subject) = self.subject(offset) else {
            return Vec::new();
        };
        let meanings = self.meanings(&subject);
        let builtins = self.builtins(&subject, &meanings);
        let mut explanations = Vec::<Explanation>::new();
        for &(file, definition) in meanings
            .iter()
            .filter(|(file, _)| !file.is_library() || builtins.is_empty())
        {
            let heading = match &definition.name.owner {
                Some(owner) => format!("{} of {owner}", definition.kind.word()),
                None => definition.kind.word().into(),
            };
            match explanations
                .last_mut()
                .filter(|last| last.heading == heading)
            {
                Some(overloaded) => overloaded.signatures.push(file.signature(definition)),
                None => explanations.push(Explanation {
                    heading,
                    signatures: vec![file.signature(definition)],
                    summary: None,
                }),
            }
        }
        explanations.extend(builtins.into_iter().map(|builtin| {
            // Overloads differ in what only the library's source says.
            let declared = meanings.iter().filter(|(file, definition)| {
                let owner = definition.name.owner.as_deref();
                file.is_library() && owner.is_some_and(|owner| has_holder(builtin, owner))
            });
            let mut signatures =
                Vec::from_iter(declared.map(|(file, definition)| file.signature(definition)));
            let is_overloaded = signatures.len() > 1 && !builtin.holders.contains(',');
            if !is_overloaded {
                signatures = vec![builtin.signature.clone()];
            }
            let heading = match builtin.holders {
                "" => format!("built-in {}", kind_of(builtin).word()),
                holders => format!("built into {holders}"),
            };
            Explanation {
                heading,
                signatures,
                summary: Some(builtin.summary),
            }
        }));
        explanations
    }

    pub(super) fn subject(&self, offset: usize) -> Option<Subject<'_>> {
        let names = &self.open.names;
        let defined = names.definitions.iter().enumerate();
        let defined = defined.filter(|(_, definition)| {
            !definition.is_implied && definition.kind != Kind::Constructor
        });
        let defined = defined.map(|(index, definition)| {
            let usage = match definition.kind {
                Kind::Class => Usage::Class,
                _ => Usage::Implicit,
            };
            (
                &definition.name,
                usage,
                definition.scope.map(|_| index),
                Some(definition),
            )
        });
        let used = names
            .uses
            .iter()
            .map(|used| (&used.name, used.usage, used.variable, None));
        let subjects = defined
            .chain(used)
            .filter_map(|(name, usage, variable, definition)| {
                let part = name
                    .parts
                    .iter()
                    .rfind(|part| (part.start..=part.end).contains(&offset))?;
                Some(Subject {
                    name,
                    part: part.clone(),
                    usage,
                    variable,
                    definition,
                })
            });
        // Between two names, the cursor is on the one that starts there.
        subjects.max_by_key(|subject| subject.part.start)
    }

    pub(super) fn meanings<'a>(&'a self, subject: &Subject<'a>) -> Vec<Defined<'a>> {
        if let Some(index) = subject.variable {
            return vec![(&self.open, &self.open.names.definitions[index])];
        }
        let text = &subject.name.text;
        let mut found = Vec::from_iter(self.globals().filter(|(_, definition)| {
            definition.answers_to(text) && subject.usage.admits(definition.kind)
        }));
        let mut narrow = |is_better: &dyn Fn(&Definition) -> bool| {
            if found.iter().any(|(_, definition)| is_better(definition)) {
                found.retain(|(_, definition)| is_better(definition));
            }
        };
        match (subject.definition, &subject.name.owner) {
            (Some(own), _) if own.kind == Kind::Method => narrow(&|other| other.kind.is_member()),
            (Some(own), _) => narrow(&|other| std::ptr::eq(own, other)),
            (None, Some(receiver)) => narrow(&|other| other.name.owner.as_ref() == Some(receiver)),
            (None, None) if subject.usage == Usage::Implicit => {
                let around = self.owners_at(subject.part.start);
                let is_own = |other: &Definition| around.contains(&other.name.owner.as_deref());
                narrow(&|other| other.kind == Kind::Field && is_own(other));
            }
            (None, None) => {}
        }
        found
    }

    pub(super) fn builtins(&self, subject: &Subject, meanings: &[Defined]) -> Vec<&Builtin> {
        let all = self.library.builtins.iter().filter(|builtin| {
            builtin.name == subject.name.text && subject.usage.admits(kind_of(builtin))
        });
        let mut found = Vec::from_iter(all.filter(|_| subject.variable.is_none()));
        if let (None, Some(receiver)) = (subject.definition, &subject.name.owner) {
            let is_own = |(file, definition): &Defined| {
                !file.is_library() && definition.name.owner.as_ref() == Some(receiver)
            };
            if meanings.iter().any(is_own)
                || found.iter().any(|builtin| has_holder(builtin, receiver))
            {
                found.retain(|builtin| has_holder(builtin, receiver));
            }
        }
        found
    }

    /// The owners of the definitions that an offset lies in.
    fn owners_at(&self, offset: usize) -> Vec<Option<&str>> {
        let around = self.open.names.definitions.iter().filter(|definition| {
            definition.whole.contains(&offset) && definition.name.owner.is_some()
        });
        around
            .map(|definition| definition.name.owner.as_deref())
            .collect()
    }

    /// The open file, the program's others, and the library.
    fn files(&self) -> impl Iterator<Item = &Arc<File>> {
        let others = self.others.iter().chain(&self.library.files);
        std::iter::once(&self.open).chain(others.filter(|file| !Arc::ptr_eq(file, &self.open)))
    }

    /// The definitions that can be reached from anywhere.
    pub(super) fn globals(&self) -> impl Iterator<Item = Defined<'_>> {
        let explicit = self.explicit_names();
        let all = self.files().flat_map(|file| {
            file.names
                .definitions
                .iter()
                .map(move |definition| (file, definition))
        });
        all.filter(move |(_, definition)| {
            definition.scope.is_none() && is_effective(definition, &explicit)
        })
    }

    /// The messages that something defines outright.
    fn explicit_names(&self) -> HashSet<&str> {
        let definitions = self.files().flat_map(|file| &file.names.definitions);
        let methods = definitions.filter(|definition| definition.kind == Kind::Method);
        let builtins = self.library.builtins.iter().map(|builtin| &*builtin.name);
        methods
            .map(|method| &*method.name.text)
            .chain(builtins)
            .collect()
    }
}

fn is_effective(definition: &Definition, explicit: &HashSet<&str>) -> bool {
    !definition.is_implied || !explicit.contains(&*definition.writer())
}

pub(super) fn has_holder(builtin: &Builtin, holder: &str) -> bool {
    builtin.holders.split(", ").any(|other| other == holder)
}

pub(super) fn kind_of(builtin: &Builtin) -> Kind {
    match builtin.kind {
        BuiltinKind::Class => Kind::Class,
        BuiltinKind::Message | BuiltinKind::ImplicitMessage => Kind::Method,
        BuiltinKind::Function => Kind::Function,
    }
}
