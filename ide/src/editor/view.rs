//! One way of looking at a document: its selections, its folds and its scroll position.

use std::ops::Range;

use super::brackets::REACH;
use super::folds::Folds;
use super::history::{EditKind, SelectionChange};
use super::rows::{Row, Rows};
use super::viewport::{TextArea, Viewport};
use super::{Bias, Document, Selection, Selections, Transaction};

/// How many bytes a key may search at all cursors together.
const SHARED_REACH: usize = 1_000_000;
/// How many bytes a key may search at each cursor, however many there are.
const LEAST_REACH: usize = 160;

/// A document may have any number of views. Each must [catch up](View::catch_up) with the edits
/// that were not made through it.
#[derive(Clone)]
pub struct View {
    selections: Selections,
    folds: Folds,
    viewport: Viewport,
    /// The closing brackets and quotes that were typed for the user and are still ahead of a
    /// cursor: each range runs from the opening character to the closing one.
    auto_pairs: Vec<Range<usize>>,
    /// Whether something has been selected since the last edit, which ends an undo step.
    has_moved: bool,
    /// The revision of the document that the offsets above are for.
    revision: u64,
}

/// What an edit does at one selection.
pub(super) struct LocalEdit {
    /// In order.
    pub replacements: Vec<(Range<usize>, String)>,
    /// In the text as it would be after these replacements alone.
    pub selection: Selection,
}

impl LocalEdit {
    /// Replaces a range, and puts the cursor after the new text.
    pub fn replacing(range: Range<usize>, text: String) -> Self {
        let cursor = range.start + text.len();
        Self::replacing_with_cursor(range, text, cursor)
    }

    pub fn replacing_with_cursor(range: Range<usize>, text: String, cursor: usize) -> Self {
        Self {
            replacements: vec![(range, text)],
            selection: Selection::at(cursor),
        }
    }
}

impl View {
    pub fn new(document: &Document) -> Self {
        Self {
            selections: Selection::default().into(),
            folds: Folds::default(),
            viewport: Viewport::default(),
            auto_pairs: Vec::new(),
            has_moved: false,
            revision: document.revision(),
        }
    }

    pub fn selections(&self) -> &Selections {
        &self.selections
    }

    /// The primary selection.
    pub fn selection(&self) -> Selection {
        self.selections.primary()
    }

    /// The primary selection's cursor.
    pub fn cursor(&self) -> usize {
        self.selection().cursor
    }

    pub fn has_several_cursors(&self) -> bool {
        self.selections.all().len() > 1
    }

    /// Selects the nearest thing to `selections` that has all ends between graphemes, opens the
    /// folds that would hide a cursor, and has the next frame scroll to the primary one.
    pub fn select(&mut self, document: &Document, selections: impl Into<Selections>) {
        self.catch_up(document);
        self.place(document, &selections.into());
        self.has_moved = true;
        self.viewport.follow_cursor();
    }

    /// Follows the edits that the document has had since this view last saw it.
    pub fn catch_up(&mut self, document: &Document) {
        if self.revision != document.revision() {
            let selections = self.follow(document);
            self.place(document, &selections);
        }
    }

    /// Has the next frame scroll to the cursor, even if that has not moved.
    pub fn follow_cursor(&mut self) {
        self.viewport.follow_cursor();
    }

    /// Takes on the room that the text is drawn in, and scrolls as needed.
    pub fn fit(&mut self, document: &Document, area: TextArea) {
        self.catch_up(document);
        let rows = Rows::new(document.text(), &self.folds, area.wrap_width());
        self.viewport.fit(
            &rows,
            area,
            self.selections.primary().cursor,
            document.execution(),
        );
    }

    pub fn scroll(&mut self, document: &Document, columns: isize, down: isize) {
        self.catch_up(document);
        let rows = Rows::new(
            document.text(),
            &self.folds,
            self.viewport.area().wrap_width(),
        );
        self.viewport.scroll(&rows, columns, down);
    }

    /// How many rows a page is.
    pub fn page(&self) -> usize {
        self.viewport.area().height.saturating_sub(1).max(1)
    }

    /// The first column of the text that shows.
    pub fn left(&self) -> usize {
        self.viewport.left()
    }

    /// The rows that show, from the top.
    pub fn visible_rows(&self, document: &Document) -> Vec<Row> {
        let rows = self.rows(document);
        let all = std::iter::successors(Some(rows.at(self.viewport.top())), |row| rows.next(row));
        all.take(self.viewport.area().height).collect()
    }

    /// The row so far below the first that shows, or the nearest that the text has.
    pub fn row_at(&self, document: &Document, y: isize) -> Row {
        let rows = self.rows(document);
        rows.step(rows.at(self.viewport.top()), y)
    }

    /// The offset at a cell of the text's area. The cell may lie outside.
    pub fn offset_at(&self, document: &Document, x: isize, y: isize) -> usize {
        self.row_at(document, y)
            .offset_at(document.text(), self.left().saturating_add_signed(x))
    }

    /// The column and the row of the text's area in which `offset` is drawn, if it shows.
    pub fn cell_of(&self, document: &Document, offset: usize) -> Option<(usize, usize)> {
        let rows = self.visible_rows(document);
        let y = rows.iter().position(|row| row.holds(offset))?;
        let x = rows[y]
            .column_of(document.text(), document.text().floor(offset))
            .checked_sub(self.left())?;
        (x < self.viewport.area().width).then_some((x, y))
    }

    /// How many bytes a key may search at each cursor. Many cursors share one budget.
    pub(super) fn reach(&self) -> usize {
        (SHARED_REACH / self.selections.all().len()).clamp(LEAST_REACH, REACH)
    }

    pub(super) fn rows<'a>(&'a self, document: &'a Document) -> Rows<'a> {
        Rows::new(
            document.text(),
            &self.folds,
            self.viewport.area().wrap_width(),
        )
    }

    pub(super) fn folds(&self) -> &Folds {
        &self.folds
    }

    /// Changes the folds. A cursor that they now hide goes to the line that stands for it.
    pub(super) fn change_folds(&mut self, change: impl FnOnce(&mut Folds)) {
        change(&mut self.folds);
        self.selections =
            self.selections
                .map(|selection| match self.folds.hiding(selection.cursor) {
                    Some(fold) => Selection::at(fold.start),
                    None => selection,
                });
    }

    /// Whether the character at `offset` is a closing one that was typed for the user.
    pub(super) fn is_auto_closer(&self, offset: usize) -> bool {
        self.auto_pairs
            .binary_search_by_key(&offset, |pair| pair.end)
            .is_ok()
    }

    /// Notes that the two characters around each of `cursors` are a pair that one key has typed.
    pub(super) fn note_auto_pairs(&mut self, cursors: impl Iterator<Item = usize>) {
        self.auto_pairs
            .extend(cursors.map(|cursor| cursor - 1..cursor));
        self.auto_pairs.sort_by_key(|pair| pair.end);
    }

    /// Makes an edit as one step. Without new `selections`, the old ones follow the text.
    pub(super) fn edit(
        &mut self,
        document: &mut Document,
        transaction: Transaction,
        kind: EditKind,
        selections: Option<Selections>,
    ) {
        if self.has_moved {
            document.end_step();
        }
        let before = self.selections.map(Selection::without_goal);
        document.edit(transaction, kind, |document| {
            let followed = self.follow(document);
            let text = document.text();
            // An edit can join graphemes, and a cursor belongs after what was typed.
            let past_grapheme = |offset| {
                if text.snap(offset) == offset {
                    offset
                } else {
                    text.next_grapheme(text.snap(offset))
                }
            };
            let selections = selections.map_or(followed, |new| {
                new.map(|selection| selection.without_goal().map(past_grapheme))
            });
            self.select(document, selections);
            self.has_moved = false;
            Some(SelectionChange {
                before,
                after: self.selections.clone(),
            })
        });
    }

    /// Makes an edit at every selection, as one step.
    pub(super) fn edit_each(
        &mut self,
        document: &mut Document,
        kind: EditKind,
        mut edit: impl FnMut(&Document, &Self, Selection) -> LocalEdit,
    ) {
        self.catch_up(document);
        let mut replacements: Vec<(Range<usize>, String)> = Vec::new();
        // Where the replacements so far end, and how much longer they make the text.
        let mut end = 0_usize;
        let mut growth = 0;
        let selections = self.selections.map(|selection| {
            let local = edit(document, self, selection);
            let earliest = end.saturating_add_signed(growth);
            let mut shift = growth;
            for (range, text) in local.replacements {
                // Two cursors may each delete the same word, of which the second gets what is left.
                let rest = range.start.max(end)..range.end.max(end);
                shift += (range.len() - rest.len()) as isize;
                growth += text.len() as isize - rest.len() as isize;
                end = rest.end;
                replacements.push((rest, text));
            }
            local
                .selection
                .map(|offset| offset.saturating_add_signed(shift).max(earliest))
        });
        let transaction = Transaction::new(document.text(), replacements);
        self.edit(document, transaction, kind, Some(selections));
    }

    /// Moves all but the selections along with the document's edits, and returns where those go.
    fn follow(&mut self, document: &Document) -> Selections {
        let mut selections = self.selections.clone();
        let changes = document.changes_since(self.revision);
        if changes.is_none() {
            self.folds.clear();
            self.auto_pairs.clear();
        }
        for transaction in changes.unwrap_or_default() {
            let map = |offset| transaction.map(offset, Bias::After);
            selections = selections
                .map(|selection| Selection::new(map(selection.anchor), map(selection.cursor)));
            self.folds.follow(transaction);
            self.viewport.follow(transaction);
            self.auto_pairs.retain_mut(|pair| {
                let is_whole = !transaction.removes(pair.start) && !transaction.removes(pair.end);
                *pair = map(pair.start)..map(pair.end);
                is_whole
            });
        }
        self.folds.keep_whole_lines(document.text());
        self.revision = document.revision();
        selections
    }

    fn place(&mut self, document: &Document, selections: &Selections) {
        self.selections =
            selections.map(|selection| selection.map(|offset| document.text().snap(offset)));
        for selection in self.selections.all() {
            self.folds.reveal(selection.cursor);
        }
        self.auto_pairs.retain(|pair| {
            !self
                .selections
                .touching(&(pair.start + 1..pair.end))
                .is_empty()
        });
    }
}
