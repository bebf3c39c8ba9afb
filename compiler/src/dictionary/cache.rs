//! Keeps the units of large dictionaries between builds, so that a changed rule does not rebuild them.

use std::sync::Arc;

use unlc_runtime::format::wire::{Put, Reader};

use super::{DictionaryUnit, Standing};
use crate::cache::Slot;
use crate::tagset::Tagset;
use crate::{Files, Source};

/// A smaller dictionary compiles about as fast as its unit could be read.
const SMALLEST_KEPT: usize = 256 << 10;

pub fn slot(sources: &[Arc<Source>], tagset: &Tagset, standing: Standing) -> Option<Slot> {
    let texts: Vec<_> = sources.iter().map(|source| (source.name(), source.text())).collect();
    let identity = (texts.first()?.0, texts.last()?.0, tagset.is_declared(), standing);
    let size: usize = texts.iter().map(|file| file.1.len()).sum();
    (size >= SMALLEST_KEPT).then(|| Slot::new("dictionary", identity, (tagset, &texts)))
}

pub fn load(slot: &Slot, files: &dyn Files) -> Option<DictionaryUnit> {
    let (head, section) = slot.load(files)?;
    let mut reader = Reader(&head);
    let summary = serde_json::from_slice(reader.bytes().ok()?).ok()?;
    Some(DictionaryUnit { section: section.into(), entry_sources: reader.0.to_vec().into(), summary })
}

pub fn store(slot: &Slot, files: &dyn Files, unit: &DictionaryUnit) {
    let Ok(summary) = serde_json::to_vec(&unit.summary) else { return };
    let mut head = Vec::new();
    head.put_bytes(&summary);
    head.extend_from_slice(&unit.entry_sources);
    slot.store(files, &head, &unit.section);
}
