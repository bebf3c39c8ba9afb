//! The word under rewriting: a linked list whose cells also know their order.

use crate::format::scheme::{END, Indexes, OUTSIDE, START, Symbol};

pub type CellId = u32;

const NOWHERE: CellId = 0;
pub const FIRST: CellId = 1;
pub const LAST: CellId = 2;
/// The gap between the labels of neighbours, where there is room for it.
const STRIDE: u64 = 1 << 32;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Token {
    pub symbol: Symbol,
    /// The byte of the input that it stems from.
    pub origin: u32,
    pub indexes: Indexes,
}

impl Token {
    #[inline]
    pub fn new(symbol: Symbol, origin: usize) -> Self {
        Self { symbol, origin: origin as u32, indexes: Indexes::default() }
    }
}

#[derive(Clone, Copy)]
pub struct Cell {
    pub token: Token,
    pub previous: CellId,
    pub next: CellId,
    /// Labels grow along the word, so two cells are compared without a walk. See [`Word::keep_labels`].
    pub label: u64,
    /// While the cell is queued: the first row that may match here, and one more than its place there.
    pub row: u32,
    pub slot: u32,
}

/// The `length` cells between two others.
#[derive(Clone, Copy, PartialEq)]
pub struct Stretch {
    pub before: CellId,
    pub after: CellId,
    pub length: usize,
}

#[derive(Default)]
pub struct Word {
    cells: Vec<Cell>,
    free: Vec<CellId>,
    has_labels: bool,
}

impl std::ops::Index<CellId> for Word {
    type Output = Cell;

    #[inline]
    fn index(&self, id: CellId) -> &Cell {
        &self.cells[id as usize]
    }
}

impl std::ops::IndexMut<CellId> for Word {
    #[inline]
    fn index_mut(&mut self, id: CellId) -> &mut Cell {
        &mut self.cells[id as usize]
    }
}

impl Word {
    pub fn load(&mut self, tokens: &[Token]) {
        let edge = |symbol, previous, next, label| Cell {
            token: Token::new(symbol, 0),
            previous,
            next,
            label,
            row: 0,
            slot: 0,
        };
        self.has_labels = false;
        self.free.clear();
        self.cells.clear();
        self.cells.extend([
            edge(OUTSIDE, NOWHERE, NOWHERE, 0),
            edge(START, NOWHERE, LAST, 0),
            edge(END, FIRST, NOWHERE, u64::MAX),
        ]);
        let cell = |(id, &token)| Cell { token, previous: id - 1, next: id + 1, label: 0, row: 0, slot: 0 };
        self.cells.extend((LAST + 1..).zip(tokens).map(cell));
        if !tokens.is_empty() {
            let last = self.cells.len() as CellId - 1;
            (self[FIRST].next, self[LAST + 1].previous) = (LAST + 1, FIRST);
            (self[last].next, self[LAST].previous) = (LAST, last);
        }
    }

    /// Labels mean nothing until this is called. A scheme with one cursor never needs them.
    #[inline]
    pub fn keep_labels(&mut self) {
        if !std::mem::replace(&mut self.has_labels, true) {
            self.label(Stretch { before: FIRST, after: LAST, length: self.len() });
        }
    }

    pub fn len(&self) -> usize {
        self.cells.len() - self.free.len() - 3
    }

    /// The symbols between the two edges, with their cells.
    pub fn iter(&self) -> impl Iterator<Item = (CellId, &Token)> {
        let ids = std::iter::successors(Some(self[FIRST].next), |&id| Some(self[id].next));
        ids.take_while(|&id| id != LAST).map(|id| (id, &self[id].token))
    }

    #[inline]
    pub fn back(&self, from: CellId, count: u32) -> CellId {
        (0..count).fold(from, |id, _| self[id].previous)
    }

    /// The `count` cells from `first` to `last`, without the word's edges.
    #[inline(always)]
    pub fn covered(&self, first: CellId, last: CellId, count: usize) -> Stretch {
        Stretch {
            before: if first == FIRST { FIRST } else { self[first].previous },
            after: if last == LAST { LAST } else { self[last].next },
            length: count - usize::from(first == FIRST) - usize::from(last == LAST),
        }
    }

    /// The stretch with up to so many more cells on each side.
    #[inline]
    pub fn widened(&self, mut stretch: Stretch, left: usize, right: usize) -> Stretch {
        for _ in 0..left {
            if stretch.before == FIRST {
                break;
            }
            (stretch.before, stretch.length) = (self[stretch.before].previous, stretch.length + 1);
        }
        for _ in 0..right {
            if stretch.after == LAST {
                break;
            }
            (stretch.after, stretch.length) = (self[stretch.after].next, stretch.length + 1);
        }
        stretch
    }

    /// The cells whose labels change if the stretch comes to hold `length` cells. Where labels are
    /// crowded, it widens until their range exceeds the square of their count, which makes the work
    /// logarithmic over many insertions (Dietz and Sleator's rule).
    pub fn relabelled(&self, stretch: Stretch, length: usize) -> Stretch {
        let range = |wide: Stretch| self[wide.after].label - self[wide.before].label;
        if range(stretch) > length as u64 {
            return stretch;
        }
        let mut wide = stretch;
        loop {
            let count = wide.length - stretch.length + length;
            if range(wide) / (count as u64 + 1) > count as u64 * 16
                || (wide.before, wide.after) == (FIRST, LAST)
            {
                return wide;
            }
            wide = self.widened(wide, count, count);
        }
    }

    /// Puts tokens in the place of a stretch, none of whose cells may be queued, and reports their cells.
    #[inline(always)]
    pub fn replace(&mut self, stretch: Stretch, tokens: &[Token], mut placed: impl FnMut(CellId, Symbol)) {
        let window = (self.has_labels && tokens.len() > stretch.length)
            .then(|| self.relabelled(stretch, tokens.len()));
        let (reused, added) = tokens.split_at(stretch.length.min(tokens.len()));
        let (mut last, mut next) = (stretch.before, self[stretch.before].next);
        for token in reused {
            placed(next, token.symbol);
            let cell = &mut self[next];
            (cell.token, last, next) = (*token, next, cell.next);
        }
        while next != stretch.after {
            self.free.push(next);
            next = self[next].next;
        }
        for &token in added {
            let id = self.allocate(Cell { token, previous: last, next, label: 0, row: 0, slot: 0 });
            placed(id, token.symbol);
            (self[last].next, last) = (id, id);
        }
        (self[last].next, self[next].previous) = (next, last);
        if let Some(window) = window {
            self.label(Stretch { length: window.length + added.len(), ..window });
        }
    }

    #[inline]
    fn allocate(&mut self, cell: Cell) -> CellId {
        if let Some(id) = self.free.pop() {
            self[id] = cell;
            return id;
        }
        self.cells.push(cell);
        self.cells.len() as CellId - 1
    }

    /// At an edge the labels keep their distance from it, so a word can grow there without crowding.
    fn label(&mut self, stretch: Stretch) {
        let (low, high, gaps) =
            (self[stretch.before].label, self[stretch.after].label, stretch.length as u64 + 1);
        let step = ((high - low) / gaps).min(STRIDE);
        let mut label = match (stretch.before, stretch.after) {
            (FIRST, LAST) => (high - step * gaps) / 2,
            (FIRST, _) => high - step * gaps,
            _ => low,
        };
        let mut id = self[stretch.before].next;
        while id != stretch.after {
            label += step;
            let cell = &mut self[id];
            (cell.label, id) = (label, cell.next);
        }
    }
}
