//! Draws one split: its heading, its gutter, and the rows of its text.

use std::borrow::Cow;
use std::ops::Range;

use ratatui::layout::{Offset, Rect};
use ratatui::style::Style;
use solide_engine::count;

use super::decorations::{Decorations, overlap};
use crate::editor::{BreakpointOptions, Document, Highlight, Row, glyphs};
use crate::ui::model::Model;
use crate::ui::model::editor::SplitView;
use crate::ui::terminal::Canvas;

/// So much text is highlighted by one query. Where more shows, or is folded away between what
/// shows, each row asks for its own part.
const FEW_BYTES: usize = 8 << 10;

pub fn draw_split(split: &SplitView, title: &str, model: &Model, pane: &mut Canvas) {
    let theme = pane.theme;
    let corner = Offset {
        x: pane.area().x.into(),
        y: pane.area().y.into(),
    };
    if split.area.x > 0 {
        let border = &mut pane.within(
            Rect {
                x: split.area.x - 1,
                width: 1,
                ..split.area
            }
            .offset(corner),
        );
        for y in 0..border.height() {
            border.print(0, y, "│", theme.border);
        }
    }
    if split.body != split.area {
        draw_heading(
            &mut pane.within(split.area.offset(corner)).row(0),
            title,
            split.is_focused,
        );
    }
    let canvas = &mut pane.within(split.body.offset(corner));
    canvas.has_focus &= split.is_focused;
    draw_body(split, model, canvas);
}

/// The focused split's heading has a heavy line, so that colour alone does not tell.
fn draw_heading(row: &mut Canvas, title: &str, is_focused: bool) {
    let theme = row.theme;
    let (line, line_style, title_style) = match (is_focused, row.has_focus) {
        (true, true) => ("━", theme.border_focused, theme.title_focused),
        (true, false) => ("━", theme.border, theme.title),
        (false, _) => ("─", theme.border, theme.dim),
    };
    let x = row.print(0, 0, line, line_style);
    let x = row.print(x, 0, &format!(" {title} "), title_style);
    row.print(
        x,
        0,
        &line.repeat(row.width().saturating_sub(x)),
        line_style,
    );
}

fn draw_body(split: &SplitView, model: &Model, canvas: &mut Canvas) {
    let document = split.buffer.document();
    let text = document.text();
    let rows = split.view.visible_rows(document);
    let Some((first, last)) = rows.first().zip(rows.last()) else {
        return;
    };
    let visible = first.range.start
        ..text
            .line_start(last.line + last.folded_lines + 1)
            .min(if last.ends_line {
                usize::MAX
            } else {
                last.range.end
            })
            + 1;
    let decorations = Decorations::new(split, &visible, model, canvas.theme);
    let highlights = (visible.len() <= FEW_BYTES).then(|| document.highlights(visible));
    let breakpoints = Vec::from_iter(document.breakpoints());
    let cursor = split.view.cursor();
    for (y, row) in rows.iter().enumerate() {
        let canvas = &mut canvas.row(y);
        if row.starts_line {
            draw_gutter(canvas, split, row, &breakpoints, &decorations);
        }
        let mark = match (row.folded_lines, row.starts_line) {
            (1.., _) => "▸",
            (0, false) => "↪",
            (0, true)
                if split.view.left() > 0
                    && !row.range.is_empty()
                    && !decorations.heat.iter().any(|&(line, _)| line == row.line) =>
            {
                "…"
            }
            (0, true) => "",
        };
        canvas.print(split.gutter - 1, 0, mark, canvas.theme.dim);
        let canvas = &mut canvas.span(split.gutter + row.indent, 0, usize::MAX);
        draw_row(
            canvas,
            document,
            row,
            split.view.left(),
            highlights.as_deref(),
            &decorations,
        );
        if row.holds(cursor)
            && let Some(x) = row
                .column_of(text, cursor)
                .checked_sub(split.view.left() + row.indent)
        {
            canvas.place_cursor(x, 0);
        }
    }
}

/// A line shows the breakpoint and the sign of a line that is folded under it, if it has none.
fn draw_gutter(
    canvas: &mut Canvas,
    split: &SplitView,
    row: &Row,
    breakpoints: &[(usize, &BreakpointOptions)],
    decorations: &Decorations,
) {
    let theme = canvas.theme;
    let lines = row.line..=row.line + row.folded_lines;
    if let Some((_, options)) = breakpoints.iter().find(|(line, _)| lines.contains(line)) {
        canvas.print(0, 0, options.sign(), theme.breakpoint);
    }
    if let Some(&(_, sign, style)) = decorations
        .signs
        .iter()
        .rfind(|(line, ..)| lines.contains(line))
    {
        canvas.print(1, 0, sign, style);
    }
    let is_current = split.buffer.document().text().line_of(split.view.cursor()) == row.line;
    let style = if is_current {
        theme.line_number_current
    } else {
        theme.line_number
    };
    canvas.print(
        2,
        0,
        &format!("{:1$}", row.line + 1, split.gutter - 3),
        style,
    );
    if let Some((_, bar)) = decorations.heat.iter().find(|&&(line, _)| line == row.line) {
        canvas.print(split.gutter - 1, 0, bar, theme.execution_marker);
    }
}

/// Draws the part of a row from column `left` on.
fn draw_row(
    canvas: &mut Canvas,
    document: &Document,
    row: &Row,
    left: usize,
    highlights: Option<&[Highlight]>,
    decorations: &Decorations,
) {
    let theme = canvas.theme;
    let start = row.range.start;
    // The line end is a blank cell, which can be selected and marked like any other.
    let content = document.text().slice(row.range.clone()) + if row.ends_line { " " } else { "" };
    let right = left + canvas.width();
    let visible = Vec::from_iter(
        glyphs(&content)
            .skip_while(|glyph| glyph.column < left)
            .take_while(|glyph| glyph.column <= right),
    );
    let Some((first, last)) = visible.first().zip(visible.last()) else {
        return;
    };
    let bytes = start + first.offset..start + last.offset + 1;

    let highlights = highlights.map_or_else(
        || Cow::Owned(document.highlights(bytes.clone())),
        Cow::Borrowed,
    );
    let own = highlights
        .iter()
        .filter(|highlight| overlap(&highlight.range, &bytes));
    let syntax = own
        .filter_map(|highlight| Some((highlight.range.clone(), theme.syntax(highlight.capture)?)));
    let marks = decorations
        .ranges
        .iter()
        .filter(|(range, _)| overlap(range, &bytes));
    let layers: Vec<(Range<usize>, Style)> = syntax.chain(marks.cloned()).collect();
    for glyph in &visible {
        let covering = layers
            .iter()
            .filter(|(range, _)| range.contains(&(start + glyph.offset)));
        canvas.put(
            glyph.column - left,
            0,
            glyph,
            covering.fold(Style::new(), |under, &(_, style)| under.patch(style)),
        );
    }
    if row.ends_line && last.offset + 1 < content.len() {
        canvas.mark_cut(0, theme.dim);
    } else if row.folded_lines > 0 {
        canvas.print(
            last.column - left + 1,
            0,
            &format!("⋯ {}", count(row.folded_lines, "line")),
            theme.dim,
        );
    }
}
