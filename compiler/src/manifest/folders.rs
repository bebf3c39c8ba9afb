//! A path that ends in `/` stands for the files of that folder.

use std::path::Path;

use crate::finding::{Checked, Finding};
use crate::loader::Reference;
use crate::{Code, Files, files};

const BACKUP_ENDINGS: [&str; 7] = ["~", ".bak", ".orig", ".rej", ".swo", ".swp", ".tmp"];

fn is_source(name: &str) -> bool {
    let is_autosave = name.starts_with('#') && name.ends_with('#');
    !(name.starts_with('.') || is_autosave || BACKUP_ENDINGS.iter().any(|ending| name.ends_with(ending)))
}

/// The sources in a folder, by name. Their errors point at the folder's path.
pub fn sources(folder: &Reference, files: &dyn Files) -> Checked<Vec<Reference>> {
    let shown = if folder.name.is_empty() { "." } else { &folder.name };
    let unreadable = |message| Finding::new(Code::UnreadableFile, folder.span, message);
    let mut names = files
        .list(Path::new(&folder.name))
        .map_err(|error| unreadable(format!("cannot read the folder `{shown}/`: {error}")))?;
    names.retain(|name| is_source(name));
    names.sort_unstable();
    if names.is_empty() {
        let finding = unreadable(format!("the folder `{shown}/` has no files"));
        return Err(finding.help("subfolders, hidden files and editors' backups do not count").into());
    }
    let file =
        |name: String| Reference { name: files::relative_to(&format!("{shown}/_"), &name), ..folder.clone() };
    Ok(names.into_iter().map(file).collect())
}
