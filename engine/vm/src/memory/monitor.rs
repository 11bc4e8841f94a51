//! Noticing writes: to the parts that a debugger watches, and to anything during a trial.
//!
//! Safe code reports every write here. Quick instructions do not, so one that could write a watched
//! part first checks its object, and none runs during a trial.

use super::heap::{ELEMENTS, Heap, SERIAL_UNIT};
use crate::{Content, Identity, Objects, Slot, Symbol, Value};

/// What a debugger wants to know of one object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Watch {
    /// The object.
    pub object: Identity,
    /// The event to watch the object for.
    pub event: Watched,
}

/// What can be watched for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Watched {
    /// A write to the field with this index.
    Field(u32),
    /// A change of the parent or the constant of this name.
    Slot(Symbol),
    /// A change of the element with this index.
    Element(usize),
    /// Any message.
    Message,
}

impl From<Slot> for Watched {
    fn from(slot: Slot) -> Self {
        if let Content::Field(index) = slot.content {
            Self::Field(index)
        } else {
            Self::Slot(slot.name)
        }
    }
}

/// The watches and the state of a trial. They belong to the machine, and are no part of a snapshot.
#[derive(Default)]
pub(crate) struct Monitor {
    pub is_on: bool,
    pub watches: Vec<Watch>,
    /// The watch whose part the last instruction may have written. For an element, also its array
    /// and what it held.
    pub touched: Option<(usize, Option<(Value, u64)>)>,
    pub trial: Option<TrialBoundary>,
    pub has_effects: bool,
}

/// The first serial number and the first register that belong to a trial.
#[derive(Clone, Copy)]
pub(crate) struct TrialBoundary {
    pub serial: u64,
    pub register: usize,
}

impl Identity {
    /// The serial numbers from here on are for what the debugger makes, so that the program's
    /// objects have the same ones in every replay.
    pub(crate) const FIRST_TRIAL_SERIAL: u64 = 1 << 34;
    /// The serial numbers from here on are for symbols and the library's literals, whoever makes
    /// them first.
    pub(crate) const FIRST_SYMBOL_SERIAL: u64 = 3 << 33;
}

impl Heap {
    /// Says that an object is about to change, in `part`, or in an unknown part if that is `None`.
    #[inline]
    pub fn touch(&mut self, object: Value, part: Option<Watched>) {
        if self.monitor.is_on {
            self.record_write(object, part);
        }
    }

    #[cold]
    fn record_write(&mut self, object: Value, part: Option<Watched>) {
        let serial = self.serial(object);
        if let Some(trial) = self.monitor.trial {
            self.monitor.has_effects |=
                !(trial.serial..Identity::FIRST_SYMBOL_SERIAL).contains(&serial);
            return;
        }
        for (index, watch) in self
            .monitor
            .watches
            .iter()
            .enumerate()
            .filter(|(_, watch)| watch.object.0 == serial)
        {
            match (watch.event, part) {
                (Watched::Element(at), Some(Watched::Element(length)))
                    if at < length && self.monitor.touched.is_none() =>
                {
                    self.monitor.touched = Some((
                        index,
                        Some((object, self.words[object.word() + ELEMENTS + at])),
                    ));
                }
                (Watched::Field(_) | Watched::Slot(_), Some(part)) if part == watch.event => {
                    self.monitor.touched = Some((index, None))
                }
                _ => {}
            }
        }
    }

    /// The watch whose part has been written since the last call.
    pub fn take_write(&mut self) -> Option<usize> {
        let (index, element) = self.monitor.touched.take()?;
        match (self.monitor.watches[index].event, element) {
            (Watched::Element(at), Some((array, old))) if self.get(array, ELEMENTS + at) == old => {
                None
            }
            _ => Some(index),
        }
    }

    /// Makes the next objects' serial numbers count from `serial`, and answers the number that was
    /// next.
    pub fn replace_next_serial(&mut self, serial: u64) -> u64 {
        std::mem::replace(&mut self.next_serial, serial.wrapping_mul(SERIAL_UNIT)) / SERIAL_UNIT
    }
}

impl Objects {
    /// Says that something other than an object is about to change.
    pub(crate) fn note_effect(&mut self) {
        self.heap.monitor.has_effects = true;
    }

    /// Whether an object has been made yet. An object that the debugger has made always counts.
    pub fn has_made(&self, object: Identity) -> bool {
        object.0 < self.heap.next_serial / SERIAL_UNIT || object.0 >= Identity::FIRST_TRIAL_SERIAL
    }
}
