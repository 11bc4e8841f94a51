//! The list of breakpoints and watch expressions.

use ratatui::style::Style;
use solide_debugger::Trigger;
use solide_engine::count;

use super::pane::{Pane, PaneCommand, PaneSpec};
use crate::editor::{BreakpointOptions, width};
use crate::ui::actions::{Action, Actions, BreakpointAction, PaneId, Prompt, Site};
use crate::ui::jobs::Jobs;
use crate::ui::model::layout::Dock;
use crate::ui::model::{Breakpoints, Model};
use crate::ui::terminal::{Canvas, Input, Pointer};
use crate::ui::widgets::{ListAction, ListState};

pub const PANE: PaneSpec = PaneSpec::new(PaneId::BREAKPOINTS, Dock::Bottom, &COMMANDS);

type Command = PaneCommand<BreakpointList>;

const COMMANDS: &[Command] = &[
    Command::new("Breakpoints pane", &["Alt+4"], |_, _| {
        Action::toggle(PaneId::BREAKPOINTS)
    })
    .among_panes(),
    Command::new("Edit breakpoint…", &["Shift+F9"], |list, model| {
        list.subject(model).map(|item| item.edit(model)).into()
    })
    .when(
        |list, model| list.subject(model).is_some(),
        "a line, or a chosen breakpoint",
    )
    .letter('B')
    .in_pane(&["v"])
    .hint(1, "edit")
    .before(CLEAR),
    Command::new(
        "Switch breakpoint on or off",
        &["Ctrl+F9"],
        |list, model| list.subject(model).map(Item::switch).into(),
    )
    .when(
        |list, model| list.subject(model).is_some(),
        "a line, or a chosen breakpoint",
    )
    .in_pane(&["Space"])
    .hint(1, "on/off")
    .before(CLEAR),
    Command::new("Remove chosen breakpoint", &[], |list, model| {
        list.subject(model).map(Item::remove).into()
    })
    .when(
        |list, model| model.has_focus(PaneId::BREAKPOINTS) && list.subject(model).is_some(),
        "a row of the Breakpoints pane",
    )
    .in_pane(&["Delete", "Backspace"])
    .hint(1, "remove")
    .before(CLEAR),
    Command::new("Break on a selector…", &[], |_, _| {
        selector_prompt().into()
    })
    .in_pane(&["a"])
    .hint(9, "selector")
    .before(CLEAR),
];

const CLEAR: &str = "Clear all breakpoints";

/// The column where a row's words start, after its sign.
const WORDS: usize = 3;

#[derive(Default)]
struct BreakpointList {
    list: ListState,
}

/// A row of the pane.
enum Item {
    Breakpoint(Site, BreakpointOptions),
    Watch(String),
}

impl Pane for BreakpointList {
    fn new(_: &Model, _: &Jobs) -> Self {
        Self::default()
    }

    fn update(&mut self, input: Input, model: &Model, out: &mut Actions) {
        let mut items = items(model);
        let Some(ListAction::Activated(index)) = self.list.update(input, items.len()) else {
            return;
        };
        let is_on_sign = matches!(input, Input::Pointer(Pointer { x, .. }) if x < WORDS as isize);
        match items.swap_remove(index) {
            Item::Breakpoint(site, _) if is_on_sign => out.push(BreakpointAction::Switch(site)),
            Item::Breakpoint(Site::Line(origin, line), _) => {
                let can_open = origin.path().is_some() || model.editor.buffer_of(&origin).is_some();
                if can_open {
                    out.push(Action::visit(origin, Action::go_to(line, 0)));
                }
            }
            other if matches!(input, Input::Key(_)) => out.push(other.edit(model)),
            _ => {}
        }
    }

    fn draw(&mut self, model: &Model, canvas: &mut Canvas) {
        let items = items(model);
        if items.is_empty() {
            let advice = format!(
                "{}, or a click beside a line's number, sets a breakpoint.",
                model.key_of("Toggle breakpoint")
            );
            canvas.print(1, 0, &advice, canvas.theme.dim);
        }
        self.list
            .draw(canvas, items.len(), |row, index| match &items[index] {
                Item::Breakpoint(site, options) => {
                    draw_breakpoint(row, site, options, model.runner.hits(index), model)
                }
                Item::Watch(text) => {
                    let x = row.print(WORDS, 0, "watch ", row.theme.dim);
                    row.print(x, 0, text, Style::new());
                }
            });
    }
}

impl BreakpointList {
    /// The chosen row while the pane has the keys, and elsewhere the cursor's line.
    fn subject(&self, model: &Model) -> Option<Item> {
        if !model.has_focus(PaneId::BREAKPOINTS) {
            return model
                .site_at_cursor()
                .map(|site| Item::Breakpoint(site, BreakpointOptions::default()));
        }
        let mut items = items(model);
        Some(items.swap_remove(self.list.chosen(items.len())?))
    }
}

impl Item {
    fn edit(self, model: &Model) -> Action {
        match self {
            Self::Breakpoint(site, _) => BreakpointAction::Edit(site).into(),
            Self::Watch(text) => model
                .breakpoints
                .watch_prompt(Some(text), &model.editor)
                .into(),
        }
    }

    fn switch(self) -> Action {
        match self {
            Self::Breakpoint(site, _) => BreakpointAction::Switch(site).into(),
            Self::Watch(_) => Action::refuse("a watch cannot be switched off"),
        }
    }

    fn remove(self) -> BreakpointAction {
        match self {
            Self::Breakpoint(site, _) => BreakpointAction::Set(site, None),
            Self::Watch(text) => BreakpointAction::Unwatch(text),
        }
    }
}

fn items(model: &Model) -> Vec<Item> {
    let breakpoints = model
        .breakpoints
        .all(&model.editor)
        .into_iter()
        .map(|(site, options)| Item::Breakpoint(site, options));
    breakpoints
        .chain(model.breakpoints.watches().iter().cloned().map(Item::Watch))
        .collect()
}

fn selector_prompt() -> Prompt {
    let submit = |text: &str| {
        Ok(BreakpointAction::BreakOn(Trigger::Selector(
            Prompt::require(text)?.split_whitespace().collect(),
        ))
        .into())
    };
    Prompt::new("Break on a selector", "selector", submit)
        .with_note("such as  area  or  at:put:,  or a function's name")
}

fn draw_breakpoint(
    row: &mut Canvas,
    site: &Site,
    options: &BreakpointOptions,
    hits: Option<u64>,
    model: &Model,
) {
    let theme = row.theme;
    let hits = hits.map_or(String::new(), |hits| {
        format!(" {} ", count(hits as usize, "hit"))
    });
    row.print_right(0, &hits, Style::new());
    let row = &mut row.span(0, 0, row.width().saturating_sub(width(&hits)));
    row.print(1, 0, options.sign(), theme.breakpoint);
    let mut x = row.print(
        WORDS,
        0,
        &Breakpoints::title_of(site, &model.project),
        Style::new(),
    );
    let words = options.describe();
    if !words.is_empty() {
        x = row.print(x + 2, 0, &words, theme.hint);
    }
    if let Site::Line(origin, line) = site
        && let Some(buffer) = model.editor.buffer_of(origin)
    {
        row.print(
            x + 2,
            0,
            buffer.document().text().line(*line).trim(),
            theme.dim,
        );
    }
}
