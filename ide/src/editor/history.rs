//! Undo and redo.
//!
//! One step is a word as it was typed, a run of deletions, or any other single edit. Moving the
//! cursor or saving ends a step. The clock plays no part.

use super::Selection;
use super::transaction::Transaction;

/// What an edit was, for telling whether it continues the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EditKind {
    Typing,
    TypingBlank,
    Deleting,
    Other,
}

/// Names a state of the text. Undoing an edit brings the former name back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StateId(u64);

#[derive(Default)]
pub struct History {
    done: Vec<Step>,
    undone: Vec<Step>,
    /// The kind of the last edit, while its step may still grow.
    open: Option<EditKind>,
    newest: StateId,
}

struct Step {
    transactions: Vec<Transaction>,
    before: Selection,
    after: Selection,
    state: StateId,
}

impl History {
    pub fn state(&self) -> StateId {
        self.done
            .last()
            .map_or(StateId::default(), |step| step.state)
    }

    pub fn record(
        &mut self,
        transaction: Transaction,
        kind: EditKind,
        before: Selection,
        after: Selection,
    ) {
        use EditKind::{Deleting, Typing, TypingBlank};
        let continues = matches!(
            (self.open.replace(kind), kind),
            (Some(Typing), Typing | TypingBlank)
                | (Some(TypingBlank), TypingBlank)
                | (Some(Deleting), Deleting)
        );
        self.undone.clear();
        self.newest.0 += 1;
        let state = self.newest;
        match self.done.last_mut() {
            Some(step) if continues => {
                step.transactions.push(transaction);
                (step.after, step.state) = (after, state);
            }
            _ => self.done.push(Step {
                transactions: vec![transaction],
                before,
                after,
                state,
            }),
        }
    }

    /// Makes the next edit a step of its own.
    pub fn end_step(&mut self) {
        self.open = None;
    }

    pub fn can_undo(&self) -> bool {
        !self.done.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    /// What to apply, and what to select afterwards, to undo a step.
    pub fn undo(&mut self) -> Option<(Vec<Transaction>, Selection)> {
        self.end_step();
        let step = self.undone.push_mut(self.done.pop()?);
        let inverses = step.transactions.iter().rev().map(Transaction::inverted);
        Some((inverses.collect(), step.before))
    }

    /// The same, to redo one.
    pub fn redo(&mut self) -> Option<(Vec<Transaction>, Selection)> {
        let step = self.done.push_mut(self.undone.pop()?);
        Some((step.transactions.clone(), step.after))
    }
}
