//! The variables made at a prompt, which outlive their entry as data slots of the globals.

use solide_syntax::Span;
use solide_vm::{Call, Content, Op, Primitive, Register, Slot, Value};

use super::Lowerer;

pub static GET: Primitive = Primitive::new(|call| {
    Ok(call
        .objects
        .read(call.objects.globals(), slot(call))
        .unwrap_or(Value::NIL))
});

pub static SET: Primitive = Primitive::new(|call| {
    call.objects
        .write(call.objects.globals(), slot(call), call.operands[1]);
    Ok(call.operands[1])
});

fn slot(call: &Call) -> Slot {
    let position = call.operands[0]
        .as_small()
        .expect("the compiler has put it there");
    call.objects.slots(call.objects.globals())[position as usize]
}

impl Lowerer<'_> {
    /// Where among the globals' slots a name is, if it means a variable of the prompt here.
    pub(super) fn prompt_variable(&self, name: &str) -> Option<usize> {
        let is_visible = self.entry_depth? == 1 || self.edition.has_closures();
        let objects = &self.image.objects;
        let symbol = objects
            .symbol(name)
            .filter(|_| is_visible && self.nest.find(name).is_none())?;
        let mut slots = objects.slots(objects.globals()).iter();
        slots.position(|slot| slot.name == symbol && matches!(slot.content, Content::Field(_)))
    }

    /// Reads a variable of the prompt into `register`, or writes it from there.
    pub(super) fn access(
        &mut self,
        position: usize,
        register: Register,
        primitive: &'static Primitive,
        span: Span,
    ) {
        let code = self.code();
        let value = Value::from_i32(position as i32);
        let top = code.top();
        let first = code.top().max(register.plus(1));
        code.emit(Op::Load { dst: first, value }, span);
        code.emit(
            Op::Move {
                dst: first.plus(1),
                src: register,
            },
            span,
        );
        code.emit(
            Op::Apply {
                dst: register,
                first,
                count: 2,
                primitive,
            },
            span,
        );
        code.set_top(top);
    }
}
