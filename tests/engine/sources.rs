//! Projects for tests: in memory, or on disk.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use unlc_compiler::{Compilation, Files, Options};
use unlc_runtime::Bundle;

use crate::reference;

#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: BTreeMap<String, String>,
    /// Where to find the files that are not in memory.
    folder: Option<PathBuf>,
}

impl Files for Sources {
    fn read(&self, path: &Path) -> std::io::Result<Vec<u8>> {
        match (self.files.get(path.to_str().unwrap()), &self.folder) {
            (Some(text), _) => Ok(text.clone().into_bytes()),
            (None, Some(folder)) => std::fs::read(folder.join(path)),
            (None, None) => Err(std::io::ErrorKind::NotFound.into()),
        }
    }
}

impl Sources {
    pub fn on_disk(folder: impl Into<PathBuf>) -> Self {
        Self { files: BTreeMap::new(), folder: Some(folder.into()) }
    }

    /// The language `xx`, whose rules serve both directions.
    pub fn of(dictionary: &str, normalization: &str, rules: &str) -> Self {
        let manifest = "[language.xx]\ndictionaries = ['words']\nnormalization = ['text']\nanalysis = ['rules']\ngeneration = ['rules']\n";
        Self::default()
            .with("unl.toml", manifest)
            .with("words", dictionary)
            .with("text", normalization)
            .with("rules", rules)
    }

    pub fn with(mut self, name: &str, text: &str) -> Self {
        self.files.insert(name.to_owned(), text.to_owned());
        self
    }

    pub fn text(&self, name: &str) -> String {
        unlc_text::decode(self.read(Path::new(name)).unwrap_or_else(|error| panic!("{name}: {error}")), None)
            .text
    }

    pub fn compile(&self) -> Compilation {
        unlc_compiler::compile(self, &Options::default())
    }

    pub fn bytes(&self) -> Vec<u8> {
        let compilation = self.compile();
        let messages: Vec<_> = compilation.diagnostics.iter().map(|diagnostic| &diagnostic.message).collect();
        compilation.output.as_ref().unwrap_or_else(|| panic!("{messages:?} in {:#?}", self.files)).to_bytes()
    }

    pub fn bundle(&self) -> Bundle {
        Bundle::from_bytes(self.bytes()).unwrap()
    }

    pub fn reference(&self, language: &str) -> reference::Language {
        reference::Language::load(&|name| self.text(name), language)
    }
}
