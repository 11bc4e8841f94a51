//! From a machine's objects to an image.

use rustc_hash::FxHashMap;
use solide_syntax::{SourceId, Span};

use super::format::{self, Body, Holds, Object, Place, Ref, Routine, World};
use crate::memory::heap::{BLOCK_CAPTURES, BLOCK_SELF};
use crate::{
    Access, Code, Content, Function, Kind, Location, Machine, Method, Objects, Purpose, Role,
    ShapeId, Slot, Value,
};

pub fn save(machine: &Machine, language: &str) -> Result<World, String> {
    let objects = machine.objects();
    let mut saver = Saver {
        machine,
        objects,
        world: World {
            language: language.into(),
            ..World::default()
        },
        queue: Vec::new(),
        numbers: FxHashMap::default(),
        shapes: FxHashMap::default(),
        sources: FxHashMap::default(),
    };
    let library = &objects.library_baseline.named;
    library
        .iter()
        .for_each(|&(_, id, _)| _ = saver.refer(objects.constant(id)));
    while let Some(&object) = saver.queue.get(saver.world.objects.len()) {
        let saved = match library.get(saver.world.objects.len()) {
            Some((name, _, shape)) => saver.changes(object, name, *shape)?,
            None => saver.object(object)?,
        };
        saver.world.objects.push(saved);
    }
    Ok(saver.world)
}

/// The blocks of one of the library's methods, in the order of the source.
pub fn library_blocks<'a>(code: &'a Code, method: &str) -> Vec<&'a Function> {
    let is_wanted = |function: &&Function| {
        function.signature.is_library
            && function.signature.is_block
            && *function.signature.home_name == *method
    };
    let mut blocks = Vec::from_iter(code.functions().filter(is_wanted));
    blocks.sort_by_key(|block| block.signature.span.start);
    blocks
}

struct Saver<'a> {
    machine: &'a Machine,
    objects: &'a Objects,
    world: World,
    /// Every object that has a number, the library's first.
    queue: Vec<Value>,
    numbers: FxHashMap<Value, u32>,
    shapes: FxHashMap<ShapeId, u32>,
    sources: FxHashMap<SourceId, u32>,
}

impl Saver<'_> {
    fn refer(&mut self, value: Value) -> Ref {
        let simple = match value {
            Value::NIL => Some(Ref::Nil),
            Value::TRUE => Some(Ref::True),
            Value::FALSE => Some(Ref::False),
            _ => (value.as_small().map(Ref::Integer))
                .or(self.objects.float(value).map(Ref::Float))
                .or(value.as_character().map(Ref::Character)),
        };
        simple.unwrap_or_else(|| {
            Ref::Object(*self.numbers.entry(value).or_insert_with(|| {
                self.queue.push(value);
                self.queue.len() as u32 - 1
            }))
        })
    }

    fn refer_to_all(&mut self, array: Value) -> Vec<Ref> {
        self.objects
            .elements(array)
            .unwrap_or_default()
            .iter()
            .map(|&element| self.refer(element))
            .collect()
    }

    fn object(&mut self, object: Value) -> Result<Object, String> {
        let objects = self.objects;
        let id = self.objects.shape(object);
        let body = match id.kind() {
            Kind::BigInteger => Body::Integer(
                objects
                    .integer(object)
                    .map(|integer| integer.into_big().to_signed_bytes_le())
                    .unwrap_or_default(),
            ),
            Kind::String if objects.is_symbol_object(object) => {
                Body::Symbol(objects.str(object).unwrap_or_default().into())
            }
            Kind::String => Body::Text(objects.str(object).unwrap_or_default().into()),
            Kind::Boxed => Body::Boxed(self.refer(objects.unbox(object))),
            Kind::Array => Body::Elements(self.refer_to_all(object)),
            Kind::Block => self.block(object),
            Kind::Cell => Body::Cell(self.refer(self.machine.read_cell(object))),
            _ => Body::Plain,
        };
        let shape = match self.shapes.get(&id) {
            Some(&known) => known,
            None => {
                let shape = self.shape(object, objects.slots(object))?;
                self.shapes.insert(id, shape);
                shape
            }
        };
        Ok(Object {
            shape,
            body,
            fields: self.fields(object),
        })
    }

    fn changes(&mut self, object: Value, name: &str, original: ShapeId) -> Result<Object, String> {
        let objects = self.objects;
        let is_unchanged = |slot: &Slot| {
            let was_there = objects.shapes.slot(original, slot.name) == Some(*slot);
            match slot.content {
                Content::Field(_) => false,
                Content::Constant(id) => {
                    was_there
                        && objects.library_baseline.constants[id.0 as usize]
                            == objects.fingerprint(objects.constant(id))
                }
                // Blocks learn to run as each arity is first compiled.
                Content::Method(Method::Invoke) => true,
                Content::Parent(_) | Content::Method(_) => was_there,
            }
        };
        let changed = Vec::from_iter(
            objects
                .slots(object)
                .iter()
                .copied()
                .filter(|slot| !is_unchanged(slot)),
        );
        let removed = objects
            .shapes
            .slots(original)
            .iter()
            .filter(|slot| objects.own_slot(object, slot.name).is_none());
        let body = Body::Library(
            name.into(),
            removed.map(|slot| objects.name(slot.name).into()).collect(),
        );
        Ok(Object {
            shape: self.shape(object, &changed)?,
            body,
            fields: self.fields(object),
        })
    }

    fn fields(&mut self, object: Value) -> Vec<Ref> {
        let count = self.objects.shapes.field_counts[self.objects.shape(object).index()];
        (0..count)
            .map(|index| self.refer(self.objects.heap.field(object, index)))
            .collect()
    }

    fn shape(&mut self, object: Value, slots: &[Slot]) -> Result<u32, String> {
        let objects = self.objects;
        let nature = self.objects.nature(object);
        let shape = format::Shape {
            name: nature.name.map(|name| objects.name(name).into()),
            is_unique: nature.is_unique,
            is_forwarded_to: nature.is_forwarded_to,
            is_exact: nature.is_exact,
            last_resort: nature
                .last_resort
                .map(|id| self.refer(objects.constant(id))),
            slots: slots
                .iter()
                .map(|&slot| self.slot(slot))
                .collect::<Result<_, _>>()?,
        };
        self.world.shapes.push(shape);
        Ok(self.world.shapes.len() as u32 - 1)
    }

    fn slot(&mut self, slot: Slot) -> Result<format::Slot, String> {
        let objects = self.objects;
        let name = self.objects.name(slot.name);
        let holds = match slot.content {
            Content::Field(_) => Holds::Field,
            Content::Constant(id) => Holds::Constant(self.refer(objects.constant(id))),
            Content::Parent(id) => Holds::Parent(self.refer(objects.constant(id))),
            Content::Method(Method::Block(id)) => Holds::Block(self.refer(objects.constant(id))),
            Content::Method(Method::Deferred(number)) => Holds::Code(Routine::Library(
                self.machine
                    .runtime()
                    .deferred_name(objects, number)
                    .unwrap_or_default(),
                None,
            )),
            Content::Method(Method::Code(id)) => {
                let code = self.machine.code();
                Holds::Code(self.routine(code.function(code.latest(id))))
            }
            Content::Method(Method::Primitive(_) | Method::Invoke) => {
                return Err(format!(
                    "an object that is not the library's has the primitive {name}"
                ));
            }
        };
        let access = match slot.access {
            Access::ReadOnly => format::Access::ReadOnly,
            Access::Assignable => format::Access::Assignable,
            Access::Writer(writer) => format::Access::Writer(objects.name(writer).into()),
            Access::Typed(ty) => format::Access::Typed(self.refer(objects.constant(ty))),
            Access::Takes(types) => {
                format::Access::Takes(self.refer_to_all(objects.constant(types)))
            }
        };
        Ok(format::Slot {
            name: name.into(),
            holds,
            access,
        })
    }

    fn block(&mut self, block: Value) -> Body {
        let heap = &self.objects.heap;
        let function = self.machine.block_function(block).expect("it is a block");
        let captures = function
            .variables
            .iter()
            .filter_map(|variable| match variable.location {
                Location::Register(_) => None,
                Location::Captured(index) | Location::Cell(index) => Some((
                    variable.name.clone(),
                    self.refer(Value(heap.get(block, BLOCK_CAPTURES + usize::from(index)))),
                )),
            });
        Body::Block {
            captures: captures.collect(),
            code: self.routine(function),
            receiver: self.refer(Value(heap.get(block, BLOCK_SELF))),
        }
    }

    fn routine(&mut self, function: &Function) -> Routine {
        let signature = &function.signature;
        if signature.is_library {
            let ordinal = library_blocks(self.machine.code(), &signature.home_name)
                .iter()
                .position(|block| block.code == function.code);
            return Routine::Library(
                signature.home_name.to_string(),
                ordinal.map(|ordinal| ordinal as u32),
            );
        }
        Routine::Written {
            place: self.place(signature.span),
            name: signature.name.to_string(),
            parameters: function.parameters().map(String::from).collect(),
        }
    }

    /// A source is saved, with its literals, when something first refers to it.
    fn place(&mut self, span: Span) -> Place {
        let code = self.machine.code();
        let next = self.sources.len() as u32;
        let source = *self.sources.entry(span.source).or_insert(next);
        if source == next {
            let text = &code.sources[span.source];
            let (purpose, variables) = code
                .entry(span.source)
                .cloned()
                .unwrap_or((Purpose::File, Vec::new()));
            let purpose = match purpose {
                Purpose::File => format::Purpose::File,
                Purpose::Value => format::Purpose::Value,
                Purpose::Prompt => format::Purpose::Prompt,
                Purpose::Slots => format::Purpose::Slots,
            };
            let variables = variables
                .into_iter()
                .map(|variable| (variable.name, variable.role == Role::Local))
                .collect();
            self.world.sources.push(format::Source {
                name: text.name().into(),
                text: text.text().into(),
                purpose,
                variables,
            });
            for &(written, constant) in code
                .literals()
                .iter()
                .filter(|(written, _)| written.source == span.source)
            {
                let literal = (
                    self.place(written),
                    self.refer(self.objects.constant(constant)),
                );
                self.world.literals.push(literal);
            }
        }
        Place {
            source,
            start: span.start,
            end: span.end,
        }
    }
}
