//! Describes a firing for the trace, by comparing the journal with the state.

use super::Machine;
use super::state::{FIRST_WORD, Feature, Node, NodeId, ROOT, Relation};
use super::symbols::EMPTY;
use crate::format::op::Field;
use crate::trace::{Change, NodeName};

impl Machine<'_> {
    pub(super) fn changes(&self) -> Vec<Change> {
        let mut changes = Vec::new();
        let created = || self.state.created().filter(|&id| self.survey.is_alive(id));
        for id in created() {
            changes.push(Change::Create {
                node: self.name(id),
                features: self.feature_texts(&self.state.node(id).features),
            });
        }
        let kept = || self.state.saved().iter().filter(|saved| self.survey.is_alive(saved.id));
        kept().for_each(|saved| self.compare_elements(saved.id, &saved.node, &mut changes));
        kept().for_each(|saved| self.compare_contents(saved.id, &saved.node, &mut changes));
        created().for_each(|id| self.compare_contents(id, &Node::default(), &mut changes));
        let gone = self.were_alive.iter().filter(|&&id| !self.survey.is_alive(id));
        changes.extend(gone.map(|&id| Change::Delete { node: self.name(id) }));
        changes
    }

    pub(super) fn name(&self, id: NodeId) -> NodeName {
        let [string, _, uw] = self.state.node(id).text;
        NodeName {
            id: id + 1 - FIRST_WORD,
            text: self.symbols.text(if string == EMPTY { uw } else { string }).to_owned(),
        }
    }

    fn names(&self, ids: &[NodeId]) -> Vec<NodeName> {
        ids.iter().map(|&id| self.name(id)).collect()
    }

    pub(super) fn feature_texts(&self, features: &[Feature]) -> Vec<String> {
        features
            .iter()
            .filter(|feature| feature.name != EMPTY)
            .map(|&feature| self.feature_text(feature).into())
            .collect()
    }

    fn compare_elements(&self, id: NodeId, old: &Node, changes: &mut Vec<Change>) {
        let new = self.state.node(id);
        for ((field, before), after) in
            Field::NAMES.into_iter().zip(old.text).zip(new.text).filter(|((_, old), new)| old != new)
        {
            let [before, after] = [before, after].map(|text| self.symbols.text(text).to_owned());
            changes.push(Change::Text { node: self.name(id), field, before, after });
        }
        let (before, after) = without_common_ends(&old.features, &new.features);
        let (mut removed, mut added) = (before.to_vec(), after.to_vec());
        removed.retain(|feature| {
            added.iter().position(|other| other == feature).map(|at| added.remove(at)).is_none()
        });
        let (removed, added) = (self.feature_texts(&removed), self.feature_texts(&added));
        if !(removed.is_empty() && added.is_empty()) {
            changes.push(Change::Features { node: self.name(id), removed, added });
        }
    }

    fn compare_contents(&self, id: NodeId, old: &Node, changes: &mut Vec<Change>) {
        let new = self.state.node(id);
        let scope = || (id != ROOT).then(|| self.name(id));
        let key = |relation: &Relation| (relation.label, self.state.arguments_of(relation));
        let [before, after] = [old, new].map(|node| node.relations.iter().map(key).collect::<Vec<_>>());
        let (before, after) = without_common_ends(&before, &after);
        for &(label, arguments) in before.iter().filter(|relation| !after.contains(relation)) {
            changes.push(Change::Unrelate {
                scope: scope(),
                label: self.symbols.text(label).to_owned(),
                arguments: self.names(arguments),
            });
        }
        for &(label, arguments) in after.iter().filter(|relation| !before.contains(relation)) {
            changes.push(Change::Relate {
                scope: scope(),
                label: self.symbols.text(label).to_owned(),
                arguments: self.names(arguments),
            });
        }
        let (before, after) = without_common_ends(old.words(), new.words());
        if before != after {
            changes.push(Change::List {
                scope: scope(),
                before: self.names(before),
                after: self.names(after),
            });
        }
    }
}

fn without_common_ends<'a, T: PartialEq>(a: &'a [T], b: &'a [T]) -> (&'a [T], &'a [T]) {
    let start = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let (a, b) = (&a[start..], &b[start..]);
    let end = a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count();
    (&a[..a.len() - end], &b[..b.len() - end])
}
