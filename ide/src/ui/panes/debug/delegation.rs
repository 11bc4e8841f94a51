//! The Delegation pane: where the next send looks, or the ancestors of the chosen object.

use ratatui::style::Style;
use solide_debugger::{ChainRow, Delegation, Verdict};

use super::{PaneSpec, inspection, print_place, spec};
use crate::editor::width;
use crate::ui::app::App;
use crate::ui::canvas::{Canvas, wrap};
use crate::ui::input::Input;
use crate::ui::layout::Dock;
use crate::ui::panes::Pane;
use crate::ui::widgets::ListAction;

pub const PANE: PaneSpec = spec([Dock::CentreLower, Dock::RightLower], title, update, draw);

/// A longer chain is not indented further.
const DEEPEST_INDENT: usize = 6;

/// Among other tabs the title has no room for the selector, which then heads the pane.
fn title(app: &App) -> String {
    let selector = app
        .runner
        .inspection()
        .and_then(|inspection| inspection.delegation.selector.as_ref());
    match selector.filter(|_| !app.layout.is_among_tabs(Pane::Delegation)) {
        Some(selector) => format!("Delegation: {selector}"),
        None => "Delegation".into(),
    }
}

fn heading(app: &App) -> Option<String> {
    let selector = app.runner.inspection()?.delegation.selector.as_ref()?;
    app.layout
        .is_among_tabs(Pane::Delegation)
        .then(|| format!("lookup of {selector}"))
}

/// The notes, wrapped to the pane.
fn notes(delegation: &Delegation, columns: usize) -> Vec<&str> {
    delegation
        .notes
        .iter()
        .flat_map(|note| wrap(note, columns.saturating_sub(2)))
        .collect()
}

fn update(app: &mut App, mut input: Input) {
    if let Input::Pointer(pointer) = &mut input {
        pointer.y -= isize::from(heading(app).is_some());
    }
    let Some(delegation) = app
        .runner
        .inspection()
        .map(|inspection| &inspection.delegation)
    else {
        return;
    };
    if let Some(ListAction::Activated(index)) = app.chain_list.update(input, delegation.chain.len())
        && let Some(place) = delegation.chain[index].source.clone()
    {
        app.open_place(&place);
    }
}

fn draw(app: &mut App, canvas: &mut Canvas) {
    let Some(inspection) = inspection(&app.runner, canvas) else {
        return;
    };
    let heading = heading(app).inspect(|text| _ = canvas.print(1, 0, text, canvas.theme.dim));
    let canvas = &mut canvas.rows(heading.is_some().into(), usize::MAX);
    let (delegation, notes) = (
        &inspection.delegation,
        notes(&inspection.delegation, canvas.width()),
    );
    let height = delegation
        .chain
        .len()
        .min(canvas.height().saturating_sub(notes.len()).max(1));
    for (y, note) in (height..).zip(notes) {
        canvas.print(1, y, note, canvas.theme.hint);
    }
    let widest = delegation
        .chain
        .iter()
        .map(|link| width(&name(link)))
        .max()
        .unwrap_or(0);
    let column = (widest + 3).min(canvas.width().saturating_sub("not here".len() + 1));

    app.chain_list.draw(
        &mut canvas.rows(0, height),
        delegation.chain.len(),
        |row, index| {
            draw_link(row, &delegation.chain[index], column);
        },
    );
}

fn name(link: &ChainRow) -> String {
    match link.depth.checked_sub(1) {
        None => link.object.clone(),
        Some(indent) => format!(
            "{}└ {}",
            "  ".repeat(indent.min(DEEPEST_INDENT)),
            link.object
        ),
    }
}

fn draw_link(row: &mut Canvas, link: &ChainRow, column: usize) {
    let theme = row.theme;
    let (verdict, style) = match link.verdict {
        Verdict::Unvisited => {
            row.print(1, 0, &name(link), Style::new());
            return;
        }
        Verdict::NotHere => ("not here", theme.dim),
        Verdict::Shared => ("shared", theme.dim),
        Verdict::Cycle => ("cycle", theme.hint),
        Verdict::Start => ("skipped", theme.hint),
        Verdict::Found => ("found", theme.found_slot),
        Verdict::Hidden => ("hidden", theme.hidden_slot),
    };
    let name_style = if link.verdict == Verdict::Found {
        style
    } else {
        Style::new()
    };
    row.span(1, 0, column.saturating_sub(2))
        .print(0, 0, &name(link), name_style);
    let x = row.print(column, 0, verdict, style);
    match &link.source {
        Some(place) => print_place(row, x, place),
        None if link.content.is_empty() => {}
        None => _ = row.print(x, 0, &format!(": {}", link.content), style),
    }
}
