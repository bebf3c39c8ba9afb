//! The one way in which the compiler reaches files.

use std::collections::BTreeMap;
use std::io;
use std::path::{Component, Path, PathBuf};

use unlc_runtime::format::metadata::STANDARD_PREFIX;

/// A project's files. Paths are relative to the folder of `unl.toml`, or absolute.
pub trait Files {
    /// The bytes of a file.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// The names of the files in a folder, in any order and without its subfolders.
    fn list(&self, _folder: &Path) -> io::Result<Vec<String>> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// The [`digest`] of a file's bytes. A [`Session`](crate::Session) asks for it at every build, so it pays to
    /// know it without reading.
    fn digest(&self, path: &Path) -> Option<u128> {
        self.read(path).ok().map(|bytes| digest(&bytes))
    }

    /// What [`Files::keep`] last stored under this key. The compiler checks that it is still good.
    fn kept(&self, _key: &str) -> Option<Vec<u8>> {
        None
    }

    /// May store a compiled unit for a later build. The key is safe as a file name.
    fn keep(&self, _key: &str, _parts: &[&[u8]]) {}
}

/// A number that changes when the bytes do.
pub fn digest(bytes: &[u8]) -> u128 {
    xxhash_rust::xxh3::xxh3_128(bytes)
}

/// Files held in memory.
#[derive(Clone, Debug, Default)]
pub struct MemoryFiles(BTreeMap<PathBuf, Vec<u8>>);

impl MemoryFiles {
    /// These files and one more.
    #[must_use]
    pub fn with(mut self, path: impl Into<PathBuf>, content: impl Into<Vec<u8>>) -> Self {
        self.0.insert(path.into(), content.into());
        self
    }
}

impl Files for MemoryFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.0.get(path).cloned().ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<String>> {
        let inside = self.0.keys().filter(|path| path.parent() == Some(folder));
        Ok(inside.filter_map(|path| Some(path.file_name()?.to_string_lossy().into_owned())).collect())
    }
}

/// The name of the file that `path` means when it is written in the file `from`.
pub fn relative_to(from: &str, path: &str) -> String {
    if let Some(inner) = path.strip_prefix(STANDARD_PREFIX) {
        return format!("{STANDARD_PREFIX}{}", relative_to("", inner.trim_start_matches(STANDARD_PREFIX)));
    }
    if let Some(inner) = from.strip_prefix(STANDARD_PREFIX) {
        return format!("{STANDARD_PREFIX}{}", relative_to(inner, path));
    }
    let mut resolved = PathBuf::new();
    for component in Path::new(from).with_file_name("").join(path).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if resolved.file_name().is_some() => _ = resolved.pop(),
            component => resolved.push(component),
        }
    }
    // Source maps use `/` everywhere, so that the same sources give the same bundle.
    resolved.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
