//! What happens at the start of a word: prefixes, words before it, and particles that move behind it.

use std::collections::{BTreeMap, BTreeSet};

use super::edits::common_prefix;

const MOST_EXAMPLES: usize = 5000;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Front {
    /// Words that stand before the form, each with its blank.
    pub before: String,
    /// The beginning of the lemma that stays before `added`, or that moves.
    pub particle: String,
    pub added: String,
    pub moves: bool,
}

impl Front {
    /// All but the particle, which differs from word to word.
    pub fn kind(&self) -> (&str, &str, bool) {
        (&self.before, &self.added, self.moves)
    }

    pub fn apply(&self, core: &str) -> Option<String> {
        let Self { before, particle, added, moves } = self;
        let rest = core.strip_prefix(particle)?;
        Some(if *moves {
            format!("{rest} {}", particle.trim_end())
        } else {
            format!("{before}{particle}{added}{rest}")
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

/// A form whose last word is the beginning of the lemma.
fn moved(lemma: &str, form: &str) -> Option<(Front, String)> {
    let (rest, last) = form
        .rsplit_once(' ')
        .filter(|(_, last)| !last.is_empty() && !lemma.ends_with(&format!(" {last}")))?;
    let verb = lemma.strip_prefix(last)?.trim_start();
    let particle = &lemma[..lemma.len() - verb.len()];
    // In "will go", the last word is all of the lemma that there is, and nothing has moved.
    let is_verb_kept = kept(verb, rest) * 2 + last.len() * 2 > kept(lemma, last) + 1;
    (is_verb_kept && !verb.is_empty() && particle.trim_end() == last).then(|| {
        (
            Front { particle: particle.to_owned(), moves: true, ..Front::default() },
            format!("{particle}{rest}"),
        )
    })
}

/// The front that leaves the most of the lemma in place. Only a `known` prefix may be added, and only
/// such a one may follow a particle.
fn split(lemma: &str, form: &str, known: Option<&BTreeSet<String>>) -> (Front, String) {
    if let Some(found) = moved(lemma, form) {
        return found;
    }
    let mut best = (kept(lemma, form), [0; 3]);
    for word in [0].into_iter().chain(form.match_indices(' ').map(|(blank, _)| blank + 1)) {
        let mut consider = |particle: usize, added: usize| {
            let score = particle * 2 + kept(&lemma[particle..], &form[word + particle + added..]);
            if score > best.0 {
                best = (score, [word, word + particle, word + particle + added]);
            }
        };
        consider(0, 0);
        let Some(known) = known else {
            form[word..]
                .char_indices()
                .take_while(|&(_, letter)| letter != ' ')
                .for_each(|(added, _)| consider(0, added));
            continue;
        };
        for particle in (0..=common_prefix(lemma, &form[word..])).filter(|&at| lemma.is_char_boundary(at)) {
            let fitting = known.iter().filter(|added| form[word + particle..].starts_with(*added));
            fitting.for_each(|added| consider(particle, added.len()));
        }
    }
    let [word, start, end] = best.1;
    let [before, particle, added] = [0..word, word..start, start..end].map(|part| form[part].to_owned());
    (Front { before, particle, added, moves: false }, format!("{}{}", &form[word..start], &form[end..]))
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
