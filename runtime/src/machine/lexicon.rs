//! A language's dictionaries, searched as layers.

use std::cmp::Reverse;
use std::sync::OnceLock;

use crate::format::dictionary::{Dictionary, Posting, folded};
use crate::format::entry::{Entry, Record};
use crate::format::pattern::{PatternCache, PatternSet};
use crate::format::wire::Damaged;

/// An entry of some layer, perhaps in an inflected form. Earlier entries are less, and then likelier forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct EntryId {
    place: u64,
    /// The reading in the morphology.
    pub reading: Option<u32>,
}

impl EntryId {
    const RECORD_BITS: u32 = 44;
    /// Stands for the entry of any numeral, after all real ones.
    pub const NUMERAL: Self = Self { place: u64::MAX, reading: None };

    fn new(layer: usize, record: u64) -> Self {
        Self {
            place: (layer as u64) << Self::RECORD_BITS | record & ((1 << Self::RECORD_BITS) - 1),
            reading: None,
        }
    }

    pub fn layer(self) -> usize {
        (self.place >> Self::RECORD_BITS) as usize
    }

    fn record(self) -> u64 {
        self.place & ((1 << Self::RECORD_BITS) - 1)
    }

    pub fn uninflected(self) -> Self {
        Self { reading: None, ..self }
    }
}

/// An entry with its frequency or priority. Better candidates are less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate {
    rank: Reverse<u16>,
    pub entry: EntryId,
}

impl Candidate {
    pub const NUMERAL: Self = Self { rank: Reverse(0), entry: EntryId::NUMERAL };

    pub fn inflected(self, reading: u32) -> Self {
        Self { entry: EntryId { reading: Some(reading), ..self.entry }, ..self }
    }

    fn new(layer: usize, posting: Posting) -> Self {
        Self { rank: Reverse(posting.rank), entry: EntryId::new(layer, posting.record) }
    }
}

/// The entries whose headword, or whose UW, is a regular expression.
#[derive(Default)]
struct RegexEntries {
    candidates: Vec<Candidate>,
    sources: Vec<String>,
    compiled: OnceLock<Result<PatternSet, Damaged>>,
}

impl RegexEntries {
    fn add(&mut self, candidate: Candidate, source: &str) {
        self.candidates.push(candidate);
        self.sources.push(source.to_owned());
    }

    fn compiled(&self) -> Result<&PatternSet, Damaged> {
        let compile = || PatternSet::new(self.sources.iter().map(String::as_str)).map_err(|_| Damaged);
        self.compiled.get_or_init(compile).as_ref().map_err(|_| Damaged)
    }
}

pub(crate) struct Lexicon {
    layers: Vec<Dictionary>,
    regex_words: RegexEntries,
    regex_meanings: RegexEntries,
}

impl Lexicon {
    pub fn new(layers: Vec<Dictionary>) -> Result<Self, Damaged> {
        let (mut regex_words, mut regex_meanings) = (RegexEntries::default(), RegexEntries::default());
        for (layer, dictionary) in layers.iter().enumerate() {
            for &record in &dictionary.regex_records {
                let entry = dictionary.entry(record)?;
                if entry.headword_is_regex {
                    regex_words.add(
                        Candidate::new(layer, Posting { record, rank: entry.frequency }),
                        entry.headword,
                    );
                } else {
                    regex_meanings
                        .add(Candidate::new(layer, Posting { record, rank: entry.priority }), entry.uw);
                }
            }
        }
        Ok(Self { layers, regex_words, regex_meanings })
    }

    pub fn entry(&self, id: EntryId) -> Result<Entry<'_>, Damaged> {
        self.record(id)?.entry()
    }

    pub fn record(&self, id: EntryId) -> Result<Record<'_>, Damaged> {
        self.layers.get(id.layer()).ok_or(Damaged)?.record(id.record())
    }

    /// Reports each entry whose folded headword starts `folded`, with its length. Returns how many
    /// bytes decided the answer, counting the end of the text as one.
    #[inline]
    pub(super) fn words_starting(
        &self,
        folded: &[u8],
        mut found: impl FnMut(usize, Candidate),
    ) -> Result<usize, Damaged> {
        self.layers.iter().enumerate().try_fold(0, |reach: usize, (layer, dictionary)| {
            let report = |length, posting| found(length, Candidate::new(layer, posting));
            Ok(reach.max(dictionary.words.prefixes(&dictionary.section, folded, report)?))
        })
    }

    /// The same for the entries whose headword is a regex, on the text as typed.
    #[inline]
    pub(super) fn regex_words_starting(
        &self,
        cache: &mut PatternCache,
        text: &[u8],
        mut found: impl FnMut(usize, Candidate),
    ) -> Result<usize, Damaged> {
        let entries = &self.regex_words;
        Ok(entries.compiled()?.prefixes(cache, text, |length, at| found(length, entries.candidates[at]))
            as usize)
    }

    /// The entries with this headword in any capitals, most frequent first.
    pub(super) fn by_headword(&self, headword: &str) -> Result<Vec<Candidate>, Damaged> {
        let (key, mut found) = (folded(headword), Vec::new());
        for (layer, dictionary) in self.layers.iter().enumerate() {
            dictionary
                .words
                .get(&dictionary.section, &key, |posting| found.push(Candidate::new(layer, posting)))?;
        }
        found.sort_unstable();
        Ok(found)
    }

    /// Appends the entries with this UW, unsorted.
    pub(super) fn by_uw(&self, uw: &str, found: &mut Vec<Candidate>) -> Result<(), Damaged> {
        self.layers.iter().enumerate().try_for_each(|(layer, dictionary)| {
            dictionary
                .meanings
                .get(&dictionary.section, uw, |posting| found.push(Candidate::new(layer, posting)))
        })
    }

    /// Appends the entries whose UW is a regex that matches this one, and returns the work done.
    pub(super) fn by_regex_uw(
        &self,
        cache: &mut PatternCache,
        uw: &str,
        found: &mut Vec<Candidate>,
    ) -> Result<usize, Damaged> {
        let entries = &self.regex_meanings;
        Ok(entries.compiled()?.matches(cache, uw, |at| found.push(entries.candidates[at])) as usize)
    }

    /// The first entry of a concept dictionary that has this name or number.
    pub(super) fn concept(&self, uw: &str) -> Result<Option<Entry<'_>>, Damaged> {
        for dictionary in self.layers.iter().filter(|dictionary| !dictionary.concepts.is_empty()) {
            let mut first = None;
            dictionary
                .concepts
                .get(&dictionary.section, uw, |posting| _ = first.get_or_insert(posting.record))?;
            if let Some(record) = first {
                return dictionary.entry(record).map(Some);
            }
        }
        Ok(None)
    }

    /// The name that a concept dictionary pairs with this one.
    pub(super) fn other_name(&self, uw: &str) -> Result<Option<&str>, Damaged> {
        let other =
            self.concept(uw)?.map(|concept| if concept.uw == uw { concept.headword } else { concept.uw });
        Ok(other.filter(|&name| !name.is_empty() && name != uw))
    }

    /// Every entry, in the order written.
    pub(super) fn all(&self) -> impl Iterator<Item = Result<EntryId, Damaged>> {
        let layers = self.layers.iter().enumerate();
        layers.flat_map(|(layer, dictionary)| {
            dictionary.records().map(move |record| Ok(EntryId::new(layer, record?)))
        })
    }
}
