//! Opens the file that a project's program starts in.

use std::path::PathBuf;

use super::app::App;
use super::event::Event;
use super::panes::Pane;
use crate::background;
use crate::workspace::{Project, Unsaved};

impl App {
    /// Opens the entry, or else goes to where a file can be had. The first frame does not wait
    /// for a large project to be searched.
    pub fn open_entry(&mut self) {
        if self.project.is_large() {
            let (project, events) = (self.project.clone(), self.events.clone());
            background::spawn(move || events.send(Event::Entry(entry_of(&project))).ok());
        } else {
            self.go_to_entry(entry_of(&self.project));
        }
    }

    /// Whoever has gone to a file or a pane during the search stays there.
    pub fn take_entry(&mut self, entry: Option<PathBuf>) {
        if self.tabs.active().is_some() {
            return;
        }
        let focused = self.layout.focused();
        self.go_to_entry(entry);
        if focused != Pane::Editor {
            self.layout.focus(focused);
        }
        self.needs_drawing = true;
    }

    fn go_to_entry(&mut self, entry: Option<PathBuf>) {
        if !entry.is_some_and(|entry| self.open_file(&entry)) && !self.shows_start_screen() {
            self.layout.focus(Pane::Project);
        }
    }
}

fn entry_of(project: &Project) -> Option<PathBuf> {
    let program = project.program(None, &Unsaved::new()).ok()?;
    Some(program.files.into_iter().next()?.path)
}
