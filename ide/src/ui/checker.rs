//! Checks the program on a thread of its own, once typing pauses.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use solide_engine::{Diagnostic, Language, Position};

use super::event::Event;
use super::tabs::Tabs;
use crate::background;
use crate::editor::Text;
use crate::workspace::{ProgramError, Project};

/// Half-typed words are not worth an error.
const PAUSE: Duration = Duration::from_millis(120);

/// The UI's end of the checking thread, which ends when this is dropped.
pub struct Checker {
    requests: Sender<Request>,
    asked: u64,
    answered: u64,
    /// The version of the tabs that was last sent.
    sent: Option<u64>,
}

struct Request {
    number: u64,
    open: Option<PathBuf>,
    texts: Vec<(PathBuf, Text)>,
}

/// What a check found.
#[derive(Default)]
pub struct Report {
    number: u64,
    pub language: Option<&'static Language>,
    /// The errors, and then the warnings.
    pub problems: Vec<Problem>,
    /// The folders of the program's files.
    pub folders: BTreeSet<PathBuf>,
}

/// A diagnostic, or a reason why the program could not be put together.
pub struct Problem {
    pub path: PathBuf,
    pub position: Position,
    /// Absent if the problem is not with a piece of source.
    pub range: Option<Range<usize>>,
    pub message: String,
    pub hint: Option<String>,
    pub is_warning: bool,
    /// Where its fix starts, if it has one.
    pub fix_line: Option<usize>,
}

impl Report {
    pub fn errors(&self) -> usize {
        self.problems.partition_point(|problem| !problem.is_warning)
    }
}

/// A message, after its code if the language's own manuals know that. Ours have a `::`.
pub fn with_code(code: &str, message: &str) -> String {
    if code.contains("::") {
        message.into()
    } else {
        format!("{code}: {message}")
    }
}

impl Checker {
    pub fn start(project: Project, events: Sender<Event>) -> Self {
        let (requests, inbox) = mpsc::channel::<Request>();
        background::spawn(move || {
            while let Ok(mut request) = inbox.recv() {
                while let Ok(newer) = inbox.recv_timeout(PAUSE) {
                    request = newer;
                }
                if events
                    .send(Event::Checked(check(&project, request)))
                    .is_err()
                {
                    return;
                }
            }
        });
        Self {
            requests,
            asked: 0,
            answered: 0,
            sent: None,
        }
    }

    /// Asks for a check, unless the tabs are as they were at the last.
    pub fn keep_up_with(&mut self, tabs: &Tabs) {
        let version = Some(tabs.version());
        if std::mem::replace(&mut self.sent, version) != version {
            self.asked += 1;
            let open = tabs.current_file().map(Path::to_owned);
            // This fails only after a panic of the thread, of which the user has been told.
            let _ = self.requests.send(Request {
                number: self.asked,
                open,
                texts: tabs.texts(),
            });
        }
    }

    /// Has the program checked again, because the disk has changed.
    pub fn invalidate(&mut self) {
        self.sent = None;
    }

    /// Whether `report` is about the texts as they are now. Only then do its offsets hold.
    pub fn accept(&mut self, report: &Report) -> bool {
        self.answered = report.number;
        self.is_up_to_date()
    }

    pub fn is_up_to_date(&self) -> bool {
        self.answered == self.asked
    }
}

fn check(
    project: &Project,
    Request {
        number,
        open,
        texts,
    }: Request,
) -> Report {
    let unsaved = texts
        .into_iter()
        .map(|(path, text)| (path, text.to_string()));
    let program = match project.program(open.as_deref(), &unsaved.collect()) {
        Ok(program) => program,
        Err(error) => {
            return Report {
                number,
                problems: obstacle(error).into_iter().collect(),
                ..Report::default()
            };
        }
    };
    let sources = program.sources();
    let mut diagnostics = program.language.check(&sources);
    diagnostics.sort_by_key(Diagnostic::is_warning);
    let problems = diagnostics.into_iter().map(|diagnostic| Problem {
        path: program.files[diagnostic.span.source.index()].path.clone(),
        position: sources.position(diagnostic.span),
        range: Some(diagnostic.span.range()),
        is_warning: diagnostic.is_warning(),
        fix_line: (diagnostic.fix.as_ref().and_then(|fix| fix.edits.first()))
            .map(|edit| sources[diagnostic.span.source].line_of(edit.range.start)),
        message: with_code(diagnostic.code, &diagnostic.message),
        hint: diagnostic.hint.or_else(|| {
            let note = diagnostic.note?;
            let name = sources[note.span.source].name();
            Some(format!(
                "{name}:{}: {}",
                sources.position(note.span),
                note.message
            ))
        }),
    });
    let folders = program.files.iter().filter_map(|file| file.path.parent());
    Report {
        number,
        language: Some(program.language),
        problems: problems.collect(),
        folders: folders.map(Path::to_owned).collect(),
    }
}

fn obstacle(error: ProgramError) -> Option<Problem> {
    let (path, position, message) = error.located()?;
    Some(Problem {
        path,
        position,
        range: None,
        message,
        hint: None,
        is_warning: false,
        fix_line: None,
    })
}
