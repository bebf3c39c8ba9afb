//! A graph as plain data, outside the machine.

use compact_str::CompactString;
use smallvec::SmallVec;

/// Nodes, and scopes that arrange them. A node may stand in several scopes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    pub(crate) nodes: Vec<Node>,
    /// The top level is first.
    pub(crate) scopes: Vec<Scope>,
}

/// A word, a concept or, if it has a scope, a hyper-node.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Node {
    pub(crate) string: CompactString,
    pub(crate) headword: CompactString,
    pub(crate) uw: CompactString,
    /// The id that a document gave it.
    pub(crate) id: CompactString,
    pub(crate) features: Vec<CompactString>,
    pub(crate) attributes: Vec<CompactString>,
    pub(crate) scope: Option<usize>,
}

/// The top level or the inside of a hyper-node: a list of nodes, and relations.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scope {
    pub(crate) id: CompactString,
    pub(crate) list: Vec<usize>,
    pub(crate) relations: Vec<Relation>,
}

/// A labelled relation between nodes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Relation {
    pub(crate) label: CompactString,
    pub(crate) arguments: SmallVec<[usize; 2]>,
}

impl Default for Graph {
    fn default() -> Self {
        Self { nodes: Vec::new(), scopes: vec![Scope { id: super::short_id(0), ..Scope::default() }] }
    }
}

impl Graph {
    /// The nodes. Lists and relations hold positions in this slice.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The scopes, with the top level first.
    pub fn scopes(&self) -> &[Scope] {
        &self.scopes
    }

    /// How many unconnected pieces the graph is in. A hyper-node is joined to its first member.
    pub(crate) fn pieces(&self) -> usize {
        fn root(parents: &mut [usize], mut node: usize) -> usize {
            while parents[node] != node {
                parents[node] = parents[parents[node]];
                node = parents[node];
            }
            node
        }
        let mut parents: SmallVec<[usize; 32]> = (0..self.nodes.len()).collect();
        let relations = self.scopes.iter().flat_map(|scope| &scope.relations);
        let related =
            relations.flat_map(|relation| relation.arguments.windows(2)).map(|pair| (pair[0], pair[1]));
        let nested = self
            .nodes
            .iter()
            .enumerate()
            .filter_map(|(at, node)| Some((at, self.scopes[node.scope?].members().next()?)));
        let mut pieces = self.nodes.len();
        for (a, b) in related.chain(nested) {
            let (a, b) = (root(&mut parents, a), root(&mut parents, b));
            pieces -= usize::from(a != b);
            parents[a] = b;
        }
        pieces
    }
}

impl Node {
    /// The node's present text.
    pub fn string(&self) -> &str {
        &self.string
    }

    /// The headword of its dictionary entry.
    pub fn headword(&self) -> &str {
        &self.headword
    }

    /// Its Universal Word. A temporary word has none, unless it is a number.
    pub fn uw(&self) -> &str {
        &self.uw
    }

    /// Its tags and `ATTRIBUTE=VALUE` pairs, other than UNL attributes.
    pub fn features(&self) -> impl Iterator<Item = &str> {
        self.features.iter().map(CompactString::as_str)
    }

    /// Its UNL attributes, each once and with its `@`.
    pub fn attributes(&self) -> impl Iterator<Item = &str> {
        self.attributes.iter().map(CompactString::as_str)
    }

    /// For a hyper-node, the position of its scope in [`Graph::scopes`].
    pub fn scope(&self) -> Option<usize> {
        self.scope
    }

    /// Whether it stands for its own text, as a quoted UW does, and not for a concept.
    pub fn is_temporary(&self) -> bool {
        self.scope.is_none()
            && !self.string.is_empty()
            && (self.uw.is_empty() || self.features.iter().any(|tag| tag == "TEMP"))
    }

    pub(crate) fn temporary(text: &str) -> Self {
        let is_number = text.bytes().all(|byte| byte.is_ascii_digit());
        let features =
            ["TEMP"].into_iter().chain(is_number.then_some("DIGIT")).map(CompactString::new).collect();
        Self {
            string: text.into(),
            headword: text.into(),
            uw: if is_number { text } else { "" }.into(),
            features,
            ..Self::default()
        }
    }

    /// Adds `@a`, or each attribute of `@a.@b`.
    pub(crate) fn add_attributes(&mut self, mut rest: &str) {
        while !rest.is_empty() {
            let (attribute, after) = rest
                .as_bytes()
                .windows(2)
                .position(|pair| pair == b".@")
                .map_or((rest, ""), |at| (&rest[..at], &rest[at + 1..]));
            if self.attributes.iter().all(|known| known != attribute) {
                self.attributes.push(attribute.into());
            }
            rest = after;
        }
    }
}

impl Scope {
    /// The id in documents; `00` is the top level.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The nodes that are in word order.
    pub fn list(&self) -> &[usize] {
        &self.list
    }

    /// The relations, in order.
    pub fn relations(&self) -> &[Relation] {
        &self.relations
    }

    /// Every mention of a node: the arguments, then the list.
    pub fn members(&self) -> impl Iterator<Item = usize> {
        self.relations.iter().flat_map(|relation| &relation.arguments).chain(&self.list).copied()
    }

    /// Keeps in the list only the nodes that no relation of the scope holds.
    pub(crate) fn unlist_arguments(&mut self) {
        if !self.list.is_empty() && !self.relations.is_empty() {
            let mut arguments: Vec<usize> =
                self.relations.iter().flat_map(|relation| relation.arguments.iter().copied()).collect();
            arguments.sort_unstable();
            self.list.retain(|node| arguments.binary_search(node).is_err());
        }
    }
}

impl Relation {
    /// The label, such as `agt`.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The arguments, source first.
    pub fn arguments(&self) -> &[usize] {
        &self.arguments
    }
}
