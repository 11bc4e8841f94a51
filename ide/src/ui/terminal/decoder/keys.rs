//! Which key a character or a whole escape sequence stands for, in the dialects of xterm, rxvt,
//! Konsole, the Linux console and the kitty keyboard protocol.

use crossterm::event::KeyCode::{self, *};
use crossterm::event::{KeyEvent, KeyModifiers};

const NONE: KeyModifiers = KeyModifiers::NONE;
const SHIFT: KeyModifiers = KeyModifiers::SHIFT;
const CONTROL: KeyModifiers = KeyModifiers::CONTROL;

/// The last character of the Latin alphabets.
const LAST_LATIN: u32 = 0x24f;

pub fn of_character(character: char) -> Option<KeyEvent> {
    let shifted = |base: u8| Char(char::from(character as u8 + base));
    let (code, modifiers) = match character {
        '\r' => (Enter, NONE),
        '\t' => (Tab, NONE),
        '\x1b' => (Esc, NONE),
        '\x7f' => (Backspace, NONE),
        '\0' => (Char(' '), CONTROL),
        '\x01'..='\x1a' => (shifted(b'a' - 1), CONTROL),
        '\x1c'..='\x1f' => (shifted(b'4' - 0x1c), CONTROL),
        _ if character.is_control() => return None,
        _ if character.is_uppercase() => (Char(character), SHIFT),
        _ => (Char(character), NONE),
    };
    Some(KeyEvent::new(code, modifiers))
}

/// `ESC [ [` and a letter.
pub fn of_linux_console(letter: u8) -> Option<KeyEvent> {
    matches!(letter, b'A'..=b'E').then(|| F(letter - b'A' + 1).into())
}

/// `ESC O`, perhaps the modifiers, and a letter.
pub fn of_single_shift(parameters: &str, letter: u8) -> Option<KeyEvent> {
    let held = modifiers(parameters.rsplit(';').next())?;
    let (code, implied) = match letter {
        b'a'..=b'd' => (lettered(letter.to_ascii_uppercase())?, CONTROL),
        b'M' => (Enter, NONE),
        b'X' => (Char('='), NONE),
        // The keypad's signs and digits, in the order of ASCII.
        b'j'..=b'y' => (Char(char::from(letter - b'j' + b'*')), NONE),
        _ => (lettered(letter)?, NONE),
    };
    Some(KeyEvent::new(code, held | implied))
}

/// `ESC [`, the parameters, and the final byte.
pub fn of_control_sequence(parameters: &str, last: u8) -> Option<KeyEvent> {
    let mut fields = parameters.split(';');
    let first = fields.next()?;
    let held = modifiers(fields.next())?;
    let (code, implied) = match (first, last) {
        (_, b'u') => return of_code_points(first, held),
        // xterm's modifyOtherKeys.
        ("27", b'~') => return of_code_points(fields.next()?, held),
        (_, b'~') => (numbered(first)?, NONE),
        (_, b'$') => (numbered(first)?, SHIFT),
        (_, b'^') => (numbered(first)?, CONTROL),
        (_, b'@') => (numbered(first)?, CONTROL | SHIFT),
        ("", b'a'..=b'd') => (lettered(last.to_ascii_uppercase())?, SHIFT),
        ("" | "1", b'Z') => (BackTab, SHIFT),
        // solide never asks where the cursor is, so `ESC [ 1 ; 2 R` is Shift+F3.
        ("" | "1", _) => (lettered(last)?, NONE),
        _ => return None,
    };
    Some(KeyEvent::new(code, held | implied))
}

/// `None` for the release of a key, and for a key with Super, Hyper or Meta, which has no use here.
fn modifiers(field: Option<&str>) -> Option<KeyModifiers> {
    const LOCKS: u32 = 0b1100_0000;
    let field = field.filter(|field| !field.is_empty()).unwrap_or("1");
    let (number, kind) = field.split_once(':').unwrap_or((field, "1"));
    let bits = number.parse::<u32>().ok()?.checked_sub(1)? & !LOCKS;
    let held = [(1, SHIFT), (2, KeyModifiers::ALT), (4, CONTROL)]
        .into_iter()
        .filter(|(bit, _)| bits & bit != 0)
        .map(|(_, modifier)| modifier);
    (bits < 8 && kind != "3").then(|| held.collect())
}

/// The kitty protocol's `key:shifted:base`, where `base` is the key's place on a US keyboard.
fn of_code_points(field: &str, held: KeyModifiers) -> Option<KeyEvent> {
    let mut codes = field.split(':').map(|code| code.parse::<u32>().ok());
    let plain = codes.next()??;
    let shifted = codes.next().flatten().filter(|_| held.contains(SHIFT));
    // With Ctrl or Alt, a Cyrillic or Greek letter means the Latin letter in its place.
    let base = codes.next().flatten();
    let base = base.filter(|_| plain > LAST_LATIN && !(held - SHIFT).is_empty());
    let code = match char::from_u32(base.or(shifted).unwrap_or(plain))? {
        private @ '\u{e000}'..='\u{f8ff}' => functional(private.into())?,
        '\x08' => Backspace,
        letter if held.contains(SHIFT) && letter.is_ascii_lowercase() => {
            Char(letter.to_ascii_uppercase())
        }
        character => of_character(character)?.code,
    };
    Some(KeyEvent::new(code, held))
}

/// The keys that the kitty protocol numbers in Unicode's private area.
fn functional(code: u32) -> Option<KeyCode> {
    const MOVES: [KeyCode; 10] = [
        Left, Right, Up, Down, PageUp, PageDown, Home, End, Insert, Delete,
    ];
    Some(match code {
        57376..=57387 => F((code - 57376 + 13) as u8),
        57399..=57413 => Char(b"0123456789./*-+"[code as usize - 57399].into()),
        57414 => Enter,
        57415 => Char('='),
        57416 => Char(','),
        57417..=57426 => MOVES[code as usize - 57417],
        _ => return None,
    })
}

fn lettered(letter: u8) -> Option<KeyCode> {
    Some(match letter {
        b'A' => Up,
        b'B' => Down,
        b'C' => Right,
        b'D' => Left,
        b'F' => End,
        b'H' => Home,
        b'P'..=b'S' => F(letter - b'P' + 1),
        _ => return None,
    })
}

/// The VT220's numbers, whose gaps are those between the groups of its function keys.
fn numbered(number: &str) -> Option<KeyCode> {
    Some(match number.parse().ok()? {
        1 | 7 => Home,
        2 => Insert,
        3 => Delete,
        4 | 8 => End,
        5 => PageUp,
        6 => PageDown,
        number @ 11..=15 => F(number - 10),
        number @ 17..=21 => F(number - 11),
        number @ 23..=26 => F(number - 12),
        number @ 28..=29 => F(number - 13),
        number @ 31..=34 => F(number - 14),
        _ => return None,
    })
}
