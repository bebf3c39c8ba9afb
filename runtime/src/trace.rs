//! The record of a run, step by step.

use serde::Serialize;

use crate::Origin;
use crate::tree::Tree;
use crate::unl::Graph;

/// One thing that happened to a sentence.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "event", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Event {
    /// An N-rule fired.
    #[non_exhaustive]
    Normalize {
        /// The rule.
        rule: Origin,
        /// The text that it matched.
        before: String,
        /// What it put there. A sentence break is a line end.
        after: String,
    },
    /// Analysis of a sentence began.
    #[non_exhaustive]
    Sentence {
        /// The normalised text.
        text: String,
    },
    /// Generation from a graph began.
    #[non_exhaustive]
    Graph {
        /// The graph.
        graph: Graph,
    },
    /// The words of an expression occur in the sentence, or it was chosen to word a UW.
    #[non_exhaustive]
    Expression {
        /// The expression.
        expression: Origin,
        /// Its synset.
        synset: String,
        /// Whether the result has it.
        #[serde(rename = "used")]
        is_used: bool,
        /// If not, what it asks of its arguments.
        restrictions: Vec<Restriction>,
    },
    /// The sentence was parsed.
    #[non_exhaustive]
    Parse {
        /// The tree that was taken, and then its nearest rivals.
        trees: Vec<Tree>,
    },
    /// A token or a UW got its word.
    #[non_exhaustive]
    Word {
        /// The node that was made.
        node: NodeName,
        /// Its UW.
        uw: String,
        /// Its features.
        features: Vec<String>,
        /// The dictionary entry, unless there is none or the bundle is stripped.
        entry: Option<Origin>,
    },
    /// A D-rule ruled out a choice of words or a firing.
    #[non_exhaustive]
    Forbid {
        /// The D-rule.
        rule: Origin,
        /// The T-rule that was kept from firing, if it was one.
        firing: Option<Origin>,
    },
    /// A D-rule favoured the choice of words, or the firing, that follows.
    #[non_exhaustive]
    Prefer {
        /// The D-rule.
        rule: Origin,
    },
    /// A T-rule fired.
    #[non_exhaustive]
    Rewrite {
        /// The rule.
        rule: Origin,
        /// What it did.
        changes: Vec<Change>,
    },
    /// After the last rule, the morphology inflected a word.
    #[non_exhaustive]
    Inflect {
        /// The node, with its lemma.
        node: NodeName,
        /// The form that it got.
        form: String,
    },
}

impl Event {
    /// The rules that acted.
    pub fn rules(&self) -> Vec<&Origin> {
        match self {
            Self::Normalize { rule, .. }
            | Self::Forbid { rule, .. }
            | Self::Prefer { rule }
            | Self::Rewrite { rule, .. } => vec![rule],
            Self::Parse { trees } => {
                trees.iter().take(1).flat_map(|tree| &tree.phrases).flat_map(|phrase| &phrase.rule).collect()
            }
            Self::Sentence { .. }
            | Self::Graph { .. }
            | Self::Expression { .. }
            | Self::Word { .. }
            | Self::Inflect { .. } => Vec::new(),
        }
    }
}

/// What an expression asks of one argument.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Restriction {
    /// Its number; 0 is the subject.
    pub number: u8,
    /// It must be a kind of one of these synsets.
    pub kinds: Vec<String>,
    /// The words of the sentence that are, in some sense.
    pub words: Vec<String>,
}

/// A node, as a trace names it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct NodeName {
    /// A number that the node keeps for the whole sentence.
    pub id: u32,
    /// Its string or, without one, its UW.
    pub text: String,
}

/// One effect of a firing. A `scope` is the hyper-node that it happened in; `None` is the top level.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "change", rename_all = "lowercase")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Change {
    /// A node was made.
    #[non_exhaustive]
    Create { node: NodeName, features: Vec<String> },
    /// A node left the graph.
    #[non_exhaustive]
    Delete { node: NodeName },
    /// A node's string, headword or UW changed.
    #[non_exhaustive]
    Text { node: NodeName, field: &'static str, before: String, after: String },
    /// A node's features changed.
    #[non_exhaustive]
    Features { node: NodeName, removed: Vec<String>, added: Vec<String> },
    /// A relation was made.
    #[non_exhaustive]
    Relate { scope: Option<NodeName>, label: String, arguments: Vec<NodeName> },
    /// A relation was removed.
    #[non_exhaustive]
    Unrelate { scope: Option<NodeName>, label: String, arguments: Vec<NodeName> },
    /// A stretch of a list was replaced.
    #[non_exhaustive]
    List { scope: Option<NodeName>, before: Vec<NodeName>, after: Vec<NodeName> },
}
