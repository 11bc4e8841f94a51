//! Changes a setting in the text of the file, so that the user's comments and layout stay.

use std::ops::Range;

use ron::extensions::Extensions;
use ron::value::RawValue;
use serde::Deserialize;

/// The values as they are written, borrowed from the text.
#[derive(Deserialize)]
struct Written<'a> {
    #[serde(borrow)]
    version: &'a RawValue,
    #[serde(borrow, default)]
    theme: Option<&'a RawValue>,
}

pub fn with_theme(text: &str, name: &str) -> Option<String> {
    let ron = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    let written: Written = ron.from_str(text).ok()?;
    let (range, new) = match written.theme {
        Some(theme) => (range_of(theme, text)?, format!("{name:?}")),
        None => {
            let (at, new) = insertion(text, range_of(written.version, text)?.end, name);
            (at..at, new)
        }
    };
    let mut text = text.to_owned();
    text.replace_range(range, &new);
    Some(text)
}

/// Where to put what after the version, which ends at `end`. If that has its own line, so has this.
fn insertion(text: &str, end: usize, name: &str) -> (usize, String) {
    let rest = text[end..].split_inclusive('\n').next().unwrap_or_default();
    let after_comma = rest.strip_prefix(',').map(str::trim);
    if !after_comma.is_some_and(|after| after.is_empty() || after.starts_with("//")) {
        return (end, format!(", theme: {name:?}"));
    }
    let line = text[..end].rsplit('\n').next().unwrap_or_default();
    let indentation = &line[..line.len() - line.trim_start().len()];
    let line_end = if rest.ends_with("\r\n") { "\r\n" } else { "\n" };
    let line = format!("{indentation}theme: {name:?},{line_end}");
    (end + rest.len(), line)
}

fn range_of(value: &RawValue, text: &str) -> Option<Range<usize>> {
    let part = value.trim().get_ron();
    let start = part.as_ptr().addr().checked_sub(text.as_ptr().addr())?;
    let range = start..start + part.len();
    text.get(range.clone()).map(|_| range)
}

#[cfg(test)]
mod tests {
    use super::with_theme;

    #[test]
    fn only_the_theme_changes() {
        for (before, after) in [
            ("(version: 1)", "(version: 1, theme: \"x\")"),
            (
                "(version: 1 // one\n)",
                "(version: 1, theme: \"x\" // one\n)",
            ),
            (
                "(\r\n\tversion: 1, // ž\r\n\t// theme: \"dark\",\r\n)",
                "(\r\n\tversion: 1, // ž\r\n\ttheme: \"x\",\r\n\t// theme: \"dark\",\r\n)",
            ),
            (
                "/* theme: \"a\" */(keys: {\"theme\": []}, theme: /* b */ \"dark\" /* c */, version: 1)",
                "/* theme: \"a\" */(keys: {\"theme\": []}, theme: /* b */ \"x\" /* c */, version: 1)",
            ),
        ] {
            assert_eq!(with_theme(before, "x").as_deref(), Some(after));
        }
    }
}
