//! Edits and fronts as the steps of chains.

use std::collections::{BTreeMap, BTreeSet};

use unlc_syntax::lines::{bare_or_quoted, quoted};

use crate::induce::analogy::Rules;
use crate::induce::edits::{Alphabet, Edit, Letter, common_prefix};
use crate::induce::front_rules::{FrontRules, Test};
use crate::induce::fronts::{self, Front};
use crate::induce::model::Model;

/// A change inside the stem is written as one once it is seen before this many different letters.
const FEWEST_SETTINGS: usize = 3;

/// A change of a letter or two: the old text, the new one, and where the lemma and the result part again.
struct Inner<'a> {
    old: &'a str,
    new: &'a str,
    kept: &'a str,
    ends: (usize, usize),
}

pub struct Printer<'a> {
    alphabet: &'a Alphabet,
    /// The inner changes that recur in this part of speech.
    alternations: BTreeSet<(String, String)>,
}

fn placeholder(alphabet: &Alphabet, harmony: usize) -> String {
    let [a, b] = alphabet.harmonies[harmony].letters;
    if a.is_alphabetic() && b.is_alphabetic() {
        format!("{}{}", a.min(b), a.max(b)).to_uppercase()
    } else {
        format!("H{harmony}")
    }
}

pub fn harmonies(alphabet: &Alphabet) -> String {
    let mut text = String::new();
    for (number, harmony) in alphabet.harmonies.iter().enumerate() {
        let name = placeholder(alphabet, number);
        let mut choices = Vec::new();
        text += "\n";
        for (side, (letter, triggers)) in harmony.letters.iter().zip(&harmony.triggers).enumerate() {
            let letters: Vec<_> =
                triggers.iter().map(|letter| bare_or_quoted(&letter.to_string()).into_owned()).collect();
            text += &format!("letters {name}-{} = {}\n", side + 1, letters.join(" "));
            choices.push(format!("{} after {name}-{}", quoted(&letter.to_string()), side + 1));
        }
        text += &format!("harmony {name} = {}\n", choices.join(", "));
    }
    text
}

pub fn front(Front { before, particle, added, moves }: &Front) -> String {
    let prefix = if *moves { String::new() } else { format!("{before}{particle}{added}") };
    let steps = [
        (particle, format!("{}-", bare_or_quoted(particle))),
        (&prefix, format!("{}+", bare_or_quoted(&prefix))),
        (
            &if *moves { particle.clone() } else { String::new() },
            format!("+{}", quoted(&format!(" {}", particle.trim_end()))),
        ),
    ];
    sequence(steps.into_iter().filter(|step| !step.0.is_empty()).map(|step| step.1))
}

/// A cell that is filled by analogy may have lost the word's particle.
pub fn own_front(own: &Front) -> String {
    front(own) + if own.particle.is_empty() { "" } else { " | none" }
}

pub fn front_cases(rules: &FrontRules<'_>) -> Vec<String> {
    let case = |(test, own): &(Test<'_>, Front)| match test {
        Test::CoreEnds(text) => format!("{} if ends {}", front(own), quoted(text)),
        Test::LemmaStarts(text) => format!("{} if lemma starts {}", front(own), quoted(text)),
        Test::LemmaEnds(text) => format!("{} if lemma ends {}", front(own), quoted(text)),
    };
    rules.rules.iter().map(case).chain([front(&rules.otherwise)]).collect()
}

fn sequence(steps: impl IntoIterator<Item = String>) -> String {
    let steps: Vec<String> = steps.into_iter().filter(|step| !step.is_empty() && step != "same").collect();
    if steps.is_empty() { "same".to_owned() } else { steps.join(" ") }
}

/// The changes of a letter or two after which the two words agree again, and which can be undone.
fn inner_changes<'a>(from: &'a str, to: &'a str) -> impl Iterator<Item = Inner<'a>> {
    let parting = common_prefix(from, to);
    let cuts = move |word: &'a str| word[parting..].char_indices().take(3).map(move |(at, _)| parting + at);
    cuts(from).flat_map(move |a| cuts(to).map(move |b| (a, b))).filter_map(move |(a, b)| {
        let length = common_prefix(&from[a..], &to[b..]);
        // Neither side may be empty, so an insertion or a loss takes the letter before it along.
        let start = if a == parting || b == parting {
            from[..parting].char_indices().next_back()?.0
        } else {
            parting
        };
        let (old, new, ends) = (&from[start..a], &to[start..b], (a + length, b + length));
        let is_last = |word: &str, part: &str| word.rfind(part) == Some(start);
        (length > 0 && is_last(&from[..ends.0], old) && is_last(&to[..ends.1], new)).then_some(Inner {
            old,
            new,
            kept: &from[a..ends.0],
            ends,
        })
    })
}

impl<'a> Printer<'a> {
    pub fn new(alphabet: &'a Alphabet, model: &Model<'_>) -> Self {
        let mut settings: BTreeMap<(String, String), BTreeSet<String>> = BTreeMap::new();
        for (lemma, own) in &model.words {
            for stem in own.stems.values().filter_map(|edit| alphabet.apply(edit, lemma)) {
                for Inner { old, new, kept, .. } in inner_changes(lemma, &stem) {
                    settings.entry((old.to_owned(), new.to_owned())).or_default().insert(kept.to_owned());
                }
            }
        }
        let recurring = settings.into_iter().filter(|(_, settings)| settings.len() >= FEWEST_SETTINGS);
        Self { alphabet, alternations: recurring.map(|(change, _)| change).collect() }
    }

    fn removal(text: &str) -> String {
        if text.is_empty() { String::new() } else { format!("-{}", bare_or_quoted(text)) }
    }

    fn addition(&self, letters: &[Letter]) -> String {
        let run = |run: &[Letter]| match run[0] {
            Letter::Harmonic(harmony) => format!("{{{}}}", placeholder(self.alphabet, harmony.into())),
            Letter::Repeated => "{last}".to_owned(),
            Letter::Plain(_) => {
                let plain = run.iter().filter_map(|letter| {
                    if let Letter::Plain(letter) = letter { Some(letter) } else { None }
                });
                bare_or_quoted(&plain.collect::<String>()).into_owned()
            }
        };
        let runs: String = letters
            .chunk_by(|a, b| matches!((a, b), (Letter::Plain(_), Letter::Plain(_))))
            .map(run)
            .collect();
        if runs.is_empty() { runs } else { format!("+{runs}") }
    }

    fn edit(&self, edit: &Edit) -> String {
        sequence([Self::removal(&edit.removed), self.addition(&edit.added)])
    }

    /// An edit that removes its whole ending needs no condition.
    pub fn cases(&self, rules: &Rules) -> Vec<String> {
        let case = |(ending, edit): &(String, Edit)| match *ending == edit.removed {
            true => self.edit(edit),
            false => format!("{} if ends {}", self.edit(edit), quoted(ending)),
        };
        Self::completed(rules, rules.0.iter().map(case).collect())
    }

    /// A condition would test the lemma and not the stem, so here the ending is taken off and put back.
    pub fn links(&self, stem: &str, rules: &Rules, front: Option<&str>) -> Vec<String> {
        let case = |(ending, edit): &(String, Edit)| {
            let kept = ending[..ending.len() - edit.removed.len()].chars().map(Letter::Plain);
            let edit =
                Edit { removed: ending.clone(), added: kept.chain(edit.added.iter().copied()).collect() };
            sequence([stem.to_owned(), self.edit(&edit), front.unwrap_or_default().to_owned()])
        };
        Self::completed(rules, rules.0.iter().map(case).collect())
    }

    fn completed(rules: &Rules, mut cases: Vec<String>) -> Vec<String> {
        cases.extend(rules.0.last().is_none_or(|(ending, _)| !ending.is_empty()).then(|| "none".to_owned()));
        cases
    }

    /// One word's edit, with a recurring inner change as a replacement, so that more words share it.
    pub fn departure(&self, lemma: &str, edit: &Edit) -> String {
        let result = self.alphabet.apply(edit, lemma).unwrap_or_default();
        let recurs =
            |inner: &Inner<'_>| self.alternations.contains(&(inner.old.to_owned(), inner.new.to_owned()));
        match inner_changes(lemma, &result).filter(recurs).max_by_key(|inner| inner.kept.len()) {
            Some(Inner { old, new, ends, .. }) => {
                let added = &edit.added[edit.added.len() - result[ends.1..].chars().count()..];
                let replacement = format!("{}>>{}", bare_or_quoted(old), bare_or_quoted(new));
                sequence([Self::removal(&lemma[ends.0..]), replacement, self.addition(added)])
            }
            None if edit.removed == lemma => quoted(&result),
            None => self.edit(edit),
        }
    }

    /// A chain from the lemma to any form.
    pub fn whole_chain(&self, lemma: &str, form: &str) -> String {
        let (own, core) = fronts::split_all(&[(lemma, form)]).pop().unwrap_or_default();
        sequence([self.departure(lemma, &self.alphabet.edit(lemma, &core)), front(&own)])
    }
}
