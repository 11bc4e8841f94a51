//! The semantic checks: of definitions, of each call's arguments, and of default values.

use rustc_hash::{FxHashMap, FxHashSet};
use solide_syntax::{Diagnostic, Findings, Span, count, descend, nearest};

use crate::ast::{Argument, Call, Definition, Expr, Kind, Name, Parameter};
use crate::code::Program;
use crate::library::{self, ArgumentKind, Builtin, START, UNHANDLED};
use crate::mistake::{self, ARGUMENTS, DUPLICATE, ENDLESS, MISPLACED, UNDEFINED};

/// The functions of a program. The first is the event of an unhandled error.
pub struct Declarations {
    pub definitions: Vec<Definition>,
    by_name: FxHashMap<String, usize>,
}

impl Declarations {
    pub fn new(definitions: Vec<Definition>, findings: &mut Findings) -> Self {
        let mut all = Self::of([header(UNHANDLED, ["error"])]);
        for definition in definitions {
            let Name { text, span } = &definition.name;
            let taken = |message: String| mistake::new(DUPLICATE, *span, message);
            match all.by_name.get(text) {
                Some(0) => findings.add(
                    taken(format!("{text} is a built-in event"))
                        .with_hint("to observe it, use ATTACH_TO_EVENT"),
                ),
                Some(&twin) => findings.add(
                    taken(format!("{text} is defined twice"))
                        .with_note(all.definitions[twin].name.span, "also defined here"),
                ),
                None if library::builtin(text).is_some_and(|builtin| !builtin.is_private()) => {
                    findings.add(taken(format!("{text} is a built-in function")))
                }
                None => drop(all.by_name.insert(text.clone(), all.definitions.len())),
            }
            all.definitions.push(definition);
        }
        all
    }

    /// The declarations of compiled code, which has no default values any more.
    pub fn of_code(program: &Program) -> Self {
        let headers = program.functions.iter().map(|function| {
            header(
                &function.name,
                function.parameters.iter().map(String::as_str),
            )
        });
        Self::of(std::iter::once(header(UNHANDLED, ["error"])).chain(headers))
    }

    fn of(definitions: impl IntoIterator<Item = Definition>) -> Self {
        let definitions = Vec::from_iter(definitions);
        Self {
            by_name: definitions
                .iter()
                .map(|definition| definition.name.text.clone())
                .zip(0..)
                .collect(),
            definitions,
        }
    }

    pub fn get(&self, name: &str) -> Option<&Definition> {
        self.by_name
            .get(name)
            .map(|&index| &self.definitions[index])
    }

    pub fn arity(&self, name: &str) -> Option<usize> {
        self.get(name).map(|definition| definition.parameters.len())
    }
}

fn header<'a>(name: &str, parameters: impl IntoIterator<Item = &'a str>) -> Definition {
    let named = |text: &str| Name {
        text: text.into(),
        span: Span::default(),
    };
    let parameters = parameters
        .into_iter()
        .map(|name| Parameter {
            name: named(name),
            default: None,
        })
        .collect();
    Definition {
        name: named(name),
        parameters,
        body: Vec::new(),
        span: Span::default(),
        is_damaged: false,
    }
}

/// For each argument of a call, the index of the parameter that it is for.
pub fn positions(arguments: &[Argument], callee: &Definition) -> Vec<Option<usize>> {
    let has_names = arguments.iter().any(|argument| argument.name.is_some());
    let by_name: FxHashMap<_, _> = callee
        .parameters
        .iter()
        .filter(|_| has_names)
        .map(|parameter| &*parameter.name.text)
        .zip(0..)
        .collect();
    let position = |(index, argument): (usize, &Argument)| match &argument.name {
        Some(name) => by_name.get(&*name.text).copied(),
        None => (index < callee.parameters.len()).then_some(index),
    };
    arguments.iter().enumerate().map(position).collect()
}

/// The indices of the parameters that a call leaves out.
pub fn omitted(arguments: &[Argument], callee: &Definition) -> Vec<usize> {
    let given = FxHashSet::from_iter(positions(arguments, callee).into_iter().flatten());
    (0..callee.parameters.len())
        .filter(|index| !given.contains(index))
        .collect()
}

/// Unless the program `is_whole`, a function that it lacks is no further mistake.
pub fn check(
    declarations: &Declarations,
    first_library: usize,
    is_whole: bool,
    findings: &mut Findings,
) {
    let mut checker = Checker {
        declarations,
        findings,
        first_library,
        is_whole,
        defaults: FxHashMap::default(),
    };
    for (index, definition) in declarations.definitions.iter().enumerate() {
        checker.parameters(index, definition);
        definition
            .body
            .iter()
            .for_each(|call| checker.argument(call, ArgumentKind::Call, Site::default()));
    }
}

pub fn check_entry(declarations: &Declarations, parts: &[Expr], findings: &mut Findings) {
    let mut checker = Checker {
        declarations,
        findings,
        first_library: usize::MAX,
        is_whole: true,
        defaults: FxHashMap::default(),
    };
    parts
        .iter()
        .for_each(|part| checker.argument(part, ArgumentKind::Value, Site::default()));
}

pub fn check_start(declarations: &Declarations, findings: &mut Findings) {
    match declarations.get(START) {
        Some(start) if start.parameters.len() > 1 => findings.add(mistake::new(
            ARGUMENTS,
            start.name.span,
            "onSTART takes the program's arguments or nothing, so at most one parameter",
        )),
        Some(_) => {}
        None => {
            let alike = declarations
                .definitions
                .iter()
                .find(|definition| definition.name.text.eq_ignore_ascii_case(START));
            let hint = if alike.is_some() {
                "names are case-sensitive"
            } else {
                "it starts at `def onSTART()`"
            };
            findings.add(
                mistake::new(
                    UNDEFINED,
                    alike.map_or(Span::default(), |alike| alike.name.span),
                    "the program has no function onSTART",
                )
                .with_hint(hint),
            );
        }
    }
}

struct Checker<'a> {
    declarations: &'a Declarations,
    findings: &'a mut Findings,
    first_library: usize,
    is_whole: bool,
    /// By function and parameter, the default values that are being checked (false) or have been.
    defaults: FxHashMap<(usize, usize), bool>,
}

#[derive(Clone, Copy, Default)]
struct Site {
    is_in_loop: bool,
    is_in_default: bool,
}

impl Checker<'_> {
    fn parameters(&mut self, function: usize, definition: &Definition) {
        let mut seen = FxHashMap::default();
        let mut has_default = false;
        for (index, Parameter { name, default }) in definition.parameters.iter().enumerate() {
            if let Some(twin) = seen.insert(&name.text, name.span) {
                self.findings.add(
                    mistake::new(
                        DUPLICATE,
                        name.span,
                        format!("the parameter {} is there twice", name.text),
                    )
                    .with_note(twin, "also here"),
                );
            } else if has_default && default.is_none() {
                self.findings.add(mistake::new(
                    MISPLACED,
                    name.span,
                    format!(
                        "{} needs a default value, because a parameter before it has one",
                        name.text
                    ),
                ));
            }
            has_default |= default.is_some();
            self.default(function, index);
        }
    }

    /// Checks a default value. Answers false if the value depends on itself.
    fn default(&mut self, function: usize, parameter: usize) -> bool {
        let Some(value) = &self.declarations.definitions[function].parameters[parameter].default
        else {
            return true;
        };
        if let Some(&is_done) = self.defaults.get(&(function, parameter)) {
            return is_done;
        }
        self.defaults.insert((function, parameter), false);
        self.argument(
            value,
            ArgumentKind::Value,
            Site {
                is_in_loop: false,
                is_in_default: true,
            },
        );
        self.defaults.insert((function, parameter), true);
        true
    }

    fn argument(&mut self, expr: &Expr, takes: ArgumentKind, site: Site) {
        let wrong = |message: &str| mistake::new(ARGUMENTS, expr.span, message);
        match (&expr.kind, takes) {
            (Kind::Path(_), _) if site.is_in_default => self.findings.add(mistake::new(
                MISPLACED,
                expr.span,
                "a default value is made of constants and calls, without names",
            )),
            (Kind::Constant(_) | Kind::Call(_), ArgumentKind::Name) => self
                .findings
                .add(wrong("this must be a name, without quotes")),
            (Kind::Constant(_) | Kind::Path(_), ArgumentKind::Call) => self
                .findings
                .add(wrong("this must be a call").with_hint("DN() does nothing")),
            (Kind::Call(call), _) => descend(|| self.call(call, expr.span, site)),
            _ => {}
        }
    }

    fn call(&mut self, call: &Call, span: Span, site: Site) {
        let name = &call.function.text;
        let builtin = library::builtin(name)
            .filter(|builtin| !builtin.is_private() || span.source.index() >= self.first_library);
        match (builtin, self.declarations.by_name.get(name)) {
            (Some(builtin), _) => return self.builtin_call(builtin, call, span, site),
            (None, Some(&callee))
                if !call.is_damaged && !self.declarations.definitions[callee].is_damaged =>
            {
                self.user_call(callee, call, span, site)
            }
            (None, None) if self.is_whole => self.findings.add(self.undefined(&call.function)),
            _ => {}
        }
        // What was meant may be a loop.
        let site = Site {
            is_in_loop: site.is_in_loop || !self.declarations.by_name.contains_key(name),
            ..site
        };
        call.arguments
            .iter()
            .for_each(|argument| self.argument(&argument.value, ArgumentKind::Value, site));
    }

    fn undefined(&self, name: &Name) -> Diagnostic {
        let mistake = mistake::new(
            UNDEFINED,
            name.span,
            format!("there is no function {:.60}", name.text),
        );
        if self.findings.is_crowded() {
            return mistake;
        }
        let known = || {
            self.declarations
                .definitions
                .iter()
                .map(|definition| &*definition.name.text)
                .chain(library::names().map(|name| -> &str { name }))
        };
        let near = known()
            .find(|known| known.eq_ignore_ascii_case(&name.text))
            .or_else(|| nearest(&name.text, known()));
        let file = library::STANDARD_FILES
            .into_iter()
            .find(|(_, text)| text.contains(&format!("def {}(", name.text)));
        let hint = file
            .map(|(file, _)| format!("it comes with #INCLUDE(\"{file}\")"))
            .or(near.map(|near| format!("did you mean {near}?")));
        let fix = near
            .filter(|_| file.is_none())
            .map(|near| Box::new(solide_syntax::Fix::respelling(name.span.range(), near)));
        Diagnostic {
            hint,
            fix,
            ..mistake
        }
    }

    fn builtin_call(&mut self, builtin: &Builtin, call: &Call, span: Span, site: Site) {
        let name = &call.function.text;
        let given = call.arguments.len();
        let takes = builtin.argument_kinds(given).filter(|_| !call.is_damaged);
        if takes.is_none() && !call.is_damaged {
            self.findings.add(
                mistake::new(
                    ARGUMENTS,
                    span,
                    format!("{name} cannot take {}", count(given, "argument")),
                )
                .with_hint(format!("it is {name}({})", builtin.parameters)),
            );
        }
        if matches!(builtin.name, "BREAK" | "CONTINUE") && !site.is_in_loop {
            self.findings.add(mistake::new(
                MISPLACED,
                span,
                format!("{name} stands outside a FOR"),
            ));
        }
        for (index, argument) in call.arguments.iter().enumerate() {
            if let Some(name) = &argument.name {
                self.findings.add(mistake::new(
                    ARGUMENTS,
                    name.span,
                    "the arguments of a built-in function have no names",
                ));
            }
            self.argument(
                &argument.value,
                takes
                    .as_ref()
                    .map_or(ArgumentKind::Value, |takes| takes[index]),
                Site {
                    is_in_loop: site.is_in_loop || builtin.name == "FOR",
                    ..site
                },
            );
        }
    }

    fn user_call(&mut self, function: usize, call: &Call, span: Span, site: Site) {
        let callee = &self.declarations.definitions[function];
        let name = &callee.name.text;
        let mut given = FxHashSet::default();
        let mut is_named = false;
        let wrong = |span, message: String| {
            let mistake = mistake::new(ARGUMENTS, span, message);
            if callee.span == Span::default() {
                mistake
            } else {
                mistake.with_note(callee.name.span, "it is defined here")
            }
        };
        for (argument, position) in call
            .arguments
            .iter()
            .zip(positions(&call.arguments, callee))
        {
            let mistake = match (&argument.name, position) {
                (None, _) if is_named => wrong(
                    argument.value.span,
                    "an argument without a name cannot follow one that has a name".into(),
                ),
                (None, None) => wrong(
                    span,
                    format!(
                        "{name} takes {}, not {}",
                        count(callee.parameters.len(), "argument"),
                        call.arguments.len()
                    ),
                ),
                (Some(label), None) => wrong(
                    label.span,
                    format!("{name} has no parameter {}", label.text),
                ),
                (Some(label), Some(index)) if given.contains(&index) => {
                    wrong(label.span, format!("{} is given twice", label.text))
                }
                (label, Some(index)) => {
                    given.insert(index);
                    is_named |= label.is_some();
                    continue;
                }
            };
            return self.findings.add(mistake);
        }
        for index in omitted(&call.arguments, callee) {
            let parameter = &callee.parameters[index];
            if parameter.default.is_none() {
                return self.findings.add(wrong(
                    span,
                    format!("{name} needs an argument for {}", parameter.name.text),
                ));
            }
            if site.is_in_default && !self.default(function, index) {
                return self.findings.add(mistake::new(
                    ENDLESS,
                    span,
                    format!(
                        "endless recursion: the default value of {} depends on itself",
                        parameter.name.text
                    ),
                ));
            }
        }
    }
}
