//! The Delegation pane: the graph of parents, in the order of lookup, and where a selector is found.

use ratatui::style::Style;
use solide_debugger::{ChainRow, Delegation, Verdict};

use super::{PaneSpec, inspection, outlasting, print_place, spec};
use crate::editor::width;
use crate::ui::app::App;
use crate::ui::canvas::{Canvas, wrap};
use crate::ui::input::Input;
use crate::ui::layout::Dock;
use crate::ui::panes::Pane;
use crate::ui::widgets::{ListAction, ListState};

pub const PANE: PaneSpec = outlasting(spec(
    [Dock::CentreLower, Dock::RightLower],
    title,
    update,
    draw,
));

/// A longer chain is not indented further.
const DEEPEST_INDENT: usize = 6;

#[derive(Default)]
pub struct Chain {
    list: ListState,
}

impl Chain {
    /// Brings the end of a new lookup into view, with as much of its path as fits.
    pub fn follow(&mut self, delegation: &Delegation) {
        let found = delegation
            .chain
            .iter()
            .position(|link| link.verdict == Verdict::Found);
        self.list = ListState::default();
        self.list.choose(found.unwrap_or(0));
    }
}

/// Among other tabs the title has no room for the selector, which then heads the pane.
fn title(app: &App) -> String {
    let selector = app
        .runner
        .inspection()
        .and_then(|inspection| inspection.delegation.selector.as_ref());
    match selector.filter(|_| !app.layout.is_among_tabs(Pane::Delegation)) {
        Some(function) if is_of_observers(app) => format!("Observers: {function}"),
        Some(selector) => format!("Delegation: {selector}"),
        None => "Delegation".into(),
    }
}

fn is_of_observers(app: &App) -> bool {
    app.runner
        .inspection()
        .is_some_and(|inspection| inspection.delegation.is_of_observers)
}

fn heading(app: &App) -> Option<String> {
    let selector = app.runner.inspection()?.delegation.selector.as_ref()?;
    app.layout.is_among_tabs(Pane::Delegation).then(|| {
        if is_of_observers(app) {
            format!("observers of {selector}")
        } else {
            format!("lookup of {selector}")
        }
    })
}

/// The notes, wrapped to the pane.
fn notes(delegation: &Delegation, columns: usize) -> Vec<&str> {
    delegation
        .notes
        .iter()
        .flat_map(|note| wrap(note, columns.saturating_sub(2)))
        .collect()
}

fn update(app: &mut App, mut input: Input) {
    if let Input::Pointer(pointer) = &mut input {
        pointer.y -= isize::from(heading(app).is_some());
    }
    let Some(delegation) = app
        .runner
        .inspection()
        .map(|inspection| &inspection.delegation)
    else {
        return;
    };
    let Some(ListAction::Activated(index)) = app.chain.list.update(input, delegation.chain.len())
    else {
        return;
    };
    let link = delegation.chain[index].clone();
    match &link.source {
        Some(place) => _ = app.open_place(place),
        None => app.inform(in_full(&link)),
    }
}

/// A row in words, for the bottom line.
fn in_full(link: &ChainRow) -> String {
    let meaning = match link.verdict {
        Verdict::Unvisited => String::new(),
        Verdict::NotHere => ": searched in vain".into(),
        Verdict::Found => format!(": its slot answers, and holds {}", link.content),
        Verdict::Hidden => format!(": its slot is hidden, and holds {}", link.content),
        Verdict::Shared => ": listed above, and not searched again".into(),
        Verdict::Cycle => ": its own ancestor, and not searched again".into(),
        Verdict::Start => ": holds the running method, so the search starts at its parents".into(),
    };
    format!("{} {}{meaning}", link.link, link.object)
        .trim_start()
        .into()
}

fn draw(app: &mut App, canvas: &mut Canvas) {
    let Some(inspection) = inspection(&app.runner, canvas) else {
        return;
    };
    let heading = heading(app).inspect(|text| _ = canvas.print(1, 0, text, canvas.theme.dim));
    let canvas = &mut canvas.rows(heading.is_some().into(), usize::MAX);
    let (delegation, notes) = (
        &inspection.delegation,
        notes(&inspection.delegation, canvas.width()),
    );
    let height = delegation
        .chain
        .len()
        .min(canvas.height().saturating_sub(notes.len()).max(1));
    for (y, note) in (height..).zip(notes) {
        canvas.print(1, y, note, canvas.theme.hint);
    }
    let (chain, branches) = (&delegation.chain, branches(&delegation.chain));
    let end_of = |(link, branch): (&ChainRow, &String)| {
        1 + width(branch) + slot_width(link) + width(&link.object)
    };
    let widest = chain.iter().zip(&branches).map(end_of).max().unwrap_or(0);
    let is_terse = widest + 1 + "not here".len() > canvas.width();
    let longest = chain
        .iter()
        .map(|link| word(link.verdict, is_terse).len())
        .max();
    let last_column = canvas.width().saturating_sub(longest.unwrap_or(0));
    let column = (widest + 2).min(last_column);
    app.chain
        .list
        .draw(&mut canvas.rows(0, height), chain.len(), |row, index| {
            draw_link(row, &chain[index], &branches[index], column, is_terse);
        });
}

/// For each row, the lines that join it to the object whose parent it is.
fn branches(chain: &[ChainRow]) -> Vec<String> {
    // From the last row up: whether a later row hangs on the line of each depth.
    let mut goes_on = Vec::new();
    let branch = |link: &ChainRow| {
        goes_on.resize(link.depth, false);
        let Some((own, outer)) = goes_on.split_last_mut() else {
            return String::new();
        };
        let lines = outer
            .iter()
            .take(DEEPEST_INDENT)
            .map(|&goes_on| if goes_on { "│ " } else { "  " });
        let corner = if std::mem::replace(own, true) {
            "├ "
        } else {
            "└ "
        };
        lines.chain([corner]).collect()
    };
    let mut branches: Vec<_> = chain.iter().rev().map(branch).collect();
    branches.reverse();
    branches
}

/// The cells for the parent slot's name and the space after it.
fn slot_width(link: &ChainRow) -> usize {
    width(&link.link) + usize::from(!link.link.is_empty())
}

fn word(verdict: Verdict, is_terse: bool) -> &'static str {
    match verdict {
        Verdict::Unvisited => "",
        Verdict::NotHere if is_terse => "no",
        Verdict::NotHere => "not here",
        Verdict::Shared => "shared",
        Verdict::Cycle => "cycle",
        Verdict::Start => "start",
        Verdict::Found => "found",
        Verdict::Hidden => "hidden",
    }
}

fn draw_link(row: &mut Canvas, link: &ChainRow, branch: &str, column: usize, is_terse: bool) {
    let (theme, verdict) = (row.theme, word(link.verdict, is_terse));
    let style = match link.verdict {
        Verdict::Unvisited | Verdict::NotHere => theme.dim,
        Verdict::Shared | Verdict::Cycle | Verdict::Start => theme.hint,
        Verdict::Found => theme.found_slot,
        Verdict::Hidden => theme.hidden_slot,
    };
    let room = row
        .width()
        .saturating_sub(verdict.len() + usize::from(!verdict.is_empty()));
    let name = &mut row.span(0, 0, room);
    let mut x = name.print(1, 0, branch, theme.dim);
    if !link.link.is_empty() {
        // The slot's name gives way to the object, down to a few letters.
        let left = room.saturating_sub(x + 1 + width(&link.object)).max(4);
        x += name.span(x, 0, left).print(0, 0, &link.link, theme.dim) + 1;
    }
    let is_found = link.verdict == Verdict::Found;
    let x = name.print(
        x,
        0,
        &link.object,
        if is_found { style } else { Style::new() },
    );
    let x = row.print(column.max(x.min(room) + 1), 0, verdict, style);
    match &link.source {
        Some(place) => print_place(row, x, place),
        None if link.content.is_empty() || x + 4 > row.width() => {}
        None => _ = row.print(x, 0, &format!(": {}", link.content), style),
    }
}
