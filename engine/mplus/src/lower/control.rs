//! Inlines the control messages whose blocks are literals. They are read-only, so no guard is needed.
//!
//! `break`, `continue` and `return` mean the innermost loop or method that is running. In a block
//! that is not inlined, that is found on the stack.

use solide_syntax::{Span, descend};
use solide_vm::{Address, Exits, Op, Register, Value};

use super::{Lowered, Lowerer, UnitKind};
use crate::ast::{Block, Expr, Message};
use crate::library::{NEW_COND, NOT_A_BOOLEAN};

/// `if`, `elseif` or `else`.
struct Arm<'a> {
    message: &'a Message,
    condition: Option<&'a Expr>,
    body: &'a Block,
}

impl<'a> Lowerer<'a> {
    /// Inlines control messages, and answers how many messages it has inlined, if any. The value of
    /// the chain's last message goes to `dst`, and that of any other to the next register.
    pub(super) fn control(
        &mut self,
        receiver: Option<&'a Expr>,
        messages: &'a [Message],
        dst: Option<Register>,
    ) -> Lowered<Option<usize>> {
        let window = self.code().top();
        let first = &messages[0];
        let target = |done| {
            if done == messages.len() {
                dst
            } else {
                Some(window)
            }
        };
        let block = |index: usize| first.arguments[index].block();
        if first.is_async
            || (receiver.is_none()
                && first
                    .name()
                    .is_some_and(|name| self.nest.find(name).is_some()))
        {
            return Ok(None);
        }
        let mut done = 1;
        match (
            receiver.map(Expr::block),
            &*first.selector.text,
            first.arguments.len(),
        ) {
            (None, "if", 2) if block(1).is_some() => {
                let arms = arms(messages);
                done = arms.len();
                self.choice(&arms, target(done))?;
            }
            (None, "while", 2) if let Some((test, body)) = block(0).zip(block(1)) => {
                self.inline_loop(first, [Some(test), Some(body), None], target(1))?
            }
            (Some(Some(body)), "until", 1) if let Some(test) = block(0) => {
                self.inline_loop(first, [None, Some(body), Some(test)], target(1))?
            }
            (Some(Some(body)), "repeat", 0) => {
                self.inline_loop(first, [None, Some(body), None], target(1))?
            }
            (None, "return", 0 | 1) | (None, "break" | "continue", 0) if self.exit(first)? => {}
            _ => return Ok(None),
        }
        self.code().set_top(window);
        Ok(Some(done))
    }

    /// Inlines a chain of `if`, `elseif` and `else`. Every condition is an argument, so it is
    /// evaluated even after an arm was taken.
    fn choice(&mut self, arms: &[Arm<'a>], dst: Option<Register>) -> Lowered<()> {
        let taken = self.code().top();
        let end = self.code().label();
        let mut misfits = Vec::new();
        let conditions = arms.iter().filter(|arm| arm.condition.is_some()).count();
        let mut caller = None;
        for (index, arm) in arms.iter().enumerate() {
            let span = arm.message.selector.span;
            let [next, if_not_boolean, untaken] = [(); 3].map(|()| self.code().label());
            if let Some(condition) = arm.condition {
                let value = self.push(condition)?;
                if index > 0 {
                    self.code().emit(
                        Op::Branch {
                            condition: taken,
                            if_false: untaken,
                            otherwise: untaken,
                        },
                        span,
                    );
                    self.code().emit(
                        Op::Jump {
                            to: if index + 1 == conditions { end } else { next },
                        },
                        span,
                    );
                    self.code().place(untaken);
                    self.move_to(taken, value, span);
                }
                let whole = span.to(condition.span);
                caller = Some(self.code().emit_marked(
                    Op::Branch {
                        condition: taken,
                        if_false: next,
                        otherwise: if_not_boolean,
                    },
                    whole,
                    span.start,
                    true,
                ));
                misfits.push((if_not_boolean, condition.span));
            }
            self.inlined(arm.body, caller.expect("an `if` comes first"), None, None)?;
            if index + 1 == conditions && index + 1 < arms.len() {
                self.code().emit(Op::Jump { to: end }, span);
            }
            if index + 1 == arms.len() {
                self.code().emit(Op::Jump { to: end }, span);
                for (if_not_boolean, span) in misfits.drain(..) {
                    self.not_a_boolean(if_not_boolean, taken, span);
                }
            }
            self.code().place(next);
        }
        self.code().place(end);
        if let Some(dst) = dst {
            let span = arms[arms.len() - 1].message.span;
            self.push_constant(Value::boolean(conditions < arms.len()), span);
            self.apply(&NEW_COND, taken, dst, span, false);
        }
        Ok(())
    }

    /// A loop of a test, a body and a test, any of which may be missing.
    fn inline_loop(
        &mut self,
        message: &Message,
        [before, body, after]: [Option<&'a Block>; 3],
        dst: Option<Register>,
    ) -> Lowered<()> {
        let result = self.code().top();
        let span = message.selector.span;
        let blocks = self.blocks;
        let [top, next, leave, if_not_boolean] = [(); 4].map(|()| self.code().label());
        let exits = Exits { leave, next };
        let free = result.plus(1);
        let caller = self.code().emit_marked(
            Op::Load {
                dst: result,
                value: Value::NIL,
            },
            span,
            span.start,
            true,
        );
        self.code().fill(result);
        let mut tested = None;
        let mut test = |lowerer: &mut Self, test: Option<&'a Block>| {
            // The exits of a test cannot lead back to that same test.
            let exits = Exits {
                next: if before.is_some() { next } else { leave },
                leave,
            };
            test.map(|test| {
                lowerer
                    .inlined(test, caller, Some(exits), Some(if_not_boolean))
                    .map(|condition| tested = Some((condition, test.span)))
            })
            .transpose()
        };
        // Only a block that is made in the loop can have cells for its variables.
        let close = |lowerer: &mut Self| {
            (lowerer.blocks > blocks).then(|| lowerer.code().emit(Op::Close { from: free }, span))
        };
        self.code().place(top);
        test(self, before)?;
        body.map(|body| self.inlined(body, caller, Some(exits), None))
            .transpose()?;
        self.code().place(next);
        close(self);
        test(self, after)?;
        self.code().emit(
            Op::Leave {
                dst: result,
                src: result,
                to: top,
            },
            span,
        );
        if let Some((condition, span)) = tested {
            self.not_a_boolean(if_not_boolean, condition, span);
        }
        self.code().place(leave);
        close(self);
        if let Some(dst) = dst
            && dst != result
        {
            self.code().emit(Op::Move { dst, src: result }, span);
        }
        Ok(())
    }

    /// Inlines a block. With `if_not_boolean` the block is a loop's test, and the answer is the
    /// register of its value.
    fn inlined(
        &mut self,
        block: &'a Block,
        caller: Address,
        exits: Option<Exits>,
        if_not_boolean: Option<Address>,
    ) -> Lowered<Register> {
        let free = self.code().top();
        let owner = self.owner.take();
        let span = block.span;
        self.nest.open_block(self.block_name(), caller, true);
        if let Some(exits) = exits {
            self.code().set_exits(exits);
        }
        self.unit().loops.extend(exits);
        let value = descend(|| self.statements(block, if_not_boolean.is_some()))?;
        let condition = value
            .or_else(|| if_not_boolean.map(|_| self.push_constant(Value::NIL, span)))
            .unwrap_or(free);
        if let Some(from) = self.nest.first_shared() {
            self.code().emit(Op::Close { from }, span);
        }
        if let Some((Exits { leave, .. }, otherwise)) = exits.zip(if_not_boolean) {
            self.code().emit(
                Op::Branch {
                    condition,
                    if_false: leave,
                    otherwise,
                },
                span,
            );
        }
        if exits.is_some() {
            self.unit().loops.pop();
        }
        self.nest.close_block();
        self.code().set_top(free);
        self.owner = owner;
        Ok(condition)
    }

    fn not_a_boolean(&mut self, label: Address, first: Register, span: Span) {
        self.code().place(label);
        self.code().emit(
            Op::Apply {
                dst: first,
                first,
                count: 1,
                primitive: &NOT_A_BOOLEAN,
            },
            span,
        );
    }

    /// Compiles `break`, `continue` or `return`. Answers whether it is known here what the message
    /// leaves.
    fn exit(&mut self, message: &'a Message) -> Lowered<bool> {
        let span = message.span;
        let unit = self.unit();
        let to = match (
            &*message.selector.text,
            unit.loops.last().copied(),
            unit.kind,
        ) {
            ("break", Some(exits), _) => exits.leave,
            ("continue", Some(exits), _) => exits.next,
            (_, _, UnitKind::Block) => return Ok(false),
            (_, _, kind) => {
                let src = match message.arguments.first() {
                    Some(value) => self.operand(value, &[])?,
                    None => self.push_constant(Value::NIL, span),
                };
                match kind {
                    UnitKind::Root(dst, to) => self.leave(None, Op::Leave { dst, src, to }, span),
                    _ => {
                        let locals = self.nest.first_local();
                        self.leave(locals, Op::Return { src }, span);
                    }
                }
                return Ok(true);
            }
        };
        self.leave(None, Op::Jump { to }, span);
        Ok(true)
    }
}

/// The `if` that is first, and the arms after it that have literal blocks.
fn arms(messages: &[Message]) -> Vec<Arm<'_>> {
    let mut arms: Vec<Arm> = Vec::new();
    for message in messages.iter().take_while(|message| !message.is_async) {
        let (condition, body) = match (&*message.selector.text, &message.arguments[..], arms.last())
        {
            ("if", [condition, body], None)
            | (
                "elseif",
                [condition, body],
                Some(Arm {
                    condition: Some(_), ..
                }),
            ) => (Some(condition), body),
            (
                "else",
                [body],
                Some(Arm {
                    condition: Some(_), ..
                }),
            ) => (None, body),
            _ => break,
        };
        let Some(body) = body.block() else { break };
        arms.push(Arm {
            message,
            condition,
            body,
        });
    }
    arms
}
