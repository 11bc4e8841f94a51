//! The classes of a program, and the built-in class that each descends from.

use rustc_hash::FxHashMap;

use crate::ast::Class;

/// The built-in classes. A class's base decides what internal value its instances have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    Object,
    Nil,
    True,
    False,
    Integer,
    String,
    Block,
}

impl Base {
    pub const ALL: [(Base, &'static str); 7] = [
        (Base::Object, "Object"),
        (Base::Nil, "Nil"),
        (Base::True, "True"),
        (Base::False, "False"),
        (Base::Integer, "Integer"),
        (Base::String, "String"),
        (Base::Block, "Block"),
    ];

    /// The messages that a class of this base understands.
    pub fn class_selectors(self) -> &'static [&'static str] {
        if self == Base::String {
            &["new", "from:", "read"]
        } else {
            &["new", "from:"]
        }
    }
}

/// Every class by name. A class whose ancestry is broken has no base.
pub type Bases = FxHashMap<String, Option<Base>>;

pub struct Hierarchy<'a> {
    pub bases: Bases,
    /// The first definition of each name.
    pub definitions: FxHashMap<&'a str, &'a Class>,
    /// The classes with a base, each after its parent.
    pub parents_first: Vec<&'a Class>,
    /// The members of each cycle, each followed by its parent.
    pub cycles: Vec<Vec<&'a Class>>,
}

impl<'a> Hierarchy<'a> {
    pub fn new(classes: &'a [Class]) -> Self {
        Self::after(Bases::default(), classes)
    }

    /// The hierarchy of `classes` added to the earlier `bases`. A class replaces an earlier class
    /// of its name.
    pub fn after(mut bases: Bases, classes: &'a [Class]) -> Self {
        bases.retain(|name, _| classes.iter().all(|class| class.name.text != *name));
        bases.extend(Base::ALL.map(|(base, name)| (name.into(), Some(base))));
        let mut definitions = FxHashMap::default();
        for class in classes
            .iter()
            .filter(|class| !bases.contains_key(&class.name.text))
        {
            definitions.entry(class.name.text.as_str()).or_insert(class);
        }
        let mut hierarchy = Self {
            bases,
            definitions,
            parents_first: Vec::new(),
            cycles: Vec::new(),
        };
        for class in classes {
            hierarchy.trace(&class.name.text);
        }
        hierarchy
    }

    /// Climbs from a class to an ancestor whose base is known, and gives each class on the way its
    /// base.
    fn trace(&mut self, name: &'a str) {
        let mut path: Vec<&Class> = Vec::new();
        let mut next = Some(name);
        let base = loop {
            let Some(name) = next else { break None };
            if let Some(&base) = self.bases.get(name) {
                if let Some(start) = path.iter().position(|class| class.name.text == name) {
                    self.cycles.push(path[start..].to_vec());
                }
                break base;
            }
            let Some(&class) = self.definitions.get(name) else {
                break None;
            };
            self.bases.insert(name.into(), None);
            path.push(class);
            next = class.parent.as_ref().map(|parent| parent.text.as_str());
        };
        if base.is_some() {
            for class in path.into_iter().rev() {
                self.bases.insert(class.name.text.clone(), base);
                self.parents_first.push(class);
            }
        }
    }

    /// A user's class with a base, and then its ancestors among the user's classes.
    pub fn ancestry(&self, name: &str) -> impl Iterator<Item = &'a Class> {
        let first = self
            .definitions
            .get(name)
            .filter(|_| self.bases[name].is_some());
        std::iter::successors(first.copied(), |class| {
            self.definitions
                .get(class.parent.as_ref()?.text.as_str())
                .copied()
        })
    }
}
