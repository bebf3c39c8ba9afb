//! Classes: nodes that no condition of the grammar can tell apart.
//!
//! Each condition is evaluated once for a class and kept as a bit, so testing a node is one AND.
//! Classes recur, because a class ignores every name that no rule tests.

use rustc_hash::FxHashMap;

use super::conditions::Rows;
use super::grammar::Grammar;
use super::kinds::Kinds;
use super::scramble;
use super::state::{Feature, Node};
use super::symbols::{EMPTY, Symbol, Symbols};
use crate::bits::members_of_row;
use crate::format::op::{Field, Op};
use crate::text_pattern::Searcher;

pub type Class = u32;

/// The class of a node that has not been classified. It meets no condition.
pub const NO_CLASS: Class = 0;

pub struct Classes {
    of_nodes: FxHashMap<u64, Class>,
    of_labels: FxHashMap<Symbol, Class>,
    /// The class and the hash of each edge marker.
    pub of_edges: Option<[(Class, u64); 4]>,
    /// `stride` words for each class.
    bits: Vec<u64>,
    stride: usize,
    /// Scratch space for a new class.
    rows: Rows,
}

impl Classes {
    pub fn new(grammar: &Grammar) -> Self {
        let stride = grammar.conditions.stride;
        Self {
            of_nodes: FxHashMap::default(),
            of_labels: FxHashMap::default(),
            of_edges: None,
            bits: vec![0; stride],
            stride,
            rows: Rows::default(),
        }
    }

    /// Long rows are kept for fewer classes. Each count is just under a size at which the table would double.
    pub fn is_full(&self) -> bool {
        let count = self.of_nodes.len() + self.of_labels.len();
        count > 28_000 || count > 3_400 && self.bits.len() > 500_000
    }

    pub fn clear(&mut self) {
        self.of_nodes.clear();
        self.of_labels.clear();
        self.of_edges = None;
        self.bits.truncate(self.stride);
    }

    #[inline]
    pub fn meets(&self, class: Class, condition: u32) -> bool {
        self.bits[class as usize * self.stride + condition as usize / 64] & (1 << (condition % 64)) != 0
    }

    /// One bit for each condition.
    #[inline]
    pub fn row(&self, class: Class) -> &[u64] {
        &self.bits[class as usize * self.stride..][..self.stride]
    }

    pub fn conditions(&self, class: Class) -> impl Iterator<Item = u32> {
        members_of_row(self.row(class))
    }

    /// Brings a node's class and hash up to date with its texts and features.
    pub fn classify(
        &mut self,
        grammar: &Grammar,
        (kinds, symbols): (&mut Kinds<'_>, &Symbols),
        node: &mut Node,
        is_edge: bool,
    ) {
        let pack = |high: u32, low: u32| u64::from(high) << 32 | u64::from(low);
        let of_texts = |[string, headword, uw]: [Symbol; 3], flag: bool| {
            scramble(scramble(pack(string, headword)) ^ pack(uw, flag.into()))
        };
        let mut hash = of_texts(node.text, node.string_is_set);
        let mut key = of_texts(node.text.map(|text| grammar.tested_text(text)), is_edge);
        for &Feature { name, value } in &node.features {
            let (whole, tested) =
                (pack(name, value), pack(grammar.tested_name(name), grammar.tested_name(value)));
            let share = scramble(whole);
            hash = hash.wrapping_add(share);
            key = key.wrapping_add(if tested == whole {
                share
            } else if tested == 0 {
                0
            } else {
                scramble(tested)
            });
        }
        let kinds = kinds.tested_of(symbols, node.text[Field::UW as usize]);
        key = key.wrapping_add(kinds.signature);
        node.hash = hash;
        node.class = match self.of_nodes.get(&key) {
            Some(&class) => class,
            None => self.add_node_class(grammar, node, &kinds.names, is_edge, key),
        };
    }

    #[cold]
    fn add_node_class(
        &mut self,
        grammar: &Grammar,
        node: &Node,
        kinds: &[Symbol],
        is_edge: bool,
        key: u64,
    ) -> Class {
        let (class, conditions, rows) = (self.next_class(), &grammar.conditions, &mut self.rows);
        conditions.begin(rows);
        for &Feature { name, value } in &node.features {
            conditions.add(Op::Has { name }, rows);
            if grammar.tested_name(value) != EMPTY {
                conditions.add(Op::Has { name: value }, rows);
                conditions.add(Op::HasPair { name, value }, rows);
            }
        }
        (0..).zip(node.text).for_each(|(field, text)| conditions.add(Op::TextIs { field, text }, rows));
        kinds.iter().for_each(|&name| conditions.add(Op::KindOf { name }, rows));
        if is_edge {
            conditions.add(Op::IsEdge {}, rows);
        }
        conditions.finish(rows, &mut self.bits);
        self.of_nodes.insert(key, class);
        class
    }

    pub fn of_label(
        &mut self,
        grammar: &Grammar,
        symbols: &Symbols,
        searcher: &mut Searcher<'_>,
        label: Symbol,
    ) -> Class {
        if let Some(&class) = self.of_labels.get(&label) {
            return class;
        }
        let (class, row) = (self.next_class(), self.bits.len());
        self.bits.resize(row + self.stride, 0);
        for &at in &grammar.conditions.of_labels {
            let is_met = match grammar.conditions.code[at as usize][..] {
                [Op::LabelIs { label: wanted }] => wanted == label,
                [Op::LabelMatches { pattern }] => searcher.matches_seldom(pattern, symbols.text(label)),
                _ => false,
            };
            self.bits[row + at as usize / 64] |= u64::from(is_met) << (at % 64);
        }
        // An exhausted searcher answers no to everything, which must not outlive the sentence.
        if !searcher.is_exhausted() {
            self.of_labels.insert(label, class);
        }
        class
    }

    fn next_class(&self) -> Class {
        (self.bits.len() / self.stride.max(1)) as Class
    }
}
