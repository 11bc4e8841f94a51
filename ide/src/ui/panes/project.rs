//! The project's tree of files, and making, renaming and deleting them.

use std::path::{Path, PathBuf};

use crossterm::event::KeyCode;
use ratatui::style::Style;

use super::{Pane, PaneSpec};
use crate::ui::app::App;
use crate::ui::canvas::Canvas;
use crate::ui::input::Input;
use crate::ui::layout::Dock;
use crate::ui::overlays::Prompt;

use crate::ui::widgets::{ListAction, ListState};
use crate::workspace::{FileTree, TreeRow};

pub const PANE: PaneSpec = PaneSpec {
    dock: Dock::Left,
    small_dock: Dock::Left,
    is_present: |_| true,
    takes_text: |_| false,
    title: |_| "Project".to_owned(),
    update,
    draw,
};

pub struct ProjectTree {
    pub files: FileTree,
    list: ListState,
}

impl ProjectTree {
    pub fn new(root: &Path) -> Self {
        Self {
            files: FileTree::new(root),
            list: ListState::default(),
        }
    }

    /// Reads the disk again. The chosen file stays chosen, wherever its row has moved.
    pub fn refresh(&mut self) {
        let chosen = self.chosen().path.clone();
        self.files.refresh();
        if self.chosen().path != chosen {
            self.choose(&chosen);
        }
    }

    /// Unfolds the way to `path`, and chooses it.
    pub fn reveal(&mut self, path: &Path) {
        self.files.reveal(path);
        self.choose(path);
    }

    pub fn unfolded(&self) -> impl Iterator<Item = &Path> {
        self.files
            .rows()
            .iter()
            .filter(|row| row.is_unfolded)
            .map(|row| &*row.path)
    }

    fn chosen(&self) -> &TreeRow {
        let rows = self.files.rows();
        &rows[self.list.chosen(rows.len()).unwrap_or(0)]
    }

    fn choose(&mut self, path: &Path) {
        if let Some(index) = self.files.rows().iter().position(|row| row.path == path) {
            self.list.choose(index);
        }
    }
}

fn update(app: &mut App, input: Input) {
    let tree = &mut app.tree;
    let action = tree.list.update(input, tree.files.rows().len());
    let row = tree.chosen().clone();
    match (action, input) {
        (Some(ListAction::Activated(_)), _) if row.is_folder => tree.files.toggle(&row.path),
        (Some(ListAction::Activated(_)), _) => {
            app.open_file(&row.path);
        }
        (None, Input::Key(key)) => match key.code {
            KeyCode::Right if row.is_folder && !row.is_unfolded => tree.files.toggle(&row.path),
            KeyCode::Left if row.is_unfolded => tree.files.toggle(&row.path),
            KeyCode::Left => tree.choose(row.path.parent().unwrap_or(&row.path)),
            _ => {}
        },
        _ => {}
    }
}

fn draw(app: &mut App, canvas: &mut Canvas) {
    let rows = app.tree.files.rows();
    app.tree.list.draw(canvas, rows.len(), |canvas, index| {
        let row = &rows[index];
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

impl App {
    /// What renaming and deleting apply to: the tree's chosen row, or from elsewhere the open file.
    pub fn subject(&self) -> Option<PathBuf> {
        let path = match self.layout.focused() {
            Pane::Project => &self.tree.chosen().path,
            _ => self.tabs.active()?.path()?,
        };
        let root = self.project.root();
        (path != root && path.starts_with(root)).then(|| path.to_owned())
    }

    pub fn ask_for_new_file(&mut self) {
        self.show(Prompt::new(
            "New file",
            &self.subject_folder(),
            |app, name| {
                app.refuse_open_name(name)?;
                let path = app.tree.files.create_file(name)?;
                app.open_file(&path);
                Ok(())
            },
        ));
    }

    pub fn ask_for_new_folder(&mut self) {
        self.show(Prompt::new(
            "New folder",
            &self.subject_folder(),
            |app, name| {
                let path = app.tree.files.create_folder(name)?;
                app.tree.choose(&path);
                Ok(())
            },
        ));
    }

    pub fn ask_to_rename(&mut self) {
        let Some(from) = self.subject() else { return };
        let old = self.project.name_of(&from);
        self.show(Prompt::new(
            format!("Rename {old}"),
            &old.clone(),
            move |app, name| {
                if name != old {
                    app.refuse_open_name(name)?;
                    let to = app.tree.files.rename(&from, name)?;
                    app.tree.choose(&to);
                    app.follow_rename(&from, &to);
                }
                Ok(())
            },
        ));
    }

    /// Where something new would go, as the start of its name: `lib/`, or nothing.
    fn subject_folder(&self) -> String {
        let subject = self.subject();
        let folder = subject
            .iter()
            .flat_map(|path| path.ancestors())
            .find(|path| path.is_dir());
        let name = folder.map(|folder| self.project.name_of(folder));
        name.filter(|name| !name.is_empty())
            .map_or_else(String::new, |name| name + "/")
    }
}
