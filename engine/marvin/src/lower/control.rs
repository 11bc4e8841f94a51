//! Inlines the control sends whose arguments are literal blocks.
//!
//! A guard tests the receiver. For anything but true, false or a small integer it goes to a
//! fallback that makes the blocks and sends the message, so a prototype can have its own
//! `ifTrue:`. The library's code needs no fallback, and fails there.

use solide_syntax::{Span, descend};
use solide_vm::{Address, Addressee, Op, Operand, Register, Value};

use super::{DefaultResult, Lowered, Lowerer};
use crate::ast::{Body, Expr, ExprKind, Message};
use crate::library::{NOT_A_BOOLEAN, NOT_A_COUNT};

/// A send that is being inlined.
#[derive(Clone, Copy)]
struct Control<'a> {
    message: &'a Message,
    receiver: Register,
    dst: Register,
    /// The first register that the inlined send may use.
    window: Register,
    end: Address,
}

/// What one side of a choice answers.
#[derive(Clone, Copy)]
enum Arm<'a> {
    Block(&'a Body),
    Nil,
    Receiver,
}

impl<'a> Lowerer<'a> {
    /// Inlines a control send, and answers whether the message was one to inline. The receiver has
    /// been evaluated.
    pub(super) fn inline(
        &mut self,
        receiver: Register,
        message: &'a Message,
        dst: Register,
        window: Register,
    ) -> Lowered<bool> {
        let Some(last) = message
            .arguments
            .last()
            .filter(|last| self.nest.inlines() && matches!(last.kind, ExprKind::Block(_)))
        else {
            return Ok(false);
        };
        let control = Control {
            message,
            receiver,
            dst,
            window,
            end: self.code().label(),
        };
        let arm = |index| literal_block(message.arguments.get(index)?, 0).map(Arm::Block);
        match (message.selector.text.as_str(), arm(0), arm(1)) {
            ("ifTrue:ifFalse:", Some(yes), Some(no)) | ("ifFalse:ifTrue:", Some(no), Some(yes)) => {
                self.choice(control, yes, no)?
            }
            ("ifTrue:", Some(yes), _) => self.choice(control, yes, Arm::Nil)?,
            ("ifFalse:", Some(no), _) => self.choice(control, Arm::Nil, no)?,
            ("and:", Some(yes), _) => self.choice(control, yes, Arm::Receiver)?,
            ("or:", Some(no), _) => self.choice(control, Arm::Receiver, no)?,
            ("timesRepeat:", Some(Arm::Block(body)), _) => self.count(control, body)?,
            ("to:do:" | "to:by:do:", ..) if let Some(body) = literal_block(last, 1) => {
                self.count(control, body)?
            }
            _ => return Ok(false),
        }
        self.code().place(control.end);
        Ok(true)
    }

    /// Inlines a loop, and answers whether the message was one. A loop needs no guard: the receiver
    /// is a literal block, and what blocks understand cannot be changed.
    pub(super) fn inline_loop(
        &mut self,
        receiver: &'a Expr,
        message: &'a Message,
        dst: Register,
    ) -> Lowered<bool> {
        let Some(first) = literal_block(receiver, 0).filter(|_| self.nest.inlines()) else {
            return Ok(false);
        };
        let argument = message
            .arguments
            .first()
            .and_then(|argument| literal_block(argument, 0));
        let (test, goes_on_if, body) = match (message.selector.text.as_str(), argument) {
            ("whileTrue", _) | ("whileTrue:", Some(_)) => (Some(first), true, argument),
            ("whileFalse", _) | ("whileFalse:", Some(_)) => (Some(first), false, argument),
            ("repeat", _) => (None, true, Some(first)),
            _ => return Ok(false),
        };
        let result = self.code().top();
        let span = message.span;
        let free = result.plus(1);
        let [top, turn, otherwise, done] = [(); 4].map(|()| self.code().label());
        let caller = self.guard(
            message,
            Op::Load {
                dst: result,
                value: Value::NIL,
            },
        );
        self.code().fill(result);
        self.code().place(top);
        if let Some(test) = test {
            let if_false = if goes_on_if { done } else { turn };
            let condition = self.inlined(test, caller, free, |condition| Op::Branch {
                condition,
                if_false,
                otherwise,
            })?;
            self.code().set_top(free);
            if !goes_on_if {
                self.code().emit(Op::Jump { to: done }, span);
            }
            self.loop_iteration(body, caller, [turn, top], span)?;
            self.code().place(otherwise);
            self.code().emit(
                Op::Apply {
                    dst: free,
                    first: condition,
                    count: 1,
                    primitive: &NOT_A_BOOLEAN,
                },
                span,
            );
        } else {
            self.loop_iteration(body, caller, [turn, top], span)?;
        }
        self.code().place(done);
        let end = self.code().label();
        self.code().emit(
            Op::Leave {
                dst,
                src: result,
                to: end,
            },
            span,
        );
        self.code().place(end);
        Ok(true)
    }

    /// One turn of a loop, from its label to the jump back to the top.
    fn loop_iteration(
        &mut self,
        body: Option<&'a Body>,
        caller: Address,
        [turn, to]: [Address; 2],
        span: Span,
    ) -> Lowered<()> {
        let free = self.code().top();
        self.code().place(turn);
        let leave = |src| Op::Leave { dst: free, src, to };
        match body {
            Some(body) => _ = self.inlined(body, caller, free, leave)?,
            None => _ = self.code().emit(leave(Register(free.0 - 1)), span),
        }
        self.code().set_top(free);
        Ok(())
    }

    fn choice(&mut self, control: Control<'a>, yes: Arm<'a>, no: Arm<'a>) -> Lowered<()> {
        let [if_false, otherwise] = [(); 2].map(|()| self.code().label());
        let guard = self.guard(
            control.message,
            Op::Branch {
                condition: control.receiver,
                if_false,
                otherwise,
            },
        );
        self.arm(control, guard, yes)?;
        self.code().place(otherwise);
        self.take_window(control.window, control.receiver);
        self.fallback(control, &control.message.arguments, &NOT_A_BOOLEAN)?;
        self.code().place(if_false);
        self.arm(control, guard, no)
    }

    fn arm(&mut self, control: Control<'a>, guard: Address, arm: Arm<'a>) -> Lowered<()> {
        let leave = |src| Op::Leave {
            dst: control.dst,
            src,
            to: control.end,
        };
        self.code().set_top(control.window);
        let src = match arm {
            Arm::Block(block) => {
                return self.inlined(block, guard, control.window, leave).map(drop);
            }
            Arm::Nil => self.push_constant(Value::NIL, control.message.span),
            Arm::Receiver => control.receiver,
        };
        self.code().emit(leave(src), control.message.span);
        Ok(())
    }

    /// Counts from the receiver to the first argument by the second, or else from 1 to the
    /// receiver. Answers the receiver.
    fn count(&mut self, control: Control<'a>, block: &'a Body) -> Lowered<()> {
        let Control {
            message, window, ..
        } = control;
        if control.receiver != window {
            self.code().emit(
                Op::Move {
                    dst: window,
                    src: control.receiver,
                },
                message.span,
            );
            self.code().fill(window);
        }
        let (numbers, last) = message.arguments.split_at(message.arguments.len() - 1);
        let limit = numbers.first().map(|limit| self.push(limit)).transpose()?;
        let step = numbers.get(1).map(|step| self.push(step)).transpose()?;
        let state = self.code().top();
        let [body, done, otherwise] = [(); 3].map(|()| self.code().label());
        let from = limit.and(Some(window));
        let count = limit.unwrap_or(window);
        let guard = self.guard(
            message,
            Op::Count {
                state,
                from,
                count,
                step,
                done,
                otherwise,
            },
        );
        self.code().fill(state.plus(2));
        self.code().place(body);
        self.inlined(block, guard, state.plus(2), |src| Op::Repeat {
            state,
            src,
            step,
            body,
        })?;
        self.code().set_top(state);
        self.code().place(done);
        self.code().emit(
            Op::Leave {
                dst: control.dst,
                src: window,
                to: control.end,
            },
            message.span,
        );
        self.code().place(otherwise);
        self.fallback(
            Control {
                receiver: window,
                ..control
            },
            last,
            &NOT_A_COUNT,
        )
    }

    /// The instruction that stands for the send when the user steps.
    fn guard(&mut self, message: &Message, op: Op) -> Address {
        self.code()
            .emit_marked(op, message.span, message.selector.span.start, true)
    }

    fn inlined(
        &mut self,
        block: &'a Body,
        caller: Address,
        parameters: Register,
        last: impl FnOnce(Register) -> Op,
    ) -> Lowered<Register> {
        self.nest.open_block(self.block_name(), caller, true);
        let result = descend(|| {
            self.body(
                block,
                block.arguments(),
                parameters,
                DefaultResult::LastValue,
                last,
            )
        })?;
        self.nest.close_block();
        Ok(result)
    }

    /// Makes the `blocks` above the operands so far, and sends the message.
    fn fallback(
        &mut self,
        control: Control<'a>,
        blocks: &'a [Expr],
        failure: &'static solide_vm::Primitive,
    ) -> Lowered<()> {
        let Control {
            message,
            receiver,
            dst,
            window,
            end,
        } = control;
        let op = if self.is_library() {
            Op::Apply {
                dst,
                first: receiver,
                count: 1,
                primitive: failure,
            }
        } else {
            for block in blocks {
                let (register, ExprKind::Block(body)) = (self.code().top(), &block.kind) else {
                    unreachable!("only sends of literal blocks are inlined")
                };
                let op = self.make_block(body, register, false)?;
                self.code().emit(op, block.span);
                self.code().fill(register);
            }
            Op::Send {
                dst,
                receiver,
                argument: Operand::Register(window.plus(1)),
                window,
                site: self.site(message, Addressee::Other),
            }
        };
        self.code()
            .emit_marked(op, message.span, message.selector.span.start, false);
        self.code().set_top(window);
        self.code().emit(Op::Jump { to: end }, message.span);
        Ok(())
    }
}

fn literal_block(expr: &Expr, arity: usize) -> Option<&Body> {
    match &expr.kind {
        ExprKind::Block(block) if block.arguments().count() == arity => Some(block),
        _ => None,
    }
}
