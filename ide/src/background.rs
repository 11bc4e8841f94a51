//! Threads whose work can wait for a key to be drawn.

use std::thread::{self, JoinHandle};

/// Runs `work` on a thread that gives way to the UI's.
pub fn spawn<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> JoinHandle<T> {
    thread::spawn(|| {
        crate::os::lower_thread_priority();
        work()
    })
}
