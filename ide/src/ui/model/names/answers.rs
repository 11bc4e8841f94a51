//! Turns what the analysis has found into a list to pick from, a jump or a remark.

use std::ops::Range;

use solide_engine::count;

use crate::analysis::{Location, Symbol, View};
use crate::editor::Selection;
use crate::ui::actions::{Action, Dialog, Entry, NameAction, Picker, Question};

const MOST_EXPLAINED: usize = 4;
/// In bytes.
const LONGEST_EXCERPT: usize = 200;

pub fn outline(view: &View) -> Action {
    let entries = view.outline().into_iter().map(|symbol| {
        let name = if symbol.depth == 0 {
            symbol.title()
        } else {
            symbol.name
        };
        let detail = format!("{} {:>4}", symbol.kind.word(), line_of(&symbol.location));
        Entry::new(
            "  ".repeat(symbol.depth.min(8)) + &name,
            detail,
            NameAction::Jump(symbol.location),
        )
    });
    offer("Outline", entries.collect(), "this file defines nothing")
}

pub fn symbols(symbols: Vec<Symbol>) -> Action {
    offer(
        "Symbols",
        symbols.into_iter().map(symbol_entry).collect(),
        "the project defines nothing",
    )
}

pub fn definitions(view: &View, offset: usize, name: &str) -> Action {
    let mut entries = Vec::from_iter(view.definitions(offset).into_iter().map(symbol_entry));
    match entries.len() {
        // A primitive has no source to go to.
        0 => explanation(view, offset, name),
        1 => entries.remove(0).action,
        _ => Picker::new(format!("Definitions of {name}"), "symbol", entries).into(),
    }
}

pub fn references(view: &View, offset: usize, name: &str) -> Action {
    let entries = Vec::from_iter(view.references(offset).into_iter().map(|location| {
        let source = &location.file.source;
        let line = source.text()[source
            .line_range(line_of(&location) - 1)
            .unwrap_or_default()]
        .trim();
        let excerpt = line[..line.floor_char_boundary(LONGEST_EXCERPT)].to_owned();
        Entry::new(excerpt, place(&location), NameAction::Jump(location))
    }));
    offer(
        format!("{} of {name}", count(entries.len(), "use")),
        entries,
        format!("the program does not use {name}"),
    )
}

pub fn explanation(view: &View, offset: usize, name: &str) -> Action {
    let all = view.explain(offset);
    if all.is_empty() {
        return Action::inform(format!("nothing defines {name}"));
    }
    let explained = all.iter().take(MOST_EXPLAINED);
    let mut paragraphs = Vec::from_iter(
        explained.map(|one| format!("{}\n{}", one.signatures.join("\n"), one.description())),
    );
    if all.len() > MOST_EXPLAINED {
        paragraphs.push(format!("and {} more", all.len() - MOST_EXPLAINED));
    }
    Question::notice("Documentation", paragraphs.join("\n\n")).into()
}

pub fn completions(view: &View, offset: usize) -> Action {
    let (begun, found) = view.completions(offset);
    if found.is_empty() {
        return Action::inform("no name fits here");
    }
    let end = begun.end;
    let deselect = Action::edit(move |document, view| {
        if view.selection().range() != (end..end) {
            view.select(document, Selection::at(end));
        }
    });
    deselect.then(Dialog::Completions(begun, found))
}

/// The fixes for a selection, in the texts of a `version`.
pub fn fixes(view: &View, selection: Range<usize>, version: u64) -> Action {
    let entries = view
        .fixes(selection)
        .into_iter()
        .map(|(_, fix)| Entry::new(fix.title.clone(), "", NameAction::Fix(fix, version)));
    offer(
        "Quick fixes",
        entries.collect(),
        "there is no quick fix for this line",
    )
}

fn offer(title: impl Into<String>, entries: Vec<Entry>, if_none: impl Into<String>) -> Action {
    if entries.is_empty() {
        Action::inform(if_none)
    } else {
        Picker::new(title, "symbol", entries).into()
    }
}

fn symbol_entry(symbol: Symbol) -> Entry {
    Entry::new(
        symbol.title(),
        place(&symbol.location),
        NameAction::Jump(symbol.location),
    )
}

/// Counted from 1.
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
