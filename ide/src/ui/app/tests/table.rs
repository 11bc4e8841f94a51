//! The table of commands is sound, and the manual agrees with it.

use std::collections::BTreeSet;

use solide_grammar::Grammar;

use super::*;
use crate::ui::actions::Menu;
use crate::ui::commands;
use crate::ui::terminal::Key;

#[test]
fn titles_are_unique_and_keys_are_spelt_as_they_arrive() {
    let mut titles = BTreeSet::new();
    for command in commands::all() {
        assert!(
            titles.insert(command.title()),
            "{} is there twice",
            command.title()
        );
        for &name in command.spec().keys {
            assert_eq!(Key::from(key(name)).to_string(), name);
        }
    }
}

#[test]
fn no_key_hides_another_command_or_a_menu() {
    // The commands that share one of these are never available together.
    let shared = [
        "Alt+Shift+C",
        "Alt+Shift+N",
        "Alt+Shift+S",
        "Ctrl+D",
        "Esc",
        "F10",
        "F11",
        "F12",
        "F2",
        "F4",
        "F5",
    ];
    let mut seen = BTreeSet::new();
    for command in commands::all() {
        for &name in command.spec().keys {
            assert!(seen.insert(name) || shared.contains(&name), "{name}");
            let opens = commands::menu_opened_by(key(name).into());
            assert_eq!(opens.is_some(), name == "Alt+F", "{name}");
        }
    }
}

#[test]
fn the_manual_lists_every_command() {
    let ide = Ide::open(&[]);
    let mut table = String::from("| menu | command | keys |\n|---|---|---|\n");
    for menu in Menu::ALL {
        for command in commands::in_menu(menu) {
            table += &format!(
                "| {} | {} | {} |\n",
                menu.title(),
                command.title(),
                command
                    .describe_keys(&ide.app.model.preferences.keymap)
                    .replace('\\', "\\\\")
                    .replace('|', "\\|")
            );
        }
    }
    let manual = fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys.md")).unwrap();
    assert!(
        manual.ends_with(&table),
        "docs/keys.md should have this table:\n\n{table}"
    );
}

#[test]
fn every_theme_styles_every_capture_of_every_language() {
    for theme in Theme::names().map(|name| Theme::named(name, ColorDepth::TrueColor).unwrap()) {
        for language in Language::all() {
            for capture in Grammar::named(language.grammar())
                .unwrap()
                .highlights()
                .capture_names()
            {
                assert!(theme.syntax(capture).is_some(), "no style for {capture}");
            }
        }
    }
}
