//! The code as it runs: quick instructions, breakpoints, and the cache of polymorphic sends.

use super::quick::{Action, Pc, Quick};
use super::send::Send;
use crate::{Address, Code, Image, ShapeId};

pub(super) struct Text {
    /// One for each instruction of the code.
    pub quick: Vec<Quick>,
    /// Those that are neither `Slow` nor `Break`.
    specialised: Vec<Address>,
    breakpoints: Vec<Address>,
    pub cache: Box<[CacheEntry; CACHE_SIZE]>,
}

const CACHE_SIZE: usize = 1024;

#[derive(Clone, Copy)]
pub(super) struct CacheEntry {
    key: u64,
    action: Action,
}

impl Text {
    /// No send is at the halting instruction, so none has this key.
    const VACANT: CacheEntry = CacheEntry {
        key: 0,
        action: Action::Invoke,
    };

    pub fn new(code: &Code) -> Self {
        let (quick, cache) = (
            vec![Quick::Slow; code.len()],
            Box::new([Self::VACANT; CACHE_SIZE]),
        );
        Self {
            quick,
            specialised: Vec::new(),
            breakpoints: Vec::new(),
            cache,
        }
    }

    /// Forgets all that was learnt from the objects, and adapts to code that was added or dropped.
    pub fn reset(&mut self, code: &Code) {
        self.despecialise();
        self.cache.fill(Self::VACANT);
        self.breakpoints
            .retain(|address| address.index() < code.len());
        self.quick.resize(code.len(), Quick::Slow);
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
    pub fn quicken(&mut self, address: Address, image: &Image) {
        if matches!(self.quick[address.index()], Quick::Slow) {
            self.install(
                address,
                Quick::of(address, image, |other| !self.breaks_at(other)),
            );
        }
    }

    /// Specialises a send to what it has just met, or widens it if it had met something else.
    pub fn quicken_send(
        &mut self,
        send: &Send,
        shape: ShapeId,
        action: Action,
        both_small: bool,
        code: &Code,
    ) {
        let (index, key) = cache_place(send.address.into(), shape);
        self.cache[index] = CacheEntry { key, action };
        let intrinsic = match action {
            Action::Primitive(primitive) if both_small => primitive.intrinsic,
            _ => None,
        };
        let quick = match (self.quick[send.address.index()], intrinsic) {
            (Quick::Break | Quick::Send { .. }, _) => return,
            (Quick::Slow, Some(operation)) => {
                let next = send.address.next();
                Quick::arithmetic(
                    send,
                    operation,
                    (!self.breaks_at(next)).then(|| code.op(next)),
                )
            }
            (Quick::Slow, None) => Quick::monomorphic(send, shape, action),
            // Its guard held, and it came here for another reason, such as an overflow.
            (quick, _)
                if quick
                    .guard()
                    .map_or(intrinsic.is_some(), |expected| expected == shape) =>
            {
                return;
            }
            _ => Quick::polymorphic(send),
        };
        self.install(send.address, quick);
    }

    fn install(&mut self, address: Address, quick: Quick) {
        let old = std::mem::replace(&mut self.quick[address.index()], quick);
        if matches!(old, Quick::Slow) && !matches!(quick, Quick::Slow) {
            self.specialised.push(address);
        }
    }

    fn despecialise(&mut self) {
        self.specialised
            .drain(..)
            .for_each(|address| self.quick[address.index()] = Quick::Slow);
    }
}

#[inline]
fn cache_place(pc: Pc, shape: ShapeId) -> (usize, u64) {
    let key = u64::from(pc.0) << 32 | u64::from(shape.0);
    let mixed = (pc.0 as usize / 8) * 5 + shape.index();
    (mixed % CACHE_SIZE, key)
}
