//! What a [`Files`](crate::Files) over a folder on disk is made of.

use std::path::Path;
use std::{fs, io};

/// The folder of a project in which its builds keep their units.
pub const CACHE_FOLDER: &str = ".unlc-cache";

/// [`Files::read`](crate::Files::read) for a file on disk.
pub fn read_on_disk(path: &Path) -> io::Result<Vec<u8>> {
    let metadata = fs::metadata(path)?;
    if metadata.is_dir() {
        return Err(io::Error::other("it is a folder; in unl.toml, a last `/` lists a folder's files"));
    }
    // A device or a pipe might never end.
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a file"));
    }
    fs::read(path)
}

/// [`Files::list`](crate::Files::list) for a folder on disk.
pub fn list_on_disk(folder: &Path) -> io::Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in Path::new(".").join(folder).read_dir()? {
        let entry = entry?;
        let kind = entry.file_type()?;
        let is_folder = kind.is_dir() || kind.is_symlink() && entry.path().is_dir();
        names.extend((!is_folder).then(|| entry.file_name().to_string_lossy().into_owned()));
    }
    Ok(names)
}
