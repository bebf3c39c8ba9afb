//! Keeps the units of large dictionaries between builds, so that a changed rule does not rebuild them.

use std::hash::Hash;
use std::sync::Arc;

use unlc_runtime::format::container::FORMAT_VERSION;
use unlc_runtime::format::wire::{Put, Reader};
use xxhash_rust::xxh3::Xxh3;

use super::DictionaryUnit;
use crate::tagset::Tagset;
use crate::{Files, Source};

/// A smaller dictionary compiles about as fast as its unit could be read.
const SMALLEST_KEPT: usize = 256 << 10;

/// The key ignores the text, so that old units are overwritten and do not pile up.
pub struct Slot {
    key: String,
    inputs: u128,
}

impl Slot {
    pub fn new(sources: &[Arc<Source>], tagset: &Tagset) -> Option<Self> {
        let ends = (sources.first()?.name(), sources.last()?.name());
        (sources.iter().map(|source| source.text().len()).sum::<usize>() >= SMALLEST_KEPT).then(|| {
            let mut hasher = Xxh3::new();
            (ends, tagset.is_declared()).hash(&mut hasher);
            let key = format!("dictionary-{:016x}", hasher.digest());
            (env!("CARGO_PKG_VERSION"), FORMAT_VERSION, tagset).hash(&mut hasher);
            sources.iter().for_each(|source| (source.name(), source.text()).hash(&mut hasher));
            Self { key, inputs: hasher.digest128() }
        })
    }

    /// Covers the inputs and the stored bytes, so a stale unit and a damaged one are both refused.
    fn seal(&self, parts: [&[u8]; 2]) -> [u8; 16] {
        let mut hasher = Xxh3::new();
        (self.inputs, parts).hash(&mut hasher);
        hasher.digest128().to_le_bytes()
    }

    pub fn load(&self, files: &dyn Files) -> Option<DictionaryUnit> {
        let mut bytes = files.kept(&self.key)?;
        let (seal, rest) = bytes.split_first_chunk::<16>()?;
        let mut reader = Reader(rest);
        let (summary, entry_sources) = (reader.bytes().ok()?, reader.bytes().ok()?.to_vec());
        if *seal != self.seal([&rest[..rest.len() - reader.0.len()], reader.0]) {
            return None;
        }
        let summary = serde_json::from_slice(summary).ok()?;
        bytes.drain(..bytes.len() - reader.0.len());
        Some(DictionaryUnit { section: bytes.into(), entry_sources: entry_sources.into(), summary })
    }

    pub fn store(&self, files: &dyn Files, unit: &DictionaryUnit) {
        let Ok(summary) = serde_json::to_vec(&unit.summary) else { return };
        let mut head = Vec::new();
        head.put_bytes(&summary);
        head.put_bytes(&unit.entry_sources);
        files.keep(&self.key, &[&self.seal([&head, &unit.section]), &head, &unit.section]);
    }
}
