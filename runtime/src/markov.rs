//! Runs Markov schemes, classical and linear. `docs/architecture.md` explains how.
//!
//! `text` turns text into a `word`. `run` takes the cell that `queue` puts first, has `matcher` try
//! its row there, and after each edit asks `index` which rows could fit the cells nearby.

mod flat;
mod index;
mod matcher;
mod queue;
mod rewriter;
mod run;
mod searches;
mod text;
mod word;

pub(crate) use index::Schemes;
pub use rewriter::{Halt, Rewriter, Rewritten, SchemeStep};
pub(crate) use run::{Engine, Observer};
pub(crate) use word::Token;
