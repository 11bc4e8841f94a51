//! Seeded random keys, clicks and sizes, down to 1×1.

use fastrand::Rng;

use super::*;
use crate::ui::commands;

const KEYS: &str = "Enter Enter Enter Esc Esc Esc Tab Shift+Tab Backspace Delete Left Right Up Down Home End PageUp \
    PageDown Shift+Down Ctrl+Shift+Left Ctrl+End Ctrl+Backspace Alt+X Alt+V Alt+H Alt+O a b c d e f i l m n o p r s t u v";

/// No `/`, so that no name typed into a prompt is a path.
const TEXTS: [&str; 10] = [
    "漢字",
    "👨‍👩‍👧",
    "e\u{301}",
    "\u{301}",
    "[|",
    "]",
    "'",
    " x := y.",
    "\x1b[1m\t",
    "\r\n",
];

fn random_event(random: &mut Rng, keys: &[&str], (columns, rows): (u16, u16)) -> terminal::Event {
    use MouseEventKind::*;
    let text = random.choice(TEXTS).unwrap();
    match random.u8(..10) {
        0 => terminal::Event::Paste(text.repeat(random.usize(1..30))),
        1 => terminal::Event::Key(KeyCode::Char(text.chars().next().unwrap()).into()),
        2..5 => terminal::Event::Mouse(MouseEvent {
            kind: random
                .choice([
                    Down(MouseButton::Left),
                    Down(MouseButton::Left),
                    Drag(MouseButton::Left),
                    ScrollDown,
                    ScrollUp,
                    ScrollRight,
                ])
                .unwrap(),
            column: random.u16(..columns + 2),
            row: random.u16(..rows + 2),
            modifiers: random
                .choice([
                    KeyModifiers::NONE,
                    KeyModifiers::NONE,
                    KeyModifiers::SHIFT,
                    KeyModifiers::ALT,
                ])
                .unwrap(),
        }),
        _ => terminal::Event::Key(key(random.choice(keys).unwrap())),
    }
}

#[test]
fn no_input_at_any_size_panics_or_lets_a_control_character_through() {
    for seed in 0..12 {
        let mut ide = Ide::open(&[
            ("main.sol", &MAIN.replace("1.", "'漢🐎\u{301}' q r.")),
            ("lib/漢\x07.sol", "class\r\n\t}"),
        ]);
        shake(ide.wait_for("✗"), seed, 600);
    }
}

#[test]
fn nor_does_any_while_a_program_is_paused() {
    let program = "class Main : Object { run [|\n\
        _ := (String read) print.\n\
        _ := 1000 timesRepeat: [ :i | _ := self me: self. _ := self turn: i. ].\n] }";
    for seed in 0..24 {
        let mut ide = Ide::open(&[("main.sol", program)]);
        ide.press("F10").wait_for("paused");
        ide.press("F10").wait_for("waiting for input");
        ide.write("\x1b[1m漢\x07").press("Enter").wait_for("paused");
        shake(&mut ide, seed, 100);
    }
}

#[test]
fn nor_does_any_in_the_form_that_replaces() {
    let mut ide = Ide::open(&[("main.sol", &TEXTS.concat().repeat(9))]);
    for seed in 0..40 {
        ide.app.overlays.clear();
        ide.resize(80, 24).press("Alt+Y");
        if !ide.app.model.search.query().is_regex {
            ide.press("Alt+X");
        }
        ide.write([r"\W", r"(?s).{0,3}", r"\s*"][seed as usize % 3])
            .wait_for(" matches");
        shake(&mut ide, seed, 12);
    }
}

/// Draws so many frames, with random events between them.
fn shake(ide: &mut Ide, seed: u64, frames: usize) {
    let bound = commands::all()
        .flat_map(|command| command.spec().keys)
        .copied();
    let keys: Vec<_> = KEYS.split(' ').chain(bound).collect();
    let mut random = Rng::with_seed(seed);
    let mut size = (80, 24);
    for _ in 0..frames {
        if random.u8(..25) == 0 {
            let (columns, rows) = random
                .choice([(2, 2), (8, 6), (50, 16), (120, 36)])
                .unwrap();
            size = (random.u16(1..=columns), random.u16(1..=rows));
            ide.resize(size.0, size.1);
        }
        if let Some(event) = ide
            .deferred
            .pop_front()
            .or_else(|| ide.events.try_recv().ok())
        {
            ide.app.handle(event);
        }
        // As in a burst, some events come with no frame between them.
        for _ in 0..random.u8(..3) {
            ide.app
                .handle(Event::Terminal(random_event(&mut random, &keys, size)));
        }
        ide.settle();
        let cells = &ide.terminal.backend().buffer().content;
        assert!(
            cells
                .iter()
                .all(|cell| !cell.symbol().contains(char::is_control)),
            "seed {seed}"
        );
    }
}
