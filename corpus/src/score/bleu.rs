//! BLEU: the geometric mean of the precisions of word n-grams, lowered for a short hypothesis.

use super::overlap::Overlap;
use super::tokens::Tokens;

const LONGEST_NGRAM: usize = 4;

/// The counts for each length of n-gram, from 1.
#[derive(Clone, Debug, Default)]
pub(super) struct Bleu([Overlap; LONGEST_NGRAM]);

impl Bleu {
    pub fn add(&mut self, hypothesis: &Tokens, reference: &Tokens) {
        let (hypothesis, reference) = (hypothesis.list(), reference.list());
        for (length, total) in (1..).zip(&mut self.0) {
            *total += Overlap::of(hypothesis.windows(length), reference.windows(length));
        }
    }

    pub fn of_corpus(&self) -> f64 {
        if self.orders() == LONGEST_NGRAM { self.of_sentence() } else { 0.0 }
    }

    /// Leaves out the orders for which the hypothesis is too short.
    pub fn of_sentence(&self) -> f64 {
        let [words, ..] = self.0;
        if words.shared == 0 {
            return 0.0;
        }
        let orders = self.orders();
        let (mut logarithms, mut credit) = (0.0, 1.0);
        for ngrams in &self.0[..orders] {
            // An order without a match would make the mean 0, so it gets half a match, the next a quarter.
            let shared = if ngrams.shared == 0 {
                credit /= 2.0;
                credit
            } else {
                ngrams.shared as f64
            };
            logarithms += (shared / ngrams.hypothesis as f64).ln();
        }
        let brevity = (1.0 - words.reference as f64 / words.hypothesis as f64).min(0.0);
        100.0 * (brevity + logarithms / orders as f64).exp()
    }

    fn orders(&self) -> usize {
        self.0.iter().take_while(|ngrams| ngrams.hypothesis > 0).count()
    }
}
