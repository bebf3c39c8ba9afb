//! Formats a file as it lies on disk: its encoding, byte-order mark and line ends stay.

use std::path::Path;

use unlc_syntax::Span;
use unlc_text::Saved;

use crate::finding::Finding;
use crate::loader::{Loader, Reference};
use crate::memory::Memory;
use crate::{Code, Diagnostic, Files, Listed};

/// A file that formatting changes.
pub struct Reformatted {
    /// Its new content.
    pub bytes: Vec<u8>,
    /// The first line that differs, from 1.
    pub line: usize,
}

/// `None` means that the file is formatted already.
pub fn format_file(
    files: &dyn Files,
    file: &Listed,
    nesting: usize,
) -> Result<Option<Reformatted>, Vec<Diagnostic>> {
    let mut memory = Memory::default();
    let mut loader = Loader::new(files, &mut memory);
    let source = loader.load(&Reference::root(&file.name), file.encoding).ok_or(loader.diagnostics)?;
    let refuse = |finding: Finding| vec![finding.within(&source)];
    let old = source.text();
    let new = unlc_syntax::format::format(old, file.kind, nesting).map_err(|error| refuse(error.into()))?;
    if new == old {
        return Ok(None);
    }
    let saved = files.read(Path::new(&file.name)).ok().map(|bytes| Saved::read(bytes, file.encoding));
    let bytes = saved.and_then(|saved| saved.encode(&new)).ok_or_else(|| {
        let message = "this file cannot be written back in its encoding";
        refuse(Finding::new(Code::BadEncoding, Span::default(), message).help("save it as UTF-8"))
    })?;
    let same_lines = old.split_inclusive('\n').zip(new.split_inclusive('\n')).take_while(|(a, b)| a == b);
    Ok(Some(Reformatted { bytes, line: same_lines.count() + 1 }))
}
