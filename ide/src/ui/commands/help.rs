//! The Help menu.

use super::{Global, has_tab, in_menu};
use crate::ui::actions::{Action, Dialog, InboxAction, Menu, TourAction};
use crate::ui::model::Model;

pub const COMMANDS: &[Global] = &[
    Global::new(
        "Command palette…",
        &["F1", "Ctrl+K", "Alt+Shift+K"],
        |_| Dialog::Palette.into(),
    )
    .hint(0, "commands"),
    Global::new("Menu bar", &["Alt+F", "Alt+Shift+M"], |_| {
        Dialog::Menu(Menu::File).into()
    })
    .hint(80, "menu"),
    Global::new("Answer the question", &["Alt+Shift+Y"], |_| {
        InboxAction::Open.into()
    })
    .when(has_question, "a question that waits"),
    Global::new("Dismiss the question", &["Esc"], |_| {
        InboxAction::Dismiss.into()
    })
    .when(has_question, "a question that waits")
    .hint(1, "dismiss"),
    Global::new("Keys", &[], show_keys),
    Global::new("Tour of the debugger", &[], |_| TourAction::Start.into()).when(
        |model| has_tab(model) || model.shows_start_screen(),
        "an open program or an empty folder",
    ),
    Global::new("End the tour", &["Alt+X"], |_| TourAction::End.into())
        .when(|model| model.tour.is_some(), "a tour"),
];

fn has_question(model: &Model) -> bool {
    model.inbox.first().is_some()
}

fn show_keys(model: &Model) -> Action {
    let mut text = format!(
        "Every command is in a menu, and in the palette ({}).\n\
         Alt with a menu's first letter opens it.\n\
         Plain letters work where they would not be typed.\n",
        model.key_of("Command palette…")
    );
    for menu in Menu::ALL {
        text += &format!("\n{}\n", menu.title());
        for command in in_menu(menu) {
            text += format!(
                "  {:28} {}",
                command.title(),
                command.describe_keys(&model.preferences.keymap)
            )
            .trim_end();
            text.push('\n');
        }
    }
    Action::open_text("Keys", &text, None)
}
