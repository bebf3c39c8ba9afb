//! Rules as the chart runs them: the grammar's own, and those made for one sentence's expressions.
//!
//! A half-matched rule is the set of children that it has used, so free order over n children has at
//! most 2ⁿ states and not n! rules.

use std::sync::Arc;

use smallvec::SmallVec;

use super::outline::Outline;
use super::{Head, Label, NONE, Score, score_of};
use crate::bits::members;
use crate::format::expressions::SUBJECT;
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
    /// The slots whose heads must suit the expression that the head brings along: a subject, and a child with a `Link`.
    pub(super) completers: [Option<usize>; 2],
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
        let is_subject = |slot: &Slot<'_>| matches!(slot.role, Role::Child(_, Some(SUBJECT)));
        Self {
            score: score_of(rule.weight) + predicate.as_ref().map_or(0, |predicate| predicate.rank),
            completers: [
                slots.iter().position(is_subject).filter(|_| predicate.is_none()),
                slots.iter().position(|slot| slot.link().is_some()),
            ],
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

    /// The symbol that must come next, or [`NONE`] if several may.
    pub(super) fn only_next(&self, used: u32) -> u32 {
        let next = self.next(used);
        if next.is_power_of_two() { self.slots[next.trailing_zeros() as usize].symbol } else { NONE }
    }

    /// In fixed order, the slots that were passed over count as used.
    pub(super) fn with_slot(&self, used: u32, slot: u32) -> u32 {
        if self.is_free { used | 1 << slot } else { u32::MAX >> (31 - slot) }
    }

    pub(super) fn is_complete(&self, used: u32) -> bool {
        self.required & !used == 0 && self.unfinished_group(used) == 0
    }

    /// All slots that could come right after this one, and whether it could be the last.
    pub(super) fn after(&self, slot: u32) -> (u32, bool) {
        let used = self.with_slot(0, slot);
        if self.is_free {
            (self.leaders | self.attached, true)
        } else {
            (self.next(used), self.is_complete(used))
        }
    }
}

/// What a first child makes of a production: its phrase, or a half-matched rule.
#[derive(Clone, Copy)]
pub(super) struct Beginning {
    /// Its state depends on the child, and is left open.
    pub label: Label,
    pub parent: u32,
    pub rule: u32,
    pub production: u32,
    pub slot: u32,
    pub score: Score,
}

pub struct Productions<'b> {
    pub syntax: &'b Syntax,
    pub layout: Layout,
    pub all: Vec<Production<'b>>,
    /// The rules with `...`, and their numbers.
    pub templates: Arc<[(u32, &'b Rule)]>,
    /// How many productions are the grammar's own.
    own: usize,
    /// A grammar with templates has none, since its rules change with the sentence.
    pub(super) outline: Option<Outline>,
    pub(super) beginnings: Vec<Beginning>,
    /// For each symbol, the places of the beginnings that it is the child of.
    begun_by: Vec<Vec<u32>>,
}

impl<'b> Productions<'b> {
    pub fn new(syntax: &'b Syntax) -> Self {
        let mut productions = Self {
            syntax,
            layout: Layout::of(&syntax.categories),
            all: Vec::with_capacity(syntax.rules.len()),
            templates: (0..).zip(&syntax.rules).filter(|(_, rule)| rule.rest.is_some()).collect(),
            own: 0,
            outline: None,
            beginnings: Vec::with_capacity(syntax.rules.len() * 3 / 2),
            begun_by: vec![Vec::new(); syntax.symbols.len()],
        };
        for (number, rule) in (0..).zip(&syntax.rules).filter(|(_, rule)| rule.rest.is_none()) {
            let slots = rule.children.iter().map(|child| Slot::of(child, child.argument)).collect();
            productions.add(Production::new((number, rule), slots, rule.head, None));
        }
        productions.own = productions.all.len();
        if productions.templates.is_empty() {
            productions.outline = Outline::new(syntax, &productions.all);
        }
        productions
    }

    pub fn add(&mut self, production: Production<'b>) {
        let (parent, rule, score) = (production.rule.parent, production.number, production.score);
        for slot in members(production.next(0)) {
            let used = production.with_slot(0, slot);
            let partial = (production.next(used) != 0).then(|| (NONE, production.only_next(used)));
            let phrase = production.is_complete(used).then(|| (self.symbol(parent).stratum, parent));
            for (stratum, symbol) in partial.into_iter().chain(phrase) {
                self.begun_by[production.slots[slot as usize].symbol as usize]
                    .push(self.beginnings.len() as u32);
                let label = Label { state: NONE, stratum, symbol };
                self.beginnings.push(Beginning {
                    label,
                    parent,
                    rule,
                    production: self.all.len() as u32,
                    slot,
                    score,
                });
            }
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
        while let Some(last) = self.beginnings.pop_if(|last| last.production as usize >= self.own) {
            self.begun_by[self.all[last.production as usize].slots[last.slot as usize].symbol as usize].pop();
        }
        self.all.truncate(self.own);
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
    pub(super) fn begun_by(&self, symbol: u32) -> &[u32] {
        &self.begun_by[symbol as usize]
    }
}
