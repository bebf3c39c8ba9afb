//! The nodes of the chart. Each keeps the best way to make it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::combine::Found;
use super::{Label, Leaf, NONE, Score};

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
    pub label: Label,
    pub start: u32,
    pub end: u32,
    pub score: Score,
    pub best: Edge,
    pub is_pruned: bool,
    /// The node that was in its bucket before it, counted from 1.
    earlier: u32,
}

/// The nodes of the present start that end at one place, and that no rule has taken up yet.
#[derive(Default)]
pub(super) struct Waiting {
    /// A stratum, with a node in the low half. One-symbol rules lead only to what comes later in this order.
    pub phrases: BinaryHeap<Reverse<u64>>,
    pub partials: Vec<u32>,
}

/// The nodes, with those of the present start found by their state and listed by their end.
#[derive(Default)]
pub(super) struct Store {
    pub nodes: Vec<Node>,
    pub waiting: Vec<Waiting>,
    /// The latest node of each hash, counted from 1. Chains end at the first of an earlier start, so
    /// that, unlike a library's table, this one is not cleared for each start.
    buckets: Vec<u32>,
    first: u32,
    start: u32,
}

#[inline]
fn hash(state: u32, end: u32) -> usize {
    ((u64::from(end) << 20 ^ u64::from(state)).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 36) as usize
}

impl Store {
    const FIRST_BUCKETS: usize = 1024;

    pub fn clear(&mut self, places: usize) {
        self.nodes.clear();
        self.buckets.clear();
        self.buckets.resize(Self::FIRST_BUCKETS, 0);
        self.waiting.resize_with(self.waiting.len().max(places), Waiting::default);
        for waiting in &mut self.waiting[..places] {
            waiting.phrases.clear();
            waiting.partials.clear();
        }
    }

    pub fn begin_row(&mut self, start: u32) {
        (self.first, self.start) = (self.nodes.len() as u32, start);
    }

    #[cold]
    fn add_buckets(&mut self) {
        self.buckets = vec![0; self.buckets.len() * 4];
        let mask = self.buckets.len() - 1;
        for (id, node) in (self.first + 1..).zip(&mut self.nodes[self.first as usize..]) {
            node.earlier = std::mem::replace(&mut self.buckets[hash(node.label.state, node.end) & mask], id);
        }
    }

    #[inline(always)]
    pub fn offer(&mut self, (label, end, score, edge): Found) {
        let mask = self.buckets.len() - 1;
        let bucket = &mut self.buckets[hash(label.state, end) & mask];
        let mut next = *bucket;
        while next > self.first {
            let node = &mut self.nodes[next as usize - 1];
            if (node.label.state, node.end) == (label.state, end) {
                if (score, Reverse(edge.order())) > (node.score, Reverse(node.best.order())) {
                    (node.score, node.best) = (score, edge);
                }
                return;
            }
            next = node.earlier;
        }
        let id = self.nodes.len() as u32;
        let earlier = std::mem::replace(bucket, id + 1);
        self.nodes.push(Node { label, start: self.start, end, score, best: edge, is_pruned: false, earlier });
        if (id - self.first) as usize > mask / 2 {
            self.add_buckets();
        }
        let waiting = &mut self.waiting[end as usize];
        if label.is_phrase() {
            waiting.phrases.push(Reverse(u64::from(label.stratum) << 32 | u64::from(id)));
        } else {
            waiting.partials.push(id);
        }
    }

    /// Keeps the best of the phrases that no one-symbol rule can improve any more, and returns how many were
    /// judged. Within a cycle, each such batch has gone through one symbol more than the last.
    pub fn prune_phrases(&mut self, end: usize, beam: usize, kept: &mut FxHashMap<u32, usize>) -> usize {
        let phrases = &mut self.waiting[end].phrases;
        let (stratum, mut batch) = (phrases.peek().map(|first| first.0 >> 32), Vec::new());
        while phrases.peek().is_some_and(|next| Some(next.0 >> 32) == stratum) {
            batch.extend(phrases.pop());
        }
        let mut ids: Vec<u32> = batch.iter().map(|key| key.0 as u32).collect();
        self.prune(&mut ids, beam, kept);
        self.waiting[end].phrases.extend(batch.iter().copied());
        batch.len()
    }

    /// Marks all but the best nodes of each symbol or production. `kept` counts those of this span so far.
    pub fn prune(&mut self, ids: &mut [u32], beam: usize, kept: &mut FxHashMap<u32, usize>) {
        ids.sort_by_key(|&id| Reverse(self.nodes[id as usize].score));
        for &mut id in ids {
            let node = &mut self.nodes[id as usize];
            let kind = if node.label.is_phrase() { node.label.symbol } else { node.best.production };
            let count = kept.entry(kind).or_default();
            *count += 1;
            node.is_pruned = *count > beam;
        }
    }
}

impl Leaf {
    pub(super) fn found(&self) -> Found {
        let edge = Edge { rule: NONE, production: NONE, slot: 0, previous: NONE, child: self.word };
        (self.label, self.end, self.score, edge)
    }
}
