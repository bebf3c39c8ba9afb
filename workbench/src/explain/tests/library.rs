//! The real files of `stdlib/` and `examples/`.

use std::fs;
use std::path::{Path, PathBuf};

use unlc_syntax::SourceKind;

use crate::explain::{explanations, statement_at};

/// Entries differ little, so only every so many are explained.
const DICTIONARY_STRIDE: usize = 25;

fn files(folder: &str) -> Vec<(PathBuf, SourceKind, String)> {
    let (mut found, mut open) =
        (Vec::new(), vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder)]);
    while let Some(path) = open.pop() {
        if path.is_dir() {
            open.extend(fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
        } else if let Some(kind) = SourceKind::by_extension(&path.to_string_lossy())
            && !matches!(kind, SourceKind::Examples | SourceKind::Document)
        {
            found.push((path.clone(), kind, fs::read_to_string(&path).unwrap()));
        }
    }
    assert!(!found.is_empty());
    found
}

/// Where each line that is not blank or a comment starts.
fn code_lines(text: &str) -> impl Iterator<Item = usize> {
    let mut end = 0;
    text.split_inclusive('\n').filter_map(move |line| {
        end += line.len();
        let code = line.trim_start();
        (!code.is_empty() && !code.starts_with([';', '#']) && !code.starts_with("//"))
            .then(|| end - code.len())
    })
}

#[test]
fn every_statement_is_explained() {
    for (path, kind, text) in [files("stdlib"), files("examples")].concat() {
        let explained = match kind {
            SourceKind::Dictionary => Vec::new(),
            _ => explanations(&text, kind, &[], &|_| true),
        };
        let stride = if kind == SourceKind::Dictionary { DICTIONARY_STRIDE } else { 1 };
        for start in code_lines(&text).step_by(stride) {
            let found = explained.iter().find(|(range, _)| range.contains(&start)).cloned();
            let words = found.or_else(|| statement_at(&text, kind, start, &[])).unwrap_or_default().1;
            let line = text[start..].lines().next().unwrap();
            assert!(words.starts_with("**"), "{}: {line}", path.display());
        }
    }
}

/// While someone types, a file is cut off or lacks a character, and an offset may be anywhere.
#[test]
fn damaged_files_cause_no_panic() {
    for (_, kind, text) in files("examples") {
        for (at, lost) in text.char_indices().step_by(7) {
            let damaged = format!("{}{}", &text[..at], &text[at + lost.len_utf8()..]);
            for text in [&text[..at], &damaged] {
                for offset in [at.saturating_sub(1), at + 1] {
                    assert!(
                        statement_at(text, kind, offset, &[])
                            .is_none_or(|(range, _)| text.get(range).is_some())
                    );
                }
            }
        }
    }
}
