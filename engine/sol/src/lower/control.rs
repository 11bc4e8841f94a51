//! Inlines the control sends whose arguments are literal blocks.
//!
//! A guard tests the receiver. For anything but true, false or a small integer it goes to a
//! fallback that makes the blocks and sends the message, so overriding keeps working:
//!
//! ```text
//!          branch condition, no, other
//!          …the first block…   leave → end
//! other:   make both blocks, send ifTrue:ifFalse:, jump → end
//! no:      …the second block…  leave → end
//! end:
//! ```

use solide_syntax::{Span, descend};
use solide_vm::{Address, Op, Operand, Register, Value};

use super::{Lowered, Lowerer};
use crate::ast::{Block, Expr, ExprKind, Send};
use crate::library::IS_TRUE;

/// A send that is being inlined.
#[derive(Clone, Copy)]
struct Control<'a> {
    send: &'a Send,
    span: Span,
    dst: Register,
    /// The first register that the inlined send may use.
    window: Register,
    end: Address,
}

impl<'a> Lowerer<'a> {
    /// Inlines a control send, and answers whether the send was one to inline.
    pub(super) fn inline(&mut self, send: &'a Send, span: Span, dst: Register) -> Lowered<bool> {
        if !self.nest.inlines() || matches!(send.receiver.kind, ExprKind::Super) {
            return Ok(false);
        }
        let control = Control {
            send,
            span,
            dst,
            window: self.code().top(),
            end: self.code().label(),
        };
        let argument = |index: usize, arity| literal_block(send.arguments.get(index)?, arity);
        match (send.selector.text.as_str(), argument(0, 0), argument(1, 0)) {
            ("ifTrue:ifFalse:", yes @ Some(_), no @ Some(_)) => self.choice(control, yes, no)?,
            ("and:", yes @ Some(_), _) => self.choice(control, yes, None)?,
            ("or:", no @ Some(_), _) => self.choice(control, None, no)?,
            ("whileTrue:", Some(body), _) if let Some(test) = literal_block(&send.receiver, 0) => {
                self.while_true(control, test, body)?;
            }
            ("timesRepeat:", ..) if let Some(body) = argument(0, 1) => {
                self.times_repeat(control, body)?
            }
            _ => return Ok(false),
        }
        self.code().place(control.end);
        Ok(true)
    }

    /// Inlines a conditional. A missing arm answers the receiver.
    fn choice(
        &mut self,
        control: Control<'a>,
        yes: Option<&'a Block>,
        no: Option<&'a Block>,
    ) -> Lowered<()> {
        let condition = self.operand(&control.send.receiver, &[])?;
        let [if_false, otherwise] = [(); 2].map(|()| self.code().label());
        let guard = self.guard(
            control,
            Op::Branch {
                condition,
                if_false,
                otherwise,
            },
        );
        self.arm(control, guard, yes, condition)?;
        self.code().place(otherwise);
        self.fallback(control, condition, yes.into_iter().chain(no))?;
        self.code().place(if_false);
        self.arm(control, guard, no, condition)
    }

    fn arm(
        &mut self,
        control: Control<'a>,
        guard: Address,
        block: Option<&'a Block>,
        receiver: Register,
    ) -> Lowered<()> {
        let leave = |src| Op::Leave {
            dst: control.dst,
            src,
            to: control.end,
        };
        self.code().set_top(control.window);
        match block {
            Some(block) => drop(self.inlined(block, guard, control.window, leave)?),
            None => drop(self.code().emit(leave(receiver), control.span)),
        }
        Ok(())
    }

    fn times_repeat(&mut self, control: Control<'a>, block: &'a Block) -> Lowered<()> {
        let state = control.window;
        let count = self.operand(&control.send.receiver, &[])?;
        let [body, done, otherwise] = [(); 3].map(|()| self.code().label());
        let guard = self.guard(
            control,
            Op::Count {
                state,
                from: None,
                count,
                step: None,
                done,
                otherwise,
            },
        );
        self.code().fill(state);
        self.code().fill(state.plus(2));
        self.code().place(body);
        self.inlined(block, guard, state.plus(2), |src| Op::Repeat {
            state,
            src,
            step: None,
            body,
        })?;
        self.finish_loop(control, done);
        self.code().place(otherwise);
        self.fallback(control, count, [block])
    }

    /// Inlines `whileTrue:`, which needs no guard: the receiver is a literal block, and Block's
    /// methods cannot be changed.
    fn while_true(
        &mut self,
        control: Control<'a>,
        test: &'a Block,
        block: &'a Block,
    ) -> Lowered<()> {
        let result = control.window;
        let free = control.window.plus(1);
        let [top, body, otherwise, done] = [(); 4].map(|()| self.code().label());
        let caller = self.guard(
            control,
            Op::Load {
                dst: result,
                value: Value::NIL,
            },
        );
        self.code().fill(result);
        self.code().place(top);
        let operand = self.inlined(test, caller, free, |condition| Op::Branch {
            condition,
            if_false: done,
            otherwise,
        })?;
        self.code().set_top(free);
        self.code().place(body);
        self.inlined(block, caller, free, |src| Op::Leave {
            dst: result,
            src,
            to: top,
        })?;
        self.code().set_top(free);
        self.code().place(otherwise);
        self.code().emit(
            Op::Apply {
                dst: free,
                first: operand,
                count: 1,
                primitive: &IS_TRUE,
            },
            control.span,
        );
        self.code().emit(
            Op::Branch {
                condition: free,
                if_false: done,
                otherwise: done,
            },
            control.span,
        );
        self.code().emit(Op::Jump { to: body }, control.span);
        self.finish_loop(control, done);
        Ok(())
    }

    fn finish_loop(&mut self, control: Control<'a>, done: Address) {
        self.code().fill(control.window);
        self.code().place(done);
        self.code().emit(
            Op::Leave {
                dst: control.dst,
                src: control.window,
                to: control.end,
            },
            control.span,
        );
    }

    /// The instruction that stands for the send when the user steps.
    fn guard(&mut self, control: Control<'a>, op: Op) -> Address {
        self.code()
            .emit_marked(op, control.span, control.send.selector.span.start, true)
    }

    fn inlined(
        &mut self,
        block: &'a Block,
        caller: Address,
        parameters: Register,
        last: impl FnOnce(Register) -> Op,
    ) -> Lowered<Register> {
        self.nest
            .open_block(self.block_name(), caller, self.edition.has_closures());
        let result = descend(|| self.body(block, parameters, last))?;
        self.nest.close_block();
        Ok(result)
    }

    fn fallback(
        &mut self,
        control: Control<'a>,
        receiver: Register,
        blocks: impl IntoIterator<Item = &'a Block>,
    ) -> Lowered<()> {
        let Control {
            send,
            span,
            dst,
            window,
            end,
        } = control;
        self.code().set_top(window);
        if receiver == window {
            self.code().fill(window)
        } else {
            self.code().skip()
        }
        for block in blocks {
            let register = self.code().top();
            let op = self.make_block(block, register, false)?;
            self.code().emit(op, block.span);
            self.code().fill(register);
        }
        let op = Op::Send {
            dst,
            receiver,
            argument: Operand::Register(window.plus(1)),
            window,
            site: self.site(send),
        };
        self.code()
            .emit_marked(op, span, send.selector.span.start, false);
        self.code().set_top(window);
        self.code().emit(Op::Jump { to: end }, span);
        Ok(())
    }
}

fn literal_block(expr: &Expr, arity: usize) -> Option<&Block> {
    match &expr.kind {
        ExprKind::Block(block) if block.parameters.len() == arity => Some(block),
        _ => None,
    }
}
