//! Hands each action, and each result of a job, to the owner of the state that it concerns.

use super::{App, Exit};
use crate::ui::actions::{Action, Actions, Dialog, InboxAction, Manner};
use crate::ui::commands::{self, Context};
use crate::ui::jobs::Owner;
use crate::ui::overlays;

impl App {
    /// Carries out an action, and all that its owner answers with before the action that follows.
    pub(super) fn dispatch(&mut self, action: impl Into<Action>) {
        let mut pending = vec![action.into()];
        while let Some(action) = pending.pop() {
            let mut out = Actions::default();
            self.apply(action, &mut out);
            pending.extend(out.into_iter().rev());
        }
        self.overlays
            .retain_mut(|overlay| overlay.follow(&self.model));
    }

    pub(super) fn deliver_result(&mut self, owner: Owner) {
        let model = &mut self.model;
        let mut out = Actions::default();
        match owner {
            Owner::Files(part) => self.files.receive_result(part, model, &mut out),
            Owner::Navigator => model.navigator.receive(&model.editor, &mut out),
            Owner::Runner => {
                let (runner, around) = model.runner_mut(!self.overlays.is_empty());
                runner.receive_loaded(&around, &mut out);
            }
            Owner::Search => model.search.receive(&mut model.editor, &mut out),
            Owner::Settings => self.settings.receive(&mut model.preferences, &mut out),
            Owner::Checker | Owner::Pane(_) | Owner::PipedInput => {
                return self.deliver_message(owner);
            }
        }
        self.dispatch(out);
    }

    pub(super) fn deliver_message(&mut self, owner: Owner) {
        let model = &mut self.model;
        let mut out = Actions::default();
        match owner {
            Owner::Checker => model.checker.receive(&mut model.editor, &mut out),
            Owner::Files(part) => self.files.receive_message(part, model, &mut out),
            Owner::Runner => {
                let (runner, around) = model.runner_mut(!self.overlays.is_empty());
                runner.receive_event(&around, &mut out);
            }
            Owner::PipedInput => model.runner.receive_piped(&mut out),
            Owner::Pane(pane) => self.panes.get_mut(pane).receive(model, &mut out),
            Owner::Navigator | Owner::Search | Owner::Settings => {}
        }
        self.dispatch(out);
    }

    fn apply(&mut self, action: Action, out: &mut Actions) {
        self.needs_drawing |= !matches!(action, Action::All(_));
        let model = &mut self.model;
        match action {
            Action::All(actions) => actions.into_iter().for_each(|action| out.push(action)),
            Action::Say(message) => model.message = Some(message),
            Action::Show(Dialog::Question(question))
                if question.manner == Manner::Aside
                    || question.manner == Manner::Late && self.router.is_typing() =>
            {
                out.push(InboxAction::Add(question))
            }
            Action::Show(dialog) => {
                // A question's keys matter more than what has just been done.
                if matches!(dialog, Dialog::Question(_)) {
                    model.message.take_if(|message| !message.is_error);
                }
                let panes = &self.panes;
                self.overlays
                    .push(overlays::open(dialog, Context { model, panes }));
            }
            Action::Notify(notice) => self.panes.notify(&notice, model, out),
            Action::Command(title) => {
                self.router.note_command();
                let command = commands::titled(title);
                if command.is_available(Context {
                    model,
                    panes: &self.panes,
                }) {
                    model.tour.iter_mut().for_each(|tour| tour.note(title));
                    out.push(command.run(model, &mut self.panes));
                } else {
                    out.inform(command.refusal());
                }
            }
            Action::Copy(text) => model.clipboard.copy(text),
            Action::Paste => self.paste_copied(),
            Action::Remember(kind, line) => model.histories.add(kind, line),
            Action::Suspend => self.wishes_to_suspend = true,
            Action::Exit => self.exit = Some(Exit::Quit),
            Action::Breakpoint(action) => model.breakpoints.apply(
                action,
                &mut model.editor,
                &model.project,
                &model.preferences.keymap,
                out,
            ),
            Action::Editor(action) => {
                model
                    .editor
                    .apply(action, model.preferences.wraps_lines, out)
            }
            Action::Files(action) => self.files.apply(action, model, out),
            Action::Inbox(action) => model.inbox.apply(action, out),
            Action::Layout(action) => {
                let present = self.panes.present(model);
                model.layout.apply(action, &present);
            }
            Action::Name(action) => model.navigator.apply(action, &model.editor, out),
            Action::Run(action) => {
                let (runner, around) = model.runner_mut(!self.overlays.is_empty());
                runner.apply(action, &around, out);
            }
            Action::Search(action) => model.search.apply(action, &model.editor, out),
            Action::Settings(action) => self.settings.apply(action, &mut model.preferences, out),
            Action::Tour(action) => model.apply_tour(action, out),
        }
    }
}
