//! From the state that analysis leaves to the graph that a document holds.

use super::{Graph, NULL_UW, Node, Relation, Scope, short_id};

impl Graph {
    /// The graph as UNL has it: UWs, attributes, relations and scopes, without strings or features.
    /// A wrapper around the whole graph or around one node goes. A list keeps only the nodes that no
    /// relation of its scope holds.
    pub fn to_unl(&self) -> Self {
        self.to_unl_placed().0
    }

    /// The same, and where each node went.
    pub(crate) fn to_unl_placed(&self) -> (Self, Vec<Option<usize>>) {
        let mut tidier = Tidier {
            source: self,
            result: Self { nodes: Vec::with_capacity(self.nodes.len()), ..Self::default() },
            places: vec![None; self.nodes.len()],
            scopes: vec![self.top()],
        };
        let mut at = 0;
        while let Some(&scope) = tidier.scopes.get(at) {
            let mut relations = Vec::with_capacity(scope.relations.len());
            for relation in &scope.relations {
                let arguments = relation.arguments.iter().map(|&node| tidier.place(node)).collect();
                relations.push(Relation { label: relation.label.clone(), arguments });
            }
            let mut list = Vec::with_capacity(scope.list.len());
            for node in scope.list.iter().map(|&node| tidier.place(node)) {
                list.extend((!list.contains(&node)).then_some(node));
            }
            let tidied = &mut tidier.result.scopes[at];
            (tidied.relations, tidied.list) = (relations, list);
            tidied.unlist_arguments();
            at += 1;
        }
        (tidier.result, tidier.places)
    }

    /// The scope that holds everything, inside any wrappers that say nothing.
    fn top(&self) -> &Scope {
        let mut top = &self.scopes[0];
        for _ in &self.scopes {
            match top.sole_node().map(|node| &self.nodes[node]) {
                Some(Node { scope: Some(inner), attributes, .. }) if attributes.is_empty() => {
                    top = &self.scopes[*inner]
                }
                _ => break,
            }
        }
        top
    }
}

impl Scope {
    fn sole_node(&self) -> Option<usize> {
        match self.list[..] {
            [node] if self.relations.is_empty() => Some(node),
            _ => None,
        }
    }
}

struct Tidier<'a> {
    source: &'a Graph,
    result: Graph,
    /// Where each source node went.
    places: Vec<Option<usize>>,
    /// The source of each scope of the result.
    scopes: Vec<&'a Scope>,
}

impl Tidier<'_> {
    fn place(&mut self, node: usize) -> usize {
        if let Some(place) = self.places[node] {
            return place;
        }
        let graph = self.source;
        let inside = |&node: &usize| graph.scopes[graph.nodes[node].scope?].sole_node();
        let layers = || std::iter::successors(Some(node), inside).take(graph.scopes.len());
        let core = layers().last().unwrap_or(node);
        let place = self.places[core].unwrap_or_else(|| self.add(core));
        for layer in layers() {
            self.places[layer] = Some(place);
            let (own, added) = (&mut self.result.nodes[place], &graph.nodes[layer]);
            if own.attributes.is_empty() {
                own.attributes.clone_from(&added.attributes);
            } else {
                added.attributes().for_each(|attribute| own.add_attributes(attribute));
            }
        }
        place
    }

    fn add(&mut self, node: usize) -> usize {
        let source = &self.source.nodes[node];
        let inner = source
            .scope
            .map(|scope| &self.source.scopes[scope])
            .filter(|scope| scope.members().next().is_some());
        let tidied = match inner {
            Some(inner) => {
                self.result.scopes.push(Scope { id: short_id(self.scopes.len()), ..Scope::default() });
                self.scopes.push(inner);
                Node { scope: Some(self.scopes.len() - 1), ..Node::default() }
            }
            None if source.is_temporary() || source.uw.is_empty() && !source.string.is_empty() => {
                Node::temporary(&source.string)
            }
            None if source.uw.is_empty() => Node { uw: NULL_UW.into(), ..Node::default() },
            None => Node { uw: source.uw.clone(), ..Node::default() },
        };
        self.result.nodes.push(Node { id: source.id.clone(), ..tidied });
        self.result.nodes.len() - 1
    }
}
