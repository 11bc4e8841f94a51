//! The commands that work on names: going to symbols, definitions and uses, and back; explaining,
//! completing and mending.

use std::ops::Range;

use solide_engine::{Fix, count};

use super::app::App;
use super::navigator::Answer;
use super::overlays::{Completions, Picker, Question};
use super::panes::Pane;
use super::tabs::Origin;
use crate::analysis::{self, Location, Symbol, View};
use crate::editor::{Bias, Selection, Text, Transaction};

const LONGEST_TRAIL: usize = 100;
const MOST_EXPLAINED: usize = 4;
/// In bytes.
const LONGEST_EXCERPT: usize = 200;

/// A place that a jump has left, in the text as it was then.
pub struct Departure {
    origin: Origin,
    text: Text,
    offset: usize,
}

/// What a picker matches, what it shows beside that, and where it goes.
type Row = (String, String, Location);

impl App {
    pub fn pick_from_outline(&mut self) {
        self.consult_here(|view, _| {
            let rows = view.outline().into_iter().map(|symbol| {
                let name = if symbol.depth == 0 {
                    symbol.title()
                } else {
                    symbol.name
                };
                let detail = format!("{} {:>4}", symbol.kind.word(), line_of(&symbol.location));
                (
                    "  ".repeat(symbol.depth.min(8)) + &name,
                    detail,
                    symbol.location,
                )
            });
            offer(
                "Outline".into(),
                rows.collect(),
                "this file defines nothing".into(),
            )
        });
    }

    pub fn pick_symbol(&mut self) {
        self.consult(|analyst, project, unsaved| {
            let rows = analyst
                .project_symbols(project, unsaved)
                .into_iter()
                .map(symbol_row);
            offer(
                "Symbols".into(),
                rows.collect(),
                "the project defines nothing".into(),
            )
        });
    }

    pub fn go_to_definition(&mut self) {
        self.consult_name(|view, offset, name| {
            let mut rows = Vec::from_iter(view.definitions(offset).into_iter().map(symbol_row));
            match rows.len() {
                // A primitive has no source to go to.
                0 => explanation(view, offset, name),
                1 => Box::new(move |app| app.jump(rows.remove(0).2)),
                _ => offer(format!("Definitions of {name}"), rows, String::new()),
            }
        });
    }

    pub fn pick_reference(&mut self) {
        self.consult_name(|view, offset, name| {
            let rows = Vec::from_iter(view.references(offset).into_iter().map(|location| {
                let source = &location.file.source;
                let line = source
                    .line_range(line_of(&location) - 1)
                    .unwrap_or_default();
                let line = source.text()[line].trim();
                (
                    line[..line.floor_char_boundary(LONGEST_EXCERPT)].into(),
                    place(&location),
                    location,
                )
            }));
            offer(
                format!("{} of {name}", count(rows.len(), "use")),
                rows,
                format!("the program does not use {name}"),
            )
        });
    }

    pub fn explain_name(&mut self) {
        self.consult_name(explanation);
    }

    pub fn complete_name(&mut self) {
        self.consult_here(|view, selection| {
            let (typed, found) = view.completions(selection.end);
            Box::new(move |app| match found.is_empty() {
                true => app.inform("no name fits here"),
                false => {
                    app.with_document(|document| document.select(Selection::at(typed.end)));
                    app.show(Completions::new(app, typed, found));
                }
            })
        });
    }

    pub fn pick_fix(&mut self) {
        self.consult_here(|view, selection| {
            let fixes = view.fixes(selection).into_iter();
            let rows =
                Vec::from_iter(fixes.map(|(_, fix)| (fix.title.clone(), String::new(), fix)));
            Box::new(|app| match rows.is_empty() {
                true => app.inform("there is no quick fix for this line"),
                false => app.show(Picker::new("Quick fixes", rows, App::apply_fix)),
            })
        });
    }

    pub fn go_back(&mut self) {
        let Some(Departure {
            origin,
            text,
            offset,
        }) = self.trail.pop()
        else {
            return;
        };
        let is_there = match &origin {
            Origin::File(path) => self.open_file(path),
            Origin::Text(_) if self.tabs.activate(&origin) => true,
            Origin::Text(_) => return self.go_back(),
        };
        if is_there {
            self.layout.focus(Pane::Editor);
            self.with_document(|document| {
                let edits = Transaction::diff(&text, &document.text().to_string());
                document.select(Selection::at(edits.map(offset, Bias::After)));
            });
        }
    }

    fn jump(&mut self, Location { file, range }: Location) {
        let departure = self.tabs.active().map(|tab| Departure {
            origin: tab.origin.clone(),
            text: tab.document.text().clone(),
            offset: tab.document.cursor(),
        });
        match &file.origin {
            analysis::Origin::Disk(path) if self.open_file(path) => {}
            analysis::Origin::Disk(_) => return,
            analysis::Origin::Library(name) => {
                self.open_text(name, file.source.text(), Some(file.language))
            }
        }
        self.trail.extend(departure);
        self.trail
            .drain(..self.trail.len().saturating_sub(LONGEST_TRAIL));
        let position = file.source.position(range.start);
        self.go_to(position.line, position.column);
    }

    fn apply_fix(&mut self, fix: Fix) {
        // A reload or a pause of the program may have come while the list was open.
        if self.navigator.answered_for() != self.tabs.version() {
            return self.complain("the text has changed meanwhile; ask again");
        }
        let edits = fix.edits.into_iter().map(|edit| (edit.range, edit.text));
        self.with_document(|document| document.rewrite(edits, None));
    }

    /// Asks about the active tab and its selection.
    fn consult_here(
        &mut self,
        question: impl FnOnce(&View, Range<usize>) -> Answer + Send + 'static,
    ) {
        let Some(tab) = self.tabs.active() else {
            return;
        };
        let selection = tab.document.selection().range();
        let origin = match tab.origin.clone() {
            Origin::File(path) => analysis::Origin::Disk(path),
            Origin::Text(title) => analysis::Origin::Library(title),
        };
        self.consult(move |analyst, project, unsaved| {
            match analyst.view(project, &origin, unsaved) {
                Some(view) => question(&view, selection),
                None => remark("this text is not the source of a program".into()),
            }
        });
    }

    /// Asks about the name at the cursor.
    fn consult_name(&mut self, question: fn(&View, usize, &str) -> Answer) {
        self.consult_here(move |view, selection| match view.name_at(selection.start) {
            Some((name, _)) => question(view, selection.start, name),
            None => remark("put the cursor on a name first".into()),
        });
    }
}

fn remark(text: String) -> Answer {
    Box::new(|app| app.inform(text))
}

fn offer(title: String, rows: Vec<Row>, if_none: String) -> Answer {
    if rows.is_empty() {
        return remark(if_none);
    }
    Box::new(|app| app.show(Picker::new(title, rows, App::jump)))
}

fn explanation(view: &View, offset: usize, name: &str) -> Answer {
    let all = view.explain(offset);
    if all.is_empty() {
        return remark(format!("nothing defines {name}"));
    }
    let mut paragraphs = Vec::from_iter(
        all.iter()
            .take(MOST_EXPLAINED)
            .map(|one| format!("{}\n{}", one.signatures.join("\n"), one.description())),
    );
    paragraphs.extend(
        (all.len() > MOST_EXPLAINED).then(|| format!("and {} more", all.len() - MOST_EXPLAINED)),
    );
    Box::new(move |app| app.show(Question::notice("Documentation", paragraphs.join("\n\n"))))
}

fn symbol_row(symbol: Symbol) -> Row {
    (symbol.title(), place(&symbol.location), symbol.location)
}

fn line_of(location: &Location) -> usize {
    location.file.source.line_of(location.range.start) + 1
}

fn place(location: &Location) -> String {
    let name = location.file.source.name();
    let short = if name.starts_with('<') {
        name
    } else {
        name.rsplit('/').next().unwrap_or(name)
    };
    format!(" {short}:{}", line_of(location))
}
