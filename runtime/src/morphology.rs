//! Word forms: analysis through an automaton of all forms, and generation by chains.

mod analysis;
mod derivation;
mod generation;
mod store;

pub use analysis::WordReading;
pub(crate) use generation::FormQuery;
pub use generation::{Inflected, WordTable};
pub(crate) use store::Morphology;

/// Analyses and inflects the words of one language, on one thread.
pub struct Inflector<'b> {
    morphology: &'b Morphology,
    analysis: analysis::Analysis<'b>,
}

impl<'b> Inflector<'b> {
    pub(crate) fn new(morphology: &'b Morphology) -> Self {
        Self { morphology, analysis: analysis::Analysis::default() }
    }
}
