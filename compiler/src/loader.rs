//! Reads and decodes source files, and gathers the diagnostics of a build.

use std::path::Path;
use std::sync::Arc;

use unlc_syntax::Span;
use unlc_text::{Encoding, Remark};

use crate::finding::Finding;
use crate::memory::Memory;
use crate::{Code, Diagnostic, Files, Source, digest, is_standard};

/// A file's name, and the place that asks for it.
#[derive(Clone, Debug, Hash)]
pub struct Reference {
    pub name: String,
    pub from: Arc<Source>,
    pub span: Span,
}

impl Reference {
    /// Whether the standard library asks for it, and not the project.
    pub fn is_inherited(&self) -> bool {
        is_standard(self.from.name())
    }

    /// A file that no other file asks for.
    pub fn root(name: &str) -> Self {
        Self { name: name.to_owned(), from: Source::new(name, String::new()), span: Span::default() }
    }
}

pub struct Loader<'a> {
    pub files: &'a dyn Files,
    pub diagnostics: Vec<Diagnostic>,
    pub memory: &'a mut Memory,
}

impl<'a> Loader<'a> {
    pub fn new(files: &'a dyn Files, memory: &'a mut Memory) -> Self {
        Self { files, diagnostics: Vec::new(), memory }
    }

    pub fn report(&mut self, source: &Arc<Source>, findings: impl IntoIterator<Item = Finding>) {
        self.diagnostics.extend(findings.into_iter().map(|finding| finding.within(source)));
    }

    /// `None` means that an error was reported.
    pub fn load(&mut self, file: &Reference, legacy: Option<Encoding>) -> Option<Arc<Source>> {
        let read = self.files.read(Path::new(&file.name));
        self.memory.note_read(&file.name, read.as_deref().ok().map(digest));
        let bytes = match read {
            Ok(bytes) => bytes,
            Err(error) => {
                let finding = Finding::new(
                    Code::UnreadableFile,
                    file.span,
                    format!("cannot read `{}`: {error}", file.name),
                );
                let (folder, name) = file.name.rsplit_once('/').unwrap_or(("", &file.name));
                let neighbours = self.files.list(Path::new(folder)).unwrap_or_default();
                self.report(&file.from, [finding.suggest(name, neighbours.iter().map(String::as_str))]);
                return None;
            }
        };
        let decoded = unlc_text::decode(bytes, legacy);
        let source = Source::new(&file.name, decoded.text);
        let first = |is_wanted: fn(char) -> bool| {
            let found = source.text().char_indices().find(|&(_, c)| is_wanted(c));
            found.map_or(Span::default(), |(at, c)| Span::new(at, at + c.len_utf8()))
        };
        let finding = match decoded.remark {
            _ if source.text().contains('\0') => {
                Finding::new(Code::BadEncoding, first(|c| c == '\0'), "this is not a text file: it has a zero byte")
                    .help("save it as UTF-8 text")
            }
            None => return Some(source),
            Some(Remark::Guessed(encoding)) => {
                Finding::new(Code::GuessedEncoding, first(|c| !c.is_ascii()), format!("the file is not UTF-8, and was read as {encoding}"))
                    .help(format!("save it as UTF-8 or, in unl.toml, give its language the right code page: `encoding = \"{encoding}\"`"))
            }
            Some(Remark::Invalid(encoding)) => {
                Finding::new(Code::BadEncoding, first(|c| c == '\u{fffd}'), format!("these bytes are not valid {encoding}"))
                    .help("retype the character or, if the file is in another code page, name that with the `encoding` key")
            }
            Some(Remark::Utf32) => Finding::new(Code::BadEncoding, Span::default(), "the file is UTF-32").help("save it as UTF-8"),
        };
        let is_usable = finding.code.is_lint();
        self.report(&source, [finding]);
        is_usable.then_some(source)
    }
}
