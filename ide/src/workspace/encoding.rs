//! Turns a file's bytes into text and back, so that what was not edited stays byte for byte.
//!
//! The text holds the file's own line ends, with one exception. Where every line ends in a bare
//! CR, which no lexer takes for a line end, the text has LF in its place.

use std::borrow::Cow;
use std::fmt;
use std::sync::OnceLock;

use encoding_rs::{ISO_8859_2, WINDOWS_1250};
use serde::{Deserialize, Serialize};

/// What the user has said that files are in, where they do not say it themselves.
static ASSUMED: OnceLock<Charset> = OnceLock::new();

/// How a file stores its text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
pub struct Encoding {
    charset: Charset,
    byte_order_mark: bool,
    /// Whether the user has chosen the encoding.
    is_chosen: bool,
    ends_lines_with_cr: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
enum Charset {
    #[default]
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1250,
    Latin2,
}

/// Why some bytes are no text.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("it is a binary file, not text (byte {offset} is {byte:#04x})")]
    Binary { offset: usize, byte: u8 },
    #[error("it starts as {0} text, but is damaged further on")]
    Damaged(&'static str),
    #[error("it is not valid {0}")]
    Invalid(&'static str),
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
    /// The encodings that a user can choose.
    pub fn choices() -> [Self; 6] {
        use Charset::*;
        [
            (Utf8, false),
            (Utf8, true),
            (Utf16Le, true),
            (Utf16Be, true),
            (Windows1250, false),
            (Latin2, false),
        ]
        .map(|(charset, byte_order_mark)| Self {
            charset,
            byte_order_mark,
            is_chosen: true,
            ends_lines_with_cr: false,
        })
    }

    /// The names that [`Self::assume`] takes.
    pub const NAMES: [&str; 5] = [
        "utf-8",
        "utf-16le",
        "utf-16be",
        "windows-1250",
        "iso-8859-2",
    ];

    /// From now on, this process reads in the named encoding whatever it would have guessed at.
    pub fn assume(name: &str) {
        let table = encoding_rs::Encoding::for_label(name.as_bytes());
        let mut charsets = Self::choices().into_iter().map(|choice| choice.charset);
        if let Some(charset) = charsets.find(|charset| Some(charset.table()) == table) {
            ASSUMED.get_or_init(|| charset);
        }
    }

    /// What the start of a file says or suggests that its encoding is.
    pub fn guess(bytes: &[u8]) -> Self {
        let marked = [Charset::Utf8, Charset::Utf16Le, Charset::Utf16Be]
            .into_iter()
            .find(|charset| charset.strip_byte_order_mark(bytes).is_some());
        let found = Self {
            charset: marked.unwrap_or_else(|| Charset::guess(bytes)),
            byte_order_mark: marked.is_some(),
            ..Self::default()
        };
        match ASSUMED.get() {
            Some(&charset) if found.is_guess() || marked.is_none() && bytes.contains(&0) => Self {
                charset,
                is_chosen: true,
                ..found
            },
            _ => found,
        }
    }

    /// Recognises or guesses the encoding of `bytes`, and decodes them.
    pub fn decode(bytes: &[u8]) -> Result<(String, Self), DecodeError> {
        Self::guess(bytes).read(bytes)
    }

    /// Decodes `bytes` with this character set. The mark and the line ends are as the bytes have them.
    pub fn read(self, bytes: &[u8]) -> Result<(String, Self), DecodeError> {
        let Self {
            charset, is_chosen, ..
        } = self;
        let strip_byte_order_mark = charset.strip_byte_order_mark(bytes);
        let text = charset
            .table()
            .decode_without_bom_handling_and_without_replacement(
                strip_byte_order_mark.unwrap_or(bytes),
            );
        let is_suspect = |&byte: &u8| self.is_binary(byte.into());
        let is_doubtful = match &text {
            Some(text) => charset.is_legacy() || text.contains('\0'),
            None => strip_byte_order_mark.is_none() && !is_chosen,
        };
        if is_doubtful && let Some(offset) = bytes.iter().position(is_suspect) {
            return Err(DecodeError::Binary {
                offset,
                byte: bytes[offset],
            });
        }
        let text = text.ok_or(match strip_byte_order_mark {
            Some(_) => DecodeError::Damaged(charset.name()),
            None => DecodeError::Invalid(charset.name()),
        })?;
        let ends_lines_with_cr = !text.contains('\n') && text.contains('\r');
        let text = if ends_lines_with_cr {
            text.replace('\r', "\n")
        } else {
            text.into_owned()
        };
        Ok((
            text,
            Self {
                charset,
                byte_order_mark: strip_byte_order_mark.is_some(),
                is_chosen,
                ends_lines_with_cr,
            },
        ))
    }

    /// The encoding `other`, with this encoding's line ends.
    pub fn changed_to(self, other: Self) -> Self {
        Self {
            ends_lines_with_cr: self.ends_lines_with_cr,
            ..other
        }
    }

    /// The bytes of a file that holds `text`.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, EncodeError> {
        let stored = if self.ends_lines_with_cr {
            Cow::Owned(text.replace('\n', "\r"))
        } else {
            Cow::Borrowed(text)
        };
        let mark = if self.byte_order_mark { "\u{FEFF}" } else { "" };
        let units = mark.encode_utf16().chain(stored.encode_utf16());
        Ok(match self.charset {
            Charset::Utf8 => [mark, &stored].concat().into_bytes(),
            Charset::Utf16Le => units.flat_map(u16::to_le_bytes).collect(),
            Charset::Utf16Be => units.flat_map(u16::to_be_bytes).collect(),
            Charset::Windows1250 | Charset::Latin2 => {
                let mut bytes = vec![0; text.len()];
                let (result, read, written) = self
                    .charset
                    .table()
                    .new_encoder()
                    .encode_from_utf8_without_replacement(&stored, &mut bytes, true);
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

    /// Whether the file did not say what its encoding is, and another reading of it is possible.
    pub fn is_guess(self) -> bool {
        self.charset != Charset::Utf8 && !self.byte_order_mark && !self.is_chosen
    }

    pub fn is_chosen(self) -> bool {
        self.is_chosen
    }

    /// Whether a character makes a file no text. Any bytes at all are valid in a legacy encoding,
    /// so there the test is stricter.
    pub fn is_binary(self, character: char) -> bool {
        character == '\0'
            || self.is_legacy()
                && matches!(character, '\x01'..='\x06' | '\x0E'..='\x19' | '\x1C'..='\x1F')
    }

    pub fn is_legacy(self) -> bool {
        self.charset.is_legacy()
    }

    /// Whether a byte 0x0A need not be a line end.
    pub fn is_wide(self) -> bool {
        matches!(self.charset, Charset::Utf16Le | Charset::Utf16Be)
    }

    pub fn ends_lines_with_cr(self) -> bool {
        self.ends_lines_with_cr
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
        // In UTF-16, every other byte of ASCII and of Europe's alphabets is below 5. Text in the
        // other encodings has no such bytes.
        let pairs = || bytes.as_chunks().0.iter().take(1024);
        let is_european = |unit: u16| {
            matches!(unit, 9..=13 | 32..=126)
                || unit < 0x500 && char::from_u32(unit.into()).is_some_and(char::is_alphabetic)
        };
        let score =
            |unit: fn([u8; 2]) -> u16| pairs().filter(|&&pair| is_european(unit(pair))).count();
        let little = score(u16::from_le_bytes);
        let big = score(u16::from_be_bytes);
        let is_wide = pairs().count() > 1 && little.max(big) * 2 > pairs().count();
        if is_wide && little >= big {
            Self::Utf16Le
        } else if is_wide {
            Self::Utf16Be
        } else if str::from_utf8(bytes).is_ok() {
            Self::Utf8
        } else if language_score(bytes, ISO_8859_2) > language_score(bytes, WINDOWS_1250) {
            Self::Latin2
        } else {
            Self::Windows1250
        }
    }

    /// What follows the character set's byte-order mark, if `bytes` start with the mark.
    fn strip_byte_order_mark(self, bytes: &[u8]) -> Option<&[u8]> {
        let (table, length) = encoding_rs::Encoding::for_bom(bytes)?;
        (table == self.table()).then(|| &bytes[length..])
    }

    fn is_legacy(self) -> bool {
        matches!(self, Self::Windows1250 | Self::Latin2)
    }

    fn table(self) -> &'static encoding_rs::Encoding {
        match self {
            Self::Utf8 => encoding_rs::UTF_8,
            Self::Utf16Le => encoding_rs::UTF_16LE,
            Self::Utf16Be => encoding_rs::UTF_16BE,
            Self::Windows1250 => WINDOWS_1250,
            Self::Latin2 => ISO_8859_2,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16Le => "UTF-16LE",
            Self::Utf16Be => "UTF-16BE",
            Self::Latin2 => "ISO 8859-2",
            Self::Windows1250 => "Windows-1250",
        }
    }
}

/// How much `bytes` look like Czech or Polish when read with `table`.
///
/// Only the letters on which the two tables differ count. Two bytes are a letter in both (š or ą,
/// Š or ©), so the letters that only one of the languages has break the tie. A general detector
/// has too little to go on in a program with one accented word.
fn language_score(bytes: &[u8], table: &'static encoding_rs::Encoding) -> i64 {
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
        check(b"a\rb\r", "a\nb\n", "UTF-8");
        check("a\r\nž\nb\rc".as_bytes(), "a\r\nž\nb\rc", "UTF-8");
        check(b"\xEF\xBB\xBFa\n", "a\n", "UTF-8 BOM");
        check(b"\xFF\xFEa\0\x7E\x01", "až", "UTF-16LE");
        check(b"\xFE\xFF\0a\xD8\x3D\xDC\x0E", "a🐎", "UTF-16BE");
        check(b"a\0b\0\n\0", "ab\n", "UTF-16LE (guessed)");
        check(b"\0a\0b\0\n", "ab\n", "UTF-16BE (guessed)");
    }

    #[test]
    fn utf_16_without_a_mark_is_recognised_whatever_its_alphabet() {
        for text in ["'ěščřžýáíé ůň'\n", "řeřicha", "žšč", "'Привет, мир' print."]
        {
            let units = || text.encode_utf16();
            check(
                &Vec::from_iter(units().flat_map(u16::to_le_bytes)),
                text,
                "UTF-16LE (guessed)",
            );
            check(
                &Vec::from_iter(units().flat_map(u16::to_be_bytes)),
                text,
                "UTF-16BE (guessed)",
            );
        }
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
    fn a_chosen_encoding_overrules_the_guess() {
        let [utf8, .., latin2] = Encoding::choices();
        assert_eq!(Encoding::decode(b"va\xB9e").unwrap().0, "vaąe");
        let (text, encoding) = latin2.read(b"va\xB9e").unwrap();
        assert_eq!((&*text, &*encoding.to_string()), ("vaše", "ISO 8859-2"));
        assert_eq!(
            utf8.read(b"va\xB9e").unwrap_err().to_string(),
            "it is not valid UTF-8"
        );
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
