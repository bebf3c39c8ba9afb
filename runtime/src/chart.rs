//! The chart parser. It knows numbers only: `machine::parsing` turns words into leaves, and
//! derivations into trees. `docs/architecture.md` explains it.
//!
//! Starts are taken from right to left. When a rule has matched up to some place, every phrase that
//! begins there is already known, so the rule goes on at once or is never stored.

mod beginnings;
mod combine;
mod derivations;
mod finished;
mod gate;
mod heads;
mod nodes;
mod productions;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::FxHashMap;

pub use derivations::{Constituent, Derivation, Derivations, Made};
pub use heads::{Bits, Head, Heads, Opening};
pub use productions::{Predicate, Production, Productions, Role, Slot};

use combine::Combiner;
use finished::Finished;
use nodes::{Edge, Node, State, Store};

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
    pub symbol: u32,
    pub head: u32,
    pub values: u64,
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
    length: u32,
    /// The phrases of one span that one-symbol rules have yet to see: a stratum, with a node in the low half.
    queue: BinaryHeap<Reverse<u64>>,
    batch: Vec<u32>,
    kept: FxHashMap<u32, usize>,
    /// Combinations tried and nodes made.
    effort: u64,
}

impl Chart {
    /// More nodes than these, left by an unusual sentence, are freed.
    const KEPT_NODES: usize = 1 << 14;

    /// Finds every phrase over `leaves`, which are ordered by start. Returns whether `budget` sufficed.
    pub fn fill(
        &mut self,
        productions: &Productions<'_>,
        heads: &mut Heads,
        leaves: &[Leaf],
        pruning: Pruning,
        budget: u64,
    ) -> bool {
        if self.store.nodes.len() > Self::KEPT_NODES {
            *self = Self::default();
        }
        self.length = leaves.iter().map(|leaf| leaf.end).max().unwrap_or(0);
        let places = self.length as usize + 1;
        self.store.clear(places);
        self.rows.clear();
        self.rows.resize(places, 0..0);
        self.queue.clear();
        self.finished.reset(places, productions);
        self.effort = 0;
        let mut starting = leaves.chunk_by(|a, b| a.start == b.start).rev();
        starting.all(|leaves| self.fill_row(productions, heads, leaves, pruning, budget))
    }

    fn fill_row(
        &mut self,
        productions: &Productions<'_>,
        heads: &mut Heads,
        leaves: &[Leaf],
        pruning: Pruning,
        budget: u64,
    ) -> bool {
        let (start, first) = (leaves[0].start, self.store.nodes.len());
        self.store.begin_row();
        for leaf in leaves {
            self.store.offer(start, leaf.state(productions), leaf.score, leaf.edge());
        }
        let Self { store, finished, queue, batch, kept, length, effort, .. } = self;
        let mut combiner = Combiner { productions, heads, finished, tries: 0 };
        let spent = |combiner: &Combiner<'_>, store: &Store| {
            *effort + combiner.tries + (store.nodes.len() - first) as u64 * NODE_EFFORT
        };
        // A final full stop or quote, or an opening one, leaves a phrase at the sentence's edge.
        let is_allowed = |end: u32| end - start <= pruning.width || start <= 1 || end + 2 >= *length;
        for end in start as usize + 1..=*length as usize {
            if store.phrases[end].is_empty() && store.partials[end].is_empty() {
                continue;
            }
            kept.clear();
            while let Some(ids) = next_batch(store, productions, end, queue, batch) {
                store.prune(ids, pruning.beam, kept);
                for &id in ids.iter() {
                    let node = store.nodes[id as usize];
                    combiner.begin(id, &node, |state, score, edge| store.offer(start, state, score, edge));
                    if spent(&combiner, store) > budget {
                        return false;
                    }
                }
            }
            std::mem::swap(batch, &mut store.partials[end]);
            kept.clear();
            store.prune(batch, pruning.beam, kept);
            for &id in batch.iter() {
                let node = store.nodes[id as usize];
                combiner.go_on(id, &node, is_allowed, |state, score, edge| {
                    store.offer(start, state, score, edge)
                });
                if spent(&combiner, store) > budget {
                    return false;
                }
            }
            store.partials[end].clear();
        }
        self.effort = spent(&combiner, store);
        self.rows[start as usize] = first as u32..self.store.nodes.len() as u32;
        self.finished.add(start, &self.store.nodes, first, productions);
        true
    }

    fn row(&self, start: u32) -> impl Iterator<Item = (u32, &Node)> {
        let nodes = self.rows[start as usize].clone().map(|id| (id, &self.store.nodes[id as usize]));
        nodes.filter(|(_, node)| !node.is_pruned)
    }
}

/// The phrases ending here that no one-symbol rule can improve any more. Within a cycle, each
/// batch has gone through one symbol more than the last, so none is made again later.
fn next_batch<'a>(
    store: &mut Store,
    productions: &Productions<'_>,
    end: usize,
    queue: &mut BinaryHeap<Reverse<u64>>,
    batch: &'a mut Vec<u32>,
) -> Option<&'a mut Vec<u32>> {
    for id in store.phrases[end].drain(..) {
        let stratum = productions.symbol(store.nodes[id as usize].state.what).stratum;
        queue.push(Reverse(u64::from(stratum) << 32 | u64::from(id)));
    }
    let stratum = queue.peek()?.0 >> 32;
    batch.clear();
    while let Some(&Reverse(next)) = queue.peek().filter(|next| next.0 >> 32 == stratum) {
        batch.push(next as u32);
        queue.pop();
    }
    Some(batch)
}
