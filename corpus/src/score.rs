//! How near a translation or a graph is to its reference. `docs/scores.md` has the formulas.

mod bleu;
mod chrf;
mod chunks;
mod graph;
mod meteor;
mod overlap;
mod tokens;

pub use graph::graph_f_measure;

use bleu::Bleu;
use chrf::Chrf;
use meteor::Meteor;
use tokens::Tokens;

/// The BLEU of one sentence, from 0 to 100, as sacreBLEU's `sentence_bleu` gives it. A hypothesis of fewer
/// than four tokens is judged by the n-grams that it has.
pub fn sentence_bleu(hypothesis: &str, reference: &str) -> f64 {
    let mut bleu = Bleu::default();
    bleu.add(&Tokens::of(hypothesis), &Tokens::of(reference));
    bleu.of_sentence()
}

/// The METEOR of one sentence, from 0 to 1, by words that are equal but for case. Even a copy of the
/// reference is one chunk, and so scores a little under 1.
pub fn meteor(hypothesis: &str, reference: &str) -> f64 {
    let mut meteor = Meteor::default();
    meteor.add(&Tokens::of(hypothesis), &Tokens::of(reference));
    meteor.score()
}

/// Running totals for a corpus. Each score comes from the summed counts and is no mean of the sentences'
/// scores. With nothing added, all are 0.
///
/// ```
/// let mut scores = unlc_corpus::score::Scores::default();
/// scores.add("The ferry leaves at noon.", "The ferry leaves at noon.");
/// assert_eq!(scores.bleu(), 100.0);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Scores {
    bleu: Bleu,
    chrf: Chrf,
    meteor: Meteor,
}

impl Scores {
    /// Counts one sentence and its reference.
    pub fn add(&mut self, hypothesis: &str, reference: &str) {
        self.chrf.add(hypothesis, reference);
        let (hypothesis, reference) = (Tokens::of(hypothesis), Tokens::of(reference));
        self.bleu.add(&hypothesis, &reference);
        self.meteor.add(&hypothesis, &reference);
    }

    /// BLEU, from 0 to 100, as sacreBLEU's `corpus_bleu` gives it.
    pub fn bleu(&self) -> f64 {
        self.bleu.of_corpus()
    }

    /// chrF2, from 0 to 100, as sacreBLEU's `corpus_chrf` gives it.
    pub fn chrf(&self) -> f64 {
        self.chrf.score()
    }

    /// METEOR, from 0 to 1, with the matches of [`meteor()`].
    pub fn meteor(&self) -> f64 {
        self.meteor.score()
    }
}

#[cfg(test)]
mod tests;
