//! Which code has run lately. The safe interpreter runs every instruction once before that gets a
//! quick form, so noting it there costs the inner loop nothing.

use solide_syntax::Span;

use super::Machine;
use crate::{Address, Code, Op};

#[derive(Default)]
pub(super) struct Coverage {
    has_run: Vec<bool>,
    addresses: Vec<Address>,
}

impl Coverage {
    #[inline]
    pub fn note(&mut self, address: Address) {
        if !self
            .has_run
            .get(address.index())
            .is_some_and(|&has_run| has_run)
        {
            self.add(address);
        }
    }

    fn add(&mut self, address: Address) {
        if self.has_run.len() <= address.index() {
            self.has_run.resize(2 * address.index() + 1, false);
        }
        self.has_run[address.index()] = true;
        self.addresses.push(address);
    }
}

impl Machine {
    /// The [places](crate::Mark::place) of all instructions that have run since the last call, and
    /// perhaps of a few more.
    pub fn take_coverage(&mut self) -> Vec<Span> {
        self.quick_code.despecialise();
        let code = &self.state.image.code;
        let mut places = Vec::new();
        for address in self.coverage.addresses.drain(..) {
            self.coverage.has_run[address.index()] = false;
            // A restore may have taken the code of an evaluation back.
            if address.index() < code.len() {
                let run = std::iter::successors(Some(address), |&address| absorbed(address, code));
                places.extend(run.map(|address| code.mark(address).place()));
            }
        }
        places
    }
}

/// The instruction that the quick form of another may do as well.
fn absorbed(address: Address, code: &Code) -> Option<Address> {
    match *code.op(address) {
        Op::Send { .. } | Op::Calculate { .. } => {
            Some(address.next()).filter(|&next| matches!(code.op(next), Op::Branch { .. }))
        }
        Op::Leave { to, .. } if to > address => {
            Some(to).filter(|&to| matches!(code.op(to), Op::Leave { .. } | Op::Return { .. }))
        }
        _ => None,
    }
}
