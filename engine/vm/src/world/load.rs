//! From an image to a machine's objects. Nothing in an image is trusted.
//!
//! The sources are compiled, but not run. Then every object is made, so that shapes can name them,
//! and last they are filled in.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use solide_syntax::{MAX_SOURCE_BYTES, Source, SourceId, Span};

use super::format::{self, Body, Holds, Object, Place, Ref, Routine, World};
use super::save::library_blocks;
use crate::memory::heap::{BLOCK_CAPTURES, BLOCK_HOME, BLOCK_SELF, BlockHead, CELL_VALUE, PAYLOAD};
use crate::{
    Access, Address, Content, Context, Function, FunctionId, Image, Integer, Kind, Location,
    Method, Nature, Purpose, Register, Role, Runtime, ScopeId, ShapeId, Slot, Value, Variable,
};

type Loaded<T> = Result<T, String>;

pub fn load(world: &World, runtime: &dyn Runtime, image: &mut Image) -> Loaded<()> {
    let sources = world
        .sources
        .iter()
        .map(|source| compile(source, runtime, image))
        .collect::<Loaded<_>>()?;
    let mut loader = Loader {
        world,
        runtime,
        image,
        sources,
        functions: FxHashMap::default(),
        indexed: 0,
        made: Vec::new(),
        shapes: FxHashMap::default(),
        library_shapes: FxHashMap::default(),
    };
    // Methods come first, because compiling one may add blocks.
    for slot in world.shapes.iter().flat_map(|shape| &shape.slots) {
        if let Holds::Code(routine) = &slot.holds {
            loader.method(routine)?;
        }
    }
    loader.index_library_shapes();
    for object in &world.objects {
        let made = loader.make(object)?;
        loader.made.push(made);
        loader.check_room()?;
    }
    for (index, object) in world.objects.iter().enumerate() {
        loader.fill(loader.made[index], object)?;
        loader.check_room()?;
    }
    loader
        .made
        .iter()
        .for_each(|&object| runtime.reopen(&mut loader.image.objects, object));
    let literals = world
        .literals
        .iter()
        .map(|&(place, value)| Ok((loader.span(place)?, loader.value(value)?)));
    let literals: FxHashMap<_, _> = literals.collect::<Loaded<_>>()?;
    for &(place, constant) in image.code.literals() {
        if let Some(&value) = literals.get(&place) {
            image.objects.set_constant(constant, value);
        }
    }
    image.objects.plan_next_collection();
    Ok(())
}

fn damaged(what: &str) -> String {
    format!("is damaged: {what}")
}

fn compile(saved: &format::Source, runtime: &dyn Runtime, image: &mut Image) -> Loaded<SourceId> {
    if saved.text.len() > MAX_SOURCE_BYTES {
        return Err(damaged("a source is too long"));
    }
    let variable = |(name, is_assignable): &(String, bool)| Variable {
        name: name.clone(),
        role: if *is_assignable {
            Role::Local
        } else {
            Role::Parameter
        },
        location: Location::Register(Register::SELF),
        scope: ScopeId::BODY,
        assigned_from: Address(0),
        declared: None,
        until: None,
    };
    let purpose = match saved.purpose {
        format::Purpose::File => Purpose::File,
        format::Purpose::Value => Purpose::Value,
        format::Purpose::Prompt => Purpose::Prompt,
        format::Purpose::Slots => Purpose::Slots,
    };
    let variables = Vec::from_iter(saved.variables.iter().map(variable));
    let context = Context {
        receiver: image.objects.globals(),
        holder: None,
        variables: variables.iter().collect(),
        purpose,
    };
    let source = image
        .code
        .sources
        .add(Source::new(&saved.name, &saved.text));
    image.code.note_entry(source, &context);
    let compiled = runtime.compile_entry(image, source, &context);
    compiled.map(|_| source).map_err(|mistakes| {
        format!(
            "has a source, {}, that does not compile: {}",
            saved.name, mistakes[0].message
        )
    })
}

/// What makes two shapes alike.
type ShapeKey = (Kind, Nature, Vec<Slot>);

struct Loader<'a> {
    world: &'a World,
    runtime: &'a dyn Runtime,
    image: &'a mut Image,
    sources: Vec<SourceId>,
    /// The first `indexed` functions, by their source.
    functions: FxHashMap<Span, Vec<FunctionId>>,
    indexed: usize,
    made: Vec<Value>,
    shapes: FxHashMap<(u32, Kind), ShapeId>,
    /// The library's shapes for instances, which its primitives may tell by their ids.
    library_shapes: FxHashMap<ShapeKey, ShapeId>,
}

/// Objects.
impl Loader<'_> {
    /// An object with room for its fields, and with its payload unless the payload consists of
    /// values.
    fn make(&mut self, object: &Object) -> Loaded<Value> {
        let captures = match &object.body {
            Body::Block { code, captures, .. } => Some(self.block_head(code, captures)?),
            _ => None,
        };
        let objects = &mut self.image.objects;
        let blank = objects
            .shapes
            .of_content(Kind::Plain, Nature::default(), Vec::new());
        let room = object.fields.len();
        let too_large =
            |_| "does not fit in the memory; raise the limit with --max-memory".to_owned();
        Ok(match &object.body {
            Body::Plain => objects.heap.allocate(blank, 0, room),
            Body::Library(name, _) => {
                let named = objects
                    .library_baseline
                    .named
                    .iter()
                    .find(|(other, ..)| other == name);
                objects.constant(
                    named
                        .ok_or(format!("needs {name}, which the library does not have"))?
                        .1,
                )
            }
            Body::Integer(bytes) => objects.new_integer(BigInt::from_signed_bytes_le(bytes).into()),
            Body::Text(text) => objects.try_string(text).map_err(too_large)?,
            Body::Symbol(text) => {
                let symbol = objects.intern(text);
                let shape = objects
                    .symbol_shape()
                    .ok_or(damaged("its language has no symbols"))?;
                objects.symbol_object(symbol, shape)
            }
            Body::Boxed(_) => {
                let shape = objects
                    .shapes
                    .of_content(Kind::Boxed, Nature::default(), Vec::new());
                objects.new_box(shape, Value::NIL)
            }
            Body::Elements(elements) => objects.empty_array(elements.len()).map_err(too_large)?,
            Body::Cell(_) => objects.heap.allocate(objects.cell_shape, 2, 0),
            Body::Block { .. } => {
                let head = captures.expect("it is a block");
                let block = objects.heap.allocate(
                    objects.literals.block,
                    BLOCK_CAPTURES - PAYLOAD + head.captures(),
                    0,
                );
                objects.heap.set(block, PAYLOAD, head.0);
                objects.heap.set(block, BLOCK_HOME, u64::MAX);
                block
            }
        })
    }

    fn fill(&mut self, made: Value, object: &Object) -> Loaded<()> {
        let fields = self.values(&object.fields)?;
        let mut words = Vec::new();
        match &object.body {
            Body::Integer(_) | Body::Symbol(_) => return Ok(()),
            Body::Library(_, removed) => return self.change(made, object.shape, removed, fields),
            Body::Cell(value) => {
                words.extend([(PAYLOAD, Value(0)), (CELL_VALUE, self.value(*value)?)])
            }
            Body::Boxed(value) => words.push((PAYLOAD, self.value(*value)?)),
            Body::Block {
                receiver, captures, ..
            } => words = self.block_words(made, *receiver, captures)?,
            Body::Elements(elements) => {
                let elements = self.values(elements)?;
                self.image
                    .objects
                    .elements_mut(made)
                    .unwrap_or_default()
                    .copy_from_slice(&elements);
            }
            Body::Plain | Body::Text(_) => {}
        }
        words
            .into_iter()
            .for_each(|(offset, word)| self.image.objects.heap.set(made, offset, word.0));
        let kind = self.image.objects.shape(made).kind();
        if kind != Kind::Cell {
            let shape = self.shape(object.shape, kind)?;
            let objects = &mut self.image.objects;
            if objects.shapes.field_counts[shape.index()] as usize != fields.len() {
                return Err(damaged("an object lacks fields"));
            }
            objects.heap.set_shape(made, shape);
            (0..)
                .zip(fields)
                .for_each(|(index, value)| objects.heap.extend(made, shape, index, value));
        }
        Ok(())
    }

    /// Does to one of the library's objects what the program had done.
    fn change(
        &mut self,
        object: Value,
        shape: u32,
        removed: &[String],
        fields: Vec<Value>,
    ) -> Loaded<()> {
        let slots = self.shape_key(shape, Kind::Plain)?.2;
        let objects = &mut self.image.objects;
        let removed = Vec::from_iter(removed.iter().map(|name| objects.intern(name)));
        let original = objects.slots(object).to_vec();
        let is_gone = |old: &Slot| {
            removed.contains(&old.name) || slots.iter().any(|new| new.name == old.name)
        };
        // Slots are removed from the last on, so that the earlier fields keep their places.
        original
            .into_iter()
            .rev()
            .filter(is_gone)
            .for_each(|old| objects.remove_slot(object, old));
        for slot in slots {
            match slot.content {
                Content::Field(index) => objects.add_field(
                    object,
                    slot.name,
                    slot.access,
                    *fields
                        .get(index as usize)
                        .ok_or(damaged("an object lacks fields"))?,
                ),
                _ => objects.add_slot(object, slot),
            }
        }
        Ok(())
    }

    fn value(&mut self, reference: Ref) -> Loaded<Value> {
        let value = self.value_or_cell(reference)?;
        Some(value)
            .filter(|&value| self.image.objects.shape(value).kind() != Kind::Cell)
            .ok_or_else(|| damaged("a variable is used as a value"))
    }

    fn values(&mut self, references: &[Ref]) -> Loaded<Vec<Value>> {
        references
            .iter()
            .map(|&reference| self.value(reference))
            .collect()
    }

    fn value_or_cell(&mut self, reference: Ref) -> Loaded<Value> {
        Ok(match reference {
            Ref::Nil => Value::NIL,
            Ref::True => Value::TRUE,
            Ref::False => Value::FALSE,
            Ref::Integer(number) => self.image.objects.new_integer(Integer::Small(number)),
            Ref::Float(number) => self.image.objects.new_float(number),
            Ref::Character(character) => Value::character(character),
            Ref::Object(index) => *self
                .made
                .get(index as usize)
                .ok_or_else(|| damaged("an object is missing"))?,
        })
    }

    fn check_room(&self) -> Loaded<()> {
        self.image
            .objects
            .has_room_for(0)
            .then_some(())
            .ok_or_else(|| "does not fit in the memory; raise the limit with --max-memory".into())
    }
}

/// Shapes.
impl Loader<'_> {
    fn index_library_shapes(&mut self) {
        let objects = &mut self.image.objects;
        let is_an_instances = |&id: &ShapeId| {
            objects.shapes.slots(id).len() <= 16 && !objects.shapes.nature(id).is_unique
        };
        for id in Vec::from_iter(objects.shapes.permanent().filter(is_an_instances)) {
            let mut nature = objects.shapes.nature(id);
            let mut slots = objects.shapes.slots(id).to_vec();
            nature.last_resort = nature
                .last_resort
                .map(|id| objects.pin(objects.constant(id)));
            for slot in &mut slots {
                if let Content::Parent(parent) = &mut slot.content {
                    *parent = objects.hold(objects.constant(*parent));
                }
            }
            self.library_shapes
                .entry((id.kind(), nature, slots))
                .or_insert(id);
        }
    }

    fn shape(&mut self, index: u32, kind: Kind) -> Loaded<ShapeId> {
        if let Some(&known) = self.shapes.get(&(index, kind)) {
            return Ok(known);
        }
        let likeness = self.shape_key(index, kind)?;
        let shapes = &mut self.image.objects.shapes;
        let id = self
            .library_shapes
            .get(&likeness)
            .copied()
            .unwrap_or_else(|| {
                let blank = shapes.of_content(kind, likeness.1, Vec::new());
                likeness
                    .2
                    .into_iter()
                    .fold(blank, |shape, slot| shapes.with_slot(shape, slot))
            });
        self.shapes.insert((index, kind), id);
        Ok(id)
    }

    fn shape_key(&mut self, index: u32, kind: Kind) -> Loaded<ShapeKey> {
        let saved = self
            .world
            .shapes
            .get(index as usize)
            .ok_or_else(|| damaged("a shape is missing"))?;
        let last_resort = saved
            .last_resort
            .map(|object| self.value(object))
            .transpose()?;
        let nature = Nature {
            name: saved
                .name
                .as_ref()
                .map(|name| self.image.objects.intern(name)),
            is_unique: saved.is_unique,
            last_resort: last_resort.map(|object| self.image.objects.pin(object)),
            is_forwarded_to: saved.is_forwarded_to,
            is_exact: saved.is_exact,
            origin: None,
        };
        let mut fields = 0..;
        let slots = saved.slots.iter().map(|slot| self.slot(slot, &mut fields));
        Ok((kind, nature, slots.collect::<Loaded<_>>()?))
    }

    fn slot(&mut self, slot: &format::Slot, fields: &mut std::ops::RangeFrom<u32>) -> Loaded<Slot> {
        let content = match slot.holds {
            Holds::Field => Content::Field(fields.next().unwrap_or(0)),
            Holds::Constant(value) => Content::Constant(
                self.value(value)
                    .map(|value| self.image.objects.keep(value))?,
            ),
            Holds::Parent(parent) => Content::Parent(
                self.value(parent)
                    .map(|parent| self.image.objects.hold(parent))?,
            ),
            Holds::Block(block) => Content::Method(Method::Block(
                self.value(block)
                    .map(|block| self.image.objects.hold(block))?,
            )),
            Holds::Code(ref routine) => Content::Method(Method::Code(self.method(routine)?)),
        };
        let access = match &slot.access {
            format::Access::ReadOnly => Access::ReadOnly,
            format::Access::Assignable => Access::Assignable,
            format::Access::Writer(writer) => Access::Writer(self.image.objects.intern(writer)),
            format::Access::Typed(ty) => self.value(*ty).map(|ty| self.image.objects.typed(ty))?,
            format::Access::Takes(types) => self
                .values(types)
                .map(|types| self.image.objects.taking(&types))?,
        };
        Ok(Slot {
            name: self.image.objects.intern(&slot.name),
            content,
            access,
        })
    }
}

/// Code.
impl Loader<'_> {
    fn span(&self, Place { source, start, end }: Place) -> Loaded<Span> {
        let span = self
            .sources
            .get(source as usize)
            .map(|&source| Span { source, start, end });
        span.filter(|span| {
            self.image.code.sources[span.source]
                .text()
                .get(span.range())
                .is_some()
        })
        .ok_or_else(|| damaged("a place lies in no source"))
    }

    fn functions_at(&mut self, span: Span) -> impl Iterator<Item = (FunctionId, &Function)> {
        let code = &self.image.code;
        for id in code.function_ids().skip(self.indexed) {
            self.functions
                .entry(code.function(id).signature.span)
                .or_default()
                .push(id);
            self.indexed += 1;
        }
        self.functions
            .get(&span)
            .into_iter()
            .flatten()
            .map(|&id| (id, code.function(id)))
    }

    fn method(&mut self, routine: &Routine) -> Loaded<FunctionId> {
        let found = match routine {
            Routine::Library(name, _) => {
                let signature = |id| &self.image.code.function(id).signature;
                self.image.code.function_ids().find(|&id| {
                    signature(id).is_library
                        && !signature(id).is_block
                        && *signature(id).name == **name
                })
            }
            Routine::Written {
                place,
                name,
                parameters,
            } => {
                let span = self.span(*place)?;
                let known = self.functions_at(span).find(|(_, method)| {
                    !method.signature.is_block && method.parameters().eq(parameters)
                });
                known.map(|(id, _)| id).or_else(|| {
                    self.runtime
                        .compile_method(self.image, name, span, parameters)
                })
            }
        };
        found.ok_or_else(|| damaged("a method is not where it should be"))
    }

    fn block_head(&mut self, routine: &Routine, captures: &[(String, Ref)]) -> Loaded<BlockHead> {
        let is_provided = |function: &Function| {
            let mut needed = function
                .variables
                .iter()
                .filter(|variable| !matches!(variable.location, Location::Register(_)));
            function.signature.is_block
                && needed.all(|variable| captures.iter().any(|(name, _)| *name == variable.name))
        };
        let head = |block: &Function| {
            BlockHead::new(
                block.code.start.into(),
                block.signature.arity,
                block.captures as u16,
            )
        };
        let found = match routine {
            Routine::Library(method, ordinal) => ordinal.and_then(|ordinal| {
                library_blocks(&self.image.code, method)
                    .get(ordinal as usize)
                    .copied()
                    .map(head)
            }),
            Routine::Written { place, .. } => {
                let candidates = self
                    .functions_at(self.span(*place)?)
                    .map(|(_, block)| block);
                candidates
                    .filter(|block| is_provided(block))
                    .max_by_key(|block| block.captures)
                    .map(head)
            }
        };
        found.ok_or_else(|| damaged("a block is not where it should be"))
    }

    /// A block's `self` and captures, each with its place in the block.
    fn block_words(
        &mut self,
        block: Value,
        receiver: Ref,
        captures: &[(String, Ref)],
    ) -> Loaded<Vec<(usize, Value)>> {
        let saved: Vec<_> = captures
            .iter()
            .map(|(name, value)| Ok((name, self.value_or_cell(*value)?)))
            .collect::<Loaded<_>>()?;
        let mut words = vec![(BLOCK_SELF, self.value(receiver)?)];
        let objects = &self.image.objects;
        let code = &self.image.code;
        for variable in &code
            .function_at(
                objects
                    .block_head(block)
                    .expect("it is a block")
                    .entry()
                    .into(),
            )
            .variables
        {
            if let Location::Captured(index) | Location::Cell(index) = variable.location {
                let fits = |&&(name, value): &&(&String, Value)| {
                    *name == variable.name
                        && (objects.shape(value).kind() == Kind::Cell)
                            == (variable.role == Role::Local)
                };
                words.push((
                    BLOCK_CAPTURES + usize::from(index),
                    saved
                        .iter()
                        .find(fits)
                        .ok_or_else(|| damaged("a block lacks a variable"))?
                        .1,
                ));
            }
        }
        Ok(words)
    }
}
