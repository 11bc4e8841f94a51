//! The Run menu.

use std::sync::Arc;

use solide_debugger::{Motion, Reason, Request};

use super::{Global, has_tab};
use crate::ui::actions::{Action, Form, Prompt, RunAction, Start, needs};
use crate::ui::model::Model;
use crate::ui::model::run::{Rest, State};

pub const COMMANDS: &[Global] = &[
    Global::new("Run", &["Ctrl+R"], |_| {
        RunAction::Start(Start::Plain).into()
    })
    .hint_when(is_idle, 31, "run"),
    Global::new("Run with the profiler", &["Alt+F5"], |_| {
        RunAction::Start(Start::Profiled).into()
    }),
    Global::new("Debug", &["F5", "Alt+Shift+C"], |_| {
        resume(Motion::Continue)
    })
    .when(is_idle, "a program that is paused or has not started")
    .hint(32, "debug"),
    Global::new("Continue", &["F5", "Alt+Shift+C"], |_| {
        resume(Motion::Continue)
    })
    .when(is_paused, needs::PAUSE)
    .letter('c')
    .hint(1, "continue"),
    Global::new(
        "Step from the start",
        &["F10", "F11", "F12", "Alt+Shift+N", "Alt+Shift+S"],
        |_| resume(Motion::Into),
    )
    .when(is_idle, "a program that is paused or has not started")
    .hint(33, "step"),
    Global::new("Step over", &["F10", "Alt+Shift+N"], |_| {
        resume(Motion::Over)
    })
    .when(is_paused, needs::PAUSE)
    .letter('n')
    .hint_when(can_step_on, 2, "over"),
    Global::new("Step into", &["F11", "Alt+Shift+S"], |_| {
        resume(Motion::Into)
    })
    .when(is_paused, needs::PAUSE)
    .letter('s')
    .hint_when(can_step_on, 3, "into"),
    Global::new("Step out", &["F12", "Shift+F11"], |_| resume(Motion::Out))
        .when(is_paused, needs::PAUSE)
        .letter('o')
        .hint_when(can_step_on, 4, "out"),
    Global::new("Step through", &["Alt+T", "Alt+Shift+T"], |_| {
        resume(Motion::Through)
    })
    .when(is_paused, needs::PAUSE)
    .letter('t')
    .hint_when(can_step_on, 8, "through"),
    Global::new("Step one instruction", &["Alt+I"], |_| {
        resume(Motion::Instruction)
    })
    .when(is_paused, needs::PAUSE)
    .letter('i')
    .hint_when(can_step_on, 65, "instruction"),
    Global::new("Run to the cursor", &["Ctrl+F10"], |model| {
        model.site_at_cursor().map(RunAction::RunTo).into()
    })
    .when(
        |model| has_tab(model) && (is_idle(model) || is_paused(model)),
        "an open file, and no running program",
    )
    .letter('h')
    .hint_when(is_paused, 39, "to cursor"),
    Global::new("Pause", &["F4"], |_| RunAction::Pause.into())
        .when(
            |model| {
                model.runner.is_running() || matches!(model.runner.state(), Some(State::Stepping))
            },
            needs::RUNNING,
        )
        .letter('p')
        .hint_when(|model| model.runner.is_running(), 5, "pause"),
    Global::new("Stop", &["F2"], |_| RunAction::Stop.into())
        .when(|model| !is_idle(model), needs::RUN)
        .letter('x')
        .hint(7, "stop"),
    Global::new("Discard the objects", &["F2"], |_| {
        RunAction::DiscardObjects.into()
    })
    .when(|model| model.runner.has_ended(), "a finished run")
    .hint(64, "discard"),
    Global::new("Restart", &["Shift+F5", "Alt+Shift+X"], |_| {
        RunAction::Restart.into()
    })
    .when(|model| !is_idle(model), needs::RUN)
    .hint_when(
        |model| model.runs_older_text() || !can_step_on(model),
        5,
        "restart",
    ),
    Global::new("Restart the frame", &["Ctrl+F5", "Alt+Shift+R"], |_| {
        RunAction::Request(Request::RestartFrame).into()
    })
    .when(is_still, needs::PAUSE)
    .letter('R')
    .hint_when(
        |model| matches!(model.runner.state(), Some(State::AtRest(Rest::Mended))),
        1,
        "restart frame",
    ),
    Global::new("Mend the program", &["Alt+U"], |_| RunAction::Mend.into())
        .when(
            |model| is_still(model) && model.runs_older_text(),
            "a paused program whose source has been edited",
        )
        .hint(2, "mend"),
    Global::new("Create the missing method", &["Alt+C"], |_| {
        RunAction::CreateMethod.into()
    })
    .when(
        |model| model.runner.missing_method(&model.editor).is_some(),
        "a pause at a message that is not understood",
    )
    .hint(1, "create method"),
    Global::new("Input for the runs…", &["Alt+<"], |_| {
        RunAction::PickInput.into()
    })
    .hint_when(|model| model.runner.could_reuse_input(), 3, "reuse input"),
    Global::new("Evaluate…", &["Ctrl+E", "Alt+Shift+E"], |model| {
        evaluation_prompt(model).into()
    })
    .when(
        |model| is_paused(model) || model.runner.is_at_rest(),
        needs::OBJECTS,
    )
    .letter('e')
    .hint_when(is_paused, 6, "eval"),
    Global::new("Cancel the evaluation", &["F4"], |_| {
        RunAction::Pause.into()
    })
    .when(
        |model| model.runner.is_evaluating(),
        "an evaluation that is under way",
    )
    .letter('p')
    .hint(1, "cancel"),
    Global::new("Toggle library frames", &[], |_| {
        RunAction::ToggleLibrary.into()
    })
    .letter('l'),
];

/// At an error, a step would only fail again.
pub fn can_step_on(model: &Model) -> bool {
    model
        .runner
        .inspection()
        .is_none_or(|inspection| !matches!(inspection.reason, Reason::Fault(_)))
}

fn is_idle(model: &Model) -> bool {
    !model.runner.is_under_way()
}

fn is_paused(model: &Model) -> bool {
    model.runner.is_paused()
}

/// Whether the program is paused, with no step on its way.
fn is_still(model: &Model) -> bool {
    model.runner.is_under_way() && model.runner.is_at_rest()
}

fn resume(motion: Motion) -> Action {
    RunAction::Resume(motion).into()
}

/// Asks for an expression, offering the editor's selection or else the last expression.
fn evaluation_prompt(model: &Model) -> Option<Prompt> {
    const HISTORY: &str = "expression";
    let title = format!("Evaluate in {}", model.runner.inspection()?.name);
    let offer = model
        .editor
        .selected_text()
        .or_else(|| model.histories.of(HISTORY).last().cloned());
    let form = Form {
        title,
        note: String::new(),
        history: HISTORY,
        request: Arc::new(Request::Evaluate),
    };
    Some(form.prompt().offering(offer.unwrap_or_default()))
}
