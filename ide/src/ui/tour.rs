//! A guided tour of the debugger, in a strip under the panes. It asks for one command at a time,
//! and goes on when the user has run it, by whatever means.

use ratatui::style::Style;
use solide_debugger::StackRow;

use super::app::App;
use super::canvas::{Canvas, wrap};
use super::commands;
use super::route::Hotspot;
use super::run::State;
use crate::editor::width;
use crate::workspace::Starter;

const START: &str = "Step from the start";
const INTO: &str = "Step into";
const END: &str = "End the tour";

/// Each has the title of its command, and a text in which `{}` is that command's key.
const STEPS: &[(&str, &str)] = &[
    (
        START,
        "Press {} to start the program. It pauses before its first step.",
    ),
    (
        "Step over",
        "The marked expression runs next. Press {} to step over it. The Outliner shows the variables, with + at what has changed.",
    ),
    (
        INTO,
        "{} steps into a send that leads to a method of yours. Press it until you are in one: the Stack then shows who has called it.",
    ),
    (
        "Step back over",
        "Gone too far? {} takes a step back, and the variables go back too.",
    ),
    (
        "Delegation pane",
        "{} shows the Delegation pane: where the next send looks for its method, and where it finds it.",
    ),
    (
        "Toggle breakpoint",
        "Now choose a place to stop. Go back to the editor with {Back to the editor}, move to a later line, and press {} for a breakpoint.",
    ),
    (
        "Continue",
        "{} lets the program run on until it meets a breakpoint.",
    ),
    (
        "Evaluate…",
        "{} evaluates an expression where the program stands. Try the name of a variable.",
    ),
    (
        END,
        "That is all. {Stop} stops the program, {Command palette…} lists every command, and {} ends the tour.",
    ),
];

/// Which steps are done. They may be taken in any order.
#[derive(Default)]
pub struct Tour([bool; STEPS.len()]);

impl Tour {
    /// The rows that it takes of a screen with so many.
    pub fn height(rows: u16) -> u16 {
        if rows >= 12 { 3 } else { 0 }
    }

    /// Notes that the command with this title is run.
    pub fn note(&mut self, title: &str) {
        // That one is done when it has led somewhere.
        if title != INTO {
            self.finish(title);
        }
    }

    fn finish(&mut self, title: &str) {
        if let Some(index) = STEPS.iter().position(|(own, _)| *own == title) {
            self.0[index] = true;
        }
    }

    fn step(&self) -> usize {
        let undone = self.0.iter().position(|is_done| !is_done);
        undone.unwrap_or(STEPS.len() - 1)
    }
}

impl App {
    /// On the open program or, in an empty folder, on an example.
    pub fn start_tour(&mut self) {
        if self.shows_start_screen() && !self.start_from(Starter::for_tour()) {
            return;
        }
        self.tour = Some(Tour::default());
    }

    /// Ticks off the steps that the program shows to be done.
    pub fn follow_tour(&mut self) {
        if let Some(tour) = &mut self.tour
            && self.runner.has_paused()
        {
            tour.finish(START);
            let stack = self.runner.inspection().map_or(&[][..], |it| &it.stack);
            let activations = stack
                .iter()
                .filter(|row| matches!(row, StackRow::Activation { .. }));
            if STEPS[tour.step()].0 == INTO && activations.count() > 1 {
                tour.finish(INTO);
            }
        }
    }
}

/// The step's text, or what must be done before it can be taken.
fn advice(app: &App, step: usize) -> String {
    let (title, text) = STEPS[step];
    let text = match app.runner.state() {
        Some(State::WaitingForInput) => {
            "The program waits for input. Type a line in the Console, and press Enter."
        }
        Some(State::Running) => "The program is running. {Pause} pauses it.",
        None | Some(State::Ended) if !commands::titled(title).is_available(app) => {
            "The program is not paused. Press {Step from the start} to start it again."
        }
        _ => text,
    };
    let mut parts = text.split('{');
    let start = parts.next().unwrap_or_default().to_owned();
    parts
        .filter_map(|part| part.split_once('}'))
        .fold(start, |text, (name, rest)| {
            text + &app.key_of(if name.is_empty() { title } else { name }) + rest
        })
}

pub fn draw(app: &mut App, canvas: &mut Canvas) {
    let (Some(tour), theme) = (&app.tour, canvas.theme) else {
        return;
    };
    let step = tour.step();
    canvas.clear(theme.popup);
    canvas.print(
        1,
        0,
        &format!("Tour, {} of {}", step + 1, STEPS.len()),
        theme.title,
    );
    let way_out = format!("{} ends it ", app.key_of(END));
    let x = canvas.print_right(0, &way_out, theme.dim);
    let hotspot = Hotspot::Command(commands::titled(END));
    app.mouse
        .hotspots
        .push((canvas.locate(x, 0, width(&way_out)), hotspot));
    let advice = advice(app, step);
    for (y, line) in wrap(&advice, canvas.width().saturating_sub(2))
        .iter()
        .enumerate()
    {
        canvas.print(1, y + 1, line, Style::new());
    }
}
