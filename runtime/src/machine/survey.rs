//! One walk over the live graph, repeated whenever a list or a relation changes.
//!
//! It fixes the order in which rules search, and gives the graph a fingerprint that ignores node
//! identities. An unchanged fingerprint marks a firing that did nothing; a repeated one, a loop.

use super::classes::Class;
use super::scramble;
use super::state::{FIRST_WORD, NodeId, ROOT, State};
use crate::error::Fault;

#[derive(Clone, Copy, Default)]
struct Mark {
    /// The survey that last reached the node.
    seen: u64,
    /// The scope visit that last listed it as a member.
    listed: u64,
    number: u32,
    is_argument: bool,
    visit: Visit,
    members: (u32, u32),
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Visit {
    #[default]
    Waiting,
    Open,
    Done,
}

#[derive(Default)]
pub struct Survey {
    /// The top level, then each hyper-node before those inside it.
    pub scopes: Vec<NodeId>,
    /// Every live node but the edge markers, in the order reached.
    pub nodes: Vec<NodeId>,
    /// The class of every live relation.
    pub labels: Vec<Class>,
    pub fingerprint: u64,
    members: Vec<NodeId>,
    marks: Vec<Mark>,
    /// Scopes to enter, and (`false`) scopes to leave.
    stack: Vec<(NodeId, bool)>,
    clock: u64,
    started: u64,
}

impl Survey {
    /// Walks the graph, and returns the work done.
    pub fn walk(&mut self, state: &State) -> Result<usize, Fault> {
        self.clock += 1;
        self.started = self.clock;
        self.fingerprint = 0;
        self.marks.resize(self.marks.len().max(state.count()), Mark::default());
        self.scopes.clear();
        self.nodes.clear();
        self.labels.clear();
        self.members.clear();
        self.stack.clear();
        self.marks[..FIRST_WORD as usize].fill(Mark { seen: self.started, ..Mark::default() });
        self.stack.push((ROOT, true));
        let mut shape = 0;
        while let Some((scope, enters)) = self.stack.pop() {
            let visit = &mut self.marks[scope as usize].visit;
            match (*visit, enters) {
                (_, false) => *visit = Visit::Done,
                (Visit::Done, _) => {}
                (Visit::Open, _) => return Err(Fault::ScopeInsideItself),
                (Visit::Waiting, _) => {
                    *visit = Visit::Open;
                    shape = self.enter(state, scope, shape);
                }
            }
        }
        self.fingerprint = self.fingerprint.wrapping_add(scramble(shape));
        Ok(self.members.len() + self.labels.len())
    }

    fn enter(&mut self, state: &State, scope: NodeId, mut shape: u64) -> u64 {
        let mut extend =
            |word: u64| shape = (shape.rotate_left(23) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let node = state.node(scope);
        let first = self.members.len();
        self.clock += 1;
        self.scopes.push(scope);
        extend(scramble(u64::from(self.marks[scope as usize].number) << 32 | node.list.len() as u64));
        for &member in &node.list {
            extend(self.reach(state, member).number.into());
        }
        for relation in &node.relations {
            self.labels.push(relation.class);
            extend(scramble(u64::from(relation.label) << 32 | u64::from(relation.arity)));
            for &argument in state.arguments_of(relation) {
                let mark = self.reach(state, argument);
                mark.is_argument = true;
                extend(mark.number.into());
            }
        }
        self.marks[scope as usize].members = (first as u32, self.members.len() as u32);
        self.stack.push((scope, false));
        let inner = self.members[first..].iter().rev().filter(|&&member| state.node(member).is_hyper());
        self.stack.extend(inner.map(|&member| (member, true)));
        shape
    }

    #[inline]
    fn reach(&mut self, state: &State, id: NodeId) -> &mut Mark {
        let mark = &mut self.marks[id as usize];
        if mark.seen != self.started {
            self.nodes.push(id);
            *mark = Mark { seen: self.started, number: self.nodes.len() as u32, ..Mark::default() };
            self.fingerprint = self.fingerprint.wrapping_add(share(state.node(id).hash, mark.number));
        }
        if mark.listed != self.clock {
            mark.listed = self.clock;
            self.members.push(id);
        }
        mark
    }

    /// Keeps the fingerprint right after an edit that left the structure alone.
    pub fn rehash(&mut self, id: NodeId, old: u64, new: u64) {
        let number = self.marks[id as usize].number;
        self.fingerprint = self.fingerprint.wrapping_sub(share(old, number)).wrapping_add(share(new, number));
    }

    #[inline]
    fn live_mark(&self, id: NodeId) -> Option<&Mark> {
        self.marks.get(id as usize).filter(|mark| mark.seen == self.started)
    }

    #[inline]
    pub fn is_alive(&self, id: NodeId) -> bool {
        self.live_mark(id).is_some()
    }

    /// Whether it is alive, and no edge marker.
    pub fn is_word(&self, id: NodeId) -> bool {
        id >= FIRST_WORD && self.is_alive(id)
    }

    pub fn is_argument(&self, id: NodeId) -> bool {
        self.live_mark(id).is_some_and(|mark| mark.is_argument)
    }

    /// A live node's place in `nodes`.
    pub fn position(&self, id: NodeId) -> usize {
        self.marks[id as usize].number as usize - 1
    }

    /// A scope's list, then the nodes that are only its arguments.
    #[inline]
    pub fn members(&self, scope: NodeId) -> &[NodeId] {
        self.live_mark(scope)
            .map_or(&[], |mark| &self.members[mark.members.0 as usize..mark.members.1 as usize])
    }
}

#[inline]
fn share(hash: u64, number: u32) -> u64 {
    scramble(hash.wrapping_add(number.into()))
}
