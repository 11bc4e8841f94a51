//! What a language has built in, as an editor completes and explains it.
//!
//! The lists in `builtins/` have a heading for each holder, and under it a line for each message:
//!
//! ```text
//! # Class, Class | summary
//! signature ; signature | summary | the only language that has it
//! ```
//!
//! A heading without a summary names no class. `#*` starts one whose messages need no receiver.

/// A class, a message or a function that no program has to define.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Builtin {
    /// Whether the built-in is a class, a message or a function.
    pub kind: BuiltinKind,
    /// The built-in's name, or its whole selector.
    pub name: String,
    /// The classes that have the built-in, between commas. Empty for a class or a function.
    pub holders: &'static str,
    /// The built-in's name with its parameters.
    pub signature: String,
    /// What the built-in does, in a line.
    pub summary: &'static str,
}

/// The sorts of [`Builtin`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuiltinKind {
    /// A class or a prototype.
    Class,
    /// What is sent to a receiver.
    Message,
    /// A message that is commonly sent without a receiver.
    ImplicitMessage,
    /// What is called by its name alone.
    Function,
}

/// A part of a language's library that is written in that language.
#[derive(Clone, Debug)]
pub struct LibraryFile {
    /// What stack traces call the file.
    pub name: String,
    /// The file's source.
    pub text: &'static str,
    /// What must stand before and after the text to make it a program.
    pub frame: &'static str,
}

impl LibraryFile {
    pub(crate) fn all(
        files: impl IntoIterator<Item = (impl Into<String>, &'static str)>,
        frame: &'static str,
    ) -> Vec<Self> {
        let file = |(name, text)| Self {
            name: Into::into(name),
            text,
            frame,
        };
        files.into_iter().map(file).collect()
    }
}

/// What a list has for a language.
pub(crate) fn listed(list: &'static str, language: &str) -> Vec<Builtin> {
    let mut builtins = Vec::new();
    let mut holders = "";
    let mut kind = BuiltinKind::Message;
    for line in list.lines() {
        let mut columns = line.split(" | ");
        let first = columns.next().unwrap_or_default();
        let summary = columns.next();
        if columns.next().is_some_and(|only| only != language) {
            continue;
        }
        let mut add = |kind, holders, signature: &str| {
            builtins.extend(summary.map(|summary| Builtin {
                kind,
                name: name_in(signature),
                holders,
                signature: signature.into(),
                summary,
            }));
        };
        if let Some(heading) = first.strip_prefix('#') {
            holders = heading.trim_start_matches(['*', ' ']);
            kind = if heading.starts_with('*') {
                BuiltinKind::ImplicitMessage
            } else {
                BuiltinKind::Message
            };
            holders
                .split(", ")
                .for_each(|class| add(BuiltinKind::Class, "", class));
        } else {
            first
                .split(" ; ")
                .for_each(|signature| add(kind, holders, signature));
        }
    }
    builtins
}

fn name_in(signature: &str) -> String {
    let keywords = String::from_iter(signature.split(' ').filter(|word| word.ends_with(':')));
    if keywords.is_empty() {
        signature
            .split([' ', '('])
            .next()
            .unwrap_or_default()
            .into()
    } else {
        keywords
    }
}

pub(crate) fn of_bio() -> Vec<Builtin> {
    let functions = solide_bio::builtins().flat_map(|(names, parameters, summary)| {
        names.into_iter().map(move |name| Builtin {
            kind: BuiltinKind::Function,
            name: name.into(),
            holders: "",
            signature: format!("{name}({parameters})"),
            summary,
        })
    });
    functions.collect()
}
