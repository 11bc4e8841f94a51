//! Words for messages: what a misspelt name was meant to be, articles, plurals and numbers.

/// The candidate most like `name`, if one is near enough to be worth suggesting.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const MAX_COMPARED_LENGTH: usize = 100;
    if name.len() > MAX_COMPARED_LENGTH {
        return None;
    }
    let lowercase = name.to_lowercase();
    let tolerance = (name.len() + 1) / 3;
    candidates
        .into_iter()
        .filter(|&other| other != name && other.len().abs_diff(name.len()) <= tolerance)
        .map(|other| {
            (
                strsim::osa_distance(&lowercase, &other.to_lowercase()),
                other,
            )
        })
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, other)| (distance, strsim::osa_distance(name, other), other))
        .map(|(_, other)| other)
}

/// "no arguments", "1 argument", "2 arguments".
pub fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

/// "a" or "an", as goes before a name.
pub fn article(name: &str) -> &'static str {
    let is_vowel = name.starts_with(['A', 'E', 'I', 'O'])
        || name.starts_with("Un") && !name.starts_with("Uni");
    if is_vowel { "an" } else { "a" }
}

/// The shortest text that reads back as this float. It always has a point.
pub fn float_text(number: f64) -> String {
    if number.is_nan() {
        return "NaN".into();
    } else if number.is_infinite() {
        return if number < 0.0 {
            "-Infinity"
        } else {
            "Infinity"
        }
        .into();
    }
    let text = format!("{number:?}");
    if text.contains('.') {
        text
    } else {
        text.replace('e', ".0e")
    }
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn suggests_only_what_is_near() {
        assert_eq!(nearest("aera", ["twice", "area"]), Some("area"));
        assert_eq!(nearest("asstring", ["asString"]), Some("asString"));
        assert_eq!(nearest("strng", ["String", "string"]), Some("string"));
        assert_eq!(nearest("x", ["y"]), None);
        assert_eq!(nearest("volume", ["area"]), None);
    }
}
