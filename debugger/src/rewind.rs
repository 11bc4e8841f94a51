//! Going back: finding the last moment of some kind, and landing on it.
//!
//! The machine only runs forward. So a window of time before the *limit* is replayed with traps
//! in it, and the last hit is kept. If there is none, the window's start is the next limit, and
//! the next window is wider.

use std::time::Instant;

use solide_engine::vm::{
    Address, Floor, Identity, Location, Machine, Moment, Op, Register, VariableId, Watch,
};

use crate::Reason;
use crate::breakpoints::Breakpoints;
use crate::probe::Probe;
use crate::recording::{Recording, can_continue};
use crate::stepping::StepPlan;

/// Which moments are sought.
pub(crate) enum SearchTarget {
    /// The moments at which a step would end, or a breakpoint would pause the program.
    Step(StepPlan),
    /// The moments at which a step would end.
    Place(StepPlan),
    /// The moments before an object is made.
    BeforeCreation(Identity),
    /// The moments before an instruction that writes a part of an object.
    Write(Watch),
    /// The moments before an instruction that assigns a variable.
    Assignment(Assignment),
}

pub(crate) struct Assignment {
    pub variable: VariableId,
    pub name: String,
    /// The clock when the variable's frame was made, if that is known.
    pub birth: Option<u64>,
    /// The clock and the instruction of a send that is to assign the variable, but has no answer
    /// yet.
    pub unanswered: Option<(u64, Address)>,
}

/// The moment or the tick that a search stays before.
#[derive(Clone, Copy)]
pub(crate) enum Limit {
    At(Moment),
    Tick(u64),
}

impl Limit {
    fn clock(self) -> u64 {
        match self {
            Self::At(moment) => moment.clock,
            Self::Tick(clock) => clock,
        }
    }

    fn is_reached(self, machine: &Machine) -> bool {
        match self {
            Self::At(moment) => {
                machine.clock() > moment.clock
                    || (machine.clock() == moment.clock && machine.moment() == moment)
            }
            Self::Tick(clock) => machine.clock() >= clock,
        }
    }
}

pub(crate) struct Rewind {
    pub target: SearchTarget,
    limit: Limit,
    /// Whether the limit is only the start of the last window, so that it may be a hit itself.
    includes_limit: bool,
    /// The width of the next window, in ticks.
    window: u64,
    phase: Phase,
}

enum Phase {
    Choose,
    /// Running until the object has been made, to find a limit.
    Locate(Identity),
    /// Running to the window, which starts at this tick.
    Approach(u64),
    Scan(Scan),
    Land(Moment, Option<Reason>),
}

struct Scan {
    start: Moment,
    /// Whether nothing can be found before the window.
    is_last: bool,
    best: Option<(Moment, Option<Reason>)>,
    /// How many functions there were when the search's own traps were set, if they still are.
    armed: Option<usize>,
}

/// What a search needs of its session.
pub(crate) struct SearchContext<'a> {
    pub recording: &'a mut Recording,
    pub breakpoints: &'a mut Breakpoints,
    pub probe: &'a mut Probe,
    pub shows_library: bool,
}

pub(crate) enum Search {
    Unfinished,
    /// The machine is at the moment, where a breakpoint may give a reason.
    Found(Option<Reason>),
    /// Nothing was found, and the machine is at an arbitrary moment.
    NotFound,
}

impl Rewind {
    const FIRST_WINDOW: u64 = 4;
    /// A window of more ticks is not gone through instruction by instruction.
    const MAX_STEPPED_WINDOW: u64 = 256;

    pub fn new(target: SearchTarget, limit: Limit, context: &mut SearchContext) -> Self {
        let watches = match target {
            SearchTarget::Step(_) => context.breakpoints.watches(),
            SearchTarget::Write(watch) => vec![watch],
            _ => Vec::new(),
        };
        context.recording.machine.set_watches(&watches);
        let mut rewind = Self {
            target,
            limit,
            includes_limit: false,
            window: Self::FIRST_WINDOW,
            phase: Phase::Choose,
        };
        let checkpoints = context.recording.history.all();
        if let SearchTarget::BeforeCreation(object) = rewind.target
            && let Some(index) = checkpoints
                .iter()
                .rposition(|checkpoint| !checkpoint.snapshot.has_made(object))
        {
            rewind.limit = checkpoints.get(index + 1).map_or(limit, |next| {
                Limit::At(next.edited_at.unwrap_or(next.moment))
            });
            rewind.phase = Phase::Locate(object);
            context.recording.load(index);
        }
        rewind
    }

    /// Gives up the search, and only goes to a moment.
    pub fn land(&mut self, recording: &mut Recording, moment: Moment, reason: Option<Reason>) {
        recording.load(recording.history.before(moment.clock));
        self.phase = Phase::Land(moment, reason);
    }

    pub fn advance(&mut self, context: &mut SearchContext, budget: u64) -> Search {
        let started = Instant::now();
        let recording = &mut *context.recording;
        match self.phase {
            Phase::Choose => return self.choose(recording),
            Phase::Locate(object) => {
                let is_there = |machine: &Machine| {
                    machine.objects().has_made(object) || self.limit.is_reached(machine)
                };
                if (0..budget.div_ceil(64))
                    .any(|_| replay(recording, self.limit.clock(), 64, is_there))
                {
                    self.limit = Limit::At(recording.machine.moment());
                    self.phase = Phase::Choose;
                }
            }
            Phase::Approach(start) => {
                let from = recording.machine.clock();
                if replay(recording, start, budget, |machine| machine.clock() >= start) {
                    self.begin_scan(context);
                } else {
                    recording.record_before(
                        start,
                        recording.machine.clock() - from,
                        started.elapsed(),
                    );
                }
                return Search::Unfinished;
            }
            Phase::Scan(_) => return self.scan(context, budget),
            Phase::Land(moment, ref mut reason) => {
                if recording.approach(moment, budget) {
                    return Search::Found(reason.take());
                }
            }
        }
        recording.record(started.elapsed(), Recording::RUN_TO_CHECKPOINT_RATIO);
        Search::Unfinished
    }

    fn choose(&mut self, recording: &mut Recording) -> Search {
        let checkpoints = recording.history.all();
        let index = recording.history.before(
            self.limit
                .clock()
                .saturating_sub(matches!(self.limit, Limit::Tick(_)).into()),
        );
        let checkpoint = &checkpoints[index];
        let next_edit = checkpoints.get(index + 1).and_then(|next| next.edited_at);
        let is_empty = match self.limit {
            Limit::At(moment) => {
                moment == checkpoint.moment || moment.clock < checkpoint.moment.clock
            }
            Limit::Tick(clock) => clock <= checkpoint.moment.clock,
        };
        match (checkpoint.edited_at, next_edit, self.limit) {
            _ if is_empty && index == 0 => return Search::NotFound,
            _ if matches!(self.target, SearchTarget::BeforeCreation(object) if checkpoints[0].snapshot.has_made(object)) =>
            {
                return Search::NotFound;
            }
            (Some(edit), ..) if is_empty => {
                self.limit = Limit::At(edit);
                self.includes_limit = false;
            }
            (_, Some(edit), Limit::Tick(clock)) if edit.clock < clock => {
                self.limit = Limit::At(edit)
            }
            _ => {
                // Before the goal's activation has begun, any step will do, so the windows start
                // small again.
                let birth = self
                    .target
                    .birth()
                    .filter(|&birth| birth < self.limit.clock());
                self.phase = Phase::Approach(
                    self.limit
                        .clock()
                        .saturating_sub(self.window)
                        .max(birth.unwrap_or(0)),
                );
                recording.load(index);
            }
        }
        Search::Unfinished
    }

    fn begin_scan(&mut self, context: &mut SearchContext) {
        let machine = &context.recording.machine;
        let is_last = match &self.target {
            SearchTarget::Write(watch) => !machine.objects().has_made(watch.object),
            SearchTarget::Assignment(Assignment {
                birth: Some(birth), ..
            }) => machine.clock() < *birth,
            SearchTarget::Assignment(Assignment {
                variable:
                    VariableId {
                        register: None,
                        cell: Some(cell),
                    },
                ..
            }) => !machine.objects().has_made(*cell),
            _ => false,
        };
        let mut scan = Scan {
            start: machine.moment(),
            is_last,
            best: None,
            armed: None,
        };
        self.target.record_match(context, &mut scan.best);
        self.phase = Phase::Scan(scan);
    }

    fn scan(&mut self, context: &mut SearchContext, budget: u64) -> Search {
        let Phase::Scan(scan) = &mut self.phase else {
            return Search::Unfinished;
        };
        let deadline = context.recording.machine.clock().saturating_add(budget);
        let mut must_step = true;
        for _ in 0..budget.max(2) {
            let before = context.recording.machine.moment();
            let recording = &mut *context.recording;
            let floor = (!must_step)
                .then(|| {
                    self.target.arm(
                        recording,
                        context.breakpoints,
                        context.shows_library,
                        self.window > Self::MAX_STEPPED_WINDOW,
                        &mut scan.armed,
                    )
                })
                .flatten();
            let outcome = floor
                .and_then(|floor| {
                    recording.run(
                        floor,
                        deadline.saturating_sub(before.clock),
                        self.limit.clock(),
                    )
                })
                .unwrap_or_else(|| recording.step());
            // A run does not leave a trap by itself.
            must_step = !must_step;
            if recording.machine.moment() == before && can_continue(&outcome) {
                continue;
            }
            if let (SearchTarget::Write(_), Some((_, writing))) =
                (&self.target, recording.machine.written())
            {
                scan.best = Some((writing, None));
            }
            let is_over = self.limit.is_reached(&recording.machine) || !can_continue(&outcome);
            if !is_over || self.includes_limit {
                self.target.record_match(context, &mut scan.best);
            }
            if is_over {
                return self.end_scan(context.recording);
            }
            if context.recording.machine.clock() >= deadline {
                break;
            }
        }
        Search::Unfinished
    }

    fn end_scan(&mut self, recording: &mut Recording) -> Search {
        match std::mem::replace(&mut self.phase, Phase::Choose) {
            Phase::Scan(Scan {
                best: Some((moment, reason)),
                ..
            }) => self.land(recording, moment, reason),
            Phase::Scan(Scan {
                is_last: false,
                start,
                ..
            }) => {
                let is_born_here = self.target.birth() == Some(start.clock);
                self.limit = Limit::At(start);
                self.includes_limit = true;
                self.window = if is_born_here {
                    Self::FIRST_WINDOW
                } else {
                    self.window.saturating_mul(8)
                };
            }
            _ => return Search::NotFound,
        }
        Search::Unfinished
    }
}

/// Runs on without traps, but not at full speed into the tick `limit`. Answers whether it `is_there`.
fn replay(
    recording: &mut Recording,
    limit: u64,
    budget: u64,
    is_there: impl Fn(&Machine) -> bool,
) -> bool {
    recording.machine.set_breakpoints([]);
    let deadline = recording.machine.clock().saturating_add(budget);
    for _ in 0..budget {
        if is_there(&recording.machine) || !can_continue(&recording.step()) {
            return true;
        }
        let outcome = recording.run(
            Floor::default(),
            deadline.saturating_sub(recording.machine.clock()),
            limit,
        );
        if outcome.is_some_and(|outcome| !can_continue(&outcome)) {
            return true;
        }
        if recording.machine.clock() >= deadline {
            break;
        }
    }
    is_there(&recording.machine)
}

impl SearchTarget {
    fn birth(&self) -> Option<u64> {
        if let Self::Step(plan) = self {
            plan.birth
        } else {
            None
        }
    }

    /// Notes the present moment if it is one that is sought.
    fn record_match(
        &self,
        context: &mut SearchContext,
        best: &mut Option<(Moment, Option<Reason>)>,
    ) {
        let pause = matches!(self, Self::Step(_))
            .then(|| {
                context
                    .breakpoints
                    .check(context.recording, context.probe, false)
            })
            .flatten();
        let machine = &context.recording.machine;
        let is_sought = match self {
            Self::Step(plan) | Self::Place(plan) => plan
                .in_the_past(machine)
                .is_reached(machine, context.shows_library),
            Self::BeforeCreation(object) => !machine.objects().has_made(*object),
            Self::Write(_) => false,
            Self::Assignment(sought) => machine.current().is_some_and(|here| {
                sought.unanswered != Some((machine.clock(), here.address))
                    && machine.assigns(
                        sought.variable,
                        registers_named(machine.function(here), &sought.name),
                    )
            }),
        };
        if is_sought || pause.is_some() {
            *best = Some((
                machine.moment(),
                pause.filter(|pause| !is_sought || *pause != Reason::Breakpoint),
            ));
        }
    }

    /// Sets traps, so that a run to the floor passes no moment that is sought. `None` if only steps will do.
    fn arm(
        &self,
        recording: &mut Recording,
        breakpoints: &mut Breakpoints,
        shows_library: bool,
        is_wide: bool,
        armed: &mut Option<usize>,
    ) -> Option<Floor> {
        let machine = &recording.machine;
        let code = recording.machine.code();
        let run_limits = match self {
            Self::Step(plan) | Self::Place(plan) => plan.in_the_past(machine).run_limits(machine),
            _ => None,
        };
        let functions = Some(code.functions().size_hint().0);
        let mut traps = match (self, &run_limits) {
            (_, Some(run_limits)) => run_limits.traps.clone(),
            (Self::BeforeCreation(_), _) => return None,
            (Self::Step(plan) | Self::Place(plan), _) if !is_wide || !plan.ends_at_steps() => {
                return None;
            }
            _ if *armed == functions => return Some(Floor::default()),
            (Self::Step(_) | Self::Place(_), _) => code
                .functions()
                .filter(|function| shows_library || !function.signature.is_library)
                .flat_map(|function| code.steps(function))
                .collect(),
            (Self::Write(_), _) => Vec::new(),
            (Self::Assignment(sought), _) => {
                let may_assign = |function, address| {
                    matches!(code.op(address), Op::SetCell { .. })
                        || registers_named(function, &sought.name)
                            .any(|register| code.op(address).writes(register))
                };
                code.functions()
                    .flat_map(|function| {
                        function
                            .addresses()
                            .filter(move |&address| may_assign(function, address))
                    })
                    .collect()
            }
        };
        if let Self::Step(_) = self {
            traps.extend(breakpoints.addresses(recording));
        }
        *armed = functions.filter(|_| run_limits.is_none());
        recording.machine.set_breakpoints(traps);
        Some(run_limits.map_or(Floor::default(), |run_limits| run_limits.floor))
    }
}

fn registers_named<'a>(
    function: &'a solide_engine::vm::Function,
    name: &'a str,
) -> impl Iterator<Item = Register> {
    function
        .variables
        .iter()
        .filter_map(move |variable| match variable.location {
            Location::Register(register) if variable.name == name => Some(register),
            _ => None,
        })
}
