//! What happens at the start of a word: prefixes, words before it, and particles that move behind it.

use std::collections::{BTreeMap, BTreeSet};

use super::edits::common_prefix;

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
