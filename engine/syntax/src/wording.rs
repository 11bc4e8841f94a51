//! A text without its layout and comments, to tell whether an edit has changed what it says.

use crate::{Findings, SourceId, Sources, Span, Token};

/// The tokens of a span, apart from those that start in one of the `holes`.
pub fn words<K>(
    sources: &Sources,
    span: Span,
    holes: impl IntoIterator<Item = Span>,
    lex: impl FnOnce(SourceId, &str, &mut Findings) -> Vec<Token<K>>,
) -> Vec<&str> {
    let text = sources.text(span);
    let mut holes = Vec::from_iter(holes);
    holes.sort();
    let mut holes = holes.into_iter().peekable();
    let tokens = lex(span.source, text, &mut Findings::default());
    let kept = tokens.iter().filter(|token| {
        let start = span.start + token.span.start;
        while holes.next_if(|hole| hole.end <= start).is_some() {}
        token.span.start < token.span.end && holes.peek().is_none_or(|hole| start < hole.start)
    });
    kept.map(|token| &text[token.span.range()]).collect()
}
