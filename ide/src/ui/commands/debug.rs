//! The Debug menu: breakpoints, watches, and the ways back.

use solide_debugger::Motion;

use super::run::can_step_on;
use super::{Global, has_tab};
use crate::ui::actions::{Action, BreakpointAction, RunAction, needs};
use crate::ui::model::Model;

pub const COMMANDS: &[Global] = &[
    Global::new("Toggle breakpoint", &["F9"], |model| {
        model.site_at_cursor().map(BreakpointAction::Toggle).into()
    })
    .when(has_tab, needs::TAB)
    .letter('b')
    .hint(35, "breakpoint"),
    Global::new("Clear all breakpoints", &[], |_| {
        BreakpointAction::Clear.into()
    })
    .when(
        |model| !model.breakpoints.all(&model.editor).is_empty(),
        "a breakpoint",
    ),
    Global::new("Add a watch…", &["Alt+A", "Alt+Shift+A"], |model| {
        model.breakpoints.watch_prompt(None, &model.editor).into()
    })
    .letter('A')
    .hint_when(|model| model.runner.has_paused(), 36, "watch"),
    back("Step back over", &["F7"], 'N', |_| reverse(Motion::Over))
        .hint_when(looks_back, 6, "back"),
    back("Step back into", &["Shift+F7"], 'S', |_| {
        reverse(Motion::Into)
    })
    .hint_when(looks_back, 9, "back into"),
    back("Step back out", &["Alt+F7"], 'O', |_| reverse(Motion::Out))
        .hint_when(looks_back, 37, "back out"),
    back("Step back through", &[], 'T', |_| reverse(Motion::Through)),
    back("Step back one instruction", &[], 'I', |_| {
        reverse(Motion::Instruction)
    }),
    back("Continue backwards", &["Ctrl+F7"], 'C', |_| {
        reverse(Motion::Continue)
    })
    .hint_when(looks_back, 38, "run back"),
    back("Earlier on the timeline", &[], '<', |_| {
        RunAction::Slide(-1).into()
    }),
    back("Later on the timeline", &[], '>', |_| {
        RunAction::Slide(1).into()
    }),
    back("Go to the earliest moment", &[], '{', |_| {
        RunAction::GoToTime(0).into()
    }),
    back("Go to the latest moment", &["Alt+L"], '}', |_| {
        RunAction::GoToTime(u64::MAX).into()
    })
    .hint_when(|model| model.runner.is_in_the_past(), 6, "latest"),
    Global::new("Cancel the search", &["F4"], |_| RunAction::Pause.into())
        .when(
            |model| model.runner.is_seeking(),
            "a search of the past that is under way",
        )
        .letter('p')
        .hint(1, "cancel"),
];

/// A command that moves the program within its history.
const fn back(
    title: &'static str,
    keys: &'static [&'static str],
    letter: char,
    run: fn(&Model) -> Action,
) -> Global {
    Global::new(title, keys, run)
        .when(|model| model.runner.can_go_back(), needs::OBJECTS)
        .letter(letter)
}

fn reverse(motion: Motion) -> Action {
    RunAction::Reverse(motion).into()
}

/// Whether the ways back deserve hints. Elsewhere the timeline's own hint is enough.
fn looks_back(model: &Model) -> bool {
    model.runner.is_in_the_past() || !can_step_on(model)
}
