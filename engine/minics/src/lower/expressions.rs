//! Compiles expressions.

use solide_syntax::descend;
use solide_vm::{Address, Intrinsic, Op, Operand, Register, Relation, Value};

use super::Lowerer;
use crate::bound::{Conversion, Expr, Kind};
use crate::constant::Constant;
use crate::library::{self, arithmetic};
use crate::model::Ty;

impl<'a> Lowerer<'a> {
    /// Evaluates into the next register.
    pub(super) fn push(&mut self, expr: &'a Expr) -> Register {
        let register = self.code().top();
        self.evaluate(expr, register);
        self.code().fill(register);
        register
    }

    /// Takes the next register for an operand, but uses a variable where it is if nothing can
    /// change the variable.
    pub(super) fn operand(&mut self, expr: &'a Expr) -> Register {
        match self.in_place(expr) {
            Some(register) => {
                self.code().skip();
                register
            }
            None => self.push(expr),
        }
    }

    fn in_place(&self, expr: &Expr) -> Option<Register> {
        match &expr.kind {
            Kind::This => Some(Register::SELF),
            Kind::Current => Some(self.current),
            Kind::Local(id) => self
                .own_register(*id)
                .filter(|_| !self.locals[id.0].is_volatile),
            Kind::Convert(Conversion::Free, inner) if !matches!(inner.kind, Kind::Convert(..)) => {
                self.in_place(inner)
            }
            _ => None,
        }
    }

    /// Leaves the value in `dst`, which is written last.
    pub(super) fn evaluate(&mut self, expr: &'a Expr, dst: Register) {
        let free = self.code().top();
        let span = expr.span;
        descend(|| match &expr.kind {
            Kind::Constant(constant) => {
                let value = self.constant(&constant.stored(expr.ty));
                let op = self.image.load(dst, value);
                self.emit(op, span);
            }
            Kind::This => self.emit(
                Op::Move {
                    dst,
                    src: Register::SELF,
                },
                span,
            ),
            Kind::Current => self.emit(
                Op::Move {
                    dst,
                    src: self.current,
                },
                span,
            ),
            Kind::Local(_) | Kind::Field(..) | Kind::Element(..) | Kind::Property(..) => {
                let place = self.place(expr);
                self.load(place, dst, span);
            }
            Kind::Assign { .. } => self.assign(expr, Some(dst)),
            Kind::Reference(variable, _) => self.reference(variable, dst),
            Kind::Call(callee, method, arguments) => {
                self.call(callee, *method, arguments, dst, span)
            }
            Kind::New(constructor, arguments) => self.construct(*constructor, arguments, dst, span),
            Kind::NewArray(lengths, elements) => self.array(expr, lengths, elements, dst),
            Kind::Binary(left, operation, right) => {
                self.calculate(left, *operation, right, dst, span)
            }
            Kind::Convert(conversion, operand) => self.convert(*conversion, operand, expr, dst),
            Kind::Is(operand, ty) => {
                self.push(operand);
                self.push_type(*ty, span);
                self.apply(&library::IS, free, dst, span);
            }
            Kind::Not(_) | Kind::Logic(..) => self.choose(expr, span, |lowerer, truth| {
                lowerer.emit(
                    Op::Load {
                        dst,
                        value: Value::boolean(truth),
                    },
                    span,
                )
            }),
            Kind::Conditional(condition, yes, no) => {
                self.choose(condition, span, |lowerer, truth| {
                    lowerer.evaluate(if truth { yes } else { no }, dst)
                })
            }
            Kind::Error(_) => unreachable!("a program with errors is not compiled"),
        });
        self.code().set_top(free);
    }

    fn choose(
        &mut self,
        condition: &'a Expr,
        span: solide_syntax::Span,
        mut arm: impl FnMut(&mut Self, bool),
    ) {
        let [otherwise, end] = [(); 2].map(|()| self.code().label());
        self.jump_if(condition, false, otherwise);
        arm(self, true);
        self.emit(Op::Jump { to: end }, span);
        self.code().place(otherwise);
        arm(self, false);
        self.code().place(end);
    }

    /// Goes to a label further on if the condition is as `wanted`.
    pub(super) fn jump_if(&mut self, condition: &'a Expr, wanted: bool, to: Address) {
        let free = self.code().top();
        let span = condition.span;
        let past = self.code().label();
        descend(|| match &condition.kind {
            Kind::Constant(_) if condition.truth() == Some(wanted) => {
                self.emit(Op::Jump { to }, span)
            }
            Kind::Constant(_) => {}
            Kind::Not(operand) => self.jump_if(operand, !wanted, to),
            Kind::Logic(left, is_and, right) => {
                self.jump_if(left, !is_and, if *is_and == wanted { past } else { to });
                self.jump_if(right, wanted, to);
            }
            Kind::Binary(left, Intrinsic::Compare(relation), right) => {
                self.calculate(
                    left,
                    Intrinsic::Compare(if wanted {
                        relation.negated()
                    } else {
                        *relation
                    }),
                    right,
                    free,
                    span,
                );
                self.code().fill(free);
                self.emit(
                    Op::Branch {
                        condition: free,
                        if_false: to,
                        otherwise: to,
                    },
                    span,
                );
            }
            _ => {
                let condition = self.operand(condition);
                let if_false = if wanted { past } else { to };
                self.emit(
                    Op::Branch {
                        condition,
                        if_false,
                        otherwise: if_false,
                    },
                    span,
                );
                wanted.then(|| self.emit(Op::Jump { to }, span));
            }
        });
        self.code().place(past);
        self.code().set_top(free);
    }

    fn calculate(
        &mut self,
        left: &'a Expr,
        operation: Intrinsic,
        right: &'a Expr,
        dst: Register,
        span: solide_syntax::Span,
    ) {
        let ty = left.ty;
        let a = self.operand(left);
        let b = match right.constant() {
            Some(&Constant::Integer(integer)) if let Ok(integer) = integer.try_into() => {
                Operand::Integer(integer)
            }
            _ => Operand::Register(self.operand(right)),
        };
        let is_by_identity =
            matches!(ty, Ty::OBJECT | Ty::BOOL) || matches!(right.constant(), Some(Constant::Null));
        let operation = match operation {
            Intrinsic::Compare(relation) if is_by_identity => {
                Intrinsic::Same(relation == Relation::EQUAL)
            }
            Intrinsic::Quotient if matches!(ty, Ty::FLOAT | Ty::DOUBLE) => Intrinsic::Divide,
            other => other,
        };
        self.emit(
            Op::Calculate {
                dst,
                a,
                b,
                operation,
                is_narrow: matches!(ty, Ty::INT | Ty::FLOAT),
                primitive: arithmetic::of(ty),
                tag: arithmetic::tag(operation),
            },
            span,
        );
    }

    fn convert(&mut self, conversion: Conversion, operand: &'a Expr, whole: &Expr, dst: Register) {
        let span = whole.span;
        let [from, to] = [operand.ty, whole.ty].map(|ty| self.model.underlying(ty));
        if conversion == Conversion::Free {
            return self.evaluate(operand, dst);
        }
        let first = self.push(operand);
        let (_, primitive) = match conversion {
            Conversion::Box => (self.push_model(operand.ty, span), &library::BOX),
            Conversion::Unbox => (self.push_type(whole.ty, span), &library::UNBOX),
            Conversion::Downcast => (self.push_type(whole.ty, span), &library::CAST),
            Conversion::As => (self.push_type(whole.ty, span), &library::AS),
            Conversion::Numeric | Conversion::Free => (
                self.push_value(arithmetic::conversion(from, to), span),
                &arithmetic::CONVERT,
            ),
        };
        self.apply(primitive, first, dst, span);
    }

    fn array(&mut self, whole: &Expr, lengths: &'a [Expr], elements: &'a [Expr], dst: Register) {
        let array = self.push_model(whole.ty, whole.span);
        let span = whole.span;
        self.push_constant(&self.model.default_value(whole.ty.element()), span);
        lengths.iter().for_each(|length| _ = self.push(length));
        self.apply(&library::NEW_ARRAY, array, array, span);
        for (index, element) in elements.iter().enumerate() {
            self.code().fill(array);
            let src = self.operand(element);
            let index = self.push_value(Value::count(index), span);
            self.emit(Op::SetElement { src, array, index }, element.span);
        }
        if dst != array {
            self.code().fill(array);
            self.emit(Op::Move { dst, src: array }, span);
        }
    }
}
