//! Where each kind of step ends, and how to get there at full speed.
//!
//! A step over a long call is not taken instruction by instruction. Traps are patched in at the
//! places where it might end, and the machine runs until it meets one or a frame returns.
//!
//! A step belongs to one task. The others take their turns meanwhile, just as in a plain run.

use solide_engine::Span;
use solide_engine::vm::{
    Activation, Address, Code, Floor, Home, Machine, ScopeId, TaskId, TaskState,
};

/// How far to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    /// To a breakpoint, an error or the end.
    Continue,
    /// To the next send or assignment, wherever it is.
    Into,
    /// To the next send or assignment in this activation, or after its end.
    Over,
    /// Like `Over`, but also to a send or an assignment in a block that this method has made.
    Through,
    /// To the next send or assignment in the activation that called this activation.
    Out,
    /// One instruction.
    Instruction,
}

/// A goal, and the task that is to reach it.
#[derive(Clone, Copy)]
pub(crate) struct StepPlan {
    pub goal: Goal,
    /// The task that is to reach the goal; `None` if any task will do.
    task: Option<TaskId>,
    /// Whether the task has left the place where it was seen.
    has_left: bool,
    /// On the way back, the clock when the frame of the plan's goal was made.
    pub birth: Option<u64>,
}

#[derive(Clone, Copy)]
pub(crate) enum Goal {
    Breakpoint,
    NextInstruction,
    NextStep,
    /// The next step, unless the program is at a step already.
    Arrival,
    /// A step in one activation, or any step once that activation has ended.
    StepIn(Target),
}

#[derive(Clone, Copy)]
pub(crate) struct Target {
    frame: Home,
    /// An instruction of the activation.
    address: Address,
    /// The method activation whose blocks count too, and its source.
    through: Option<(Home, Span)>,
}

/// How the machine can run without passing the goal.
pub(crate) struct RunLimits {
    pub traps: Vec<Address>,
    pub floor: Floor,
}

impl StepPlan {
    pub fn anywhere(goal: Goal) -> Self {
        Self {
            goal,
            task: None,
            has_left: true,
            birth: None,
        }
    }

    /// A motion of the shown task, whose `visible` activations are the user's, innermost first.
    pub fn new(
        motion: Motion,
        machine: &Machine,
        visible: impl Iterator<Item = Activation>,
    ) -> Self {
        Self {
            goal: Goal::new(motion, machine, visible),
            task: (motion != Motion::Continue).then(|| machine.task()),
            has_left: false,
            birth: None,
        }
    }

    /// The mirror of a motion has the same goal: it ends at the last moment before the present that
    /// is at the goal.
    pub fn backwards(
        motion: Motion,
        machine: &Machine,
        visible: impl Iterator<Item = Activation>,
    ) -> Self {
        let plan = Self::new(motion, machine, visible);
        let birth = if let Goal::StepIn(target) = plan.goal {
            machine.birth(target.frame)
        } else {
            None
        };
        Self {
            has_left: true,
            birth,
            ..plan
        }
    }

    /// Adapts the plan to a moment in the past: before its task is made, any step will do.
    pub fn in_the_past(mut self, machine: &Machine) -> Self {
        if self
            .task
            .is_some_and(|task| machine.task_state(task).is_none())
        {
            self = Self::anywhere(Goal::NextStep);
        }
        self
    }

    /// Whether the plan can end only where a step does.
    pub fn ends_at_steps(&self) -> bool {
        !matches!(self.goal, Goal::NextInstruction)
    }

    /// Notes that the machine is about to run one instruction.
    pub fn note_instruction_start(&mut self, machine: &Machine) {
        self.has_left = self.has_left
            || (self.task).is_none_or(|task| machine.task_state(task) == Some(TaskState::Running));
    }

    /// Once the plan's task is over, any next step will do.
    pub fn handle_task_end(&mut self, machine: &Machine) {
        if self.task.is_some_and(|task| !machine.is_going(task)) {
            *self = Self::anywhere(Goal::NextStep);
        }
    }

    /// Whether the plan's task has just got its turn, and is still where it was seen.
    pub fn is_at_start(&self, machine: &Machine) -> bool {
        !self.has_left && self.task == Some(machine.task())
    }

    /// Whether the machine is at the goal. Steps in the library count only if the library is shown.
    pub fn is_reached(&self, machine: &Machine, library_is_shown: bool) -> bool {
        let is_there = |here| self.goal.is_reached(machine, here, library_is_shown);
        self.has_left
            && self.task.is_none_or(|task| task == machine.task())
            && machine.current().is_some_and(is_there)
    }

    /// The traps and the floor with which the machine can run at full speed; `None` if it must go
    /// one instruction at a time.
    pub fn run_limits(&self, machine: &Machine) -> Option<RunLimits> {
        let (traps, depth) = match self.task {
            Some(task) if task != machine.task() => (Vec::new(), usize::MAX),
            _ if !self.has_left => return None,
            _ => self.goal.run_limits(machine)?,
        };
        let task = self.task.unwrap_or(TaskId::MAIN);
        Some(RunLimits {
            traps,
            floor: Floor { task, depth },
        })
    }
}

impl Goal {
    fn new(
        motion: Motion,
        machine: &Machine,
        mut visible: impl Iterator<Item = Activation>,
    ) -> Self {
        let step_in = |activation: Activation| {
            let home = (
                machine.home(activation.depth),
                machine.function(activation).signature.home,
            );
            let through = (motion == Motion::Through).then_some(home);
            Goal::StepIn(Target {
                frame: machine.frame(activation.depth),
                address: activation.address,
                through,
            })
        };
        match motion {
            Motion::Continue => Goal::Breakpoint,
            Motion::Instruction => Goal::NextInstruction,
            Motion::Into => Goal::NextStep,
            Motion::Over | Motion::Through => visible.next().map_or(Goal::NextStep, step_in),
            Motion::Out => visible.nth(1).map_or(Goal::Breakpoint, step_in),
        }
    }

    fn is_reached(&self, machine: &Machine, here: Activation, library_is_shown: bool) -> bool {
        let is_step = || {
            machine.mark(here).is_step
                && (library_is_shown || !machine.function(here).signature.is_library)
        };
        match *self {
            Goal::Breakpoint => false,
            Goal::NextInstruction => true,
            Goal::NextStep | Goal::Arrival => is_step(),
            Goal::StepIn(target) => {
                let is_own_block = || {
                    target
                        .through
                        .is_some_and(|(home, _)| machine.home(here.depth) == home)
                };
                let is_in_frame = || {
                    here.depth == target.frame.depth && !target.runs(machine.code(), here.address)
                };
                is_step() && (!machine.is_alive(target.frame) || is_in_frame() || is_own_block())
            }
        }
    }

    /// The traps, and how many frames are left when the machine must pause.
    fn run_limits(&self, machine: &Machine) -> Option<(Vec<Address>, usize)> {
        let target = match *self {
            Goal::Breakpoint => return Some((Vec::new(), 0)),
            Goal::StepIn(target) if machine.is_alive(target.frame) => target,
            _ => return None,
        };
        let code = machine.code();
        let steps = |function| code.steps(function);
        let blocks = target.through.iter().flat_map(|(_, home)| {
            code.functions()
                .filter(|function| function.signature.is_block && function.signature.home == *home)
        });
        let mut traps: Vec<Address> = blocks.filter_map(|block| steps(block).next()).collect();
        // In a callee, traps in the target's function would only catch its recursive calls.
        if machine.depth() > target.frame.depth {
            return Some((traps, target.frame.depth));
        }
        let own = steps(code.function_at(target.address));
        traps
            .extend(own.filter(|&address| target.through.is_some() || !target.runs(code, address)));
        Some((traps, target.frame.depth - 1))
    }
}

impl Target {
    /// Whether an instruction of the target's function lies in an inlined block that the activation
    /// runs.
    fn runs(&self, code: &Code, address: Address) -> bool {
        let scope_of = |address| -> ScopeId { code.mark(address).scope };
        code.inlined_callers(address)
            .skip(1)
            .any(|caller| scope_of(caller) == scope_of(self.address))
    }
}
