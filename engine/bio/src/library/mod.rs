//! The built-in functions, and the standard library that is written in BIO.

mod collections;
mod deep;
pub mod dict;
pub mod errors;
mod numbers;
pub mod observers;
mod patterns;
mod strings;
pub mod support;
mod system;
mod table;
pub mod values;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use solide_vm::Primitive;

use self::table::BUILTINS;

pub const START: &str = "onSTART";
pub const UNHANDLED: &str = "onUNHANDLED_ERROR";

/// What `#IMPORT` can name.
pub const MODULES: [&str; 16] = [
    "observer",
    "ints",
    "strings",
    "errors",
    "arrays",
    "logic",
    "math",
    "basic",
    "type_check",
    "conversion",
    "compare",
    "reflections",
    "structs",
    "io",
    "iter",
    "floats",
];

pub const STANDARD_FILES: [(&str, &str); 3] = [
    ("<stdlib/list.biom>", include_str!("stdlib/list.biom")),
    (
        "<stdlib/iter_functions.biom>",
        include_str!("stdlib/iter_functions.biom"),
    ),
    ("<stdlib/test.biom>", include_str!("stdlib/test.biom")),
];

pub struct Builtin {
    pub name: &'static str,
    pub alias: Option<&'static str>,
    /// The parameters as the manual writes them. `id` and `fun` are names and `call` is a call; a
    /// part in `[]` may be left out, and a part in `{}` may stand any number of times.
    pub parameters: &'static str,
    /// What the built-in does.
    pub summary: &'static str,
    /// All of the built-in's work, or what its instructions leave undone.
    pub primitive: Primitive,
}

/// What an argument must be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ArgumentKind {
    Value,
    Name,
    Call,
}

/// The built-in of a name or an alias.
pub fn builtin(name: &str) -> Option<&'static Builtin> {
    static BY_NAME: LazyLock<FxHashMap<&str, &Builtin>> = LazyLock::new(|| {
        BUILTINS
            .iter()
            .flat_map(|builtin| builtin.names().map(move |name| (name, builtin)))
            .collect()
    });
    BY_NAME.get(name).copied()
}

/// The names and aliases that programs can use.
pub fn names() -> impl Iterator<Item = &'static str> {
    all().flat_map(Builtin::names)
}

/// The built-ins that programs can use.
pub fn all() -> impl Iterator<Item = &'static Builtin> {
    BUILTINS.iter().filter(|builtin| !builtin.is_private())
}

impl Builtin {
    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        std::iter::once(self.name).chain(self.alias)
    }

    /// What each argument must be, if the built-in can take so many.
    pub fn argument_kinds(&self, count: usize) -> Option<Vec<ArgumentKind>> {
        let kinds = |list: &str| {
            Vec::from_iter(
                list.split([',', ' '])
                    .filter(|word| !word.is_empty())
                    .map(|word| match word {
                        "id" | "fun" => ArgumentKind::Name,
                        "call" => ArgumentKind::Call,
                        _ => ArgumentKind::Value,
                    }),
            )
        };
        let mut parts = self.parameters.split(['[', ']', '{', '}']).map(kinds);
        let [mut all, group, last] = std::array::from_fn(|_| parts.next().unwrap_or_default());
        let further = count.checked_sub(all.len() + last.len())?;
        let fits = further == 0
            || further == group.len()
            || (self.parameters.contains('{') && further % group.len() == 0);
        fits.then(|| {
            all.extend(group.into_iter().cycle().take(further).chain(last));
            all
        })
    }

    /// Whether only the standard library may call the built-in.
    pub fn is_private(&self) -> bool {
        self.name.starts_with('_')
    }

    /// Whether the built-in becomes jumps in the intermediate code.
    pub fn is_special(&self) -> bool {
        matches!(
            self.name,
            "IF" | "FOR" | "BREAK" | "CONTINUE" | "CALL" | "DN"
        )
    }

    pub fn assigns_locals(&self) -> bool {
        matches!(
            self.name,
            "ASSIGN_LOCAL" | "ASSIGN_LOCAL_RETURN_IF_ERROR" | "INC" | "DEC" | "UNPACK"
        )
    }

    pub fn names_locals(&self) -> bool {
        self.assigns_locals() || matches!(self.name, "GET_LOCAL" | "IS_LOCAL")
    }

    /// The built-in's index in the table.
    pub fn tag(&self) -> u8 {
        BUILTINS
            .iter()
            .position(|other| std::ptr::eq(other, self))
            .expect("all are in the table") as u8
    }
}
