//! The parts that the editor is split into, each with a view of every open text.

use std::collections::BTreeMap;

use ratatui::layout::{Rect, Size};

use super::buffers::BufferId;
use super::tiling::Tiling;
use crate::editor::{Document, View};
use crate::ui::actions::{Axis, SplitId};

/// A split that is at least so wide is divided side by side, unless the user says how.
const WIDE: u16 = 90;

pub struct Splits {
    all: BTreeMap<SplitId, Split>,
    tiling: Tiling,
    focused: SplitId,
    newest: SplitId,
    size: Size,
    /// The splits that have room on the screen, with that room in the cells of the pane.
    placed: Vec<(SplitId, Rect)>,
}

#[derive(Clone, Default)]
struct Split {
    /// `None` only while no text is open.
    shown: Option<BufferId>,
    views: BTreeMap<BufferId, View>,
}

/// Why the editor was not split.
pub struct NoRoom;

impl Default for Splits {
    fn default() -> Self {
        let only = SplitId::default();
        Self {
            all: [(only, Split::default())].into(),
            tiling: Tiling::Leaf(only),
            focused: only,
            newest: only,
            size: Size::ZERO,
            placed: Vec::new(),
        }
    }
}

impl Splits {
    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn focused(&self) -> SplitId {
        self.focused
    }

    pub fn placed(&self) -> &[(SplitId, Rect)] {
        &self.placed
    }

    pub fn shown_in(&self, split: SplitId) -> Option<BufferId> {
        self.all.get(&split)?.shown
    }

    pub fn showing(&self, buffer: BufferId) -> impl Iterator<Item = SplitId> {
        self.all
            .iter()
            .filter(move |(_, split)| split.shown == Some(buffer))
            .map(|(&id, _)| id)
    }

    pub fn view(&self, split: SplitId, buffer: BufferId) -> Option<&View> {
        self.all.get(&split)?.views.get(&buffer)
    }

    pub fn view_mut(&mut self, split: SplitId, buffer: BufferId) -> Option<&mut View> {
        self.all.get_mut(&split)?.views.get_mut(&buffer)
    }

    /// Has every view of a buffer follow its document's edits.
    pub fn catch_up(&mut self, buffer: BufferId, document: &Document) {
        for view in self
            .all
            .values_mut()
            .filter_map(|split| split.views.get_mut(&buffer))
        {
            view.catch_up(document);
        }
    }

    pub fn add_views(&mut self, buffer: BufferId, document: &Document) {
        for split in self.all.values_mut() {
            split.views.insert(buffer, View::new(document));
            split.shown.get_or_insert(buffer);
        }
    }

    /// Has the splits that show one buffer show another.
    pub fn replace(&mut self, old: BufferId, new: Option<BufferId>) {
        for split in self.all.values_mut() {
            split.views.remove(&old);
            if split.shown == Some(old) {
                split.shown = new;
            }
        }
    }

    pub fn show(&mut self, buffer: BufferId) {
        self.all
            .entry(self.focused)
            .and_modify(|split| split.shown = Some(buffer));
    }

    pub fn focus(&mut self, split: SplitId) {
        if self.all.contains_key(&split) {
            self.focused = split;
        }
    }

    pub fn cycle_focus(&mut self, step: isize) {
        let order = self.tiling.leaves();
        let index = order
            .iter()
            .position(|&split| split == self.focused)
            .unwrap_or(0) as isize;
        self.focused = order[(index + step).rem_euclid(order.len() as isize) as usize];
    }

    /// Divides the focused split, and focuses the new one, which starts with the same views.
    pub fn divide(&mut self, axis: Option<Axis>) -> Result<(), NoRoom> {
        let room = self.placed.iter().find(|(split, _)| *split == self.focused);
        let is_wide = room.is_some_and(|(_, room)| room.width >= WIDE);
        let axis = axis.unwrap_or(if is_wide {
            Axis::SideBySide
        } else {
            Axis::Stacked
        });
        self.newest.0 += 1;
        self.tiling.divide(self.focused, self.newest, axis);
        if !self.has_room() {
            self.tiling.remove(self.newest);
            return Err(NoRoom);
        }
        self.all
            .insert(self.newest, self.all[&self.focused].clone());
        self.focused = self.newest;
        Ok(())
    }

    /// Closes a split, unless it is the only one.
    pub fn close(&mut self, split: SplitId) {
        if let Some(heir) = self.tiling.remove(split) {
            self.all.remove(&split);
            if self.focused == split {
                self.focused = heir;
            }
        }
    }

    pub fn has_border(&self, axis: Axis) -> bool {
        self.tiling.has_border(self.focused, axis)
    }

    pub fn move_border(&mut self, before: SplitId, axis: Axis, x: isize, y: isize) {
        self.tiling.move_border(before, axis, x, y);
    }

    pub fn nudge_border(&mut self, axis: Axis, cells: isize) {
        self.tiling.nudge_border(self.focused, axis, cells);
    }

    /// Shares out the pane's room. Where that is too little for all, the focused split gets it.
    pub fn arrange(&mut self, size: Size) {
        self.size = size;
        let area = Rect::new(0, 0, size.width, size.height);
        self.placed = if self.has_room() {
            self.tiling.arrange(area)
        } else {
            vec![(self.focused, area)]
        };
    }

    fn has_room(&self) -> bool {
        let least = self.tiling.smallest();
        self.size.width >= least.width && self.size.height >= least.height
    }
}
