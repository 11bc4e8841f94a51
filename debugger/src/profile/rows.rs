//! The things that are called: a row for each, whichever way it is reached.

use std::ops::{Index, IndexMut};
use std::time::Duration;

use rustc_hash::FxHashMap;
use solide_engine::vm::{Content, Function, Machine, Message, Method, Primitive};

use super::ProfileRow;
use crate::Place;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct RowId(pub u32);

#[derive(Clone, Default)]
pub(super) struct Rows {
    rows: Vec<ProfileRow>,
    /// The rows by name, and by the source and the offset where it is written.
    ids: FxHashMap<(String, Option<(usize, u32)>), RowId>,
}

impl Rows {
    pub fn of_function(&mut self, machine: &Machine, function: &Function) -> RowId {
        let signature = &function.signature;
        let written = (signature.span.source.index(), signature.span.start);
        let id = self.row(signature.name.to_string(), Some(written));
        self[id].place = Some(Place::of_function(machine, function));
        self[id].is_library = signature.is_library;
        id
    }

    pub fn of_builtin(&mut self, name: &str) -> RowId {
        self.row(name.into(), None)
    }

    /// The row of a primitive, with a name such as `Integer»plus:`.
    pub fn of_primitive(
        &mut self,
        machine: &Machine,
        message: &Message,
        primitive: &Primitive,
    ) -> RowId {
        let objects = machine.objects();
        let selector = message.site.selector;
        let holds = |&object: &_| {
            let content = objects.own_slot(object, selector).map(|slot| slot.content);
            matches!(content, Some(Content::Method(Method::Primitive(held))) if held == primitive)
        };
        let order = objects.lookup_order(message.receiver, message.above);
        let holder = order.map(|place| place.object).find(holds);
        match holder.and_then(|holder| objects.proper_name(holder)) {
            Some(holder) => self.of_builtin(&format!("{holder}»{}", objects.name(selector))),
            None => self.of_builtin(objects.name(selector)),
        }
    }

    /// For each row, a name that neither splits a stack nor ends a line. The place tells blocks apart.
    pub fn folded_names(&self) -> Vec<String> {
        let escape = |character: char| match character {
            ';' | '\u{2028}' | '\u{2029}' => character.escape_unicode().to_string(),
            _ if character.is_control() => character.escape_default().to_string(),
            _ => character.into(),
        };
        let name = |row: &ProfileRow| match row.place.as_ref().filter(|_| !row.is_library) {
            Some(place) => format!("{} ({place})", row.name),
            None => row.name.clone(),
        };
        let names = self.rows.iter().map(name);
        names
            .map(|name| name.chars().map(escape).collect())
            .collect()
    }

    pub fn into_called(mut self) -> Vec<ProfileRow> {
        self.rows.retain(|row| row.calls > 0);
        self.rows
    }

    fn row(&mut self, name: String, written: Option<(usize, u32)>) -> RowId {
        let add = |(name, _): &(String, _)| {
            self.rows.push(ProfileRow {
                name: name.clone(),
                place: None,
                is_library: true,
                calls: 0,
                total: Duration::ZERO,
                own: Duration::ZERO,
            });
            RowId(self.rows.len() as u32 - 1)
        };
        *self.ids.entry((name, written)).or_insert_with_key(add)
    }
}

impl Index<RowId> for Rows {
    type Output = ProfileRow;

    fn index(&self, id: RowId) -> &ProfileRow {
        &self.rows[id.0 as usize]
    }
}

impl IndexMut<RowId> for Rows {
    fn index_mut(&mut self, id: RowId) -> &mut ProfileRow {
        &mut self.rows[id.0 as usize]
    }
}
