//! The cells where a row may match, earliest row first and then leftmost.
//!
//! It is a binary heap of its own because cells leave from the middle, and because their labels
//! change, though never their order.

use super::word::{CellId, Word};

#[derive(Default)]
pub struct Queue {
    heap: Vec<CellId>,
    /// The cell that was queued last. It is most often the next to leave, and so stays out of the heap.
    newest: Option<CellId>,
}

impl Queue {
    #[inline]
    pub fn first(&self, word: &mut Word) -> Option<CellId> {
        match (self.newest, self.heap.first().copied()) {
            (Some(newest), Some(top)) if precedes(word, top, newest) => Some(top),
            (newest, top) => newest.or(top),
        }
    }

    pub fn clear(&mut self, word: &mut Word) {
        self.newest = None;
        self.heap.drain(..).for_each(|id| word[id].slot = 0);
    }

    #[inline]
    pub fn remove(&mut self, word: &mut Word, id: CellId) {
        if self.newest.take_if(|newest| *newest == id).is_none()
            && let Some(at) = std::mem::take(&mut word[id].slot).checked_sub(1)
            && let Some(last) = self.heap.pop().filter(|&last| last != id)
        {
            self.settle(word, last, at as usize);
        }
    }

    #[inline]
    pub fn set(&mut self, word: &mut Word, id: CellId, row: u32) {
        word[id].row = row;
        if let Some(at) = word[id].slot.checked_sub(1) {
            self.settle(word, id, at as usize);
        } else if let Some(older) = self.newest.replace(id).filter(|&older| older != id) {
            self.heap.push(older);
            self.settle(word, older, self.heap.len() - 1);
        }
    }

    /// Puts a cell at `at`, and moves it up or down to its place.
    fn settle(&mut self, word: &mut Word, id: CellId, mut at: usize) {
        let heap = &mut self.heap;
        loop {
            let parent = at.checked_sub(1).map(|at| at / 2).filter(|&up| precedes(word, id, heap[up]));
            let child = || {
                let left = *heap.get(2 * at + 1)?;
                let is_right = heap.get(2 * at + 2).is_some_and(|&right| precedes(word, right, left));
                Some(2 * at + 1 + usize::from(is_right)).filter(|&down| precedes(word, heap[down], id))
            };
            let Some(other) = parent.or_else(child) else { break };
            heap[at] = heap[other];
            word[heap[at]].slot = at as u32 + 1;
            at = other;
        }
        heap[at] = id;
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
