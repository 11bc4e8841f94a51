//! Reading and assigning paths. A field is read by sending its name, and assigned by sending its
//! name and `=`; `Runtime::missed` says what comes of that when there is no such field.

use solide_vm::{Marker, Op, Register, Site};

use super::Lowerer;
use super::flow::{STRUCT, Types, UNSET};
use super::trees::NodeId;
use crate::library::support;
use crate::library::values::Landmark;
use crate::runtime::{GLOBAL, PROBE};

impl<'a> Lowerer<'a> {
    /// Reads a path into `dst`. A missing variable or field yields an error.
    pub(super) fn read(&mut self, node: NodeId, path: &'a str, dst: Register) {
        let src = self.local(path);
        if let Some((_, fields)) = path.split_once('.') {
            return self.fields(src, fields, Marker::None, dst);
        }
        self.emit(Op::Move { dst, src });
        if self.facts.roots[node] & UNSET != 0 {
            self.when(dst, self.unset_shape(), move |this| {
                let name = this.push(|this, name| this.text(path, name));
                this.apply(dst, name, 1, &support::NO_LOCAL);
            });
        }
    }

    /// Reads a path into `dst`. A missing variable or field yields the mark of an unset variable.
    pub(super) fn probe(&mut self, path: &str, dst: Register) {
        match path.split_once('.') {
            Some((_, fields)) => self.fields(self.local(path), fields, PROBE, dst),
            None => self.emit(Op::Move {
                dst,
                src: self.local(path),
            }),
        }
    }

    pub(super) fn read_global(&mut self, path: &str, is_probe: bool, dst: Register) {
        let globals = self.push(|this, dst| this.landmark(dst, Landmark::Globals));
        self.code.set_top(globals);
        self.fields(globals, path, if is_probe { PROBE } else { GLOBAL }, dst);
    }

    fn fields(&mut self, mut object: Register, fields: &str, marker: Marker, dst: Register) {
        let window = self.code.top();
        let mut names = fields.split('.').peekable();
        while let Some(name) = names.next() {
            let site = Site {
                marker,
                ..self.site(name, 0)
            };
            self.send(
                if names.peek().is_some() { window } else { dst },
                object,
                None,
                window,
                site,
            );
            object = window;
        }
    }

    /// Assigns the path of a name's node.
    pub(super) fn assign(&mut self, name: NodeId, src: Register) {
        let path = self.body.name(name).expect("it is verified");
        match path.split_once('.') {
            Some((_, fields)) => {
                self.assign_fields(self.local(path), self.facts.roots[name], fields, src)
            }
            None => self.emit(Op::Move {
                dst: self.local(path),
                src,
            }),
        }
    }

    /// Assigns a path of fields. Whatever on the path is no struct becomes a new struct. `root` is
    /// of the `types`.
    pub(super) fn assign_fields(
        &mut self,
        root: Register,
        types: Types,
        fields: &'a str,
        src: Register,
    ) {
        let top = self.code.top();
        let names = Vec::from_iter(fields.split('.'));
        let mut value = if src == root { self.copy(src) } else { src };
        let mut holders = vec![(root, types)];
        for (index, name) in names[..names.len() - 1].iter().enumerate() {
            let outer = holders[index].0;
            holders.push((
                self.push(|this, dst| this.fields(outer, name, PROBE, dst)),
                Types::MAX,
            ));
        }
        for (name, (holder, types)) in names.into_iter().zip(holders).rev() {
            self.assign_field(holder, types, name, value);
            value = holder;
        }
        self.code.set_top(top);
    }

    fn assign_field(&mut self, holder: Register, types: Types, name: &str, src: Register) {
        self.unit.image.objects.intern(name);
        let window = self.code.top();
        let site = self.site(&format!("{name}="), 1);
        if types & STRUCT == 0 {
            self.new_struct(holder);
        }
        self.send(window, holder, Some(src), window, site);
        if types & STRUCT != 0 && types != STRUCT {
            self.when(window, self.unset_shape(), move |this| {
                this.new_struct(holder);
                this.send(window, holder, Some(src), window, site);
            });
        }
    }

    pub(super) fn new_struct(&mut self, dst: Register) {
        self.emit(Op::New {
            dst,
            shape: Landmark::Struct.shape(&self.unit.image.objects),
        });
    }
}
