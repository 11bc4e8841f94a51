//! Makes a source's literals, which are constants: its objects with their methods, and the code
//! that gives their slots the values that must be computed.

use rustc_hash::FxHashSet;
use solide_syntax::{Span, descend};
use solide_vm::{
    Access, ConstantId, Content, FunctionId, Image, Method, Objects, Op, Primitive, Register, Slot,
    Value,
};

use super::{DefaultResult, Home, Lowered, Lowerer, Origin};
use crate::ast::{self, Body, ExprKind, Literal, Name, Program, SlotKind};
use crate::library::{self, Landmark};

/// The constants of one source. The collector does not run while it is compiled.
pub struct Literals {
    /// One entry for each object literal.
    pub objects: Vec<Value>,
    /// One entry for each initialiser.
    pub initials: Vec<Initial>,
    /// The selectors that were sent to `self` because the variable of their name is read-only.
    pub read_only_writers: Vec<String>,
    /// For each initialiser of an object's slot, the object and the slot's position.
    initialised_slots: Vec<Option<(Value, usize)>>,
}

/// The constants of a file that outlive its text.
#[derive(Clone)]
pub struct FileConstants {
    /// One entry for each object literal.
    pub objects: Vec<ConstantId>,
    /// One entry for each initialiser that is no literal.
    pub initials: Vec<Option<ConstantId>>,
}

impl FileConstants {
    /// Makes the constants of a file. The objects have no slots yet.
    pub fn new(objects: &mut Objects, program: &Program) -> Self {
        let made = program
            .objects
            .iter()
            .map(|object| library::new_original(objects, object.name.as_deref()));
        Self {
            objects: made.collect(),
            initials: places_for_initials(objects, program),
        }
    }
}

fn places_for_initials(objects: &mut Objects, program: &Program) -> Vec<Option<ConstantId>> {
    let is_computed = program
        .initialisers
        .iter()
        .map(|value| !matches!(value.kind, ExprKind::Literal(_)));
    is_computed
        .map(|is_computed| is_computed.then(|| objects.keep(Value::NIL)))
        .collect()
}

/// The initial value of a slot.
#[derive(Clone, Copy)]
pub enum Initial {
    Known(Value),
    /// The value is put in this constant when the source is loaded.
    Computed(ConstantId),
}

/// Takes a value and a constant's number.
static SET_CONSTANT: Primitive = Primitive::new(|call| {
    call.objects
        .set_constant(ConstantId::from_value(call.operands[1]), call.operands[0]);
    Ok(Value::NIL)
});

/// Takes a value, an object and a slot's position. No code can have changed the object yet.
static SET_SLOT: Primitive = Primitive::new(|call| {
    let object = call.operands[1];
    let position = call.operands[2].as_small().unwrap_or(0);
    call.objects.write(
        object,
        call.objects.slots(object)[position as usize],
        call.operands[0],
    );
    Ok(Value::NIL)
});

pub fn method_name(objects: &Objects, holder: Value, selector: &str) -> String {
    objects.nature(holder).name.map_or_else(
        || selector.into(),
        |name| format!("{}»{selector}", objects.name(name)),
    )
}

impl Literals {
    /// Makes the objects, without slots, and the initial values that are literals.
    pub fn new(objects: &mut Objects, program: &Program) -> Self {
        let made = program
            .objects
            .iter()
            .map(|object| library::new_prototype(objects, object.name.as_deref()))
            .collect();
        let computed = places_for_initials(objects, program);
        Self::with(objects, program, made, &computed)
    }

    /// Takes the objects of a file from the constants that exist, and makes the initial values that
    /// are literals.
    pub fn of(objects: &mut Objects, program: &Program, kept: &FileConstants) -> Self {
        let made = kept
            .objects
            .iter()
            .map(|&id| objects.constant(id))
            .collect();
        Self::with(objects, program, made, &kept.initials)
    }

    fn with(
        objects: &mut Objects,
        program: &Program,
        made: Vec<Value>,
        computed: &[Option<ConstantId>],
    ) -> Self {
        let mut literals = Self {
            objects: made,
            initials: Vec::new(),
            read_only_writers: Vec::new(),
            initialised_slots: vec![None; program.initialisers.len()],
        };
        for (initialiser, computed) in program.initialisers.iter().zip(computed) {
            let initial = match &initialiser.kind {
                ExprKind::Literal(literal) => Initial::Known(literals.value(objects, literal)),
                _ => Initial::Computed(computed.expect("it is no literal")),
            };
            literals.initials.push(initial);
        }
        literals
    }

    pub fn value(&self, objects: &mut Objects, literal: &Literal) -> Value {
        match literal {
            Literal::Number(number) => library::new_number(objects, number),
            Literal::String(text) => objects.new_string(text),
            Literal::Symbol(text) => library::new_symbol(objects, text),
            Literal::Character(character) => Value::character(*character),
            Literal::Object(index) => self.objects[*index],
            Literal::Array(elements) => {
                let elements: Vec<_> = elements
                    .iter()
                    .map(|element| descend(|| self.value(objects, element)))
                    .collect();
                objects.new_array(&elements)
            }
        }
    }

    /// Gives the object literal with this index its slots. Its methods are to be `holder`'s.
    pub fn fill(
        &mut self,
        image: &mut Image,
        program: &Program,
        index: usize,
        holder: Value,
    ) -> Lowered<()> {
        let object = self.objects[index];
        let literal = &program.objects[index];
        for (position, slot) in in_order_of_precedence(&literal.slots)
            .into_iter()
            .enumerate()
        {
            let name = image.objects.intern(&slot.name.text);
            let objects = &mut image.objects;
            let data = match &slot.kind {
                SlotKind::Data(data) | SlotKind::Parent(data) => data,
                SlotKind::Method { parameters, body } => {
                    let method =
                        self.method(image, holder, &slot.name, (parameters, body), Origin::User)?;
                    image.objects.define(object, name, method);
                    continue;
                }
                SlotKind::Argument => unreachable!("the checker has refused it"),
            };
            let access = data.writer.as_ref().map_or(Access::ReadOnly, |writer| {
                Access::Writer(objects.intern(writer))
            });
            let value = match data.initialiser.map(|index| self.initials[index]) {
                Some(Initial::Known(value)) => value,
                Some(Initial::Computed(constant)) => objects.constant(constant),
                None => Value::NIL,
            };
            if let Some(index) = data.initialiser {
                self.initialised_slots[index] = Some((object, position));
            }
            if let SlotKind::Parent(_) = slot.kind {
                let content = Content::Parent(objects.hold(value));
                objects.add_slot(
                    object,
                    Slot {
                        name,
                        content,
                        access,
                    },
                );
            } else {
                objects.add_field(object, name, access, value);
            }
        }
        Ok(())
    }

    pub fn method(
        &mut self,
        image: &mut Image,
        holder: Value,
        selector: &Name,
        (parameters, body): (&[Name], &Body),
        origin: Origin,
    ) -> Lowered<Content> {
        let objects = &mut image.objects;
        let name = method_name(objects, holder, &selector.text).into();
        let home = Home {
            name,
            span: selector.span.to(body.span),
            holder: objects.keep(holder),
            origin,
        };
        let function =
            Lowerer::new(image, self, home).method(parameters, body, DefaultResult::Receiver)?;
        Ok(Content::Method(Method::Code(function)))
    }

    /// The method that computes the initial values in the lobby, if any must be.
    pub fn loader(
        &mut self,
        image: &mut Image,
        program: &Program,
        name: &str,
    ) -> Lowered<Option<FunctionId>> {
        let work = program
            .initialisers
            .iter()
            .zip(self.initials.clone())
            .zip(self.initialised_slots.clone());
        let work: Vec<_> = work
            .filter_map(|((value, initial), seat)| match initial {
                Initial::Computed(constant) => Some((value, constant, seat)),
                Initial::Known(_) => None,
            })
            .collect();
        let Some((first, ..)) = work.first() else {
            return Ok(None);
        };
        // An empty span, which no block has.
        let span = Span {
            end: first.span.start,
            ..first.span
        };
        let holder = image.objects.keep(Landmark::Lobby.get(&image.objects));
        let home = Home {
            name: format!("loading {name}").into(),
            span,
            holder,
            origin: Origin::User,
        };
        let mut lowerer = Lowerer::new(image, self, home);
        lowerer.open(span, 0, false, true);
        for (value, constant, seat) in work {
            let first = lowerer.push(value)?;
            match seat {
                None => _ = lowerer.push_constant(constant.to_value(), value.span),
                Some((object, position)) => {
                    lowerer.push_constant(object, value.span);
                    lowerer.push_constant(Value::from_i32(position as i32), value.span);
                }
            }
            lowerer.apply(
                if seat.is_some() {
                    &SET_SLOT
                } else {
                    &SET_CONSTANT
                },
                first,
                value.span,
            );
        }
        lowerer.code().emit(
            Op::Return {
                src: Register::SELF,
            },
            span,
        );
        lowerer.close(span).map(Some)
    }
}

/// The slots in their written order, unless a selector fits two slots: then parents come first, and
/// methods before data.
fn in_order_of_precedence(slots: &[ast::Slot]) -> Vec<&ast::Slot> {
    let writers = slots.iter().filter_map(|slot| match &slot.kind {
        SlotKind::Data(data) | SlotKind::Parent(data) => data.writer.as_ref(),
        _ => None,
    });
    let mut seen = FxHashSet::default();
    let mut ordered = Vec::from_iter(slots);
    if !slots
        .iter()
        .map(|slot| &slot.name.text)
        .chain(writers)
        .all(|selector| seen.insert(selector))
    {
        ordered.sort_by_key(|slot| {
            (
                matches!(slot.kind, SlotKind::Data(_)),
                !matches!(slot.kind, SlotKind::Parent(_)),
            )
        });
    }
    ordered
}
