//! The top line, with the menus and the project's state, and the bottom line, with the hints.

use ratatui::style::Style;

use super::app::App;
use super::canvas::Canvas;
use super::commands::{self, Menu};
use super::panes::Pane;
use super::route::Hotspot;
use super::run::State;
use crate::editor::width;

const GAP: usize = 2;

pub fn draw_top(app: &mut App, canvas: &mut Canvas) {
    let theme = canvas.theme;
    canvas.clear(theme.bar);
    let mut x = 0;
    for menu in Menu::ALL {
        let label = format!(" {} ", menu.title());
        app.mouse
            .hotspots
            .push((canvas.locate(x, 0, label.len()), Hotspot::Menu(menu)));
        canvas.span(x + 1, 0, 1).tint(Style::new().underlined());
        x = canvas.print(x, 0, &label, Style::new());
    }
    let canvas = &mut canvas.span(x + 1, 0, usize::MAX);
    canvas.print_right(0, &status(app, canvas.width()), Style::new());
}

/// What the IDE is at, the most pressing first. What does not fit in `room` is left out.
fn status(app: &App, room: usize) -> String {
    let root = app.project.root();
    let project = root
        .file_name()
        .unwrap_or(root.as_os_str())
        .display()
        .to_string();
    let language = app
        .errors
        .language()
        .map(|language| format!(" ({})", language.title()));
    let zoom = app.layout.is_zoomed().then(|| "zoomed".to_owned());
    let edits = app.runs_older_text().then(|| "unmended edits".to_owned());
    let is_crowded = |status: &str| {
        edits.is_some() || (zoom.is_some() && width("zoomed · ") + width(status) >= room)
    };
    let state = app.runner.status().map(|status| match app.runner.state() {
        // The others need the room more than the reason for the pause does.
        Some(State::Paused | State::Stepping)
            if is_crowded(status) && status.starts_with("paused") =>
        {
            "paused".into()
        }
        _ => status.to_owned(),
    });
    let mut parts: Vec<_> = [zoom, state, edits, Some(project)]
        .into_iter()
        .flatten()
        .collect();
    let whole = parts.join(" · ") + &language.unwrap_or_default();
    if width(&whole) < room {
        return whole + " ";
    }
    while parts.len() > 1 && width(&parts.join(" · ")) >= room {
        parts.pop();
    }
    parts.join(" · ") + " "
}

pub fn draw_bottom(app: &mut App, canvas: &mut Canvas) {
    let theme = canvas.theme;
    canvas.clear(theme.bar);
    if app.navigator.is_waiting() {
        canvas.print(1, 0, "searching… Esc gives up", Style::new());
        return;
    }
    let place = place(app);
    let mut room = canvas.width().saturating_sub(width(&place) + GAP);
    match &app.message {
        Some(message) if width(&message.text) >= room => room = canvas.width(),
        _ => {
            let x = canvas.print_right(0, &place, Style::new());
            let storage = x + place.find("  ").unwrap_or(place.len());
            app.mouse.hotspots.push((
                canvas.locate(storage, 0, usize::MAX),
                Hotspot::Command(&commands::READ_AGAIN),
            ));
        }
    }
    let canvas = &mut canvas.span(1, 0, room);
    if let Some(message) = &app.message {
        canvas.print(
            0,
            0,
            &message.text,
            if message.is_error {
                theme.error
            } else {
                Style::new()
            },
        );
    } else if let Some(overlay) = app.overlays.last() {
        overlay
            .hints()
            .iter()
            .fold(0, |x, (key, label)| print_hint(canvas, x, key, label));
    } else {
        draw_command_hints(app, canvas);
    }
}

/// Draws a key with what it does, and gives the column for the next.
pub fn print_hint(canvas: &mut Canvas, x: usize, key: &str, label: &str) -> usize {
    let x = canvas.print(x, 0, key, canvas.theme.key);
    canvas.print(x + 1, 0, label, Style::new()) + GAP
}

/// As many hints as fit, by rank. The first, which leads to all the others, is drawn last.
fn draw_command_hints(app: &mut App, canvas: &mut Canvas) {
    let mut room = canvas.width() + GAP;
    let mut hints = commands::hints(app);
    hints.retain_mut(|(_, key, label)| {
        let left_by = |key: &str| room.checked_sub(width(key) + 1 + width(label) + GAP);
        // Of two keys, one is better than none.
        if left_by(key).is_none()
            && let Some(second) = key.find('/').filter(|&at| at > 0)
        {
            key.truncate(second);
        }
        let left = left_by(key);
        left.inspect(|&left| room = left).is_some()
    });
    let first = hints.len().min(1);
    hints.rotate_left(first);
    let mut x = 0;
    for (command, key, label) in hints {
        let next = print_hint(canvas, x, &key, label);
        app.mouse.hotspots.push((
            canvas.locate(x, 0, next - x - GAP),
            Hotspot::Command(command),
        ));
        x = next;
    }
}

/// The cursor's line and column, and how the text is stored.
fn place(app: &App) -> String {
    // The debugger's keys need the room.
    let Some(tab) = app
        .tabs
        .active()
        .filter(|_| app.runner.state().is_none() || app.layout.focused() == Pane::Editor)
    else {
        return String::new();
    };
    let document = &tab.document;
    let (line, column) = (
        document.cursor_line() + 1,
        document.text().characters_before(document.cursor()) + 1,
    );
    if tab.is_read_only() {
        format!("{line}:{column}  read-only ")
    } else {
        format!(
            "{line}:{column}  {}  {} ",
            tab.saved.encoding,
            if tab.saved.encoding.ends_lines_with_cr() {
                "CR"
            } else {
                document.line_end().name()
            }
        )
    }
}
