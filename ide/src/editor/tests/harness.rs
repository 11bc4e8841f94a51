//! A document with a view, driven by keys and read back as marked text.

use std::ops::Range;
use std::time::Duration;

use solide_grammar::Grammar;

use super::{PLAIN, SOL, SOLTEST};
use crate::editor::typing::Pairing;
use crate::editor::*;

pub struct Editor {
    pub document: Document,
    pub view: View,
    pairing: Pairing,
    area: Option<TextArea>,
}

impl Editor {
    /// A text without a cursor gets one at its start. The last selection is the primary one.
    pub fn new(language: &str, marked: &str) -> Self {
        let mut text = String::new();
        let mut all = Vec::new();
        let mut anchor = None;
        for character in marked.chars() {
            match character {
                '«' => anchor = Some(text.len()),
                '‸' => all.push(Selection::new(
                    anchor.take().unwrap_or(text.len()),
                    text.len(),
                )),
                '»' => all.last_mut().unwrap().anchor = text.len(),
                _ => text.push(character),
            }
        }
        let mut document = Document::new(&text);
        document.set_dialect(dialect(language));
        let mut view = View::new(&document);
        if let Some(last) = all.len().checked_sub(1) {
            view.select(&document, Selections::new(all, last));
        }
        Self {
            document,
            view,
            pairing: Pairing::On,
            area: None,
        }
    }

    /// Gives the view an area, to which it is fitted after every key, as for a frame.
    pub fn in_area(mut self, width: usize, height: usize, wraps_lines: bool) -> Self {
        self.area = Some(TextArea {
            width,
            height,
            wraps_lines,
        });
        self.fit();
        self
    }

    pub fn fit(&mut self) {
        if let Some(area) = self.area {
            self.view.fit(&self.document, area);
        }
    }

    pub fn press(&mut self, mut keys: &str) -> &mut Self {
        while let Some(first) = keys.chars().next() {
            if let Some((name, rest)) = keys.strip_prefix('<').and_then(|keys| keys.split_once('>'))
            {
                self.run(name);
                keys = rest;
            } else {
                self.type_character(first);
                keys = &keys[first.len_utf8()..];
            }
            self.fit();
        }
        self
    }

    pub fn type_character(&mut self, character: char) {
        typing::character(&mut self.document, &mut self.view, character, self.pairing);
    }

    /// Does what a key's name stands for. `S-` before a motion extends the selections.
    pub fn run(&mut self, name: &str) {
        let Self {
            document,
            view,
            pairing,
            ..
        } = self;
        let (name, argument) = name.split_once(':').unwrap_or((name, ""));
        let count = argument.parse().unwrap_or(1);
        if let Some(motion) = motion_named(name.trim_start_matches("S-"), count) {
            return motion::move_cursors(document, view, motion, name.starts_with("S-"));
        }
        match name {
            "ret" => typing::new_line(document, view),
            "tab" => typing::tab(document, view),
            "bs" => typing::delete(document, view, Motion::Left, *pairing),
            "del" => typing::delete(document, view, Motion::Right, *pairing),
            "C-bs" => typing::delete(document, view, Motion::WordLeft, *pairing),
            "C-del" => typing::delete(document, view, Motion::WordRight, *pairing),
            "paste" => editing::paste(document, view, argument),
            "cut" => editing::cut(document, view),
            "undo" => editing::undo(document, view),
            "redo" => editing::redo(document, view),
            "indent" => lines::indent(document, view),
            "outdent" => lines::outdent(document, view),
            "comment" => lines::toggle_comment(document, view),
            "duplicate" => lines::duplicate(document, view),
            "swap-up" => lines::swap(document, view, true),
            "swap-down" => lines::swap(document, view, false),
            "partner" => brackets::go_to_partner(document, view),
            "next" => cursors::add_next_occurrence(document, view).unwrap(),
            "all" => cursors::select_all_occurrences(document, view).unwrap(),
            "above" => cursors::add_in_next_row(document, view, -1),
            "below" => cursors::add_in_next_row(document, view, 1),
            "click" => cursors::toggle_at(document, view, count),
            "drag" => cursors::extend_to(document, view, count),
            "fold" => assert!(folding::toggle(document, view), "nothing to fold"),
            "unfold-all" => folding::unfold_all(view),
            "no-pairs" => *pairing = Pairing::Off,
            _ => panic!("no key is called {name}"),
        }
    }

    pub fn select(&mut self, range: Range<usize>) {
        self.view.select(&self.document, range);
        self.fit();
    }

    /// Undoes every step, and tells how many there were.
    pub fn undo_all(&mut self) -> usize {
        let mut steps = 0;
        while self.document.can_undo() {
            self.run("undo");
            steps += 1;
        }
        steps
    }

    pub fn text(&self) -> String {
        self.document.text().to_string()
    }

    pub fn marked(&self) -> String {
        self.marked_for(&self.view)
    }

    /// The text with the selections of any view of it.
    pub fn marked_for(&self, view: &View) -> String {
        let mut text = self.text();
        for selection in view.selections().all().iter().rev() {
            let Range { start, end } = selection.range();
            text.insert(end, if selection.cursor == end { '‸' } else { '»' });
            if start < end {
                text.insert(start, if selection.cursor == end { '«' } else { '‸' });
            }
        }
        text
    }

    /// The rows that show, each with the primary cursor if it has it, and with `⋯` before a fold.
    pub fn screen(&self) -> Vec<String> {
        let show = |row: Row| {
            let mut content = self.document.text().slice(row.range.clone()).into_owned();
            if row.holds(self.view.cursor()) {
                content.insert(self.view.cursor() - row.range.start, '‸');
            }
            let fold = if row.folded_lines > 0 { "⋯" } else { "" };
            " ".repeat(row.indent) + &content + fold
        };
        self.view
            .visible_rows(&self.document)
            .into_iter()
            .map(show)
            .collect()
    }

    pub fn breakpoint_lines(&self) -> Vec<usize> {
        self.document.breakpoints().map(|(line, _)| line).collect()
    }
}

pub fn dialect(language: &str) -> Option<Dialect> {
    let header = (language == SOLTEST).then_some(HeaderFormat {
        mark_length: 3,
        code_of: code_after_empty_line,
    });
    let name = if language == SOLTEST { SOL } else { language };
    (language != PLAIN).then(|| Dialect {
        grammar: Grammar::named(name).unwrap(),
        header,
    })
}

/// Waits until the document's highlights are final.
pub fn parse(document: &mut Document) {
    while !document.is_parsed() {
        document.parse_some(Duration::from_millis(1));
    }
}

fn code_after_empty_line(text: &Text) -> Range<usize> {
    let empty = (0..text.line_count()).find(|&line| text.line_range(line).is_empty());
    empty.map_or(text.len(), |line| text.line_start(line + 1))..text.len()
}

fn motion_named(name: &str, count: usize) -> Option<Motion> {
    Some(match name {
        "left" => Motion::Left,
        "right" => Motion::Right,
        "C-left" => Motion::WordLeft,
        "C-right" => Motion::WordRight,
        "up" => Motion::Up(count),
        "down" => Motion::Down(count),
        "home" => Motion::LineStart,
        "end" => Motion::LineEnd,
        "C-home" => Motion::Start,
        "C-end" => Motion::End,
        _ => return None,
    })
}
