//! The JSON of a graph.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{Graph, Node, Relation, Scope};

/// Serialises as the sequence that the closure gives.
struct Sequence<F>(F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for Sequence<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

impl Serialize for Graph {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let relations = || {
            self.scopes
                .iter()
                .flat_map(|scope| scope.relations.iter().map(move |relation| InScope(relation, scope)))
        };
        let mut map = serializer.serialize_map(Some(3))?;
        map.serialize_entry("nodes", &Sequence(|| self.nodes.iter().map(|node| InGraph(node, self))))?;
        map.serialize_entry("list", &self.scopes[0].list)?;
        map.serialize_entry("relations", &Sequence(relations))?;
        map.end()
    }
}

struct InGraph<'a>(&'a Node, &'a Graph);

impl Serialize for InGraph<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(node, graph) = self;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("string", node.string())?;
        map.serialize_entry("headword", node.headword())?;
        map.serialize_entry("uw", node.uw())?;
        map.serialize_entry("features", &Sequence(|| node.features()))?;
        map.serialize_entry("attributes", &Sequence(|| node.attributes()))?;
        if !node.id.is_empty() {
            map.serialize_entry("id", node.id.as_str())?;
        }
        if let Some(scope) = node.scope.map(|scope| &graph.scopes[scope]) {
            map.serialize_entry("scope", scope.id())?;
            map.serialize_entry("list", &scope.list)?;
        }
        map.end()
    }
}

struct InScope<'a>(&'a Relation, &'a Scope);

impl Serialize for InScope<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(3))?;
        map.serialize_entry("label", self.0.label())?;
        map.serialize_entry("scope", self.1.id())?;
        map.serialize_entry("args", self.0.arguments())?;
        map.end()
    }
}
