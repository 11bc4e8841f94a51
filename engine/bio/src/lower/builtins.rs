//! Calls of built-in functions. Those that take names, and the commonest, are instructions.

use solide_vm::{Address, Intrinsic, Op, Operand, Register, Relation, Value};

use super::Lowerer;
use super::flow::{ERROR, INT, STRUCT};
use super::trees::{Kind, NodeId};
use crate::ast::Constant;
use crate::library::values::Landmark;
use crate::library::{Builtin, support};

impl<'a> Lowerer<'a> {
    pub(super) fn builtin(
        &mut self,
        node: NodeId,
        builtin: &'static Builtin,
        arguments: &[NodeId],
        dst: Register,
    ) {
        if self.effect(node, builtin, arguments) {
            return match builtin.name {
                "INC" | "DEC" => self.probe(self.path(arguments[0]), dst),
                _ => self.load(dst, Value::NIL),
            };
        }
        let top = self.code.top();
        let first = self.code.here();
        match (builtin.name, arguments, intrinsic(builtin.name)) {
            (_, &[a, b], Some(operation)) => {
                let a = self.operand(a, !self.body.nodes[b].assigns);
                let b = self.right(b);
                self.calculate(node, builtin, operation, (a, b), dst);
            }
            ("NOT" | "NEGATE", &[a], _) => {
                let a = self.operand(a, true);
                self.locate(node);
                let operation = if builtin.name == "NOT" {
                    Intrinsic::Not
                } else {
                    Intrinsic::Multiply
                };
                let primitive = &support::UNARY;
                self.emit(Op::Calculate {
                    dst,
                    a,
                    b: Operand::Integer(-1),
                    operation,
                    is_narrow: true,
                    primitive,
                    tag: builtin.tag(),
                });
                self.note(builtin);
            }
            ("GET" | "SET", ..) => {
                let operands = self.operands(arguments);
                let primitive = &builtin.primitive;
                self.locate(node);
                let array = operands[0];
                let index = operands[1];
                self.emit(operands.get(2).map_or(
                    Op::Get {
                        dst,
                        array,
                        index,
                        primitive,
                    },
                    |&src| Op::Put {
                        dst,
                        array,
                        index,
                        src,
                        primitive,
                    },
                ));
                self.note(builtin);
            }
            ("GET_LOCAL", &[name], _) => {
                self.read(name, self.path(name), dst);
                self.note_at(first, builtin);
            }
            ("GET_GLOBAL", &[name], _) => {
                self.read_global(self.path(name), false, dst);
                self.note_at(first, builtin);
            }
            ("IS_LOCAL" | "IS_GLOBAL", &[name], _) => {
                let path = self.path(name);
                self.push(|this, dst| {
                    if builtin.name == "IS_LOCAL" {
                        this.probe(path, dst)
                    } else {
                        this.read_global(path, true, dst)
                    }
                });
                self.apply(dst, top, 1, &builtin.primitive);
                self.note(builtin);
            }
            ("INC" | "DEC" | "UNPACK" | "CREATE_STRUCT" | "FOREACH" | "INPUT", ..) => {
                let src = match builtin.name {
                    "UNPACK" => self.unpack(node, builtin, arguments),
                    "CREATE_STRUCT" => self.create_struct(node, builtin, arguments),
                    "FOREACH" => self.for_each(node, builtin, arguments),
                    "INPUT" => self.input(node, builtin, arguments),
                    _ => self.increment(node, builtin, arguments),
                };
                if src != dst {
                    self.emit(Op::Move { dst, src });
                }
            }
            _ => self.primitive(node, builtin, arguments, dst),
        }
    }

    /// Compiles a call that cannot yield an error, without its value. Answers whether the call is
    /// of that kind.
    pub(super) fn effect(
        &mut self,
        node: NodeId,
        builtin: &'static Builtin,
        arguments: &[NodeId],
    ) -> bool {
        let top = self.code.top();
        self.locate(node);
        match (builtin.name, arguments) {
            ("ASSIGN_LOCAL", &[name, value]) if !self.path(name).contains('.') => {
                self.evaluate(value, self.local(self.path(name)));
                self.locate(node);
                self.note_at(self.last, builtin);
            }
            ("ASSIGN_LOCAL" | "ASSIGN_GLOBAL" | "ASSIGN_LOCAL_RETURN_IF_ERROR", _) => {
                self.assign_all(node, builtin, arguments)
            }
            ("INC" | "DEC", &[name, ..]) if self.facts.results[node] == INT => {
                let variable = self.local(self.path(name));
                let step = self.step(arguments);
                self.calculate(
                    node,
                    builtin,
                    step_operation(builtin),
                    (variable, step),
                    variable,
                );
            }
            ("RETURN", _) => {
                let value = match arguments.first() {
                    Some(&value) => self.operand(value, true),
                    None => self.push(|this, dst| this.load(dst, Value::NIL)),
                };
                self.locate(node);
                self.leave(
                    value,
                    arguments
                        .iter()
                        .any(|&value| self.facts.results[value] & ERROR != 0),
                );
                self.note_at(self.last, builtin);
                if self.body.nodes[node].place.is_some() {
                    self.make_step();
                }
            }
            ("EXIT", _) => {
                self.primitive(node, builtin, arguments, top);
                self.emit(Op::Return { src: top });
            }
            _ => return false,
        }
        self.code.set_top(top);
        true
    }

    fn path(&self, name: NodeId) -> &'a str {
        self.body.name(name).expect("it is verified")
    }

    /// Makes the last instruction a step, and the call of a built-in.
    fn note(&mut self, builtin: &Builtin) {
        self.make_step();
        self.note_at(self.last, builtin);
    }

    fn note_at(&mut self, address: Address, builtin: &Builtin) {
        self.code
            .note_builtin(address, self.unit.image.objects.intern(builtin.name));
    }

    fn primitive(
        &mut self,
        node: NodeId,
        builtin: &'static Builtin,
        arguments: &[NodeId],
        dst: Register,
    ) {
        let first = match *arguments {
            [only] => self.operand(only, true),
            _ => arguments.iter().fold(self.code.top(), |first, &argument| {
                self.temporary(argument);
                first
            }),
        };
        self.locate(node);
        self.apply(dst, first, arguments.len(), &builtin.primitive);
        self.note(builtin);
    }

    fn right(&mut self, node: NodeId) -> Operand {
        match self.body.nodes[node].kind {
            Kind::Constant(&Constant::Int(number)) => Operand::Integer(number),
            _ => Operand::Register(self.operand(node, true)),
        }
    }

    fn calculate(
        &mut self,
        node: NodeId,
        builtin: &'static Builtin,
        operation: Intrinsic,
        (a, b): (Register, Operand),
        dst: Register,
    ) {
        self.locate(node);
        self.emit(Op::Calculate {
            dst,
            a,
            b,
            operation,
            is_narrow: true,
            primitive: &support::BINARY,
            tag: builtin.tag(),
        });
        self.note(builtin);
    }

    fn assign_all(&mut self, node: NodeId, builtin: &Builtin, arguments: &[NodeId]) {
        let pairs = arguments.as_chunks::<2>().0;
        let values = Vec::from_iter(
            pairs
                .iter()
                .map(|&[_, value]| self.operand(value, pairs.len() == 1)),
        );
        self.locate(node);
        let first = self.code.here();
        let globals = (builtin.name == "ASSIGN_GLOBAL")
            .then(|| self.push(|this, dst| this.landmark(dst, Landmark::Globals)));
        for (&[name, value], src) in pairs.iter().zip(values) {
            if builtin.name == "ASSIGN_LOCAL_RETURN_IF_ERROR"
                && self.facts.results[value] & ERROR != 0
            {
                self.when_error(src, move |this| this.leave(src, true));
            }
            match globals {
                Some(globals) => self.assign_fields(globals, STRUCT, self.path(name), src),
                None => self.assign(name, src),
            }
        }
        self.code.make_step(first);
        self.note_at(first, builtin);
    }

    fn step(&mut self, arguments: &[NodeId]) -> Operand {
        arguments
            .get(1)
            .map_or(Operand::Integer(1), |&step| self.right(step))
    }

    /// Runs `rest` unless `value` is an error.
    fn unless_error(&mut self, value: Register, rest: impl FnOnce(&mut Self)) {
        let to = self.code.label();
        self.emit(Op::When {
            value,
            shape: self.error_shape(),
            to,
        });
        rest(self);
        self.code.place(to);
    }

    fn increment(
        &mut self,
        node: NodeId,
        builtin: &'static Builtin,
        arguments: &[NodeId],
    ) -> Register {
        let path = self.path(arguments[0]);
        let step = self.step(arguments);
        self.locate(node);
        let old = if path.contains('.') {
            self.push(|this, dst| this.probe(path, dst))
        } else {
            self.local(path)
        };
        let new = self.push(|this, dst| {
            this.calculate(node, builtin, step_operation(builtin), (old, step), dst)
        });
        self.unless_error(new, |this| this.assign(arguments[0], new));
        new
    }

    fn unpack(
        &mut self,
        node: NodeId,
        builtin: &'static Builtin,
        arguments: &[NodeId],
    ) -> Register {
        let (&collection, names) = arguments.split_last().expect("it is verified");
        let whole = self.temporary(collection);
        self.locate(node);
        let parts = self.push(|this, dst| this.load(dst, Value::count(names.len())));
        self.apply(parts, whole, 2, &builtin.primitive);
        self.note(builtin);
        self.unless_error(parts, |this| {
            for (index, &name) in names.iter().enumerate() {
                let part = this.push(|this, dst| this.load(dst, Value::count(index)));
                this.emit(Op::Element {
                    dst: part,
                    array: parts,
                    index: part,
                });
                this.assign(name, part);
                this.code.set_top(part);
            }
            this.emit(Op::Move {
                dst: parts,
                src: whole,
            });
        });
        parts
    }

    fn create_struct(&mut self, node: NodeId, builtin: &Builtin, arguments: &[NodeId]) -> Register {
        let pairs = arguments.as_chunks::<2>().0;
        let values = self.operands(&Vec::from_iter(pairs.iter().map(|&[_, value]| value)));
        self.locate(node);
        let made = self.push(Self::new_struct);
        self.note(builtin);
        pairs
            .iter()
            .zip(values)
            .for_each(|(&[name, _], src)| self.assign_fields(made, STRUCT, self.path(name), src));
        made
    }

    fn for_each(
        &mut self,
        node: NodeId,
        builtin: &'static Builtin,
        arguments: &[NodeId],
    ) -> Register {
        let callback = self.path(arguments[1]);
        let result = self.temporary(arguments[0]);
        self.temporary(arguments[1]);
        let extra = arguments.get(2).map(|&extra| self.temporary(extra));
        self.locate(node);
        self.apply(result, result, 2, &builtin.primitive);
        self.note(builtin);
        // Without such a function, the primitive always yields an error.
        let Some(arity) = self
            .unit
            .declarations
            .arity(callback)
            .filter(|&arity| arity <= 2)
        else {
            return result;
        };
        self.unless_error(result, |this| {
            let shared = this.push(Self::new_struct);
            extra
                .into_iter()
                .for_each(|extra| this.assign_fields(shared, STRUCT, "add_par", extra));
            let items = this.copy(result);
            let index = this.push(|this, dst| this.load(dst, Value::count(0)));
            this.load(result, Value::NIL);
            let turn = this.code.label();
            let done = this.code.label();
            let window = this.code.top();
            this.code.place(turn);
            this.code.skip();
            let element = this.push(|this, dst| this.apply(dst, items, 2, &support::ELEMENT));
            this.emit(Op::When {
                value: element,
                shape: this.unset_shape(),
                to: done,
            });
            this.copy(shared);
            let site = this.site(callback, arity);
            this.send(
                result,
                this.program,
                (arity > 0).then_some(element),
                window,
                site,
            );
            this.code.set_top(window);
            this.emit(Op::When {
                value: result,
                shape: this.error_shape(),
                to: done,
            });
            this.emit(support::count_up(index));
            this.jump(turn);
            this.code.place(done);
        });
        result
    }

    /// Compiles INPUT. A read may have to wait and be tried again, so each read is an instruction
    /// of its own.
    fn input(&mut self, node: NodeId, builtin: &'static Builtin, prompts: &[NodeId]) -> Register {
        let first = self.code.top();
        let lines = Vec::from_iter(prompts.iter().map(|&prompt| self.temporary(prompt)));
        self.locate(node);
        let result = self.push(|this, dst| this.apply(dst, first, lines.len(), &builtin.primitive));
        self.note(builtin);
        self.unless_error(result, |this| {
            for &line in &lines {
                this.apply(line, line, 1, &support::WRITE);
                this.apply(line, line, 0, &support::READ);
            }
            match lines.len() {
                0 => this.apply(result, result, 0, &support::READ),
                1 => this.emit(Op::Move {
                    dst: result,
                    src: first,
                }),
                count => this.apply(result, first, count, &support::ARRAY),
            }
        });
        result
    }
}

fn step_operation(builtin: &Builtin) -> Intrinsic {
    if builtin.name == "INC" {
        Intrinsic::Add
    } else {
        Intrinsic::Subtract
    }
}

fn intrinsic(name: &str) -> Option<Intrinsic> {
    Some(match name {
        "ADD" => Intrinsic::Add,
        "SUB" => Intrinsic::Subtract,
        "MUL" => Intrinsic::Multiply,
        "DIV" => Intrinsic::Quotient,
        "MOD" => Intrinsic::Remainder,
        "AND" => Intrinsic::And,
        "OR" => Intrinsic::Or,
        "XOR" => Intrinsic::Xor,
        "LSHIFT" => Intrinsic::ShiftLeft,
        "RSHIFT" => Intrinsic::ShiftRight,
        "LS" => Intrinsic::Compare(Relation::LESS),
        "LE" => Intrinsic::Compare(Relation::AT_MOST),
        "GT" => Intrinsic::Compare(Relation::GREATER),
        "GE" => Intrinsic::Compare(Relation::AT_LEAST),
        "EQ" => Intrinsic::Compare(Relation::EQUAL),
        "NEQ" => Intrinsic::Compare(Relation::UNEQUAL),
        _ => return None,
    })
}
