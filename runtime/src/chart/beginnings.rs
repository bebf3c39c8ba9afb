//! The ways to begin one of the grammar's own productions, numbered so that a row of bits can say which
//! are worth trying before some place: those that are complete at once, and those whose next child starts there.

use std::ops::Range;

use super::Production;
use super::gate::Gate;
use super::productions::{Filling, members};

#[derive(Clone, Copy)]
pub(super) struct Beginning {
    pub production: u32,
    pub gate: Gate,
    pub filling: Filling,
}

impl Beginning {
    pub fn all(number: u32, production: &Production<'_>) -> impl Iterator<Item = Self> {
        members(production.next(0)).map(move |slot| Self {
            production: number,
            gate: production.gates[slot as usize],
            filling: production.filling(0, slot),
        })
    }
}

#[derive(Default)]
pub(super) struct Beginnings {
    /// Ordered by the symbol of the first child.
    all: Vec<Beginning>,
    /// Those of symbol `n` are `all[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<u32>,
    /// The row of a place where nothing starts.
    pub complete: Vec<u64>,
    /// For each symbol, the words of a row with the bits of the beginnings that it can continue.
    continued: Vec<Vec<(u32, u64)>>,
}

impl Beginnings {
    pub fn new(productions: &[Production<'_>], symbols: usize) -> Self {
        let mut all: Vec<_> = (0..).zip(productions).flat_map(|(at, own)| Beginning::all(at, own)).collect();
        all.sort_by_cached_key(|beginning| beginning.gate.symbol);
        let (mut complete, mut continued) = (vec![0; all.len() / 64 + 1], vec![Vec::new(); symbols]);
        for (at, &Beginning { production, filling, .. }) in all.iter().enumerate() {
            let (production, word, bit) = (&productions[production as usize], at as u32 / 64, 1 << (at % 64));
            complete[word as usize] |= if filling.is_complete { bit } else { 0 };
            for next in members(filling.next) {
                let words: &mut Vec<(u32, u64)> =
                    &mut continued[production.slots[next as usize].symbol as usize];
                match words.last_mut() {
                    Some(last) if last.0 == word => last.1 |= bit,
                    _ => words.push((word, bit)),
                }
            }
        }
        let bounds =
            (0..=symbols as u32).map(|symbol| all.partition_point(|own| own.gate.symbol < symbol) as u32);
        Self { bounds: bounds.collect(), all, complete, continued }
    }

    /// Notes in a place's row that this symbol starts there.
    #[inline]
    pub fn allow(&self, symbol: u32, row: &mut [u64]) {
        for &(word, bits) in self.continued.get(symbol as usize).into_iter().flatten() {
            row[word as usize] |= bits;
        }
    }

    /// Those with this first child that the row allows.
    #[inline(always)]
    pub fn allowed<'a>(&'a self, symbol: u32, row: &'a [u64]) -> impl Iterator<Item = &'a Beginning> {
        let (Range { start: mut next, end }, mut first, mut bits) = (self.of(symbol), 0, 0_u64);
        std::iter::from_fn(move || {
            while bits == 0 {
                let count = Some((64 - next % 64).min(end - next)).filter(|&count| count > 0)?;
                (first, bits) = (next, row[next / 64] >> (next % 64) & u64::MAX >> (64 - count));
                next += count;
            }
            let lowest = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            self.all.get(first + lowest)
        })
    }

    #[inline]
    fn of(&self, symbol: u32) -> Range<usize> {
        match self.bounds.get(symbol as usize..) {
            Some(&[start, end, ..]) => start as usize..end as usize,
            _ => 0..0,
        }
    }
}
