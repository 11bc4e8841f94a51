//! What a command is. The one table of them feeds the keys, the menus, the palette, the hint
//! line, the help and the manual.

mod debug;
mod keymap;
mod names;
mod object;
mod run;
mod table;

pub use debug::BACK_OVER;
pub use keymap::Keymap;
pub use table::{FIRST_STEPS, PASTE, READ_AGAIN};

use super::app::App;
use super::input::Key;
use super::overlays::Picker;
use super::panes::Pane;

pub struct Command {
    /// Unique. It ends in `…` if the command asks for more.
    pub title: &'static str,
    /// The usual ones, as [`Key`] displays them. The [`Keymap`] knows those in force.
    pub keys: &'static [&'static str],
    /// A plain letter that runs it from the panes where letters are not text.
    letter: Option<char>,
    /// Keys that run it from one pane only, and there win over any other command's.
    local_keys: Option<(Pane, &'static [&'static str])>,
    /// Its rank and label on the hint line. When room is short, the lower ranks get it.
    hint: Option<(u8, &'static str)>,
    /// Whether the hint is worth showing, given that the command is available.
    is_timely: fn(&App) -> bool,
    available: fn(&App) -> bool,
    run: fn(&mut App),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Menu {
    File,
    Edit,
    View,
    Project,
    Run,
    Debug,
    Object,
    Help,
}

impl Command {
    const fn new(title: &'static str, keys: &'static [&'static str], run: fn(&mut App)) -> Self {
        Self {
            title,
            keys,
            letter: None,
            local_keys: None,
            hint: None,
            is_timely: |_| true,
            available: |_| true,
            run,
        }
    }

    const fn when(self, available: fn(&App) -> bool) -> Self {
        Self { available, ..self }
    }

    const fn letter(self, letter: char) -> Self {
        Self {
            letter: Some(letter),
            ..self
        }
    }

    const fn in_pane(self, pane: Pane, keys: &'static [&'static str]) -> Self {
        Self {
            local_keys: Some((pane, keys)),
            ..self
        }
    }

    const fn hint(self, rank: u8, label: &'static str) -> Self {
        Self {
            hint: Some((rank, label)),
            ..self
        }
    }

    const fn hint_when(self, is_timely: fn(&App) -> bool, rank: u8, label: &'static str) -> Self {
        Self {
            is_timely,
            ..self.hint(rank, label)
        }
    }

    pub fn is_available(&self, app: &App) -> bool {
        (self.available)(app)
    }

    pub fn run_if_available(&self, app: &mut App) {
        if self.is_available(app) {
            if let Some(tour) = &mut app.tour {
                tour.note(self.title);
            }
            (self.run)(app);
        }
    }

    fn keys_in(&self, pane: Pane) -> &'static [&'static str] {
        self.local_keys
            .filter(|local| local.0 == pane)
            .map_or(&[], |local| local.1)
    }

    /// The one key that a menu has room for.
    pub fn first_key(&self, app: &App) -> String {
        let local = self.local_keys.and_then(|(_, keys)| keys.first());
        let keymap = app.config.keymap();
        let key = keymap.keys(self).first().map(|&key| key.to_owned());
        key.or(keymap.letters(self).first().map(char::to_string))
            .or(local.map(|&key| key.to_owned()))
            .unwrap_or_default()
    }

    /// All its keys, for people to read.
    pub fn describe_keys(&self, keymap: &Keymap) -> String {
        let mut keys: Vec<_> = keymap.keys(self).into_iter().map(String::from).collect();
        keys.extend(keymap.letters(self).into_iter().map(String::from));
        keys.extend(
            self.local_keys
                .map(|(pane, keys)| format!("{} in {pane:?}", keys.join(" or "))),
        );
        keys.join(", ")
    }
}

impl Menu {
    pub const ALL: [Menu; 8] = [
        Self::File,
        Self::Edit,
        Self::View,
        Self::Project,
        Self::Run,
        Self::Debug,
        Self::Object,
        Self::Help,
    ];

    pub fn title(self) -> String {
        format!("{self:?}")
    }

    pub fn commands(self) -> &'static [Command] {
        match self {
            Self::File => table::FILE,
            Self::Edit => table::EDIT,
            Self::View => table::VIEW,
            Self::Project => table::PROJECT,
            Self::Run => run::RUN,
            Self::Debug => debug::DEBUG,
            Self::Object => object::OBJECT,
            Self::Help => table::HELP,
        }
    }

    /// Alt with its first letter opens a menu.
    pub fn opened_by(key: Key) -> Option<Menu> {
        let letter = key.code.as_char().filter(|_| key.alt && !key.ctrl)?;
        Self::ALL
            .into_iter()
            .find(|menu| menu.title().starts_with(letter.to_ascii_uppercase()))
    }
}

pub fn all() -> impl Iterator<Item = &'static Command> {
    Menu::ALL.into_iter().flat_map(Menu::commands)
}

/// The command with a title of the table.
pub fn titled(title: &str) -> &'static Command {
    all()
        .find(|command| command.title == title)
        .expect("the table has it")
}

impl App {
    /// What a message calls the command with this title: its key, or else the title.
    pub fn key_of(&self, title: &str) -> String {
        let keys = self.config.keymap().keys(titled(title));
        keys.first()
            .map_or_else(|| format!("“{title}”"), |&key| key.into())
    }
}

/// The command that `key` runs now. Commands may share a key: the first available one has it.
pub fn bound_to(key: Key, app: &App) -> Option<&'static Command> {
    let (name, pane) = (key.to_string(), app.layout.focused());
    let letter = key.character().filter(|_| !(pane.spec().takes_text)(app));
    let local = all().filter(|command| command.keys_in(pane).contains(&&*name));
    let global = all().filter(|command| {
        let keymap = app.config.keymap();
        keymap.keys(command).contains(&&*name)
            || letter.is_some_and(|letter| keymap.letters(command).contains(&letter))
    });
    local
        .chain(global)
        .find(|command| command.is_available(app))
}

/// What the hint line could show now, by rank: a command, its key and its label.
///
/// A command with keys of its own in a pane is hinted at only there.
pub fn hints(app: &App) -> Vec<(&'static Command, String, &'static str)> {
    let pane = app.layout.focused();
    let hint = |command: &'static Command| {
        let (_, label) = command
            .hint
            .filter(|_| command.is_available(app) && (command.is_timely)(app))?;
        let keys = if command.local_keys.is_some() {
            command.keys_in(pane).to_vec()
        } else {
            app.config.keymap().keys(command)
        };
        let letter = app
            .config
            .keymap()
            .letters(command)
            .first()
            .copied()
            .filter(|_| !(pane.spec().takes_text)(app));
        let key = match (keys.first(), letter) {
            // Terminals swallow F-keys, so a letter that does the same is worth its room.
            (Some(key), Some(letter)) if key.starts_with('F') => format!("{key}/{letter}"),
            (_, Some(letter)) if command.local_keys.is_none() => letter.into(),
            (key, _) => (*key?).to_owned(),
        };
        Some((command, key, label))
    };
    let mut hints: Vec<_> = all().filter_map(hint).collect();
    hints.sort_by_key(|(command, ..)| command.hint.map(|(rank, _)| rank));
    hints
}

fn show_palette(app: &mut App) {
    let available = all().filter(|command| command.is_available(app));
    let entries = available.map(|command| {
        (
            command.title.to_owned(),
            command.describe_keys(app.config.keymap()),
            command,
        )
    });
    app.show(Picker::new(
        "Commands",
        entries.collect(),
        |app, command| command.run_if_available(app),
    ));
}

fn show_keys(app: &mut App) {
    let mut text = format!(
        "Every command is in a menu, and in the palette ({}).\n\
         Alt with a menu's first letter opens it.\n\
         Plain letters work where they would not be typed.\n",
        app.key_of("Command palette…")
    );
    for menu in Menu::ALL {
        text += &format!("\n{}\n", menu.title());
        for command in menu.commands() {
            text += format!(
                "  {:28} {}",
                command.title,
                command.describe_keys(app.config.keymap())
            )
            .trim_end();
            text.push('\n');
        }
    }
    app.open_text("Keys", &text, None);
}
