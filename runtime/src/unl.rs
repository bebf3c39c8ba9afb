//! UNL graphs and the documents that hold them.
//!
//! [`DocumentReader`] takes the lines of a document in any dialect and hands out its sentences. A
//! [`Graph`] prints as UNL with `Display` and as JSON with `serde`.

mod body;
mod document;
mod graph;
mod html;
mod json;
mod node_text;
mod print;
mod reader;
mod tidy;

#[doc(hidden)]
pub use body::{Mention, mentions};
pub use document::{DocumentError, Item, Sentence, SentenceText};
pub use graph::{Graph, Node, Relation, Scope};
pub use reader::DocumentReader;

/// The UW of pronouns and gaps.
pub(crate) const NULL_UW: &str = "00";

/// A number as a node or scope id: base 36, in at least two characters.
pub(crate) fn short_id(mut number: usize) -> compact_str::CompactString {
    let mut digits = smallvec::SmallVec::<[char; 4]>::new();
    while number > 0 || digits.len() < 2 {
        digits.extend(char::from_digit((number % 36) as u32, 36));
        number /= 36;
    }
    digits.iter().rev().map(char::to_ascii_uppercase).collect()
}
