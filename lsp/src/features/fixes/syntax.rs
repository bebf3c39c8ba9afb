//! Small edits for a syntax error. Only those after which the parser finds fewer errors are offered.

use unlc_syntax::{SourceKind, Span, survey};

use super::Fix;
use crate::project::File;

const CURLY_QUOTES: [char; 2] = ['“', '”'];

pub(super) fn mendings(file: &File, error: Span, nesting: usize) -> Vec<Fix> {
    let (source, line) = (file.source(), file.text.line_at(error.start));
    let (written, marked) = (&source[line.range()], &source[error.range()]);
    let insert = |sign: &str, at: usize| Fix::new(format!("Insert `{sign}`"), file, Span::new(at, at), sign);
    let end = line.start + written.trim_end().len();
    let mut candidates = Vec::new();
    if written.contains(CURLY_QUOTES) {
        candidates.push(Fix::new("Use straight quotes", file, line, written.replace(CURLY_QUOTES, "\"")));
    }
    if [")", "]", "}"].contains(&marked) {
        candidates.push(Fix::new(format!("Remove this `{marked}`"), file, error, ""));
    }
    if let Some((_, closer)) = [("(", ")"), ("[", "]"), ("{", "}")].into_iter().find(|pair| pair.0 == marked)
    {
        let rest = &source[error.end..end.max(error.end)];
        let stops = [rest.find(":="), rest.find(" ->"), rest.find('<'), rest.rfind(';'), Some(rest.len())];
        candidates.extend(
            stops.into_iter().flatten().map(|at| insert(closer, error.end + rest[..at].trim_end().len())),
        );
    }
    candidates.extend([error.start, end].map(|at| insert(";", at)));
    if file.kind() == SourceKind::Dictionary {
        let ranks = format!("<{},0,0>", file.listed.languages.first().map_or("", String::as_str));
        candidates.push(insert(&ranks, error.start));
    }

    // A dictionary's lines stand alone, and it may be huge.
    let part = if file.kind() == SourceKind::Dictionary { line } else { file.whole() };
    let errors = |text: &str| survey::errors(text, file.kind(), nesting).len();
    let before = errors(&source[part.range()]);
    let mends = |fix: &Fix| {
        errors(&[&source[part.start..fix.span.start], &fix.text, &source[fix.span.end..part.end]].concat())
            < before
    };
    let mut fixes: Vec<Fix> = candidates.into_iter().filter(mends).collect();
    fixes.dedup_by(|later, earlier| later.title == earlier.title);
    fixes
}
