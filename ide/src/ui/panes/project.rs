//! The project's tree of files, and the commands that make, rename and delete them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crossterm::event::KeyCode;
use ratatui::style::Style;

use super::pane::{Pane, PaneCommand, PaneSpec};
use crate::ui::actions::{Action, Actions, DiskAction, Notice, Opening, PaneId, TreeAction};
use crate::ui::jobs::{Jobs, Owner, Worker};
use crate::ui::model::Model;
use crate::ui::model::editor::Disk;
use crate::ui::model::layout::Dock;
use crate::ui::terminal::{Canvas, Input};
use crate::ui::widgets::{ListAction, ListState};
use crate::workspace::tree::{self, TreeRow};

pub const PANE: PaneSpec = PaneSpec::new(PaneId::PROJECT, Dock::Left, &COMMANDS);

type Command = PaneCommand<ProjectTree>;

const COMMANDS: &[Command] = &[
    Command::new("Project pane", &["Alt+1"], |_, _| {
        Action::toggle(PaneId::PROJECT)
    })
    .among_panes(),
    Command::new("New file…", &["Ctrl+N"], |tree, model| {
        TreeAction::AskForFile(tree.subject_folder(model)).into()
    })
    .in_pane(&["a"])
    .hint(20, "new")
    .before("Open a file…"),
    Command::new("New folder…", &[], |tree, model| {
        TreeAction::AskForFolder(tree.subject_folder(model)).into()
    })
    .in_pane(&["f"])
    .hint(45, "folder")
    .before(BRING_BACK),
    Command::new("Rename…", &[], |tree, model| {
        tree.subject(model).map(TreeAction::AskToRename).into()
    })
    .when(
        |tree, model| tree.subject(model).is_some(),
        "a file or a folder of the project",
    )
    .in_pane(&["r"])
    .hint(21, "rename")
    .before(BRING_BACK),
    Command::new("Delete…", &[], |tree, model| {
        tree.subject(model).map(TreeAction::AskToDelete).into()
    })
    .when(
        |tree, model| tree.subject(model).is_some(),
        "a file or a folder of the project",
    )
    .in_pane(&["d", "Delete"])
    .hint(22, "delete")
    .before(BRING_BACK),
];

const BRING_BACK: &str = "Bring back a deleted file…";

struct ProjectTree {
    root: PathBuf,
    unfolded: BTreeSet<PathBuf>,
    /// The first is the root's.
    rows: Vec<TreeRow>,
    list: ListState,
    /// What is to be chosen once the rows have been read.
    wanted: Option<PathBuf>,
    /// Each listing comes with its number, and only the one that was asked for last counts.
    worker: Worker<(u64, Vec<TreeRow>)>,
    asked: u64,
    is_awaited: bool,
}

impl Pane for ProjectTree {
    fn new(model: &Model, jobs: &Jobs) -> Self {
        let root = model.project.root().to_owned();
        let mut tree = Self {
            rows: vec![TreeRow {
                path: root.clone(),
                depth: 0,
                is_folder: true,
                is_unfolded: true,
            }],
            root,
            unfolded: BTreeSet::new(),
            list: ListState::default(),
            wanted: None,
            worker: Worker::new(jobs, Owner::Pane(PaneId::PROJECT)),
            asked: 0,
            is_awaited: false,
        };
        tree.read_rows(true);
        tree
    }

    fn update(&mut self, input: Input, _: &Model, out: &mut Actions) {
        let is_activated = matches!(
            self.list.update(input, self.rows.len()),
            Some(ListAction::Activated(_))
        );
        let row = self.chosen().clone();
        match input.code() {
            _ if is_activated && row.is_folder => self.toggle(row.path),
            _ if is_activated => out.push(Opening::shown(row.path)),
            Some(KeyCode::Right) if row.is_folder && !row.is_unfolded => self.toggle(row.path),
            Some(KeyCode::Left) if row.is_unfolded => self.toggle(row.path),
            Some(KeyCode::Left) => {
                self.choose(row.path.parent().unwrap_or(&row.path));
            }
            _ => {}
        }
    }

    fn observe(&mut self, notice: &Notice, _: &Model, _: &mut Actions) {
        match notice {
            Notice::DiskChanged { is_own_doing } => self.read_rows(*is_own_doing),
            Notice::FileShown(path) if path.starts_with(&self.root) => {
                self.unfolded.extend(
                    path.ancestors()
                        .skip(1)
                        .take_while(|folder| *folder != self.root)
                        .map(Path::to_owned),
                );
                self.wanted = Some(path.clone()).filter(|path| !self.choose(path));
                if self.wanted.is_some() {
                    self.read_rows(true);
                }
            }
            _ => {}
        }
    }

    /// The chosen file stays chosen, wherever its row has moved.
    fn receive(&mut self, _: &Model, out: &mut Actions) {
        let Some((_, rows)) = self
            .worker
            .take()
            .filter(|(number, _)| *number == self.asked)
        else {
            return;
        };
        let chosen = self
            .wanted
            .take()
            .unwrap_or_else(|| self.chosen().path.clone());
        self.rows = rows;
        self.is_awaited = false;
        if self.chosen().path != chosen {
            self.choose(&chosen);
        }
        out.push(DiskAction::WatchTree(
            self.rows
                .iter()
                .filter(|row| row.is_unfolded)
                .map(|row| row.path.clone())
                .collect(),
        ));
    }

    fn draw(&mut self, _: &Model, canvas: &mut Canvas) {
        self.list.draw(canvas, self.rows.len(), |canvas, index| {
            let row = &self.rows[index];
            let (arrow, style) = match (row.is_folder, row.is_unfolded) {
                (true, true) => ("▾ ", canvas.theme.folder),
                (true, false) => ("▸ ", canvas.theme.folder),
                (false, _) => ("  ", Style::new()),
            };
            let name = row.path.file_name().unwrap_or(row.path.as_os_str());
            canvas.print(
                1 + row.depth,
                0,
                &format!("{arrow}{}", name.display()),
                style,
            );
        });
    }
}

impl ProjectTree {
    fn chosen(&self) -> &TreeRow {
        &self.rows[self.list.chosen(self.rows.len()).unwrap_or(0)]
    }

    /// Tells whether there is a row for `path`.
    fn choose(&mut self, path: &Path) -> bool {
        let index = self.rows.iter().position(|row| row.path == path);
        if let Some(index) = index {
            self.list.choose(index);
        }
        index.is_some()
    }

    fn toggle(&mut self, folder: PathBuf) {
        if !self.unfolded.remove(&folder) {
            self.unfolded.insert(folder);
        }
        self.read_rows(true);
    }

    /// Keys wait for rows that the user has asked for, since they are meant for those rows.
    fn read_rows(&mut self, is_asked_for: bool) {
        // A listing that takes the place of an awaited one is awaited too.
        self.is_awaited |= is_asked_for;
        self.asked += 1;
        let number = self.asked;
        let root = self.root.clone();
        let unfolded = self.unfolded.clone();
        let work = move || (number, tree::list(&root, &unfolded));
        if self.is_awaited {
            self.worker.read("reading the folder", work)
        } else {
            self.worker.read_in_background(work)
        }
    }

    /// What renaming and deleting apply to: the chosen row, or from another pane the open file.
    fn subject(&self, model: &Model) -> Option<PathBuf> {
        let path = match model.has_focus(PaneId::PROJECT) {
            true => &self.chosen().path,
            false => model.editor.buffer()?.path()?,
        };
        (path != self.root && path.starts_with(&self.root)).then(|| path.to_owned())
    }

    /// Where something new would go, as the start of its name: `lib/`, or nothing.
    fn subject_folder(&self, model: &Model) -> String {
        let is_gone = |path: &PathBuf| {
            model
                .editor
                .file(path)
                .is_some_and(|buffer| buffer.disk() == Disk::Missing)
        };
        let Some(subject) = self.subject(model).filter(|path| !is_gone(path)) else {
            return String::new();
        };
        let is_folder = self.chosen().path == subject && self.chosen().is_folder;
        let folder = if is_folder {
            &subject
        } else {
            subject.parent().unwrap_or(&self.root)
        };
        if folder == self.root {
            String::new()
        } else {
            model.project.name_of(folder) + "/"
        }
    }
}
