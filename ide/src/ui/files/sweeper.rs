//! Clears up after saves that were killed, in each folder that the IDE comes to, and offers the backups.

use std::collections::BTreeSet;
use std::path::PathBuf;

use crate::ui::actions::{Action, Actions, DiskAction, LeftoverAction, Opening, Question};
use crate::ui::jobs::{FilesPart, Jobs, Owner, Worker};
use crate::workspace::{Leftover, Project, cause, sweep};

const TITLE: &str = "Interrupted save";

pub struct Sweeper {
    project: Project,
    swept: BTreeSet<PathBuf>,
    worker: Worker<Action>,
}

impl Sweeper {
    pub fn new(project: Project, jobs: &Jobs) -> Self {
        Self {
            project,
            swept: BTreeSet::new(),
            worker: Worker::new(jobs, Owner::Files(FilesPart::Sweeper)),
        }
    }

    /// Sweeps those of the folders that have not been swept yet.
    pub fn keep_up_with(&mut self, folders: &BTreeSet<PathBuf>) {
        let new = Vec::from_iter(folders.difference(&self.swept).cloned());
        if new.is_empty() {
            return;
        }
        self.swept.extend(new.iter().cloned());
        let project = self.project.clone();
        self.worker.change_in_background(move || {
            let leftovers = new.iter().flat_map(|folder| sweep(folder));
            Action::All(
                leftovers
                    .map(|leftover| question(leftover, &project).into())
                    .collect(),
            )
        });
    }

    pub fn apply(&self, action: LeftoverAction) {
        self.worker.change("clearing up", || {
            let outcome = match action {
                LeftoverAction::PutBack(backup, original) => backup
                    .put_back(&original)
                    .map(|()| Opening::shown(original).into())
                    .map_err(|error| format!("cannot put the backup back: {error}")),
                LeftoverAction::Discard(leftover) => leftover
                    .discard()
                    .map(|()| Action::inform("discarded"))
                    .map_err(|error| format!("cannot discard it: {}", cause(&error))),
            };
            outcome.map_or_else(Action::show_error, |then| {
                DiskAction::Compare(then.into()).into()
            })
        });
    }

    pub fn receive(&self, out: &mut Actions) {
        out.push(self.worker.take());
    }
}

fn question(leftover: Leftover, project: &Project) -> Question {
    let place = leftover.place.clone();
    let message = match &leftover.original {
        Some(original) => format!(
            "solide was killed while it saved {}, which may be damaged. A backup has the text from before that save.",
            project.name_of(original)
        ),
        None => format!(
            "solide was killed during a save, and has left {}. That may be the only whole text of a file in its folder.",
            project.name_of(&place)
        ),
    };
    let mut question = Question::new(TITLE, message)
        .aside()
        .choice("Later", Action::NOTHING);
    if let Some(original) = leftover.original.clone() {
        question = question.choice(
            "Put back",
            LeftoverAction::PutBack(leftover.clone(), original),
        );
    }
    question
        .choice("View", Opening::shown(place))
        .choice("Discard", LeftoverAction::Discard(leftover))
}
