//! Compiles a run of dictionary files to a unit, which is one layer of the lexicon.

mod cache;
mod checks;
mod entries;

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use unlc_runtime::format::dictionary::DictionaryBuilder;
use unlc_runtime::format::metadata::encode_entry_sources;
use unlc_syntax::Span;

use crate::finding::Finding;
use crate::tagset::Tagset;
use crate::{Code, Files, Source};
pub use entries::split_attributes;

/// What is added to each entry's frequency and priority, which a source gives from 0 to 255.
#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Standing {
    Ordinary = 0,
    /// The entries of a project that extends a standard language.
    AboveStandard = 256,
}

pub struct DictionaryUnit {
    pub section: Arc<Vec<u8>>,
    pub entry_sources: Arc<Vec<u8>>,
    pub summary: Summary,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Summary {
    /// The tags, attributes and values that entries carry, as far as they were counted.
    pub names: BTreeSet<String>,
    /// The attributes that have too many values to count, as lemmas do.
    pub open_attributes: BTreeSet<String>,
    pub files: Vec<FileSummary>,
}

type Bounds = (usize, usize);

#[derive(Serialize, Deserialize)]
pub struct FileSummary {
    pub entries: u64,
    /// For each entry that names a paradigm: the headword, its span, and the span of that name.
    pub stems: Vec<(String, Bounds, Bounds)>,
    pub findings: Vec<Finding>,
    /// Kept only if entries name paradigms, whose errors point into it.
    #[serde(skip)]
    pub source: Option<Arc<Source>>,
}

/// Compiles the files as one list, unless an earlier build kept the unit for these very texts.
pub fn compile(
    sources: &[Arc<Source>],
    tagset: &Tagset,
    standing: Standing,
    files: &dyn Files,
) -> DictionaryUnit {
    let Some(slot) = cache::slot(sources, tagset, standing) else { return build(sources, tagset, standing) };
    cache::load(&slot, files).unwrap_or_else(|| {
        let unit = build(sources, tagset, standing);
        cache::store(&slot, files, &unit);
        unit
    })
}

fn build(sources: &[Arc<Source>], tagset: &Tagset, standing: Standing) -> DictionaryUnit {
    let (mut builder, mut lines, mut summary) =
        (DictionaryBuilder::default(), Vec::new(), Summary::default());
    sources
        .iter()
        .for_each(|source| add_file(source, (tagset, standing), &mut builder, &mut lines, &mut summary));
    let section = builder.finish().unwrap_or_else(|error| {
        let message = format!("cannot index this dictionary: {error}");
        if let Some(first) = summary.files.first_mut() {
            first.findings.push(Finding::new(Code::Unsupported, Span::default(), message));
        }
        Vec::new()
    });
    let files: Vec<_> =
        sources.iter().zip(&summary.files).map(|(source, file)| (source.name(), file.entries)).collect();
    DictionaryUnit {
        section: section.into(),
        entry_sources: encode_entry_sources(&files, &lines).into(),
        summary,
    }
}

/// `lines` has the line of each entry of the unit so far.
fn add_file(
    source: &Source,
    (tagset, standing): (&Tagset, Standing),
    builder: &mut DictionaryBuilder,
    lines: &mut Vec<u32>,
    summary: &mut Summary,
) {
    let mut checks = checks::Checks::new(source.text(), tagset);
    let (earlier, mut stems) = (lines.len(), Vec::new());
    builder.start_file();
    for line in unlc_syntax::dictionary::lines(source.text()) {
        let ordinal = lines.len() as u32;
        let added = line.entry.map_err(|error| Box::new(error.into())).and_then(|entry| {
            entries::lower(&entry, ordinal, standing, |lowered| {
                builder.add(lowered);
                let span = (entry.headword.span.start, entry.headword.span.end);
                let paradigm = lowered.paradigm().and_then(|name| Span::of(name, source.text()));
                stems
                    .extend(paradigm.map(|name| (lowered.headword.to_owned(), span, (name.start, name.end))));
            })?;
            checks.entry(&entry, line.slips);
            Ok(())
        });
        match added {
            Ok(()) => lines.push(line.number as u32),
            Err(finding) => checks.report(*finding),
        }
    }
    let findings = checks.finish(summary);
    summary.files.push(FileSummary {
        entries: (lines.len() - earlier) as u64,
        stems,
        findings,
        source: None,
    });
}
