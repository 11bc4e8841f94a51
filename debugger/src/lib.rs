//! One debugger for every language. It knows no terminal, and answers in plain data.
//!
//! A [`Session`] steps and inspects a machine on the caller's thread. A [`Remote`] keeps a session
//! on a thread of its own, for a user interface that must never wait.

mod breakpoints;
mod change;
mod console;
pub mod dap;
mod evaluation;
pub mod framing;
mod history;
mod inspect;
mod place;
mod probe;
mod profile;
mod recording;
mod remote;
mod request;
mod rewind;
mod session;
mod stepping;

pub use breakpoints::{Breakpoint, Trigger};
pub use console::{Piece, Saver};
pub use inspect::bytecode::{BytecodeRow, listing};
pub use inspect::delegation::{ChainRow, Delegation, Verdict};
pub use inspect::grid::{Cell, GridPage, GridWindow};
pub use inspect::outline::{Expansion, OutlineRow, Path, RowKind};
pub use inspect::registers::RegisterRow;
pub use inspect::stack::{StackRow, Trace, trace, trace_above};
pub use inspect::tasks::TaskRow;
pub use inspect::{Focus, Inspection};
pub use place::Place;
pub use profile::{Profile, ProfileColumn, ProfileRow};
pub use recording::Timeline;
pub use remote::{Command, Event, Launch, Output, Program, Remote};
pub use request::{Reply, Request, Sequel};
pub use session::{Progress, Reason, Session};
pub use stepping::Motion;
