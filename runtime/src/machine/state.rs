//! The graph under rewriting, with a journal that lets a firing be compared and undone.
//!
//! The top level is itself a hyper-node, [`ROOT`]. A node is alive while it can be reached from there.

use super::classes::{Class, NO_CLASS};
use super::symbols::{EMPTY, FIRST_EDGE, SCOPE, Symbol};
use crate::format::op::Edge;

pub type NodeId = u32;

/// What an unbound register holds. It has nothing and takes no edits.
pub const NIL: NodeId = 0;
pub const ROOT: NodeId = 1;
/// The four edge markers are shared by all lists, in the order of [`Edge`].
pub const FIRST_EDGE_NODE: NodeId = 2;
pub const FIRST_WORD: NodeId = 6;

pub fn is_edge(node: NodeId) -> bool {
    (FIRST_EDGE_NODE..FIRST_WORD).contains(&node)
}

/// A bare tag, a pair, a named rule set or one part of a multi-part headword.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Feature {
    pub name: Symbol,
    /// [`EMPTY`] for a bare tag, a symbol for a pair, or an attachment's number under a flag.
    pub value: u32,
}

impl Feature {
    const RULE_SET: u32 = 1 << 31;
    const PART: u32 = 1 << 30;

    pub fn tag(name: Symbol) -> Self {
        Self { name, value: EMPTY }
    }

    pub fn rule_set(name: Symbol, set: u32) -> Self {
        Self { name, value: Self::RULE_SET | set }
    }

    pub fn part(part: u32) -> Self {
        Self { name: EMPTY, value: Self::PART | part }
    }

    #[inline]
    pub fn pair_value(self) -> Option<Symbol> {
        (EMPTY + 1..Self::PART).contains(&self.value).then_some(self.value)
    }

    /// A pair's value, or else the feature's name.
    pub fn value_or_name(self) -> Symbol {
        self.pair_value().unwrap_or(self.name)
    }

    pub fn as_rule_set(self) -> Option<u32> {
        self.value.checked_sub(Self::RULE_SET)
    }

    pub fn as_part(self) -> Option<u32> {
        (Self::PART..Self::RULE_SET).contains(&self.value).then(|| self.value - Self::PART)
    }

    #[inline]
    pub fn mentions(self, name: Symbol) -> bool {
        self.name == name || self.value == name
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Relation {
    pub label: Symbol,
    pub class: Class,
    pub arity: u32,
    /// Where its arguments start in [`State::arguments`].
    pub start: u32,
}

#[derive(Debug, Default)]
pub struct Node {
    /// By [`Field`](crate::format::op::Field).
    pub text: [Symbol; 3],
    /// A headword fills an unset string, but not one that a rule emptied.
    pub string_is_set: bool,
    pub class: Class,
    /// A fingerprint of the texts and the bag of features.
    pub hash: u64,
    pub features: Vec<Feature>,
    /// With its two edge markers, in a hyper-node; empty in any other.
    pub list: Vec<NodeId>,
    pub relations: Vec<Relation>,
}

impl Node {
    pub fn is_hyper(&self) -> bool {
        !self.list.is_empty()
    }

    /// The list without its edge markers.
    pub fn words(&self) -> &[NodeId] {
        self.list.get(1..self.list.len().saturating_sub(1)).unwrap_or_default()
    }

    pub fn has(&self, name: Symbol) -> bool {
        self.features.iter().any(|feature| feature.mentions(name))
    }

    pub fn values(&self, name: Symbol) -> impl Iterator<Item = Symbol> {
        self.features
            .iter()
            .filter(move |feature| feature.name == name)
            .filter_map(|feature| feature.pair_value())
    }

    pub fn add_missing(&mut self, features: &[Feature]) {
        for feature in features {
            self.features.extend((!self.features.contains(feature)).then_some(*feature));
        }
    }

    pub fn make_hyper(&mut self) {
        self.list.extend([FIRST_EDGE_NODE + Edge::CHEAD, FIRST_EDGE_NODE + Edge::CTAIL]);
        if !self.has(SCOPE) {
            self.features.push(Feature::tag(SCOPE));
        }
    }

    /// Adds a node at the end of the list.
    pub fn append(&mut self, node: NodeId) {
        self.list.insert(self.list.len() - 1, node);
    }

    /// `clone_from`, keeping this node's allocations.
    #[inline]
    pub fn assign(&mut self, other: &Self) {
        (self.text, self.string_is_set, self.class, self.hash) =
            (other.text, other.string_is_set, other.class, other.hash);
        self.features.clone_from(&other.features);
        self.list.clone_from(&other.list);
        self.relations.clone_from(&other.relations);
    }
}

/// A node as it was before the firing in progress.
#[derive(Default)]
pub struct Saved {
    pub id: NodeId,
    pub node: Node,
    /// Whether its texts or features may have changed, and not only its contents.
    pub is_edited: bool,
}

#[derive(Default)]
pub struct State {
    /// Slots past `count` keep their allocations for reuse.
    nodes: Vec<Node>,
    count: usize,
    pub arguments: Vec<NodeId>,
    journal: Vec<Saved>,
    saved: usize,
    /// How many nodes and arguments there were when the firing began.
    checkpoint: (usize, usize),
    /// Whether the firing has touched any list or relation.
    pub is_restructured: bool,
}

impl State {
    /// Slots beyond these, left by an unusual sentence, are freed.
    const KEPT_SLOTS: usize = 1024;

    pub fn clear(&mut self) {
        self.nodes.truncate(Self::KEPT_SLOTS);
        self.arguments.clear();
        (self.count, self.saved, self.checkpoint) = (0, 0, (0, 0));
        while self.count < FIRST_WORD as usize {
            self.add();
        }
        self.nodes[ROOT as usize].list.extend([FIRST_EDGE_NODE + Edge::SHEAD, FIRST_EDGE_NODE + Edge::STAIL]);
        for edge in 0..FIRST_WORD - FIRST_EDGE_NODE {
            self.nodes[(FIRST_EDGE_NODE + edge) as usize].features.push(Feature::tag(FIRST_EDGE + edge));
        }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn add(&mut self) -> NodeId {
        match self.nodes.get_mut(self.count) {
            Some(slot) => slot.assign(&Node { class: NO_CLASS, ..Node::default() }),
            None => self.nodes.push(Node::default()),
        }
        self.count += 1;
        self.count as NodeId - 1
    }

    /// A new node with the elements of `from`, sharing its contents.
    pub fn add_copy(&mut self, from: NodeId) -> NodeId {
        let copy = self.add();
        if let Ok([copy, from]) = self.nodes.get_disjoint_mut([copy as usize, from as usize]) {
            copy.assign(from);
            copy.class = NO_CLASS;
        }
        copy
    }

    #[inline]
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }

    /// Access that the journal does not see: for loading, and for what is derived from a node.
    #[inline]
    pub fn unjournaled(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id as usize]
    }

    #[inline]
    pub fn arguments_of(&self, relation: &Relation) -> &[NodeId] {
        &self.arguments[relation.start as usize..][..relation.arity as usize]
    }

    /// Stores arguments for a relation like `relation`.
    pub fn with_arguments(&mut self, relation: Relation, arguments: &[NodeId]) -> Relation {
        let start = self.arguments.len() as u32;
        self.arguments.extend_from_slice(arguments);
        Relation { start, arity: arguments.len() as u32, ..relation }
    }

    pub fn find_relation(&self, scope: NodeId, label: Symbol, arguments: &[NodeId]) -> Option<usize> {
        self.node(scope)
            .relations
            .iter()
            .position(|relation| relation.label == label && self.arguments_of(relation) == arguments)
    }

    pub fn begin_firing(&mut self) {
        (self.saved, self.is_restructured) = (0, false);
        self.checkpoint = (self.count, self.arguments.len());
    }

    /// The node, to change its texts or features.
    #[inline]
    pub fn edit(&mut self, id: NodeId) -> &mut Node {
        self.save(id, true)
    }

    /// The hyper-node, to change its list or relations.
    #[inline]
    pub fn restructure(&mut self, id: NodeId) -> &mut Node {
        self.is_restructured = true;
        self.save(id, false)
    }

    fn save(&mut self, id: NodeId, is_edit: bool) -> &mut Node {
        if (id as usize) < self.checkpoint.0 {
            if let Some(saved) = self.journal[..self.saved].iter_mut().rfind(|saved| saved.id == id) {
                saved.is_edited |= is_edit;
            } else {
                if self.saved == self.journal.len() {
                    self.journal.push(Saved::default());
                }
                let saved = &mut self.journal[self.saved];
                (saved.id, saved.is_edited) = (id, is_edit);
                saved.node.assign(&self.nodes[id as usize]);
                self.saved += 1;
            }
        }
        &mut self.nodes[id as usize]
    }

    /// The node as it was when the firing began.
    pub fn before(&self, id: NodeId) -> &Node {
        self.saved().iter().find(|saved| saved.id == id).map_or_else(|| self.node(id), |saved| &saved.node)
    }

    pub fn saved(&self) -> &[Saved] {
        &self.journal[..self.saved]
    }

    /// The nodes that the firing has made.
    pub fn created(&self) -> std::ops::Range<NodeId> {
        self.checkpoint.0 as NodeId..self.count as NodeId
    }

    pub fn undo(&mut self) {
        for saved in &mut self.journal[..self.saved] {
            std::mem::swap(&mut saved.node, &mut self.nodes[saved.id as usize]);
        }
        (self.count, self.saved) = (self.checkpoint.0, 0);
        self.arguments.truncate(self.checkpoint.1);
    }
}
