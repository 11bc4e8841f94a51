//! The commands that ask the analysis about names.

use super::Command;
use super::table::{has_tab, is_in_text, is_typing};
use crate::ui::app::App;

pub const COMPLETE: Command = Command::new(
    "Complete the name…",
    &["Ctrl+Space", "Alt+N"],
    App::complete_name,
)
.when(is_typing);
pub const FIX: Command = Command::new("Quick fix…", &["Alt+Enter", "Alt+Q"], App::pick_fix)
    .when(is_typing)
    .hint_when(|app| app.errors.has_fix_at_cursor(&app.tabs), 27, "fix");
pub const OUTLINE: Command =
    Command::new("Outline of the file…", &["Ctrl+O"], App::pick_from_outline).when(has_tab);
pub const SYMBOL: Command = Command::new("Go to a symbol…", &["Ctrl+T"], App::pick_symbol);
pub const DEFINITION: Command =
    Command::new("Go to the definition", &["Alt+J"], App::go_to_definition).when(is_in_text);
pub const BACK: Command = Command::new("Return from the jump", &["Alt+B"], App::go_back)
    .when(|app| !app.trail.is_empty())
    .hint(32, "return");
pub const REFERENCES: Command =
    Command::new("Senders and references…", &["Alt+S"], App::pick_reference).when(is_in_text);
pub const EXPLAIN: Command =
    Command::new("Documentation of the name", &["Alt+K"], App::explain_name).when(is_in_text);
