//! A recursive-descent parser that always yields a tree. This file has the declarations.
//!
//! After an error it goes on at the next statement, member or type.

mod expression;
mod statement;
mod tokens;

use solide_syntax::{Cursor, Findings, Parse, SourceId, Span, TokenKind};

use crate::ast::{
    Body, Declarator, Expr, File, Member, MemberKind, Name, Parameter, Routine, Statement, Type,
    TypeDeclaration,
};
use crate::lexer::{self, Kind, Token};
use crate::library;
use crate::mistake::{error, outside_subset};
use crate::model::{Mode, Ty};

/// Parses a file. Only the library has `extern` methods, and classes that are called as keywords
/// are. Its bodies are left for [`parse_library_body`].
pub fn parse(source: SourceId, text: &str, is_library: bool, findings: &mut Findings) -> File {
    let lex = if is_library {
        lexer::outline
    } else {
        lexer::lex
    };
    let mut parser = Parser::new(lex(source, text, findings), text, is_library, findings);
    let mut file = File::default();
    while !parser.at(Kind::End) {
        if [0, 1, 2].map(|ahead| parser.ahead(ahead)) == ["using", "System", ";"] {
            (0..3).for_each(|_| _ = parser.accept());
            continue;
        }
        let is_directive = parser.word() == "using";
        match parser.type_declaration() {
            Some(declaration) => file.types.push(declaration),
            None => {
                file.is_damaged = true;
                parser.skip_construct(true);
                parser.cursor.is_recovering = !is_directive && !is_modifier(parser.word());
            }
        }
    }
    file.is_damaged |= parser.has_lost_type;
    file
}

pub fn parse_library_body(body: Span, findings: &mut Findings) -> Statement {
    let tokens = lexer::lex_part(body, library::SOURCE, findings);
    Parser::new(tokens, library::SOURCE, true, findings).block()
}

/// Parses what the debugger is to evaluate.
pub fn parse_expression(source: SourceId, text: &str, findings: &mut Findings) -> Expr {
    let mut parser = Parser::new(lexer::lex(source, text, findings), text, false, findings);
    let expression = parser.expression();
    parser.take(";");
    if !parser.at(Kind::End) {
        parser.unexpected("CS1525", "the end of the expression");
    }
    expression
}

struct Parser<'a> {
    cursor: Cursor<'a, Kind>,
    is_library: bool,
    /// Counts the syntax errors, reported or not.
    syntax_errors: usize,
    /// Whether a nested type has been skipped.
    has_lost_type: bool,
    /// How many more braces the text opens than it closes, less those that have been missed.
    unclosed: isize,
}

impl<'a> Parse<'a> for Parser<'a> {
    type Kind = Kind;

    fn cursor(&self) -> &Cursor<'a, Kind> {
        &self.cursor
    }

    fn cursor_mut(&mut self) -> &mut Cursor<'a, Kind> {
        &mut self.cursor
    }
}

fn is_modifier(word: &str) -> bool {
    matches!(
        word,
        "public"
            | "protected"
            | "private"
            | "static"
            | "readonly"
            | "virtual"
            | "override"
            | "abstract"
            | "sealed"
            | "internal"
            | "extern"
            | "volatile"
            | "unsafe"
    )
}

impl<'a> Parser<'a> {
    fn new(
        tokens: Vec<Token>,
        text: &'a str,
        is_library: bool,
        findings: &'a mut Findings,
    ) -> Self {
        let unclosed = tokens
            .iter()
            .map(|token| match &text[token.span.range()] {
                "{" => 1,
                "}" => -1,
                _ => 0,
            })
            .sum();
        Self {
            unclosed,
            cursor: Cursor::new(text, tokens, findings),
            is_library,
            syntax_errors: 0,
            has_lost_type: false,
        }
    }

    fn type_declaration(&mut self) -> Option<TypeDeclaration> {
        let modifiers = self.modifiers();
        let is_enum = self.word() == "enum";
        if !(self.take("class") || self.take("enum")) {
            self.unexpected("CS1525", "`class` or `enum`");
            return None;
        }
        let name = if self.is_library {
            self.name()
        } else {
            self.identifier()?
        };
        self.refuse("<", "generics")?;
        let base = if self.take(":") {
            Some(self.ty()?)
        } else {
            None
        };
        self.refuse(",", "interfaces, or several base classes")?;
        let mut members = Vec::new();
        let mut is_damaged = false;
        self.sign("{", "CS1525")?;
        while !matches!(self.word(), "}" | "") && !self.at_next_type() {
            let member = if is_enum {
                self.enum_member()
            } else {
                self.member()
            };
            is_damaged |= member.is_none();
            member.map_or_else(|| self.skip_construct(false), |member| members.push(member));
        }
        self.close_brace();
        self.take(";");
        Some(TypeDeclaration {
            modifiers,
            name,
            is_enum,
            base,
            members,
            is_damaged,
        })
    }

    /// Whether a type starts here that is not nested, but follows a missing brace.
    fn at_next_type(&self) -> bool {
        let after_modifiers = (0..4)
            .map(|ahead| self.ahead(ahead))
            .find(|word| !is_modifier(word));
        self.unclosed > 0 && matches!(after_modifiers, Some("class" | "enum"))
    }

    fn close_brace(&mut self) {
        self.unclosed -= isize::from(self.sign("}", "CS1525").is_none());
    }

    fn enum_member(&mut self) -> Option<Member> {
        let declarator = self.declarator()?;
        if self.word() != "}" {
            self.sign(",", "CS1525")?;
        }
        Some(Member {
            modifiers: Vec::new(),
            ty: None,
            kind: MemberKind::Fields(vec![declarator]),
        })
    }

    fn modifiers(&mut self) -> Vec<Name> {
        let mut modifiers = Vec::new();
        while self.word() == "[" {
            self.cursor
                .findings
                .add(outside_subset(self.peek().span, "attributes"));
            self.skip_group();
        }
        while (self.word(), self.ahead(1)) == ("partial", "class")
            || is_modifier(self.word())
            || matches!(self.word(), "const" | "new")
        {
            let modifier = self.name();
            match lexer::feature_of(&modifier.text)
                .or((modifier.text == "new").then_some("the modifier `new`"))
                .or((modifier.text == "partial").then_some("partial classes"))
                .filter(|_| !self.is_library)
            {
                Some(feature) => self
                    .cursor
                    .findings
                    .add(outside_subset(modifier.span, feature)),
                None => modifiers.push(modifier),
            }
        }
        modifiers.shrink_to_fit();
        modifiers
    }

    fn member(&mut self) -> Option<Member> {
        let modifiers = self.modifiers();
        self.has_lost_type |= matches!(
            self.word(),
            "class" | "enum" | "struct" | "interface" | "delegate"
        );
        for (start, feature) in [
            ("~", "destructors"),
            ("class", "nested types"),
            ("enum", "nested types"),
        ] {
            self.refuse(start, feature)?;
        }
        if (self.word(), self.ahead(1)) == ("void", "[") {
            self.accept();
            self.unexpected("CS1519", "the method's name");
            return None;
        }
        let is_constructor = self.ahead(1) == "(" && (self.at(Kind::Identifier) || self.is_library);
        if !is_constructor && !self.at_type() {
            self.unexpected("CS1519", "a member");
            return None;
        }
        let ty = if is_constructor {
            None
        } else {
            Some(self.ty()?)
        };
        self.refuse("this", "indexers")?;
        self.refuse("?", "nullable types")?;
        if !is_constructor && !self.at(Kind::Identifier) {
            self.unexpected("CS1519", "the member's name");
            return None;
        }
        let kind = match self.ahead(1) {
            "(" if is_constructor || self.at(Kind::Identifier) => {
                let name = self.name();
                let parameters = self.list("(", ")", Self::parameter)?;
                let initialiser = if is_constructor && self.take(":") {
                    if !matches!(self.word(), "base" | "this") {
                        self.unexpected("CS1525", "`base` or `this`");
                        return None;
                    }
                    Some((self.name(), self.arguments()?))
                } else {
                    None
                };
                MemberKind::Method {
                    parameters,
                    routine: Box::new(Routine {
                        initialiser,
                        ..self.routine(name)?
                    }),
                }
            }
            "{" => {
                let name = self.identifier()?;
                let mut accessors = Vec::new();
                self.accept();
                while let Some(accessor) = (!self.take("}")).then(|| self.accessor()) {
                    let Some(accessor) = accessor else {
                        self.skip_to_closer();
                        return None;
                    };
                    accessors.push(accessor);
                }
                MemberKind::Property { name, accessors }
            }
            _ => {
                let declarators = self.declarators()?;
                self.refuse("<", "generics")?;
                let has_value = declarators.last().is_some_and(|last| last.value.is_some());
                self.sign(";", if has_value { "CS1525" } else { "CS1519" })?;
                MemberKind::Fields(declarators)
            }
        };
        Some(Member {
            modifiers,
            ty,
            kind,
        })
    }

    fn accessor(&mut self) -> Option<Routine> {
        if is_modifier(self.word()) {
            self.refuse(self.word(), "modifiers on accessors")?;
        } else if !matches!(self.word(), "get" | "set") {
            self.unexpected("CS1014", "`get` or `set`");
            return None;
        }
        let name = self.name();
        self.routine(name)
    }

    fn routine(&mut self, name: Name) -> Option<Routine> {
        let before = (self.syntax_errors, self.cursor.findings.errors());
        let body = if self.word() == "{" {
            Some(Body::Parsed(self.block().into()))
        } else if self.at(Kind::Body) {
            Some(Body::Outlined(self.accept().span))
        } else {
            self.sign(";", "CS1525").map(|_| None)?
        };
        Some(Routine {
            name,
            initialiser: None,
            body,
            is_damaged: before != (self.syntax_errors, self.cursor.findings.errors()),
        })
    }

    fn parameter(&mut self) -> Option<Parameter> {
        self.refuse("this", "extension methods")?;
        let mode = if self.take("params") {
            Mode::Params
        } else {
            self.mode()
        };
        if mode == Mode::Params && matches!(self.word(), "ref" | "out") {
            self.unexpected("CS1611", "the type of the array");
            return None;
        }
        let parameter = Parameter {
            mode,
            ty: self.ty()?,
            name: self.identifier()?,
        };
        self.refuse("=", "optional parameters").map(|()| parameter)
    }

    fn mode(&mut self) -> Mode {
        [("ref", Mode::Ref), ("out", Mode::Out)]
            .into_iter()
            .find(|(word, _)| self.take(word))
            .map_or(Mode::Value, |(_, mode)| mode)
    }

    fn declarators(&mut self) -> Option<Vec<Declarator>> {
        let mut declarators = vec![self.declarator()?];
        while self.take(",") {
            declarators.push(self.declarator()?);
        }
        Some(declarators)
    }

    fn declarator(&mut self) -> Option<Declarator> {
        let name = self.identifier()?;
        if self.word() == "[" {
            self.syntax_error(
                error(
                    "CS1525",
                    self.peek().span,
                    "an array's brackets follow its type, not its name",
                )
                .with_hint("write `int[] a = new int[3];`"),
            );
            return None;
        }
        Some(Declarator {
            name,
            value: self.take("=").then(|| self.initialiser()),
        })
    }

    fn at_type(&self) -> bool {
        self.at(Kind::Identifier) || self.word() == "void" || Ty::predefined(self.word()).is_some()
    }

    fn ty(&mut self) -> Option<Type> {
        let ty = self.element_type()?;
        let rank = self.rank()?;
        Some(Type {
            rank,
            span: ty.span.to(self.previous()),
            ..ty
        })
    }

    fn element_type(&mut self) -> Option<Type> {
        let start = self.peek().span;
        let is_qualified = (self.word(), self.ahead(1)) == ("System", ".");
        if is_qualified {
            (0..2).for_each(|_| _ = self.accept());
        }
        if !self.at_type() {
            self.unexpected("CS1525", "a type");
            return None;
        }
        // The user's types do not hide the library's types from the library.
        let is_qualified = (is_qualified || self.is_library) && self.at(Kind::Identifier);
        let mut name = self.name();
        if is_qualified {
            name.text.insert_str(0, "System.");
        }
        if self.at_type_arguments() {
            self.refuse("<", "generics")?;
        }
        Some(Type {
            span: start.to(name.span),
            name,
            rank: 0,
        })
    }

    /// Whether `<A, B>` is next.
    fn at_type_arguments(&self) -> bool {
        let is_inside = |ahead: usize| {
            self.nth(ahead).kind == Kind::Identifier
                || Ty::predefined(self.ahead(ahead)).is_some()
                || matches!(self.ahead(ahead), "," | "<" | "[" | "]")
        };
        self.word() == "<"
            && (1..32)
                .find(|&ahead| !is_inside(ahead))
                .is_some_and(|end| matches!(self.ahead(end), ">" | ">>"))
    }

    /// The rank that the brackets ahead give, or 0.
    fn rank(&mut self) -> Option<u8> {
        if self.word() != "[" || !matches!(self.ahead(1), "," | "]") {
            return Some(0);
        }
        let mut rank = self.accept().kind.nesting() as u8;
        while rank < 32 && self.take(",") {
            rank += 1;
        }
        self.sign("]", "CS1525")?;
        self.refuse("[", "arrays of arrays").map(|()| rank)
    }

    /// What stands between two brackets, separated by commas. Only braces allow a comma at the end.
    fn list<T>(
        &mut self,
        open: &str,
        close: &str,
        element: fn(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        if self.word() != open {
            return self.sign(open, "CS1525").map(|_| Vec::new());
        }
        let list = self.nested(|parser| {
            parser.accept();
            let mut list = Vec::new();
            while parser.word() != close || (!list.is_empty() && close != "}") {
                list.push(element(parser)?);
                if parser.cursor.is_recovering || !parser.take(",") {
                    break;
                }
            }
            list.shrink_to_fit();
            parser.sign(close, "CS1525").map(|_| list)
        });
        if matches!(list, Some(None)) && close == "}" {
            self.skip_to_closer();
        }
        list.flatten()
    }
}
