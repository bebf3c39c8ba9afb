//! Gives every word every stem. Where the table is silent, the word's ending and its other stems decide.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::edits::{Alphabet, Edit};
use super::stems::Stem;

/// The ending proposes this many edits, and the other stems choose among them.
const CANDIDATES: usize = 6;
/// A word's stems repeat each other's evidence, so each counts only by this power.
const INDEPENDENCE: f64 = 0.5;
/// The share that is granted to a pair of edits which no word shows, as a count of words.
const UNSEEN: f64 = 0.2;

/// For one stem, the value of each lemma that has any.
pub type Values<'a> = BTreeMap<&'a str, String>;

/// How often an edit of one stem goes with an edit of another, and with any at all.
type Company<'e> = FxHashMap<(&'e Edit, usize, Option<&'e Edit>), f64>;

pub fn complete<'a>(alphabet: &Alphabet, stems: &[Stem<'a>], lemmas: &[&'a str]) -> Vec<Values<'a>> {
    let mut known: FxHashMap<&str, Vec<(usize, Edit)>> = FxHashMap::default();
    for (number, stem) in stems.iter().enumerate() {
        for lemma in stem.lemmas() {
            let value = stem.analogy.predict(lemma, None);
            known.entry(lemma).or_default().extend(value.map(|value| (number, alphabet.edit(lemma, &value))));
        }
    }
    let values = |(number, stem): (usize, &Stem<'a>)| {
        let mut company = Company::default();
        for edits in known.values() {
            for (own, (other, edit)) in edits
                .iter()
                .filter(|own| own.0 == number)
                .flat_map(|own| edits.iter().map(|other| (&own.1, other)))
            {
                [Some(edit), None]
                    .into_iter()
                    .for_each(|edit| *company.entry((own, *other, edit)).or_default() += 1.0);
            }
        }
        let value = |&lemma: &&'a str| {
            let others = known.get(lemma).map_or(&[][..], Vec::as_slice);
            let own = others.iter().find(|own| own.0 == number).map(|own| &own.1);
            let edit = own.or_else(|| likeliest(stem.analogy.shares(lemma, None), others, &company))?;
            Some((lemma, alphabet.apply(edit, lemma)?))
        };
        lemmas.iter().filter_map(value).collect()
    };
    stems.iter().enumerate().map(values).collect()
}

/// Bayes's rule. An edit with few words behind it borrows the average of all the candidates.
fn likeliest<'e>(
    mut shares: Vec<(&'e Edit, f64)>,
    others: &'e [(usize, Edit)],
    company: &Company<'e>,
) -> Option<&'e Edit> {
    shares.truncate(CANDIDATES);
    for (stem, seen) in others {
        let counts =
            |edit| [Some(seen), None].map(|seen| company.get(&(edit, *stem, seen)).copied().unwrap_or(0.0));
        let [together, in_all] = shares
            .iter()
            .map(|share| counts(share.0))
            .fold([0.0; 2], |sum, more| [sum[0] + more[0], sum[1] + more[1]]);
        let average = (together + UNSEEN) / (in_all + 1.0);
        for (edit, share) in &mut shares {
            let [together, in_all] = counts(edit);
            *share *= ((together + average) / (in_all + 1.0)).powf(INDEPENDENCE);
        }
    }
    shares.into_iter().rev().max_by(|a, b| a.1.total_cmp(&b.1)).map(|best| best.0)
}
