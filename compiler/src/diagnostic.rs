//! What the compiler tells its user.

use crate::{Code, Place};

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// It does not.
    Warning,
    /// It is an error in a rule or an entry, and the build went on without that.
    Skipped,
    /// It does.
    Error,
}

/// One error or warning.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it stops the build.
    pub severity: Severity,
    /// Its kind.
    pub code: Code,
    /// What is wrong.
    pub message: String,
    /// Where.
    pub place: Place,
    /// Another place that explains it, with a remark.
    pub related: Option<(Place, String)>,
    /// What to do.
    pub help: Option<String>,
    /// A near match that could replace the text at `place`.
    pub suggestion: Option<String>,
}
