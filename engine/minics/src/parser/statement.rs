//! Statements.

use solide_syntax::{Deep, Parse, descend};

use super::{Parser, is_modifier};
use crate::ast::{Expr, Section, Statement, StatementKind};
use crate::lexer::Kind;
use crate::mistake::{error, outside_subset};
use crate::model::Ty;

impl Parser<'_> {
    pub(super) fn block(&mut self) -> Statement {
        let open = self.peek().span;
        let statements = self.nested(|parser| {
            parser.accept();
            let statements = parser.statements(false);
            parser.close_brace();
            statements
        });
        Statement {
            kind: StatementKind::Block(statements.unwrap_or_default()),
            span: open.to(self.previous()),
        }
    }

    /// Parses statements. A modifier of access starts the next member, so a brace is missing before
    /// it.
    fn statements(&mut self, is_in_switch: bool) -> Vec<Statement> {
        let mut statements = Vec::new();
        while !(matches!(
            self.word(),
            "}" | "" | "public" | "private" | "protected" | "static"
        ) || self.at_next_type()
            || (is_in_switch && matches!(self.word(), "case" | "default")))
        {
            match self.statement() {
                Some(statement) => statements.push(statement),
                None => {
                    self.skip_construct(false);
                    self.cursor.is_recovering = is_modifier(self.word())
                        || self.peek().kind == Kind::Close
                        || self.at(Kind::End);
                }
            }
        }
        statements.shrink_to_fit();
        statements
    }

    fn statement(&mut self) -> Option<Statement> {
        let start = self.peek().span;
        let word = self.word();
        if matches!(
            word,
            ";" | "if"
                | "while"
                | "do"
                | "for"
                | "foreach"
                | "switch"
                | "break"
                | "continue"
                | "return"
        ) {
            self.accept();
        }
        let kind = match word {
            "{" => return Some(self.block()),
            ";" => StatementKind::Block(Vec::new()),
            "if" => {
                let condition = self.condition()?;
                let then = self.embedded()?;
                StatementKind::If(
                    condition,
                    then,
                    if self.take("else") {
                        Some(self.embedded()?)
                    } else {
                        None
                    },
                )
            }
            "while" => StatementKind::For {
                start: Vec::new(),
                test: Some(self.condition()?),
                step: Vec::new(),
                body: self.embedded()?,
            },
            "do" => {
                let body = self.embedded()?;
                self.sign("while", "CS1525")?;
                let test = self.condition()?;
                self.ended(StatementKind::Do(body, test))?
            }
            "for" => self.for_loop()?,
            "foreach" => {
                self.sign("(", "CS1525")?;
                let ty = self.ty()?;
                let name = self.identifier()?;
                self.sign("in", "CS1525")?;
                let collection = self.expression();
                self.sign(")", "CS1525")?;
                StatementKind::Foreach {
                    ty,
                    name,
                    collection,
                    body: self.embedded()?,
                }
            }
            "switch" => self.switch()?,
            "break" => self.ended(StatementKind::Break)?,
            "continue" => self.ended(StatementKind::Continue)?,
            "return" => {
                let value = (self.word() != ";").then(|| self.expression());
                self.ended(StatementKind::Return(value))?
            }
            "yield" if matches!(self.ahead(1), "return" | "break") => {
                self.syntax_error(outside_subset(start, "iterators"));
                return None;
            }
            _ if self.at(Kind::Identifier) && self.ahead(1) == ":" => {
                self.syntax_error(outside_subset(start, "labels"));
                return None;
            }
            _ => self.simple().and_then(|simple| self.ended(simple.kind))?,
        };
        Some(Statement {
            kind,
            span: start.to(self.previous()),
        })
    }

    /// Expects the semicolon that ends a statement. A semicolon that is missing before another line
    /// is taken as written.
    fn ended(&mut self, kind: StatementKind) -> Option<StatementKind> {
        if self.cursor.is_recovering {
            return None;
        } else if self.take(";") {
            return Some(kind);
        }
        let last = self.previous();
        let ends_line = self.word() == "}" || self.at_line_start();
        let code = if matches!(kind, StatementKind::Expression(_)) && self.word() == "}" {
            "CS1002"
        } else {
            "CS1525"
        };
        if !ends_line {
            self.unexpected(code, "`;`");
            return None;
        }
        self.syntax_error(self.lacking(";", error(code, last, "a `;` is missing after this")));
        self.cursor.is_recovering = false;
        Some(kind)
    }

    /// A declaration or an expression, without its semicolon.
    fn simple(&mut self) -> Option<Statement> {
        let start = self.peek().span;
        let is_constant = self.take("const");
        let kind = if is_constant || self.at_declaration() {
            let ty = self.ty()?;
            self.refuse("?", "nullable types")?;
            self.refuse("*", "unsafe code")?;
            if self.at(Kind::Identifier) && self.ahead(1) == "(" && !is_constant {
                self.refuse(self.word(), "local functions")?;
            }
            StatementKind::Declaration {
                is_constant,
                ty,
                declarators: self.declarators()?,
            }
        } else {
            StatementKind::Expression(self.expression())
        };
        Some(Statement {
            kind,
            span: start.to(self.previous()),
        })
    }

    fn at_declaration(&mut self) -> bool {
        let name = if (self.word(), self.ahead(1)) == ("System", ".") {
            2
        } else {
            0
        };
        let is_generic = self.ahead(name + 1) == "<"
            && (self.ahead(name + 3) == ">"
                || Ty::predefined(self.ahead(name + 2)).is_some() && self.ahead(name + 3) != ".");
        match self.nth(name).kind {
            Kind::Identifier => {
                self.nth(name + 1).kind == Kind::Identifier
                    || (self.ahead(name + 1) == "[" && matches!(self.ahead(name + 2), "," | "]"))
                    || is_generic
            }
            _ => self.at_type() && self.ahead(1) != ".",
        }
    }

    fn embedded(&mut self) -> Option<Deep<Statement>> {
        let statement = descend(|| self.statement())?;
        if let StatementKind::Declaration { .. } = statement.kind {
            self.syntax_error(
                error(
                    "CS1023",
                    statement.span,
                    "a declaration cannot stand alone here",
                )
                .with_hint("put it in braces"),
            );
            self.cursor.is_recovering = false;
        }
        Some(statement.into())
    }

    fn condition(&mut self) -> Option<Expr> {
        self.sign("(", "CS1525")?;
        let condition = self.expression();
        self.sign(")", "CS1525")?;
        Some(condition)
    }

    fn for_loop(&mut self) -> Option<StatementKind> {
        self.sign("(", "CS1525")?;
        let list = |parser: &mut Self, end| {
            let mut list = Vec::new();
            while if list.is_empty() {
                parser.word() != end
            } else {
                parser.take(",")
            } {
                list.push(parser.simple()?);
            }
            parser.sign(end, "CS1525").map(|_| list)
        };
        let mut header = || {
            Some((
                list(self, ";")?,
                (self.word() != ";").then(|| self.expression()),
                self.sign(";", "CS1525")?,
                list(self, ")")?,
            ))
        };
        let Some((start, test, _, step)) = header() else {
            // The semicolons in the head of a `for` end no statement.
            while !matches!(self.word(), ")" | "{" | "}" | "") {
                self.skip_group();
            }
            return None;
        };
        if let Some(declaration) = step
            .iter()
            .find(|step| matches!(step.kind, StatementKind::Declaration { .. }))
        {
            self.syntax_error(error(
                "CS1525",
                declaration.span,
                "a declaration cannot stand here",
            ));
        }
        Some(StatementKind::For {
            start,
            test,
            step,
            body: self.embedded()?,
        })
    }

    fn switch(&mut self) -> Option<StatementKind> {
        let value = self.condition()?;
        self.sign("{", "CS1525")?;
        let mut sections = Vec::new();
        while !self.take("}") {
            let mut labels = Vec::new();
            while let (start, word @ ("case" | "default")) = (self.peek().span, self.word()) {
                self.accept();
                labels.push((
                    (word == "case").then(|| self.expression()),
                    start.to(self.previous()),
                ));
                self.sign(":", "CS1525");
            }
            if labels.is_empty() {
                self.unexpected("CS1525", "`case` or `default`");
                self.skip_to_closer();
                break;
            }
            if self.word() == "}" {
                self.unexpected("CS1525", "a statement, such as `break;`");
            }
            sections.push(Section {
                labels,
                statements: descend(|| self.statements(true)),
            });
        }
        Some(StatementKind::Switch(value, sections))
    }
}
