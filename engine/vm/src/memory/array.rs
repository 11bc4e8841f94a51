//! Arrays of values. An array can have spare capacity, which holds nil.

use super::heap::{ELEMENTS, PAYLOAD, high, low, pack};
use crate::{Answer, Kind, Objects, Trap, Value, Watched};

impl Objects {
    /// The elements of an array; `None` for anything else.
    #[inline]
    pub fn elements(&self, value: Value) -> Option<&[Value]> {
        Some(bytemuck::cast_slice(
            &self.heap.words[self.element_range(value)?],
        ))
    }

    /// The elements of an array, to be changed; `None` for anything else.
    #[inline]
    pub fn elements_mut(&mut self, value: Value) -> Option<&mut [Value]> {
        let range = self.element_range(value)?;
        self.heap.touch(value, Some(Watched::Element(range.len())));
        Some(bytemuck::cast_slice_mut(&mut self.heap.words[range]))
    }

    /// A new array of these values. The caller answers for its size.
    pub fn new_array(&mut self, elements: &[Value]) -> Value {
        let array = self.allocate_array(elements.len(), elements.len());
        self.elements_mut(array)
            .expect("it is an array")
            .copy_from_slice(elements);
        array
    }

    /// A new array of nils.
    ///
    /// # Errors
    /// The new object does not fit in the heap.
    pub fn empty_array(&mut self, length: usize) -> Answer {
        self.reserve_elements(length)?;
        Ok(self.allocate_array(length, length))
    }

    /// A new array of one element many times, with the slots of the array `model`.
    ///
    /// # Errors
    /// The new object does not fit in the heap.
    pub fn array_like(&mut self, model: Value, length: usize, element: Value) -> Answer {
        let shape = self.shape(model);
        assert!(shape.kind() == Kind::Array);
        let array = self.empty_array(length)?;
        self.elements_mut(array).unwrap_or_default().fill(element);
        self.heap.set_shape(array, shape);
        (0..self.shapes.field_counts[shape.index()]).for_each(|index| {
            self.heap
                .extend(array, shape, index, self.heap.field(model, index))
        });
        Ok(array)
    }

    /// An array with the elements of `array` and then nils, up to `length`. It is `array` itself if
    /// that has the capacity, so growing one element at a time takes linear time.
    ///
    /// # Errors
    /// The new object does not fit in the heap.
    pub fn lengthened(&mut self, array: Value, length: usize) -> Answer {
        let old = self
            .element_range(array)
            .expect("only an array is lengthened");
        let capacity = high(self.heap.get(array, PAYLOAD));
        if length <= capacity {
            self.heap.touch(array, None);
            self.heap
                .set(array, PAYLOAD, pack(length.max(old.len()), capacity));
            return Ok(array);
        }
        let capacity = length.max(2 * capacity);
        self.reserve_elements(capacity)?;
        let longer = self.allocate_array(length, capacity);
        self.heap.words.copy_within(old, longer.word() + ELEMENTS);
        Ok(longer)
    }

    fn reserve_elements(&self, count: usize) -> Result<(), Trap> {
        self.reserve(count.checked_mul(size_of::<Value>()).ok_or(Trap::Memory)?)
    }

    fn allocate_array(&mut self, length: usize, capacity: usize) -> Value {
        let array = self.heap.allocate(self.literals.array, 1 + capacity, 0);
        self.heap.set(array, PAYLOAD, pack(length, capacity));
        self.heap.words[array.word() + ELEMENTS..][..capacity].fill(Value::NIL.0);
        array
    }

    #[inline]
    fn element_range(&self, value: Value) -> Option<std::ops::Range<usize>> {
        let start = value.word() + ELEMENTS;
        (value.is_object() && self.heap.shape(value).kind() == Kind::Array)
            .then(|| start..start + low(self.heap.get(value, PAYLOAD)))
    }
}
