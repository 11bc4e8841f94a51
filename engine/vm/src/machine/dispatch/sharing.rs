//! Making blocks, and the variables that they share. All rests on the parent module's invariants.

use super::{Cold, Cpu, guard};
use crate::machine::stack::{close, open_cell};
use crate::memory::heap::{BLOCK_CAPTURES, BLOCK_HOME, BLOCK_SELF, BlockHead, CELL_VALUE, PAYLOAD};
use crate::{Capture, Home, Objects, Register, Value};

#[allow(
    unsafe_op_in_unsafe_fn,
    reason = "all of it rests on the same invariants"
)]
impl<const LISTENS: bool> Cpu<LISTENS> {
    #[inline(always)]
    pub(super) unsafe fn new_block(
        &mut self,
        outer: Option<Register>,
        head: BlockHead,
        cold: &mut Cold,
    ) -> Option<Value> {
        let block = self.allocate(
            cold.objects.literals.block,
            BLOCK_CAPTURES - PAYLOAD + head.captures(),
            0,
            cold,
        )?;
        *self.word(block, PAYLOAD) = head.0;
        *self.word(block, BLOCK_HOME) = match outer {
            Some(outer) => *self.word(self.get(outer), BLOCK_HOME),
            None => Home::pack(
                self.frame.offset_from_unsigned(cold.frames),
                (*self.frame).stamp,
            ),
        };
        *self.word(block, BLOCK_SELF) = (*self.base).0;
        Some(block)
    }

    #[inline(always)]
    pub(super) unsafe fn make_closure(
        &mut self,
        dst: Register,
        outer: Option<Register>,
        first: u32,
        head: BlockHead,
        cold: &mut Cold,
    ) -> Option<()> {
        // With room for a cell for each capture too, the heap's array stays where it is.
        guard(
            cold.objects.heap.top + BLOCK_CAPTURES + (2 + CELL_VALUE) * head.captures()
                <= cold.objects.heap.threshold,
        )?;
        let block = self.new_block(outer, head, cold)?;
        let captures = &cold.quick_code.captures[first as usize..][..head.captures()];
        let base = self.base.offset_from_unsigned(cold.registers);
        for (offset, capture) in (BLOCK_CAPTURES..).zip(captures) {
            let value = match *capture {
                Capture::Value(register) => self.get(register),
                Capture::Inherited(index) => self.captured(outer.unwrap_or(Register::SELF), index),
                Capture::Cell(register) => {
                    let cell = cell_at(cold.open_cells, base + register.index(), cold.objects);
                    self.heap = cold.objects.heap.words.as_mut_ptr();
                    cell
                }
            };
            *self.word(block, offset) = value.0;
        }
        self.load(dst, block)
    }

    #[inline(always)]
    pub(super) unsafe fn close(&mut self, from: Register, cold: &mut Cold) -> Option<()> {
        let first = self.base.offset_from_unsigned(cold.registers) + from.index();
        while let Some((place, cell)) = cold
            .open_cells
            .pop_if(|(place, _)| *place as usize >= first)
        {
            close(cell, *cold.registers.add(place as usize), cold.objects);
            self.heap = cold.objects.heap.words.as_mut_ptr();
        }
        self.advance(1)
    }

    #[inline(always)]
    pub(super) unsafe fn captured(&self, block: Register, index: u16) -> Value {
        Value(*self.word(self.get(block), BLOCK_CAPTURES + usize::from(index)))
    }

    /// Where the variable of a cell is.
    #[inline(always)]
    pub(super) unsafe fn variable(&self, cell: Value, cold: &Cold) -> *mut Value {
        match *self.word(cell, PAYLOAD) {
            0 => self.word(cell, CELL_VALUE).cast(),
            open => cold.registers.add(open as usize - 1),
        }
    }
}

#[inline(never)]
fn cell_at(open_cells: &mut Vec<(u32, Value)>, place: usize, objects: &mut Objects) -> Value {
    open_cell(open_cells, place, objects)
}
