//! The options of a query, as a row of boxes to tick.

use ratatui::layout::Rect;

use crate::editor::Query;
use crate::ui::terminal::{Canvas, Input};

/// Holds where each box was last drawn.
#[derive(Default)]
pub struct Switches([Rect; 3]);

impl Switches {
    const LABELS: [(char, &str); 3] = [('x', "regex"), ('c', "match case"), ('w', "whole words")];

    /// Tells whether the input changed an option.
    pub fn update(&self, query: &mut Query, input: Input) -> bool {
        let index = match input {
            Input::Key(key) if key.alt => Self::LABELS
                .iter()
                .position(|&(letter, _)| key.code.is_char(letter)),
            Input::Pointer(pointer) if pointer.is_click() => {
                self.0.iter().position(|&area| pointer.is_in(area))
            }
            _ => None,
        };
        let options = [
            &mut query.is_regex,
            &mut query.matches_case,
            &mut query.wants_words,
        ];
        if let Some(index) = index {
            *options[index] ^= true;
        }
        index.is_some()
    }

    /// Gives the column after the boxes.
    pub fn draw(&mut self, query: &Query, row: &mut Canvas) -> usize {
        let mut x = 0;
        for (index, is_on) in [query.is_regex, query.matches_case, query.wants_words]
            .into_iter()
            .enumerate()
        {
            let (letter, label) = Self::LABELS[index];
            let label = format!("[{}] {label}", if is_on { 'x' } else { ' ' });
            let next = row.print_hint(x, &format!("Alt+{}", letter.to_ascii_uppercase()), &label);
            self.0[index] = row.locate(x, 0, next - x);
            x = next;
        }
        x
    }
}
