//! Running a source on top of a stopped program.
//!
//! The source becomes a block that the chosen frame might have made, so it sees and assigns that
//! frame's variables by the ordinary means. It is its own home: a return ends only the evaluation.

use solide_syntax::{Diagnostic, Source};

use super::{Machine, stack};
use crate::memory::heap::{BLOCK_HOME, BLOCK_SELF};
use crate::{Activation, Context, Entry, Floor, Purpose, Register, Value};

/// An evaluation under way. Run the machine down to its [`Evaluation::floor`] and then end it. To
/// undo it, restore a snapshot from before it began.
pub struct Evaluation {
    floor: Floor,
    /// The clock at the evaluation's start.
    started: u64,
    /// The register, above the program's own, where the program's RES waits.
    saved_result: usize,
    open_before: Vec<u32>,
}

/// Where a source is evaluated.
#[derive(Clone, Copy, Debug)]
pub enum Subject {
    /// In a frame, with the `self` and the variables of an activation.
    Frame(Activation),
    /// Outside any frame, with this object as `self`, and no variables.
    Object(Value),
}

impl Evaluation {
    /// The stopped program's own frames.
    pub fn floor(&self) -> Floor {
        self.floor
    }
}

impl Machine {
    /// Compiles `source` and makes it the next thing to run. The machine must have a frame.
    ///
    /// # Errors
    /// The mistakes in the source.
    pub fn begin_evaluation(
        &mut self,
        subject: Subject,
        purpose: Purpose,
        source: Source,
    ) -> Result<Evaluation, Vec<Diagnostic>> {
        let entry = self.compile(subject, purpose, source)?;
        Ok(self.begin_compiled(subject, &entry))
    }

    /// Compiles a source, which can then be evaluated at the subject's instruction until the next
    /// restore.
    ///
    /// # Errors
    /// The mistakes in the source.
    pub fn compile(
        &mut self,
        subject: Subject,
        purpose: Purpose,
        source: Source,
    ) -> Result<Entry, Vec<Diagnostic>> {
        let code = self.code().clone();
        let context = match subject {
            Subject::Object(receiver) => Context {
                receiver,
                holder: None,
                variables: Vec::new(),
                purpose,
            },
            Subject::Frame(Activation { depth, address }) => {
                let mut variables = code.variables_at(address);
                variables.retain(|variable| address >= variable.assigned_from);
                let holder = code.function_at(address).signature.holder;
                Context {
                    receiver: self.register(depth, Register::SELF),
                    holder,
                    variables,
                    purpose,
                }
            }
        };
        self.extend(|runtime, image| {
            let source = image.code.sources.add(source);
            image.code.note_entry(source, &context);
            runtime.compile_entry(image, source, &context)
        })
    }

    /// Makes what was compiled for a subject the next thing to run.
    pub fn begin_compiled(&mut self, subject: Subject, entry: &Entry) -> Evaluation {
        let (depth, receiver) = match subject {
            Subject::Object(receiver) => (self.depth(), receiver),
            Subject::Frame(Activation { depth, .. }) => {
                (depth, self.register(depth, Register::SELF))
            }
        };

        let saved_result = self.registers_in_use();
        let stack = &self.state.stack;
        let open_before = stack.open_cells.iter().map(|&(place, _)| place).collect();
        let evaluation = Evaluation {
            floor: Floor {
                task: self.task(),
                depth: stack.depth,
            },
            started: self.clock(),
            saved_result,
            open_before,
        };
        let window = saved_result + 1 - stack.top().base as usize;
        let needed = self.registers_needed(window);
        let state = &mut self.state;
        if let Some(runtime) = &entry.runtime {
            state.runtime = runtime.clone();
        }
        let block = state.make_block(depth, entry.function, &entry.captures);
        state.stack.make_room(needed);
        state.stack.registers[saved_result] = state.result;
        state.floor = evaluation.floor.depth;
        state.push_frame(
            state.image.code.function(entry.function).code.start,
            window,
            window,
        );
        state.stack.set(Register::SELF, receiver);
        state.stack.set(Register(1), block);
        let home = state.frame(state.stack.depth).packed();
        state.image.objects.heap.set(block, BLOCK_HOME, home);
        state.image.objects.heap.set(block, BLOCK_SELF, receiver.0);
        evaluation
    }

    /// Ends an evaluation, dropping its frames if it has not run to its end. Its effects stay.
    /// Answers its value, or the last one that it came to.
    pub fn end_evaluation(&mut self, evaluation: Evaluation) -> Value {
        let is_cut_short =
            self.task() != evaluation.floor.task || self.depth() > evaluation.floor.depth;
        if self.state.has_ended && is_cut_short {
            self.drop_tasks();
        }
        let state = &mut self.state;
        if !state.has_ended {
            // The evaluation takes nothing of a task's turn, so the tasks interleave as they would
            // have.
            state.tasks.due = state
                .tasks
                .due
                .saturating_add(state.clock - evaluation.started);
        }
        state.unwind_to(evaluation.floor.depth);
        state.floor = 0;
        let objects = &mut state.image.objects;
        let stack = &mut state.stack;
        // The program's code will not close cells that it did not open. A program that has ended
        // closes none.
        let opened = |&mut (place, _): &mut (u32, Value)| {
            !state.has_ended && evaluation.open_before.binary_search(&place).is_err()
        };
        for (place, cell) in stack.open_cells.extract_if(.., opened) {
            stack::close(cell, stack.registers[place as usize], objects);
        }
        std::mem::replace(&mut state.result, stack.registers[evaluation.saved_result])
    }
}
