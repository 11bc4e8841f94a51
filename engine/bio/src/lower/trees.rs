//! Recovers basic blocks and expression trees from stack code, which also verifies it.
//!
//! A value that is on the stack when a block ends, or when another is discarded, is put in the
//! *slot* of its height.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::ast::Constant;
use crate::check::Declarations;
use crate::code::{Function, Instruction, Operand, Place, jump_targets};
use crate::library::{self, ArgumentKind, Builtin};

#[derive(Default)]
pub struct Body<'a> {
    /// The basic blocks, by the index of their first instruction.
    pub blocks: BTreeMap<usize, Block>,
    pub nodes: Vec<Node<'a>>,
    /// The variables, of which the given ones come first.
    pub locals: Vec<&'a str>,
    indices: FxHashMap<&'a str, usize>,
    pub slots: usize,
}

pub type NodeId = usize;

pub struct Node<'a> {
    pub kind: Kind<'a>,
    pub place: Option<Place>,
    /// Whether the node, or a part of it, assigns a variable.
    pub assigns: bool,
}

pub enum Kind<'a> {
    Constant(&'a Constant),
    Name(&'a str),
    Variable(&'a str),
    Slot(usize),
    /// A call of a user's function, and each argument with the index of its parameter.
    Call(&'a str, Vec<(NodeId, usize)>),
    Builtin(&'static Builtin, Vec<NodeId>),
}

pub struct Block {
    pub statements: Vec<(NodeId, Disposal)>,
    pub exit: Exit,
}

#[derive(Clone, Copy)]
pub enum Disposal {
    /// The value is discarded, and an error in it is unhandled.
    Discarded,
    Dropped,
    Slot(usize),
}

#[derive(Clone, Copy)]
pub enum Exit {
    Jump(usize),
    /// A conditional jump. The error of a condition that is no bool is handled as `disposal` says,
    /// on the way to `end`.
    Branch {
        condition: NodeId,
        if_true: usize,
        if_false: usize,
        end: usize,
        disposal: Disposal,
        place: Place,
    },
    /// A call of RETURN or EXIT.
    Final(NodeId),
}

/// What is wrong with code that the compiler has not made.
pub type VerifyError = &'static str;

impl<'a> Body<'a> {
    pub fn of(
        function: &'a Function,
        given: impl Iterator<Item = &'a str>,
        declarations: &Declarations,
    ) -> Result<Self, VerifyError> {
        let locals = Vec::from_iter(given);
        let code = &function.code[..];
        let body = Body {
            indices: locals.iter().copied().zip(0..).collect(),
            locals,
            ..Body::default()
        };
        let mut reader = Reader {
            body,
            code,
            declarations,
            is_target: jump_targets(code),
            layers: Vec::new(),
            known: FxHashMap::default(),
            entries: FxHashMap::default(),
            waiting: Vec::new(),
            spilled: None,
            pending: Vec::new(),
            statements: Vec::new(),
        };
        reader.record_entry_stack(0)?;
        while let Some(start) = reader.waiting.pop() {
            reader.spilled = reader.entries[&start];
            let exit = reader.block(start)?;
            reader.body.blocks.insert(
                start,
                Block {
                    statements: std::mem::take(&mut reader.statements),
                    exit,
                },
            );
        }
        Ok(reader.body)
    }

    /// The index of the variable that a path starts with.
    pub fn local(&self, path: &str) -> usize {
        self.indices[root(path)]
    }

    /// The text of a [`Kind::Name`].
    pub fn name(&self, node: NodeId) -> Option<&'a str> {
        if let Kind::Name(name) = self.nodes[node].kind {
            Some(name)
        } else {
            None
        }
    }

    fn declare(&mut self, path: &'a str) {
        self.indices.entry(root(path)).or_insert_with(|| {
            self.locals.push(root(path));
            self.locals.len() - 1
        });
    }

    fn add(&mut self, kind: Kind<'a>, place: Option<Place>) -> NodeId {
        let assigns = match &kind {
            Kind::Call(_, arguments) => arguments.iter().any(|&(node, _)| self.nodes[node].assigns),
            Kind::Builtin(builtin, arguments) => {
                builtin.assigns_locals() || arguments.iter().any(|&node| self.nodes[node].assigns)
            }
            _ => false,
        };
        self.nodes.push(Node {
            kind,
            place,
            assigns,
        });
        self.nodes.len() - 1
    }
}

fn root(path: &str) -> &str {
    path.split_once('.').map_or(path, |(root, _)| root)
}

/// The top of a stack of names and slots. Equal stacks are one layer, so they compare at once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Layer<'a> {
    below: Option<usize>,
    height: usize,
    name: Option<&'a str>,
}

struct Reader<'a, 'd> {
    body: Body<'a>,
    code: &'a [Instruction],
    declarations: &'d Declarations,
    is_target: Vec<bool>,
    layers: Vec<Layer<'a>>,
    known: FxHashMap<Layer<'a>, usize>,
    /// The stack at the start of each block.
    entries: FxHashMap<usize, Option<usize>>,
    waiting: Vec<usize>,
    /// The stack is this layer, and above it the trees that are not evaluated yet.
    spilled: Option<usize>,
    pending: Vec<NodeId>,
    statements: Vec<(NodeId, Disposal)>,
}

impl<'a> Reader<'a, '_> {
    fn block(&mut self, start: usize) -> Result<Exit, VerifyError> {
        let mut at = start;
        loop {
            if at != start && self.is_target[at] {
                return self.jump(at);
            }
            let mut length = 1;
            match &self.code[at..] {
                [Instruction::Push(operand, place), ..] => self.push(operand, *place),
                [Instruction::Popc(count), ..] => self.dispose(*count, Disposal::Discarded)?,
                [Instruction::ClearStack, ..] => {
                    self.dispose(self.height(), Disposal::Discarded)?
                }
                [Instruction::Jmp(to, _), ..] => return self.jump(*to),
                [
                    Instruction::Pop(1),
                    Instruction::JmpIfFalse {
                        to,
                        end,
                        yields,
                        place,
                    },
                    ..,
                ] => return self.branch([at + 2, *to, *end], *yields, *place),
                [
                    Instruction::Pop(count),
                    Instruction::Order(order),
                    Instruction::Call(name, place),
                    ..,
                ] => {
                    self.call(name, *count, Some(order), *place)?;
                    length = 3;
                }
                [Instruction::Pop(count), Instruction::Call(name, place), ..] => {
                    self.call(name, *count, None, *place)?;
                    length = 2;
                }
                [
                    Instruction::Pop(count),
                    call @ Instruction::CallLoc(name, place),
                    ..,
                ] => {
                    let node = self.builtin(name, *count, *place)?;
                    if call.is_final() {
                        self.dispose(self.pending.len(), Disposal::Dropped)?;
                        return Ok(Exit::Final(node));
                    }
                    self.pending.push(node);
                    length = 2;
                }
                [Instruction::Pop(count), ..] => self.dispose(*count, Disposal::Dropped)?,
                [] => return Err("runs off its end"),
                _ => return Err("uses parameters that it has not popped"),
            }
            at += length;
        }
    }

    fn height(&self) -> usize {
        self.spilled.map_or(0, |layer| self.layers[layer].height) + self.pending.len()
    }

    fn push(&mut self, operand: &'a Operand, place: Option<Place>) {
        let kind = match operand {
            Operand::Constant(constant) => Kind::Constant(constant),
            Operand::Id(name) => Kind::Name(name),
            Operand::Var(path) => {
                self.body.declare(path);
                Kind::Variable(path)
            }
        };
        self.pending.push(self.body.add(kind, place));
    }

    fn pop(&mut self, count: usize) -> Result<Vec<NodeId>, VerifyError> {
        if count > self.height() {
            return Err("pops more than it has pushed");
        }
        let mut nodes = Vec::new();
        let own = self
            .pending
            .split_off(self.pending.len().saturating_sub(count));
        while let Some(layer) = self.spilled.filter(|_| nodes.len() + own.len() < count) {
            let Layer {
                below,
                height,
                name,
            } = self.layers[layer];
            nodes.push(
                self.body
                    .add(name.map_or(Kind::Slot(height - 1), Kind::Name), None),
            );
            self.spilled = below;
        }
        Ok(nodes.into_iter().rev().chain(own).collect())
    }

    fn values(&mut self, count: usize) -> Result<Vec<NodeId>, VerifyError> {
        let nodes = self.pop(count)?;
        if nodes.iter().any(|&node| self.body.name(node).is_some()) {
            Err("uses a name as a value")
        } else {
            Ok(nodes)
        }
    }

    fn add_layer(&mut self, name: Option<&'a str>) -> usize {
        let layer = Layer {
            below: self.spilled,
            height: self
                .spilled
                .map_or(1, |below| self.layers[below].height + 1),
            name,
        };
        self.spilled = Some(*self.known.entry(layer).or_insert_with(|| {
            self.layers.push(layer);
            self.layers.len() - 1
        }));
        self.body.slots = self.body.slots.max(layer.height);
        layer.height - 1
    }

    /// Evaluates the pending trees into their slots.
    fn spill_pending(&mut self) {
        for node in std::mem::take(&mut self.pending) {
            let name = self.body.name(node);
            let slot = self.add_layer(self.body.name(node));
            self.statements
                .extend(name.is_none().then_some((node, Disposal::Slot(slot))));
        }
    }

    fn dispose(&mut self, count: usize, disposal: Disposal) -> Result<(), VerifyError> {
        let nodes = self.pop(count)?;
        self.spill_pending();
        self.statements.extend(
            nodes
                .into_iter()
                .filter(|&node| self.body.name(node).is_none())
                .map(|node| (node, disposal)),
        );
        Ok(())
    }

    /// Ends a block with a jump. The ways to a `ClearStack` may each leave another number of
    /// values, so they do its work.
    fn jump(&mut self, to: usize) -> Result<Exit, VerifyError> {
        let mut landing = to;
        while let Some(&Instruction::Jmp(next, _)) = self.code.get(landing)
            && next > landing
            && self.height() > 0
        {
            landing = next;
        }
        if let Some(Instruction::ClearStack) = self.code.get(landing) {
            self.dispose(self.height(), Disposal::Discarded)?;
        }
        self.record_entry_stack(to).map(|()| Exit::Jump(to))
    }

    fn record_entry_stack(&mut self, at: usize) -> Result<(), VerifyError> {
        self.spill_pending();
        match self.entries.insert(at, self.spilled) {
            _ if at >= self.code.len() => Err("runs off its end"),
            Some(known) if known != self.spilled => {
                Err("comes to one instruction with different stacks")
            }
            Some(_) => Ok(()),
            None => {
                self.waiting.push(at);
                Ok(())
            }
        }
    }

    fn branch(
        &mut self,
        [if_true, if_false, end]: [usize; 3],
        yields: bool,
        place: Place,
    ) -> Result<Exit, VerifyError> {
        let condition = self.values(1)?[0];
        self.record_entry_stack(if_true)?;
        self.record_entry_stack(if_false)?;
        let disposal = if yields {
            Disposal::Slot(self.add_layer(None))
        } else {
            Disposal::Discarded
        };
        self.record_entry_stack(end).map(|()| Exit::Branch {
            condition,
            if_true,
            if_false,
            end,
            disposal,
            place,
        })
    }

    fn call(
        &mut self,
        name: &'a str,
        count: usize,
        order: Option<&Vec<usize>>,
        place: Place,
    ) -> Result<(), VerifyError> {
        let arguments = self.values(count)?;
        let order = order.cloned().unwrap_or_else(|| (0..count).collect());
        let mut sorted = order.clone();
        sorted.sort_unstable();
        if self.declarations.arity(name) != Some(count) || !sorted.into_iter().eq(0..count) {
            return Err("makes a call that fits no function");
        }
        self.pending.push(self.body.add(
            Kind::Call(name, arguments.into_iter().zip(order).collect()),
            Some(place),
        ));
        Ok(())
    }

    fn builtin(
        &mut self,
        name: &str,
        count: usize,
        place: Option<Place>,
    ) -> Result<NodeId, VerifyError> {
        const UNFIT: VerifyError = "makes a call that fits no built-in function";
        let builtin = library::builtin(name)
            .filter(|builtin| builtin.name == name && !builtin.is_special())
            .ok_or(UNFIT)?;
        let arguments = self.pop(count)?;
        for (&node, takes) in arguments
            .iter()
            .zip(builtin.argument_kinds(count).ok_or(UNFIT)?)
        {
            match (self.body.name(node), takes) {
                (Some(path), ArgumentKind::Name) if builtin.names_locals() => {
                    self.body.declare(path)
                }
                (Some(_), ArgumentKind::Name) | (None, ArgumentKind::Value) => {}
                _ => return Err(UNFIT),
            }
        }
        Ok(self.body.add(Kind::Builtin(builtin, arguments), place))
    }
}
