//! A document's syntax tree, kept up with its edits, and the highlights of a part of it.
//!
//! An edit only shifts the tree. A long text is parsed on a thread, so that neither opening a
//! huge file nor an open quote at its top holds up a key; until that ends, the shifted tree serves.
//! The query of a large grammar is slow to compile, so a thread does that, and text is plain meanwhile.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use solide_grammar::Grammar;
use tree_sitter::{
    InputEdit, Node, ParseOptions, ParseState, Parser, Point, QueryCursor, StreamingIterator, Tree,
};

use super::Text;
use super::query_parts::query_parts;
use super::transaction::{Change, Transaction};
use crate::background;

/// A text of so many bytes is parsed at once, so that it is never drawn with old highlights.
const SHORT: usize = 8 << 10;
/// A short text that takes longer than this to parse goes to a thread after all.
const LONGEST_PARSE: Duration = Duration::from_millis(20);
/// The tree is always shifted for an edit of at most so many changes.
const FEW_CHANGES: usize = 32;
/// Each shift can take time in proportion to the tree's size. Once edits of many changes have
/// spent so long on shifting one tree, it is dropped, and the text is plain until it is parsed anew.
const LONGEST_SHIFTING: Duration = Duration::from_millis(10);
/// How long one slice waits for the query.
const PATIENCE: Duration = Duration::from_millis(4);

pub struct Syntax {
    grammar: &'static Grammar,
    parser: Parser,
    /// The part of the text that is parsed, if that is not all of it.
    code: Option<tree_sitter::Range>,
    tree: Option<Tree>,
    progress: Progress,
    job: Option<Job>,
    /// Whether the last parse has started from a tree.
    has_reused: bool,
    /// How long edits of many changes have spent on shifting `tree`.
    shifting: Duration,
    /// Hangs up once the query is compiled.
    compiler: Option<Receiver<()>>,
}

/// A parse on another thread, which stops when this is dropped.
struct Job {
    result: Receiver<Option<Tree>>,
    /// The edits that were made since the parse started.
    edits: Vec<InputEdit>,
    _wanted: Arc<()>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    /// The tree is of an older text.
    Stale,
    /// The tree has an error. How the parser recovers from one depends on the tree that it
    /// reuses, so the text is parsed once more from nothing: the same text always looks the same.
    Provisional,
    Settled,
}

/// A range of text, and the name that the grammar's query gives it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Highlight {
    pub range: Range<usize>,
    pub capture: &'static str,
}

impl Syntax {
    pub fn new(grammar: &'static Grammar) -> Self {
        let compiler = grammar.compiled_highlights().is_none().then(|| {
            let (line, compiler) = mpsc::channel();
            background::spawn(move || {
                grammar.highlights();
                drop(line);
            });
            compiler
        });
        Self {
            compiler,
            grammar,
            parser: grammar.parser(),
            code: None,
            tree: None,
            progress: Progress::Stale,
            job: None,
            has_reused: false,
            shifting: Duration::ZERO,
        }
    }

    /// Has only a range of `text` parsed from now on.
    pub fn restrict_to(&mut self, text: &Text, code: Range<usize>) {
        self.code = Some(tree_sitter::Range {
            start_byte: code.start,
            end_byte: code.end,
            start_point: point_of(text, code.start),
            end_point: point_of(text, code.end),
        });
    }

    /// Shifts the tree for a transaction that is about to be applied to `text`.
    pub fn edit(&mut self, transaction: &Transaction, text: &Text) {
        // A parse that only tidies an error up would keep the next from starting.
        self.job.take_if(|_| self.progress == Progress::Provisional);
        self.progress = Progress::Stale;
        let removed: usize = transaction
            .changes()
            .iter()
            .map(|change| change.removed.len())
            .sum();
        if text.len() > SHORT && removed > text.len() / 2 {
            // Little of the tree could be reused, and the parser is slow to pass over the rest.
            return self.drop_tree();
        }
        let is_large = transaction.changes().len() > FEW_CHANGES;
        let start = Instant::now();
        // From the back, so that the earlier positions stay true.
        for change in transaction.changes().iter().rev() {
            if is_large
                && (self.tree.is_none() || self.shifting + start.elapsed() > LONGEST_SHIFTING)
            {
                return self.drop_tree();
            }
            let edit = input_edit(text, change);
            if let Some(tree) = &mut self.tree {
                tree.edit(&edit);
            }
            if let Some(job) = &mut self.job {
                job.edits.push(edit);
            }
        }
        if is_large {
            self.shifting += start.elapsed();
        }
    }

    fn drop_tree(&mut self) {
        self.job = None;
        drop_aside(self.tree.take());
    }

    pub fn is_settled(&self) -> bool {
        self.progress == Progress::Settled && self.compiler.is_none()
    }

    /// Works for one slice, in which it may `wait` for a thread, and tells whether that gave new highlights.
    pub fn parse_some(&mut self, text: &Text, wait: Duration) -> bool {
        let has_new_tree = self.parse_slice(text, wait);
        if let Some(compiler) = self.compiler.as_ref().filter(|_| self.tree.is_some()) {
            let is_done = compiler.recv_timeout(PATIENCE) != Err(RecvTimeoutError::Timeout);
            return self.compiler.take_if(|_| is_done).is_some();
        }
        has_new_tree
    }

    fn parse_slice(&mut self, text: &Text, wait: Duration) -> bool {
        if let Some(job) = &self.job {
            let tree = match job.result.recv_timeout(wait) {
                Err(RecvTimeoutError::Timeout) => return false,
                result => result.ok().flatten(),
            };
            let edits = self
                .job
                .take()
                .map(|mut job| std::mem::take(&mut job.edits))
                .unwrap_or_default();
            let Some(mut tree) = tree else {
                self.progress = Progress::Settled;
                return false;
            };
            edits.iter().for_each(|edit| tree.edit(edit));
            let old = self.adopt(tree);
            if !edits.is_empty() {
                self.progress = Progress::Stale;
            }
            drop_aside(old);
            return true;
        }
        let reused = match self.progress {
            Progress::Stale => self.tree.clone(),
            Progress::Provisional => None,
            Progress::Settled => return false,
        };
        self.has_reused = reused.is_some();
        if text.len() <= SHORT {
            let start = Instant::now();
            let is_late = || start.elapsed() > LONGEST_PARSE;
            if let Some(tree) = parse(&mut self.parser, text, self.code, reused.as_ref(), is_late) {
                self.adopt(tree);
                return true;
            }
            self.parser.reset();
        }
        let wanted = Arc::new(());
        let still_wanted = Arc::downgrade(&wanted);
        let (answer, result) = mpsc::channel();
        let text = text.clone();
        let Self { grammar, code, .. } = *self;
        background::spawn(move || {
            let is_cancelled = || still_wanted.strong_count() == 0;
            answer
                .send(parse(
                    &mut grammar.parser(),
                    &text,
                    code,
                    reused.as_ref(),
                    is_cancelled,
                ))
                .ok()
        });
        self.job = Some(Job {
            result,
            edits: Vec::new(),
            _wanted: wanted,
        });
        false
    }

    /// Takes a new tree, and returns the old.
    fn adopt(&mut self, tree: Tree) -> Option<Tree> {
        self.progress = if self.has_reused && tree.root_node().has_error() {
            Progress::Provisional
        } else {
            Progress::Settled
        };
        self.shifting = Duration::ZERO;
        self.tree.replace(tree)
    }

    /// The highlights that touch `range`, in order and without overlap. Queries capture tokens.
    pub fn highlights(&self, text: &Text, range: Range<usize>) -> Vec<Highlight> {
        let query = self
            .grammar
            .compiled_highlights()
            .filter(|_| !range.is_empty());
        let Some((tree, query)) = self.tree.as_ref().zip(query) else {
            return Vec::new();
        };
        let read = |node: Node| {
            let bytes = text.bytes_at(node.start_byte().min(text.len()));
            std::iter::once(bytes.take(node.byte_range().len()).collect::<Vec<_>>())
        };
        let mut cursor = QueryCursor::new();
        let mut found = Vec::new();
        for (root, part) in query_parts(tree.root_node(), range) {
            let mut matches = cursor
                .set_byte_range(part.clone())
                .matches(query, root, read);
            while let Some(matched) = matches.next() {
                for capture in matched.captures() {
                    let range = capture.node.byte_range();
                    if range.start.max(part.start) < range.end.min(part.end) {
                        let capture = query.capture_names()[capture.index as usize];
                        found.push((matched.pattern_index, Highlight { range, capture }));
                    }
                }
            }
        }
        found.sort_by_key(|(pattern, highlight)| {
            (highlight.range.start, std::cmp::Reverse(*pattern))
        });
        found.dedup_by(|(_, next), (_, kept)| next.range.start < kept.range.end);
        found.into_iter().map(|(_, highlight)| highlight).collect()
    }
}

/// Frees a tree on another thread, since freeing a large one takes as long as a frame.
fn drop_aside(tree: Option<Tree>) {
    if let Some(tree) = tree {
        background::spawn(move || drop(tree));
    }
}

/// A change to `text` in tree-sitter's terms.
fn input_edit(text: &Text, change: &Change) -> InputEdit {
    let start = point_of(text, change.start);
    let end_of = |piece: &str| match piece.rfind('\n') {
        Some(last) => Point::new(
            start.row + piece.matches('\n').count(),
            piece.len() - last - 1,
        ),
        None => Point::new(start.row, start.column + piece.len()),
    };
    InputEdit {
        start_byte: change.start,
        old_end_byte: change.range().end,
        new_end_byte: change.start + change.inserted.len(),
        start_position: start,
        old_end_position: end_of(&change.removed),
        new_end_position: end_of(&change.inserted),
    }
}

fn point_of(text: &Text, offset: usize) -> Point {
    let row = text.line_of(offset);
    Point::new(row, offset - text.line_start(row))
}

fn parse(
    parser: &mut Parser,
    text: &Text,
    code: Option<tree_sitter::Range>,
    reused: Option<&Tree>,
    is_cancelled: impl Fn() -> bool,
) -> Option<Tree> {
    let mut go_on = |_: &ParseState| {
        if is_cancelled() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    parser
        .set_included_ranges(code.as_slice())
        .expect("one range is in order");
    parser.parse_with_options(
        &mut |offset, _| text.chunk_from(offset),
        reused,
        Some(ParseOptions::new().progress_callback(&mut go_on)),
    )
}
