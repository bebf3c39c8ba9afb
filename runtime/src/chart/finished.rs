//! The phrases of the starts that are done, found by place and symbol.

use super::{Node, Score};

#[derive(Clone, Copy, Default)]
pub(super) struct Phrase {
    pub score: Score,
    pub state: u32,
    pub end: u32,
    pub node: u32,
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
        self.presence.clear();
        self.presence.resize(places * self.stride, Presence::default());
    }

    /// Adds these phrases, which have one start.
    pub fn add(&mut self, start: u32, nodes: &[Node], ids: &[u32]) {
        let presence = &mut self.presence[start as usize * self.stride..][..self.stride];
        let phrases = ids.iter().map(|&id| (id, &nodes[id as usize]));
        for symbol in phrases.clone().map(|(_, node)| node.label.symbol as usize) {
            let (symbols, cursor) = (&mut presence[symbol / 64].symbols, &mut self.cursors[symbol]);
            *cursor = *cursor * (*symbols >> (symbol % 64) & 1) as u32 + 1;
            *symbols |= 1 << (symbol % 64);
        }
        let mut end = self.phrases.len() as u32;
        for (word, presence) in presence.iter_mut().enumerate() {
            presence.first_run = self.bounds.len() as u32 - 1;
            let mut symbols = presence.symbols;
            while symbols != 0 {
                end +=
                    std::mem::replace(&mut self.cursors[word * 64 + symbols.trailing_zeros() as usize], end);
                symbols &= symbols - 1;
                self.bounds.push(end);
            }
        }
        self.phrases.resize(end as usize, Phrase::default());
        for (id, &Node { label, end, score, .. }) in phrases {
            let cursor = &mut self.cursors[label.symbol as usize];
            self.phrases[*cursor as usize] = Phrase { score, state: label.state, end, node: id };
            *cursor += 1;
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
