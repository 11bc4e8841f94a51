//! A row of the table of commands, whether it is a menu's own or a pane's.

use super::Global;
use crate::ui::actions::{Action, CommandSpec, Menu, PaneId};
use crate::ui::model::{Keymap, Model};
use crate::ui::panes::{PaneSpec, Panes};

pub struct Command {
    menu: Menu,
    spec: CommandSpec,
    handler: Handler,
}

enum Handler {
    Global(&'static Global),
    /// A pane, and an index among its commands.
    Pane(&'static PaneSpec, usize),
}

/// All that decides whether a command can run.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub model: &'a Model,
    pub panes: &'a Panes,
}

impl Context<'_> {
    /// Whether letters are text in the focused pane.
    pub fn takes_text(self) -> bool {
        self.panes
            .get(self.model.layout.focused())
            .takes_text(self.model)
    }
}

impl Command {
    pub(super) fn global(menu: Menu, definition: &'static Global) -> Self {
        Self {
            menu,
            spec: definition.spec,
            handler: Handler::Global(definition),
        }
    }

    pub(super) fn of_pane(
        menu: Menu,
        pane: &'static PaneSpec,
        index: usize,
        spec: CommandSpec,
    ) -> Self {
        Self {
            menu,
            spec,
            handler: Handler::Pane(pane, index),
        }
    }

    pub fn menu(&self) -> Menu {
        self.menu
    }

    pub fn spec(&self) -> &CommandSpec {
        &self.spec
    }

    pub fn title(&self) -> &'static str {
        self.spec.title
    }

    pub fn is_available(&self, context: Context) -> bool {
        let Context { model, panes } = context;
        (!self.spec.needs_text || context.takes_text())
            && match self.handler {
                Handler::Global(definition) => {
                    definition.is_available.is_none_or(|test| test(model))
                }
                Handler::Pane(pane, index) => {
                    pane.commands
                        .is_available(index, panes.get(pane.docking.pane), model)
                }
            }
    }

    /// Why the command cannot run, given that it is not available.
    pub fn refusal(&self) -> String {
        format!(
            "{} needs {}",
            self.title().trim_end_matches('…'),
            self.spec.need
        )
    }

    /// Whether the command's hint is worth showing, given that it is available.
    pub(super) fn is_timely(&self, Context { model, panes }: Context) -> bool {
        match self.handler {
            Handler::Global(definition) => definition.is_timely.is_none_or(|test| test(model)),
            Handler::Pane(pane, index) => {
                pane.commands
                    .is_timely(index, panes.get(pane.docking.pane), model)
            }
        }
    }

    pub fn run(&self, model: &Model, panes: &mut Panes) -> Action {
        match self.handler {
            Handler::Global(definition) => (definition.run)(model),
            Handler::Pane(pane, index) => {
                pane.commands
                    .run(index, panes.get_mut(pane.docking.pane), model)
            }
        }
    }

    /// The one key that a menu has room for.
    pub fn first_key(&self, keymap: &Keymap) -> String {
        let local = self.spec.local_keys.iter().map(|&key| key.to_owned());
        keymap
            .of(self.title())
            .names()
            .chain(local)
            .next()
            .unwrap_or_default()
    }

    /// All the command's keys, for people to read.
    pub fn describe_keys(&self, keymap: &Keymap) -> String {
        let mut keys = Vec::from_iter(keymap.of(self.title()).names());
        if let Some(PaneId(name)) = self.pane().filter(|_| !self.spec.local_keys.is_empty()) {
            keys.push(format!("{} in {name}", self.spec.local_keys.join(" or ")));
        }
        keys.join(", ")
    }

    /// The keys that the command has in one pane alone.
    pub(super) fn keys_in(&self, pane: PaneId) -> &'static [&'static str] {
        if self.pane() == Some(pane) {
            self.spec.local_keys
        } else {
            &[]
        }
    }

    fn pane(&self) -> Option<PaneId> {
        match self.handler {
            Handler::Global(_) => None,
            Handler::Pane(pane, _) => Some(pane.docking.pane),
        }
    }
}
