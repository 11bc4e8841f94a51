//! C#'s strings are UTF-16, and the machine's are Unicode. A string here has one character for
//! each unit: a surrogate is kept as the private-use character that lies 0x100000 above it.

use std::borrow::Cow;

const SURROGATES: u32 = 0x10_0000;

pub fn character(unit: u16) -> char {
    char::from_u32(unit.into())
        .or(char::from_u32(SURROGATES + u32::from(unit)))
        .unwrap_or(char::REPLACEMENT_CHARACTER)
}

pub fn unit(character: char) -> u16 {
    character as u16
}

pub fn encode(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        text.into()
    } else {
        text.encode_utf16().map(character).collect()
    }
}

pub fn decode(encoded: &str) -> Cow<'_, str> {
    if encoded.is_ascii() {
        encoded.into()
    } else {
        String::from_utf16_lossy(&Vec::from_iter(encoded.chars().map(unit))).into()
    }
}
