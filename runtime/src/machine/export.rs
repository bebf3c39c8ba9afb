//! Reads the result off the final state.

use compact_str::CompactString;

use super::Machine;
use super::state::{Feature, NodeId, ROOT};
use super::symbols::{EMPTY, TEMP};
use crate::format::op::{Field, NUMERAL};
use crate::unl::{Graph, Node, Relation, Scope};
use crate::{Limit, error::Fault};

/// Which features the nodes of a graph get, beside their attributes.
#[derive(Clone, Copy, PartialEq)]
pub enum Kept {
    All,
    /// Those that tell a temporary node and a numeral.
    ForGeneration,
}

impl Machine<'_> {
    /// The live graph, without its edge markers.
    pub fn graph(&self, kept: Kept) -> Graph {
        let mut nodes: Vec<Node> = self.survey.nodes.iter().map(|&id| self.exported(id, kept)).collect();
        let positions = |ids: &[NodeId]| {
            ids.iter().map(|&id| self.survey.position(id)).collect::<smallvec::SmallVec<_>>()
        };
        let mut scopes = Vec::with_capacity(self.survey.scopes.len());
        for &id in &self.survey.scopes {
            if id != ROOT {
                nodes[self.survey.position(id)].scope = Some(scopes.len());
            }
            let node = self.state.node(id);
            let relations = node.relations.iter().map(|relation| Relation {
                label: self.symbols.text(relation.label).into(),
                arguments: positions(self.state.arguments_of(relation)),
            });
            let list = node.words().iter().map(|&id| self.survey.position(id)).collect();
            scopes.push(Scope {
                id: crate::unl::short_id(scopes.len()),
                list,
                relations: relations.collect(),
            });
        }
        Graph { nodes, scopes }
    }

    fn exported(&self, id: NodeId, kept: Kept) -> Node {
        let source = self.state.node(id);
        let [string, headword, uw] = source.text.map(|text| self.symbols.text(text).into());
        let mut node = Node {
            string,
            headword,
            uw,
            features: Vec::with_capacity(if kept == Kept::All { source.features.len() } else { 0 }),
            ..Node::default()
        };
        for &feature in source.features.iter().filter(|feature| feature.name != EMPTY) {
            let (name, value) =
                (self.symbols.text(feature.name), feature.pair_value().map(|value| self.symbols.text(value)));
            match (name, value) {
                (attribute, None) | ("att", Some(attribute)) if attribute.starts_with('@') => {
                    node.add_attributes(attribute)
                }
                _ if kept == Kept::All || feature.name == TEMP || name == NUMERAL => {
                    node.features.push(self.feature_text(feature))
                }
                _ => {}
            }
        }
        node
    }

    pub(super) fn feature_text(&self, feature: Feature) -> CompactString {
        let mut text = CompactString::new(self.symbols.text(feature.name));
        if let Some(value) = feature.pair_value() {
            text.push('=');
            text.push_str(self.symbols.text(value));
        }
        text
    }

    /// The strings of the top-level list, joined. A hyper-node without a string gives its own list.
    pub fn text(&mut self) -> Result<String, Fault> {
        let mut text = String::with_capacity(self.survey.nodes.len() * 8);
        let mut stack = smallvec::SmallVec::<[NodeId; 64]>::from_slice(&[ROOT]);
        while let Some(id) = stack.pop() {
            let node = self.state.node(id);
            if node.string_is_set {
                text.push_str(self.symbols.text(node.text[Field::STRING as usize]));
            } else {
                stack.extend(node.words().iter().rev().copied());
            }
            self.searcher.spend(1);
            self.searcher.check()?;
            self.limits.check(Limit::Text, text.len())?;
        }
        Ok(text)
    }

    /// The labels of the relations that remain, each once.
    pub fn labels_left(&self) -> Vec<String> {
        let relations = self.survey.scopes.iter().flat_map(|&scope| &self.state.node(scope).relations);
        let mut labels: Vec<String> =
            relations.map(|relation| self.symbols.text(relation.label).to_owned()).collect();
        labels.sort_unstable();
        labels.dedup();
        labels
    }
}
