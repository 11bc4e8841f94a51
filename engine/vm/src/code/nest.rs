//! The functions that a front end is compiling, one within another, and their variables.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use solide_syntax::Span;

use crate::{
    Address, Capture, Code, Declared, FunctionBuilder, FunctionId, Location, Op, Register, Role,
    Signature, Variable,
};

/// Finds variables, and has blocks capture those of the scopes around them.
pub struct Nest<'a> {
    /// What an evaluation sees around itself.
    context: &'a [&'a Variable],
    /// The functions that are open, innermost last.
    units: Vec<Unit>,
    /// Each source's one function, and the variables that it captures. A block is compiled once
    /// however often it is met, so that the fallbacks of nested inlined sends do not multiply.
    compiled: FxHashMap<Span, (FunctionId, Vec<Name>)>,
}

type Name = Box<str>;

/// A function under construction.
struct Unit {
    code: FunctionBuilder,
    span: Span,
    inlines: bool,
    /// The names that the function captures, by index.
    captures: Vec<Name>,
    captured: FxHashMap<Name, (Location, Role)>,
    /// The function's body, and the inlined blocks that are open.
    scopes: Vec<Scope>,
}

#[derive(Default)]
struct Scope {
    variables: FxHashMap<Name, (Register, Role)>,
    types: FxHashMap<Name, Declared>,
    sees_outer: bool,
    first_local: Option<Register>,
    /// The lowest of the function's registers that a block has a cell for.
    first_shared: Option<Register>,
}

/// The outcome of a search in one function.
enum Search {
    Found(Location, Role),
    /// The variable may be in a function around the one searched.
    Outside,
    Nowhere,
}

impl<'a> Nest<'a> {
    /// A nest without a function yet. `context` has the variables of a paused frame, if any.
    pub fn within(context: &'a [&'a Variable]) -> Self {
        Self {
            context,
            units: Vec::new(),
            compiled: FxHashMap::default(),
        }
    }

    /// Starts a method or a block, with `self` declared.
    pub fn open_function(&mut self, signature: Signature, sees_outer: bool, inlines: bool) {
        self.units.push(Unit {
            span: signature.span,
            code: FunctionBuilder::new(signature),
            inlines,
            captures: Vec::new(),
            captured: FxHashMap::default(),
            scopes: vec![Scope {
                sees_outer,
                ..Scope::default()
            }],
        });
        self.code()
            .declare("self", Role::Receiver, Register::SELF, None);
    }

    /// Makes the innermost function's receiver a variable of this name.
    pub fn name_receiver(&mut self, name: &str) {
        self.code().rename_receiver(name);
        self.scope()
            .variables
            .insert(name.into(), (Register::SELF, Role::Receiver));
    }

    /// Adds the innermost function to `code`; `None` if it is too large.
    pub fn close_function(&mut self, code: &mut Code) -> Option<FunctionId> {
        let unit = self.units.pop().expect("a function is open");
        let function = unit.code.finish(code)?;
        self.compiled.insert(unit.span, (function, unit.captures));
        Some(function)
    }

    /// Starts an inlined block. `caller` stands for the send that runs it.
    pub fn open_block(&mut self, name: Arc<str>, caller: Address, sees_outer: bool) {
        self.code().open_scope(name, caller, sees_outer);
        self.unit().scopes.push(Scope {
            sees_outer,
            ..Scope::default()
        });
    }

    /// Ends the inlined block.
    pub fn close_block(&mut self) {
        self.unit().scopes.pop();
        self.code().close_scope();
    }

    /// The innermost function.
    pub fn code(&mut self) -> &mut FunctionBuilder {
        &mut self.unit().code
    }

    /// Whether control sends are inlined here. They are not in a fallback, which seldom runs.
    pub fn inlines(&self) -> bool {
        self.units.last().is_none_or(|unit| unit.inlines)
    }

    /// Names a register of the current scope.
    pub fn declare(&mut self, name: &str, role: Role, register: Register) {
        self.declare_as(name, role, register, None);
    }

    /// Names a register of the current scope, and records the variable's declared type.
    pub fn declare_as(
        &mut self,
        name: &str,
        role: Role,
        register: Register,
        declared: Option<Declared>,
    ) {
        self.code().declare(name, role, register, declared);
        let scope = self.scope();
        scope
            .types
            .extend(declared.map(|declared| (name.into(), declared)));
        scope.variables.insert(name.into(), (register, role));
        scope.first_local = scope
            .first_local
            .or((role == Role::Local).then_some(register));
    }

    /// Gives a variable a second name: its own with a colon appended. An inner variable that cannot
    /// be assigned does not hide the second name.
    pub fn alias(&mut self, name: &str, register: Register) {
        self.scope()
            .variables
            .insert(name.into(), (register, Role::Local));
    }

    /// The role of a visible variable, and its location if it is the innermost function's own.
    pub fn find(&self, name: &str) -> Option<(Option<Location>, Role)> {
        let mut searches = self
            .units
            .iter()
            .rev()
            .map(|unit| unit.search(name))
            .enumerate();
        match searches.find(|(_, search)| !matches!(search, Search::Outside)) {
            Some((distance, Search::Found(location, role))) => {
                Some(((distance == 0).then_some(location), role))
            }
            Some(_) => None,
            None => Some((None, self.in_context(name)?.role)),
        }
    }

    /// The type of a visible variable.
    pub fn declared(&self, name: &str) -> Option<Declared> {
        let mut scopes = self
            .units
            .iter()
            .rev()
            .flat_map(|unit| unit.scopes.iter().rev());
        match scopes.find(|scope| scope.variables.contains_key(name)) {
            Some(scope) => scope.types.get(name).copied(),
            None => self.in_context(name)?.declared,
        }
    }

    /// Whether the current scope itself has a variable.
    pub fn is_own(&mut self, name: &str) -> bool {
        self.scope().variables.contains_key(name)
    }

    /// Where a visible variable is. A variable of an enclosing function is captured from now on.
    pub fn resolve(&mut self, name: &str) -> Option<(Location, Role)> {
        let (known, role) = self.find(name)?;
        let declared = known.is_none().then(|| self.declared(name)).flatten();
        let unit = self.unit();
        let location = known.unwrap_or_else(|| {
            let location = unit.code.capture(
                name.trim_end_matches(':'),
                role,
                unit.captures.len(),
                declared,
            );
            unit.captures.push(name.into());
            unit.captured.insert(name.into(), (location, role));
            location
        });
        Some((location, role))
    }

    /// Whether the block with this source has its function.
    pub fn is_compiled(&self, block: Span) -> bool {
        self.compiled.contains_key(&block)
    }

    /// The instruction that makes, here, a block that has been compiled.
    pub fn make_block(&mut self, block: Span, dst: Register) -> Op {
        let (function, names) = self.compiled[&block].clone();
        Op::MakeBlock {
            dst,
            function,
            captures: names.into_iter().map(|name| self.share(&name)).collect(),
        }
    }

    /// What the outermost block, which has been compiled, takes from the paused frame.
    pub fn captures_from_context(&self, block: Span) -> Vec<Capture> {
        let variables = self.compiled[&block]
            .1
            .iter()
            .filter_map(|name| self.in_context(name));
        variables
            .map(|variable| capture_of(variable.location, variable.role))
            .collect()
    }

    /// Where the cells start that must be closed when the current scope ends.
    pub fn first_shared(&mut self) -> Option<Register> {
        self.scope().first_shared
    }

    /// Where the variables start that a return from the middle of the function leaves behind.
    /// Code further on may share any of them, and in a loop it may have run already.
    pub fn first_local(&mut self) -> Option<Register> {
        self.unit()
            .scopes
            .iter()
            .find_map(|scope| scope.first_local)
    }

    fn in_context(&self, name: &str) -> Option<&'a Variable> {
        let is_named = |variable: &&Variable| match name.strip_suffix(':') {
            Some(name) => variable.name == name && variable.role == Role::Local,
            None => variable.name == name,
        };
        self.context.iter().copied().find(is_named)
    }

    /// How a block that is made here gets a variable that it captures.
    fn share(&mut self, name: &str) -> Capture {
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

    fn unit(&mut self) -> &mut Unit {
        self.units.last_mut().expect("code is always in a function")
    }

    fn scope(&mut self) -> &mut Scope {
        self.unit()
            .scopes
            .last_mut()
            .expect("a function has a body")
    }
}

impl Unit {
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

fn capture_of(location: Location, role: Role) -> Capture {
    match location {
        Location::Register(register) if role == Role::Local => Capture::Cell(register),
        Location::Register(register) => Capture::Value(register),
        Location::Captured(index) | Location::Cell(index) => Capture::Inherited(index),
    }
}
