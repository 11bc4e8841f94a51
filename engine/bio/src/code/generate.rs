//! Generates intermediate code from a checked syntax tree, children before their parent.

use solide_syntax::{Findings, Span, descend};

use super::{Function, Instruction, Operand, Place, Program};
use crate::ast::{Argument, Call, Constant, Definition, Expr, Kind};
use crate::check::{Declarations, omitted, positions};
use crate::library::{self, ArgumentKind};
use crate::mistake;

/// The most expressions that default values may add to a program. They are written out at each
/// call, so even a short program can come to more.
const MAX_FROM_DEFAULTS: usize = 2_000_000;

pub fn generate(
    declarations: &Declarations,
    first_library: usize,
    findings: &mut Findings,
) -> Program {
    let mut generator = Generator::new(declarations);
    let mut functions = Vec::new();
    for definition in &declarations.definitions[1..] {
        let code = generator.body(definition);
        if generator.from_defaults > MAX_FROM_DEFAULTS {
            findings.add(mistake::new(
                mistake::LIMIT,
                definition.name.span,
                "the default values that this function uses come to too much code",
            ));
            return Program::default();
        }
        let parameters = definition
            .parameters
            .iter()
            .map(|parameter| parameter.name.text.clone())
            .collect();
        let place = Place::new(definition.span, definition.name.span);
        let is_library = definition.span.source.index() >= first_library;
        functions.push(Function {
            name: definition.name.text.clone(),
            parameters,
            place,
            is_library,
            code,
        });
    }
    Program { functions }
}

/// A function that returns the value of the last part.
pub fn generate_entry(declarations: &Declarations, parts: &[Expr], span: Span) -> Function {
    let mut generator = Generator::new(declarations);
    generator.sequence(parts.iter(), true);
    Function {
        name: "an evaluation".into(),
        parameters: Vec::new(),
        place: Place::new(span, span),
        is_library: false,
        code: generator.finish(true),
    }
}

struct Generator<'a> {
    declarations: &'a Declarations,
    /// The instructions so far. Their targets are labels until the function is finished.
    code: Vec<Instruction>,
    labels: Vec<usize>,
    loops: Vec<Loop>,
    /// How many values wait on the stack for a call.
    height: usize,
    is_in_default: bool,
    from_defaults: usize,
}

#[derive(Clone, Copy)]
struct Loop {
    next: usize,
    after: usize,
    height: usize,
}

const NONE: Instruction = Instruction::Push(Operand::Constant(Constant::None), None);

impl<'a> Generator<'a> {
    fn new(declarations: &'a Declarations) -> Self {
        Self {
            declarations,
            code: Vec::new(),
            labels: Vec::new(),
            loops: Vec::new(),
            height: 0,
            is_in_default: false,
            from_defaults: 0,
        }
    }

    fn body(&mut self, definition: &Definition) -> Vec<Instruction> {
        let mut has_returned = false;
        for call in &definition.body {
            self.value(call, false);
            has_returned = matches!(&call.kind, Kind::Call(call) if matches!(&*call.function.text, "RETURN" | "RET"));
            self.code.push(Instruction::ClearStack);
        }
        if !has_returned {
            self.code.push(NONE);
        }
        self.finish(!has_returned)
    }

    fn finish(&mut self, returns: bool) -> Vec<Instruction> {
        if returns {
            self.code.extend([
                Instruction::Pop(1),
                Instruction::CallLoc("RETURN".into(), None),
            ]);
        }
        self.code
            .iter_mut()
            .for_each(|instruction| instruction.retarget(|label| self.labels[label]));
        std::mem::take(&mut self.code)
    }

    fn labels<const N: usize>(&mut self) -> [usize; N] {
        std::array::from_fn(|_| {
            self.labels.push(0);
            self.labels.len() - 1
        })
    }

    fn place(&mut self, label: usize) {
        self.labels[label] = self.code.len();
    }

    /// Pushes a value, which the code that follows discards unless it `is_used`.
    fn value(&mut self, expr: &Expr, is_used: bool) {
        self.from_defaults += usize::from(self.is_in_default);
        let operand = match &expr.kind {
            Kind::Call(call) if self.from_defaults <= MAX_FROM_DEFAULTS => {
                return descend(|| self.call(call, expr.span, is_used));
            }
            Kind::Constant(constant) => Operand::Constant(constant.clone()),
            Kind::Path(path) => Operand::Var(path.clone()),
            Kind::Call(_) | Kind::Error => Operand::Constant(Constant::None),
        };
        self.code.push(Instruction::Push(
            operand,
            Some(Place::new(expr.span, expr.span)),
        ));
    }

    fn effect(&mut self, expr: &Expr) {
        self.value(expr, false);
        self.code.push(Instruction::Popc(1));
    }

    fn sequence<'e>(
        &mut self,
        mut parts: impl DoubleEndedIterator<Item = &'e Expr>,
        is_used: bool,
    ) {
        let last = parts.next_back();
        parts.for_each(|part| self.effect(part));
        last.into_iter().for_each(|last| self.value(last, is_used));
    }

    fn call(&mut self, call: &Call, span: Span, is_used: bool) {
        let arguments = &call.arguments[..];
        let place = Place::new(span, call.function.span);
        if let Some(callee) = self.declarations.get(&call.function.text) {
            return self.user_call(callee, arguments, place);
        }
        let builtin = library::builtin(&call.function.text).expect("the checker has found it");
        match builtin.name {
            "IF" | "FOR" => self.control(builtin.name == "FOR", arguments, place, is_used),
            "BREAK" | "CONTINUE" => {
                let Loop {
                    next,
                    after,
                    height,
                } = *self.loops.last().expect("the checker has found it");
                self.code
                    .extend((self.height > height).then(|| Instruction::Pop(self.height - height)));
                self.code.push(Instruction::Jmp(
                    if builtin.name == "BREAK" { after } else { next },
                    None,
                ));
            }
            "CALL" => self.sequence(arguments.iter().map(|argument| &argument.value), is_used),
            "DN" => self.code.push(NONE),
            _ => {
                for (Argument { value, .. }, takes) in arguments
                    .iter()
                    .zip(builtin.argument_kinds(arguments.len()).unwrap_or_default())
                {
                    match &value.kind {
                        Kind::Path(name) if takes == ArgumentKind::Name => {
                            self.code.push(Instruction::Push(
                                Operand::Id(name.clone()),
                                Some(Place::new(value.span, value.span)),
                            ))
                        }
                        _ => self.value(value, true),
                    }
                    self.height += 1;
                }
                self.height -= arguments.len();
                self.code.extend([
                    Instruction::Pop(arguments.len()),
                    Instruction::CallLoc(builtin.name.into(), Some(place)),
                ]);
            }
        }
    }

    fn user_call(&mut self, callee: &Definition, arguments: &[Argument], place: Place) {
        let omitted = omitted(arguments, callee);
        let was_in_default = self.is_in_default;
        for argument in arguments {
            self.value(&argument.value, true);
            self.height += 1;
        }
        self.is_in_default = true;
        for default in omitted
            .iter()
            .filter_map(|&index| callee.parameters[index].default.as_ref())
        {
            self.value(default, true);
            self.height += 1;
        }
        self.is_in_default = was_in_default;
        let order = Vec::from_iter(
            positions(arguments, callee)
                .into_iter()
                .flatten()
                .chain(omitted),
        );
        self.height -= order.len();
        self.code.push(Instruction::Pop(order.len()));
        self.code
            .extend((!order.is_sorted()).then_some(Instruction::Order(order)));
        self.code
            .push(Instruction::Call(callee.name.text.clone(), place));
    }

    fn control(&mut self, is_loop: bool, arguments: &[Argument], place: Place, yields: bool) {
        let [test, second, after, done] = self.labels();
        let mut parts = arguments.iter().map(|argument| &argument.value);
        if is_loop {
            self.loops.push(Loop {
                next: second,
                after,
                height: self.height,
            });
            parts
                .next()
                .into_iter()
                .for_each(|start| self.effect(start));
        }
        let (Some(condition), Some(body), last) = (parts.next(), parts.next(), parts.next()) else {
            unreachable!("the checker has counted them")
        };
        self.place(test);
        self.value(condition, true);
        let to = if is_loop { after } else { second };
        let end = if yields { done } else { after };
        self.code.extend([
            Instruction::Pop(1),
            Instruction::JmpIfFalse {
                to,
                end,
                yields,
                place: Place::new(condition.span, condition.span),
            },
        ]);
        self.effect(body);
        self.code
            .extend((!is_loop && last.is_some()).then_some(Instruction::Jmp(after, None)));
        self.place(second);
        last.into_iter().for_each(|last| self.effect(last));
        if is_loop {
            self.loops.pop();
            self.code.push(Instruction::Jmp(test, Some(place)));
        }
        self.place(after);
        self.code.push(NONE);
        self.place(done);
    }
}
