//! Inflected forms and numerals among a sentence's spans.

use super::headwords::Headwords;
use crate::format::dictionary::fold;
use crate::format::entry::Feature;
use crate::format::expressions::{Expression, Expressions};
use crate::format::morphology::{PARADIGM, lemma_key, part_of_speech};
use crate::format::wire::Damaged;
use crate::machine::lexicon::{Candidate, Lexicon};
use crate::text_pattern::Searcher;
use crate::{Error, Inflector, Numerals, WordReading, error::Fault};

/// More than the longest numeral that a standard language spells.
const MOST_NUMERAL_WORDS: usize = 200;

/// Where a sentence's words are looked up.
pub struct Vocabulary<'b> {
    pub lexicon: &'b Lexicon,
    pub inflector: Option<Inflector<'b>>,
    pub numerals: Option<Numerals<'b>>,
    pub expressions: Option<&'b Expressions>,
    /// The tags of the entries that start inside a word, if only those and entries with a sign may.
    pub attached: Option<&'b [String]>,
    /// The tags of the entries that are never cut up.
    pub whole: &'b [String],
    pub headwords: Headwords,
}

/// The entries of a reading's lemma that name its paradigm or, if they name none, have its part of speech.
fn entries(
    (lexicon, headwords): (&Lexicon, &mut Headwords),
    reading: WordReading<'_>,
    mut found: impl FnMut(Candidate),
) -> Result<(), Damaged> {
    let kind = part_of_speech(reading.tags);
    for candidate in headwords.get(lexicon, reading.lemma)? {
        let (record, mut has_kind) = (lexicon.record(candidate.entry)?, false);
        let paradigm = record.find_feature(|feature| {
            has_kind |= matches!(feature, Feature::Tag(name) | Feature::Pair(_, name) if name == kind);
            if let Feature::Pair(PARADIGM, name) = feature { Some(name) } else { None }
        })?;
        let is_lemma = || {
            record.headword == reading.lemma.as_bytes()
                || str::from_utf8(record.headword).is_ok_and(|own| lemma_key(own) == lemma_key(reading.lemma))
        };
        if paradigm.map_or(has_kind, |name| name == reading.paradigm) && is_lemma() {
            found(candidate.inflected(reading.id));
        }
    }
    Ok(())
}

impl Vocabulary<'_> {
    /// The synsets that a word without a UW means: those that it words alone, and no entry of it points to.
    pub fn senses_of(&self, headword: &str) -> Result<Vec<String>, Damaged> {
        let Some(expressions) = self.expressions else { return Ok(Vec::new()) };
        let wordings = expressions.with_head(headword)?.into_iter().filter(Expression::is_one_word);
        let mut senses: Vec<String> = wordings.map(|expression| expression.synset).collect();
        // The expressions of one synset lie together.
        senses.dedup();
        for candidate in if senses.is_empty() { Vec::new() } else { self.lexicon.by_headword(headword)? } {
            let uw = self.lexicon.record(candidate.entry)?.uw;
            senses.retain(|sense| sense.as_bytes() != uw);
        }
        Ok(senses)
    }

    /// Reports each form of an entry that starts `folded` and has more bytes than `beyond`, with its length.
    /// Returns how many bytes decided the answer. A whole word with no form may be one of a lemma that is no stem.
    pub(super) fn forms_starting(
        &mut self,
        folded: &str,
        beyond: usize,
        starts_word: bool,
        mut found: impl FnMut(usize, Candidate),
    ) -> Result<usize, Damaged> {
        let (lexicon, headwords, Some(inflector)) = (self.lexicon, &mut self.headwords, &mut self.inflector)
        else {
            return Ok(0);
        };
        let first_word = || folded.split(|letter: char| !letter.is_alphabetic()).next().unwrap_or_default();
        let word = if starts_word { first_word() } else { "" };
        let mut is_known = word.len() <= beyond;
        let reach = inflector.forms_starting(folded, beyond, |length, reading| {
            entries((lexicon, headwords), reading, |candidate| {
                is_known |= length == word.len();
                found(length, candidate);
            })
        })?;
        if !is_known {
            let has_entry = |reading: WordReading<'_>| {
                let mut has_entry = false;
                entries((lexicon, headwords), reading, |_| has_entry = true).map(|()| has_entry)
            };
            for reading in inflector.confirmed_guesses(word, has_entry)? {
                entries((lexicon, headwords), reading, |candidate| found(word.len(), candidate))?;
            }
        }
        Ok(reach.max(word.len() + 1))
    }

    /// Reports the bytes of each numeral that starts and ends at the edge of a word.
    pub(super) fn numerals_in(
        &mut self,
        text: &str,
        searcher: &mut Searcher<'_>,
        mut found: impl FnMut(usize, usize),
    ) -> Result<(), Fault> {
        let Some(numerals) = &mut self.numerals else { return Ok(()) };
        let is_letter = |letter: char| letter.is_alphanumeric() || fold(letter) == '\'';
        let mut run: Vec<usize> = Vec::new();
        let mut end = 0;
        for word in text.split(|letter| !is_letter(letter)).filter(|word| !word.is_empty()) {
            let start = word.as_ptr().addr() - text.as_ptr().addr();
            let gap = &text[std::mem::replace(&mut end, start + word.len())..start];
            if !numerals.is_readable(word) {
                run.clear();
                continue;
            }
            if run.len() == MOST_NUMERAL_WORDS || !numerals.is_readable(gap) {
                run.clear();
            }
            run.push(start);
            for &start in &run {
                match numerals.parse(&text[start..end]) {
                    Ok(_) => found(start, end),
                    Err(Error::Numeral { .. }) => {}
                    Err(error) => return Err(error.into()),
                }
                searcher.spend(std::mem::take(&mut numerals.work) as usize + end - start);
                searcher.check()?;
            }
        }
        Ok(())
    }
}
