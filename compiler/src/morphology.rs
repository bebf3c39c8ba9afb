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

use unlc_runtime::format::morphology::{self as format, Part};
use unlc_runtime::format::wire;
use unlc_syntax::morphology::{self as syntax, Statement};
use unlc_syntax::{At, Span};
use unlc_text::Encoding;

use crate::Source;
use crate::finding::Finding;
use crate::loader::{Loader, Reference};

pub struct MorphologyUnit {
    pub section: Vec<u8>,
    /// The tags that its forms have, and its parts of speech.
    pub tags: Vec<String>,
}

/// A dictionary entry that names its paradigm.
pub struct EntryStem<'a> {
    pub source: &'a Arc<Source>,
    pub lemma: At<String>,
    pub paradigm: &'a str,
}

struct Stem {
    lemma: String,
    paradigm: u32,
    place: (Arc<Source>, Span),
}

type Statements = [(Arc<Source>, Vec<At<Statement>>)];

pub fn compile(
    loader: &mut Loader<'_>,
    files: &[Reference],
    encoding: Option<Encoding>,
    entries: Vec<EntryStem<'_>>,
) -> MorphologyUnit {
    let mut statements = Vec::new();
    for file in files {
        let Some(source) = loader.load(file, encoding) else { continue };
        let file = syntax::parse(source.text());
        loader.report(&source, file.errors.into_iter().map(Finding::from));
        statements.push((source, file.statements));
    }
    let lowered = paradigms::lower(&statements, entries, loader);
    let mut index = index::Index::new(&lowered.accepted);
    let stems = expansion::expand(&lowered, &mut index, loader);
    let mut parts: [Vec<u8>; format::PARTS] = Default::default();
    index.finish(&mut parts);
    endings::index_lemmas(&lowered.grammar, &stems, &mut parts);
    parts[Part::Grammar as usize] = wire::encode(&lowered.grammar);
    let kinds = lowered.grammar.tags.iter().map(|tag| format::part_of_speech(tag).to_owned());
    MorphologyUnit {
        section: format::join(&parts),
        tags: kinds.chain(lowered.grammar.tags.iter().cloned()).collect(),
    }
}
