//! Evaluates expressions into registers.

use solide_syntax::descend;
use solide_vm::{Op, Register, Value};

use super::trees::{Kind, NodeId};
use super::{Lowerer, flow};
use crate::ast::Constant;

impl<'a> Lowerer<'a> {
    /// Evaluates a node into `dst`. Only the last instruction on each path writes `dst`, unless
    /// that is the first free register.
    pub(super) fn evaluate(&mut self, node: NodeId, dst: Register) {
        let top = self.code.top();
        self.locate(node);
        match &self.body.nodes[node].kind {
            Kind::Constant(constant) => self.constant(constant, dst),
            Kind::Name(name) => self.text(name, dst),
            Kind::Variable(path) => self.read(node, path, dst),
            &Kind::Slot(slot) => self.emit(Op::Move {
                dst,
                src: self.slot(slot),
            }),
            Kind::Call(name, arguments) => descend(|| self.call(node, name, arguments, dst)),
            Kind::Builtin(builtin, arguments) => {
                descend(|| self.builtin(node, builtin, arguments, dst))
            }
        }
        self.code.set_top(top);
    }

    /// Evaluates into a new temporary.
    pub(super) fn temporary(&mut self, node: NodeId) -> Register {
        let dst = self.code.top();
        self.evaluate(node, dst);
        self.code.fill(dst);
        dst
    }

    /// The register of a value, which is a variable's own if the variable `is_stable` until it is
    /// used.
    pub(super) fn operand(&mut self, node: NodeId, is_stable: bool) -> Register {
        match self.body.nodes[node].kind {
            Kind::Slot(slot) => self.slot(slot),
            Kind::Variable(path)
                if is_stable
                    && !path.contains('.')
                    && self.facts.roots[node] & flow::UNSET == 0 =>
            {
                self.locate(node);
                self.local(path)
            }
            _ => self.temporary(node),
        }
    }

    pub(super) fn operands(&mut self, nodes: &[NodeId]) -> Vec<Register> {
        let last_assigning = nodes
            .iter()
            .rposition(|&node| self.body.nodes[node].assigns)
            .unwrap_or(0);
        nodes
            .iter()
            .enumerate()
            .map(|(index, &node)| self.operand(node, index >= last_assigning))
            .collect()
    }

    fn call(&mut self, node: NodeId, name: &str, arguments: &[(NodeId, usize)], dst: Register) {
        let window = self.code.top();
        self.code.skip();
        let mut first = window.plus(1);
        match arguments {
            [(only, _)] => first = self.operand(*only, true),
            _ if arguments.is_sorted_by_key(|&(_, position)| position) => {
                arguments.iter().for_each(|&(argument, _)| {
                    self.temporary(argument);
                })
            }
            _ => {
                arguments.iter().for_each(|_| self.code.skip());
                arguments.iter().for_each(|&(argument, position)| {
                    self.evaluate(
                        argument,
                        first.plus(position.try_into().unwrap_or(u16::MAX)),
                    )
                });
            }
        }
        self.locate(node);
        let site = self.site(name, arguments.len());
        self.send(
            dst,
            self.program,
            (site.arity > 0).then_some(first),
            window,
            site,
        );
        self.make_step();
    }

    fn constant(&mut self, constant: &Constant, dst: Register) {
        let value = match *constant {
            Constant::None => Value::NIL,
            Constant::Bool(truth) => Value::boolean(truth),
            Constant::Int(number) => Value::from_i32(number),
            Constant::Float(bits) => self
                .unit
                .image
                .objects
                .new_float(f32::from_bits(bits).into()),
            Constant::String(ref text) => return self.text(text, dst),
        };
        self.load(dst, value);
    }
}
