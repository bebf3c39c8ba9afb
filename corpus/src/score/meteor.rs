//! METEOR: the F-measure of aligned words, lowered when they are scattered.

use super::chunks;
use super::overlap::{Overlap, f_measure};
use super::tokens::Tokens;

/// α
const RECALL_WEIGHT: f64 = 0.9;
/// β
const PENALTY_POWER: i32 = 3;
/// γ
const GREATEST_PENALTY: f64 = 0.5;

#[derive(Clone, Debug, Default)]
pub(super) struct Meteor {
    words: Overlap,
    chunks: usize,
}

impl Meteor {
    pub fn add(&mut self, hypothesis: &Tokens, reference: &Tokens) {
        let (hypothesis, reference) = (hypothesis.folded(), reference.folded());
        let (hypothesis, reference) = (hypothesis.list(), reference.list());
        let chunks = chunks::lengths(&hypothesis, &reference);
        self.chunks += chunks.len();
        self.words +=
            Overlap { hypothesis: hypothesis.len(), reference: reference.len(), shared: chunks.iter().sum() };
    }

    pub fn score(&self) -> f64 {
        let scatter = self.chunks as f64 / self.words.shared.max(1) as f64;
        let penalty = GREATEST_PENALTY * scatter.powi(PENALTY_POWER);
        f_measure(self.words.precision(), self.words.recall(), RECALL_WEIGHT) * (1.0 - penalty)
    }
}
