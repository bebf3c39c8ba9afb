//! Learns which words take which front.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::fronts::Front;
use super::table::Word;

/// How many letters at either end of a word a rule may test.
const LONGEST_TEST: usize = 7;
const MOST_RULES: usize = 300;
const MOST_EXAMPLES: usize = 5000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Test<'a> {
    CoreEnds(&'a str),
    LemmaEnds(&'a str),
    LemmaStarts(&'a str),
}

impl<'a> Test<'a> {
    fn holds(self, lemma: &str, core: &str) -> bool {
        match self {
            Self::CoreEnds(text) => core.ends_with(text),
            Self::LemmaEnds(text) => lemma.ends_with(text),
            Self::LemmaStarts(text) => lemma.starts_with(text),
        }
    }

    /// The tests that a word passes. Those for a particle must see all of it.
    fn all(word: &'a Word<'a>) -> impl Iterator<Item = Self> {
        let cuts = |text: &'a str| text.char_indices().map(|(at, _)| at).filter(|&at| at > 0);
        let particle = word.front.particle.len();
        let endings = move |text: &'a str| {
            cuts(text).rev().take(if particle == 0 { LONGEST_TEST } else { 0 }).map(|at| &text[at..])
        };
        let starts = cuts(word.lemma).filter(move |&at| at >= particle).take(LONGEST_TEST);
        let starts = starts.map(|at| Self::LemmaStarts(&word.lemma[..at]));
        starts.chain(endings(word.lemma).map(Self::LemmaEnds)).chain(endings(&word.core).map(Self::CoreEnds))
    }
}

/// The first rule whose test holds gives the front.
#[derive(Debug, Default, PartialEq)]
pub struct FrontRules<'a> {
    pub rules: Vec<(Test<'a>, Front)>,
    pub otherwise: Front,
}

impl<'a> FrontRules<'a> {
    pub fn front(&self, lemma: &str, core: &str) -> &Front {
        let fits =
            |(test, front): &&(Test<'_>, Front)| test.holds(lemma, core) && core.starts_with(&front.particle);
        self.rules.iter().find(fits).map_or(&self.otherwise, |rule| &rule.1)
    }

    /// Puts in front the rule that mends the most words, until none mends enough.
    pub fn learn(words: &[&'a Word<'a>]) -> Self {
        let words: Vec<_> =
            words.iter().copied().step_by(words.len().div_ceil(MOST_EXAMPLES).max(1)).collect();
        let mut counts: BTreeMap<&Front, usize> = BTreeMap::new();
        words
            .iter()
            .filter(|word| word.front.particle.is_empty())
            .for_each(|word| *counts.entry(&word.front).or_default() += 1);
        let otherwise =
            counts.into_iter().max_by_key(|count| count.1).map(|count| count.0.clone()).unwrap_or_default();
        let mut is_right: Vec<bool> = words.iter().map(|word| word.front == otherwise).collect();
        let mut learnt = Self { rules: Vec::new(), otherwise };
        let mut holders: BTreeMap<Test<'a>, Vec<usize>> = BTreeMap::new();
        while learnt.rules.len() < MOST_RULES {
            let wrong = words.iter().zip(&is_right).filter(|(_, is_right)| !**is_right);
            let candidates: BTreeSet<_> =
                wrong.flat_map(|(word, _)| Test::all(word).map(|test| (test, &word.front))).collect();
            let gains = candidates.into_iter().filter_map(|(test, front)| {
                let passes = |&at: &usize| test.holds(words[at].lemma, &words[at].core);
                let holders =
                    holders.entry(test).or_insert_with(|| (0..words.len()).filter(passes).collect());
                let gain: isize = holders
                    .iter()
                    .map(|&at| isize::from(words[at].front == *front) - isize::from(is_right[at]))
                    .sum();
                // One word is evidence enough that its beginning is a particle.
                let needed = if test == Test::LemmaStarts(&front.particle) { 1 } else { 3 };
                let (Test::CoreEnds(text) | Test::LemmaEnds(text) | Test::LemmaStarts(text)) = test;
                (gain >= needed).then_some(((gain, Reverse(text.len())), test, front))
            });
            let Some((_, test, front)) = gains.max_by_key(|candidate| candidate.0) else { break };
            holders[&test].iter().for_each(|&at| is_right[at] = words[at].front == *front);
            learnt.rules.insert(0, (test, front.clone()));
        }
        learnt
    }
}
