//! The profile of the last run, which outlasts that run until the next one starts.

use std::sync::Arc;

use solide_debugger::{Place, Profile};
use solide_engine::Language;

use super::files::ProgramFiles;
use super::places;
use crate::ui::actions::Action;
use crate::ui::model::editor::Buffer;

pub struct RunProfile {
    pub(super) profile: Profile,
    pub(super) files: ProgramFiles,
    pub(super) language: &'static Language,
}

impl RunProfile {
    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    /// The lines of a text with their shares of the time, the largest first, down to a `least`
    /// share. A text that differs from the one that ran has none.
    pub fn hot_lines(&self, buffer: &Buffer, least: f64) -> Vec<(usize, f64)> {
        let source = buffer.path().and_then(|path| self.files.source(path));
        let Some(source) = source.filter(|source| buffer.document().text().is(source.text()))
        else {
            return Vec::new();
        };
        let shares = self
            .profile
            .lines
            .iter()
            .map(|(place, time)| (place, self.profile.share(*time)));
        let hot = shares.take_while(|&(_, share)| share >= least);
        hot.filter(|(place, _)| Arc::ptr_eq(&place.source, source))
            .map(|(place, share)| (place.line(), share))
            .collect()
    }

    pub(super) fn visit(&self, place: &Place) -> Action {
        places::visit(place, self.files.path_of(&place.source), self.language)
    }
}
