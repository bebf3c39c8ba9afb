//! What a probed run did. Nodes have the numbers that traces give them.

use std::ops::Range;
use std::sync::Arc;

use crate::Origin;
use crate::trace::Event;

pub type NodeId = u32;

/// The hyper-node that is the top level.
pub const TOP: NodeId = 0;

/// The analysis of one sentence, or the wording of one graph.
#[derive(Clone, Debug, Default)]
pub struct Pass {
    pub is_analysis: bool,
    pub language: String,
    /// The first loads the words.
    pub steps: Vec<Step>,

    /// In analysis, the sentence after normalisation.
    pub sentence: String,
    /// The reading that was taken.
    pub tokens: Vec<Token>,
    /// Every entry that occurs in the sentence. Those of one stretch stand best first.
    pub offers: Vec<Offer>,
    /// The place of each node in the UNL graph. Generation numbers those places from 1.
    pub places: Vec<(NodeId, usize)>,

    /// In generation, where its text starts in the output.
    pub offset: usize,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub characters: Range<usize>,
    /// A parse leaves some words out of the graph.
    pub node: Option<NodeId>,
    /// Its place in the pass's offers, unless it is unknown.
    pub offer: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Offer {
    pub characters: Range<usize>,
    pub entry: Option<Origin>,
    pub node: Node,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub kind: StepKind,
    pub stage: String,
    /// How many forks the run had passed by its end.
    pub forks: usize,
    pub rule: Option<Origin>,
    /// The D-rules that ruled out or favoured something on the way to it.
    pub judges: Vec<Origin>,
    pub notes: Vec<Note>,
    pub events: Vec<Event>,
    /// What it left.
    pub state: State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepKind {
    Load,
    Firing,
    Match,
    Order,
    Inflect,
    Space,
}

/// What a step did that its state does not show.
#[derive(Clone, Debug)]
pub enum Note {
    /// The rule matched the node, and tested these names and these of its three texts. Nodes come as written.
    Matched {
        node: NodeId,
        names: Vec<String>,
        texts: [bool; 3],
        is_listed: bool,
    },
    MatchedRelation(Relation),
    Copied {
        node: NodeId,
        from: NodeId,
        what: Copied,
    },
    /// `!NAME`
    Ran {
        node: NodeId,
        name: String,
    },
    Entry {
        node: Option<NodeId>,
        entry: Origin,
    },
    /// An expression chose the head's word or sense, and marked its arguments.
    Expression {
        head: NodeId,
        arguments: Vec<NodeId>,
        expression: Origin,
    },
    /// The node is one of the other words of that head's expression.
    Added {
        node: NodeId,
        head: NodeId,
    },
    /// A phrase rule hung these words on the head. It covers so many words.
    Phrase {
        head: Option<NodeId>,
        dependents: Vec<NodeId>,
        words: usize,
        rule: Origin,
    },
    /// The step `order` put the node at the place of this tag or label.
    Placed {
        node: NodeId,
        head: NodeId,
        name: String,
        is_tag: bool,
    },
    Inflected {
        node: NodeId,
        form: Derivation,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Copied {
    Node,
    Text(usize),
    Values(String),
}

/// How a paradigm makes a form.
#[derive(Clone, Debug)]
pub struct Derivation {
    pub lemma: String,
    pub paradigm: String,
    /// The cell's own.
    pub tags: Vec<String>,
    pub is_guess: bool,
    pub operations: Vec<Operation>,
}

/// One step of a chain.
#[derive(Clone, Debug)]
pub struct Operation {
    pub place: Option<Origin>,
    /// The word after it.
    pub word: String,
    /// Whether it led to the form. If not, it was tried in vain.
    pub is_kept: bool,
}

/// The live nodes by number, and so the top level first. Steps share those that they leave alone.
#[derive(Clone, Debug, Default)]
pub struct State(pub Vec<Arc<Node>>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Node {
    pub id: NodeId,
    /// The string, the headword and the UW.
    pub texts: [String; 3],
    /// Without one, a hyper-node is worded by its list.
    pub has_string: bool,
    pub features: Vec<String>,
    pub list: Vec<NodeId>,
    pub relations: Vec<Relation>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Relation {
    pub label: String,
    pub arguments: Vec<NodeId>,
}

impl State {
    pub fn shared(&self, id: NodeId) -> Option<&Arc<Node>> {
        self.0.binary_search_by_key(&id, |node| node.id).ok().map(|at| &self.0[at])
    }

    pub fn node(&self, id: NodeId) -> Option<&Node> {
        self.shared(id).map(Arc::as_ref)
    }

    /// Those of every scope.
    pub fn relations(&self) -> impl Iterator<Item = &Relation> {
        self.0.iter().flat_map(|node| &node.relations)
    }
}

impl Step {
    /// Every rule, entry, expression and line of a paradigm that had a part in it.
    pub fn sources(&self) -> impl Iterator<Item = &Origin> {
        let noted = self.notes.iter().flat_map(|note| {
            let (one, operations) = match note {
                Note::Entry { entry: source, .. }
                | Note::Expression { expression: source, .. }
                | Note::Phrase { rule: source, .. } => (Some(source), &[][..]),
                Note::Inflected { form, .. } => (None, &form.operations[..]),
                _ => (None, &[][..]),
            };
            one.into_iter().chain(operations.iter().filter_map(|operation| operation.place.as_ref()))
        });
        self.rule.iter().chain(&self.judges).chain(noted)
    }
}
