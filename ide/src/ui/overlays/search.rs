//! The form that lists a search's matches, in a file or the project, as they would be replaced.

use std::ops::Range;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::find::SOUGHT;
use super::switches::Switches;
use super::{Flow, Overlay, dismiss};
use crate::editor::{Text, width};
use crate::ui::actions::{Actions, SearchAction};
use crate::ui::commands::Context;
use crate::ui::model::Model;
use crate::ui::model::search::{Hit, Listing};
use crate::ui::terminal::{Canvas, Input};
use crate::ui::widgets::{LineInput, ListAction, ListState};

pub struct SearchForm {
    /// What is sought and, if this form replaces, what with.
    fields: Vec<(LineInput, Rect)>,
    /// An index of `fields`, or their count for the list.
    focus: usize,
    switches: Switches,
    list: ListState,
    area: Rect,
    list_area: Rect,
    button: Rect,
}

impl SearchForm {
    pub fn new(replaces: bool, Model { search, .. }: &Model) -> Self {
        let sought = LineInput::offering(SOUGHT, &search.query().sought);
        let replacement =
            replaces.then(|| LineInput::offering("replacement", search.replacement()));
        Self {
            fields: std::iter::once(sought)
                .chain(replacement)
                .map(|field| (field, Rect::ZERO))
                .collect(),
            focus: 0,
            switches: Switches::default(),
            list: ListState::default(),
            area: Rect::ZERO,
            list_area: Rect::ZERO,
            button: Rect::ZERO,
        }
    }

    fn replaces(&self) -> bool {
        self.fields.len() > 1
    }

    fn remember(&self, out: &mut Actions) {
        for (field, _) in &self.fields {
            out.push(field.remember());
        }
    }

    fn handle(&mut self, input: Input, context: Context, out: &mut Actions) -> Flow {
        let Model {
            search, histories, ..
        } = context.model;
        let stops = self.fields.len() + usize::from(self.replaces());
        let replaces_all = match input {
            Input::Key(key) if key.code == KeyCode::Tab => {
                self.focus = (self.focus + if key.shift { stops - 1 } else { 1 }) % stops;
                return Flow::Stay;
            }
            Input::Key(key) => key.alt && key.code.is_char('a'),
            Input::Pointer(pointer) if pointer.is_click() => {
                self.focus = self
                    .fields
                    .iter()
                    .position(|(_, area)| pointer.is_in(*area))
                    .unwrap_or(self.focus);
                pointer.is_in(self.button)
            }
            _ => false,
        };
        if replaces_all && self.replaces() {
            self.remember(out);
            out.push(SearchAction::ReplaceListed);
            return Flow::Stay;
        }
        let mut query = search.query().clone();
        let is_typed = |(field, area): &mut (LineInput, Rect)| {
            input
                .within(*area)
                .is_some_and(|input| field.update(input, histories))
        };
        if self.switches.update(&mut query, input)
            || self.fields.get_mut(self.focus).is_some_and(is_typed)
        {
            query.sought = self.fields[0].0.text();
            let replacement = self
                .fields
                .get(1)
                .map_or(search.replacement().into(), |(field, _)| field.text());
            if query != *search.query() || replacement != search.replacement() {
                self.list.choose(0);
                out.push(SearchAction::List(query, replacement));
            }
            return Flow::Stay;
        }
        search.listing().map_or(Flow::Close, |listing| {
            self.handle_in_list(input, listing, context, out)
        })
    }

    fn handle_in_list(
        &mut self,
        input: Input,
        listing: &Listing,
        context: Context,
        out: &mut Actions,
    ) -> Flow {
        let count = listing.found.hits.len();
        let action = input
            .within(self.list_area)
            .and_then(|input| self.list.update(input, count));
        let skips = match input {
            Input::Key(key) => key.character() == Some(' '),
            _ => self.replaces() && matches!(action, Some(ListAction::Activated(_))),
        };
        match (action, self.list.chosen(count)) {
            (_, Some(index)) if skips => out.push(SearchAction::ToggleHit(index)),
            (Some(ListAction::Activated(index)), _) if listing.is_done => {
                out.push(SearchAction::GoToHit(index));
                return Flow::Close;
            }
            // From here on, Space is for the list.
            (Some(_), _) if self.replaces() && matches!(input, Input::Key(_)) => {
                self.focus = self.fields.len()
            }
            (Some(_), _) => {}
            (None, _) => return dismiss(input, self.area, context),
        }
        Flow::Stay
    }
}

impl Overlay for SearchForm {
    fn update(&mut self, input: Input, context: Context, out: &mut Actions) -> Flow {
        let flow = self.handle(input, context, out);
        if flow != Flow::Stay {
            self.remember(out);
            out.push(SearchAction::Abandon);
        }
        flow
    }

    /// The list is gone once its matches have been replaced.
    fn follow(&mut self, model: &Model) -> bool {
        model.search.listing().is_some()
    }

    fn draw(&mut self, Context { model, .. }: Context, screen: &mut Canvas) {
        const BUTTON: &str = "replace all";
        let Some(listing) = model.search.listing() else {
            return;
        };
        let theme = screen.theme;
        let replaces = self.replaces();
        let verb = if replaces { "Replace" } else { "Find" };
        let title = match model.editor.buffer().filter(|_| !listing.in_project) {
            Some(buffer) => format!("{verb} in {}", buffer.origin().title()),
            None => format!("{verb} in the project"),
        };
        self.area = screen.centred(110, screen.height().saturating_sub(4).clamp(8, 36));
        let canvas = &mut screen.popup(self.area, &title);
        for (y, ((field, area), label)) in
            self.fields.iter_mut().zip(["Find:", "With:"]).enumerate()
        {
            let x = canvas.print(1, y, label, theme.key) + 1;
            *area = canvas.locate(x, y, usize::MAX);
            let line = &mut canvas.within(*area);
            line.has_focus &= y == self.focus;
            field.draw(line);
        }
        let y = self.fields.len();
        self.switches
            .draw(model.search.query(), &mut canvas.span(1, y, usize::MAX));
        let status = &mut canvas.row(y + 1);
        let mut room = status.width();
        if replaces {
            let emulator = model.preferences.keymap.emulator();
            let key = emulator.way_to_press("Alt+A").unwrap_or("Alt+Shift+A");
            room = room.saturating_sub(width(key) + 2 + width(BUTTON));
            status.print_hint(room, key, BUTTON);
            self.button = status.locate(room, 0, usize::MAX);
        }
        let (summary, style) = match summary(listing, model) {
            Ok(summary) => (summary, theme.dim),
            Err(trouble) => (trouble, theme.error),
        };
        status.span(0, 0, room).print(1, 0, &summary, style);

        let canvas = &mut canvas.rows(y + 2, usize::MAX);
        canvas.has_focus &= !replaces || self.focus == y;
        self.list_area = canvas.area();
        let hits = &listing.found.hits;
        self.list.draw(canvas, hits.len(), |row, index| {
            draw_hit(row, &hits[index], listing, replaces, model)
        });
    }

    fn hints(&self, model: &Model) -> Vec<(&'static str, &'static str)> {
        let mut hints = match (self.replaces(), self.focus == self.fields.len()) {
            (false, _) => vec![("↑↓", "move"), ("Enter", "go there"), ("Esc", "close")],
            (true, false) => vec![("Tab", "next field"), ("↑↓", "matches"), ("Esc", "close")],
            (true, true) => vec![
                ("Space", "skip"),
                ("Enter", "go there"),
                ("Tab", "fields"),
                ("Esc", "close"),
            ],
        };
        hints.extend(
            self.fields
                .get(self.focus)
                .and_then(|(field, _)| field.history_hint(&model.histories)),
        );
        hints
    }
}

/// What has been found, or what is wrong.
fn summary(listing: &Listing, model: &Model) -> Result<String, String> {
    let found = &listing.found;
    if let Some(wrong) = listing.objection.as_ref().or(found.mistake.as_ref()) {
        return Err(format!("✗ {wrong}"));
    }
    let hits = found.hits.len();
    let files = found.texts.len();
    let mut summary = match hits {
        _ if model.search.query().sought.is_empty() => return Ok(String::new()),
        _ if !listing.is_done => return Ok("searching…".into()),
        0 => return Err("not found".into()),
        _ if found.is_cut => format!("the first {hits} matches"),
        1 => "1 match".into(),
        _ => format!("{hits} matches"),
    };
    if files > 1 {
        summary += &format!(" in {files} files");
    }
    match found.hits.iter().filter(|hit| hit.is_skipped).count() {
        0 => Ok(summary),
        skipped => Ok(format!("{summary}, {skipped} skipped")),
    }
}

/// A row: the place, and the line with `[old→new]` or the match marked.
fn draw_hit(row: &mut Canvas, hit: &Hit, listing: &Listing, replaces: bool, model: &Model) {
    let theme = row.theme;
    let (origin, text) = &listing.found.texts[hit.text];
    let line = text.line_of(hit.range.start) + 1;
    let place = match origin.path().filter(|_| listing.in_project) {
        Some(path) => format!("{}:{line}", model.project.name_of(path)),
        None => format!("{line:3}"),
    };
    let mark = match (replaces, hit.is_skipped) {
        (false, _) => "",
        (true, false) => "[x] ",
        (true, true) => "[ ] ",
    };
    let x = row.print(1, 0, mark, Style::new());
    let x = row
        .span(0, 0, row.width() / 2)
        .print(x, 0, &place, theme.dim)
        + 2;
    let [before, old, after] = excerpt(text, hit.range.clone(), row.width().saturating_sub(x) / 3);
    let mut parts = vec![
        (before, Style::new()),
        (old, theme.search_match),
        (after, Style::new()),
    ];
    if replaces && !hit.is_skipped {
        parts.insert(
            2,
            (
                format!("→{}]", on_one_line(&hit.replacement)),
                theme.changed_value,
            ),
        );
        parts.insert(1, ("[".into(), theme.changed_value));
    }
    parts
        .iter()
        .fold(x, |x, (part, style)| row.print(x, 0, part, *style));
}

/// At most `lead` bytes of the line before a range, the range, and the rest of its last line.
fn excerpt(text: &Text, range: Range<usize>, lead: usize) -> [String; 3] {
    const LONGEST: usize = 400;
    let code = text
        .indentation(text.line_of(range.start))
        .end
        .min(range.start);
    let start = text.floor(range.start.saturating_sub(lead)).max(code);
    let end = text.line_range(text.line_of(range.end)).end.max(range.end);
    let part =
        |from: usize, to: usize| on_one_line(&text.slice(from..text.floor(to.min(from + LONGEST))));
    let cut = if start > code { "…" } else { "" };
    [
        cut.to_owned() + &part(start, range.start),
        part(range.start, range.end),
        part(range.end, end),
    ]
}

fn on_one_line(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\n', "↵")
}
