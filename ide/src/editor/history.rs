//! Undo and redo.
//!
//! One step is a word as it was typed, a run of deletions, or any other single edit, at however
//! many cursors. Moving the cursor or saving ends a step. The clock plays no part.

use std::sync::Arc;

use super::Selections;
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

/// A view's selections on both sides of an edit.
pub struct SelectionChange {
    pub before: Selections,
    pub after: Selections,
}

/// What to apply in order to undo or redo a step, and what to select afterwards.
pub struct Replay {
    pub transactions: Vec<Arc<Transaction>>,
    pub selections: Option<Selections>,
}

struct Step {
    transactions: Vec<Arc<Transaction>>,
    /// `None` for an edit that came from no view, such as a reload.
    selections: Option<SelectionChange>,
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
        transaction: Arc<Transaction>,
        kind: EditKind,
        selections: Option<SelectionChange>,
    ) {
        self.undone.clear();
        self.newest.0 += 1;
        let state = self.newest;
        if let Some(step) = selections
            .as_ref()
            .and_then(|selections| self.continue_step(kind, selections))
        {
            step.transactions.push(transaction);
            step.state = state;
        } else {
            self.done.push(Step {
                transactions: vec![transaction],
                selections,
                state,
            });
        }
        self.open = Some(kind);
    }

    /// Notes a key that left the text as it was. Typing over a closing bracket ends no step.
    pub fn record_no_change(&mut self, kind: EditKind, selections: &SelectionChange) {
        self.continue_step(kind, selections);
    }

    /// The last step, if an edit of this kind at these selections belongs to it. The step then ends
    /// with the edit's selections.
    fn continue_step(&mut self, kind: EditKind, selections: &SelectionChange) -> Option<&mut Step> {
        use EditKind::{Deleting, Typing, TypingBlank};
        let continues = matches!(
            (self.open?, kind),
            (Typing, Typing | TypingBlank) | (TypingBlank, TypingBlank) | (Deleting, Deleting)
        );
        let step = self.done.last_mut().filter(|_| continues)?;
        let former = step
            .selections
            .as_mut()
            .filter(|former| former.after == selections.before)?;
        former.after = selections.after.clone();
        Some(step)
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

    /// What undoing the last step would apply, in order.
    pub fn inverses(&self) -> impl Iterator<Item = Transaction> {
        let transactions = self
            .done
            .last()
            .into_iter()
            .flat_map(|step| &step.transactions);
        transactions.rev().map(|transaction| transaction.inverted())
    }

    pub fn undo(&mut self) -> Option<Replay> {
        self.end_step();
        let transactions = self.inverses().map(Arc::new).collect();
        let step = self.undone.push_mut(self.done.pop()?);
        Some(Replay {
            transactions,
            selections: step.selections.as_ref().map(|change| change.before.clone()),
        })
    }

    pub fn redo(&mut self) -> Option<Replay> {
        let step = self.done.push_mut(self.undone.pop()?);
        Some(Replay {
            transactions: step.transactions.clone(),
            selections: step.selections.as_ref().map(|change| change.after.clone()),
        })
    }
}
