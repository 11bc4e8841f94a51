//! What many commands need, in words that follow "Step over needs".

pub const TAB: &str = "an open file or text";
pub const FILE: &str = "an open file";
pub const TEXT: &str = "the keys to be in the editor";
pub const TYPING: &str = "the cursor to be in a file that can be edited";
pub const RUN: &str = "a program that is running or paused";
pub const RUNNING: &str = "a running program";
pub const PAUSE: &str = "a paused program";
pub const OBJECTS: &str = "a paused or finished program";
