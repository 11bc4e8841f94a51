//! Getting around by names: asking the analysis off the UI thread, jumping, and going back.

mod answers;

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use super::editor::Editor;
use crate::analysis::{self, Analyst, Location, View};
use crate::editor::{Bias, Selection, Transaction, editing};
use crate::ui::actions::{Action, Actions, Departure, NameAction, Origin};
use crate::ui::jobs::{Jobs, Owner, Worker};
use crate::workspace::{Project, Unsaved};

const LONGEST_TRAIL: usize = 100;
const OUTDATED: &str = "the text has changed meanwhile; ask again";

pub struct Navigator {
    project: Project,
    /// It keeps the files that it has parsed from one question to the next.
    analyst: Arc<Mutex<Analyst>>,
    /// Each answer comes with the version of the editor's texts that it holds for.
    worker: Worker<(u64, Action)>,
    /// Where jumps have come from, the latest last.
    trail: Vec<Departure>,
}

impl Navigator {
    pub fn new(project: Project, jobs: &Jobs) -> Self {
        Self {
            project,
            analyst: Arc::default(),
            worker: Worker::new(jobs, Owner::Navigator),
            trail: Vec::new(),
        }
    }

    pub fn can_go_back(&self) -> bool {
        !self.trail.is_empty()
    }

    pub fn apply(&mut self, action: NameAction, editor: &Editor, out: &mut Actions) {
        let version = editor.version();
        match action {
            NameAction::PickFromOutline => {
                self.ask_about_selection(editor, |view, _| answers::outline(view))
            }
            NameAction::PickSymbol => self.ask(editor, |analyst, project, unsaved| {
                answers::symbols(analyst.project_symbols(project, unsaved))
            }),
            NameAction::GoToDefinition => self.ask_about_name(editor, answers::definitions),
            NameAction::PickReference => self.ask_about_name(editor, answers::references),
            NameAction::Explain => self.ask_about_name(editor, answers::explanation),
            NameAction::Complete => self.ask_about_selection(editor, |view, selection| {
                answers::completions(view, selection.end)
            }),
            NameAction::PickFix => self.ask_about_selection(editor, move |view, selection| {
                answers::fixes(view, selection, version)
            }),
            // A reload or a pause of the program may have come while the list was open.
            NameAction::Fix(_, found_for) if found_for != version => out.show_error(OUTDATED),
            NameAction::Fix(fix, _) => out.push(Action::edit(|document, view| {
                editing::rewrite(
                    document,
                    view,
                    fix.edits.into_iter().map(|edit| (edit.range, edit.text)),
                );
            })),
            NameAction::Jump(location) => out.push(jump(location, editor)),
            NameAction::NoteDeparture(departure) => {
                self.trail.push(departure);
                self.trail
                    .drain(..self.trail.len().saturating_sub(LONGEST_TRAIL));
            }
            NameAction::GoBack => out.push(self.go_back(editor)),
        }
    }

    pub fn receive(&mut self, editor: &Editor, out: &mut Actions) {
        match self.worker.take() {
            Some((version, answer)) if version == editor.version() => out.push(answer),
            Some(_) => out.show_error(OUTDATED),
            None => {}
        }
    }

    /// Passes over the read-only texts that have been closed since they were left.
    fn go_back(&mut self, editor: &Editor) -> Option<Action> {
        let is_reachable = |departure: &Departure| {
            departure.origin.path().is_some() || editor.buffer_of(&departure.origin).is_some()
        };
        let Departure {
            origin,
            text,
            offset,
        } = std::iter::from_fn(|| self.trail.pop()).find(is_reachable)?;
        let select = Action::edit(move |document, view| {
            let edits = Transaction::diff(&text.to_string(), &document.text().to_string());
            view.select(document, Selection::at(edits.map(offset, Bias::After)));
        });
        Some(Action::visit(origin, select))
    }

    /// Has `question` answered for the texts as they are now.
    fn ask(
        &self,
        editor: &Editor,
        question: impl FnOnce(&mut Analyst, &Project, &Unsaved) -> Action + Send + 'static,
    ) {
        let analyst = self.analyst.clone();
        let project = self.project.clone();
        let texts = editor.snapshot();
        let version = editor.version();
        self.worker.read("searching", move || {
            let mut analyst = analyst.lock().unwrap_or_else(PoisonError::into_inner);
            (
                version,
                question(&mut analyst, &project, &texts.into_unsaved()),
            )
        });
    }

    /// Asks about the text in focus and its primary selection.
    fn ask_about_selection(
        &self,
        editor: &Editor,
        question: impl FnOnce(&View, Range<usize>) -> Action + Send + 'static,
    ) {
        let Some((buffer, (_, view))) = editor.buffer().zip(editor.text_in_focus()) else {
            return;
        };
        let selection = view.selection().range();
        let origin = match buffer.origin().clone() {
            Origin::File(path) => analysis::Origin::Disk(path),
            Origin::Text(title) => analysis::Origin::Library(title),
        };
        self.ask(editor, move |analyst, project, unsaved| {
            match analyst.view(project, &origin, unsaved) {
                Some(view) => question(&view, selection),
                None => Action::inform("this text is not the source of a program"),
            }
        });
    }

    /// Asks about the name at the cursor.
    fn ask_about_name(&self, editor: &Editor, question: fn(&View, usize, &str) -> Action) {
        self.ask_about_selection(editor, move |view, selection| {
            match view.name_at(selection.start) {
                Some((name, _)) => question(view, selection.start, name),
                None => Action::inform("put the cursor on a name first"),
            }
        });
    }
}

fn jump(Location { file, range }: Location, editor: &Editor) -> Action {
    let departure =
        editor
            .buffer()
            .zip(editor.text_in_focus())
            .map(|(buffer, (document, view))| {
                NameAction::NoteDeparture(Departure {
                    origin: buffer.origin().clone(),
                    text: document.text().clone(),
                    offset: view.cursor(),
                })
            });
    let position = file.source.position(range.start);
    let arrive = Action::from(departure).then(Action::go_to(position.line, position.column));
    match &file.origin {
        analysis::Origin::Disk(path) => Action::visit(Origin::File(path.clone()), arrive),
        analysis::Origin::Library(name) => {
            Action::open_text(name, file.source.text(), Some(file.language)).then(arrive)
        }
    }
}
