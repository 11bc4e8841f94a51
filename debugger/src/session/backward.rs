//! The ways back: steps, the timeline, the origins of values and objects, and restarting a frame.

use solide_engine::vm::{Activation, Identity, Location, Moment, Watch};

use super::{Activity, Reason, Session};
use crate::rewind::{Assignment, Limit, Means, Quest, Rewind, Search};
use crate::stepping::{Course, Goal, Motion};

/// A search through the past, and what it is for.
pub(super) struct Journey {
    rewind: Rewind,
    aim: Aim,
    /// Where it has set out from, and why the program was stopped there.
    origin: (Moment, Reason),
}

pub(super) enum Aim {
    Step,
    /// The write to what has this name.
    Write(String),
    /// The making of the cell of the variable of this name, where its frame is known.
    Owner(String),
    /// Something that these words say; they and the others are for when it is found and when not.
    Sight(String, String),
    /// The call of the frame of this name.
    Restart(String),
    /// Its origin, because of this.
    Return(String),
}

impl Session {
    /// Goes back by the mirror of a motion. With nothing on the way, it stops at the first step.
    pub fn reverse(&mut self, motion: Motion) {
        let Some(inspector) = self.inspector() else {
            return;
        };
        let course = match inspector.reason {
            Reason::Start => return,
            // The frames of the error are gone, so the first step leads back to those.
            Reason::End(Some(_)) if motion != Motion::Continue => return self.go_to(u64::MAX),
            // The end comes after all steps of the outermost frame, and no step leads to it from elsewhere.
            Reason::End(_) if motion == Motion::Out => Course::anywhere(Goal::NextStep),
            _ => Course::backwards(motion, inspector.machine, inspector.visible_activations()),
        };
        self.set_out(Quest::Step(course), Limit::At(self.present), Aim::Step);
    }

    /// Goes to the last step at or before a time of the [`Timeline`](crate::Timeline), in either direction.
    pub fn go_to(&mut self, clock: u64) {
        if !matches!(&self.activity, Activity::Paused(reason) if *reason != Reason::Start) {
            return;
        }
        let frontier = self.tape.history.frontier.unwrap_or(self.present);
        self.set_out(
            Quest::Place(Course::anywhere(Goal::NextStep)),
            Limit::Tick(clock.saturating_add(1)),
            Aim::Step,
        );
        if let Activity::Rewinding(journey) = &mut self.activity
            && clock >= frontier.clock
        {
            let reason = (journey.origin.0 == frontier).then(|| journey.origin.1.clone());
            journey.rewind.land(&mut self.tape, frontier, reason);
        }
    }

    pub(super) fn seek_write(&mut self, watch: Watch, name: String) {
        self.set_out(
            Quest::Write(watch),
            Limit::At(self.present),
            Aim::Write(name),
        );
    }

    pub(super) fn seek_creation(&mut self, object: Identity, label: &str) {
        let aim = Aim::Sight(
            format!("{label} is made here"),
            format!("{label} was made before the history starts, or by the debugger"),
        );
        self.set_out(Quest::Unmade(object), Limit::At(self.present), aim);
    }

    pub(super) fn seek_assignment(
        &mut self,
        activation: Activation,
        location: Location,
        name: String,
    ) -> Result<(), String> {
        let quest = self
            .assignment(activation, location, name.clone())
            .ok_or("the block has only a copy of it; ask in its own frame")?;
        self.set_out(quest, Limit::At(self.present), Aim::Write(name));
        Ok(())
    }

    pub(super) fn restart(&mut self, activation: Activation) -> Result<(), String> {
        let machine = &self.tape.machine;
        let birth = machine
            .birth(machine.frame(activation.depth))
            .ok_or("the first frame of a task has no call to go back to")?;
        let name = machine.function(activation).signature.name.to_string();
        self.set_out(
            Quest::Place(Course::anywhere(Goal::NextInstruction)),
            Limit::Tick(birth),
            Aim::Restart(name),
        );
        Ok(())
    }

    fn assignment(
        &self,
        activation: Activation,
        location: Location,
        name: String,
    ) -> Option<Quest> {
        let machine = &self.tape.machine;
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
        Some(Quest::Assignment(Assignment {
            variable,
            name,
            birth: frame.and_then(|frame| machine.birth(frame)),
            unanswered,
        }))
    }

    fn means(&mut self) -> Means<'_> {
        Means {
            tape: &mut self.tape,
            breakpoints: &mut self.breakpoints,
            probe: &mut self.probe,
            shows_library: self.shows_library,
        }
    }

    fn set_out(&mut self, quest: Quest, limit: Limit, aim: Aim) {
        let reason = match &self.activity {
            Activity::Paused(Reason::End(Some(fault))) => Reason::Fault(fault.clone()),
            Activity::Paused(reason) => reason.clone(),
            _ => return,
        };
        self.depart();
        self.tape.history.frontier.get_or_insert(self.present);
        self.search(quest, limit, aim, (self.present, reason));
    }

    fn search(&mut self, quest: Quest, limit: Limit, aim: Aim, origin: (Moment, Reason)) {
        self.activity = Activity::Rewinding(Box::new(Journey {
            rewind: Rewind::new(quest, limit, &mut self.means()),
            aim,
            origin,
        }));
    }

    /// Gives a search up, and goes back to where it has set out from.
    pub(super) fn turn_around(&mut self, mut journey: Box<Journey>, why: &str) {
        if !matches!(journey.aim, Aim::Return(_)) {
            journey.rewind.land(
                &mut self.tape,
                journey.origin.0,
                Some(journey.origin.1.clone()),
            );
            if !matches!(journey.aim, Aim::Step) {
                journey.aim = Aim::Return(why.into());
            }
        }
        self.activity = Activity::Rewinding(journey);
    }

    pub(super) fn go_back(&mut self, mut journey: Box<Journey>, budget: u64) {
        match journey.rewind.advance(&mut self.means(), budget) {
            Search::Unfinished => self.activity = Activity::Rewinding(journey),
            Search::Found(reason) => self.arrive(*journey, reason),
            Search::InVain => self.miss(journey),
        }
    }

    fn arrive(&mut self, Journey { aim, origin, .. }: Journey, reason: Option<Reason>) {
        let machine = &self.tape.machine;
        let here = self.tape.machine.moment();
        let reason = match aim {
            Aim::Step => reason.unwrap_or(Reason::Step),
            Aim::Return(why) => {
                self.desk.refuse(&why);
                origin.1
            }
            Aim::Write(name) => self.sight(format!("{name} gets that value here")),
            Aim::Sight(words, _) => self.sight(words),
            Aim::Owner(name) => {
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
                    Some(quest) => {
                        return self.search(quest, Limit::At(here), Aim::Write(name), origin);
                    }
                    None => self.sight(format!(
                        "{name} has that value when a block first takes it here"
                    )),
                }
            }
            Aim::Restart(name) => {
                self.stop(Reason::Step);
                self.discard_future();
                let trial = self.tape.machine.begin_trial();
                self.seal(trial);
                self.desk.confirm(format!("restarted {name}"));
                return self.run(
                    Course::anywhere(Goal::NextStep),
                    Reason::Found(format!("{name} starts again")),
                );
            }
        };
        if self.tape.history.frontier == Some(here) {
            self.tape.history.frontier = None;
        }
        self.stop(reason);
    }

    fn sight(&mut self, words: String) -> Reason {
        self.desk.confirm(words.clone());
        Reason::Found(words)
    }

    /// A value that nothing has written was there from the start of its object or its frame.
    fn miss(&mut self, journey: Box<Journey>) {
        let older =
            |name: &str| format!("{name} has had that value since before the history starts");
        let limit = Limit::At(journey.origin.0);
        let call = Quest::Place(Course::anywhere(Goal::NextInstruction));
        let (quest, limit, aim) = match (&journey.aim, &journey.rewind.quest) {
            (Aim::Step, _) => {
                self.tape.load(0);
                return self.run(
                    Course::anywhere(Goal::Arrival),
                    Reason::Found("the history starts here".into()),
                );
            }
            (Aim::Write(name), Quest::Write(watch)) => (
                Quest::Unmade(watch.object),
                limit,
                Aim::Sight(
                    format!("{name} has had that value since its object was made here"),
                    older(name),
                ),
            ),
            (
                Aim::Write(name),
                Quest::Assignment(Assignment {
                    birth: Some(birth), ..
                }),
            ) => (
                call,
                Limit::Tick(*birth),
                Aim::Sight(
                    format!("{name} gets that value from this call"),
                    older(name),
                ),
            ),
            (Aim::Write(name), Quest::Assignment(sought))
                if let (None, Some(cell)) = (sought.variable.register, sought.variable.cell) =>
            {
                (Quest::Unmade(cell), limit, Aim::Owner(name.clone()))
            }
            (aim, _) => {
                let why = match aim {
                    Aim::Write(name) | Aim::Owner(name) => older(name),
                    Aim::Restart(name) => format!("{name} was called before the history starts"),
                    Aim::Sight(_, why) | Aim::Return(why) => why.clone(),
                    Aim::Step => String::new(),
                };
                return self.turn_around(journey, &why);
            }
        };
        self.search(quest, limit, aim, journey.origin);
    }
}
