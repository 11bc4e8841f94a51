//! The actions that lead the editor to a place of the program.

use std::path::PathBuf;
use std::sync::Arc;

use solide_debugger::Place;
use solide_engine::vm::Stub;
use solide_engine::{Language, Source};

use super::files::edits_since;
use crate::editor::{Bias, Document, Execution, Selection, View, editing};
use crate::ui::actions::{Action, EditorAction, Notice, Opening, Origin, PaneId};

/// Puts the cursor at a place, and gives the editor the keys. `path` is the place's file, if any.
pub fn visit(place: &Place, path: Option<PathBuf>, language: &'static Language) -> Action {
    let select = || {
        let place = place.clone();
        Action::edit(move |document, view| {
            go_to(&place, document, view);
        })
    };
    let in_listing = listing(place, language)
        .then(Action::focus(PaneId::EDITOR))
        .then(select());
    match path {
        Some(path) => Opening::shown(path)
            .then(select())
            .otherwise(in_listing)
            .into(),
        None => in_listing,
    }
}

/// Marks a place as the one where the program stands, and leaves the keys where they are. `path`
/// is the place's file, if that is open.
pub fn mark(place: &Place, path: Option<PathBuf>, language: &'static Language) -> Action {
    let show = match path {
        Some(path) => Action::from(EditorAction::Reveal(Origin::File(path.clone())))
            .then(Notice::FileShown(path)),
        None => listing(place, language),
    };
    let place = place.clone();
    let mark = Action::edit_and_answer(move |document, view| {
        let execution = go_to(&place, document, view);
        let is_outdated = execution.range.is_empty() && !place.range.is_empty();
        document.set_execution(Some(execution));
        let first_line = place.text().lines().next().unwrap_or_default();
        is_outdated
            .then(|| Action::inform(format!("this frame runs older text: {first_line}")))
            .into()
    });
    Action::from(EditorAction::ClearExecution)
        .then(show)
        .then(mark)
}

/// Inserts a missing method in the file that was compiled as `source`, with the cursor in its body.
pub fn insert_stub(stub: Stub, path: PathBuf, source: Arc<Source>) -> Action {
    let advice = Action::inform(format!("write {}; saving it goes on", stub.title));
    let insert = Action::edit(move |document, view| {
        let start = edits_since(&source, document).map(stub.offset, Bias::Before);
        view.select(document, Selection::at(start));
        editing::paste(document, view, &stub.text);
        let before = stub.text[..stub.cursor]
            .replace("\r\n", "\n")
            .replace('\n', document.line_end().as_str());
        view.select(document, Selection::at(start + before.len()));
    });
    Opening::shown(path).then(insert).then(advice).into()
}

/// Shows the source of a place that has no file: the library, a program that came as XML, or a
/// file that is gone.
fn listing(place: &Place, language: &'static Language) -> Action {
    EditorAction::ShowText {
        title: place.source.name().into(),
        text: place.source.text().into(),
        language: Some(language),
    }
    .into()
}

/// Finds a place in a text that may have been edited. If its expression has been, only its line is found.
fn go_to(place: &Place, document: &Document, view: &mut View) -> Execution {
    let edits = edits_since(&place.source, document);
    let [start, end, anchor] = [place.range.start, place.range.end, place.anchor]
        .map(|offset| edits.map(offset, Bias::After));
    let text = document.text();
    let line_start = text.indentation(text.line_of(anchor)).end;
    let is_intact = text.slice(start..end) == place.text();
    view.select(
        document,
        Selection::at(if is_intact {
            start.max(line_start)
        } else {
            line_start
        }),
    );
    Execution {
        range: if is_intact {
            start..end
        } else {
            anchor..anchor
        },
        anchor,
    }
}
