//! The project's tests, which run on a thread of their own, and how the chosen one has failed.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::pane::{Pane, PaneCommand, PaneSpec};
use crate::editor::width;
use crate::testing::{self, Bounds, Cases, DiffLine, Kind, Report, Test, Wanted};
use crate::ui::actions::{Action, Actions, Opening, PaneId, RunAction};
use crate::ui::jobs::{Jobs, Mailbox, Owner};
use crate::ui::model::Model;
use crate::ui::model::layout::Dock;
use crate::ui::terminal::{Canvas, Input, wrap};
use crate::ui::widgets::ListState;

const ID: PaneId = PaneId("Tests");

pub const PANE: PaneSpec = PaneSpec::new(ID, Dock::Bottom, &COMMANDS);

type Command = PaneCommand<TestsPane>;

const COMMANDS: &[Command] = &[
    Command::new("Tests pane", &[], |_, _| Action::toggle(ID))
        .when(TestsPane::is_present, "a run of the tests")
        .among_panes(),
    Command::new("Run the tests", &["Ctrl+U"], TestsPane::start)
        .in_pane(&["r"])
        .hint(12, "run again")
        .before(SEARCH),
    Command::new("Stop the tests", &[], TestsPane::stop)
        .when(
            |pane, _| pane.run.as_ref().is_some_and(TestRun::is_running),
            "tests that are running",
        )
        .in_pane(&["x"])
        .hint(8, "stop")
        .before(SEARCH),
    Command::new("Debug the test", &[], |pane, _| {
        pane.chosen().map(debug).into()
    })
    .when(has_test, "a test to be chosen in the Tests pane")
    .in_pane(&["d"])
    .hint(9, "debug")
    .before(SEARCH),
    Command::new("Open the test's report", &[], |pane, _| {
        pane.chosen().map(open_report).into()
    })
    .when(has_test, "a test to be chosen in the Tests pane")
    .in_pane(&["Enter"])
    .hint(10, "report")
    .before(SEARCH),
    Command::new("Edit the test", &[], |pane, _| {
        pane.chosen()
            .map(|(test, _)| Opening::shown(&test.path))
            .into()
    })
    .when(has_test, "a test to be chosen in the Tests pane")
    .in_pane(&["e"])
    .hint(13, "edit")
    .before(SEARCH),
    Command::new("Next failed test", &[], TestsPane::choose_next_failure)
        .when(
            |pane, _| pane.run.as_ref().is_some_and(|run| run.failures() > 1),
            "several failed tests",
        )
        .in_pane(&["f"])
        .hint(11, "next failure")
        .before(SEARCH),
];

const SEARCH: &str = "Find in the project…";

struct TestsPane {
    jobs: Jobs,
    run: Option<TestRun>,
}

/// One run of the tests. To drop it cancels the run.
struct TestRun {
    progress: Mailbox<Progress>,
    is_over: Arc<AtomicBool>,
    tests: Vec<Test>,
    /// The reports of the first tests.
    reports: Vec<Report>,
    /// Why there are no tests.
    lack: Option<String>,
    list: ListState,
    /// The user has chosen a row, so a failure does not take the choice away.
    has_chosen: bool,
}

/// What the thread tells.
enum Progress {
    Found(Result<Vec<Test>, String>),
    Ran(Report),
}

/// A test, with its report if it has run.
type Chosen<'a> = (&'a Test, Option<&'a Report>);

impl Pane for TestsPane {
    fn new(_: &Model, jobs: &Jobs) -> Self {
        Self {
            jobs: jobs.clone(),
            run: None,
        }
    }

    fn is_present(&self, _: &Model) -> bool {
        self.run.is_some()
    }

    fn title(&self, _: &Model) -> Option<String> {
        let run = self.run.as_ref().filter(|run| !run.tests.is_empty())?;
        let done = run.reports.len();
        let all = run.tests.len();
        Some(match run.failures() {
            _ if run.is_running() => format!("Tests ({done} of {all})"),
            0 if done < all => "Tests (stopped)".into(),
            0 => format!("Tests ({all} passed)"),
            failed => format!("Tests ({failed} failed)"),
        })
    }

    fn update(&mut self, input: Input, _: &Model, _: &mut Actions) {
        if let Some(run) = &mut self.run {
            run.has_chosen |= run.list.update(input, run.tests.len()).is_some();
        }
    }

    fn receive(&mut self, _: &Model, _: &mut Actions) {
        if let Some(run) = self.run.as_mut().filter(|run| run.is_running())
            && let Some(progress) = run.progress.take()
        {
            run.take(progress);
        }
    }

    fn draw(&mut self, _: &Model, canvas: &mut Canvas) {
        let Some(run) = &mut self.run else { return };
        let theme = canvas.theme;
        if let Some(lack) = &run.lack {
            for (y, line) in wrap(lack, canvas.width().saturating_sub(2))
                .iter()
                .enumerate()
            {
                canvas.print(1, y, line, theme.dim);
            }
            return;
        }
        let widest = run.tests.iter().map(|test| width(&test.name)).max();
        let split = (widest.unwrap_or(0) + 4).min(canvas.width() / 3);
        let names = Rect {
            width: split as u16,
            ..canvas.area()
        };
        run.list
            .draw(&mut canvas.within(names), run.tests.len(), |row, index| {
                let (sign, style) = match run.reports.get(index).map(Report::has_passed) {
                    None => ("·", theme.dim),
                    Some(true) => ("✓", Style::new()),
                    Some(false) => ("✗", theme.error),
                };
                row.print(1, 0, sign, style);
                row.print(
                    3,
                    0,
                    &ending_of(&run.tests[index].name, split.saturating_sub(3)),
                    Style::new(),
                );
            });
        let details = &mut canvas.within(Rect {
            x: names.right() + 1,
            ..canvas.area()
        });
        match self.chosen() {
            Some((test, Some(report))) => draw_report(details, test, report),
            Some(_) => {
                details.print(0, 0, "not run yet", theme.dim);
            }
            None => {}
        }
    }
}

impl TestsPane {
    fn chosen(&self) -> Option<Chosen<'_>> {
        let run = self.run.as_ref()?;
        let index = run.list.chosen(run.tests.len())?;
        Some((&run.tests[index], run.reports.get(index)))
    }

    /// Runs all tests, on the texts as the editor has them.
    fn start(&mut self, model: &Model) -> Action {
        let progress = Mailbox::new(&self.jobs, Owner::Pane(ID));
        let is_over = Arc::new(AtomicBool::new(false));
        let send = progress.sender();
        let is_stopped = is_over.clone();
        let project = model.project.clone();
        let texts = model.editor.snapshot();
        let limits = model.runner.limits();
        let timeout = model.preferences.test_timeout;
        let work = move || {
            let is_cancelled = &|| is_stopped.load(Ordering::Relaxed);
            let found = testing::find(&project, project.root(), Wanted::Tests)
                .map_err(|error| error.to_string());
            send(Progress::Found(found.clone()));
            let unsaved = texts.into_unsaved();
            let mut cases = Cases::new(&project, &unsaved);
            for test in found.iter().flatten().take_while(|_| !is_cancelled()) {
                send(Progress::Ran(cases.run(
                    test,
                    Bounds {
                        limits,
                        timeout,
                        is_cancelled,
                    },
                )));
            }
        };
        if let Err(error) = std::thread::Builder::new().name("tests".into()).spawn(work) {
            return Action::show_error(format!("cannot start the tests: {error}"));
        }
        self.run = Some(TestRun {
            progress,
            is_over,
            tests: Vec::new(),
            reports: Vec::new(),
            lack: None,
            list: ListState::default(),
            has_chosen: false,
        });
        Action::focus(ID)
    }

    fn stop(&mut self, _: &Model) -> Action {
        self.run.iter().for_each(TestRun::end);
        Action::NOTHING
    }

    /// Goes to the next test that has failed, around the end.
    fn choose_next_failure(&mut self, _: &Model) -> Action {
        if let Some(run) = &mut self.run {
            let count = run.reports.len();
            let after = run.list.chosen(count).map_or(0, |index| index + 1);
            if let Some(index) = (after..count)
                .chain(0..after)
                .find(|&index| !run.reports[index].has_passed())
            {
                run.list.choose(index);
                run.has_chosen = true;
            }
        }
        Action::NOTHING
    }
}

impl TestRun {
    fn is_running(&self) -> bool {
        !self.is_over.load(Ordering::Relaxed)
    }

    fn end(&self) {
        self.is_over.store(true, Ordering::Relaxed);
    }

    fn failures(&self) -> usize {
        self.reports
            .iter()
            .filter(|report| !report.has_passed())
            .count()
    }

    fn take(&mut self, progress: Progress) {
        match progress {
            Progress::Found(Err(why)) => self.lack = Some(why),
            Progress::Found(Ok(found)) if found.is_empty() => {
                self.lack = Some(format!("There is none: {}.", testing::HOW_TO_WRITE_ONE))
            }
            Progress::Found(Ok(found)) => self.tests = found,
            Progress::Ran(report) => {
                if !report.has_passed() && !std::mem::replace(&mut self.has_chosen, true) {
                    self.list.choose(self.reports.len());
                }
                self.reports.push(report);
            }
        }
        if self.reports.len() == self.tests.len() {
            self.end();
        }
    }
}

impl Drop for TestRun {
    fn drop(&mut self) {
        self.end();
    }
}

fn has_test(pane: &TestsPane, _: &Model) -> bool {
    pane.chosen().is_some()
}

fn debug((test, report): Chosen) -> RunAction {
    // A suite's error comes at its end, and only sums up.
    let has_error = test.kind != Kind::Suite
        && report.is_some_and(|report| report.status.is_some() && report.error.is_some());
    RunAction::DebugTest {
        test: test.clone(),
        has_error,
    }
}

/// Opens all that is known of a failure, or else the test.
fn open_report((test, report): Chosen) -> Action {
    let Some(
        report @ Report {
            reason: Some(reason),
            ..
        },
    ) = report
    else {
        return Opening::shown(&test.path).into();
    };
    let details = String::from_iter(report.details().iter().map(|line| format!("{line}\n")));
    Action::open_text(
        "Failed test",
        &format!("{}: {reason}\n\n{details}", test.name),
        None,
    )
}

/// Of a path, the end says the most.
fn ending_of(name: &str, room: usize) -> String {
    if width(name) <= room {
        return name.into();
    }
    let mut endings = name.char_indices().map(|(at, _)| &name[at..]);
    format!(
        "…{}",
        endings
            .find(|ending| width(ending) < room)
            .unwrap_or_default()
    )
}

fn draw_report(canvas: &mut Canvas, test: &Test, report: &Report) {
    let theme = canvas.theme;
    let Some(reason) = &report.reason else {
        let x = canvas.print(0, 0, "passed", Style::new());
        let description = report.description.as_deref().unwrap_or_default();
        canvas.print(x + 2, 0, description, theme.dim);
        return;
    };
    let mut lines = report.details();
    let room = canvas.height().saturating_sub(1);
    let x = canvas.print(0, 0, reason, theme.error);
    if lines.len() > room {
        lines = report.gist(room, &test.name);
        canvas.print(x + 1, 0, "…", theme.dim);
    }
    for (y, line) in lines.iter().enumerate() {
        let style = match line {
            DiffLine::Missing(_) => theme.warning,
            DiffLine::Extra(_) => theme.error,
            DiffLine::Same(_) => Style::new(),
            DiffLine::Note(_) => theme.dim,
        };
        canvas.print(0, y + 1, &line.to_string(), style);
    }
}
