//! The one step of the parser: a production takes in a phrase.

use super::finished::{Finished, Phrase};
use super::productions::members;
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
        for &(what, slot) in productions.begun_by(child.symbol) {
            self.tries += 1;
            let production = &productions.all[what as usize];
            let values = productions.layout.values;
            let nothing = State {
                values,
                end: 0,
                what,
                used: 0,
                head: 0,
                subject: NONE,
                linked: NONE,
                is_phrase: false,
            };
            let edge = Edge { rule: production.number, production: what, slot, previous: NONE, child: id };
            let score = production.score.saturating_add(child.score);
            self.take(production, nothing, slot, &child, Some(node.state.used), |state| {
                found(state, score, edge)
            });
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
            let children = finished.at(state.end, production.slots[slot as usize].symbol);
            self.tries += children.len() as u64 + 1;
            for child in children.iter().filter(|child| is_wanted(child.end)) {
                let edge = Edge {
                    rule: production.number,
                    production: state.what,
                    slot,
                    previous: id,
                    child: child.node,
                };
                let score = node.score.saturating_add(child.score);
                self.take(production, state, slot, child, None, |state| found(state, score, edge));
            }
        }
    }

    /// Reports a phrase if the production may end here, and itself if it can go on. If the child is the
    /// only one so far, `derived` has the symbols of its stratum that it derives over its whole span.
    #[inline(always)]
    fn take(
        &mut self,
        production: &Production<'_>,
        before: State,
        at: u32,
        child: &Phrase,
        derived: Option<u32>,
        mut found: impl FnMut(State),
    ) {
        let (layout, slot) = (self.productions.layout, &production.slots[at as usize]);
        let offered = child.values & slot.admits;
        let values = before.values & (offered | !slot.shares);
        if !(layout.is_possible(offered) && layout.is_possible(values))
            || slot.tests.iter().any(|&(test, is_wanted)| self.heads.passes(child.head, test) != is_wanted)
        {
            return;
        }
        let used = production.after(before.used, at);
        let begins = |next: u32| self.finished.begins(child.end, production.slots[next as usize].symbol);
        let (can_go_on, is_complete) =
            (members(production.next(used)).any(begins), production.is_complete(used));
        if !(can_go_on || is_complete) {
            return;
        }
        let mut state = State { values, end: child.end, used, ..before };
        let parent = self.productions.symbol(production.rule.parent);
        if at as usize == production.head
            && (parent.has_tested_head || production.subject.or(production.linked).is_some())
        {
            state.head = match &production.predicate {
                Some(predicate) => self.heads.as_predicate(child.head, &predicate.head),
                None => child.head,
            };
        } else if Some(at as usize) == production.subject && self.productions.has_predicates() {
            state.subject = child.head;
        } else if Some(at as usize) == production.linked && self.productions.has_predicates() {
            state.linked = child.head;
        }
        if can_go_on {
            found(state);
        }
        if is_complete {
            let is_same_stratum = self.productions.symbol(child.symbol).stratum == parent.stratum;
            let derived = derived.filter(|_| is_same_stratum).unwrap_or(0);
            self.phrase(production, state, derived).into_iter().for_each(found);
        }
    }

    #[inline(always)]
    fn phrase(&mut self, production: &Production<'_>, state: State, derived: u32) -> Option<State> {
        let (rule, parent) = (production.rule, self.productions.symbol(production.rule.parent));
        let values = (state.values | !rule.takes) & rule.gives;
        if derived & u32::from(parent.bit) != 0 || !self.productions.layout.is_possible(values) {
            return None;
        }
        let mut head = state.head;
        if state.subject != NONE {
            head = self.heads.with_subject(head, state.subject)?;
        }
        if state.linked != NONE {
            head = match production.slots[production.linked?].link()? {
                Link::Filler => self.heads.with_filler(head, state.linked)?,
                Link::Reversed => self.heads.is_completed_by(state.linked, head).then_some(head)?,
            };
        }
        Some(State {
            values,
            end: state.end,
            what: rule.parent,
            used: derived | u32::from(parent.bit),
            head: if parent.has_tested_head { head } else { 0 },
            subject: 0,
            linked: 0,
            is_phrase: true,
        })
    }
}
