//! The machine's registers.

use solide_engine::vm::{Activation, Declared, Home, Role, ScopeId, Value};

use super::Inspector;
use super::change_tracker::{Fingerprint, Key};

/// A row of the Registers pane.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RegisterRow {
    /// `RES`, `IP`, `PB`, `PRM`, `PRB`, or `r0` and so on.
    pub register: String,
    /// The source's name for a numbered register; empty for an operand.
    pub variable: String,
    /// What the register holds.
    pub value: String,
    /// Whether the last step changed the register.
    pub changed: bool,
}

impl Inspector<'_> {
    pub fn registers(&mut self, activation: Activation) -> Vec<RegisterRow> {
        const MAX_REGISTERS: usize = 1000;
        let machine = self.machine;
        let depth = activation.depth;
        let function = machine.function(activation);
        let frame = machine.frame(depth);
        let block = match (
            machine.mark(activation).scope == ScopeId::BODY,
            function.signature.is_block,
        ) {
            (false, _) => format!("in {}", self.frame_name(frame)),
            (true, true) => self.frame_name(frame),
            (true, false) => "–".into(),
        };
        let named = |register: &str, value| RegisterRow {
            register: register.into(),
            variable: String::new(),
            value,
            changed: false,
        };
        let changed = self
            .change_tracker
            .has_changed(Key::Result(machine.task()), self.print(machine.result()));
        let mut rows = vec![
            RegisterRow {
                changed,
                ..named("RES", self.label(machine.result()))
            },
            named("IP", function.offset(activation.address).to_string()),
            named("PB", function.signature.name.to_string()),
            named("PRM", self.frame_name(machine.home(depth))),
            named("PRB", block),
        ];
        let was_seen = self
            .change_tracker
            .note(Key::Frame(machine.task(), frame), Fingerprint::Unassigned)
            .is_some();
        for (register, variable, value) in machine.registers(depth).take(MAX_REGISTERS) {
            let print = self.print(value);
            let before = self
                .change_tracker
                .note(Key::Register(machine.task(), frame, register), print);
            let is_block = function.signature.block_register() == Some(register);
            let ty = match variable.and_then(|variable| variable.declared) {
                Some(Declared::Constant(ty)) => machine.objects().constant(ty),
                _ => Value::NIL,
            };
            rows.push(RegisterRow {
                register: register.to_string(),
                variable: variable
                    .filter(|variable| !variable.is_hidden())
                    .filter(|variable| variable.role != Role::Receiver || !self.is_stand_in(value))
                    .map_or(if is_block { "[]" } else { "" }, |variable| &variable.name)
                    .into(),
                value: self.label_as(value, ty),
                changed: was_seen && before != Some(print),
            });
        }
        rows
    }

    /// A frame's name. Frames are numbered from 0, the one in which the program or the task starts.
    fn frame_name(&self, frame: Home) -> String {
        if self.machine.is_alive(frame) {
            format!("frame {}", frame.depth - 1)
        } else {
            "ended".into()
        }
    }

    pub(super) fn print(&self, value: Value) -> Fingerprint {
        Fingerprint::of(self.machine, Some(value))
    }
}
