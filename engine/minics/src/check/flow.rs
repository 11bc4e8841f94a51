//! Reachability, definite assignment, and variables that are not used.

use solide_syntax::{Findings, Span, descend};

use crate::bound::{
    Body, Expr, Kind, Local, LocalId, LocalKind, Section, Statement, StatementKind,
};
use crate::mistake::{error, warning};
use crate::model::{Member, MethodId, Mode, Model, Ty};

/// Checks the flow of a body. Only a body that `has_no_errors` gets warnings about its variables,
/// since an error may hide a use.
pub fn check(
    model: &Model,
    method: MethodId,
    body: &Body,
    has_no_errors: bool,
    findings: &mut Findings,
) {
    let mut flow = Flow {
        locals: &body.locals,
        findings,
        state: State::default(),
        jumps: Vec::new(),
        usage: vec![Usage::default(); body.locals.len()],
        is_quiet: false,
    };
    let parameters =
        body.locals.iter().enumerate().filter(
            |(_, local)| matches!(local.kind, LocalKind::Parameter(mode) if mode != Mode::Out),
        );
    parameters.for_each(|(index, _)| flow.state.assign(LocalId(index)));
    flow.statements(&body.statements);
    let header = &model[method].header;
    if !flow.state.is_dead && !matches!(header.ty, Ty::Void | Ty::Error) {
        flow.findings.add(error(
            "CS0161",
            header.span,
            format!(
                "`{}` can reach its end without returning a value",
                model.title(Member::Method(method))
            ),
        ));
    }
    flow.leave(Span {
        start: body.span.end - 1,
        ..body.span
    });
    for constant in &body.unused_constants {
        flow.usage[constant.0].is_written = true;
    }
    for (local, usage) in body.locals.iter().zip(flow.usage).filter(|(local, usage)| {
        has_no_errors
            && (matches!(local.kind, LocalKind::Variable)
                || usage.is_written && matches!(local.kind, LocalKind::Constant(_)))
            && !usage.is_read
            && !local.name.contains(' ')
    }) {
        let (code, how) = if usage.is_written {
            ("CS0219", "is assigned, but its value is")
        } else {
            ("CS0168", "is declared, but")
        };
        flow.findings.add(warning(
            code,
            local.span,
            format!("`{}` {how} never used", local.name),
        ));
    }
}

/// What is known at one point.
#[derive(Clone, Default)]
struct State {
    /// Whether no run gets here, in which case every variable counts as assigned.
    is_dead: bool,
    /// A bit for each variable.
    assigned: Vec<u64>,
}

#[derive(Clone, Copy, Default)]
struct Usage {
    is_read: bool,
    is_written: bool,
    is_reported: bool,
}

/// Where the `break`s and the `continue`s of a loop arrive. A switch has no state for `continue`.
type JumpStates = (State, Option<State>);

struct Flow<'a> {
    locals: &'a [Local],
    findings: &'a mut Findings,
    state: State,
    jumps: Vec<JumpStates>,
    usage: Vec<Usage>,
    /// Whether this stretch of dead code has had its warning.
    is_quiet: bool,
}

impl State {
    const DEAD: State = State {
        is_dead: true,
        assigned: Vec::new(),
    };

    fn has(&self, LocalId(index): LocalId) -> bool {
        self.is_dead
            || self
                .assigned
                .get(index / 64)
                .is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    fn assign(&mut self, LocalId(index): LocalId) {
        self.assigned
            .resize(self.assigned.len().max(index / 64 + 1), 0);
        self.assigned[index / 64] |= 1 << (index % 64);
    }

    /// Lets the runs of another state arrive here too.
    fn join(&mut self, other: State) {
        if self.is_dead {
            *self = other;
        } else if !other.is_dead {
            self.assigned = self
                .assigned
                .iter()
                .zip(other.assigned)
                .map(|(a, b)| a & b)
                .collect();
        }
    }
}

impl Flow<'_> {
    fn statements(&mut self, statements: &[Statement]) {
        statements
            .iter()
            .for_each(|statement| self.statement(statement));
    }

    /// Warns at the start of dead code.
    fn warn_if_unreachable(&mut self, span: Span) {
        if self.state.is_dead && !self.is_quiet {
            self.findings
                .add(warning("CS0162", span, "this code is never reached"));
        }
        self.is_quiet = self.state.is_dead;
    }

    fn statement(&mut self, statement: &Statement) {
        if !matches!(
            statement.kind,
            StatementKind::Block(_) | StatementKind::Declare(_, None)
        ) {
            self.warn_if_unreachable(statement.span);
        }
        descend(|| match &statement.kind {
            StatementKind::Block(statements) => self.statements(statements),
            StatementKind::Declare(local, value) => value.iter().for_each(|value| {
                self.expression(value);
                self.write(*local);
            }),
            StatementKind::Expression(expr) => self.expression(expr),
            StatementKind::If(condition, yes, no) => {
                let otherwise = self.test(condition);
                self.statement(yes);
                let after = self.switch_to(otherwise);
                no.iter().for_each(|no| self.statement(no));
                self.state.join(after);
            }
            StatementKind::Loop {
                test,
                tests_first,
                body,
                step,
            } => {
                let before = test
                    .as_ref()
                    .filter(|_| *tests_first)
                    .map(|test| self.test(test));
                self.jumps
                    .push((before.unwrap_or(State::DEAD), Some(State::DEAD)));
                self.statement(body);
                let (mut after, continued) = self.jumps.pop().unwrap_or_default();
                self.state.join(continued.unwrap_or(State::DEAD));
                self.statements(step);
                test.iter()
                    .filter(|_| !tests_first)
                    .for_each(|test| after.join(self.test(test)));
                self.state = after;
            }
            StatementKind::Switch(value, sections) => self.switch(value, sections),
            StatementKind::Break | StatementKind::Continue => {
                let state = self.switch_to(State::DEAD);
                let mut jumps = self.jumps.iter_mut().rev();
                let target = if let StatementKind::Break = statement.kind {
                    jumps.next().map(|jump| &mut jump.0)
                } else {
                    jumps.find_map(|jump| jump.1.as_mut())
                };
                target
                    .into_iter()
                    .zip([state])
                    .for_each(|(target, state)| target.join(state));
            }
            StatementKind::Return(value) => {
                value.iter().for_each(|value| self.expression(value));
                self.leave(statement.span);
            }
        });
    }

    fn switch(&mut self, value: &Expr, sections: &[Section]) {
        self.expression(value);
        // On a constant, only one section can be reached.
        let is_its_case = |test: &Expr| matches!(&test.kind, Kind::Binary(_, _, label) if value.constant().zip(label.constant()).is_some_and(|(a, b)| a.compare(b).is_some_and(|order| order.is_eq())));
        let matched = sections
            .iter()
            .position(|section| section.tests.iter().any(is_its_case));
        let default = sections.iter().position(|section| section.is_default);
        let is_decided = value.constant().is_some()
            && sections
                .iter()
                .flat_map(|section| &section.tests)
                .all(|test| test.ty != Ty::Error);
        let start = self.switch_to(State::DEAD);
        let chosen = matched.or(default);
        self.jumps.push((
            if chosen.is_none() {
                start.clone()
            } else {
                State::DEAD
            },
            None,
        ));
        for (index, section) in sections.iter().enumerate() {
            self.state = if !is_decided || chosen == Some(index) {
                start.clone()
            } else {
                State::DEAD
            };
            self.warn_if_unreachable(section.span);
            self.statements(&section.statements);
            if !self.state.is_dead {
                let (code, whither) = if index + 1 == sections.len() {
                    ("CS8070", "out of the switch")
                } else {
                    ("CS0163", "through to the next one")
                };
                self.findings.add(
                    error(
                        code,
                        section.span,
                        format!("this section can fall {whither}"),
                    )
                    .with_hint("end it with `break`"),
                );
                self.jumps
                    .last_mut()
                    .into_iter()
                    .for_each(|jump| jump.0.join(self.state.clone()));
            }
        }
        self.state = self.jumps.pop().unwrap_or_default().0;
    }

    fn leave(&mut self, span: Span) {
        let outs = self
            .locals
            .iter()
            .enumerate()
            .take_while(|(_, local)| matches!(local.kind, LocalKind::Parameter(_)));
        for (index, local) in
            outs.filter(|&(index, local)| local.ty != Ty::Error && !self.state.has(LocalId(index)))
        {
            if !std::mem::replace(&mut self.usage[index].is_reported, true) {
                self.findings.add(error(
                    "CS0177",
                    span,
                    format!(
                        "the out parameter `{}` may not have been assigned here",
                        local.name
                    ),
                ));
            }
        }
        self.state = State::DEAD;
    }

    fn switch_to(&mut self, state: State) -> State {
        std::mem::replace(&mut self.state, state)
    }

    /// The condition of a statement. Only a constant one makes code unreachable.
    fn test(&mut self, condition: &Expr) -> State {
        let was_dead = self.state.is_dead;
        let mut otherwise = self.condition(condition);
        for state in [&mut self.state, &mut otherwise]
            .into_iter()
            .filter(|state| state.is_dead && !was_dead && condition.truth().is_none())
        {
            *state = State {
                is_dead: false,
                assigned: vec![u64::MAX; self.locals.len().div_ceil(64)],
            };
        }
        otherwise
    }

    /// Goes on in the state where a condition is true. Answers the state where it is false.
    fn condition(&mut self, expr: &Expr) -> State {
        descend(|| match &expr.kind {
            _ if expr.truth() == Some(true) => State::DEAD,
            _ if expr.truth() == Some(false) => self.switch_to(State::DEAD),
            Kind::Not(operand) => {
                let otherwise = self.condition(operand);
                self.switch_to(otherwise)
            }
            Kind::Logic(left, true, right) => {
                let mut otherwise = self.condition(left);
                otherwise.join(self.condition(right));
                otherwise
            }
            Kind::Logic(left, false, right) => {
                let otherwise = self.condition(left);
                let early = self.switch_to(otherwise);
                let otherwise = self.condition(right);
                self.state.join(early);
                otherwise
            }
            _ => {
                self.expression(expr);
                self.state.clone()
            }
        })
    }

    fn expression(&mut self, expr: &Expr) {
        descend(|| match &expr.kind {
            Kind::Local(local) => self.read(*local, expr.span),
            Kind::Constant(_) | Kind::This | Kind::Current => {}
            Kind::Field(owner, _) => owner.iter().for_each(|owner| self.expression(owner)),
            Kind::Property(callee, _) => callee
                .receiver
                .iter()
                .for_each(|receiver| self.expression(receiver)),
            Kind::Element(first, rest) => self.operands([&**first].into_iter().chain(rest)),
            Kind::Call(callee, _, arguments) => {
                self.operands(callee.receiver.as_deref().into_iter().chain(arguments))
            }
            Kind::New(_, parts) => self.operands(parts.iter()),
            Kind::Error(parts) => parts
                .iter()
                .for_each(|part| self.operands([part].into_iter())),
            Kind::NewArray(lengths, elements) => self.operands(lengths.iter().chain(elements)),
            Kind::Binary(left, _, right) => self.operands([&**left, &**right].into_iter()),
            Kind::Reference(variable, true) if matches!(variable.kind, Kind::Local(_)) => {}
            Kind::Reference(operand, _) | Kind::Convert(_, operand) | Kind::Is(operand, _) => {
                self.expression(operand)
            }
            Kind::Not(_) | Kind::Logic(..) => {
                let otherwise = self.condition(expr);
                self.state.join(otherwise);
            }
            Kind::Conditional(condition, yes, no) => {
                let otherwise = self.condition(condition);
                self.expression(yes);
                let after = self.switch_to(otherwise);
                self.expression(no);
                self.state.join(after);
            }
            Kind::Assign {
                target,
                value,
                reads,
                ..
            } => {
                let local = if let Kind::Local(local) = target.kind {
                    Some(local)
                } else {
                    None
                };
                self.operands(
                    [&**target]
                        .into_iter()
                        .filter(|_| *reads || local.is_none())
                        .chain([&**value]),
                );
                if let Some(local) = local {
                    self.write(local);
                }
            }
        });
    }

    /// Follows operands in order. An `out` argument is assigned only after all have been evaluated.
    fn operands<'e>(&mut self, operands: impl Iterator<Item = &'e Expr> + Clone) {
        operands
            .clone()
            .for_each(|operand| self.expression(operand));
        for operand in operands {
            if let Kind::Reference(variable, true) = &operand.kind
                && let Kind::Local(local) = variable.kind
            {
                self.write(local);
                self.usage[local.0].is_read = true;
            }
        }
    }

    fn read(&mut self, id: LocalId, span: Span) {
        let local = &self.locals[id.0];
        let usage = &mut self.usage[id.0];
        usage.is_read = true;
        if !self.state.has(id)
            && local.ty != Ty::Error
            && !std::mem::replace(&mut usage.is_reported, true)
        {
            let code = if let LocalKind::Parameter(_) = local.kind {
                "CS0269"
            } else {
                "CS0165"
            };
            self.findings.add(
                error(
                    code,
                    span,
                    format!("`{}` may not have been assigned here", local.name),
                )
                .with_note(local.span, "it is declared without a value"),
            );
        }
    }

    fn write(&mut self, id: LocalId) {
        self.state.assign(id);
        self.usage[id.0].is_written = true;
    }
}
