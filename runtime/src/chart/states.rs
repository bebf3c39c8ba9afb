//! What the rest of the parse can tell about a phrase or a half-matched rule, beside its span.
//!
//! Few such states occur, and they recur in every sentence. So each has a number, and what the rules
//! make of it is worked out once, as in a lazy DFA.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::productions::members;
use super::{Heads, NONE, Productions, Score};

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
pub(super) struct Label {
    pub state: u32,
    /// The stratum of a phrase, or [`NONE`].
    pub stratum: u32,
    /// The symbol of a phrase. Else the one that must come next, or [`NONE`] if several may.
    pub symbol: u32,
}

impl Label {
    pub fn is_phrase(&self) -> bool {
        self.stratum != NONE
    }
}

/// What a phrase makes as the first child of a production.
#[derive(Clone, Copy)]
pub(super) struct Beginning {
    pub made: Label,
    pub parent: u32,
    pub rule: u32,
    pub production: u32,
    pub slot: u32,
    pub score: Score,
}

/// The half-matched rule and the phrase that one more child makes.
pub(super) type Outcome = [Option<Label>; 2];

#[derive(Default)]
pub struct States {
    pub heads: Heads,
    all: Vec<State>,
    labels: FxHashMap<State, Label>,
    /// For each state, its place in `beginnings` once that is known.
    begun: Vec<Option<Range<u32>>>,
    pub(super) beginnings: Vec<Beginning>,
    /// By a half-matched rule, its slot and a child.
    outcomes: FxHashMap<(u32, u32, u32), Outcome>,
}

impl States {
    pub fn is_full(&self) -> bool {
        self.all.len() + self.beginnings.len() + self.outcomes.len() + self.heads.len() > 200_000
    }

    pub fn clear(&mut self) {
        self.heads.clear();
        self.all.clear();
        self.labels.clear();
        self.begun.clear();
        self.beginnings.clear();
        self.outcomes.clear();
    }

    #[inline]
    pub(super) fn get(&self, label: Label) -> &State {
        &self.all[label.state as usize]
    }

    pub(super) fn label(&mut self, productions: &Productions<'_>, state: State) -> Label {
        *self.labels.entry(state).or_insert_with(|| {
            let (stratum, symbol) = if state.is_phrase {
                (productions.symbol(state.what).stratum, state.what)
            } else {
                let production = &productions.all[state.what as usize];
                let mut next = members(production.next(state.used));
                let only = next.next().filter(|_| next.next().is_none());
                (NONE, only.map_or(NONE, |slot| production.slots[slot as usize].symbol))
            };
            self.all.push(state);
            self.begun.push(None);
            Label { state: self.all.len() as u32 - 1, stratum, symbol }
        })
    }

    /// The place of a phrase's beginnings.
    #[inline]
    pub(super) fn begun_by(&mut self, productions: &Productions<'_>, child: u32) -> Range<usize> {
        let known = self.begun[child as usize].clone();
        let Range { start, end } = known.unwrap_or_else(|| self.find_beginnings(productions, child));
        start as usize..end as usize
    }

    #[cold]
    fn find_beginnings(&mut self, productions: &Productions<'_>, child: u32) -> Range<u32> {
        let first = self.beginnings.len() as u32;
        for &(number, slot) in productions.begun_by(self.all[child as usize].what) {
            let production = &productions.all[number as usize];
            let (parent, rule, score) = (production.rule.parent, production.number, production.score);
            let outcome = self.work_out(productions, State::empty(productions, number), slot, child);
            let beginning = |made| Beginning { made, parent, rule, production: number, slot, score };
            self.beginnings.extend(outcome.into_iter().flatten().map(beginning));
        }
        self.begun[child as usize].insert(first..self.beginnings.len() as u32).clone()
    }

    #[inline]
    pub(super) fn outcome(
        &mut self,
        productions: &Productions<'_>,
        before: u32,
        slot: u32,
        child: u32,
    ) -> Outcome {
        let known = self.outcomes.get(&(before, slot, child)).copied();
        known.unwrap_or_else(|| {
            let outcome = self.work_out(productions, self.all[before as usize], slot, child);
            self.outcomes.insert((before, slot, child), outcome);
            outcome
        })
    }

    #[cold]
    fn work_out(&mut self, productions: &Productions<'_>, before: State, slot: u32, child: u32) -> Outcome {
        let made = before.take(productions, &mut self.heads, slot, &self.all[child as usize]);
        made.unwrap_or_default().map(|state| Some(self.label(productions, state?)))
    }
}
