//! The commands of the Debug menu: breakpoints, watches, and the ways back.

use solide_debugger::{Command as Order, Motion, RowKind};

use super::Command;
use super::run::can_step_on;
use super::table::has_tab;
use crate::ui::app::App;
use crate::ui::breakpoints::Site;
use crate::ui::panes::{Listed, Pane};

pub const BACK_OVER: Command =
    Command::new("Step back over", &["F7"], |app| app.reverse(Motion::Over))
        .when(can_go_back)
        .letter('N')
        .hint_when(looks_back, 6, "back");

pub const DEBUG: &[Command] = &[
    Command::new("Toggle breakpoint", &["F9"], toggle)
        .when(has_tab)
        .letter('b')
        .hint(35, "breakpoint"),
    Command::new("Edit breakpoint…", &["Shift+F9"], edit)
        .when(has_subject)
        .letter('B')
        .in_pane(Pane::Breakpoints, &["v"])
        .hint(1, "edit"),
    Command::new("Switch breakpoint on or off", &["Ctrl+F9"], switch)
        .when(has_subject)
        .in_pane(Pane::Breakpoints, &["Space"])
        .hint(1, "on/off"),
    Command::new("Remove chosen breakpoint", &[], remove)
        .when(|app| app.chosen_listed().is_some())
        .in_pane(Pane::Breakpoints, &["Delete", "Backspace"])
        .hint(1, "remove"),
    Command::new("Break on a selector…", &[], App::ask_to_break_on_selector)
        .in_pane(Pane::Breakpoints, &["a"])
        .hint(9, "selector"),
    Command::new("Clear all breakpoints", &[], App::clear_breakpoints)
        .when(|app| !app.breakpoints().is_empty()),
    Command::new("Add a watch…", &["Alt+A"], |app| app.ask_for_watch(None))
        .letter('A')
        .hint_when(|app| app.runner.has_paused(), 36, "watch"),
    Command::new("Edit the watch…", &[], |app| {
        app.ask_for_watch(chosen_watch(app))
    })
    .when(|app| chosen_watch(app).is_some())
    .in_pane(Pane::Outliner, &["v"])
    .hint(1, "edit"),
    Command::new("Remove the watch", &[], |app| {
        app.remove_watch(&chosen_watch(app).unwrap_or_default())
    })
    .when(|app| chosen_watch(app).is_some())
    .in_pane(Pane::Outliner, &["r", "Delete"])
    .hint(1, "remove"),
    BACK_OVER,
    Command::new("Step back into", &["Shift+F7"], |app| {
        app.reverse(Motion::Into)
    })
    .when(can_go_back)
    .letter('S')
    .hint_when(looks_back, 9, "back into"),
    Command::new("Step back out", &["Alt+F7"], |app| app.reverse(Motion::Out))
        .when(can_go_back)
        .letter('O')
        .hint_when(looks_back, 37, "back out"),
    Command::new("Step back through", &[], |app| app.reverse(Motion::Through))
        .when(can_go_back)
        .letter('T'),
    Command::new("Step back one instruction", &[], |app| {
        app.reverse(Motion::Instruction)
    })
    .when(can_go_back)
    .letter('I'),
    Command::new("Continue backwards", &["Ctrl+F7"], |app| {
        app.reverse(Motion::Continue)
    })
    .when(can_go_back)
    .letter('C')
    .hint_when(looks_back, 38, "run back"),
    Command::new("Earlier on the timeline", &[], |app| app.slide(-1))
        .when(can_go_back)
        .letter('<'),
    Command::new("Later on the timeline", &[], |app| app.slide(1))
        .when(can_go_back)
        .letter('>'),
    Command::new("Go to the earliest moment", &[], |app| app.go_to_time(0))
        .when(can_go_back)
        .letter('{'),
    Command::new("Go to the latest moment", &["Alt+L"], |app| {
        app.go_to_time(u64::MAX)
    })
    .when(can_go_back)
    .letter('}')
    .hint_when(|app| app.runner.is_in_the_past(), 6, "latest"),
    Command::new("Cancel the search", &["F4"], |app| {
        app.runner.send(Order::Pause)
    })
    .when(|app| app.runner.is_seeking())
    .letter('p')
    .hint(1, "cancel"),
];

fn can_go_back(app: &App) -> bool {
    app.runner.can_go_back()
}

/// Elsewhere the timeline's own hint is enough.
fn looks_back(app: &App) -> bool {
    app.runner.is_in_the_past() || !can_step_on(app)
}

/// The subject is the row chosen in the Breakpoints pane, or elsewhere the cursor's line.
fn has_subject(app: &App) -> bool {
    match app.layout.focused() {
        Pane::Breakpoints => app.chosen_listed().is_some(),
        _ => has_tab(app),
    }
}

fn at_cursor(app: &mut App, action: fn(&mut App, &Site)) {
    if let Some(site) = app.site_at_cursor() {
        action(app, &site);
    }
}

fn toggle(app: &mut App) {
    at_cursor(app, App::toggle_breakpoint);
}

fn edit(app: &mut App) {
    match app.chosen_listed() {
        Some(listed) => app.edit_listed(listed),
        None => at_cursor(app, App::edit_breakpoint),
    }
}

fn switch(app: &mut App) {
    match app.chosen_listed() {
        Some(Listed::Breakpoint(site, _)) => app.switch_breakpoint(&site),
        Some(Listed::Watch(_)) => app.refuse("a watch cannot be switched off"),
        None => at_cursor(app, App::switch_breakpoint),
    }
}

fn remove(app: &mut App) {
    match app.chosen_listed() {
        Some(Listed::Breakpoint(site, _)) => app.set_breakpoint(&site, None),
        Some(Listed::Watch(text)) => app.remove_watch(&text),
        None => {}
    }
}

/// The watch whose row is chosen in the Outliner. Other expressions are in no group.
pub fn chosen_watch(app: &App) -> Option<String> {
    let row = app
        .chosen_row()
        .filter(|_| app.layout.focused() == Pane::Outliner)?;
    (row.depth == 1 && matches!(row.kind, RowKind::Evaluated | RowKind::Failed)).then_some(row.name)
}
