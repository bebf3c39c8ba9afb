//! The nodes of the chart. Each keeps the best way to make it.

use std::cmp::Reverse;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Leaf, NONE, Productions, Score};

/// All that the rest of the parse can tell about a phrase or a half-matched rule, beside its start.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub values: u64,
    pub end: u32,
    /// The symbol of a phrase, or the production that is half matched.
    pub what: u32,
    /// For a phrase, the symbols of its stratum that it derives over its whole span. Else the children used.
    pub used: u32,
    pub head: u32,
    /// The heads of the children that must suit an expression once the production is complete.
    pub subject: u32,
    pub linked: u32,
    pub is_phrase: bool,
}

/// One way to make a node: a child after what a production had matched. A leaf has only `child`, its word.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Edge {
    /// The production's rule, whose place in the grammar settles ties.
    pub rule: u32,
    pub production: u32,
    pub slot: u32,
    pub previous: u32,
    pub child: u32,
}

impl Edge {
    pub fn order(&self) -> (u32, u32) {
        (self.rule, self.production)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub state: State,
    pub score: Score,
    pub best: Edge,
    pub start: u32,
    pub is_pruned: bool,
}

/// The nodes, with those of the present start found by their state and listed by their end.
#[derive(Default)]
pub(super) struct Store {
    pub nodes: Vec<Node>,
    pub table: HashTable<u32>,
    pub phrases: Vec<Vec<u32>>,
    pub partials: Vec<Vec<u32>>,
}

impl Store {
    #[inline]
    pub fn offer(&mut self, start: u32, state: State, score: Score, edge: Edge) {
        let hash = |state: &State| FxBuildHasher.hash_one(state);
        let nodes = &mut self.nodes;
        if let Some(&id) = self.table.find(hash(&state), |&id| nodes[id as usize].state == state) {
            let node = &mut nodes[id as usize];
            if (score, Reverse(edge.order())) > (node.score, Reverse(node.best.order())) {
                (node.score, node.best) = (score, edge);
            }
            return;
        }
        let id = nodes.len() as u32;
        nodes.push(Node { state, score, best: edge, start, is_pruned: false });
        self.table.insert_unique(hash(&state), id, |&id| hash(&nodes[id as usize].state));
        let lists = if state.is_phrase { &mut self.phrases } else { &mut self.partials };
        lists[state.end as usize].push(id);
    }

    /// Keeps the best nodes of each symbol or production. `kept` counts those of this span so far.
    pub fn prune(&mut self, ids: &mut Vec<u32>, beam: usize, kept: &mut FxHashMap<u32, usize>) {
        if beam < usize::MAX {
            ids.sort_by_key(|&id| Reverse(self.nodes[id as usize].score));
            ids.retain(|&id| {
                let node = &mut self.nodes[id as usize];
                let count = kept.entry(node.state.what).or_default();
                *count += 1;
                node.is_pruned = *count > beam;
                !node.is_pruned
            });
        }
    }
}

impl Leaf {
    pub(super) fn state(&self, productions: &Productions<'_>) -> State {
        let Self { values, end, symbol: what, head, .. } = *self;
        State {
            values,
            end,
            what,
            used: productions.symbol(what).bit.into(),
            head,
            subject: 0,
            linked: 0,
            is_phrase: true,
        }
    }

    pub(super) fn edge(&self) -> Edge {
        Edge { rule: NONE, production: NONE, slot: 0, previous: NONE, child: self.word }
    }
}
