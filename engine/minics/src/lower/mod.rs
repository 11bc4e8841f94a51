//! Compiles bound methods to bytecode.
//!
//! Registers are allocated as a stack: the receiver or the class, the parameters, the variables in
//! scope, and above them the operands under way.

mod calls;
mod expressions;
mod places;
mod statements;

use solide_syntax::{Diagnostic, Span};
use solide_vm::{
    Context, Declared, Entry, Exits, FunctionBuilder, FunctionId, Image, Location, Nest, Op,
    Primitive, Register, Role, Signature, Value,
};

use crate::bound::{Body, Expr, Local, LocalId, LocalKind};
use crate::constant::Constant;
use crate::library::{self, types};
use crate::mistake::error;
use crate::model::{self, ClassId, MethodId, Model, Ty};

pub type Lowered<T> = Result<T, Box<Diagnostic>>;

/// Compiles one method.
pub struct Lowerer<'a> {
    image: &'a mut Image,
    model: &'a Model,
    nest: Nest<'a>,
    locals: &'a [Local],
    /// Where each local is, once it is declared.
    locations: Vec<Location>,
    class: ClassId,
    /// Whether register 0 holds the method's class, rather than an instance.
    is_static: bool,
    main: MethodId,
    /// The classes that are prepared at the start of the method.
    early_classes: &'a [ClassId],
    /// The loops and switches around the code, innermost last.
    exits: Vec<Exits>,
    /// Where the value is that is being assigned to, or switched on.
    current: Register,
}

impl<'a> Lowerer<'a> {
    pub fn new(
        image: &'a mut Image,
        model: &'a Model,
        locals: &'a [Local],
        class: ClassId,
        main: MethodId,
    ) -> Self {
        let locations = vec![Location::Register(Register::SELF); locals.len()];
        Self {
            image,
            model,
            nest: Nest::within(&[]),
            locals,
            locations,
            class,
            is_static: false,
            main,
            early_classes: &[],
            exits: Vec::new(),
            current: Register::SELF,
        }
    }

    pub fn method(mut self, id: MethodId, body: &'a Body) -> Lowered<FunctionId> {
        let method = &self.model[id];
        let span = method.header.span;
        let is_static = method.header.is_static;
        let name = self.model.name_of_method(id);
        self.open(
            Signature {
                is_main: id == self.main,
                ..self.signature(&name, span.to(body.span), method.parameters.len())
            },
            is_static,
        );
        for (index, register) in (0..method.parameters.len()).zip(1..=u16::MAX) {
            self.declare(LocalId(index), Register(register), span);
        }
        self.early_classes = &body.early_classes;
        match method.role {
            model::Role::Preparation if is_static => {
                let done = self.push_value(Value::TRUE, span);
                self.emit(
                    Op::SetField {
                        src: done,
                        object: Register::SELF,
                        index: self.model.static_size(self.class),
                    },
                    span,
                );
                self.code().set_top(done);
            }
            _ if is_static || method.role == model::Role::Constructor => {
                self.prepare(self.class, span)
            }
            _ => {}
        }
        body.early_classes
            .iter()
            .for_each(|&class| self.prepare(class, span));
        body.statements
            .iter()
            .for_each(|statement| self.statement(statement));
        let brace = Span {
            start: body.span.end - 1,
            ..body.span
        };
        self.code().emit_marked(
            Op::Return {
                src: Register::SELF,
            },
            brace,
            brace.start,
            body.span != span,
        );
        self.close(body.span)
    }

    /// The hidden method that prepares the class of `Main`, and calls `Main`.
    pub fn start(mut self) -> Lowered<FunctionId> {
        let model = self.model;
        let span = self.model[ClassId(0)].span;
        self.open(
            Signature {
                is_library: true,
                ..self.signature("start", span, 0)
            },
            false,
        );
        for method in model[self.class].preparation.into_iter().chain([self.main]) {
            let window = self.push_value(types::class(&self.image.objects, self.class), span);
            if !model[method].parameters.is_empty() {
                self.push_model(Ty::Array(ClassId(1), 1), span);
                self.apply(&library::ARGUMENTS, window.plus(1), window.plus(1), span);
            }
            let op = self.send(method, [window, window.plus(1)], window, window, false);
            self.emit(op, span);
            self.code().set_top(window);
        }
        self.emit(
            Op::Return {
                src: Register::SELF,
            },
            span,
        );
        self.close(span)
    }

    /// Compiles what the debugger evaluates. The locals are the variables of the context.
    pub fn evaluation(
        mut self,
        expr: &'a Expr,
        context: &'a Context,
        is_static: bool,
    ) -> Lowered<Entry> {
        self.nest = Nest::within(&context.variables);
        self.open(
            Signature {
                is_block: true,
                is_library: false,
                ..self.signature("an evaluation", expr.span, 0)
            },
            false,
        );
        self.nest
            .name_receiver(if is_static { "class" } else { "this" });
        self.locations = self
            .locals
            .iter()
            .filter_map(|local| self.nest.resolve(&local.name))
            .map(|(location, _)| location)
            .collect();
        let mut src = self.push(expr);
        if expr.ty == Ty::Void {
            src = self.push_value(Value::NIL, expr.span);
        }
        self.emit(Op::Return { src }, expr.span);
        Ok(Entry {
            function: self.close(expr.span)?,
            captures: self.nest.captures_from_context(expr.span),
            runtime: None,
        })
    }

    fn signature(&self, name: &str, span: Span, arity: usize) -> Signature {
        let arity = arity.try_into().unwrap_or(u16::MAX);
        let is_library = self.model[self.class].is_library;
        Signature {
            name: name.into(),
            home_name: name.into(),
            home: span,
            holder: None,
            span,
            arity,
            is_block: false,
            is_library,
            is_main: false,
        }
    }

    fn open(&mut self, signature: Signature, is_static: bool) {
        let holder = Some(
            self.image
                .objects
                .pin(types::class(&self.image.objects, self.class)),
        );
        self.nest.open_function(
            Signature {
                holder,
                ..signature
            },
            true,
            true,
        );
        self.nest
            .name_receiver(if is_static { "class" } else { "this" });
        self.is_static = is_static;
    }

    fn close(&mut self, span: Span) -> Lowered<FunctionId> {
        self.nest
            .close_function(&mut self.image.code)
            .ok_or_else(|| {
                Box::new(error(
                    "CS0204",
                    span,
                    "this code has more than 65,000 variables and operands",
                ))
            })
    }

    /// Names a register that holds the local's first value.
    fn declare(&mut self, id: LocalId, register: Register, span: Span) {
        let local = &self.locals[id.0];
        if local.is_indirect
            && !matches!(local.kind, LocalKind::Parameter(mode) if mode.is_reference())
        {
            let first = self.code().top();
            self.push_register(register, span);
            self.push_constant(&Constant::Text(local.name.as_str().into()), span);
            self.apply(&library::NEW_VARIABLE, first, register, span);
        }
        let ty = types::of(&mut self.image.objects, self.model, local.ty);
        let declared = if local.is_indirect {
            Declared::Through
        } else {
            Declared::Constant
        }(self.image.objects.pin(ty));
        self.code()
            .declare(&local.name, Role::Local, register, Some(declared));
        self.locations[id.0] = Location::Register(register);
    }

    /// Runs a class's static constructor unless it has begun. That of `Main`'s class begins before
    /// all else.
    fn prepare(&mut self, class: ClassId, span: Span) {
        let Some(preparation) = self.model[class]
            .preparation
            .filter(|_| class != self.model[self.main].header.owner)
        else {
            return;
        };
        let object = self.push_value(types::class(&self.image.objects, class), span);
        let [unprepared, end] = [(); 2].map(|()| self.code().label());
        self.emit(
            Op::Field {
                dst: object.plus(1),
                object,
                index: self.model.static_size(class),
            },
            span,
        );
        self.emit(
            Op::Branch {
                condition: object.plus(1),
                if_false: unprepared,
                otherwise: unprepared,
            },
            span,
        );
        self.emit(Op::Jump { to: end }, span);
        self.code().place(unprepared);
        let op = self.send(preparation, [object; 2], object, object, false);
        self.emit(op, span);
        self.code().place(end);
        self.code().set_top(object);
    }

    fn push_constant(&mut self, constant: &Constant, span: Span) -> Register {
        let value = self.constant(constant);
        self.push_value(value, span)
    }

    /// A constant as a value. Equal string literals are one object.
    fn constant(&mut self, constant: &Constant) -> Value {
        match constant {
            Constant::Text(text) => types::interned(&mut self.image.objects, text),
            other => types::value_of(&mut self.image.objects, other),
        }
    }

    fn push_value(&mut self, value: Value, span: Span) -> Register {
        let dst = self.code().top();
        let op = self.image.load(dst, value);
        self.emit(op, span);
        self.code().fill(dst);
        dst
    }

    fn push_register(&mut self, src: Register, span: Span) -> Register {
        let dst = self.code().top();
        self.emit(Op::Move { dst, src }, span);
        self.code().fill(dst);
        dst
    }

    fn push_type(&mut self, ty: Ty, span: Span) -> Register {
        let object = types::of(&mut self.image.objects, self.model, ty);
        self.push_value(object, span)
    }

    /// Pushes an instance to make others like.
    fn push_model(&mut self, ty: Ty, span: Span) -> Register {
        let object = types::model_of(&mut self.image.objects, self.model, ty);
        self.push_value(object, span)
    }

    /// Runs a primitive on the registers from `first` up, and frees them.
    fn apply(&mut self, primitive: &'static Primitive, first: Register, dst: Register, span: Span) {
        let count = self.code().top().0 - first.0;
        self.emit(
            Op::Apply {
                dst,
                first,
                count,
                primitive,
            },
            span,
        );
        self.code().set_top(first);
    }

    fn emit(&mut self, op: Op, span: Span) {
        self.code().emit(op, span);
    }

    fn code(&mut self) -> &mut FunctionBuilder {
        self.nest.code()
    }
}
