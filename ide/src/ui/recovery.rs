//! Keeps a copy of every unsaved text, and offers those that an earlier IDE has left.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::app::{App, Exit};
use super::event::Event;
use super::overlays::Question;
use super::panes::Pane;
use super::tabs::{Disk, Origin, Tab};
use crate::editor::Text;
use crate::workspace::{Draft, Encoding, Fingerprint, Keeper, Orphan, TextFile, Trash};

pub struct Recovery {
    keeper: Keeper,
    /// What the keeper was last given for each file.
    kept: BTreeMap<PathBuf, (Text, Encoding, Fingerprint)>,
}

impl App {
    /// Keeps unsaved and deleted work under a folder from now on, and offers what is there.
    pub fn safeguard(&mut self, state: &Path) {
        let events = self.events.clone();
        let failed = move |cause| drop(events.send(Event::CopyFailed(cause)));
        self.recovery = Some(Recovery {
            keeper: Keeper::start(state.join("recovery"), failed),
            kept: BTreeMap::new(),
        });
        self.trash = Some(Trash::new(state.join("trash")));
        self.offer_recovery();
    }

    /// Brings the copies in line with the tabs. Whoever quits has saved or discarded everything.
    pub fn keep_unsaved(&mut self) {
        let Some(Recovery { keeper, kept }) = &mut self.recovery else {
            return;
        };
        let is_wanted = |tab: &&Tab| tab.is_unsaved() && self.exit != Some(Exit::Quit);
        let mut former = std::mem::take(kept);
        for tab in self.tabs.iter().filter(is_wanted) {
            let Some(path) = tab.path() else { continue };
            let (text, encoding, basis) = (tab.document.text(), tab.saved.encoding, tab.basis);
            let is_kept = former.remove(path).is_some_and(|last| {
                last.0.is_clone_of(text) && (last.1, last.2) == (encoding, basis)
            });
            if !is_kept {
                let project = self.project.root().into();
                keeper.keep(Draft {
                    project,
                    path: path.into(),
                    encoding,
                    basis,
                    text: text.clone(),
                });
            }
            kept.insert(path.into(), (text.clone(), encoding, basis));
        }
        former.into_keys().for_each(|path| keeper.remove(path));
    }

    pub fn warn_of_no_copy(&mut self, cause: &str) {
        let message = format!("Unsaved work would not survive a crash: {cause}.");
        self.show(Question::notice("No recovery copy", message).unprompted());
    }

    /// Asks what is to become of the copies that are left over, and tells whether there is news.
    pub fn offer_recovery(&mut self) -> bool {
        const MOST_NAMED: usize = 6;
        let Some(recovery) = &self.recovery else {
            return false;
        };
        let (orphans, trouble) = recovery.keeper.orphans(self.project.root());
        let (mut offered, mut lines, mut paths) = (Vec::new(), Vec::new(), BTreeSet::new());
        // A file's older copies wait for the next offer.
        for orphan in orphans
            .into_iter()
            .filter(|orphan| paths.insert(orphan.path.clone()))
        {
            if orphan.content.is_stored_at(&orphan.path) {
                orphan.discard();
                continue;
            }
            let remark = match TextFile::read_as(&orphan.path, orphan.content.encoding) {
                Ok(file) if Fingerprint::of(&file.text) == orphan.basis => "",
                Err(cause) if cause.is_missing() => "; the file is gone",
                _ => "; the file has changed since",
            };
            lines.push(format!(
                "{}, {}{remark}",
                self.project.name_of(&orphan.path),
                ago(orphan.written)
            ));
            offered.push(orphan);
        }
        if let Some(trouble) = &trouble {
            self.complain(format!("a copy of unsaved work cannot be read: {trouble}"));
        }
        if offered.is_empty() {
            return trouble.is_some();
        }
        if lines.len() > MOST_NAMED {
            let rest = lines.split_off(MOST_NAMED - 1);
            lines.push(format!("and {} more", rest.len()));
        }
        let message = format!(
            "solide ended before these were saved:\n\n{}\n\nRestoring puts the text in the editor and changes no file.",
            lines.join("\n")
        );
        // Whichever answer is given takes them. Without one, they are let go.
        let offered = std::rc::Rc::new(std::cell::Cell::new(offered));
        let unwanted = offered.clone();
        let question = Question::new("Unsaved work", message)
            .unprompted()
            .choice("Restore", move |app| {
                offered
                    .take()
                    .into_iter()
                    .rev()
                    .for_each(|orphan| app.restore(orphan))
            })
            .choice("Later", |_| {})
            .choice("Discard", move |_| {
                unwanted.take().into_iter().for_each(Orphan::discard)
            });
        self.show(question);
        true
    }

    /// Makes a copy's text an edit of what the file now holds.
    fn restore(&mut self, orphan: Orphan) {
        let (path, encoding) = (&orphan.path, orphan.content.encoding);
        let on_disk = TextFile::read_as(path, encoding)
            .ok()
            .filter(|file| Fingerprint::of(&file.text) == orphan.basis);
        let on_disk = on_disk.or_else(|| TextFile::read_ordinary(path).ok());
        let origin = Origin::File(path.clone());
        if !self.tabs.activate(&origin) {
            let file = on_disk.clone().unwrap_or_default();
            self.tabs
                .open(Tab::new(origin, file, self.language_of(path)));
        }
        if let Some(tab) = self.tabs.active_mut() {
            match on_disk {
                Some(file) => tab.reload(file),
                None => (tab.disk, tab.saved.encoding) = (Disk::Missing, encoding),
            }
            let before = tab.document.text().to_string();
            let same = before
                .bytes()
                .zip(orphan.content.text.bytes())
                .take_while(|(old, new)| old == new)
                .count();
            tab.document.change_to(&orphan.content.text);
            tab.document.select((same..same).into());
            tab.viewport.follow_cursor();
            tab.basis = orphan.basis;
        }
        self.tree.reveal(path);
        self.layout.focus(Pane::Editor);
        self.inform("restored, and not saved yet; undo shows the file's text");
        if let (Some(recovery), Some(tab)) = (&mut self.recovery, self.tabs.active()) {
            recovery.kept.insert(
                path.clone(),
                (tab.document.text().clone(), tab.saved.encoding, tab.basis),
            );
            recovery.keeper.adopt(orphan);
        }
    }
}

/// However the IDE ends, a panic included, the last edits reach their copies.
impl Drop for App {
    fn drop(&mut self) {
        self.keep_unsaved();
    }
}

/// How long ago something happened, roughly.
pub fn ago(time: SystemTime) -> String {
    match time.elapsed().unwrap_or_default().as_secs() / 60 {
        0 | 1 => "a moment ago".into(),
        minutes @ ..120 => format!("{minutes} minutes ago"),
        minutes @ ..2880 => format!("{} hours ago", minutes / 60),
        minutes => format!("{} days ago", minutes / 1440),
    }
}
