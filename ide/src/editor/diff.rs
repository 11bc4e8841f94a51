//! Finds the lines in which two texts differ, in time that grows with their length.
//!
//! Myers' algorithm takes quadratic time for texts that have the same lines in another order. So
//! long texts are first cut at lines that each has once, and what is still long into even pieces.

use std::ops::Range;

use imara_diff::{Algorithm, Diff, InternedInput, Token};

/// Myers' algorithm is given at most so many lines of either text.
const PIECE: usize = 400;

/// Lines of the old text, and the lines of the new text that stand in their place.
pub struct Hunk {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

/// The runs of lines that differ, in order.
pub fn hunks(old: &str, new: &str) -> Vec<Hunk> {
    let lines = InternedInput::new(old, new);
    let whole = without_equal_ends(
        &lines,
        Hunk {
            old: 0..lines.before.len(),
            new: 0..lines.after.len(),
        },
    );
    let anchors = if whole.old.len().max(whole.new.len()) > PIECE {
        anchors(&lines, &whole)
    } else {
        Vec::new()
    };
    let mut hunks = Vec::new();
    let mut old_start = whole.old.start;
    let mut new_start = whole.new.start;
    for (old_end, new_end) in anchors.into_iter().chain([(whole.old.end, whole.new.end)]) {
        let gap = without_equal_ends(
            &lines,
            Hunk {
                old: old_start..old_end,
                new: new_start..new_end,
            },
        );
        let count = gap.old.len().max(gap.new.len()).div_ceil(PIECE);
        for index in 0..count {
            let piece = |side: &Range<usize>| {
                side.start + side.len() * index / count
                    ..side.start + side.len() * (index + 1) / count
            };
            compare(
                &lines,
                Hunk {
                    old: piece(&gap.old),
                    new: piece(&gap.new),
                },
                &mut hunks,
            );
        }
        old_start = old_end + 1;
        new_start = new_end + 1;
    }
    hunks
}

fn without_equal_ends(lines: &InternedInput<&str>, Hunk { mut old, mut new }: Hunk) -> Hunk {
    while !old.is_empty() && !new.is_empty() && lines.before[old.start] == lines.after[new.start] {
        old.start += 1;
        new.start += 1;
    }
    while !old.is_empty()
        && !new.is_empty()
        && lines.before[old.end - 1] == lines.after[new.end - 1]
    {
        old.end -= 1;
        new.end -= 1;
    }
    Hunk { old, new }
}

/// The old and the new numbers of as many lines as keep their order, of those that each side of
/// `part` has exactly once.
fn anchors(lines: &InternedInput<&str>, part: &Hunk) -> Vec<(usize, usize)> {
    // For each distinct line, how often a side has it, and where it has it last.
    let occurrences = |tokens: &[Token], side: &Range<usize>| {
        let mut found = vec![(0, 0); lines.interner.num_tokens() as usize];
        for line in side.clone() {
            let (count, last) = &mut found[tokens[line].0 as usize];
            *count += 1;
            *last = line;
        }
        found
    };
    let in_old = occurrences(&lines.before, &part.old);
    let in_new = occurrences(&lines.after, &part.new);
    let unique = part.old.clone().filter_map(|old| {
        let token = lines.before[old].0 as usize;
        let (count, new) = in_new[token];
        (in_old[token].0 == 1 && count == 1).then_some((old, new))
    });
    longest_increasing(&Vec::from_iter(unique))
}

/// The longest subsequence of `pairs` in which the second numbers increase.
fn longest_increasing(pairs: &[(usize, usize)]) -> Vec<(usize, usize)> {
    // For each length, the index of the pair that ends a subsequence of that length lowest.
    let mut ends: Vec<usize> = Vec::new();
    let mut previous = Vec::new();
    for (index, &(_, number)) in pairs.iter().enumerate() {
        let length = ends.partition_point(|&end| pairs[end].1 < number);
        previous.push(ends[..length].last().copied());
        match ends.get_mut(length) {
            Some(end) => *end = index,
            None => ends.push(index),
        }
    }
    let backwards = std::iter::successors(ends.last().copied(), |&index| previous[index]);
    let mut longest = Vec::from_iter(backwards.map(|index| pairs[index]));
    longest.reverse();
    longest
}

/// Adds the differences within a short `piece` to `hunks`.
fn compare(lines: &InternedInput<&str>, piece: Hunk, hunks: &mut Vec<Hunk>) {
    if piece.old.is_empty() || piece.new.is_empty() || piece.old.len() == 1 && piece.new.len() == 1
    {
        return hunks.push(piece);
    }
    // The algorithm's tables are as large as the highest token, so the piece gets tokens of its own.
    let mut own = InternedInput::default();
    own.update_before(lines.before[piece.old.clone()].iter().map(|token| token.0));
    own.update_after(lines.after[piece.new.clone()].iter().map(|token| token.0));
    let within = |side: &Range<usize>, found: Range<u32>| {
        side.start + found.start as usize..side.start + found.end as usize
    };
    let diff = Diff::compute(Algorithm::Myers, &own);
    hunks.extend(diff.hunks().map(|hunk| Hunk {
        old: within(&piece.old, hunk.before),
        new: within(&piece.new, hunk.after),
    }));
}
