//! Has the program checked on a thread of its own once typing pauses, and keeps what was found.

mod check;

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use solide_engine::{Language, Position};

pub use self::check::{Problem, with_code};
use self::check::{Report, check};
use super::editor::{Editor, Snapshot};
use crate::background;
use crate::editor::Mark;
use crate::ui::actions::{Actions, Notice};
use crate::ui::jobs::{Jobs, Mailbox, Owner};
use crate::workspace::Project;

/// Half-typed words are not worth an error.
const PAUSE: Duration = Duration::from_millis(120);

/// The checking thread ends when this is dropped.
pub struct Checker {
    requests: Sender<Request>,
    /// Each report comes with the number of its request.
    reports: Mailbox<(u64, Report)>,
    asked: u64,
    /// The version of the editor's texts that was last sent.
    sent: Option<u64>,
    report: Option<Report>,
}

struct Request {
    number: u64,
    open: Option<PathBuf>,
    texts: Snapshot,
}

impl Checker {
    pub fn start(project: Project, jobs: &Jobs) -> Self {
        let (requests, inbox) = mpsc::channel::<Request>();
        let reports = Mailbox::new(jobs, Owner::Checker);
        let send = reports.sender();
        background::spawn(move || {
            while let Ok(mut request) = inbox.recv() {
                while let Ok(newer) = inbox.recv_timeout(PAUSE) {
                    request = newer;
                }
                send((
                    request.number,
                    check(
                        &project,
                        request.open.as_deref(),
                        &request.texts.into_unsaved(),
                    ),
                ));
            }
        });
        Self {
            requests,
            reports,
            asked: 0,
            sent: None,
            report: None,
        }
    }

    /// Whether a first check has ended.
    pub fn has_checked(&self) -> bool {
        self.report.is_some()
    }

    /// The errors, and then the warnings. A mark in a text has the index of its problem.
    pub fn problems(&self) -> &[Problem] {
        self.report.as_ref().map_or(&[], |report| &report.problems)
    }

    pub fn error_count(&self) -> usize {
        self.count(false)
    }

    pub fn warning_count(&self) -> usize {
        self.count(true)
    }

    fn count(&self, is_warning: bool) -> usize {
        let problems = self
            .problems()
            .iter()
            .filter(|it| it.is_warning == is_warning);
        problems.map(|problem| problem.count).sum()
    }

    /// The error that the open test has, and that its header asks for.
    pub fn expected_error(&self) -> Option<&Problem> {
        self.report.as_ref()?.expected_error.as_ref()
    }

    /// The language of the program that was checked.
    pub fn language(&self) -> Option<&'static Language> {
        self.report.as_ref()?.language
    }

    /// The files of the program that was checked, its entry first.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.report
            .iter()
            .flat_map(|report| &report.files)
            .map(PathBuf::as_path)
    }

    /// Where the problem at an index is now, after any edits since the check.
    pub fn position(&self, index: usize, editor: &Editor) -> Position {
        let problem = &self.problems()[index];
        let moved = editor.file(&problem.path).and_then(|buffer| {
            let text = buffer.document().text();
            let marks = buffer.document().marks();
            let offset = marks[marks.binary_search_by_key(&index, |mark| mark.id).ok()?]
                .range
                .start;
            Some(Position {
                line: text.line_of(offset),
                column: text.characters_before(offset),
            })
        });
        moved.unwrap_or(problem.position)
    }

    /// Whether a problem on the cursor's line has a quick fix.
    pub fn has_fix_at_cursor(&self, editor: &Editor) -> bool {
        let Some((buffer, line)) = editor.buffer().zip(editor.cursor_line()) else {
            return false;
        };
        let mut own = self
            .problems()
            .iter()
            .filter(|problem| buffer.path() == Some(&problem.path));
        own.any(|problem| {
            problem
                .fix_line
                .is_some_and(|fix| fix == line || problem.position.line == line)
        })
    }

    /// Asks for a check, unless the texts are as they were at the last.
    pub fn keep_up_with(&mut self, editor: &Editor) {
        let version = Some(editor.version());
        if std::mem::replace(&mut self.sent, version) != version {
            self.asked += 1;
            let request = Request {
                number: self.asked,
                open: editor.current_file().map(Path::to_owned),
                texts: editor.snapshot(),
            };
            // This fails only after a panic of the thread, of which the user has been told.
            self.requests.send(request).ok();
        }
    }

    /// Has the program checked again, because the disk has changed.
    pub fn invalidate(&mut self) {
        self.sent = None;
    }

    /// Takes a report and marks its places, unless the texts have changed since it was asked for.
    pub fn receive(&mut self, editor: &mut Editor, out: &mut Actions) {
        self.keep_up_with(editor);
        let Some((_, report)) = self
            .reports
            .take()
            .filter(|(number, _)| *number == self.asked)
        else {
            return;
        };
        editor.update_all(|buffer| {
            let own = report
                .problems
                .iter()
                .enumerate()
                .filter(|(_, problem)| buffer.path() == Some(&problem.path));
            let marks = own
                .filter_map(|(id, problem)| {
                    Some(Mark {
                        range: problem.range.clone()?,
                        id,
                    })
                })
                .collect();
            buffer.document_mut().set_marks(marks);
        });
        self.report = Some(report);
        out.push(Notice::Checked);
    }
}
