//! Compiles calls. Each is a send of the method's selector, to the class if it is static. A
//! primitive that no class can override is run without a lookup.

use solide_syntax::Span;
use solide_vm::{Addressee, Marker, Op, Operand, Register, Site};

use super::Lowerer;
use crate::bound::{Callee, Expr};
use crate::library::{self, types};
use crate::model::{MethodId, Role, Ty};

impl<'a> Lowerer<'a> {
    pub(super) fn call(
        &mut self,
        callee: &'a Callee,
        method: MethodId,
        arguments: &'a [Expr],
        dst: Register,
        span: Span,
    ) {
        let window = self.code().top();
        let model = self.model;
        // Nothing derives from a value type or from string, so the override is known.
        let known = callee
            .receiver
            .as_ref()
            .filter(|receiver| receiver.ty == Ty::STRING || model.is_value_type(receiver.ty));
        let method = known
            .and_then(|receiver| {
                model.implementation(receiver.ty.class()?, &model[method].selector)
            })
            .unwrap_or(method);
        let header = &model[method].header;
        if header.binding.is_extern && (known.is_some() || !header.binding.can_be_overridden()) {
            if let Some(receiver) = &callee.receiver {
                self.push(receiver);
                if model.is_enum(receiver.ty) {
                    self.push_model(receiver.ty, span);
                    self.apply(&library::BOX, window, window, span);
                    self.code().fill(window);
                }
            }
            arguments
                .iter()
                .for_each(|argument| _ = self.push(argument));
            self.note_extern(method);
            return self.apply(library::primitive(model, method), window, dst, span);
        }
        let receiver = self.receiver(callee, method, span);
        self.finish_call(method, receiver, arguments, callee.is_base, dst, span);
    }

    pub(super) fn construct(
        &mut self,
        constructor: MethodId,
        arguments: &'a [Expr],
        dst: Register,
        span: Span,
    ) {
        let window = self.code().top();
        let header = &self.model[constructor].header;
        if header.binding.is_extern {
            arguments
                .iter()
                .for_each(|argument| _ = self.push(argument));
            self.note_extern(constructor);
            return self.apply(
                library::primitive(self.model, constructor),
                window,
                dst,
                span,
            );
        }
        self.push_model(Ty::Class(header.owner), span);
        self.apply(&library::NEW, window, window, span);
        self.code().fill(window);
        self.finish_call(constructor, window, arguments, false, dst, span);
    }

    /// Names the built-in that the next instruction calls.
    fn note_extern(&mut self, id: MethodId) {
        let name = self.model.name_of_method(id);
        let name = self.image.objects.intern(&name);
        let here = self.code().here();
        self.code().note_builtin(here, name);
    }

    /// Takes the next register for the receiver of a method, and answers where that is.
    pub(super) fn receiver(
        &mut self,
        callee: &'a Callee,
        method: MethodId,
        span: Span,
    ) -> Register {
        match &callee.receiver {
            Some(receiver) => self.operand(receiver),
            None => self.class_operand(self.model[method].header.owner, span),
        }
    }

    /// Evaluates the arguments and emits the call. The window is the last register in use.
    fn finish_call(
        &mut self,
        method: MethodId,
        receiver: Register,
        arguments: &'a [Expr],
        is_base: bool,
        dst: Register,
        span: Span,
    ) {
        let window = Register(self.code().top().0 - 1);
        let first = arguments
            .first()
            .map_or(receiver, |first| self.operand(first));
        arguments
            .iter()
            .skip(1)
            .for_each(|argument| _ = self.push(argument));
        let op = self.send(method, [receiver, first], window, dst, is_base);
        let called = &self.model[method];
        let is_written =
            called.role != Role::Preparation && called.selector != library::CONCATENATION;
        self.code().emit_marked(op, span, span.start, is_written);
    }

    /// Calls an accessor, in a window above all that is in use.
    pub(super) fn access(
        &mut self,
        accessor: Option<MethodId>,
        receiver: Register,
        value: Option<Register>,
        is_base: bool,
        dst: Register,
        span: Span,
    ) {
        let accessor = accessor.expect("the checker has found it");
        let window = self.code().top();
        if self.model[accessor].header.binding.is_extern {
            self.note_extern(accessor);
            return self.emit(
                Op::Apply {
                    dst,
                    first: receiver,
                    count: 1,
                    primitive: library::primitive(self.model, accessor),
                },
                span,
            );
        }
        let op = self.send(
            accessor,
            [receiver, value.unwrap_or(receiver)],
            window,
            dst,
            is_base,
        );
        self.code().emit_marked(op, span, span.start, true);
    }

    pub(super) fn send(
        &mut self,
        method: MethodId,
        [receiver, first]: [Register; 2],
        window: Register,
        dst: Register,
        is_base: bool,
    ) -> Op {
        let method = &self.model[method];
        let objects = &mut self.image.objects;
        let addressee = if is_base {
            Addressee::Super(objects.pin(types::class(objects, self.class)))
        } else {
            Addressee::Other
        };
        let selector = objects.intern(&method.selector);
        let arity = method.parameters.len().try_into().unwrap_or(u16::MAX);
        let site = Site {
            selector,
            arity,
            addressee,
            in_library: self.model[self.class].is_library,
            marker: Marker::None,
        };
        Op::Send {
            dst,
            receiver,
            argument: Operand::Register(if arity == 0 { receiver } else { first }),
            window,
            site,
        }
    }
}
