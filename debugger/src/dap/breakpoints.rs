//! The client's breakpoints, which it may set before there is a program.

use serde_json::{Value as Json, json};

use super::Files;
use super::debuggee::Debuggee;
use super::protocol::{
    Answer, BreakpointOptions, Client, OnData, OnFunction, OnLine, Outbox, SetBreakpoints,
    SetExceptionBreakpoints,
};
use super::sources::Origin;
use crate::{Breakpoint, Place, Reason, Trigger};

pub(super) struct Table {
    rows: Vec<Row>,
    made: usize,
    /// What `dataBreakpointInfo` has offered. A `dataId` is an index.
    offered: Vec<Trigger>,
    pub stops_at_errors: bool,
    pub stops_at_end: bool,
}

/// A request replaces all the breakpoints of one group.
#[derive(Clone, PartialEq)]
pub(super) enum Group {
    Source(Origin),
    Functions,
    Data,
}

struct Row {
    id: usize,
    group: Group,
    /// The trigger of a line gets its source's name, and its real line, when it is bound.
    breakpoint: Result<Breakpoint, String>,
}

impl Table {
    pub fn new() -> Self {
        Self {
            rows: Vec::new(),
            made: 0,
            offered: Vec::new(),
            stops_at_errors: true,
            stops_at_end: false,
        }
    }

    pub fn set_lines(
        &mut self,
        asked: SetBreakpoints,
        client: Client,
        files: &dyn Files,
    ) -> Result<Group, String> {
        let group = Group::Source(Origin::of(&asked.source, files)?);
        let plain = asked.lines.into_iter().flatten().map(|line| OnLine {
            line,
            options: BreakpointOptions::default(),
        });
        let lines = asked.breakpoints.unwrap_or_else(|| plain.collect());
        Ok(self.replace(
            group,
            lines.into_iter().map(|OnLine { line, options }| {
                let line = line
                    .checked_sub(client.first_line())
                    .ok_or("lines count from 1")?;
                with_options(Trigger::Line(String::new(), line), options)
            }),
        ))
    }

    pub fn set_functions(&mut self, asked: Vec<OnFunction>) -> Group {
        let made = |OnFunction { name, options }| {
            with_options(Trigger::Selector(name.trim().into()), options)
        };
        self.replace(Group::Functions, asked.into_iter().map(made))
    }

    pub fn set_data(&mut self, asked: Vec<OnData>) -> Group {
        let made = Vec::from_iter(asked.into_iter().map(|data| {
            if data.access_type.is_some_and(|access| access != "write") {
                return Err("only writes can be watched".into());
            }
            let trigger = data
                .data_id
                .parse()
                .ok()
                .and_then(|index: usize| self.offered.get(index));
            with_options(
                trigger.ok_or("this dataId is not of this run")?.clone(),
                data.options,
            )
        }));
        self.replace(Group::Data, made)
    }

    pub fn set_filters(
        &mut self,
        SetExceptionBreakpoints { filters }: SetExceptionBreakpoints,
    ) -> Answer {
        if let Some(unknown) = filters
            .iter()
            .find(|filter| !matches!(filter.as_str(), "error" | "end"))
        {
            return Err(format!(
                "there is no filter {unknown}; there are error and end"
            ));
        }
        let has = |name| filters.iter().any(|filter| filter == name);
        self.stops_at_errors = has("error");
        self.stops_at_end = has("end");
        Ok(json!({"breakpoints": vec![json!({"verified": true}); filters.len()]}))
    }

    /// Answers the `dataId` of a trigger.
    pub fn offer(&mut self, trigger: Trigger) -> String {
        let known = self.offered.iter().position(|offered| *offered == trigger);
        let index = known.unwrap_or(self.offered.len());
        self.offered.extend(known.is_none().then_some(trigger));
        index.to_string()
    }

    /// Puts a group that has been replaced into effect, and answers its request.
    pub fn apply(
        &mut self,
        group: &Group,
        mut debuggee: Option<&mut Debuggee>,
        client: Client,
    ) -> Json {
        let rows = self.rows.iter_mut().filter(|row| row.group == *group);
        let states = Vec::from_iter(rows.map(|row| row.bind(debuggee.as_deref_mut(), client)));
        if let Some(debuggee) = debuggee {
            self.arm(debuggee);
        }
        json!({"breakpoints": states})
    }

    /// Puts into effect what was set before the launch.
    pub fn apply_early(&mut self, debuggee: &mut Debuggee, client: Client, outbox: &mut Outbox) {
        for row in &mut self.rows {
            outbox.event(
                "breakpoint",
                json!({"reason": "changed", "breakpoint": row.bind(Some(debuggee), client)}),
            );
        }
        self.arm(debuggee);
    }

    /// The protocol's name for a stop that breakpoints have caused, and their ids.
    pub fn causes(
        &self,
        debuggee: &Debuggee,
        reason: &Reason,
    ) -> Option<(&'static str, Vec<usize>)> {
        let machine = debuggee.session.machine();
        let here = Place::of_activation(machine, machine.current()?);
        let is_cause = |row: &&Row| {
            row.breakpoint.as_ref().is_ok_and(|Breakpoint { trigger, log, .. }| {
            let is_elsewhere = matches!(trigger, Trigger::Line(name, line) if name != here.source.name() || *line != here.line());
            log.is_none() && !is_elsewhere && trigger.reason(machine) == *reason
        })
        };
        let rows = Vec::from_iter(self.rows.iter().filter(is_cause));
        let kind = match rows.first()?.group {
            Group::Source(_) => "breakpoint",
            Group::Functions => "function breakpoint",
            Group::Data => "data breakpoint",
        };
        Some((kind, rows.iter().map(|row| row.id).collect()))
    }

    fn replace(
        &mut self,
        group: Group,
        breakpoints: impl IntoIterator<Item = Result<Breakpoint, String>>,
    ) -> Group {
        self.rows.retain(|row| row.group != group);
        for breakpoint in breakpoints {
            self.made += 1;
            self.rows.push(Row {
                id: self.made,
                group: group.clone(),
                breakpoint,
            });
        }
        group
    }

    fn arm(&self, debuggee: &mut Debuggee) {
        let armed = Vec::from_iter(
            self.rows
                .iter()
                .filter_map(|row| row.breakpoint.clone().ok()),
        );
        debuggee.session.set_breakpoints(&armed);
    }
}

impl Row {
    /// Finds the breakpoint's place in the program, and answers its state for the client.
    fn bind(&mut self, debuggee: Option<&mut Debuggee>, client: Client) -> Json {
        let asked_line = match self.breakpoint {
            Ok(Breakpoint {
                trigger: Trigger::Line(_, line),
                ..
            }) => Some(line + client.first_line()),
            _ => None,
        };
        let id = self.id;
        let unverified = |reason, why: &str| json!({"id": id, "verified": false, "line": asked_line, "reason": reason, "message": why});
        let placed = match (&mut self.breakpoint, debuggee) {
            (Err(why), _) => Err(why.clone()),
            (_, None) => return unverified("pending", "the program is not launched yet"),
            (Ok(breakpoint), Some(debuggee)) => check(breakpoint, debuggee)
                .and_then(|()| place(&mut breakpoint.trigger, &self.group, debuggee)),
        };
        match placed {
            Ok(place) => {
                json!({"id": id, "verified": true, "source": place["source"], "line": place["line"]})
            }
            Err(why) => {
                self.breakpoint = Err(why.clone());
                unverified("failed", &why)
            }
        }
    }
}

fn check(breakpoint: &Breakpoint, debuggee: &Debuggee) -> Result<(), String> {
    let condition = breakpoint.condition.as_deref().unwrap_or_default();
    let log = breakpoint.log.as_deref().unwrap_or_default();
    if let Some(mistake) = Breakpoint::mistake_in_condition(condition, debuggee.language) {
        return Err(format!("in the condition: {mistake}"));
    }
    Breakpoint::mistake_in_log(log, debuggee.language).map_or(Ok(()), Err)
}

/// Moves a trigger to the line that it acts on, and answers that place if it has one.
fn place(trigger: &mut Trigger, group: &Group, debuggee: &mut Debuggee) -> Answer {
    if !debuggee.is_debugged {
        return Err("the program runs without debugging".into());
    }
    if let (Trigger::Line(name, _), Group::Source(origin)) = (&mut *trigger, group) {
        *name = debuggee.sources.find(origin)?.name().into();
    }
    let machine = debuggee.session.machine();
    match (trigger.addresses(machine, None).first(), trigger) {
        (Some(&address), Trigger::Line(_, line)) => {
            let mark = machine.code().mark(address);
            let place = Place::new(machine, mark.span, mark.anchor);
            *line = place.line();
            Ok(debuggee.sources.place(&place))
        }
        (None, Trigger::Line(..)) => Err("there is no code on this line or after it".into()),
        (None, Trigger::Selector(name)) => {
            Err(format!("nothing in the program sends or calls {name}"))
        }
        _ => Ok(Json::Null),
    }
}

fn with_options(trigger: Trigger, options: BreakpointOptions) -> Result<Breakpoint, String> {
    let given = |text: Option<String>| text.filter(|text| !text.trim().is_empty());
    let from_hit = given(options.hit_condition).map_or(Ok(0), |text| {
        first_hit(text.trim())
            .ok_or_else(|| format!("a hit condition is N, >= N or > N, and `{text}` is not"))
    })?;
    Ok(Breakpoint {
        trigger,
        condition: given(options.condition),
        from_hit,
        log: given(options.log_message),
    })
}

fn first_hit(text: &str) -> Option<u64> {
    let number = |text: &str| text.trim().parse::<u64>().ok();
    match (text.strip_prefix(">="), text.strip_prefix('>')) {
        (Some(least), _) => number(least),
        (None, Some(passed)) => number(passed)?.checked_add(1),
        (None, None) => number(text),
    }
}
