//! What is laid over the visible part of a text: errors, the paused expression, matches, selections.

use std::ops::Range;

use ratatui::style::Style;
use solide_themes::Theme;

use crate::editor::{Document, Execution, Selection, brackets};
use crate::ui::model::Model;
use crate::ui::model::editor::SplitView;

/// The least share of a profiled run's time that each bar stands for.
const HEAT_BARS: [(f64, &str); 4] = [(0.4, "█"), (0.15, "▆"), (0.05, "▄"), (0.01, "▂")];

pub struct Decorations {
    /// Later ones lie over earlier ones.
    pub ranges: Vec<(Range<usize>, Style)>,
    /// A line, and what stands between its breakpoint and its number. The last for a line wins.
    pub signs: Vec<(usize, &'static str, Style)>,
    /// A line, and the bar for its share of the time in the last profile.
    pub heat: Vec<(usize, &'static str)>,
}

impl Decorations {
    /// For the `visible` bytes of a split.
    pub fn new(split: &SplitView, visible: &Range<usize>, model: &Model, theme: &Theme) -> Self {
        let document = split.buffer.document();
        let mut decorations = Self {
            ranges: Vec::new(),
            signs: Vec::new(),
            heat: heat(split, model),
        };
        decorations.add_problems(document, visible, model, theme);
        if let Some((execution, inspection)) = document.execution().zip(model.runner.inspection()) {
            decorations.add_execution(document, execution, inspection.is_innermost, visible, theme);
        }
        if split.is_focused {
            if let Some((bracket, partner)) = brackets::matching(document, split.view.cursor()) {
                decorations.ranges.extend(
                    [bracket, partner].map(|offset| (offset..offset + 1, theme.matching_bracket)),
                );
            }
            let selected = split.view.selection().range();
            let matches = model
                .search
                .marked()
                .iter()
                .filter(|&found| overlap(found, visible) && *found != selected);
            decorations
                .ranges
                .extend(matches.map(|found| (found.clone(), theme.search_match)));
        }
        decorations.add_selections(
            split.view.selections().touching(visible),
            split.view.selection(),
            theme,
        );
        decorations
    }

    fn add_problems(
        &mut self,
        document: &Document,
        visible: &Range<usize>,
        model: &Model,
        theme: &Theme,
    ) {
        // Errors come first, and are to lie over warnings.
        for mark in document.marks().iter().rev() {
            // Something missing has no text of its own, so the cell where it belongs is marked.
            let range = mark.range.start..mark.range.end.max(mark.range.start + 1);
            if let Some(problem) = model
                .checker
                .problems()
                .get(mark.id)
                .filter(|_| overlap(&range, visible))
            {
                let (sign, style) = problem.sign(theme);
                self.signs
                    .push((document.text().line_of(range.start), sign, style));
                self.ranges.push((
                    range,
                    if problem.is_warning {
                        theme.warning_span
                    } else {
                        theme.error_span
                    },
                ));
            }
        }
    }

    fn add_execution(
        &mut self,
        document: &Document,
        Execution { range, anchor }: &Execution,
        is_innermost: bool,
        visible: &Range<usize>,
        theme: &Theme,
    ) {
        let text = document.text();
        let (sign, style) = if is_innermost {
            ("▶", theme.current_expression)
        } else {
            ("▷", theme.caller_expression)
        };
        self.signs
            .push((text.line_of(*anchor), sign, theme.execution_marker));
        // The indentation and the line ends within an expression of several lines stay plain.
        let lines =
            text.line_of(range.start.max(visible.start))..=text.line_of(range.end.min(visible.end));
        let part = |line| {
            range.start.max(text.indentation(line).end)..range.end.min(text.line_range(line).end)
        };
        self.ranges.extend(lines.map(|line| (part(line), style)));
    }

    /// A terminal has one cursor, which is the primary selection's. The others are reversed cells.
    fn add_selections(&mut self, selections: &[Selection], primary: Selection, theme: &Theme) {
        self.ranges.extend(
            selections
                .iter()
                .map(|selection| (selection.range(), theme.selection)),
        );
        let others = selections.iter().filter(|&&selection| selection != primary);
        self.ranges.extend(others.map(|selection| {
            (
                selection.cursor..selection.cursor + 1,
                Style::new().reversed(),
            )
        }));
    }
}

pub fn overlap(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start < b.end && b.start < a.end
}

fn heat(split: &SplitView, model: &Model) -> Vec<(usize, &'static str)> {
    let (least, _) = HEAT_BARS[HEAT_BARS.len() - 1];
    let lines = model
        .runner
        .profile()
        .map_or(Vec::new(), |profile| profile.hot_lines(split.buffer, least));
    let bar = |(line, share)| Some((line, HEAT_BARS.iter().find(|(least, _)| share >= *least)?.1));
    lines.into_iter().filter_map(bar).collect()
}
