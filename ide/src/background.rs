//! Threads whose work can wait for a key to be drawn.

use std::thread::{self, JoinHandle};

/// Runs `work` on a thread that gives way to the UI's.
pub fn spawn<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> JoinHandle<T> {
    thread::spawn(|| {
        // Only Linux keeps a priority for each thread. If this fails, the work is merely as urgent.
        #[cfg(target_os = "linux")]
        let _ = rustix::process::nice(5);
        work()
    })
}
