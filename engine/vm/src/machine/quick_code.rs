//! The code as it runs: quick instructions, breakpoints, and the cache of polymorphic sends.

use std::mem::discriminant;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::quick::{Action, Arithmetic, Pc, Quick};
use super::send::Send;
use super::stack::Stack;
use super::tally::{Guard, Station, Tally};
use crate::memory::heap::BlockHead;
use crate::{Address, Capture, Code, Entry, Image, Op, Primitive, ShapeId, Symbol, Value};

pub(super) struct QuickCode {
    /// One quick instruction for each instruction of the code.
    pub quick: Vec<Quick>,
    /// The quick instructions that are neither `Slow` nor `Break`.
    specialised: Vec<Address>,
    breakpoints: Vec<Address>,
    /// What the specialised instructions that make blocks capture.
    pub captures: Vec<Capture>,
    /// The breakpoints that a run may pass, with their conditions.
    pub conditions: Vec<(Address, Arc<Entry>)>,
    /// Present while someone listens. Then no quick instruction absorbs another.
    pub tally: Option<Tally>,
    pub cache: Box<[CacheEntry; CACHE_SIZE]>,
    /// What lookups have found for a selector and so many arguments, whatever the site.
    pub found: FxHashMap<(ShapeId, Symbol, u16), Action>,
}

const CACHE_SIZE: usize = 1024;

#[derive(Clone, Copy)]
pub(super) struct CacheEntry {
    key: u64,
    action: Action,
}

impl QuickCode {
    /// An empty entry of the cache. No send is at the halting instruction, so none has this key.
    const VACANT: CacheEntry = CacheEntry {
        key: 0,
        action: Action::Invoke,
    };

    pub fn new(code: &Code) -> Self {
        let quick = vec![Quick::Slow; code.len()];
        let cache = Box::new([Self::VACANT; CACHE_SIZE]);
        Self {
            quick,
            specialised: Vec::new(),
            breakpoints: Vec::new(),
            captures: Vec::new(),
            conditions: Vec::new(),
            tally: None,
            cache,
            found: FxHashMap::default(),
        }
    }

    /// Forgets all that was learnt from the objects, and adapts to code that was added or dropped.
    pub fn reset(&mut self, code: &Code) {
        self.despecialise();
        self.cache.fill(Self::VACANT);
        self.found.clear();
        self.breakpoints
            .retain(|address| address.index() < code.len());
        self.quick.resize(code.len(), Quick::Slow);
        if let Some(tally) = &mut self.tally {
            tally.stations.resize(code.len(), Station::default());
        }
    }

    #[inline]
    pub fn guard(&mut self, address: Address, guard: Guard) {
        if let Some(tally) = &mut self.tally {
            tally.guard(address, guard);
        }
    }

    /// Whether the quick form of another instruction may do the one at an address as well.
    fn may_absorb(&self, address: Address) -> bool {
        self.tally.is_none() && !self.breaks_at(address)
    }

    pub fn set_breakpoints(&mut self, addresses: Vec<Address>) {
        if addresses != self.breakpoints {
            // A quick instruction may have absorbed one that is to have a breakpoint.
            self.despecialise();
            self.breakpoints
                .iter()
                .for_each(|old| self.quick[old.index()] = Quick::Slow);
            addresses
                .iter()
                .for_each(|new| self.quick[new.index()] = Quick::Break);
            self.breakpoints = addresses;
            self.conditions.clear();
        }
    }

    #[inline]
    pub fn breaks_at(&self, address: Address) -> bool {
        matches!(self.quick[address.index()], Quick::Break)
    }

    #[inline]
    pub fn cached(&self, pc: Pc, shape: ShapeId) -> Option<Action> {
        let (index, key) = cache_place(pc, shape);
        let entry = &self.cache[index];
        (entry.key == key).then_some(entry.action)
    }

    /// Specialises an instruction other than a send.
    #[inline]
    pub fn quicken(&mut self, address: Address, image: &Image, stack: &Stack) {
        if let Op::Calculate {
            dst,
            a,
            b,
            operation,
            is_narrow,
            primitive,
            tag,
        } = *image.code.op(address)
        {
            let next = self
                .may_absorb(address.next())
                .then(|| image.code.op(address.next()));
            let operands = Arithmetic {
                dst,
                a,
                b,
                operation,
                is_narrow,
            };
            // An instruction that has met other operands too calls the primitive for whatever it
            // cannot do itself.
            let special = match self.quick[address.index()] {
                Quick::Break => return,
                Quick::Slow => operands.quick([stack.get(a), stack.operand(b)], next),
                _ => None,
            };
            self.install(address, special.unwrap_or(operands.general(primitive, tag)));
        } else if matches!(self.quick[address.index()], Quick::Slow) {
            self.guard(address, image.objects.guard_of(image.code.op(address)));
            let quick = self.closure(address, &image.code).unwrap_or_else(|| {
                Quick::of(address, image, stack, |other| self.may_absorb(other))
            });
            self.install(address, quick);
        } else if let (
            Quick::CheckSmall { .. } | Quick::CheckFloat { .. },
            &Op::Check {
                value, expected, ..
            },
        ) = (self.quick[address.index()], image.code.op(address))
        {
            self.install(address, Quick::Check { value, expected });
        }
    }

    fn closure(&mut self, address: Address, code: &Code) -> Option<Quick> {
        let Op::MakeBlock {
            dst,
            function,
            ref captures,
        } = *code.op(address)
        else {
            return None;
        };
        let function = code.function(function);
        let first = self.captures.len() as u32;
        let outer = code.function_at(address).signature.block_register();
        let head = BlockHead::new(
            function.code.start.into(),
            function.signature.arity,
            captures.len() as u16,
        );
        self.captures.extend_from_slice(captures);
        Some(if captures.is_empty() {
            Quick::MakeBlock { dst, outer, head }
        } else {
            Quick::MakeClosure {
                dst,
                outer,
                first,
                head,
            }
        })
    }

    /// Specialises a send to what it has just met, or widens it if it had met something else.
    pub fn quicken_send(
        &mut self,
        send: &Send,
        shape: ShapeId,
        action: Action,
        [a, b]: [Value; 2],
        Image { code, objects }: &Image,
    ) {
        let (index, key) = cache_place(send.address.into(), shape);
        self.cache[index] = CacheEntry { key, action };
        let old = self.quick[send.address.index()];
        if matches!(old, Quick::Break | Quick::Send { .. }) {
            return;
        }
        let next = send.address.next();
        let arithmetic = match action {
            Action::Primitive(&Primitive {
                intrinsic: Some(operation),
                ..
            }) if send.site.arity == 1 => Arithmetic {
                dst: send.dst,
                a: send.receiver,
                b: send.argument,
                operation,
                is_narrow: false,
            }
            .quick([a, b], self.may_absorb(next).then(|| code.op(next))),
            Action::Primitive(&Primitive {
                shortcut: Some(shortcut),
                ..
            }) if matches!(old, Quick::Slow) => shortcut.quick(send, [a, b], objects),
            _ => None,
        };
        let is_same_kind = |new: Quick| discriminant(&new) == discriminant(&old);
        let quick = match old {
            Quick::Slow => arithmetic.unwrap_or_else(|| Quick::monomorphic(send, shape, action)),
            // The instruction's guard held, and the instruction came here for another reason, such
            // as an overflow.
            _ if old.guard() == Some(shape) || arithmetic.is_some_and(is_same_kind) => return,
            _ => Quick::polymorphic(send),
        };
        self.install(send.address, quick);
        if let (Some(tally), Action::Primitive(_)) = (&mut self.tally, action)
            && !matches!(quick, Quick::Send { .. })
        {
            tally.bind(send.address, shape);
        }
    }

    fn install(&mut self, address: Address, quick: Quick) {
        if let Some(tally) = &mut self.tally {
            tally.unbind(address);
        }
        let old = std::mem::replace(&mut self.quick[address.index()], quick);
        if matches!(old, Quick::Slow) && !matches!(quick, Quick::Slow) {
            self.specialised.push(address);
        }
    }

    pub fn despecialise(&mut self) {
        self.captures.clear();
        for address in self.specialised.drain(..) {
            self.quick[address.index()] = Quick::Slow;
            if let Some(tally) = &mut self.tally {
                tally.unbind(address);
            }
        }
    }
}

#[inline]
fn cache_place(pc: Pc, shape: ShapeId) -> (usize, u64) {
    let key = u64::from(pc.0) << 32 | u64::from(shape.0);
    let mixed = (pc.0 as usize / 8) * 5 + shape.index();
    (mixed % CACHE_SIZE, key)
}
