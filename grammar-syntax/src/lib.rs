//! Source text to syntax trees with spans, and back.
//!
//! Broken text still gives a tree, with a list of errors beside it. This crate knows nothing of
//! files or of what the text means. Its trees serve the other unlc crates and are not a stable
//! interface.
#![doc(hidden)]

pub mod dictionary;
pub mod examples;
pub mod format;
mod kind;
pub mod lines;
pub mod markov;
pub mod morphology;
pub mod ontology;
pub mod phrases;
pub mod rules;
mod span;
pub mod survey;

pub use kind::SourceKind;
pub use span::{At, ErrorKind, Span, SyntaxError};
