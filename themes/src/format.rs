//! The RON format of a theme.
//!
//! A colour is a name from the theme's own palette, `#rrggbb`, an index into the xterm palette,
//! one of the terminal's sixteen names, or `reset` for the terminal's default.

use std::collections::BTreeMap;

use ratatui_core::style::{Color, Modifier, Style};
use ron::extensions::Extensions;
use serde::Deserialize;

use crate::{ColorDepth, Theme};

const VERSION: u32 = 1;

/// Why a theme cannot be loaded.
#[derive(Debug, thiserror::Error)]
pub enum ThemeError {
    /// The theme is not RON of the expected shape.
    #[error(transparent)]
    Syntax(#[from] Box<ron::error::SpannedError>),
    /// The theme is in another version of the format.
    #[error("the theme has format version {0}, and this solide reads version {VERSION}")]
    Version(u32),
    /// The theme leaves a role without a style.
    #[error("the theme has no style for `{0}`")]
    MissingRole(&'static str),
    /// The theme styles something that does not exist.
    #[error("the theme has a style for `{0}`, which is no part of the screen")]
    UnknownRole(String),
    /// The theme uses a colour that it does not define.
    #[error("`{0}` is neither a colour nor a name in the theme's palette")]
    UnknownColor(String),
}

#[derive(Deserialize)]
#[serde(rename = "Theme")]
struct Header {
    version: u32,
}

#[derive(Deserialize)]
#[serde(rename = "Theme")]
struct File {
    #[serde(default)]
    palette: BTreeMap<String, String>,
    ui: BTreeMap<String, Entry>,
    syntax: BTreeMap<String, Entry>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Entry {
    fg: Option<String>,
    bg: Option<String>,
    bold: bool,
    dim: bool,
    italic: bool,
    underline: bool,
    reverse: bool,
}

pub fn load(source: &str, depth: ColorDepth) -> Result<Theme, ThemeError> {
    let ron = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    let Header { version } = ron.from_str(source).map_err(Box::new)?;
    if version != VERSION {
        return Err(ThemeError::Version(version));
    }
    let File {
        palette,
        mut ui,
        syntax,
    } = ron.from_str(source).map_err(Box::new)?;
    let text = ui
        .get("text")
        .ok_or(ThemeError::MissingRole("text"))?
        .style(&palette)?;
    let fit = |entry: Entry, plain| Ok(depth.fit(entry.style(&palette)?, text, plain));
    let syntax = syntax
        .into_iter()
        .map(|(capture, entry)| Ok((capture, fit(entry, Modifier::empty())?)))
        .collect::<Result<_, ThemeError>>()?;
    let theme = Theme::from_roles(syntax, |role, plain| {
        fit(ui.remove(role).ok_or(ThemeError::MissingRole(role))?, plain)
    })?;
    match ui.into_keys().next() {
        Some(role) => Err(ThemeError::UnknownRole(role)),
        None => Ok(theme),
    }
}

impl Entry {
    fn style(&self, palette: &BTreeMap<String, String>) -> Result<Style, ThemeError> {
        let color = |name: &String| {
            let value = palette.get(name).unwrap_or(name);
            value
                .parse::<Color>()
                .map_err(|_| ThemeError::UnknownColor(value.clone()))
        };
        let mut style = Style::new();
        style.fg = self.fg.as_ref().map(color).transpose()?;
        style.bg = self.bg.as_ref().map(color).transpose()?;
        style.add_modifier.set(Modifier::BOLD, self.bold);
        style.add_modifier.set(Modifier::DIM, self.dim);
        style.add_modifier.set(Modifier::ITALIC, self.italic);
        style.add_modifier.set(Modifier::UNDERLINED, self.underline);
        style.add_modifier.set(Modifier::REVERSED, self.reverse);
        Ok(style)
    }
}
