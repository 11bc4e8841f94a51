//! The preprocessor: gathers the functions of a file and of all that it includes, each file once.

use rustc_hash::{FxHashMap, FxHashSet};
use solide_syntax::{Diagnostic, Findings, Source, SourceId, Sources, Span, nearest};

use crate::ast::{Definition, Item, Name};
use crate::lexer::{Kind, lex, unquote};
use crate::library::{MODULES, STANDARD_FILES};
use crate::{mistake, parser};

/// The paths that a text includes, as they are written, apart from the standard library's.
pub fn included_paths(text: &str) -> Vec<String> {
    let tokens = lex(SourceId::default(), text, &mut Findings::default());
    let directives = tokens.windows(3).filter(|three| {
        matches!(&text[three[0].span.range()], "#INCLUDE" | "#include")
            && three[2].kind == Kind::String
    });
    directives
        .map(|three| unquote(&text[three[2].span.range()]))
        .filter(|path| !is_standard(path))
        .collect()
}

pub struct Gathered {
    pub definitions: Vec<Definition>,
    /// The sources from this index on are the standard library's.
    pub first_library: usize,
    /// Whether every file was found.
    pub is_whole: bool,
    pub chains: IncludeChains,
}

/// For each file that is included, the directive that does it.
pub struct IncludeChains(FxHashMap<SourceId, Span>);

impl Gathered {
    /// Moves a mistake and its note out of the standard library, whose texts the caller does not have.
    pub fn move_out_of_library(&self, mut mistake: Diagnostic, sources: &Sources) -> Diagnostic {
        let is_own = |span: &Span| span.source.index() < self.first_library;
        if !is_own(&mistake.span) {
            match mistake.note.as_mut().filter(|note| is_own(&note.span)) {
                Some(note) => std::mem::swap(&mut mistake.span, &mut note.span),
                None => {
                    let mut chain = std::iter::successors(Some(mistake.span), |span| {
                        self.chains.0.get(&span.source).copied()
                    });
                    mistake.span = chain.find(is_own).unwrap_or_default();
                }
            }
        }
        if let Some(note) = mistake.note.take_if(|note| !is_own(&note.span)) {
            let file = sources[note.span.source].name();
            let line = sources.position(note.span).line + 1;
            mistake
                .hint
                .get_or_insert(format!("{}: {file}:{line}", note.message));
        }
        mistake
    }
}

impl IncludeChains {
    /// Adds to a mistake how its file came into the program.
    pub fn explain(&self, mistake: Diagnostic, sources: &Sources) -> Diagnostic {
        const MAX_NAMED: usize = 20;
        let chain = std::iter::successors(self.0.get(&mistake.span.source), |span| {
            self.0.get(&span.source)
        })
        .take(MAX_NAMED);
        let places = Vec::from_iter(chain.map(|&span| {
            format!(
                "{}:{}",
                sources[span.source].name(),
                sources.position(span).line + 1
            )
        }));
        if places.is_empty() {
            return mistake;
        }
        let chain = format!(
            "this file is included from {}",
            places.join(", which is included from ")
        );
        Diagnostic {
            hint: Some(
                mistake
                    .hint
                    .map_or(chain.clone(), |hint| format!("{hint}; {chain}")),
            ),
            ..mistake
        }
    }
}

/// The program is the `given` ones of the `sources`. The files of the standard library that it asks for are added.
pub fn gather(sources: &mut Sources, given: &[SourceId], findings: &mut Findings) -> Gathered {
    let mut gathered = Gathered {
        definitions: Vec::new(),
        first_library: sources.iter().count(),
        is_whole: true,
        chains: IncludeChains(FxHashMap::default()),
    };
    let mut seen = FxHashSet::default();
    let mut standard = FxHashMap::default();
    for &root in given {
        let mut open = Vec::from_iter(
            seen.insert(root)
                .then(|| parser::parse(root, sources[root].text(), findings).into_iter()),
        );
        while let Some(items) = open.last_mut() {
            let path = match items.next() {
                Some(Item::Include(path)) => path,
                Some(Item::Definition(definition)) => {
                    gathered.definitions.push(definition);
                    continue;
                }
                Some(Item::Import(module)) => {
                    check_module(&module, findings);
                    continue;
                }
                None => {
                    open.pop();
                    continue;
                }
            };
            let found = if is_standard(&path.text) {
                standard_file(&path.text).map(|(name, text)| {
                    *standard
                        .entry(name)
                        .or_insert_with(|| sources.add(Source::new(name, text)))
                })
            } else {
                let include = sources[path.span.source]
                    .includes()
                    .iter()
                    .find(|include| include.path == path.text);
                include.map_or(Err("there is no such file".into()), |include| {
                    include.target.clone().map(|index| given[index])
                })
            };
            match found {
                Ok(id) if seen.insert(id) => {
                    gathered.chains.0.insert(id, path.span);
                    open.push(parser::parse(id, sources[id].text(), findings).into_iter());
                }
                Ok(_) => {}
                Err(why) => {
                    gathered.is_whole = false;
                    findings.add(mistake::new(
                        mistake::DIRECTIVE,
                        path.span,
                        format!("{:.200} cannot be included: {why}", path.text),
                    ));
                }
            }
        }
    }
    gathered
}

fn is_standard(path: &str) -> bool {
    path.starts_with('<') && path.ends_with('>')
}

fn standard_file(path: &str) -> Result<(&'static str, &'static str), String> {
    let file = STANDARD_FILES.into_iter().find(|&(name, _)| name == path);
    file.ok_or_else(|| {
        format!(
            "the standard library has only {}",
            STANDARD_FILES.map(|(name, _)| name).join(", ")
        )
    })
}

/// Checks the name in an `#IMPORT`. Every module is there without being imported.
fn check_module(module: &Name, findings: &mut Findings) {
    if module.text != "all" && module.text != "special" && !MODULES.contains(&&*module.text) {
        let hint = nearest(&module.text, MODULES).map_or_else(
            || format!("there are {}", MODULES.join(", ")),
            |name| format!("there is {name}"),
        );
        findings.add(
            mistake::new(
                mistake::DIRECTIVE,
                module.span,
                format!("there is no module {:.40}", module.text),
            )
            .with_hint(hint),
        );
    }
}
