//! Runs a rule's action, and the instructions in it that make nodes.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Machine;
use super::scopes::Cursor;
use super::state::{FIRST_WORD, NIL, NodeId};
use super::symbols::{Symbol, TEMP};
use crate::format::op::{Field, Op};
use crate::{Limit, error::Fault};

impl Machine<'_> {
    /// The node in a register. Only a damaged program reads a label or an offset as a node.
    #[inline]
    pub(super) fn id(&self, register: u32) -> NodeId {
        Some(self.registers.values[register as usize])
            .filter(|&id| (id as usize) < self.state.count())
            .unwrap_or(NIL)
    }

    /// Returns `false` if the firing must be abandoned: a look-up failed, or it would move an edge marker.
    pub(super) fn act(&mut self, mut code: &[Op]) -> Result<bool, Fault> {
        let mut cursor = Cursor::default();
        while let Some((op, block, rest)) = Op::split_first(code) {
            code = rest;
            let goes_on = match op {
                Op::New { node } => {
                    self.registers.values[node as usize] = self.new_node(NIL)?;
                    true
                }
                Op::Copy { node, from }
                | Op::CopyIfTemporary { node, from }
                | Op::CopyPiece { node, from, .. }
                | Op::CopyRest { node, from, .. }
                | Op::CopyPart { node, from, .. } => {
                    let copy = self.copy(op, self.id(from))?;
                    copy.map(|copy| self.registers.values[node as usize] = copy).is_some()
                }
                Op::Absorb { node, from } => self.absorb(self.id(node), self.id(from))?,
                Op::LookUp { node, .. } => self.look_up(self.id(node), block)?,
                Op::IfArgument { node, distance } => {
                    if !self.survey.is_argument(self.id(node)) {
                        code = &rest[distance as usize..];
                    }
                    true
                }
                Op::Jump { distance } => {
                    code = &rest[distance as usize..];
                    true
                }
                _ if self.edit(op)? => true,
                _ => self.restructure(op, &mut cursor)?,
            };
            if !goes_on {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A copy of `from` that shares its contents, or an empty node for [`NIL`].
    fn new_node(&mut self, from: NodeId) -> Result<NodeId, Fault> {
        self.limits.check(Limit::Nodes, self.state.count() + 1 - self.first_nodes)?;
        Ok(if from == NIL { self.state.add() } else { self.state.add_copy(from) })
    }

    fn copy(&mut self, op: Op, from: NodeId) -> Result<Option<NodeId>, Fault> {
        let mark = |register: u32| self.registers.values[register as usize] as usize;
        let string = self.symbols.text(self.state.node(from).text[Field::STRING as usize]);
        let piece = match op {
            Op::CopyIfTemporary { .. } if !self.state.node(from).has(TEMP) => {
                return self.new_node(NIL).map(Some);
            }
            _ if from < FIRST_WORD => return Ok(None),
            Op::CopyPart { part, .. } => {
                let copy = self.new_node(from)?;
                return Ok(self.narrow_to_part(copy, part as usize).then_some(copy));
            }
            Op::CopyPiece { start, end, .. } => string.get(mark(start)..mark(end)),
            Op::CopyRest { mark: end, before: 1, .. } => string.get(..mark(end)),
            Op::CopyRest { mark: start, .. } => string.get(mark(start)..),
            _ => return self.deep_copy(from).map(Some),
        };
        let piece = piece.ok_or(Fault::Damaged)?.to_owned();
        if piece.is_empty() && matches!(op, Op::CopyRest { .. }) {
            return Ok(Some(NIL));
        }
        let copy = self.deep_copy(from)?;
        self.state.unjournaled(copy).text[Field::STRING as usize] = self.make_text(&piece)?;
        Ok(Some(copy))
    }

    /// A copy whose contents, at every depth, are copies too.
    fn deep_copy(&mut self, from: NodeId) -> Result<NodeId, Fault> {
        let first = self.new_node(from)?;
        let mut copies: FxHashMap<NodeId, NodeId> = FxHashMap::default();
        let mut copy_of = |machine: &mut Self, id: NodeId| match copies.get(&id) {
            _ if id < FIRST_WORD => Ok(id),
            Some(&copy) => Ok(copy),
            None => machine.new_node(id).inspect(|&copy| _ = copies.insert(id, copy)),
        };
        let mut next = first;
        while (next as usize) < self.state.count() {
            for at in 0..self.state.node(next).list.len() {
                self.state.unjournaled(next).list[at] = copy_of(self, self.state.node(next).list[at])?;
            }
            for at in 0..self.state.node(next).relations.len() {
                let relation = self.state.node(next).relations[at];
                let mut arguments: SmallVec<[NodeId; 4]> = self.state.arguments_of(&relation).into();
                for argument in &mut arguments {
                    *argument = copy_of(self, *argument)?;
                }
                self.state.unjournaled(next).relations[at] = self.state.with_arguments(relation, &arguments);
                self.wake_rules_for_relation(relation.class);
            }
            next += 1;
        }
        Ok(first)
    }

    /// Appends the texts, features and contents of `from` to a new node.
    fn absorb(&mut self, node: NodeId, from: NodeId) -> Result<bool, Fault> {
        if node < FIRST_WORD || from < FIRST_WORD {
            return Ok(false);
        }
        for field in 0..3 {
            let halves: [Symbol; 2] = [node, from].map(|id| self.state.node(id).text[field]);
            self.state.edit(node).text[field] =
                self.make_text(&halves.map(|half| self.symbols.text(half)).concat())?;
        }
        let part = self.state.node(from);
        let (features, string_is_set) = (part.features.clone(), part.string_is_set);
        let contents = part.is_hyper().then(|| (part.words().to_vec(), part.relations.clone()));
        let merged = self.state.edit(node);
        merged.features.extend(features);
        merged.string_is_set |= string_is_set;
        self.limits.check(Limit::Features, merged.features.len())?;
        if let Some((words, relations)) = contents {
            let mut cursor = self.enter(node);
            words.into_iter().for_each(|word| self.put(word, &mut cursor));
            for relation in relations {
                cursor.arguments = self.state.arguments_of(&relation).into();
                self.relate(relation.label, &mut cursor);
            }
        }
        Ok(true)
    }
}
