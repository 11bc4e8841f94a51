//! The static checks: statuses 31 to 35.

use rustc_hash::FxHashMap;
use solide_syntax::{Findings, Span, count, descend, nearest};
use solide_vm::Role;

use crate::Edition;
use crate::ast::{Block, Class, Expr, ExprKind, Name, Send, arity};
use crate::hierarchy::{Bases, Hierarchy};
use crate::mistake::Mistake;

/// Checks a whole program. `findings` holds its syntax errors, if it has any.
pub fn check(classes: &[Class], hierarchy: &Hierarchy, edition: Edition, findings: &mut Findings) {
    // A syntax error may have swallowed the entry point, and a second message would mislead.
    if findings.is_empty() {
        check_entry_point(hierarchy, findings);
    }
    check_classes(classes, hierarchy, edition, findings);
}

/// Checks classes that need not be a whole program.
pub fn check_classes(
    classes: &[Class],
    hierarchy: &Hierarchy,
    edition: Edition,
    findings: &mut Findings,
) {
    for cycle in &hierarchy.cycles {
        let names: Vec<_> = cycle
            .iter()
            .chain(&cycle[..1])
            .map(|c| c.name.text.as_str())
            .collect();
        let error = Mistake::Circular.at(
            cycle[0].name.span,
            format!("{} inherits from itself", names[0]),
        );
        findings.add(error.with_hint(format!("the cycle is {:.200}", names.join(" : "))));
    }
    let mut checker = Checker {
        bases: &hierarchy.bases,
        edition,
        scopes: Vec::new(),
        findings,
    };
    for class in classes {
        checker.class(
            class,
            hierarchy.definitions.get(class.name.text.as_str()).copied(),
        );
    }
}

/// Checks what was typed at the prompt, where `variables` are in scope.
pub fn check_entry<'a>(
    entry: &'a Block,
    variables: impl Iterator<Item = (&'a str, Role)>,
    bases: &'a Bases,
    edition: Edition,
    findings: &'a mut Findings,
) {
    let scope = variables
        .map(|(name, role)| (name, (role, entry.span)))
        .collect();
    let scopes = vec![Scope {
        variables: scope,
        being_defined: None,
    }];
    Checker {
        bases,
        edition,
        scopes,
        findings,
    }
    .statements(entry);
}

fn check_entry_point(hierarchy: &Hierarchy, findings: &mut Findings) {
    let Some(main) = hierarchy.definitions.get("Main") else {
        let error = Mistake::NoEntry.at(Span::default(), "the program has no class Main");
        findings.add(error.with_hint("it starts with `class Main : Object { run [| ] }`"));
        return;
    };
    let mut methods = hierarchy.ancestry("Main").flat_map(|class| &class.methods);
    if hierarchy.bases["Main"].is_some() && !methods.any(|method| method.selector.text == "run") {
        let error = Mistake::NoEntry.at(main.name.span, "Main has no method `run`");
        findings.add(error.with_hint("the program starts there: `run [| ]`"));
    }
}

struct Checker<'a> {
    bases: &'a Bases,
    edition: Edition,
    /// One scope for each enclosing block, innermost last.
    scopes: Vec<Scope<'a>>,
    findings: &'a mut Findings,
}

#[derive(Default)]
struct Scope<'a> {
    variables: FxHashMap<&'a str, (Role, Span)>,
    /// The variable whose first assignment is being checked.
    being_defined: Option<&'a str>,
}

impl<'a> Checker<'a> {
    fn class(&mut self, class: &'a Class, first_definition: Option<&Class>) {
        let name = &class.name;
        match first_definition {
            None => self.findings.add(
                Mistake::Redefined
                    .at(name.span, format!("{} is a built-in class", name.text))
                    .with_hint("give yours another name"),
            ),
            Some(first) if first.name.span != name.span => {
                self.redefined("class", name, first.name.span)
            }
            Some(_) => {}
        }
        if let Some(parent) = &class.parent {
            self.class_name(&parent.text, parent.span);
        }
        let mut selectors = FxHashMap::default();
        for method in &class.methods {
            let selector = &method.selector;
            if let Some(first) = selectors.insert(&selector.text, selector.span) {
                self.redefined("method", selector, first);
            }
            let wanted = arity(&selector.text);
            let given = method.body.parameters.len();
            if wanted != given {
                let wanted = count(wanted, "argument");
                let given = count(given, "parameter");
                let message = format!(
                    "`{}` takes {wanted}, but its block has {given}",
                    selector.text
                );
                let error = Mistake::Arity.at(selector.span, message);
                self.findings.add(
                    error.with_hint("the block needs one parameter for each `:` of the selector"),
                );
            }
            self.block(&method.body);
        }
    }

    fn block(&mut self, block: &'a Block) {
        let mut scope = Scope::default();
        for parameter in &block.parameters {
            let entry = (Role::Parameter, parameter.span);
            if let Some((_, first)) = scope.variables.insert(&parameter.text, entry) {
                self.redefined("parameter", parameter, first);
            }
        }
        self.scopes.push(scope);
        self.statements(block);
        self.scopes.pop();
    }

    fn statements(&mut self, block: &'a Block) {
        let own = self.scopes.len() - 1;
        for statement in &block.statements {
            let Some(target) = &statement.target else {
                self.expression(&statement.value);
                continue;
            };
            let known = self.variable(&target.text);
            self.scopes[own].being_defined = known.is_none().then_some(&target.text);
            self.expression(&statement.value);
            self.scopes[own].being_defined = None;
            match known {
                Some((Role::Parameter, declared)) => self.assigned_parameter(target, declared),
                Some(_) => {}
                None => drop(
                    self.scopes[own]
                        .variables
                        .insert(&target.text, (Role::Local, target.span)),
                ),
            }
        }
    }

    fn expression(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Variable(name) if self.variable(name).is_none() => {
                self.undefined_variable(name, expr.span)
            }
            ExprKind::Class(name) => self.class_name(name, expr.span),
            ExprKind::Block(block) => descend(|| self.block(block)),
            ExprKind::Send(send) => descend(|| self.send(send)),
            _ => {}
        }
    }

    fn send(&mut self, send: &'a Send) {
        self.expression(&send.receiver);
        for argument in &send.arguments {
            self.expression(argument);
        }
        let ExprKind::Class(class) = &send.receiver.kind else {
            return;
        };
        let Some(Some(base)) = self.bases.get(class) else {
            return;
        };
        let selector = &send.selector;
        let understood = base.class_selectors();
        if !understood.contains(&selector.text.as_str()) {
            let message = format!("the class {class} does not understand {}", selector.text);
            let hint = format!(
                "it understands {}; other messages go to its instances",
                understood.join(", ")
            );
            self.findings.add(
                Mistake::Undefined
                    .at(selector.span, message)
                    .with_hint(hint),
            );
        }
    }

    fn visible_scopes(&self) -> impl Iterator<Item = &Scope<'a>> {
        let reach = if self.edition.has_closures() {
            usize::MAX
        } else {
            1
        };
        self.scopes.iter().rev().take(reach)
    }

    fn variable(&self, name: &str) -> Option<(Role, Span)> {
        self.visible_scopes()
            .find_map(|scope| scope.variables.get(name).copied())
    }

    fn undefined_variable(&mut self, name: &str, span: Span) {
        let mut near = None;
        let hint = if self
            .scopes
            .iter()
            .any(|scope| scope.variables.contains_key(name))
        {
            format!(
                "in SOL25 a block sees no variable from outside; an attribute works: `self {name}: {name}`"
            )
        } else if self.edition.has_closures()
            && self
                .scopes
                .iter()
                .rev()
                .skip(1)
                .any(|s| s.being_defined == Some(name))
        {
            format!(
                "it exists only after its first assignment; put `{name} := nil.` before this statement"
            )
        } else {
            let visible = self
                .visible_scopes()
                .flat_map(|scope| scope.variables.keys().copied());
            near = self.suggestion(
                name,
                visible.chain(["self", "super", "nil", "true", "false"]),
            );
            format!("a variable is made by assigning to it; an attribute is read by `self {name}`")
        };
        let error =
            Mistake::Undefined.at(span, format!("the variable `{name}` is not defined here"));
        let error = error.with_hint(hint).with_suggestion(near);
        self.findings.add(error);
    }

    fn class_name(&mut self, name: &str, span: Span) {
        if !self.bases.contains_key(name) {
            let near = self.suggestion(name, self.bases.keys().map(String::as_str));
            let error = Mistake::Undefined
                .at(span, format!("there is no class {name}"))
                .with_suggestion(near);
            self.findings.add(error);
        }
    }

    fn suggestion<'n>(&self, name: &str, known: impl Iterator<Item = &'n str>) -> Option<&'n str> {
        if self.findings.is_crowded() {
            return None;
        }
        nearest(name, known)
    }

    fn assigned_parameter(&mut self, target: &Name, declared: Span) {
        let message = format!("`{}` is a parameter and cannot be assigned", target.text);
        let error = Mistake::AssignedParameter
            .at(target.span, message)
            .with_hint("assign to a new variable");
        self.findings
            .add(error.with_note(declared, "declared here"));
    }

    fn redefined(&mut self, what: &str, name: &Name, first: Span) {
        let error = Mistake::Redefined.at(
            name.span,
            format!("the {what} `{}` is defined twice", name.text),
        );
        self.findings
            .add(error.with_note(first, "also defined here"));
    }
}
