//! Steps: work on a whole sentence that would take rules many firings, done once at the end of a stage.

use std::fmt::{self, Display, Formatter};

use serde::{Deserialize, Serialize};

/// In an order, the place of the head.
pub const HEAD: &str = "^";
/// In an order, the place of the dependents that no name fits.
pub const OTHERS: &str = "*";
/// A word with one of these tags gets no blank on that side.
pub const JOIN_LEFT: &str = "JOIN_LEFT";
pub const JOIN_RIGHT: &str = "JOIN_RIGHT";
/// An attribute whose values are synsets that a word is a kind of, beside those of its UW.
pub const KIND: &str = "KIND";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Step {
    /// Its number among the source rules of its program.
    pub source: u32,
    pub stage: u32,
    pub task: Task,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Task {
    Match {
        /// The tag of a head that has no entry with the expression's synset.
        head: String,
        /// The relation of a subject that the expression does not mention.
        subject: String,
    },
    /// The names of each place, from left to right.
    Order(Vec<Vec<String>>),
    Inflect,
    Space,
}

impl Display for Task {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Match { head, subject } => write!(f, "Match {head:?} {subject:?}"),
            Self::Order(places) => write!(f, "Order {places:?}"),
            Self::Inflect => f.write_str("Inflect"),
            Self::Space => f.write_str("Space"),
        }
    }
}
