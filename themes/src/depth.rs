//! How many colours a terminal has, and how a style is fitted to them.

use anstyle::{Ansi256Color, RgbColor};
use anstyle_lossy::palette::VGA;
use ratatui_core::style::{Color, Modifier, Style};

/// The colours that a terminal can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColorDepth {
    /// None: only bold, underline and their kin.
    Monochrome,
    /// The sixteen named colours.
    Ansi16,
    /// The xterm palette.
    Ansi256,
    /// Any RGB colour.
    TrueColor,
}

const NAMED: [Color; 16] = [
    Color::Black,
    Color::Red,
    Color::Green,
    Color::Yellow,
    Color::Blue,
    Color::Magenta,
    Color::Cyan,
    Color::Gray,
    Color::DarkGray,
    Color::LightRed,
    Color::LightGreen,
    Color::LightYellow,
    Color::LightBlue,
    Color::LightMagenta,
    Color::LightCyan,
    Color::White,
];

/// The terminals that have all colours, by the word that they put in `TERM`. Over ssh, that is all
/// that is known of them.
const FULL_COLOUR: [&str; 7] = [
    "alacritty",
    "contour",
    "foot",
    "ghostty",
    "kitty",
    "rio",
    "wezterm",
];

impl ColorDepth {
    /// What `NO_COLOR`, `COLORTERM` and `TERM` say, given a way to read the environment.
    pub fn detect(variable: impl Fn(&str) -> Option<String>) -> Self {
        let variable = |name| variable(name).unwrap_or_default();
        let term = variable("TERM");
        if !variable("NO_COLOR").is_empty() || matches!(&*term, "dumb" | "vt100" | "vt220") {
            Self::Monochrome
        } else if matches!(&*variable("COLORTERM"), "truecolor" | "24bit")
            || term.ends_with("-direct")
            || term.split('-').any(|part| FULL_COLOUR.contains(&part))
        {
            Self::TrueColor
        } else if term.contains("256color") {
            Self::Ansi256
        } else {
            Self::Ansi16
        }
    }

    /// Fits a style that is laid over `text`. Where a colour is lost, or can no longer be told
    /// from the background, the `plain` modifiers take its place.
    pub(crate) fn fit(self, style: Style, text: Style, plain: Modifier) -> Style {
        let nearest = |color: Option<Color>| color.and_then(|color| self.nearest(color));
        let fg = nearest(style.fg);
        let bg = nearest(style.bg);
        let merged = |a: Option<Color>, b| a.is_some() && a != b && nearest(a) == nearest(b);
        let lost = self == Self::Monochrome
            || merged(style.bg, text.bg)
            || merged(style.fg.or(text.fg), style.bg.or(text.bg));
        if lost {
            Style::new().add_modifier(style.add_modifier | plain)
        } else {
            Style { fg, bg, ..style }
        }
    }

    fn nearest(self, color: Color) -> Option<Color> {
        let named = |color| NAMED[usize::from(Ansi256Color::from_ansi(color).index())];
        Some(match (self, color) {
            (Self::Monochrome, _) => return None,
            (Self::Ansi256, Color::Rgb(r, g, b)) => {
                Color::Indexed(anstyle_lossy::rgb_to_xterm(RgbColor(r, g, b)).index())
            }
            (Self::Ansi16, Color::Rgb(r, g, b)) => {
                named(anstyle_lossy::rgb_to_ansi(RgbColor(r, g, b), VGA))
            }
            (Self::Ansi16, Color::Indexed(index)) => {
                named(anstyle_lossy::xterm_to_ansi(Ansi256Color(index), VGA))
            }
            _ => color,
        })
    }
}
