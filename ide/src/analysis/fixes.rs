//! What can be mended at a place.

use std::ops::Range;

use solide_engine::{Fix, nearest};

use super::View;

impl View {
    /// The fixes for the mistakes on the lines of a range, each with where its mistake is, and then
    /// the fix for the name at its start.
    pub fn fixes(&self, range: Range<usize>) -> Vec<(Range<usize>, Fix)> {
        let source = &self.open.source;
        let lines = source.line_of(range.start)..=source.line_of(range.end);
        let mistakes = self.program.iter().flat_map(|(sources, open)| {
            let all = self.open.language.check(sources).into_iter();
            all.filter(move |mistake| mistake.span.source.index() == *open)
        });
        let carried = mistakes.filter_map(|mistake| {
            let place = mistake.span.range();
            let fix = *mistake.fix?;
            // A missing sign may be noticed only on the next line.
            let starts = [place.start, fix.edits.first()?.range.start];
            starts
                .iter()
                .any(|&at| lines.contains(&source.line_of(at)))
                .then_some((place, fix))
        });
        let mut fixes = Vec::<(Range<usize>, Fix)>::new();
        for (place, fix) in carried.chain(self.respelling(range.start)) {
            if fixes.iter().all(|(_, other)| *other != fix) {
                fixes.push((place, fix));
            }
        }
        fixes
    }

    /// For a name that nothing defines, the nearest name that is defined. This serves where a
    /// misspelling shows only at run time, so that no diagnostic has a fix.
    fn respelling(&self, offset: usize) -> Option<(Range<usize>, Fix)> {
        let subject = self.subject(offset)?;
        let meanings = self.meanings(&subject);
        if !meanings.is_empty() || !self.builtins(&subject, &meanings).is_empty() {
            return None;
        }
        let text = &subject.name.text;
        let parts = &subject.name.parts;
        let known = self.candidates(subject.part.start, subject.usage);
        let colons = |name: &str| name.matches(':').count();
        let spellings = known
            .iter()
            .flat_map(|known| [&*known.name, &*known.writer]);
        let near = nearest(
            text,
            spellings.filter(|other| colons(other) == colons(text)),
        )?;
        let mut fix = Fix::respelling(parts[0].clone(), near);
        if parts.len() > 1 {
            let words = parts.iter().zip(near.split_inclusive(':'));
            fix.edits = words
                .flat_map(|(part, word)| Fix::respelling(part.clone(), word).edits)
                .collect();
        }
        Some((subject.part, fix))
    }
}
