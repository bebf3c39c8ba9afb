//! Rules as the chart runs them: the grammar's own, and those made for one sentence's expressions.
//!
//! A half-matched rule is the set of children that it has used, so free order over n children has at
//! most 2ⁿ states and not n! rules.

use std::sync::Arc;

use smallvec::SmallVec;

use super::beginnings::{Beginning, Beginnings};
use super::gate::{Gate, Parent, gates};
use super::{Head, Score, score_of};
use crate::format::syntax::{BARE_WORD, Child, Layout, Link, Rule, Symbol, Syntax};

/// Where a slot comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Role<'b> {
    /// A child of the rule, or the form of an expression's argument, with the argument's number.
    Child(&'b Child, Option<u8>),
    /// A word of the expression. It goes with the argument that is so many slots on, or else with the head.
    Word(Option<isize>),
}

#[derive(Clone, PartialEq)]
pub struct Slot<'b> {
    pub symbol: u32,
    pub(super) admits: u64,
    pub(super) shares: u64,
    pub tests: SmallVec<[(u32, bool); 2]>,
    pub is_optional: bool,
    pub is_attached: bool,
    pub role: Role<'b>,
}

impl<'b> Slot<'b> {
    pub fn of(child: &'b Child, argument: Option<u8>) -> Self {
        let &Child { symbol, admits, shares, is_optional, is_attached, .. } = child;
        let (tests, role) = (child.tests[..].into(), Role::Child(child, argument));
        Self { symbol, admits, shares, tests, is_optional, is_attached, role }
    }

    pub fn link(&self) -> Option<Link> {
        if let Role::Child(child, _) = self.role { child.link } else { None }
    }

    pub fn word(symbol: u32, argument: Option<isize>) -> Self {
        let (tests, role) = (SmallVec::new(), Role::Word(argument));
        Self { symbol, admits: !0, shares: 0, tests, is_optional: false, is_attached: false, role }
    }
}

/// What a production that was made for an expression knows of it.
#[derive(Clone)]
pub struct Predicate {
    /// The caller's number for it.
    pub expression: usize,
    /// The argument that is missing here.
    pub gap: Option<u8>,
    /// What becomes of the head.
    pub head: Head,
    /// Added to the score, to win ties.
    pub rank: Score,
}

#[derive(Clone)]
pub struct Production<'b> {
    pub rule: &'b Rule,
    /// The rule's number in the grammar.
    pub number: u32,
    pub slots: Vec<Slot<'b>>,
    pub head: usize,
    pub predicate: Option<Predicate>,
    pub(super) score: Score,
    pub(super) gates: Vec<Gate>,
    pub(super) parent: Parent,
    is_free: bool,
    /// The slots that start a group, those of them that must be filled, and the other slots.
    leaders: u32,
    required: u32,
    attached: u32,
    /// In free order, the slots that equal the one before. Filling them in turn gives each tree once.
    repeats: u32,
}

impl<'b> Production<'b> {
    pub fn new(
        symbols: &[Symbol],
        (number, rule): (u32, &'b Rule),
        slots: Vec<Slot<'b>>,
        head: usize,
        predicate: Option<Predicate>,
    ) -> Self {
        let bits = |is_wanted: &dyn Fn(usize) -> bool| {
            (0..slots.len()).filter(|&at| is_wanted(at)).fold(0, |bits, at| bits | 1 << at)
        };
        let attached: u32 = bits(&|at| slots[at].is_attached);
        let is_single = |at: usize| at != head && (attached >> at) & 0b11 == 0;
        let repeats = |at: usize| at > 0 && is_single(at - 1) && is_single(at) && slots[at - 1] == slots[at];
        Self {
            score: score_of(rule.weight) + predicate.as_ref().map_or(0, |predicate| predicate.rank),
            gates: gates(&slots, head, predicate.is_some(), rule, symbols),
            parent: Parent::new(rule, symbols),
            is_free: rule.is_free,
            leaders: bits(&|at| !slots[at].is_attached),
            required: bits(&|at| !slots[at].is_attached && !slots[at].is_optional),
            repeats: if rule.is_free { bits(&repeats) } else { 0 },
            attached,
            rule,
            number,
            slots,
            head,
            predicate,
        }
    }

    pub fn expression(&self) -> Option<usize> {
        self.predicate.as_ref().map(|predicate| predicate.expression)
    }

    #[inline]
    fn unfinished_group(&self, used: u32) -> u32 {
        used << 1 & self.attached & !used
    }

    /// The slots that may be filled next.
    #[inline]
    pub(super) fn next(&self, used: u32) -> u32 {
        let (group, free, required) =
            (self.unfinished_group(used), self.leaders & !used, self.required & !used);
        if group != 0 {
            group
        } else if self.is_free {
            free & (!self.repeats | used << 1)
        } else {
            free & (required ^ required.wrapping_sub(1))
        }
    }

    /// In fixed order, the slots that were passed over count as used.
    #[inline]
    pub(super) fn filling(&self, used: u32, slot: u32) -> Filling {
        let used = if self.is_free { used | 1 << slot } else { u32::MAX >> (31 - slot) };
        let is_complete = self.required & !used == 0 && self.unfinished_group(used) == 0;
        Filling { slot, used, next: self.next(used), is_complete }
    }
}

/// Where a production stands once one more slot is filled.
#[derive(Clone, Copy)]
pub(super) struct Filling {
    pub slot: u32,
    pub used: u32,
    pub next: u32,
    pub is_complete: bool,
}

/// The numbers of the bits that are set, lowest first.
#[inline]
pub(super) fn members(mut bits: u32) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros())?;
        bits &= bits - 1;
        Some(lowest)
    })
}

pub struct Productions<'b> {
    pub syntax: &'b Syntax,
    pub layout: Layout,
    pub all: Vec<Production<'b>>,
    /// The rules with `...`, and their numbers.
    pub templates: Arc<[(u32, &'b Rule)]>,
    /// How many productions are the grammar's own.
    own: usize,
    pub(super) beginnings: Beginnings,
    /// For each symbol, how it can begin the productions that were added for a sentence.
    begun_by: Vec<Vec<Beginning>>,
}

impl<'b> Productions<'b> {
    pub fn new(syntax: &'b Syntax) -> Self {
        let plain = (0..).zip(&syntax.rules).filter(|(_, rule)| rule.rest.is_none());
        let production = |(number, rule): (u32, &'b Rule)| {
            let slots = rule.children.iter().map(|child| Slot::of(child, child.argument)).collect();
            Production::new(&syntax.symbols, (number, rule), slots, rule.head, None)
        };
        let all: Vec<_> = plain.map(production).collect();
        Self {
            syntax,
            layout: Layout::of(&syntax.categories),
            templates: (0..).zip(&syntax.rules).filter(|(_, rule)| rule.rest.is_some()).collect(),
            own: all.len(),
            beginnings: Beginnings::new(&all, syntax.symbols.len()),
            begun_by: vec![Vec::new(); syntax.symbols.len()],
            all,
        }
    }

    pub fn add(&mut self, production: Production<'b>) {
        for beginning in Beginning::all(self.all.len() as u32, &production) {
            self.begun_by[beginning.gate.symbol as usize].push(beginning);
        }
        self.all.push(production);
    }

    /// A symbol for one word of this sentence's expressions.
    pub fn add_symbol(&mut self) -> u32 {
        self.begun_by.push(Vec::new());
        self.begun_by.len() as u32 - 1
    }

    /// Forgets what was added for a sentence.
    pub fn reset(&mut self) {
        for production in self.all.drain(self.own..) {
            for slot in members(production.next(0)) {
                self.begun_by[production.slots[slot as usize].symbol as usize].pop();
            }
        }
        self.begun_by.truncate(self.syntax.symbols.len());
    }

    pub fn has_predicates(&self) -> bool {
        self.all.len() > self.own
    }

    pub(super) fn symbol_count(&self) -> usize {
        self.begun_by.len()
    }

    /// An expression's word counts as the bare word, which no rule makes or tests.
    #[inline]
    pub fn symbol(&self, symbol: u32) -> &'b Symbol {
        let symbols = &self.syntax.symbols;
        symbols.get(symbol as usize).unwrap_or_else(|| &symbols[BARE_WORD as usize])
    }

    #[inline]
    pub(super) fn begun_by(&self, symbol: u32) -> &[Beginning] {
        &self.begun_by[symbol as usize]
    }
}
