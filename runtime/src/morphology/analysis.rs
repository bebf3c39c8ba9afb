//! From a form to its lemmas and tags. No chain is run.

use std::ops::Range;

use compact_str::CompactString;

use super::{Inflector, Morphology};
use crate::Error;
use crate::format::automaton::Automaton;
use crate::format::dictionary::fold;
use crate::format::morphology::{Part, Reading, Record};
use crate::format::wire::Damaged;

/// One way to read a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct WordReading<'a> {
    /// The dictionary form.
    pub lemma: &'a str,
    /// The tags, joined by `;`.
    pub tags: &'a str,
    /// Whether it rests on the word's ending alone.
    #[serde(rename = "guess")]
    pub is_guess: bool,
    #[serde(skip)]
    pub(crate) paradigm: &'a str,
    /// Names the reading in its section. Likelier readings of a word have lower numbers.
    #[serde(skip)]
    pub(crate) id: u32,
}

#[derive(Clone, Copy)]
struct Index<'b> {
    forms: Automaton<'b>,
    readings: &'b [Record],
    lists: &'b [[u8; 4]],
    texts: &'b str,
    /// The id of the first place in its lists. Those of added stems come before the others.
    first_id: u32,
}

impl<'b> Index<'b> {
    fn open(morphology: &'b Morphology, first_id: u32) -> Result<Self, Damaged> {
        Ok(Self {
            forms: morphology.automaton(Part::Forms)?,
            readings: morphology.part(Part::Readings)?.as_chunks().0.as_chunks().0,
            lists: morphology.part(Part::Lists)?.as_chunks().0,
            texts: str::from_utf8(morphology.part(Part::Texts)?).map_err(|_| Damaged)?,
            first_id,
        })
    }

    #[inline]
    fn number(&self, at: u32) -> Result<u32, Damaged> {
        self.lists.get(at as usize).map(|&bytes| u32::from_le_bytes(bytes)).ok_or(Damaged)
    }

    /// The reading at a place in the lists.
    #[inline]
    fn reading(&self, id: u32) -> Result<Reading<&'b str>, Damaged> {
        Reading::decode(self.readings.get(self.number(id)? as usize).ok_or(Damaged)?, self.texts)
    }
}

struct Found<'b> {
    lemma: Range<usize>,
    tags: &'b str,
    paradigm: &'b str,
    id: u32,
    has_other_case: bool,
}

#[derive(Default)]
pub(super) struct Analysis<'b> {
    index: Option<Index<'b>>,
    /// Opened along with `index`.
    added: Option<Index<'b>>,
    endings: Option<Automaton<'b>>,
    lemmas: String,
    found: Vec<Found<'b>>,
}

fn folded(word: &str) -> CompactString {
    unlc_text::compose(word).chars().map(fold).collect()
}

impl<'b> Analysis<'b> {
    #[inline]
    fn index(&mut self, morphology: &'b Morphology) -> Result<Index<'b>, Damaged> {
        if let Some(index) = self.index {
            return Ok(index);
        }
        self.added = morphology.added.as_deref().map(|added| Index::open(added, 0)).transpose()?;
        let first_id = self.added.map_or(0, |added| added.lists.len() as u32);
        Ok(*self.index.insert(Index::open(morphology, first_id)?))
    }

    #[inline]
    fn start(&mut self) {
        self.found.clear();
        self.lemmas.clear();
    }

    /// Adds the readings of a list: first those whose form has a capital just if the word has.
    #[inline]
    fn read(&mut self, index: Index<'b>, list: u32, folded: &str, has_capital: bool) -> Result<(), Damaged> {
        let mut is_mixed = false;
        for id in (0..index.number(list)?).map(|at| list.wrapping_add(at + 1)) {
            let (reading, start) = (index.reading(id)?, self.lemmas.len());
            if reading.put_lemma(folded, &mut self.lemmas).is_some() {
                let Reading { tags, paradigm, form_has_capital, .. } = reading;
                let has_other_case = form_has_capital != has_capital;
                is_mixed |= has_other_case;
                self.found.push(Found {
                    lemma: start..self.lemmas.len(),
                    tags,
                    paradigm,
                    id: id.wrapping_add(index.first_id),
                    has_other_case,
                });
            }
        }
        if is_mixed {
            self.found.sort_by_key(|found| found.has_other_case);
        }
        Ok(())
    }

    /// Reads a word that is not a form as it stands, or may be one of an added stem. Returns whether it had to guess.
    #[inline(never)]
    fn read_folded(&mut self, morphology: &'b Morphology, word: &str) -> Result<bool, Damaged> {
        let (index, folded) = (self.index(morphology)?, folded(word));
        let (mut is_guess, has_capital) = (true, word.starts_with(char::is_uppercase));
        for index in self.added.into_iter().chain([index]) {
            if let Some(list) = index.forms.get(&folded) {
                self.read(index, list, &folded, has_capital)?;
                is_guess = false;
            }
        }
        if is_guess {
            self.guess(morphology, &folded, has_capital)?;
        }
        Ok(is_guess)
    }

    /// Takes the readings of the longest known ending that leaves some of the word.
    fn guess(&mut self, morphology: &'b Morphology, word: &str, has_capital: bool) -> Result<(), Damaged> {
        let endings = match self.endings {
            Some(endings) => endings,
            None => *self.endings.insert(morphology.automaton(Part::FormEndings)?),
        };
        let index = self.index(morphology)?;
        let tail = &word[word.ceil_char_boundary(1).min(word.len())..];
        let lists: smallvec::SmallVec<[u32; 16]> =
            endings.prefixes(tail.bytes().rev()).map(|(_, list)| list).collect();
        for list in lists.into_iter().rev().filter(|_| word.contains(char::is_alphabetic)) {
            if self.found.is_empty() {
                self.read(index, list, word, has_capital)?;
            }
        }
        Ok(())
    }

    /// Homonyms in two paradigms can give one reading twice. Equal tags are one text in each section.
    #[inline]
    fn drop_repeats(&mut self) {
        for at in (1..self.found.len()).rev() {
            let (later, lemma) = (&self.found[at], |found: &Found<'_>| &self.lemmas[found.lemma.clone()]);
            let is_same = |earlier: &Found<'_>| {
                (std::ptr::eq(earlier.tags, later.tags) || self.added.is_some() && earlier.tags == later.tags)
                    && lemma(earlier) == lemma(later)
            };
            if self.found[..at].iter().any(is_same) {
                self.found.remove(at);
            }
        }
    }

    fn readings(&self, is_guess: bool) -> impl ExactSizeIterator<Item = WordReading<'_>> {
        self.found.iter().map(move |Found { lemma, tags, paradigm, id, .. }| WordReading {
            lemma: &self.lemmas[lemma.clone()],
            tags,
            is_guess,
            paradigm,
            id: *id,
        })
    }
}

impl<'b> Inflector<'b> {
    /// Every reading of a word in any capitals, likeliest first. A word that has none gets guesses.
    #[inline]
    pub fn analyze(&mut self, word: &str) -> Result<impl ExactSizeIterator<Item = WordReading<'_>>, Error> {
        let analysis = &mut self.analysis;
        let index = analysis.index(self.morphology)?;
        analysis.start();
        // Most words are folded already.
        let is_guess = match index.forms.get(word).filter(|_| analysis.added.is_none()) {
            Some(list) => analysis.read(index, list, word, false).map(|()| false)?,
            None => analysis.read_folded(self.morphology, word)?,
        };
        analysis.drop_repeats();
        Ok(analysis.readings(is_guess))
    }

    /// Reports the readings of each form that starts `folded`, with the form's length. Returns how many
    /// bytes decided the answer, counting the end of the text as one.
    pub(crate) fn forms_starting(
        &mut self,
        folded: &str,
        beyond: usize,
        mut found: impl FnMut(usize, WordReading<'_>) -> Result<(), Damaged>,
    ) -> Result<usize, Damaged> {
        let index = self.analysis.index(self.morphology)?;
        let reach =
            self.analysis.added.map_or(Ok(0), |added| self.forms_in(added, folded, beyond, &mut found))?;
        Ok(reach.max(self.forms_in(index, folded, beyond, &mut found)?))
    }

    fn forms_in(
        &mut self,
        index: Index<'b>,
        folded: &str,
        beyond: usize,
        found: &mut impl FnMut(usize, WordReading<'_>) -> Result<(), Damaged>,
    ) -> Result<usize, Damaged> {
        let mut state = index.forms.root;
        for (length, byte) in (1..).zip(folded.bytes()) {
            let Some(next) = index.forms.step(state, byte) else { return Ok(length) };
            state = next;
            if let Some((list, form)) =
                index.forms.value(state).zip(folded.get(..length)).filter(|_| length > beyond)
            {
                self.analysis.start();
                self.analysis.read(index, list, form, false)?;
                self.analysis.readings(false).try_for_each(|reading| found(length, reading))?;
            }
        }
        Ok(folded.len() + 1)
    }

    /// The guesses for a folded word whose lemma is no stem, is wanted, and gives the word back by analogy.
    pub(crate) fn confirmed_guesses(
        &mut self,
        word: &str,
        mut is_wanted: impl FnMut(WordReading<'_>) -> Result<bool, Damaged>,
    ) -> Result<Vec<WordReading<'_>>, Damaged> {
        self.analysis.start();
        self.analysis.guess(self.morphology, word, false)?;
        let mut confirmed = Vec::new();
        for reading in self.analysis.readings(true) {
            if is_wanted(reading)?
                && let Some(inflected) = self.morphology.inflect_exactly(reading.lemma, reading.tags)?
                && inflected.is_guess
                && inflected.forms.iter().any(|form| form.chars().map(fold).eq(word.chars()))
            {
                confirmed.push(reading);
            }
        }
        Ok(confirmed)
    }

    pub(crate) fn tags_of(&mut self, reading: u32) -> Result<&'b str, Damaged> {
        let index = self.analysis.index(self.morphology)?;
        let index = self.analysis.added.filter(|_| reading < index.first_id).unwrap_or(index);
        Ok(index.reading(reading - index.first_id)?.tags)
    }
}
