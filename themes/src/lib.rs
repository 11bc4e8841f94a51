//! The IDE's themes: a style for everything on the screen, fitted to the terminal's colours.

mod depth;
mod format;

use std::collections::BTreeMap;

use ratatui_core::style::{Modifier, Style};

pub use depth::ColorDepth;
pub use format::ThemeError;

const BUILTIN: [(&str, &str); 4] = [
    ("dark", include_str!("../builtin/dark.ron")),
    ("light", include_str!("../builtin/light.ron")),
    (
        "high-contrast",
        include_str!("../builtin/high-contrast.ron"),
    ),
    ("16-colours", include_str!("../builtin/16-colours.ron")),
];

/// Declares each role once: its name, its meaning, and what sets it apart when colour cannot.
macro_rules! roles {
    ($($(#[$doc:meta])* $role:ident: $($plain:ident)|*;)*) => {
        /// A style for every role. All but `text` are meant to be laid over another style.
        #[derive(Clone, Debug, PartialEq)]
        pub struct Theme {
            $($(#[$doc])* pub $role: Style,)*
            syntax: BTreeMap<String, Style>,
        }

        impl Theme {
            fn from_roles(
                syntax: BTreeMap<String, Style>,
                mut style: impl FnMut(&'static str, Modifier) -> Result<Style, ThemeError>,
            ) -> Result<Self, ThemeError> {
                Ok(Self {
                    $($role: style(stringify!($role), Modifier::empty() $(| Modifier::$plain)*)?,)*
                    syntax,
                })
            }
        }
    };
}

roles! {
    /// Ordinary text, and the background of every pane.
    text: ;
    /// Text of lesser weight.
    dim: DIM;
    /// The lines between panes.
    border: ;
    /// The lines around the focused pane.
    border_focused: BOLD;
    /// The title of the tab that shows, in a pane without the focus.
    title: BOLD;
    /// The title of the tab that shows, in the focused pane.
    title_focused: BOLD | REVERSED;
    /// The menu bar and the hint line.
    bar: ;
    /// The name of a key.
    key: BOLD;
    /// Menus, dialogs and the palette.
    popup: ;
    /// The chosen row of a focused list, menu or dialog.
    chosen: REVERSED;
    /// The chosen row of a list without the focus.
    chosen_unfocused: BOLD;
    /// A folder's name.
    folder: BOLD;
    /// Selected text.
    selection: REVERSED;
    /// The number of a line.
    line_number: DIM;
    /// The number of the cursor's line.
    line_number_current: BOLD;
    /// The bracket at the cursor, and its partner.
    matching_bracket: BOLD | UNDERLINED;
    /// A match of the text being sought.
    search_match: BOLD | UNDERLINED;
    /// What stands for a character that cannot be shown.
    control_character: REVERSED;
    /// An error's mark and message.
    error: BOLD;
    /// The source text that an error points at.
    error_span: UNDERLINED;
    /// A warning's mark.
    warning: BOLD;
    /// The source text that a warning points at.
    warning_span: UNDERLINED | ITALIC;
    /// What to try about an error.
    hint: ;
    /// A breakpoint's mark.
    breakpoint: BOLD;
    /// The mark on the line where execution stands.
    execution_marker: BOLD;
    /// The expression that runs next.
    current_expression: REVERSED;
    /// The expression that a caller's frame is waiting in.
    caller_expression: UNDERLINED;
    /// A value that the last step changed.
    changed_value: BOLD;
    /// The slot that a lookup finds.
    found_slot: BOLD;
    /// A slot that the found slot hides.
    hidden_slot: DIM;
    /// What the user typed into the console.
    console_input: BOLD;
    /// What the IDE itself says in the console.
    console_notice: DIM;
    /// An error in the console.
    console_error: BOLD;
}

impl Theme {
    /// The names of the embedded themes.
    pub fn names() -> impl Iterator<Item = &'static str> {
        BUILTIN.iter().map(|&(name, _)| name)
    }

    /// The embedded theme called `name`.
    pub fn named(name: &str, depth: ColorDepth) -> Option<Self> {
        let (_, source) = BUILTIN.iter().find(|&&(other, _)| other == name)?;
        Some(Self::from_ron(source, depth).expect("embedded themes are valid"))
    }

    /// Loads a theme from its RON text.
    pub fn from_ron(source: &str, depth: ColorDepth) -> Result<Self, ThemeError> {
        format::load(source, depth)
    }

    /// The style of a highlight query's capture. `function.call` falls back to `function`.
    pub fn syntax(&self, mut capture: &str) -> Option<Style> {
        loop {
            if let Some(&style) = self.syntax.get(capture) {
                return Some(style);
            }
            capture = capture.rsplit_once('.')?.0;
        }
    }
}

#[cfg(test)]
mod tests;
