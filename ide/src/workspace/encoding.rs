//! Turns a file's bytes into text and back, so that what was not edited stays byte for byte.
//!
//! Line ends are not touched: the text holds whatever the file held.

use std::fmt;

use encoding_rs::{ISO_8859_2, WINDOWS_1250};

/// How a file stores its text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    charset: Charset,
    byte_order_mark: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Charset {
    #[default]
    Utf8,
    Utf16Le,
    Utf16Be,
    Legacy(&'static encoding_rs::Encoding),
}

/// Why some bytes are no text.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("it is a binary file, not text (byte {offset} is {byte:#04x})")]
    Binary { offset: usize, byte: u8 },
    #[error("it starts as {0} text, but is damaged further on")]
    Damaged(&'static str),
}

/// A character that a file's encoding has no bytes for.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{charset} cannot hold the character {character} (U+{:04X}) on line {line}", *.character as u32)]
pub struct EncodeError {
    charset: &'static str,
    character: char,
    line: usize,
}

impl Encoding {
    /// Recognises or guesses the encoding of `bytes`, and decodes them.
    pub fn decode(bytes: &[u8]) -> Result<(String, Self), DecodeError> {
        let (marked, body) = match bytes {
            [0xEF, 0xBB, 0xBF, body @ ..] => (Some(Charset::Utf8), body),
            [0xFF, 0xFE, body @ ..] => (Some(Charset::Utf16Le), body),
            [0xFE, 0xFF, body @ ..] => (Some(Charset::Utf16Be), body),
            _ => (None, bytes),
        };
        let charset = marked.unwrap_or_else(|| Charset::guess(body));
        let binary = |suspect: fn(u8) -> bool| {
            let offset = bytes.iter().position(|&byte| suspect(byte))?;
            Some(DecodeError::Binary {
                offset,
                byte: bytes[offset],
            })
        };
        // Any bytes at all are valid in a legacy encoding, so there the test must be stricter.
        let suspect: fn(u8) -> bool = match charset {
            Charset::Legacy(_) => |byte| matches!(byte, 0..=6 | 0x0E..=0x19 | 0x1C..=0x1F),
            _ => |byte| byte == 0,
        };
        let text = charset.decode(body);
        let doubtful = match &text {
            Some(text) => matches!(charset, Charset::Legacy(_)) || text.contains('\0'),
            None => marked.is_none(),
        };
        if doubtful && let Some(error) = binary(suspect) {
            return Err(error);
        }
        let text = text.ok_or(DecodeError::Damaged(charset.name()))?;
        let byte_order_mark = marked.is_some();
        Ok((
            text,
            Self {
                charset,
                byte_order_mark,
            },
        ))
    }

    /// The bytes of a file that holds `text`.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, EncodeError> {
        let mark = if self.byte_order_mark { "\u{FEFF}" } else { "" };
        let units = mark.encode_utf16().chain(text.encode_utf16());
        Ok(match self.charset {
            Charset::Utf8 => [mark, text].concat().into_bytes(),
            Charset::Utf16Le => units.flat_map(u16::to_le_bytes).collect(),
            Charset::Utf16Be => units.flat_map(u16::to_be_bytes).collect(),
            Charset::Legacy(table) => {
                let mut bytes = vec![0; text.len()];
                let (result, read, written) = table
                    .new_encoder()
                    .encode_from_utf8_without_replacement(text, &mut bytes, true);
                if let encoding_rs::EncoderResult::Unmappable(character) = result {
                    let line = text[..read].matches('\n').count() + 1;
                    return Err(EncodeError {
                        charset: self.charset.name(),
                        character,
                        line,
                    });
                }
                bytes.truncate(written);
                bytes
            }
        })
    }

    /// Whether the file did not say, and another reading of it is possible.
    pub fn is_guess(self) -> bool {
        self.charset != Charset::Utf8 && !self.byte_order_mark
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let remark = match self.charset {
            _ if self.is_guess() => " (guessed)",
            Charset::Utf8 if self.byte_order_mark => " BOM",
            _ => "",
        };
        write!(f, "{}{remark}", self.charset.name())
    }
}

impl Charset {
    fn guess(bytes: &[u8]) -> Self {
        // Source code is mostly ASCII, which in UTF-16 has a zero for every other byte.
        let pairs = || bytes.chunks_exact(2).take(1024);
        let mostly_ascii = |low: usize| {
            let ascii = |pair: &&[u8]| pair[1 - low] == 0 && matches!(pair[low], 9..=13 | 32..=126);
            pairs().count() > 1 && pairs().filter(ascii).count() * 3 > pairs().count() * 2
        };
        if mostly_ascii(0) {
            Self::Utf16Le
        } else if mostly_ascii(1) {
            Self::Utf16Be
        } else if str::from_utf8(bytes).is_ok() {
            Self::Utf8
        } else if plausibility(bytes, ISO_8859_2) > plausibility(bytes, WINDOWS_1250) {
            Self::Legacy(ISO_8859_2)
        } else {
            Self::Legacy(WINDOWS_1250)
        }
    }

    fn decode(self, bytes: &[u8]) -> Option<String> {
        let table = match self {
            Self::Utf8 => encoding_rs::UTF_8,
            Self::Utf16Le => encoding_rs::UTF_16LE,
            Self::Utf16Be => encoding_rs::UTF_16BE,
            Self::Legacy(table) => table,
        };
        let text = table.decode_without_bom_handling_and_without_replacement(bytes)?;
        Some(text.into_owned())
    }

    fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16Le => "UTF-16LE",
            Self::Utf16Be => "UTF-16BE",
            Self::Legacy(table) if table == ISO_8859_2 => "ISO 8859-2",
            Self::Legacy(_) => "Windows-1250",
        }
    }
}

/// How much `bytes` look like Czech or Polish when read with `table`.
///
/// Only the letters on which the two tables differ count. Two bytes are a letter in both (š or ą,
/// Š or ©), so the letters that only one of the languages has break the tie. A general detector
/// has too little to go on in a program with one accented word.
fn plausibility(bytes: &[u8], table: &'static encoding_rs::Encoding) -> i64 {
    let (text, _) = table.decode_without_bom_handling(bytes);
    let count = |letters: &str| {
        text.chars()
            .filter(|&c| !c.is_ascii() && letters.contains(c))
            .count() as i64
    };
    let controls = text.chars().filter(|c| ('\u{80}'..'\u{A0}').contains(c));
    let czech = count("šťžŠŤŽ") + count("áčďéěíňřúůýÁČĎÉĚÍŇŘÚŮÝ");
    let polish = count("ąśźĄŚŹ") + count("ćęłńżĆĘŁŃŻ");
    czech.max(polish) - 100 * controls.count() as i64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(bytes: &[u8], expected: &str, name: &str) {
        let (text, encoding) = Encoding::decode(bytes).unwrap();
        assert_eq!((&*text, &*encoding.to_string()), (expected, name));
        assert_eq!(encoding.encode(&text).unwrap(), bytes);
    }

    #[test]
    fn unicode_comes_back_as_it_was() {
        check(b"", "", "UTF-8");
        check("a\r\nž\nb\rc".as_bytes(), "a\r\nž\nb\rc", "UTF-8");
        check(b"\xEF\xBB\xBFa\n", "a\n", "UTF-8 BOM");
        check(b"\xFF\xFEa\0\x7E\x01", "až", "UTF-16LE");
        check(b"\xFE\xFF\0a\xD8\x3D\xDC\x0E", "a🐎", "UTF-16BE");
        check(b"a\0b\0\n\0", "ab\n", "UTF-16LE (guessed)");
        check(b"\0a\0b\0\n", "ab\n", "UTF-16BE (guessed)");
    }

    #[test]
    fn czech_and_polish_are_told_apart_in_both_legacy_encodings() {
        for text in [
            "'Příliš žluťoučký kůň'",
            "zażółć gęślą jaźń",
            "další",
            "błąd",
            "śnieg",
        ] {
            check(&WINDOWS_1250.encode(text).0, text, "Windows-1250 (guessed)");
            check(&ISO_8859_2.encode(text).0, text, "ISO 8859-2 (guessed)");
        }
    }

    #[test]
    fn whatever_is_accepted_is_saved_byte_for_byte() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut accepted = 0;
        for _ in 0..5000 {
            let mut bytes = random
                .choice([&b""[..], b"\xFF\xFE", b"\xEF\xBB\xBF"])
                .unwrap()
                .to_vec();
            bytes.extend((0..random.usize(..8)).map(|_| random.u8(..)));
            if let Ok((text, encoding)) = Encoding::decode(&bytes) {
                assert_eq!(encoding.encode(&text).unwrap(), bytes);
                accepted += 1;
            }
        }
        assert!(accepted > 1000);
    }

    #[test]
    fn refusals_name_the_cause() {
        let refusal = |bytes| Encoding::decode(bytes).unwrap_err().to_string();
        assert_eq!(
            refusal(b"\x7FELF\0\0"),
            "it is a binary file, not text (byte 4 is 0x00)"
        );
        assert!(refusal(b"\x89PNG\x01").contains("binary"));
        assert!(refusal(b"\xFF\xFEa").contains("UTF-16LE text, but is damaged"));
        let (_, legacy) = Encoding::decode(b"\x9E").unwrap();
        assert_eq!(
            legacy.encode("ž\nλ").unwrap_err().to_string(),
            "Windows-1250 cannot hold the character λ (U+03BB) on line 2"
        );
    }
}
