//! The nodes of the chart. Each keeps the best way to make it.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::{Leaf, NONE, Productions, Score};

/// All that the rest of the parse can tell about a phrase or a half-matched rule, beside its start.
#[derive(Clone, Copy, PartialEq, Eq)]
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

impl State {
    /// Its products do not wait for one another, as those of a derived hash do.
    #[inline]
    fn hash(&self) -> usize {
        let pair = |high: u32, low: u32| u64::from(high) << 32 | u64::from(low);
        let sum = self.values.wrapping_mul(0x9E37_79B9_7F4A_7C15)
            ^ pair(self.what, self.end).wrapping_mul(0xD6E8_FEB8_6659_FD93)
            ^ pair(self.head, self.used).wrapping_mul(0xA076_1D64_78BD_642F)
            ^ pair(self.subject, self.linked).wrapping_mul(0xE703_7ED1_A0B4_28DB);
        ((sum ^ sum >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as usize
    }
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
    /// The node that was in its bucket before it, counted from 1.
    earlier: u32,
}

/// The nodes, with those of the present start found by their state and listed by their end.
#[derive(Default)]
pub(super) struct Store {
    pub nodes: Vec<Node>,
    pub phrases: Vec<Vec<u32>>,
    pub partials: Vec<Vec<u32>>,
    /// The latest node of each hash, counted from 1. Chains end at the first of an earlier start, so
    /// that, unlike a library's table, this one is not cleared for each start.
    buckets: Vec<u32>,
    first: u32,
}

impl Store {
    const FIRST_BUCKETS: usize = 512;

    pub fn clear(&mut self, places: usize) {
        self.nodes.clear();
        self.buckets.clear();
        self.buckets.resize(Self::FIRST_BUCKETS, 0);
        for lists in [&mut self.phrases, &mut self.partials] {
            lists.resize_with(lists.len().max(places), Vec::new);
            lists[..places].iter_mut().for_each(Vec::clear);
        }
    }

    pub fn begin_row(&mut self) {
        self.first = self.nodes.len() as u32;
    }

    #[cold]
    fn add_buckets(&mut self) {
        self.buckets = vec![0; self.buckets.len() * 4];
        let mask = self.buckets.len() - 1;
        for (id, node) in (self.first + 1..).zip(&mut self.nodes[self.first as usize..]) {
            node.earlier = std::mem::replace(&mut self.buckets[node.state.hash() & mask], id);
        }
    }

    #[inline(always)]
    pub fn offer(&mut self, start: u32, state: State, score: Score, edge: Edge) {
        let mask = self.buckets.len() - 1;
        let bucket = &mut self.buckets[state.hash() & mask];
        let mut next = *bucket;
        while next > self.first {
            let node = &mut self.nodes[next as usize - 1];
            if node.state == state {
                if (score, Reverse(edge.order())) > (node.score, Reverse(node.best.order())) {
                    (node.score, node.best) = (score, edge);
                }
                return;
            }
            next = node.earlier;
        }
        let id = self.nodes.len() as u32;
        let earlier = std::mem::replace(bucket, id + 1);
        self.nodes.push(Node { state, score, best: edge, start, is_pruned: false, earlier });
        if (id - self.first) as usize > mask / 2 {
            self.add_buckets();
        }
        let lists = if state.is_phrase { &mut self.phrases } else { &mut self.partials };
        lists[state.end as usize].push(id);
    }

    /// Keeps the best nodes of each symbol or production. `kept` counts those of this span so far.
    #[inline]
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
