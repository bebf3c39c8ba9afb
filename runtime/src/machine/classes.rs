//! Classes: nodes that no condition of the grammar can tell apart.
//!
//! Each condition is evaluated once for a class and kept as a bit, so testing a node is one AND.
//! Real text has few classes, because a class ignores every name that no rule tests.

use rustc_hash::FxHashMap;

use super::grammar::Grammar;
use super::kinds::Kinds;
use super::scramble;
use super::state::{Feature, Node};
use super::symbols::{EMPTY, Symbol, Symbols};
use crate::format::op::{Field, Op};
use crate::text_pattern::Searcher;

pub type Class = u32;

/// The class of a node that has not been classified. It meets no condition.
pub const NO_CLASS: Class = 0;

pub struct Classes {
    of_nodes: FxHashMap<u64, Class>,
    of_labels: FxHashMap<Symbol, Class>,
    /// `stride` words for each class.
    bits: Vec<u64>,
    stride: usize,
    /// Class `n` meets `conditions[bounds[n]..bounds[n + 1]]`.
    conditions: Vec<u32>,
    bounds: Vec<usize>,
}

impl Classes {
    pub fn new(grammar: &Grammar) -> Self {
        let stride = grammar.conditions.len().div_ceil(64);
        Self {
            of_nodes: FxHashMap::default(),
            of_labels: FxHashMap::default(),
            bits: vec![0; stride],
            stride,
            conditions: Vec::new(),
            bounds: vec![0, 0],
        }
    }

    pub fn is_full(&self) -> bool {
        self.bounds.len() * 4 + self.bits.len() + self.conditions.len() > 1 << 20
    }

    #[inline]
    pub fn meets(&self, class: Class, condition: u32) -> bool {
        self.bits[class as usize * self.stride + condition as usize / 64] & (1 << (condition % 64)) != 0
    }

    #[inline]
    pub fn conditions(&self, class: Class) -> &[u32] {
        &self.conditions[self.bounds[class as usize]..self.bounds[class as usize + 1]]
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
            hash = hash.wrapping_add(scramble(pack(name, value)));
            let tested = pack(grammar.tested_name(name), grammar.tested_name(value));
            key = key.wrapping_add(if tested == 0 { 0 } else { scramble(tested) });
        }
        let uw = node.text[Field::UW as usize];
        key = key.wrapping_add(kinds.signature(symbols, uw));
        node.hash = hash;
        node.class = match self.of_nodes.get(&key) {
            Some(&class) => class,
            None => self.add_node_class(grammar, node, &kinds.of(symbols.text(uw)), is_edge, key),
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
        let mut names: Vec<Symbol> =
            node.features.iter().flat_map(|feature| [feature.name, feature.value]).collect();
        names.extend(node.text.into_iter().chain([EMPTY]));
        names.sort_unstable();
        names.dedup();
        let mut test = |op| match op {
            Op::Has { name } => node.has(name),
            Op::HasPair { name, value } => node.features.contains(&Feature { name, value }),
            Op::TextIs { field, text } => node.text[field as usize] == text,
            Op::KindOf { name } => kinds.contains(&name),
            Op::IsEdge {} => is_edge,
            _ => false,
        };
        let candidates = names.iter().filter_map(|name| grammar.conditions_by_name.get(name)).flatten();
        let class =
            self.add(candidates.filter(|&&at| Op::holds(&grammar.conditions[at as usize], &mut test)));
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
        let class = self.add(grammar.label_conditions.iter().filter(|&&at| {
            match grammar.conditions[at as usize][..] {
                [Op::LabelIs { label: wanted }] => wanted == label,
                [Op::LabelMatches { pattern }] => searcher.matches(pattern, symbols.text(label)),
                _ => false,
            }
        }));
        // An exhausted searcher answers no to everything, which must not outlive the sentence.
        if !searcher.is_exhausted() {
            self.of_labels.insert(label, class);
        }
        class
    }

    fn add<'a>(&mut self, conditions: impl Iterator<Item = &'a u32>) -> Class {
        let row = self.bits.len();
        self.bits.resize(row + self.stride, 0);
        for &condition in conditions {
            self.bits[row + condition as usize / 64] |= 1 << (condition % 64);
            self.conditions.push(condition);
        }
        self.bounds.push(self.conditions.len());
        self.bounds.len() as Class - 2
    }
}
