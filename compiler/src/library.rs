//! The standard library as a project sees it: files whose names start with `std:`.

use std::path::Path;
use std::{fmt, io};

use unlc_runtime::format::metadata::STANDARD_PREFIX;

use crate::Files;

/// The folder of a library that holds its compiled units, by key.
pub const LIBRARY_UNITS: &str = ".units";

/// Whether a source's name is that of a standard file, and so is no path.
pub fn is_standard(name: &str) -> bool {
    name.starts_with(STANDARD_PREFIX)
}

/// The project whose languages `extends` can name. Collect it from `unlc_stdlib::files()`.
///
/// Each item is a path and bytes. Items with one path are the pieces of one file.
#[derive(Clone, Default)]
pub struct Library(Vec<(&'static str, &'static [u8])>);

impl FromIterator<(&'static str, &'static [u8])> for Library {
    fn from_iter<I: IntoIterator<Item = (&'static str, &'static [u8])>>(files: I) -> Self {
        Self(files.into_iter().collect())
    }
}

impl fmt::Debug for Library {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Library").field(&self.0.len()).finish()
    }
}

impl Files for Library {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let pieces: Vec<_> =
            self.0.iter().filter(|file| path.as_os_str() == file.0).map(|file| file.1).collect();
        if pieces.is_empty() {
            return Err(io::Error::new(io::ErrorKind::NotFound, "the standard library has no such file"));
        }
        Ok(pieces.concat())
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<String>> {
        let places = self.0.iter().map(|file| file.0.rsplit_once('/').unwrap_or(("", file.0)));
        let mut names: Vec<_> =
            places.filter(|place| folder.as_os_str() == place.0).map(|place| place.1.to_owned()).collect();
        names.dedup();
        Ok(names)
    }

    fn kept(&self, key: &str) -> Option<Vec<u8>> {
        self.read(Path::new(&format!("{LIBRARY_UNITS}/{key}"))).ok()
    }
}

/// A project's files, with the standard ones beside them.
pub(crate) struct WithLibrary<'a> {
    pub own: &'a dyn Files,
    pub standard: &'a dyn Files,
}

impl WithLibrary<'_> {
    fn holder<'p>(&self, path: &'p Path) -> (&dyn Files, &'p Path) {
        let inner = path.to_str().and_then(|name| name.strip_prefix(STANDARD_PREFIX));
        inner.map_or((self.own, path), |inner| (self.standard, Path::new(inner)))
    }
}

impl Files for WithLibrary<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let (files, path) = self.holder(path);
        files.read(path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<String>> {
        let (files, folder) = self.holder(folder);
        files.list(folder)
    }

    fn digest(&self, path: &Path) -> Option<u128> {
        let (files, path) = self.holder(path);
        files.digest(path)
    }

    /// The project has a unit of a standard key only if the library's did not fit.
    fn kept(&self, key: &str) -> Option<Vec<u8>> {
        self.own.kept(key).or_else(|| self.standard.kept(key))
    }

    fn keep(&self, key: &str, parts: &[&[u8]]) {
        self.own.keep(key, parts);
    }
}
