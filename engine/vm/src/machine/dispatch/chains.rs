//! Going on to a likely next instruction without a dispatch. All rests on the parent module's invariants.
//!
//! Each function here looks at what really is next, so a breakpoint there is seen as it is
//! anywhere. A loop that listens takes no such shortcut, since it must see every instruction.

use super::{Cold, Cpu};
use crate::Register;
use crate::machine::quick::Quick;
use crate::memory::heap::shape_in;

#[allow(
    unsafe_op_in_unsafe_fn,
    reason = "all of it rests on the same invariants"
)]
impl<const LISTENS: bool> Cpu<LISTENS> {
    /// Runs the next instruction at once if it is a test, as the top of a loop usually is.
    #[inline(always)]
    pub(super) unsafe fn then_test(&mut self) -> Option<()> {
        match *self.ip {
            _ if LISTENS => Some(()),
            Quick::If(ref operands, is, to) => self.compare(is, operands, to),
            Quick::IfLiteral(ref operands, is, to) => self.compare(is, operands, to),
            _ => Some(()),
        }
    }

    /// Runs the next instruction at once if it branches on the truth value just answered into
    /// `dst`.
    #[inline(always)]
    pub(super) unsafe fn then_branch(&mut self, dst: Register) -> Option<()> {
        match *self.ip {
            Quick::Branch {
                condition,
                if_false,
            } if condition == dst && !LISTENS => self.branch_on_result(if_false),
            _ => Some(()),
        }
    }

    /// Runs the next instruction at once if it is the backward jump that usually follows an
    /// increment.
    #[inline(always)]
    pub(super) unsafe fn then_back(&mut self, cold: &Cold) -> Option<()> {
        let (false, Quick::Back { to }) = (LISTENS, *self.ip) else {
            return Some(());
        };
        self.tick(cold)?;
        self.jump(to)?;
        self.then_test()
    }

    /// Advances past a check. If the value is assigned next, which may end a loop's turn, runs
    /// those instructions at once.
    #[inline(always)]
    pub(super) unsafe fn after_check(&mut self, cold: &Cold) -> Option<()> {
        self.advance(1)?;
        let (false, Quick::Move { dst, src }) = (LISTENS, *self.ip) else {
            return Some(());
        };
        self.load(dst, self.get(src))?;
        let Quick::Loop { dst, src, to } = *self.ip else {
            return Some(());
        };
        self.tick(cold)?;
        self.leave(dst, src, to)?;
        self.then_test()
    }

    /// Runs the next instruction at once if it tests an object's shape, as is done to an unused
    /// result in case it is an error.
    #[inline(always)]
    pub(super) unsafe fn then_when(&mut self) -> Option<()> {
        if LISTENS { Some(()) } else { self.when() }
    }

    #[inline(always)]
    pub(super) unsafe fn when(&mut self) -> Option<()> {
        let Quick::WhenObject { value, shape, to } = *self.ip else {
            return Some(());
        };
        let value = self.get(value);
        self.jump_if(
            value.is_object() && shape_in(*self.word(value, 0)) == shape,
            to,
        )
    }
}
