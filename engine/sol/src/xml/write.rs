//! Writes a syntax tree as XML.

use solide_syntax::descend;

use crate::Edition;
use crate::ast::{Block, Expr, ExprKind, Program};
use crate::lexer;

/// The XML of a program without syntax errors.
pub fn write(program: &Program, edition: Edition) -> String {
    let out = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    let mut writer = Writer {
        out,
        depth: 0,
        edition,
    };
    let mut attributes = vec![("language", edition.title())];
    attributes.extend(
        program
            .description
            .as_deref()
            .map(|text| ("description", text)),
    );
    writer.element("program", &attributes, |w| {
        for class in &program.classes {
            let parent = class.parent.as_ref().map_or("", |parent| &parent.text);
            w.element(
                "class",
                &[("name", &class.name.text), ("parent", parent)],
                |w| {
                    for method in &class.methods {
                        w.element("method", &[("selector", &method.selector.text)], |w| {
                            w.block(&method.body)
                        });
                    }
                },
            );
        }
    });
    writer.out
}

struct Writer {
    out: String,
    depth: usize,
    edition: Edition,
}

impl Writer {
    /// Elements deeper than this are not indented further, which keeps the output linear in the
    /// input.
    const MAX_INDENT: usize = 40;

    fn block(&mut self, block: &Block) {
        self.element(
            "block",
            &[("arity", &block.parameters.len().to_string())],
            |w| {
                for (order, parameter) in (1_usize..).zip(&block.parameters) {
                    w.leaf(
                        "parameter",
                        &[("order", &order.to_string()), ("name", &parameter.text)],
                    );
                }
                for (order, statement) in (1_usize..).zip(&block.statements) {
                    w.element("assign", &[("order", &order.to_string())], |w| {
                        w.leaf(
                            "var",
                            &[(
                                "name",
                                statement.target.as_ref().map_or("_", |name| &name.text),
                            )],
                        );
                        w.expression(&statement.value);
                    });
                }
            },
        );
    }

    fn expression(&mut self, expr: &Expr) {
        self.element("expr", &[], |w| match &expr.kind {
            ExprKind::Integer(digits) => w.literal("Integer", digits),
            ExprKind::String(text) if w.edition == Edition::Sol25 => {
                w.literal("String", &lexer::escape(text))
            }
            ExprKind::String(text) => w.literal("String", text),
            ExprKind::Nil | ExprKind::Missing => w.literal("Nil", "nil"),
            ExprKind::True => w.literal("True", "true"),
            ExprKind::False => w.literal("False", "false"),
            ExprKind::Class(name) => w.literal("class", name),
            ExprKind::SelfRef => w.leaf("var", &[("name", "self")]),
            ExprKind::Super => w.leaf("var", &[("name", "super")]),
            ExprKind::Variable(name) => w.leaf("var", &[("name", name)]),
            ExprKind::Block(block) => w.block(block),
            ExprKind::Send(send) => w.element("send", &[("selector", &send.selector.text)], |w| {
                w.expression(&send.receiver);
                for (order, argument) in (1_usize..).zip(&send.arguments) {
                    w.element("arg", &[("order", &order.to_string())], |w| {
                        w.expression(argument)
                    });
                }
            }),
        });
    }

    fn literal(&mut self, class: &str, value: &str) {
        self.leaf("literal", &[("class", class), ("value", value)]);
    }

    fn leaf(&mut self, name: &str, attributes: &[(&str, &str)]) {
        self.element(name, attributes, |_| {});
    }

    fn element(
        &mut self,
        name: &str,
        attributes: &[(&str, &str)],
        children: impl FnOnce(&mut Self),
    ) {
        self.indent();
        self.out.extend(["<", name]);
        for (key, value) in attributes {
            self.out.extend([" ", key, "=\""]);
            self.escaped(value);
            self.out.push('"');
        }
        self.out.push_str(">\n");
        let without_children = self.out.len();
        self.depth += 1;
        descend(|| children(self));
        self.depth -= 1;
        if self.out.len() == without_children {
            self.out.replace_range(without_children - 2.., "/>\n");
        } else {
            self.indent();
            self.out.extend(["</", name, ">\n"]);
        }
    }

    fn indent(&mut self) {
        self.out
            .extend(std::iter::repeat_n("  ", self.depth.min(Self::MAX_INDENT)));
    }

    fn escaped(&mut self, text: &str) {
        for character in text.chars() {
            match character {
                '<' => self.out.push_str("&lt;"),
                '>' => self.out.push_str("&gt;"),
                '&' => self.out.push_str("&amp;"),
                '\'' => self.out.push_str("&apos;"),
                '"' => self.out.push_str("&quot;"),
                '\t' | '\n' | '\r' | '\u{7f}'..='\u{9f}' => {
                    self.out += &format!("&#{};", character as u32)
                }
                // XML cannot carry these characters at all, not even as references.
                '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => {
                    self.out.push(char::REPLACEMENT_CHARACTER)
                }
                _ => self.out.push(character),
            }
        }
    }
}
