//! The Outliner pane: variables and objects as trees of slots.

use crossterm::event::KeyCode;
use ratatui::style::Style;
use solide_debugger::{OutlineRow, Path, RowKind};

use super::grid::{self, GridView};
use super::{PaneSpec, inspection, mark_change, outlasting, print_place, spec};
use crate::editor::width;
use crate::ui::app::App;
use crate::ui::canvas::Canvas;
use crate::ui::input::Input;
use crate::ui::layout::Dock;
use crate::ui::widgets::{ListAction, ListState};

pub const PANE: PaneSpec = outlasting(spec(
    [Dock::RightLower, Dock::RightLower],
    |_| "Outliner".into(),
    update,
    draw,
));

#[derive(Default)]
pub struct Outliner {
    list: ListState,
    /// The chosen row, which keeps its path when rows come and go above it.
    chosen: Option<Path>,
    /// The chosen row is new, so the rows below it are to come into view too.
    is_revealing: bool,
    /// Takes the place of the trees while it is open.
    pub(super) grid: Option<GridView>,
}

impl Outliner {
    /// Chooses a row that has just been added.
    pub fn reveal(&mut self, path: Path) {
        (self.chosen, self.is_revealing) = (Some(path), true);
    }

    /// After `More` has made way for more rows, or a step into other code, the place stays.
    fn index(&self, rows: &[OutlineRow]) -> Option<usize> {
        let index = rows
            .iter()
            .position(|row| Some(&row.path) == self.chosen.as_ref());
        index.or(self.list.chosen(rows.len()))
    }

    fn find_chosen(&mut self, rows: &[OutlineRow]) {
        if let Some(index) = self
            .index(rows)
            .filter(|&index| Some(index) != self.list.chosen(rows.len()))
        {
            self.list.choose(index);
        }
    }
}

impl App {
    /// The row or the cell that is chosen in the Outliner.
    pub fn chosen_row(&self) -> Option<OutlineRow> {
        let inspection = self.runner.inspection()?;
        match &self.outliner.grid {
            Some(view) => view.chosen(inspection),
            None => inspection
                .outline
                .get(self.outliner.index(&inspection.outline)?)
                .cloned(),
        }
    }
}

fn update(app: &mut App, input: Input) {
    if app.outliner.grid.is_some() {
        return grid::update(app, input);
    }
    let Some(rows) = app
        .runner
        .inspection()
        .map(|inspection| &inspection.outline)
    else {
        return;
    };
    app.outliner.find_chosen(rows);
    let action = app.outliner.list.update(input, rows.len());
    let Some(row) = app
        .outliner
        .list
        .chosen(rows.len())
        .map(|index| rows[index].clone())
    else {
        return;
    };
    let key = if let Input::Key(key) = input {
        Some(key.code)
    } else {
        None
    };
    let is_activated = matches!(action, Some(ListAction::Activated(_)));
    let mut chosen = row.path.clone();
    let above = row.path.parent().filter(|_| row.kind == RowKind::Elements);
    let whole = rows
        .iter()
        .find(|other| Some(&other.path) == above.as_ref());
    let whole = whole.unwrap_or(&row).clone();
    let expansion = &mut app.runner.focus.expansion;
    match (key, row.is_open) {
        _ if let Some(size) = row
            .grid
            .filter(|_| is_activated || (key == Some(KeyCode::Right) && row.is_open.is_none())) =>
        {
            app.outliner.chosen = Some(chosen);
            return app.open_grid(whole.path, &whole.name, size);
        }
        (Some(KeyCode::Right), Some(_)) => expansion.set_open(row.path, true),
        (Some(KeyCode::Left), Some(true)) => expansion.set_open(row.path, false),
        (Some(KeyCode::Left), _) => chosen = row.path.parent().unwrap_or(chosen),
        _ if action.is_none() => return,
        // The wheel chooses nothing, so the Delegation pane stays with the next send.
        (None, _) if !is_activated => return,
        _ if !is_activated => {}
        _ if row.kind == RowKind::More => {
            expansion.add_page(row.path.parent().unwrap_or_default());
            chosen = Path::default();
        }
        _ if let Some((task, activation)) = row.activation => {
            app.outliner.chosen = Some(chosen);
            app.inform(format!("the chosen frame is {}", row.value));
            return app.choose_task(task, Some(activation));
        }
        // A block has both source and slots: Enter is for the one, a click for the other.
        (_, is_open)
            if let Some(place) = row
                .source
                .as_ref()
                .filter(|_| key.is_some() || is_open.is_none()) =>
        {
            app.open_place(place);
        }
        (_, Some(is_open)) => expansion.set_open(row.path, !is_open),
        (_, None) => app.inform(in_full(&row)),
    }
    app.outliner.chosen = Some(chosen.clone());
    app.runner.look(|focus| focus.object = Some(chosen));
}

/// A row in words, for the bottom line.
fn in_full(row: &OutlineRow) -> String {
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

fn draw(app: &mut App, canvas: &mut Canvas) {
    if app.outliner.grid.is_some() {
        return grid::draw(app, canvas);
    }
    let Some(inspection) = inspection(&app.runner, canvas) else {
        return;
    };
    let rows = &inspection.outline;
    app.outliner.find_chosen(rows);
    // The row may come only with the next inspection.
    if let Some(index) = app.outliner.index(rows)
        && app.outliner.chosen.as_ref() == Some(&rows[index].path)
        && std::mem::take(&mut app.outliner.is_revealing)
    {
        let below = rows[index + 1..]
            .iter()
            .take_while(|row| row.depth > rows[index].depth);
        app.outliner.list.choose(index + below.count());
        app.outliner.list.visible(rows.len(), canvas.height());
        app.outliner.list.choose(index);
    }
    // Down a long list of linked objects, the indentation moves left to leave room for the text.
    let depth = app
        .outliner
        .list
        .chosen(rows.len())
        .map_or(0, |index| rows[index].depth);
    let shift = depth.saturating_sub(canvas.width() / 8);
    app.outliner.list.draw(canvas, rows.len(), |row, index| {
        draw_row(row, &rows[index], shift)
    });
}

fn draw_row(row: &mut Canvas, entry: &OutlineRow, shift: usize) {
    let (theme, value_style) = (row.theme, mark_change(row, entry.changed));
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
    let (ty, needed) = (
        type_of(entry),
        width(sign) + width(&entry.value).min(LEAST_VALUE),
    );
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
