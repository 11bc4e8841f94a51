//! Emits single instructions, and the cold paths around them.

use solide_syntax::Span;
use solide_vm::{Address, Op, Operand, Primitive, Register, ShapeId, Site, Value};

use super::trees::NodeId;
use super::{Lowerer, site};
use crate::library::values::{Landmark, UNSET};

impl<'a> Lowerer<'a> {
    pub(super) fn locate(&mut self, node: NodeId) {
        self.place = self.body.nodes[node].place.unwrap_or(self.place);
    }

    pub(super) fn span(&self) -> Span {
        self.place.span(self.unit.files)
    }

    pub(super) fn emit(&mut self, op: Op) {
        self.last = self
            .code
            .emit_marked(op, self.span(), self.place.anchor(), false);
    }

    pub(super) fn make_step(&mut self) {
        self.code.make_step(self.last);
    }

    pub(super) fn local(&self, path: &str) -> Register {
        self.first_local.plus(self.body.local(path) as u16)
    }

    pub(super) fn slot(&self, slot: usize) -> Register {
        self.first_slot.plus(slot as u16)
    }

    pub(super) fn jump(&mut self, to: Address) {
        self.emit(Op::Jump { to });
    }

    pub(super) fn load(&mut self, dst: Register, value: Value) {
        let op = self.unit.image.load(dst, value);
        self.emit(op);
    }

    pub(super) fn text(&mut self, text: &str, dst: Register) {
        let string = self.unit.image.objects.new_string(text);
        self.load(dst, string);
    }

    pub(super) fn landmark(&mut self, dst: Register, landmark: Landmark) {
        let constant = self
            .unit
            .image
            .objects
            .pin(landmark.get(&self.unit.image.objects));
        self.emit(Op::Constant { dst, constant });
    }

    /// Takes a new temporary, which `fill` gives its value.
    pub(super) fn push(&mut self, fill: impl FnOnce(&mut Self, Register)) -> Register {
        let dst = self.code.top();
        fill(self, dst);
        self.code.fill(dst);
        dst
    }

    pub(super) fn copy(&mut self, src: Register) -> Register {
        self.push(|this, dst| this.emit(Op::Move { dst, src }))
    }

    pub(super) fn apply(
        &mut self,
        dst: Register,
        first: Register,
        count: usize,
        primitive: &'static Primitive,
    ) {
        self.emit(Op::Apply {
            dst,
            first,
            count: count.try_into().unwrap_or(u16::MAX),
            primitive,
        });
    }

    pub(super) fn site(&mut self, selector: &str, arity: usize) -> Site {
        site(self.unit.image, selector, arity)
    }

    pub(super) fn send(
        &mut self,
        dst: Register,
        receiver: Register,
        argument: Option<Register>,
        window: Register,
        site: Site,
    ) {
        self.emit(Op::Send {
            dst,
            receiver,
            argument: Operand::Register(argument.unwrap_or(receiver)),
            window,
            site,
        });
    }

    pub(super) fn cold_path(&mut self, cold_path: impl FnOnce(&mut Self) + 'a) -> Address {
        let label = self.code.label();
        self.cold_paths
            .push((label, self.code.top(), self.place, Box::new(cold_path)));
        label
    }

    /// Takes a cold path if a value has a shape, and then goes on here.
    pub(super) fn when(
        &mut self,
        value: Register,
        shape: ShapeId,
        cold_path: impl FnOnce(&mut Self) + 'a,
    ) {
        let back = self.code.label();
        let to = self.cold_path(move |this| {
            cold_path(this);
            this.jump(back);
        });
        self.emit(Op::When { value, shape, to });
        self.code.place(back);
    }

    pub(super) fn error_shape(&self) -> ShapeId {
        Landmark::Error.shape(&self.unit.image.objects)
    }

    pub(super) fn unset_shape(&self) -> ShapeId {
        self.unit.image.objects.shape(UNSET)
    }

    pub(super) fn when_error(&mut self, value: Register, cold_path: impl FnOnce(&mut Self) + 'a) {
        self.when(value, self.error_shape(), cold_path);
    }
}
