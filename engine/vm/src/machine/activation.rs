//! The frames of a stopped machine. Nothing here runs guest code.

use rustc_hash::FxHashMap;

use super::{Machine, State};
use crate::memory::heap::{BLOCK_CAPTURES, BLOCK_HOME, BLOCK_SELF};
use crate::{
    Address, Addressee, Change, Fault, Function, Location, Mark, Marker, Miss, Op, Register, Role,
    Site, Value, Variable,
};

/// A running method or block. A block that was inlined shares the frame of the code around it,
/// and is an activation all the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Activation {
    /// The activation's frame, counted from 1 at the bottom of the stack.
    pub depth: usize,
    /// The instruction that the activation is at: the next one, or the send that it waits for.
    pub address: Address,
}

/// Tells a frame from all others, also from those that were at its depth before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Home {
    /// Where the frame is, or was, on the stack.
    pub depth: usize,
    /// The clock when the frame was made. If that is not whole, it has the bit [`Home::PARTIAL`].
    pub(super) stamp: u64,
}

impl Home {
    /// A value or a block has room for the depth, which the limit on memory bounds, and for so many
    /// of the stamp's low bits.
    const STORED_BITS: u32 = 33;
    const STORED: u64 = (1 << Self::STORED_BITS) - 1;
    const PARTIAL: u64 = 1 << 63;

    /// The identity as a small integer, for a language's library to remember a frame by.
    pub fn to_value(self) -> Value {
        Value(self.packed() << 1 | 1)
    }

    /// The reverse of [`Home::to_value`].
    pub fn from_value(value: Value) -> Option<Self> {
        Some(Self::unpack(value.as_small()?.try_into().ok()?))
    }

    /// The identity in one word, as a block holds it.
    pub(super) fn packed(self) -> u64 {
        Self::pack(self.depth, self.stamp)
    }

    #[inline]
    pub(super) fn pack(depth: usize, stamp: u64) -> u64 {
        (depth as u64) << Self::STORED_BITS | stamp & Self::STORED
    }

    /// Whether this is the frame at its depth that has a stamp.
    pub(super) fn has_stamp(self, stamp: u64) -> bool {
        self.stamp == stamp || self.stamp == stamp & Self::STORED | Self::PARTIAL
    }

    fn unpack(word: u64) -> Self {
        Self {
            depth: (word >> Self::STORED_BITS) as usize,
            stamp: word & Self::STORED | Self::PARTIAL,
        }
    }
}

/// A send that is about to be made.
#[derive(Clone, Copy, Debug)]
pub struct Message {
    /// The object that gets the message.
    pub receiver: Value,
    /// The selector, the arity and how the receiver is written.
    pub site: Site,
    /// For a send to `super`, the holder at whose parents the lookup starts.
    pub above: Option<Value>,
}

impl Machine {
    /// The activations, innermost first.
    pub fn activations(&self) -> impl Iterator<Item = Activation> {
        (1..=self.depth())
            .rev()
            .flat_map(|depth| self.activations_in(depth))
    }

    /// The activations that share one frame, innermost first.
    pub fn activations_in(&self, depth: usize) -> impl Iterator<Item = Activation> {
        self.code()
            .inlined_callers(self.state.address_in(depth))
            .map(move |address| Activation { depth, address })
    }

    /// The innermost activation, unless the program has ended.
    pub fn current(&self) -> Option<Activation> {
        (self.depth() > 0).then(|| Activation {
            depth: self.depth(),
            address: self.address(),
        })
    }

    /// The function whose code an activation runs.
    pub fn function(&self, activation: Activation) -> &Function {
        self.code().function_at(activation.address)
    }

    /// Where in the source an activation is.
    pub fn mark(&self, activation: Activation) -> &Mark {
        self.code().mark(activation.address)
    }

    /// An activation's name, as the stack shows it.
    pub fn name(&self, activation: Activation) -> &str {
        &self
            .function(activation)
            .scope(self.mark(activation).scope)
            .name
    }

    /// The numbered registers of a frame that are in use, each with its variable if it has one.
    pub fn registers(
        &self,
        depth: usize,
    ) -> impl Iterator<Item = (Register, Option<&Variable>, Value)> {
        let code = self.code();
        let address = self.state.address_in(depth);
        let scopes: Vec<_> = code
            .inlined_callers(address)
            .map(|at| code.mark(at).scope)
            .collect();
        let named: FxHashMap<_, _> = (code.function_at(address).variables.iter())
            .filter(|variable| {
                scopes.contains(&variable.scope)
                    && variable.assigned_from <= address
                    && variable.exists_at(address)
            })
            .map(|variable| (variable.location, variable))
            .collect();
        self.live_registers(depth).map(move |register| {
            (
                register,
                named.get(&Location::Register(register)).copied(),
                self.register(depth, register),
            )
        })
    }

    /// A numbered register of a frame.
    pub fn register(&self, depth: usize, register: Register) -> Value {
        self.state.register_in(depth, register)
    }

    /// A variable's value in an activation; `None` before its first assignment.
    pub fn variable(&self, activation: Activation, variable: &Variable) -> Option<Value> {
        let depth = activation.depth;
        (activation.address >= variable.assigned_from).then(|| match variable.location {
            Location::Register(register) => self.register(depth, register),
            Location::Captured(index) => self.state.captured(depth, index),
            Location::Cell(index) => self
                .state
                .stack
                .read_cell(self.state.captured(depth, index), self.objects()),
        })
    }

    /// Changes a variable that has a value. Answers false for a block's copy of a parameter.
    pub fn set_variable(
        &mut self,
        activation: Activation,
        location: Location,
        value: Value,
    ) -> bool {
        let state = &mut self.state;
        match location {
            Location::Register(register) => {
                let base = state.stack.frames[activation.depth].base as usize;
                state.stack.registers[base + register.index()] = value;
            }
            Location::Cell(index) => {
                let cell = state.captured(activation.depth, index);
                state
                    .stack
                    .write_cell(cell, value, &mut state.image.objects);
            }
            Location::Captured(_) => return false,
        }
        true
    }

    pub(crate) fn read_cell(&self, cell: Value) -> Value {
        self.state.stack.read_cell(cell, self.objects())
    }

    /// The identity of the frame at a depth.
    pub fn frame(&self, depth: usize) -> Home {
        self.state.frame(depth)
    }

    /// The frame of the method that a frame's code is written in, which may have ended.
    pub fn home(&self, depth: usize) -> Home {
        self.state.home(depth)
    }

    /// Whether a frame is still on the stack.
    pub fn is_alive(&self, frame: Home) -> bool {
        self.state.is_alive(frame)
    }

    /// The marker of the send that a frame waits for. The frames below an evaluation have none.
    pub fn marker(&self, depth: usize) -> Marker {
        match self.code().op(self.state.address_in(depth)) {
            Op::Send { site, .. } if self.state.floor < depth && depth < self.depth() => {
                site.marker
            }
            _ => Marker::None,
        }
    }

    /// The code of a block; `None` for any other value.
    pub fn block_function(&self, block: Value) -> Option<&Function> {
        Some(
            self.code()
                .function_at(self.objects().block_head(block)?.entry().into()),
        )
    }

    /// What a block holds of the scopes around it: `self` and the variables that it uses.
    pub fn block_variables(&self, block: Value) -> impl Iterator<Item = (&Variable, Value)> {
        let word = move |offset| Value(self.objects().heap.get(block, offset));
        let variables = self
            .block_function(block)
            .into_iter()
            .flat_map(|function| &function.variables);
        variables.filter_map(move |variable| {
            let value = match variable.location {
                Location::Register(_) if variable.role == Role::Receiver => word(BLOCK_SELF),
                Location::Register(_) => return None,
                Location::Captured(index) => word(BLOCK_CAPTURES + usize::from(index)),
                Location::Cell(index) => self
                    .state
                    .stack
                    .read_cell(word(BLOCK_CAPTURES + usize::from(index)), self.objects()),
            };
            Some((variable, value))
        })
    }

    /// The send that an activation is about to make, or is waiting for.
    pub fn message(&self, activation: Activation) -> Option<Message> {
        let is_next = Some(activation) == self.current();
        let depth = activation.depth;
        let (receiver, send) = match *self.code().op(activation.address) {
            // Once a block runs, its `self` has taken its place in the window.
            Op::Send {
                receiver, window, ..
            } if !is_next && receiver == window && self.overlaps_callee(depth, window) => (
                self.state
                    .block_in(depth + 1)
                    .unwrap_or(self.register(depth, window)),
                activation.address,
            ),
            Op::Send { receiver, .. } => (self.register(depth, receiver), activation.address),
            Op::Branch {
                condition,
                otherwise,
                ..
            } if is_next => (self.register(depth, condition), otherwise),
            Op::Count {
                from,
                count,
                otherwise,
                ..
            } if is_next => (self.register(depth, from.unwrap_or(count)), otherwise),
            _ => return None,
        };
        // A guard's fallback makes the blocks, and then the send that the guard stands for.
        let mut fallback = (send.0..).map(|index| self.code().op(Address(index)));
        match *fallback.find(|op| !matches!(op, Op::MakeBlock { .. } | Op::Move { .. }))? {
            Op::Send { site, .. } if !matches!(site.addressee, Addressee::Static(_)) => {
                Some(Message {
                    receiver,
                    site,
                    above: self.super_holder(receiver, &site, send),
                })
            }
            _ => None,
        }
    }

    /// The outcome of a message if its lookup finds nothing.
    ///
    /// # Errors
    /// The error that the message causes.
    pub fn missed(&self, message: &Message) -> Result<Miss, Fault> {
        self.state.runtime.missed(self.objects(), message)
    }

    /// Whether the language allows this change to this object.
    ///
    /// # Errors
    /// The reason why the language does not allow the change.
    pub fn permits(&self, object: Value, change: Change) -> Result<(), String> {
        self.state.runtime.permits(self.objects(), object, change)
    }

    /// The registers of a frame that hold something of its own.
    pub(super) fn live_registers(&self, depth: usize) -> impl Iterator<Item = Register> {
        let address = self.state.address_in(depth);
        // A waiting frame has handed its window to the callee.
        let end = match *self.code().op(address) {
            Op::Send { window, .. } if self.overlaps_callee(depth, window) => window,
            _ => Register(u16::MAX),
        };
        self.code()
            .mark(address)
            .live_registers()
            .take_while(move |&register| register < end)
    }

    /// Whether a frame runs the very message that its caller's instruction sends, and not one that
    /// was sent in its place.
    pub fn is_sent(&self, depth: usize) -> bool {
        depth > 1
            && matches!(*self.code().op(self.state.address_in(depth - 1)),
                Op::Send { window, .. } if self.overlaps_callee(depth - 1, window))
    }

    fn overlaps_callee(&self, depth: usize, window: Register) -> bool {
        let frames = &self.state.stack.frames;
        depth < self.depth() && frames[depth + 1].base == frames[depth].base + u32::from(window.0)
    }
}

impl State {
    pub(super) fn frame(&self, depth: usize) -> Home {
        Home {
            depth,
            stamp: self.stack.frames[depth].stamp,
        }
    }

    pub(super) fn home(&self, depth: usize) -> Home {
        self.block_in(depth).map_or(self.frame(depth), |block| {
            let home = Home::unpack(self.image.objects.heap.get(block, BLOCK_HOME));
            if self.is_alive(home) {
                self.frame(home.depth)
            } else {
                home
            }
        })
    }

    pub(super) fn is_alive(&self, frame: Home) -> bool {
        self.stack.has(frame)
    }
}
