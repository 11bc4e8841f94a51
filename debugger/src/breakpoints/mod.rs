//! Breakpoints: what makes each one hit, and what it does then.

mod places;

use solide_engine::vm::{Address, Machine, Moment, Watch};
use solide_engine::{Language, Sources};

use crate::Reason;
use crate::probe::{Probe, split_at_braces};
use crate::recording::Recording;

/// Something that pauses a program, or logs a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breakpoint {
    /// When the breakpoint is checked.
    pub trigger: Trigger,
    /// An expression that must be true for the breakpoint to be hit.
    pub condition: Option<String>,
    /// The number of the first hit at which the breakpoint acts. 0 means the same as 1.
    pub from_hit: u64,
    /// A line to log in place of pausing, with expressions in braces.
    pub log: Option<String>,
}

/// What a breakpoint is on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Trigger {
    /// A line, counted from 0, of the source of a name. On a line without a step, the breakpoint
    /// acts on the next line that has a step.
    Line(String, usize),
    /// Every send of a selector, or call of a function.
    Selector(String),
    /// A write to a part of one object, or a message to it, in one run. The trigger comes from a
    /// [`Request`](crate::Request).
    Object {
        /// What is watched, such as `size of a Square #3`.
        title: String,
        /// What the machine is to look for.
        watch: Watch,
    },
}

impl From<Trigger> for Breakpoint {
    fn from(trigger: Trigger) -> Self {
        Self {
            trigger,
            condition: None,
            from_hit: 0,
            log: None,
        }
    }
}

impl Breakpoint {
    /// The first mistake of syntax in a condition. Its names are known only where it is evaluated.
    pub fn mistake_in_condition(condition: &str, language: &Language) -> Option<String> {
        let mistakes =
            (!condition.trim().is_empty()).then(|| language.check_expression(condition))?;
        let first = mistakes.into_iter().find(|mistake| !mistake.is_warning())?;
        Some(first.message)
    }

    /// The first mistake of syntax in the expressions of a log message.
    pub fn mistake_in_log(mut message: &str, language: &Language) -> Option<String> {
        loop {
            let (_, expression, after) = split_at_braces(message)?;
            if let Some(mistake) = Self::mistake_in_condition(expression, language) {
                return Some(format!("in {{{expression}}}: {mistake}"));
            }
            message = after;
        }
    }

    /// A plain breakpoint on a line, counted from 0.
    pub fn on_line(source: &str, line: usize) -> Self {
        Trigger::Line(source.into(), line).into()
    }
}

/// A session's breakpoints, which follow the code as it grows.
#[derive(Default)]
pub(crate) struct Breakpoints {
    all: Vec<Armed>,
    /// Whether the last breakpoint lasts only until the next pause.
    has_temporary: bool,
    /// The program's text after the last mend, whose lines the breakpoints count.
    pub latest: Option<Sources>,
    /// The addresses to stop at, in order, each with the index of its breakpoint.
    addresses: Vec<(Address, usize)>,
    /// The recording's count of loads and the number of functions when the addresses were found, if
    /// the addresses still hold.
    found_at: Option<(u64, usize)>,
}

struct Armed {
    breakpoint: Breakpoint,
    hits: u64,
    /// When the breakpoint was last counted, and the recording's count of loads then. A replay
    /// counts and logs nothing again.
    last_hit: Option<(Moment, u64)>,
    /// The clock at the first hit at which the breakpoint acts.
    active_since: Option<u64>,
}

impl From<Breakpoint> for Armed {
    fn from(breakpoint: Breakpoint) -> Self {
        Self {
            hits: 0,
            last_hit: None,
            active_since: (breakpoint.from_hit <= 1).then_some(0),
            breakpoint,
        }
    }
}

impl Breakpoints {
    /// Replaces the breakpoints. Those that stay as they are keep their counts.
    pub fn set(&mut self, breakpoints: &[Breakpoint]) {
        let temporary = self.all.pop_if(|_| self.has_temporary);
        let mut old = std::mem::take(&mut self.all);
        let mut armed = |new: &Breakpoint| {
            old.iter()
                .position(|old| old.breakpoint == *new)
                .map_or_else(|| new.clone().into(), |index| old.swap_remove(index))
        };
        self.all = breakpoints
            .iter()
            .map(&mut armed)
            .chain(temporary)
            .collect();
        self.forget_addresses();
    }

    pub fn set_temporary(&mut self, trigger: Option<Trigger>) {
        if self.has_temporary || trigger.is_some() {
            self.all.pop_if(|_| self.has_temporary);
            self.has_temporary = trigger.is_some();
            self.all
                .extend(trigger.map(|trigger| Armed::from(Breakpoint::from(trigger))));
            self.forget_addresses();
        }
    }

    /// How often each breakpoint has been hit.
    pub fn hits(&self) -> Vec<u64> {
        self.all.iter().map(|armed| armed.hits).collect()
    }

    /// Says that code may have been taken back.
    pub fn forget_addresses(&mut self) {
        self.found_at = None;
    }

    /// Says that what runs from a clock on is new.
    pub fn discard_future(&mut self, clock: u64) {
        for armed in &mut self.all {
            armed.last_hit = None;
            armed.active_since = armed.active_since.map(|since| since.min(clock));
        }
    }

    pub fn watches(&self) -> Vec<Watch> {
        self.all
            .iter()
            .filter_map(|armed| {
                if let Trigger::Object { watch, .. } = armed.breakpoint.trigger {
                    Some(watch)
                } else {
                    None
                }
            })
            .collect()
    }

    /// The instructions to stop at.
    pub fn addresses(&mut self, recording: &Recording) -> impl Iterator<Item = Address> {
        self.find_addresses(recording);
        self.addresses.iter().map(|&(address, _)| address)
    }

    fn find_addresses(&mut self, Recording { machine, loads, .. }: &Recording) {
        let now = Some((*loads, machine.code().functions().size_hint().0));
        if std::mem::replace(&mut self.found_at, now) != now {
            let of = |armed: &Armed| {
                armed
                    .breakpoint
                    .trigger
                    .addresses(machine, self.latest.as_ref())
            };
            self.addresses = self
                .all
                .iter()
                .enumerate()
                .flat_map(|(index, armed)| {
                    of(armed).into_iter().map(move |address| (address, index))
                })
                .collect();
            self.addresses.sort_unstable();
        }
    }

    /// Why the breakpoints pause the program at this moment, if they do. Only a run forward
    /// `counts` and logs.
    pub fn check(
        &mut self,
        recording: &mut Recording,
        probe: &mut Probe,
        counts: bool,
    ) -> Option<Reason> {
        let here = recording
            .machine
            .current()
            .filter(|_| !self.all.is_empty())?;
        self.find_addresses(recording);
        let from = &self.addresses[self
            .addresses
            .partition_point(|&(address, _)| address < here.address)..];
        let mut due = Vec::from_iter(
            from.iter()
                .take_while(|&&(address, _)| address == here.address)
                .map(|&(_, index)| index),
        );
        for seen in [
            recording.machine.written().map(|(watch, _)| watch),
            recording.machine.watched_message(),
        ]
        .into_iter()
        .flatten()
        {
            due.extend((0..self.all.len()).filter(|&index| matches!(self.all[index].breakpoint.trigger, Trigger::Object { watch, .. } if watch == seen)));
        }
        due.into_iter()
            .filter_map(|index| self.all[index].hit(recording, probe, counts))
            .fold(None, |first, reason| first.or(Some(reason)))
    }
}

impl Armed {
    fn hit(
        &mut self,
        recording: &mut Recording,
        probe: &mut Probe,
        counts: bool,
    ) -> Option<Reason> {
        if let Some(condition) = &self.breakpoint.condition {
            match probe.holds(recording, condition) {
                Ok(holds) => holds.then_some(())?,
                Err(why) => {
                    return Some(Reason::Trouble(format!(
                        "the condition {condition} has failed: {why}"
                    )));
                }
            }
        }
        let now = recording.machine.moment();
        let is_new = counts
            && self.last_hit.is_none_or(|(last, loads)| {
                now.clock > last.clock || (loads == recording.loads && now != last)
            });
        if is_new {
            self.hits += 1;
            self.last_hit = Some((now, recording.loads));
            self.active_since = self
                .active_since
                .or((self.hits >= self.breakpoint.from_hit).then_some(now.clock));
        }
        self.active_since.filter(|&since| since <= now.clock)?;
        match &self.breakpoint.log {
            Some(message) if is_new => {
                let line = probe.interpolate(recording, message);
                recording.console.log(&line);
                None
            }
            Some(_) => None,
            None => Some(self.breakpoint.trigger.reason(&recording.machine)),
        }
    }
}

impl Trigger {
    /// The instructions that the breakpoint stops at. Its line is counted in the `latest` text, if
    /// there was a mend.
    pub(crate) fn addresses(&self, machine: &Machine, latest: Option<&Sources>) -> Vec<Address> {
        match self {
            Self::Line(source, line) => places::on_line(machine, latest, source, *line),
            Self::Selector(name) => places::of_selector(machine, name),
            Self::Object { .. } => Vec::new(),
        }
    }

    pub(crate) fn reason(&self, machine: &Machine) -> Reason {
        match self {
            Self::Line(..) => Reason::Breakpoint,
            Self::Selector(name) => Reason::Found(format!("{name} is about to be sent")),
            Self::Object { title, watch } if machine.watched_message() == Some(*watch) => {
                Reason::Found(format!("{title} is about to get a message"))
            }
            Self::Object { title, .. } => Reason::Found(format!("{title} has just been written")),
        }
    }
}
