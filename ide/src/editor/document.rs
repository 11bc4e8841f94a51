//! A text being edited, with all that must follow its edits.

use std::ops::Range;
use std::time::Duration;

use solide_grammar::Grammar;

use super::highlight::{Highlight, Syntax};
use super::history::{EditKind, History, StateId};
use super::transaction::{Bias, Transaction};
use super::{Terms, Text};

/// A text with its selection, history, syntax tree, breakpoints and marks.
pub struct Document {
    text: Text,
    selection: Selection,
    /// The column that moving up and down aims for, across shorter lines.
    pub(super) goal_column: Option<usize>,
    history: History,
    saved: StateId,
    revision: u64,
    line_end: LineEnd,
    syntax: Option<Syntax>,
    /// Each is held at the end of its line's indentation, so that it stays with the code when
    /// the line is broken there. In order, and at most one on a line.
    breakpoints: Vec<(usize, Terms)>,
    marks: Vec<Mark>,
    execution: Option<Execution>,
}

/// The text between where selecting began and the cursor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    pub anchor: usize,
    pub cursor: usize,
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
            selection: Selection::default(),
            goal_column: None,
            history: History::default(),
            saved: StateId::default(),
            revision: 0,
            line_end: LineEnd::commonest_in(text),
            syntax: None,
            breakpoints: Vec::new(),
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

    pub fn selection(&self) -> Selection {
        self.selection
    }

    pub fn cursor(&self) -> usize {
        self.selection.cursor
    }

    pub fn cursor_line(&self) -> usize {
        self.text.line_of(self.cursor())
    }

    /// Selects the nearest thing to `selection` that has both ends between graphemes.
    pub fn select(&mut self, selection: Selection) {
        self.history.end_step();
        self.place(selection);
    }

    /// Whether the text is in another state than when it was loaded or saved.
    pub fn is_modified(&self) -> bool {
        self.history.state() != self.saved
    }

    pub fn mark_saved(&mut self) {
        self.history.end_step();
        self.saved = self.history.state();
    }

    /// Takes on the text that the file now has, as an edit that can be undone.
    pub fn reload(&mut self, text: &str) {
        self.change_to(text);
        self.mark_saved();
    }

    /// Takes on another text, as one step.
    pub fn change_to(&mut self, text: &str) {
        self.edit(Transaction::diff(&self.text, text), EditKind::Other, None);
        self.line_end = LineEnd::commonest_in(text);
    }

    /// Returns to an earlier text: by an undo if that leads there, and else by a new step.
    pub fn go_back_to(&mut self, earlier: &Text) {
        if self.can_undo() {
            self.undo();
            if self.text == *earlier {
                return;
            }
            self.redo();
        }
        self.change_to(&earlier.to_string());
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    pub fn undo(&mut self) {
        let step = self.history.undo();
        self.replay(step);
    }

    pub fn redo(&mut self) {
        let step = self.history.redo();
        self.replay(step);
    }

    /// The breakpoints with their lines, in order.
    pub fn breakpoints(&self) -> impl Iterator<Item = (usize, &Terms)> {
        self.breakpoints
            .iter()
            .map(|(offset, terms)| (self.text.line_of(*offset), terms))
    }

    /// Sets a breakpoint or, without terms, clears it. A line that does not exist gets none.
    pub fn set_breakpoint(&mut self, line: usize, terms: Option<Terms>) {
        if line < self.text.line_count() {
            let offset = self.text.indentation(line).end;
            self.breakpoints.retain(|&(other, _)| other != offset);
            self.breakpoints.extend(terms.map(|terms| (offset, terms)));
            self.breakpoints.sort_by_key(|&(offset, _)| offset);
        }
    }

    pub fn clear_breakpoints(&mut self) {
        self.breakpoints.clear();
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
        self.syntax.as_ref().map(Syntax::grammar)
    }

    /// Chooses the grammar to highlight with.
    pub fn set_grammar(&mut self, grammar: Option<&'static Grammar>) {
        let current = self.grammar();
        if current.map(std::ptr::from_ref) != grammar.map(std::ptr::from_ref) {
            self.syntax = grammar.map(Syntax::new);
        }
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
        let syntax = self.syntax.as_ref();
        syntax.map_or_else(Vec::new, |syntax| syntax.highlights(&self.text, range))
    }

    /// Whether the byte at `offset` lies outside strings and comments.
    pub(super) fn is_code(&self, offset: usize) -> bool {
        !self
            .syntax
            .as_ref()
            .is_some_and(|syntax| syntax.is_inside_token(offset))
    }

    /// Makes an edit. Without a new `cursor`, the selection follows the text.
    pub(super) fn edit(&mut self, transaction: Transaction, kind: EditKind, cursor: Option<usize>) {
        let before = self.selection;
        self.apply(&transaction);
        let follow = |offset| transaction.map(offset, Bias::After);
        self.place(match cursor {
            // An edit can join graphemes, and the cursor belongs after what was typed.
            Some(at) if self.text.snap(at) != at => Selection::at(self.text.next_grapheme(at)),
            Some(at) => Selection::at(at),
            None => Selection {
                anchor: follow(before.anchor),
                cursor: follow(before.cursor),
            },
        });
        if !transaction.changes().is_empty() {
            self.history
                .record(transaction, kind, before, self.selection);
        }
    }

    fn replay(&mut self, step: Option<(Vec<Transaction>, Selection)>) {
        if let Some((transactions, selection)) = step {
            transactions
                .iter()
                .for_each(|transaction| self.apply(transaction));
            self.place(selection);
        }
    }

    /// The one place where the text changes.
    fn apply(&mut self, transaction: &Transaction) {
        // From the back, so that the earlier positions stay true.
        for change in transaction.changes().iter().rev() {
            if let Some(syntax) = &mut self.syntax {
                syntax.edit(&self.text, change);
            }
            self.text.replace(change.range(), &change.inserted);
            self.revision += 1;
        }
        for (offset, _) in &mut self.breakpoints {
            let line = self.text.line_of(transaction.map(*offset, Bias::After));
            *offset = self.text.indentation(line).end;
        }
        self.breakpoints.dedup_by_key(|(offset, _)| *offset);
        let execution = self.execution.as_mut().map(|Execution { range, anchor }| {
            *anchor = transaction.map(*anchor, Bias::After);
            range
        });
        for range in self
            .marks
            .iter_mut()
            .map(|mark| &mut mark.range)
            .chain(execution)
        {
            let start = transaction.map(range.start, Bias::After);
            *range = start..transaction.map(range.end, Bias::Before).max(start);
        }
    }

    fn place(&mut self, Selection { anchor, cursor }: Selection) {
        self.selection = Selection {
            anchor: self.text.snap(anchor),
            cursor: self.text.snap(cursor),
        };
        self.goal_column = None;
    }
}

impl Selection {
    /// A cursor with nothing selected.
    pub fn at(offset: usize) -> Self {
        (offset..offset).into()
    }

    pub fn range(self) -> Range<usize> {
        self.anchor.min(self.cursor)..self.anchor.max(self.cursor)
    }

    pub fn is_empty(self) -> bool {
        self.anchor == self.cursor
    }
}

impl From<Range<usize>> for Selection {
    fn from(range: Range<usize>) -> Self {
        Self {
            anchor: range.start,
            cursor: range.end,
        }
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
