//! How a command is written down. The one table of commands feeds the keys, the menus, the palette,
//! the hint line, the help and the manual.

use super::Menu;

/// A command, with the types of its `Test` of the IDE's state and of what it does on a `Run`.
#[derive(Clone, Copy)]
pub struct Definition<Test, Run> {
    pub spec: CommandSpec,
    /// Without it, the command can always be run.
    pub is_available: Option<Test>,
    /// Whether the hint is worth showing, given that the command is available.
    pub is_timely: Option<Test>,
    pub run: Run,
}

/// What the user sees of a command.
#[derive(Clone, Copy)]
pub struct CommandSpec {
    /// Unique. It ends in `…` if the command asks for more. Settings name the command by it.
    pub title: &'static str,
    /// The usual keys, spelt as a key displays. The keymap knows those that are in force.
    pub keys: &'static [&'static str],
    /// A plain letter that runs the command from the panes where letters are not text.
    pub letter: Option<char>,
    /// Keys that run a pane's command from that pane only, and there win over any other command's.
    pub local_keys: &'static [&'static str],
    /// The rank and the label on the hint line. When room is short, the lower ranks get it.
    pub hint: Option<(u8, &'static str)>,
    /// What the command needs to be available, in words that follow "needs".
    pub need: &'static str,
    /// Whether the command is only for a pane in which letters are text.
    pub needs_text: bool,
    /// Where a pane's command stands. The other commands stand where their menu lists them.
    pub placement: Placement,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    AtEndOf(Menu),
    /// Before the command with this title, in that command's menu.
    Before(&'static str),
    /// Among the commands of the View menu that go to a pane, in the order of their keys.
    AmongPanes,
}

impl<Test: Copy, Run: Copy> Definition<Test, Run> {
    pub const fn new(title: &'static str, keys: &'static [&'static str], run: Run) -> Self {
        let spec = CommandSpec {
            title,
            keys,
            letter: None,
            local_keys: &[],
            hint: None,
            need: "",
            needs_text: false,
            placement: Placement::AtEndOf(Menu::View),
        };
        Self {
            spec,
            is_available: None,
            is_timely: None,
            run,
        }
    }

    pub const fn when(mut self, is_available: Test, need: &'static str) -> Self {
        self.spec.need = need;
        self.is_available = Some(is_available);
        self
    }

    pub const fn while_typing(mut self) -> Self {
        self.spec.need = "the keys to be where text is typed";
        self.spec.needs_text = true;
        self
    }

    pub const fn letter(mut self, letter: char) -> Self {
        self.spec.letter = Some(letter);
        self
    }

    pub const fn in_pane(mut self, keys: &'static [&'static str]) -> Self {
        self.spec.local_keys = keys;
        self
    }

    pub const fn hint(mut self, rank: u8, label: &'static str) -> Self {
        self.spec.hint = Some((rank, label));
        self
    }

    pub const fn hint_when(mut self, is_timely: Test, rank: u8, label: &'static str) -> Self {
        self.is_timely = Some(is_timely);
        self.hint(rank, label)
    }

    pub const fn in_menu(mut self, menu: Menu) -> Self {
        self.spec.placement = Placement::AtEndOf(menu);
        self
    }

    pub const fn before(mut self, title: &'static str) -> Self {
        self.spec.placement = Placement::Before(title);
        self
    }

    pub const fn among_panes(mut self) -> Self {
        self.spec.placement = Placement::AmongPanes;
        self
    }
}
