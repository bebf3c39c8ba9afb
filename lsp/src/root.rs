//! What the compiler is run on: a project, or a file alone, with unsaved texts in place of the saved ones.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::{fs, io};

use rustc_hash::FxHashMap;
use unlc_compiler::{CACHE_FOLDER, Files, MANIFEST, digest, list_on_disk, read_on_disk};
use unlc_syntax::SourceKind;

use crate::workspace::Workspace;

/// The code of the language that a file alone is put in.
pub const LONE_LANGUAGE: &str = "xx";

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Root {
    pub folder: PathBuf,
    /// What stands in for `unl.toml`, if this is no real project.
    pub stand_in: Option<String>,
}

fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}

impl Root {
    pub fn project(folder: &Path) -> Self {
        Self { folder: folder.to_owned(), stand_in: None }
    }

    pub fn alone(path: &Path, kind: SourceKind) -> Option<Self> {
        let (list, table) =
            (format!("[{}]", quoted(path.file_name()?.to_str()?)), format!("[language.{LONE_LANGUAGE}]"));
        let key = match kind {
            SourceKind::Dictionary => "dictionaries",
            SourceKind::Rules => "analysis",
            SourceKind::Normalization => "normalization",
            SourceKind::Tagset => "tagset",
            SourceKind::Morphology => "morphology",
            SourceKind::Markov => "schemes",
            SourceKind::FullMarkov => "numerals",
            SourceKind::Ontology => "ontology",
            SourceKind::Phrases => "syntax",
            SourceKind::Examples | SourceKind::Document | SourceKind::Manifest => return None,
        };
        Some(Self { folder: path.parent()?.to_owned(), stand_in: Some(format!("{table}\n{key} = {list}\n")) })
    }

    /// A project of these standard languages and nothing else.
    pub fn standard<'a>(folder: &Path, codes: impl Iterator<Item = &'a str>) -> Self {
        let tables = codes.map(|code| format!("[language.{code}]\nextends = \"std:{code}\"\n"));
        Self { folder: folder.to_owned(), stand_in: Some(tables.collect()) }
    }
}

/// What a build has seen, by which one can tell whether another would differ.
#[derive(Default)]
pub struct Seen {
    files: FxHashMap<PathBuf, Option<u128>>,
    folders: FxHashMap<PathBuf, Option<Vec<String>>>,
}

/// The units that the compiler asks to keep. They may come from unsaved text, so they stay in memory.
pub type Kept = RefCell<FxHashMap<String, Vec<u8>>>;

pub struct RootFiles<'a> {
    workspace: &'a Workspace,
    root: &'a Root,
    kept: &'a Kept,
    pub seen: RefCell<Seen>,
}

impl<'a> RootFiles<'a> {
    pub fn new(workspace: &'a Workspace, root: &'a Root, kept: &'a Kept) -> Self {
        Self { workspace, root, kept, seen: RefCell::default() }
    }

    pub fn are_as(&self, seen: &Seen) -> bool {
        seen.files.iter().all(|(name, then)| self.digest(name) == *then)
            && seen.folders.iter().all(|(name, then)| self.list(name).ok() == *then)
    }

    fn stand_in(&self, name: &Path) -> Option<&str> {
        self.root.stand_in.as_deref().filter(|_| name == Path::new(MANIFEST))
    }
}

impl Files for RootFiles<'_> {
    fn read(&self, name: &Path) -> io::Result<Vec<u8>> {
        let open = self.workspace.opened(&self.root.folder.join(name)).map(|(_, open)| open.text.raw());
        let unsaved = self.stand_in(name).or(open).map(|text| Ok(text.into()));
        let bytes = unsaved.unwrap_or_else(|| read_on_disk(&self.root.folder.join(name)));
        self.seen.borrow_mut().files.insert(name.to_owned(), bytes.as_deref().ok().map(digest));
        bytes
    }

    fn digest(&self, name: &Path) -> Option<u128> {
        *self.seen.borrow_mut().files.entry(name.to_owned()).or_insert_with(|| {
            let open = || Some(self.workspace.opened(&self.root.folder.join(name))?.1.text.digest());
            let unsaved = self.stand_in(name).map(|text| digest(text.as_bytes())).or_else(open);
            unsaved.or_else(|| self.workspace.shared.disk.digest(&self.root.folder.join(name)))
        })
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<String>> {
        let names = list_on_disk(&self.root.folder.join(folder));
        self.seen.borrow_mut().folders.insert(folder.to_owned(), names.as_ref().ok().cloned());
        names
    }

    fn kept(&self, key: &str) -> Option<Vec<u8>> {
        let saved = || fs::read(self.root.folder.join(CACHE_FOLDER).join(key)).ok();
        self.kept.borrow().get(key).cloned().or_else(saved)
    }

    fn keep(&self, key: &str, parts: &[&[u8]]) {
        self.kept.borrow_mut().insert(key.to_owned(), parts.concat());
    }
}
