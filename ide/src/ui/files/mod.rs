//! All that the IDE does with the disk. None of it happens on the UI thread: each part starts a job,
//! and changes the editor when the result comes.

mod monitor;
mod opener;
mod organizer;
mod recovery;
mod saver;
mod session;
mod sweeper;
mod target;

use std::path::Path;
use std::time::SystemTime;

use self::monitor::Monitor;
use self::opener::Opener;
use self::organizer::Organizer;
use self::recovery::Recovery;
use self::saver::Saver;
use self::session::Session;
use self::sweeper::Sweeper;
pub use self::target::{Content, Target};
use super::actions::{Actions, FilesAction, Notice};
use super::jobs::{FilesPart, Jobs};
use super::model::Model;
use super::model::editor::Buffer;
use crate::workspace::Trash;

pub struct Files {
    opener: Opener,
    saver: Saver,
    organizer: Organizer,
    monitor: Monitor,
    sweeper: Sweeper,
    /// `None` if the user has no home.
    recovery: Option<Recovery>,
    /// `None` if the project's state is not kept.
    session: Option<Session>,
    jobs: Jobs,
}

impl Files {
    /// Opens what the user has named, and what was open last time. `state` is the folder of all
    /// that solide keeps for itself.
    pub fn start(
        content: Content,
        state: Option<&Path>,
        model: &mut Model,
        jobs: &Jobs,
        out: &mut Actions,
    ) -> Self {
        let project = model.project.clone();
        let restored = state
            .map(|state| Session::restore(&state.join("projects"), model, jobs))
            .transpose()
            .unwrap_or_else(|question| {
                out.push(question);
                None
            });
        let (session, were_open) = restored.unzip();
        let were_open = were_open
            .filter(|_| model.preferences.reopens_files)
            .unwrap_or_default();
        let opens_entry = matches!(content, Content::Folder { .. });
        match content {
            Content::Folder { is_empty } => model.is_folder_empty = is_empty,
            Content::File(file) => model.editor.open(Buffer::of_file(file)),
            Content::Image(path, image) => {
                model
                    .runner
                    .browse(project.name_of(&path), image, &model.editor, out);
                out.push(Notice::FileShown(path));
            }
        }
        let opener = Opener::new(project.clone(), jobs);
        opener.reopen(were_open, opens_entry);
        Self {
            opener,
            saver: Saver::new(project.clone(), jobs),
            organizer: Organizer::new(
                project.clone(),
                state.map(|state| Trash::new(state.join("trash"))),
                jobs,
            ),
            sweeper: Sweeper::new(project.clone(), jobs),
            monitor: Monitor::new(project.clone(), jobs, out),
            recovery: state.map(|state| Recovery::start(project, state.join("recovery"), jobs)),
            session,
            jobs: jobs.clone(),
        }
    }

    pub fn apply(&mut self, action: FilesAction, model: &mut Model, out: &mut Actions) {
        match (action, &mut self.recovery) {
            (FilesAction::Disk(action), _) => self.monitor.apply(action, &model.editor),
            (FilesAction::Leftover(action), _) => self.sweeper.apply(action),
            (FilesAction::Open(action), _) => self.opener.apply(action, &mut model.editor, out),
            (FilesAction::Recovery(action), Some(recovery)) => recovery.apply(action),
            (FilesAction::Recovery(_), None) => {
                out.inform("without a home folder, no unsaved work is kept")
            }
            (FilesAction::Save(action), _) => self.saver.apply(action, model, out),
            (FilesAction::Tree(action), _) => self.organizer.apply(action, model, out),
        }
    }

    pub fn receive_result(&mut self, part: FilesPart, model: &mut Model, out: &mut Actions) {
        match part {
            FilesPart::Monitor => self.monitor.receive(model, out),
            FilesPart::Opener => self.opener.receive(model, out),
            FilesPart::Organizer => self.organizer.receive(&mut model.editor, out),
            FilesPart::Recovery => self
                .recovery
                .iter_mut()
                .for_each(|recovery| recovery.receive(&mut model.editor, out)),
            FilesPart::Sweeper => self.sweeper.receive(out),
            FilesPart::Saver => self.saver.receive(model, out),
            FilesPart::Session => self.session.iter().for_each(|session| session.receive(out)),
        }
    }

    pub fn receive_message(&mut self, part: FilesPart, model: &mut Model, out: &mut Actions) {
        match part {
            FilesPart::Monitor => self.monitor.receive_change(&model.editor),
            FilesPart::Opener => self.opener.receive_late_entry(model, out),
            FilesPart::Recovery => self
                .recovery
                .iter()
                .for_each(|recovery| recovery.receive_failure(out)),
            FilesPart::Organizer | FilesPart::Saver | FilesPart::Session | FilesPart::Sweeper => {}
        }
    }

    /// Brings the watched folders, the recovery copies and the stored state in line with the model.
    pub fn keep_up_with(&mut self, model: &Model) {
        self.monitor.keep_up_with(model);
        self.sweeper.keep_up_with(self.monitor.watched());
        if let Some(recovery) = &mut self.recovery {
            recovery.keep(model.editor.buffers());
        }
        // While files are being opened, the editor does not have all that is to be remembered.
        if let Some(session) = self
            .session
            .as_mut()
            .filter(|_| self.jobs.awaited().is_none())
        {
            session.keep_up_with(model);
        }
    }

    /// Returns when the recovery copies have the last edits.
    pub fn secure(&mut self, model: &Model) {
        if let Some(recovery) = &mut self.recovery {
            recovery.keep(model.editor.buffers());
            recovery.flush();
        }
    }

    /// Starts the last writes. Whoever `has_quit` has saved or discarded everything.
    pub fn finish(&mut self, model: &Model, has_quit: bool) {
        if let Some(recovery) = &mut self.recovery {
            recovery.keep(model.editor.buffers().filter(|_| !has_quit));
        }
        if let Some(session) = self
            .session
            .as_ref()
            .filter(|session| session.has_started())
        {
            session.write(model);
        }
    }
}

/// How long ago something happened, roughly.
fn ago(time: SystemTime) -> String {
    match time.elapsed().unwrap_or_default().as_secs() / 60 {
        0 | 1 => "a moment ago".into(),
        minutes @ ..120 => format!("{minutes} minutes ago"),
        minutes @ ..2880 => format!("{} hours ago", minutes / 60),
        minutes => format!("{} days ago", minutes / 1440),
    }
}
