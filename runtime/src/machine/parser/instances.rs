//! The productions that a rule with `...` stands for, given one expression.

use std::ops::Range;

use super::predicates::Predicates;
use super::readings::Prepared;
use crate::chart::{Bits, Head, Opening, Predicate, Production, Slot};
use crate::format::expressions::{Group, Item, SUBJECT};
use crate::format::syntax::{Child, Layout, Rule, Syntax};

/// How much nearer the top of its ties a production gets for each level of each restriction.
const RANK_PER_LEVEL: i64 = 16;

/// An expression whose words occur in the sentence.
pub(super) struct Occurring<'a, 'b> {
    pub syntax: &'b Syntax,
    pub layout: Layout,
    pub predicates: &'a Predicates,
    /// Its place among the prepared expressions.
    pub place: usize,
    pub prepared: &'a Prepared,
    pub head_test: u32,
    /// The tests of kinds that its synset passes.
    pub kinds: Bits,
}

impl<'b> Occurring<'_, 'b> {
    /// One production if the rule suits the expression or, for a rule with a gap, one for each argument that fits it.
    pub fn productions(&self, (number, rule): (u32, &'b Rule)) -> impl Iterator<Item = Production<'b>> {
        let fits_gap = move |&(argument, form): &(u8, &Child)| {
            let fits =
                |gap: &Child| gap.symbol == form.symbol && self.layout.is_possible(gap.admits & form.admits);
            argument != SUBJECT && !self.is_numbered(rule, argument) && rule.gap.as_deref().is_some_and(fits)
        };
        let gaps = self.forms().filter(fits_gap).map(|(argument, _)| Some(argument));
        gaps.chain(rule.gap.is_none().then_some(None)).filter_map(move |gap| {
            let (slots, head) = self.slots(rule, gap)?;
            let subject = match self.prepared.expression.mentions(SUBJECT) {
                true => Opening::None,
                false if self.is_numbered(rule, SUBJECT) => Opening::Any,
                false => self.opening(SUBJECT),
            };
            let predicate = Predicate {
                expression: self.place,
                gap,
                head: Head { tests: self.kinds.clone(), subject, gap: gap.map(|gap| self.opening(gap)) },
                rank: i64::from(self.prepared.narrowness) * RANK_PER_LEVEL,
            };
            Some(Production::new((number, rule), slots, head, Some(predicate)))
        })
    }

    fn forms(&self) -> impl Iterator<Item = (u8, &'b Child)> {
        let arguments = self.prepared.expression.groups.iter().filter_map(Group::argument);
        arguments.map(|(_, number, attribute)| (number, &self.syntax.forms[attribute as usize]))
    }

    fn opening(&self, argument: u8) -> Opening {
        self.predicates.restriction(self.prepared, argument).map_or(Opening::Any, Opening::Passes)
    }

    /// A child stands for an argument of its own symbol, but an expression keeps a subject that it mentions.
    fn can_stand(&self, child: &Child) -> bool {
        child.argument.is_none_or(|number| match self.forms().find(|form| form.0 == number) {
            Some((_, form)) => number != SUBJECT && form.symbol == child.symbol,
            None => number == SUBJECT,
        })
    }

    fn is_numbered(&self, rule: &Rule, argument: u8) -> bool {
        rule.children.iter().any(|child| child.argument == Some(argument) && self.can_stand(child))
    }

    fn slot(&self, child: &'b Child, argument: Option<u8>) -> Slot<'b> {
        let mut slot = Slot::of(child, argument);
        let restriction = argument.and_then(|number| self.predicates.restriction(self.prepared, number));
        slot.tests.extend(restriction.map(|test| (test, true)));
        slot
    }

    /// The slots, and which of them is the head.
    fn slots(&self, rule: &'b Rule, gap: Option<u8>) -> Option<(Vec<Slot<'b>>, usize)> {
        let expression = &self.prepared.expression;
        let (before, after) = (0..expression.before_head, expression.before_head..expression.groups.len());
        let (mut slots, mut head, mut first) = (Vec::with_capacity(rule.children.len() + 4), 0, 0);
        for group in rule.children.chunk_by(|_, next| next.is_attached) {
            let places = first..first + group.len();
            first = places.end;
            if rule.rest == Some(places.start) {
                self.add_groups(&mut slots, after.clone(), rule, gap);
            }
            if places.contains(&rule.head) {
                self.add_groups(&mut slots, before.clone(), rule, gap);
                head = slots.len() + rule.head - places.start;
            }
            if group.iter().all(|child| self.can_stand(child)) {
                slots.extend(group.iter().map(|child| self.slot(child, child.argument)));
            } else if !group[0].is_optional {
                return None;
            }
        }
        if rule.rest == Some(first) {
            self.add_groups(&mut slots, after, rule, gap);
        }
        slots[head].tests.push((self.head_test, true));
        Some((slots, head))
    }

    /// An argument that is elsewhere leaves its words behind.
    fn add_groups(&self, slots: &mut Vec<Slot<'b>>, groups: Range<usize>, rule: &Rule, gap: Option<u8>) {
        let Prepared { expression, spellings, .. } = self.prepared;
        for (group, spellings) in expression.groups[groups.clone()].iter().zip(&spellings[groups]) {
            let is_gap = group.argument().is_some_and(|argument| Some(argument.1) == gap);
            let argument = group.argument().filter(|argument| !is_gap && !self.is_numbered(rule, argument.1));
            let first = slots.len();
            for ((at, item), &spelling) in (0..).zip(&group.items).zip(spellings) {
                slots.extend(match *item {
                    Item::Argument { number, attribute } => {
                        argument.map(|_| self.slot(&self.syntax.forms[attribute as usize], Some(number)))
                    }
                    Item::Word(_) => self.predicates.symbol(spelling).map(|symbol| {
                        Slot::word(symbol, argument.map(|argument| argument.0.cast_signed() - at))
                    }),
                });
            }
            for (at, slot) in slots[first..].iter_mut().enumerate() {
                (slot.is_optional, slot.is_attached) = (at == 0 && group.is_optional && !is_gap, at > 0);
            }
        }
    }
}
