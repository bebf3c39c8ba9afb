//! What the rules as a whole say of each symbol, so that the chart makes fewer phrases and tells fewer apart.

use std::collections::VecDeque;

use super::Production;
use crate::bits::members;
use crate::format::syntax::Syntax;

/// The tables grow with the square of the symbols and tests, so a grammar with more has none.
const MOST_OUTLINED: usize = 2048;

/// Sets of numbers, as rows of bits.
#[derive(Clone, Default)]
pub(super) struct Sets {
    words: Vec<u64>,
    stride: usize,
}

impl Sets {
    fn new(count: usize, members: usize) -> Self {
        let mut sets = Self::default();
        sets.reset(count, members, 0);
        sets
    }

    pub fn reset(&mut self, count: usize, members: usize, word: u64) {
        self.stride = members.div_ceil(64);
        self.words.clear();
        self.words.resize(count * self.stride, word);
    }

    #[inline]
    pub fn get(&self, set: u32) -> &[u64] {
        &self.words[set as usize * self.stride..][..self.stride]
    }

    fn insert(&mut self, set: u32, member: u32) {
        self.words[set as usize * self.stride + member as usize / 64] |= 1 << (member % 64);
    }

    #[inline]
    pub fn insert_all(&mut self, set: u32, members: &[u64]) {
        let words = &mut self.words[set as usize * self.stride..];
        words.iter_mut().zip(members).for_each(|(word, members)| *word |= members);
    }

    /// Makes each set hold the sets that `flows` lead to it from.
    fn spread(&mut self, mut flows: Vec<(u32, u32)>) {
        flows.sort_unstable_by_key(|&(from, to)| u64::from(from) << 32 | u64::from(to));
        flows.dedup();
        let mut flows_from: Vec<&[(u32, u32)]> =
            vec![&[]; flows.last().map_or(0, |last| last.0 as usize + 1)];
        flows.chunk_by(|a, b| a.0 == b.0).for_each(|own| flows_from[own[0].0 as usize] = own);
        let mut is_open = vec![true; flows_from.len()];
        let mut open: VecDeque<usize> = (0..flows_from.len()).collect();
        while let Some(from) = open.pop_front() {
            is_open[from] = false;
            for to in flows_from[from].iter().map(|flow| flow.1 as usize) {
                let mut gained = 0;
                for at in 0..self.stride {
                    let (from, to) = (from * self.stride + at, to * self.stride + at);
                    gained |= self.words[from] & !self.words[to];
                    self.words[to] |= self.words[from];
                }
                if gained != 0 && is_open.get_mut(to).is_some_and(|is_open| !std::mem::replace(is_open, true))
                {
                    open.push_back(to);
                }
            }
        }
    }
}

pub(super) struct Outline {
    /// For each symbol, those that can start right after it in a full parse. The last set is for the sentence's start.
    followers: Sets,
    /// For each symbol, the tests that a rule may yet make of its head word.
    tests: Sets,
    symbols: u32,
}

impl Outline {
    pub fn new(syntax: &Syntax, productions: &[Production<'_>]) -> Option<Self> {
        let count = syntax.symbols.len();
        if count.max(syntax.tests.len()) > MOST_OUTLINED {
            return None;
        }
        let (mut corners, mut tests) = (Sets::new(count, count), Sets::new(count, syntax.tests.len()));
        let (mut firsts, mut lasts, mut heads, mut neighbours) = (vec![], vec![], vec![], vec![]);
        for production in productions {
            let (parent, symbol) =
                (production.rule.parent, |slot: u32| production.slots[slot as usize].symbol);
            firsts.extend(members(production.next(0)).map(|slot| (symbol(slot), parent)));
            heads.push((parent, symbol(production.head as u32)));
            for (at, slot) in (0..).zip(&production.slots) {
                let (next, may_end) = production.after(at);
                neighbours.extend(members(next).map(|next| (slot.symbol, symbol(next))));
                lasts.extend(may_end.then_some((parent, slot.symbol)));
                slot.tests.iter().for_each(|&(test, _)| tests.insert(slot.symbol, test));
            }
        }
        (0..count as u32).for_each(|symbol| corners.insert(symbol, symbol));
        corners.spread(firsts);
        tests.spread(heads);
        let (mut followers, symbols) = (Sets::new(count + 1, count), count as u32);
        let starts = (0..).zip(&syntax.symbols).filter(|(_, symbol)| symbol.is_start);
        for (before, after) in neighbours.into_iter().chain(starts.map(|(start, _)| (symbols, start))) {
            followers.insert_all(before, corners.get(after));
        }
        followers.spread(lasts);
        Some(Self { followers, tests, symbols })
    }

    pub fn at_start(&self) -> &[u64] {
        self.followers.get(self.symbols)
    }

    #[inline]
    pub fn followers_of(&self, symbol: u32) -> &[u64] {
        self.followers.get(symbol)
    }

    pub fn tests_of(&self, symbol: u32) -> &[u64] {
        self.tests.get(symbol)
    }
}
