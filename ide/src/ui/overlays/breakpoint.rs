//! The form for a breakpoint's condition, hit count and log message.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::style::Style;
use solide_debugger::Breakpoint;
use solide_engine::Language;

use super::{Flow, Overlay, dismiss};
use crate::editor::BreakpointOptions;
use crate::ui::actions::{Actions, BreakpointAction, Origin, Site};
use crate::ui::commands::Context;
use crate::ui::model::Model;
use crate::ui::terminal::{Canvas, Input, wrap};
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
const CONDITION: usize = 0;
const HITS: usize = 1;
const LOG: usize = 2;

pub struct BreakpointForm {
    title: String,
    site: Site,
    fields: [(LineInput, Rect); 3],
    chosen: usize,
    /// What is wrong with the chosen field.
    objection: Option<String>,
    area: Rect,
}

impl BreakpointForm {
    pub fn new(title: &str, site: Site, options: &BreakpointOptions) -> Self {
        let from_hit = if options.from_hit > 1 {
            options.from_hit.to_string()
        } else {
            String::new()
        };
        let fields = [
            ("condition", &options.condition),
            ("hit", &from_hit),
            ("log", &options.log),
        ];
        Self {
            title: format!("Breakpoint on {title}"),
            site,
            fields: fields.map(|(kind, text)| (LineInput::new(kind, text), Rect::ZERO)),
            chosen: 0,
            objection: None,
            area: Rect::ZERO,
        }
    }

    fn submit(&mut self, model: &Model, out: &mut Actions) -> Flow {
        let [condition, hits, log] = self
            .fields
            .each_ref()
            .map(|(field, _)| field.text().trim().to_owned());
        let Ok(from_hit) = (if hits.is_empty() { Ok(0) } else { hits.parse() }) else {
            return self.object(HITS, "type a whole number, or nothing".into());
        };
        if let Some(language) = self.language(model) {
            if let Some(mistake) = Breakpoint::mistake_in_condition(&condition, language) {
                return self.object(CONDITION, mistake);
            }
            if let Some(mistake) = Breakpoint::mistake_in_log(&log, language) {
                return self.object(LOG, mistake);
            }
        }
        for (field, _) in &self.fields {
            out.push(field.remember());
        }
        out.push(BreakpointAction::Set(
            self.site.clone(),
            Some(BreakpointOptions {
                is_off: false,
                condition,
                from_hit,
                log,
            }),
        ));
        Flow::Close
    }

    fn object(&mut self, field: usize, why: String) -> Flow {
        self.chosen = field;
        self.objection = Some(format!("✗ {why}"));
        Flow::Stay
    }

    /// The checked program's language, unless the breakpoint is in a file of another.
    fn language(&self, model: &Model) -> Option<&'static Language> {
        let checked = model.checker.language();
        let Site::Line(Origin::File(path), _) = &self.site else {
            return checked;
        };
        checked
            .filter(|language| language.claims(path))
            .or(Language::of_path(path))
            .or(checked)
    }
}

impl Overlay for BreakpointForm {
    fn update(&mut self, input: Input, context: Context, out: &mut Actions) -> Flow {
        self.objection = None;
        match input {
            Input::Key(key) if key.code == KeyCode::Enter => {
                return self.submit(context.model, out);
            }
            Input::Key(key)
                if matches!(key.code, KeyCode::Tab | KeyCode::Up | KeyCode::Down) && !key.ctrl =>
            {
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
        if input
            .within(*area)
            .is_some_and(|input| field.update(input, &context.model.histories))
        {
            return Flow::Stay;
        }
        dismiss(input, self.area, context)
    }

    fn draw(&mut self, _: Context, screen: &mut Canvas) {
        const COLUMNS: usize = 60;
        const LABELS: usize = 12;
        let theme = screen.theme;
        let (remark, style) = match &self.objection {
            Some(objection) => (&**objection, theme.error),
            None => (FIELDS[self.chosen].1, theme.dim),
        };
        let remark = wrap(remark, COLUMNS.min(screen.width()).saturating_sub(4));
        let area = screen.centred(COLUMNS, FIELDS.len() + remark.len() + 2);
        let canvas = &mut screen.popup(area, &self.title);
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
        for (y, line) in (FIELDS.len()..).zip(remark) {
            canvas.print(1, y, line, style);
        }
    }

    fn hints(&self, model: &Model) -> Vec<(&'static str, &'static str)> {
        let (field, _) = &self.fields[self.chosen];
        [
            ("Tab", "next field"),
            ("Enter", "confirm"),
            ("Esc", "cancel"),
        ]
        .into_iter()
        .chain(field.history_hint(&model.histories))
        .collect()
    }
}
