//! The one step of the parser: a production takes in a phrase.

use super::states::State;
use super::{Heads, NONE, Production, Productions, Slot};
use crate::format::syntax::Link;

impl State {
    pub fn of_word(productions: &Productions<'_>, what: u32, values: u64, head: u32) -> Self {
        let used = productions.symbol(what).bit.into();
        Self { values, what, used, head, subject: NONE, linked: NONE, is_phrase: true }
    }

    /// A production that has no child yet.
    pub fn empty(productions: &Productions<'_>, production: u32) -> Self {
        let values = productions.layout.values;
        Self { values, what: production, used: 0, head: 0, subject: NONE, linked: NONE, is_phrase: false }
    }

    /// Whether this phrase has the values and the head that a slot asks for.
    #[inline]
    pub fn suits(&self, productions: &Productions<'_>, heads: &Heads, slot: &Slot<'_>) -> bool {
        productions.layout.is_possible(self.values & slot.admits)
            && slot.tests.iter().all(|&(test, is_wanted)| heads.passes(self.head, test) == is_wanted)
    }

    /// If the child suits the slot: the rule as it can go on, and its phrase if it may end here.
    pub fn take(
        mut self,
        productions: &Productions<'_>,
        heads: &mut Heads,
        at: u32,
        child: &Self,
    ) -> Option<[Option<Self>; 2]> {
        let (layout, production) = (productions.layout, &productions.all[self.what as usize]);
        let (slot, parent) = (&production.slots[at as usize], production.rule.parent);
        self.values &= child.values & slot.admits | !slot.shares;
        if !(layout.is_possible(self.values) && child.suits(productions, heads, slot)) {
            return None;
        }
        let is_in_cycle = self.used == 0
            && (child.what as usize) < productions.syntax.symbols.len()
            && productions.symbol(child.what).stratum == productions.symbol(parent).stratum;
        self.used = production.with_slot(self.used, at);
        let (at, completers) = (at as usize, production.completers);
        if at == production.head {
            if productions.symbol(parent).has_tested_head || completers != [None; 2] {
                self.head = match (&production.predicate, &productions.outline) {
                    (Some(predicate), _) => heads.as_predicate(child.head, &predicate.head),
                    (None, Some(outline)) => heads.narrowed(child.head, outline.tests_of(parent)),
                    (None, None) => child.head,
                };
            }
        } else if productions.has_predicates() {
            match completers.map(|completer| completer == Some(at)) {
                [true, _] => self.subject = child.head,
                [_, true] => self.linked = child.head,
                _ => {}
            }
        }
        let derived = if is_in_cycle { child.used } else { 0 };
        let phrase =
            production.is_complete(self.used).then(|| self.phrase(productions, production, heads, derived));
        Some([(production.next(self.used) != 0).then_some(self), phrase.flatten()])
    }

    /// If the production has one child, `derived` has the symbols of its stratum that this derives.
    fn phrase(
        self,
        productions: &Productions<'_>,
        production: &Production<'_>,
        heads: &mut Heads,
        derived: u32,
    ) -> Option<Self> {
        let (rule, parent) = (production.rule, productions.symbol(production.rule.parent));
        let (values, bit) = ((self.values | !rule.takes) & rule.gives, u32::from(parent.bit));
        if derived & bit != 0 || !productions.layout.is_possible(values) {
            return None;
        }
        let mut head = self.head;
        if self.subject != NONE {
            head = heads.with_subject(head, self.subject)?;
        }
        if self.linked != NONE {
            head = match production.slots.iter().find_map(|slot| slot.link())? {
                Link::Filler => heads.with_filler(head, self.linked)?,
                Link::Reversed => heads.is_completed_by(self.linked, head).then_some(head)?,
            };
        }
        Some(Self {
            values,
            what: rule.parent,
            used: derived | bit,
            head: if parent.has_tested_head { head } else { 0 },
            subject: NONE,
            linked: NONE,
            is_phrase: true,
        })
    }
}
