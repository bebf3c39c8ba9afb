//! Reads trees off a full chart, best first, or else the best row of fragments.
//!
//! The chart keeps one way to make each node. The others are worked out again for the few nodes that
//! a runner-up could differ in, so the best tree pays nothing for them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::combine::{Combiner, Found};
use super::{Chart, Edge, Leaf, NONE, Node, Productions, RANK_BITS, Score, States};
use crate::format::syntax::BARE_WORD;

/// Constituents, each before its children and from left to right. Fragments are several roots.
pub type Derivation = Vec<Constituent>;

#[derive(Clone, Copy)]
pub struct Constituent {
    /// Its parent's place in the derivation, and the slot that it fills there.
    pub parent: Option<(usize, usize)>,
    pub symbol: u32,
    pub values: u64,
    pub made: Made,
}

#[derive(Clone, Copy)]
pub enum Made {
    FromWord(usize),
    ByProduction(usize),
}

/// A tree is read off by choosing a way at one node after another. This is an earlier tree with one
/// more choice that is not the best, made after all of that tree's own (Lawler's partition).
#[derive(Clone, Copy)]
struct Departure {
    earlier: Option<usize>,
    turn: usize,
    rank: usize,
}

/// Stands for the choice among the whole sentence's phrases.
const ROOT: u32 = NONE;

pub struct Derivations<'a> {
    chart: &'a Chart,
    leaves: &'a [Leaf],
    combiner: Combiner<'a>,
    /// Every way to make a node, best first.
    ways: FxHashMap<u32, Vec<(Score, Edge)>>,
    departures: Vec<Departure>,
    waiting: BinaryHeap<(Score, Reverse<usize>)>,
    /// The tree that was given last, with its score and the node of each turn.
    last: Option<(usize, Score, Vec<u32>)>,
}

impl<'a> Derivations<'a> {
    pub fn new(
        chart: &'a Chart,
        productions: &'a Productions<'a>,
        states: &'a mut States,
        leaves: &'a [Leaf],
    ) -> Self {
        let mut roots: Vec<_> = chart.roots(productions).collect();
        roots.sort_by_key(|(_, node)| (Reverse(node.score), node.best.order()));
        let way = |&(child, node): &(u32, &Node)| (node.score, Edge { child, ..node.best });
        Self {
            chart,
            leaves,
            combiner: Combiner { productions, states, finished: &chart.finished, tries: 0 },
            waiting: roots.first().map(|(_, node)| (node.score, Reverse(0))).into_iter().collect(),
            ways: [(ROOT, roots.iter().map(way).collect())].into_iter().collect(),
            departures: vec![Departure { earlier: None, turn: 0, rank: 0 }],
            last: None,
        }
    }

    /// The score of the tree that was given last, without its ranks.
    pub fn last_weight(&self) -> Score {
        self.last.as_ref().map_or(0, |last| last.1.saturating_add(1 << (RANK_BITS - 1)) >> RANK_BITS)
    }

    /// The effort since this was last asked.
    pub fn take_effort(&mut self) -> u64 {
        std::mem::take(&mut self.combiner.tries)
    }

    fn queue_runners_up(&mut self, (tree, score, turns): (usize, Score, Vec<u32>)) {
        let own = self.departures[tree];
        for (turn, &node) in turns.iter().enumerate().skip(own.turn) {
            let (earlier, rank) = if turn == own.turn { (own.earlier, own.rank) } else { (Some(tree), 0) };
            if let [(present, _), (next, _), ..] = self.ways_to(node)[rank..] {
                let loss = present.saturating_sub(next);
                self.waiting.push((score.saturating_sub(loss), Reverse(self.departures.len())));
                self.departures.push(Departure { earlier, turn, rank: rank + 1 });
            }
            self.combiner.tries += super::NODE_EFFORT;
        }
    }

    fn ways_to(&mut self, id: u32) -> &[(Score, Edge)] {
        self.ways.entry(id).or_insert_with(|| {
            let (chart, combiner) = (self.chart, &mut self.combiner);
            let target = &chart.store.nodes[id as usize];
            combiner.tries += (self.leaves.len() + chart.rows[target.start as usize].len()) as u64;
            let mut ways = vec![(target.score, target.best)];
            let mut found = |(label, end, score, edge): Found| {
                let is_target = (label.state, end) == (target.label.state, target.end);
                ways.extend((is_target && edge != target.best).then_some((score, edge)))
            };
            for leaf in self.leaves.iter().filter(|leaf| leaf.start == target.start) {
                found(leaf.found());
            }
            for (id, node) in chart.row(target.start) {
                let production = node.best.production;
                let is_for_target = || match target.label.is_phrase() {
                    true => combiner.productions.all[production as usize].rule.parent == target.label.symbol,
                    false => production == target.best.production,
                };
                if node.label.is_phrase() && node.end == target.end {
                    combiner.begin(id, node, |_| true, &mut found);
                } else if !node.label.is_phrase() && node.end < target.end && is_for_target() {
                    combiner.go_on(id, node, |end| end == target.end, &mut found);
                }
            }
            ways[1..].sort_by_key(|&(score, edge)| (Reverse(score), edge.order()));
            ways
        })
    }

    /// The fewest phrases and bare words that cover the sentence; then the fewest bare words; then the heaviest.
    pub fn fragments(&self) -> Derivation {
        let chart = self.chart;
        let mut best = vec![None; chart.length as usize + 1];
        best[chart.length as usize] = Some(((0, 0, Reverse(0)), NONE, NONE));
        for start in (0..chart.length).rev() {
            let choices =
                chart.row(start).filter(|(_, node)| node.label.is_phrase()).filter_map(|(id, node)| {
                    let (symbol, is_bare) = (node.label.symbol, node.label.symbol == BARE_WORD);
                    let is_fragment =
                        node.best.production != NONE && self.combiner.productions.symbol(symbol).is_fragment;
                    let ((count, bare, Reverse(score)), ..) =
                        best[node.end as usize].filter(|_| is_bare || is_fragment)?;
                    let cost =
                        (count + 1, bare + u32::from(is_bare), Reverse(node.score.saturating_add(score)));
                    Some((cost, node.best.rule, id))
                });
            best[start as usize] = choices.min();
        }
        let (mut derivation, mut place) = (Vec::new(), 0);
        while let Some((_, _, id)) = best[place].filter(|_| place < chart.length as usize) {
            self.unfold(id, &mut derivation, |id| chart.store.nodes[id as usize].best);
            place = chart.store.nodes[id as usize].end as usize;
        }
        derivation
    }

    fn unfold(&self, root: u32, derivation: &mut Derivation, mut choose: impl FnMut(u32) -> Edge) {
        let mut stack: SmallVec<[_; 16]> = smallvec![(root, None)];
        while let Some((id, parent)) = stack.pop() {
            let (label, mut edge) = (self.chart.store.nodes[id as usize].label, choose(id));
            let (symbol, values) = (label.symbol, self.combiner.states.get(label).values);
            let made = match edge.production {
                NONE => Made::FromWord(edge.child as usize),
                production => Made::ByProduction(production as usize),
            };
            while edge.production != NONE {
                stack.push((edge.child, Some((derivation.len(), edge.slot as usize))));
                if edge.previous == NONE {
                    break;
                }
                edge = choose(edge.previous);
            }
            derivation.push(Constituent { parent, symbol, values, made });
        }
    }
}

impl Iterator for Derivations<'_> {
    type Item = Derivation;

    fn next(&mut self) -> Option<Derivation> {
        if let Some(last) = self.last.take() {
            self.queue_runners_up(last);
        }
        let (score, Reverse(tree)) = self.waiting.pop()?;
        let departures = std::iter::successors(Some(tree), |&at| self.departures[at].earlier);
        let mut departures: Vec<Departure> = departures.map(|at| self.departures[at]).collect();
        let mut turns = Vec::with_capacity(self.leaves.len() * 2);
        let mut choose = |id: u32| {
            let rank = departures.pop_if(|next| next.turn == turns.len()).map_or(0, |next| next.rank);
            turns.push(id);
            if rank > 0 || id == ROOT {
                self.ways[&id][rank].1
            } else {
                self.chart.store.nodes[id as usize].best
            }
        };
        let mut derivation = Vec::with_capacity(self.leaves.len());
        self.unfold(choose(ROOT).child, &mut derivation, choose);
        self.last = Some((tree, score, turns));
        Some(derivation)
    }
}
