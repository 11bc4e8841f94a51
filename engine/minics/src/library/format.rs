//! Numbers as Mono prints them in the invariant culture.

use super::text;
use crate::constant::Constant;
use crate::model::Ty;

/// A finite number as `0.digits × 10^point`, without zeros at either end.
struct Digits {
    is_negative: bool,
    digits: Vec<u8>,
    point: i32,
}

/// What `ToString()` gives.
pub fn plain(value: &Constant, ty: Ty) -> String {
    match *value {
        Constant::Integer(code) if ty == Ty::CHAR => text::character(code as u16).into(),
        Constant::Integer(integer) => itoa::Buffer::new().format(integer).into(),
        Constant::Bool(truth) => if truth { "True" } else { "False" }.into(),
        Constant::Real(float) if !float.is_finite() => solide_syntax::float_text(float),
        Constant::Decimal(decimal) => Digits::of(value, 0).fixed(decimal.scale as i32, 1, false),
        _ => Digits::of(value, precision(ty)).general(precision(ty)),
    }
}

/// What `ToString(format)` gives; `None` if the format is none for this type.
pub fn formatted(value: &Constant, ty: Ty, format: &str) -> Option<String> {
    let Some(letter) = format.chars().next().filter(|_| {
        ty.is_numeric()
            && ty != Ty::CHAR
            && !matches!(value, Constant::Real(float) if !float.is_finite())
    }) else {
        return Some(plain(value, ty));
    };
    let mut digits = Digits::of(value, precision(ty));
    let count = match format.get(1..).map(str::parse::<u8>) {
        Some(Ok(count @ ..100)) if letter.is_ascii_alphabetic() => Some(i32::from(count)),
        _ if letter.is_ascii_alphabetic() && format.len() == 1 => None,
        _ => return Some(digits.custom(format)),
    };
    let longer = |count| {
        Digits::of(
            value,
            if count > precision(ty) {
                precision(ty) + 2
            } else {
                precision(ty)
            },
        )
    };
    let text = match (letter.to_ascii_uppercase(), value) {
        ('F', _) => digits.fixed(count.unwrap_or(2), 1, false),
        ('N', _) => digits.fixed(count.unwrap_or(2), 1, true),
        ('P', _) => {
            digits.point += 2;
            digits.fixed(count.unwrap_or(2), 1, true) + " %"
        }
        ('C', _) => {
            let amount = digits.fixed(count.unwrap_or(2), 1, true);
            amount
                .strip_prefix('-')
                .map_or_else(|| format!("¤{amount}"), |debt| format!("(¤{debt})"))
        }
        ('E', _) => longer(count.unwrap_or(6) + 1).scientific(count.unwrap_or(6), 3),
        ('D', Constant::Integer(_)) => digits.fixed(0, count.unwrap_or(1), false),
        ('X', &Constant::Integer(integer)) => {
            let bits = [(Ty::BYTE, 8), (Ty::SHORT, 16), (Ty::INT, 32)]
                .into_iter()
                .find(|(other, _)| *other == ty)
                .map_or(64, |(_, bits)| bits);
            format!(
                "{:01$X}",
                integer as u64 & u64::MAX >> (64 - bits),
                count.unwrap_or(0) as usize
            )
        }
        ('G', _) => count
            .filter(|&count| count > 0)
            .map_or_else(|| plain(value, ty), |count| longer(count).general(count)),
        ('R', &Constant::Real(float)) => {
            let reads_back = |text: &String| {
                if ty == Ty::FLOAT {
                    text.parse() == Ok(float as f32)
                } else {
                    text.parse() == Ok(float)
                }
            };
            Some(plain(value, ty))
                .filter(reads_back)
                .unwrap_or_else(|| longer(99).general(precision(ty) + 2))
        }
        _ => return None,
    };
    Some(if letter.is_lowercase() {
        text.to_lowercase()
    } else {
        text
    })
}

fn precision(ty: Ty) -> i32 {
    if ty == Ty::FLOAT { 7 } else { 15 }
}

impl Digits {
    /// The digits of a number. Only a float is cut to the `precision`, a tie going away from zero.
    fn of(value: &Constant, precision: i32) -> Self {
        let (text, shift) = match *value {
            Constant::Real(float) => format!("{float:.30e}")
                .split_once('e')
                .map_or((String::new(), 0), |(digits, exponent)| {
                    (digits.replace('.', ""), exponent.parse().unwrap_or(0) - 30)
                }),
            Constant::Integer(integer) => (integer.to_string(), 0),
            Constant::Decimal(decimal) => (decimal.digits.to_string(), -(decimal.scale as i32)),
            _ => (String::new(), 0),
        };
        let digits = Vec::from_iter(text.bytes().filter(u8::is_ascii_digit));
        let mut all = Self {
            is_negative: text.starts_with('-'),
            point: digits.len() as i32 + shift,
            digits,
        };
        all.round(if let Constant::Real(_) = value {
            precision
        } else {
            i32::MAX
        });
        all
    }

    fn round(&mut self, kept: i32) {
        let rounds_up = self.digit(kept) >= '5';
        self.digits.truncate(kept.max(0) as usize);
        while self
            .digits
            .pop_if(|last| *last == if rounds_up { b'9' } else { b'0' })
            .is_some()
        {}
        match self.digits.last_mut() {
            Some(last) => *last += u8::from(rounds_up),
            None if rounds_up => {
                self.digits = vec![b'1'];
                self.point += 1;
            }
            None => {
                self.is_negative = false;
                self.point = 1;
            }
        }
    }

    fn digit(&self, index: i32) -> char {
        self.digits
            .get(index as usize)
            .map_or('0', |&digit| digit.into())
    }

    /// The number with so many `places` after the point, and at `least` so many digits before it.
    fn fixed(&mut self, places: i32, least: i32, is_grouped: bool) -> String {
        self.round(self.point + places);
        let mut text = String::from(if self.is_negative { "-" } else { "" });
        for power in (-places..least.max(if self.digits.is_empty() {
            0
        } else {
            self.point
        }))
            .rev()
        {
            text += if power == -1 { "." } else { "" };
            text.push(self.digit(self.point - 1 - power));
            text += if is_grouped && power > 0 && power % 3 == 0 {
                ","
            } else {
                ""
            };
        }
        text
    }

    fn scientific(&mut self, places: i32, width: usize) -> String {
        self.round(places + 1);
        let exponent = std::mem::replace(&mut self.point, 1) - 1;
        format!(
            "{}E{}{:0width$}",
            self.fixed(places, 1, false),
            if exponent < 0 { '-' } else { '+' },
            exponent.abs()
        )
    }

    fn general(&mut self, precision: i32) -> String {
        self.round(precision);
        let count = self.digits.len() as i32;
        if self.point > precision || self.point < -3 {
            self.scientific(count - 1, 2)
        } else {
            self.fixed((count - self.point).max(0), 1, false)
        }
    }

    /// A picture of the number, or up to three between semicolons: for above, below and at zero.
    fn custom(mut self, format: &str) -> String {
        let marks = marks(format);
        let sections = Vec::from_iter(marks.split(|&mark| mark == FormatToken::Sign(';')));
        let section = |index: usize| {
            sections
                .get(index)
                .copied()
                .filter(|section| !section.is_empty())
        };
        let negative = section(1).filter(|_| self.is_negative);
        self.is_negative &= negative.is_none();
        let is_zero = self.digits.is_empty();
        let text = self.apply_picture(negative.unwrap_or(sections[0]));
        match section(2) {
            Some(zero) if self.digits.is_empty() => self.apply_picture(zero),
            _ if self.digits.is_empty() && !is_zero => self.apply_picture(sections[0]),
            _ => text,
        }
    }

    fn apply_picture(&mut self, marks: &[FormatToken]) -> String {
        let is_place = |mark: &&FormatToken| matches!(mark, FormatToken::Sign('0' | '#'));
        let (whole, fraction) = marks.split_at(
            marks
                .iter()
                .position(|&mark| mark == FormatToken::Sign('.'))
                .unwrap_or(marks.len()),
        );
        let places = |part: &[FormatToken]| part.iter().filter(is_place).count() as i32;
        let is_zero = |mark: &FormatToken| *mark == FormatToken::Sign('0');
        let least = places(&whole[whole.iter().position(is_zero).unwrap_or(whole.len())..]);
        let least_places = places(
            &fraction[..fraction
                .iter()
                .rposition(is_zero)
                .map_or(0, |last| last + 1)],
        );
        // A comma between places groups the digits, and one after them divides by a thousand.
        let (inner, after) =
            whole.split_at(whole.iter().rposition(|mark| is_place(&mark)).unwrap_or(0));
        let count = |part: &[FormatToken], sign| {
            part.iter()
                .filter(|&&mark| mark == FormatToken::Sign(sign))
                .count() as i32
        };
        self.point += 2 * count(marks, '%') - 3 * count(after, ',');
        let mut exponent = 0;
        if marks
            .iter()
            .any(|mark| matches!(mark, FormatToken::Exponent(..)))
            && !self.digits.is_empty()
        {
            self.round(places(marks));
            exponent = std::mem::replace(&mut self.point, places(whole)) - places(whole);
        }
        self.round(self.point + places(fraction));
        let length = if self.digits.is_empty() {
            least
        } else {
            self.point.max(least)
        };
        let shown = -(self.digits.len() as i32 - self.point).max(least_places)..length;
        let mut text = String::from(if self.is_negative { "-" } else { "" });
        let mut next = length.max(places(whole));
        let mut left = places(whole);
        for (index, mark) in marks.iter().enumerate() {
            // The first place, or else the point, takes all the digits that have no place.
            left -= i32::from(is_place(&mark));
            while (is_place(&mark) || index == whole.len()) && next > left {
                next -= 1;
                if shown.contains(&next) {
                    text.push(self.digit(self.point - 1 - next));
                    text.extend(
                        (count(inner, ',') > 0 && next > 0 && next % 3 == 0).then_some(','),
                    );
                }
            }
            match *mark {
                FormatToken::Sign('.') if index == whole.len() && shown.start < 0 => text.push('.'),
                FormatToken::Text(character) | FormatToken::Sign(character @ '%') => {
                    text.push(character)
                }
                FormatToken::Exponent(letter, has_plus, width) => {
                    let sign = if exponent < 0 {
                        "-"
                    } else if has_plus {
                        "+"
                    } else {
                        ""
                    };
                    text += &format!("{letter}{sign}{:0width$}", exponent.abs());
                }
                FormatToken::Sign(_) => {}
            }
        }
        text
    }
}

/// A part of a custom format.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FormatToken {
    Sign(char),
    Text(char),
    /// An exponent: its letter, whether it shows a plus, and its least number of digits.
    Exponent(char, bool, usize),
}

fn marks(format: &str) -> Vec<FormatToken> {
    let mut rest = format.chars();
    let mut marks = Vec::new();
    while let Some(character) = rest.next() {
        match character {
            '0' | '#' | '.' | ',' | '%' | ';' => marks.push(FormatToken::Sign(character)),
            '\\' => marks.extend(rest.next().map(FormatToken::Text)),
            '\'' | '"' => marks.extend(
                rest.by_ref()
                    .take_while(|&inside| inside != character)
                    .map(FormatToken::Text),
            ),
            'E' | 'e'
                if let zeros = rest
                    .as_str()
                    .strip_prefix(['+', '-'])
                    .unwrap_or(rest.as_str())
                    && zeros.starts_with('0') =>
            {
                let after = zeros.trim_start_matches('0');
                marks.push(FormatToken::Exponent(
                    character,
                    rest.as_str().starts_with('+'),
                    (zeros.len() - after.len()).min(10),
                ));
                rest = after.chars();
            }
            _ => marks.push(FormatToken::Text(character)),
        }
    }
    marks
}
