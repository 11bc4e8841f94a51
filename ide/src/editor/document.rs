//! A text being edited, with all that belongs to the text and not to a view of it.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use solide_grammar::Grammar;

use super::highlight::{Highlight, Syntax};
use super::history::{EditKind, History, Replay, SelectionChange, StateId};
use super::literals::{FoundLiteral, Literals};
use super::transaction::{Bias, Transaction};
use super::{BreakpointOptions, Selections, Text};

/// A text with its history, syntax tree, breakpoints and marks.
pub struct Document {
    text: Text,
    history: History,
    saved: StateId,
    revision: u64,
    /// The transactions of the latest revisions, until every view has followed them.
    journal: Vec<Arc<Transaction>>,
    line_end: LineEnd,
    dialect: Option<Dialect>,
    /// The part of the text that is in the dialect's grammar.
    code: Range<usize>,
    syntax: Option<Syntax>,
    literals: RefCell<Literals>,
    /// Each is held at the end of its line's indentation, so that it stays with the code when
    /// the line is broken there. In order, and at most one on a line.
    breakpoints: Vec<(usize, BreakpointOptions)>,
    breakpoints_revision: u64,
    marks: Vec<Mark>,
    execution: Option<Execution>,
}

/// How a text is to be read.
#[derive(Clone, Copy)]
pub struct Dialect {
    pub grammar: &'static Grammar,
    /// For a kind of file in which a header precedes the code.
    pub header: Option<HeaderFormat>,
}

/// A header of lines that each start with a mark.
#[derive(Clone, Copy)]
pub struct HeaderFormat {
    pub mark_length: usize,
    /// Finds the code, which starts where the header ends.
    pub code_of: fn(&Text) -> Range<usize>,
}

/// A range that moves with the text, such as that of a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mark {
    pub range: Range<usize>,
    /// Tells whoever set the mark what it stands for.
    pub id: usize,
}

/// The expression at which a program is paused. It moves with the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Execution {
    pub range: Range<usize>,
    /// The offset on whose line the marker stands.
    pub anchor: usize,
}

/// What ends the lines that are added to a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnd {
    Lf,
    CrLf,
}

impl Document {
    pub fn new(text: &str) -> Self {
        Self {
            text: Text::new(text),
            history: History::default(),
            saved: StateId::default(),
            revision: 0,
            journal: Vec::new(),
            line_end: LineEnd::commonest_in(text),
            dialect: None,
            code: 0..text.len(),
            syntax: None,
            literals: RefCell::default(),
            breakpoints: Vec::new(),
            breakpoints_revision: 0,
            marks: Vec::new(),
            execution: None,
        }
    }

    pub fn text(&self) -> &Text {
        &self.text
    }

    pub fn line_end(&self) -> LineEnd {
        self.line_end
    }

    /// A number that grows with every change of the text, undoing included.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Whether the text is in another state than when it was loaded or saved.
    pub fn is_modified(&self) -> bool {
        self.history.state() != self.saved
    }

    /// Names the present state for [`Self::mark_saved`], and makes it one that undo can return to.
    pub fn checkpoint(&mut self) -> StateId {
        self.history.end_step();
        self.history.state()
    }

    /// Notes the state that the file holds. The text may have been edited since.
    pub fn mark_saved(&mut self, state: StateId) {
        self.saved = state;
    }

    /// Takes on the text that the file now has, as an edit that can be undone.
    pub fn reload(&mut self, text: &str) {
        self.change_to(text);
        self.saved = self.checkpoint();
    }

    /// Takes on another text, as one step.
    pub fn change_to(&mut self, text: &str) {
        self.commit(Transaction::diff(&self.text.to_string(), text));
        self.line_end = LineEnd::commonest_in(text);
    }

    /// Returns to an earlier text: by an undo if that leads there, and else by a new step.
    pub fn go_back_to(&mut self, earlier: &Text) {
        let mut undone = self.text.clone();
        for transaction in self.history.inverses() {
            transaction.apply_to(&mut undone);
        }
        if undone == *earlier {
            self.undo();
        } else {
            self.change_to(&earlier.to_string());
        }
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    /// The breakpoints with their lines, in order.
    pub fn breakpoints(&self) -> impl Iterator<Item = (usize, &BreakpointOptions)> {
        self.breakpoints
            .iter()
            .map(|(offset, options)| (self.text.line_of(*offset), options))
    }

    /// A number that grows when a breakpoint is set, changed, lost or moved past another, but not
    /// when it only moves with its line.
    pub fn breakpoints_revision(&self) -> u64 {
        self.breakpoints_revision
    }

    /// Sets a breakpoint or, without options, clears it. A line that does not exist gets none.
    pub fn set_breakpoint(&mut self, line: usize, options: Option<BreakpointOptions>) {
        if line < self.text.line_count() {
            let offset = self.text.indentation(line).end;
            self.breakpoints.retain(|&(other, _)| other != offset);
            self.breakpoints
                .extend(options.map(|options| (offset, options)));
            self.breakpoints.sort_by_key(|&(offset, _)| offset);
            self.breakpoints_revision += 1;
        }
    }

    pub fn clear_breakpoints(&mut self) {
        self.breakpoints.clear();
        self.breakpoints_revision += 1;
    }

    pub fn marks(&self) -> &[Mark] {
        &self.marks
    }

    pub fn set_marks(&mut self, marks: Vec<Mark>) {
        self.marks = marks;
    }

    pub fn execution(&self) -> Option<&Execution> {
        self.execution.as_ref()
    }

    pub fn set_execution(&mut self, execution: Option<Execution>) {
        self.execution = execution;
    }

    pub fn grammar(&self) -> Option<&'static Grammar> {
        self.dialect.map(|dialect| dialect.grammar)
    }

    /// Chooses how the text is highlighted, indented and commented. Without a dialect it is plain.
    pub fn set_dialect(&mut self, dialect: Option<Dialect>) {
        if dialect == self.dialect {
            return;
        }
        self.dialect = dialect;
        self.syntax = self.grammar().map(Syntax::new);
        self.literals = Literals::new(self.grammar().map_or(&[], Grammar::literals)).into();
        self.find_code();
    }

    /// Whether [`Document::parse_some`] has nothing left to do.
    pub fn is_parsed(&self) -> bool {
        self.syntax.as_ref().is_none_or(Syntax::is_settled)
    }

    /// Parses a short text, or `wait`s for a long one. Tells whether the highlights may have changed.
    pub fn parse_some(&mut self, wait: Duration) -> bool {
        self.syntax
            .as_mut()
            .is_some_and(|syntax| syntax.parse_some(&self.text, wait))
    }

    /// The highlights that touch `range`, in order and without overlap.
    pub fn highlights(&self, range: Range<usize>) -> Vec<Highlight> {
        let mut highlights = self.header_highlights(range.start..range.end.min(self.code.start));
        highlights.extend(
            self.syntax
                .iter()
                .flat_map(|syntax| syntax.highlights(&self.text, range.clone())),
        );
        highlights
    }

    /// Drops the journal, once every view has caught up with it.
    pub fn forget_changes(&mut self) {
        self.journal.clear();
    }

    /// What has changed the text since it had a revision, unless that has been forgotten.
    pub(super) fn changes_since(&self, revision: u64) -> Option<&[Arc<Transaction>]> {
        let count = self.revision.checked_sub(revision)? as usize;
        Some(&self.journal[self.journal.len().checked_sub(count)?..])
    }

    /// Makes the next edit an undo step of its own.
    pub(super) fn end_step(&mut self) {
        self.history.end_step();
    }

    /// Makes an `edit` that puts lines in another order. Each breakpoint goes to the `new_line` of its line.
    pub(super) fn reorder_lines(
        &mut self,
        new_line: impl Fn(usize) -> usize,
        edit: impl FnOnce(&mut Self),
    ) {
        let mut moved = std::mem::take(&mut self.breakpoints);
        for (place, _) in &mut moved {
            *place = new_line(self.text.line_of(*place));
        }
        edit(self);
        self.breakpoints_revision += u64::from(!moved.is_sorted_by_key(|&(line, _)| line));
        moved.sort_by_key(|&(line, _)| line);
        self.breakpoints = moved
            .into_iter()
            .map(|(line, options)| (self.text.indentation(line).end, options))
            .collect();
    }

    /// The string or the comment that holds the byte at `offset`.
    pub(super) fn literal_holding(&self, offset: usize) -> Option<FoundLiteral> {
        self.literals
            .borrow_mut()
            .holding(&self.text, self.code.start, offset)
    }

    /// The string or the comment that text typed at `cursor` would join.
    pub(super) fn literal_around(&self, cursor: usize) -> Option<FoundLiteral> {
        let literal = self.literal_holding(cursor.checked_sub(1)?)?;
        (cursor < literal.range.end || !literal.is_closed).then_some(literal)
    }

    /// Where the header ends, or 0 without one.
    pub(super) fn code_start(&self) -> usize {
        self.code.start
    }

    /// Whether the byte at `offset` lies outside strings, comments and the header.
    pub(super) fn is_code(&self, offset: usize) -> bool {
        self.code.contains(&offset) && self.literal_holding(offset).is_none()
    }

    /// Whether text typed at `cursor` would be code.
    pub(super) fn takes_code_at(&self, cursor: usize) -> bool {
        // While a header lacks its end, the code is empty and starts on the header's last line.
        let ends_header =
            cursor == self.code.start && cursor > 0 && self.text.byte(cursor - 1) != Some(b'\n');
        (self.code.start..=self.code.end).contains(&cursor)
            && !ends_header
            && self.literal_around(cursor).is_none()
    }

    /// Takes the last step back, and returns what was selected before it, if that is known.
    pub(super) fn undo(&mut self) -> Option<Selections> {
        let replay = self.history.undo()?;
        self.replay(replay)
    }

    /// Makes the last undone step again, and returns what was selected after it, if that is known.
    pub(super) fn redo(&mut self) -> Option<Selections> {
        let replay = self.history.redo()?;
        self.replay(replay)
    }

    /// Makes an edit. `select` gets the edited document, and says what a view selects around the edit.
    pub(super) fn edit(
        &mut self,
        transaction: Transaction,
        kind: EditKind,
        select: impl FnOnce(&Self) -> Option<SelectionChange>,
    ) {
        if transaction.changes().is_empty() {
            if let Some(selections) = select(self) {
                self.history.record_no_change(kind, &selections);
            }
            return;
        }
        let transaction = Arc::new(transaction);
        self.apply(transaction.clone());
        let selections = select(self);
        self.history.record(transaction, kind, selections);
    }

    fn commit(&mut self, transaction: Transaction) {
        self.edit(transaction, EditKind::Other, |_| None);
    }

    fn replay(&mut self, replay: Replay) -> Option<Selections> {
        for transaction in replay.transactions {
            self.apply(transaction);
        }
        replay.selections
    }

    /// The one place where the text changes. The transaction is not empty.
    fn apply(&mut self, transaction: Arc<Transaction>) {
        if let Some(syntax) = &mut self.syntax {
            syntax.edit(&transaction, &self.text);
        }
        transaction.apply_to(&mut self.text);
        self.literals
            .get_mut()
            .invalidate_from(transaction.changes()[0].start);
        self.find_code();
        for (offset, _) in &mut self.breakpoints {
            let line = self.text.line_of(transaction.map(*offset, Bias::After));
            *offset = self.text.indentation(line).end;
        }
        let count = self.breakpoints.len();
        self.breakpoints.dedup_by_key(|(offset, _)| *offset);
        self.breakpoints_revision += u64::from(self.breakpoints.len() < count);
        for mark in &mut self.marks {
            mark.range = transaction.map_range(&mark.range);
        }
        if let Some(execution) = &mut self.execution {
            execution.range = transaction.map_range(&execution.range);
            execution.anchor = transaction.map(execution.anchor, Bias::After);
        }
        self.journal.push(transaction);
        self.revision += 1;
    }

    fn find_code(&mut self) {
        let Some(header) = self.dialect.and_then(|dialect| dialect.header) else {
            self.code = 0..self.text.len();
            return;
        };
        let code = (header.code_of)(&self.text);
        if code.start != self.code.start {
            self.literals.get_mut().invalidate_from(0);
        }
        if let Some(syntax) = &mut self.syntax {
            syntax.restrict_to(&self.text, code.clone());
        }
        self.code = code;
    }

    fn header_highlights(&self, range: Range<usize>) -> Vec<Highlight> {
        let Some(header) = self
            .dialect
            .and_then(|dialect| dialect.header)
            .filter(|_| !range.is_empty())
        else {
            return Vec::new();
        };
        let lines = self.text.line_of(range.start)..=self.text.line_of(range.end - 1);
        let parts = lines.flat_map(|line| {
            let end = self.text.line_range(line).end;
            let start = self.text.indentation(line).end;
            let mark_end = self.text.floor(end.min(start + header.mark_length));
            [(start..mark_end, "keyword"), (mark_end..end, "comment")]
        });
        parts
            .filter(|(part, _)| part.start.max(range.start) < part.end.min(range.end))
            .map(|(range, capture)| Highlight { range, capture })
            .collect()
    }
}

impl PartialEq for Dialect {
    fn eq(&self, other: &Self) -> bool {
        let format = |dialect: &Self| {
            dialect
                .header
                .map(|header| (header.mark_length, header.code_of as usize))
        };
        std::ptr::eq(self.grammar, other.grammar) && format(self) == format(other)
    }
}

impl LineEnd {
    pub(super) fn commonest_in(text: &str) -> Self {
        if text.matches("\r\n").count() * 2 > text.matches('\n').count() {
            Self::CrLf
        } else {
            Self::Lf
        }
    }

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Lf => "\n",
            Self::CrLf => "\r\n",
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Lf => "LF",
            Self::CrLf => "CRLF",
        }
    }
}
