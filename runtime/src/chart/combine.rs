//! The one step of the parser: a production takes in a phrase.

use super::beginnings::Beginning;
use super::finished::{Finished, Phrase};
use super::gate::{Gate, Kept};
use super::productions::{Filling, members};
use super::{Edge, Heads, NONE, Node, Production, Productions, Score, State};
use crate::format::syntax::Link;

pub(super) struct Combiner<'a> {
    pub productions: &'a Productions<'a>,
    pub heads: &'a mut Heads,
    pub finished: &'a Finished,
    pub tries: u64,
}

impl Combiner<'_> {
    /// Reports what a phrase makes as the first child of a production.
    #[inline]
    pub fn begin(&mut self, id: u32, node: &Node, mut found: impl FnMut(State, Score, Edge)) {
        let (productions, child) = (self.productions, Phrase::of(id, node));
        let own = productions.beginnings.allowed(child.symbol, self.finished.promising(child.end));
        for &Beginning { production: what, ref gate, filling } in
            own.chain(productions.begun_by(child.symbol))
        {
            self.tries += 1;
            let Some(values) = self.agreed(gate, productions.layout.values, &child) else { continue };
            let production = &productions.all[what as usize];
            let state = State {
                values,
                end: 0,
                what,
                used: 0,
                head: 0,
                subject: NONE,
                linked: NONE,
                is_phrase: false,
            };
            let edge = Edge {
                rule: production.number,
                production: what,
                slot: filling.slot,
                previous: NONE,
                child: id,
            };
            let score = production.score.saturating_add(child.score);
            let derived = if gate.is_in_parents_stratum { node.state.used } else { 0 };
            self.take((production, gate, filling), state, &child, derived, |state| found(state, score, edge));
        }
    }

    /// Reports what a half-matched production makes with each phrase that follows and ends as wanted.
    #[inline]
    pub fn go_on(
        &mut self,
        id: u32,
        node: &Node,
        is_wanted: impl Fn(u32) -> bool,
        mut found: impl FnMut(State, Score, Edge),
    ) {
        let (state, finished) = (node.state, self.finished);
        let production = &self.productions.all[state.what as usize];
        for slot in members(production.next(state.used)) {
            let (gate, filling) = (&production.gates[slot as usize], production.filling(state.used, slot));
            let children = finished.at(state.end, gate.symbol);
            self.tries += children.len() as u64 + 1;
            for child in children.iter().filter(|child| is_wanted(child.end)) {
                let Some(values) = self.agreed(gate, state.values, child) else { continue };
                let edge = Edge {
                    rule: production.number,
                    production: state.what,
                    slot,
                    previous: id,
                    child: child.node,
                };
                let score = node.score.saturating_add(child.score);
                self.take((production, gate, filling), State { values, ..state }, child, 0, |state| {
                    found(state, score, edge)
                });
            }
        }
    }

    /// The values that are left once the child is in, if its own and its first tests suit the gate.
    #[inline(always)]
    fn agreed(&self, gate: &Gate, values: u64, child: &Phrase) -> Option<u64> {
        let (layout, offered) = (self.productions.layout, child.values & gate.admits);
        let values = values & (offered | !gate.shares);
        let passes = self.heads.first_tests(child.head) & gate.tested == gate.wanted;
        (layout.is_possible(offered) & layout.is_possible(values) & passes).then_some(values)
    }

    /// Reports a phrase if the production may end here, and itself if it can go on. If the child is the
    /// only one so far, `derived` has the symbols of the parent's stratum that it derives over its whole span.
    #[inline(always)]
    fn take(
        &mut self,
        (production, gate, filling): (&Production<'_>, &Gate, Filling),
        before: State,
        child: &Phrase,
        derived: u32,
        mut found: impl FnMut(State),
    ) {
        let fails = |&(test, is_wanted): &(u32, bool)| self.heads.passes(child.head, test) != is_wanted;
        if gate.has_later_tests && production.slots[filling.slot as usize].tests.iter().any(fails) {
            return;
        }
        let begins = |next: u32| self.finished.begins(child.end, production.gates[next as usize].symbol);
        let can_go_on = members(filling.next).any(begins);
        if !(can_go_on || filling.is_complete) {
            return;
        }
        let mut state = State { end: child.end, used: filling.used, ..before };
        match (gate.kept, &production.predicate) {
            (Kept::Head, None) => state.head = child.head,
            (Kept::Head, Some(predicate)) => {
                state.head = self.heads.as_predicate(child.head, &predicate.head)
            }
            (Kept::Subject, _) if self.productions.has_predicates() => state.subject = child.head,
            (Kept::Linked, _) if self.productions.has_predicates() => state.linked = child.head,
            _ => {}
        }
        if can_go_on {
            found(state);
        }
        if let Some(phrase) = filling.is_complete.then(|| self.phrase(production, state, derived)).flatten() {
            found(phrase);
        }
    }

    #[inline(always)]
    fn phrase(&mut self, production: &Production<'_>, state: State, derived: u32) -> Option<State> {
        let parent = &production.parent;
        let values = (state.values | !parent.takes) & parent.gives;
        if derived & parent.bit != 0 || !self.productions.layout.is_possible(values) {
            return None;
        }
        let mut head = state.head;
        if state.subject != NONE {
            head = self.heads.with_subject(head, state.subject)?;
        }
        if state.linked != NONE {
            head = match production.slots.iter().find_map(|slot| slot.link())? {
                Link::Filler => self.heads.with_filler(head, state.linked)?,
                Link::Reversed => self.heads.is_completed_by(state.linked, head).then_some(head)?,
            };
        }
        Some(State {
            values,
            end: state.end,
            what: parent.symbol,
            used: derived | parent.bit,
            head: if parent.has_tested_head { head } else { 0 },
            subject: 0,
            linked: 0,
            is_phrase: true,
        })
    }
}
