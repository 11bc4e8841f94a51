//! Where the input of runs comes from, and what the last runs were given.

use std::path::{Path, PathBuf};

use solide_debugger::Command;
use solide_engine::count;

use crate::ui::actions::{Entry, InputSource, Picker, RunAction};
use crate::ui::model::Keymap;
use crate::workspace::{MOST_SEARCHED, Project, project_files};

#[derive(Default)]
pub struct RunInput {
    source: InputSource,
    /// The input of the last run that had any, before the present run.
    previous: Given,
    present: Given,
    /// What has been piped to the IDE so far, if its standard input is a pipe.
    piped: Option<Given>,
    /// Whether the present run gets the piped lines as they come.
    follows_pipe: bool,
    /// Why the piped input is not whole.
    pipe_cut: Option<String>,
    /// The NAME.in that the present run could have had.
    unused_file: Option<PathBuf>,
}

/// All that a run has been given to read.
#[derive(Clone, Default)]
struct Given {
    lines: Vec<String>,
    is_ended: bool,
}

impl RunInput {
    /// Makes the IDE's standard input the input of the runs.
    pub fn open_pipe(&mut self) {
        self.piped = Some(Given::default());
        self.source = InputSource::Piped;
    }

    pub fn note_cut(&mut self, why: Option<String>) {
        self.pipe_cut = why;
    }

    /// Keeps a piece of the piped input, and gives the commands that pass it on to the present run.
    pub fn add_piped(&mut self, lines: Vec<String>, is_ended: bool) -> Vec<Command> {
        let piece = Given { lines, is_ended };
        let commands = if self.follows_pipe {
            piece.commands()
        } else {
            Vec::new()
        };
        let piped = self.piped.get_or_insert_default();
        piped.lines.extend(piece.lines);
        piped.is_ended = is_ended;
        commands
    }

    pub fn choose(&mut self, source: InputSource) {
        self.source = source;
    }

    pub fn file(&self) -> Option<&Path> {
        match &self.source {
            InputSource::File(path) => Some(path),
            _ => None,
        }
    }

    /// Whether the present run has been given nothing so far.
    pub fn is_untouched(&self) -> bool {
        self.present.lines.is_empty() && !self.present.is_ended
    }

    /// Whether the present run could still be given an earlier run's input, or NAME.in.
    pub fn has_alternative(&self) -> bool {
        self.is_untouched() && (self.unused_file.is_some() || !self.previous.lines.is_empty())
    }

    pub fn start_run(&mut self, unused_file: Option<PathBuf>) {
        let last = std::mem::take(&mut self.present);
        if !last.lines.is_empty() {
            self.previous = last;
        }
        self.unused_file = unused_file;
        self.follows_pipe = false;
    }

    /// Notes a command that the present run gets, if that is input.
    pub fn record(&mut self, command: &Command) {
        match command {
            Command::Input(line) => self.present.lines.push(line.clone()),
            Command::EndInput => self.present.is_ended = true,
            _ => {}
        }
    }

    /// The commands that give the present run the chosen input, if that is held here and not in a file.
    pub fn replay(&mut self) -> Option<Vec<Command>> {
        self.follows_pipe = self.source == InputSource::Piped;
        match self.source {
            InputSource::PreviousRun => Some(self.previous.commands()),
            InputSource::Piped => self.piped.as_ref().map(Given::commands),
            InputSource::Usual | InputSource::File(_) => None,
        }
    }

    /// The chosen source, in words.
    pub fn describe(&self, project: &Project) -> String {
        match &self.source {
            InputSource::Usual => "the console, unless solide.ron names a file".into(),
            InputSource::PreviousRun => "the previous run's".into(),
            InputSource::Piped => "what is piped to solide".into(),
            InputSource::File(path) => project.name_of(path),
        }
    }

    /// What the console says before a run whose input is not typed, or need not be.
    pub fn remark(&self, project: &Project, keymap: &Keymap) -> Option<String> {
        let key = keymap.key_of("Input for the runs…");
        match (&self.source, &self.unused_file) {
            (InputSource::Usual, None) => None,
            (InputSource::Usual, Some(path)) => {
                Some(format!("{key} makes {} the input.", project.name_of(path)))
            }
            (InputSource::Piped, _) if let Some(why) = &self.pipe_cut => {
                Some(format!("The piped input is cut short: {why}."))
            }
            _ => Some(format!(
                "The input is {}; {key} changes that.",
                self.describe(project)
            )),
        }
    }

    /// Lists the sources. The likeliest that is not in use comes first. `is_for_next_run` tells
    /// whether the present run will be the previous one by the time the choice counts.
    pub fn picker(
        &self,
        mut files: Vec<PathBuf>,
        is_for_next_run: bool,
        project: &Project,
    ) -> Picker {
        let previous = if is_for_next_run && !self.present.lines.is_empty() {
            &self.present
        } else {
            &self.previous
        };
        files.sort_by_key(|path| Some(path) != self.unused_file.as_ref());
        let files = files.into_iter().map(|path| {
            (
                project.name_of(&path),
                String::new(),
                InputSource::File(path),
            )
        });
        let again = (
            "The previous run's".to_owned(),
            count(previous.lines.len(), "line"),
            InputSource::PreviousRun,
        );
        let usual = (
            "Typed, or as solide.ron says".to_owned(),
            String::new(),
            InputSource::Usual,
        );
        let mut sources = Vec::from_iter(files);
        let is_likeliest = !previous.lines.is_empty() && self.unused_file.is_none();
        sources.insert(if is_likeliest { 0 } else { sources.len() }, again);
        sources.extend(self.piped.as_ref().map(|piped| {
            let lines = count(piped.lines.len(), "line");
            (
                "What is piped to solide".to_owned(),
                lines,
                InputSource::Piped,
            )
        }));
        sources.push(usual);
        let entries = sources.into_iter().map(|(label, detail, source)| {
            let detail = if source == self.source {
                "in use".into()
            } else {
                detail
            };
            Entry::new(label, detail, RunAction::ChooseInput(source))
        });
        Picker::new("Input for the runs", "input source", entries)
    }
}

impl Given {
    fn commands(&self) -> Vec<Command> {
        let lines = self.lines.iter().cloned().map(Command::Input);
        lines
            .chain(self.is_ended.then_some(Command::EndInput))
            .collect()
    }
}

/// The commands that give a run a text as all its input.
pub fn feed(text: &str) -> Vec<Command> {
    text.lines()
        .map(|line| Command::Input(line.into()))
        .chain([Command::EndInput])
        .collect()
}

/// The project's files that are named NAME.in, in order.
pub fn input_files(project: &Project) -> Vec<PathBuf> {
    let is_input = |path: &PathBuf| {
        path.extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("in"))
    };
    let mut files = Vec::from_iter(
        project_files(project.root())
            .take(MOST_SEARCHED)
            .filter(is_input),
    );
    files.sort();
    files
}
