//! Paths as the protocol writes them.

use std::path::{Component, Path, PathBuf};

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// `None` for what is no file, such as an editor's untitled buffer.
pub fn to_path(uri: &Uri) -> Option<PathBuf> {
    let rest = percent_decode_str(uri.0.strip_prefix("file://")?).decode_utf8().ok()?;
    let rest = rest.strip_prefix("localhost").filter(|path| path.starts_with('/')).unwrap_or(&rest);
    let path = match rest.strip_prefix('/') {
        Some(from_drive) if cfg!(windows) => from_drive.to_owned(),
        Some(_) => rest.to_owned(),
        None if cfg!(windows) => format!("//{rest}"),
        None => return None,
    };
    Some(plain(Path::new(&path)))
}

pub fn from_path(path: &Path) -> Uri {
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let path =
        path.strip_prefix("//").map_or_else(|| format!("/{}", path.trim_start_matches('/')), str::to_owned);
    Uri(format!("file://{}", utf8_percent_encode(&path, ESCAPED)))
}

/// Without `.` and `..`, so that one file has one path.
pub fn plain(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => _ = plain.pop(),
            component => plain.push(component),
        }
    }
    plain
}
