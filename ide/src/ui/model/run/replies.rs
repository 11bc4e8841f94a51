//! What the user is told when a request has been answered.

use solide_debugger::{Reply, Request, Sequel};

use super::state::{Asker, Pending};
use crate::ui::actions::{
    Action, Actions, BreakpointAction, Notice, PaneId, Question, RunAction, Voice,
};

pub fn consent_question() -> Question {
    let message =
        "The program is in the past. Changing it here discards all that has happened since.";
    Question::new("Change the past", message)
        .late()
        .cancel()
        .choice("Discard the future", RunAction::Consent)
}

/// Shows a reply where its asker expects it. A form does not come back over another dialog.
pub fn tell(
    Pending { request, asker }: Pending,
    reply: Reply,
    has_dialog: bool,
    out: &mut Actions,
) {
    match (asker, reply.outcome) {
        (_, Err(why)) if reply.sequel == Some(Sequel::Restart) => {
            let question = Question::new(
                "Not mended",
                format!("The running program cannot take this change: {why}."),
            );
            out.push(
                question
                    .late()
                    .choice("Keep running the old text", Action::NOTHING)
                    .choice("Restart", RunAction::Restart),
            );
        }
        _ if let Some(Sequel::Trigger(trigger)) = reply.sequel => {
            out.push(BreakpointAction::BreakOn(trigger))
        }
        (Asker::Mend(_), Err(why)) => out.refuse(format!("not mended: {why}")),
        _ if let Some(status) = reply.status => {
            out.say(Voice::Notice, format!("Finished with status {status}."));
            out.raise(PaneId::CONSOLE);
            return out.push(Notice::Replied(None));
        }
        (Asker::Console, outcome) => return out.push(Notice::Replied(Some(outcome))),
        // A failed evaluation has a row to show why. Any other text comes back to be mended.
        (Asker::Form(form, text), Err(why)) if reply.row.is_none() && !has_dialog => {
            out.push(form.prompt().objecting(text, why))
        }
        (_, Err(why)) => out.refuse(why),
        (_, Ok(done)) => confirm(request, &done, out),
    }
    if let Some(row) = reply.row {
        out.push(Notice::RowAdded(row));
        out.push(RunAction::ShowObjects);
        out.raise(PaneId::OUTLINER);
    }
    out.push(Notice::Replied(None));
}

fn confirm(request: Request, done: &str, out: &mut Actions) {
    match request {
        Request::Confirmed(request) => confirm(*request, done, out),
        Request::Evaluate(text) | Request::EvaluateIn(_, text) => {
            out.inform(format!("{text} = {done}"))
        }
        Request::AddSlots(path, text) => {
            out.push(Notice::SlotsAdded);
            out.push(Action::look(|focus| focus.expansion.set_open(path, true)));
            out.inform(format!("✓ {done} {text}"));
        }
        _ => out.inform(format!("✓ {done}")),
    }
}
