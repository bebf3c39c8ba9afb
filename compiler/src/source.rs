//! Decoded source files, and places in them.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// The text of one file, with `\n` line ends.
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    digest: OnceLock<u128>,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    pub(crate) fn new(name: &str, text: String) -> Arc<Self> {
        Arc::new(Self { name: name.to_owned(), text, digest: OnceLock::new(), line_starts: OnceLock::new() })
    }

    /// The file's path: relative to the project, or absolute.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The number, from 1, of the line that holds an offset.
    pub fn line_at(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset)
    }

    /// The bytes of the line with this number, without its line end.
    pub fn line(&self, number: usize) -> Range<usize> {
        let start = |index: usize| self.line_starts().get(index).copied();
        start(number.saturating_sub(1)).unwrap_or(self.text.len())
            ..start(number.max(1)).map_or(self.text.len(), |next| next - 1)
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            [0].into_iter().chain(self.text.match_indices('\n').map(|(at, _)| at + 1)).collect()
        })
    }
}

impl Hash for Source {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.name, self.digest.get_or_init(|| crate::digest(self.text.as_bytes()))).hash(state);
    }
}

/// A range of bytes in a source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Place {
    /// The file.
    pub source: Arc<Source>,
    /// The range in [`Source::text`]. It is empty where something is missing.
    pub span: Range<usize>,
}

impl Place {
    /// The line and the column of an offset in the same source, from 1. Columns count characters.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.source.line_at(offset);
        (line, self.source.text[self.source.line(line).start..offset].chars().count() + 1)
    }
}
