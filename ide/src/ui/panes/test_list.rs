//! The project's tests, which run on a thread of their own, and how the chosen one has failed.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use ratatui::style::Style;
use solide_debugger::Motion;

use super::{Pane, PaneSpec};
use crate::editor::width;
use crate::testing::{self, Bounds, Cases, DiffLine, Kind, Report, Test, Wanted};
use crate::ui::app::App;
use crate::ui::canvas::{Canvas, wrap};
use crate::ui::event::Event;
use crate::ui::input::Input;
use crate::ui::layout::Dock;
use crate::ui::widgets::{ListAction, ListState};

pub const PANE: PaneSpec = PaneSpec {
    dock: Dock::Bottom,
    small_dock: Dock::Bottom,
    is_present: |app| app.tests.is_some(),
    takes_text: |_| false,
    title,
    update,
    draw,
};

/// One run of the tests. To drop it cancels the run.
#[derive(Default)]
pub struct TestList {
    /// Counts the runs, so that the last words of an older one are ignored.
    number: u64,
    is_over: Arc<AtomicBool>,
    tests: Vec<Test>,
    /// Those of the first tests.
    reports: Vec<Report>,
    /// Why there are no tests.
    lack: Option<String>,
    list: ListState,
    /// The user has chosen a row, so a failure does not take the choice away.
    has_chosen: bool,
}

/// What the thread tells.
pub enum TestNews {
    Found(Result<Vec<Test>, String>),
    Ran(Report),
}

impl Drop for TestList {
    fn drop(&mut self) {
        self.end();
    }
}

impl TestList {
    pub fn is_running(&self) -> bool {
        !self.is_over.load(Ordering::Relaxed)
    }

    pub fn end(&self) {
        self.is_over.store(true, Ordering::Relaxed);
    }

    pub fn chosen(&self) -> Option<(&Test, Option<&Report>)> {
        let index = self.list.chosen(self.tests.len())?;
        Some((&self.tests[index], self.reports.get(index)))
    }

    pub fn failures(&self) -> usize {
        self.reports.iter().filter(|it| !it.has_passed()).count()
    }

    /// Goes to the next test that has failed, around the end.
    pub fn choose_next_failure(&mut self) {
        let count = self.reports.len();
        let after = self.list.chosen(count).map_or(0, |index| index + 1);
        let mut order = (after..count).chain(0..after);
        if let Some(index) = order.find(|&index| !self.reports[index].has_passed()) {
            self.list.choose(index);
            self.has_chosen = true;
        }
    }
}

impl App {
    /// Runs all tests, on the texts as the editor has them.
    pub fn run_tests(&mut self) {
        let mut tests = TestList::default();
        tests.number = self.tests.as_ref().map_or(0, |last| last.number + 1);
        let (number, is_over) = (tests.number, tests.is_over.clone());
        let (project, unsaved, events) =
            (self.project.clone(), self.unsaved(), self.events.clone());
        let (limits, timeout) = (self.runner.limits, self.config.test_timeout());
        let work = move || {
            let tell = |news| drop(events.send(Event::Tests(number, news)));
            let is_cancelled = &|| is_over.load(Ordering::Relaxed);
            let bounds = Bounds {
                limits,
                timeout,
                is_cancelled,
            };
            let found = testing::find(&project, project.root(), Wanted::Tests);
            let found = found.map_err(|error| error.to_string());
            tell(TestNews::Found(found.clone()));
            let mut cases = Cases::new(&project, &unsaved);
            for test in found.iter().flatten().take_while(|_| !is_cancelled()) {
                tell(TestNews::Ran(cases.run(test, bounds)));
            }
        };
        if let Err(error) = std::thread::Builder::new().name("tests".into()).spawn(work) {
            return self.complain(format!("cannot start the tests: {error}"));
        }
        self.tests = Some(tests);
        self.layout.focus(Pane::Tests);
    }

    pub fn hear_of_tests(&mut self, number: u64, news: TestNews) {
        let is_its = |tests: &&mut TestList| tests.number == number && tests.is_running();
        let Some(tests) = self.tests.as_mut().filter(is_its) else {
            return;
        };
        match news {
            TestNews::Found(Err(why)) => tests.lack = Some(why),
            TestNews::Found(Ok(found)) if found.is_empty() => {
                tests.lack = Some(format!("There is none: {}.", testing::HOW_TO_WRITE_ONE));
            }
            TestNews::Found(Ok(found)) => tests.tests = found,
            TestNews::Ran(report) => {
                if !report.has_passed() && !std::mem::replace(&mut tests.has_chosen, true) {
                    tests.list.choose(tests.reports.len());
                }
                tests.reports.push(report);
            }
        }
        if tests.reports.len() == tests.tests.len() {
            tests.end();
        }
        self.needs_drawing = true;
    }

    pub fn chosen_test(&self) -> Option<(&Test, Option<&Report>)> {
        self.tests.as_ref()?.chosen()
    }

    /// Runs it to its error or to a breakpoint. If there is neither, it pauses at its start.
    pub fn debug_chosen_test(&mut self) {
        let Some((test, report)) = self.chosen_test() else {
            return;
        };
        // A suite's error comes at its end, and only sums up.
        let has_error = test.kind != Kind::Suite
            && report.is_some_and(|it| it.status.is_some() && it.error.is_some());
        let test = test.clone();

        let may_stop = has_error || self.has_breakpoint_in(&test);
        self.debug_test(
            test,
            if may_stop {
                Motion::Continue
            } else {
                Motion::Into
            },
        );
    }

    pub fn open_chosen_test(&mut self) {
        if let Some(path) = self.chosen_test().map(|(test, _)| test.path.clone()) {
            self.open_file(&path);
        }
    }

    /// Opens all that is known of a failure, or else the test.
    pub fn open_chosen_report(&mut self) {
        let Some((
            test,
            Some(
                report @ Report {
                    reason: Some(reason),
                    ..
                },
            ),
        )) = self.chosen_test()
        else {
            return self.open_chosen_test();
        };
        let details = String::from_iter(report.details().iter().map(|line| format!("{line}\n")));
        let text = format!("{}: {reason}\n\n{details}", test.name);
        self.open_text("Failed test", &text, None);
    }
}

fn title(app: &App) -> String {
    let Some(tests) = app.tests.as_ref().filter(|it| !it.tests.is_empty()) else {
        return "Tests".into();
    };
    let (done, all) = (tests.reports.len(), tests.tests.len());
    match tests.failures() {
        _ if tests.is_running() => format!("Tests ({done} of {all})"),
        0 if done < all => "Tests (stopped)".into(),
        0 => format!("Tests ({all} passed)"),
        failed => format!("Tests ({failed} failed)"),
    }
}

fn update(app: &mut App, input: Input) {
    let Some(tests) = &mut app.tests else {
        return;
    };
    tests.has_chosen |= matches!(
        tests.list.update(input, tests.tests.len()),
        Some(ListAction::Moved | ListAction::Activated(_))
    );
}

fn draw(app: &mut App, canvas: &mut Canvas) {
    let (Some(tests), theme) = (&mut app.tests, canvas.theme) else {
        return;
    };
    if let Some(lack) = &tests.lack {
        for (y, line) in wrap(lack, canvas.width().saturating_sub(2))
            .iter()
            .enumerate()
        {
            canvas.print(1, y, line, theme.dim);
        }
        return;
    }
    let widest = tests.tests.iter().map(|test| width(&test.name)).max();
    let split = (widest.unwrap_or(0) + 4).min(canvas.width() / 3);
    let mut area = canvas.area();
    area.width = split as u16;
    tests
        .list
        .draw(&mut canvas.within(area), tests.tests.len(), |row, index| {
            let (sign, style) = match tests.reports.get(index).map(Report::has_passed) {
                None => ("·", theme.dim),
                Some(true) => ("✓", Style::new()),
                Some(false) => ("✗", theme.error),
            };
            row.print(1, 0, sign, style);
            let name = ending_of(&tests.tests[index].name, split.saturating_sub(3));
            row.print(3, 0, &name, Style::new());
        });
    (area.x, area.width) = (area.right() + 1, canvas.area().width);
    match tests.chosen() {
        Some((test, Some(report))) => draw_report(&mut canvas.within(area), test, report),
        Some(_) => _ = canvas.within(area).print(0, 0, "not run yet", theme.dim),
        None => {}
    }
}

/// Of a path, the end says the most.
fn ending_of(name: &str, room: usize) -> String {
    if width(name) <= room {
        return name.into();
    }
    let mut endings = name.char_indices().map(|(at, _)| &name[at..]);
    format!(
        "…{}",
        endings.find(|it| width(it) < room).unwrap_or_default()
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
    let (mut lines, room) = (report.details(), canvas.height().saturating_sub(1));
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
