//! Reads, assigns and refers to variables, fields, elements and properties.

use solide_syntax::Span;
use solide_vm::{Location, Op, Register, Value};

use super::Lowerer;
use crate::bound::{Expr, Kind, LocalId};
use crate::library::{self, types};
use crate::model::MethodId;

/// Where a value is, with all that leads there evaluated.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Variable(Location),
    /// The register holds a reference.
    Through(Register),
    Field(Register, u32),
    /// An array and an index, and whether a store must be checked.
    Element(Register, Register, bool),
    /// A receiver, the property's accessors, and whether they are those of the base.
    Property(Register, [Option<MethodId>; 2], bool),
}

impl<'a> Lowerer<'a> {
    /// Compiles an expression whose value is not wanted.
    pub(super) fn effect(&mut self, expr: &'a Expr) {
        match expr.kind {
            Kind::Assign { .. } => self.assign(expr, None),
            _ => _ = self.push(expr),
        }
    }

    pub(super) fn assigns_hidden_variable(&self, expr: &Expr) -> bool {
        matches!(&expr.kind, Kind::Assign { target, .. } if matches!(target.kind, Kind::Local(id) if self.locals[id.0].name.contains(' ')))
    }

    pub(super) fn own_register(&self, id: LocalId) -> Option<Register> {
        if let (Location::Register(register), false) =
            (self.locations[id.0], self.locals[id.0].is_indirect)
        {
            Some(register)
        } else {
            None
        }
    }

    pub(super) fn place(&mut self, expr: &'a Expr) -> Place {
        let span = expr.span;
        match &expr.kind {
            Kind::Local(id) => match (self.locations[id.0], self.locals[id.0].is_indirect) {
                (location, false) => Place::Variable(location),
                (Location::Register(reference), true) => Place::Through(reference),
                (shared, true) => Place::Through(self.push_from(Place::Variable(shared), span)),
            },
            Kind::Field(Some(owner), id) => {
                Place::Field(self.operand(owner), self.model[*id].index)
            }
            Kind::Field(None, id) => {
                let class = self.model[*id].header.owner;
                if class != self.class && !self.early_classes.contains(&class) {
                    self.prepare(class, span);
                }
                Place::Field(self.class_operand(class, span), self.model[*id].index)
            }
            Kind::Element(array, indices) => {
                let array = self.operand(array);
                let first = self.code().top();
                let index = if let [only] = &indices[..] {
                    self.operand(only)
                } else {
                    self.push_register(array, span);
                    indices.iter().for_each(|index| _ = self.push(index));
                    self.apply(&library::FLAT_INDEX, first, first, span);
                    self.code().fill(first);
                    first
                };
                Place::Element(
                    array,
                    index,
                    self.model.has_covariance && self.model.is_reference_type(expr.ty),
                )
            }
            Kind::Property(callee, accessors) => {
                let accessor = accessors[0]
                    .or(accessors[1])
                    .expect("a property has an accessor");
                Place::Property(
                    self.receiver(callee, accessor, span),
                    *accessors,
                    callee.is_base,
                )
            }
            _ => unreachable!("the checker has found it to be a variable"),
        }
    }

    pub(super) fn class_operand(&mut self, class: crate::model::ClassId, span: Span) -> Register {
        if self.is_static && class == self.class {
            self.code().skip();
            return Register::SELF;
        }
        self.push_value(types::class(&self.image.objects, class), span)
    }

    pub(super) fn load(&mut self, place: Place, dst: Register, span: Span) {
        let op = match place {
            Place::Variable(Location::Register(src)) => Op::Move { dst, src },
            Place::Variable(Location::Cell(index) | Location::Captured(index)) => {
                Op::GetCell { dst, index }
            }
            Place::Through(first) => Op::Apply {
                dst,
                first,
                count: 1,
                primitive: &library::LOAD,
            },
            Place::Field(object, index) => Op::Field { dst, object, index },
            Place::Element(array, index, _) => Op::Element { dst, array, index },
            Place::Property(receiver, [get, _], is_base) => {
                return self.access(get, receiver, None, is_base, dst, span);
            }
        };
        self.emit(op, span);
        if let Place::Through(_) | Place::Field(Register::SELF, _) = place {
            self.code().cannot_fail();
        }
    }

    fn push_from(&mut self, place: Place, span: Span) -> Register {
        let register = self.code().top();
        self.load(place, register, span);
        self.code().fill(register);
        register
    }

    fn store(&mut self, place: Place, src: Register, span: Span) {
        let free = self.code().top();
        let mut apply = |primitive, first| {
            self.push_register(first, span);
            self.push_register(src, span);
            self.apply(primitive, free, free, span);
        };
        let op = match place {
            Place::Variable(Location::Register(dst)) => Op::Move { dst, src },
            Place::Variable(Location::Cell(index) | Location::Captured(index)) => {
                Op::SetCell { src, index }
            }
            Place::Through(reference) => return apply(&library::STORE, reference),
            Place::Field(object, index) => Op::SetField { src, object, index },
            Place::Element(array, index, is_checked) => {
                is_checked.then(|| apply(&library::CHECK_ELEMENT, array));
                Op::SetElement { src, array, index }
            }
            Place::Property(receiver, [_, set], is_base) => {
                return self.access(set, receiver, Some(src), is_base, free, span);
            }
        };
        self.emit(op, span);
    }

    pub(super) fn assign(&mut self, expr: &'a Expr, dst: Option<Register>) {
        let Kind::Assign {
            target,
            value,
            reads,
            yields_old,
        } = &expr.kind
        else {
            unreachable!("it is an assignment")
        };
        // The value comes before a static constructor. In Mono it also comes before a property's
        // receiver, if the assignment is part of a larger expression.
        let early = match target.kind {
            Kind::Field(None, _) if !reads => Some(self.operand(value)),
            Kind::Property(..) if !reads && dst.is_some() => Some(self.operand(value)),
            _ => None,
        };
        let place = self.place(target);
        let outer = self.current;
        let span = expr.span;
        match (place, &target.kind) {
            (Place::Variable(Location::Register(own)), Kind::Local(id))
                if dst.is_none() && !(*reads && self.locals[id.0].is_volatile) =>
            {
                self.current = own;
                self.evaluate(value, own);
            }
            _ => {
                if *reads {
                    self.current = self.push_from(place, target.span);
                }
                let old = self.current;
                let new = early.unwrap_or_else(|| self.operand(value));
                self.store(place, new, span);
                if let Some(dst) = dst {
                    let src = if *yields_old { old } else { new };
                    self.emit(Op::Move { dst, src }, span);
                }
            }
        }
        self.current = outer;
    }

    pub(super) fn reference(&mut self, variable: &'a Expr, dst: Register) {
        let place = self.place(variable);
        let first = self.code().top();
        let span = variable.span;
        if let Place::Element(array, _, true) = place {
            self.push_register(array, span);
            self.push_type(variable.ty, span);
            self.apply(&library::CHECK_ELEMENT_TYPE, first, first, span);
        }
        match place {
            Place::Through(src) => return self.emit(Op::Move { dst, src }, span),
            Place::Field(object, index) => (
                self.push_register(object, span),
                self.push_value(Value::count(index as usize), span),
            ),
            Place::Element(array, index, _) => (
                self.push_register(array, span),
                self.push_register(index, span),
            ),
            Place::Variable(_) | Place::Property(..) => {
                unreachable!("the checker has made it indirect, or refused it")
            }
        };
        self.apply(
            if let Place::Field(..) = place {
                &library::REFER_TO_FIELD
            } else {
                &library::REFER_TO_ELEMENT
            },
            first,
            dst,
            span,
        );
    }
}
