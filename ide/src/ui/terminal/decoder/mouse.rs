//! The three forms in which terminals report the mouse. Each has a button's code, a column and a row.

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::Report;

/// The two older forms add this to their numbers, to make them printable.
const OFFSET: u32 = 32;

pub fn of_sgr(numbers: &[u32], is_release: bool) -> Option<Report> {
    match *numbers {
        [code, column, row] if !is_release => report(code, column, row),
        _ => None,
    }
}

pub fn of_rxvt(numbers: &[u32]) -> Option<Report> {
    match *numbers {
        [code, column, row] => report(code.checked_sub(OFFSET)?, column, row),
        _ => None,
    }
}

pub fn of_bytes(code: u8, column: u8, row: u8) -> Option<Report> {
    let number = |byte| u32::from(byte).checked_sub(OFFSET);
    report(number(code)?, number(column)?, number(row)?)
}

/// `None` for a release, and for a move with no button down.
fn report(code: u32, column: u32, row: u32) -> Option<Report> {
    const MODIFIERS: [(u32, KeyModifiers); 3] = [
        (4, KeyModifiers::SHIFT),
        (8, KeyModifiers::ALT),
        (16, KeyModifiers::CONTROL),
    ];
    let kind = match code & !0b1_1100 {
        0 => MouseEventKind::Down(MouseButton::Left),
        2 => MouseEventKind::Down(MouseButton::Right),
        32 => MouseEventKind::Drag(MouseButton::Left),
        64 => MouseEventKind::ScrollUp,
        65 => MouseEventKind::ScrollDown,
        66 => MouseEventKind::ScrollLeft,
        67 => MouseEventKind::ScrollRight,
        _ => return None,
    };
    let held = MODIFIERS.into_iter().filter(|(bit, _)| code & bit != 0);
    Some(Report::Input(Event::Mouse(MouseEvent {
        kind,
        column: column.saturating_sub(1).try_into().ok()?,
        row: row.saturating_sub(1).try_into().ok()?,
        modifiers: held.map(|(_, modifier)| modifier).collect(),
    })))
}
