//! What a node makes together with the phrases that follow it.

use super::finished::Finished;
use super::states::{Begun, Label, UNKNOWN};
use super::{Edge, NONE, Node, Productions, Score, States};
use crate::bits::{has, members};

/// A node to be: its label, its end, its score and its way.
pub(super) type Found = (Label, u32, Score, Edge);

pub(super) struct Combiner<'a> {
    pub productions: &'a Productions<'a>,
    pub states: &'a mut States,
    pub finished: &'a Finished,
    pub tries: u64,
}

impl Combiner<'_> {
    /// Reports what a phrase makes as the first child of a production whose parent is wanted.
    #[inline]
    pub fn begin(
        &mut self,
        id: u32,
        &Node { label, end, score, .. }: &Node,
        is_wanted: impl Fn(u32) -> bool,
        mut found: impl FnMut(Found),
    ) {
        let (productions, begun) = (self.productions, self.states.begun_by(self.productions, label.state));
        self.tries += begun.len() as u64;
        let (following, mut rest) = (self.finished.symbols_at(end), begun);
        while let Some(skipped) =
            self.states.begun[rest.clone()].iter().position(|begun| has(following, begun.next))
        {
            let at = rest.start + skipped;
            rest.start = at + 1;
            let Begun { beginning, mut made, .. } = self.states.begun[at];
            let own = &productions.beginnings[beginning as usize];
            let progress =
                || (own.production, productions.all[own.production as usize].with_slot(0, own.slot));
            if !is_wanted(own.parent)
                || own.label.symbol == NONE && !self.has_some_next_child(progress(), end)
            {
                continue;
            }
            if made == UNKNOWN {
                made = self.states.make_begun(productions, at, label.state);
            }
            if made != NONE {
                let edge = Edge {
                    rule: own.rule,
                    production: own.production,
                    slot: own.slot,
                    previous: NONE,
                    child: id,
                };
                found((Label { state: made, ..own.label }, end, own.score.saturating_add(score), edge));
            }
        }
    }

    /// Reports what a half-matched production makes with each phrase that follows and ends as wanted.
    #[inline]
    pub fn go_on(
        &mut self,
        id: u32,
        &Node { label, end, score, best, .. }: &Node,
        is_wanted: impl Fn(u32) -> bool,
        mut found: impl FnMut(Found),
    ) {
        let production = &self.productions.all[best.production as usize];
        let (used, only) = (self.states.get(label).used, label.symbol);
        for slot in members(production.next(used)) {
            let symbol = if only == NONE { production.slots[slot as usize].symbol } else { only };
            let children = self.finished.at(end, symbol);
            self.tries += children.len() as u64 + 1;
            for child in children.iter().filter(|child| is_wanted(child.end)) {
                let outcome = self.states.outcome(self.productions, (label.state, slot, child.state));
                for made in outcome.into_iter().filter(|&made| made != NONE) {
                    let made = self.states.label(made);
                    if self.leads_on(made, child.end, || (best.production, production.with_slot(used, slot)))
                    {
                        let edge = Edge { slot, previous: id, child: child.node, ..best };
                        found((made, child.end, score.saturating_add(child.score), edge));
                    }
                }
            }
        }
    }

    /// Whether it is a phrase, or a rule whose next child starts here. `progress` gives its production and used slots.
    #[inline(always)]
    fn leads_on(&self, made: Label, place: u32, progress: impl Fn() -> (u32, u32)) -> bool {
        made.is_phrase()
            || match made.symbol {
                NONE => self.has_some_next_child(progress(), place),
                next => self.finished.begins(place, next),
            }
    }

    fn has_some_next_child(&self, (production, used): (u32, u32), place: u32) -> bool {
        let production = &self.productions.all[production as usize];
        members(production.next(used))
            .any(|slot| self.finished.begins(place, production.slots[slot as usize].symbol))
    }
}
