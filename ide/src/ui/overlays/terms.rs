//! The form for a breakpoint's condition, hit count and log message.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{Flow, Overlay, dismiss, within};
use crate::editor::Terms;
use crate::ui::app::App;
use crate::ui::breakpoints::Site;
use crate::ui::canvas::Canvas;
use crate::ui::input::Input;
use crate::ui::widgets::LineInput;

/// Each field's label, and what to type in it.
const FIELDS: [(&str, &str); 3] = [
    (
        "Condition",
        "an expression that must be true; empty for always",
    ),
    ("From hit", "a number: earlier hits are only counted"),
    (
        "Log",
        "a line to log in place of pausing, such as  n is {n}",
    ),
];
const HITS: usize = 1;

pub struct TermsForm {
    title: String,
    site: Site,
    fields: [(LineInput, Rect); 3],
    chosen: usize,
    is_refused: bool,
    area: Rect,
}

impl TermsForm {
    pub fn new(title: String, site: Site, terms: &Terms) -> Self {
        let from_hit = if terms.from_hit > 1 {
            terms.from_hit.to_string()
        } else {
            String::new()
        };
        Self {
            title: format!("Breakpoint on {title}"),
            site,
            fields: [&terms.condition, &from_hit, &terms.log]
                .map(|text| (LineInput::new(text), Rect::ZERO)),
            chosen: 0,
            is_refused: false,
            area: Rect::ZERO,
        }
    }

    fn submit(&mut self, app: &mut App) -> Flow {
        let [condition, hits, log] = self
            .fields
            .each_ref()
            .map(|(field, _)| field.text().trim().to_owned());
        let Ok(from_hit) = (if hits.is_empty() { Ok(0) } else { hits.parse() }) else {
            (self.chosen, self.is_refused) = (HITS, true);
            return Flow::Stay;
        };
        app.set_breakpoint(
            &self.site,
            Some(Terms {
                is_off: false,
                condition,
                from_hit,
                log,
            }),
        );
        Flow::Close
    }
}

impl Overlay for TermsForm {
    fn update(&mut self, app: &mut App, input: Input) -> Flow {
        self.is_refused = false;
        match input {
            Input::Key(key) if key.code == KeyCode::Enter => return self.submit(app),
            Input::Key(key) if matches!(key.code, KeyCode::Tab | KeyCode::Up | KeyCode::Down) => {
                let step = if key.code == KeyCode::Up || key.shift {
                    FIELDS.len() - 1
                } else {
                    1
                };
                self.chosen = (self.chosen + step) % FIELDS.len();
                return Flow::Stay;
            }
            Input::Pointer(pointer) if pointer.is_click() => {
                self.chosen = self
                    .fields
                    .iter()
                    .position(|&(_, area)| pointer.is_in(area))
                    .unwrap_or(self.chosen);
            }
            _ => {}
        }
        let (field, area) = &mut self.fields[self.chosen];
        if within(input, *area).is_some_and(|input| field.update(input)) {
            return Flow::Stay;
        }
        dismiss(app, input, self.area)
    }

    fn draw(&mut self, _: &App, screen: &mut Canvas) {
        const COLUMNS: usize = 60;
        const LABELS: usize = 12;
        let canvas = &mut screen.popup(screen.centred(COLUMNS, FIELDS.len() + 3), &self.title);
        let theme = canvas.theme;
        self.area = canvas.area();
        for (y, (field, area)) in self.fields.iter_mut().enumerate() {
            canvas.print(
                1,
                y,
                FIELDS[y].0,
                if y == self.chosen {
                    theme.chosen
                } else {
                    Style::new()
                },
            );
            *area = canvas.locate(LABELS, y, canvas.width().saturating_sub(LABELS + 1));
            let line = &mut canvas.within(*area);
            line.has_focus &= y == self.chosen;
            field.draw(line);
        }
        let (remark, style) = if self.is_refused {
            ("✗ type a whole number, or nothing", theme.error)
        } else {
            (FIELDS[self.chosen].1, theme.dim)
        };
        canvas.print(1, FIELDS.len(), remark, style);
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[
            ("Tab", "next field"),
            ("Enter", "confirm"),
            ("Esc", "cancel"),
        ]
    }
}
