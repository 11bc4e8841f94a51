//! What arrays and matrices share, and the selectors that pick their parts.
//!
//! The elements lie row by row in one array of the machine. A grid with a single row is a list: a
//! selector of one dimension picks among its elements, not its rows.

use std::ops::Range;

use solide_vm::{Answer, Call, Grid, Objects, Primitive, Shortcut, Trap, Value};

use super::{Primitives, Prototype, number, operands, strings};
use crate::ast::INDEXING;
use crate::describe::{self, brief};
use crate::fault::{self, needs};
use crate::number::Number;

pub(super) static TABLES: &[(&[Prototype], Primitives)] = &[
    (
        &[Prototype::Array, Prototype::Matrix],
        &[
            (
                "selGet",
                Primitive::new(|call| {
                    operands(call, "selGet").and_then(|[whole, selector]| {
                        select(call.objects, whole, Selection::of(call.objects, selector)?)
                    })
                }),
            ),
            (INDEXING[0], Primitive::new(index).with(Shortcut::InRow)),
            (INDEXING[1], Primitive::new(index).with(Shortcut::InGrid)),
            (
                "size",
                Primitive::new(|call| {
                    operands(call, "size")
                        .and_then(|[whole]| own(call.objects, whole))
                        .map(|grid| Value::count(grid.rows * grid.columns))
                }),
            ),
            ("append", Primitive::new(append)),
            (
                "transpose",
                Primitive::new(|call| {
                    let [whole] = operands(call, "transpose")?;
                    let Grid { rows, columns, .. } = own(call.objects, whole)?;
                    rearranged(call.objects, whole, columns, rows, |row, column| {
                        column * columns + row
                    })
                }),
            ),
        ],
    ),
    // A Matrix without a type takes that of its first element, so it has no shortcut.
    (&[Prototype::Matrix], &[("setAt", Primitive::new(set_at))]),
    (
        &[Prototype::Array],
        &[
            ("setAt", Primitive::new(set_at).with(Shortcut::PutInRow)),
            (
                "ofSize",
                Primitive::new(|call| {
                    let (rows, columns) = sizes(call, "ofSize")?;
                    new_grid(
                        call.objects,
                        Prototype::Array,
                        rows.unwrap_or(1),
                        columns,
                        Value::NIL,
                    )
                }),
            ),
        ],
    ),
];

/// Takes whether the grid is a matrix, and its rows and columns.
pub static NEW_GRID: Primitive = Primitive::new(|call| {
    let [rows, columns] = [1, 2].map(|index| call.operands[index].as_small().unwrap_or(0) as usize);
    new_grid(
        call.objects,
        if call.operands[0] == Value::TRUE {
            Prototype::Matrix
        } else {
            Prototype::Array
        },
        rows,
        columns,
        Value::NIL,
    )
});

/// Takes a new grid, an index, and the elements from there on.
pub static FILL_GRID: Primitive = Primitive::new(|call| {
    store(
        call.objects,
        call.operands[0],
        call.operands[1].as_small().unwrap_or(0) as usize,
        &call.operands[2..],
    )
});

pub static NEW_SELECTOR: Primitive = Primitive::new(new_selector);

/// The parts of an array or a matrix.
#[inline]
pub fn grid(objects: &Objects, value: Value) -> Option<Grid> {
    let &[rows, columns, elements, ty] = objects.fields(value).first_chunk()?;
    let size = |size: Value| usize::try_from(size.as_small()?).ok();
    let grid = Grid {
        ty,
        rows: size(rows)?,
        columns: size(columns)?,
        elements,
    };
    // No program can get hold of an array of the machine, so only a grid has one there.
    (Some(objects.elements(grid.elements)?.len()) == grid.rows.checked_mul(grid.columns))
        .then_some(grid)
}

#[inline]
pub(super) fn own(objects: &Objects, value: Value) -> Result<Grid, Trap> {
    grid(objects, value).ok_or_else(|| needs(objects, "this", "an Array or a Matrix", value))
}

/// A grid of Nulls.
pub(super) fn new_grid(
    objects: &mut Objects,
    kind: Prototype,
    rows: usize,
    columns: usize,
    ty: Value,
) -> Answer {
    let elements = objects.empty_array(rows.checked_mul(columns).ok_or(Trap::Memory)?)?;
    let (rows, columns) = if rows == 0 || columns == 0 {
        (0, 0)
    } else {
        (rows, columns)
    };
    Ok(kind.instantiate(
        objects,
        [Value::count(rows), Value::count(columns), elements, ty],
    ))
}

/// The last argument as a size, and the argument before it unless it is left out.
pub(super) fn sizes(call: &Call, selector: &str) -> Result<(Option<usize>, usize), Trap> {
    let size = |value: Value| {
        value
            .as_small()
            .and_then(|size| usize::try_from(size).ok())
            .ok_or_else(|| needs(call.objects, selector, "a size", value))
    };
    match call.operands {
        &[_, only] => Ok((None, size(only)?)),
        _ => operands(call, selector)
            .and_then(|[_, rows, columns]| Ok((Some(size(rows)?), size(columns)?))),
    }
}

/// What a selector picks.
pub(super) struct Selection {
    /// The first and last index of each dimension; `None` for all.
    pub dimensions: [Option<(i64, i64)>; 2],
    count: usize,
}

impl Selection {
    pub fn of(objects: &Objects, selector: Value) -> Result<Self, Trap> {
        let part = |index| objects.field(selector, index).and_then(Value::as_small);
        let count = part(4)
            .filter(|_| Prototype::Selector.is_prototype_of(objects, selector))
            .ok_or_else(|| needs(objects, "selGet", "a Selector", selector))?;
        Ok(Self {
            dimensions: [part(0).zip(part(1)), part(2).zip(part(3))],
            count: count as usize,
        })
    }

    #[inline]
    pub fn of_indices(objects: &Objects, indices: &[Value]) -> Result<Self, Trap> {
        let dimension = |which| {
            indices
                .get(which)
                .map(|&index| as_index(objects, index).map(|index| (index, index)))
                .transpose()
        };
        Ok(Self {
            dimensions: [dimension(0)?, dimension(1)?],
            count: indices.len(),
        })
    }

    #[inline]
    pub fn range(
        &self,
        objects: &Objects,
        dimension: usize,
        size: usize,
        whole: Value,
    ) -> Result<Range<usize>, Trap> {
        let Some((first, last)) = self.dimensions[dimension] else {
            return Ok(0..size);
        };
        let within = |index| {
            usize::try_from(index)
                .ok()
                .filter(|&index| index < size)
                .ok_or_else(|| out_of_range(objects, index, size, whole))
        };
        if last < first {
            return Err(fault::new(
                "mplus::index",
                format!("the range {first}:{last} ends before it starts"),
            )
            .into());
        }
        Ok(within(first)?..within(last)? + 1)
    }

    /// The rows and the columns that the selector picks in a grid.
    #[inline]
    fn within(
        &self,
        objects: &Objects,
        grid: Grid,
        whole: Value,
    ) -> Result<[Range<usize>; 2], Trap> {
        if self.count == 1 && grid.rows == 1 {
            return Ok([0..1, self.range(objects, 0, grid.columns, whole)?]);
        }
        Ok([
            self.range(objects, 0, grid.rows, whole)?,
            self.range(objects, 1, grid.columns, whole)?,
        ])
    }
}

#[cold]
pub(super) fn out_of_range(objects: &Objects, index: i64, size: usize, whole: Value) -> Trap {
    let hint = size.checked_sub(1).map_or("it is empty".into(), |last| {
        format!("the indices there go from 0 to {last}")
    });
    fault::new(
        "mplus::index",
        format!(
            "the index {index} is out of range for {}",
            brief(objects, whole)
        ),
    )
    .with_hint(hint)
    .into()
}

#[inline]
fn as_index(objects: &Objects, index: Value) -> Result<i64, Trap> {
    let large = || {
        if let Some(Number::Integer(large)) = number(objects, index) {
            Some(large.clamp(i64::MIN / 2, i64::MAX / 2))
        } else {
            None
        }
    };
    index.as_small().or_else(large).ok_or_else(|| {
        fault::wrong_type(objects, "an index", Prototype::Number.get(objects), index).into()
    })
}

/// Takes the first and last index of each dimension. The last is True if it is the first again.
pub(super) fn new_selector(call: &mut Call) -> Answer {
    let mut fields = [Value::NIL; 5];
    for (pair, bounds) in fields
        .chunks_mut(2)
        .zip(call.operands.chunks_exact(2))
        .filter(|(_, bounds)| *bounds != [Value::NIL; 2])
    {
        for (field, bound) in pair.iter_mut().zip([
            bounds[0],
            if bounds[1] == Value::TRUE {
                bounds[0]
            } else {
                bounds[1]
            },
        ]) {
            *field = Value::small(as_index(call.objects, bound)?).unwrap_or(Value::NIL);
        }
    }
    fields[4] = Value::count(call.operands.len() / 2);
    Ok(Prototype::Selector.instantiate(call.objects, fields))
}

fn index(call: &mut Call) -> Answer {
    select(
        call.objects,
        call.operands[0],
        Selection::of_indices(call.objects, &call.operands[1..])?,
    )
}

#[inline]
fn select(objects: &mut Objects, whole: Value, selection: Selection) -> Answer {
    let grid = own(objects, whole)?;
    let [rows, columns] = selection.within(objects, grid, whole)?;
    let place = |row, column| (rows.start + row) * grid.columns + columns.start + column;
    match (rows.len(), columns.len()) {
        (1, 1) => Ok(objects.elements(grid.elements).unwrap_or_default()[place(0, 0)]),
        (rows, columns) => rearranged(objects, whole, rows, columns, place),
    }
}

/// A new grid of the same kind, whose elements come from these places of another.
fn rearranged(
    objects: &mut Objects,
    whole: Value,
    rows: usize,
    columns: usize,
    place: impl Fn(usize, usize) -> usize,
) -> Answer {
    let old = own(objects, whole)?;
    let kind = if Prototype::Matrix.is_prototype_of(objects, whole) {
        Prototype::Matrix
    } else {
        Prototype::Array
    };
    let new = new_grid(objects, kind, rows, columns, old.ty)?;
    let elements = objects.elements(old.elements).unwrap_or_default();
    let picked = Vec::from_iter(
        (0..rows * columns).map(|index| elements[place(index / columns, index % columns)]),
    );
    objects
        .elements_mut(own(objects, new)?.elements)
        .unwrap_or_default()
        .copy_from_slice(&picked);
    Ok(new)
}

fn set_at(call: &mut Call) -> Answer {
    if call.operands.len() != 3 {
        operands::<4>(call, "setAt")?;
    }
    let ([whole, indices @ .., value], objects) = (call.operands, &mut *call.objects) else {
        unreachable!("it has been counted")
    };
    let grid = own(objects, *whole)?;
    let [rows, columns] = Selection::of_indices(objects, indices)?.within(objects, grid, *whole)?;
    if columns.len() > 1 {
        return Err(fault::new(
            "mplus::index",
            format!(
                "setAt needs a row and a column for {}",
                brief(objects, *whole)
            ),
        )
        .into());
    }
    let value = widened(objects, *value, grid.ty);
    store(
        objects,
        *whole,
        rows.start * grid.columns + columns.start,
        &[value],
    )
}

/// A Number as an FNumber, if `ty` is FNumber; anything else as it is.
#[inline]
pub fn widened(objects: &mut Objects, value: Value, ty: Value) -> Value {
    match (ty == Prototype::FNumber.get(objects)).then(|| number(objects, value)) {
        Some(Some(Number::Integer(whole))) => objects.new_float(whole as f64),
        _ => value,
    }
}

/// Whether the value is a matrix that waits for its first element, which will give it its type.
pub fn lacks_type(objects: &Objects, whole: Value) -> bool {
    Prototype::Matrix.is_prototype_of(objects, whole)
        && grid(objects, whole).is_some_and(|grid| grid.ty == Value::NIL)
}

/// The type that a grid has once it holds `values`. A matrix's type is the parent of its first
/// element.
#[inline]
fn type_for(objects: &Objects, whole: Value, grid: Grid, values: &[Value]) -> Result<Value, Trap> {
    let ty = match values.first() {
        Some(&first)
            if grid.ty == Value::NIL && Prototype::Matrix.is_prototype_of(objects, whole) =>
        {
            let refusal = || {
                fault::new(
                    "mplus::type",
                    "a Matrix takes its type from its first element, so that cannot be Null",
                )
            };
            objects
                .parents(first)
                .next()
                .or((first != Value::NIL).then_some(first))
                .ok_or_else(refusal)?
        }
        _ => grid.ty,
    };
    let if_not_boolean = values.iter().find(|&&value| !objects.conforms(value, ty));
    if_not_boolean.map_or(Ok(ty), |&value| {
        Err(fault::wrong_type(objects, "an element of this Matrix", ty, value).into())
    })
}

#[inline]
fn store(objects: &mut Objects, whole: Value, at: usize, values: &[Value]) -> Answer {
    let grid = own(objects, whole)?;
    let ty = type_for(objects, whole, grid, values)?;
    objects.set_field(whole, 3, ty);
    objects.elements_mut(grid.elements).unwrap_or_default()[at..][..values.len()]
        .copy_from_slice(values);
    Ok(whole)
}

fn append(call: &mut Call) -> Answer {
    let [whole, value] = operands(call, "append")?;
    let objects = &mut *call.objects;
    let grid = Some(own(objects, whole)?)
        .filter(|grid| grid.rows <= 1)
        .ok_or_else(|| needs(objects, "append", "a receiver of one row", whole))?;
    type_for(objects, whole, grid, &[value])?;
    let elements = objects.lengthened(grid.elements, grid.columns + 1)?;
    [Value::count(1), Value::count(grid.columns + 1), elements]
        .into_iter()
        .enumerate()
        .for_each(|(index, part)| objects.set_field(whole, index, part));
    store(objects, whole, grid.columns, &[value])
}

/// How an element is written, if it is not for its `toString` to say.
pub(super) fn element_text(call: &mut Call) -> Answer {
    let element = call.operands[0];
    let text = describe::quoted(call.objects, element, usize::MAX)
        .or((element == Value::NIL).then(|| "Null".into()));
    text.map_or(Ok(Value::NIL), |text| call.objects.try_string(&text))
}

/// Takes a grid, and an array with the text of each of its elements.
pub(super) fn join_element_texts(call: &mut Call) -> Answer {
    let objects = &mut *call.objects;
    let whole = call.operands[0];
    let texts = own(objects, call.operands[1])?;
    let [open, close] = describe::brackets(objects, whole);
    let mut joined = String::from(open);
    for (index, &part) in objects
        .elements(texts.elements)
        .unwrap_or_default()
        .iter()
        .enumerate()
    {
        joined += if index == 0 {
            ""
        } else if index % texts.columns == 0 {
            "; "
        } else {
            ", "
        };
        joined += strings::text(objects, "printing", part)?;
        objects.reserve(joined.len())?;
    }
    objects.try_string(&if texts.rows == 0 {
        brief(objects, whole)
    } else {
        joined + close
    })
}
