//! Turns the terminal's bytes into keys, pastes and reports of the mouse.
//!
//! The end of an escape sequence is found by its form alone, and only then is its meaning looked up.
//! So a sequence that means nothing here is dropped whole, and never becomes text. The readers of
//! crossterm and termina do both at once, and type the rest of a sequence that they do not know.

mod keys;
mod mouse;
#[cfg(test)]
mod tests;

use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};

const ESC: u8 = 0x1b;
const BEL: u8 = 0x07;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

/// How the replies start that hold a text. Other bytes after `ESC P` or `ESC _` are keys.
const STRING_STARTS: [&[u8]; 7] = [b"P>|", b"P!|", b"P0$r", b"P1$r", b"P0+r", b"P1+r", b"_Gi"];

/// How long bytes that are a key by themselves wait to become part of a longer sequence.
const KEY_WAIT: Duration = Duration::from_millis(20);

/// How long the rest of a sequence or a paste is waited for. Only a slow link takes any time.
const SEQUENCE_WAIT: Duration = Duration::from_secs(1);
const PASTE_WAIT: Duration = Duration::from_secs(5);

/// A read of so many bytes has been ended by a full buffer, not by the end of a key.
const BURST: usize = 1024;

#[derive(Debug, PartialEq)]
pub enum Report {
    Input(Event),
    /// The terminal's kind and version, in answer to `ESC [ > c`.
    DeviceAttributes(u32, u32),
}

#[derive(Default)]
pub struct Decoder {
    /// The bytes that are no whole sequence yet.
    pending: Vec<u8>,
    /// Within a paste, how many of the pending bytes have been searched for its end.
    searched: Option<usize>,
    /// Whether the last read ended with an `ESC` that is most likely the Esc key.
    ended_with_escape: bool,
    /// The bytes that were taken for a key because nothing followed them in time.
    given_up: Vec<u8>,
}

/// A whole sequence's length, and its meaning if it has one.
type Token = (usize, Option<Report>);

impl Decoder {
    /// Takes the bytes of one read.
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Report> {
        let mut reports = Vec::new();
        // A terminal writes Alt and its letter at once, so a later letter is a key of its own.
        if self.ended_with_escape && !matches!(bytes.first(), Some(b'[' | b'O')) {
            reports = self.give_up();
        }
        let mut late = std::mem::take(&mut self.given_up);
        if !late.is_empty() && bytes.len() > 1 {
            late.extend(bytes);
            if is_sequence(&late) {
                self.pending = late[..late.len() - bytes.len()].to_vec();
            }
        }
        self.pending.extend(bytes);
        reports.extend(self.decode(false));
        self.ended_with_escape =
            self.searched.is_none() && self.pending == [ESC] && bytes.len() < BURST;
        reports
    }

    /// How long to wait for more bytes before [`Self::give_up`]; `None` if nothing is pending.
    pub fn patience(&self) -> Option<Duration> {
        match &*self.pending {
            _ if self.searched.is_some() => Some(PASTE_WAIT),
            [] => None,
            bytes if is_key_by_itself(bytes) => Some(KEY_WAIT),
            _ => Some(SEQUENCE_WAIT),
        }
    }

    /// Makes the best of what is pending, since no more has come.
    pub fn give_up(&mut self) -> Vec<Report> {
        self.ended_with_escape = false;
        if self.searched.is_none() && is_key_by_itself(&self.pending) {
            self.given_up = self.pending.clone();
        }
        self.decode(true)
    }

    fn decode(&mut self, is_last: bool) -> Vec<Report> {
        let mut reports = Vec::new();
        let mut start = 0;
        loop {
            let rest = &self.pending[start..];
            let token = match &mut self.searched {
                Some(searched) => {
                    let token = paste(rest, *searched, is_last);
                    self.searched = token.is_none().then_some(rest.len());
                    token
                }
                None if rest.starts_with(PASTE_START) => {
                    self.searched = Some(0);
                    Some((PASTE_START.len(), None))
                }
                None => token(rest, is_last),
            };
            let Some((length, report)) = token else {
                break;
            };
            reports.extend(report);
            start += length;
        }
        self.pending.drain(..start);
        reports
    }
}

/// Esc, or Alt with a character that also starts sequences.
fn is_key_by_itself(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [ESC] | [ESC, ESC] | [ESC, b'[' | b'O' | b']' | b'P' | b'_']
    )
}

/// Whether the bytes start with a control sequence that has a meaning.
fn is_sequence(bytes: &[u8]) -> bool {
    bytes.starts_with(PASTE_START)
        || matches!(bytes, [ESC, b'[' | b'O', ..])
            && token(bytes, false).is_some_and(|(length, report)| {
                report.is_some() && bytes.get(length).is_none_or(|&next| next == ESC)
            })
}

/// The text up to the end of a paste, which is not within the first `searched` bytes.
fn paste(bytes: &[u8], searched: usize, is_last: bool) -> Option<Token> {
    let from = searched.saturating_sub(PASTE_END.len());
    let found = bytes[from..]
        .windows(PASTE_END.len())
        .position(|window| window == PASTE_END);
    let (end, length) = match found {
        Some(offset) => (from + offset, from + offset + PASTE_END.len()),
        None if is_last => (bytes.len(), bytes.len()),
        None => return None,
    };
    let text = String::from_utf8_lossy(&bytes[..end]).into_owned();
    Some((length, Some(Report::Input(Event::Paste(text)))))
}

/// The first sequence of the bytes; `None` if it is not whole and more bytes may come.
fn token(bytes: &[u8], is_last: bool) -> Option<Token> {
    let escape = || Some((1, key_report(Some(KeyCode::Esc.into()))));
    match bytes {
        [] => None,
        _ if !is_last && is_key_by_itself(bytes) => None,
        [ESC] => escape(),
        // rxvt and PuTTY put another `ESC` before a key's sequence for Alt.
        [ESC, ESC, b'[' | b'O', ..] => match token(&bytes[1..], is_last)? {
            (length, Some(Report::Input(Event::Key(key)))) if bytes[length] != b'u' => {
                Some((length + 1, key_report(Some(with_alt(key)))))
            }
            _ => escape(),
        },
        [ESC, ESC, ..] => escape(),
        [ESC, b'[' | b'O', _, ..] => control_sequence(bytes, is_last),
        [ESC, b']', b'0'..=b'9', ..] => string(bytes, is_last),
        [ESC, rest @ ..] if STRING_STARTS.iter().any(|start| rest.starts_with(start)) => {
            string(bytes, is_last)
        }
        [ESC, rest @ ..] => {
            let (length, key) = character(rest, is_last)?;
            Some((length + 1, key_report(key.map(with_alt))))
        }
        _ => character(bytes, is_last).map(|(length, key)| (length, key_report(key))),
    }
}

/// A sequence that starts with `ESC [` or `ESC O`: parameters, and a final byte.
fn control_sequence(bytes: &[u8], is_last: bool) -> Option<Token> {
    let unfinished = is_last.then_some((bytes.len(), None));
    match bytes[1..] {
        // The oldest form of the mouse's reports has three raw bytes.
        [b'[', b'M', button, x, y, ..] => return Some((6, mouse::of_bytes(button, x, y))),
        [b'[', b'[', letter, ..] => return Some((4, key_report(keys::of_linux_console(letter)))),
        [b'[', b'M' | b'[', ..] => return unfinished,
        _ => {}
    }
    // In a standard reply `$` precedes the final byte. After a bare number, it is rxvt's Shift.
    let is_final = |index: usize| match bytes[index] {
        b'$' => bytes[2..index].iter().all(u8::is_ascii_digit),
        byte => !(0x20..0x40).contains(&byte),
    };
    let Some(end) = (2..bytes.len()).find(|&index| is_final(index)) else {
        return unfinished;
    };
    if !bytes[end].is_ascii_graphic() {
        // Another key has broken in. Without parameters, the start was Alt with `[` or `O`.
        return if end == 2 {
            token(&bytes[..2], true)
        } else {
            Some((end, None))
        };
    }
    let parameters = str::from_utf8(&bytes[2..end]).expect("the bytes are ASCII");
    Some((end + 1, meaning(bytes[1], parameters, bytes[end])))
}

fn meaning(introducer: u8, parameters: &str, last: u8) -> Option<Report> {
    let numbers = |text: &str| {
        text.split(';')
            .map(|number| number.parse().ok())
            .collect::<Option<Vec<u32>>>()
    };
    match (introducer, parameters.split_at_checked(1), last) {
        (b'O', ..) => key_report(keys::of_single_shift(parameters, last)),
        (_, Some(("<", rest)), b'M' | b'm') => mouse::of_sgr(&numbers(rest)?, last == b'm'),
        (_, _, b'M') => mouse::of_rxvt(&numbers(parameters)?),
        (_, Some((">", rest)), b'c') => match numbers(rest)?[..] {
            [kind, version, ..] => Some(Report::DeviceAttributes(kind, version)),
            _ => None,
        },
        _ => key_report(keys::of_control_sequence(parameters, last)),
    }
}

/// A reply that holds a text. solide asks for none, but the program before it may have.
fn string(bytes: &[u8], is_last: bool) -> Option<Token> {
    let end = (2..bytes.len()).find_map(|index| match bytes[index..] {
        [BEL, ..] => Some(index + 1),
        [ESC, b'\\', ..] => Some(index + 2),
        [ESC, _, ..] => Some(index),
        _ => None,
    });
    Some((end.or(is_last.then_some(bytes.len()))?, None))
}

/// The first character of the bytes, with its length. Bytes that are not UTF-8 type U+FFFD.
fn character(bytes: &[u8], is_last: bool) -> Option<(usize, Option<KeyEvent>)> {
    let head = &bytes[..bytes.len().min(4)];
    let chunk = head.utf8_chunks().next()?;
    if let Some(character) = chunk.valid().chars().next() {
        return Some((character.len_utf8(), keys::of_character(character)));
    }
    let is_unfinished = str::from_utf8(head).is_err_and(|error| error.error_len().is_none());
    (is_last || !is_unfinished).then(|| {
        let key = keys::of_character(char::REPLACEMENT_CHARACTER);
        (chunk.invalid().len(), key)
    })
}

fn with_alt(key: KeyEvent) -> KeyEvent {
    KeyEvent::new(key.code, key.modifiers | KeyModifiers::ALT)
}

fn key_report(key: Option<KeyEvent>) -> Option<Report> {
    Some(Report::Input(Event::Key(key?)))
}
