use super::*;
use crate::ui::terminal::Key;

/// Sequences, each with what it stands for.
const SEQUENCES: &[(&str, &str)] = &[
    // xterm, VTE and tmux
    ("\x1b[A", "Up"),
    ("\x1bOH", "Home"),
    ("\x1b[1;2R", "Shift+F3"),
    ("\x1b[1;7B", "Ctrl+Alt+Down"),
    ("\x1b[15;5~", "Ctrl+F5"),
    ("\x1b[24~", "F12"),
    ("\x1b[Z", "Shift+Tab"),
    ("\x1b[27;3;13~", "Alt+Enter"),
    ("\x1bOM", "Enter"),
    ("\x1bOu", "5"),
    // Konsole, and old VTE
    ("\x1bO2R", "Shift+F3"),
    ("\x1bO1;2R", "Shift+F3"),
    // rxvt
    ("\x1b[23$", "Shift+F11"),
    ("\x1b[18^", "Ctrl+F7"),
    ("\x1b[7@", "Ctrl+Shift+Home"),
    ("\x1b[a", "Shift+Up"),
    ("\x1bOd", "Ctrl+Left"),
    // The Linux console
    ("\x1b[[E", "F5"),
    // kitty
    ("\x1b[27u", "Esc"),
    ("\x1b[115;5u", "Ctrl+S"),
    ("\x1b[115;133u", "Ctrl+S"),
    ("\x1b[1099::115;5u", "Ctrl+S"),
    ("\x1b[283::50;3u", "Alt+ě"),
    ("\x1b[44:60;4u", "Alt+<"),
    ("\x1b[107:75;4u", "Alt+Shift+K"),
    ("\x1b[107;67u", "Alt+K"),
    ("\x1b[127;5u", "Ctrl+Backspace"),
    ("\x1b[105;5u", "Tab"),
    ("\x1b[91;5u", "Esc"),
    ("\x1b[13;2~", "Shift+F3"),
    ("\x1b[57414u", "Enter"),
    ("\x1b[57421;5u", "Ctrl+PageUp"),
    // The mouse
    ("\x1b[<0;3;200M", "Down(Left) 2,199"),
    ("\x1b[<65;1;1M", "ScrollDown 0,0"),
    ("\x1b[64;5;6M", "Drag(Left) 4,5"),
    ("\x1b[M #$", "Down(Left) 2,3"),
    // Replies and pastes
    ("\x1b[>0;276;0c", "terminal 0,276"),
    ("\x1b[200~ř\x1b[A\r\x1b[201~", "paste \"ř\\u{1b}[A\\r\""),
    // Without a meaning here
    ("\x1b[<0;3;4m", ""),
    ("\x1b[<35;3;4M", ""),
    ("\x1b[115;9u", ""),
    ("\x1b[115;5:3u", ""),
    ("\x1b[57441;2u", ""),
    ("\x1b[12;40R", ""),
    ("\x1b[I", ""),
    ("\x1b[99999999999999999999;2~", ""),
    ("\x1b[?2026;2$y", ""),
    ("\x1b[?62;4c", ""),
    ("\x1b]11;rgb:0/0/0\x07", ""),
    ("\x1b]52;c;YQ==\x1b\\", ""),
];

fn name(report: Report) -> String {
    match report {
        Report::Input(Event::Key(key)) => Key::from(key).to_string(),
        Report::Input(Event::Mouse(it)) => format!("{:?} {},{}", it.kind, it.column, it.row),
        Report::Input(Event::Paste(text)) => format!("paste {text:?}"),
        Report::DeviceAttributes(kind, version) => format!("terminal {kind},{version}"),
        other => panic!("{other:?}"),
    }
}

/// Decodes reads that follow each other at once. An empty read stands for a long pause.
fn decode(reads: &[&[u8]]) -> String {
    let mut decoder = Decoder::default();
    let mut reports = Vec::new();
    for read in reads.iter().chain(&[&[][..]]) {
        reports.extend(match read {
            [] => decoder.give_up(),
            bytes => decoder.feed(bytes),
        });
    }
    assert_eq!(decoder.patience(), None);
    Vec::from_iter(reports.into_iter().map(name)).join(" ")
}

#[test]
fn a_sequence_means_the_same_wherever_it_is_cut_and_leaves_the_next_key_alone() {
    for (sequence, meaning) in SEQUENCES {
        let bytes = format!("{sequence}x").into_bytes();
        let expected = format!("{meaning} x");
        assert_eq!(decode(&[&bytes]), expected.trim(), "{sequence:?}");
        for cut in 1..bytes.len() {
            // `ESC`, and later `]`, are two keys.
            if !(cut == 1 && bytes[1] == b']') {
                let (first, second) = bytes.split_at(cut);
                assert_eq!(decode(&[first, second]), expected.trim(), "{first:?}");
            }
        }
    }
}

#[test]
fn escape_is_alt_only_with_what_came_at_once() {
    assert_eq!(decode(&[b"\x1b"]), "Esc");
    assert_eq!(
        decode(&[b"\x1bx\x1b\r\x1b\x0b"]),
        "Alt+X Alt+Enter Ctrl+Alt+K"
    );
    assert_eq!(decode(&["\x1bě".as_bytes()]), "Alt+ě");
    assert_eq!(decode(&[b"\x1b", b"x"]), "Esc x");
    assert_eq!(decode(&[b"\x1b\x1b"]), "Esc Esc");
    assert_eq!(decode(&[b"\x1b\x1b[18~x"]), "Alt+F7 x");
    assert_eq!(decode(&[b"\x1b\x1b[<0;1;1M"]), "Esc Down(Left) 0,0");
    assert_eq!(decode(&[b"\x1b\x1b[200~a\x1b[201~"]), "Esc paste \"a\"");
    assert_eq!(decode(&[b"\x1b[", b"", b"a"]), "Alt+[ a");
    assert_eq!(
        decode(&[b"\x1b_a\x1bPa\x1bO\r"]),
        "Alt+_ a Alt+Shift+P a Alt+Shift+O Enter"
    );
    assert_eq!(decode(&[b"\x1bP>|tmux 3.3\x1b\\x"]), "x");
    let burst = [&[b'\0'; BURST][..], b"\x1b"].concat();
    assert!(decode(&[&burst, b"x"]).ends_with("Ctrl+Space Alt+X"));
}

#[test]
fn a_slow_link_turns_no_sequence_into_text() {
    assert_eq!(decode(&[b"\x1b", b"", b"[18~"]), "Esc F7");
    assert_eq!(decode(&[b"\x1b[", b"", b"1;5A"]), "Alt+[ Ctrl+Up");
    assert_eq!(decode(&[b"\x1b", b"", b"[", b"A"]), "Esc [ A");
    assert_eq!(decode(&[b"\x1b", b"", b"OPEN"]), "Esc O P E N");
    assert_eq!(decode(&[b"\x1b[1;", b"", b"x"]), "x");
    assert_eq!(decode(&[b"\x1b[1;\x13"]), "Ctrl+S");
    assert_eq!(decode(&[b"\x1b[200~ab", b"", b"c"]), "paste \"ab\" c");
}

#[test]
fn characters_may_be_cut_and_bad_bytes_show() {
    assert_eq!(decode(&[b"\xc5", b"\x99\xf0\x9f", b"\x98\x80"]), "ř 😀");
    assert_eq!(decode(&[b"\xe8a\xff\xc5"]), "\u{fffd} a \u{fffd} \u{fffd}");
}

#[test]
fn no_bytes_make_it_panic_or_lose_the_next_key() {
    let mut random = fastrand::Rng::with_seed(13);
    let alphabet = b"\x1b\x1b\x1b[[O]P_0123;;:<>?$^~uMmRa\\\x07\r\xc5\x99\xff";
    for _ in 0..20_000 {
        let mut read = || Vec::from_iter((0..6).filter_map(|_| random.choice(alphabet)).copied());
        let reads = [read(), read(), vec![], b"\x13".into()];
        let decoded = decode(&reads.each_ref().map(Vec::as_slice));
        assert!(decoded.ends_with("Ctrl+S"), "{reads:?}");
    }
}
