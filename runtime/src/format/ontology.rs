//! The synsets of an ontology and their links, read in place.
//!
//! Synsets are numbered in preorder along one hypernym of each, so what lies below a synset on that
//! tree is a range of numbers. Its ancestors off the tree are in a hash table, which it shares with
//! the synsets below that add none. "Is a kind of" is therefore one comparison and one look-up.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::container::Section;
use super::indexed::{self, BODY};
use super::key_index::{KeyIndex, KeyIndexBuilder, Posting};
use super::wire::{self, Damaged, Put};

const RECORD_SIZE: usize = 16;
const VACANT: u32 = u32::MAX;

/// What is known of a synset beyond its place in the hierarchy.
#[derive(Clone, Debug, Default, Hash, Serialize, Deserialize)]
pub struct Detail {
    pub name: String,
    /// How many hypernyms the longest way to the top has.
    pub depth: u32,
    pub domains: Vec<u32>,
    /// Parts, wholes and associates, each with whether the link is optional.
    pub related: Vec<(u32, bool)>,
}

#[derive(Hash)]
pub struct NewSynset<'a> {
    pub detail: Detail,
    pub other_names: Vec<&'a str>,
    /// One more than the last number below it on the tree.
    pub end: u32,
    /// Which list holds its ancestors off the tree.
    pub other_ancestors: usize,
}

fn first_slot(synset: u32, slots: u32) -> u32 {
    ((u64::from(synset.wrapping_mul(0x9E37_79B1)) * u64::from(slots)) >> 32) as u32
}

/// The section, for synsets in the order of their numbers.
pub fn build(
    synsets: &[NewSynset<'_>],
    other_ancestors: &[Vec<u32>],
    domains: &[String],
) -> Result<Vec<u8>, fst::Error> {
    let mut bytes = vec![0; BODY + synsets.len() * RECORD_SIZE];
    let mut tables = Vec::new();
    for ancestors in other_ancestors {
        let mut table = vec![VACANT; ancestors.len() * 2];
        for &ancestor in ancestors {
            let mut slot = first_slot(ancestor, table.len() as u32) as usize;
            while table[slot] != VACANT {
                slot = (slot + 1) % table.len();
            }
            table[slot] = ancestor;
        }
        tables.push((bytes.len() as u32, table.len() as u32));
        bytes.extend(table.iter().flat_map(|ancestor| ancestor.to_le_bytes()));
    }
    let mut names = KeyIndexBuilder::default();
    for (number, synset) in synsets.iter().enumerate() {
        let (table, slots) = tables[synset.other_ancestors];
        let record = [synset.end, table, slots, bytes.len() as u32].map(u32::to_le_bytes);
        bytes[BODY + number * RECORD_SIZE..][..RECORD_SIZE].copy_from_slice(record.as_flattened());
        bytes.put_bytes(&wire::encode(&synset.detail));
        for name in synset.other_names.iter().chain([&synset.detail.name.as_str()]) {
            names.add(name, Posting { record: number as u64, rank: 0 });
        }
    }
    indexed::finish(bytes, [names], &(synsets.len(), domains))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Synset {
    pub number: u32,
    end: u32,
    table: u32,
    slots: u32,
    detail: u32,
}

pub(crate) struct Ontology {
    section: Arc<Section>,
    names: KeyIndex,
    pub count: usize,
    pub domains: Vec<String>,
}

impl Ontology {
    pub fn open(section: Arc<Section>) -> Result<Self, Damaged> {
        let ([names], (count, domains)) = indexed::open(&section)?;
        Ok(Self { section, names, count, domains })
    }

    pub fn named(&self, name: &str) -> Result<Option<Synset>, Damaged> {
        let mut number = None;
        self.names.get(&self.section, name, |posting| number = Some(posting.record as u32))?;
        number.map(|number| self.synset(number)).transpose()
    }

    pub fn synset(&self, number: u32) -> Result<Synset, Damaged> {
        let record = self.section.get(BODY + number as usize * RECORD_SIZE, RECORD_SIZE)?;
        let fields: [[u8; 4]; 4] = record.as_chunks().0.try_into().map_err(|_| Damaged)?;
        let [end, table, slots, detail] = fields.map(u32::from_le_bytes);
        Ok(Synset { number, end, table, slots, detail })
    }

    pub fn detail(&self, synset: Synset) -> Result<Detail, Damaged> {
        wire::decode(self.section.bytes_at(synset.detail as usize)?.0)
    }

    /// Whether `synset` is `kind` or lies below it.
    #[inline]
    pub fn is_kind_of(&self, synset: Synset, kind: Synset) -> Result<bool, Damaged> {
        if (kind.number..kind.end).contains(&synset.number) {
            return Ok(true);
        }
        let first = first_slot(kind.number, synset.slots);
        for slot in (first..synset.slots).chain(0..first) {
            let bytes = self.section.get(synset.table as usize + slot as usize * 4, 4)?;
            match u32::from_le_bytes(bytes.try_into().map_err(|_| Damaged)?) {
                VACANT => break,
                ancestor if ancestor == kind.number => return Ok(true),
                _ => {}
            }
        }
        Ok(false)
    }
}
