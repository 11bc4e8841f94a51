//! Asking a stopped program to evaluate or change something, and telling what came of it.

use std::rc::Rc;

use solide_debugger::{Command, Reply, Request, Sequel};

use super::{Files, State};
use crate::ui::app::App;
use crate::ui::overlays::{Prompt, Question};
use crate::ui::panes::{Pane, Voice};

/// Where the reply to the request under way belongs.
pub enum Asker {
    /// A key that needed no text.
    Key(Request),
    /// A form, with the text that was typed in it.
    Form(Form, String),
    /// The console's prompt.
    Console,
    /// A mend, with the files as it makes them.
    Mend(Files),
}

/// Asks for the text of a request.
#[derive(Clone)]
pub struct Form {
    pub title: String,
    /// Says what to type.
    pub note: String,
    pub request: Rc<dyn Fn(String) -> Request>,
}

impl App {
    /// Sends a request. There is one at a time, so that each reply finds its asker.
    pub fn request(&mut self, request: Request, asker: Asker) {
        if let Some(run) = &mut self.runner.run {
            run.is_seeking = matches!(
                asker,
                Asker::Key(
                    Request::GoToWrite(_) | Request::GoToCreation(_) | Request::RestartFrame
                )
            );
            if run.is_seeking {
                (run.aim, run.is_just_mended, run.awaits_method) = (None, false, false);
            }
            run.remote.send(Command::Request(request.clone()));
            (run.state, run.asker) = (State::Evaluating, Some((request, asker)));
        }
    }

    /// Shows a form, offering a text that typing replaces.
    pub fn ask(&mut self, form: Form, offer: &str) {
        self.show(prompt(form, offer).selected());
    }

    /// Asks for an expression, offering the editor's selection or else the last one.
    pub fn ask_to_evaluate(&mut self) {
        let Some(inspection) = self.runner.inspection() else {
            return;
        };
        let offer = self
            .selected_text()
            .unwrap_or_else(|| self.runner.last_evaluated.clone());
        let form = Form {
            title: format!("Evaluate in {}", inspection.name),
            note: String::new(),
            request: Rc::new(Request::Evaluate),
        };
        self.ask(form, &offer);
    }

    /// Says on the bottom line why something was not done.
    pub fn refuse(&mut self, why: &str) {
        self.complain(format!("✗ {why}"));
    }

    pub(super) fn replied(&mut self, reply: Reply) {
        let Some(run) = &mut self.runner.run else {
            return;
        };
        run.state = run.state_at_rest();
        let (request, asker) = run.asker.take().unzip();
        match (asker, reply.outcome) {
            (None, _) => {}
            (Some(asker), _)
                if let (Some(Sequel::Consent), Some(request)) = (&reply.sequel, request) =>
            {
                return self.ask_consent(request, asker);
            }
            (_, Err(why)) if reply.sequel == Some(Sequel::Restart) => self.offer_restart(&why),
            _ if let Some(Sequel::Trigger(trigger)) = reply.sequel => self.break_on(trigger),
            (Some(Asker::Mend(files)), Ok(done)) => self.mended(files, &done),
            (Some(Asker::Mend(_)), Err(why)) => self.refuse(&format!("not mended: {why}")),
            _ if let Some(status) = reply.status => {
                self.console
                    .say(Voice::Notice, &format!("Finished with status {status}."));
                self.layout.raise(Pane::Console);
                return self.send_next_entry();
            }
            (Some(Asker::Console), outcome) => return self.answer_entry(outcome),
            // A failed evaluation has a row to show why. Any other text comes back to be mended.
            (Some(Asker::Form(form, text)), Err(why))
                if reply.row.is_none() && self.overlays.is_empty() =>
            {
                self.show(prompt(form, &text).objecting(why));
            }
            (Some(_), Err(why)) => self.refuse(&why),
            (Some(Asker::Key(request)), Ok(done)) => self.confirm(request, &done),
            (Some(Asker::Form(form, text)), Ok(done)) => self.confirm((form.request)(text), &done),
        }
        if let Some(row) = reply.row {
            if self.runner.focus.object.is_some() {
                self.runner.look(|focus| focus.object = Some(row.clone()));
            }
            self.close_grid();
            self.outliner.reveal(row);
            self.runner.show_objects();
            self.layout.raise(Pane::Outliner);
        }
        self.send_next_entry();
    }

    fn ask_consent(&mut self, request: Request, asker: Asker) {
        let message =
            "The program is in the past. Changing it here discards all that has happened since.";
        let question = Question::new("Change the past", message.into())
            .unprompted()
            .cancel();
        self.show(question.choice("Discard the future", move |app| {
            app.request(Request::Confirmed(Box::new(request)), asker)
        }));
    }

    fn confirm(&mut self, request: Request, done: &str) {
        let message = match request {
            Request::Evaluate(text) | Request::EvaluateIn(_, text) => format!("{text} = {done}"),
            Request::AddSlots(path, text) => {
                self.close_grid();
                self.runner
                    .look(|focus| focus.expansion.set_open(path, true));
                format!("✓ {done} {text}")
            }
            _ => format!("✓ {done}"),
        };
        self.inform(message);
    }
}

fn prompt(form: Form, offer: &str) -> Prompt {
    let (title, note) = (form.title.clone(), form.note.clone());
    let submit = move |app: &mut App, text: &str| {
        if !app.runner.is_at_rest() {
            return Err("the program is no longer paused".into());
        } else if text.trim().is_empty() {
            return Err("nothing is typed; Esc cancels".into());
        }
        let request = (form.request)(text.into());
        if matches!(request, Request::Evaluate(_)) {
            app.runner.last_evaluated = text.into();
        }
        app.request(request, Asker::Form(form.clone(), text.into()));
        Ok(())
    };
    Prompt::new(title, offer, submit).with_note(note)
}
