//! The record of one dictionary entry.

use compact_str::CompactString;
use rustc_hash::FxHashMap;

use super::morphology::PARADIGM;
use super::wire::{Damaged, Put, Reader};

/// A dictionary numbers at most this many names, and this many values of one attribute. Values such
/// as lemmas are as many as the words, and are written out where they stand.
const MOST_NAMES: usize = 8192;
const MOST_VALUES: u32 = 1024;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Entry<'a> {
    /// The entry's number in its dictionary, from 0.
    pub ordinal: u32,
    pub frequency: u16,
    pub priority: u16,
    /// The entry gives features to a concept, whose two names are its headword and its UW.
    pub is_concept: bool,
    pub headword_is_regex: bool,
    pub uw_is_regex: bool,
    pub headword: &'a str,
    /// The UW without its attributes.
    pub uw: &'a str,
    pub attributes: Vec<&'a str>,
    pub features: Vec<Feature<'a>>,
    pub parts: Vec<Part<'a>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Feature<'a> {
    Tag(&'a str),
    Pair(&'a str, &'a str),
    /// A name and an encoded rule set.
    RuleSet(&'a str, &'a [u8]),
}

/// One part of a multi-part headword.
#[derive(Clone, Debug, PartialEq)]
pub struct Part<'a> {
    pub before: &'a str,
    pub text: &'a str,
    pub features: Vec<Feature<'a>>,
}

/// Numbers the names that recur in a dictionary, while its entries are written.
#[derive(Default)]
pub(super) struct NameTable {
    pub names: Vec<String>,
    numbers: FxHashMap<String, usize>,
    /// For each name, how many names it has brought in as its values.
    value_counts: Vec<u32>,
}

impl NameTable {
    /// Writes a name, and returns its number if it has one.
    fn put(&mut self, bytes: &mut Vec<u8>, name: &str, attribute: Option<usize>) -> Option<usize> {
        let number = self.numbers.get(name).copied().or_else(|| {
            if self.names.len() >= MOST_NAMES
                || attribute.is_some_and(|at| self.value_counts[at] >= MOST_VALUES)
            {
                return None;
            }
            attribute.into_iter().for_each(|at| self.value_counts[at] += 1);
            self.numbers.insert(name.to_owned(), self.names.len());
            self.names.push(name.to_owned());
            self.value_counts.push(0);
            Some(self.names.len() - 1)
        });
        bytes.put_size(number.map_or(0, |number| number + 1));
        if number.is_none() {
            bytes.put_text(name);
        }
        number
    }

    fn put_features(&mut self, bytes: &mut Vec<u8>, features: &[Feature<'_>]) {
        bytes.put_list(features, |bytes, feature| match feature {
            Feature::Tag(name) => {
                bytes.push(0);
                self.put(bytes, name, None);
            }
            Feature::Pair(name, value) => {
                bytes.push(1);
                let attribute = self.put(bytes, name, None);
                self.put(bytes, value, attribute);
            }
            Feature::RuleSet(name, set) => {
                bytes.push(2);
                self.put(bytes, name, None);
                bytes.put_bytes(set);
            }
        });
    }
}

impl<'a> Entry<'a> {
    /// The paradigm that a literal headword names for itself.
    pub fn paradigm(&self) -> Option<&'a str> {
        self.features.iter().find_map(|feature| match *feature {
            Feature::Pair(PARADIGM, name) if !self.headword_is_regex && !self.is_concept => Some(name),
            _ => None,
        })
    }

    pub(super) fn encode(&self, table: &mut NameTable, bytes: &mut Vec<u8>) {
        let flags = u8::from(self.is_concept)
            | u8::from(self.headword_is_regex) << 1
            | u8::from(self.uw_is_regex) << 2;
        for number in [self.ordinal, self.frequency.into(), self.priority.into(), flags.into()] {
            bytes.put_number(number.into());
        }
        bytes.put_text(self.headword);
        bytes.put_text(self.uw);
        bytes.put_list(&self.attributes, |bytes, attribute| bytes.put_text(attribute));
        table.put_features(bytes, &self.features);
        bytes.put_list(&self.parts, |bytes, part| {
            bytes.put_text(part.before);
            bytes.put_text(part.text);
            table.put_features(bytes, &part.features);
        });
    }
}

/// An entry as it lies in its dictionary. Most searches need little of it, so the rest is read on demand.
#[derive(Clone, Copy)]
pub(crate) struct Record<'a> {
    pub ordinal: u32,
    pub frequency: u16,
    priority: u16,
    flags: u8,
    pub headword: &'a [u8],
    pub uw: &'a [u8],
    rest: Reader<'a>,
    names: &'a [CompactString],
}

impl<'a> Record<'a> {
    #[inline]
    pub(super) fn read(bytes: &'a [u8], names: &'a [CompactString]) -> Result<Self, Damaged> {
        let mut rest = Reader(bytes);
        let (ordinal, frequency, priority, flags) =
            (rest.number()?, rest.number()?, rest.number()?, rest.number()?);
        let (headword, uw) = (rest.bytes()?, rest.bytes()?);
        Ok(Self { ordinal, frequency, priority, flags, headword, uw, rest, names })
    }

    pub fn headword_is_regex(&self) -> bool {
        self.flags & 2 != 0
    }

    #[inline]
    fn feature(&self, reader: &mut Reader<'a>) -> Result<Feature<'a>, Damaged> {
        let name = |reader: &mut Reader<'a>| match reader.number::<usize>()?.checked_sub(1) {
            Some(number) => self.names.get(number).map(CompactString::as_str).ok_or(Damaged),
            None => reader.text(),
        };
        match reader.number::<u8>()? {
            0 => Ok(Feature::Tag(name(reader)?)),
            1 => Ok(Feature::Pair(name(reader)?, name(reader)?)),
            2 => Ok(Feature::RuleSet(name(reader)?, reader.bytes()?)),
            _ => Err(Damaged),
        }
    }

    /// Shows the features to `pick`, in order, until it picks something.
    #[inline]
    pub fn find_feature<T>(
        &self,
        mut pick: impl FnMut(Feature<'a>) -> Option<T>,
    ) -> Result<Option<T>, Damaged> {
        let mut reader = self.rest;
        (0..reader.number::<usize>()?).try_for_each(|_| reader.bytes().map(drop))?;
        for _ in 0..reader.number::<usize>()? {
            if let Some(picked) = pick(self.feature(&mut reader)?) {
                return Ok(Some(picked));
            }
        }
        Ok(None)
    }

    pub fn entry(&self) -> Result<Entry<'a>, Damaged> {
        let (mut reader, feature) = (self.rest, |reader: &mut Reader<'a>| self.feature(reader));
        let text = |bytes| str::from_utf8(bytes).map_err(|_| Damaged);
        Ok(Entry {
            ordinal: self.ordinal,
            frequency: self.frequency,
            priority: self.priority,
            is_concept: self.flags & 1 != 0,
            headword_is_regex: self.headword_is_regex(),
            uw_is_regex: self.flags & 4 != 0,
            headword: text(self.headword)?,
            uw: text(self.uw)?,
            attributes: reader.list(Reader::text)?,
            features: reader.list(feature)?,
            parts: reader.list(|part| {
                Ok(Part { before: part.text()?, text: part.text()?, features: part.list(feature)? })
            })?,
        })
    }
}
