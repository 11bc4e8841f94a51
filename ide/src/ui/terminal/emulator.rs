//! The program that shows the terminal: which keys it keeps for itself, and which it sends as others.

use crossterm::event::KeyCode;

use super::Key;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Emulator {
    VsCode,
    /// GNOME Terminal, xfce4-terminal and the others that are built on the VTE library.
    Vte,
    Xterm,
    Rxvt,
    LinuxConsole,
    #[default]
    Other,
}

/// The keys of the table of commands that do not arrive, with each terminal's default settings.
const KEPT_BY_VS_CODE: &str = "F1 F3 Shift+F3 F5 Ctrl+F5 F6 Shift+F6 F11 Ctrl+E Ctrl+F Ctrl+G \
    Ctrl+K Ctrl+P Ctrl+Space Alt+Z Alt+0 Ctrl+Shift+Up Ctrl+Shift+Down Ctrl+PageUp Ctrl+PageDown";
const KEPT_BY_VTE: &str = "F1 F10 F11 Alt+A Alt+E Alt+F Alt+H Alt+T Alt+V";

/// What the row of digits types without Shift, from 1 to 0, on Czech and Slovak keyboards.
const DIGIT_ROWS: [&str; 2] = ["+ěščřžýáíé", "+ľščťžýáíé"];

impl Emulator {
    /// What the environment says. tmux passes these variables on; ssh does not.
    pub fn detect(variable: impl Fn(&str) -> Option<String>) -> Self {
        let is = |name, value: &str| variable(name).is_some_and(|found| found == value);
        let has = |name| variable(name).is_some();
        let is_in_tmux = is("TERM_PROGRAM", "tmux");
        if is("TERM_PROGRAM", "vscode") || is_in_tmux && has("VSCODE_GIT_IPC_HANDLE") {
            Self::VsCode
        } else if has("VTE_VERSION") || is("COLORTERM", "xfce4-terminal") {
            Self::Vte
        } else if has("XTERM_VERSION") {
            Self::Xterm
        } else if is("TERM", "linux") {
            Self::LinuxConsole
        } else {
            Self::Other
        }
    }

    /// What the terminal's own answer to `ESC [ > c` says, which also works over ssh.
    pub fn identified_by(kind: u32, version: u32) -> Option<Self> {
        match (kind, version) {
            (0, 276) => Some(Self::VsCode),
            (61 | 65, 5000..=9999) => Some(Self::Vte),
            (41, _) => Some(Self::Xterm),
            (85, _) => Some(Self::Rxvt),
            _ => None,
        }
    }

    /// What the user must press for a key to arrive, or `None` if it cannot. Both are spelt as a
    /// key displays.
    pub fn way_to_press(self, key: &str) -> Option<&str> {
        let kept = match (self, key) {
            (Self::VsCode, "Ctrl+Up") => return Some("Alt+Up"),
            (Self::VsCode, "Ctrl+Down") => return Some("Alt+Down"),
            (Self::VsCode, _) => KEPT_BY_VS_CODE,
            (Self::Vte, _) => KEPT_BY_VTE,
            (Self::Xterm, _) => "Alt+Enter",
            (Self::Rxvt, _) => "Alt+S",
            (Self::LinuxConsole | Self::Other, _) => "",
        };
        kept.split_whitespace()
            .all(|kept| kept != key)
            .then_some(key)
    }

    /// Whether the terminal is known to ignore OSC 52, unless it is set up otherwise.
    pub fn lacks_clipboard(self) -> bool {
        matches!(self, Self::Vte | Self::Xterm | Self::Rxvt)
    }

    /// Another key that this terminal sends in the same way as `key`.
    pub fn twin_of(self, key: Key) -> Option<Key> {
        let is_arrow = matches!(key.code, KeyCode::Up | KeyCode::Down);
        (self == Self::VsCode && is_arrow && key.ctrl && !key.alt && !key.shift).then_some(Key {
            ctrl: false,
            alt: true,
            ..key
        })
    }

    /// What a key stands for if no command has it.
    pub fn fallback_for(self, key: Key) -> Option<Key> {
        let (code, shift) = match key.code {
            // A keyboard with twelve F-keys has these under Shift.
            KeyCode::F(number @ 13..=20) if self == Self::LinuxConsole => {
                (KeyCode::F(number - 12), true)
            }
            KeyCode::F(number @ 13..=20) => (KeyCode::F(number - 10), true),
            // Caps Lock may be on.
            KeyCode::Char(_) if key.shift => (key.code, false),
            KeyCode::Char(typed) if key.alt && !key.ctrl => {
                (KeyCode::Char(digit_at(typed)?), false)
            }
            _ => return None,
        };
        Some(Key { code, shift, ..key })
    }
}

fn digit_at(typed: char) -> Option<char> {
    let keys = DIGIT_ROWS
        .iter()
        .flat_map(|row| row.chars().zip("1234567890".chars()));
    keys.into_iter()
        .find_map(|(unshifted, digit)| (unshifted == typed).then_some(digit))
}
