//! The View menu.

use super::{Global, has_tab, is_in_text};
use crate::editor::folding;
use crate::ui::actions::{Action, Axis, EditorAction, LayoutAction, PaneId, SettingsAction, needs};
use crate::ui::model::Model;

pub const COMMANDS: &[Global] = &[
    Global::new("Next pane", &["F6", "Alt+Shift+W"], |_| {
        LayoutAction::Cycle(1).into()
    })
    .hint(60, "next pane"),
    Global::new("Previous pane", &["Shift+F6", "Alt+Shift+L"], |_| {
        LayoutAction::Cycle(-1).into()
    }),
    Global::new("Back to the editor", &["Esc"], |_| {
        Action::focus(PaneId::EDITOR)
    })
    .when(
        is_outside_editor,
        "the keys to be in another pane than the editor",
    )
    .hint(25, "editor"),
    Global::new("Next tab", &["Ctrl+PageDown", "Alt+."], |_| {
        in_editor(EditorAction::CycleTabs(1))
    })
    .when(has_tab, needs::TAB),
    Global::new("Previous tab", &["Ctrl+PageUp", "Alt+,"], |_| {
        in_editor(EditorAction::CycleTabs(-1))
    })
    .when(has_tab, needs::TAB),
    Global::new("Hide this pane", &["Alt+W"], |_| {
        LayoutAction::HideFocused.into()
    })
    .when(
        is_outside_editor,
        "the keys to be in another pane than the editor",
    ),
    Global::new("Zoom this pane", &["Alt+Z", "Alt+Shift+Z"], |_| {
        LayoutAction::ToggleZoom.into()
    }),
    Global::new("Reset the layout", &[], |_| LayoutAction::Reset.into()),
    Global::new("Theme…", &[], |_| SettingsAction::PickTheme.into()),
    Global::new("Split the editor", &["Alt+\\"], |_| {
        in_editor(EditorAction::Split(None))
    })
    .when(has_tab, needs::TAB),
    Global::new("Split side by side", &["Alt+|"], |_| {
        in_editor(EditorAction::Split(Some(Axis::SideBySide)))
    })
    .when(has_tab, needs::TAB),
    Global::new("Split one above the other", &["Alt+_"], |_| {
        in_editor(EditorAction::Split(Some(Axis::Stacked)))
    })
    .when(has_tab, needs::TAB),
    Global::new("Next split", &["Alt+;"], |_| {
        in_editor(EditorAction::CycleSplits(1))
    })
    .when(is_split, "a split editor")
    .hint_when(is_in_text, 29, "next split"),
    Global::new("Close the split", &[], |_| {
        in_editor(EditorAction::CloseSplit)
    })
    .when(is_split, "a split editor"),
    Global::new("Fold or unfold", &["Alt+-"], |_| toggle_fold()).when(has_tab, needs::TAB),
    Global::new("Open all folds", &[], |_| {
        Action::edit(|_, view| folding::unfold_all(view))
    })
    .when(
        |model| {
            model
                .editor
                .text_in_focus()
                .is_some_and(|(_, view)| folding::has_folds(view))
        },
        "a fold",
    ),
    Global::new("Wrap long lines", &["Alt+>"], |_| {
        SettingsAction::ToggleWrapping.into()
    }),
    Global::new("Move border left", &["Alt+Shift+Left"], |model| {
        move_border(Axis::SideBySide, -2, model)
    }),
    Global::new("Move border right", &["Alt+Shift+Right"], |model| {
        move_border(Axis::SideBySide, 2, model)
    }),
    Global::new("Move border up", &["Alt+Shift+Up"], |model| {
        move_border(Axis::Stacked, -1, model)
    }),
    Global::new("Move border down", &["Alt+Shift+Down"], |model| {
        move_border(Axis::Stacked, 1, model)
    }),
];

fn is_outside_editor(model: &Model) -> bool {
    !model.has_focus(PaneId::EDITOR)
}

fn is_split(model: &Model) -> bool {
    model.editor.split_count() > 1
}

fn in_editor(action: EditorAction) -> Action {
    Action::from(action).then(Action::focus(PaneId::EDITOR))
}

fn toggle_fold() -> Action {
    Action::edit_and_answer(|document, view| {
        (!folding::toggle(document, view))
            .then(|| Action::inform("there is nothing to fold here"))
            .into()
    })
}

/// In the editor, the border between two splits is nearer than the pane's own.
fn move_border(axis: Axis, cells: isize, model: &Model) -> Action {
    match axis {
        _ if model.has_focus(PaneId::EDITOR) && model.editor.has_border(axis) => {
            EditorAction::NudgeBorder(axis, cells).into()
        }
        Axis::SideBySide => LayoutAction::Nudge {
            right: cells,
            down: 0,
        }
        .into(),
        Axis::Stacked => LayoutAction::Nudge {
            right: 0,
            down: cells,
        }
        .into(),
    }
}
