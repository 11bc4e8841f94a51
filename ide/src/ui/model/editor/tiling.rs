//! How the editor's room is shared among its splits.
//!
//! ```text
//! first │ second       first
//!       │              second
//!  side by side        stacked
//! ```
//!
//! A column lies between splits that are side by side. Stacked splits are parted by the heading of
//! the lower one.

use ratatui::layout::{Rect, Size};

use crate::ui::actions::{Axis, SplitId};

/// The least that is of use: a heading, and one row with its gutter and a word.
const SMALLEST: Size = Size::new(12, 2);

/// A binary tree, whose leaves are the splits.
pub enum Tiling {
    Leaf(SplitId),
    Pair(Box<Pair>),
}

pub struct Pair {
    axis: Axis,
    /// The part of the room that `first` gets.
    share: f32,
    first: Tiling,
    second: Tiling,
    /// The room that the pair was last given.
    area: Rect,
}

impl Tiling {
    /// The splits from the top left to the bottom right.
    pub fn leaves(&self) -> Vec<SplitId> {
        match self {
            Self::Leaf(id) => vec![*id],
            Self::Pair(pair) => [pair.first.leaves(), pair.second.leaves()].concat(),
        }
    }

    /// Gives half of a split's room to a new split, on its right or below it.
    pub fn divide(&mut self, divided: SplitId, new: SplitId, axis: Axis) {
        match self {
            Self::Leaf(id) if *id == divided => {
                let pair = Pair {
                    axis,
                    share: 0.5,
                    first: Self::Leaf(divided),
                    second: Self::Leaf(new),
                    area: Rect::ZERO,
                };
                *self = Self::Pair(pair.into());
            }
            Self::Leaf(_) => {}
            Self::Pair(pair) => {
                pair.first.divide(divided, new, axis);
                pair.second.divide(divided, new, axis);
            }
        }
    }

    /// Gives a split's room to its neighbour, and returns the nearest split of that neighbour.
    /// The only split stays.
    pub fn remove(&mut self, removed: SplitId) -> Option<SplitId> {
        let Self::Pair(pair) = self else { return None };
        let (neighbour, heir) = match (&mut pair.first, &mut pair.second) {
            (Self::Leaf(id), second) if *id == removed => {
                let heir = second.leaves().first().copied();
                (second, heir)
            }
            (first, Self::Leaf(id)) if *id == removed => {
                let heir = first.leaves().pop();
                (first, heir)
            }
            (first, second) => return first.remove(removed).or_else(|| second.remove(removed)),
        };
        *self = std::mem::replace(neighbour, Self::Leaf(removed));
        heir
    }

    /// The least room in which every split is of use.
    pub fn smallest(&self) -> Size {
        let Self::Pair(pair) = self else {
            return SMALLEST;
        };
        let first = pair.first.smallest();
        let second = pair.second.smallest();
        match pair.axis {
            Axis::SideBySide => Size::new(
                first.width + 1 + second.width,
                first.height.max(second.height),
            ),
            Axis::Stacked => Size::new(first.width.max(second.width), first.height + second.height),
        }
    }

    /// Shares out an area that is at least [`Self::smallest`].
    pub fn arrange(&mut self, area: Rect) -> Vec<(SplitId, Rect)> {
        let pair = match self {
            Self::Leaf(id) => return vec![(*id, area)],
            Self::Pair(pair) => pair,
        };
        pair.area = area;
        let length = pair.first_length();
        let (first, second) = match pair.axis {
            Axis::SideBySide => (
                Rect {
                    width: length,
                    ..area
                },
                Rect {
                    x: area.x + length + 1,
                    width: area.width - length - 1,
                    ..area
                },
            ),
            Axis::Stacked => (
                Rect {
                    height: length,
                    ..area
                },
                Rect {
                    y: area.y + length,
                    height: area.height - length,
                    ..area
                },
            ),
        };
        [pair.first.arrange(first), pair.second.arrange(second)].concat()
    }

    /// Puts the border on the left of a split, or above it, at a cell.
    pub fn move_border(&mut self, before: SplitId, axis: Axis, x: isize, y: isize) {
        self.change_innermost(
            &|pair| pair.axis == axis && pair.second.leaves().contains(&before),
            &|pair| {
                pair.set_first_length(match axis {
                    Axis::SideBySide => x - pair.area.x as isize,
                    Axis::Stacked => y - pair.area.y as isize,
                });
            },
        );
    }

    /// Whether a split lies in a pair with this axis.
    pub fn has_border(&self, split: SplitId, axis: Axis) -> bool {
        let Self::Pair(pair) = self else { return false };
        pair.axis == axis && pair.holds(split)
            || pair.first.has_border(split, axis)
            || pair.second.has_border(split, axis)
    }

    /// Moves the nearest border of a split by so many cells to the right, or down.
    pub fn nudge_border(&mut self, split: SplitId, axis: Axis, cells: isize) {
        self.change_innermost(&|pair| pair.axis == axis && pair.holds(split), &|pair| {
            pair.set_first_length(pair.first_length() as isize + cells);
        });
    }

    /// Tells whether there is a pair that `is_meant`.
    fn change_innermost(
        &mut self,
        is_meant: &dyn Fn(&Pair) -> bool,
        change: &dyn Fn(&mut Pair),
    ) -> bool {
        let Self::Pair(pair) = self else { return false };
        if pair.first.change_innermost(is_meant, change)
            || pair.second.change_innermost(is_meant, change)
        {
            return true;
        }
        let is_found = is_meant(pair);
        if is_found {
            change(pair);
        }
        is_found
    }
}

impl Pair {
    fn holds(&self, split: SplitId) -> bool {
        self.first.leaves().contains(&split) || self.second.leaves().contains(&split)
    }

    /// The extent of a size along the axis.
    fn length_of(&self, size: Size) -> u16 {
        match self.axis {
            Axis::SideBySide => size.width,
            Axis::Stacked => size.height,
        }
    }

    /// The cells along the axis that the two parts share.
    fn room(&self) -> u16 {
        self.length_of(self.area.as_size())
            .saturating_sub((self.axis == Axis::SideBySide).into())
    }

    fn first_length(&self) -> u16 {
        let wanted = (f32::from(self.room()) * self.share).round() as u16;
        let most = self
            .room()
            .saturating_sub(self.length_of(self.second.smallest()));
        wanted.min(most).max(self.length_of(self.first.smallest()))
    }

    fn set_first_length(&mut self, length: isize) {
        self.share = (length as f32 / f32::from(self.room().max(1))).clamp(0.0, 1.0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splits_never_overlap_and_each_is_of_use() {
        for seed in 0..200 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut tiling = Tiling::Leaf(SplitId(0));
            for new in 1..12 {
                let split = random.choice(tiling.leaves()).unwrap();
                let axis = random.choice([Axis::SideBySide, Axis::Stacked]).unwrap();
                match random.u8(..5) {
                    0 => assert_eq!(tiling.leaves().len() > 1, tiling.remove(split).is_some()),
                    1 => {
                        tiling.move_border(split, axis, random.isize(-9..200), random.isize(-9..60))
                    }
                    _ => tiling.divide(split, SplitId(new), axis),
                }
                let least = tiling.smallest();
                let area = Rect::new(
                    0,
                    0,
                    least.width + random.u16(..40),
                    least.height + random.u16(..9),
                );
                let rooms = tiling.arrange(area);
                for (index, (_, room)) in rooms.iter().enumerate() {
                    assert!(
                        room.width >= SMALLEST.width && room.height >= SMALLEST.height,
                        "seed {seed}"
                    );
                    assert_eq!(area.union(*room), area, "seed {seed}");
                    assert!(
                        rooms[..index]
                            .iter()
                            .all(|(_, other)| !other.intersects(*room)),
                        "seed {seed}"
                    );
                }
            }
        }
    }
}
