//! Shows a program that came as XML as source, for the debugger and for stack traces.

use solide_syntax::{SourceId, Span, descend};

use crate::ast::{Block, Expr, ExprKind, Name, Program, Send};
use crate::lexer;

/// The source text of `program`, whose spans are moved into that text.
pub fn list(program: &mut Program, source: SourceId) -> String {
    let mut lister = Lister {
        out: String::new(),
        source,
        depth: 0,
    };
    if let Some(description) = &program.description {
        lister.out += &format!("\"{}\"\n", description.replace('"', "'"));
    }
    for class in &mut program.classes {
        lister.out += "class ";
        lister.name(&mut class.name);
        lister.out += " : ";
        class
            .parent
            .iter_mut()
            .for_each(|parent| lister.name(parent));
        lister.out += " {";
        lister.depth += 1;
        for method in &mut class.methods {
            lister.new_line();
            lister.name(&mut method.selector);
            lister.out += " ";
            lister.block(&mut method.body);
        }
        lister.depth -= 1;
        lister.out += "\n}\n";
    }
    lister.out
}

struct Lister {
    out: String,
    source: SourceId,
    depth: usize,
}

impl Lister {
    const MAX_INDENT: usize = 20;

    fn block(&mut self, block: &mut Block) {
        let start = self.out.len();
        self.out += "[";
        for parameter in &mut block.parameters {
            self.out += " :";
            self.name(parameter);
        }
        self.out += if block.parameters.is_empty() {
            "|"
        } else {
            " |"
        };
        self.depth += 1;
        for statement in &mut block.statements {
            self.new_line();
            let start = self.out.len();
            statement
                .target
                .iter_mut()
                .for_each(|target| self.name(target));
            self.out += " := ";
            self.expression(&mut statement.value);
            statement.span = self.since(start);
            self.out += ".";
        }
        self.depth -= 1;
        if !block.statements.is_empty() {
            self.new_line();
        }
        self.out += "]";
        block.span = self.since(start);
    }

    fn expression(&mut self, expr: &mut Expr) {
        let start = self.out.len();
        match &mut expr.kind {
            ExprKind::Integer(text) | ExprKind::Class(text) | ExprKind::Variable(text) => {
                self.out += text
            }
            ExprKind::String(text) => self.out += &format!("'{}'", lexer::escape(text)),
            ExprKind::Nil | ExprKind::Missing => self.out += "nil",
            ExprKind::True => self.out += "true",
            ExprKind::False => self.out += "false",
            ExprKind::SelfRef => self.out += "self",
            ExprKind::Super => self.out += "super",
            ExprKind::Block(block) => descend(|| self.block(block)),
            ExprKind::Send(send) => descend(|| self.send(send)),
        }
        expr.span = self.since(start);
    }

    fn send(&mut self, send: &mut Send) {
        self.operand(&mut send.receiver);
        let mut arguments = send.arguments.iter_mut();
        for (index, part) in send.selector.text.split_inclusive(':').enumerate() {
            self.out += " ";
            self.out += part;
            if index == 0 {
                send.selector.span = self.since(self.out.len() - part.len());
            }
            if let Some(argument) = arguments.next() {
                self.out += " ";
                self.operand(argument);
            }
        }
    }

    fn operand(&mut self, expr: &mut Expr) {
        let (open, close) = if matches!(expr.kind, ExprKind::Send(_)) {
            ("(", ")")
        } else {
            ("", "")
        };
        self.out += open;
        self.expression(expr);
        self.out += close;
    }

    fn name(&mut self, name: &mut Name) {
        let start = self.out.len();
        self.out += &name.text;
        name.span = self.since(start);
    }

    fn new_line(&mut self) {
        self.out.push('\n');
        self.out
            .extend(std::iter::repeat_n("  ", self.depth.min(Self::MAX_INDENT)));
    }

    fn since(&self, start: usize) -> Span {
        Span::new(self.source, start..self.out.len())
    }
}
