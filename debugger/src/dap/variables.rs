//! Scopes and variables: the outline, the registers and the lookup, a level at a time.

use std::ops::Range;

use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};
use solide_engine::vm::{Activation, TaskId};

use super::debuggee::Debuggee;
use super::protocol::{Answer, Client, Filter, InFrame, Variables, page};
use crate::inspect::Inspector;
use crate::inspect::branch::Branch;
use crate::{ChainRow, Delegation, Focus, Path, RowKind, Verdict};

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub task: TaskId,
    pub activation: Activation,
}

impl Frame {
    pub fn focus(self) -> Focus {
        Focus {
            task: Some(self.task),
            activation: Some(self.activation),
            ..Focus::default()
        }
    }
}

/// What a `variablesReference` stands for.
pub(super) struct Container {
    frame: Frame,
    content: Content,
    /// The children that the client has been given, which it names when it wants to change one.
    listed: FxHashMap<String, Path>,
}

#[derive(Clone)]
enum Content {
    /// The children of a row; the empty path has the frame's variables.
    Row(Path),
    /// Some of a row's elements.
    ElementRange(Path, Range<usize>),
    Registers,
    Delegation,
}

const STALE_VALUE_MESSAGE: &str = "this value is no longer there";

impl Debuggee {
    /// The most elements that a client gets at once if it does not page. Beyond that, it gets
    /// ranges to open.
    const MAX_UNPAGED: usize = 1000;

    pub fn scopes(&mut self, InFrame { frame_id }: InFrame) -> Answer {
        let frame = self.frame(Some(frame_id))?;
        let scopes = [
            ("Locals", Some("locals"), Content::Row(Path::default())),
            ("Registers", Some("registers"), Content::Registers),
            ("Delegation", None, Content::Delegation),
        ];
        let scope = |(name, hint, content)| json!({"name": name, "presentationHint": hint, "variablesReference": self.add_container(frame, content), "expensive": false});
        Ok(json!({"scopes": scopes.map(scope)}))
    }

    /// Answers `variables`. Without a filter, the elements come before the named children.
    pub fn variables(&mut self, asked: Variables, client: Client) -> Answer {
        let reference = asked.variables_reference;
        let wanted = page(asked.start, asked.count);
        let container = self.containers.get(reference)?;
        let frame = container.frame;
        let content = container.content.clone();
        let mut inspector = self.inspector(frame)?;
        let plain = |rows: Vec<(String, String)>| {
            let rows = rows
                .into_iter()
                .skip(wanted.start)
                .take(wanted.len())
                .filter(|_| asked.filter != Some(Filter::Indexed));
            let mut rows = Vec::from_iter(rows);
            make_unique(rows.iter_mut().map(|(name, _)| name));
            let variable = |(name, value)| json!({"name": name, "value": value, "variablesReference": 0, "presentationHint": {"attributes": ["readOnly"]}});
            Ok(json!({"variables": Vec::from_iter(rows.into_iter().map(variable))}))
        };
        let (path, mut elements, has_names) = match content {
            Content::Registers => {
                let rows = inspector.registers(frame.activation).into_iter();
                return plain(
                    rows.map(|row| {
                        (
                            format!("{} {}", row.register, row.variable)
                                .trim_end()
                                .into(),
                            row.value,
                        )
                    })
                    .collect(),
                );
            }
            Content::Delegation => {
                return plain(lookup_rows(inspector.next_lookup(frame.activation)));
            }
            Content::Row(path) => {
                let count = inspector
                    .branch(frame.activation, &path)
                    .map_or(0, |branch| branch.elements);
                (path, 0..count, true)
            }
            Content::ElementRange(path, elements) => (path, elements, false),
        };
        if asked.filter == Some(Filter::Named) {
            elements = 0..0;
        }
        let count = elements.len();
        let indices =
            elements.start + wanted.start.min(count)..elements.start + wanted.end.min(count);
        let is_paged = client.supports_variable_paging == Some(true) || wanted.end < usize::MAX;
        let is_divided = !is_paged && indices.len() > Self::MAX_UNPAGED;
        let mut branches = Vec::new();
        if !is_divided && !indices.is_empty() {
            branches = inspector
                .element_branches(frame.activation, &path, indices.clone())
                .ok_or(STALE_VALUE_MESSAGE)?;
        }
        if has_names && asked.filter != Some(Filter::Indexed) {
            let mut named = inspector
                .named_branches(frame.activation, &path)
                .ok_or(STALE_VALUE_MESSAGE)?;
            make_unique(named.iter_mut().map(|branch| &mut branch.row.name));
            branches.extend(
                named
                    .into_iter()
                    .take(wanted.end.saturating_sub(count))
                    .skip(wanted.start.saturating_sub(count)),
            );
        }
        let mut variables = if is_divided {
            self.element_ranges(frame, &path, indices)
        } else {
            Vec::new()
        };
        for branch in branches {
            let name = branch.row.name.clone();
            let path = branch.row.path.clone();
            let mut variable = self.variable(frame, branch, "value");
            variable["name"] = name.as_str().into();
            variables.push(variable);
            self.containers.get(reference)?.listed.insert(name, path);
        }
        Ok(json!({"variables": variables}))
    }

    /// The row that has a name in a container; `None` if the container holds no rows of the
    /// outline.
    pub fn child(&mut self, reference: usize, name: &str) -> Result<(Frame, Option<Path>), String> {
        let container = self.containers.get(reference)?;
        let frame = container.frame;
        let path = match (
            container.listed.get(name).cloned(),
            container.content.clone(),
        ) {
            (_, Content::Registers | Content::Delegation) => return Ok((frame, None)),
            (None, Content::Row(path)) => {
                let named = self
                    .inspector(frame)?
                    .named_branches(frame.activation, &path)
                    .ok_or(STALE_VALUE_MESSAGE)?;
                named
                    .into_iter()
                    .find(|branch| branch.row.name == name)
                    .map(|branch| branch.row.path)
            }
            (listed, _) => listed,
        };
        Ok((
            frame,
            Some(path.ok_or_else(|| format!("there is no {name} here"))?),
        ))
    }

    /// Evaluates an expression that must not change the program.
    pub fn peek(&mut self, frame: Frame, expression: &str) -> Answer {
        let path = self.session.peek(&frame.focus(), expression)?;
        self.result(frame, &path, "result")
            .ok_or(STALE_VALUE_MESSAGE.into())
    }

    /// A row as the body of a response, whose `field` has its value.
    pub fn result(&mut self, frame: Frame, path: &Path, field: &str) -> Option<Json> {
        let branch = self.inspector(frame).ok()?.branch(frame.activation, path)?;
        Some(self.variable(frame, branch, field))
    }

    fn variable(&mut self, frame: Frame, Branch { row, elements }: Branch, field: &str) -> Json {
        let value = match (row.kind, &row.source) {
            (RowKind::Unassigned, _) => "unassigned".into(),
            (RowKind::Method, Some(place)) if row.value.is_empty() => {
                format!("a method at {place}")
            }
            _ if row.refers_to.is_empty() => row.value,
            _ => format!("{} (refers to {})", row.value, row.refers_to),
        };
        let kind = match row.kind {
            RowKind::Method => "method",
            RowKind::Parent | RowKind::WritableParent => "baseClass",
            RowKind::Group => "virtual",
            _ => "data",
        };
        let is_fixed = matches!(
            row.kind,
            RowKind::ReadOnly | RowKind::Parent | RowKind::Method | RowKind::Group
        );
        json!({
            field: value,
            "type": (!row.ty.is_empty()).then_some(row.ty),
            "presentationHint": {"kind": kind, "attributes": is_fixed.then_some(["readOnly"])},
            "variablesReference": row.is_open.map_or(0, |_| self.add_container(frame, Content::Row(row.path))),
            "indexedVariables": (elements > 0).then_some(elements),
        })
    }

    fn element_ranges(&mut self, frame: Frame, path: &Path, indices: Range<usize>) -> Vec<Json> {
        let mut size = Self::MAX_UNPAGED;
        let first = self.session.machine().first_index();
        while indices.len().div_ceil(size) > Self::MAX_UNPAGED {
            size *= Self::MAX_UNPAGED;
        }
        let element_range = |start: usize| {
            let end = indices.end.min(start + size);
            let reference =
                self.add_container(frame, Content::ElementRange(path.clone(), start..end));
            json!({"name": format!("[{}..{}]", first + start, first + end - 1), "value": "", "variablesReference": reference, "indexedVariables": end - start, "presentationHint": {"kind": "virtual"}})
        };
        indices.clone().step_by(size).map(element_range).collect()
    }

    fn add_container(&mut self, frame: Frame, content: Content) -> usize {
        self.containers.add(Container {
            frame,
            content,
            listed: FxHashMap::default(),
        })
    }

    fn inspector(&mut self, frame: Frame) -> Result<Inspector<'_>, String> {
        let focus = frame.focus();
        self.session.choose_task(&focus);
        let is_there = |inspector: &Inspector| {
            inspector.machine.task() == frame.task && inspector.chosen(&focus) == frame.activation
        };
        self.session
            .inspector()
            .filter(is_there)
            .ok_or("this frame is no longer there".into())
    }
}

/// Makes the names differ, because clients tell variables apart by their names.
fn make_unique<'a>(names: impl Iterator<Item = &'a mut String>) {
    let mut counts = FxHashMap::<String, usize>::default();
    for name in names {
        let count = counts.entry(name.clone()).or_default();
        *count += 1;
        if *count > 1 {
            *name += &format!(" ({count})");
        }
    }
}

fn lookup_rows(lookup: Delegation) -> Vec<(String, String)> {
    let first = if lookup.is_of_observers {
        "event"
    } else {
        "receiver"
    };
    let link = |row: ChainRow| {
        let verdict = match row.verdict {
            Verdict::Unvisited => "",
            Verdict::NotHere => ": not here",
            Verdict::Found => ": found",
            Verdict::Hidden => ": hidden",
            Verdict::Shared => ": listed above",
            Verdict::Cycle => ": a cycle",
            Verdict::Start => ": the lookup starts above it",
        };
        let content = row.source.map_or(row.content, |place| place.to_string());
        let name = match (row.depth, &*row.link) {
            (0, _) => first.into(),
            (depth, link) => format!("{depth} {link}").trim_end().into(),
        };
        (
            name,
            format!("{}{verdict} {content}", row.object)
                .trim_end()
                .into(),
        )
    };
    let selector = lookup
        .selector
        .map(|selector| ("selector".into(), selector));
    let notes = lookup.notes.into_iter().map(|note| ("note".into(), note));
    selector
        .into_iter()
        .chain(lookup.chain.into_iter().map(link))
        .chain(notes)
        .collect()
}
