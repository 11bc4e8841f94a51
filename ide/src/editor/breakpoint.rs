//! What a breakpoint asks for besides its place.

use serde::{Deserialize, Serialize};

/// When a breakpoint acts, and how. By default it always pauses.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(default)]
pub struct BreakpointOptions {
    pub is_off: bool,
    /// An expression that must be true; empty if there is none.
    pub condition: String,
    /// It acts from its hit of this number on. 0 is like 1.
    pub from_hit: u64,
    /// A line to log in place of pausing; empty if there is none.
    pub log: String,
}

impl BreakpointOptions {
    /// What stands for the breakpoint in the gutter and in lists.
    pub fn sign(&self) -> &'static str {
        match self {
            Self { is_off: true, .. } => "○",
            Self { log, .. } if !log.is_empty() => "◆",
            _ if self.from_hit > 1 || !self.condition.is_empty() => "◐",
            _ => "●",
        }
    }

    /// The options in words; empty for a plain breakpoint.
    pub fn describe(&self) -> String {
        let parts = [
            self.is_off.then(|| "off".to_owned()),
            (!self.condition.is_empty()).then(|| format!("if {}", self.condition)),
            (self.from_hit > 1).then(|| format!("from hit {}", self.from_hit)),
            (!self.log.is_empty()).then(|| format!("log {}", self.log)),
        ];
        Vec::from_iter(parts.into_iter().flatten()).join(", ")
    }
}
