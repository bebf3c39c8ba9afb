//! What happens at the start of a word: prefixes, words before it, and particles that move behind it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::edits::common_prefix;

/// How many letters at either end of a lemma a rule may test.
const LONGEST_TEST: usize = 7;
const MOST_RULES: usize = 300;
const MOST_EXAMPLES: usize = 5000;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Front {
    /// The beginning of the lemma that stays before `added`, or that moves.
    pub particle: String,
    pub added: String,
    pub moves: bool,
}

impl Front {
    pub fn apply(&self, core: &str) -> Option<String> {
        let Self { particle, added, moves } = self;
        let rest = core.strip_prefix(particle)?;
        Some(if *moves {
            format!("{added}{rest} {}", particle.trim_end())
        } else {
            format!("{particle}{added}{rest}")
        })
    }
}

/// How many bytes of the lemma the form keeps, allowing for one change of a letter or two inside.
fn kept(lemma: &str, form: &str) -> usize {
    let start = common_prefix(lemma, form);
    fn skips(word: &str) -> impl Iterator<Item = &str> {
        word.char_indices().take(3).map(|(at, _)| &word[at..])
    }
    let resumed = skips(&lemma[start..])
        .flat_map(|lemma| skips(&form[start..]).map(move |form| common_prefix(lemma, form)));
    start * 2 + resumed.max().unwrap_or(0)
}

/// The front that leaves the most of the lemma in place. `known` limits what may be added.
fn split(lemma: &str, form: &str, known: Option<&BTreeSet<String>>) -> (Front, String) {
    if let Some((rest, last)) = form.rsplit_once(' ')
        && let Some(verb) =
            lemma.strip_prefix(last).map(str::trim_start).filter(|verb| !verb.is_empty() && !last.is_empty())
        && !lemma.ends_with(&format!(" {last}"))
        && kept(verb, rest) * 2 + last.len() * 2 > kept(lemma, last) + 1
    {
        let particle = &lemma[..lemma.len() - verb.len()];
        if particle.trim_end() == last {
            return (
                Front { particle: particle.to_owned(), added: String::new(), moves: true },
                format!("{particle}{rest}"),
            );
        }
    }
    let mut best = (kept(lemma, form), 0, 0);
    let mut consider = |start: usize, end: usize| {
        let score = start * 2 + kept(&lemma[start..], &form[end..]);
        if score > best.0 {
            best = (score, start, end);
        }
    };
    match known {
        None => form.char_indices().for_each(|(end, _)| consider(0, end)),
        Some(known) => {
            form.match_indices(' ').for_each(|(blank, _)| consider(0, blank + 1));
            for start in (0..=common_prefix(lemma, form)).filter(|&at| lemma.is_char_boundary(at)) {
                let fitting = known.iter().filter(|added| form[start..].starts_with(*added));
                fitting.for_each(|added| consider(start, start + added.len()));
            }
        }
    }
    let (_, start, end) = best;
    (
        Front { particle: form[..start].to_owned(), added: form[start..end].to_owned(), moves: false },
        format!("{}{}", &form[..start], &form[end..]),
    )
}

/// Each form's front and core. A prefix is believed only if the cell shows it more than once.
pub fn split_all(pairs: &[(&str, &str)]) -> Vec<(Front, String)> {
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    let sample = pairs.iter().step_by(pairs.len().div_ceil(MOST_EXAMPLES).max(1));
    sample.for_each(|(lemma, form)| *counts.entry(split(lemma, form, None).0.added).or_default() += 1);
    let fewest = (counts.values().sum::<usize>() / 100).max(2).min(pairs.len());
    let known = counts
        .into_iter()
        .filter(|(added, count)| *count >= fewest && !added.is_empty())
        .map(|(added, _)| added)
        .collect();
    pairs.iter().map(|(lemma, form)| split(lemma, form, Some(&known))).collect()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Test<'a> {
    Starts(&'a str),
    Ends(&'a str),
}

impl<'a> Test<'a> {
    fn holds(self, lemma: &str) -> bool {
        match self {
            Self::Starts(text) => lemma.starts_with(text),
            Self::Ends(text) => lemma.ends_with(text),
        }
    }

    fn all(lemma: &'a str, front: &Front) -> impl Iterator<Item = Self> {
        let cuts = || lemma.char_indices().map(|(at, _)| at).filter(|&at| at > 0);
        let particle = front.particle.len();
        let starts =
            cuts().filter(move |&at| at >= particle).take(LONGEST_TEST).map(|at| Self::Starts(&lemma[..at]));
        let ends = cuts()
            .rev()
            .take(if particle == 0 { LONGEST_TEST } else { 0 })
            .map(|at| Self::Ends(&lemma[at..]));
        starts.chain(ends)
    }
}

/// The first rule whose test holds gives the front.
#[derive(Debug, Default, PartialEq)]
pub struct FrontRules<'a> {
    pub rules: Vec<(Test<'a>, Front)>,
    pub otherwise: Front,
}

impl<'a> FrontRules<'a> {
    pub fn front(&self, lemma: &str) -> &Front {
        self.rules.iter().find(|(test, _)| test.holds(lemma)).map_or(&self.otherwise, |rule| &rule.1)
    }

    /// Puts in front the rule that mends the most words, until none mends enough.
    pub fn learn(examples: &BTreeSet<(&'a str, &Front)>) -> Self {
        let examples: Vec<_> =
            examples.iter().copied().step_by(examples.len().div_ceil(MOST_EXAMPLES).max(1)).collect();
        let mut counts: BTreeMap<&Front, usize> = BTreeMap::new();
        examples
            .iter()
            .filter(|example| example.1.particle.is_empty())
            .for_each(|example| *counts.entry(example.1).or_default() += 1);
        let otherwise =
            counts.into_iter().max_by_key(|count| count.1).map(|count| count.0.clone()).unwrap_or_default();
        let mut is_right: Vec<bool> = examples.iter().map(|example| *example.1 == otherwise).collect();
        let mut learnt = Self { rules: Vec::new(), otherwise };
        let mut holders: BTreeMap<Test<'a>, Vec<usize>> = BTreeMap::new();
        while learnt.rules.len() < MOST_RULES {
            let wrong = examples.iter().zip(&is_right).filter(|(_, is_right)| !**is_right);
            let candidates: BTreeSet<_> = wrong
                .flat_map(|(&(lemma, front), _)| Test::all(lemma, front).map(move |test| (test, front)))
                .collect();
            let gains = candidates.into_iter().filter_map(|(test, front)| {
                let holders = holders.entry(test).or_insert_with(|| {
                    (0..examples.len()).filter(|&at| test.holds(examples[at].0)).collect()
                });
                let gain: isize = holders
                    .iter()
                    .map(|&at| isize::from(examples[at].1 == front) - isize::from(is_right[at]))
                    .sum();
                // One word is evidence enough that its beginning is a particle.
                let is_particle = test == Test::Starts(&front.particle);
                let (Test::Starts(text) | Test::Ends(text)) = test;
                (gain >= if is_particle { 1 } else { 2 }).then_some((
                    (gain, Reverse(text.len())),
                    test,
                    front,
                ))
            });
            let Some((_, test, front)) = gains.max_by_key(|candidate| candidate.0) else { break };
            holders[&test].iter().for_each(|&at| is_right[at] = examples[at].1 == front);
            learnt.rules.insert(0, (test, front.clone()));
        }
        learnt
    }
}
