//! What the editor shows while no file is open: in an empty folder, the projects to start from.

use ratatui::style::Style;
use solide_engine::Language;

use crate::ui::actions::{Action, Actions, OpenAction, TourAction};
use crate::ui::model::Model;
use crate::ui::terminal::{Canvas, Input};
use crate::ui::widgets::{ListAction, ListState};
use crate::workspace::Starter;

/// The rows above the list.
const HEADING: usize = 2;

/// The commands that are suggested in a folder that is not empty.
const FIRST_STEPS: [&str; 4] = ["Open a file…", "New file…", "Command palette…", "Quit"];

#[derive(Default)]
pub struct StartScreen {
    list: ListState,
}

enum Offer {
    Tour,
    Template(&'static Language),
    Example(&'static Language),
}

impl StartScreen {
    pub fn update(&mut self, input: Input, model: &Model, out: &mut Actions) {
        let offers = offers();
        if model.shows_start_screen()
            && let Some(ListAction::Activated(index)) =
                self.list.update(input.below(HEADING), offers.len())
        {
            out.push(match offers[index] {
                Offer::Tour => Action::from(TourAction::Start),
                Offer::Template(language) => {
                    OpenAction::Start(Starter::template(language), Action::NOTHING.into()).into()
                }
                Offer::Example(language) => {
                    OpenAction::Start(Starter::example(language), Action::NOTHING.into()).into()
                }
            });
        }
    }

    pub fn draw(&mut self, model: &Model, canvas: &mut Canvas) {
        if !model.shows_start_screen() {
            return draw_first_steps(model, canvas);
        }
        canvas.print(
            1,
            0,
            "This folder is empty. Choose with ↑↓ and Enter:",
            Style::new(),
        );
        let offers = offers();
        self.list.draw(
            &mut canvas.rows(HEADING, offers.len()),
            offers.len(),
            |row, index| {
                let (what, about) = match offers[index] {
                    Offer::Tour => ("A tour of the debugger".into(), "with an example".into()),
                    Offer::Template(language) => {
                        (format!("New {} project", language.title()), String::new())
                    }
                    Offer::Example(language) => {
                        let example = Starter::example(language);
                        (
                            format!("Example in {}", language.title()),
                            format!("{}: {}", example.name(), example.about),
                        )
                    }
                };
                row.print(1, 0, &what, Style::new());
                row.print(25, 0, &about, row.theme.dim);
            },
        );
    }
}

fn offers() -> Vec<Offer> {
    let languages = || Language::all().iter();
    std::iter::once(Offer::Tour)
        .chain(languages().map(Offer::Template))
        .chain(languages().map(Offer::Example))
        .collect()
}

fn draw_first_steps(model: &Model, canvas: &mut Canvas) {
    let canvas = &mut canvas.within(canvas.centred(30, 6));
    canvas.print(0, 0, "No file is open.", canvas.theme.dim);
    for (y, title) in (2..).zip(FIRST_STEPS) {
        let key = model
            .preferences
            .keymap
            .of(title)
            .names()
            .next()
            .unwrap_or_default();
        canvas.row(y).print_hint(0, &format!("{key:7}"), title);
    }
}
