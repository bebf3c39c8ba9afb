//! Reads a unified diff as a change.

use super::Workshop;
use crate::debug::{Change, Error};

impl Workshop<'_> {
    /// The change that a unified diff makes, as `repair` and `git diff` print them. Its paths may have more folders
    /// in front than the project's names have.
    pub fn patching(&self, patch: &str) -> Result<Change, Error> {
        let patch = unlc_text::clean(patch.to_owned());
        let mut change = Change::default();
        for (line, text) in parts(&patch) {
            let wrong = |problem: String| Error::request(format!("line {line} of the patch: {problem}"));
            let part = diffy::Patch::from_str(&text).map_err(|error| wrong(error.to_string()))?;
            let path = part.modified().unwrap_or_default().trim_end();
            let name = match (self.named_by(path), part.original()) {
                (_, Some("/dev/null")) => path.trim_start_matches("b/").trim_start_matches("../"),
                (Some(name), _) => name,
                (None, _) => return Err(wrong(format!("the project has no file `{path}`"))),
            };
            let old = change.0.get(name).map(|revision| revision.after.clone()).or_else(|| self.text(name));
            let new = diffy::apply(old.as_deref().unwrap_or_default(), &part);
            let new = new.map_err(|error| match change.0.contains_key(name) {
                true => wrong(format!(
                    "it does not fit {name} after the earlier parts; keep only one of several repairs"
                )),
                false => wrong(format!("it does not fit {name} ({error})")),
            })?;
            change = change.then(self.rewriting(name, &new));
        }
        if change.is_empty() {
            Err(Error::request("the patch changes nothing; it must be a unified diff"))
        } else {
            Ok(change)
        }
    }

    /// The name of the project's own file that a path means: the longest that it ends in.
    pub fn named_by(&self, path: &str) -> Option<&str> {
        let names = self.listing().files.iter().map(|listed| listed.name.as_str());
        let own = names.filter(|name| !unlc_compiler::is_standard(name));
        own.filter(|name| std::path::Path::new(path).ends_with(name)).max_by_key(|name| name.len())
    }
}

/// The diff of each file, after the number of its first line. What stands between them is passed over.
fn parts(patch: &str) -> Vec<(usize, String)> {
    let mut lines: Vec<&str> = patch.lines().collect();
    // An empty line of context is one blank.
    while lines.pop_if(|line| *line != " " && line.trim().is_empty()).is_some() {}
    let (mut parts, mut is_inside) = (Vec::<(usize, String)>::new(), false);
    for (at, line) in lines.iter().enumerate() {
        if line.starts_with("--- ") && lines.get(at + 1).is_some_and(|next| next.starts_with("+++ ")) {
            parts.push((at + 1, String::new()));
            is_inside = true;
        }
        let goes_on = |line: &&str| line.starts_with([' ', '+', '-', '@', '\\']) && !line.starts_with("--- ");
        // Editors drop the blank of an empty line of context.
        is_inside &= line.starts_with("--- ")
            || goes_on(line)
            || line.is_empty() && lines.get(at + 1).is_some_and(goes_on);
        if let Some((_, text)) = parts.last_mut().filter(|_| is_inside) {
            text.extend([line, "\n"]);
        }
    }
    parts
}
