//! What the editor shows while no file is open: in an empty folder, the projects to start from.

use ratatui::style::Style;
use solide_engine::Language;

use crate::ui::app::App;
use crate::ui::bars::print_hint;
use crate::ui::canvas::Canvas;
use crate::ui::commands;
use crate::ui::input::{Input, Pointer};
use crate::ui::widgets::ListAction;
use crate::workspace::Starter;

/// The rows above the list.
const HEADING: usize = 2;

enum Offer {
    Tour,
    Template(&'static Language),
    Example(&'static Language),
}

fn offers() -> Vec<Offer> {
    let languages = || Language::all().iter();
    std::iter::once(Offer::Tour)
        .chain(languages().map(Offer::Template))
        .chain(languages().map(Offer::Example))
        .collect()
}

impl App {
    pub fn shows_start_screen(&self) -> bool {
        self.tabs.active().is_none() && Starter::fits(self.project.root())
    }

    /// Writes a project into the empty folder and opens it, and tells whether it could.
    pub fn start_from(&mut self, starter: &Starter) -> bool {
        if let Err(error) = starter.write(self.project.root()) {
            self.complain(error.to_string());
            return false;
        }
        self.tree.refresh();
        self.open_entry();
        true
    }
}

pub fn update(app: &mut App, input: Input) {
    if !app.shows_start_screen() {
        return;
    }
    let input = match input {
        Input::Pointer(pointer) => Input::Pointer(Pointer {
            y: pointer.y - HEADING as isize,
            ..pointer
        }),
        other => other,
    };
    let offers = offers();
    if let Some(ListAction::Activated(index)) = app.start_list.update(input, offers.len()) {
        match offers[index] {
            Offer::Tour => app.start_tour(),
            Offer::Template(language) => _ = app.start_from(Starter::template(language)),
            Offer::Example(language) => _ = app.start_from(Starter::example(language)),
        }
    }
}

pub fn draw(app: &mut App, canvas: &mut Canvas) {
    if !app.shows_start_screen() {
        return draw_first_steps(app, canvas);
    }
    let theme = canvas.theme;
    canvas.print(
        1,
        0,
        "This folder is empty. Choose with ↑↓ and Enter:",
        Style::new(),
    );
    let offers = offers();
    let list = &mut canvas.rows(HEADING, offers.len());
    app.start_list.draw(list, offers.len(), |row, index| {
        let (what, about) = match offers[index] {
            Offer::Tour => ("A tour of the debugger".into(), "with an example".into()),
            Offer::Template(language) => {
                (format!("New {} project", language.title()), String::new())
            }
            Offer::Example(language) => {
                let example = Starter::example(language);
                let about = format!("{}: {}", example.name(), example.about);
                (format!("Example in {}", language.title()), about)
            }
        };
        row.print(1, 0, &what, Style::new());
        row.print(25, 0, &about, theme.dim);
    });
}

fn draw_first_steps(app: &App, canvas: &mut Canvas) {
    let canvas = &mut canvas.within(canvas.centred(30, 6));
    canvas.print(0, 0, "No file is open.", canvas.theme.dim);
    for (y, command) in commands::FIRST_STEPS.iter().enumerate() {
        let key = format!("{:7}", command.first_key(app));
        print_hint(&mut canvas.row(y + 2), 0, &key, command.title);
    }
}
