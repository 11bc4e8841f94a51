//! The Delegation pane: the graph of parents, in the order of lookup, and where a selector is found.

use ratatui::style::Style;
use solide_debugger::{ChainRow, Delegation, Verdict};

use super::{inspection, print_place};
use crate::editor::width;
use crate::ui::actions::{Action, Actions, Menu, Notice, PaneId, Prompt, RunAction, needs};
use crate::ui::jobs::Jobs;
use crate::ui::model::Model;
use crate::ui::model::layout::Dock;
use crate::ui::panes::pane::{Pane, PaneCommand, PaneSpec};
use crate::ui::terminal::{Canvas, Input, wrap};
use crate::ui::widgets::{ListAction, ListState};

const ID: PaneId = PaneId::DELEGATION;

pub const PANE: PaneSpec = PaneSpec::new(ID, Dock::CentreLower, &COMMANDS)
    .on_small_screens(Dock::RightLower)
    .needing_a_program();

type Command = PaneCommand<Chain>;

const COMMANDS: &[Command] = &[
    Command::new("Delegation pane", &["Alt+7"], |_, _| {
        Action::from(RunAction::ShowObjects).then(Action::toggle(ID))
    })
    .when(
        |_, model| model.runner.has_paused() || model.runner.has_ended(),
        needs::OBJECTS,
    )
    .among_panes(),
    Command::new("Look up a selector…", &[], |_, model| {
        delegation(model).map(selector_prompt).into()
    })
    .when(|_, model| model.runner.is_at_rest(), needs::OBJECTS)
    .letter('/')
    .in_pane(&["f"])
    .hint(1, "selector")
    .in_menu(Menu::Object),
    Command::new("Delegation of next send", &[], |_, _| follow_next_send())
        .when(has_own_subject, "a chosen object or selector")
        .in_pane(&["Backspace"])
        .hint(1, "next send")
        .in_menu(Menu::Object),
];

/// A longer chain is not indented further.
const DEEPEST_INDENT: usize = 6;

#[derive(Default)]
struct Chain {
    list: ListState,
}

impl Pane for Chain {
    fn new(_: &Model, _: &Jobs) -> Self {
        Self::default()
    }

    fn is_present(&self, model: &Model) -> bool {
        model.runner.shows_objects()
    }

    /// Among other tabs the title has no room for the selector, which then heads the pane.
    fn title(&self, model: &Model) -> Option<String> {
        let delegation = delegation(model).filter(|_| !model.layout.is_among_tabs(ID))?;
        let name = if delegation.is_of_observers {
            "Observers"
        } else {
            "Delegation"
        };
        Some(format!("{name}: {}", delegation.selector.as_ref()?))
    }

    fn update(&mut self, input: Input, model: &Model, out: &mut Actions) {
        let Some(Delegation { chain, .. }) = delegation(model) else {
            return;
        };
        if let Some(ListAction::Activated(index)) = self
            .list
            .update(input.below(heading(model).is_some().into()), chain.len())
        {
            match &chain[index].source {
                Some(place) => out.push(RunAction::ShowPlace(place.clone())),
                None => out.inform(in_full(&chain[index])),
            }
        }
    }

    /// Brings the end of a new lookup into view, with as much of its path as fits.
    fn observe(&mut self, notice: &Notice, model: &Model, _: &mut Actions) {
        if let (Notice::Inspected { .. }, Some(delegation)) = (notice, delegation(model)) {
            self.list = ListState::default();
            self.list.choose(
                delegation
                    .chain
                    .iter()
                    .position(|link| link.verdict == Verdict::Found)
                    .unwrap_or(0),
            );
        }
    }

    fn draw(&mut self, model: &Model, canvas: &mut Canvas) {
        let Some(inspection) = inspection(&model.runner, canvas) else {
            return;
        };
        let Delegation { chain, notes, .. } = &inspection.delegation;
        let heading = heading(model);
        canvas.print(
            1,
            0,
            heading.as_deref().unwrap_or_default(),
            canvas.theme.dim,
        );
        let canvas = &mut canvas.rows(heading.is_some().into(), usize::MAX);
        let notes = Vec::from_iter(
            notes
                .iter()
                .flat_map(|note| wrap(note, canvas.width().saturating_sub(2))),
        );
        let height = chain
            .len()
            .min(canvas.height().saturating_sub(notes.len()).max(1));
        for (y, note) in (height..).zip(notes) {
            canvas.print(1, y, note, canvas.theme.hint);
        }
        let branches = branches(chain);
        let end_of = |(link, branch): (&ChainRow, &String)| {
            1 + width(branch) + slot_width(link) + width(&link.object)
        };
        let widest = chain.iter().zip(&branches).map(end_of).max().unwrap_or(0);
        let is_terse = widest + 1 + "not here".len() > canvas.width();
        let longest = chain
            .iter()
            .map(|link| word(link.verdict, is_terse).len())
            .max();
        let column = (widest + 2).min(canvas.width().saturating_sub(longest.unwrap_or(0)));
        self.list
            .draw(&mut canvas.rows(0, height), chain.len(), |row, index| {
                draw_link(row, &chain[index], &branches[index], column, is_terse)
            });
    }
}

fn delegation(model: &Model) -> Option<&Delegation> {
    Some(&model.runner.inspection()?.delegation)
}

fn heading(model: &Model) -> Option<String> {
    let delegation = delegation(model).filter(|_| model.layout.is_among_tabs(ID))?;
    let what = if delegation.is_of_observers {
        "observers"
    } else {
        "lookup"
    };
    Some(format!("{what} of {}", delegation.selector.as_ref()?))
}

/// Whether the pane shows an object or a selector that the user has chosen.
fn has_own_subject(_: &Chain, model: &Model) -> bool {
    let focus = model.runner.focus();
    model.runner.is_at_rest() && (focus.object.is_some() || focus.selector.is_some())
}

fn follow_next_send() -> Action {
    Action::look(|focus| {
        focus.object = None;
        focus.selector = None;
    })
}

fn selector_prompt(delegation: &Delegation) -> Prompt {
    let (title, note) = match delegation.is_of_observers {
        true => ("Show the observers of", "a function's name"),
        false => (
            "Look up a selector",
            "without arguments, such as  area  or  at:put:",
        ),
    };
    let submit = |text: &str| {
        let selector = Some(String::from_iter(text.split_whitespace()))
            .filter(|selector| !selector.is_empty());
        Ok(Action::look(|focus| focus.selector = selector)
            .then(RunAction::ShowObjects)
            .then(Action::focus(ID)))
    };
    Prompt::new(title, "selector", submit)
        .offering(delegation.selector.clone().unwrap_or_default())
        .with_note(note)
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
    let theme = row.theme;
    let verdict = word(link.verdict, is_terse);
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
        None => {
            row.print(x, 0, &format!(": {}", link.content), style);
        }
    }
}
