//! Assembles one function: registers, labels, scopes and debug information.

use std::sync::Arc;

use solide_syntax::Span;

use crate::{
    Address, Code, Declared, Exits, Function, FunctionId, Intrinsic, Location, Mark, Op, Register,
    Role, Scope, ScopeId, Signature, Symbol, Variable,
};

/// A function under construction. Its registers are allocated as a stack.
pub struct FunctionBuilder {
    signature: Signature,
    ops: Vec<Op>,
    marks: Vec<Mark>,
    labels: Vec<Option<u32>>,
    scopes: Vec<Scope>,
    scope: ScopeId,
    variables: Vec<Variable>,
    /// The indices of the variables that are in registers and have not been ended.
    live_variables: Vec<usize>,
    builtins: Vec<(Address, Symbol)>,
    /// The instructions that cannot fail, though others of their kind can, in order.
    infallible: Vec<usize>,
    top: u16,
    vacant: u64,
    registers: u16,
}

impl FunctionBuilder {
    /// Starts a function, with registers for `self`, the arguments and the block.
    pub fn new(signature: Signature) -> Self {
        let top = signature
            .block_register()
            .unwrap_or(Register(signature.arity))
            .plus(1)
            .0;
        let body = Scope {
            name: signature.name.clone(),
            caller: None,
            sees_outer: true,
            exits: None,
        };
        Self {
            signature,
            ops: Vec::new(),
            marks: Vec::new(),
            labels: Vec::new(),
            scopes: vec![body],
            scope: ScopeId::BODY,
            variables: Vec::new(),
            live_variables: Vec::new(),
            builtins: Vec::new(),
            infallible: Vec::new(),
            top,
            vacant: 0,
            registers: top,
        }
    }

    /// Whether the function is a block.
    pub fn is_block(&self) -> bool {
        self.signature.is_block
    }

    /// The first free register.
    pub fn top(&self) -> Register {
        Register(self.top)
    }

    /// Says that exactly the registers below `top` are in use.
    pub fn set_top(&mut self, top: Register) {
        self.top = top.0;
        self.registers = self.registers.max(top.0);
        self.vacant &= !u64::MAX.unbounded_shl(top.0.into());
    }

    /// Says that `register` now holds a value, and is the last in use.
    pub fn fill(&mut self, register: Register) {
        self.set_top(register);
        self.set_top(register.plus(1));
    }

    /// Takes the first free register without putting anything in it.
    pub fn skip(&mut self) {
        self.vacant |= 1_u64.unbounded_shl(self.top.into());
        self.set_top(self.top().plus(1));
    }

    /// Adds an instruction at which no step stops.
    pub fn emit(&mut self, op: Op, span: Span) -> Address {
        self.emit_marked(op, span, span.start, false)
    }

    /// Adds an instruction, with the span, the anchor and the step flag of its [`Mark`].
    pub fn emit_marked(&mut self, op: Op, span: Span, anchor: u32, is_step: bool) -> Address {
        if let Op::Move { dst, .. }
        | Op::Load { dst, .. }
        | Op::Constant { dst, .. }
        | Op::Captured { dst, .. }
        | Op::GetCell { dst, .. }
        | Op::MakeBlock { dst, .. }
        | Op::New { dst, .. }
        | Op::Apply { dst, .. }
        | Op::Calculate { dst, .. }
        | Op::Field { dst, .. }
        | Op::Element { dst, .. }
        | Op::Get { dst, .. }
        | Op::Put { dst, .. }
        | Op::Leave { dst, .. } = op
        {
            self.registers = self.registers.max(dst.plus(1).0);
        }
        if let Op::Send { window, site, .. } = op {
            self.registers = self.registers.max(window.plus(site.arity).plus(1).0);
        }
        self.ops.push(op);
        self.marks.push(Mark {
            span,
            anchor,
            scope: self.scope,
            is_step,
            top: self.top,
            vacant: self.vacant,
        });
        Address(self.ops.len() as u32 - 1)
    }

    /// Says that running an instruction is a call of the built-in of this name, though it is no send.
    pub fn note_builtin(&mut self, address: Address, name: Symbol) {
        self.builtins.push((address, name));
    }

    /// Where the next instruction will be.
    pub fn here(&self) -> Address {
        Address(self.ops.len() as u32)
    }

    /// Says that the last instruction cannot fail, so that a step there may show its whole statement.
    pub fn cannot_fail(&mut self) {
        self.infallible.push(self.ops.len() - 1);
    }

    /// Makes a step stop at an instruction.
    pub fn make_step(&mut self, address: Address) {
        self.marks[address.index()].is_step = true;
    }

    /// Makes a step stop at `first` for the code of `span`, unless a step already stops at an
    /// instruction from there on.
    pub fn ensure_step(&mut self, first: Address, span: Span) {
        if let [mark, later @ ..] = &mut self.marks[first.index()..]
            && !mark.is_step
            && !later.iter().any(|later| later.is_step)
        {
            // An instruction that can fail keeps the place that its error is to show.
            let can_fail = matches!(
                self.ops[first.index()],
                Op::Field { .. }
                    | Op::Element { .. }
                    | Op::Apply { .. }
                    | Op::Calculate {
                        operation: Intrinsic::Quotient | Intrinsic::Remainder,
                        ..
                    }
            );
            *mark = if can_fail && self.infallible.binary_search(&first.index()).is_err() {
                Mark {
                    is_step: true,
                    ..*mark
                }
            } else {
                Mark {
                    is_step: true,
                    span,
                    anchor: span.start,
                    ..*mark
                }
            };
        }
    }

    /// Ends the variables in the registers from `first` on, which are free again. They are listed only while they live.
    pub fn end_variables(&mut self, first: Register) {
        let here = self.here();
        while let Some(index) = self.live_variables.pop_if(|&mut index| matches!(self.variables[index].location, Location::Register(register) if register >= first)) { self.variables[index].until = Some(here); }
        self.set_top(first);
    }

    /// A label, to be placed before or after the jumps to it.
    pub fn label(&mut self) -> Address {
        self.labels.push(None);
        Address(self.labels.len() as u32 - 1)
    }

    /// Makes a label mean the next instruction.
    pub fn place(&mut self, label: Address) {
        self.labels[label.index()] = Some(self.ops.len() as u32);
    }

    /// Starts an inlined block. `caller` is the instruction that stands for the send that runs it.
    pub fn open_scope(&mut self, name: Arc<str>, caller: Address, sees_outer: bool) {
        self.scope = ScopeId(self.scopes.len() as u32);
        self.scopes.push(Scope {
            name,
            caller: Some(caller),
            sees_outer,
            exits: None,
        });
    }

    /// Gives the current scope its exits, which are labels.
    pub fn set_exits(&mut self, exits: Exits) {
        self.scopes[self.scope.0 as usize].exits = Some(exits);
    }

    /// Ends the inlined block.
    pub fn close_scope(&mut self) {
        let caller = self.scopes[self.scope.0 as usize]
            .caller
            .expect("the body is never closed");
        self.scope = self.marks[caller.index()].scope;
    }

    /// Names a register of the current scope, which has its value from the next instruction on.
    pub fn declare(
        &mut self,
        name: &str,
        role: Role,
        register: Register,
        declared: Option<Declared>,
    ) {
        self.live_variables.push(self.variables.len());
        let location = Location::Register(register);
        let assigned_from = Address(self.ops.len() as u32);
        self.variables.push(Variable {
            name: name.into(),
            role,
            location,
            scope: self.scope,
            assigned_from,
            declared,
            until: None,
        });
    }

    pub(super) fn rename_receiver(&mut self, name: &str) {
        self.variables[0].name = name.into();
    }

    /// Makes the block capture a variable of an enclosing scope, at the next index.
    pub fn capture(
        &mut self,
        name: &str,
        role: Role,
        index: usize,
        declared: Option<Declared>,
    ) -> Location {
        let index = index.try_into().unwrap_or(u16::MAX);
        let location = if role == Role::Local {
            Location::Cell(index)
        } else {
            Location::Captured(index)
        };
        let name = name.into();
        self.variables.push(Variable {
            name,
            role,
            location,
            scope: ScopeId::BODY,
            assigned_from: Address(0),
            declared,
            until: None,
        });
        location
    }

    /// Adds the function to `code`; `None` if it needs more registers or captures than there are.
    pub fn finish(mut self, code: &mut Code) -> Option<FunctionId> {
        let captures = self
            .variables
            .iter()
            .filter(|v| !matches!(v.location, Location::Register(_)))
            .count();
        if self.registers == u16::MAX || captures >= u16::MAX.into() {
            return None;
        }
        let start = code.len() as u32;
        let exits = self
            .scopes
            .iter_mut()
            .flat_map(|scope| &mut scope.exits)
            .flat_map(|exits| [&mut exits.leave, &mut exits.next]);
        for target in self
            .ops
            .iter_mut()
            .flat_map(Op::targets)
            .flatten()
            .chain(exits)
        {
            target.0 = start + self.labels[target.index()].expect("every label in use is placed");
        }
        self.scopes
            .iter_mut()
            .filter_map(|scope| scope.caller.as_mut())
            .for_each(|caller| caller.0 += start);
        self.variables
            .iter_mut()
            .flat_map(|variable| {
                variable
                    .until
                    .iter_mut()
                    .chain([&mut variable.assigned_from])
            })
            .for_each(|address| address.0 += start);
        self.builtins
            .iter_mut()
            .for_each(|(address, _)| address.0 += start);
        self.builtins.sort_by_key(|&(address, _)| address);
        let function = Function {
            builtins: self.builtins,
            signature: self.signature,
            code: Address(start)..Address(start + self.ops.len() as u32),
            registers: self.registers,
            captures,
            scopes: self.scopes,
            variables: self.variables,
        };
        Some(code.add(function, self.ops, self.marks))
    }
}
