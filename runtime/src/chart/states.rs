//! What the rest of the parse can tell about a phrase or a half-matched rule, beside its span.
//!
//! Few such states occur, and they recur in every sentence. So each has a number, and what the rules
//! make of it is worked out once, as in a lazy DFA.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::productions::Beginning;
use super::{Heads, NONE, Productions};
use crate::format::syntax::BARE_WORD;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub values: u64,
    /// The symbol of a phrase, or the production that is half matched.
    pub what: u32,
    /// For a phrase, the symbols of its stratum that it derives over its whole span. Else the children used.
    pub used: u32,
    pub head: u32,
    /// The heads of the children that must suit an expression once the production is complete.
    pub subject: u32,
    pub linked: u32,
    pub is_phrase: bool,
}

/// A state's number, with what the chart files its nodes under.
#[derive(Clone, Copy)]
pub struct Label {
    pub(super) state: u32,
    /// The stratum of a phrase, or [`NONE`].
    pub(super) stratum: u32,
    /// The symbol of a phrase. Else the one that must come next, or [`NONE`] if several may.
    pub(super) symbol: u32,
}

impl Label {
    pub(super) fn is_phrase(&self) -> bool {
        self.stratum != NONE
    }
}

/// A beginning whose slot a phrase suits, and the state that they make: [`UNKNOWN`] until that is needed.
#[derive(Clone, Copy)]
pub(super) struct Begun {
    /// The one symbol that must come next, or else the bare word.
    pub next: u32,
    pub beginning: u32,
    pub made: u32,
}

pub(super) const UNKNOWN: u32 = NONE - 1;

struct Known {
    state: State,
    label: Label,
    /// For a phrase, its place in `begun`.
    begun: Option<Range<u32>>,
}

#[derive(Default)]
pub struct States {
    pub heads: Heads,
    /// How often the numbers have been forgotten.
    pub clearings: u64,
    all: Vec<Known>,
    numbers: HashTable<u32>,
    pub(super) begun: Vec<Begun>,
    /// For a half-matched rule, a slot and a child: the rule as it goes on, and its phrase. Either may be [`NONE`].
    outcomes: FxHashMap<(u32, u32, u32), [u32; 2]>,
}

impl States {
    /// Each bound is just under a size at which its table or vector would double.
    pub fn is_full(&self) -> bool {
        self.all.len().max(self.heads.len()) > 56_000
            || self.begun.len() > 500_000
            || self.outcomes.len() > 112_000
    }

    pub fn clear(&mut self) {
        self.clearings += 1;
        self.heads.clear();
        self.all.clear();
        self.numbers.clear();
        self.begun.clear();
        self.outcomes.clear();
    }

    /// A word as one symbol.
    pub fn word(&mut self, productions: &Productions<'_>, symbol: u32, values: u64, head: u32) -> Label {
        let number = self.number(productions, State::of_word(productions, symbol, values, head));
        self.label(number)
    }

    #[inline]
    pub(super) fn get(&self, label: Label) -> &State {
        &self.all[label.state as usize].state
    }

    #[inline]
    pub(super) fn label(&self, state: u32) -> Label {
        self.all[state as usize].label
    }

    fn number(&mut self, productions: &Productions<'_>, state: State) -> u32 {
        let (all, hash) = (&mut self.all, FxBuildHasher.hash_one(state));
        if let Some(&number) = self.numbers.find(hash, |&known| all[known as usize].state == state) {
            return number;
        }
        let (stratum, symbol) = match state.is_phrase {
            true => (productions.symbol(state.what).stratum, state.what),
            false => (NONE, productions.all[state.what as usize].only_next(state.used)),
        };
        let number = all.len() as u32;
        all.push(Known { state, label: Label { state: number, stratum, symbol }, begun: None });
        self.numbers.insert_unique(hash, number, |&known| FxBuildHasher.hash_one(all[known as usize].state));
        number
    }

    /// The place in `begun` of what a phrase can begin.
    #[inline]
    pub(super) fn begun_by(&mut self, productions: &Productions<'_>, child: u32) -> Range<usize> {
        let known = self.all[child as usize].begun.clone();
        let Range { start, end } = known.unwrap_or_else(|| self.find_begun(productions, child));
        start as usize..end as usize
    }

    #[cold]
    fn find_begun(&mut self, productions: &Productions<'_>, child: u32) -> Range<u32> {
        let (first, child) = (self.begun.len() as u32, &mut self.all[child as usize]);
        let suited = productions.begun_by(child.state.what).iter().filter(|&&beginning| {
            let Beginning { production, slot, .. } = productions.beginnings[beginning as usize];
            child.state.suits(
                productions,
                &self.heads,
                &productions.all[production as usize].slots[slot as usize],
            )
        });
        self.begun.extend(suited.map(|&beginning| {
            let label = productions.beginnings[beginning as usize].label;
            let next = if label.is_phrase() || label.symbol == NONE { BARE_WORD } else { label.symbol };
            Begun { next, beginning, made: UNKNOWN }
        }));
        child.begun.insert(first..self.begun.len() as u32).clone()
    }

    /// Works out the state that is made at a place in `begun`. It may be [`NONE`].
    #[cold]
    pub(super) fn make_begun(&mut self, productions: &Productions<'_>, at: usize, child: u32) -> u32 {
        let Beginning { production, slot, label, .. } =
            productions.beginnings[self.begun[at].beginning as usize];
        let made = State::empty(productions, production).take(
            productions,
            &mut self.heads,
            slot,
            &self.all[child as usize].state,
        );
        let made = made.and_then(|made| made[usize::from(label.is_phrase())]);
        self.begun[at].made = made.map_or(NONE, |state| self.number(productions, state));
        self.begun[at].made
    }

    #[inline]
    pub(super) fn outcome(&mut self, productions: &Productions<'_>, key: (u32, u32, u32)) -> [u32; 2] {
        self.outcomes.get(&key).copied().unwrap_or_else(|| self.work_out(productions, key))
    }

    #[cold]
    fn work_out(
        &mut self,
        productions: &Productions<'_>,
        key @ (before, slot, child): (u32, u32, u32),
    ) -> [u32; 2] {
        let [before, child] = [before, child].map(|state| self.all[state as usize].state);
        let made = before.take(productions, &mut self.heads, slot, &child).unwrap_or_default();
        let outcome = made.map(|made| made.map_or(NONE, |state| self.number(productions, state)));
        self.outcomes.insert(key, outcome);
        outcome
    }
}
