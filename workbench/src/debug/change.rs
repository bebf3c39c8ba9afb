//! A change to a project's sources, as whole texts before and after.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use similar::{DiffOp, DiffTag, TextDiff};
use unlc_text::Saved;

/// New texts for some of a project's files. They have `\n` line ends and composed letters.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Change(pub(super) BTreeMap<String, Revision>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Revision {
    /// A new file has none.
    pub before: Option<Arc<str>>,
    pub after: Arc<str>,
}

impl Revision {
    fn old(&self) -> &str {
        self.before.as_deref().unwrap_or_default()
    }

    /// The runs of lines that differ.
    pub fn differences(&self) -> Vec<DiffOp> {
        let mut ops = TextDiff::from_lines(self.old(), &*self.after).ops().to_vec();
        ops.retain(|op| op.tag() != DiffTag::Equal);
        ops
    }

    /// The file's bytes, in its own encoding. Lines that do not change keep even their line ends and combining marks.
    pub fn encoded(&self, saved: &Saved) -> Option<Vec<u8>> {
        let (raw, end) = (raw_lines(&saved.text), Saved::line_end(&saved.text));
        let new: Vec<&str> = self.after.split_inclusive('\n').collect();
        let (mut text, mut copied) = (String::new(), 0);
        for op in self.differences() {
            text.extend(raw.get(copied..op.old_range().start)?.iter().copied());
            text.extend(new[op.new_range()].iter().map(|line| line.replace('\n', end)));
            copied = op.old_range().end;
        }
        text.extend(raw.get(copied..)?.iter().copied());
        if *unlc_text::clean(text.clone()) == *self.after {
            saved.encode_as_is(&text)
        } else {
            saved.encode(&self.after)
        }
    }
}

/// The lines of a text as it was saved, each with its line end.
fn raw_lines(mut text: &str) -> Vec<&str> {
    let mut lines = Vec::new();
    while let Some(at) = text.find(['\r', '\n']) {
        let end = ["\r\r\n", "\r\n"].into_iter().find(|end| text[at..].starts_with(end)).map_or(1, str::len);
        lines.push(&text[..at + end]);
        text = &text[at + end..];
    }
    lines.extend((!text.is_empty()).then_some(text));
    lines
}

impl Change {
    /// Whether it changes nothing.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Each file's name in the project, its text before unless it is new, and its text after.
    pub fn files(&self) -> impl Iterator<Item = (&str, Option<&str>, &str)> {
        self.0.iter().map(|(name, revision)| (name.as_str(), revision.before.as_deref(), &*revision.after))
    }

    /// For one file, the bytes of the old text that are replaced, each with what takes their place.
    pub fn edits(&self, file: &str) -> Vec<(Range<usize>, &str)> {
        let Some(revision) = self.0.get(file) else { return Vec::new() };
        let starts = |text: &str| -> Vec<usize> {
            [0].into_iter()
                .chain(text.split_inclusive('\n').scan(0, |end, line| {
                    *end += line.len();
                    Some(*end)
                }))
                .collect()
        };
        let (old, new) = (starts(revision.old()), starts(&revision.after));
        let bytes = |starts: &[usize], lines: Range<usize>| starts[lines.start]..starts[lines.end];
        let edit = |op: DiffOp| (bytes(&old, op.old_range()), &revision.after[bytes(&new, op.new_range())]);
        revision.differences().into_iter().map(edit).collect()
    }

    /// A unified diff. `path` gives the path to print for a file's name.
    pub fn diff(&self, path: impl Fn(&str) -> String) -> String {
        let diff = |(name, revision): (&String, &Revision)| {
            let (path, diff) = (path(name), TextDiff::from_lines(revision.old(), &*revision.after));
            let old = if revision.before.is_some() { path.as_str() } else { "/dev/null" };
            diff.unified_diff().context_radius(1).header(old, &path).to_string()
        };
        self.0.iter().map(diff).collect()
    }

    /// This change, and then one that was made to its result.
    #[must_use]
    pub fn then(mut self, later: Self) -> Self {
        for (name, revision) in later.0 {
            let after = Arc::clone(&revision.after);
            self.0.entry(name).or_insert(revision).after = after;
        }
        self.0.retain(|_, revision| revision.before.as_ref() != Some(&revision.after));
        self
    }
}
