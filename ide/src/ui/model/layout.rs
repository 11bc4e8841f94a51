//! Where the panes are, which of them show, and which has the focus.
//!
//! ```text
//! ┌ Left ─────┬ Centre ──────┬ Right ─────┐
//! ├ LeftLower ┼ CentreLower ─┼ RightLower ┤
//! ├ Bottom ───┴──────────────┴────────────┤
//! └───────────────────────────────────────┘
//! ```
//!
//! Panes in one dock are its tabs. A dock without panes leaves its room to its neighbour.
//! Neighbours overlap by one cell, which is their shared border.

use std::collections::BTreeMap;

use ratatui::layout::{Margin, Rect, Size};

use crate::ui::actions::{LayoutAction, PaneId};
use crate::ui::terminal::Pointer;

/// In less room than this, panes go to their `small_dock`.
const ROOMY: Size = Size::new(100, 28);
/// In less than this, only the focused pane shows.
const DIVISIBLE: Size = Size::new(40, 10);
/// Two borders and something between them.
const LEAST: u16 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Dock {
    Left,
    LeftLower,
    Centre,
    CentreLower,
    Right,
    RightLower,
    Bottom,
}

/// Where a pane belongs.
#[derive(Clone, Copy)]
pub struct Docking {
    pub pane: PaneId,
    pub dock: Dock,
    /// The pane's dock on a small terminal.
    pub small_dock: Dock,
    /// Whether the pane leaves the screen when the program ends.
    pub needs_program: bool,
}

pub struct Layout {
    /// The panes by when they were last brought to the front of their dock, the latest first.
    recent: Vec<PaneId>,
    focused: PaneId,
    hidden: Vec<PaneId>,
    is_zoomed: bool,
    /// The sizes that the user chose, across the dock's divider.
    sizes: BTreeMap<Dock, u16>,
    placed: Vec<Placed>,
    /// For each dock that has a divider, the room that it was given.
    divided: Vec<(Dock, Rect)>,
}

/// A dock as it is on the screen.
pub struct Placed {
    /// With the border.
    pub area: Rect,
    pub tabs: Vec<PaneId>,
    pub front: PaneId,
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            recent: vec![PaneId::ERRORS],
            focused: PaneId::EDITOR,
            hidden: Vec::new(),
            is_zoomed: false,
            sizes: BTreeMap::new(),
            placed: Vec::new(),
            divided: Vec::new(),
        }
    }
}

impl Layout {
    pub fn focused(&self) -> PaneId {
        self.focused
    }

    pub fn is_zoomed(&self) -> bool {
        self.is_zoomed
    }

    /// The docks as the last frame has them.
    pub fn placed(&self) -> &[Placed] {
        &self.placed
    }

    pub fn apply(&mut self, action: LayoutAction, present: &[Docking]) {
        match action {
            LayoutAction::Focus(pane) => self.focus(pane),
            LayoutAction::Raise(pane) => self.raise(pane),
            LayoutAction::RaiseUnlessHidden(pane) => self.raise_among_tabs(pane),
            LayoutAction::Toggle(pane) if pane != self.focused => self.focus(pane),
            LayoutAction::Toggle(_) | LayoutAction::HideFocused => self.hide_focused(),
            LayoutAction::Cycle(step) => self.cycle_focus(present, step),
            LayoutAction::LeaveDebugger => {
                let focused = present.iter().find(|docking| docking.pane == self.focused);
                if focused.is_none_or(|docking| docking.needs_program) {
                    self.focus(PaneId::CONSOLE);
                }
            }
            LayoutAction::ToggleZoom => self.is_zoomed = !self.is_zoomed,
            LayoutAction::Nudge { right, down } => self.nudge_divider(right, down),
            LayoutAction::Reset => {
                *self = Self {
                    focused: self.focused,
                    ..Self::default()
                }
            }
        }
    }

    /// Shares `area` among the `present` panes, of which the editor is always one.
    pub fn arrange(&mut self, area: Rect, present: &[Docking]) {
        if !present.iter().any(|docking| docking.pane == self.focused) {
            self.focus(PaneId::EDITOR);
        }
        let fits = |size: Size| area.width >= size.width && area.height >= size.height;
        let mut docks = BTreeMap::<Dock, Vec<PaneId>>::new();
        for docking in present
            .iter()
            .filter(|docking| !self.hidden.contains(&docking.pane))
        {
            let dock = if fits(ROOMY) {
                docking.dock
            } else {
                docking.small_dock
            };
            docks.entry(dock).or_default().push(docking.pane);
        }
        // Beside two columns, a small terminal would leave the editor too little.
        if !fits(ROOMY)
            && (docks.contains_key(&Dock::Right) || docks.contains_key(&Dock::RightLower))
        {
            let displaced = docks.remove(&Dock::Left).unwrap_or_default();
            displaced
                .into_iter()
                .for_each(|pane| docks.entry(Dock::Bottom).or_default().push(pane));
        }
        let rooms = if self.is_zoomed || !fits(DIVISIBLE) {
            self.divided.clear();
            docks.retain(|_, tabs| tabs.contains(&self.focused));
            docks.keys().map(|&dock| (dock, area)).collect()
        } else {
            self.divide(area, |dock| docks.contains_key(&dock))
        };
        let place = |(dock, tabs): (Dock, Vec<PaneId>)| {
            let mut wanted = std::iter::once(&self.focused).chain(&self.recent);
            let front = *wanted.find(|pane| tabs.contains(pane)).unwrap_or(&tabs[0]);
            Placed {
                area: rooms[&dock],
                tabs,
                front,
            }
        };
        self.placed = docks.into_iter().map(place).collect();
    }

    /// The room within a pane's border, if the pane shows.
    pub fn interior(&self, pane: PaneId) -> Option<Rect> {
        self.placed
            .iter()
            .find(|placed| placed.front == pane)
            .map(Placed::interior)
    }

    /// Whether a pane shares its dock with others.
    pub fn is_among_tabs(&self, pane: PaneId) -> bool {
        self.placed
            .iter()
            .any(|placed| placed.tabs.len() > 1 && placed.tabs.contains(&pane))
    }

    pub fn pane_at(&self, pointer: Pointer) -> Option<PaneId> {
        let placed = self
            .placed
            .iter()
            .find(|placed| pointer.is_in(placed.interior()));
        placed.map(|placed| placed.front)
    }

    pub fn divider_at(&self, pointer: Pointer) -> Option<Dock> {
        let hit = self
            .divided
            .iter()
            .find(|(dock, room)| pointer.is_in(dock.divider(*room)));
        hit.map(|&(dock, _)| dock)
    }

    pub fn drag_divider(&mut self, dock: Dock, Pointer { x, y, .. }: Pointer) {
        if let Some(&(_, room)) = self.divided.iter().find(|(other, _)| *other == dock) {
            self.put_divider(dock, room, x, y);
        }
    }

    fn focus(&mut self, pane: PaneId) {
        self.is_zoomed &= pane == self.focused;
        self.raise(pane);
        self.focused = pane;
    }

    fn raise(&mut self, pane: PaneId) {
        self.hidden.retain(|&other| other != pane);
        self.raise_among_tabs(pane);
    }

    fn raise_among_tabs(&mut self, pane: PaneId) {
        self.recent.retain(|&other| other != pane);
        self.recent.insert(0, pane);
    }

    /// Moves the focus so many steps on among the `present` panes that are not hidden.
    fn cycle_focus(&mut self, present: &[Docking], step: isize) {
        let panes = present.iter().map(|docking| docking.pane);
        let panes = Vec::from_iter(panes.filter(|pane| !self.hidden.contains(pane)));
        let index = panes
            .iter()
            .position(|&pane| pane == self.focused)
            .unwrap_or(0);
        self.focus(panes[(index as isize + step).rem_euclid(panes.len() as isize) as usize]);
    }

    /// The editor cannot be hidden.
    fn hide_focused(&mut self) {
        if self.focused != PaneId::EDITOR {
            self.hidden.push(self.focused);
            self.focus(PaneId::EDITOR);
        }
    }

    /// Moves the nearest divider that runs along the focused pane, across the given direction.
    fn nudge_divider(&mut self, right: isize, down: isize) {
        let Some(placed) = self
            .placed
            .iter()
            .find(|placed| placed.front == self.focused)
        else {
            return;
        };
        let along = |(dock, room): &&(Dock, Rect)| {
            let shared = dock.divider(*room).intersection(placed.area);
            dock.is_column() == (right != 0) && shared.area() > 1
        };
        if let Some(&(dock, room)) = self.divided.iter().rfind(along) {
            let line = dock.divider(room);
            self.put_divider(dock, room, line.x as isize + right, line.y as isize + down);
        }
    }

    fn put_divider(&mut self, dock: Dock, room: Rect, x: isize, y: isize) {
        let size = match dock {
            Dock::Left => x + 1 - room.x as isize,
            Dock::Right => room.right() as isize - x,
            _ => room.bottom() as isize - y,
        };
        self.sizes.insert(dock, size.max(0) as u16);
    }

    fn divide(&mut self, mut rest: Rect, is_used: impl Fn(Dock) -> bool) -> BTreeMap<Dock, Rect> {
        self.divided.clear();
        let mut rooms = BTreeMap::new();
        if is_used(Dock::Bottom) {
            rooms.insert(Dock::Bottom, self.carve(Dock::Bottom, &mut rest));
        }
        for (upper, lower) in [
            (Dock::Left, Dock::LeftLower),
            (Dock::Right, Dock::RightLower),
            (Dock::Centre, Dock::CentreLower),
        ] {
            if !is_used(upper) && !is_used(lower) {
                continue;
            }
            let mut column = if upper == Dock::Centre {
                rest
            } else {
                self.carve(upper, &mut rest)
            };
            let is_split = is_used(upper) && is_used(lower);
            rooms.insert(
                lower,
                if is_split {
                    self.carve(lower, &mut column)
                } else {
                    column
                },
            );
            rooms.insert(upper, column);
        }
        rooms
    }

    /// Cuts a dock's room off its side of `rest`, sparing enough for the docks cut later.
    fn carve(&mut self, dock: Dock, rest: &mut Rect) -> Rect {
        let whole = if dock.is_column() {
            rest.width
        } else {
            rest.height
        };
        let (usual, spared) = match dock {
            Dock::Left => ((whole / 5).clamp(18, 32), 20),
            Dock::Right => ((whole / 5 * 2).clamp(28, 60).min(whole / 2), 12),
            Dock::Bottom => ((whole / 4).clamp(6, 14).min(whole / 2 - 1), 2 * LEAST),
            Dock::RightLower | Dock::LeftLower => (whole - whole / 5 * 2 - 1, LEAST),
            _ => ((whole / 3).max(7), LEAST),
        };
        let size = self.sizes.get(&dock).unwrap_or(&usual);
        let size = (whole + 1 - spared).min(*size).max(LEAST);
        let left_over = whole + 1 - size;
        let Rect { x, y, .. } = *rest;
        let (room, remainder) = match dock {
            Dock::Left => (
                Rect {
                    width: size,
                    ..*rest
                },
                Rect {
                    x: x + size - 1,
                    width: left_over,
                    ..*rest
                },
            ),
            Dock::Right => (
                Rect {
                    x: x + left_over - 1,
                    width: size,
                    ..*rest
                },
                Rect {
                    width: left_over,
                    ..*rest
                },
            ),
            _ => (
                Rect {
                    y: y + left_over - 1,
                    height: size,
                    ..*rest
                },
                Rect {
                    height: left_over,
                    ..*rest
                },
            ),
        };
        *rest = remainder;
        self.divided.push((dock, room));
        room
    }
}

impl Dock {
    fn is_column(self) -> bool {
        matches!(self, Self::Left | Self::Right)
    }

    /// The side of its `room` by which the dock is resized.
    fn divider(self, room: Rect) -> Rect {
        match self {
            Self::Left => Rect {
                x: room.right() - 1,
                width: 1,
                ..room
            },
            Self::Right => Rect { width: 1, ..room },
            _ => Rect { height: 1, ..room },
        }
    }
}

impl Placed {
    pub fn interior(&self) -> Rect {
        self.area.inner(Margin::new(1, 1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each bit of `used` puts a dock to use. The centre always is.
    #[test]
    fn any_docks_tile_the_screen_at_any_size() {
        use Dock::*;
        let docks = [Left, LeftLower, CentreLower, Right, RightLower, Bottom];
        for area in [
            Rect::new(0, 1, 40, 10),
            Rect::new(0, 1, 80, 22),
            Rect::new(0, 1, 150, 43),
        ] {
            for (used, size) in
                (0..64).flat_map(|used| [None, Some(0), Some(999)].map(|size| (used, size)))
            {
                let is_used = |dock| {
                    docks
                        .iter()
                        .position(|&d| d == dock)
                        .is_none_or(|bit| used >> bit & 1 == 1)
                };
                let mut layout = Layout::default();
                layout
                    .sizes
                    .extend(docks.iter().filter_map(|&dock| Some((dock, size?))));
                let mut rooms = layout.divide(area, is_used);
                rooms.retain(|&dock, _| is_used(dock));
                // Without its right and bottom border, a room shares no cell with another.
                let own = |room: &Rect| Rect {
                    width: room.width - 1,
                    height: room.height - 1,
                    ..*room
                };
                for cell in own(&area).positions() {
                    assert_eq!(
                        rooms
                            .values()
                            .filter(|room| own(room).contains(cell))
                            .count(),
                        1
                    );
                }
                assert!(rooms.values().all(|room| room.width >= LEAST
                    && room.height >= LEAST
                    && area.union(*room) == area));
            }
        }
    }
}
