//! The right side as straight-line code: make nodes, look up, edit, then change each scope.

use unlc_runtime::format::op::Op;

use super::{Emitter, affixes, field_code};
use crate::variant::{Edit, Frame, Label, Making, Product, Relation, Slot, Variant};

impl Emitter<'_> {
    pub(super) fn right_side(&mut self, variant: &Variant) {
        variant.products.iter().for_each(|product| self.make(variant, product));
        for Product { slot: node, query, .. } in
            variant.products.iter().filter(|product| !product.query.is_empty())
        {
            self.block(
                |length| Op::LookUp { node: *node, length },
                |emitter| query.iter().for_each(|test| emitter.test(variant, *node, test)),
            );
        }
        for product in &variant.products {
            product.edits.iter().for_each(|edit| self.edit(product.slot, edit));
        }
        for frame in &variant.frames {
            match (frame.replaced_node(), &frame.made.runs.concat()[..], &frame.made.relations[..]) {
                _ if frame.is_signed => self.add_and_drop(frame),
                (None, ..) | (_, [], []) => self.splice(variant, frame),
                (Some(old), &[new], []) => self.code.push(Op::Substitute { old, new }),
                (Some(old), ..) => self.wrap_or_splice(variant, frame, old),
            }
            self.drop_nodes(variant, frame);
        }
        for product in &variant.products {
            if let Making::Merge(parts) = &product.making {
                let gone = parts.iter().filter(|&&part| !variant.keeps(part));
                self.code.extend(gone.map(|&old| Op::Substitute { old, new: product.slot }));
            }
        }
    }

    fn make(&mut self, variant: &Variant, product: &Product) {
        let node = product.slot;
        let op = match (&product.making, &variant.split) {
            (Making::New, _) => Op::New { node },
            (&Making::Copy(from), _) => Op::Copy { node, from },
            (&Making::CopyIfTemporary(from), _) => Op::CopyIfTemporary { node, from },
            (&Making::Part(from, part), _) => Op::CopyPart { node, from, part },
            (Making::Merge(parts), _) => {
                self.code.push(Op::New { node });
                return self.code.extend(parts.iter().map(|&from| Op::Absorb { node, from }));
            }
            (&Making::Piece(at), Some(split)) => {
                Op::CopyPiece { node, from: split.whole, start: split.marks[at], end: split.marks[at + 1] }
            }
            (Making::RestBefore, Some(split)) => {
                Op::CopyRest { node, from: split.whole, mark: split.marks[0], before: 1 }
            }
            (Making::RestAfter, Some(split)) => {
                Op::CopyRest { node, from: split.whole, mark: split.marks[split.pieces.len()], before: 0 }
            }
            _ => return,
        };
        self.code.push(op);
    }

    fn edit(&mut self, node: Slot, edit: &Edit) {
        let symbols = &mut self.tables.symbols;
        self.code.push(match edit {
            Edit::Set(field, text) => {
                Op::SetText { node, field: field_code(*field), text: symbols.add(text) }
            }
            Edit::CopyText(field, from) => Op::CopyText { node, field: field_code(*field), from: *from },
            Edit::Clear(field, text) => {
                Op::ClearText { node, field: field_code(*field), text: symbols.add(text) }
            }
            Edit::Add(name, None) => Op::AddTag { node, name: symbols.add(name) },
            Edit::Add(name, Some(value)) => {
                Op::AddPair { node, name: symbols.add(name), value: symbols.add(value) }
            }
            Edit::Remove(name, None) => Op::Remove { node, name: symbols.add(name) },
            Edit::Remove(name, Some(value)) => {
                Op::RemovePair { node, name: symbols.add(name), value: symbols.add(value) }
            }
            Edit::CopyValues(name, from) => Op::CopyValues { node, name: symbols.add(name), from: *from },
            Edit::RemoveValues(name, from) => Op::RemoveValues { node, name: symbols.add(name), from: *from },
            Edit::Affix(affix) => {
                Op::EditString { node, affix: self.tables.affixes.add(&affixes::affix(affix)) }
            }
            Edit::Attach(set) => Op::Attach {
                node,
                name: symbols.add(&set.name),
                set: self.tables.rule_sets.add(&affixes::rule_set(set)),
            },
            Edit::Inflect(name) => Op::Inflect { node, name: symbols.add(name) },
        });
    }

    /// A right side that starts with a sign: new nodes follow the matched ones.
    fn add_and_drop(&mut self, frame: &Frame) {
        let matched = frame.matched.runs.concat();
        self.code.push(Op::Enter { scope: frame.scope });
        self.code.extend(matched.last().map(|&node| Op::SeekAfter { node }));
        self.code.extend(
            frame
                .made
                .runs
                .iter()
                .flatten()
                .filter(|node| !matched.contains(node))
                .map(|&node| Op::Put { node }),
        );
        frame.dropped.relations.iter().for_each(|relation| self.relation(relation, false));
        frame.made.relations.iter().for_each(|relation| self.relation(relation, true));
    }

    /// An argument cannot become several things, so there they are wrapped in a hyper-node.
    fn wrap_or_splice(&mut self, variant: &Variant, frame: &Frame, old: Slot) {
        let (wrapper, mut exit) = (self.new_register(), 0);
        self.block(
            |distance| Op::IfArgument { node: old, distance },
            |emitter| {
                emitter.code.extend([Op::New { node: wrapper }, Op::Enter { scope: wrapper }]);
                emitter.code.extend(frame.made.runs.iter().flatten().map(|&node| Op::Put { node }));
                frame.made.relations.iter().for_each(|relation| emitter.relation(relation, true));
                emitter.code.extend([Op::Substitute { old, new: wrapper }, Op::Jump { distance: 0 }]);
                exit = emitter.code.len();
            },
        );
        self.splice(variant, frame);
        self.code[exit - 1] = Op::Jump { distance: (self.code.len() - exit) as u32 };
    }

    /// Puts what the right side lists in place of what was matched.
    fn splice(&mut self, variant: &Variant, frame: &Frame) {
        let Frame { matched, made, dropped, .. } = frame;
        let start = self.code.len();
        for at in 0..matched.runs.len().max(made.runs.len()) {
            let old = matched.runs.get(at).cloned().unwrap_or_default();
            let new = match made.runs.get(at) {
                None if made.runs.is_empty() && !made.relations.is_empty() => {
                    variant.survivor(&old).into_iter().collect()
                }
                run => run.cloned().unwrap_or_default(),
            };
            if old != new {
                // With nothing matched in the list, the result goes where any of its nodes stands.
                let lifted = if old.is_empty() { with_inner_nodes(variant, &new) } else { old };
                self.code.push(Op::Enter { scope: frame.scope });
                self.code.extend(lifted.into_iter().map(|node| Op::Lift { node }));
                self.code.extend(new.into_iter().map(|node| Op::Put { node }));
            }
        }
        let cut: Vec<&Relation> = matched
            .relations
            .iter()
            .filter(|old| !made.relations.contains(old))
            .chain(&dropped.relations)
            .collect();
        let added: Vec<&Relation> =
            made.relations.iter().filter(|new| !matched.relations.contains(new)).collect();
        if self.code.len() == start && cut.len() + added.len() > 0 {
            self.code.push(Op::Enter { scope: frame.scope });
        }
        cut.into_iter().for_each(|relation| self.relation(relation, false));
        added.into_iter().for_each(|relation| self.relation(relation, true));
    }

    /// Deletes the list nodes that the right side drops or leaves out, unless it keeps them elsewhere.
    fn drop_nodes(&mut self, variant: &Variant, frame: &Frame) {
        let dropped = frame.dropped.runs.concat();
        let is_left_out = |slot: &Slot| !frame.is_signed && !variant.keeps(*slot) && !dropped.contains(slot);
        for node in dropped.iter().copied().chain(frame.matched.runs.concat().into_iter().filter(is_left_out))
        {
            if variant.keeps(node) {
                self.code.extend([Op::Enter { scope: frame.scope }, Op::Lift { node }]);
            } else if variant.merged_into(node).is_none() {
                self.code.push(Op::Delete { node });
            }
        }
    }

    fn relation(&mut self, relation: &Relation, is_added: bool) {
        self.code.extend(relation.arguments.iter().map(|&node| Op::Push { node }));
        self.code.push(match (&relation.label, is_added) {
            (Label::Named(name), true) => Op::Relate { label: self.tables.symbols.add(name) },
            (Label::Named(name), false) => Op::Unrelate { label: self.tables.symbols.add(name) },
            (&Label::Matched(relation), true) => Op::RelateAs { relation },
            (&Label::Matched(relation), false) => Op::UnrelateAs { relation },
        });
    }
}

/// The nodes of a run, each followed by the nodes that the rule merges or wraps into it.
fn with_inner_nodes(variant: &Variant, run: &[Slot]) -> Vec<Slot> {
    let (mut found, mut stack): (Vec<Slot>, Vec<Slot>) = (Vec::new(), run.iter().rev().copied().collect());
    while let Some(slot) = stack.pop() {
        if found.contains(&slot) {
            continue;
        }
        found.push(slot);
        let first = stack.len();
        match variant.products.iter().find(|product| product.slot == slot).map(|product| &product.making) {
            Some(Making::Merge(parts)) => stack.extend(parts),
            Some(Making::New) => stack.extend(
                variant
                    .frames
                    .iter()
                    .filter(|frame| frame.scope == slot)
                    .flat_map(|frame| frame.made.slots()),
            ),
            _ => {}
        }
        stack[first..].reverse();
    }
    found
}
