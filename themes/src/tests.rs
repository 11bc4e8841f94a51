//! Every theme is complete and legible at every depth; a faulty one is refused with the cause.

use ratatui_core::style::Color;

use super::ColorDepth::*;
use super::*;

#[test]
fn what_must_stand_out_does_so_at_every_depth() {
    for name in Theme::names() {
        for depth in [TrueColor, Ansi256, Ansi16, Monochrome] {
            let theme = Theme::named(name, depth).unwrap();
            for style in [
                theme.selection,
                theme.chosen,
                theme.chosen_unfocused,
                theme.title_focused,
                theme.search_match,
                theme.error_span,
                theme.warning_span,
                theme.current_expression,
                theme.caller_expression,
                theme.changed_value,
                theme.found_slot,
            ] {
                let shown = theme.text.patch(style);
                assert_ne!(shown, theme.text, "{name} at {depth:?}");
                let legible = shown.fg != shown.bg || matches!(shown.fg, None | Some(Color::Reset));
                assert!(legible, "{name} at {depth:?}: {shown:?}");
            }
        }
    }
}

#[test]
fn no_theme_uses_more_colours_than_the_terminal_has() {
    for name in Theme::names() {
        let styles = |depth| format!("{:?}", Theme::named(name, depth).unwrap());
        assert!(!styles(Ansi256).contains("Rgb"));
        assert!(!styles(Ansi16).contains("Rgb") && !styles(Ansi16).contains("Indexed"));
        let plain = Theme::named(name, Monochrome).unwrap();
        assert_eq!(plain.text, Style::new());
        assert_eq!((plain.selection.fg, plain.selection.bg), (None, None));
    }
    assert_eq!(
        Theme::named("16-colours", TrueColor),
        Theme::named("16-colours", Ansi16)
    );
    assert!(matches!(
        Theme::named("dark", Ansi256).unwrap().text.bg,
        Some(Color::Indexed(_))
    ));
}

#[test]
fn a_capture_falls_back_to_its_prefix() {
    let theme = Theme::named("dark", TrueColor).unwrap();
    assert_eq!(
        theme.syntax("string.special.path"),
        Some(theme.syntax["string"])
    );
    assert_eq!(theme.syntax("unheard.of"), None);
}

#[test]
fn faults_are_named() {
    let error = |from, to| {
        let source = BUILTIN[0].1.replacen(from, to, 1);
        Theme::from_ron(&source, TrueColor).unwrap_err().to_string()
    };
    assert!(error("version: 1", "version: 2").contains("format version 2"));
    assert!(error("\"folder\"", "\"fodler\"").contains("no style for `folder`"));
    assert!(error("ui: {", "ui: { \"cat\": (),").contains("`cat`"));
    assert!(error("fg: \"text\"", "fg: \"mauve\"").contains("`mauve`"));
    assert!(error("version: 1", "version 1").starts_with("3:"));
}

#[test]
fn the_environment_decides_the_depth() {
    let detect = |pairs: &[(&str, &str)]| {
        ColorDepth::detect(|name| Some(pairs.iter().find(|pair| pair.0 == name)?.1.to_owned()))
    };
    assert_eq!(detect(&[]), Ansi16);
    for term in ["xterm-kitty", "alacritty", "foot-extra", "xterm-ghostty"] {
        assert_eq!(detect(&[("TERM", term)]), TrueColor);
    }
    assert_eq!(
        detect(&[("TERM", "tmux-256color"), ("NO_COLOR", "")]),
        Ansi256
    );
    assert_eq!(detect(&[("COLORTERM", "truecolor")]), TrueColor);
    assert_eq!(
        detect(&[("COLORTERM", "truecolor"), ("NO_COLOR", "1")]),
        Monochrome
    );
}
