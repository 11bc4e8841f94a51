//! Finds variables, and has blocks capture those of the scopes around them.

use rustc_hash::FxHashMap;
use solide_vm::{Address, Capture, FunctionBuilder, Location, Register, Role};

use super::Lowerer;

/// A function under construction.
pub struct Unit<'a> {
    pub code: FunctionBuilder,
    /// Whether control sends are inlined in it. They are not in a fallback, which seldom runs.
    pub inlines: bool,
    /// The names that it captures, by index.
    pub captures: Vec<&'a str>,
    captured: FxHashMap<&'a str, (Location, Role)>,
    /// Its body, and the inlined blocks that are open.
    scopes: Vec<Scope<'a>>,
}

#[derive(Default)]
struct Scope<'a> {
    variables: FxHashMap<&'a str, (Register, Role)>,
    sees_outer: bool,
    /// The lowest of its registers that a block has a cell for.
    first_shared: Option<Register>,
}

/// The outcome of a search in one function.
enum Search {
    Found(Location, Role),
    /// It may be in a function around this one.
    Outside,
    Nowhere,
}

impl Unit<'_> {
    pub fn new(code: FunctionBuilder, sees_outer: bool, inlines: bool) -> Self {
        let scopes = vec![Scope {
            sees_outer,
            ..Scope::default()
        }];
        Self {
            code,
            inlines,
            captures: Vec::new(),
            captured: FxHashMap::default(),
            scopes,
        }
    }

    fn search(&self, name: &str) -> Search {
        for scope in self.scopes.iter().rev() {
            match scope.variables.get(name) {
                Some(&(register, role)) => {
                    return Search::Found(Location::Register(register), role);
                }
                None if !scope.sees_outer => return Search::Nowhere,
                None => {}
            }
        }
        self.captured
            .get(name)
            .map_or(Search::Outside, |&(location, role)| {
                Search::Found(location, role)
            })
    }
}

impl<'a> Lowerer<'a> {
    pub(super) fn declare(&mut self, name: &'a str, role: Role, register: Register) {
        self.code().declare(name, role, register);
        self.scope().variables.insert(name, (register, role));
    }

    /// Where a visible variable is. One of an enclosing function is captured from now on.
    pub(super) fn resolve(&mut self, name: &'a str) -> Option<(Location, Role)> {
        let mut searches = self
            .units
            .iter()
            .rev()
            .map(|unit| unit.search(name))
            .enumerate();
        let role = match searches.find(|(_, search)| !matches!(search, Search::Outside)) {
            Some((0, Search::Found(location, role))) => return Some((location, role)),
            Some((_, Search::Found(_, role))) => role,
            Some(_) => return None,
            None => {
                self.context
                    .iter()
                    .find(|variable| variable.name == name)?
                    .role
            }
        };
        let unit = self.unit();
        let location = unit.code.capture(name, role, unit.captures.len());
        unit.captures.push(name);
        unit.captured.insert(name, (location, role));
        Some((location, role))
    }

    /// How a block that is made here gets a variable that it captures.
    pub(super) fn share(&mut self, name: &'a str) -> Capture {
        let (location, role) = self
            .resolve(name)
            .expect("the block has found it from here");
        let capture = capture_of(location, role);
        if let Capture::Cell(register) = capture {
            let mut scopes = self.unit().scopes.iter_mut().rev();
            let scope = scopes
                .find(|scope| scope.variables.contains_key(name))
                .expect("it has a register");
            scope.first_shared = Some(
                scope
                    .first_shared
                    .map_or(register, |first| first.min(register)),
            );
        }
        capture
    }

    /// Where the cells start that must be closed when the current scope ends.
    pub(super) fn first_shared(&mut self) -> Option<Register> {
        self.scope().first_shared
    }

    /// Runs `compile` in the scope of an inlined block. `caller` stands for the send that runs it.
    pub(super) fn in_scope<T>(
        &mut self,
        caller: Address,
        compile: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (name, sees_outer) = (self.block_name(), self.edition.has_closures());
        self.code().open_scope(name, caller, sees_outer);
        self.unit().scopes.push(Scope {
            sees_outer,
            ..Scope::default()
        });
        let compiled = compile(self);
        self.unit().scopes.pop();
        self.code().close_scope();
        compiled
    }

    fn scope(&mut self) -> &mut Scope<'a> {
        self.unit()
            .scopes
            .last_mut()
            .expect("a function has a body")
    }
}

pub fn capture_of(location: Location, role: Role) -> Capture {
    match location {
        Location::Register(register) if role == Role::Local => Capture::Cell(register),
        Location::Register(register) => Capture::Value(register),
        Location::Captured(index) | Location::Cell(index) => Capture::Inherited(index),
    }
}
