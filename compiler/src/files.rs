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

    /// What [`Files::keep`] last stored under this key. The compiler checks that it is still good.
    fn kept(&self, _key: &str) -> Option<Vec<u8>> {
        None
    }

    /// May store a compiled unit for a later build. The key is safe as a file name.
    fn keep(&self, _key: &str, _parts: &[&[u8]]) {}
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

/// [`Files::list`] for a folder on disk.
pub fn list_on_disk(folder: &Path) -> io::Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in Path::new(".").join(folder).read_dir()? {
        let entry = entry?;
        names.extend((!entry.path().is_dir()).then(|| entry.file_name().to_string_lossy().into_owned()));
    }
    Ok(names)
}

/// The name of the file that `path` means when it is written in the file `from`.
pub(crate) fn relative_to(from: &str, path: &str) -> String {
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
