//! A project's files as they were first read, under the texts of a change.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use unlc_compiler::{Files, Library, digest, is_standard};
use unlc_runtime::format::metadata::STANDARD_PREFIX;
use unlc_text::Encoding;

use crate::debug::Change;

type Memo<K, V> = RefCell<FxHashMap<K, V>>;

pub struct Overlay<'f> {
    files: &'f dyn Files,
    change: Change,
    read: Memo<PathBuf, (Vec<u8>, u128)>,
    /// A file that is saved later must still count as new.
    absent: RefCell<FxHashSet<PathBuf>>,
    texts: Memo<String, Arc<str>>,
    folders: Memo<PathBuf, Vec<String>>,
    /// The units of the unchanged sources, to which every other trial returns.
    units: Memo<String, Vec<u8>>,
}

impl<'f> Overlay<'f> {
    pub fn new(files: &'f dyn Files) -> Self {
        let (change, read, absent, texts, folders, units) = Default::default();
        Self { files, change, read, absent, texts, folders, units }
    }

    pub fn lay(&mut self, change: Change) {
        self.change = change;
    }

    pub fn replace(&mut self, name: &str, bytes: Vec<u8>) {
        let digest = digest(&bytes);
        self.read.get_mut().insert(name.into(), (bytes, digest));
        self.texts.get_mut().remove(name);
        self.folders.get_mut().clear();
    }

    pub fn original(&self, name: &str) -> Option<Vec<u8>> {
        self.with_original(Path::new(name), |file| file.0.clone()).ok()
    }

    pub fn text(&self, name: &str, encoding: Option<Encoding>, library: &Library) -> Option<Arc<str>> {
        if let Some(text) = self.texts.borrow().get(name) {
            return Some(Arc::clone(text));
        }
        let bytes = match is_standard(name) {
            true => library.read(Path::new(&name[STANDARD_PREFIX.len()..])).ok(),
            false => self.original(name),
        };
        let text: Arc<str> = unlc_text::decode(bytes?, encoding).text.into();
        self.texts.borrow_mut().insert(name.to_owned(), Arc::clone(&text));
        Some(text)
    }

    fn with_original<T>(&self, path: &Path, take: impl FnOnce(&(Vec<u8>, u128)) -> T) -> io::Result<T> {
        let mut read = self.read.borrow_mut();
        if let Some(file) = read.get(path) {
            return Ok(take(file));
        }
        let is_absent = self.absent.borrow().contains(path);
        let bytes = if is_absent { Err(io::ErrorKind::NotFound.into()) } else { self.files.read(path) };
        let is_missing = bytes.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::NotFound);
        self.absent.borrow_mut().extend(is_missing.then(|| path.to_owned()));
        let bytes = bytes?;
        let digest = digest(&bytes);
        Ok(take(read.entry(path.to_owned()).or_insert((bytes, digest))))
    }

    fn changed(&self, path: &Path) -> Option<&[u8]> {
        self.change.0.get(path.to_str()?).map(|revision| revision.after.as_bytes())
    }
}

impl Files for Overlay<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.changed(path)
            .map_or_else(|| self.with_original(path, |file| file.0.clone()), |bytes| Ok(bytes.to_vec()))
    }

    fn digest(&self, path: &Path) -> Option<u128> {
        self.changed(path).map(digest).or_else(|| self.with_original(path, |file| file.1).ok())
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<String>> {
        let known = self.folders.borrow().get(folder).cloned();
        let mut names = known.map_or_else(|| self.files.list(folder), Ok)?;
        self.folders.borrow_mut().insert(folder.to_owned(), names.clone());
        let new = self.change.files().filter(|file| file.1.is_none()).map(|file| Path::new(file.0));
        let inside = new.filter(|path| path.parent() == Some(folder));
        names.extend(inside.filter_map(|path| Some(path.file_name()?.to_str()?.to_owned())));
        Ok(names)
    }

    fn kept(&self, key: &str) -> Option<Vec<u8>> {
        self.units.borrow().get(key).cloned().or_else(|| self.files.kept(key))
    }

    fn keep(&self, key: &str, parts: &[&[u8]]) {
        if self.change.is_empty() {
            self.units.borrow_mut().insert(key.to_owned(), parts.concat());
            self.files.keep(key, parts);
        }
    }
}
