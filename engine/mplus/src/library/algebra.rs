//! Linear algebra on matrices of numbers. nalgebra does it for floats; for integers it is exact.

use nalgebra::{ComplexField, DMatrix, DMatrixView, DMatrixViewMut};
use num_complex::Complex64;
use solide_vm::{Answer, Call, Grid, Intrinsic, Objects, Primitive, Trap, Value};

use super::grids::{new_grid, own, sizes};
use super::numbers::undefined;
use super::{Primitives, Prototype, new_number, number, operands};
use crate::fault::{self, needs};
use crate::number::Number;

pub(super) static TABLES: &[(&[Prototype], Primitives)] = &[(
    &[Prototype::Matrix],
    &[
        (
            "add",
            Primitive::new(|call| pairwise(call, "add", Intrinsic::Add)),
        ),
        (
            "sub",
            Primitive::new(|call| pairwise(call, "sub", Intrinsic::Subtract)),
        ),
        ("mul", Primitive::new(multiply)),
        (
            "div",
            Primitive::new(|call| {
                operands(call, "div").and_then(|[matrix, divisor]| {
                    scaled(call.objects, matrix, "div", Intrinsic::Divide, divisor)
                })
            }),
        ),
        ("det", Primitive::new(determinant)),
        (
            "inverse",
            Primitive::new(|call| {
                operands(call, "inverse")
                    .and_then(|[matrix]| solve(call.objects, "inverse", matrix, None))
            }),
        ),
        (
            "solve",
            Primitive::new(|call| {
                operands(call, "solve")
                    .and_then(|[matrix, right]| solve(call.objects, "solve", matrix, Some(right)))
            }),
        ),
        (
            "zeros",
            Primitive::new(|call| {
                sizes(call, "zeros").and_then(|(rows, columns)| {
                    diagonal(call.objects, rows.unwrap_or(columns), columns, 0.0)
                })
            }),
        ),
        (
            "identity",
            Primitive::new(|call| {
                sizes(call, "identity").and_then(|(rows, columns)| {
                    diagonal(call.objects, rows.unwrap_or(columns), columns, 1.0)
                })
            }),
        ),
        (
            "norm",
            Primitive::new(|call| {
                let [matrix] = operands(call, "norm")?;
                let norm = transposed::<Complex64>(
                    call.objects,
                    "norm",
                    numeric(call.objects, "norm", matrix)?,
                )?
                .norm();
                Ok(call.objects.new_float(norm))
            }),
        ),
    ],
)];

/// What nalgebra computes with.
trait Scalar: ComplexField<RealField = f64> + Copy {
    fn read(objects: &Objects, value: Value) -> Option<Self>;
    fn number(self) -> Number;
}

impl Scalar for f64 {
    #[inline]
    fn read(objects: &Objects, value: Value) -> Option<Self> {
        objects
            .float(value)
            .or_else(|| number(objects, value)?.real())
    }

    #[inline]
    fn number(self) -> Number {
        Number::Float(self)
    }
}

impl Scalar for Complex64 {
    fn read(objects: &Objects, value: Value) -> Option<Self> {
        number(objects, value).map(Number::complex)
    }

    fn number(self) -> Number {
        Number::FloatComplex(self)
    }
}

/// Applies an operation to each element of a matrix and a number.
pub(super) fn scaled(
    objects: &mut Objects,
    matrix: Value,
    selector: &str,
    operation: Intrinsic,
    factor: Value,
) -> Answer {
    let grid = numeric(objects, selector, matrix)?;
    let b = number(objects, factor).ok_or_else(|| needs(objects, selector, "a number", factor))?;
    let results = numbers(objects, selector, grid)?.into_iter().map(|a| {
        a.apply(operation, b)
            .map_err(|why| undefined(why, a, selector, b))
    });
    let results = results.collect::<Result<Vec<_>, _>>()?;
    new_matrix(objects, grid.rows, grid.columns, results.iter().copied())
}

fn pairwise(call: &mut Call, selector: &str, operation: Intrinsic) -> Answer {
    let [a, b] = operands(call, selector)?;
    let objects = &mut *call.objects;
    let a = numeric(objects, selector, a)?;
    let b = numeric(objects, selector, b)?;
    require_matching_sizes(
        selector,
        a,
        b,
        (a.rows, a.columns) == (b.rows, b.columns),
        "they must be of one size",
    )?;
    let pairs = numbers(objects, selector, a)?
        .into_iter()
        .zip(numbers(objects, selector, b)?);
    let results = pairs
        .map(|(a, b)| {
            a.apply(operation, b)
                .map_err(|why| undefined(why, a, selector, b))
        })
        .collect::<Result<Vec<_>, _>>()?;
    new_matrix(objects, a.rows, a.columns, results.iter().copied())
}

fn multiply(call: &mut Call) -> Answer {
    let [left, right] = operands(call, "mul")?;
    let objects = &mut *call.objects;
    if number(objects, right).is_some() {
        return scaled(objects, left, "mul", Intrinsic::Multiply, right);
    }
    let a = numeric(objects, "mul", left)?;
    let b = numeric(objects, "mul", right)?;
    require_matching_sizes(
        "mul",
        a,
        b,
        a.columns == b.rows,
        "the first must have as many columns as the second has rows",
    )?;
    objects.reserve((a.rows * b.columns).saturating_mul(32))?;
    let either = |ty: Prototype| [a.ty, b.ty].contains(&ty.get(objects));
    let is_complex = either(Prototype::Complex) || either(Prototype::FComplex);
    let is_float = either(Prototype::FNumber) || either(Prototype::FComplex);
    if is_complex && is_float {
        return product::<Complex64>(objects, a, b, Scalar::number);
    } else if is_float {
        return product::<f64>(objects, a, b, Scalar::number);
    } else if !is_complex {
        let largest = |grid| transposed::<f64>(objects, "mul", grid).map(|matrix| matrix.amax());
        if largest(a)? * largest(b)? * (a.columns as f64) < 2_f64.powi(52) {
            // Floats hold every sum on the way exactly.
            return product::<f64>(objects, a, b, |x| Number::Integer(x as i64));
        }
    }
    let xs = numbers(objects, "mul", a)?;
    let ys = numbers(objects, "mul", b)?;
    let results = (0..a.rows * b.columns).map(|index| {
        let mut pairs = xs[index / b.columns * a.columns..][..a.columns]
            .iter()
            .zip(ys[index % b.columns..].iter().step_by(b.columns));
        pairs.try_fold(Number::Integer(0), |sum, (&x, &y)| {
            x.apply(Intrinsic::Multiply, y)
                .and_then(|product| sum.apply(Intrinsic::Add, product))
                .map_err(|why| undefined(why, x, "mul", y))
        })
    });
    new_matrix(
        objects,
        a.rows,
        b.columns,
        results.collect::<Result<Vec<_>, _>>()?.iter().copied(),
    )
}

/// Computes (AB)ᵀ as BᵀAᵀ, which is AB row by row. All three share one buffer, because fresh
/// memory costs more than filling it does.
fn product<T: Scalar>(
    objects: &mut Objects,
    a: Grid,
    b: Grid,
    number: impl Fn(T) -> Number,
) -> Answer {
    let in_a = a.rows * a.columns;
    let in_b = b.rows * b.columns;
    let mut buffer = vec![T::zero(); in_a + in_b + a.rows * b.columns];
    let (xs, rest) = buffer.split_at_mut(in_a);
    let (ys, results) = rest.split_at_mut(in_b);
    read_into(objects, "mul", a, xs, T::read)?;
    read_into(objects, "mul", b, ys, T::read)?;
    DMatrixView::from_slice(ys, b.columns, b.rows).mul_to(
        &DMatrixView::from_slice(xs, a.columns, a.rows),
        &mut DMatrixViewMut::from_slice(results, b.columns, a.rows),
    );
    new_matrix(
        objects,
        a.rows,
        b.columns,
        results.iter().map(|&x| number(x)),
    )
}

fn determinant(call: &mut Call) -> Answer {
    let [matrix] = operands(call, "det")?;
    let objects = &mut *call.objects;
    let grid = square(objects, "det", matrix)?;
    let result = if grid.ty == Prototype::Number.get(objects) {
        let integers = numbers(objects, "det", grid)?.into_iter().map(|x| {
            if let Number::Integer(x) = x {
                x.into()
            } else {
                0
            }
        });
        let overflow = || {
            fault::new("mplus::overflow", "the determinant overflows")
                .with_hint("that of `m * 1.0` is an FNumber")
        };
        Number::Integer(
            bareiss(integers.collect(), grid.rows)
                .and_then(|exact| exact.try_into().ok())
                .ok_or_else(overflow)?,
        )
    } else if is_real(objects, grid) {
        transposed::<f64>(objects, "det", grid)?
            .determinant()
            .number()
    } else {
        transposed::<Complex64>(objects, "det", grid)?
            .determinant()
            .number()
    };
    Ok(new_number(objects, result))
}

/// The determinant by elimination in which every division is exact.
fn bareiss(mut m: Vec<i128>, n: usize) -> Option<i128> {
    let mut sign = 1;
    let mut previous = 1;
    for k in 0..n {
        let Some(pivot) = (k..n).find(|row| m[row * n + k] != 0) else {
            return Some(0);
        };
        if pivot != k {
            (0..n).for_each(|column| m.swap(k * n + column, pivot * n + column));
            sign = -sign;
        }
        for (i, j) in (k + 1..n).flat_map(|i| (k + 1..n).map(move |j| (i, j))) {
            m[i * n + j] = m[i * n + j]
                .checked_mul(m[k * n + k])?
                .checked_sub(m[i * n + k].checked_mul(m[k * n + j])?)?
                .checked_div(previous)?;
        }
        previous = m[k * n + k];
    }
    previous.checked_mul(sign)
}

/// Solves a system of linear equations. A missing right side is the identity. A right side of a
/// single row is taken as a column, and the answer is a row again.
fn solve(objects: &mut Objects, selector: &str, matrix: Value, right: Option<Value>) -> Answer {
    let a = square(objects, selector, matrix)?;
    let b = right
        .map(|right| numeric(objects, selector, right))
        .transpose()?;
    if let Some(b) = b {
        require_matching_sizes(
            selector,
            a,
            b,
            b.rows == a.rows || (b.rows, b.columns) == (1, a.rows),
            "the right side must have as many rows",
        )?;
    }
    if is_real(objects, a) && b.is_none_or(|b| is_real(objects, b)) {
        solve_in::<f64>(objects, selector, a, b)
    } else {
        solve_in::<Complex64>(objects, selector, a, b)
    }
}

fn solve_in<T: Scalar>(objects: &mut Objects, selector: &str, a: Grid, b: Option<Grid>) -> Answer {
    let matrix = transposed::<T>(objects, selector, a)?.transpose();
    let is_row = b.is_some_and(|b| b.rows != a.rows);
    let right = b
        .map(|b| {
            transposed::<T>(objects, selector, b)
                .map(|right| if is_row { right } else { right.transpose() })
        })
        .transpose()?;
    // A pivot that is lost in the rounding of its column counts as zero.
    let noise = Vec::from_iter(matrix.column_iter().map(|column| {
        column.iter().map(|x| x.modulus()).fold(0.0, f64::max) * f64::EPSILON * a.rows as f64
    }));
    let factors = matrix.lu();
    let is_regular = factors
        .u()
        .diagonal()
        .iter()
        .zip(noise)
        .all(|(pivot, noise)| pivot.modulus() > noise);
    let solution = factors
        .solve(&right.unwrap_or_else(|| DMatrix::identity(a.rows, a.rows)))
        .filter(|_| is_regular);
    let solution = solution.ok_or_else(|| {
        fault::new(
            "mplus::singular",
            format!("{selector} needs a Matrix that is not singular"),
        )
    })?;
    from_transposed(
        objects,
        &if is_row {
            solution
        } else {
            solution.transpose()
        },
    )
}

fn diagonal(objects: &mut Objects, rows: usize, columns: usize, value: f64) -> Answer {
    let count = rows.checked_mul(columns).ok_or(Trap::Memory)?;
    new_matrix(
        objects,
        rows,
        columns,
        (0..count).map(|index| {
            Number::Float(if index / columns == index % columns {
                value
            } else {
                0.0
            })
        }),
    )
}

fn numeric(objects: &Objects, selector: &str, matrix: Value) -> Result<Grid, Trap> {
    let types = [
        Prototype::Number,
        Prototype::FNumber,
        Prototype::Complex,
        Prototype::FComplex,
    ]
    .map(|ty| ty.get(objects));
    let grid =
        super::grid(objects, matrix).filter(|grid| grid.rows > 0 && types.contains(&grid.ty));
    grid.ok_or_else(|| needs(objects, selector, "a Matrix of numbers", matrix))
}

fn square(objects: &Objects, selector: &str, matrix: Value) -> Result<Grid, Trap> {
    let grid = numeric(objects, selector, matrix)?;
    let refusal = || {
        fault::new(
            "mplus::sizes",
            format!(
                "{selector} needs a square Matrix, not one of {}×{}",
                grid.rows, grid.columns
            ),
        )
        .into()
    };
    (grid.rows == grid.columns)
        .then_some(grid)
        .ok_or_else(refusal)
}

fn require_matching_sizes(
    selector: &str,
    a: Grid,
    b: Grid,
    fits: bool,
    rule: &str,
) -> Result<(), Trap> {
    let message = || {
        format!(
            "the sizes {}×{} and {}×{} do not fit for {selector}",
            a.rows, a.columns, b.rows, b.columns
        )
    };
    fits.then_some(())
        .ok_or_else(|| fault::new("mplus::sizes", message()).with_hint(rule).into())
}

fn is_real(objects: &Objects, grid: Grid) -> bool {
    [Prototype::Number, Prototype::FNumber]
        .iter()
        .any(|ty| ty.get(objects) == grid.ty)
}

#[inline]
fn read_into<T>(
    objects: &Objects,
    selector: &str,
    grid: Grid,
    places: &mut [T],
    read: impl Fn(&Objects, Value) -> Option<T>,
) -> Result<(), Trap> {
    let elements = objects.elements(grid.elements).unwrap_or_default();
    for (place, &element) in places.iter_mut().zip(elements) {
        *place = read(objects, element)
            .ok_or_else(|| needs(objects, selector, "a number in each place", element))?;
    }
    Ok(())
}

fn numbers(objects: &Objects, selector: &str, grid: Grid) -> Result<Vec<Number>, Trap> {
    let mut all = vec![Number::Integer(0); grid.rows * grid.columns];
    read_into(objects, selector, grid, &mut all, number).map(|()| all)
}

/// The transpose of a grid as nalgebra's matrix. nalgebra keeps columns together where we keep
/// rows, so this takes no reordering.
fn transposed<T: Scalar>(
    objects: &Objects,
    selector: &str,
    grid: Grid,
) -> Result<DMatrix<T>, Trap> {
    let mut matrix = DMatrix::zeros(grid.columns, grid.rows);
    read_into(objects, selector, grid, matrix.as_mut_slice(), T::read).map(|()| matrix)
}

fn from_transposed<T: Scalar>(objects: &mut Objects, matrix: &DMatrix<T>) -> Answer {
    new_matrix(
        objects,
        matrix.ncols(),
        matrix.nrows(),
        matrix.as_slice().iter().map(|&x| x.number()),
    )
}

#[inline]
fn new_matrix(
    objects: &mut Objects,
    rows: usize,
    columns: usize,
    mut numbers: impl Iterator<Item = Number> + Clone,
) -> Answer {
    const BATCH: usize = 256;
    let is_complex = numbers
        .clone()
        .next()
        .is_some_and(|first| first.real().is_none());
    objects.reserve(rows.saturating_mul(columns).saturating_mul(if is_complex {
        40
    } else {
        8
    }))?;
    let matrix = new_grid(objects, Prototype::Matrix, rows, columns, Value::NIL)?;
    let elements = own(objects, matrix)?.elements;
    let count = rows * columns;
    // Making a number may take room in the heap, so the elements cannot be borrowed meanwhile.
    let mut batch = [Value::NIL; BATCH];
    for start in (0..count).step_by(BATCH) {
        let batch = &mut batch[..BATCH.min(count - start)];
        for (value, number) in batch.iter_mut().zip(&mut numbers) {
            *value = match number {
                Number::Float(float) => objects.new_float(float),
                other => new_number(objects, other),
            };
        }
        objects.elements_mut(elements).unwrap_or_default()[start..][..batch.len()]
            .copy_from_slice(batch);
    }
    let first = objects.elements(elements).and_then(<[Value]>::first);
    let ty = first.and_then(|&first| objects.parents(first).next());
    objects.set_field(matrix, 3, ty.unwrap_or(Value::NIL));
    Ok(matrix)
}
