//! Keeps recursion over a syntax tree from overflowing the native stack.

/// How deep brackets, parentheses and their kin may nest.
pub const MAX_NESTING: usize = 1000;

/// Runs one level of a recursive walk, on a new stack segment if the current one is nearly full.
///
/// A tree within [`MAX_NESTING`] can so be walked on any thread, in any build profile.
pub fn descend<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 2 << 20, level)
}
