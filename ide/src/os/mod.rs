//! All that is particular to Unix. No other module of this crate names the operating system.

pub mod clipboard;
pub mod files;
pub mod process;
pub mod signals;
pub mod terminal;

/// Has the calling thread give way to the others, if the system keeps a priority for each thread.
pub fn lower_thread_priority() {
    // If this fails, the thread's work is merely as urgent as before.
    #[cfg(target_os = "linux")]
    rustix::process::nice(5).ok();
}
