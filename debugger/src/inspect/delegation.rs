//! The graph that a lookup walks. The order and the outcome are the VM's own.

use solide_engine::vm::{
    Access, Activation, Addressee, Content, Found, Link, Marker, Meeting, Message, Method, Miss,
    Register, Site, Slot, Symbol, Value,
};

use super::Inspector;
use super::entries::starred;
use super::types::type_of_slot;
use crate::{Place, Reason};

/// What the Delegation pane shows.
#[derive(Clone, Debug)]
pub struct Delegation {
    /// The selector that is looked up, if any is.
    pub selector: Option<String>,
    /// Whether the selector names a function, and the chain is of its observers and their
    /// observers.
    pub is_of_observers: bool,
    /// The receiver and its ancestors, in the order of lookup.
    pub chain: Vec<ChainRow>,
    /// What the chain alone does not say, such as what comes of a lookup that finds nothing.
    pub notes: Vec<String>,
}

impl Delegation {
    /// Whether the chain is that of a lookup that finds nothing.
    pub fn is_in_vain(&self) -> bool {
        self.selector.is_some()
            && !self.is_of_observers
            && self.chain.iter().all(|link| link.verdict != Verdict::Found)
    }
}

/// An object in a chain.
#[derive(Clone, Debug)]
pub struct ChainRow {
    /// How many parent slots lead to the object.
    pub depth: usize,
    /// The last parent slot on the way to the object, such as `parent*`; empty for the first row.
    pub link: String,
    /// The object.
    pub object: String,
    /// What the lookup makes of the object.
    pub verdict: Verdict,
    /// What the object's slot with the selector's name holds: `primitive`, a value, or nothing if
    /// it has a `source`.
    pub content: String,
    /// The source of the object's method with the selector's name.
    pub source: Option<Place>,
}

/// What a lookup makes of one object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The lookup does not get this far, or there is no lookup.
    Unvisited,
    /// The object was searched in vain.
    NotHere,
    /// The object holds the slot that answers.
    Found,
    /// The object has a slot with the selector's name, which the slot that was found hides.
    Hidden,
    /// The object is listed above, as the ancestor of another, and is not searched again.
    Shared,
    /// The object is listed above, as its own descendant, and is not searched again.
    Cycle,
    /// The object holds the running method, and a resend starts at its parents.
    Start,
}

impl Inspector<'_> {
    pub(super) const MAX_CHAIN: usize = 1000;

    /// The lookup of the next send, in which a chosen `object` and a `typed` selector take the
    /// places of the send's own.
    pub(super) fn delegation(
        &mut self,
        activation: Activation,
        is_innermost: bool,
        object: Option<Value>,
        typed: Option<&str>,
    ) -> Delegation {
        let machine = self.machine;
        // The send that failed may be the library's, whose frame is hidden.
        let failed = machine
            .current()
            .filter(|_| is_innermost && self.has_failed());
        let next = machine
            .message(failed.unwrap_or(activation))
            .filter(|_| object.is_none() && !matches!(self.reason, Reason::End(_)));
        let addressee = next.map_or(Addressee::Other, |next| next.site.addressee);
        let is_in_scope = matches!(addressee, Addressee::Scope(_) | Addressee::AssigneeIn(_));
        let assigns =
            typed.is_none() && matches!(addressee, Addressee::Assignee | Addressee::AssigneeIn(_));
        let receiver = object.or(next.map(|next| next.receiver));
        let receiver = receiver.unwrap_or(machine.register(activation.depth, Register::SELF));
        let objects = machine.objects();
        let above = next.and_then(|next| next.above);
        let runtime = machine.runtime();
        let meant = typed.map_or(Vec::new(), |typed| {
            runtime.selectors_named(objects, receiver, typed)
        });
        let mut meant = meant.into_iter().map(|selector| objects.name(selector));
        let name = meant
            .next()
            .or(typed)
            .or(next.map(|next| objects.name(next.site.selector)));
        let selector = name.and_then(|name| objects.symbol(name));
        let found = selector.and_then(|selector| objects.lookup(receiver, selector, above));

        let mut chain = Vec::new();
        let mut is_searching = name.is_some();
        for place in objects.ancestry(receiver, above).take(Self::MAX_CHAIN) {
            let slot = selector.and_then(|selector| objects.own_slot(place.object, selector));
            let verdict = match (place.meeting, slot) {
                (Meeting::Shared, _) => Verdict::Shared,
                (Meeting::Cycle, _) => Verdict::Cycle,
                (_, Some(_)) if found.is_some_and(|found| found.holder == place.object) => {
                    Verdict::Found
                }
                (_, Some(_)) => Verdict::Hidden,
                (_, None) if is_searching => Verdict::NotHere,
                (_, None) => Verdict::Unvisited,
            };
            is_searching &= verdict != Verdict::Found;
            let link = match place.link {
                Link::Receiver => String::new(),
                // What a scope searches are no parents of the program's.
                Link::Parent(_) if is_in_scope && place.depth == 1 => String::new(),
                Link::Parent(name) => starred(objects.name(name)),
                Link::LastResort => "last resort".into(),
            };
            let slot = slot.filter(|_| place.meeting == Meeting::First);
            chain.push(ChainRow {
                depth: place.depth,
                link,
                ..self.chain_row(place.object, verdict, slot)
            });
        }
        let mut notes = Vec::new();
        if let Some(scope) = above.filter(|_| is_in_scope) {
            chain.insert(0, self.chain_row(scope, Verdict::Unvisited, None));
        } else if let Some(holder) = above {
            let own_data = chain.iter().take_while(|row| row.depth == 0).count();
            chain.insert(own_data, self.chain_row(holder, Verdict::Start, None));
            notes.push(format!("the search starts above {}", self.label(holder)));
        }
        let explanation = name.and_then(|name| {
            runtime.explain_lookup(objects, receiver, name, found.map(|found| found.holder))
        });
        notes.extend(match (name, found) {
            _ if explanation.is_some() => explanation,
            (None, _) => None,
            (Some(_), Some(found)) if assigns => {
                Some(self.assignment(found, if is_in_scope { found.holder } else { receiver }))
            }
            (Some(name), Some(found)) => self.effect(name, found),
            (Some(name), None) if assigns || is_in_scope => {
                let lack = if assigns {
                    "no slot to assign"
                } else {
                    "no variable, and no slot"
                };
                Some(self.with_nearest(lack, receiver, name, above))
            }
            (Some(name), None) => {
                let message = next
                    .filter(|_| typed.is_none())
                    .or_else(|| Some(typed_message(receiver, selector?, name, above)));
                Some(self.outcome_of_miss(receiver, name, above, message))
            }
        });
        if meant.len() > 0 {
            notes.push(format!(
                "of that name too: {}",
                Vec::from_iter(meant).join(", ")
            ));
        }
        Delegation {
            selector: name.map(String::from),
            is_of_observers: false,
            chain,
            notes,
        }
    }

    /// What a slot that was found does, if not the obvious.
    fn effect(&mut self, selector: &str, found: Found) -> Option<String> {
        let objects = self.machine.objects();
        let name = objects.name(found.slot.name);
        match found.place.forwarded_to {
            Some(parent) => Some(format!(
                "it is forwarded: {} becomes the receiver",
                self.label(objects.constant(parent))
            )),
            None => (name != selector)
                .then(|| format!("it writes {name} in {}", self.label(found.holder))),
        }
    }

    /// What an assignment to `assignee` does with the slot that it has found.
    fn assignment(&mut self, Found { holder, slot, .. }: Found, assignee: Value) -> String {
        let objects = self.machine.objects();
        let name = objects.name(slot.name);
        let can_change = objects.can_have_slots(assignee) && !objects.nature(assignee).is_exact;
        match (slot.content, slot.access) {
            (Content::Field(_), Access::Assignable | Access::Typed(_)) if can_change => {
                let object = self.label(assignee);
                if holder == assignee {
                    format!("it assigns {name} in {object}")
                } else {
                    format!("it gives {object} its own {name}")
                }
            }
            _ => format!("{name} cannot be assigned"),
        }
    }

    fn outcome_of_miss(
        &mut self,
        receiver: Value,
        selector: &str,
        above: Option<Value>,
        message: Option<Message>,
    ) -> String {
        let objects = self.machine.objects();
        match message.and_then(|message| self.machine.missed(&message).ok()) {
            Some(Miss::Assign(name)) => {
                let verb = if objects.own_slot(receiver, name).is_some() {
                    "writes"
                } else {
                    "adds"
                };
                format!("no method, so it {verb} the slot {}", objects.name(name))
            }
            Some(Miss::Answer(global)) => format!(
                "no slot, so it answers the global {}",
                self.label(objects.constant(global))
            ),
            Some(Miss::Handler(handler)) => {
                format!("no slot, so the receiver is sent {}", objects.name(handler))
            }
            None => self.with_nearest("not understood", receiver, selector, above),
        }
    }

    /// Adds the slot that is most like a missing slot, if any is.
    fn with_nearest(
        &mut self,
        lack: &str,
        receiver: Value,
        selector: &str,
        above: Option<Value>,
    ) -> String {
        let objects = self.machine.objects();
        match objects.nearest_slot(receiver, selector, above) {
            Some((name, near)) => format!(
                "{lack}; nearest: {} in {}",
                objects.name(name),
                self.label(near.holder)
            ),
            None => lack.into(),
        }
    }

    fn chain_row(&mut self, object: Value, verdict: Verdict, slot: Option<Slot>) -> ChainRow {
        let label = self.label(object);
        let (content, source) = slot
            .map(|slot| self.content(object, slot))
            .unwrap_or_default();
        ChainRow {
            depth: 0,
            link: String::new(),
            object: label,
            verdict,
            content,
            source,
        }
    }

    /// What a slot holds, in words, or as the place of its source.
    pub(super) fn content(&mut self, holder: Value, slot: Slot) -> (String, Option<Place>) {
        let machine = self.machine;
        let objects = self.machine.objects();
        let function = match slot.content {
            Content::Method(Method::Code(id)) => {
                Some(machine.code().function(machine.code().latest(id)))
            }
            Content::Method(Method::Block(id)) => machine.block_function(objects.constant(id)),
            _ => None,
        };
        match (function, objects.read(holder, slot)) {
            (Some(function), _) => (String::new(), Some(Place::of_function(machine, function))),
            (_, Some(value)) => (self.label_as(value, type_of_slot(objects, slot)), None),
            (_, None) => ("primitive".into(), None),
        }
    }
}

fn typed_message(receiver: Value, selector: Symbol, name: &str, above: Option<Value>) -> Message {
    let arity = name.matches(':').count().try_into().unwrap_or(u16::MAX);
    let site = Site {
        selector,
        arity,
        addressee: Addressee::Other,
        in_library: false,
        marker: Marker::None,
    };
    Message {
        receiver,
        site,
        above,
    }
}
