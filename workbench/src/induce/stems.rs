//! Groups cells that are built on one stem, so that a word seen in one of them is known in all.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::analogy::{Analogy, Rules};
use super::edits::Alphabet;
use super::table::{Cell, Word};

/// Choices are made on samples of this many words.
const SAMPLE: usize = 1000;
/// How many more words an ending must get right to earn a rule between a stem and a cell.
const LEAD: u32 = 2;
/// A cell is tried on this many of the stems that look best.
const TRIALS: usize = 2;
/// Only this many stems, those of the fullest cells, are looked at, or the time would be quadratic in the cells.
const MOST_STEMS: usize = 100;

/// A stem is the core of the first cell that was found to need it.
pub struct Stem<'a> {
    pub cells: Vec<usize>,
    pub analogy: Analogy<'a>,
    /// Lemmas with their stems, as the cells show them.
    examples: Vec<(&'a str, String)>,
}

fn sample<T>(items: &[T]) -> impl Iterator<Item = &T> {
    items.iter().step_by(items.len().div_ceil(SAMPLE).max(1))
}

/// The errors on all items, estimated from a sample.
fn errors<T>(items: &[T], is_wrong: impl FnMut(&&T) -> bool) -> usize {
    sample(items).filter(is_wrong).count() * items.len().div_ceil(SAMPLE)
}

/// The rules from a stem to a cell's cores.
pub fn link<'w>(alphabet: &Alphabet, pairs: &'w [(Option<String>, &'w Word<'_>)]) -> Rules {
    let known = pairs.iter().filter_map(|(stem, word)| Some((stem.as_deref()?, word.core.as_str())));
    Analogy::of(alphabet, known).rules(LEAD.max(pairs.len() as u32 / 500))
}

impl<'a> Stem<'a> {
    fn new(alphabet: &'a Alphabet, number: usize, cell: &'a Cell<'a>) -> Self {
        let analogy = Analogy::of(alphabet, cell.words.iter().map(|word| (word.lemma, word.core.as_str())));
        Self {
            cells: vec![number],
            analogy,
            examples: cell.words.iter().map(|word| (word.lemma, word.core.clone())).collect(),
        }
    }

    pub fn lemmas(&self) -> BTreeSet<&'a str> {
        self.examples.iter().map(|example| example.0).collect()
    }

    /// How many examples would be missed if each in turn were unknown.
    fn errors(&self) -> usize {
        errors(&self.examples, |(lemma, stem)| self.analogy.predict(lemma, Some(stem)).as_ref() != Some(stem))
    }

    /// The rules that would lead from this stem to the cell, and their errors. The rules were fitted to
    /// these very words, so each but the first counts as one and a half.
    fn fit(&self, alphabet: &Alphabet, cell: &Cell<'_>) -> (usize, Rules) {
        let pairs: Vec<_> =
            sample(&cell.words).map(|word| (self.analogy.predict(word.lemma, None), word)).collect();
        let rules = link(alphabet, &pairs);
        let is_wrong = |(stem, word): &&(Option<String>, &Word<'_>)| {
            stem.as_ref().and_then(|stem| rules.apply(alphabet, stem)).as_ref() != Some(&word.core)
        };
        (
            (pairs.iter().filter(is_wrong).count() + rules.0.len().saturating_sub(1) * 3 / 2)
                * cell.words.len().div_ceil(SAMPLE),
            rules,
        )
    }

    /// The likeliest stem that the rules would turn into the word's core.
    fn implied(&self, alphabet: &Alphabet, rules: &Rules, word: &Word<'_>) -> Option<String> {
        let gives_core = |stem: &String| rules.apply(alphabet, stem).as_ref() == Some(&word.core);
        let likely = self
            .analogy
            .shares(word.lemma, None)
            .into_iter()
            .filter_map(|(edit, _)| alphabet.apply(edit, word.lemma));
        let possible =
            rules.0.iter().filter_map(|(_, edit)| alphabet.undo(edit, &word.core)).filter(gives_core);
        let change = |stem: &String| {
            let edit = alphabet.edit(word.lemma, stem);
            edit.removed.chars().count() + edit.added.len()
        };
        likely.into_iter().find(gives_core).or_else(|| possible.min_by_key(change))
    }

    /// Takes the cell in if that makes fewer errors, here and there together, than `apart`.
    fn adopt(
        &mut self,
        alphabet: &Alphabet,
        (number, cell): (usize, &'a Cell<'a>),
        (misses, rules): (usize, Rules),
        apart: usize,
    ) -> bool {
        let before = self.errors();
        let added: Vec<_> = cell
            .words
            .iter()
            .filter_map(|word| Some((word.lemma, self.implied(alphabet, &rules, word)?)))
            .collect();
        added.iter().for_each(|(lemma, stem)| self.analogy.count(lemma, stem, 1));
        let is_better = self.errors() + misses <= before + apart;
        if is_better {
            self.cells.push(number);
            self.examples.extend(added);
        } else {
            added.iter().for_each(|(lemma, stem)| self.analogy.count(lemma, stem, -1));
        }
        is_better
    }
}

/// The fullest cells come first, and each joins a stem or starts one.
pub fn group<'a>(alphabet: &'a Alphabet, cells: &[&'a Cell<'a>]) -> Vec<Stem<'a>> {
    let mut order: Vec<_> = cells.iter().copied().enumerate().collect();
    order.sort_by_key(|(_, cell)| Reverse(cell.words.len()));
    let mut stems: Vec<Stem<'a>> = Vec::new();
    for (number, cell) in order {
        let alone = Stem::new(alphabet, number, cell);
        let apart = alone.errors();
        let mut fits: Vec<_> =
            stems.iter().take(MOST_STEMS).map(|stem| stem.fit(alphabet, cell)).enumerate().collect();
        fits.sort_by_key(|(_, (misses, _))| *misses);
        if !fits
            .into_iter()
            .take(TRIALS)
            .any(|(at, fit)| stems[at].adopt(alphabet, (number, cell), fit, apart))
        {
            stems.push(alone);
        }
    }
    stems
}
