//! Finds pairs of letters in endings between which some earlier letter of the word chooses.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use unlc_runtime::format::dictionary::fold;

use super::edits::{Alphabet, common_prefix};
use super::table::Cell;

const FEWEST_EXAMPLES: usize = 20;
const MOST_EXAMPLES: usize = 2000;
const MOST_PAIRS: usize = 6;

/// The last trigger in a word chooses its letter. Without one, the second letter is taken.
pub struct Harmony {
    pub letters: [char; 2],
    pub triggers: [Vec<char>; 2],
}

impl Harmony {
    pub fn letter_after(&self, word: &str) -> char {
        let side = word
            .chars()
            .rev()
            .find_map(|letter| self.triggers.iter().position(|class| class.contains(&fold(letter))));
        self.letters[side.unwrap_or(1)]
    }

    fn errors(&self, examples: &[Example<'_>]) -> usize {
        examples.iter().filter(|(before, letter)| self.letter_after(before) != *letter).count()
    }
}

/// A word up to some letter of its ending, and that letter.
type Example<'a> = (&'a str, char);

pub fn discover(cells: &[Cell<'_>]) -> Alphabet {
    let mut pairs: BTreeMap<[char; 2], (usize, Vec<Example<'_>>)> = BTreeMap::new();
    for cell in cells {
        // Edits that are the same but for one letter.
        let mut frames: BTreeMap<[&str; 3], BTreeMap<char, Vec<Example<'_>>>> = BTreeMap::new();
        for word in cell.words.iter().take(MOST_EXAMPLES) {
            let kept = common_prefix(word.lemma, &word.core);
            for (at, letter) in word.core.char_indices().filter(|&(at, _)| at >= kept) {
                let frame = [&word.lemma[kept..], &word.core[kept..at], &word.core[at + letter.len_utf8()..]];
                frames.entry(frame).or_default().entry(letter).or_default().push((&word.core[..at], letter));
            }
        }
        for letters in frames.values() {
            let mut commonest: Vec<_> = letters.iter().collect();
            commonest.sort_by_key(|(_, examples)| Reverse(examples.len()));
            if let [(&a, many), (&b, fewer), ..] = commonest[..] {
                let (support, examples) = pairs.entry([a.min(b), a.max(b)]).or_default();
                *support += fewer.len();
                examples.extend(many.iter().chain(fewer));
            }
        }
    }
    let mut pairs: Vec<_> =
        pairs.into_iter().filter(|(_, (support, _))| *support >= FEWEST_EXAMPLES).collect();
    pairs.sort_by_key(|(_, (support, _))| Reverse(*support));
    let mut harmonies: Vec<Harmony> = Vec::new();
    for ([a, b], (_, examples)) in pairs.into_iter().take(MOST_PAIRS) {
        let examples: Vec<_> =
            examples.iter().copied().step_by(examples.len().div_ceil(MOST_EXAMPLES)).collect();
        let fitted = [[a, b], [b, a]].map(|letters| fit(letters, &examples));
        let best = fitted.into_iter().min_by_key(|harmony| harmony.errors(&examples));
        // What the last two letters tell as well is left to the rules on endings.
        let is_needed = |harmony: &Harmony| {
            harmony.errors(&examples) * 2 < local_errors(&examples)
                && harmony.errors(&examples) * 10 < examples.len()
        };
        harmonies.extend(best.filter(is_needed));
    }
    Alphabet { harmonies }
}

/// Adds the trigger that mends the most examples, until none mends enough.
fn fit(letters: [char; 2], examples: &[Example<'_>]) -> Harmony {
    let mut harmony = Harmony { letters, triggers: Default::default() };
    let mut unused: BTreeSet<char> =
        examples.iter().flat_map(|example| example.0.chars().map(fold)).collect();
    let mut errors = harmony.errors(examples);
    loop {
        let trials = unused.iter().flat_map(|&letter| [(letter, 0), (letter, 1)]).map(|(letter, side)| {
            harmony.triggers[side].push(letter);
            let errors = harmony.errors(examples);
            harmony.triggers[side].pop();
            (errors, letter, side)
        });
        let Some((fewer, letter, side)) =
            trials.min().filter(|trial| trial.0 + 2 + examples.len() / 500 <= errors)
        else {
            return harmony;
        };
        harmony.triggers[side].push(letter);
        unused.remove(&letter);
        errors = fewer;
    }
}

/// The errors of always taking the letter that is commonest after the same two letters.
fn local_errors(examples: &[Example<'_>]) -> usize {
    let mut counts: BTreeMap<Vec<char>, BTreeMap<char, usize>> = BTreeMap::new();
    for (before, letter) in examples {
        *counts.entry(before.chars().rev().take(2).collect()).or_default().entry(*letter).or_default() += 1;
    }
    examples.len() - counts.values().filter_map(|letters| letters.values().max()).sum::<usize>()
}
