//! The explicit stack: frames, their registers, and the variables that blocks share with them.

use crate::machine::quick::Pc;
use crate::memory::heap::{CELL_VALUE, PAYLOAD};
use crate::{Home, Objects, Operand, Register, Value};

#[derive(Clone, Copy, Default)]
pub(crate) struct Frame {
    /// The next instruction. In a frame below the top, it is the instruction after a send.
    pub pc: Pc,
    /// Where register 0 is.
    pub base: u32,
    /// The register that awaits the callee's result.
    pub result_register: u32,
    /// The clock when the frame was made, which tells it from others at its depth.
    pub stamp: u64,
}

#[derive(Clone)]
pub(crate) struct Stack {
    /// The frames. Frame 0 is the machine's own, and halts. Entries above `depth` mean nothing.
    pub frames: Vec<Frame>,
    pub depth: usize,
    /// The registers of all frames. A callee's registers overlap its caller's window. A call does
    /// not clear them, so every entry is kept valid instead: a collection traces those in use and
    /// clears the rest.
    pub registers: Vec<Value>,
    /// The cells whose variable is still in a register, by ascending place in `registers`.
    pub open_cells: Vec<(u32, Value)>,
}

impl Stack {
    const MIN_FRAMES: usize = 64;
    const MIN_REGISTERS: usize = 1024;

    pub fn new() -> Self {
        let frames = vec![Frame::default(); Self::MIN_FRAMES];
        Self {
            frames,
            depth: 0,
            registers: vec![Value::NIL; Self::MIN_REGISTERS],
            open_cells: Vec::new(),
        }
    }

    #[inline]
    pub fn top(&self) -> &Frame {
        &self.frames[self.depth]
    }

    #[inline]
    pub fn top_mut(&mut self) -> &mut Frame {
        &mut self.frames[self.depth]
    }

    /// Whether a frame is still there.
    pub fn has(&self, frame: Home) -> bool {
        (1..=self.depth).contains(&frame.depth) && frame.has_stamp(self.frames[frame.depth].stamp)
    }

    /// Where a register of the top frame is.
    #[inline]
    pub fn place(&self, register: Register) -> usize {
        self.top().base as usize + register.index()
    }

    #[inline]
    pub fn get(&self, register: Register) -> Value {
        self.registers[self.place(register)]
    }

    #[inline]
    pub fn operand(&self, operand: Operand) -> Value {
        match operand {
            Operand::Register(register) => self.get(register),
            Operand::Integer(number) => Value::from_i32(number),
        }
    }

    #[inline]
    pub fn set(&mut self, register: Register, value: Value) {
        let place = self.place(register);
        self.registers[place] = value;
    }

    /// Whether there is room for one more frame, and for `registers` registers in all.
    #[inline]
    pub fn has_room(&self, registers: usize) -> bool {
        self.depth + 1 < self.frames.len() && registers <= self.registers.len()
    }

    pub fn make_room(&mut self, registers: usize) {
        if self.depth + 1 == self.frames.len() {
            self.frames
                .resize(self.depth + self.depth / 2, Frame::default());
        }
        if registers > self.registers.len() {
            self.registers.resize(registers + registers / 2, Value::NIL);
        }
    }

    /// Clears the registers from `in_use` on, and gives back what a deep recursion left behind.
    pub fn trim(&mut self, in_use: usize, needed: usize) {
        if self.registers.len() > 4 * needed + Self::MIN_REGISTERS {
            self.registers.truncate(2 * needed + Self::MIN_REGISTERS);
            self.registers.shrink_to_fit();
        }
        if self.frames.len() > 4 * self.depth + Self::MIN_FRAMES {
            self.frames.truncate(2 * self.depth + Self::MIN_FRAMES);
            self.frames.shrink_to_fit();
        }
        self.registers[in_use..].fill(Value::NIL);
    }

    /// What keeps objects alive: the first `in_use` registers, and the open cells.
    pub fn roots(&mut self, in_use: usize) -> impl Iterator<Item = &mut Value> {
        self.registers[..in_use]
            .iter_mut()
            .chain(self.open_cells.iter_mut().map(|(_, cell)| cell))
    }

    /// The one cell of the variable at `place`.
    pub fn cell_for(&mut self, place: usize, objects: &mut Objects) -> Value {
        open_cell(&mut self.open_cells, place, objects)
    }

    /// Closes the cells of the registers from `place` on.
    pub fn close_from(&mut self, place: usize, objects: &mut Objects) {
        while let Some((open, cell)) = self.open_cells.pop_if(|(open, _)| *open as usize >= place) {
            close(cell, self.registers[open as usize], objects);
        }
    }

    /// Moves the shared variables into their cells, for the tasks that run while this one is parked.
    pub fn lend_cells(&self, objects: &mut Objects) {
        self.open_cells
            .iter()
            .for_each(|&(place, cell)| close(cell, self.registers[place as usize], objects));
    }

    /// Moves the shared variables from their cells back into the registers, when the task runs
    /// again.
    pub fn reclaim_cells(&mut self, objects: &mut Objects) {
        for &(place, cell) in &self.open_cells {
            self.registers[place as usize] = Value(objects.heap.get(cell, CELL_VALUE));
            objects.heap.set(cell, PAYLOAD, u64::from(place) + 1);
            objects.heap.set(cell, CELL_VALUE, Value::NIL.0);
        }
    }

    /// The bytes of the stack's frames and of so many `registers`.
    pub fn size(&self, registers: usize) -> usize {
        registers * size_of::<Value>() + self.depth * size_of::<Frame>()
    }

    pub fn read_cell(&self, cell: Value, objects: &Objects) -> Value {
        match objects.heap.get(cell, PAYLOAD) {
            0 => Value(objects.heap.get(cell, CELL_VALUE)),
            open => self.registers[open as usize - 1],
        }
    }

    pub fn write_cell(&mut self, cell: Value, value: Value, objects: &mut Objects) {
        if let Some(trial) = objects
            .heap
            .monitor
            .trial
            .filter(|_| self.read_cell(cell, objects) != value)
        {
            match objects.heap.get(cell, PAYLOAD) as usize {
                0 => objects.heap.touch(cell, None),
                open => objects.heap.monitor.has_effects |= open <= trial.register,
            }
        }
        match objects.heap.get(cell, PAYLOAD) {
            0 => objects.heap.set(cell, CELL_VALUE, value.0),
            open => self.registers[open as usize - 1] = value,
        }
    }
}

#[inline]
pub(crate) fn open_cell(
    open_cells: &mut Vec<(u32, Value)>,
    place: usize,
    objects: &mut Objects,
) -> Value {
    // The variable is in one of the innermost frames, unless a debugger asks.
    let before = open_cells
        .iter()
        .rposition(|&(open, _)| (open as usize) < place)
        .map_or(0, |index| index + 1);
    if let Some(&(_, cell)) = open_cells
        .get(before)
        .filter(|&&(open, _)| open as usize == place)
    {
        return cell;
    }
    let cell = objects.heap.allocate(objects.cell_shape, 2, 0);
    objects.heap.set(cell, PAYLOAD, place as u64 + 1);
    objects.heap.set(cell, CELL_VALUE, Value::NIL.0);
    open_cells.insert(before, (place as u32, cell));
    cell
}

/// Moves a variable's last value into its cell.
#[inline]
pub(crate) fn close(cell: Value, value: Value, objects: &mut Objects) {
    objects.heap.set(cell, PAYLOAD, 0);
    objects.heap.set(cell, CELL_VALUE, value.0);
}
