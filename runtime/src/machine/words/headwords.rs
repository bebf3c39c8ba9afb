//! The entries of the headwords that were asked for lately. One new word asks several times.

use std::ops::Range;

use compact_str::CompactString;
use rustc_hash::FxHashMap;

use crate::format::wire::Damaged;
use crate::machine::lexicon::{Candidate, Lexicon};

/// Just under a size at which the table would double.
const MOST_HEADWORDS: usize = 7_000;

#[derive(Default)]
pub struct Headwords {
    places: FxHashMap<CompactString, Range<usize>>,
    entries: Vec<Candidate>,
}

impl Headwords {
    /// The entries with this headword in any capitals, most frequent first.
    pub(in crate::machine) fn get(
        &mut self,
        lexicon: &Lexicon,
        headword: &str,
    ) -> Result<&[Candidate], Damaged> {
        if let Some(place) = self.places.get(headword) {
            return Ok(&self.entries[place.clone()]);
        }
        if self.places.len() > MOST_HEADWORDS || self.entries.len() > MOST_HEADWORDS * 8 {
            *self = Self::default();
        }
        let first = self.entries.len();
        self.entries.extend(lexicon.by_headword(headword)?);
        self.places.insert(headword.into(), first..self.entries.len());
        Ok(&self.entries[first..])
    }
}
