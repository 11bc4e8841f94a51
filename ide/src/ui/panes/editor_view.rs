//! Draws the editor pane: tabs, gutter, and the visible part of the text with all that marks it.

use std::borrow::Cow;
use std::ops::Range;

use ratatui::style::Style;
use solide_themes::Theme;

use crate::editor::{Document, Highlight, glyphs};
use crate::ui::app::App;
use crate::ui::canvas::Canvas;
use crate::ui::input::Pointer;
use crate::ui::route::Hotspot;
use crate::ui::screen::Title;
use crate::ui::tabs::{Disk, Tab};

/// In columns.
const GLIMPSE: usize = 10;
/// So much text is highlighted by one query.
const FEW_BYTES: usize = 8 << 10;

/// Which part of a text shows.
#[derive(Default)]
pub struct Viewport {
    top: usize,
    left: usize,
    height: usize,
    gutter: usize,
    /// The cursor that was last scrolled to. The wheel may have left it since.
    followed: Option<usize>,
    /// Whether the mouse button last went down in the text rather than in the gutter.
    pub is_selecting: bool,
}

/// What is laid over the visible text.
struct Decorations {
    /// Absent where lines are so long that each had better ask for the part of it that shows.
    syntax: Option<Vec<Highlight>>,
    /// Later ones lie over earlier ones.
    ranges: Vec<(Range<usize>, Style)>,
    /// A line, and what stands between its breakpoint and its number. The last for a line wins.
    signs: Vec<(usize, &'static str, Style)>,
}

pub fn tab_titles(app: &App) -> Vec<Title> {
    let title = |tab: &Tab| {
        let mut text = tab.origin.title();
        let is_ambiguous = app
            .tabs
            .iter()
            .filter(|other| other.origin.title() == text)
            .count()
            > 1;
        if let Some(path) = tab.path().filter(|_| is_ambiguous) {
            text = app.project.name_of(path);
        }
        if tab.disk == Disk::Missing {
            text += " (gone)";
        }
        if tab.is_unsaved() {
            text += " ●";
        }
        let is_front = app
            .tabs
            .active()
            .is_some_and(|active| active.origin == tab.origin);
        Title {
            text,
            is_front,
            hotspot: Hotspot::Tab(tab.origin.clone()),
        }
    };
    app.tabs.iter().map(title).collect()
}

pub fn draw(app: &mut App, canvas: &mut Canvas) {
    let Some(tab) = app.tabs.active_mut() else {
        return super::start::draw(app, canvas);
    };
    tab.viewport.fit(&tab.document, canvas);
    let Some(
        tab @ Tab {
            document, viewport, ..
        },
    ) = app.tabs.active()
    else {
        return;
    };
    let (text, theme) = (document.text(), canvas.theme);
    let lines = viewport.top..text.line_count().min(viewport.top + canvas.height());
    let decorations = decorations(
        app,
        tab,
        text.line_start(lines.start)..text.line_start(lines.end) + 1,
        theme,
    );
    let breakpoints: Vec<_> = document
        .breakpoints()
        .filter(|(line, _)| lines.contains(line))
        .collect();
    let hot_lines = app
        .profile
        .as_ref()
        .map_or(Vec::new(), |table| table.hot_lines(tab));
    for (y, line) in lines.enumerate() {
        let row = &mut canvas.row(y);
        if viewport.left > 0 && !text.line_range(line).is_empty() {
            row.print(viewport.gutter - 1, 0, "…", theme.dim);
        }
        if let Some((_, bar)) = hot_lines.iter().find(|hot| hot.0 == line) {
            row.print(viewport.gutter - 1, 0, bar, theme.execution_marker);
        }
        if let Some((_, terms)) = breakpoints.iter().find(|(other, _)| *other == line) {
            row.print(0, 0, terms.sign(), theme.breakpoint);
        }
        if let Some(&(_, sign, style)) = decorations.signs.iter().rfind(|sign| sign.0 == line) {
            row.print(1, 0, sign, style);
        }
        let is_current = line == document.cursor_line();
        let style = if is_current {
            theme.line_number_current
        } else {
            theme.line_number
        };
        row.print(
            2,
            0,
            &format!("{:1$}", line + 1, viewport.gutter - 3),
            style,
        );

        let row = &mut row.span(viewport.gutter, 0, usize::MAX);
        draw_line(row, document, line, viewport.left, &decorations);
        if is_current && let Some(x) = text.column_of(document.cursor()).checked_sub(viewport.left)
        {
            row.place_cursor(x, 0);
        }
    }
}

fn decorations(
    app: &App,
    Tab { document, .. }: &Tab,
    visible: Range<usize>,
    theme: &Theme,
) -> Decorations {
    let (mut ranges, mut signs) = (Vec::new(), Vec::new());
    let syntax = (visible.len() <= FEW_BYTES).then(|| document.highlights(visible.clone()));
    // Errors come first, and are to lie over warnings.
    for mark in document.marks().iter().rev() {
        // Something missing has no text of its own, so the cell where it belongs is marked.
        let range = mark.range.start..mark.range.end.max(mark.range.start + 1);
        if overlap(&range, &visible) {
            let (sign, style, span_style) = app.errors.look(mark.id, theme);
            signs.push((document.text().line_of(range.start), sign, style));
            ranges.push((range, span_style));
        }
    }
    if let Some((execution, inspection)) = document.execution().zip(app.runner.inspection()) {
        let (sign, style) = if inspection.is_innermost {
            ("▶", theme.current_expression)
        } else {
            ("▷", theme.caller_expression)
        };
        signs.push((
            document.text().line_of(execution.anchor),
            sign,
            theme.execution_marker,
        ));
        // The indentation and the line ends within an expression of several lines stay plain.
        let (text, range) = (document.text(), &execution.range);
        let lines = text.line_of(range.start.max(visible.start).min(text.len()))
            ..=text.line_of(range.end.min(visible.end));
        let part = |line| {
            range.start.max(text.indentation(line).end)..range.end.min(text.line_range(line).end)
        };
        ranges.extend(lines.map(|line| (part(line), style)));
    }
    if let Some(brackets) = document.matching_brackets() {
        ranges.extend([brackets.0, brackets.1].map(|at| (at..at + 1, theme.matching_bracket)));
    }
    let selected = document.selection().range();
    let matches = app
        .search
        .matches
        .iter()
        .filter(|&found| overlap(found, &visible) && *found != selected);
    ranges.extend(matches.map(|found| (found.clone(), theme.search_match)));
    ranges.push((selected, theme.selection));
    Decorations {
        syntax,
        ranges,
        signs,
    }
}

fn draw_line(
    row: &mut Canvas,
    document: &Document,
    line: usize,
    left: usize,
    decorations: &Decorations,
) {
    let (theme, start) = (row.theme, document.text().line_start(line));
    // The line end is a blank cell, which can be selected and marked like any other.
    let content = document.text().line(line) + " ";
    let right = left + row.width();
    let visible: Vec<_> = glyphs(&content)
        .skip_while(|glyph| glyph.column < left)
        .take_while(|glyph| glyph.column <= right)
        .collect();
    let (Some(first), Some(last)) = (visible.first(), visible.last()) else {
        return;
    };
    let bytes = start + first.offset..start + last.offset + 1;

    let highlights = decorations.syntax.as_deref().map_or_else(
        || Cow::Owned(document.highlights(bytes.clone())),
        Cow::Borrowed,
    );
    let syntax = highlights
        .iter()
        .filter(|highlight| overlap(&highlight.range, &bytes))
        .filter_map(|highlight| Some((highlight.range.clone(), theme.syntax(highlight.capture)?)));
    let marks = decorations
        .ranges
        .iter()
        .filter(|(range, _)| overlap(range, &bytes));
    let layers: Vec<_> = syntax.chain(marks.cloned()).collect();
    for glyph in &visible {
        let covering = layers
            .iter()
            .filter(|(range, _)| range.contains(&(start + glyph.offset)));
        let style = covering.fold(Style::new(), |under, &(_, style)| under.patch(style));
        row.put(glyph.column - left, 0, glyph, style);
    }
    if last.offset + 1 < content.len() {
        row.mark_cut(0, theme.dim);
    }
}

fn overlap(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start < b.end && b.start < a.end
}

impl Viewport {
    /// The column and the row of the pane in which the cursor is drawn.
    pub fn cell_of_cursor(&self, document: &Document) -> (usize, usize) {
        let column = document.text().column_of(document.cursor());
        (
            self.gutter + column.saturating_sub(self.left),
            document
                .cursor_line()
                .saturating_sub(self.top)
                .min(self.height),
        )
    }

    /// Has the next frame scroll to the cursor, even if that has not moved.
    pub fn follow_cursor(&mut self) {
        self.followed = None;
    }

    pub fn scroll(&mut self, columns: isize, rows: isize) {
        self.left = self.left.saturating_add_signed(columns);
        self.top = self.top.saturating_add_signed(rows);
    }

    /// How many lines a page is.
    pub fn page(&self) -> usize {
        self.height.saturating_sub(1).max(1)
    }

    /// The line and the screen column under the pointer, which may lie outside the text.
    pub fn place_of(&self, pointer: Pointer) -> (usize, usize) {
        let column = self
            .left
            .saturating_add_signed(pointer.x - self.gutter as isize);
        (self.top.saturating_add_signed(pointer.y), column)
    }

    pub fn is_in_gutter(&self, pointer: Pointer) -> bool {
        pointer.x + 1 < self.gutter as isize
    }

    fn fit(&mut self, document: &Document, canvas: &Canvas) {
        let text = document.text();
        let was_resized = std::mem::replace(&mut self.height, canvas.height()) != self.height;
        self.gutter = text.line_count().to_string().len().max(2) + 4;
        if self.followed.replace(document.cursor()) != self.followed || was_resized {
            let (line, column) = (document.cursor_line(), text.column_of(document.cursor()));
            let execution = document
                .execution()
                .filter(|execution| execution.range.contains(&document.cursor()));
            // Whoever steps through a program wants to see what comes next.
            let margin = execution.map_or(0, |_| (self.height / 4).min(2));
            // A step scrolls as little as it can. After a jump, the place is shown in its context.
            let nearest = self
                .top
                .max((line + 1 + margin).saturating_sub(self.height))
                .min(line.saturating_sub(margin));
            let is_jump = nearest.abs_diff(self.top) > 2;
            self.top = if is_jump {
                line.saturating_sub(self.height / 2)
            } else {
                nearest
            };
            let columns = canvas.width().saturating_sub(self.gutter + 2);
            // Of a paused expression, enough is brought into view to tell it by.
            let end = execution.map(|execution| execution.range.end.min(text.line_range(line).end));
            let last = end.map_or(column, |end| {
                text.column_of(end)
                    .saturating_sub(1)
                    .clamp(column, column + GLIMPSE)
            });
            self.left = if last <= columns {
                0
            } else {
                self.left.max(last - columns).min(column)
            };
        }
        self.top = self.top.min(text.line_count().saturating_sub(self.height));
    }
}
