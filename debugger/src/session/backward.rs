//! The ways back: steps, the timeline, the origins of values and objects, and restarting a frame.

use solide_engine::vm::{Activation, Identity, Location, Moment, Watch};

use super::{Activity, Reason, Session};
use crate::rewind::{Assignment, Limit, Rewind, Search, SearchContext, SearchTarget};
use crate::stepping::{Goal, Motion, StepPlan};

/// A search through the past, and what it is for.
pub(super) struct BackwardSearch {
    rewind: Rewind,
    purpose: SearchPurpose,
    /// Where the search started, and why the program was stopped there.
    origin: (Moment, Reason),
}

pub(super) enum SearchPurpose {
    Step,
    /// The write to the variable, the slot or the element of this name.
    Write(String),
    /// The making of the cell of the variable of this name, where its frame is known.
    Owner(String),
    /// A moment to report, with the message for when it is found and the message for when it is
    /// not.
    Report(String, String),
    /// The call of the frame of this name.
    Restart(String),
    /// The moment where the search started, which it returns to for this reason.
    Return(String),
}

impl Session {
    /// Goes back by the mirror of a motion. With nothing on the way, it stops at the first step.
    pub fn reverse(&mut self, motion: Motion) {
        let Some(inspector) = self.inspector() else {
            return;
        };
        let plan = match inspector.reason {
            Reason::Start => return,
            // The frames of the error are gone, so the first step leads back to them.
            Reason::End(Some(_)) if motion != Motion::Continue => return self.go_to(u64::MAX),
            // The end comes after all steps of the outermost frame, and no step leads to it from elsewhere.
            Reason::End(_) if motion == Motion::Out => StepPlan::anywhere(Goal::NextStep),
            _ => StepPlan::backwards(motion, inspector.machine, inspector.visible_activations()),
        };
        self.start_search(
            SearchTarget::Step(plan),
            Limit::At(self.present),
            SearchPurpose::Step,
        );
    }

    /// Goes to the last step at or before a time of the [`Timeline`](crate::Timeline), in either direction.
    pub fn go_to(&mut self, clock: u64) {
        if !matches!(&self.activity, Activity::Paused(reason) if *reason != Reason::Start) {
            return;
        }
        let frontier = self.recording.history.frontier.unwrap_or(self.present);
        self.start_search(
            SearchTarget::Place(StepPlan::anywhere(Goal::NextStep)),
            Limit::Tick(clock.saturating_add(1)),
            SearchPurpose::Step,
        );
        if let Activity::Rewinding(search) = &mut self.activity
            && clock >= frontier.clock
        {
            let reason = (search.origin.0 == frontier).then(|| search.origin.1.clone());
            search.rewind.land(&mut self.recording, frontier, reason);
        }
    }

    pub(super) fn seek_write(&mut self, watch: Watch, name: String) {
        self.start_search(
            SearchTarget::Write(watch),
            Limit::At(self.present),
            SearchPurpose::Write(name),
        );
    }

    pub(super) fn seek_creation(&mut self, object: Identity, label: &str) {
        let purpose = SearchPurpose::Report(
            format!("{label} is made here"),
            format!("{label} was made before the history starts, or by the debugger"),
        );
        self.start_search(
            SearchTarget::BeforeCreation(object),
            Limit::At(self.present),
            purpose,
        );
    }

    pub(super) fn seek_assignment(
        &mut self,
        activation: Activation,
        location: Location,
        name: String,
    ) -> Result<(), String> {
        let target = self
            .assignment(activation, location, name.clone())
            .ok_or("the block has only a copy of it; ask in its own frame")?;
        self.start_search(target, Limit::At(self.present), SearchPurpose::Write(name));
        Ok(())
    }

    pub(super) fn restart(&mut self, activation: Activation) -> Result<(), String> {
        let machine = &self.recording.machine;
        let birth = machine
            .birth(machine.frame(activation.depth))
            .ok_or("the first frame of a task has no call to go back to")?;
        let name = machine.function(activation).signature.name.to_string();
        self.start_search(
            SearchTarget::Place(StepPlan::anywhere(Goal::NextInstruction)),
            Limit::Tick(birth),
            SearchPurpose::Restart(name),
        );
        Ok(())
    }

    fn assignment(
        &self,
        activation: Activation,
        location: Location,
        name: String,
    ) -> Option<SearchTarget> {
        let machine = &self.recording.machine;
        let variable = machine.variable_id(activation, location)?;
        let frame = variable.register.map(|(_, frame, _)| frame);
        let unanswered = frame
            .filter(|frame| frame.depth < machine.depth())
            .and_then(|frame| {
                Some((
                    machine.birth(machine.frame(frame.depth + 1))? - 1,
                    machine.activations_in(frame.depth).next()?.address,
                ))
            });
        Some(SearchTarget::Assignment(Assignment {
            variable,
            name,
            birth: frame.and_then(|frame| machine.birth(frame)),
            unanswered,
        }))
    }

    fn search_context(&mut self) -> SearchContext<'_> {
        SearchContext {
            recording: &mut self.recording,
            breakpoints: &mut self.breakpoints,
            probe: &mut self.probe,
            shows_library: self.shows_library,
        }
    }

    fn start_search(&mut self, target: SearchTarget, limit: Limit, purpose: SearchPurpose) {
        let reason = match &self.activity {
            Activity::Paused(Reason::End(Some(fault))) => Reason::Fault(fault.clone()),
            Activity::Paused(reason) => reason.clone(),
            _ => return,
        };
        self.prepare_to_move();
        self.recording.history.frontier.get_or_insert(self.present);
        self.search(target, limit, purpose, (self.present, reason));
    }

    fn search(
        &mut self,
        target: SearchTarget,
        limit: Limit,
        purpose: SearchPurpose,
        origin: (Moment, Reason),
    ) {
        self.activity = Activity::Rewinding(Box::new(BackwardSearch {
            rewind: Rewind::new(target, limit, &mut self.search_context()),
            purpose,
            origin,
        }));
    }

    /// Gives a search up, and goes back to where it started.
    pub(super) fn cancel_search(&mut self, mut search: Box<BackwardSearch>, why: &str) {
        if !matches!(search.purpose, SearchPurpose::Return(_)) {
            search.rewind.land(
                &mut self.recording,
                search.origin.0,
                Some(search.origin.1.clone()),
            );
            if !matches!(search.purpose, SearchPurpose::Step) {
                search.purpose = SearchPurpose::Return(why.into());
            }
        }
        self.activity = Activity::Rewinding(search);
    }

    pub(super) fn advance_search(&mut self, mut search: Box<BackwardSearch>, budget: u64) {
        match search.rewind.advance(&mut self.search_context(), budget) {
            Search::Unfinished => self.activity = Activity::Rewinding(search),
            Search::Found(reason) => self.finish_found(*search, reason),
            Search::NotFound => self.finish_not_found(search),
        }
    }

    fn finish_found(
        &mut self,
        BackwardSearch {
            purpose, origin, ..
        }: BackwardSearch,
        reason: Option<Reason>,
    ) {
        let machine = &self.recording.machine;
        let here = self.recording.machine.moment();
        let reason = match purpose {
            SearchPurpose::Step => reason.unwrap_or(Reason::Step),
            SearchPurpose::Return(why) => {
                self.results.report_failure(&why);
                origin.1
            }
            SearchPurpose::Write(name) => self.report_found(format!("{name} gets that value here")),
            SearchPurpose::Report(words, _) => self.report_found(words),
            SearchPurpose::Owner(name) => {
                let activation = machine.current().expect("it makes a block");
                let location = machine
                    .code()
                    .variables_at(activation.address)
                    .into_iter()
                    .find(|variable| variable.name == name)
                    .map(|variable| variable.location);
                match location
                    .and_then(|location| self.assignment(activation, location, name.clone()))
                {
                    Some(target) => {
                        return self.search(
                            target,
                            Limit::At(here),
                            SearchPurpose::Write(name),
                            origin,
                        );
                    }
                    None => self.report_found(format!(
                        "{name} has that value when a block first takes it here"
                    )),
                }
            }
            SearchPurpose::Restart(name) => {
                self.stop(Reason::Step);
                self.discard_future();
                let trial = self.recording.machine.begin_trial();
                self.commit_edit(trial);
                self.results.report_success(format!("restarted {name}"));
                return self.run(
                    StepPlan::anywhere(Goal::NextStep),
                    Reason::Found(format!("{name} starts again")),
                );
            }
        };
        if self.recording.history.frontier == Some(here) {
            self.recording.history.frontier = None;
        }
        self.stop(reason);
    }

    fn report_found(&mut self, words: String) -> Reason {
        self.results.report_success(words.clone());
        Reason::Found(words)
    }

    /// A value that nothing has written was there from the start of its object or its frame.
    fn finish_not_found(&mut self, search: Box<BackwardSearch>) {
        let older =
            |name: &str| format!("{name} has had that value since before the history starts");
        let limit = Limit::At(search.origin.0);
        let call = SearchTarget::Place(StepPlan::anywhere(Goal::NextInstruction));
        let (target, limit, purpose) = match (&search.purpose, &search.rewind.target) {
            (SearchPurpose::Step, _) => {
                self.recording.load(0);
                return self.run(
                    StepPlan::anywhere(Goal::Arrival),
                    Reason::Found("the history starts here".into()),
                );
            }
            (SearchPurpose::Write(name), SearchTarget::Write(watch)) => (
                SearchTarget::BeforeCreation(watch.object),
                limit,
                SearchPurpose::Report(
                    format!("{name} has had that value since its object was made here"),
                    older(name),
                ),
            ),
            (
                SearchPurpose::Write(name),
                SearchTarget::Assignment(Assignment {
                    birth: Some(birth), ..
                }),
            ) => (
                call,
                Limit::Tick(*birth),
                SearchPurpose::Report(
                    format!("{name} gets that value from this call"),
                    older(name),
                ),
            ),
            (SearchPurpose::Write(name), SearchTarget::Assignment(sought))
                if let (None, Some(cell)) = (sought.variable.register, sought.variable.cell) =>
            {
                (
                    SearchTarget::BeforeCreation(cell),
                    limit,
                    SearchPurpose::Owner(name.clone()),
                )
            }
            (purpose, _) => {
                let why = match purpose {
                    SearchPurpose::Write(name) | SearchPurpose::Owner(name) => older(name),
                    SearchPurpose::Restart(name) => {
                        format!("{name} was called before the history starts")
                    }
                    SearchPurpose::Report(_, why) | SearchPurpose::Return(why) => why.clone(),
                    SearchPurpose::Step => String::new(),
                };
                return self.cancel_search(search, &why);
            }
        };
        self.search(target, limit, purpose, search.origin);
    }
}
