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

    fn list(&self, folder: &Path) -> std::io::Result<Vec<String>> {
        let in_memory = self.files.keys().map(Path::new).filter(|path| path.parent() == Some(folder));
        match &self.folder {
            Some(root) => unlc_compiler::list_on_disk(&root.join(folder)),
            None => {
                Ok(in_memory.map(|path| path.file_name().unwrap().to_str().unwrap().to_owned()).collect())
            }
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

    /// The language `xx`, with one file under one key.
    pub fn under(key: &str, text: &str) -> Self {
        Self::default().with("unl.toml", &format!("[language.xx]\n{key} = ['main']\n")).with("main", text)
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
        let mut options = Options::default();
        options.library = unlc_stdlib::files().collect();
        unlc_compiler::compile(self, &options)
    }

    pub fn bytes(&self) -> Vec<u8> {
        let compilation = self.compile();
        let messages: Vec<_> = compilation.diagnostics.iter().map(|diagnostic| &diagnostic.message).collect();
        compilation.output.as_ref().unwrap_or_else(|| panic!("{messages:?} in {:#?}", self.files)).to_bytes()
    }

    pub fn bundle(&self) -> Bundle {
        Bundle::from_bytes(self.bytes()).unwrap()
    }

    /// These sources with a few characters of one file changed. They must never make the compiler panic.
    pub fn mangled(&self, name: &str, random: &mut fastrand::Rng) -> Option<Bundle> {
        let (mut text, signs) =
            (self.text(name), "-+*/(){}[]|,;:=\"^$_<>#.\\\n  ж0a".chars().collect::<Vec<_>>());
        for _ in 0..random.usize(1..4) {
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            let new: String = (0..random.usize(..3)).map(|_| signs[random.usize(..signs.len())]).collect();
            text.replace_range(start..text.floor_char_boundary(start + random.usize(..4)), &new);
        }
        let compilation = self.clone().with(name, &text).compile();
        for diagnostic in &compilation.diagnostics {
            let place = &diagnostic.place;
            assert!(place.source.text().get(place.span.clone()).is_some(), "{}", diagnostic.message);
        }
        compilation.output.map(|output| Bundle::from_bytes(output.to_bytes()).unwrap())
    }

    pub fn reference(&self, language: &str) -> reference::Language {
        reference::Language::load(&|name| self.text(name), language)
    }
}
