//! The Project menu.

use super::{Global, has_tab, is_in_text, is_typing};
use crate::ui::actions::{NameAction, SearchAction, TreeAction, needs};

pub const COMMANDS: &[Global] = &[
    Global::new("Outline of the file…", &["Ctrl+O"], |_| {
        NameAction::PickFromOutline.into()
    })
    .when(has_tab, needs::TAB),
    Global::new("Go to a symbol…", &["Ctrl+T"], |_| {
        NameAction::PickSymbol.into()
    }),
    Global::new("Go to the definition", &["Alt+J"], |_| {
        NameAction::GoToDefinition.into()
    })
    .when(is_in_text, needs::TEXT),
    Global::new("Return from the jump", &["Alt+B"], |_| {
        NameAction::GoBack.into()
    })
    .when(|model| model.navigator.can_go_back(), "an earlier jump")
    .hint(32, "return"),
    Global::new("Senders and references…", &["Alt+S", "Shift+F12"], |_| {
        NameAction::PickReference.into()
    })
    .when(is_in_text, needs::TEXT),
    Global::new("Documentation of the name", &["Alt+K"], |_| {
        NameAction::Explain.into()
    })
    .when(is_in_text, needs::TEXT),
    Global::new("Quick fix…", &["Alt+Enter", "Alt+Q"], |_| {
        NameAction::PickFix.into()
    })
    .when(is_typing, needs::TYPING)
    .hint_when(
        |model| model.checker.has_fix_at_cursor(&model.editor),
        27,
        "fix",
    ),
    Global::new("Find in the project…", &["Alt+G"], |_| {
        SearchAction::OpenForm {
            in_project: true,
            replaces: false,
        }
        .into()
    }),
    Global::new("Replace in the project…", &["Alt+Y"], |_| {
        SearchAction::OpenForm {
            in_project: true,
            replaces: true,
        }
        .into()
    }),
    Global::new("Undo the replacement", &[], |_| {
        SearchAction::UndoReplacement.into()
    })
    .when(|model| model.search.can_undo(), "an earlier replacement"),
    Global::new("Bring back a deleted file…", &[], |_| {
        TreeAction::PickTrashed.into()
    }),
];
