//! The editor's state: the open texts, and the splits that show them.

mod buffer;
mod buffers;
mod splits;
mod tiling;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use ratatui::layout::{Rect, Size};

pub use self::buffer::{Buffer, Disk, LoadedFile, dialect_of};
use self::buffers::{BufferId, Buffers};
use self::splits::Splits;
use crate::editor::{BreakpointOptions, Dialect, Document, Text, TextArea, View, editing, folding};
use crate::ui::actions::{Action, Actions, Axis, EditorAction, Origin, SplitId};
use crate::workspace::Unsaved;

#[derive(Default)]
pub struct Editor {
    buffers: Buffers,
    splits: Splits,
    /// The file that had the focus last, which a read-only text does not displace.
    current_file: Option<BufferId>,
    saves: u64,
}

/// A split as it is on the screen. Its rectangles are in the cells of the pane.
pub struct SplitView<'a> {
    pub id: SplitId,
    pub is_focused: bool,
    pub buffer: &'a Buffer,
    pub view: &'a View,
    /// With the heading, which a split has if it is not the only one.
    pub area: Rect,
    /// The gutter and the text.
    pub body: Rect,
    /// The columns of the gutter: a breakpoint, a sign, the line's number and a mark.
    pub gutter: usize,
}

/// The open files as they were at one time. It is cheap to make, and can go to another thread.
pub struct Snapshot(Vec<(PathBuf, Text)>);

impl Snapshot {
    /// The texts that take the place of the disk's in the program.
    pub fn into_unsaved(self) -> Unsaved {
        self.0
            .into_iter()
            .map(|(path, text)| (path, text.to_string()))
            .collect()
    }
}

impl Editor {
    /// In the order of their tabs.
    pub fn buffers(&self) -> impl Iterator<Item = &Buffer> {
        self.buffers.iter().map(|(_, buffer)| buffer)
    }

    /// The buffer that the focused split shows.
    pub fn buffer(&self) -> Option<&Buffer> {
        self.buffers.get(self.shown()?)
    }

    pub fn buffer_of(&self, origin: &Origin) -> Option<&Buffer> {
        self.buffers().find(|buffer| buffer.origin() == origin)
    }

    pub fn file(&self, path: &Path) -> Option<&Buffer> {
        self.buffers().find(|buffer| buffer.path() == Some(path))
    }

    /// The document that the focused split shows, with its view there.
    pub fn text_in_focus(&self) -> Option<(&Document, &View)> {
        let buffer = self.buffer()?;
        Some((buffer.document(), self.view_of(buffer.origin())?))
    }

    /// The view that the focused split has of an open text, whether it shows that text or not.
    pub fn view_of(&self, origin: &Origin) -> Option<&View> {
        self.splits
            .view(self.splits.focused(), self.buffers.id_of(origin)?)
    }

    pub fn cursor_line(&self) -> Option<usize> {
        self.text_in_focus()
            .map(|(document, view)| document.text().line_of(view.cursor()))
    }

    /// The primary selection, unless it is empty.
    pub fn selected_text(&self) -> Option<String> {
        self.text_in_focus()
            .and_then(|(document, view)| editing::selected_text(document, view))
    }

    /// The open file that decides which program is meant.
    pub fn current_file(&self) -> Option<&Path> {
        self.buffers.get(self.current_file?)?.path()
    }

    pub fn snapshot(&self) -> Snapshot {
        let counts = |buffer: &&Buffer| {
            buffer.disk() != Disk::Missing
                || buffer.document().is_modified()
                || buffer.path() == self.current_file()
        };
        let text =
            |buffer: &Buffer| Some((buffer.path()?.to_owned(), buffer.document().text().clone()));
        Snapshot(self.buffers().filter(counts).filter_map(text).collect())
    }

    /// A number that changes with [`Self::snapshot`] and [`Self::current_file`].
    pub fn version(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.current_file.hash(&mut hasher);
        for (id, buffer) in self.buffers.iter() {
            (id, buffer.origin(), buffer.document().revision()).hash(&mut hasher);
        }
        hasher.finish()
    }

    /// How many times files have been saved. Files that are saved together count once.
    pub fn saves(&self) -> u64 {
        self.saves
    }

    /// Whether a file or a folder at `path` would come to share its name with an open text. A
    /// deleted file keeps its name for as long as it is open.
    pub fn has_open_at(&self, path: &Path) -> bool {
        self.buffers()
            .filter_map(Buffer::path)
            .any(|open| open.starts_with(path))
    }

    pub fn split_count(&self) -> usize {
        self.splits.count()
    }

    /// Whether another split shows the focused split's text too.
    pub fn is_shown_twice(&self) -> bool {
        self.shown()
            .is_some_and(|buffer| self.splits.showing(buffer).count() > 1)
    }

    /// Whether the focused split has a neighbour along an axis.
    pub fn has_border(&self, axis: Axis) -> bool {
        self.splits.has_border(axis)
    }

    /// The splits that the last frame had room for.
    pub fn split_views(&self) -> impl Iterator<Item = SplitView<'_>> {
        let heading = u16::from(self.splits.count() > 1);
        self.splits.placed().iter().filter_map(move |&(id, area)| {
            let shown = self.splits.shown_in(id)?;
            let buffer = self.buffers.get(shown)?;
            Some(SplitView {
                id,
                is_focused: id == self.splits.focused(),
                buffer,
                view: self.splits.view(id, shown)?,
                area,
                body: Rect {
                    y: area.y + heading,
                    height: area.height.saturating_sub(heading),
                    ..area
                },
                gutter: buffer
                    .document()
                    .text()
                    .line_count()
                    .to_string()
                    .len()
                    .max(2)
                    + 4,
            })
        })
    }

    /// Every breakpoint on a line, in open and closed texts, with its line counted from 0.
    pub fn breakpoints(&self) -> impl Iterator<Item = (&Origin, usize, &BreakpointOptions)> {
        self.buffers.breakpoints()
    }

    /// A number that changes when a breakpoint is set, changed or lost, but not when it only moves.
    pub fn breakpoints_version(&self) -> u64 {
        self.buffers.breakpoints_version()
    }

    /// Whether every text that shows has its final highlights.
    pub fn is_parsed(&self) -> bool {
        let is_waiting = |(id, buffer): (BufferId, &Buffer)| {
            !buffer.document().is_parsed() && self.splits.showing(id).next().is_some()
        };
        !self.buffers.iter().any(is_waiting)
    }

    pub fn apply(&mut self, action: EditorAction, wraps_lines: bool, out: &mut Actions) {
        match action {
            EditorAction::Edit(edit) => out.push(self.edit(edit)),
            EditorAction::Show(origin) => self.show(&origin),
            EditorAction::Reveal(origin) => self.reveal(&origin),
            EditorAction::ShowText {
                title,
                text,
                language,
            } => {
                let origin = Origin::Text(title.clone());
                if self
                    .buffer_of(&origin)
                    .is_none_or(|buffer| buffer.saved().text != text)
                {
                    self.open(Buffer::of_text(title, text, language));
                }
                self.reveal(&origin);
            }
            EditorAction::CycleTabs(step) => {
                if let Some(next) = self
                    .shown()
                    .and_then(|shown| self.buffers.beside(shown, step))
                {
                    self.splits.show(next);
                }
            }
            EditorAction::Close(origin) => self.close(&origin),
            EditorAction::ClearExecution => {
                self.update_all(|buffer| buffer.document_mut().set_execution(None))
            }
            EditorAction::Split(axis) => {
                if self.splits.divide(axis).is_err() {
                    out.refuse("there is no room for another split");
                }
            }
            EditorAction::CloseSplit => self.splits.close(self.splits.focused()),
            EditorAction::FocusSplit(split) => self.splits.focus(split),
            EditorAction::CycleSplits(step) => self.splits.cycle_focus(step),
            EditorAction::MoveBorder { before, axis, x, y } => {
                self.splits.move_border(before, axis, x, y)
            }
            EditorAction::NudgeBorder(axis, cells) => self.splits.nudge_border(axis, cells),
            EditorAction::ToggleFold(line) => {
                self.with_view(self.splits.focused(), |document, view| {
                    folding::toggle_at(document, view, line)
                });
            }
            EditorAction::Scroll {
                split,
                columns,
                rows,
            } => {
                self.with_view(split, |document, view| view.scroll(document, columns, rows));
            }
            EditorAction::Fit(size) => self.fit(size, wraps_lines),
        }
        self.note_current_file();
    }

    /// Adds the last tab, in place of any other of its origin. It shows only where that one did, or
    /// if no other text is open.
    pub fn open(&mut self, buffer: Buffer) {
        let former = self.buffers.id_of(buffer.origin());
        if let Some(former) = former {
            self.buffers.remove(former);
        }
        let id = self.buffers.add(buffer);
        if let Some(buffer) = self.buffers.get(id) {
            self.splits.add_views(id, buffer.document());
        }
        if let Some(former) = former {
            self.splits.replace(former, Some(id));
        }
        self.note_current_file();
    }

    /// Closes a tab, unsaved or not, and the splits that show it.
    pub fn close(&mut self, origin: &Origin) {
        let Some(id) = self.buffers.id_of(origin) else {
            return;
        };
        for split in Vec::from_iter(self.splits.showing(id)) {
            self.splits.close(split);
        }
        self.buffers.remove(id);
        self.splits.replace(id, self.buffers.successor_of(id));
        self.note_current_file();
    }

    /// Replaces ranges of an open file as one step, whose undoing brings the selections back.
    pub fn rewrite(&mut self, path: &Path, edits: Vec<(Range<usize>, String)>) {
        let Some((id, buffer)) = self
            .buffers
            .iter_mut()
            .find(|(_, buffer)| buffer.path() == Some(path))
        else {
            return;
        };
        if let Some(view) = self.splits.view_mut(self.splits.focused(), id) {
            editing::rewrite(buffer.document_mut(), view, edits);
        }
        synchronize(&mut self.splits, id, buffer);
    }

    /// Changes an open file's buffer, if the file is open.
    pub fn update_file<T>(
        &mut self,
        path: &Path,
        change: impl FnOnce(&mut Buffer) -> T,
    ) -> Option<T> {
        let (id, buffer) = self
            .buffers
            .iter_mut()
            .find(|(_, buffer)| buffer.path() == Some(path))?;
        let outcome = change(buffer);
        synchronize(&mut self.splits, id, buffer);
        Some(outcome)
    }

    pub fn update_all(&mut self, mut change: impl FnMut(&mut Buffer)) {
        for (id, buffer) in self.buffers.iter_mut() {
            change(buffer);
            synchronize(&mut self.splits, id, buffer);
        }
    }

    pub fn count_save(&mut self) {
        self.saves += 1;
    }

    /// Follows a file or a folder to its new name. A file is read in `dialect` from now on.
    pub fn rename(&mut self, from: &Path, to: &Path, dialect: Option<Dialect>) {
        self.buffers.rename(from, to);
        self.update_file(to, |buffer| buffer.document_mut().set_dialect(dialect));
    }

    /// Drops the tabs and the breakpoints of a deleted file or folder. Unsaved text stays open.
    pub fn forget(&mut self, deleted: &Path) {
        let is_gone = |origin: &Origin| origin.path().is_some_and(|path| path.starts_with(deleted));
        let saved = self.buffers().filter(|buffer| !buffer.is_unsaved());
        for origin in Vec::from_iter(saved.map(|buffer| buffer.origin().clone()).filter(is_gone)) {
            self.close(&origin);
        }
        self.buffers.forget_closed_breakpoints(is_gone);
    }

    /// Sets a breakpoint or, without options, removes it.
    pub fn set_breakpoint(
        &mut self,
        origin: &Origin,
        line: usize,
        options: Option<BreakpointOptions>,
    ) {
        self.buffers.set_breakpoint(origin, line, options);
    }

    pub fn clear_breakpoints(&mut self) {
        self.buffers.clear_breakpoints();
    }

    /// Goes on with parsing the texts that show, and tells whether their highlights may have changed.
    pub fn parse_some(&mut self) -> bool {
        let mut has_changed = false;
        for (id, buffer) in self.buffers.iter_mut() {
            if self.splits.showing(id).next().is_some() {
                has_changed |= buffer.document_mut().parse_some(Duration::ZERO);
            }
        }
        has_changed
    }

    fn shown(&self) -> Option<BufferId> {
        self.splits.shown_in(self.splits.focused())
    }

    fn show(&mut self, origin: &Origin) {
        if let Some(id) = self.buffers.id_of(origin) {
            self.splits.show(id);
        }
    }

    fn reveal(&mut self, origin: &Origin) {
        let id = self
            .buffers
            .id_of(origin)
            .filter(|&id| Some(id) != self.shown());
        let showing = id.and_then(|id| self.splits.showing(id).next());
        match showing {
            Some(split) => self.splits.focus(split),
            None => self.show(origin),
        }
    }

    fn edit(&mut self, edit: impl FnOnce(&mut Document, &mut View) -> Action) -> Option<Action> {
        self.with_view(self.splits.focused(), |document, view| {
            view.follow_cursor();
            edit(document, view)
        })
    }

    fn with_view<T>(
        &mut self,
        split: SplitId,
        change: impl FnOnce(&mut Document, &mut View) -> T,
    ) -> Option<T> {
        let id = self.splits.shown_in(split)?;
        let buffer = self.buffers.get_mut(id)?;
        let outcome = change(buffer.document_mut(), self.splits.view_mut(split, id)?);
        synchronize(&mut self.splits, id, buffer);
        Some(outcome)
    }

    fn fit(&mut self, size: Size, wraps_lines: bool) {
        self.splits.arrange(size);
        let area_of = |split: SplitView| {
            let width = usize::from(split.body.width).saturating_sub(split.gutter);
            (
                split.id,
                TextArea {
                    width,
                    height: split.body.height.into(),
                    wraps_lines,
                },
            )
        };
        for (split, area) in Vec::from_iter(self.split_views().map(area_of)) {
            self.with_view(split, |document, view| view.fit(document, area));
        }
    }

    fn note_current_file(&mut self) {
        if self.buffer().is_some_and(|buffer| !buffer.is_read_only()) {
            self.current_file = self.shown();
        }
    }
}

/// Has all views follow a buffer's edits, after which its document need not remember them.
fn synchronize(splits: &mut Splits, id: BufferId, buffer: &mut Buffer) {
    splits.catch_up(id, buffer.document());
    buffer.document_mut().forget_changes();
}
