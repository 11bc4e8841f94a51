//! The inner loop for a machine that someone listens to. All rests on the parent module's invariants,
//! and on there being a station for every instruction.

use std::sync::atomic::{AtomicBool, Ordering};

use super::{Cold, Cpu};
use crate::machine::quick::Pc;
use crate::machine::stack::Frame;
use crate::machine::tally::Guard;
use crate::memory::heap::SERIAL_UNIT;
use crate::{Register, Watched};

#[allow(
    unsafe_op_in_unsafe_fn,
    reason = "all of it rests on the same invariants"
)]
impl Cpu<true> {
    /// Runs and counts until the `alarm` rings or the loop would end anyway, and answers the last
    /// instruction. Only the instructions of the `counted` frame count, unless that is null.
    #[inline(always)]
    pub(super) unsafe fn listen(
        &mut self,
        cold: &mut Cold,
        counted: *const Frame,
        alarm: &AtomicBool,
    ) -> Option<Pc> {
        let stations = cold.stations;
        let mut last = None;
        loop {
            let pc = self.pc();
            let station = stations.byte_add(pc.0 as usize);
            if !matches!((*station).guard, Guard::None) && self.is_guarded((*station).guard, cold) {
                return last;
            }
            let counts = counted.is_null() | (self.frame.cast_const() == counted);
            let goes_on = self.next(cold).is_some();
            if goes_on || self.pc() != pc {
                (*station).runs += u64::from(counts);
                last = Some(pc);
            }
            if !goes_on || alarm.load(Ordering::Relaxed) {
                return last;
            }
        }
    }

    #[inline(always)]
    unsafe fn is_guarded(&self, guard: Guard, cold: &Cold) -> bool {
        let (object, element) = match guard {
            Guard::None => return false,
            Guard::Object(object) => (object, None),
            Guard::Element {
                first,
                array,
                index,
            } => (array, self.index(index, first)),
        };
        let object = self.get(object);
        object.is_object() && {
            let serial = *self.word(object, 0) / SERIAL_UNIT;
            cold.objects.heap.monitor.watches.iter().any(|watch| {
                watch.object.0 == serial
                    && (element.is_none_or(|element| watch.event == Watched::Element(element))
                        || watch.event == Watched::Message)
            })
        }
    }

    #[inline(always)]
    unsafe fn index(&self, register: Register, first: u8) -> Option<usize> {
        (self.get(register).as_small()? - i64::from(first))
            .try_into()
            .ok()
    }
}
