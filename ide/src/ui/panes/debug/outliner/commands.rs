//! The commands that act on the row that is chosen in the Outliner.

use std::sync::Arc;

use solide_debugger::{OutlineRow, Path, Request, RowKind};

use super::Outliner;
use super::grid::GridView;
use crate::ui::actions::{Action, BreakpointAction, Form, Menu, PaneId, RunAction, needs};
use crate::ui::model::Model;
use crate::ui::panes::pane::PaneCommand;

type Command = PaneCommand<Outliner>;

pub(super) const COMMANDS: &[Command] = &[
    Command::new("Outliner pane", &["Alt+6"], |_, _| {
        Action::from(RunAction::ShowObjects).then(Action::toggle(PaneId::OUTLINER))
    })
    .when(
        |_, model| model.runner.has_paused() || model.runner.has_ended(),
        needs::OBJECTS,
    )
    .hint_when(|_, model| !model.runner.shows_objects(), 29, "objects")
    .among_panes(),
    Command::new("Edit the watch…", &[], |pane, model| {
        model
            .breakpoints
            .watch_prompt(chosen_watch(pane, model), &model.editor)
            .into()
    })
    .when(is_on_watch, "a watch to be chosen in the Outliner")
    .in_pane(&["v"])
    .hint(1, "edit")
    .before("Step back over"),
    Command::new("Remove the watch", &[], |pane, model| {
        chosen_watch(pane, model)
            .map(BreakpointAction::Unwatch)
            .into()
    })
    .when(is_on_watch, "a watch to be chosen in the Outliner")
    .in_pane(&["r", "Delete"])
    .hint(1, "remove")
    .before("Step back over"),
    object("Leave the grid", &["Esc", "Backspace"], |pane, _| {
        pane.leave_grid().into()
    })
    .when(shows_grid, "a grid in the Outliner")
    .hint(1, "back"),
    object("Go to a cell…", &["g"], |pane, _| {
        pane.grid.as_ref().map(GridView::cell_prompt).into()
    })
    .when(shows_grid, "a grid in the Outliner")
    .hint(1, "go to"),
    object("Set the value…", &["v"], |pane, model| {
        ask_to_set(pane, model).into()
    })
    .hint_when(is_on_slot, 1, "set"),
    object("Go to the write", &["w"], |pane, model| {
        request(pane, model, Request::GoToWrite)
    })
    .when(has_history, "a row of the Outliner, in a run with a past")
    .hint_when(is_on_slot, 1, "write"),
    object("Go to the creation", &["k"], |pane, model| {
        request(pane, model, Request::GoToCreation)
    })
    .when(has_history, "a row of the Outliner, in a run with a past")
    .hint_when(is_browsing, 9, "creation"),
    object("Break on writes", &["W"], |pane, model| {
        request(pane, model, Request::TrapWrites)
    })
    .when(has_history, "a row of the Outliner, in a run with a past")
    .hint_when(is_on_slot, 9, "break on writes"),
    object("Break on messages", &["M"], |pane, model| {
        request(pane, model, Request::TrapMessages)
    })
    .when(has_history, "a row of the Outliner, in a run with a past")
    .hint_when(is_browsing, 9, "break on messages"),
    object("Add slots…", &["a"], |pane, model| {
        with_object(pane, model, ask_to_add)
    })
    .hint_when(is_browsing, 1, "add"),
    object("Remove the slot", &["r", "Delete"], |pane, model| {
        request(pane, model, Request::Remove)
    })
    .hint_when(is_on_slot, 1, "remove"),
    object("Send a message…", &["m"], |pane, model| {
        with_object(pane, model, ask_to_send)
    })
    .hint_when(is_browsing, 1, "send"),
    object("Pin or unpin", &["p"], |pane, model| {
        request(pane, model, Request::TogglePin)
    })
    .hint_when(is_browsing, 1, "pin"),
    object("List the referrers", &["f"], |pane, model| {
        request(pane, model, Request::FindReferrers)
    })
    .hint_when(is_browsing, 1, "referrers"),
];

/// A command of the Object menu, with its keys in the Outliner. It needs a chosen row.
const fn object(
    title: &'static str,
    keys: &'static [&'static str],
    run: fn(&mut Outliner, &Model) -> Action,
) -> Command {
    Command::new(title, &[], run)
        .when(has_row, "a row of the Outliner")
        .in_pane(keys)
        .in_menu(Menu::Object)
}

/// Only a row that the user can see is acted on.
fn has_row(pane: &Outliner, model: &Model) -> bool {
    let is_in_view =
        model.has_focus(PaneId::OUTLINER) || model.layout.interior(PaneId::OUTLINER).is_some();
    model.runner.is_at_rest() && is_in_view && pane.chosen_row(model).is_some()
}

fn has_history(pane: &Outliner, model: &Model) -> bool {
    has_row(pane, model) && model.runner.can_go_back()
}

fn shows_grid(pane: &Outliner, model: &Model) -> bool {
    pane.grid.is_some() && model.runner.inspection().is_some()
}

/// The steps have the hint line until a row is chosen, and again after the next step.
fn is_browsing(_: &Outliner, model: &Model) -> bool {
    model.runner.focus().object.is_some() || model.runner.has_ended()
}

fn is_on_slot(pane: &Outliner, model: &Model) -> bool {
    is_browsing(pane, model) && !is_on_watch(pane, model)
}

fn is_on_watch(pane: &Outliner, model: &Model) -> bool {
    chosen_watch(pane, model).is_some()
}

/// The watch whose row is chosen. Other expressions are in no group.
fn chosen_watch(pane: &Outliner, model: &Model) -> Option<String> {
    let row = model
        .has_focus(PaneId::OUTLINER)
        .then(|| pane.chosen_row(model))??;
    (row.depth == 1 && matches!(row.kind, RowKind::Evaluated | RowKind::Failed)).then_some(row.name)
}

fn request(pane: &Outliner, model: &Model, request: fn(Path) -> Request) -> Action {
    pane.chosen_row(model)
        .map(|row| RunAction::Request(request(row.path)))
        .into()
}

fn with_object(pane: &Outliner, model: &Model, ask: fn(OutlineRow, &Model) -> Action) -> Action {
    match pane.chosen_row(model).filter(|row| row.has_object) {
        Some(row) => ask(row, model),
        None => Action::refuse("this row holds no object"),
    }
}

fn ask_to_set(pane: &Outliner, model: &Model) -> Option<Action> {
    let row = pane.chosen_row(model)?;
    Some(match row.kind {
        RowKind::ReadOnly | RowKind::Writable | RowKind::Parent | RowKind::WritableParent => {
            let title = if row.ty.is_empty() {
                format!("Set {}", row.name)
            } else {
                format!("Set {}: {}", row.name, row.ty)
            };
            let note = format!(
                "an expression, evaluated in {}",
                model.runner.inspection()?.name
            );
            ask(title, note, "value", row.path, Request::Set)
        }
        RowKind::Unassigned => {
            Action::refuse("a variable can be set once the program has assigned it")
        }
        _ => Action::refuse("only a variable, a data slot, a parent or an element can be set"),
    })
}

fn ask_to_add(row: OutlineRow, model: &Model) -> Action {
    let example = model
        .runner
        .prompt()
        .map(|prompt| format!("such as  {}", prompt.slot_example));
    ask(
        format!("Add slots to {}", row.value),
        example.unwrap_or_default(),
        "slots",
        row.path,
        Request::AddSlots,
    )
}

fn ask_to_send(row: OutlineRow, _: &Model) -> Action {
    let note = "an expression, with this object as the receiver".into();
    ask(
        format!("Evaluate in {}", row.value),
        note,
        "message",
        row.path,
        Request::EvaluateIn,
    )
}

fn ask(
    title: String,
    note: String,
    history: &'static str,
    path: Path,
    request: fn(Path, String) -> Request,
) -> Action {
    Form {
        title,
        note,
        history,
        request: Arc::new(move |text| request(path.clone(), text)),
    }
    .prompt()
    .into()
}
