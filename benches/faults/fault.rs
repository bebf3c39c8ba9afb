//! One wrong line, with an example that shows it.

use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::sentences::Task;
use crate::sources::Sources;
use crate::symptom::Kind;

/// What the faulty line defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Source {
    Rule,
    Entry,
    Paradigm,
}

impl Source {
    pub const ALL: [Self; 3] = [Self::Rule, Self::Entry, Self::Paradigm];
}

#[derive(Serialize, Deserialize)]
pub struct Fault {
    pub kind: Kind,
    pub source: Source,
    pub operator: String,
    pub file: String,
    /// From 1.
    pub line: usize,
    pub before: String,
    pub after: String,
    pub task: Task,
    pub input: String,
    pub expected: String,
    pub actual: String,
}

impl Fault {
    /// The library with this fault in it.
    pub fn injected(&self, library: &Sources) -> Result<Sources> {
        let mut lines: Vec<&str> = library.text(&self.file).split('\n').collect();
        let line = lines.get_mut(self.line.wrapping_sub(1)).filter(|line| **line == self.before);
        *line.ok_or_else(|| format!("{}:{} has changed since it was saved", self.file, self.line))? =
            &self.after;
        Ok(library.with(&self.file, &lines.join("\n")))
    }
}

pub fn save(faults: &[Fault], file: &Path) -> Result<()> {
    let lines = faults.iter().map(|fault| Ok(serde_json::to_string(fault)? + "\n"));
    Ok(fs::write(file, lines.collect::<Result<String>>()?)?)
}

pub fn load(file: &Path) -> Result<Vec<Fault>> {
    let text = fs::read_to_string(file).map_err(|error| format!("{}: {error}", file.display()))?;
    text.lines().map(|line| Ok(serde_json::from_str(line)?)).collect()
}
