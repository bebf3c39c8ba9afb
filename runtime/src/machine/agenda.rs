//! Which rules are worth trying.
//!
//! A rule is pending, or it waits for a trigger. A rule that needs conditions which nothing meets
//! waits for the rarest of them alone, and keeps waiting across sentences, so rules that never fire
//! cost nothing. A rule that was tried in vain waits for any of its triggers.

use super::classes::{Class, Classes};
use super::grammar::Grammar;
use super::state::{NIL, NodeId};
use super::triggers::{Happening, RuleSlots, Slot, Triggers};
use crate::bits::{has, members_of_row};

const ANY_SLOT: u32 = u32::MAX;
const LIST_END: u32 = u32::MAX;
const UNLISTED: u32 = u32::MAX - 1;
/// One graph in so many is counted for the frequencies of all conditions.
const SAMPLING: u64 = 16;

pub struct Agenda {
    pending: Bitset,
    /// The slots that wait for a trigger are a linked list: the first for each trigger, and the next for each slot.
    first_waiting: Vec<u32>,
    next_waiting: Vec<u32>,
    /// For each rule, the one slot that it waits for, or [`ANY_SLOT`]. Its other slots may still be listed.
    watched: Vec<u32>,
    /// For each trigger, about how many graphs have had it.
    frequencies: Vec<u64>,
    graphs: u64,
    /// One bit for each condition that some slot waits for, and for each that something may meet.
    awaited: Vec<u64>,
    possible: Vec<u64>,
    /// For each condition, the node that was last found to meet it. It may be stale.
    witnesses: Vec<NodeId>,
}

impl Agenda {
    pub fn new(grammar: &Grammar) -> Self {
        let triggers = &grammar.triggers;
        let trigger_count = triggers.conditions as usize + Happening::Anything as usize + 1;
        let mut pending = Bitset::new(triggers.rules.len());
        (0..triggers.rules.len()).for_each(|rule| pending.insert(rule));
        Self {
            pending,
            first_waiting: vec![LIST_END; trigger_count],
            next_waiting: vec![UNLISTED; triggers.slots.len()],
            watched: vec![ANY_SLOT; triggers.rules.len()],
            frequencies: vec![0; trigger_count],
            graphs: 0,
            witnesses: vec![NIL; triggers.conditions as usize],
            awaited: vec![0; grammar.conditions.stride + 1],
            possible: vec![0; grammar.conditions.stride],
        }
    }

    /// Starts a graph whose nodes and relations have these classes.
    pub fn begin_graph(
        &mut self,
        triggers: &Triggers,
        classes: &Classes,
        present: impl Iterator<Item = Class>,
    ) {
        self.graphs += 1;
        if self.graphs.is_multiple_of(SAMPLING) {
            members_of_row(&self.possible).for_each(|met| self.frequencies[met as usize] += SAMPLING);
        }
        self.possible.fill(0);
        for class in present {
            self.possible.iter_mut().zip(classes.row(class)).for_each(|(possible, met)| *possible |= met);
        }
        (0..self.possible.len()).for_each(|at| self.wake_word(triggers, at, self.possible[at]));
    }

    /// Wakes the rules that wait for these conditions, which are one word of a row.
    #[inline]
    fn wake_word(&mut self, triggers: &Triggers, at: usize, met: u64) {
        let mut woken = met & self.awaited[at];
        self.awaited[at] &= !woken;
        while woken != 0 {
            self.wake(triggers, at as u32 * 64 + woken.trailing_zeros());
            woken &= woken - 1;
        }
    }

    /// Notes that a node or a relation went from class `old` to class `new`.
    #[inline]
    pub fn reclassified(&mut self, triggers: &Triggers, classes: &Classes, old: Class, new: Class) {
        let (old, new) = (classes.row(old), classes.row(new));
        let mut any_woken = 0;
        for ((possible, awaited), (old, new)) in
            self.possible.iter_mut().zip(&self.awaited).zip(old.iter().zip(new))
        {
            *possible |= new;
            any_woken |= new & !old & awaited;
        }
        if any_woken != 0 {
            old.iter()
                .zip(new)
                .enumerate()
                .for_each(|(at, (old, new))| self.wake_word(triggers, at, new & !old));
        }
    }

    #[inline]
    pub fn happened(&mut self, triggers: &Triggers, happening: Happening) {
        self.wake(triggers, triggers.conditions + happening as u32);
    }

    #[inline]
    fn wake(&mut self, triggers: &Triggers, trigger: u32) {
        let mut slot = std::mem::replace(&mut self.first_waiting[trigger as usize], LIST_END);
        self.frequencies[trigger as usize] += 1;
        while slot != LIST_END {
            let rule = triggers.slots[slot as usize].rule as usize;
            if [slot, ANY_SLOT].contains(&self.watched[rule]) {
                self.pending.insert(rule);
            }
            slot = std::mem::replace(&mut self.next_waiting[slot as usize], UNLISTED);
        }
    }

    pub fn may_be_met(&self, condition: u32) -> bool {
        has(&self.possible, condition)
    }

    /// The first pending rule from `from` on.
    #[inline(always)]
    pub fn next(&self, from: usize) -> Option<usize> {
        self.pending.first_from(from)
    }

    /// Whether every need of the rule is met; if not, it waits for a missing one.
    /// `find(condition, is_label, stale witness)` gives a live witness, or [`NIL`].
    #[inline(always)]
    pub fn has_needs(
        &mut self,
        triggers: &Triggers,
        rule: usize,
        mut find: impl FnMut(u32, bool, NodeId) -> NodeId,
    ) -> bool {
        let RuleSlots { first, needs_end, .. } = triggers.rules[rule];
        let needs = &triggers.slots[first as usize..needs_end as usize];
        let (mut least, mut missing) = (u64::MAX, None);
        for (slot, &Slot { trigger, .. }) in (first..).zip(needs) {
            if !self.may_be_met(trigger) && self.frequencies[trigger as usize] < least {
                (least, missing) = (self.frequencies[trigger as usize], Some((slot, trigger)));
            }
        }
        let missing = missing.or_else(|| {
            (first..).zip(needs).find_map(|(slot, &Slot { trigger, is_label, .. })| {
                let witness = &mut self.witnesses[trigger as usize];
                *witness = find(trigger, is_label, *witness);
                (*witness == NIL).then_some((slot, trigger))
            })
        });
        let Some((slot, trigger)) = missing else { return true };
        self.possible[trigger as usize / 64] &= !(1 << (trigger % 64));
        self.watched[rule] = slot;
        self.pending.remove(rule);
        self.wait(trigger, slot);
        false
    }

    /// Sets aside a rule that has no match.
    #[inline(always)]
    pub fn sleep(&mut self, triggers: &Triggers, rule: usize) {
        self.pending.remove(rule);
        self.watched[rule] = ANY_SLOT;
        for slot in triggers.rules[rule].first..triggers.rules[rule].end {
            self.wait(triggers.slots[slot as usize].trigger, slot);
        }
    }

    #[inline]
    fn wait(&mut self, trigger: u32, slot: u32) {
        if self.next_waiting[slot as usize] == UNLISTED {
            self.next_waiting[slot as usize] =
                std::mem::replace(&mut self.first_waiting[trigger as usize], slot);
            self.awaited[trigger as usize / 64] |= 1 << (trigger % 64);
        }
    }
}

/// A set of numbers whose least member is found without reading its empty words.
struct Bitset {
    words: Vec<u64>,
    /// One bit for each word that is not zero.
    summary: Vec<u64>,
}

impl Bitset {
    fn new(size: usize) -> Self {
        Self { words: vec![0; size / 64 + 1], summary: vec![0; (size / 64 + 1) / 64 + 1] }
    }

    #[inline]
    fn insert(&mut self, number: usize) {
        self.words[number / 64] |= 1 << (number % 64);
        self.summary[number / 4096] |= 1 << (number / 64 % 64);
    }

    #[inline]
    fn remove(&mut self, number: usize) {
        self.words[number / 64] &= !(1 << (number % 64));
        if self.words[number / 64] == 0 {
            self.summary[number / 4096] &= !(1 << (number / 64 % 64));
        }
    }

    #[inline]
    fn first_from(&self, from: usize) -> Option<usize> {
        let lowest = |words: &[u64], from: usize| {
            let word = words[from / 64] >> (from % 64);
            (word != 0).then(|| from + word.trailing_zeros() as usize)
        };
        lowest(&self.words, from).or_else(|| {
            let next = from / 64 + 1;
            let later = || (next / 64 + 1..self.summary.len()).find_map(|at| lowest(&self.summary, at * 64));
            lowest(&self.words, lowest(&self.summary, next).or_else(later)? * 64)
        })
    }
}
