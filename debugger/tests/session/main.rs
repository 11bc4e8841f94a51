//! Drives sessions as a user interface would.

mod backwards;
mod bio;
mod breakpoints;
mod images;
mod lookups;
mod marvin;
mod minics;
mod profile;
mod sol;
mod tasks;
mod types;

use solide_debugger::{
    Breakpoint, Focus, Inspection, Motion, Path, Progress, Reason, Request, Session, StackRow,
};
use solide_engine::vm::Limits;
use solide_engine::{Language, Source, Sources};

struct Debugged(Session);

impl Debugged {
    fn new(language: &str, text: &str) -> Self {
        let sources = Sources::from_iter([Source::new("a", text)]);
        let limits = Limits {
            stress_collector: true,
            ..Limits::default()
        };
        Self(Session::new(
            Language::named(language)
                .unwrap()
                .load(&sources, limits)
                .unwrap(),
        ))
    }

    /// A program that is paused at a line, counted from 1, with no breakpoint left.
    fn at_line(language: &str, text: &str, line: usize) -> Self {
        let mut debugged = Self::new(language, text);
        debugged
            .0
            .set_breakpoints(&[Breakpoint::on_line("a", line - 1)]);
        assert_eq!(
            debugged.go(Motion::Continue),
            Progress::Paused(Reason::Breakpoint)
        );
        debugged.0.set_breakpoints(&[]);
        debugged
    }

    fn run_until_stopped(&mut self) -> Progress {
        std::iter::repeat_with(|| self.0.advance(100))
            .find(|progress| *progress != Progress::Busy)
            .unwrap()
    }

    fn go(&mut self, motion: Motion) -> Progress {
        self.0.resume(motion);
        self.run_until_stopped()
    }

    fn look(&mut self) -> Inspection {
        self.0.inspect(&Focus::default()).unwrap()
    }

    /// Holds each step of one kind to stop at the next of these expressions.
    #[track_caller]
    fn steps(&mut self, motion: Motion, expected: &[&str]) {
        for expression in expected {
            self.go(motion);
            assert_eq!(self.look().place.text(), *expression);
        }
    }

    fn evaluate(&mut self, text: &str) -> String {
        self.0
            .request(&Focus::default(), Request::Evaluate(text.into()));
        self.run_until_stopped();
        self.look().outline.pop().unwrap().value
    }

    /// Opens the rows of these names, each below the one before, and makes a request of the last.
    fn ask(
        &mut self,
        names: &[&str],
        request: impl FnOnce(Path) -> Request,
    ) -> Result<String, String> {
        let (focus, path) = self.open(names);
        self.0.request(&focus, request(path));
        self.run_until_stopped();
        self.0.take_reply().unwrap().outcome
    }

    fn set(&mut self, names: &[&str], text: &str) -> Result<String, String> {
        self.ask(names, |path| Request::Set(path, text.into()))
    }

    /// A focus in which the rows of these names are open, and the last one's path.
    fn open(&mut self, names: &[&str]) -> (Focus, Path) {
        let mut focus = Focus::default();
        let mut path = None;
        for name in names {
            let mut rows = self.0.inspect(&focus).unwrap().outline.into_iter();
            let row = rows
                .find(|row| row.name == *name && row.path.parent() == path)
                .expect(name);
            focus.expansion.set_open(row.path.clone(), true);
            path = Some(row.path);
        }
        (focus, path.unwrap())
    }

    fn stack(&mut self) -> Vec<String> {
        self.stack_of(&Focus::default())
    }

    fn stack_of(&mut self, focus: &Focus) -> Vec<String> {
        let name = |row| match row {
            StackRow::Activation { name, .. } | StackRow::Occasion(name) => name,
            StackRow::Omitted(frames) => format!("{frames} more"),
            StackRow::Task(task) => format!(
                "{}{}",
                if task.is_in_cycle { "↺ " } else { "" },
                task.brief.join(" ")
            ),
            StackRow::OmittedTasks(tasks) => format!("{tasks} more tasks"),
        };
        self.0
            .inspect(focus)
            .unwrap()
            .stack
            .into_iter()
            .map(name)
            .collect()
    }
}
