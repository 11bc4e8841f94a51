//! The profiler: exact counts of calls, and where the time went.
//!
//! [`recorder`] follows the machine, [`stopwatch`] says when to take a sample, [`samples`] keeps
//! the times, and [`rows`] names what is called. This file has what is reported.

mod paths;
mod recorder;
mod rows;
mod samples;
mod stopwatch;

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::time::Duration;

use solide_engine::vm::Machine;

use self::recorder::Recorder;
use crate::Place;

/// What a program has done so far.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    /// A row for everything that was called, the greatest own time first.
    pub rows: Vec<ProfileRow>,
    /// The time of each line of the user's, with that of the built-ins and the library methods
    /// that it calls. The greatest is first.
    pub lines: Vec<(Place, Duration)>,
    /// The sum of the own times.
    pub time: Duration,
}

/// A method, a block, a function or a built-in.
#[derive(Clone, Debug)]
pub struct ProfileRow {
    /// The callee's name, as the stack shows it.
    pub name: String,
    /// The callee's source; `None` for a built-in.
    pub place: Option<Place>,
    /// Whether the callee comes with the language.
    pub is_library: bool,
    /// How often the callee was called.
    pub calls: u64,
    /// How long the callee was on a running stack, with recursive calls counted once.
    pub total: Duration,
    /// How long the callee was on top of the stack.
    pub own: Duration,
}

/// A column of a profile's table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ProfileColumn {
    /// [`ProfileRow::calls`].
    Calls,
    /// [`ProfileRow::total`].
    Total,
    /// [`ProfileRow::own`].
    #[default]
    Own,
    /// The total time of a call.
    AverageTotal,
    /// The own time of a call.
    AverageOwn,
    /// [`ProfileRow::name`].
    Name,
    /// Where the callee is written.
    Source,
}

impl Profile {
    /// Has a machine keep a profile from here on.
    pub fn start(machine: &mut Machine) {
        machine.watch(Recorder::new());
    }

    /// The profile of a machine that is profiled. Calls that have not ended count up to now.
    pub fn of(machine: &Machine) -> Option<Self> {
        let recorder = machine.watcher::<Recorder>()?;
        let mut lines = BTreeMap::new();
        for (address, time) in recorder.instruction_times() {
            let mark = machine.code().mark(address);
            let place = Place::new(machine, mark.place(), mark.anchor);
            let key = (mark.span.source.index(), place.line());
            lines.entry(key).or_insert((place, Duration::ZERO)).1 += time;
        }
        let mut lines = Vec::from_iter(lines.into_values());
        lines.sort_by_key(|&(_, time)| std::cmp::Reverse(time));
        let mut rows = recorder.rows(machine);
        rows.sort_by(|a, b| ProfileColumn::Own.compare(a, b));
        let time = rows.iter().map(|row| row.own).sum();
        Some(Self { rows, lines, time })
    }

    /// The lines that flame graph tools read, such as `main;fib 1200`, with own times in
    /// nanoseconds. There are none if the machine keeps no profile.
    pub fn folded_stacks(machine: &Machine) -> impl Iterator<Item = String> {
        let recorder = machine.watcher::<Recorder>();
        recorder.into_iter().flat_map(Recorder::folded_stacks)
    }

    /// The part of the whole time that `time` is, from 0 to 1.
    pub fn share(&self, time: Duration) -> f64 {
        time.div_duration_f64(self.time.max(Duration::from_nanos(1)))
    }

    /// A time to three digits, such as `12.3 ms`.
    pub fn spell(time: Duration) -> String {
        let mut amount = time.as_nanos() as f64;
        for unit in ["ns", "µs", "ms"] {
            match amount {
                ..9.995 if unit != "ns" => return format!("{amount:.2} {unit}"),
                ..99.95 if unit != "ns" => return format!("{amount:.1} {unit}"),
                ..999.5 => return format!("{amount:.0} {unit}"),
                _ => amount /= 1000.0,
            }
        }
        let decimals = usize::from(amount < 99.95) + usize::from(amount < 9.995);
        format!("{amount:.decimals$} s")
    }
}

impl ProfileColumn {
    /// The columns, from left to right.
    pub const ALL: [Self; 7] = [
        Self::Calls,
        Self::Total,
        Self::Own,
        Self::AverageTotal,
        Self::AverageOwn,
        Self::Name,
        Self::Source,
    ];

    /// The column's heading.
    pub fn title(self) -> &'static str {
        match self {
            Self::Calls => "calls",
            Self::Total => "total",
            Self::Own => "own",
            Self::AverageTotal => "avg total",
            Self::AverageOwn => "avg own",
            Self::Name => "name",
            Self::Source => "source",
        }
    }

    /// Whether the column holds numbers, and not text.
    pub fn is_numeric(self) -> bool {
        !matches!(self, Self::Name | Self::Source)
    }

    /// What the column shows of a row.
    pub fn cell(self, row: &ProfileRow) -> String {
        match (self, &row.place) {
            (Self::Calls, _) => row.calls.to_string(),
            (Self::Name, _) => row.name.clone(),
            (Self::Source, None) => "built-in".into(),
            (Self::Source, _) if row.is_library => "library".into(),
            (Self::Source, Some(place)) => place.to_string(),
            _ => Profile::spell(self.time(row)),
        }
    }

    /// Puts great numbers first, names by the alphabet, and the user's sources before the rest.
    pub fn compare(self, a: &ProfileRow, b: &ProfileRow) -> Ordering {
        fn source(row: &ProfileRow) -> (bool, Option<(&str, usize)>) {
            let place = row.place.as_ref();
            (
                row.is_library,
                place.map(|place| (place.source.name(), place.anchor)),
            )
        }
        let order = match self {
            Self::Calls => b.calls.cmp(&a.calls),
            Self::Name => a.name.to_lowercase().cmp(&b.name.to_lowercase()),
            Self::Source => source(a).cmp(&source(b)),
            _ => self.time(b).cmp(&self.time(a)),
        };
        order.then_with(|| (&a.name, source(a)).cmp(&(&b.name, source(b))))
    }

    fn time(self, row: &ProfileRow) -> Duration {
        let average = |time: Duration| time.div_f64(row.calls.max(1) as f64);
        match self {
            Self::Total => row.total,
            Self::AverageTotal => average(row.total),
            Self::AverageOwn => average(row.own),
            _ => row.own,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_rounds_into_the_next_unit() {
        let spelt = [0, 999, 1000, 9_996, 999_600, 12_340_000, 61_000_000_000]
            .map(|nanos| Profile::spell(Duration::from_nanos(nanos)));
        assert_eq!(
            spelt,
            [
                "0 ns", "999 ns", "1.00 µs", "10.0 µs", "1.00 ms", "12.3 ms", "61.0 s"
            ]
        );
    }
}
