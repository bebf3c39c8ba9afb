//! A rule once its nodes have slots: what lowering, the lints and the explanations work on.

use unlc_syntax::rules::{Affix, Field, Marker, RuleSet, Text};

/// A register of the rule. Left nodes are numbered in the order written.
pub type Slot = u32;

/// The hyper-node whose scope the rule matches in.
pub const TOP: Slot = 0;

/// One alternative of a rule.
#[derive(Clone, Debug, Default)]
pub struct Variant {
    pub pattern: Pattern,
    /// By slot.
    pub tests: Vec<Vec<Test>>,
    pub markers: Vec<(Slot, Marker)>,
    pub split: Option<Split>,
    /// Every node on the right, in the order written.
    pub products: Vec<Product>,
    /// The scopes that the right side describes, inner ones first.
    pub frames: Vec<Frame>,
    /// The indexes that the author gave to nodes, on either side and under negations.
    pub indexes: Vec<(Slot, String)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pattern(pub Vec<Step>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Nodes with the same `run` are adjacent. A `context` node is `^(…)`: tested, but not rewritten.
    Node {
        run: usize,
        context: bool,
        node: NodePattern,
    },
    Relation {
        slot: Slot,
        label: Text,
        arguments: Vec<NodePattern>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NodePattern {
    pub slot: Slot,
    /// The slot of the first node with the same index, which may be this one.
    pub identity: Slot,
    pub contents: Pattern,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Name(String),
    Pair(String, String),
    Text(Field, String),
    KindOf(String),
    TextRegex(Field, String),
    NameRegex(String),
    ValueRegex(String, String),
    SameValue(String, Slot),
    SameText(Field, Slot),
    Is(Slot),
    HasPart(u32),
    Contains(Pattern),
    Not(Box<Test>),
    All(Vec<Test>),
    Any(Vec<Test>),
}

/// The left nodes as consecutive pieces of one `TEMP` node's string.
#[derive(Clone, Debug)]
pub struct Split {
    pub whole: Slot,
    pub must_cover: bool,
    /// The test of each piece's string.
    pub pieces: Vec<Test>,
    /// One more than the pieces.
    pub marks: Vec<Slot>,
}

#[derive(Clone, Debug)]
pub struct Product {
    pub slot: Slot,
    pub making: Making,
    pub query: Vec<Test>,
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Making {
    /// A left node, or a new one that was already made.
    Kept,
    New,
    Copy(Slot),
    CopyIfTemporary(Slot),
    Part(Slot, u32),
    Merge(Vec<Slot>),
    /// The piece of the split node with this number.
    Piece(usize),
    RestBefore,
    RestAfter,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    Set(Field, String),
    CopyText(Field, Slot),
    Clear(Field, String),
    Add(String, Option<String>),
    Remove(String, Option<String>),
    CopyValues(String, Slot),
    RemoveValues(String, Slot),
    Affix(Affix),
    Attach(RuleSet),
    Inflect(String),
}

/// What both sides say about one scope.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    pub scope: Slot,
    pub matched: Contents,
    pub made: Contents,
    /// The terms with `-`.
    pub dropped: Contents,
    /// Whether the right side starts with a sign, so that everything matched stays.
    pub is_signed: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Contents {
    pub runs: Vec<Vec<Slot>>,
    pub relations: Vec<Relation>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Relation {
    pub label: Label,
    pub arguments: Vec<Slot>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Label {
    Named(String),
    /// Whatever label the relation in this slot has.
    Matched(Slot),
}

/// One alternative of an N-rule.
#[derive(Clone, Debug)]
pub struct TextVariant {
    /// For each left node, the ways in which it can match, in the order in which they are tried.
    pub nodes: Vec<Vec<Way>>,
    pub parts: Vec<Part>,
}

/// All of `wanted` and none of `unwanted`. If nothing is wanted, it takes one character.
#[derive(Clone, Debug, Default)]
pub struct Way {
    pub wanted: Vec<Piece>,
    pub unwanted: Vec<Piece>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Literal(String),
    Regex(String),
    Edge(u32),
}

/// What one right node of an N-rule writes.
#[derive(Clone, Debug, Default)]
pub struct Part {
    /// The positions of the left nodes whose text it starts as.
    pub sources: Vec<usize>,
    pub edits: Vec<Affix>,
    pub edges: Vec<u32>,
}

impl Variant {
    pub fn new_slot(&mut self) -> Slot {
        self.tests.push(Vec::new());
        self.tests.len() as Slot - 1
    }

    /// Whether the right side keeps this node somewhere.
    pub fn keeps(&self, slot: Slot) -> bool {
        self.frames.iter().any(|frame| frame.made.slots().any(|made| made == slot))
    }

    /// The node that this one is merged into.
    pub fn merged_into(&self, slot: Slot) -> Option<Slot> {
        let merges =
            |product: &&Product| matches!(&product.making, Making::Merge(parts) if parts.contains(&slot));
        self.products.iter().find(merges).map(|product| product.slot)
    }

    /// What replaces a matched run when the right side has relations and no list: its rightmost survivor.
    pub fn survivor(&self, run: &[Slot]) -> Option<Slot> {
        run.iter().rev().find_map(|&slot| if self.keeps(slot) { Some(slot) } else { self.merged_into(slot) })
    }
}

impl Pattern {
    /// The nodes at this level that pair by position: list nodes and arguments, as written.
    pub fn nodes(&self) -> impl Iterator<Item = &NodePattern> {
        self.0.iter().flat_map(|step| match step {
            Step::Node { context: true, .. } => &[],
            Step::Node { node, .. } => std::slice::from_ref(node),
            Step::Relation { arguments, .. } => arguments.as_slice(),
        })
    }

    /// The nodes at every depth.
    pub fn all_nodes(&self) -> Vec<&NodePattern> {
        self.nodes().flat_map(|node| [node].into_iter().chain(node.contents.all_nodes())).collect()
    }
}

impl Frame {
    /// The one node that was matched here, if the right side puts something else in its place.
    pub fn replaced_node(&self) -> Option<Slot> {
        match (&self.matched.runs.concat()[..], &self.matched.relations[..]) {
            (&[node], []) if self.made.runs.concat() != [node] => Some(node),
            _ => None,
        }
    }
}

impl Contents {
    pub fn slots(&self) -> impl Iterator<Item = Slot> {
        self.runs
            .iter()
            .flatten()
            .chain(self.relations.iter().flat_map(|relation| &relation.arguments))
            .copied()
    }
}

impl Test {
    /// Calls `visit` with each elementary test, and whether it stands un-negated.
    pub fn leaves<'a>(&'a self, is_positive: bool, visit: &mut impl FnMut(&'a Self, bool)) {
        match self {
            Self::Not(inner) => inner.leaves(!is_positive, visit),
            Self::All(tests) | Self::Any(tests) => {
                tests.iter().for_each(|test| test.leaves(is_positive, visit))
            }
            leaf => visit(leaf, is_positive),
        }
    }

    pub fn any_leaf(&self, mut is_wanted: impl FnMut(&Self, bool) -> bool) -> bool {
        let mut found = false;
        self.leaves(true, &mut |leaf, is_positive| found |= is_wanted(leaf, is_positive));
        found
    }
}
