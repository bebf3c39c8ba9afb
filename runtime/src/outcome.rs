//! What analysis and generation return.

use std::fmt;

use crate::unl::Graph;

/// The graph of one sentence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analysis {
    /// The sentence after normalisation.
    pub text: String,
    /// The state in which the rules left it.
    pub graph: Graph,
    /// Why the result is partial. It is empty for a complete result.
    pub shortfalls: Vec<Shortfall>,
    /// Whether a blank stood between this sentence and the one before it on its line.
    pub(crate) follows_blank: bool,
}

/// Generated or translated text.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Wording {
    /// The text.
    pub text: String,
    /// Why the result is partial. It is empty for a complete result.
    pub shortfalls: Vec<Shortfall>,
}

/// A reason why a result is only partial.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shortfall {
    /// No dictionary entry was used for this text.
    UnknownWord(String),
    /// No dictionary has a word for this UW.
    UnknownUw(String),
    /// The D-rules forbid every choice of words, so one of them was used all the same.
    AllForbidden,
    /// There is no full parse, and the sentence is this many fragments.
    Fragments(usize),
    /// The parser had to prune, so it may have missed a better tree.
    Pruned,
    /// Analysis left this many unconnected pieces.
    Pieces(usize),
    /// Generation left relations with these labels, so their words may be missing from the text.
    RelationsLeft(Vec<String>),
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownWord(word) => write!(f, "unknown word `{word}`"),
            Self::UnknownUw(uw) => write!(f, "no word for the UW `{uw}`"),
            Self::AllForbidden => f.write_str("the D-rules forbid every choice of words"),
            Self::Fragments(1) => f.write_str("no full parse: one fragment"),
            Self::Fragments(count) => write!(f, "no full parse: {count} fragments"),
            Self::Pruned => f.write_str("the parser pruned its search (the limit `chart`)"),
            Self::Pieces(count) => write!(f, "the graph is in {count} pieces"),
            Self::RelationsLeft(labels) => {
                write!(f, "no rule put `{}` into word order, so words may be missing", labels.join("`, `"))
            }
        }
    }
}
