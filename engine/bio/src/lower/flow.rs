//! Finds out what each variable and expression can be, so that most checks can be left out.
//!
//! Nothing unsafe rests on it: a debugger that changes a variable only makes a check go missing.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use solide_syntax::descend;

use super::trees::{Body, Exit, Kind, NodeId};
use crate::ast::Constant;
use crate::library::Builtin;

/// A set of the kinds of value below.
pub type Types = u8;

pub const UNSET: Types = 1;
pub const ERROR: Types = 2;
pub const INT: Types = 4;
pub const STRUCT: Types = 8;
const OTHER: Types = 16;
const VALUE: Types = ERROR | INT | STRUCT | OTHER;

/// What is known about each node of a body.
pub struct Facts {
    /// The kinds of value that each node can evaluate to.
    pub results: Vec<Types>,
    /// For each node that is a path, what its variable can be before it is read or assigned.
    pub roots: Vec<Types>,
}

/// Finds the facts of a body. The first `given` variables have values at the start, unless they
/// `may_be_unset`.
pub fn analyse(body: &Body, given: usize, may_be_unset: bool) -> Facts {
    const MAX_STATES: usize = 1 << 24;
    let nodes = body.nodes.len();
    if body.blocks.len().saturating_mul(body.locals.len()) > MAX_STATES {
        return Facts {
            results: vec![VALUE; nodes],
            roots: vec![VALUE | UNSET; nodes],
        };
    }
    let start = Vec::from_iter((0..body.locals.len()).map(|index| {
        if index < given {
            VALUE | (UNSET * Types::from(may_be_unset))
        } else {
            UNSET
        }
    }));
    let mut flow = Flow {
        body,
        facts: Facts {
            results: vec![0; nodes],
            roots: vec![0; nodes],
        },
        locals: Vec::new(),
    };
    let mut entries = FxHashMap::from_iter([(0, start)]);
    let mut waiting = BTreeSet::from([0]);
    while let Some(at) = waiting.pop_first() {
        flow.locals.clone_from(&entries[&at]);
        let block = &body.blocks[&at];
        block.statements.iter().for_each(|&(node, _)| {
            flow.node(node);
        });
        let (last, successors) = match block.exit {
            Exit::Jump(to) => (None, vec![to]),
            Exit::Branch {
                condition,
                if_true,
                if_false,
                end,
                ..
            } => (Some(condition), vec![if_true, if_false, end]),
            Exit::Final(node) => (Some(node), Vec::new()),
        };
        last.into_iter().for_each(|node| {
            flow.node(node);
        });
        for to in successors {
            let is_new = !entries.contains_key(&to);
            let known = entries.entry(to).or_insert_with(|| flow.locals.clone());
            if is_new
                || known
                    .iter()
                    .zip(&flow.locals)
                    .any(|(known, new)| new & !known != 0)
            {
                known
                    .iter_mut()
                    .zip(&flow.locals)
                    .for_each(|(known, new)| *known |= new);
                waiting.insert(to);
            }
        }
    }
    flow.facts
}

struct Flow<'a> {
    body: &'a Body<'a>,
    facts: Facts,
    locals: Vec<Types>,
}

impl Flow<'_> {
    fn node(&mut self, node: NodeId) -> Types {
        let types = match &self.body.nodes[node].kind {
            Kind::Constant(Constant::Int(_)) => INT,
            Kind::Constant(_) | Kind::Name(_) => OTHER,
            Kind::Variable(path) => self.read(node, path),
            Kind::Slot(_) => VALUE,
            Kind::Call(_, arguments) => {
                arguments.iter().for_each(|&(argument, _)| {
                    descend(|| self.node(argument));
                });
                VALUE
            }
            Kind::Builtin(builtin, arguments) => descend(|| self.builtin(builtin, arguments)),
        };
        self.facts.results[node] |= types;
        types
    }

    fn read(&mut self, node: NodeId, path: &str) -> Types {
        let root = self.locals[self.body.local(path)];
        self.facts.roots[node] |= root;
        match root {
            _ if path.contains('.') => VALUE,
            _ if root & UNSET != 0 => root & !UNSET | ERROR,
            _ => root,
        }
    }

    fn builtin(&mut self, builtin: &Builtin, arguments: &[NodeId]) -> Types {
        let mut types = Vec::from_iter(arguments.iter().map(|&argument| self.node(argument)));
        let names = (0..arguments.len()).filter_map(|index| {
            Some((
                index,
                self.body
                    .name(arguments[index])
                    .filter(|_| builtin.names_locals())?,
            ))
        });
        for (index, path) in names {
            types[index] = self.read(arguments[index], path);
            let is_field = path.contains('.');
            let local = &mut self.locals[self.body.local(path)];
            match builtin.name {
                "ASSIGN_LOCAL" | "ASSIGN_LOCAL_RETURN_IF_ERROR" if is_field => *local = STRUCT,
                "ASSIGN_LOCAL" => *local = types[index + 1],
                "ASSIGN_LOCAL_RETURN_IF_ERROR" => *local = types[index + 1] & !ERROR | OTHER,
                "UNPACK" => *local |= VALUE,
                _ => {}
            }
        }
        match builtin.name {
            "ADD" | "SUB" | "MUL" | "NEGATE" | "INC" | "DEC"
                if types.iter().all(|&types| types == INT) =>
            {
                INT
            }
            "GET_LOCAL" => types[0],
            "CREATE_STRUCT" => STRUCT,
            "ASSIGN_LOCAL"
            | "ASSIGN_GLOBAL"
            | "ASSIGN_LOCAL_RETURN_IF_ERROR"
            | "PRINT"
            | "PRINTLN"
            | "CREATE_TUPLE"
            | "TO_STRING"
            | "IS_ERROR" => OTHER,
            _ => VALUE,
        }
    }
}
