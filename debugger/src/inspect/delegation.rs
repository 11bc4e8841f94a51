//! The chain that a lookup walks. The order and the outcome are the VM's own.

use solide_engine::vm::{Activation, Content, Message, Method, Register, Slot, Value};

use super::Inspector;
use crate::{Place, Reason};

/// What the Delegation pane shows.
#[derive(Clone, Debug)]
pub struct Delegation {
    /// The selector that is looked up, if a send is shown.
    pub selector: Option<String>,
    /// The receiver and its ancestors, in the order of lookup.
    pub chain: Vec<ChainRow>,
    /// What the chain alone does not say, such as what comes of a lookup that finds nothing.
    pub notes: Vec<String>,
}

impl Delegation {
    /// Whether it shows a lookup that finds nothing.
    pub fn is_in_vain(&self) -> bool {
        self.chain
            .iter()
            .all(|link| link.verdict == Verdict::NotHere)
    }
}

/// An object in a chain.
#[derive(Clone, Debug)]
pub struct ChainRow {
    /// How many parent slots lead to it.
    pub depth: usize,
    /// The object.
    pub object: String,
    /// What the lookup makes of it.
    pub verdict: Verdict,
    /// What its slot of that name holds: `primitive`, a value, or nothing if it has a `source`.
    pub content: String,
    /// The source of its method of that name.
    pub source: Option<Place>,
}

/// What a lookup makes of one object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The lookup does not get this far, or there is no lookup.
    Unvisited,
    /// It was searched in vain.
    NotHere,
    /// It holds the slot that answers.
    Found,
    /// It has a slot of that name, which the one found hides.
    Hidden,
}

impl Inspector<'_> {
    const LONGEST_CHAIN: usize = 1000;

    pub(super) fn delegation(
        &mut self,
        activation: Activation,
        is_innermost: bool,
        object: Option<Value>,
    ) -> Delegation {
        let machine = self.machine;
        // The send that failed may be the library's, whose frame is hidden.
        let failed = machine
            .current()
            .filter(|_| is_innermost && matches!(self.reason, Reason::Fault(_)));
        match (object, machine.message(failed.unwrap_or(activation))) {
            (None, Some(message)) => self.lookup(&message),
            (object, _) => {
                self.ancestors(object.unwrap_or(machine.register(activation.depth, Register::SELF)))
            }
        }
    }

    fn ancestors(&mut self, object: Value) -> Delegation {
        let places = self
            .machine
            .objects()
            .lookup_order(object, None)
            .take(Self::LONGEST_CHAIN);
        let chain = places
            .map(|place| self.chain_row(place.object, place.depth, Verdict::Unvisited, None))
            .collect();
        Delegation {
            selector: None,
            chain,
            notes: Vec::new(),
        }
    }

    fn lookup(&mut self, message: &Message) -> Delegation {
        let (objects, selector) = (self.machine.objects(), message.site.selector);
        let found = objects.lookup(message.receiver, selector, message.above);
        let (mut chain, mut is_searching) = (Vec::new(), true);
        for place in objects
            .lookup_order(message.receiver, message.above)
            .take(Self::LONGEST_CHAIN)
        {
            let slot = objects.own_slot(place.object, selector);
            let verdict = match slot {
                Some(_) if found.is_some_and(|found| found.holder == place.object) => {
                    Verdict::Found
                }
                Some(_) => Verdict::Hidden,
                None if is_searching => Verdict::NotHere,
                None => Verdict::Unvisited,
            };
            is_searching &= verdict != Verdict::Found;
            chain.push(self.chain_row(place.object, place.depth, verdict, slot));
        }
        let mut notes = Vec::from_iter(
            message
                .above
                .map(|holder| format!("the search starts above {}", self.label(holder))),
        );
        if found.is_none() {
            notes.push(self.outcome_of_miss(message));
        }
        Delegation {
            selector: Some(objects.name(selector).into()),
            chain,
            notes,
        }
    }

    fn outcome_of_miss(&mut self, message: &Message) -> String {
        let objects = self.machine.objects();
        if let Ok(name) = self.machine.missed(message) {
            let verb = if objects.own_slot(message.receiver, name).is_some() {
                "writes"
            } else {
                "adds"
            };
            return format!("no method, so it {verb} the slot {}", objects.name(name));
        }
        match objects.nearest_slot(message.receiver, message.site.selector, message.above) {
            Some(near) => format!(
                "not understood; nearest: {} in {}",
                objects.name(near.slot.name),
                self.label(near.holder)
            ),
            None => "not understood".into(),
        }
    }

    fn chain_row(
        &mut self,
        object: Value,
        depth: usize,
        verdict: Verdict,
        slot: Option<Slot>,
    ) -> ChainRow {
        let (content, source) = slot
            .map(|slot| self.content(object, slot))
            .unwrap_or_default();
        ChainRow {
            depth,
            object: self.label(object),
            verdict,
            content,
            source,
        }
    }

    /// What a slot holds, in words, or as the place of its source.
    pub(super) fn content(&mut self, holder: Value, slot: Slot) -> (String, Option<Place>) {
        let machine = self.machine;
        match (slot.content, machine.objects().read(holder, slot)) {
            (Content::Method(Method::Code(id)), _) => (
                String::new(),
                Some(Place::of_function(machine, machine.code().function(id))),
            ),
            (_, Some(value)) => (self.label(value), None),
            (_, None) => ("primitive".into(), None),
        }
    }
}
