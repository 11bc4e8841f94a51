//! Evaluating what must only look: conditions, log messages and watch expressions.
//!
//! They may run at every pass of a loop, so each is compiled once and no snapshot is taken. An
//! expression that changes the program after all is undone by a replay, and is not run again.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use solide_engine::Source;
use solide_engine::vm::{Activation, Address, Entry, Moment, Outcome, Purpose, Subject, Value};

use crate::evaluation::{BufferedHost, with_hint};
use crate::recording::Recording;

#[derive(Default)]
pub(crate) struct Probe {
    compiled: FxHashMap<(Address, String), Result<Arc<Entry>, String>>,
    /// The recording's count of loads when the expressions were compiled.
    loads: u64,
    with_effects: FxHashSet<String>,
}

impl Probe {
    const MAX_INSTRUCTIONS: usize = 2_000_000;

    /// Says that the program's declarations may have changed.
    pub fn forget(&mut self) {
        *self = Self::default();
    }

    /// Evaluates an expression that must not change the program. The value is good only until the
    /// machine runs again.
    pub fn evaluate(
        &mut self,
        recording: &mut Recording,
        present: Moment,
        activation: Activation,
        text: &str,
    ) -> Result<Value, String> {
        const HAS_EFFECTS: &str = "it would change the program";
        if self.with_effects.contains(text) {
            return Err(HAS_EFFECTS.into());
        }
        if std::mem::replace(&mut self.loads, recording.loads) != recording.loads {
            self.compiled.clear();
        }
        let machine = &mut recording.machine;
        let subject = Subject::Frame(activation);
        let mut host = BufferedHost::new(&recording.console);
        // What is done after the end is no part of the history.
        let unrecorded = machine.is_finished().then(|| machine.snapshot());
        let trial = machine.begin_trial();
        let compile = || {
            machine
                .compile(subject, Purpose::Value, Source::new("<evaluation>", text))
                .map(Arc::new)
                .map_err(|mistakes| with_hint(&mistakes[0].message, mistakes[0].hint.as_deref()))
        };
        let outcome = self
            .compiled
            .entry((activation.address, text.into()))
            .or_insert_with(compile)
            .clone()
            .and_then(|entry| {
                let running = machine.begin_compiled(subject, &entry);
                let end = (0..Self::MAX_INSTRUCTIONS).find_map(|_| match machine.step(&mut host) {
                    Outcome::Failed(fault) => {
                        Some(Err(with_hint(&fault.message, fault.hint.as_deref())))
                    }
                    _ => (machine.has_effects()
                        || (machine.task() == running.floor().task
                            && machine.depth() <= running.floor().depth))
                        .then_some(Ok(())),
                });
                let value = machine.end_evaluation(running);
                end.unwrap_or(Err("it takes too long".into()))
                    .map(|()| value)
            });
        let has_effects = machine.has_effects();
        machine.end_trial(trial, false);
        if !has_effects {
            return outcome;
        }
        self.with_effects.insert(text.into());
        self.compiled.clear();
        match unrecorded {
            Some(snapshot) => machine.restore(snapshot),
            None => recording.undo(present),
        }
        Err(HAS_EFFECTS.into())
    }

    /// Evaluates an expression in the innermost activation that is the user's.
    fn evaluate_here(&mut self, recording: &mut Recording, text: &str) -> Result<Value, String> {
        let machine = &recording.machine;
        let present = recording.machine.moment();
        let own = machine
            .activations()
            .find(|&activation| !machine.function(activation).signature.is_library);
        self.evaluate(
            recording,
            present,
            own.or(machine.current())
                .ok_or("the program has no frame")?,
            text,
        )
    }

    pub fn holds(&mut self, recording: &mut Recording, condition: &str) -> Result<bool, String> {
        let value = self.evaluate_here(recording, condition)?;
        match recording.machine.objects().unbox(value) {
            Value::TRUE => Ok(true),
            Value::FALSE => Ok(false),
            _ => Err(format!(
                "it is {}, which is neither true nor false",
                recording.machine.describe(value, 60)
            )),
        }
    }

    /// A message with the value of each expression in braces in its place.
    pub fn interpolate(&mut self, recording: &mut Recording, message: &str) -> String {
        let mut line = String::new();
        let mut rest = message;
        while let Some((before, expression, after)) = split_at_braces(rest) {
            let value = self
                .evaluate_here(recording, expression)
                .map(|value| recording.machine.describe(value, 1000));
            line.extend([before, &value.unwrap_or_else(|why| format!("<{why}>"))]);
            rest = after;
        }
        line + rest
    }
}

/// What is before, within and after the first pair of braces in a log message.
pub(crate) fn split_at_braces(message: &str) -> Option<(&str, &str, &str)> {
    let (before, inside) = message.split_once('{')?;
    let mut depth = 1;
    let end = inside.find(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    })?;
    Some((before, &inside[..end], &inside[end + 1..]))
}
