//! A document's syntax tree, kept up with its edits, and the highlights of a part of it.
//!
//! An edit only shifts the tree. A long text is parsed on a thread, so that neither opening a
//! huge file nor an open quote at its top holds up a key; until that ends, the shifted tree serves.
//! The query of a large grammar is slow to compile, so a thread does that, and text is plain meanwhile.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use solide_grammar::Grammar;
use tree_sitter::{
    InputEdit, Node, ParseOptions, ParseState, Parser, Point, QueryCursor, StreamingIterator, Tree,
};

use super::Text;
use super::transaction::Change;
use crate::background;

/// A text of so many bytes is parsed at once, so that it is never drawn with old highlights.
const SHORT: usize = 8 << 10;
/// How long one slice waits for the query.
const PATIENCE: Duration = Duration::from_millis(4);

pub struct Syntax {
    grammar: &'static Grammar,
    parser: Parser,
    tree: Option<Tree>,
    progress: Progress,
    job: Option<Job>,
    /// Whether the last parse has started from a tree.
    has_reused: bool,
    /// Hangs up once the query is compiled.
    compiler: Option<Receiver<()>>,
}

/// A parse on another thread, which stops when this is dropped.
struct Job {
    result: Receiver<Option<Tree>>,
    /// Those since it has started.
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
            tree: None,
            progress: Progress::Stale,
            job: None,
            has_reused: false,
        }
    }

    pub fn grammar(&self) -> &'static Grammar {
        self.grammar
    }

    /// Takes note of a change that is about to be made to `text`.
    pub fn edit(&mut self, text: &Text, change: &Change) {
        // One that only tidies an error up would keep the next from starting.
        self.job.take_if(|_| self.progress == Progress::Provisional);
        self.progress = Progress::Stale;
        let row = text.line_of(change.start);
        let start = Point::new(row, change.start - text.line_start(row));
        let end_of = |piece: &str| match piece.rfind('\n') {
            Some(last) => Point::new(row + piece.matches('\n').count(), piece.len() - last - 1),
            None => Point::new(row, start.column + piece.len()),
        };
        let edit = InputEdit {
            start_byte: change.start,
            old_end_byte: change.range().end,
            new_end_byte: change.start + change.inserted.len(),
            start_position: start,
            old_end_position: end_of(&change.removed),
            new_end_position: end_of(&change.inserted),
        };
        self.tree.iter_mut().for_each(|tree| tree.edit(&edit));
        self.job.iter_mut().for_each(|job| job.edits.push(edit));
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
            // Freeing a large tree takes as long as a frame.
            background::spawn(move || drop(old));
            return true;
        }
        let reused = match self.progress {
            Progress::Stale => self.tree.clone(),
            Progress::Provisional => None,
            Progress::Settled => return false,
        };
        self.has_reused = reused.is_some();
        if text.len() <= SHORT {
            return parse(&mut self.parser, text, reused.as_ref(), || false)
                .map(|tree| self.adopt(tree))
                .is_some();
        }
        let (wanted, (answer, result), text, grammar) =
            (Arc::new(()), mpsc::channel(), text.clone(), self.grammar);
        let still_wanted = Arc::downgrade(&wanted);
        background::spawn(move || {
            answer
                .send(parse(&mut grammar.parser(), &text, reused.as_ref(), || {
                    still_wanted.strong_count() == 0
                }))
                .ok()
        });
        self.job = Some(Job {
            result,
            edits: Vec::new(),
            _wanted: wanted,
        });
        false
    }

    /// Answers the tree that it replaces.
    fn adopt(&mut self, tree: Tree) -> Option<Tree> {
        self.progress = if self.has_reused && tree.root_node().has_error() {
            Progress::Provisional
        } else {
            Progress::Settled
        };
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
        let mut matches =
            cursor
                .set_byte_range(range.clone())
                .matches(query, tree.root_node(), read);
        let mut found = Vec::new();
        while let Some(matched) = matches.next() {
            for capture in matched.captures() {
                let bytes = capture.node.byte_range();
                if bytes.start.max(range.start) < bytes.end.min(range.end) {
                    let capture = query.capture_names()[capture.index as usize];
                    found.push((
                        matched.pattern_index,
                        Highlight {
                            range: bytes,
                            capture,
                        },
                    ));
                }
            }
        }
        found.sort_by_key(|(pattern, highlight)| {
            (highlight.range.start, std::cmp::Reverse(*pattern))
        });
        found.dedup_by(|(_, next), (_, kept)| next.range.start < kept.range.end);
        found.into_iter().map(|(_, highlight)| highlight).collect()
    }

    /// Whether the byte at `offset` is part of a string, a comment or the like, and no token itself.
    pub fn is_inside_token(&self, offset: usize) -> bool {
        let root = self.tree.as_ref().map(Tree::root_node);
        let node = root.and_then(|root| root.descendant_for_byte_range(offset, offset + 1));
        node.is_some_and(|node| {
            node.child_count() == 0
                && !node.is_error()
                && (node.is_named() || node.byte_range().len() > 1)
        })
    }
}

fn parse(
    parser: &mut Parser,
    text: &Text,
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
    parser.parse_with_options(
        &mut |offset, _| text.chunk_from(offset),
        reused,
        Some(ParseOptions::new().progress_callback(&mut go_on)),
    )
}
