//! Translates intermediate code to the VM's.
//!
//! A frame has the program's object in register 0, then its variables, its slots and temporaries.
//! What is rare, such as an error that is discarded, is a *cold path* after the function's own
//! code.

mod builtins;
pub mod events;
mod expressions;
mod flow;
mod instructions;
pub mod trees;
mod variables;

use std::collections::BTreeMap;
use std::sync::Arc;

use solide_syntax::SourceId;
use solide_vm::{
    Address, Addressee, Exits, FunctionBuilder, FunctionId, Image, Location, Marker, Op, Register,
    Role, Signature, Site, Variable,
};

use self::flow::{ERROR, Facts};
use self::trees::{Body, Disposal, Exit, Kind, NodeId};
use crate::check::Declarations;
use crate::code::{Function, Place};
use crate::library::values::{Landmark, UNSET};
use crate::library::{START, UNHANDLED, support};

/// What all functions of a program are compiled with.
pub struct Unit<'a> {
    pub image: &'a mut Image,
    pub declarations: &'a Declarations,
    pub files: &'a [SourceId],
}

/// Compiles a function; `None` if the function needs too many registers.
pub fn function(unit: Unit, function: &Function, body: &Body) -> Option<FunctionId> {
    let arity = u16::try_from(function.parameters.len()).ok()?;
    let mut lowerer = Lowerer::new(unit, function, body, arity, None)?;
    lowerer.declare_variables(arity.into());
    let first = lowerer.code.here();
    lowerer.blocks();
    // An event often does nothing itself. It stops at its `end`, so that a breakpoint in it stays there.
    let mut end = function.place.span(lowerer.unit.files);
    if let Some(rest) = lowerer
        .unit
        .image
        .code
        .sources
        .text(end)
        .strip_suffix("end")
    {
        end.start += rest.len() as u32;
    }
    lowerer.code.ensure_step(first, end);
    if lowerer.is_start {
        lowerer.last_resort();
    }
    lowerer.finish()
}

/// A block that works on copies of the `visible` variables, and stores them back at its end. The
/// first of the body's variables is `self`, and the visible variables follow.
pub fn entry(
    unit: Unit,
    function: &Function,
    body: &Body,
    visible: &[&Variable],
) -> Option<FunctionId> {
    let mut lowerer = Lowerer::new(unit, function, body, 0, Some(visible.len()))?;
    lowerer.declare_variables(0);
    lowerer.landmark(lowerer.program, Landmark::Program);
    lowerer.emit(Op::Move {
        dst: lowerer.first_local,
        src: Register::SELF,
    });
    for (index, variable) in visible.iter().enumerate() {
        if let Location::Cell(cell) = lowerer.code.capture(
            &format!("outer {}", variable.name),
            Role::Local,
            index,
            None,
        ) {
            lowerer.emit(Op::GetCell {
                dst: lowerer.first_local.plus(1 + cell),
                index: cell,
            });
        }
    }
    lowerer.blocks();
    lowerer.finish()
}

fn site(image: &mut Image, selector: &str, arity: usize) -> Site {
    Site {
        selector: image.objects.intern(selector),
        arity: arity.try_into().unwrap_or(u16::MAX),
        addressee: Addressee::Other,
        in_library: false,
        marker: Marker::None,
    }
}

type ColdPath<'a> = Box<dyn FnOnce(&mut Lowerer<'a>) + 'a>;

struct Lowerer<'a> {
    unit: Unit<'a>,
    body: &'a Body<'a>,
    facts: Facts,
    code: FunctionBuilder,
    /// The object whose methods are the functions.
    program: Register,
    first_local: Register,
    first_slot: Register,
    is_start: bool,
    /// How many variables an evaluation shares with its frame.
    shared: u16,
    /// What the next instructions are said to come from.
    place: Place,
    last: Address,
    cold_paths: Vec<(Address, Register, Place, ColdPath<'a>)>,
}

/// Functions, blocks and statements.
impl<'a> Lowerer<'a> {
    fn new(
        unit: Unit<'a>,
        function: &Function,
        body: &'a Body<'a>,
        arity: u16,
        shared: Option<usize>,
    ) -> Option<Self> {
        let name: Arc<str> = function.name.as_str().into();
        let span = function.place.span(unit.files);
        let is_block = shared.is_some();
        let is_start = function.name == START;
        let code = FunctionBuilder::new(Signature {
            home_name: name.clone(),
            name,
            home: span,
            holder: None,
            span,
            arity,
            is_block,
            is_library: function.is_library,
            is_main: is_start,
        });
        let (program, first_local) = if is_block {
            (Register(2), Register(3))
        } else {
            (Register::SELF, Register(1))
        };
        u16::try_from(body.locals.len() + body.slots + 4).ok()?;
        let facts = flow::analyse(
            body,
            shared.map_or(arity.into(), |shared| shared + 1),
            is_block,
        );
        let first_slot = first_local.plus(body.locals.len() as u16);
        let place = function.place;
        let last = code.here();
        Some(Self {
            unit,
            body,
            facts,
            code,
            program,
            first_local,
            first_slot,
            is_start,
            shared: shared.unwrap_or(0) as u16,
            place,
            last,
            cold_paths: Vec::new(),
        })
    }

    fn declare_variables(&mut self, parameters: usize) {
        let first = self.first_local.plus(parameters as u16);
        let count = (self.body.locals.len() - parameters) as u16;
        for (index, name) in self.body.locals.iter().enumerate() {
            if index == parameters {
                self.code.set_top(self.first_slot);
                self.emit(if count == 1 {
                    Op::Load {
                        dst: first,
                        value: UNSET,
                    }
                } else {
                    Op::Fill {
                        first,
                        count,
                        value: UNSET,
                    }
                });
            }
            self.code
                .declare(name, Role::Local, self.first_local.plus(index as u16), None);
        }
        self.code
            .set_top(self.first_slot.plus(self.body.slots as u16));
    }

    fn finish(mut self) -> Option<FunctionId> {
        while let Some((label, top, place, cold_path)) = self.cold_paths.pop() {
            self.code.place(label);
            self.code.set_top(top);
            self.place = place;
            cold_path(&mut self);
        }
        self.code.finish(&mut self.unit.image.code)
    }

    fn blocks(&mut self) {
        let labels = BTreeMap::from_iter(
            self.body
                .blocks
                .keys()
                .map(|&start| (start, self.code.label())),
        );
        let top = self.code.top();
        let mut blocks = self.body.blocks.iter().peekable();
        while let Some((start, block)) = blocks.next() {
            self.code.place(labels[start]);
            for &(node, disposal) in &block.statements {
                self.statement(node, disposal);
            }
            let next = match block.exit {
                Exit::Jump(to) => Some(to),
                Exit::Final(node) => {
                    self.statement(node, Disposal::Dropped);
                    None
                }
                Exit::Branch {
                    condition,
                    if_true,
                    if_false,
                    end,
                    disposal,
                    place,
                } => {
                    let is_ahead = if_false > *start;
                    let if_false = labels[&if_false];
                    let end = labels[&end];
                    let if_false = if is_ahead {
                        if_false
                    } else {
                        self.cold_path(move |this| this.jump(if_false))
                    };
                    self.branch(condition, if_false, (end, disposal), place);
                    Some(if_true)
                }
            };
            self.code.set_top(top);
            if let Some(to) = next.filter(|to| blocks.peek().is_none_or(|(next, _)| *next != to)) {
                self.jump(labels[&to]);
            }
        }
    }

    fn branch(
        &mut self,
        condition: NodeId,
        if_false: Address,
        (end, disposal): (Address, Disposal),
        place: Place,
    ) {
        let first = self.code.here();
        let condition = self.operand(condition, true);
        self.place = place;
        let otherwise = self.cold_path(move |this| {
            let error = this.copy(condition);
            this.apply(
                if let Disposal::Slot(slot) = disposal {
                    this.slot(slot)
                } else {
                    error
                },
                error,
                1,
                &support::NO_CONDITION,
            );
            if let Disposal::Discarded = disposal {
                this.unhandled(error);
            }
            this.jump(end);
        });
        self.emit(Op::Branch {
            condition,
            if_false,
            otherwise,
        });
        self.code.ensure_step(first, self.span());
    }

    fn statement(&mut self, node: NodeId, disposal: Disposal) {
        let first = self.code.here();
        let top = self.code.top();
        match (&self.body.nodes[node].kind, disposal) {
            (_, Disposal::Slot(slot)) => self.evaluate(node, self.slot(slot)),
            (Kind::Constant(_), _) => {}
            (Kind::Builtin(builtin, arguments), _) if self.effect(node, builtin, arguments) => {}
            _ => {
                let value = self.operand(node, true);
                if matches!(disposal, Disposal::Discarded) && self.facts.results[node] & ERROR != 0
                {
                    self.when_error(value, move |this| this.unhandled(value));
                }
            }
        }
        if self.body.nodes[node].place.is_some() && !matches!(disposal, Disposal::Slot(_)) {
            self.code.ensure_step(first, self.span());
        }
        self.code.set_top(top);
    }

    /// Announces an error that nothing has used. The program fails here if nothing observes
    /// unhandled errors.
    fn unhandled(&mut self, error: Register) {
        let window = self.code.top();
        self.code.skip();
        let error = self.copy(error);
        self.apply(error, error, 1, &support::REQUIRE_OBSERVER);
        let site = self.site(UNHANDLED, 1);
        self.send(window, self.program, Some(error), window, site);
        self.code.set_top(window);
    }

    /// Where `onSTART` is made to go on when the stack or the heap is full.
    fn last_resort(&mut self) {
        let label = self.cold_path(|this| {
            let error = this.code.top();
            let count = this.first_slot.0 - this.first_local.0;
            this.emit(Op::Fill {
                first: this.first_local,
                count,
                value: UNSET,
            });
            this.apply(error, error, 0, &support::EXHAUSTION);
            this.code.fill(error);
            this.unhandled(error);
            this.emit(Op::Return { src: error });
        });
        self.code.set_exits(Exits {
            leave: label,
            next: label,
        });
    }

    /// Ends the function.
    fn leave(&mut self, src: Register, may_be_error: bool) {
        if self.is_start && may_be_error {
            self.when_error(src, move |this| {
                let condition = this.code.top();
                let done = this.code.label();
                this.apply(condition, condition, 0, &support::IS_OUTERMOST);
                this.emit(Op::Branch {
                    condition,
                    if_false: done,
                    otherwise: done,
                });
                this.unhandled(src);
                this.code.place(done);
            });
        }
        for index in 0..self.shared {
            self.emit(Op::SetCell {
                src: self.first_local.plus(1 + index),
                index,
            });
        }
        self.emit(Op::Return { src });
    }
}
