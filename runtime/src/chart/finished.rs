//! The phrases of the starts that are done, found by place and symbol.

use super::{Node, Score};
use crate::bits::{has, members};
use crate::format::syntax::BARE_WORD;

#[derive(Clone, Copy, Default)]
pub(super) struct Phrase {
    pub score: Score,
    pub state: u32,
    pub end: u32,
    pub node: u32,
}

#[derive(Default)]
pub(super) struct Finished {
    phrases: Vec<Phrase>,
    /// Run `n`, the phrases of one start and one symbol, is `phrases[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<u32>,
    /// For each place, `stride` words with a bit for each symbol that begins there. The bare word's is always set.
    symbols: Vec<u64>,
    /// For each of those words, the run of its first symbol.
    first_runs: Vec<u32>,
    stride: usize,
    /// Scratch space: for each symbol of a row, its count and then where its next phrase goes.
    cursors: Vec<u32>,
}

impl Finished {
    pub fn reset(&mut self, places: usize, symbols: usize) {
        self.stride = symbols.div_ceil(64);
        self.cursors.resize(symbols, 0);
        self.phrases.clear();
        self.bounds.clear();
        self.bounds.push(0);
        self.first_runs.resize(places * self.stride, 0);
        self.symbols.clear();
        self.symbols.resize(places * self.stride, 0);
        self.symbols.iter_mut().step_by(self.stride).for_each(|first| *first = 1 << BARE_WORD);
    }

    /// Adds these phrases, which have one start.
    pub fn add(&mut self, start: u32, nodes: &[Node], ids: &[u32]) {
        let row = start as usize * self.stride..(start as usize + 1) * self.stride;
        let (symbols, cursors) = (&mut self.symbols[row.clone()], self.cursors.as_mut_slice());
        let phrases = ids.iter().map(|&id| (id, &nodes[id as usize]));
        cursors[BARE_WORD as usize] = 0;
        for symbol in phrases.clone().map(|(_, node)| node.label.symbol as usize) {
            let (word, cursor) = (&mut symbols[symbol / 64], &mut cursors[symbol]);
            *cursor = *cursor * (*word >> (symbol % 64) & 1) as u32 + 1;
            *word |= 1 << (symbol % 64);
        }
        let mut end = self.phrases.len() as u32;
        for (at, (&mut word, first_run)) in symbols.iter_mut().zip(&mut self.first_runs[row]).enumerate() {
            *first_run = self.bounds.len() as u32 - 1;
            for bit in members(word) {
                end += std::mem::replace(&mut cursors[at * 64 + bit as usize], end);
                self.bounds.push(end);
            }
        }
        self.phrases.resize(end as usize, Phrase::default());
        for (id, &Node { label, end, score, .. }) in phrases {
            let cursor = &mut cursors[label.symbol as usize];
            self.phrases[*cursor as usize] = Phrase { score, state: label.state, end, node: id };
            *cursor += 1;
        }
    }

    #[inline]
    pub fn symbols_at(&self, start: u32) -> &[u64] {
        &self.symbols[start as usize * self.stride..]
    }

    #[inline]
    pub fn begins(&self, start: u32, symbol: u32) -> bool {
        has(self.symbols_at(start), symbol)
    }

    /// No rule has the bare word as a child.
    #[inline]
    pub fn at(&self, start: u32, symbol: u32) -> &[Phrase] {
        let (at, bit) = (start as usize * self.stride + symbol as usize / 64, 1 << (symbol % 64));
        if self.symbols[at] & bit == 0 {
            return &[];
        }
        let run = (self.first_runs[at] + (self.symbols[at] & (bit - 1)).count_ones()) as usize;
        &self.phrases[self.bounds[run] as usize..self.bounds[run + 1] as usize]
    }
}
