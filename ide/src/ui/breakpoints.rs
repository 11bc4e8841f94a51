//! Breakpoints of all kinds and watch expressions: setting, editing and removing them.

use solide_debugger::{Command, Trigger};
use solide_engine::Language;
use solide_engine::vm::Watched;

use super::app::App;
use super::overlays::{Prompt, TermsForm};
use super::panes::Pane;
use super::tabs::Origin;
use crate::editor::Terms;

/// What a breakpoint is on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Site {
    /// A line of the editor's text, counted from 0.
    Line(Origin, usize),
    /// A selector or an object.
    Other(Trigger),
}

impl App {
    /// Those on lines in order, then the others.
    pub fn breakpoints(&self) -> Vec<(Site, Terms)> {
        let mut lines = Vec::from_iter(self.tabs.breakpoints());
        lines.sort_by_key(|&(origin, line, _)| (origin, line));
        let lines = lines
            .into_iter()
            .map(|(origin, line, terms)| (Site::Line(origin.clone(), line), terms.clone()));
        let others = self
            .runner
            .triggers
            .iter()
            .map(|(trigger, terms)| (Site::Other(trigger.clone()), terms.clone()));
        lines.chain(others).collect()
    }

    pub fn terms_at(&self, site: &Site) -> Option<Terms> {
        self.breakpoints()
            .into_iter()
            .find(|(other, _)| other == site)
            .map(|(_, terms)| terms)
    }

    /// Sets or replaces a breakpoint or, without terms, removes it.
    pub fn set_breakpoint(&mut self, site: &Site, terms: Option<Terms>) {
        let triggers = &mut self.runner.triggers;
        match (site, terms) {
            (Site::Line(origin, line), terms) => self.tabs.set_breakpoint(origin, *line, terms),
            (Site::Other(trigger), None) => triggers.retain(|(other, _)| other != trigger),
            (Site::Other(trigger), Some(terms)) => {
                match triggers.iter_mut().find(|(other, _)| other == trigger) {
                    Some((_, old)) => *old = terms,
                    None => triggers.push((trigger.clone(), terms)),
                }
            }
        }
    }

    /// A line of the active tab, unless no program can stop there.
    pub fn site_on(&mut self, line: usize) -> Option<Site> {
        let tab = self
            .tabs
            .active()
            .filter(|tab| line < tab.document.text().line_count())?;
        let runs_as_listing =
            |path| Language::of_path(path).is_some_and(|language| language.stands_alone(path));
        if tab.path().is_some_and(runs_as_listing) {
            let key = self.key_of("Step from the start");
            self.complain(format!(
                "breakpoints go in this program's listing; {key} opens it"
            ));
            return None;
        }
        Some(Site::Line(tab.origin.clone(), line))
    }

    pub fn site_at_cursor(&mut self) -> Option<Site> {
        self.site_on(self.tabs.active()?.document.cursor_line())
    }

    /// Sets a plain breakpoint, or removes the one that is there.
    pub fn toggle_breakpoint(&mut self, site: &Site) {
        self.set_breakpoint(site, self.terms_at(site).is_none().then(Terms::default));
    }

    /// Switches a breakpoint on or off.
    pub fn switch_breakpoint(&mut self, site: &Site) {
        match self.terms_at(site) {
            Some(terms) => self.set_breakpoint(
                site,
                Some(Terms {
                    is_off: !terms.is_off,
                    ..terms
                }),
            ),
            None => self.refuse("this line has no breakpoint"),
        }
    }

    /// Asks for a breakpoint's terms, and sets it if it is not there.
    pub fn edit_breakpoint(&mut self, site: &Site) {
        let terms = self.terms_at(site).unwrap_or_default();
        self.show(TermsForm::new(self.title_of(site), site.clone(), &terms));
    }

    pub fn clear_breakpoints(&mut self) {
        self.tabs.clear_breakpoints();
        self.runner.triggers.clear();
    }

    /// Sets a breakpoint that has no line to show it on, and so says that it has.
    pub fn break_on(&mut self, trigger: Trigger) {
        let site = Site::Other(trigger);
        let terms = Terms {
            is_off: false,
            ..self.terms_at(&site).unwrap_or_default()
        };
        self.set_breakpoint(&site, Some(terms));
        self.inform(format!("✓ a breakpoint is on {}", self.title_of(&site)));
        self.layout.raise(Pane::Breakpoints);
    }

    pub fn ask_to_break_on_selector(&mut self) {
        let prompt = Prompt::new("Break on a selector", "", |app, text| {
            let selector: String = text.split_whitespace().collect();
            if selector.is_empty() {
                return Err("nothing is typed; Esc cancels".into());
            }
            app.break_on(Trigger::Selector(selector));
            Ok(())
        });
        self.show(prompt.with_note("such as  area  or  at:put:,  or a function's name"));
    }

    pub fn title_of(&self, site: &Site) -> String {
        match site {
            Site::Line(origin, line) => {
                let name = origin
                    .path()
                    .map_or_else(|| origin.title(), |path| self.project.name_of(path));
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

    /// Asks for a watch expression, to take the place of `old` or else to be added.
    pub fn ask_for_watch(&mut self, old: Option<String>) {
        let offer = old
            .clone()
            .or_else(|| self.selected_text())
            .unwrap_or_default();
        let prompt = Prompt::new("Watch", &offer, move |app, text| {
            let (text, watches) = (text.trim().to_owned(), &mut app.runner.watches);
            if text.is_empty() {
                return Err("nothing is typed; Esc cancels".into());
            } else if watches.contains(&text) && old.as_ref() != Some(&text) {
                return Err("that is watched already".into());
            }
            match watches
                .iter_mut()
                .find(|watch| Some(&**watch) == old.as_ref())
            {
                Some(watch) => *watch = text,
                None => watches.push(text),
            }
            app.send_watches();
            app.layout.raise(if app.runner.shows_objects() {
                Pane::Outliner
            } else {
                Pane::Breakpoints
            });
            Ok(())
        });
        self.show(
            prompt
                .with_note("an expression, evaluated at every pause")
                .selected(),
        );
    }

    pub fn remove_watch(&mut self, text: &str) {
        self.runner.watches.retain(|watch| watch != text);
        self.send_watches();
    }

    fn send_watches(&self) {
        self.runner
            .send(Command::Watches(self.runner.watches.clone()));
    }
}
