//! Which row of a list is chosen, and which rows show. The rows themselves are the owner's.

use crossterm::event::KeyCode;

use crate::ui::terminal::{Canvas, Gesture, Input};

/// The length is passed to each call, and only visible rows are drawn, so a list may be huge.
#[derive(Default)]
pub struct ListState {
    chosen: usize,
    top: usize,
    height: usize,
    /// Set by the wheel, which may take the chosen row out of sight.
    is_scrolled: bool,
}

/// What the user did to a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListAction {
    /// Moved to it, or scrolled.
    Moved,
    /// Clicked it, or pressed Enter on it.
    Activated(usize),
}

impl ListState {
    /// The chosen row of a list of `len` rows.
    pub fn chosen(&self, len: usize) -> Option<usize> {
        Some(self.chosen.min(len.checked_sub(1)?))
    }

    pub fn choose(&mut self, index: usize) {
        self.chosen = index;
        self.is_scrolled = false;
    }

    /// Chooses a row, and puts it in the middle of `height` rows.
    pub fn centre(&mut self, index: usize, height: usize) {
        self.choose(index);
        self.top = index.saturating_sub(height / 2);
    }

    /// Chooses a row, and scrolls so that `companion` shows with it if there is room.
    pub fn choose_with(&mut self, index: usize, companion: usize, len: usize, height: usize) {
        self.choose(companion);
        self.visible(len, height);
        self.choose(index);
    }

    /// Handles the arrows, paging, Enter, clicks and the wheel; `None` for any other input.
    pub fn update(&mut self, input: Input, len: usize) -> Option<ListAction> {
        let chosen = self.chosen(len)?;
        let page = self.height.saturating_sub(1).max(1);
        let index = match input {
            Input::Key(key) if !key.ctrl && !key.alt => match key.code {
                KeyCode::Enter => return Some(ListAction::Activated(chosen)),
                KeyCode::Up => chosen.saturating_sub(1),
                KeyCode::Down => chosen + 1,
                KeyCode::PageUp => chosen.saturating_sub(page),
                KeyCode::PageDown => chosen + page,
                KeyCode::Home => 0,
                KeyCode::End => len,
                _ => return None,
            },
            Input::Pointer(pointer) => match pointer.gesture {
                Gesture::Scroll(rows) => {
                    self.top = self.top.saturating_add_signed(rows);
                    self.is_scrolled = true;
                    return Some(ListAction::Moved);
                }
                // The second click of a double click would undo what the first did to a fold.
                Gesture::Click(1 | 3) => {
                    let row = usize::try_from(pointer.y)
                        .ok()
                        .filter(|&row| row < self.height)?;
                    self.choose(Some(self.top + row).filter(|&index| index < len)?);
                    return Some(ListAction::Activated(self.chosen));
                }
                _ => return None,
            },
            _ => return None,
        };
        self.choose(index.min(len - 1));
        Some(ListAction::Moved)
    }

    /// Scrolls as needed for `height` rows of room, and gives the rows that show.
    pub fn visible(&mut self, len: usize, height: usize) -> std::ops::Range<usize> {
        self.height = height;
        if let Some(chosen) = self.chosen(len).filter(|_| !self.is_scrolled) {
            self.top = self
                .top
                .max((chosen + 1).saturating_sub(height))
                .min(chosen);
        }
        self.top = self.top.min(len.saturating_sub(height));
        self.top..len.min(self.top + height)
    }

    /// Has `draw_row` draw each visible row on a canvas of its own, and marks the chosen one.
    pub fn draw(
        &mut self,
        canvas: &mut Canvas,
        len: usize,
        mut draw_row: impl FnMut(&mut Canvas, usize),
    ) {
        for (y, index) in self.visible(len, canvas.height()).enumerate() {
            let row = &mut canvas.row(y);
            draw_row(row, index);
            if Some(index) == self.chosen(len) {
                Self::mark_chosen(row);
            }
        }
    }

    pub fn mark_chosen(row: &mut Canvas) {
        row.tint(if row.has_focus {
            row.theme.chosen
        } else {
            row.theme.chosen_unfocused
        });
    }
}
