//! The names that can stand at the cursor, in a list beside it. Typing goes on, and narrows it.

use std::ops::Range;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{Flow, Overlay};
use crate::analysis::Completion;
use crate::editor::{editing, width};
use crate::ui::actions::{Action, Actions, PaneId};
use crate::ui::commands::Context;
use crate::ui::model::Model;
use crate::ui::terminal::{Canvas, Input, wrap};
use crate::ui::widgets::{LineKey, ListAction, ListState};

const WIDTH: usize = 52;
const MOST_ROWS: usize = 7;
const SUMMARY_ROWS: usize = 2;

pub struct Completions {
    /// The start of the name, as far as it has been typed.
    begun: String,
    /// How many bytes of it had been typed when the names were found.
    asked_length: usize,
    all: Vec<Completion>,
    /// Indices of the names that still fit, the best first.
    fitting: Vec<usize>,
    /// The version of the editor's texts that the list is for; `None` while its own edit is on its way.
    version: Option<u64>,
    list: ListState,
    list_area: Rect,
}

impl Completions {
    pub fn new(begun: Range<usize>, all: Vec<Completion>, Model { editor, .. }: &Model) -> Self {
        Self {
            asked_length: begun.len(),
            begun: editor.buffer().map_or_else(String::new, |buffer| {
                buffer.document().text().slice(begun).into()
            }),
            fitting: (0..all.len()).collect(),
            all,
            version: Some(editor.version()),
            list: ListState::default(),
            list_area: Rect::ZERO,
        }
    }

    /// Passes a key on to the text, and narrows the list to what has been typed with it.
    fn type_key(&mut self, key: LineKey, model: &Model, out: &mut Actions) -> Flow {
        let pairing = model.preferences.pairing;
        out.push(Action::edit(move |document, view| {
            key.apply(document, view, pairing)
        }));
        match key {
            LineKey::Type(character) => self.begun.push(character),
            _ if self.begun.len() > self.asked_length => self
                .begun
                .truncate(self.begun.floor_char_boundary(self.begun.len() - 1)),
            _ => return Flow::Close,
        }
        let mut ranked = Vec::from_iter(
            self.all
                .iter()
                .enumerate()
                .filter_map(|(index, name)| Some((name.rank(&self.begun)?, index))),
        );
        ranked.sort_unstable();
        self.fitting = ranked.into_iter().map(|(_, index)| index).collect();
        self.version = None;
        self.list.choose(0);
        if self.fitting.is_empty() {
            Flow::Close
        } else {
            Flow::Stay
        }
    }

    /// The cursor goes where the first argument belongs.
    fn insert(&self, row: usize, out: &mut Actions) -> Flow {
        let pieces = self.all[self.fitting[row]].pieces();
        let cursor = pieces[0].len();
        let name = pieces.join(" ");
        let begun = self.begun.clone();
        out.push(Action::edit(move |document, view| {
            editing::complete(document, view, &begun, &name, cursor)
        }));
        Flow::Close
    }

    /// Room for so many rows, under the cursor's cell or else above it.
    fn place(&self, x: usize, y: usize, rows: usize, screen: &Canvas) -> Rect {
        // The last line has the hints.
        let below = screen.height().saturating_sub(y + 2);
        let (top, height) = if rows <= below || y <= below {
            (y + 1, rows.min(below))
        } else {
            (y.saturating_sub(rows), rows.min(y))
        };
        let left = x
            .saturating_sub(width(&self.begun) + 2)
            .min(screen.width().saturating_sub(WIDTH));
        Rect::new(left as u16, top as u16, WIDTH as u16, height as u16)
    }
}

impl Overlay for Completions {
    fn update(&mut self, input: Input, Context { model, .. }: Context, out: &mut Actions) -> Flow {
        let count = self.fitting.len();
        if let Input::Key(key) = input {
            match (key.code, LineKey::of(key)) {
                (KeyCode::Esc, _) => return Flow::Close,
                (KeyCode::Home | KeyCode::End, _) => return Flow::CloseAndPass,
                (KeyCode::Tab, _) => return self.insert(self.list.chosen(count).unwrap_or(0), out),
                (KeyCode::Backspace, Some(deletion)) if !key.ctrl && !key.alt => {
                    return self.type_key(deletion, model, out);
                }
                (_, Some(LineKey::Type(typed))) if typed.is_alphanumeric() || typed == '_' => {
                    return self.type_key(LineKey::Type(typed), model, out);
                }
                _ => {}
            }
        }
        match input
            .within(self.list_area)
            .and_then(|input| self.list.update(input, count))
        {
            Some(ListAction::Activated(row)) => self.insert(row, out),
            Some(ListAction::Moved) => Flow::Stay,
            None => Flow::CloseAndPass,
        }
    }

    /// A reload or a pause of the program may have changed the text, or put another in its place.
    fn follow(&mut self, model: &Model) -> bool {
        let version = model.editor.version();
        *self.version.get_or_insert(version) == version
    }

    fn draw(&mut self, Context { model, .. }: Context, screen: &mut Canvas) {
        let Some((x, y)) = cursor_cell(model) else {
            return;
        };
        screen.place_cursor(x, y);

        let theme = screen.theme;
        let count = self.fitting.len();
        let has_summaries = self
            .fitting
            .iter()
            .any(|&index| self.all[index].summary.is_some());
        let summary_rows = if has_summaries { SUMMARY_ROWS } else { 0 };
        let area = self.place(x, y, count.min(MOST_ROWS) + summary_rows + 2, screen);
        let canvas = &mut screen.popup(area, "");

        let rows = canvas.height().saturating_sub(summary_rows).max(1);
        let summary = self
            .list
            .chosen(count)
            .and_then(|row| self.all[self.fitting[row]].summary);
        for (y, line) in (rows..).zip(wrap(
            summary.unwrap_or_default(),
            canvas.width().saturating_sub(2),
        )) {
            canvas.print(1, y, line, theme.dim);
        }
        let canvas = &mut canvas.rows(0, rows);
        self.list_area = canvas.area();
        self.list.draw(canvas, count, |row, index| {
            let completion = &self.all[self.fitting[index]];
            let end = row.print(1, 0, &completion.name, Style::new());
            row.span(end + 1, 0, usize::MAX).print_right(
                0,
                &format!("{} ", completion.detail),
                theme.key,
            );
        });
    }

    fn hints(&self, _: &Model) -> Vec<(&'static str, &'static str)> {
        vec![
            ("Type", "to narrow"),
            ("↑↓", "move"),
            ("Enter", "insert"),
            ("Esc", "close"),
        ]
    }
}

/// Where on the screen the editor's cursor is.
fn cursor_cell(model: &Model) -> Option<(usize, usize)> {
    let pane = model.layout.interior(PaneId::EDITOR)?;
    let split = model.editor.split_views().find(|split| split.is_focused)?;
    let (x, y) = split
        .view
        .cell_of(split.buffer.document(), split.view.cursor())?;
    Some((
        usize::from(pane.x + split.body.x) + split.gutter + x,
        usize::from(pane.y + split.body.y) + y,
    ))
}
