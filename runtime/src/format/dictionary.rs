//! A dictionary section: entry records in file order, then indexes by word, by UW and by concept.

use std::ops::Range;
use std::sync::Arc;

use compact_str::CompactString;
use rustc_hash::FxHashSet;

use super::container::{Kind, Section};
use super::entry::{Entry, NameTable, Record};
pub(crate) use super::key_index::Posting;
use super::key_index::{KeyIndex, KeyIndexBuilder};
use super::wire::{Damaged, Put, Reader};

/// The form of a character in the word index, which ignores case and the shape of an apostrophe.
#[inline]
pub fn fold(character: char) -> char {
    match character {
        _ if character.is_ascii() => character.to_ascii_lowercase(),
        '’' | 'ʼ' => '\'',
        // Through upper case, so that letters with two lower-case forms meet.
        _ => {
            let mut upper = character.to_uppercase();
            let upper = if upper.len() == 1 && character != 'ı' { upper.next() } else { None };
            upper.unwrap_or(character).to_lowercase().next().unwrap_or(character)
        }
    }
}

pub fn folded(text: &str) -> String {
    if text.is_ascii() { text.to_ascii_lowercase() } else { text.chars().map(fold).collect() }
}

pub struct DictionaryBuilder {
    /// The section so far: eight bytes for the header's offset, then the records.
    bytes: Vec<u8>,
    names: NameTable,
    words: KeyIndexBuilder,
    meanings: KeyIndexBuilder,
    concepts: KeyIndexBuilder,
    /// The names of the concepts in earlier files.
    settled: FxHashSet<Vec<u8>>,
    settled_rows: usize,
    regex_records: Vec<u64>,
    record: Vec<u8>,
    key: String,
}

impl Default for DictionaryBuilder {
    fn default() -> Self {
        Self {
            bytes: vec![0; 8],
            names: NameTable::default(),
            words: KeyIndexBuilder::default(),
            meanings: KeyIndexBuilder::default(),
            concepts: KeyIndexBuilder::default(),
            settled: FxHashSet::default(),
            settled_rows: 0,
            regex_records: Vec::new(),
            record: Vec::new(),
            key: String::new(),
        }
    }
}

impl DictionaryBuilder {
    /// The first file that has a concept decides it, whatever the priorities, as the first layer does.
    pub fn start_file(&mut self) {
        for name in self.concepts.keys().skip(self.settled_rows) {
            self.settled.insert(name.to_vec());
            self.settled_rows += 1;
        }
    }

    pub fn add(&mut self, entry: &Entry<'_>) {
        let record = self.bytes.len() as u64;
        self.record.clear();
        entry.encode(&mut self.names, &mut self.record);
        self.bytes.put_bytes(&self.record);
        if entry.is_concept {
            let is_open = |name: &&str| !name.is_empty() && !self.settled.contains(name.as_bytes());
            for name in [entry.headword, entry.uw].into_iter().filter(is_open) {
                self.concepts.add(name, Posting { record, rank: entry.priority });
            }
            return;
        }
        if entry.headword_is_regex || entry.uw_is_regex {
            self.regex_records.push(record);
            return;
        }
        self.key.clear();
        self.key.extend(entry.headword.chars().map(fold));
        self.words.add(&self.key, Posting { record, rank: entry.frequency });
        self.meanings.add(entry.uw, Posting { record, rank: entry.priority });
    }

    pub fn finish(self) -> Result<Vec<u8>, fst::Error> {
        let Self { mut bytes, names, words, meanings, concepts, regex_records, .. } = self;
        let (words, meanings) = std::thread::scope(|scope| {
            let words = scope.spawn(|| words.finish());
            let meanings = meanings.finish();
            (words.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), meanings)
        });
        let mut header = Vec::new();
        header.put_size(bytes.len());
        header.put_list(&names.names, |header, name| header.put_text(name));
        header.put_list(&regex_records, |header, &record| header.put_number(record));
        for (directory, body) in [words?, meanings?, concepts.finish()?] {
            header.put_bytes(&directory);
            header.put_size(bytes.len());
            bytes.extend_from_slice(&body);
        }
        let header_offset = bytes.len() as u64;
        bytes[..8].copy_from_slice(&header_offset.to_le_bytes());
        bytes.put_bytes(&header);
        Ok(bytes)
    }
}

/// Lets the compiler ask a section that it has made whether it has a headword, in any capitals.
pub fn headword_test(section: Arc<Vec<u8>>) -> impl Fn(&str) -> bool {
    let dictionary = Dictionary::open(Arc::new(Section::fresh(Kind::Dictionary, section)));
    move |word| {
        let mut is_found = false;
        if let Ok(Dictionary { section, words, .. }) = &dictionary {
            _ = words.get(section, &folded(word), |_| is_found = true);
        }
        is_found
    }
}

/// A dictionary, read in place.
pub(crate) struct Dictionary {
    pub section: Arc<Section>,
    pub words: KeyIndex,
    pub meanings: KeyIndex,
    pub concepts: KeyIndex,
    /// The entries whose headword or UW is a regular expression.
    pub regex_records: Vec<u64>,
    records: Range<usize>,
    names: Vec<CompactString>,
}

impl Dictionary {
    pub fn open(section: Arc<Section>) -> Result<Self, Damaged> {
        let mut header = Reader(section.bytes_at(section.header_offset()?)?.0);
        let records = 8..header.number()?;
        let names = header.list(|name| name.text().map(CompactString::new))?;
        let regex_records = header.list(Reader::number)?;
        let mut index = || KeyIndex::open(header.bytes()?, header.number()?);
        let (words, meanings, concepts) = (index()?, index()?, index()?);
        Ok(Self { section, words, meanings, concepts, regex_records, records, names })
    }

    #[inline]
    pub fn record(&self, offset: u64) -> Result<Record<'_>, Damaged> {
        Record::read(self.section.bytes_at(offset.try_into().map_err(|_| Damaged)?)?.0, &self.names)
    }

    pub fn entry(&self, record: u64) -> Result<Entry<'_>, Damaged> {
        self.record(record)?.entry()
    }

    /// Every record, in file order.
    pub fn records(&self) -> impl Iterator<Item = Result<u64, Damaged>> {
        let mut rest = self.records.clone();
        std::iter::from_fn(move || {
            let start = rest.clone().next()?;
            let record = self.section.bytes_at(start);
            rest.start = record.map_or(rest.end, |(_, end)| end);
            Some(record.map(|_| start as u64))
        })
    }
}
