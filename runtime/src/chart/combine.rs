//! What a node makes together with the phrases that follow it.

use super::finished::Finished;
use super::productions::members;
use super::states::Label;
use super::{Edge, NONE, Node, Productions, Score, States};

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
        let beginnings = self.states.begun_by(self.productions, label.state);
        self.tries += beginnings.len() as u64;
        for own in &self.states.beginnings[beginnings] {
            if self.leads_on(own.made, end) && is_wanted(own.parent) {
                let edge = Edge {
                    rule: own.rule,
                    production: own.production,
                    slot: own.slot,
                    previous: NONE,
                    child: id,
                };
                found((own.made, end, own.score.saturating_add(score), edge));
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
        for slot in members(production.next(self.states.get(label).used)) {
            let children = self.finished.at(end, production.slots[slot as usize].symbol);
            self.tries += children.len() as u64 + 1;
            for child in children.iter().filter(|child| is_wanted(child.end)) {
                for made in self.states.outcome(self.productions, label.state, slot, child.state) {
                    if let Some(made) = made.filter(|&made| self.leads_on(made, child.end)) {
                        let edge = Edge { slot, previous: id, child: child.node, ..best };
                        found((made, child.end, score.saturating_add(child.score), edge));
                    }
                }
            }
        }
    }

    /// Whether it is a phrase, or a rule whose next child starts here.
    #[inline(always)]
    fn leads_on(&self, made: Label, place: u32) -> bool {
        made.is_phrase()
            || match made.symbol {
                NONE => self.has_some_next_child(made, place),
                next => self.finished.begins(place, next),
            }
    }

    fn has_some_next_child(&self, made: Label, place: u32) -> bool {
        let state = self.states.get(made);
        let production = &self.productions.all[state.what as usize];
        members(production.next(state.used))
            .any(|slot| self.finished.begins(place, production.slots[slot as usize].symbol))
    }
}
