//! The questions that wait beside the user's work, because nobody has asked for them.

use std::collections::VecDeque;

use super::editor::{Disk, Editor};
use crate::ui::actions::{Actions, InboxAction, Manner, Question};

/// The first question is shown in a strip. None takes a key until the user turns to it.
#[derive(Default)]
pub struct Inbox(VecDeque<Question>);

impl Inbox {
    pub fn first(&self) -> Option<&Question> {
        self.0.front()
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn apply(&mut self, action: InboxAction, out: &mut Actions) {
        match action {
            InboxAction::Add(question) => {
                self.0.retain(|other| other.message != question.message);
                self.0.push_back(question);
            }
            InboxAction::Open => out.push(self.0.pop_front().map(|question| Question {
                manner: Manner::Asked,
                ..question
            })),
            InboxAction::Choose(index) => {
                let choices = self.0.pop_front().into_iter().flat_map(|it| it.choices);
                out.push(choices.map(|(_, action)| action).nth(index));
            }
            InboxAction::Dismiss => out.push(self.0.pop_front().map(|it| *it.on_escape)),
        }
    }

    /// Drops the questions about files that have since been saved, reloaded or closed.
    pub fn keep_up_with(&mut self, editor: &Editor) {
        self.0.retain(|question| {
            let is_changed = |path| {
                editor
                    .file(path)
                    .is_some_and(|it| it.disk() == Disk::Changed)
            };
            question.changed_file.as_deref().is_none_or(is_changed)
        });
    }
}
