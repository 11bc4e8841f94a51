//! The settings file, the keys that it binds, and the theme picker.

use super::*;

const VERSION_1: &str = include_str!("../../../workspace/fixtures/config-1.ron");

fn with_settings(text: &str) -> Ide {
    Ide::open(&[("main.sol", MAIN), ("../config.ron", text)])
}

#[test]
fn version_1_loads_and_its_keys_show_wherever_keys_do() {
    let mut ide = with_settings(VERSION_1);
    let preferences = &ide.app.model.preferences;
    assert_eq!(
        (
            ide.app.settings.theme_name(),
            preferences.reopens_files,
            preferences.test_timeout.as_millis()
        ),
        ("light", false, 200)
    );
    ide.shows("Ctrl+G run")
        .press("Alt+3")
        .shows("Ctrl+G runs the program");
    ide.press("Alt+R")
        .shows("Shift+F2")
        .lacks("Ctrl+R")
        .press("Esc");
    ide.press("F1")
        .write("run")
        .shows("Ctrl+G, Alt+X")
        .press("Esc");
    // The command that had the key has lost it.
    ide.press("F1")
        .write("go to line")
        .lacks("Ctrl+G,")
        .lacks("Ctrl+G │")
        .press("Esc");
    ide.press("Ctrl+P").lacks("Open a file").press("Ctrl+R");
    assert!(ide.app.model.runner.state().is_none());
    ide.press("Ctrl+G").wait_for("Finished");
    ide.press("F10")
        .wait_for("▶  3")
        .shows("j over")
        .shows("F5/c continue");
    ide.press("j").wait_for("▶  4");
}

#[test]
fn saving_the_settings_applies_them_and_a_mistake_leads_to_its_line() {
    let mut ide = Ide::open(&[("main.sol", MAIN)]);
    ide.command("Settings")
        .shows("version: 1")
        .press("Ctrl+G")
        .write("7")
        .press("Enter End");
    ide.write(r#""Quit": ["F3"],"#)
        .press("Ctrl+S Left")
        .shows("F3 quit");
    ide.press("Down End Enter")
        .write(r#""Qiut": [],"#)
        .press("Ctrl+S")
        .shows("`Quit`");
    let text = ide.text();
    ide.press("Esc Left").shows("F3 quit");
    let mut ide = Ide::start(ide.end());
    ide.shows("The settings are ignored")
        .press("g")
        .shows("Qiut")
        .shows(" 9:");
    assert_eq!(ide.on_disk("../config.ron"), text);
}

#[test]
fn the_theme_picker_previews_and_changes_nothing_else_in_the_file() {
    let mut ide = with_settings(VERSION_1);
    let light = ide.theme().text;
    ide.command("theme").press("Up");
    let dark = ide.theme().text;
    assert!(dark != light && ide.has_style("Project ─", Style::new().bg(dark.bg.unwrap())));
    assert_eq!(ide.press("Esc").theme().text, light);
    assert_eq!(ide.on_disk("../config.ron"), VERSION_1);
    assert_eq!(ide.command("theme").press("Up Enter").theme().text, dark);
    assert_eq!(
        ide.on_disk("../config.ron"),
        VERSION_1.replace("light", "dark")
    );
}
