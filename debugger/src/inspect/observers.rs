//! What the Delegation pane shows in a language that has observers: the observers of a function,
//! and their observers.

use rustc_hash::FxHashMap;
use solide_engine::vm::Activation;

use super::Inspector;
use crate::{ChainRow, Delegation, Place, Verdict};

impl Inspector<'_> {
    /// The chain of the function whose name is `typed`, or else of the activation's.
    pub(super) fn observers(
        &self,
        activation: Activation,
        typed: Option<&str>,
    ) -> Option<Delegation> {
        // How many of the machine's own frames may lie on top of a function's frame.
        const MAX_HIDDEN_FRAMES: usize = 8;
        let machine = self.machine;
        let observers = |name: &str| machine.runtime().observers(machine.objects(), name);
        let frames = (1..=activation.depth)
            .rev()
            .take(MAX_HIDDEN_FRAMES)
            .flat_map(|depth| machine.activations_in(depth));
        let running = frames
            .map(|frame| machine.name(frame))
            .find(|name| observers(name).is_some());
        let event = match running {
            Some(running) => typed.unwrap_or(running),
            None => typed.filter(|typed| observers(typed).is_some())?,
        };
        let functions = FxHashMap::from_iter(
            machine
                .code()
                .functions()
                .map(|function| (&*function.signature.name, function)),
        );
        let mut chain = Vec::new();
        let mut above = Vec::<String>::new();
        let mut waiting = Vec::from_iter(observers(event).map(|_| (0, event.to_owned())));
        while chain.len() < Self::MAX_CHAIN
            && let Some((depth, name)) = waiting.pop()
        {
            above.truncate(depth);
            let is_cycle = above.contains(&name);
            if !is_cycle {
                let own = observers(&name).into_iter().flatten();
                waiting.extend(own.rev().map(|observer| (depth + 1, observer)));
            }
            above.push(name.clone());
            chain.push(ChainRow {
                depth,
                link: String::new(),
                verdict: if is_cycle {
                    Verdict::Cycle
                } else {
                    Verdict::Unvisited
                },
                content: String::new(),
                source: functions
                    .get(&*name)
                    .map(|function| Place::of_function(machine, function)),
                object: name,
            });
        }
        let note = match chain.len() {
            0 => Some(format!("there is no function {event}")),
            1 => Some("nothing observes it".into()),
            shown if !waiting.is_empty() => Some(format!("only the first {shown} are shown")),
            _ => None,
        };
        Some(Delegation {
            selector: Some(event.into()),
            is_of_observers: true,
            chain,
            notes: Vec::from_iter(note),
        })
    }
}
