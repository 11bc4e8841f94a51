//! The static checks, which also bind names and conversions.
//!
//! What has had an error gets [`Ty::Error`], which fits everywhere, so no error follows from another.

mod assignments;
mod calls;
mod conversions;
mod declarations;
mod expressions;
mod flow;
mod foreach;
mod members;
mod names;
mod operators;
mod overloads;
mod overrides;
mod signatures;
mod statements;

use compact_str::CompactString;
use rustc_hash::FxHashMap;
use solide_syntax::{Diagnostic, Findings, Source, SourceId, Sources, Span};

pub use self::conversions::implicit;
use self::declarations::Syntax;
use crate::bound::{
    Body, Callee, Expr, Kind, Local, LocalId, LocalKind, Program, Statement, StatementKind,
};
use crate::mistake::error;
use crate::model::{ClassId, Evaluation, FieldId, Member, MethodId, Mode, Model, Role, Ty};
use crate::{ast, library, parser};

/// Adds the library to the sources. The result is good only if no error was found.
pub fn check(sources: &mut Sources, findings: &mut Findings) -> Program {
    let files = Vec::from_iter(sources.iter().map(|(id, _)| id));
    check_files(sources, &files, findings)
}

/// Checks a program that consists of only the `files` among the sources, and adds the library to
/// the sources.
pub fn check_files(sources: &mut Sources, files: &[SourceId], findings: &mut Findings) -> Program {
    check_then(sources, files, false, findings, |program, _, _| program)
}

/// Binds a method of the library.
pub type Bind<'a> = &'a mut dyn FnMut(&mut Model, MethodId) -> Option<Body>;

/// Checks the `files`, and passes the result to `next`. If the check `defers` the library's bodies,
/// `next` also gets a function that binds those that it needs, unless there are errors.
pub fn check_then<T>(
    sources: &mut Sources,
    files: &[SourceId],
    defers: bool,
    findings: &mut Findings,
    next: impl FnOnce(Program, Option<Bind>, &Sources) -> T,
) -> T {
    let start = Span::new(files.first().copied().unwrap_or_default(), 0..0);
    let files = Vec::from_iter(
        files
            .iter()
            .map(|&id| parser::parse(id, sources[id].text(), false, findings)),
    );
    let library = parser::parse(
        sources.add(Source::new("<library>.cs", library::SOURCE)),
        library::SOURCE,
        true,
        findings,
    );
    let (mut model, syntax) = declarations::declare(&library, &files, findings);
    for (index, field) in model
        .fields
        .clone()
        .into_iter()
        .enumerate()
        .filter(|(_, field)| field.constant.is_some())
    {
        Binder::new(&mut model, &syntax, findings, field.header.owner)
            .constant_of(FieldId(index), field.header.span);
    }
    let bodies = (0..model.methods.len()).map(MethodId).filter_map(|method| {
        let owner = model[method].header.owner;
        let errors = findings.errors();
        if defers && model[owner].is_library {
            return None;
        }
        let body = Binder::new(&mut model, &syntax, findings, owner).body(method)?;
        flow::check(&model, method, &body, findings.errors() == errors, findings);
        Some((method, body))
    });
    let bodies = bodies.collect();
    let main = entry_point(&model, &syntax, start, findings);
    let is_sound = findings.is_empty();
    let mut bind = |model: &mut Model, method: MethodId| {
        let owner = model[method].header.owner;
        Binder::new(model, &syntax, findings, owner).body(method)
    };
    next(
        Program {
            model,
            bodies,
            main,
        },
        is_sound.then_some(&mut bind as Bind),
        sources,
    )
}

/// Binds what the debugger evaluates, which may use any member. The locals are those of the frame.
pub fn evaluation(
    model: &mut Model,
    expr: &ast::Expr,
    (class, is_static): (ClassId, bool),
    locals: Vec<Local>,
    findings: &mut Findings,
) -> (Vec<Local>, Expr) {
    let syntax = Syntax::default();
    let scope = locals
        .iter()
        .enumerate()
        .map(|(index, local)| (local.name.as_str().into(), LocalId(index)))
        .collect();
    let mut binder = Binder {
        locals,
        scopes: vec![scope],
        this: if is_static { This::Static } else { This::Here },
        is_evaluation: true,
        ..Binder::new(model, &syntax, findings, class)
    };
    let value = binder.value(expr);
    let value = if binder.model.is_value_type(value.ty) {
        binder.coerce(value, Ty::OBJECT)
    } else {
        value
    };
    (binder.locals, value)
}

fn entry_point(
    model: &Model,
    syntax: &Syntax,
    start: Span,
    findings: &mut Findings,
) -> Option<MethodId> {
    let mut entries = (0..model.methods.len()).map(MethodId).filter(|&id| {
        let header = &model[id].header; let parameters = &model[id].parameters[..];
        let takes_arguments = matches!(parameters, [only] if !only.mode.is_reference() && matches!(only.ty, Ty::Error | Ty::Array(ClassId(1), 1)));
        header.name == "Main" && header.is_static && matches!(header.ty, Ty::Void | Ty::INT | Ty::Error) && (parameters.is_empty() || takes_arguments)
    });
    let first = entries.next();
    match (first, entries.next()) {
        (None, _) if !syntax.is_damaged && !model.classes.iter().any(|class| class.is_damaged) => {
            findings.add(
                error("CS5001", start, "the program has no `Main` to start at").with_hint(
                    "it is `static void Main()` or `static int Main(string[] args)`, in any class",
                ),
            );
        }
        (Some(first), Some(second))
            if model.title(Member::Method(first)) != model.title(Member::Method(second)) =>
        {
            findings.add(
                error(
                    "CS0017",
                    model[first].header.span,
                    "the program has more than one `Main`",
                )
                .with_note(model[second].header.span, "here is another"),
            );
        }
        _ => {}
    }
    first
}

/// Binds the code of one member.
struct Binder<'a> {
    model: &'a mut Model,
    syntax: &'a Syntax<'a>,
    findings: &'a mut Findings,
    class: ClassId,
    method: Option<MethodId>,
    this: This,
    is_evaluation: bool,
    locals: Vec<Local>,
    scopes: Vec<FxHashMap<CompactString, LocalId>>,
    /// Whether `break` and `continue` have something to leave.
    can_leave: [bool; 2],
    /// Where the last literal was.
    literal: Option<Span>,
    early_classes: Vec<ClassId>,
    unused_constants: Vec<LocalId>,
}

/// Whether there is an instance, and if not, why.
#[derive(Clone, Copy, PartialEq, Eq)]
enum This {
    Here,
    Static,
    StaticInitialiser,
    FieldInitialiser,
    ConstructorInitialiser,
}

impl<'a> Binder<'a> {
    fn new(
        model: &'a mut Model,
        syntax: &'a Syntax<'a>,
        findings: &'a mut Findings,
        class: ClassId,
    ) -> Self {
        Self {
            model,
            syntax,
            findings,
            class,
            method: None,
            this: This::Static,
            is_evaluation: false,
            locals: Vec::new(),
            scopes: vec![FxHashMap::default()],
            can_leave: [false; 2],
            literal: None,
            early_classes: Vec::new(),
            unused_constants: Vec::new(),
        }
    }

    /// Binds a method's body; `None` if the method has no body to check.
    fn body(mut self, id: MethodId) -> Option<Body> {
        let method = self.model[id].clone();
        let routine = self.syntax.routines[id.0];
        if routine.is_some_and(|routine| routine.is_damaged || routine.body.is_none()) {
            return None;
        }
        for parameter in &method.parameters {
            self.scopes[0].insert(parameter.name.clone(), LocalId(self.locals.len()));
            let local = self.add_local(
                &parameter.name,
                parameter.span,
                parameter.ty,
                LocalKind::Parameter(parameter.mode),
            );
            self.locals[local.0].is_indirect = parameter.mode.is_reference();
        }
        self.method = Some(id);
        let mut statements = match method.role {
            Role::Preparation => self.initial_values(method.header.is_static),
            Role::Constructor => {
                self.construction(id, routine.and_then(|routine| routine.initialiser.as_ref()))
            }
            Role::Ordinary | Role::Accessor => Vec::new(),
        };
        self.this = if method.header.is_static {
            This::Static
        } else {
            This::Here
        };
        let parsed;
        let written = match routine.and_then(|routine| routine.body.as_ref()) {
            Some(ast::Body::Parsed(body)) => Some(&**body),
            Some(ast::Body::Outlined(span)) => {
                parsed = parser::parse_library_body(*span, self.findings);
                Some(&parsed)
            }
            None => None,
        };
        statements.extend(written.map(|body| self.statement(body)));
        Some(Body {
            locals: self.locals,
            statements,
            early_classes: self.early_classes,
            unused_constants: self.unused_constants,
            span: written.map_or(method.header.span, |body| body.span),
        })
    }

    fn initial_values(&mut self, is_static: bool) -> Vec<Statement> {
        self.this = if is_static {
            This::StaticInitialiser
        } else {
            This::FieldInitialiser
        };
        let fields = self.model[self.class].fields.clone().into_iter();
        let assignments = fields.filter_map(|id| {
            let field = self.model[id].header.clone();
            let written = self.syntax.values[id.0]
                .filter(|_| field.is_static == is_static && self.model[id].constant.is_none())?;
            let span = field.span.to(written.span);
            let owner = (!is_static).then(|| self.this_at(field.span).into());
            let target = Expr {
                kind: Kind::Field(owner, id),
                ty: field.ty,
                span,
            };
            let value = self.initial_value(written, field.ty);
            Some(
                Expr {
                    kind: Kind::Assign {
                        target: target.into(),
                        value: value.into(),
                        reads: false,
                        yields_old: false,
                    },
                    ty: field.ty,
                    span,
                }
                .into(),
            )
        });
        assignments.collect()
    }

    /// What a constructor does before its body: the fields' initial values, and another constructor.
    fn construction(
        &mut self,
        id: MethodId,
        initialiser: Option<&(ast::Name, Vec<ast::Argument>)>,
    ) -> Vec<Statement> {
        self.this = This::ConstructorInitialiser;
        let class = &self.model[self.class];
        let is_chained = initialiser.is_some_and(|(word, _)| word.text == "this");
        let span = initialiser.map_or(self.model[id].header.span, |(word, _)| word.span);
        let preparation = class.methods.iter().find(|&&method| {
            self.model[method].role == Role::Preparation && !self.model[method].header.is_static
        });
        let mut calls = Vec::from_iter(
            preparation
                .filter(|_| !is_chained)
                .map(|&preparation| (preparation, Vec::new())),
        );
        let other = if is_chained {
            Some(self.class)
        } else {
            class.base.filter(|_| !class.is_damaged)
        };
        let arguments = self.arguments(initialiser.map_or(&[], |(_, arguments)| arguments));
        calls.extend(other.and_then(|other| self.constructor(other, arguments, span, true).ok()));
        if calls.last().is_some_and(|&(called, _)| called == id) {
            self.fail("CS0516", span, "a constructor cannot call itself");
        }
        calls.retain(|&(called, _)| Ty::Class(self.model[called].header.owner) != Ty::OBJECT);
        let call = |(called, arguments)| {
            Kind::Call(
                Callee {
                    receiver: Some(self.this_at(span).into()),
                    is_base: false,
                },
                called,
                arguments,
            )
        };
        calls
            .into_iter()
            .map(|pair| {
                Expr {
                    kind: call(pair),
                    ty: Ty::Void,
                    span,
                }
                .into()
            })
            .collect()
    }

    /// The value of a constant member, which is computed when it is first needed.
    fn constant_of(&mut self, id: FieldId, span: Span) -> Option<crate::constant::Constant> {
        match self.model[id].constant.clone()? {
            Evaluation::Done(value) => return Some(value),
            Evaluation::Failed => return None,
            Evaluation::Running => {
                self.fail(
                    "CS0110",
                    span,
                    format!(
                        "the value of `{}` depends on itself",
                        self.model.title(Member::Field(id))
                    ),
                );
                return None;
            }
            Evaluation::Pending => self.model.fields[id.0].constant = Some(Evaluation::Running),
        }
        let header = self.model[id].header.clone();
        let mut binder = Binder::new(self.model, self.syntax, self.findings, header.owner);
        let value = solide_syntax::descend(|| match self.syntax.values[id.0] {
            None if binder.model[header.owner].is_enum => binder.next_in_enum(id),
            written => binder.constant_value(
                &ast::Name {
                    text: header.name,
                    span: header.span,
                },
                written,
                if binder.model[header.owner].is_enum {
                    Ty::INT
                } else {
                    header.ty
                },
            ),
        });

        self.model.fields[id.0].constant =
            Some(value.clone().map_or(Evaluation::Failed, Evaluation::Done));
        value
    }

    fn next_in_enum(&mut self, id: FieldId) -> Option<crate::constant::Constant> {
        use crate::constant::Constant::Integer;
        let span = self.model[id].header.span;
        if self.model[self.class].fields[0] == id {
            return Some(Integer(0));
        }
        let next = self.constant_of(FieldId(id.0 - 1), span)?.apply(
            solide_vm::Intrinsic::Add,
            &Integer(1),
            Ty::INT,
            true,
        );
        if next.is_err() {
            _ = self.fail(
                "CS0543",
                span,
                "this member's value is too large for an int",
            );
        }
        next.ok()
    }

    fn add_local(&mut self, name: &str, span: Span, ty: Ty, kind: LocalKind) -> LocalId {
        self.locals.push(Local {
            name: name.into(),
            span,
            ty,
            kind,
            is_indirect: false,
            is_volatile: false,
        });
        LocalId(self.locals.len() - 1)
    }

    fn this_at(&self, span: Span) -> Expr {
        Expr {
            kind: Kind::This,
            ty: Ty::Class(self.class),
            span,
        }
    }

    /// Whether an error that has been reported may have cost the type a member, or its base.
    fn may_be_incomplete(&self, ty: Ty) -> bool {
        ty == Ty::Error || matches!(ty, Ty::Class(class) if self.model[class].is_damaged)
    }

    fn name_of(&self, ty: Ty) -> String {
        self.model.name_of(ty)
    }

    fn fail(&mut self, code: &'static str, span: Span, message: impl Into<String>) -> Expr {
        self.report(error(code, span, message))
    }

    fn report(&mut self, diagnostic: Diagnostic) -> Expr {
        let span = diagnostic.span;
        self.findings.add(diagnostic);
        failed(span, [])
    }
}

/// An expression for which an error has been reported, with the parts that could be bound.
fn failed(span: Span, parts: impl IntoIterator<Item = Expr>) -> Expr {
    // The parts of a part join the others, so that a long chain of errors makes no deep tree.
    let mut all = Vec::new();
    for part in parts {
        match part.kind {
            Kind::Error(inner) if all.is_empty() => all = inner,
            _ => all.push(part),
        }
    }
    Expr {
        kind: Kind::Error(all),
        ty: Ty::Error,
        span,
    }
}

impl From<Expr> for Statement {
    fn from(expr: Expr) -> Self {
        Statement {
            span: expr.span,
            kind: StatementKind::Expression(expr),
        }
    }
}

/// An argument, before it is matched to a parameter.
struct Argument {
    mode: Mode,
    value: Expr,
}
