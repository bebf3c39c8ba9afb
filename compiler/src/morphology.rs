//! Compiles a language's morphology files to one section.
//!
//! `paradigms` and `chains` lower the grammar. `expansion` runs it on every stem, which both checks it
//! and gives `index` the forms. `endings` sums them up for guesses and analogy.

mod chains;
mod endings;
mod expansion;
mod index;
mod paradigms;

use std::sync::Arc;

use unlc_runtime::format::metadata::ChainSources;
use unlc_runtime::format::morphology::{self as format, Part};
use unlc_runtime::format::wire;
use unlc_syntax::morphology::{self as syntax, Statement};
use unlc_syntax::{At, Span};
use unlc_text::Encoding;

use crate::Source;
use crate::cache::Slot;
use crate::finding::Finding;
use crate::loader::{Loader, Reference};
use crate::lower::tables::Table;
use paradigms::Lowered;

pub struct MorphologyUnit {
    pub section: Arc<Vec<u8>>,
    /// The index of the added stems, if there are any.
    pub added: Option<Arc<Vec<u8>>>,
    pub sources: Arc<Vec<u8>>,
    /// The tags that its forms have, and its parts of speech.
    pub tags: Vec<String>,
}

/// A dictionary entry that names its paradigm.
pub struct EntryStem<'a> {
    pub source: &'a Arc<Source>,
    pub lemma: At<&'a str>,
    pub paradigm: At<&'a str>,
}

struct Stem {
    lemma: String,
    paradigm: u32,
    place: (Arc<Source>, Span),
}

type Statements = [(Arc<Source>, Vec<At<Statement>>)];

/// Fewer stems are indexed about as fast as their section could be read.
const FEWEST_KEPT: usize = 1000;

/// The `added` entries are indexed apart, so that a new word does not rebuild a standard language's forms.
pub fn compile(
    loader: &mut Loader<'_>,
    files: &[Reference],
    encoding: Option<Encoding>,
    entries: Vec<EntryStem<'_>>,
    added: Vec<EntryStem<'_>>,
) -> MorphologyUnit {
    let mut statements = Vec::new();
    for file in files {
        let Some(source) = loader.load(file, encoding) else { continue };
        let file = syntax::parse(source.text());
        loader.report(&source, file.errors.into_iter().map(Finding::from));
        statements.push((source, file.statements));
    }
    let lowered = paradigms::lower(&statements, entries, added, loader);
    let (stems, added) = lowered.stems.split_at(lowered.first_added);
    let kinds = lowered.grammar.tags.iter().map(|tag| format::part_of_speech(tag).to_owned());
    MorphologyUnit {
        section: whole_section(&lowered, stems, files, loader).into(),
        added: (!added.is_empty()).then(|| format::join(&index_stems(&lowered, added, false, loader)).into()),
        sources: wire::encode(&chain_sources(&lowered)).into(),
        tags: kinds.chain(lowered.grammar.tags.iter().cloned()).collect(),
    }
}

fn chain_sources(lowered: &Lowered) -> ChainSources {
    let mut files = Table::<String>::default();
    let place =
        |(source, span): &(Arc<Source>, Span)| (files.add(source.name()), source.line_at(span.start) as u32);
    let steps = lowered.steps.iter().map(place).collect();
    ChainSources { files: files.into_items(), steps }
}

/// Builds the section, unless an earlier build kept it for this very grammar and these stems.
fn whole_section(lowered: &Lowered, stems: &[Stem], files: &[Reference], loader: &mut Loader<'_>) -> Vec<u8> {
    let grammar = wire::encode(&lowered.grammar);
    let slot = stems.last().filter(|_| stems.len() >= FEWEST_KEPT).map(|last| {
        let names: Vec<_> = files.iter().map(|file| file.name.as_str()).collect();
        let words: Vec<_> = stems.iter().map(|stem| (&stem.lemma, stem.paradigm)).collect();
        Slot::new("morphology", (names, last.place.0.name()), (&grammar, &lowered.accepted, words))
    });
    if let Some((_, section)) = slot.as_ref().and_then(|slot| slot.load(loader.files)) {
        return section;
    }
    let reported = loader.diagnostics.len();
    let mut parts = index_stems(lowered, stems, true, loader);
    parts[Part::Grammar as usize] = grammar;
    let section = format::join(&parts);
    // A kept section would hide its errors from the next build.
    if let Some(slot) = slot.filter(|_| loader.diagnostics.len() == reported) {
        slot.store(loader.files, &[], &section);
    }
    section
}

fn index_stems(
    lowered: &Lowered,
    stems: &[Stem],
    with_endings: bool,
    loader: &mut Loader<'_>,
) -> [Vec<u8>; format::PARTS] {
    let mut index = index::Index::new(&lowered.accepted);
    let stems = expansion::expand(lowered, stems, &mut index, loader);
    let mut parts: [Vec<u8>; format::PARTS] = Default::default();
    index.finish(&mut parts, with_endings);
    endings::index_lemmas(&lowered.grammar, &stems, &mut parts, with_endings);
    parts
}
