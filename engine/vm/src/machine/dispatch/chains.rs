//! Going on to a likely next instruction without a dispatch. All rests on the parent module's invariants.
//!
//! Each looks at what really is next, so a breakpoint there is seen as it is anywhere.

use super::{Cold, Cpu};
use crate::Register;
use crate::machine::quick::Quick;
use crate::memory::heap::shape_in;

#[allow(
    unsafe_op_in_unsafe_fn,
    reason = "all of it rests on the same invariants"
)]
impl Cpu {
    /// The top of a loop is its test.
    #[inline(always)]
    pub(super) unsafe fn then_test(&mut self) -> Option<()> {
        match *self.ip {
            Quick::If(ref operands, is, to) => self.compare(is, operands, to),
            Quick::IfLiteral(ref operands, is, to) => self.compare(is, operands, to),
            _ => Some(()),
        }
    }

    /// A truth that has just been answered into `dst` is branched on.
    #[inline(always)]
    pub(super) unsafe fn then_branch(&mut self, dst: Register) -> Option<()> {
        match *self.ip {
            Quick::Branch {
                condition,
                if_false,
            } if condition == dst => self.branch_on_result(if_false),
            _ => Some(()),
        }
    }

    /// Counting ends a turn.
    #[inline(always)]
    pub(super) unsafe fn then_back(&mut self, cold: &Cold) -> Option<()> {
        let Quick::Back { to } = *self.ip else {
            return Some(());
        };
        self.tick(cold)?;
        self.jump(to)?;
        self.then_test()
    }

    /// A value is checked to be assigned, which may end a turn.
    #[inline(always)]
    pub(super) unsafe fn after_check(&mut self, cold: &Cold) -> Option<()> {
        self.advance(1)?;
        let Quick::Move { dst, src } = *self.ip else {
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

    /// A result that is not used is looked at, in case it is an error.
    #[inline(always)]
    pub(super) unsafe fn then_when(&mut self) -> Option<()> {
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
