//! The outer layer of a bundle: a header, a table of sections, and a checksum for every page.
//!
//! A page is verified when it is first read, so opening costs the same for any size of bundle.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::wire::{Damaged, Put, Reader};
use crate::Error;

const MAGIC: &[u8; 8] = b"UNLB\r\n\x1a\n";
const HEADER_SIZE: usize = 20;
const PAGE_SIZE: usize = 8 << 10;
pub const FORMAT_VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Project = 1,
    Language = 2,
    Dictionary = 3,
    Normalization = 4,
    Analysis = 5,
    Generation = 6,
    RuleSources = 7,
    EntrySources = 8,
    Schemes = 9,
    Numerals = 10,
    Digits = 11,
    Morphology = 12,
    Attributes = 13,
    Ontology = 14,
    Expressions = 15,
    Syntax = 16,
    AddedStems = 17,
    ChainSources = 18,
}

impl Kind {
    /// Each kind with its name and the newest version of it that this runtime reads.
    const ALL: [(Self, &'static str, u32); 18] = [
        (Self::Project, "project", 1),
        (Self::Language, "language", 1),
        (Self::Dictionary, "dictionary", 1),
        (Self::Normalization, "normalization", 1),
        (Self::Analysis, "analysis", 1),
        (Self::Generation, "generation", 1),
        (Self::RuleSources, "rule-sources", 1),
        (Self::EntrySources, "entry-sources", 2),
        (Self::Schemes, "schemes", 1),
        (Self::Numerals, "numerals", 1),
        (Self::Digits, "digits", 1),
        (Self::Morphology, "morphology", 1),
        (Self::Attributes, "attributes", 1),
        (Self::Ontology, "ontology", 1),
        (Self::Expressions, "expressions", 1),
        (Self::Syntax, "syntax", 1),
        (Self::AddedStems, "added-stems", 1),
        (Self::ChainSources, "chain-sources", 1),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize - 1].1
    }

    fn version(self) -> u32 {
        Self::ALL[self as usize - 1].2
    }
}

/// A section on its way into a bundle. Sections that share their bytes are stored once.
#[derive(Clone, Debug)]
pub struct NewSection {
    pub kind: Kind,
    /// The language that the section belongs to, or nothing.
    pub label: String,
    pub bytes: Arc<Vec<u8>>,
}

pub fn write(sections: &[NewSection], output: &mut dyn Write) -> io::Result<()> {
    let mut stored: Vec<(&Arc<Vec<u8>>, usize)> = Vec::new();
    let mut size = 0;
    let mut table = Vec::new();
    table.put_list(sections, |table, section| {
        let earlier = stored.iter().find(|(bytes, _)| Arc::ptr_eq(bytes, &section.bytes));
        let offset = earlier.map_or(size, |&(_, offset)| offset);
        if earlier.is_none() {
            stored.push((&section.bytes, offset));
            size += checksums_size(section.bytes.len()) + section.bytes.len();
        }
        table.put_number(section.kind as u64);
        table.put_number(section.kind.version().into());
        table.put_text(&section.label);
        table.put_size(offset);
        table.put_size(section.bytes.len());
    });
    output.write_all(MAGIC)?;
    for word in [FORMAT_VERSION, table.len() as u32, crc32fast::hash(&table)] {
        output.write_all(&word.to_le_bytes())?;
    }
    output.write_all(&table)?;
    for (bytes, _) in stored {
        let checksums: Vec<u8> =
            bytes.chunks(PAGE_SIZE).flat_map(|page| crc32fast::hash(page).to_le_bytes()).collect();
        output.write_all(&checksums)?;
        output.write_all(bytes)?;
    }
    Ok(())
}

fn checksums_size(length: usize) -> usize {
    length.div_ceil(PAGE_SIZE) * 4
}

pub(crate) enum Storage {
    Mapped(memmap2::Mmap),
    Memory(Cow<'static, [u8]>),
    Shared(Arc<Vec<u8>>),
}

impl Storage {
    #[inline]
    fn bytes(&self) -> &[u8] {
        match self {
            Self::Mapped(map) => map,
            Self::Memory(bytes) => bytes,
            Self::Shared(bytes) => bytes,
        }
    }
}

pub(crate) struct Section {
    pub kind: Kind,
    pub version: u32,
    pub label: String,
    storage: Arc<Storage>,
    checksums: usize,
    data: Range<usize>,
    verified_pages: Box<[AtomicU64]>,
}

impl Section {
    /// Bytes that the compiler has just made, and that need no verifying.
    pub fn fresh(kind: Kind, bytes: Arc<Vec<u8>>) -> Self {
        let verified_pages = (0..bytes.len().div_ceil(PAGE_SIZE * 64)).map(|_| AtomicU64::new(!0)).collect();
        let (data, storage) = (0..bytes.len(), Arc::new(Storage::Shared(bytes)));
        Self {
            kind,
            version: kind.version(),
            label: String::new(),
            storage,
            checksums: 0,
            data,
            verified_pages,
        }
    }

    pub fn of(new: &NewSection) -> Arc<Self> {
        Arc::new(Self { label: new.label.clone(), ..Self::fresh(new.kind, Arc::clone(&new.bytes)) })
    }

    pub fn len(&self) -> usize {
        self.data.len()
    }

    pub fn all(&self) -> Result<&[u8], Damaged> {
        self.get(0, self.len())
    }

    /// The `length` bytes at `start`, once the pages under them are verified.
    #[inline]
    pub fn get(&self, start: usize, length: usize) -> Result<&[u8], Damaged> {
        let data = &self.storage.bytes()[self.data.clone()];
        let bytes = data.get(start..).and_then(|rest| rest.get(..length)).ok_or(Damaged)?;
        for page in start / PAGE_SIZE..(start + length).div_ceil(PAGE_SIZE) {
            if self.verified_pages[page / 64].load(Ordering::Relaxed) & (1 << (page % 64)) == 0 {
                self.verify(data, page)?;
            }
        }
        Ok(bytes)
    }

    /// The `u64` at the start of a section whose header comes last.
    pub fn header_offset(&self) -> Result<usize, Damaged> {
        let offset = u64::from_le_bytes(self.get(0, 8)?.try_into().map_err(|_| Damaged)?);
        offset.try_into().map_err(|_| Damaged)
    }

    /// The byte string that was put at `start`, and the offset after it.
    #[inline]
    pub fn bytes_at(&self, start: usize) -> Result<(&[u8], usize), Damaged> {
        let head = self.get(start, Reader::NUMBER_SIZE.min(self.len().saturating_sub(start)))?;
        let mut reader = Reader(head);
        let length = reader.number()?;
        let start = start + head.len() - reader.0.len();
        Ok((self.get(start, length)?, start + length))
    }

    #[cold]
    fn verify(&self, data: &[u8], page: usize) -> Result<(), Damaged> {
        let bytes = &data[page * PAGE_SIZE..data.len().min((page + 1) * PAGE_SIZE)];
        if self.storage.bytes()[self.checksums + page * 4..][..4] != crc32fast::hash(bytes).to_le_bytes() {
            return Err(Damaged);
        }
        self.verified_pages[page / 64].fetch_or(1 << (page % 64), Ordering::Relaxed);
        Ok(())
    }
}

pub(crate) fn open(storage: Storage) -> Result<Vec<Arc<Section>>, Error> {
    let storage = Arc::new(storage);
    let bytes = storage.bytes();
    let header = bytes.strip_prefix(MAGIC).ok_or(Error::NotABundle)?;
    let (&[version, table_size, checksum, ..], _) = header.as_chunks::<4>() else {
        return Err(Error::Damaged);
    };
    check_version("the bundle format", u32::from_le_bytes(version), FORMAT_VERSION)?;
    let table = Reader(&bytes[HEADER_SIZE..]).take(u32::from_le_bytes(table_size) as usize)?;
    if crc32fast::hash(table).to_le_bytes() != checksum {
        return Err(Error::Damaged);
    }
    let base = HEADER_SIZE + table.len();
    let rows = Reader(table)
        .list(|row| Ok((row.number()?, row.number()?, row.string()?, row.number()?, row.number()?)))?;
    let section = |(kind, version, label, offset, length): (u32, u32, String, usize, usize)| {
        check_version("a kind of section", kind, Kind::ALL.len() as u32)?;
        let (kind, name, newest) = Kind::ALL[kind as usize - 1];
        check_version(name, version, newest)?;
        if offset.max(length) > bytes.len() || base + offset + checksums_size(length) + length > bytes.len() {
            return Err(Error::Damaged);
        }
        let start = base + offset + checksums_size(length);
        Ok(Arc::new(Section {
            kind,
            version,
            label,
            storage: Arc::clone(&storage),
            checksums: base + offset,
            data: start..start + length,
            verified_pages: (0..length.div_ceil(PAGE_SIZE * 64)).map(|_| AtomicU64::new(0)).collect(),
        }))
    };
    rows.into_iter().map(section).collect()
}

fn check_version(part: &'static str, found: u32, supported: u32) -> Result<(), Error> {
    match found {
        0 => Err(Error::Damaged),
        _ if found > supported => Err(Error::TooNew { part, found, supported }),
        _ => Ok(()),
    }
}
