//! The names that can stand at the cursor, in a list beside it. Typing goes on, and narrows it.

use std::ops::Range;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{Flow, Overlay, within};
use crate::analysis::Completion;
use crate::editor::{Motion, width};
use crate::ui::app::App;
use crate::ui::canvas::{Canvas, wrap};
use crate::ui::input::Input;
use crate::ui::panes::Pane;
use crate::ui::widgets::{ListAction, ListState};

const WIDTH: usize = 52;
const MOST_ROWS: usize = 7;
const SUMMARY_ROWS: usize = 2;

pub struct Completions {
    /// The start of the name, as it was when these were found.
    asked: Range<usize>,
    all: Vec<Completion>,
    /// Indices of those that still fit, the best first.
    fitting: Vec<usize>,
    /// That of the tabs after this list's own last edit.
    version: u64,
    list: ListState,
    list_area: Rect,
}

impl Completions {
    pub fn new(app: &App, asked: Range<usize>, all: Vec<Completion>) -> Self {
        Self {
            asked,
            fitting: (0..all.len()).collect(),
            all,
            version: app.tabs.version(),
            list: ListState::default(),
            list_area: Rect::ZERO,
        }
    }

    fn narrow(&mut self, app: &App) -> Flow {
        let Some(tab) = app
            .tabs
            .active()
            .filter(|tab| tab.document.cursor() >= self.asked.end)
        else {
            return Flow::Close;
        };
        let typed = tab
            .document
            .text()
            .slice(self.asked.start..tab.document.cursor());
        let ranked = self.all.iter().enumerate();
        let mut ranked =
            Vec::from_iter(ranked.filter_map(|(index, one)| Some((one.rank(&typed)?, index))));
        ranked.sort_unstable();
        self.fitting = ranked.into_iter().map(|(_, index)| index).collect();
        self.version = app.tabs.version();
        self.list.choose(0);
        if self.fitting.is_empty() {
            Flow::Close
        } else {
            Flow::Stay
        }
    }

    /// The cursor goes where the first argument belongs.
    fn insert(&self, app: &mut App, row: usize) -> Flow {
        let (pieces, start) = (self.all[self.fitting[row]].pieces(), self.asked.start);
        app.with_document(|document| {
            let edit = (start..document.cursor(), pieces.join(" "));
            document.rewrite([edit], Some(start + pieces[0].len()));
        });
        Flow::Close
    }
}

impl Overlay for Completions {
    fn update(&mut self, app: &mut App, input: Input) -> Flow {
        if self.version != app.tabs.version() {
            return Flow::CloseAndPass;
        }
        let count = self.fitting.len();
        if let Input::Key(key) = input {
            match (key.code, key.character()) {
                (KeyCode::Esc, _) => return Flow::Close,
                (KeyCode::Home | KeyCode::End, _) => return Flow::CloseAndPass,
                (KeyCode::Tab, _) => return self.insert(app, self.list.chosen(count).unwrap_or(0)),
                (KeyCode::Backspace, _) if !key.ctrl && !key.alt => {
                    app.with_document(|document| document.delete(Motion::Left));
                    return self.narrow(app);
                }
                (_, Some(typed)) if typed.is_alphanumeric() || typed == '_' => {
                    app.with_document(|document| document.type_character(typed));
                    return self.narrow(app);
                }
                _ => {}
            }
        }
        match within(input, self.list_area).and_then(|input| self.list.update(input, count)) {
            Some(ListAction::Activated(row)) => self.insert(app, row),
            Some(ListAction::Moved) => Flow::Stay,
            None => Flow::CloseAndPass,
        }
    }

    fn draw(&mut self, app: &App, screen: &mut Canvas) {
        let (Some(tab), Some(editor)) = (app.tabs.active(), app.layout.interior(Pane::Editor))
        else {
            return;
        };
        if self.version != app.tabs.version() {
            return;
        }
        let (x, y) = tab.viewport.cell_of_cursor(&tab.document);
        let (x, y) = (usize::from(editor.x) + x, usize::from(editor.y) + y);
        screen.place_cursor(x, y);

        let (theme, count) = (screen.theme, self.fitting.len());
        let has_summaries = self
            .fitting
            .iter()
            .any(|&index| self.all[index].summary.is_some());
        let summary_rows = if has_summaries { SUMMARY_ROWS } else { 0 };
        let wanted = count.min(MOST_ROWS) + summary_rows + 2;
        // The last line has the hints.
        let below = screen.height().saturating_sub(y + 2);
        let (top, height) = if wanted <= below || y <= below {
            (y + 1, wanted.min(below))
        } else {
            (y.saturating_sub(wanted), wanted.min(y))
        };
        let typed = width(
            &tab.document
                .text()
                .slice(self.asked.start..tab.document.cursor()),
        );
        let left = x
            .saturating_sub(typed + 2)
            .min(screen.width().saturating_sub(WIDTH));
        let area = Rect::new(left as u16, top as u16, WIDTH as u16, height as u16);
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

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[
            ("Type", "to narrow"),
            ("↑↓", "move"),
            ("Enter", "insert"),
            ("Esc", "close"),
        ]
    }
}
