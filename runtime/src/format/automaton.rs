//! Maps strings to numbers by a minimal automaton, laid out as a double array.
//!
//! Shared endings keep it small, as in `fst`. Unlike there, a step is one load and one comparison,
//! which is what the speed of word analysis rests on.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::wire::Damaged;

/// A label and a target. The arc from `state` with `label` is at `state ^ label`.
type Unit = [u8; 5];

// UTF-8 never uses these two bytes.
const VACANT: u8 = 0xFE;
/// The label of the arc whose target is the value of the key that ends here.
const VALUE: u8 = 0xFF;
const BLOCK: usize = 256;
/// A vacancy that this many later ones have been preferred to is given up.
const PATIENCE: usize = 64;

type Arcs = SmallVec<[(u8, u32); 3]>;

/// The automaton's bytes. The keys must be sorted and distinct, and hold only bytes of UTF-8.
pub fn build<K: AsRef<[u8]>>(entries: impl IntoIterator<Item = (K, u32)>) -> Vec<u8> {
    let mut layout = Layout::default();
    let (mut previous, mut open) = (Vec::new(), vec![Arcs::new()]);
    for (key, value) in entries {
        let key = key.as_ref();
        let shared = previous.iter().zip(key).take_while(|(a, b)| a == b).count();
        layout.close(&mut open, &previous, shared);
        open.resize_with(key.len() + 1, Arcs::new);
        open[key.len()].push((VALUE, value));
        key.clone_into(&mut previous);
    }
    layout.close(&mut open, &previous, 0);
    let root = layout.state(open.swap_remove(0));
    [layout.units.as_flattened(), &root.to_le_bytes()].concat()
}

#[derive(Default)]
struct Layout {
    units: Vec<Unit>,
    is_state: Vec<bool>,
    vacancies: VecDeque<usize>,
    states: FxHashMap<Arcs, u32>,
}

impl Layout {
    /// Fixes the states on the path of `key` that lie deeper than `depth`.
    fn close(&mut self, open: &mut Vec<Arcs>, key: &[u8], depth: usize) {
        for at in (depth..key.len()).rev() {
            let state = self.state(open.swap_remove(at + 1));
            open[at].push((key[at], state));
        }
    }

    fn state(&mut self, arcs: Arcs) -> u32 {
        if let Some(&state) = self.states.get(&arcs) {
            return state;
        }
        let state = self.room_for(&arcs);
        self.is_state[state] = true;
        for &(label, target) in &arcs {
            let [a, b, c, d] = target.to_le_bytes();
            self.units[state ^ usize::from(label)] = [label, a, b, c, d];
        }
        self.states.insert(arcs, state as u32);
        state as u32
    }

    fn room_for(&mut self, arcs: &Arcs) -> usize {
        let first = arcs.first().map_or(0, |arc| usize::from(arc.0));
        let fits = |state: usize| {
            !self.is_state[state]
                && arcs.iter().all(|arc| self.units[state ^ usize::from(arc.0)][0] == VACANT)
        };
        let found = self.vacancies.iter().position(|&vacancy| fits(vacancy ^ first));
        let vacancy = found.and_then(|at| self.vacancies.remove(at)).unwrap_or_else(|| {
            let start = self.units.len();
            self.units.resize(start + BLOCK, [VACANT, 0, 0, 0, 0]);
            self.is_state.resize(start + BLOCK, false);
            self.vacancies.extend(start + 1..start + BLOCK);
            start
        });
        if found.is_none_or(|at| at > PATIENCE) {
            self.vacancies.pop_front();
        }
        while self.vacancies.pop_front_if(|&mut at| self.units[at][0] != VACANT).is_some() {}
        vacancy ^ first
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Automaton<'a> {
    units: &'a [Unit],
    pub root: u32,
}

impl<'a> Automaton<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, Damaged> {
        let (units, root) = bytes.split_last_chunk().ok_or(Damaged)?;
        Ok(Self { units: units.as_chunks().0, root: u32::from_le_bytes(*root) })
    }

    #[inline]
    pub fn step(&self, state: u32, byte: u8) -> Option<u32> {
        let &[label, a, b, c, d] = self.units.get((state ^ u32::from(byte)) as usize)?;
        (label == byte).then_some(u32::from_le_bytes([a, b, c, d]))
    }

    #[inline]
    pub fn step_letter(&self, state: u32, letter: char) -> Option<u32> {
        letter.encode_utf8(&mut [0; 4]).bytes().try_fold(state, |state, byte| self.step(state, byte))
    }

    #[inline]
    pub fn value(&self, state: u32) -> Option<u32> {
        self.step(state, VALUE)
    }

    #[inline]
    pub fn get(&self, key: &str) -> Option<u32> {
        self.value(key.bytes().try_fold(self.root, |state, byte| self.step(state, byte))?)
    }

    /// The value of each key that starts `bytes`, after that key's length, shortest first.
    pub fn prefixes(self, bytes: impl Iterator<Item = u8>) -> impl Iterator<Item = (usize, u32)> {
        let states = bytes.scan(self.root, move |state, byte| {
            *state = self.step(*state, byte)?;
            Some(*state)
        });
        let states = [self.root].into_iter().chain(states).enumerate();
        states.filter_map(move |(length, state)| Some((length, self.value(state)?)))
    }
}
