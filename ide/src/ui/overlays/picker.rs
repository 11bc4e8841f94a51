//! A list that narrows to what fuzzily matches the typed text: commands, files, themes.

use std::cmp::Reverse;

use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{Flow, Overlay, dismiss, within};
use crate::ui::app::App;
use crate::ui::canvas::Canvas;
use crate::ui::input::Input;
use crate::ui::widgets::{LineInput, ListAction, ListState};

/// Gets the entry that is chosen, and `None` when the picker has closed.
type Preview<T> = fn(&mut App, Option<&T>);

pub struct Picker<T> {
    title: String,
    /// What is matched, what is shown to the right of it, and what is picked.
    entries: Vec<(String, String, T)>,
    pick: fn(&mut App, T),
    preview: Preview<T>,
    /// Indices of entries, the best first.
    matches: Vec<usize>,
    matcher: Matcher,
    query: LineInput,
    list: ListState,
    query_area: Rect,
    list_area: Rect,
}

impl<T> Picker<T> {
    pub fn new(
        title: impl Into<String>,
        entries: Vec<(String, String, T)>,
        pick: fn(&mut App, T),
    ) -> Self {
        Self {
            title: title.into(),
            matches: (0..entries.len()).collect(),
            entries,
            pick,
            preview: |_, _| {},
            matcher: Matcher::new(Config::DEFAULT),
            query: LineInput::default(),
            list: ListState::default(),
            query_area: Rect::ZERO,
            list_area: Rect::ZERO,
        }
    }

    /// Starts at an entry, and shows what each would do while it is chosen.
    pub fn previewing(mut self, first: usize, preview: Preview<T>) -> Self {
        self.list.choose(first);
        Self { preview, ..self }
    }

    /// Of equal matches the shorter comes first, so that a whole name picks itself.
    fn narrow(&mut self) {
        let pattern = Pattern::new(
            &self.query.text(),
            CaseMatching::Ignore,
            Normalization::Smart,
            AtomKind::Fuzzy,
        );
        let mut scratch = Vec::new();
        let rank = |(index, (label, ..)): (usize, &(String, String, T))| {
            let score = pattern.score(Utf32Str::new(label, &mut scratch), &mut self.matcher)?;
            Some((
                Reverse(score),
                if score > 0 { label.len() } else { 0 },
                index,
            ))
        };
        let mut ranked: Vec<_> = self.entries.iter().enumerate().filter_map(rank).collect();
        ranked.sort_unstable();
        self.matches = ranked.into_iter().map(|(.., index)| index).collect();
        self.list.choose(0);
    }

    fn take(&mut self, app: &mut App, input: Input) -> Flow {
        if within(input, self.query_area).is_some_and(|input| self.query.update(input)) {
            self.narrow();
            return Flow::Stay;
        }
        match within(input, self.list_area)
            .and_then(|input| self.list.update(input, self.matches.len()))
        {
            Some(ListAction::Activated(index)) => {
                let (.., value) = self.entries.swap_remove(self.matches[index]);
                (self.pick)(app, value);
                Flow::Close
            }
            Some(ListAction::Moved) => Flow::Stay,
            None => dismiss(app, input, self.list_area.union(self.query_area)),
        }
    }
}

impl<T> Overlay for Picker<T> {
    fn update(&mut self, app: &mut App, input: Input) -> Flow {
        let flow = self.take(app, input);
        let chosen = self
            .list
            .chosen(self.matches.len())
            .filter(|_| flow == Flow::Stay);
        (self.preview)(
            app,
            chosen.map(|index| &self.entries[self.matches[index]].2),
        );
        flow
    }

    fn draw(&mut self, _: &App, screen: &mut Canvas) {
        let theme = screen.theme;
        let area = screen.centred(64, self.entries.len().clamp(1, 14) + 3);
        let canvas = &mut screen.popup(area, &self.title);
        let x = canvas.print(1, 0, "> ", theme.key);
        self.query_area = canvas.locate(x, 0, usize::MAX);
        self.query.draw(&mut canvas.within(self.query_area));

        let canvas = &mut canvas.within(Rect {
            y: canvas.area().y + 1,
            ..canvas.area()
        });
        self.list_area = canvas.area();
        if self.matches.is_empty() {
            canvas.print(1, 0, "Nothing matches.", theme.dim);
        }
        self.list.draw(canvas, self.matches.len(), |row, index| {
            let (label, detail, _) = &self.entries[self.matches[index]];
            let room = row.print_right(0, &format!("{detail} "), theme.key);
            row.span(0, 0, room).print(1, 0, label, Style::new());
        });
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[
            ("Type", "to narrow"),
            ("↑↓", "move"),
            ("Enter", "choose"),
            ("Esc", "close"),
        ]
    }
}
