//! chrF: the F-measure of character n-grams, without blanks.

use super::overlap::{Overlap, f_measure};
use super::tokens::is_blank;

const LONGEST_NGRAM: usize = 6;
/// β² / (1 + β²), for β = 2.
const RECALL_WEIGHT: f64 = 0.8;

/// The counts for each length of n-gram, from 1.
#[derive(Clone, Debug, Default)]
pub(super) struct Chrf([Overlap; LONGEST_NGRAM]);

impl Chrf {
    pub fn add(&mut self, hypothesis: &str, reference: &str) {
        let [hypothesis, reference]: [Vec<char>; 2] =
            [hypothesis, reference].map(|text| text.chars().filter(|&c| !is_blank(c)).collect());
        // As in sacreBLEU, n-grams that are longer than the whole reference do not count as wrong.
        for (length, total) in (1..=reference.len()).zip(&mut self.0) {
            *total += Overlap::of(hypothesis.windows(length), reference.windows(length));
        }
    }

    pub fn score(&self) -> f64 {
        let orders = || self.0.iter().copied().filter(|ngrams| ngrams.hypothesis > 0);
        let mean =
            |rate: fn(Overlap) -> f64| orders().map(rate).sum::<f64>() / orders().count().max(1) as f64;
        100.0 * f_measure(mean(Overlap::precision), mean(Overlap::recall), RECALL_WEIGHT)
    }
}
