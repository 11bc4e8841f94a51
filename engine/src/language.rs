//! The table of languages. Nothing else outside a front end knows one by name.

use std::path::Path;

use solide_bio::Built;
use solide_sol::Edition;
use solide_syntax::{Diagnostic, Source, Sources, straighten_quotes};
use solide_vm::{Limits, Machine, World};

use crate::builtins::{self, Builtin, LibraryFile};

/// A language that solide checks, runs and debugs.
#[derive(Debug)]
pub struct Language {
    name: &'static str,
    title: &'static str,
    grammar: &'static str,
    /// Extensions that mean this language unless another is asked for.
    extensions: &'static [&'static str],
    /// Extensions that mean this language only when the language is asked for.
    borrowed_extensions: &'static [&'static str],
    /// Extensions of files that hold a whole program and never join others.
    whole_program_extensions: &'static [&'static str],
    /// Tells whether a text defines the entry point; `None` if every file is a program, unless
    /// solide.ron lists others to go with it.
    defines_entry: Option<fn(&str) -> bool>,
    reads_arguments: bool,
    blocks_see_outside: bool,
    /// What is meant by single and by double typographic quotes.
    quotes: [char; 2],
    builtins: fn() -> Vec<Builtin>,
    library: fn() -> Vec<LibraryFile>,
    check: fn(&Sources) -> Vec<Diagnostic>,
    check_expression: fn(&str) -> Vec<Diagnostic>,
    load: fn(&Sources, Limits) -> Compiled<Machine>,
    course_tools: Option<CourseTools>,
    compiler: Option<Compiler>,
    prompt: Option<Prompt>,
}

/// What a prompt must know of a language.
#[derive(Debug)]
pub struct Prompt {
    /// A program that does nothing, for entries to follow.
    pub empty_program: &'static str,
    /// Whether an entry stops in the middle, so that another line is to follow.
    pub is_unfinished: fn(&str) -> bool,
    /// An expression for the text of `self`, if objects can say how they are shown.
    pub printing: Option<&'static str>,
    /// An example of what declares a slot.
    pub slot_example: &'static str,
    /// What asks for an entry, what asks for its next line, and what stands before its value.
    pub signs: [&'static str; 3],
    /// Whether an entry goes on until an empty line.
    pub ends_at_empty_line: bool,
    /// Whether the language's programs can save their objects in an image.
    pub has_images: bool,
}

const SOL_PROMPT: Option<Prompt> = Some(Prompt {
    empty_program: "class Main : Object { run [|] }",
    is_unfinished: |text| Edition::Sol26.is_unfinished(text),
    printing: None,
    slot_example: "name := 1",
    signs: ["sol> ", "...> ", ""],
    ends_at_empty_line: false,
    has_images: false,
});

/// What stands in for the parser and the interpreter that a course has for its language.
#[derive(Debug)]
pub struct CourseTools(Edition);

/// What is known of a language whose files include others, and that compiles to a file.
#[derive(Debug)]
pub struct Compiler {
    /// The extension of the files that the compiler makes.
    pub extension: &'static str,
    /// The extensions of files that are only there to be included.
    pub module_extensions: &'static [&'static str],
    /// The extensions of suites of tests.
    pub suite_extensions: &'static [&'static str],
    /// What a program includes to be a suite of tests.
    pub suite_marker: &'static str,
    /// The paths that a text includes. Each is relative to that text's folder, and what it leads to goes into [`Source::with_includes`].
    pub included_paths: fn(&str) -> Vec<String>,
    /// Compiles a program, with optimisation or without.
    pub build: fn(&Sources, bool) -> Compiled<Built>,
}

/// What a front end makes of a program, or the program's mistakes.
pub type Compiled<T> = Result<T, Vec<Diagnostic>>;

static LANGUAGES: [Language; 6] = [
    Language {
        name: "sol25",
        title: Edition::Sol25.title(),
        grammar: "sol",
        extensions: &["sol25", "xml"],
        borrowed_extensions: &["sol"],
        whole_program_extensions: &["xml"],
        defines_entry: Some(|text| Edition::Sol25.defines_entry(text)),
        reads_arguments: false,
        blocks_see_outside: false,
        quotes: ['\'', '"'],
        builtins: || builtins::listed(include_str!("../builtins/sol.txt"), "sol25"),
        library: || LibraryFile::all(solide_sol::LIBRARY, ""),
        check: |sources| Edition::Sol25.check(sources),
        check_expression: |text| Edition::Sol25.check_expression(text),
        load: |sources, limits| Edition::Sol25.load(sources, limits),
        course_tools: Some(CourseTools(Edition::Sol25)),
        compiler: None,
        prompt: SOL_PROMPT,
    },
    Language {
        name: "sol26",
        title: Edition::Sol26.title(),
        grammar: "sol",
        extensions: &["sol26", "sol"],
        borrowed_extensions: &["xml"],
        whole_program_extensions: &["xml"],
        defines_entry: Some(|text| Edition::Sol26.defines_entry(text)),
        reads_arguments: false,
        blocks_see_outside: true,
        quotes: ['\'', '"'],
        builtins: || builtins::listed(include_str!("../builtins/sol.txt"), "sol26"),
        library: || LibraryFile::all(solide_sol::LIBRARY, ""),
        check: |sources| Edition::Sol26.check(sources),
        check_expression: |text| Edition::Sol26.check_expression(text),
        load: |sources, limits| Edition::Sol26.load(sources, limits),
        course_tools: Some(CourseTools(Edition::Sol26)),
        compiler: None,
        prompt: SOL_PROMPT,
    },
    Language {
        name: "marvin",
        title: "Marvin",
        grammar: "marvin",
        extensions: &["marvin"],
        borrowed_extensions: &[],
        whole_program_extensions: &[],
        defines_entry: None,
        reads_arguments: false,
        blocks_see_outside: true,
        quotes: ['\'', '"'],
        builtins: || builtins::listed(include_str!("../builtins/marvin.txt"), "marvin"),
        library: || LibraryFile::all(solide_marvin::library(), "|"),
        check: solide_marvin::check,
        check_expression: solide_marvin::check_expression,
        load: solide_marvin::load,
        course_tools: None,
        compiler: None,
        prompt: Some(Prompt {
            empty_program: "",
            is_unfinished: solide_marvin::is_unfinished,
            printing: Some("self printString"),
            slot_example: "size <- [1]. twice = ( ^size * 2 )",
            signs: ["marvin> ", "   ...> ", ""],
            ends_at_empty_line: false,
            has_images: true,
        }),
    },
    Language {
        name: "mplus",
        title: "Mplus",
        grammar: "mplus",
        extensions: &["mplus"],
        borrowed_extensions: &[],
        whole_program_extensions: &[],
        defines_entry: None,
        reads_arguments: false,
        blocks_see_outside: true,
        quotes: ['"', '"'],
        builtins: || builtins::listed(include_str!("../builtins/mplus.txt"), "mplus"),
        library: || LibraryFile::all(solide_mplus::LIBRARY, ""),
        check: solide_mplus::check,
        check_expression: solide_mplus::check_expression,
        load: solide_mplus::load,
        course_tools: None,
        compiler: None,
        prompt: Some(Prompt {
            empty_program: "",
            is_unfinished: solide_mplus::is_unfinished,
            printing: Some("if(isNull(self)) { return(\"Null\"); }; self.toString()"),
            slot_example: "Number size := 1;",
            signs: [">>> ", "... ", "<<< "],
            ends_at_empty_line: true,
            has_images: true,
        }),
    },
    Language {
        name: "minics",
        title: "MiniC#",
        grammar: "c-sharp",
        extensions: &["cs", "mcs"],
        borrowed_extensions: &[],
        whole_program_extensions: &[],
        defines_entry: Some(solide_minics::defines_entry),
        reads_arguments: true,
        blocks_see_outside: true,
        quotes: ['\'', '"'],
        builtins: || builtins::listed(include_str!("../builtins/minics.txt"), "minics"),
        library: || LibraryFile::all(solide_minics::LIBRARY, ""),
        check: solide_minics::check,
        check_expression: solide_minics::check_expression,
        load: solide_minics::load,
        course_tools: None,
        compiler: None,
        prompt: None,
    },
    Language {
        name: "bio",
        title: "BIO",
        grammar: "bio",
        extensions: &["bio", "biom", "biot", "cbio"],
        borrowed_extensions: &[],
        whole_program_extensions: &["cbio"],
        defines_entry: None,
        reads_arguments: true,
        blocks_see_outside: true,
        quotes: ['"', '"'],
        builtins: builtins::of_bio,
        library: || LibraryFile::all(solide_bio::LIBRARY, ""),
        check: solide_bio::check,
        check_expression: solide_bio::check_expression,
        load: solide_bio::load,
        course_tools: None,
        compiler: Some(Compiler {
            extension: "cbio",
            module_extensions: &["biom"],
            suite_extensions: &["biot"],
            suite_marker: "<stdlib/test.biom>",
            included_paths: solide_bio::included_paths,
            build: solide_bio::build,
        }),
        prompt: None,
    },
];

impl Language {
    /// Every language.
    pub fn all() -> &'static [Language] {
        &LANGUAGES
    }

    /// The language of this name, in any letter case.
    pub fn named(name: &str) -> Option<&'static Language> {
        LANGUAGES
            .iter()
            .find(|language| language.name.eq_ignore_ascii_case(name))
    }

    /// The language that a file's extension means.
    pub fn of_path(path: &Path) -> Option<&'static Language> {
        LANGUAGES
            .iter()
            .find(|language| has_extension(path, language.extensions))
    }

    /// The name that `--lang` and solide.ron use.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The name that people use.
    pub fn title(&self) -> &'static str {
        self.title
    }

    /// The name of the language's tree-sitter grammar.
    pub fn grammar(&self) -> &'static str {
        self.grammar
    }

    /// Whether a file with this extension can be in this language.
    pub fn claims(&self, path: &Path) -> bool {
        has_extension(path, self.extensions) || has_extension(path, self.borrowed_extensions)
    }

    /// Whether this file is a program of its own, whatever lies beside it.
    pub fn stands_alone(&self, path: &Path) -> bool {
        has_extension(path, self.whole_program_extensions)
    }

    /// Whether a file with one of the language's extensions plainly belongs to another tool.
    pub fn disowns(&self, path: &Path, text: &str) -> bool {
        self.course_tools.is_some() && self.stands_alone(path) && Edition::is_foreign_xml(text)
    }

    /// Whether this file was made by the language's compiler.
    pub fn is_compiled(&self, path: &Path) -> bool {
        self.compiler()
            .is_some_and(|compiler| has_extension(path, &[compiler.extension]))
    }

    /// Whether this file is only there to be included.
    pub fn is_module(&self, path: &Path) -> bool {
        self.compiler()
            .is_some_and(|compiler| has_extension(path, compiler.module_extensions))
    }

    /// Whether this file is a suite of tests.
    pub fn is_suite(&self, path: &Path) -> bool {
        self.compiler()
            .is_some_and(|compiler| has_extension(path, compiler.suite_extensions))
    }

    /// Whether a source text defines where a program starts.
    pub fn defines_entry(&self, text: &str) -> bool {
        self.defines_entry.is_none_or(|defines| defines(text))
    }

    /// Whether the source files of a folder form one program as they stand.
    pub fn joins_files(&self) -> bool {
        self.defines_entry.is_some()
    }

    /// Whether the language's programs have a way to read their arguments.
    pub fn reads_arguments(&self) -> bool {
        self.reads_arguments
    }

    /// Whether a block sees the variables of the blocks around it.
    pub fn blocks_see_outside(&self) -> bool {
        self.blocks_see_outside
    }

    /// The language's built-in classes, messages and functions.
    pub fn builtins(&self) -> Vec<Builtin> {
        (self.builtins)()
    }

    /// The part of the language's library that has source.
    pub fn library(&self) -> Vec<LibraryFile> {
        (self.library)()
    }

    /// What a prompt must know, if the language has one.
    pub fn prompt(&self) -> Option<&Prompt> {
        self.prompt.as_ref()
    }

    /// Every mistake that can be found without running the program, in the order of the text.
    pub fn check(&self, sources: &Sources) -> Vec<Diagnostic> {
        let mut diagnostics = (self.check)(sources);
        straighten_quotes(&mut diagnostics, sources, self.quotes);
        diagnostics
    }

    /// The mistakes of syntax in an expression that the debugger is to evaluate.
    pub fn check_expression(&self, text: &str) -> Vec<Diagnostic> {
        (self.check_expression)(text)
    }

    /// A machine that is about to run the program. None of the program has run yet.
    ///
    /// # Errors
    /// The program's mistakes.
    pub fn load(&self, sources: &Sources, limits: Limits) -> Compiled<Machine> {
        (self.load)(sources, limits)
    }

    /// A machine that has the objects of an image, and is about to run a program that does nothing.
    ///
    /// # Errors
    /// What is wrong with the image, in words that follow "it".
    pub fn open_image(
        bytes: &[u8],
        limits: Limits,
    ) -> Result<(&'static Language, Machine), String> {
        let world = World::read(bytes)?;
        let language = Self::named(world.language())
            .filter(|language| language.prompt().is_some_and(|prompt| prompt.has_images));
        let language = language.ok_or_else(|| {
            format!(
                "is of the language {}, which has no images here",
                world.language()
            )
        })?;
        let nothing = Sources::from_iter([Source::new("<image>", "")]);
        let mut machine = language
            .load(&nothing, limits)
            .expect("an empty text is a program");
        machine.load_world(&world)?;
        Ok((language, machine))
    }

    /// The language's compiler, if it has one.
    pub fn compiler(&self) -> Option<&Compiler> {
        self.compiler.as_ref()
    }

    /// The stand-ins for the tools of the language's course, if it has a course.
    pub fn course_tools(&self) -> Option<&CourseTools> {
        self.course_tools.as_ref()
    }

    /// The language that a program in XML says it is in, even if the XML is malformed.
    pub fn declared_by_xml(xml: &str) -> Option<&'static Language> {
        Self::named(Edition::declared_by(xml)?.title())
    }
}

impl CourseTools {
    /// The syntax tree as XML.
    ///
    /// # Errors
    /// The mistakes that the course's parser finds, with its statuses.
    pub fn to_xml(&self, sources: &Sources) -> Compiled<String> {
        self.0.to_xml(sources)
    }

    /// A machine that is about to run XML, whatever its file is called.
    ///
    /// # Errors
    /// The program's mistakes.
    pub fn load_xml(&self, sources: &Sources, limits: Limits) -> Compiled<Machine> {
        self.0.load_xml(sources, limits)
    }

    /// Whether the course's interpreter reads standard input when it is given no input file.
    pub fn reads_standard_input(&self) -> bool {
        self.0 == Edition::Sol25
    }
}

impl PartialEq for Language {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Language {}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| {
        extensions
            .iter()
            .any(|known| found.eq_ignore_ascii_case(known))
    })
}
