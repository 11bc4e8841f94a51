//! The one table of commands, made of the menus' own commands and those of the panes. It feeds the
//! keys, the menus, the palette, the hint line, the help and the manual.

mod command;
mod debug;
mod edit;
mod file;
mod help;
mod project;
mod run;
mod view;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::LazyLock;

use crossterm::event::KeyCode;

pub use self::command::{Command, Context};
use super::actions::{Action, Definition, Menu, Placement};
use super::model::Model;
use super::panes::PANES;
use super::terminal::Key;

/// A command that needs only the model.
type Global = Definition<fn(&Model) -> bool, fn(&Model) -> Action>;

const MENUS: [(Menu, &[Global]); 7] = [
    (Menu::File, file::COMMANDS),
    (Menu::Edit, edit::COMMANDS),
    (Menu::View, view::COMMANDS),
    (Menu::Project, project::COMMANDS),
    (Menu::Run, run::COMMANDS),
    (Menu::Debug, debug::COMMANDS),
    (Menu::Help, help::COMMANDS),
];

/// The commands that go to a pane stand before this one.
const AFTER_PANES: &str = "Hide this pane";

static TABLE: LazyLock<Vec<Command>> = LazyLock::new(assemble);

/// A key with what it does, for the bottom line.
pub struct Hint {
    pub title: &'static str,
    pub key: String,
    pub label: &'static str,
}

/// Menu by menu.
pub fn all() -> impl Iterator<Item = &'static Command> {
    TABLE.iter()
}

pub fn in_menu(menu: Menu) -> Vec<&'static Command> {
    all().filter(|command| command.menu() == menu).collect()
}

/// The command with a title of the table.
pub fn titled(title: &str) -> &'static Command {
    static BY_TITLE: LazyLock<BTreeMap<&str, &Command>> =
        LazyLock::new(|| all().map(|command| (command.title(), command)).collect());
    BY_TITLE[title]
}

/// Alt with its first letter opens a menu.
pub fn menu_opened_by(key: Key) -> Option<Menu> {
    let letter = key
        .code
        .as_char()
        .filter(|_| key.alt && !key.ctrl && !key.shift)?;
    Menu::ALL
        .into_iter()
        .find(|menu| menu.title().starts_with(letter.to_ascii_uppercase()))
}

/// The key that the user most likely meant, given what the terminal has sent.
pub fn intended_key(sent: Key, has_overlay: bool, context: Context) -> Key {
    let keymap = &context.model.preferences.keymap;
    let emulator = keymap.emulator();
    let twin = emulator
        .twin_of(sent)
        .filter(|&twin| !has_overlay && bound_to(twin, context).is_some());
    let fallback = || {
        emulator
            .fallback_for(sent)
            .filter(|_| keymap.titles_with(&sent.to_string()).is_empty())
    };
    twin.or_else(fallback).unwrap_or(sent)
}

/// The command that `key` runs now. Commands may share a key: the first available one has it.
pub fn bound_to(key: Key, context: Context) -> Option<&'static Command> {
    commands_with(key, context).find(|command| command.is_available(context))
}

/// The command that a key or a letter is for, though it cannot run now. Keys that move or delete
/// have a meaning of their own in every pane.
pub fn refused_for(key: Key, context: Context) -> Option<&'static Command> {
    let pane = context.model.layout.focused();
    if !matches!(key.code, KeyCode::Char(_) | KeyCode::F(_))
        || context.panes.get(pane).has_key(key, context.model)
    {
        return None;
    }
    commands_with(key, context).next()
}

/// The commands that have a key in the focused pane alone, and then those that have it everywhere.
fn commands_with(key: Key, context: Context) -> impl Iterator<Item = &'static Command> {
    let name = key.to_string();
    let keymap = &context.model.preferences.keymap;
    let titles = match key.character() {
        Some(_) if context.takes_text() => &[],
        Some(letter) => keymap.titles_with(&letter.to_string()),
        None => keymap.titles_with(&name),
    };
    local_commands(name, context).chain(titles.iter().map(|title| titled(title)))
}

/// What the hint line could show now, by rank. A command with keys of its own in a pane is hinted
/// at only there.
pub fn hints(context: Context) -> Vec<Hint> {
    let ranked = |command: &'static Command| {
        let (rank, label) = command
            .spec()
            .hint
            .filter(|_| command.is_available(context) && command.is_timely(context))?;
        let key = hinted_key(command, context)?;
        let sharing = context.model.preferences.keymap.titles_with(&key).iter();
        let mut rivals =
            local_commands(key.clone(), context).chain(sharing.map(|title| titled(title)));
        let is_taken = command.spec().local_keys.is_empty()
            && rivals
                .find(|rival| rival.is_available(context))
                .is_some_and(|first| first.title() != command.title());
        (!is_taken).then_some((
            rank,
            Hint {
                title: command.title(),
                key,
                label,
            },
        ))
    };
    let mut hints = Vec::from_iter(all().filter_map(ranked));
    hints.sort_by_key(|&(rank, _)| rank);
    hints.into_iter().map(|(_, hint)| hint).collect()
}

/// The commands that have a key in the focused pane alone.
fn local_commands(key: String, context: Context) -> impl Iterator<Item = &'static Command> + use<> {
    let pane = context.model.layout.focused();
    let local = all().filter(|command| !command.spec().local_keys.is_empty());
    local.filter(move |command| command.keys_in(pane).contains(&&*key))
}

fn hinted_key(command: &Command, context: Context) -> Option<String> {
    if !command.spec().local_keys.is_empty() {
        return command
            .keys_in(context.model.layout.focused())
            .first()
            .map(|&key| key.into());
    }
    let bindings = context.model.preferences.keymap.of(command.title());
    match (
        bindings.shown.first(),
        bindings.letters.first().filter(|_| !context.takes_text()),
    ) {
        // Terminals swallow F-keys, so a letter that does the same is worth its room.
        (Some(key), Some(letter)) if key.starts_with('F') => Some(format!("{key}/{letter}")),
        (_, Some(letter)) => Some(letter.to_string()),
        (key, None) => key.cloned(),
    }
}

/// Puts each pane's commands where they ask to stand among those of the menus.
fn assemble() -> Vec<Command> {
    let own = |&(menu, commands): &(Menu, &'static [Global])| {
        commands
            .iter()
            .map(move |command| Command::global(menu, command))
    };
    let mut table = Vec::from_iter(MENUS.iter().flat_map(own));
    let mut of_panes = Vec::from_iter(PANES.iter().flat_map(|pane| {
        pane.commands
            .specs()
            .into_iter()
            .enumerate()
            .map(move |(index, spec)| (pane, index, spec))
    }));
    // Those that go to a pane come first, as their keys lie on the keyboard: 1 to 9, 0, and none.
    of_panes.sort_by_key(|(.., spec)| match (spec.placement, spec.keys) {
        (Placement::AmongPanes, ["Alt+0", ..]) => (1, ""),
        (Placement::AmongPanes, [key, ..]) => (0, *key),
        (Placement::AmongPanes, []) => (2, ""),
        _ => (3, ""),
    });
    for (pane, index, spec) in of_panes {
        let before = |title: &str| {
            let place = table
                .iter()
                .position(|command| command.title() == title)
                .expect("the table has it");
            (table[place].menu(), place)
        };
        let (menu, place) = match spec.placement {
            Placement::AtEndOf(menu) => (
                menu,
                table.partition_point(|command| command.menu() <= menu),
            ),
            Placement::Before(title) => before(title),
            Placement::AmongPanes => before(AFTER_PANES),
        };
        table.insert(place, Command::of_pane(menu, pane, index, spec));
    }
    table
}

fn has_tab(model: &Model) -> bool {
    model.editor.buffer().is_some()
}

fn is_in_text(model: &Model) -> bool {
    model.focused_buffer().is_some()
}

fn is_typing(model: &Model) -> bool {
    model.edited_buffer().is_some()
}

/// The file that the editor shows.
fn shown_file(model: &Model) -> Option<PathBuf> {
    Some(model.editor.buffer()?.path()?.to_owned())
}

fn has_file(model: &Model) -> bool {
    shown_file(model).is_some()
}
