//! The cells where a row may match, earliest row first and then leftmost.
//!
//! It is a binary heap of its own because cells leave from the middle, and because their labels
//! change, though never their order.

use super::word::{CellId, Word};

#[derive(Default)]
pub struct Queue(Vec<CellId>);

impl Queue {
    #[inline]
    pub fn first(&self) -> Option<CellId> {
        self.0.first().copied()
    }

    #[inline]
    pub fn clear(&mut self, word: &mut Word) {
        self.0.drain(..).for_each(|id| word[id].slot = 0);
    }

    /// Gives a cell its row, or takes it out if it has none.
    #[inline]
    pub fn set(&mut self, word: &mut Word, id: CellId, row: Option<u32>) {
        match (row, word[id].slot.checked_sub(1)) {
            (None, None) => {}
            (None, Some(at)) => {
                word[id].slot = 0;
                if let Some(last) = self.0.pop().filter(|&last| last != id) {
                    self.settle(word, last, at as usize);
                }
            }
            (Some(row), at) => {
                word[id].row = row;
                if at.is_none() {
                    self.0.push(id);
                }
                self.settle(word, id, at.map_or(self.0.len() - 1, |at| at as usize));
            }
        }
    }

    /// Puts a cell at `at`, and moves it up or down to its place.
    #[inline]
    fn settle(&mut self, word: &mut Word, id: CellId, mut at: usize) {
        while self.0.len() > 1 {
            let parent = at.checked_sub(1).map(|at| at / 2).filter(|&up| precedes(word, id, self.0[up]));
            let child = || {
                let left = *self.0.get(2 * at + 1)?;
                let is_right = self.0.get(2 * at + 2).is_some_and(|&right| precedes(word, right, left));
                Some(2 * at + 1 + usize::from(is_right)).filter(|&down| precedes(word, self.0[down], id))
            };
            let Some(other) = parent.or_else(child) else { break };
            self.0[at] = self.0[other];
            word[self.0[at]].slot = at as u32 + 1;
            at = other;
        }
        self.0[at] = id;
        word[id].slot = at as u32 + 1;
    }
}

#[inline]
fn precedes(word: &mut Word, a: CellId, b: CellId) -> bool {
    if word[a].row != word[b].row {
        return word[a].row < word[b].row;
    }
    word.keep_labels();
    word[a].label < word[b].label
}
