//! The chart parser. It knows numbers only: `machine::parsing` turns words into leaves, and
//! derivations into trees. `docs/architecture.md` explains it.
//!
//! Starts are taken from right to left. When a rule has matched up to some place, every phrase that
//! begins there is already known, so the rule goes on at once or is never stored.

mod combine;
mod derivations;
mod finished;
mod heads;
mod matching;
mod nodes;
mod outline;
mod productions;
mod states;

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashMap;

pub use derivations::{Constituent, Derivation, Derivations, Made};
pub use heads::{Bits, Head, Heads, Opening};
pub use productions::{Predicate, Production, Productions, Role, Slot};
pub use states::{Label, States};

use combine::Combiner;
use finished::Finished;
use nodes::{Edge, Node, Store};
use outline::Sets;

use crate::bits::has;

/// A weight's binary logarithm in fixed point, less a small rank that settles ties. Sums of integers
/// do not depend on their order, so equal weights stay equal.
pub type Score = i64;

const RANK_BITS: u32 = 16;

pub fn score_of(weight: f64) -> Score {
    const FRACTION_BITS: i32 = 24;
    ((weight.log2() * 2_f64.powi(FRACTION_BITS)).round() as Score) << RANK_BITS
}

const NONE: u32 = u32::MAX;
/// What a new node counts as, in units of effort. It stands for memory as well as time.
const NODE_EFFORT: u64 = 8;

/// A word as one symbol.
#[derive(Clone, Copy)]
pub struct Leaf {
    pub start: u32,
    pub end: u32,
    pub label: Label,
    pub score: Score,
    pub word: u32,
}

/// How much of the search is given up.
#[derive(Clone, Copy, PartialEq)]
pub struct Pruning {
    /// Longer phrases must touch an end of the sentence.
    width: u32,
    /// How many nodes of one symbol, or of one production, a span keeps.
    beam: usize,
}

impl Pruning {
    /// From none to the most.
    pub const LEVELS: [Self; 5] = [
        Self { width: NONE, beam: usize::MAX },
        Self { width: 32, beam: usize::MAX },
        Self { width: 16, beam: 8 },
        Self { width: 8, beam: 2 },
        Self { width: 3, beam: 1 },
    ];
}

#[derive(Default)]
pub struct Chart {
    store: Store,
    finished: Finished,
    /// The nodes of each start.
    rows: Vec<Range<u32>>,
    /// For each place, the symbols that are worth starting there.
    wanted: Sets,
    length: u32,
    /// Scratch space: the phrases of one start, and the half-matched rules of one span.
    phrases: Vec<u32>,
    partials: Vec<u32>,
    kept: FxHashMap<u32, usize>,
    /// Combinations tried and nodes made.
    effort: u64,
}

impl Chart {
    /// More nodes than these, left by an unusual sentence, are freed.
    const KEPT_NODES: usize = 1 << 14;

    /// Finds every full parse of `leaves`, which are ordered by start, or else every phrase over them.
    /// Returns whether `budget` sufficed.
    pub fn fill(
        &mut self,
        productions: &Productions<'_>,
        states: &mut States,
        leaves: &[Leaf],
        pruning: Pruning,
        budget: u64,
    ) -> bool {
        if self.store.nodes.len() > Self::KEPT_NODES {
            *self = Self::default();
        }
        self.length = leaves.iter().map(|leaf| leaf.end).max().unwrap_or(0);
        let (places, symbols) = (self.length as usize + 1, productions.symbol_count());
        if let Some(outline) = &productions.outline {
            self.wanted.reset(places, symbols, 0);
            self.wanted.insert_all(0, outline.at_start());
            leaves
                .iter()
                .for_each(|leaf| self.wanted.insert_all(leaf.end, outline.followers_of(leaf.label.symbol)));
            let is_done = self.fill_rows(productions, states, leaves, pruning, budget);
            if !is_done || self.roots(productions).next().is_some() {
                return is_done;
            }
        }
        self.wanted.reset(places, symbols, !0);
        self.fill_rows(productions, states, leaves, pruning, budget)
    }

    fn fill_rows(
        &mut self,
        productions: &Productions<'_>,
        states: &mut States,
        leaves: &[Leaf],
        pruning: Pruning,
        budget: u64,
    ) -> bool {
        let places = self.length as usize + 1;
        self.store.clear(places);
        self.rows.clear();
        self.rows.resize(places, 0..0);
        self.finished.reset(places, productions.symbol_count());
        self.effort = 0;
        let mut starting = leaves.chunk_by(|a, b| a.start == b.start).rev();
        starting.all(|leaves| self.fill_row(productions, states, leaves, pruning, budget))
    }

    fn fill_row(
        &mut self,
        productions: &Productions<'_>,
        states: &mut States,
        leaves: &[Leaf],
        pruning: Pruning,
        budget: u64,
    ) -> bool {
        let Self { store, finished, wanted, phrases, partials, kept, length, effort, .. } = self;
        let (start, first, has_beam) = (leaves[0].start, store.nodes.len(), pruning.beam < usize::MAX);
        let wanted = wanted.get(start);
        store.begin_row(start);
        for leaf in leaves.iter().filter(|leaf| has(wanted, leaf.label.symbol)) {
            store.offer(leaf.found());
        }
        let mut combiner = Combiner { productions, states, finished, tries: 0 };
        let spent = |combiner: &Combiner<'_>, store: &Store| {
            *effort + combiner.tries + (store.nodes.len() - first) as u64 * NODE_EFFORT
        };
        // A final full stop or quote, or an opening one, leaves a phrase at the sentence's edge.
        let is_allowed = |end: u32| end - start <= pruning.width || start <= 1 || end + 2 >= *length;
        phrases.clear();
        for end in start as usize + 1..=*length as usize {
            if store.waiting[end].phrases.is_empty() && store.waiting[end].partials.is_empty() {
                continue;
            }
            let mut judged = 0;
            kept.clear();
            loop {
                if has_beam {
                    judged =
                        if judged > 1 { judged - 1 } else { store.prune_phrases(end, pruning.beam, kept) };
                }
                let Some(id) = store.waiting[end].phrases.pop().map(|Reverse(key)| key as u32) else { break };
                let node = store.nodes[id as usize];
                if !node.is_pruned {
                    phrases.push(id);
                    combiner.begin(id, &node, |parent| has(wanted, parent), |found| store.offer(found));
                }
                if spent(&combiner, store) > budget {
                    return false;
                }
            }
            std::mem::swap(partials, &mut store.waiting[end].partials);
            if has_beam {
                kept.clear();
                store.prune(partials, pruning.beam, kept);
            }
            for &id in partials.iter() {
                let node = store.nodes[id as usize];
                if !node.is_pruned {
                    combiner.go_on(id, &node, is_allowed, |found| store.offer(found));
                }
                if spent(&combiner, store) > budget {
                    return false;
                }
            }
            store.waiting[end].partials.clear();
        }
        self.effort = spent(&combiner, store);
        self.rows[start as usize] = first as u32..self.store.nodes.len() as u32;
        // No rule goes on with a phrase of the first start.
        if start > 0 {
            self.finished.add(start, &self.store.nodes, &self.phrases);
        }
        true
    }

    fn row(&self, start: u32) -> impl Iterator<Item = (u32, &Node)> {
        let nodes = self.rows[start as usize].clone().map(|id| (id, &self.store.nodes[id as usize]));
        nodes.filter(|(_, node)| !node.is_pruned)
    }

    /// The phrases that are a whole sentence.
    fn roots(&self, productions: &Productions<'_>) -> impl Iterator<Item = (u32, &Node)> {
        self.row(0).filter(|(_, Node { label, end, .. })| {
            *end == self.length && label.is_phrase() && productions.symbol(label.symbol).is_start
        })
    }
}
