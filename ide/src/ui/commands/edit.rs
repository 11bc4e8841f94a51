//! The Edit menu.

use super::{Global, has_file, has_tab, is_in_text, is_typing};
use crate::editor::cursors::{self, NoOccurrence};
use crate::editor::{Document, View, brackets, editing, lines};
use crate::ui::actions::{Action, NameAction, Prompt, SearchAction, needs};
use crate::ui::model::Model;

pub const COMMANDS: &[Global] = &[
    Global::new("Undo", &["Ctrl+Z"], |_| Action::edit(editing::undo)).when(
        |model| edited(model).is_some_and(Document::can_undo),
        "an edit in the editor",
    ),
    Global::new("Redo", &["Ctrl+Y"], |_| Action::edit(editing::redo)).when(
        |model| edited(model).is_some_and(Document::can_redo),
        "an undone edit in the editor",
    ),
    Global::new("Cut", &["Ctrl+X"], |model| {
        copy(model).then(Action::edit(editing::cut))
    })
    .when(is_typing, needs::TYPING),
    Global::new("Copy", &["Ctrl+C"], copy).when(is_in_text, needs::TEXT),
    Global::new("Paste", &["Ctrl+V"], |_| Action::Paste).while_typing(),
    Global::new("Select all", &["Ctrl+A"], |_| {
        Action::edit(|document, view| view.select(document, 0..document.text().len()))
    })
    .when(is_in_text, needs::TEXT),
    Global::new("Find…", &["Ctrl+F", "Alt+Shift+F"], |_| {
        SearchAction::OpenField.into()
    })
    .when(has_tab, needs::TAB)
    .hint(70, "find"),
    Global::new("Find next", &["F3", "Alt+Shift+J"], |_| {
        SearchAction::FindAgain { forwards: true }.into()
    })
    .when(has_sought, "an earlier search"),
    Global::new("Find previous", &["Shift+F3", "Alt+Shift+B"], |_| {
        SearchAction::FindAgain { forwards: false }.into()
    })
    .when(has_sought, "an earlier search"),
    Global::new("Replace…", &["Ctrl+L"], |_| {
        SearchAction::OpenForm {
            in_project: false,
            replaces: true,
        }
        .into()
    })
    .when(has_file, needs::FILE),
    Global::new("Go to line…", &["Ctrl+G", "Alt+Shift+G"], |model| {
        model
            .editor
            .buffer()
            .map(|buffer| line_prompt(buffer.document()))
            .into()
    })
    .when(has_tab, needs::TAB),
    Global::new("Go to matching bracket", &["Alt+M"], |_| {
        Action::edit(|document, view| brackets::go_to_partner(document, view))
    })
    .when(is_in_text, needs::TEXT),
    Global::new("Complete the name…", &["Ctrl+Space", "Alt+N"], |_| {
        NameAction::Complete.into()
    })
    .when(is_typing, needs::TYPING),
    Global::new("Comment or uncomment", &["Ctrl+/", "Alt+/"], |_| {
        Action::edit(lines::toggle_comment)
    })
    .when(
        |model| edited(model).and_then(Document::grammar).is_some(),
        "the cursor to be in a source that can be edited",
    ),
    Global::new("Indent the lines", &[], |_| Action::edit(lines::indent))
        .when(is_typing, needs::TYPING),
    Global::new("Outdent the lines", &[], |_| Action::edit(lines::outdent))
        .when(is_typing, needs::TYPING),
    // While a program runs, this key ends its input.
    Global::new("Duplicate the lines", &["Ctrl+D"], |_| {
        Action::edit(lines::duplicate)
    })
    .when(
        |model| is_typing(model) && !model.runner.is_running(),
        "the cursor to be in a file, and no running program",
    ),
    Global::new("Move the lines up", &["Ctrl+Up"], |_| {
        Action::edit(|document, view| lines::swap(document, view, true))
    })
    .when(is_typing, needs::TYPING),
    Global::new("Move the lines down", &["Ctrl+Down"], |_| {
        Action::edit(|document, view| lines::swap(document, view, false))
    })
    .when(is_typing, needs::TYPING),
    Global::new("Add the next occurrence", &["Ctrl+B", "Alt+="], |_| {
        select_more(cursors::add_next_occurrence)
    })
    .when(is_in_text, needs::TEXT),
    Global::new("Add all occurrences", &["Alt+*"], |_| {
        select_more(cursors::select_all_occurrences)
    })
    .when(is_in_text, needs::TEXT),
    Global::new(
        "Add a cursor above",
        &["Ctrl+Alt+Up", "Ctrl+Shift+Up"],
        |_| Action::edit(|document, view| cursors::add_in_next_row(document, view, -1)),
    )
    .when(is_in_text, needs::TEXT),
    Global::new(
        "Add a cursor below",
        &["Ctrl+Alt+Down", "Ctrl+Shift+Down"],
        |_| Action::edit(|document, view| cursors::add_in_next_row(document, view, 1)),
    )
    .when(is_in_text, needs::TEXT),
    Global::new("Keep one cursor", &["Esc"], |_| {
        Action::edit(|document, view| view.select(document, view.selection()))
    })
    .when(
        |model| {
            is_in_text(model)
                && model
                    .editor
                    .text_in_focus()
                    .is_some_and(|(_, view)| view.has_several_cursors())
        },
        "several cursors",
    )
    .hint(1, "one cursor"),
];

/// The document that typing would change.
fn edited(model: &Model) -> Option<&Document> {
    Some(model.edited_buffer()?.document())
}

fn has_sought(model: &Model) -> bool {
    has_tab(model) && !model.search.query().sought.is_empty()
}

fn copy(model: &Model) -> Action {
    let text = model
        .editor
        .text_in_focus()
        .map(|(document, view)| editing::copy(document, view));
    text.filter(|text| !text.is_empty())
        .map(Action::Copy)
        .into()
}

fn select_more(select: fn(&Document, &mut View) -> Result<(), NoOccurrence>) -> Action {
    Action::edit_and_answer(move |document, view| {
        select(document, view)
            .err()
            .map(|why| Action::inform(why.to_string()))
            .into()
    })
}

fn line_prompt(document: &Document) -> Prompt {
    Prompt::new(
        format!("Go to line (1 to {})", document.text().line_count()),
        "line",
        |answer| {
            let (line, column) = answer.split_once(':').unwrap_or((answer, "1"));
            let index = |text: &str| {
                text.trim()
                    .parse::<usize>()
                    .map(|number| number.saturating_sub(1))
                    .map_err(|_| "type a line number, or line:column")
            };
            Ok(Action::go_to(index(line)?, index(column)?))
        },
    )
}
