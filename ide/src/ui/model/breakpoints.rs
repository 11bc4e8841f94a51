//! Breakpoints of all kinds and watch expressions: setting, editing and removing them.

use solide_debugger::Trigger;
use solide_engine::Language;
use solide_engine::vm::Watched;

use super::Keymap;
use super::editor::Editor;
use crate::editor::BreakpointOptions;
use crate::ui::actions::{
    Action, Actions, BreakpointAction, Dialog, PaneId, Prompt, RunAction, Site,
};
use crate::workspace::Project;

/// The breakpoints on lines move with their texts, so the editor holds those.
#[derive(Default)]
pub struct Breakpoints {
    triggers: Vec<(Trigger, BreakpointOptions)>,
    watches: Vec<String>,
    /// Grows with every change of `triggers`.
    revision: u64,
}

impl Breakpoints {
    /// The breakpoints on lines in order, and then the others.
    pub fn all(&self, editor: &Editor) -> Vec<(Site, BreakpointOptions)> {
        let mut lines = Vec::from_iter(editor.breakpoints());
        lines.sort_by_key(|&(origin, line, _)| (origin, line));
        let lines = lines
            .into_iter()
            .map(|(origin, line, options)| (Site::Line(origin.clone(), line), options.clone()));
        let others = self
            .triggers
            .iter()
            .map(|(trigger, options)| (Site::Other(trigger.clone()), options.clone()));
        lines.chain(others).collect()
    }

    /// A number that changes when a breakpoint is set, changed or lost, but not when it only moves.
    pub fn version(&self, editor: &Editor) -> u64 {
        editor.breakpoints_version().wrapping_add(self.revision)
    }

    pub fn watches(&self) -> &[String] {
        &self.watches
    }

    /// Asks for a watch expression, to take the place of `old` or else to be added.
    pub fn watch_prompt(&self, old: Option<String>, editor: &Editor) -> Prompt {
        let offer = old
            .clone()
            .or_else(|| editor.selected_text())
            .unwrap_or_default();
        let watches = self.watches.clone();
        let submit = move |text: &str| {
            let new = Prompt::require(text)?.trim().to_owned();
            if watches.contains(&new) && old.as_ref() != Some(&new) {
                return Err("that is watched already".into());
            }
            Ok(BreakpointAction::Watch {
                old: old.clone(),
                new,
            }
            .into())
        };
        Prompt::new("Watch", "watch", submit)
            .offering(offer)
            .with_note("an expression, evaluated at every pause")
    }

    /// Says why no program can stop at a site: a file that runs as a listing has no lines of its own.
    pub fn objection_to(site: &Site, keymap: &Keymap) -> Option<Action> {
        let Site::Line(origin, _) = site else {
            return None;
        };
        let path = origin.path()?;
        Language::of_path(path)?.stands_alone(path).then(|| {
            let key = keymap.key_of("Step from the start");
            Action::show_error(format!(
                "breakpoints go in this program's listing; {key} opens it"
            ))
        })
    }

    pub fn title_of(site: &Site, project: &Project) -> String {
        match site {
            Site::Line(origin, line) => {
                let name = origin
                    .path()
                    .map_or_else(|| origin.title(), |path| project.name_of(path));
                format!("{name}:{}", line + 1)
            }
            Site::Other(Trigger::Line(name, line)) => format!("{name}:{}", line + 1),
            Site::Other(Trigger::Selector(name)) => format!("sends of {name}"),
            Site::Other(Trigger::Object { title, watch }) if watch.event == Watched::Message => {
                format!("messages to {title}")
            }
            Site::Other(Trigger::Object { title, .. }) => format!("writes to {title}"),
        }
    }

    pub fn apply(
        &mut self,
        action: BreakpointAction,
        editor: &mut Editor,
        project: &Project,
        keymap: &Keymap,
        out: &mut Actions,
    ) {
        if let BreakpointAction::Toggle(site)
        | BreakpointAction::Switch(site)
        | BreakpointAction::Edit(site) = &action
            && let Some(objection) = Self::objection_to(site, keymap)
        {
            return out.push(objection);
        }
        match action {
            BreakpointAction::Set(site, options) => self.set(&site, options, editor),
            BreakpointAction::Toggle(site) => {
                let options = self
                    .options_at(&site, editor)
                    .is_none()
                    .then(BreakpointOptions::default);
                self.set(&site, options, editor);
            }
            BreakpointAction::Switch(site) => match self.options_at(&site, editor) {
                Some(options) => self.set(
                    &site,
                    Some(BreakpointOptions {
                        is_off: !options.is_off,
                        ..options
                    }),
                    editor,
                ),
                None => out.refuse("this line has no breakpoint"),
            },
            BreakpointAction::Edit(site) => out.push(Dialog::BreakpointForm {
                title: Self::title_of(&site, project),
                options: self.options_at(&site, editor).unwrap_or_default(),
                site,
            }),
            BreakpointAction::BreakOn(trigger) => {
                let site = Site::Other(trigger);
                let options = self.options_at(&site, editor).unwrap_or_default();
                self.set(
                    &site,
                    Some(BreakpointOptions {
                        is_off: false,
                        ..options
                    }),
                    editor,
                );
                out.inform(format!(
                    "✓ a breakpoint is on {}",
                    Self::title_of(&site, project)
                ));
                out.raise(PaneId::BREAKPOINTS);
            }
            BreakpointAction::Clear => {
                editor.clear_breakpoints();
                self.retain_triggers(|_| false);
            }
            BreakpointAction::ForgetObjects => {
                self.retain_triggers(|trigger| matches!(trigger, Trigger::Selector(_)))
            }
            BreakpointAction::Watch { old, new } => {
                match self
                    .watches
                    .iter_mut()
                    .find(|watch| Some(&**watch) == old.as_ref())
                {
                    Some(watch) => *watch = new,
                    None => self.watches.push(new),
                }
                out.push(RunAction::ShowWatches);
            }
            BreakpointAction::Unwatch(text) => self.watches.retain(|watch| *watch != text),
        }
    }

    /// Sets or replaces a breakpoint or, without options, removes it.
    pub fn set(&mut self, site: &Site, options: Option<BreakpointOptions>, editor: &mut Editor) {
        match (site, options) {
            (Site::Line(origin, line), options) => editor.set_breakpoint(origin, *line, options),
            (Site::Other(trigger), None) => self.retain_triggers(|other| other != trigger),
            (Site::Other(trigger), Some(options)) => {
                match self.triggers.iter_mut().find(|(other, _)| other == trigger) {
                    Some((_, old)) => *old = options,
                    None => self.triggers.push((trigger.clone(), options)),
                }
                self.revision += 1;
            }
        }
    }

    pub fn set_watches(&mut self, watches: Vec<String>) {
        self.watches = watches;
    }

    fn options_at(&self, site: &Site, editor: &Editor) -> Option<BreakpointOptions> {
        self.all(editor)
            .into_iter()
            .find(|(other, _)| other == site)
            .map(|(_, options)| options)
    }

    fn retain_triggers(&mut self, is_kept: impl Fn(&Trigger) -> bool) {
        self.triggers.retain(|(trigger, _)| is_kept(trigger));
        self.revision += 1;
    }
}
