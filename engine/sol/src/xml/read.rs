//! Reads a syntax tree from XML. Its spans point into the XML.

use roxmltree::{Document, Error, Node, ParsingOptions};
use solide_syntax::{Diagnostic, MAX_NESTING, Source, SourceId, Span, count, descend};

use crate::Edition;
use crate::ast::{Block, Class, Expr, ExprKind, Method, Name, Program, Send, Statement, arity};

use crate::lexer::{self, Kind};
use crate::mistake::Mistake;
use crate::parser::named;

type Reading<T> = Result<T, Box<Diagnostic>>;

/// The program in an XML source and the edition that it declares. `assumed` gives malformed XML
/// its status.
pub fn read(id: SourceId, source: &Source, assumed: Edition) -> Reading<(Program, Edition)> {
    // The specification asks for `&nbsp;` in place of a line break, though XML has no such
    // entity. The replacement has the same length, so that positions stay true.
    let text = source.text().replace("&nbsp;", "&#010;");
    let trimmed = text.trim_start_matches([' ', '\t', '\r', '\n']);
    let offset = text.len() - trimmed.len();
    let options = ParsingOptions {
        allow_dtd: !text.contains("<!ENTITY"),
        ..Default::default()
    };
    let document = Document::parse_with_options(trimmed, options)
        .map_err(|error| malformed(&error, id, source, offset, assumed))?;
    let mut reader = Reader {
        id,
        offset,
        edition: assumed,
        depth: 0,
    };
    let program = reader.program(document.root_element())?;
    Ok((program, reader.edition))
}

/// Whether XML is plainly no program. It is not parsed, since a malformed program is still one.
pub fn is_foreign(xml: &str) -> bool {
    let mut rest = xml;
    let root = loop {
        let Some((_, tag)) = rest.split_once('<') else {
            return false;
        };
        rest = match tag.strip_prefix("!--") {
            Some(comment) => comment.split_once("-->").map_or("", |(_, after)| after),
            None if tag.starts_with(['?', '!']) => tag,
            None => break tag.split('>').next().unwrap_or_default(),
        };
    };
    let name = root.split([' ', '\t', '\r', '\n', '/']).next();
    name != Some("program") && !root.contains("SOL2")
}

/// The edition that XML names, found without parsing it, so that it may be malformed.
pub fn declared_edition(xml: &str) -> Option<Edition> {
    let (_, program) = xml.split_once("<program")?;
    program.split("language").skip(1).find_map(|after| {
        let value = after
            .trim_start()
            .strip_prefix('=')?
            .trim_start()
            .strip_prefix(['"', '\''])?;
        Edition::from_title(value.get(..5)?)
    })
}

fn malformed(
    error: &Error,
    id: SourceId,
    source: &Source,
    offset: usize,
    edition: Edition,
) -> Box<Diagnostic> {
    let text = &source.text()[offset..];
    let position = error.pos();
    let at = if matches!(
        error,
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream
    ) {
        text.trim_end().len()
    } else {
        let line: usize = text
            .split_inclusive('\n')
            .take(position.row as usize - 1)
            .map(str::len)
            .sum();
        line + text[line..]
            .chars()
            .take(position.col as usize - 1)
            .map(char::len_utf8)
            .sum::<usize>()
    };
    let reason = match error {
        Error::DtdDetected => "it declares entities, which are never expanded".into(),
        _ => error.to_string().replace(&format!(" at {position}"), ""),
    };
    let mistake = if edition == Edition::Sol25 {
        Mistake::MalformedXml
    } else {
        Mistake::MalformedXml26
    };
    let mut diagnostic = mistake.at(
        Span::new(id, offset + at..offset + at),
        format!("the XML is malformed: {reason}"),
    );
    if !text.is_empty() && !text.starts_with('<') {
        diagnostic = diagnostic.with_hint(
            "if this is SOL source, `solide run` runs it and `solide parse` makes XML of it",
        );
    }
    diagnostic.into()
}

struct Reader {
    id: SourceId,
    /// Blanks before the XML declaration, which the XML parser was not shown.
    offset: usize,
    edition: Edition,
    /// Counts what would be brackets and parentheses in source.
    depth: usize,
}

impl Reader {
    fn program(&mut self, root: Node) -> Reading<Program> {
        if !root.has_tag_name("program") {
            return self.wrong(
                root,
                format!("the root is <{}>, not <program>", root.tag_name().name()),
            );
        }
        let language = self.attribute(root, "language")?;
        let Some(edition) = Edition::from_title(language) else {
            return self.wrong(
                root,
                format!("the language is `{language}`, not SOL25 or SOL26"),
            );
        };
        self.edition = edition;
        let [classes] = self.children(root, ["class"])?;
        let classes = classes
            .into_iter()
            .map(|class| self.class(class))
            .collect::<Reading<_>>()?;
        Ok(Program {
            description: root.attribute("description").map(String::from),
            classes,
        })
    }

    fn class(&mut self, node: Node) -> Reading<Class> {
        let name = self.token(node, "name", Kind::ClassName, "a class's name")?;
        let parent = Some(self.token(node, "parent", Kind::ClassName, "a class's name")?);
        let [methods] = self.children(node, ["method"])?;
        let methods = methods
            .into_iter()
            .map(|method| self.method(method))
            .collect::<Reading<_>>()?;
        Ok(Class {
            name,
            parent,
            methods,
        })
    }

    fn method(&mut self, node: Node) -> Reading<Method> {
        let [blocks] = self.children(node, ["block"])?;
        let block = self.only(node, &blocks, "<block>")?;
        Ok(Method {
            selector: self.selector(node)?,
            body: self.nested(block, Self::block)?,
        })
    }

    fn block(&mut self, node: Node) -> Reading<Block> {
        let [parameters, assignments] = self.children(node, ["parameter", "assign"])?;
        let declared = self.attribute(node, "arity")?;
        if declared.trim().parse() != Ok(parameters.len()) {
            let found = count(parameters.len(), "parameter");
            return self.wrong(
                node,
                format!("the arity is `{declared}`, but the block has {found}"),
            );
        }
        let parameters = self
            .ordered(parameters)?
            .map(|node| self.variable(node))
            .collect::<Reading<_>>()?;
        let statements = self
            .ordered(assignments)?
            .map(|node| self.statement(node))
            .collect::<Reading<_>>()?;
        Ok(Block {
            parameters,
            statements,
            span: self.span(node),
        })
    }

    fn statement(&mut self, node: Node) -> Reading<Statement> {
        let [variables, values] = self.children(node, ["var", "expr"])?;
        let target = Some(self.variable(self.only(node, &variables, "<var>")?)?);
        let value = self.expression(self.only(node, &values, "<expr>")?, false)?;
        Ok(Statement {
            target,
            value,
            span: self.span(node),
        })
    }

    fn expression(&mut self, expr: Node, in_send: bool) -> Reading<Expr> {
        let children = self
            .children(expr, ["literal", "var", "block", "send"])?
            .concat();
        let node = self.only(expr, &children, "<literal>, <var>, <block> or <send>")?;
        let kind = match node.tag_name().name() {
            "literal" => self.literal(node)?,
            "var" => named(
                &self
                    .token(node, "name", Kind::Identifier, "a variable's name")?
                    .text,
            ),
            "block" => ExprKind::Block(self.nested(node, Self::block)?),
            _ if in_send => self.nested(node, Self::send)?,
            _ => self.send(node)?,
        };
        Ok(Expr {
            kind,
            span: self.span(node),
        })
    }

    fn literal(&self, node: Node) -> Reading<ExprKind> {
        Ok(match self.attribute(node, "class")? {
            "Integer" => {
                ExprKind::Integer(self.token(node, "value", Kind::Integer, "an integer")?.text)
            }
            "class" => ExprKind::Class(
                self.token(node, "value", Kind::ClassName, "a class's name")?
                    .text,
            ),
            "String" => ExprKind::String(match (self.attribute(node, "value")?, self.edition) {
                (written, Edition::Sol25) => lexer::unescape(written),
                (decoded, Edition::Sol26) => decoded.into(),
            }),
            "Nil" => ExprKind::Nil,
            "True" => ExprKind::True,
            "False" => ExprKind::False,
            other => return self.wrong(node, format!("a literal cannot be of class `{other}`")),
        })
    }

    fn send(&mut self, node: Node) -> Reading<ExprKind> {
        let selector = self.selector(node)?;
        let [receivers, given] = self.children(node, ["expr", "arg"])?;
        if arity(&selector.text) != given.len() {
            let wanted = count(arity(&selector.text), "argument");
            return self.wrong(
                node,
                format!("`{}` takes {wanted}, not {}", selector.text, given.len()),
            );
        }
        let receiver = self.expression(self.only(node, &receivers, "<expr>")?, true)?;
        let mut arguments = Vec::new();
        for argument in self.ordered(given)? {
            let [values] = self.children(argument, ["expr"])?;
            arguments.push(self.expression(self.only(argument, &values, "<expr>")?, true)?);
        }
        Ok(ExprKind::Send(Box::new(Send {
            receiver,
            selector,
            arguments,
        })))
    }

    fn nested<T>(&mut self, node: Node, read: fn(&mut Self, Node) -> Reading<T>) -> Reading<T> {
        if self.depth == MAX_NESTING {
            return self.wrong(
                node,
                format!("blocks and sends nest more than {MAX_NESTING} deep"),
            );
        }
        self.depth += 1;
        let inside = descend(|| read(self, node));
        self.depth -= 1;
        inside
    }

    fn selector(&self, node: Node) -> Reading<Name> {
        let text = self.attribute(node, "selector")?;
        let is_part = |part| lexer::is_token(part, Kind::Identifier, self.edition);
        if !text
            .strip_suffix(':')
            .map_or_else(|| is_part(text), |parts| parts.split(':').all(is_part))
        {
            return self.wrong(node, format!("`{text}` is not a selector"));
        }
        Ok(Name {
            text: text.into(),
            span: self.span(node),
        })
    }

    fn variable(&self, node: Node) -> Reading<Name> {
        let name = self.token(node, "name", Kind::Identifier, "a variable's name")?;
        if lexer::is_reserved(&name.text) {
            return self.wrong(
                node,
                format!(
                    "`{}` is a reserved word and cannot be a variable",
                    name.text
                ),
            );
        }
        Ok(name)
    }

    fn token(&self, node: Node, attribute: &str, kind: Kind, what: &str) -> Reading<Name> {
        let text = self.attribute(node, attribute)?;
        if !lexer::is_token(text, kind, self.edition) {
            return self.wrong(node, format!("`{text}` is not {what}"));
        }
        Ok(Name {
            text: text.into(),
            span: self.span(node),
        })
    }

    fn attribute<'a>(&self, node: Node<'a, '_>, name: &str) -> Reading<&'a str> {
        match node.attribute(name) {
            Some(value) => Ok(value),
            None => self.wrong(
                node,
                format!("<{}> lacks the attribute `{name}`", node.tag_name().name()),
            ),
        }
    }

    /// The child elements sorted by name, all of which must be among `names`.
    fn children<'a, 'i, const N: usize>(
        &self,
        node: Node<'a, 'i>,
        names: [&str; N],
    ) -> Reading<[Vec<Node<'a, 'i>>; N]> {
        let mut groups = [const { Vec::new() }; N];
        for child in node.children().filter(Node::is_element) {
            let outer = node.tag_name().name();
            let inner = child.tag_name().name();
            match names.iter().position(|&name| name == inner) {
                Some(group) => groups[group].push(child),
                None => {
                    return self.wrong(child, format!("<{inner}> does not belong in <{outer}>"));
                }
            }
        }
        Ok(groups)
    }

    fn only<'a, 'i>(
        &self,
        parent: Node,
        children: &[Node<'a, 'i>],
        what: &str,
    ) -> Reading<Node<'a, 'i>> {
        match children {
            [only] => Ok(*only),
            _ => self.wrong(
                parent,
                format!("<{}> needs exactly one {what}", parent.tag_name().name()),
            ),
        }
    }

    fn ordered<'a, 'i>(
        &self,
        nodes: Vec<Node<'a, 'i>>,
    ) -> Reading<impl Iterator<Item = Node<'a, 'i>> + use<'a, 'i>> {
        let mut numbered = std::collections::BTreeMap::new();
        for node in nodes {
            let order = self.attribute(node, "order")?;
            let Ok(number @ 1..) = order.trim().parse::<u64>() else {
                return self.wrong(
                    node,
                    format!("the order `{order}` is not a positive number"),
                );
            };
            if numbered.insert(number, node).is_some() {
                return self.wrong(node, format!("the order {number} is used twice"));
            }
        }
        Ok(numbered.into_values())
    }

    /// The start of an element's opening tag.
    fn span(&self, node: Node) -> Span {
        let start = self.offset + node.range().start;
        let tag = &node.document().input_text()[node.range()];
        Span::new(
            self.id,
            start..start + tag.find(['>', '\n']).map_or(0, |end| end + 1),
        )
    }

    fn wrong<T>(&self, node: Node, message: String) -> Reading<T> {
        Err(Mistake::XmlStructure.at(self.span(node), message).into())
    }
}
