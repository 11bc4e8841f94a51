//! Types. A type is an object, and its values are itself, its descendants and nil.

use crate::{Access, ConstantId, Objects, Value};

impl Objects {
    /// Whether a value is of a type. Only first parents count. Everything is of the type nil.
    #[inline]
    pub fn conforms(&self, value: Value, ty: Value) -> bool {
        let (parent, is_exact) = self.shapes.supertypes[self.shape(value).index()];
        parent.is_some_and(|parent| self.constant(parent) == ty)
            || value == Value::NIL
            || value == ty
            || ty == Value::NIL
            || (!is_exact && self.descends_from(value, ty))
    }

    /// Whether `ty` is in a value's lineage. The loop is kept out of [`Self::conforms`], so that
    /// the usual checks stay small enough to be inlined.
    #[inline(never)]
    fn descends_from(&self, value: Value, ty: Value) -> bool {
        self.lineage(value).any(|ancestor| ancestor == ty)
    }

    /// A value's first parent, that parent's first parent, and so on.
    pub fn lineage(&self, value: Value) -> impl Iterator<Item = Value> {
        let parent = |&child: &Value| {
            self.shapes.supertypes[self.shape(child).index()]
                .0
                .map(|id| self.constant(id))
        };
        // Each parent is a constant, so a longer line would be a cycle.
        std::iter::successors(parent(&value), parent).take(self.constants.values.len())
    }

    /// The access of a data slot of this type. The type lives for good.
    pub fn typed(&mut self, ty: Value) -> Access {
        Access::Typed(self.pin(ty))
    }

    /// The access of a method whose arguments must be of these types.
    pub fn taking(&mut self, types: &[Value]) -> Access {
        let key: Vec<_> = types.iter().map(|&ty| self.pin(ty)).collect();
        let known = self.constants.signatures.get(&key).copied();
        Access::Takes(known.unwrap_or_else(|| {
            let array = self.new_array(types);
            let id = self.keep(array);
            self.constants.signatures.insert(key, id);
            id
        }))
    }

    /// The first argument that is not of its type in a signature: its index, and that type.
    #[inline]
    pub(crate) fn first_type_mismatch(
        &self,
        signature: ConstantId,
        arguments: impl Fn(usize) -> Value,
    ) -> Option<(usize, Value)> {
        let types = self.elements(self.constant(signature))?.iter().copied();
        types
            .enumerate()
            .find(|&(index, ty)| !self.conforms(arguments(index), ty))
    }
}
