//! Compiles one dictionary to a unit.

mod cache;
mod checks;
mod entries;

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use unlc_runtime::format::dictionary::DictionaryBuilder;
use unlc_runtime::format::metadata::encode_entry_sources;
use unlc_syntax::Span;

use crate::finding::Finding;
use crate::tagset::Tagset;
use crate::{Code, Files, Source};

pub struct DictionaryUnit {
    pub section: Arc<Vec<u8>>,
    pub entry_sources: Arc<Vec<u8>>,
    pub summary: Summary,
    /// Kept only if entries name paradigms, whose errors point into it.
    pub source: Option<Arc<Source>>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Summary {
    pub entries: u64,
    /// The tags, attributes and values that entries carry, as far as they were counted.
    pub names: Vec<String>,
    /// The attributes that have too many values to count, as lemmas do.
    pub open_attributes: Vec<String>,
    /// The headword, its span and the paradigm of each entry that names one.
    pub stems: Vec<(String, (usize, usize), String)>,
    pub findings: Vec<Finding>,
}

/// Compiles a dictionary, unless an earlier build kept the unit for this very text.
pub fn compile(source: &Source, tagset: &Tagset, files: &dyn Files) -> DictionaryUnit {
    let Some(slot) = cache::Slot::new(source, tagset) else { return build(source, tagset) };
    slot.load(files).unwrap_or_else(|| {
        let unit = build(source, tagset);
        slot.store(files, &unit);
        unit
    })
}

fn build(source: &Source, tagset: &Tagset) -> DictionaryUnit {
    let mut builder = DictionaryBuilder::default();
    let mut checks = checks::Checks::new(source.text(), tagset);
    let (mut lines, mut stems) = (Vec::new(), Vec::new());
    for line in unlc_syntax::dictionary::lines(source.text()) {
        let ordinal = lines.len() as u32;
        let added = line.entry.map_err(|error| Box::new(error.into())).and_then(|entry| {
            entries::lower(&entry, ordinal, |lowered| {
                builder.add(lowered);
                let span = (entry.headword.span.start, entry.headword.span.end);
                stems.extend(
                    lowered.paradigm().map(|name| (lowered.headword.to_owned(), span, name.to_owned())),
                );
            })?;
            checks.entry(&entry, line.slips);
            Ok(())
        });
        match added {
            Ok(()) => lines.push(line.number as u32),
            Err(finding) => checks.report(*finding),
        }
    }
    let mut summary = Summary { entries: lines.len() as u64, stems, ..checks.finish() };
    let section = builder.finish().unwrap_or_else(|error| {
        summary.findings.push(Finding::new(
            Code::Unsupported,
            Span::default(),
            format!("cannot index this dictionary: {error}"),
        ));
        Vec::new()
    });
    DictionaryUnit {
        section: section.into(),
        entry_sources: encode_entry_sources(source.name(), &lines).into(),
        summary,
        source: None,
    }
}
