//! The checkpoints of a run. Any other moment is one of them and a replay.
//!
//! ```text
//! start                      seam                        frontier
//!   ●───────────●──────●─────┤●────────●───●──●─●─○─────────┤
//!                          an edit              present
//! ```
//!
//! A replay cannot repeat an edit, so the state after one is always kept. Other checkpoints are
//! thinned, so that the gaps between them grow with their distance from the present.

use solide_engine::vm::{Moment, Snapshot};

use crate::console::Cursor;

pub(crate) struct Checkpoint {
    pub moment: Moment,
    pub snapshot: Snapshot,
    pub cursor: Cursor,
    /// The moment of the edit that has led to this checkpoint, if any has. Such a checkpoint is a
    /// *seam*, and is the first moment of its tick.
    pub edited_at: Option<Moment>,
}

pub(crate) struct History {
    /// The checkpoints in the order of their clocks, which all differ. There is always at least
    /// one.
    checkpoints: Vec<Checkpoint>,
    /// The last moment that has been run to, unless that is the present.
    pub frontier: Option<Moment>,
    /// The limit on the history's size, in bytes.
    pub limit: usize,
}

impl History {
    const MAX_BETWEEN_EDITS: usize = 64;

    pub fn new(start: Checkpoint) -> Self {
        Self {
            checkpoints: vec![start],
            frontier: None,
            limit: 256 << 20,
        }
    }

    pub fn all(&self) -> &[Checkpoint] {
        &self.checkpoints
    }

    pub fn size(&self) -> usize {
        self.checkpoints
            .iter()
            .map(|checkpoint| checkpoint.snapshot.size())
            .sum()
    }

    /// The index of the last checkpoint that is known not to lie after any moment of a tick.
    pub fn before(&self, clock: u64) -> usize {
        let earlier = self
            .checkpoints
            .partition_point(|checkpoint| checkpoint.moment.clock < clock);
        let is_seam = self
            .checkpoints
            .get(earlier)
            .is_some_and(|next| next.moment.clock == clock && next.edited_at.is_some());
        if is_seam {
            earlier
        } else {
            earlier.saturating_sub(1)
        }
    }

    /// Where a replay that is at a tick must stop, with the checkpoint that goes on from there.
    pub fn horizon(&self, clock: u64) -> Option<(Moment, Option<usize>)> {
        let frontier = self.frontier?;
        let mut later = self
            .checkpoints
            .iter()
            .enumerate()
            .skip(self.before(clock) + 1);
        Some(
            later
                .find_map(|(index, checkpoint)| Some((checkpoint.edited_at?, Some(index))))
                .unwrap_or((frontier, None)),
        )
    }

    /// Adds a checkpoint at the present moment.
    pub fn add(&mut self, checkpoint: Checkpoint) {
        let now = checkpoint.moment.clock;
        if let Err(index) = self
            .checkpoints
            .binary_search_by_key(&now, |other| other.moment.clock)
        {
            self.checkpoints.insert(index, checkpoint);
        }
        let is_spare = |checkpoint: &Checkpoint| checkpoint.edited_at.is_none();
        while self.checkpoints.len() > 1
            && (self.size() > self.limit
                || self
                    .checkpoints
                    .iter()
                    .filter(|&checkpoint| is_spare(checkpoint))
                    .count()
                    > Self::MAX_BETWEEN_EDITS)
        {
            let clock = |index: usize| {
                self.checkpoints
                    .get(index)
                    .map_or(u64::MAX, |checkpoint| checkpoint.moment.clock)
            };
            let loss = |index: usize| {
                (clock(index + 1) - clock(index - 1)) as f64
                    / (clock(index).abs_diff(now) + 1) as f64
            };
            let spare =
                (1..self.checkpoints.len()).filter(|&index| is_spare(&self.checkpoints[index]));
            // With only the checkpoints of edits left, the history starts later.
            self.checkpoints.remove(
                spare
                    .min_by(|&a, &b| loss(a).total_cmp(&loss(b)))
                    .unwrap_or(0),
            );
        }
    }

    /// Forgets all after a moment, which is the present.
    pub fn truncate(&mut self, present: Moment) {
        self.checkpoints.truncate(self.before(present.clock) + 1);
        self.frontier = None;
    }
}
