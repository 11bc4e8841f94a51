//! Compiles files, methods and blocks to bytecode.
//!
//! The slots of a running block are registers, allocated as a stack with the operands above them.
//! The slots that a file declares at its top are the Lobby's.

mod control;
mod methods;
mod sends;
mod writes;

use std::sync::Arc;

use rustc_hash::FxHashSet;
use solide_syntax::{Diagnostic, Span, descend};
use solide_vm::{
    Context, Entry, Exits, FunctionBuilder, FunctionId, Image, Nest, Op, Primitive, Purpose,
    Register, Signature, Value,
};

pub use self::methods::{Parameter, parameters};
pub use self::writes::shadowing;
use crate::ast::{Block, Expr, ExprKind};
use crate::library::{self, Prototype};
use crate::mistake::Mistake;

pub type Lowered<T> = Result<T, Box<Diagnostic>>;

/// Compiles one file, entry or method, with the blocks in it.
pub struct Lowerer<'a> {
    image: &'a mut Image,
    /// The names that Block or Object may get from the program, which then hide outer variables.
    shadowing: &'a FxHashSet<String>,
    name: Arc<str>,
    home: Span,
    origin: Origin,
    nest: Nest<'a>,
    /// The functions that are open, innermost last.
    units: Vec<Unit>,
    /// What gets the slots that are declared here, if they are no variables.
    owner: Option<Value>,
    is_in_method: bool,
    /// How many blocks have been made so far.
    blocks: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// The library, which calls primitives by names that start with `_`.
    Library,
    User,
    /// The user's file that the program ends with.
    Main,
}

struct Unit {
    kind: UnitKind,
    arity: u16,
    /// The inlined loops around the code, innermost last.
    loops: Vec<Exits>,
}

#[derive(Clone, Copy)]
enum UnitKind {
    Method,
    Block,
    /// A file or an entry, with the register of its result and the label of its end.
    Root(Register, solide_vm::Address),
}

impl<'a> Lowerer<'a> {
    pub fn new(
        image: &'a mut Image,
        shadowing: &'a FxHashSet<String>,
        name: &str,
        home: Span,
        origin: Origin,
    ) -> Self {
        Self {
            image,
            shadowing,
            name: name.into(),
            home,
            origin,
            nest: Nest::within(&[]),
            units: Vec::new(),
            owner: None,
            is_in_method: false,
            blocks: 0,
        }
    }

    pub fn file(mut self, file: &'a Block) -> Lowered<FunctionId> {
        self.owner = Some(Prototype::Lobby.get(&self.image.objects));
        self.root(file, false, self.origin == Origin::Main)
    }

    pub fn entry(mut self, entry: &'a Block, context: &'a Context) -> Lowered<Entry> {
        self.nest = Nest::within(&context.variables);
        (self.owner, self.is_in_method) = match context.purpose {
            Purpose::Prompt | Purpose::File => {
                (Some(Prototype::Lobby.get(&self.image.objects)), false)
            }
            Purpose::Slots => (Some(context.receiver), false),
            Purpose::Value => (None, true),
        };
        let function = self.root(entry, true, context.purpose == Purpose::Prompt)?;
        Ok(Entry {
            function,
            captures: self.nest.captures_from_context(entry.span),
            runtime: None,
        })
    }

    fn root(
        &mut self,
        block: &'a Block,
        is_block: bool,
        awaits_tasks: bool,
    ) -> Lowered<FunctionId> {
        let span = block.span;
        self.open(self.name.clone(), span, 0, is_block);
        let result = self.push_constant(Value::NIL, span);
        let end = self.code().label();
        self.unit().kind = UnitKind::Root(result, end);
        self.code().set_exits(Exits {
            leave: end,
            next: end,
        });
        if let Some(src) = self.statements(block, true)? {
            self.code().emit(Op::Move { dst: result, src }, span);
        }
        self.code().place(end);
        self.code().set_top(result.plus(1));
        if awaits_tasks {
            self.apply(
                &library::AWAIT_TASKS,
                result.plus(1),
                result.plus(1),
                span,
                false,
            );
        }
        self.leave(Some(result), Op::Return { src: result }, span);
        self.close(span)
    }

    fn open(&mut self, name: Arc<str>, span: Span, arity: usize, is_block: bool) {
        let arity = arity.try_into().unwrap_or(u16::MAX);
        let is_library = self.origin == Origin::Library;
        let is_main = self.origin == Origin::Main && !is_block;
        let signature = Signature {
            name,
            home_name: self.name.clone(),
            home: self.home,
            holder: None,
            span,
            arity,
            is_block,
            is_library,
            is_main,
        };
        self.nest.open_function(signature, true, true);
        self.nest.name_receiver("self");
        self.units.push(Unit {
            kind: if is_block {
                UnitKind::Block
            } else {
                UnitKind::Method
            },
            arity,
            loops: Vec::new(),
        });
    }

    /// Compiles the body of the function that is open, and ends it.
    fn body(&mut self, block: &'a Block) -> Lowered<FunctionId> {
        let owner = self.owner.take();
        let brace = Span {
            start: block.span.end.saturating_sub(1),
            ..block.span
        };
        let src = descend(|| self.statements(block, true))?
            .unwrap_or_else(|| self.push_constant(Value::NIL, brace));
        let shared = self.nest.first_shared();
        self.leave(shared, Op::Return { src }, brace);
        self.owner = owner;
        self.close(block.span)
    }

    fn close(&mut self, span: Span) -> Lowered<FunctionId> {
        self.units.pop();
        self.nest
            .close_function(&mut self.image.code)
            .ok_or_else(|| too_large(span))
    }

    /// Closes the cells `from` a register, and then does `last`. The step comes first, while the
    /// variables are still the ones that blocks share.
    fn leave(&mut self, from: Option<Register>, last: Op, span: Span) {
        for (index, op) in from
            .map(|from| Op::Close { from })
            .into_iter()
            .chain([last])
            .enumerate()
        {
            self.code().emit_marked(op, span, span.start, index == 0);
        }
    }

    /// Compiles statements in the current scope. Answers where the last one's value is, if that `is_wanted`.
    fn statements(&mut self, block: &'a Block, is_wanted: bool) -> Lowered<Option<Register>> {
        let early = self.declare_early(block);
        let mut value = None;
        for (index, statement) in block.statements.iter().enumerate() {
            let is_wanted = is_wanted && index + 1 == block.statements.len();
            let mut free = self.code().top();
            let register = match &statement.kind {
                ExprKind::Write(write) => self.write(write, statement.span, &early, &mut free)?,
                ExprKind::Sends(receiver, messages) if !is_wanted => {
                    self.effect(receiver.as_deref(), messages).map(|()| free)?
                }
                ExprKind::Sends(receiver, messages)
                    if let Some(read) = self.read_statement(receiver.as_deref(), messages)? =>
                {
                    read
                }
                _ => self.operand(statement, &[])?,
            };
            if is_wanted {
                value = Some(register);
            } else {
                self.code().set_top(free);
            }
        }
        Ok(value)
    }

    /// Leaves the value in `dst`, which is written last.
    fn expression(&mut self, expr: &'a Expr, dst: Register) -> Lowered<()> {
        let first = self.code().top();
        let span = expr.span;
        let op = match &expr.kind {
            ExprKind::Sends(receiver, messages) => {
                return descend(|| self.sends(receiver.as_deref(), messages, Some(dst)));
            }
            ExprKind::Block(block) => {
                self.open(self.block_name(), block.span, 0, true);
                self.body(block)?;
                self.blocks += 1;
                self.nest.make_block(block.span, dst)
            }
            ExprKind::Grid {
                is_matrix,
                columns,
                elements,
            } => return descend(|| self.grid(*is_matrix, *columns, elements, dst, span)),
            ExprKind::Selector(bounds) => {
                bounds
                    .iter()
                    .try_for_each(|bound| self.push(bound).map(drop))?;
                self.apply(&library::NEW_SELECTOR, first, dst, span, false);
                return Ok(());
            }
            // A string can be changed, so a literal gives a new one each time.
            ExprKind::String(text) => {
                self.push_text(text, span);
                self.apply(&library::COPY, first, dst, span, false);
                return Ok(());
            }
            ExprKind::Number(number) => {
                let value = library::new_number(&mut self.image.objects, *number);
                self.image.load(dst, value)
            }
            ExprKind::Boolean(truth) => Op::Load {
                dst,
                value: Value::boolean(*truth),
            },
            ExprKind::Null | ExprKind::Write(_) | ExprKind::Missing => Op::Load {
                dst,
                value: Value::NIL,
            },
        };
        self.code().emit(op, span);
        Ok(())
    }

    /// Compiles an array or a matrix. The elements go in a few at a time, so that a literal of any
    /// size needs few registers.
    fn grid(
        &mut self,
        is_matrix: bool,
        columns: usize,
        elements: &'a [Expr],
        dst: Register,
        span: Span,
    ) -> Lowered<()> {
        const AT_ONCE: usize = 32;
        let grid = self.code().top();
        for value in [
            Value::boolean(is_matrix),
            Value::count(elements.len() / columns.max(1)),
            Value::count(columns),
        ] {
            self.push_constant(value, span);
        }
        self.apply(&library::NEW_GRID, grid, grid, span, false);
        for (index, part) in elements.chunks(AT_ONCE).enumerate() {
            self.code().fill(grid);
            self.push_constant(Value::count(index * AT_ONCE), span);
            part.iter()
                .try_for_each(|element| self.push(element).map(drop))?;
            self.apply(&library::FILL_GRID, grid, grid, span, false);
        }
        if dst != grid {
            self.code().emit(Op::Move { dst, src: grid }, span);
        }
        Ok(())
    }

    /// Evaluates into the next register.
    fn push(&mut self, expr: &'a Expr) -> Lowered<Register> {
        let register = self.code().top();
        self.expression(expr, register)?;
        self.code().fill(register);
        Ok(register)
    }

    fn push_constant(&mut self, value: Value, span: Span) -> Register {
        let register = self.code().top();
        let op = self.image.load(register, value);
        self.code().emit(op, span);
        self.code().fill(register);
        register
    }

    fn push_text(&mut self, text: &str, span: Span) -> Register {
        let string = self.image.objects.new_string(text);
        self.push_constant(string, span)
    }

    /// Runs a primitive on the registers from `first` up, and frees them.
    fn apply(
        &mut self,
        primitive: &'static Primitive,
        first: Register,
        dst: Register,
        span: Span,
        is_step: bool,
    ) {
        let count = self.code().top().0 - first.0;
        self.code().emit_marked(
            Op::Apply {
                dst,
                first,
                count,
                primitive,
            },
            span,
            span.start,
            is_step,
        );
        self.code().set_top(first);
    }

    fn block_name(&self) -> Arc<str> {
        format!("{{}} in {}", self.name).into()
    }

    fn unit(&mut self) -> &mut Unit {
        self.units.last_mut().expect("code is always in a function")
    }

    fn code(&mut self) -> &mut FunctionBuilder {
        self.nest.code()
    }
}

fn too_large(span: Span) -> Box<Diagnostic> {
    Box::new(Mistake::TooLarge.at(span, "this code has more than 65,000 slots and operands"))
}
