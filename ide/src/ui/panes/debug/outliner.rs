//! The Outliner pane: variables and objects as trees of slots.

use crossterm::event::KeyCode;
use ratatui::style::Style;
use solide_debugger::{OutlineRow, Path, RowKind};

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
    /// The row that is chosen in the Outliner.
    pub fn chosen_row(&self) -> Option<&OutlineRow> {
        let rows = &self.runner.inspection()?.outline;
        rows.get(self.outliner.index(rows)?)
    }
}

fn update(app: &mut App, input: Input) {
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
    let expansion = &mut app.runner.focus.expansion;
    match (key, row.is_open) {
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
        _ if let Some(activation) = row.activation => {
            app.outliner.chosen = Some(chosen);
            app.inform(format!("the chosen frame is {}", row.value));
            return app.choose_activation(activation);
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
        (_, None) => app.inform(format!("{} {}", row.name, row.value)),
    }
    app.outliner.chosen = Some(chosen.clone());
    app.runner.look(|focus| focus.object = Some(chosen));
}

fn draw(app: &mut App, canvas: &mut Canvas) {
    let Some(inspection) = inspection(&app.runner, canvas) else {
        return;
    };
    let rows = &inspection.outline;
    app.outliner.find_chosen(rows);
    if std::mem::take(&mut app.outliner.is_revealing)
        && let Some(index) = app.outliner.index(rows)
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
    let (before, sign, style) = match entry.kind {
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
        .span(x, 0, if before.is_empty() { left } else { room })
        .print(0, 0, &entry.name, Style::new());
    let mut x = row.print(x, 0, sign, theme.dim);
    if entry.kind == RowKind::Method && !entry.value.is_empty() {
        x = row.print(x, 0, ", ", theme.dim);
    }
    let x = row.print(x, 0, &entry.value, style);
    let x = row.print(x, 0, if entry.is_cycle { " ↺" } else { "" }, theme.hint);
    if let Some(place) = &entry.source {
        print_place(row, x, place);
    }
}
