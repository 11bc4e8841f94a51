//! The keys that the editor shares with one-line fields.

use crossterm::event::KeyCode;

use crate::editor::typing::{self, Pairing};
use crate::editor::{Document, Motion, View, motion};
use crate::ui::terminal::Key;

/// What a key does within a line.
#[derive(Clone, Copy)]
pub enum LineKey {
    Move { motion: Motion, extends: bool },
    Delete(Motion),
    Type(char),
}

impl LineKey {
    pub fn of(key: Key) -> Option<Self> {
        let by_word = key.ctrl || key.alt;
        let motion = match key.code {
            KeyCode::Left | KeyCode::Backspace if by_word => Motion::WordLeft,
            KeyCode::Right | KeyCode::Delete if by_word => Motion::WordRight,
            KeyCode::Left | KeyCode::Backspace => Motion::Left,
            KeyCode::Right | KeyCode::Delete => Motion::Right,
            KeyCode::Home if key.ctrl => Motion::Start,
            KeyCode::End if key.ctrl => Motion::End,
            KeyCode::Home => Motion::LineStart,
            KeyCode::End => Motion::LineEnd,
            _ => return key.character().map(Self::Type),
        };
        Some(match key.code {
            KeyCode::Backspace | KeyCode::Delete => Self::Delete(motion),
            _ => Self::Move {
                motion,
                extends: key.shift,
            },
        })
    }

    pub fn apply(self, document: &mut Document, view: &mut View, pairing: Pairing) {
        match self {
            Self::Move { motion, extends } => motion::move_cursors(document, view, motion, extends),
            Self::Delete(motion) => typing::delete(document, view, motion, pairing),
            Self::Type(character) => typing::character(document, view, character, pairing),
        }
    }
}
