//! The standard library, whose files an editor can open only as copies on disk.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use unlc_compiler::{Files, Library};
use unlc_runtime::format::metadata::STANDARD_PREFIX;
use unlc_runtime::{Bundle, Error};

use crate::disk::locked;
use crate::text::Text;

pub struct Standard {
    pub(crate) library: Library,
    pub(crate) bundle: fn() -> Result<Bundle, Error>,
    pub(crate) folder: PathBuf,
    texts: Mutex<FxHashMap<String, Arc<Text>>>,
}

impl Standard {
    pub fn new(library: Library, bundle: fn() -> Result<Bundle, Error>) -> Self {
        let cache = dirs::cache_dir().unwrap_or_else(std::env::temp_dir);
        let folder = cache.join("unlc").join(concat!("std-", env!("CARGO_PKG_VERSION")));
        Self { library, bundle, folder, texts: Mutex::default() }
    }

    /// Where the copy of a standard file lies. `None` for any other name.
    pub(crate) fn path(&self, name: &str) -> Option<PathBuf> {
        Some(self.folder.join(name.strip_prefix(STANDARD_PREFIX)?))
    }

    pub(crate) fn text(&self, name: &str) -> Option<Arc<Text>> {
        let mut texts = locked(&self.texts);
        if !texts.contains_key(name) {
            let bytes = self.library.read(Path::new(name.strip_prefix(STANDARD_PREFIX)?)).ok()?;
            texts.insert(name.to_owned(), Arc::new(Text::new(String::from_utf8(bytes).ok()?)));
        }
        texts.get(name).cloned()
    }

    /// Makes sure that the copy is there. It is read-only, since changing it would change nothing.
    pub(crate) fn write_copy(&self, name: &str) -> io::Result<()> {
        let (path, text) = self.path(name).zip(self.text(name)).ok_or(io::ErrorKind::NotFound)?;
        if fs::read(&path).is_ok_and(|bytes| bytes == text.raw().as_bytes()) {
            return Ok(());
        }
        let folder = path.parent().unwrap_or(&self.folder);
        fs::create_dir_all(folder)?;
        let mut draft = tempfile::NamedTempFile::new_in(folder)?;
        draft.write_all(text.raw().as_bytes())?;
        let file = draft.persist(&path)?;
        let mut permissions = file.metadata()?.permissions();
        permissions.set_readonly(true);
        file.set_permissions(permissions)
    }
}
