//! The phrases of the starts that are done, found by place and symbol.

use super::{Node, Productions, Score};

#[derive(Clone, Copy, Default)]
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
    /// For each place, the row of the beginnings that are worth trying before it.
    promising: Vec<u64>,
    row_size: usize,
    /// Scratch space, zero between uses: for each symbol, its count and then where its next phrase goes.
    cursors: Vec<u32>,
}

impl Finished {
    pub fn reset(&mut self, places: usize, productions: &Productions<'_>) {
        (self.stride, self.row_size) =
            (productions.symbol_count().div_ceil(64), productions.beginnings.complete.len());
        self.cursors.resize(productions.symbol_count(), 0);
        self.promising.clear();
        (0..places).for_each(|_| self.promising.extend_from_slice(&productions.beginnings.complete));
        self.phrases.clear();
        self.bounds.clear();
        self.bounds.push(0);
        self.presence.clear();
        self.presence.resize(places * self.stride, Presence::default());
    }

    /// Adds the phrases among the nodes from `first` on.
    pub fn add(&mut self, start: u32, nodes: &[Node], first: usize, productions: &Productions<'_>) {
        let row = (first as u32..).zip(&nodes[first..]);
        let phrases = row.filter(|(_, node)| node.state.is_phrase && !node.is_pruned);
        let presence = &mut self.presence[start as usize * self.stride..][..self.stride];
        for symbol in phrases.clone().map(|(_, node)| node.state.what as usize) {
            self.cursors[symbol] += 1;
            presence[symbol / 64].symbols |= 1 << (symbol % 64);
        }
        let promising = &mut self.promising[start as usize * self.row_size..];
        let (first_run, mut end) = (self.bounds.len() - 1, self.phrases.len() as u32);
        for (word, presence) in (0..).zip(presence) {
            presence.first_run = self.bounds.len() as u32 - 1;
            let mut symbols = presence.symbols;
            while symbols != 0 {
                let symbol = word * 64 + symbols.trailing_zeros();
                symbols &= symbols - 1;
                productions.beginnings.allow(symbol, promising);
                end += std::mem::replace(&mut self.cursors[symbol as usize], end);
                self.bounds.push(end);
            }
        }
        self.phrases.resize(end as usize, Phrase::default());
        for (id, node) in phrases {
            let cursor = &mut self.cursors[node.state.what as usize];
            self.phrases[*cursor as usize] = Phrase::of(id, node);
            *cursor += 1;
        }
        for &end in &self.bounds[first_run + 1..] {
            self.cursors[self.phrases[end as usize - 1].symbol as usize] = 0;
        }
    }

    #[inline]
    pub fn promising(&self, place: u32) -> &[u64] {
        &self.promising[place as usize * self.row_size..]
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
