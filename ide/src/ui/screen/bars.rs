//! The top line, with the menus and the project's state, and the bottom line, with the hints.

use ratatui::style::Style;
use solide_engine::count;

use super::{Hotspot, Hotspots};
use crate::editor::width;
use crate::ui::actions::{Menu, PaneId};
use crate::ui::commands::{self, Context, Hint};
use crate::ui::jobs::Wait;
use crate::ui::model::Model;
use crate::ui::overlays::{Overlay, label_area};
use crate::ui::terminal::Canvas;

const GAP: usize = Canvas::HINT_GAP;

pub fn draw_top(model: &Model, canvas: &mut Canvas, hotspots: &mut Hotspots) {
    canvas.clear(canvas.theme.bar);
    let mut x = 0;
    for menu in Menu::ALL {
        hotspots.add(label_area(menu), Hotspot::Menu(menu));
        canvas.span(x + 1, 0, 1).tint(Style::new().underlined());
        x = canvas.print(x, 0, &format!(" {} ", menu.title()), Style::new());
    }
    let canvas = &mut canvas.span(x + 1, 0, usize::MAX);
    canvas.print_right(0, &status(model, canvas.width()), Style::new());
}

pub fn draw_bottom(
    context: Context,
    overlay: Option<&dyn Overlay>,
    wait: Option<&Wait>,
    canvas: &mut Canvas,
    hotspots: &mut Hotspots,
) {
    let model = context.model;
    let theme = canvas.theme;
    canvas.clear(theme.bar);
    if let Some(wait) = wait {
        canvas.print(1, 0, &format!("{}… Esc gives up", wait.label), Style::new());
        return;
    }
    let place = place(model).unwrap_or_default();
    let mut room = canvas.width().saturating_sub(width(&place) + GAP);
    let hints = overlay.map(|overlay| overlay.hints(model));
    let needed = match (&model.message, &hints) {
        (Some(message), _) => width(&message.text),
        (None, Some(hints)) => hints
            .iter()
            .map(|(key, label)| width(key) + 1 + width(label) + GAP)
            .sum::<usize>()
            .saturating_sub(GAP + 1),
        (None, None) => 0,
    };
    if needed >= room.max(1) {
        room = canvas.width();
    } else {
        let x = canvas.print_right(0, &place, Style::new());
        let storage = x + place.find("  ").unwrap_or(place.len());
        hotspots.add(
            canvas.locate(storage, 0, usize::MAX),
            Hotspot::Command("Read again in an encoding…"),
        );
    }
    let canvas = &mut canvas.span(1, 0, room);
    if let Some(message) = &model.message {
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
    } else if let Some(hints) = hints {
        hints
            .iter()
            .fold(0, |x, (key, label)| canvas.print_hint(x, key, label));
    } else {
        draw_command_hints(context, canvas, hotspots);
    }
}

/// What the IDE is at, the most pressing first. What does not fit in `room` is left out.
fn status(model: &Model, room: usize) -> String {
    let root = model.project.root();
    let project = root
        .file_name()
        .unwrap_or(root.as_os_str())
        .display()
        .to_string();
    let language = model
        .checker
        .language()
        .map(|language| format!(" ({})", language.title()));
    let zoom = model.layout.is_zoomed().then_some("zoomed");
    let edits = model.runs_older_text().then_some("unmended edits");
    let is_crowded = |status: &str| {
        edits.is_some() || zoom.is_some() && width("zoomed · ") + width(status) >= room
    };
    // The other parts need the room more than the reason for a pause does.
    let state = model.runner.status().map(|status| {
        if status.starts_with("paused") && is_crowded(status) {
            "paused"
        } else {
            status
        }
    });
    let mut parts = Vec::from_iter([zoom, state, edits, Some(&project)].into_iter().flatten());
    let whole = parts.join(" · ") + &language.unwrap_or_default();
    if width(&whole) < room {
        return whole + " ";
    }
    while parts.len() > 1 && width(&parts.join(" · ")) >= room {
        parts.pop();
    }
    parts.join(" · ") + " "
}

/// As many hints as fit, by rank. The first, which leads to all the others, is drawn last.
fn draw_command_hints(context: Context, canvas: &mut Canvas, hotspots: &mut Hotspots) {
    let mut room = canvas.width() + GAP;
    let mut hints = commands::hints(context);
    hints.retain_mut(|Hint { key, label, .. }| {
        let left_by = |key: &str| room.checked_sub(width(key) + 1 + width(label) + GAP);
        // Of two keys, one is better than none.
        if left_by(key).is_none()
            && let Some(second) = key.find('/').filter(|&at| at > 0)
        {
            key.truncate(second);
        }
        let left = left_by(key);
        room = left.unwrap_or(room);
        left.is_some()
    });
    let first = hints.len().min(1);
    hints.rotate_left(first);
    let mut x = 0;
    for Hint { title, key, label } in hints {
        let next = canvas.print_hint(x, &key, label);
        hotspots.add(canvas.locate(x, 0, next - x - GAP), Hotspot::Command(title));
        x = next;
    }
}

/// The cursor's line and column, or how many cursors there are, and how the text is stored.
fn place(model: &Model) -> Option<String> {
    // The debugger's keys need the room.
    let buffer = model
        .editor
        .buffer()
        .filter(|_| model.runner.state().is_none() || model.has_focus(PaneId::EDITOR))?;
    let (document, view) = model.editor.text_in_focus()?;
    let cursor = match view.selections().all().len() {
        1 => format!(
            "{}:{}",
            document.text().line_of(view.cursor()) + 1,
            document.text().characters_before(view.cursor()) + 1
        ),
        cursors => count(cursors, "cursor"),
    };
    if buffer.is_read_only() {
        return Some(format!("{cursor}  read-only "));
    }
    let encoding = buffer.saved().encoding;
    let line_end = if encoding.ends_lines_with_cr() {
        "CR"
    } else {
        document.line_end().name()
    };
    Some(format!("{cursor}  {encoding}  {line_end} "))
}
