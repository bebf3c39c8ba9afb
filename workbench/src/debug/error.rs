//! Why the debugger could not do what was asked.

use std::fmt::{self, Display, Formatter};

use unlc_compiler::{Diagnostic, Severity};

/// An error of the debugger.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The sentence does not run.
    Run(unlc_runtime::Error),
    /// The sources do not compile. These are the errors.
    Sources(Vec<Diagnostic>),
    /// The request names something that is not there, or cannot be read.
    Request(String),
}

impl Error {
    pub(super) fn request(message: impl Into<String>) -> Self {
        Self::Request(message.into())
    }

    pub(super) fn sources(mut diagnostics: Vec<Diagnostic>) -> Self {
        diagnostics.retain(|diagnostic| diagnostic.severity == Severity::Error);
        Self::Sources(diagnostics)
    }

    /// For a number that counts from 1.
    pub(super) fn no_such(thing: &str, number: usize, count: usize) -> Self {
        Self::Request(match count {
            0 => format!("there is no {thing} here"),
            _ => format!("there is no {thing} {number}; they go from 1 to {count}"),
        })
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Run(error) => error.fmt(f),
            Self::Request(message) => f.write_str(message),
            Self::Sources(errors) => {
                f.write_str("the sources do not compile")?;
                errors.iter().take(1).try_for_each(|Diagnostic { place, message, .. }| {
                    write!(
                        f,
                        ": {}:{}: {message}",
                        place.source.name(),
                        place.source.line_at(place.span.start)
                    )
                })
            }
        }
    }
}

impl std::error::Error for Error {}

impl From<unlc_runtime::Error> for Error {
    fn from(error: unlc_runtime::Error) -> Self {
        Self::Run(error)
    }
}

/// The item with a number that counts from 1.
pub(super) fn numbered<'a, T>(items: &'a [T], number: usize, thing: &str) -> Result<&'a T, Error> {
    items.get(number.wrapping_sub(1)).ok_or_else(|| Error::no_such(thing, number, items.len()))
}
