//! The ten types in the machine's objects, and how built-ins take their arguments.

use solide_vm::{Access, Answer, Call, Kind, Nature, Objects, ShapeId, Symbol, Trap, Value};

use super::{dict, errors, observers};
use crate::fault::Cause;

/// What a variable holds before it is assigned. BIO has no characters, so no program has it.
pub const UNSET: Value = Value::character('\0');

/// The objects that the library needs to find. The objects named as types are models to copy.
#[derive(Clone, Copy)]
pub enum Landmark {
    Globals,
    /// Holds the functions as methods.
    Functions,
    /// The child of the `Functions` object, which every function has as its receiver.
    Program,
    /// Has a slot for each function, with its [`observers::record`].
    Records,
    /// An array, by [`Setting`].
    Settings,
    /// The number of a constant that is [`UNSET`].
    Unset,
    Array,
    Tuple,
    Dict,
    Struct,
    Error,
    /// What FOREACH gives for an element.
    Element,
    /// What FOREACH gives for an entry.
    Entry,
    Record,
}

#[derive(Clone, Copy)]
pub enum Setting {
    SkipsAssertions,
    /// The state of the random numbers.
    Random,
    /// The error that the stack or the heap has been full.
    Exhaustion,
}

impl Landmark {
    #[inline]
    pub fn get(self, objects: &Objects) -> Value {
        objects.landmark(self as usize)
    }

    #[inline(always)]
    pub fn shape(self, objects: &Objects) -> ShapeId {
        objects.shape(self.get(objects))
    }
}

impl Setting {
    pub fn of(self, objects: &mut Objects) -> &mut Value {
        &mut objects
            .elements_mut(Landmark::Settings.get(objects))
            .unwrap_or_default()[self as usize]
    }
}

pub fn install(objects: &mut Objects) {
    let mut shape = |kind, name: &str| {
        let nature = Nature {
            name: Some(objects.intern(name)),
            ..Nature::default()
        };
        objects.new_shape(kind, nature)
    };
    let [unset, array, tuple] = [
        (Kind::Character, "unset"),
        (Kind::Array, "array"),
        (Kind::Array, "tuple"),
    ]
    .map(|(kind, name)| shape(kind, name));
    let [dict, structure, error, record] =
        ["dict", "struct", "error", "function"].map(|name| shape(Kind::Plain, name));
    [unset, array]
        .into_iter()
        .for_each(|shape| objects.set_literal_shape(shape));
    let [globals, functions, records] =
        ["globals", "functions", "events"].map(|name| objects.new_named(name));
    let link = objects.intern("functions");
    let parent = objects.keep(functions);
    let nature = Nature {
        name: Some(objects.intern("the program")),
        is_unique: true,
        ..Nature::default()
    };
    let program = objects.child_shape(Kind::Plain, nature, link, parent);
    let program = objects.new_object(program);
    let empty = objects.new_array(&[]);
    let firsts = [
        globals,
        functions,
        program,
        records,
        objects.new_array(&[Value::NIL; 3]),
        objects.keep(UNSET).to_value(),
        empty,
        objects.copy_as(tuple, empty).expect("it is empty"),
    ];
    firsts
        .into_iter()
        .for_each(|object| objects.add_landmark(object));
    let models: [(_, &[&str], _); 6] = [
        (dict, &dict::FIELDS, Access::ReadOnly),
        (structure, &[], Access::Assignable),
        (error, &errors::FIELDS, Access::ReadOnly),
        (structure, &["val"], Access::Assignable),
        (structure, &["key", "val"], Access::Assignable),
        (record, &observers::FIELDS, Access::ReadOnly),
    ];
    for (shape, fields, access) in models {
        let model = objects.new_object(shape);
        for field in fields {
            let name = objects.intern(field);
            objects.add_field(model, name, access, Value::NIL);
        }
        objects.add_landmark(model);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    None,
    Bool,
    Int,
    Float,
    String,
    Array,
    Tuple,
    Dict,
    Struct,
    Error,
    Unset,
}

impl Type {
    #[inline]
    pub fn of(objects: &Objects, value: Value) -> Type {
        let shape = objects.shape(value);
        match shape.kind() {
            Kind::SmallInteger => Type::Int,
            Kind::Float | Kind::WideFloat => Type::Float,
            Kind::String => Type::String,
            Kind::Character => Type::Unset,
            Kind::Array if shape == Landmark::Tuple.shape(objects) => Type::Tuple,
            Kind::Array => Type::Array,
            _ if value == Value::NIL => Type::None,
            _ if value == Value::TRUE || value == Value::FALSE => Type::Bool,
            _ if shape == Landmark::Dict.shape(objects) => Type::Dict,
            _ if shape == Landmark::Error.shape(objects) => Type::Error,
            _ => Type::Struct,
        }
    }

    pub fn phrase(self) -> &'static str {
        [
            "none", "a bool", "an int", "a float", "a string", "an array", "a tuple", "a dict",
            "a struct", "an error", "nothing",
        ][self as usize]
    }
}

/// The error that a value is none of the `wanted` types.
#[cold]
pub fn type_error(objects: &Objects, value: Value, wanted: &[Type]) -> Trap {
    let mut phrases = Vec::from_iter(wanted.iter().map(|ty| ty.phrase()));
    let last = phrases.pop().unwrap_or("any other value");
    let wanted = if phrases.is_empty() {
        last.into()
    } else {
        format!("{} or {last}", phrases.join(", "))
    };
    Cause::BadType.trap(format!(
        "{} was given where {wanted} is needed",
        Type::of(objects, value).phrase()
    ))
}

#[inline]
pub fn int(objects: &Objects, value: Value) -> Result<i32, Trap> {
    value
        .as_small()
        .map(|number| number as i32)
        .ok_or_else(|| type_error(objects, value, &[Type::Int]))
}

pub fn text(objects: &Objects, value: Value) -> Result<&str, Trap> {
    objects
        .str(value)
        .ok_or_else(|| type_error(objects, value, &[Type::String]))
}

#[inline]
pub fn elements(objects: &Objects, value: Value) -> Result<&[Value], Trap> {
    objects
        .elements(value)
        .ok_or_else(|| type_error(objects, value, &[Type::Array, Type::Tuple]))
}

/// A struct's fields, oldest first.
pub fn fields(objects: &Objects, value: Value) -> impl Iterator<Item = (Symbol, Value)> {
    objects
        .slots(value)
        .iter()
        .filter_map(move |&slot| Some((slot.name, objects.read(value, slot)?)))
}

/// An array or a tuple of one element many times.
pub fn filled(objects: &mut Objects, ty: Type, length: usize, element: Value) -> Answer {
    objects.array_like(
        if ty == Type::Tuple {
            Landmark::Tuple
        } else {
            Landmark::Array
        }
        .get(objects),
        length,
        element,
    )
}

/// An array or a tuple.
pub fn new_sequence(objects: &mut Objects, ty: Type, elements: &[Value]) -> Answer {
    let sequence = filled(objects, ty, elements.len(), Value::NIL)?;
    objects
        .elements_mut(sequence)
        .unwrap_or_default()
        .copy_from_slice(elements);
    Ok(sequence)
}

/// Applies a function to the arguments; or, if the first is a collection, to their elements by index.
#[inline]
pub fn elementwise(call: &mut Call, function: impl Fn(&mut Objects, &[Value]) -> Answer) -> Answer {
    let Some(length) = call.objects.elements(call.operands[0]).map(<[Value]>::len) else {
        return function(call.objects, call.operands);
    };
    let lengths = call
        .operands
        .iter()
        .map(|&operand| elements(call.objects, operand).map(<[Value]>::len))
        .collect::<Result<Vec<_>, _>>()?;
    if let Some(other) = lengths.into_iter().find(|&other| other != length) {
        return Err(Cause::DifferentSizes.trap(format!(
            "the collections have different sizes, {length} and {other}"
        )));
    }
    let results = call.objects.empty_array(length)?;
    let mut row = Vec::new();
    for index in 0..length {
        row.clear();
        row.extend(
            call.operands
                .iter()
                .filter_map(|&operand| Some(call.objects.elements(operand)?[index])),
        );
        check_memory_limit(call.objects)?;
        let result = function(call.objects, &row)?;
        call.objects.elements_mut(results).unwrap_or_default()[index] = result;
    }
    Ok(results)
}

/// Fails if the heap is past its limit. It is for a primitive that makes many small objects.
pub fn check_memory_limit(objects: &Objects) -> Result<(), Trap> {
    objects.reserve(4096)
}

/// An index that may be at most `last`.
pub fn bounded(index: i32, last: Option<usize>, size: usize) -> Result<usize, Trap> {
    usize::try_from(index)
        .ok()
        .filter(|&index| Some(index) <= last)
        .ok_or_else(|| {
            Cause::OutOfBounds.trap(format!(
                "the index {index} is out of bounds for the size {size}"
            ))
        })
}

/// The arguments of a built-in, by index.
pub trait Arguments {
    fn type_of(&self, index: usize) -> Type;
    /// An argument that is of one of the types, with that type.
    fn of_type(&self, index: usize, wanted: &[Type]) -> Result<(Value, Type), Trap>;
    /// An argument that is not an error.
    fn non_error(&self, index: usize) -> Answer;
    fn int(&self, index: usize) -> Result<i32, Trap>;
    fn text(&self, index: usize) -> Result<&str, Trap>;
    fn elements(&self, index: usize) -> Result<&[Value], Trap>;
    /// The range that the second and the third argument mark in something of this `size`.
    fn range(&self, size: usize) -> Result<std::ops::Range<usize>, Trap>;
}

impl Arguments for Call<'_> {
    #[inline]
    fn type_of(&self, index: usize) -> Type {
        Type::of(self.objects, self.operands[index])
    }

    #[inline]
    fn of_type(&self, index: usize, wanted: &[Type]) -> Result<(Value, Type), Trap> {
        let value = self.operands[index];
        let ty = self.type_of(index);
        if wanted.contains(&ty) {
            Ok((value, ty))
        } else {
            Err(type_error(self.objects, value, wanted))
        }
    }

    #[inline]
    fn non_error(&self, index: usize) -> Answer {
        if self.type_of(index) == Type::Error {
            Err(type_error(self.objects, self.operands[index], &[]))
        } else {
            Ok(self.operands[index])
        }
    }

    #[inline]
    fn int(&self, index: usize) -> Result<i32, Trap> {
        int(self.objects, self.operands[index])
    }

    fn text(&self, index: usize) -> Result<&str, Trap> {
        text(self.objects, self.operands[index])
    }

    #[inline]
    fn elements(&self, index: usize) -> Result<&[Value], Trap> {
        elements(self.objects, self.operands[index])
    }

    fn range(&self, size: usize) -> Result<std::ops::Range<usize>, Trap> {
        let start = self.int(1)?;
        let end = self.int(2)?;
        if start > end {
            return Err(Cause::StartAboveEnd
                .trap(format!("the start {start} is greater than the end {end}")));
        }
        Ok(bounded(start, Some(size), size)?..bounded(end, Some(size), size)?)
    }
}
