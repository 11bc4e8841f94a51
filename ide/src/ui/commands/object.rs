//! The commands of the Object menu, which act on the row that is chosen in the Outliner.

use std::rc::Rc;

use solide_debugger::{OutlineRow, Path, Request, RowKind};

use super::Command;
use super::debug::chosen_watch;
use crate::ui::app::App;
use crate::ui::overlays::Prompt;
use crate::ui::panes::Pane;
use crate::ui::run::{Asker, Form};

pub const OBJECT: &[Command] = &[
    Command::new("Leave the grid", &[], App::leave_grid)
        .when(App::shows_grid)
        .in_pane(Pane::Outliner, &["Esc", "Backspace"])
        .hint(1, "back"),
    Command::new("Go to a cell…", &[], App::ask_for_cell)
        .when(App::shows_grid)
        .in_pane(Pane::Outliner, &["g"])
        .hint(1, "go to"),
    Command::new("Set the value…", &[], ask_to_set)
        .when(has_row)
        .in_pane(Pane::Outliner, &["v"])
        .hint_when(is_on_slot, 1, "set"),
    Command::new("Go to the write", &[], |app| act(app, Request::GoToWrite))
        .when(has_history)
        .in_pane(Pane::Outliner, &["w"])
        .hint_when(is_on_slot, 1, "write"),
    Command::new("Go to the creation", &[], |app| {
        act(app, Request::GoToCreation)
    })
    .when(has_history)
    .in_pane(Pane::Outliner, &["k"])
    .hint_when(is_browsing, 9, "creation"),
    Command::new("Break on writes", &[], |app| act(app, Request::TrapWrites))
        .when(has_history)
        .in_pane(Pane::Outliner, &["W"])
        .hint_when(is_on_slot, 9, "break on writes"),
    Command::new("Break on messages", &[], |app| {
        act(app, Request::TrapMessages)
    })
    .when(has_history)
    .in_pane(Pane::Outliner, &["M"])
    .hint_when(is_browsing, 9, "break on messages"),
    Command::new("Add slots…", &[], ask_to_add)
        .when(has_row)
        .in_pane(Pane::Outliner, &["a"])
        .hint_when(is_browsing, 1, "add"),
    Command::new("Remove the slot", &[], |app| act(app, Request::Remove))
        .when(has_row)
        .in_pane(Pane::Outliner, &["r", "Delete"])
        .hint_when(is_on_slot, 1, "remove"),
    Command::new("Send a message…", &[], ask_to_send)
        .when(has_row)
        .in_pane(Pane::Outliner, &["m"])
        .hint_when(is_browsing, 1, "send"),
    Command::new("Pin or unpin", &[], |app| act(app, Request::TogglePin))
        .when(has_row)
        .in_pane(Pane::Outliner, &["p"])
        .hint_when(is_browsing, 1, "pin"),
    Command::new("List the referrers", &[], |app| {
        act(app, Request::FindReferrers)
    })
    .when(has_row)
    .in_pane(Pane::Outliner, &["f"])
    .hint_when(is_browsing, 1, "referrers"),
    Command::new("Look up a selector…", &[], ask_for_selector)
        .when(|app| app.runner.is_at_rest())
        .letter('/')
        .in_pane(Pane::Delegation, &["f"])
        .hint(1, "selector"),
    Command::new("Delegation of next send", &[], |app| {
        app.runner
            .look(|focus| (focus.object, focus.selector) = (None, None))
    })
    .when(|app| {
        let focus = &app.runner.focus;
        app.runner.is_at_rest() && (focus.object.is_some() || focus.selector.is_some())
    })
    .in_pane(Pane::Delegation, &["Backspace"])
    .hint(1, "next send"),
];

/// Only a row that the user can see is acted on.
fn has_row(app: &App) -> bool {
    let is_in_view =
        app.layout.focused() == Pane::Outliner || app.layout.interior(Pane::Outliner).is_some();
    app.runner.is_at_rest() && is_in_view && app.chosen_row().is_some()
}

/// The steps have the hint line until a row is chosen, and again after the next step.
fn is_browsing(app: &App) -> bool {
    app.runner.focus.object.is_some() || app.runner.has_ended()
}

fn is_on_slot(app: &App) -> bool {
    is_browsing(app) && chosen_watch(app).is_none()
}

fn has_history(app: &App) -> bool {
    has_row(app) && app.runner.can_go_back()
}

fn act(app: &mut App, request: fn(Path) -> Request) {
    if let Some(request) = app.chosen_row().map(|row| request(row.path.clone())) {
        app.request(request.clone(), Asker::Key(request));
    }
}

fn ask(
    app: &mut App,
    row: OutlineRow,
    title: String,
    note: String,
    request: fn(Path, String) -> Request,
) {
    let request = Rc::new(move |text| request(row.path.clone(), text));
    app.ask(
        Form {
            title,
            note,
            request,
        },
        "",
    );
}

fn ask_to_set(app: &mut App) {
    let Some((row, inspection)) = app.chosen_row().zip(app.runner.inspection()) else {
        return;
    };
    match row.kind {
        RowKind::ReadOnly | RowKind::Writable | RowKind::Parent | RowKind::WritableParent => {
            let (title, note) = (
                if row.ty.is_empty() {
                    format!("Set {}", row.name)
                } else {
                    format!("Set {}: {}", row.name, row.ty)
                },
                format!("an expression, evaluated in {}", inspection.name),
            );
            ask(app, row, title, note, Request::Set);
        }
        RowKind::Unassigned => app.refuse("a variable can be set once the program has assigned it"),
        _ => app.refuse("only a variable, a data slot, a parent or an element can be set"),
    }
}

fn ask_to_add(app: &mut App) {
    let Some(row) = chosen_object(app) else {
        return;
    };
    let example = app
        .runner
        .prompt()
        .map(|prompt| format!("such as  {}", prompt.slot_example));
    let title = format!("Add slots to {}", row.value);
    ask(
        app,
        row,
        title,
        example.unwrap_or_default(),
        Request::AddSlots,
    );
}

fn ask_to_send(app: &mut App) {
    if let Some(row) = chosen_object(app) {
        let (title, note) = (
            format!("Evaluate in {}", row.value),
            "an expression, with this object as the receiver".into(),
        );
        ask(app, row, title, note, Request::EvaluateIn);
    }
}

fn chosen_object(app: &mut App) -> Option<OutlineRow> {
    let row = app.chosen_row().filter(|row| row.has_object);
    if row.is_none() {
        app.refuse("this row holds no object");
    }
    row
}

fn ask_for_selector(app: &mut App) {
    let Some(delegation) = app
        .runner
        .inspection()
        .map(|inspection| &inspection.delegation)
    else {
        return;
    };
    let offer = delegation.selector.clone().unwrap_or_default();
    let (title, note) = if delegation.is_of_observers {
        ("Show the observers of", "a function's name")
    } else {
        (
            "Look up a selector",
            "without arguments, such as  area  or  at:put:",
        )
    };
    let prompt = Prompt::new(title, &offer, |app, text| {
        let selector: String = text.split_whitespace().collect();
        app.runner
            .look(|focus| focus.selector = Some(selector).filter(|text| !text.is_empty()));
        app.runner.show_objects();
        app.layout.focus(Pane::Delegation);
        Ok(())
    });
    app.show(prompt.with_note(note).selected());
}
