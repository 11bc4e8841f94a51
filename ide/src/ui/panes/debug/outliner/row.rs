//! One row of the Outliner's trees, on the screen and in words.

use ratatui::style::Style;
use solide_debugger::{OutlineRow, RowKind};

use crate::editor::width;
use crate::ui::panes::debug::{mark_change, print_place};
use crate::ui::terminal::Canvas;

/// A row in words, for the bottom line.
pub fn in_full(row: &OutlineRow) -> String {
    let words = format!(
        "{}{} {}{}",
        row.name,
        type_of(row),
        row.value,
        origin_of(row)
    );
    words.trim_end().into()
}

/// What follows a row's name.
fn type_of(row: &OutlineRow) -> String {
    let is_bare = row.ty.is_empty() || row.kind == RowKind::Method;
    format!("{}{}", if is_bare { "" } else { ": " }, row.ty)
}

fn origin_of(row: &OutlineRow) -> String {
    match (&*row.inherited_from, &*row.refers_to) {
        ("", "") => String::new(),
        ("", place) => format!(" → {place}"),
        (ancestor, _) => format!("  from {ancestor}"),
    }
}

/// Draws a row, `shift` levels further left than its depth says.
pub fn draw(row: &mut Canvas, entry: &OutlineRow, shift: usize) {
    let theme = row.theme;
    let value_style = mark_change(row, entry.changed);
    let x = 1 + 2 * entry.depth.saturating_sub(shift);
    row.print(
        x,
        0,
        entry
            .is_open
            .map_or("", |open| if open { "▾" } else { "▸" }),
        theme.dim,
    );
    let is_inherited = !entry.inherited_from.is_empty();
    let (before, sign, style) = match entry.kind {
        _ if is_inherited => ("↑", " ← ", value_style),
        RowKind::Elements => ("▦ ", " ", theme.dim),
        RowKind::ReadOnly | RowKind::Parent => ("", " = ", value_style),
        RowKind::Pinned => ("", " ", value_style),
        RowKind::Referrer if entry.has_object => ("", " of ", value_style),
        RowKind::Referrer => ("", " in ", value_style),
        RowKind::Writable | RowKind::WritableParent => ("", " ← ", value_style),
        RowKind::Unassigned => ("", "  (not yet assigned)", theme.dim),
        RowKind::Method => ("", "  method", theme.dim),
        RowKind::Group if entry.value.is_empty() => ("", "", theme.dim),
        RowKind::Group => ("", "  ", theme.dim),
        RowKind::More => ("", " ", theme.dim),
        RowKind::Evaluated => ("> ", " = ", Style::new()),
        RowKind::Failed => ("> ", " ✗ ", theme.error),
    };
    let x = row.print(x + 2, 0, before, theme.key);
    // A long expression gives way to its value.
    let left = row.width().saturating_sub(x);
    let room = left
        .saturating_sub(width(sign) + width(&entry.value))
        .max(left / 2);
    let x = x + row
        .span(
            x,
            0,
            if before.is_empty() || is_inherited {
                left
            } else {
                room
            },
        )
        .print(0, 0, &entry.name, Style::new());
    // A type gives way to the start of the value.
    const LEAST_VALUE: usize = 6;
    let ty = type_of(entry);
    let needed = width(sign) + width(&entry.value).min(LEAST_VALUE);
    let fits = entry.kind == RowKind::Method || x + width(&ty) + needed <= row.width();
    let x = row.print(x, 0, if fits { &ty } else { "" }, theme.hint);
    let mut x = row.print(x, 0, sign, theme.dim);
    if entry.kind == RowKind::Method && !entry.value.is_empty() {
        x = row.print(x, 0, ", ", theme.dim);
    }
    let x = row.print(x, 0, &entry.value, style);
    let x = row.print(x, 0, if entry.is_cycle { " ↺" } else { "" }, theme.hint);
    let x = row.print(x, 0, &origin_of(entry), theme.dim);
    if let Some(place) = &entry.source {
        print_place(row, x, place);
    }
}
