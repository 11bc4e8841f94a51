//! A list that narrows to what fuzzily matches the typed text: commands, files, themes.

use std::cmp::Reverse;

use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{Flow, Overlay, dismiss};
use crate::ui::actions::{Action, Actions, Entry, Picker};
use crate::ui::commands::{self, Command, Context};
use crate::ui::model::Model;
use crate::ui::terminal::{Canvas, Input};
use crate::ui::widgets::{LineInput, ListAction, ListState};

pub struct PickerBox {
    picker: Picker,
    /// Indices of entries, the best first.
    matches: Vec<usize>,
    /// The entries from this index on cannot be used now. They are listed, dimmed, only once the
    /// start of their label has been typed.
    first_unavailable: usize,
    matcher: Matcher,
    query: LineInput,
    list: ListState,
    query_area: Rect,
    list_area: Rect,
}

impl PickerBox {
    pub fn new(picker: Picker) -> Self {
        let mut list = ListState::default();
        list.choose(picker.first);
        Self {
            matches: (0..picker.entries.len()).collect(),
            first_unavailable: picker.entries.len(),
            matcher: Matcher::new(Config::DEFAULT),
            query: LineInput::new(picker.history, ""),
            picker,
            list,
            query_area: Rect::ZERO,
            list_area: Rect::ZERO,
        }
    }

    /// Lists the commands that can run now. One of the others, if it is asked for, says what it needs.
    pub fn palette(context: Context) -> Self {
        let keymap = &context.model.preferences.keymap;
        let (available, others): (Vec<_>, Vec<_>) =
            commands::all().partition(|command| command.is_available(context));
        let entry = |command: &Command, detail| {
            Entry::new(command.title(), detail, Action::Command(command.title()))
        };
        let usable = available
            .iter()
            .map(|command| entry(command, command.describe_keys(keymap)));
        let entries = usable.chain(
            others
                .iter()
                .map(|command| entry(command, "not now".into())),
        );
        let mut palette = Self::new(Picker::new("Commands", "command", entries));
        palette.first_unavailable = available.len();
        palette.matches.truncate(available.len());
        palette
    }

    /// Of equal matches the shorter comes first, so that a whole name picks itself.
    fn narrow(&mut self) {
        let query = self.query.text();
        let pattern = Pattern::new(
            &query,
            CaseMatching::Ignore,
            Normalization::Smart,
            AtomKind::Fuzzy,
        );
        let mut scratch = Vec::new();
        let rank = |(index, Entry { label, .. }): (usize, &Entry)| {
            let score = pattern.score(Utf32Str::new(label, &mut scratch), &mut self.matcher)?;
            let is_begun =
                !query.is_empty() && label.to_lowercase().starts_with(&query.to_lowercase());
            if index >= self.first_unavailable && !is_begun {
                return None;
            }
            // A whole title picks its command, even if that can only say what it needs.
            let is_whole = label.trim_end_matches('…').eq_ignore_ascii_case(&query);
            Some((
                !is_whole,
                index >= self.first_unavailable,
                Reverse(score),
                if score > 0 { label.len() } else { 0 },
                index,
            ))
        };
        let mut ranked = Vec::from_iter(self.picker.entries.iter().enumerate().filter_map(rank));
        ranked.sort_unstable();
        self.matches = ranked.into_iter().map(|(.., index)| index).collect();
        self.list.choose(0);
    }

    fn handle(&mut self, input: Input, context: Context, out: &mut Actions) -> Flow {
        if input
            .within(self.query_area)
            .is_some_and(|input| self.query.update(input, &context.model.histories))
        {
            self.narrow();
            return Flow::Stay;
        }
        match input
            .within(self.list_area)
            .and_then(|input| self.list.update(input, self.matches.len()))
        {
            Some(ListAction::Activated(index)) => {
                out.push(
                    self.query
                        .remember()
                        .then(self.picker.entries.swap_remove(self.matches[index]).action),
                );
                Flow::Close
            }
            Some(ListAction::Moved) => Flow::Stay,
            None => dismiss(input, self.list_area.union(self.query_area), context),
        }
    }
}

impl Overlay for PickerBox {
    fn update(&mut self, input: Input, context: Context, out: &mut Actions) -> Flow {
        let flow = self.handle(input, context, out);
        if let Some(preview) = self.picker.preview {
            let chosen = self
                .list
                .chosen(self.matches.len())
                .filter(|_| flow == Flow::Stay);
            out.push(preview(
                chosen.map(|index| &*self.picker.entries[self.matches[index]].label),
            ));
        }
        flow
    }

    fn draw(&mut self, _: Context, screen: &mut Canvas) {
        let theme = screen.theme;
        let area = screen.centred(64, self.picker.entries.len().clamp(1, 14) + 3);
        let canvas = &mut screen.popup(area, &self.picker.title);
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
            let Entry { label, detail, .. } = &self.picker.entries[self.matches[index]];
            let (label_style, detail_style) = if self.matches[index] < self.first_unavailable {
                (Style::new(), theme.key)
            } else {
                (theme.dim, theme.dim)
            };
            let room = row.print_right(0, &format!("{detail} "), detail_style);
            row.span(0, 0, room).print(1, 0, label, label_style);
        });
    }

    fn hints(&self, model: &Model) -> Vec<(&'static str, &'static str)> {
        let usual = [
            ("Type", "to narrow"),
            ("↑↓", "move"),
            ("Enter", "choose"),
            ("Esc", "close"),
        ];
        usual
            .into_iter()
            .chain(self.query.history_hint(&model.histories))
            .collect()
    }
}
