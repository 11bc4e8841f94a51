//! Interned selectors and slot names.

use std::sync::Arc;

use rustc_hash::FxHashMap;

/// An interned name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

#[derive(Clone, Default)]
pub(crate) struct Symbols {
    names: Vec<Arc<str>>,
    ids: FxHashMap<Arc<str>, Symbol>,
    /// Roughly what the symbols take, in bytes.
    pub size: usize,
}

impl Symbols {
    pub fn intern(&mut self, name: &str) -> Symbol {
        self.find(name).unwrap_or_else(|| {
            let symbol = Symbol(self.names.len() as u32);
            let name = Arc::<str>::from(name);
            self.size += 64 + name.len();
            self.names.push(name.clone());
            self.ids.insert(name, symbol);
            symbol
        })
    }

    #[inline]
    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.ids.get(name).copied()
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        &self.names[symbol.0 as usize]
    }
}
