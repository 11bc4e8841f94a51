//! Running an expression on top of a stopped program.
//!
//! The expression becomes a block that the chosen frame might have made, so it sees and assigns
//! that frame's variables by the ordinary means.

use solide_syntax::{Diagnostic, Source};

use super::{Machine, stack};
use crate::{Activation, ConstantId, Context, Register, Value};

/// An evaluation under way. Run the machine down to its [`Evaluation::depth`], then finish it;
/// or abandon it by restoring a snapshot from before it began.
pub struct Evaluation {
    depth: usize,
    /// The register, above the program's own, where the program's RES waits.
    saved_result: usize,
    clock: u64,
    open_before: Vec<u32>,
}

impl Evaluation {
    /// How many frames the stopped program has.
    pub fn depth(&self) -> usize {
        self.depth
    }
}

impl Machine {
    /// Compiles `source` as if it stood in `activation`, and makes it the next thing to run.
    ///
    /// # Errors
    /// The mistakes in the source.
    pub fn begin_evaluation(
        &mut self,
        activation: Activation,
        source: Source,
    ) -> Result<Evaluation, Vec<Diagnostic>> {
        let code = self.code().clone();
        let mut variables = code.variables_at(activation.address);
        variables.retain(|variable| activation.address >= variable.assigned_from);
        let context = Context {
            function: code.function_at(activation.address),
            variables,
        };
        let source = self.state.image.code.sources.add(source);
        let compiled = self
            .runtime
            .compile_entry(&mut self.state.image, source, &context);
        self.text.reset(&self.state.image.code);
        self.fit_stack_to_code();
        let (function, captures) = compiled?;

        let saved_result = self.registers_in_use();
        let stack = &self.state.stack;
        let open_before = stack.open_cells.iter().map(|&(place, _)| place).collect();
        let evaluation = Evaluation {
            depth: stack.depth,
            saved_result,
            clock: self.state.clock,
            open_before,
        };
        let window = saved_result + 1 - stack.top().base as usize;
        let needed = self.registers_needed(window);
        let state = &mut self.state;
        let block = state.make_block(activation.depth, function, &captures);
        let receiver = state.register_in(activation.depth, Register::SELF);
        state.stack.make_room(needed);
        state.stack.registers[saved_result] = state.result;
        state.push_frame(
            state.image.code.function(function).code.start,
            window,
            window,
        );
        state.stack.set(Register::SELF, receiver);
        state.stack.set(Register(1), block);
        Ok(evaluation)
    }

    /// Ends an evaluation that has run to its end, and keeps its value.
    pub fn finish_evaluation(&mut self, evaluation: Evaluation) -> ConstantId {
        assert_eq!(
            self.depth(),
            evaluation.depth,
            "the evaluation is still running"
        );
        let state = &mut self.state;
        let (objects, stack) = (&mut state.image.objects, &mut state.stack);
        // The program's code will not close cells that it did not open.
        let opened = |&mut (place, _): &mut (u32, Value)| {
            evaluation.open_before.binary_search(&place).is_err()
        };
        for (place, cell) in stack.open_cells.extract_if(.., opened) {
            stack::close(cell, stack.registers[place as usize], objects);
        }
        let value = std::mem::replace(&mut state.result, stack.registers[evaluation.saved_result]);
        state.clock = evaluation.clock;
        objects.keep(value)
    }
}
