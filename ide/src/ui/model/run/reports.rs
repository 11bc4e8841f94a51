//! What the user is told when a program stops, fails or ends.

use solide_debugger::{Inspection, Reason};
use solide_engine::Diagnostic;
use solide_engine::vm::{Fault, Stub};

use super::Surroundings;
use crate::ui::actions::{Actions, EditorAction, LayoutAction, PaneId, Voice};
use crate::ui::model::checker::with_code;

/// Says why the program has paused, where the marked expression does not.
pub fn pause(
    inspection: &Inspection,
    missing: Option<&Stub>,
    around: &Surroundings,
    out: &mut Actions,
) {
    match &inspection.reason {
        Reason::Fault(fault) => failure(fault, inspection, missing, around, out),
        Reason::Found(words) => out.inform(words),
        Reason::Trouble(words) => {
            out.say(Voice::Error, format!("At {}, {words}", inspection.place));
            out.raise(PaneId::CONSOLE);
            out.refuse(words);
        }
        _ => {}
    }
}

/// Says the last words of a run in the console, and takes its traces from the screen.
pub fn end(voice: Voice, last_words: impl Into<String>, out: &mut Actions) {
    // Letters that were meant as steps must not fall into the source.
    out.push(LayoutAction::LeaveDebugger);
    out.push(EditorAction::ClearExecution);
    out.say(voice, last_words);
    out.raise(PaneId::CONSOLE);
}

/// Says why a program was not run.
pub fn rejection(errors: &[Diagnostic], around: &Surroundings, out: &mut Actions) {
    end(
        Voice::Error,
        format!("Not run: {}.", errors[0].message),
        out,
    );
    out.focus(PaneId::EDITOR);
    if around.checker.error_count() > 0 {
        out.raise(PaneId::ERRORS);
    }
    let count = match errors.len() {
        1 => "an error".into(),
        count => format!("{count} errors"),
    };
    if around.checker.expected_error().is_some() {
        out.inform(format!(
            "the program has {count}, as the test's header expects"
        ));
    } else {
        out.show_error(format!(
            "the program has {count}; {} goes there",
            around.keymap.key_of("Next error")
        ));
    }
}

fn failure(
    fault: &Fault,
    inspection: &Inspection,
    missing: Option<&Stub>,
    around: &Surroundings,
    out: &mut Actions,
) {
    out.say(
        Voice::Error,
        format!(
            "Error {} at {}: {}",
            fault.status,
            inspection.place,
            with_code(fault.code, &fault.message)
        ),
    );
    if let Some(hint) = &fault.hint {
        out.say(Voice::Notice, format!("hint: {hint}"));
    }
    if let Some(stub) = missing {
        out.say(
            Voice::Notice,
            format!(
                "{} creates {}.",
                around.keymap.key_of("Create the missing method"),
                stub.title
            ),
        );
    }
    out.raise(PaneId::CONSOLE);
    let telling = if inspection.is_deadlock {
        PaneId::STACK
    } else if inspection.delegation.is_in_vain() {
        PaneId::DELEGATION
    } else {
        return;
    };
    if around.layout.interior(telling).is_none() {
        out.focus(telling);
    }
}
