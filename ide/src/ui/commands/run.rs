//! The commands of the Run menu.

use solide_debugger::{Command as Order, Motion, Reason, Request};

use super::Command;
use super::table::has_tab;
use crate::ui::app::App;
use crate::ui::run::{Asker, State};

pub const RUN: &[Command] = &[
    Command::new("Run", &["Ctrl+R"], App::run_plainly).hint_when(is_idle, 31, "run"),
    Command::new("Run with the profiler", &["Alt+F5"], App::run_profiled),
    Command::new("Debug", &["F5"], |app| app.resume(Motion::Continue))
        .when(is_idle)
        .hint(32, "debug"),
    Command::new("Continue", &["F5"], |app| app.resume(Motion::Continue))
        .when(is_paused)
        .letter('c')
        .hint(1, "continue"),
    Command::new("Step from the start", &["F10", "F11", "F12"], |app| {
        app.resume(Motion::Into)
    })
    .when(is_idle)
    .hint(33, "step"),
    Command::new("Step over", &["F10"], |app| app.resume(Motion::Over))
        .when(is_paused)
        .letter('n')
        .hint_when(can_step_on, 2, "over"),
    Command::new("Step into", &["F11"], |app| app.resume(Motion::Into))
        .when(is_paused)
        .letter('s')
        .hint_when(can_step_on, 3, "into"),
    Command::new("Step out", &["F12", "Shift+F11"], |app| {
        app.resume(Motion::Out)
    })
    .when(is_paused)
    .letter('o')
    .hint_when(can_step_on, 4, "out"),
    Command::new("Step through", &["Alt+T"], |app| {
        app.resume(Motion::Through)
    })
    .when(is_paused)
    .letter('t')
    .hint_when(can_step_on, 8, "through"),
    Command::new("Step one instruction", &["Alt+I"], |app| {
        app.resume(Motion::Instruction)
    })
    .when(is_paused)
    .letter('i')
    .hint_when(can_step_on, 65, "instruction"),
    Command::new("Run to the cursor", &["Ctrl+F10"], App::run_to_cursor)
        .when(|app| has_tab(app) && (is_idle(app) || is_paused(app)))
        .letter('h')
        .hint_when(is_paused, 39, "to cursor"),
    Command::new("Pause", &["F4"], |app| app.runner.send(Order::Pause))
        .when(is_moving)
        .letter('p')
        .hint_when(|app| app.runner.is_running(), 5, "pause"),
    Command::new("Stop", &["F2"], App::stop)
        .when(|app| !is_idle(app))
        .letter('x')
        .hint(7, "stop"),
    Command::new("Discard the objects", &["F2"], App::discard_objects)
        .when(|app| app.runner.has_ended())
        .hint(64, "discard"),
    Command::new("Restart", &["Shift+F5"], App::restart)
        .when(|app| !is_idle(app))
        .hint_when(
            |app| app.runs_older_text() || !can_step_on(app),
            5,
            "restart",
        ),
    Command::new("Restart the frame", &["Ctrl+F5"], |app| {
        app.request(Request::RestartFrame, Asker::Key(Request::RestartFrame))
    })
    .when(is_still)
    .letter('R')
    .hint_when(App::is_just_mended, 1, "restart frame"),
    Command::new("Mend the program", &["Alt+U"], App::mend)
        .when(|app| is_still(app) && app.runs_older_text())
        .hint(2, "mend"),
    Command::new("Create the missing method", &["Alt+C"], App::create_method)
        .when(|app| app.missing_method().is_some())
        .hint(1, "create method"),
    Command::new("End the input", &["Ctrl+D"], App::end_input)
        .when(|app| app.runner.is_running())
        .hint_when(is_asked_for_input, 4, "end the input"),
    Command::new("Evaluate…", &["Ctrl+E"], App::ask_to_evaluate)
        .when(|app| is_paused(app) || app.runner.is_at_rest())
        .letter('e')
        .hint_when(is_paused, 6, "eval"),
    Command::new("Cancel the evaluation", &["F4"], |app| {
        app.runner.send(Order::Pause)
    })
    .when(is_evaluating)
    .letter('p')
    .hint(1, "cancel"),
    Command::new("Frame of the caller", &["Alt+Down"], |app| {
        app.choose_frame(1)
    })
    .when(is_paused)
    .letter('u'),
    Command::new("Frame of the callee", &["Alt+Up"], |app| {
        app.choose_frame(-1)
    })
    .when(is_paused)
    .letter('d'),
    Command::new("Toggle library frames", &[], App::toggle_library).letter('l'),
];

fn is_idle(app: &App) -> bool {
    !app.runner.is_under_way()
}

/// A key that is pressed before a short step has been reported must count too.
fn is_paused(app: &App) -> bool {
    matches!(app.runner.state(), Some(State::Paused | State::Stepping))
}

fn is_still(app: &App) -> bool {
    app.runner.state() == Some(State::Paused)
}

/// At an error, a step would only fail again.
pub fn can_step_on(app: &App) -> bool {
    app.runner
        .inspection()
        .is_none_or(|inspection| !matches!(inspection.reason, Reason::Fault(_)))
}

fn is_moving(app: &App) -> bool {
    app.runner.is_running() || app.runner.state() == Some(State::Stepping)
}

fn is_evaluating(app: &App) -> bool {
    app.runner.state() == Some(State::Evaluating) && !app.runner.is_seeking()
}

fn is_asked_for_input(app: &App) -> bool {
    app.runner.state() == Some(State::WaitingForInput)
}
