//! Keeps recursion over a syntax tree from overflowing the native stack.

/// How deep brackets, parentheses and their kin may nest.
pub const MAX_NESTING: usize = 1000;

/// Runs one level of a recursive walk, on a new stack segment if the current one is nearly full.
///
/// A tree within [`MAX_NESTING`] can so be walked on any thread, in any build profile.
pub fn descend<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 2 << 20, level)
}

/// A box for a part of a tree that may be of any depth, because it is dropped by [`descend`].
#[derive(Debug)]
pub struct Deep<T>(Option<Box<T>>);

impl<T> From<T> for Deep<T> {
    fn from(part: T) -> Self {
        Self(Some(Box::new(part)))
    }
}

impl<T> std::ops::Deref for Deep<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0
            .as_ref()
            .expect("it is empty only while it is dropped")
    }
}

impl<T> Drop for Deep<T> {
    fn drop(&mut self) {
        descend(|| self.0 = None);
    }
}
