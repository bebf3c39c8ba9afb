//! The phrases of the starts that are done, found by place and symbol.

use super::{Node, Score};

#[derive(Clone, Copy)]
pub(super) struct Phrase {
    pub values: u64,
    pub score: Score,
    pub symbol: u32,
    pub head: u32,
    pub end: u32,
    pub node: u32,
}

impl Phrase {
    pub fn of(id: u32, node: &Node) -> Self {
        let state = &node.state;
        Self {
            values: state.values,
            score: node.score,
            symbol: state.what,
            head: state.head,
            end: state.end,
            node: id,
        }
    }
}

/// For 64 symbols at one place: which of them begin there, and the run of the first that does.
#[derive(Clone, Copy, Default)]
struct Presence {
    symbols: u64,
    first_run: u32,
}

#[derive(Default)]
pub(super) struct Finished {
    phrases: Vec<Phrase>,
    /// Run `n`, the phrases of one start and one symbol, is `phrases[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<u32>,
    /// `stride` for each place.
    presence: Vec<Presence>,
    stride: usize,
}

impl Finished {
    pub fn reset(&mut self, places: usize, symbols: usize) {
        self.stride = symbols.div_ceil(64);
        self.phrases.clear();
        self.bounds.clear();
        self.bounds.push(0);
        self.presence.clear();
        self.presence.resize(places * self.stride, Presence::default());
    }

    pub fn add(&mut self, start: u32, phrases: impl Iterator<Item = Phrase>) {
        let mut end = self.phrases.len();
        self.phrases.extend(phrases);
        let added = &mut self.phrases[end..];
        added.sort_unstable_by_key(|phrase| u64::from(phrase.symbol) << 32 | u64::from(phrase.node));
        for run in added.chunk_by(|a, b| a.symbol == b.symbol) {
            let symbol = run[0].symbol as usize;
            let presence = &mut self.presence[start as usize * self.stride + symbol / 64];
            if presence.symbols == 0 {
                presence.first_run = self.bounds.len() as u32 - 1;
            }
            presence.symbols |= 1 << (symbol % 64);
            end += run.len();
            self.bounds.push(end as u32);
        }
    }

    #[inline]
    fn presence(&self, start: u32, symbol: u32) -> Presence {
        self.presence[start as usize * self.stride + symbol as usize / 64]
    }

    #[inline]
    pub fn begins(&self, start: u32, symbol: u32) -> bool {
        self.presence(start, symbol).symbols & (1 << (symbol % 64)) != 0
    }

    #[inline]
    pub fn at(&self, start: u32, symbol: u32) -> &[Phrase] {
        let (presence, bit) = (self.presence(start, symbol), 1 << (symbol % 64));
        if presence.symbols & bit == 0 {
            return &[];
        }
        let run = (presence.first_run + (presence.symbols & (bit - 1)).count_ones()) as usize;
        &self.phrases[self.bounds[run] as usize..self.bounds[run + 1] as usize]
    }
}
