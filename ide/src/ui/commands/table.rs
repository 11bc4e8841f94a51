//! Every command but those that run a program, menu by menu.

use std::path::PathBuf;

use super::{Command, Menu, names, show_keys, show_palette};
use crate::editor::{Document, Selection};
use crate::ui::app::App;
use crate::ui::panes::{Pane, TestList};
use crate::ui::tabs::Tab;

/// What the editor suggests while no file is open.
pub const FIRST_STEPS: [Command; 4] = [OPEN, NEW_FILE, PALETTE, QUIT];

const NEW_FILE: Command = Command::new("New file…", &["Ctrl+N"], App::ask_for_new_file)
    .in_pane(Pane::Project, &["a"])
    .hint(20, "new");
const OPEN: Command = Command::new("Open a file…", &["Ctrl+P"], App::pick_file).hint(50, "open");
const QUIT: Command = Command::new("Quit", &["Ctrl+Q"], App::quit).hint(34, "quit");
const PALETTE: Command =
    Command::new("Command palette…", &["F1", "Ctrl+K"], show_palette).hint(0, "commands");
pub const PASTE: Command = Command::new("Paste", &["Ctrl+V"], App::paste_copied)
    .when(|app| (app.layout.focused().spec().takes_text)(app));

pub const READ_AGAIN: Command = Command::new("Read again in an encoding…", &[], |app| {
    if let Some(path) = active_file(app) {
        app.pick_encoding_to_read(path);
    }
})
.when(|app| active_file(app).is_some());

pub const FILE: &[Command] = &[
    NEW_FILE,
    OPEN,
    Command::new("Save", &["Ctrl+S"], save)
        .when(|app| app.tabs.active().is_some_and(Tab::is_unsaved))
        .hint(30, "save"),
    Command::new("Save as…", &[], save_as).when(|app| active_file(app).is_some()),
    Command::new("Save all", &[], |app| _ = app.save_all())
        .when(|app| app.tabs.iter().any(Tab::is_unsaved)),
    Command::new("Save in an encoding…", &[], |app| {
        if let Some(path) = active_file(app) {
            app.pick_encoding_to_save(path);
        }
    })
    .when(|app| active_file(app).is_some()),
    READ_AGAIN,
    Command::new("Recover unsaved work…", &[], |app| {
        if !app.offer_recovery() {
            app.inform("no unsaved work is left over in this project");
        }
    }),
    Command::new("Close the tab", &["Ctrl+W"], close_tab).when(has_tab),
    Command::new("Settings", &[], |app| _ = app.open_settings()),
    QUIT,
];

pub const EDIT: &[Command] = &[
    Command::new("Undo", &["Ctrl+Z"], |app| app.with_document(Document::undo))
        .when(|app| edited(app).is_some_and(Document::can_undo)),
    Command::new("Redo", &["Ctrl+Y"], |app| app.with_document(Document::redo))
        .when(|app| edited(app).is_some_and(Document::can_redo)),
    Command::new("Cut", &["Ctrl+X"], App::cut).when(|app| edited(app).is_some()),
    Command::new("Copy", &["Ctrl+C"], App::copy).when(is_in_text),
    Command::new("Copy the console", &[], copy_console)
        .when(|app| app.runner.state().is_some() || app.layout.focused() == Pane::Console),
    PASTE,
    Command::new("Select all", &["Ctrl+A"], select_all).when(is_in_text),
    Command::new("Find…", &["Ctrl+F"], App::find)
        .when(has_tab)
        .hint(70, "find"),
    Command::new("Find next", &["F3"], |app| app.find_again(true)).when(has_sought),
    Command::new("Find previous", &["Shift+F3"], |app| app.find_again(false)).when(has_sought),
    Command::new("Replace…", &["Ctrl+L"], |app| {
        app.open_search(false, true)
    })
    .when(|app| active_file(app).is_some()),
    Command::new("Go to line…", &["Ctrl+G"], App::ask_for_line).when(has_tab),
    Command::new("Go to matching bracket", &["Alt+M"], go_to_bracket).when(is_in_text),
    names::COMPLETE,
    Command::new("Comment or uncomment", &["Ctrl+/", "Alt+/"], |app| {
        app.with_document(Document::toggle_comment)
    })
    .when(|app| edited(app).and_then(Document::grammar).is_some()),
    Command::new("Indent the lines", &[], |app| {
        app.with_document(Document::indent_lines)
    })
    .when(|app| edited(app).is_some()),
    Command::new("Outdent the lines", &[], |app| {
        app.with_document(Document::outdent)
    })
    .when(|app| edited(app).is_some()),
    // While a program runs, this key ends its input.
    Command::new("Duplicate the lines", &["Ctrl+D"], |app| {
        app.with_document(Document::duplicate_lines)
    })
    .when(|app| edited(app).is_some() && !app.runner.is_running()),
    Command::new("Move the lines up", &["Ctrl+Up"], |app| {
        app.with_document(|it| it.move_lines(true))
    })
    .when(|app| edited(app).is_some()),
    Command::new("Move the lines down", &["Ctrl+Down"], |app| {
        app.with_document(|it| it.move_lines(false))
    })
    .when(|app| edited(app).is_some()),
];

pub const VIEW: &[Command] = &[
    Command::new("Next pane", &["F6"], |app| cycle_focus(app, 1)).hint(60, "next pane"),
    Command::new("Previous pane", &["Shift+F6"], |app| cycle_focus(app, -1)),
    Command::new("Back to the editor", &["Esc"], |app| {
        app.layout.focus(Pane::Editor)
    })
    .when(is_outside_editor)
    .hint_when(
        |app| !(app.shows_grid() && app.layout.focused() == Pane::Outliner),
        25,
        "editor",
    ),
    Command::new("Next tab", &["Ctrl+PageDown", "Alt+."], |app| {
        cycle_tabs(app, 1)
    })
    .when(has_tab),
    Command::new("Previous tab", &["Ctrl+PageUp", "Alt+,"], |app| {
        cycle_tabs(app, -1)
    })
    .when(has_tab),
    Command::new("Next task", &[], |app| app.cycle_tasks(1))
        .when(App::has_tasks)
        .letter(']')
        .hint(5, "task"),
    Command::new("Previous task", &[], |app| app.cycle_tasks(-1))
        .when(App::has_tasks)
        .letter('['),
    Command::new("Project pane", &["Alt+1"], |app| {
        app.layout.toggle(Pane::Project)
    }),
    Command::new("Errors pane", &["Alt+2"], |app| {
        app.layout.toggle(Pane::Errors)
    }),
    Command::new("Console pane", &["Alt+3"], |app| {
        app.layout.toggle(Pane::Console)
    }),
    Command::new("Breakpoints pane", &["Alt+4"], |app| {
        app.layout.toggle(Pane::Breakpoints)
    }),
    Command::new("Stack pane", &["Alt+5"], |app| {
        app.layout.toggle(Pane::Stack)
    })
    .when(has_paused),
    Command::new("Outliner pane", &["Alt+6"], |app| {
        toggle_objects(app, Pane::Outliner)
    })
    .when(has_objects)
    .hint_when(|app| !app.runner.shows_objects(), 29, "objects"),
    Command::new("Delegation pane", &["Alt+7"], |app| {
        toggle_objects(app, Pane::Delegation)
    })
    .when(has_objects),
    Command::new("Registers pane", &["Alt+8"], |app| {
        app.layout.toggle(Pane::Registers)
    })
    .when(has_paused),
    Command::new("Bytecode pane", &["Alt+9"], |app| {
        app.layout.toggle(Pane::Bytecode)
    })
    .when(has_paused),
    Command::new("Profile pane", &["Alt+0"], |app| {
        app.layout.toggle(Pane::Profile)
    })
    .when(|app| app.profile.is_some()),
    Command::new("Tests pane", &[], |app| app.layout.toggle(Pane::Tests))
        .when(|app| app.tests.is_some()),
    Command::new("Hide this pane", &["Alt+W"], |app| {
        app.layout.hide(app.layout.focused())
    })
    .when(is_outside_editor),
    Command::new("Zoom this pane", &["Alt+Z"], |app| app.layout.toggle_zoom()),
    Command::new("Reset the layout", &[], |app| app.layout.reset()),
    Command::new("Theme…", &[], App::pick_theme),
    Command::new("Sort by the next column", &[], |app| app.sort_profile(1))
        .when(is_in_profile)
        .in_pane(Pane::Profile, &["Right"])
        .hint(9, "sort"),
    Command::new("Sort by the previous column", &[], |app| {
        app.sort_profile(-1)
    })
    .when(is_in_profile)
    .in_pane(Pane::Profile, &["Left"]),
    Command::new("Reverse the order", &[], |app| app.sort_profile(0))
        .when(is_in_profile)
        .in_pane(Pane::Profile, &["r"])
        .hint(10, "reverse"),
    Command::new("Move border left", &["Alt+Shift+Left"], |app| {
        app.layout.nudge_divider(-2, 0)
    }),
    Command::new("Move border right", &["Alt+Shift+Right"], |app| {
        app.layout.nudge_divider(2, 0)
    }),
    Command::new("Move border up", &["Alt+Shift+Up"], |app| {
        app.layout.nudge_divider(0, -1)
    }),
    Command::new("Move border down", &["Alt+Shift+Down"], |app| {
        app.layout.nudge_divider(0, 1)
    }),
];

pub const PROJECT: &[Command] = &[
    names::OUTLINE,
    names::SYMBOL,
    names::DEFINITION,
    names::BACK,
    names::REFERENCES,
    names::EXPLAIN,
    names::FIX,
    Command::new("Next error", &["F8"], |app| app.step_to_error(true))
        .when(has_errors)
        .hint(28, "next error"),
    Command::new("Previous error", &["Shift+F8"], |app| {
        app.step_to_error(false)
    })
    .when(has_errors),
    Command::new("Run the tests", &["Ctrl+U"], App::run_tests)
        .in_pane(Pane::Tests, &["r"])
        .hint(12, "run again"),
    Command::new("Stop the tests", &[], |app| {
        app.tests.iter().for_each(TestList::end)
    })
    .when(is_testing)
    .in_pane(Pane::Tests, &["x"])
    .hint(8, "stop"),
    Command::new("Debug the test", &[], App::debug_chosen_test)
        .when(has_test)
        .in_pane(Pane::Tests, &["d"])
        .hint(9, "debug"),
    Command::new("Open the test's report", &[], App::open_chosen_report)
        .when(has_test)
        .in_pane(Pane::Tests, &["Enter"])
        .hint(10, "report"),
    Command::new("Edit the test", &[], App::open_chosen_test)
        .when(has_test)
        .in_pane(Pane::Tests, &["e"])
        .hint(13, "edit"),
    Command::new("Next failed test", &[], |app| {
        app.tests.iter_mut().for_each(TestList::choose_next_failure)
    })
    .when(|app| app.tests.as_ref().is_some_and(|tests| tests.failures() > 1))
    .in_pane(Pane::Tests, &["f"])
    .hint(11, "next failure"),
    Command::new("Find in the project…", &["Alt+G"], |app| {
        app.open_search(true, false)
    }),
    Command::new("Replace in the project…", &["Alt+Y"], |app| {
        app.open_search(true, true)
    }),
    Command::new("Undo the replacement", &[], App::undo_replacement)
        .when(|app| app.search.can_undo()),
    Command::new("New folder…", &[], App::ask_for_new_folder)
        .in_pane(Pane::Project, &["f"])
        .hint(45, "folder"),
    Command::new("Rename…", &[], App::ask_to_rename)
        .when(has_subject)
        .in_pane(Pane::Project, &["r"])
        .hint(21, "rename"),
    Command::new("Delete…", &[], App::ask_to_delete)
        .when(has_subject)
        .in_pane(Pane::Project, &["d", "Delete"])
        .hint(22, "delete"),
    Command::new("Bring back a deleted file…", &[], App::pick_deleted),
];

pub const HELP: &[Command] = &[
    PALETTE,
    Command::new("Menu bar", &["Alt+F"], |app| app.open_menu(Menu::File)).hint(80, "menu"),
    Command::new("Keys", &[], show_keys),
    Command::new("Tour of the debugger", &[], App::start_tour)
        .when(|app| has_tab(app) || app.shows_start_screen()),
    Command::new("End the tour", &["Alt+X"], |app| app.tour = None).when(|app| app.tour.is_some()),
];

pub fn has_tab(app: &App) -> bool {
    app.tabs.active().is_some()
}

fn has_paused(app: &App) -> bool {
    app.runner.has_paused()
}

fn is_in_profile(app: &App) -> bool {
    app.layout.focused() == Pane::Profile
}

fn has_objects(app: &App) -> bool {
    has_paused(app) || app.runner.has_ended()
}

fn toggle_objects(app: &mut App, pane: Pane) {
    app.runner.show_objects();
    app.layout.toggle(pane);
}

fn is_outside_editor(app: &App) -> bool {
    app.layout.focused() != Pane::Editor
}

pub fn is_typing(app: &App) -> bool {
    edited(app).is_some()
}

pub fn is_in_text(app: &App) -> bool {
    has_tab(app) && !is_outside_editor(app)
}

fn has_sought(app: &App) -> bool {
    has_tab(app) && !app.search.query.sought.is_empty()
}

fn has_errors(app: &App) -> bool {
    app.errors.count() > 0
}

fn has_subject(app: &App) -> bool {
    app.subject().is_some()
}

/// The document that typing would change.
fn edited(app: &App) -> Option<&Document> {
    let tab = app
        .tabs
        .active()
        .filter(|tab| is_in_text(app) && !tab.is_read_only());
    tab.map(|tab| &tab.document)
}

fn active_file(app: &App) -> Option<PathBuf> {
    Some(app.tabs.active()?.path()?.to_owned())
}

fn save(app: &mut App) {
    if let Some(path) = active_file(app) {
        app.save(&path);
    }
}

fn save_as(app: &mut App) {
    if let Some(path) = active_file(app) {
        app.save_as(path);
    }
}

fn close_tab(app: &mut App) {
    if let Some(tab) = app.tabs.active() {
        app.close_tab(tab.origin.clone());
    }
}

fn copy_console(app: &mut App) {
    app.clipboard.copy(app.console.contents());
    app.inform("the console's text is copied");
}

fn select_all(app: &mut App) {
    app.with_document(|document| document.select((0..document.text().len()).into()));
}

fn go_to_bracket(app: &mut App) {
    app.with_document(|document| {
        if let Some((_, partner)) = document.matching_brackets() {
            document.select(Selection::at(partner));
        }
    });
}

fn cycle_focus(app: &mut App, step: isize) {
    let present = Pane::present(app);
    app.layout.cycle_focus(&present, step);
}

fn cycle_tabs(app: &mut App, step: isize) {
    app.tabs.cycle(step);
    app.layout.focus(Pane::Editor);
}

fn is_testing(app: &App) -> bool {
    app.tests.as_ref().is_some_and(TestList::is_running)
}

fn has_test(app: &App) -> bool {
    app.chosen_test().is_some()
}
