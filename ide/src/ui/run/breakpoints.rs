//! Keeps the running program's breakpoints in step with the IDE's.

use solide_debugger::{Breakpoint, Command};

use super::Runner;
use crate::ui::app::App;
use crate::ui::breakpoints::Site;

impl Runner {
    /// How often a breakpoint has been hit in this run, if the run heeds it.
    pub fn hits(&self, site: &Site) -> Option<u64> {
        let run = self.run.as_ref()?;
        let index = run
            .breakpoints
            .as_ref()?
            .iter()
            .position(|(sent, _)| sent == site)?;
        run.inspection.as_ref()?.hits.get(index).copied()
    }

    /// Drops the breakpoints on objects, which mean nothing to another run.
    pub(super) fn forget_objects(&mut self) {
        self.triggers
            .retain(|(trigger, _)| matches!(trigger, solide_debugger::Trigger::Selector(_)));
    }
}

impl App {
    /// Tells the program about the breakpoints, if they have changed or moved.
    pub fn send_breakpoints(&mut self) {
        let (all, is_at_rest) = (self.breakpoints(), self.runner.is_at_rest());
        let Some(run) = self
            .runner
            .run
            .as_mut()
            .filter(|run| run.breakpoints_seen.as_ref() != Some(&all))
        else {
            return;
        };
        let Some(sent) = &mut run.breakpoints else {
            return;
        };
        let text = |text: &String| Some(text.clone()).filter(|text| !text.is_empty());
        let mut triggers = run.files.triggers(&self.tabs);
        let wanted = Vec::from_iter(all.iter().filter(|(_, terms)| !terms.is_off).filter_map(
            |(site, terms)| {
                let breakpoint = Breakpoint {
                    trigger: triggers(site)?,
                    condition: text(&terms.condition),
                    from_hit: terms.from_hit,
                    log: text(&terms.log),
                };
                Some((site.clone(), breakpoint))
            },
        ));
        if wanted
            .iter()
            .map(|(_, new)| new)
            .ne(sent.iter().map(|(_, old)| old))
        {
            run.remote.send(Command::Breakpoints(
                wanted.iter().map(|(_, new)| new.clone()).collect(),
            ));
            // The counts of hits go by the breakpoints' order.
            if is_at_rest {
                run.remote.send(Command::Look(self.runner.focus.clone()));
            }
        }
        (*sent, run.breakpoints_seen) = (wanted, Some(all));
    }

    /// Continues, or starts the program, up to the cursor's line.
    pub fn run_to_cursor(&mut self) {
        let Some(site) = self.site_at_cursor() else {
            return;
        };
        let is_new = !self.runner.is_under_way();
        if is_new && !self.load(self.subject_in_editor(), super::Manner::Debugged) {
            return;
        }
        match self
            .runner
            .run
            .as_ref()
            .and_then(|run| run.files.triggers(&self.tabs)(&site))
        {
            Some(trigger) if is_new => self.set_going(Command::RunTo(trigger)),
            Some(trigger) => self.depart(Command::RunTo(trigger)),
            None => {
                self.runner.run.take_if(|_| is_new);
                self.refuse("this file is no part of the program");
            }
        }
    }
}
