//! Interned strings. A grammar's come first; a sentence's words and values are added as they appear.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::format::op::Edge;

pub type Symbol = u32;

pub const EMPTY: Symbol = 0;
pub const SCOPE: Symbol = 1;
pub const TEMP: Symbol = 2;
pub const DIGIT: Symbol = 3;
/// The first of the four edge tags, in the order of [`Edge`].
pub const FIRST_EDGE: Symbol = 4;

#[derive(Clone)]
pub struct Symbols {
    text: String,
    /// Symbol `n` is `text[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<usize>,
    table: HashTable<Symbol>,
}

impl Default for Symbols {
    fn default() -> Self {
        let mut symbols = Self { text: String::new(), bounds: vec![0], table: HashTable::new() };
        for name in ["", "SCOPE", "TEMP", "DIGIT"].into_iter().chain(Edge::NAMES) {
            symbols.intern(name);
        }
        symbols
    }
}

impl Symbols {
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub fn text(&self, symbol: Symbol) -> &str {
        &self.text[self.bounds[symbol as usize]..self.bounds[symbol as usize + 1]]
    }

    pub fn intern(&mut self, text: &str) -> Symbol {
        let bytes = |symbol: Symbol| {
            &self.text.as_bytes()[self.bounds[symbol as usize]..self.bounds[symbol as usize + 1]]
        };
        let hash = FxBuildHasher.hash_one(text.as_bytes());
        if let Some(&symbol) = self.table.find(hash, |&symbol| bytes(symbol) == text.as_bytes()) {
            return symbol;
        }
        let symbol = self.len() as Symbol;
        self.table.insert_unique(hash, symbol, |&symbol| FxBuildHasher.hash_one(bytes(symbol)));
        self.text.push_str(text);
        self.bounds.push(self.text.len());
        symbol
    }

    /// The count is just under a size at which the table would double.
    pub fn has_outgrown(&self, base: &Self) -> bool {
        self.len() > base.len() + 57_000 || self.text.len() > base.text.len() + (2 << 20)
    }
}
