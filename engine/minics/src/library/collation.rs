//! The order of strings in the invariant culture, for ASCII and the common Latin letters.

use std::cmp::Ordering;

use super::strings::lower;

/// The signs that come before the digits, in this order.
const SIGNS: &str = " \t\n\r!\"#$%&()*,./:;?@[\\]^_`{|}~+<=>";

/// Each letter, with those that differ from it only by an accent.
const ACCENTED: &str =
    "aáàâäãåą cćčç dď eéèêëěę iíìîï lĺľł nńňñ oóòôöõőø rŕř sśš tť uúùûüůű yýÿ zźżž";

/// Compares two strings as a dictionary does: by the letters, then the accents, then the case, and
/// last by the hyphens and apostrophes.
pub fn compare(a: &str, b: &str, ignores_case: bool) -> Ordering {
    let is_minor = |character: &char| matches!(character, '-' | '\'');
    let by = |key: fn(char) -> u32| {
        let [a, b] = [a, b].map(|text| text.chars().filter(|c| !is_minor(c)).map(key));
        a.cmp(b)
    };
    let minor = || {
        let [a, b] = [a, b].map(|text| text.chars().enumerate().filter(|(_, c)| is_minor(c)));
        a.cmp(b)
    };
    by(|character| weights(character).0)
        .then_with(|| by(|character| weights(character).1))
        .then_with(|| {
            if ignores_case {
                Ordering::Equal
            } else {
                by(|character| character.is_uppercase().into())
            }
        })
        .then_with(minor)
}

/// The place of a character's letter, and that of its accent.
fn weights(character: char) -> (u32, u32) {
    let small = lower(character);
    let (letter, accent) = match small {
        _ if small.is_ascii_alphanumeric() => (small, 0),
        _ if let Some(place) = SIGNS.find(small) => return (place as u32, 0),
        _ => ACCENTED
            .split(' ')
            .find_map(|kin| Some((kin.chars().next()?, kin.find(small)?)))
            .unwrap_or((small, 0)),
    };
    (SIGNS.len() as u32 + u32::from(letter), accent as u32)
}
