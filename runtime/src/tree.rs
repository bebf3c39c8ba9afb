//! What the parser makes of a sentence: phrases, and dependencies between words.

use serde::Serialize;

use crate::{Origin, Shortfall};

/// The trees of one sentence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parse {
    /// The sentence after normalisation.
    pub text: String,
    /// Best first. Without a full parse there is one, whose fragments are its roots; without words, none.
    pub trees: Vec<Tree>,
    /// Why the best tree is partial. It is empty for a complete result.
    pub shortfalls: Vec<Shortfall>,
}

/// One reading of a sentence.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Tree {
    /// The product of the weights of its phrases.
    pub weight: f64,
    /// The natural logarithm of that, which stays exact where the weight is too small for a float.
    pub log_weight: f64,
    /// From left to right, without blanks.
    pub words: Vec<Word>,
    /// Each before its children, and from left to right. The leaves are phrases of one word and no rule.
    pub phrases: Vec<Phrase>,
}

/// A token, in the sense that the tree gives it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Word {
    /// The text as typed.
    pub string: String,
    /// The headword of its entry.
    pub headword: String,
    /// Its UW, which may be empty.
    pub uw: String,
    /// Its tags and pairs, with those that rules added.
    pub features: Vec<String>,
    /// How many characters of the sentence stand before it.
    pub start: usize,
    /// The same with its own.
    pub end: usize,
    /// The word that it depends on.
    pub head: Option<usize>,
    /// The label of that dependency, after `~` if the relation runs from this word to the other.
    pub relation: Option<String>,
    /// Whether it is left out of the graph that goes to the T-rules.
    #[serde(rename = "dropped")]
    pub is_dropped: bool,
    /// What makes its weight other than 1.
    pub factors: Vec<Factor>,
}

/// One factor of a word's weight.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Factor {
    /// `related`, `optional`, `topic` or `split`.
    pub kind: &'static str,
    /// What the weight is multiplied by.
    pub weight: f64,
    /// The related word, or the topic.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
}

/// A constituent.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Phrase {
    /// As the grammar writes it. It is empty for a word of an expression, and for one that no phrase takes in.
    pub symbol: String,
    /// Its values, in the categories that it does not leave open.
    pub values: Vec<String>,
    /// The phrase that it is a child of.
    pub parent: Option<usize>,
    /// Its first word.
    pub start: usize,
    /// One more than its last word.
    pub end: usize,
    /// Its head word.
    pub head: usize,
    /// The weight of its rule, or of its word.
    pub weight: f64,
    /// Which argument it is of the predicate of its parent's head.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub argument: Option<u8>,
    /// The rule that made it. A leaf has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<Origin>,
    /// The synset, if the rule matched an expression.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub predicate: Option<String>,
    /// That expression.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expression: Option<Origin>,
}
