//! Keeps a running program's breakpoints and watches in step with the IDE's.

use solide_debugger::{Breakpoint, Command, Remote};

use super::Surroundings;
use super::files::ProgramFiles;

/// What the program has been told.
#[derive(Default)]
pub struct SentBreakpoints {
    /// Each with its index among all the IDE's breakpoints. A plain run has none until it pauses.
    breakpoints: Option<Vec<(usize, Breakpoint)>>,
    /// The version of the IDE's breakpoints that `breakpoints` was worked out from. A breakpoint
    /// that only moves with its line means the same to the program, so typing costs nothing here.
    version: Option<u64>,
    watches: Vec<String>,
}

impl SentBreakpoints {
    /// Has the program heed breakpoints from now on.
    pub fn enable(&mut self) {
        self.breakpoints.get_or_insert_default();
    }

    /// Has the lines worked out again, because the program's texts have changed.
    pub fn invalidate(&mut self) {
        self.version = None;
    }

    /// Where the breakpoint with an index among the IDE's stands among the program's.
    pub fn position_of(&self, index: usize) -> Option<usize> {
        self.breakpoints
            .as_ref()?
            .iter()
            .position(|(own, _)| *own == index)
    }

    /// Sends what has changed, and tells whether the breakpoints have.
    pub fn synchronize(
        &mut self,
        remote: &Remote,
        files: &ProgramFiles,
        around: &Surroundings,
    ) -> bool {
        if self.watches != around.breakpoints.watches() {
            self.watches = around.breakpoints.watches().to_vec();
            remote.send(Command::Watches(self.watches.clone()));
        }
        let version = Some(around.breakpoints.version(around.editor));
        let Some(sent) = self
            .breakpoints
            .as_mut()
            .filter(|_| self.version != version)
        else {
            return false;
        };
        self.version = version;
        let unless_empty = |text: String| Some(text).filter(|text| !text.is_empty());
        let mut trigger_of = files.triggers(around.editor);
        let all = around
            .breakpoints
            .all(around.editor)
            .into_iter()
            .enumerate();
        let wanted = Vec::from_iter(all.filter(|(_, (_, options))| !options.is_off).filter_map(
            |(index, (site, options))| {
                let breakpoint = Breakpoint {
                    trigger: trigger_of(&site)?,
                    condition: unless_empty(options.condition),
                    from_hit: options.from_hit,
                    log: unless_empty(options.log),
                };
                Some((index, breakpoint))
            },
        ));
        let has_changed = wanted
            .iter()
            .map(|(_, new)| new)
            .ne(sent.iter().map(|(_, old)| old));
        if has_changed {
            remote.send(Command::Breakpoints(
                wanted.iter().map(|(_, new)| new.clone()).collect(),
            ));
        }
        *sent = wanted;
        has_changed
    }
}
