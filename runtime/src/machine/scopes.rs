//! The instructions that change lists and relations.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::Machine;
use super::classes::{Class, NO_CLASS};
use super::state::{FIRST_WORD, NIL, NodeId, Relation, is_edge};
use super::symbols::{EMPTY, Symbol};
use crate::error::Fault;
use crate::format::op::Op;

/// The scope being changed, and where new nodes and relations go in it. The default is the end.
#[derive(Default)]
pub struct Cursor {
    scope: NodeId,
    in_list: Option<usize>,
    in_relations: Option<usize>,
    /// The edge markers that were matched in this scope, and so may be named again.
    edges: SmallVec<[NodeId; 2]>,
    pub arguments: SmallVec<[NodeId; 4]>,
}

impl Machine<'_> {
    /// Returns `false` if the instruction would move an edge marker.
    pub(super) fn restructure(&mut self, op: Op, cursor: &mut Cursor) -> Result<bool, Fault> {
        let label_in = |register: u32| {
            Some(self.registers.values[register as usize])
                .filter(|&label| (label as usize) < self.symbols.len())
                .unwrap_or(EMPTY)
        };
        match op {
            Op::Enter { scope } if self.id(scope) == NIL || is_edge(self.id(scope)) => return Ok(false),
            Op::Enter { scope } => *cursor = self.enter(self.id(scope)),
            Op::Delete { node } => self.substitute(self.id(node), NIL),
            Op::Substitute { new, .. } if self.id(new) < FIRST_WORD => return Ok(false),
            Op::Substitute { old, new } => self.substitute(self.id(old), self.id(new)),
            _ if cursor.scope == NIL => return Err(Fault::Damaged),
            Op::Lift { node } => self.lift(self.id(node), cursor),
            Op::SeekAfter { node } => {
                let list = &self.state.node(cursor.scope).list;
                cursor.in_list =
                    list.iter().position(|&id| id == self.id(node)).map(|at| (at + 1).min(list.len() - 1));
            }
            Op::Put { node } if self.id(node) < FIRST_WORD => {
                return Ok(self.id(node) == NIL || cursor.edges.contains(&self.id(node)));
            }
            Op::Put { node } => self.put(self.id(node), cursor),
            Op::Push { node } if self.id(node) < FIRST_WORD => return Ok(false),
            Op::Push { node } => cursor.arguments.push(self.id(node)),
            Op::Relate { label } => self.relate(label, cursor),
            Op::RelateAs { relation } => self.relate(label_in(relation), cursor),
            Op::Unrelate { label } => self.unrelate(label, cursor),
            Op::UnrelateAs { relation } => self.unrelate(label_in(relation), cursor),
            _ => return Err(Fault::Damaged),
        }
        Ok(true)
    }

    pub(super) fn enter(&mut self, scope: NodeId) -> Cursor {
        if !self.state.node(scope).is_hyper() {
            self.state.is_restructured = true;
            self.state.edit(scope).make_hyper();
        }
        Cursor { scope, ..Cursor::default() }
    }

    fn lift(&mut self, node: NodeId, cursor: &mut Cursor) {
        let list = &self.state.node(cursor.scope).list;
        let Some(at) = list.iter().position(|&id| id == node) else { return };
        if is_edge(node) {
            cursor.edges.push(node);
            cursor.in_list.get_or_insert(at.max(1));
        } else {
            self.state.restructure(cursor.scope).list.remove(at);
            cursor.in_list = Some(after_removal(cursor.in_list, at));
        }
    }

    pub(super) fn put(&mut self, node: NodeId, cursor: &mut Cursor) {
        let list = &mut self.state.restructure(cursor.scope).list;
        if let Some(at) = list.iter().position(|&id| id == node) {
            list.remove(at);
            cursor.in_list = cursor.in_list.map(|place| after_removal(Some(place), at));
        }
        let at = cursor.in_list.unwrap_or(usize::MAX).min(list.len() - 1);
        list.insert(at, node);
        cursor.in_list = Some(at + 1);
    }

    pub(super) fn relate(&mut self, label: Symbol, cursor: &mut Cursor) {
        let arguments = std::mem::take(&mut cursor.arguments);
        if self.state.find_relation(cursor.scope, label, &arguments).is_some() {
            return;
        }
        let class = self.label_class(label);
        let relation = self.state.with_arguments(Relation { label, class, arity: 0, start: 0 }, &arguments);
        let relations = &mut self.state.restructure(cursor.scope).relations;
        let at = cursor.in_relations.unwrap_or(usize::MAX).min(relations.len());
        relations.insert(at, relation);
        cursor.in_relations = Some(at + 1);
        self.wake_rules_for_relation(class);
    }

    pub(super) fn wake_rules_for_relation(&mut self, class: Class) {
        self.agenda.reclassified(&self.grammar.triggers, &self.classes, NO_CLASS, class);
    }

    fn unrelate(&mut self, label: Symbol, cursor: &mut Cursor) {
        if let Some(at) =
            self.state.find_relation(cursor.scope, label, &std::mem::take(&mut cursor.arguments))
        {
            self.state.restructure(cursor.scope).relations.remove(at);
            cursor.in_relations = Some(after_removal(cursor.in_relations, at));
        }
    }

    /// Puts `new` wherever `old` is, except inside `new`. With [`NIL`], `old` and its relations go.
    fn substitute(&mut self, old: NodeId, new: NodeId) {
        if old < FIRST_WORD || old == new {
            return;
        }
        let inside_new = self.scopes_within(new);
        // This firing may have made a hyper-node of an old node, which the survey does not know yet.
        let touched = self.state.saved().iter().map(|saved| saved.id);
        let scopes: SmallVec<[NodeId; 32]> =
            self.survey.scopes.iter().copied().chain(touched).chain(self.state.created()).collect();
        self.searcher.spend(self.survey.nodes.len());
        for scope in scopes {
            if !inside_new.contains(&scope) {
                self.substitute_in_list(scope, old, new);
                self.substitute_in_relations(scope, old, new);
            }
        }
    }

    fn substitute_in_list(&mut self, scope: NodeId, old: NodeId, new: NodeId) {
        let Some(at) = self.state.node(scope).list.iter().position(|&id| id == old) else { return };
        let list = &mut self.state.restructure(scope).list;
        if new == NIL || list.contains(&new) {
            list.remove(at);
        } else {
            list[at] = new;
        }
    }

    fn substitute_in_relations(&mut self, scope: NodeId, old: NodeId, new: NodeId) {
        let mut at = 0;
        while let Some(&relation) = self.state.node(scope).relations.get(at) {
            let arguments = self.state.arguments_of(&relation);
            if arguments.contains(&old) {
                let arguments: SmallVec<[NodeId; 4]> =
                    arguments.iter().map(|&id| if id == old { new } else { id }).collect();
                if new == NIL || self.state.find_relation(scope, relation.label, &arguments).is_some() {
                    self.state.restructure(scope).relations.remove(at);
                    continue;
                }
                self.state.restructure(scope).relations[at] = self.state.with_arguments(relation, &arguments);
                self.wake_rules_for_relation(relation.class);
            }
            at += 1;
        }
    }

    /// A node, if it is a hyper-node, and the hyper-nodes inside it at any depth.
    fn scopes_within(&self, outer: NodeId) -> FxHashSet<NodeId> {
        let mut scopes = FxHashSet::default();
        let mut stack: SmallVec<[NodeId; 16]> = SmallVec::from_slice(&[outer]);
        while let Some(id) = stack.pop() {
            let node = self.state.node(id);
            if node.is_hyper() && scopes.insert(id) {
                stack.extend_from_slice(node.words());
                node.relations
                    .iter()
                    .for_each(|relation| stack.extend_from_slice(self.state.arguments_of(relation)));
            }
        }
        scopes
    }
}

/// Where a cursor stands once the element at `removed` is gone. An unset cursor takes its place.
fn after_removal(cursor: Option<usize>, removed: usize) -> usize {
    cursor.map_or(removed, |cursor| cursor - usize::from(removed < cursor))
}
