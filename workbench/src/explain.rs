//! Statements in plain words, for a linguist who does not know the notation yet.
//!
//! An explanation is Markdown, and is made from the text of one file. There is a module for each language.

mod dictionary;
mod markov;
mod morphology;
mod ontology;
mod phrases;
mod prose;
mod rules;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use prose::code;
use unlc_syntax::{SourceKind, Span};

/// The statement at this byte offset, and what it says. Comments and broken statements give nothing.
///
/// Where statements nest, as a definition does in a paradigm, it is the innermost.
///
/// `other_files` are the language's other files of this kind. Only phrase grammars read them: `[PN]` is
/// agreement or a tag, as the categories decide.
pub fn statement_at(
    text: &str,
    kind: SourceKind,
    offset: usize,
    other_files: &[&str],
) -> Option<(Range<usize>, String)> {
    if kind == SourceKind::Dictionary {
        return dictionary::entry_at(text, offset);
    }
    let found = explanations(text, kind, other_files, &|span| (span.start..=span.end).contains(&offset));
    found.into_iter().min_by_key(|(range, _)| range.len())
}

fn explanations(
    text: &str,
    kind: SourceKind,
    other_files: &[&str],
    is_wanted: &dyn Fn(Span) -> bool,
) -> Vec<(Range<usize>, String)> {
    let mut collector = Collector { is_wanted, found: Vec::new() };
    match kind {
        SourceKind::Rules | SourceKind::Normalization | SourceKind::Tagset => {
            rules::explain(text, kind, &mut collector)
        }
        SourceKind::Phrases => phrases::explain(text, other_files, &mut collector),
        SourceKind::Morphology => morphology::explain(text, &mut collector),
        SourceKind::Markov | SourceKind::FullMarkov => markov::explain(text, kind, &mut collector),
        SourceKind::Ontology => ontology::explain(text, &mut collector),
        SourceKind::Dictionary | SourceKind::Examples | SourceKind::Document | SourceKind::Manifest => {}
    }
    collector.found
}

/// Is offered every statement of a file, and has only the wanted ones put into words.
struct Collector<'a> {
    is_wanted: &'a dyn Fn(Span) -> bool,
    found: Vec<(Range<usize>, String)>,
}

impl Collector<'_> {
    fn offer<W: Into<Option<String>>>(&mut self, span: Span, words: impl FnOnce() -> W) {
        if (self.is_wanted)(span) {
            self.found.extend(words().into().map(|words| (span.range(), words)));
        }
    }
}

/// The text of a span, on one line.
fn written(text: &str, span: Span) -> String {
    text.get(span.range()).unwrap_or_default().split_whitespace().collect::<Vec<_>>().join(" ")
}
