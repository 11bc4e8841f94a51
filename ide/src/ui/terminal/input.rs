//! Input as panes and overlays get it, with the terminals' differences evened out.

use std::fmt;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::Rect;

#[derive(Clone, Copy)]
pub enum Input<'a> {
    Key(Key),
    Paste(&'a str),
    Pointer(Pointer),
}

/// A key press. It is displayed as the table of commands spells it, such as `Shift+F3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    pub code: KeyCode,
    pub ctrl: bool,
    pub alt: bool,
    /// Of characters, only Alt with a letter has it. For the others the character itself says it.
    pub shift: bool,
}

/// What the mouse did, and where. A pane gets it relative to its own top left cell.
#[derive(Clone, Copy, Debug)]
pub struct Pointer {
    pub gesture: Gesture,
    pub x: isize,
    pub y: isize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gesture {
    /// The first, second or third click in quick succession.
    Click(u8),
    /// Also a click of the right button, since many terminals keep Shift for themselves.
    ShiftClick,
    /// With Alt or Ctrl, since desktops and terminals each keep one of them for themselves.
    AltClick,
    /// Goes to the pane where the button went down, wherever the pointer is now.
    Drag,
    /// By so many rows down.
    Scroll(isize),
    /// By so many columns to the right.
    ScrollSideways(isize),
}

impl Input<'_> {
    /// The input as a widget drawn in `area` expects it; `None` for a click elsewhere.
    pub fn within(self, area: Rect) -> Option<Self> {
        match self {
            Self::Pointer(pointer) if pointer.is_click() && !pointer.is_in(area) => None,
            Self::Pointer(pointer) => Some(Self::Pointer(pointer.relative_to(area))),
            _ => Some(self),
        }
    }

    /// The input as a widget expects it that is drawn under so many rows.
    pub fn below(self, rows: usize) -> Self {
        match self {
            Self::Pointer(pointer) => Self::Pointer(Pointer {
                y: pointer.y - rows as isize,
                ..pointer
            }),
            other => other,
        }
    }

    /// The code of the key, if the input is one.
    pub fn code(self) -> Option<KeyCode> {
        match self {
            Self::Key(key) => Some(key.code),
            _ => None,
        }
    }
}

impl Key {
    /// The key of a name such as `ctrl+F5`, if a command can have it.
    pub fn for_binding(name: &str) -> Result<Self, String> {
        use KeyCode::*;
        let (modifiers, last) = match name
            .strip_suffix('+')
            .filter(|rest| rest.is_empty() || rest.ends_with('+'))
        {
            Some(rest) => (rest, "+"),
            None => name.rsplit_once('+').unwrap_or(("", name)),
        };
        let named = [
            Enter, Esc, Tab, Backspace, Delete, Insert, Left, Right, Up, Down, Home, End, PageUp,
            PageDown,
        ];
        let plain = |code| Self {
            code,
            ctrl: false,
            alt: false,
            shift: false,
        };
        let mut keys = named
            .into_iter()
            .chain((1..=24).map(F))
            .chain([Char(' ')])
            .map(plain);
        let character = last.parse().ok().filter(|it: &char| !it.is_control());
        let mut key = character
            .map(|it| plain(Char(it)))
            .or_else(|| keys.find(|key| key.to_string().eq_ignore_ascii_case(last)))
            .ok_or_else(|| format!("there is no key `{last}`"))?;
        for modifier in modifiers.split_terminator('+') {
            match &*modifier.to_lowercase() {
                "ctrl" => key.ctrl = true,
                "alt" => key.alt = true,
                "shift" => key.shift = true,
                _ => {
                    return Err(format!(
                        "there is no modifier `{modifier}`; try Ctrl, Alt or Shift"
                    ));
                }
            }
        }
        let is_ambiguous = |it: char| {
            key.shift && !key.can_have_shift()
                || key.ctrl && "hijm[".contains(it.to_ascii_lowercase())
        };
        match key.code {
            Char(it) if is_ambiguous(it) => {
                Err(format!("terminals cannot tell {name} from another key"))
            }
            Char(_) | F(_) | Esc | Insert => Ok(key),
            _ if key.ctrl || key.alt => Ok(key),
            _ => Err(format!("{name} is needed for editing; add Ctrl or Alt")),
        }
    }

    fn can_have_shift(self) -> bool {
        self.code
            .as_char()
            .is_none_or(|it| it.is_ascii_alphabetic() && self.alt && !self.ctrl)
    }

    /// The character that the key types, if it does.
    pub fn character(self) -> Option<char> {
        self.code.as_char().filter(|_| !self.ctrl && !self.alt)
    }
}

impl From<KeyEvent> for Key {
    fn from(
        KeyEvent {
            code, modifiers, ..
        }: KeyEvent,
    ) -> Self {
        let [ctrl, alt, shift] = [
            KeyModifiers::CONTROL,
            KeyModifiers::ALT,
            KeyModifiers::SHIFT,
        ]
        .map(|one| modifiers.contains(one));
        let (code, ctrl, shift) = match code {
            // Some terminals send these for Backspace and Enter.
            KeyCode::Char('h') if ctrl => (KeyCode::Backspace, false, false),
            KeyCode::Char('j') if ctrl => (KeyCode::Enter, false, false),
            // Only the kitty protocol tells these from the keys that they have always been.
            KeyCode::Char('i') if ctrl => (KeyCode::Tab, false, false),
            KeyCode::Char('m') if ctrl => (KeyCode::Enter, false, false),
            KeyCode::Char('[') if ctrl => (KeyCode::Esc, false, false),
            // Ctrl+/ arrives as the byte that these two share.
            KeyCode::Char('7' | '_') if ctrl => (KeyCode::Char('/'), true, false),
            KeyCode::Char(letter) if ctrl || alt => {
                (KeyCode::Char(letter.to_ascii_lowercase()), ctrl, shift)
            }
            KeyCode::BackTab => (KeyCode::Tab, ctrl, true),
            _ => (code, ctrl, shift),
        };
        let key = Self {
            code,
            ctrl,
            alt,
            shift,
        };
        Self {
            shift: shift && key.can_have_shift(),
            ..key
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (held, name) in [
            (self.ctrl, "Ctrl+"),
            (self.alt, "Alt+"),
            (self.shift, "Shift+"),
        ] {
            if held {
                f.write_str(name)?;
            }
        }
        match self.code {
            KeyCode::Char(' ') => f.write_str("Space"),
            KeyCode::Char(letter) if self.ctrl || self.alt => {
                write!(f, "{}", letter.to_ascii_uppercase())
            }
            KeyCode::Char(character) => write!(f, "{character}"),
            KeyCode::F(number) => write!(f, "F{number}"),
            named => write!(f, "{named:?}"),
        }
    }
}

impl Pointer {
    pub fn relative_to(self, area: Rect) -> Self {
        Self {
            x: self.x - area.x as isize,
            y: self.y - area.y as isize,
            ..self
        }
    }

    pub fn is_in(self, area: Rect) -> bool {
        let Self { x, y, .. } = self.relative_to(area);
        (0..area.width as isize).contains(&x) && (0..area.height as isize).contains(&y)
    }

    pub fn is_click(self) -> bool {
        matches!(
            self.gesture,
            Gesture::Click(_) | Gesture::ShiftClick | Gesture::AltClick
        )
    }
}
