//! The mouse in the editor: selecting, breakpoints and folds in the gutter, and the splits' borders.

use crate::editor::{Selection, cursors, motion};
use crate::ui::actions::{Action, Actions, Axis, BreakpointAction, EditorAction, Site, SplitId};
use crate::ui::model::Model;
use crate::ui::model::editor::SplitView;
use crate::ui::terminal::{Gesture, Pointer};

/// What moving the mouse with its button down does.
#[derive(Clone, Copy)]
pub enum Drag {
    Select,
    /// Moves the border on the left of a split, or above it.
    Border(SplitId, Axis),
}

pub fn update(pointer: Pointer, drag: &mut Option<Drag>, model: &Model, out: &mut Actions) {
    let mut splits = model.editor.split_views();
    let under = model
        .editor
        .split_views()
        .find(|split| pointer.is_in(split.area));
    match (pointer.gesture, *drag) {
        (Gesture::Scroll(rows), _) => out.push(under.map(|split| EditorAction::Scroll {
            split: split.id,
            columns: 0,
            rows,
        })),
        (Gesture::ScrollSideways(columns), _) => {
            out.push(under.map(|split| EditorAction::Scroll {
                split: split.id,
                columns,
                rows: 0,
            }))
        }
        (Gesture::Drag, Some(Drag::Select)) => out.push(
            splits
                .find(|split| split.is_focused)
                .map(|split| select(pointer, &split)),
        ),
        (Gesture::Drag, Some(Drag::Border(before, axis))) => out.push(EditorAction::MoveBorder {
            before,
            axis,
            x: pointer.x,
            y: pointer.y,
        }),
        (Gesture::Drag, None) => {}
        _ if let Some(split) = under => *drag = click(pointer, &split, out),
        _ => {
            let on_the_right = Pointer {
                x: pointer.x + 1,
                ..pointer
            };
            *drag = splits
                .find(|split| on_the_right.is_in(split.area))
                .map(|split| Drag::Border(split.id, Axis::SideBySide));
        }
    }
}

fn click(pointer: Pointer, split: &SplitView, out: &mut Actions) -> Option<Drag> {
    out.push(EditorAction::FocusSplit(split.id));
    let Pointer { x, y, gesture } = pointer.relative_to(split.body);
    if y < 0 {
        return Some(Drag::Border(split.id, Axis::Stacked));
    }
    let row = split.view.row_at(split.buffer.document(), y);
    let line = row.line;
    // The gutter's last column has the mark of a fold, and elsewhere counts as text.
    let is_on_fold_mark = x + 1 == split.gutter as isize && row.folded_lines > 0;
    if x + 1 >= split.gutter as isize && !is_on_fold_mark {
        out.push(select(pointer, split));
        return Some(Drag::Select);
    }
    let site = Site::Line(split.buffer.origin().clone(), line);
    match gesture {
        _ if y as usize >= split.view.visible_rows(split.buffer.document()).len() => {}
        _ if is_on_fold_mark || gesture == Gesture::AltClick => {
            out.push(EditorAction::ToggleFold(line))
        }
        Gesture::ShiftClick => out.push(BreakpointAction::Edit(site)),
        _ => out.push(BreakpointAction::Toggle(site)),
    }
    None
}

fn select(pointer: Pointer, split: &SplitView) -> Action {
    let Pointer { x, y, gesture } = pointer.relative_to(split.body);
    let offset = split
        .view
        .offset_at(split.buffer.document(), x - split.gutter as isize, y);
    Action::edit(move |document, view| {
        let text = document.text();
        let line = text.line_of(offset);
        match gesture {
            Gesture::Click(1) => view.select(document, Selection::at(offset)),
            Gesture::Click(2) => view.select(document, motion::word_at(text, offset)),
            Gesture::Click(_) => {
                view.select(document, text.line_start(line)..text.line_start(line + 1))
            }
            Gesture::AltClick => cursors::toggle_at(document, view, offset),
            _ => cursors::extend_to(document, view, offset),
        }
    })
}
