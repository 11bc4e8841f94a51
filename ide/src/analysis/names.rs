//! The definitions and uses in one text, with each variable bound by its scope.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use solide_engine::Language;
use solide_grammar::Grammar;
use tree_sitter::Tree;

use super::captures::{Capture, Captures};

/// What a name can be. Completions come in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Variable,
    Parameter,
    Field,
    Constant,
    Global,
    Method,
    Function,
    Class,
    Constructor,
}

impl Kind {
    const ALL: [(Kind, &str); 9] = [
        (Kind::Variable, "variable"),
        (Kind::Parameter, "parameter"),
        (Kind::Field, "field"),
        (Kind::Constant, "constant"),
        (Kind::Global, "global"),
        (Kind::Method, "method"),
        (Kind::Function, "function"),
        (Kind::Class, "class"),
        (Kind::Constructor, "constructor"),
    ];

    pub fn word(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    pub(super) fn is_local(self) -> bool {
        matches!(self, Kind::Variable | Kind::Parameter)
    }

    pub(super) fn is_member(self) -> bool {
        matches!(self, Kind::Field | Kind::Constant | Kind::Method)
    }
}

/// What a use of a name can mean, by where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Variable,
    Implicit,
    Member,
    Class,
    Function,
}

impl Usage {
    pub fn admits(self, kind: Kind) -> bool {
        match (self, kind) {
            (_, Kind::Constructor) => false,
            (Usage::Implicit, _) => true,
            (Usage::Variable, _) => !kind.is_member(),
            // Globals are slots of some object.
            (Usage::Member, _) => !kind.is_local(),
            (Usage::Class, _) => kind == Kind::Class,
            (Usage::Function, _) => kind == Kind::Function,
        }
    }
}

/// A place where a name is written.
pub struct Name {
    /// The name's text. A keyword selector has all its parts.
    pub text: String,
    pub parts: Vec<Range<usize>>,
    /// For a definition, what it belongs to; for a use, its receiver if that is a plain name.
    pub owner: Option<String>,
}

impl Name {
    /// The range from the name's first part to its last.
    pub fn range(&self) -> Range<usize> {
        self.parts[0].start..self.parts[self.parts.len() - 1].end
    }
}

pub struct Definition {
    pub name: Name,
    pub kind: Kind,
    pub whole: Range<usize>,
    pub signature: Range<usize>,
    /// How many definitions, variables aside, the definition lies in.
    pub depth: usize,
    /// Whether the definition is only implied by a use, and so counts only if nothing else defines
    /// the name.
    pub is_implied: bool,
    /// A variable's innermost scope.
    pub scope: Option<usize>,
    writer: &'static str,
}

impl Definition {
    /// Whether a use of `name` reads, writes or calls the definition.
    #[inline]
    pub fn answers_to(&self, name: &str) -> bool {
        let ending = name.strip_prefix(&*self.name.text);
        ending.is_some_and(|ending| ending.is_empty() || ending == self.writer)
    }

    /// The name that assigns the slot or the variable, or else the plain name.
    pub fn writer(&self) -> String {
        format!("{}{}", self.name.text, self.writer)
    }
}

pub struct Use {
    pub name: Name,
    pub usage: Usage,
    /// The index of the variable that the use means.
    pub variable: Option<usize>,
}

struct Scope {
    range: Range<usize>,
    parent: Option<usize>,
    is_closed: bool,
    /// The indices of the scope's variables, by each name that they answer to.
    variables: HashMap<String, usize>,
}

/// The definitions, uses and scopes of a text. Definitions and uses are in the order of the text.
pub struct Names {
    pub definitions: Vec<Definition>,
    pub uses: Vec<Use>,
    /// The scopes. An outer scope comes before those inside it. The first is the file.
    scopes: Vec<Scope>,
}

pub fn parse(language: &Language, text: &str) -> Tree {
    let tree = grammar(language).parser().parse(text, None);
    tree.expect("nothing cancels this parse")
}

fn grammar(language: &Language) -> &'static Grammar {
    Grammar::named(language.grammar()).expect("every language has a grammar")
}

impl Names {
    /// `tree` is of `framed`, whose first and last `shift` bytes are not of the text.
    pub fn of(language: &Language, tree: &Tree, framed: &str, shift: usize) -> Self {
        let captures = Captures::of(grammar(language).names(), tree, framed, shift);
        let text = &framed[shift..framed.len() - shift];
        let mut names = Self {
            definitions: Vec::new(),
            uses: Vec::new(),
            scopes: build_scopes(captures.scopes, language.blocks_see_outside()),
        };
        // The definitions that the place lies in: where each ends, its name, and how deep its
        // members are.
        let mut holders = Vec::<(usize, String, usize)>::new();
        let mut implied = BTreeSet::new();
        for capture in captures.names {
            let start = capture.parts[0].start;
            holders.retain(|&(end, ..)| start < end);
            let (role, detail) = capture
                .role
                .split_once('.')
                .unwrap_or((capture.role, capture.role));
            let variable = names.variable(&capture.name, start);
            let kind = Kind::ALL
                .iter()
                .find(|(_, word)| *word == detail)
                .map(|&(kind, _)| kind);
            match (role, kind) {
                ("label", _) => {
                    let depth = holders.last().map_or(0, |holder| holder.2);
                    holders.push((capture.whole.end, capture.name, depth));
                }
                ("assignment", _) if variable.is_none() => {
                    names.define(capture, Kind::Variable, text, None)
                }
                ("implied", Some(kind)) => {
                    // The field belongs to the class, not to the method that sets it.
                    let holder = holders.first().filter(|_| holders.len() > 1);
                    if implied.insert((holder.map(|holder| holder.0), capture.name.clone())) {
                        names.define(capture, kind, text, holder);
                    }
                }
                ("definition" | "constructor", Some(kind)) => {
                    // The fields of one declaration do not lie in each other.
                    holders.retain(|&(end, ..)| kind != Kind::Field || end != capture.whole.end);
                    let depth =
                        holders.last().map_or(0, |holder| holder.2) + usize::from(!kind.is_local());
                    let holder = (capture.whole.end, capture.name.clone(), depth);
                    names.define(capture, kind, text, holders.last());
                    if kind != Kind::Parameter {
                        holders.push(holder);
                    }
                }
                _ => {
                    let usage = match detail {
                        "member" => Usage::Member,
                        "class" => Usage::Class,
                        "function" => Usage::Function,
                        "implicit" => Usage::Implicit,
                        _ => Usage::Variable,
                    };
                    let variable = variable.filter(|_| usage.admits(Kind::Variable));
                    names.uses.push(Use {
                        name: name_of(capture, text),
                        usage,
                        variable,
                    });
                }
            }
        }
        names
    }

    fn define(
        &mut self,
        capture: Capture,
        kind: Kind,
        text: &str,
        holder: Option<&(usize, String, usize)>,
    ) {
        let whole = capture.whole.clone();
        let writer = capture.writer;
        let signature_end = capture.signature_end;
        let is_implied = capture.role.starts_with("implied");
        let mut name = name_of(capture, text);
        name.owner = name.owner.or(holder.map(|holder| holder.1.clone()));
        let definition = Definition {
            signature: signature_end.map_or(name.range(), |end| whole.start..end),
            scope: kind.is_local().then(|| self.scope_at(name.parts[0].start)),
            depth: holder.map_or(0, |holder| holder.2),
            name,
            kind,
            whole,
            is_implied,
            writer,
        };
        if let Some(scope) = definition.scope {
            let spellings = [definition.name.text.clone(), definition.writer()];
            self.scopes[scope]
                .variables
                .extend(spellings.map(|name| (name, self.definitions.len())));
        }
        self.definitions.push(definition);
    }

    fn scope_at(&self, offset: usize) -> usize {
        let last = self
            .scopes
            .partition_point(|scope| scope.range.start <= offset)
            - 1;
        let mut outwards = std::iter::successors(Some(last), |&scope| self.scopes[scope].parent);
        outwards
            .find(|&scope| offset < self.scopes[scope].range.end)
            .unwrap_or(0)
    }

    fn visible_scopes(&self, offset: usize) -> impl Iterator<Item = &Scope> {
        std::iter::successors(Some(&self.scopes[self.scope_at(offset)]), |scope| {
            Some(&self.scopes[scope.parent.filter(|_| !scope.is_closed)?])
        })
    }

    /// The variable that a name means at an offset, among those that are defined so far.
    fn variable(&self, name: &str, offset: usize) -> Option<usize> {
        self.visible_scopes(offset)
            .find_map(|scope| scope.variables.get(name).copied())
    }

    /// The variables that can be used at an offset, those of the innermost scope first.
    pub fn variables_at(&self, offset: usize) -> impl Iterator<Item = &Definition> {
        let indices = self
            .visible_scopes(offset)
            .flat_map(|scope| BTreeSet::from_iter(scope.variables.values()));
        indices
            .map(|&index| &self.definitions[index])
            .filter(move |variable| variable.name.range().end < offset)
    }
}

fn name_of(capture: Capture, text: &str) -> Name {
    let owner = capture.owner.and_then(|owner| text.get(owner));
    let is_plain = |owner: &&str| owner.chars().all(|c| c.is_alphanumeric() || c == '_');
    Name {
        text: capture.name,
        parts: capture.parts,
        owner: owner.filter(is_plain).map(String::from),
    }
}

fn build_scopes(mut ranges: Vec<(Range<usize>, bool)>, can_be_open: bool) -> Vec<Scope> {
    ranges.sort_by_key(|(range, _)| (range.start, std::cmp::Reverse(range.end)));
    let mut scopes = Vec::<Scope>::new();
    let mut around = Vec::<usize>::new();
    for (range, is_closed) in std::iter::once((0..usize::MAX, true)).chain(ranges) {
        while around
            .pop_if(|outer| scopes[*outer].range.end <= range.start)
            .is_some()
        {}
        scopes.push(Scope {
            range,
            parent: around.last().copied(),
            is_closed: is_closed || !can_be_open,
            variables: HashMap::new(),
        });
        around.push(scopes.len() - 1);
    }
    scopes
}
