//! Each snapshot shows statements above their words.

mod library;
mod line_languages;
mod places;
mod rules;

use unlc_syntax::SourceKind;

use super::{explanations, statement_at};

/// Every statement of a file, nested ones too.
fn whole_file(kind: SourceKind, text: &str) -> String {
    let found = explanations(text, kind, &[], &|_| true);
    found.into_iter().map(|(range, words)| shown(&text[range], &words)).collect()
}

/// One statement on each line, every one of which must be explained.
fn each_line(kind: SourceKind, text: &str) -> String {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.map(|line| shown(line, &statement_at(line, kind, 0, &[]).expect(line).1)).collect()
}

fn shown(statement: &str, words: &str) -> String {
    format!(">>> {statement}\n{words}\n\n")
}
