//! How a command ends when it does not succeed.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use unlc_runtime::Error;

pub enum Failure {
    /// Errors in sources or input, which have been printed.
    Reported,
    Error(String),
    WrongCall(String),
    ClosedPipe,
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn at(path: &Path, error: impl Display) -> Self {
        Self::Error(format!("{}: {error}", path.display()))
    }

    /// Prints the failure, and returns the exit status.
    pub fn report(self) -> u8 {
        let (message, status) = match self {
            Self::Reported => return 1,
            Self::ClosedPipe => return 0,
            Self::Error(message) => (message, 1),
            Self::WrongCall(message) => (message, 2),
        };
        tell(format_args!("error: {message}\n"));
        status
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::UnknownLanguage { .. }
            | Error::UnknownDomain { .. }
            | Error::Lacks { .. }
            | Error::UnknownTag { .. }
            | Error::ConflictingTags { .. } => Self::WrongCall(error.to_string()),
            _ => Self::Error(error.to_string()),
        }
    }
}

/// Writes to standard error. If that is closed, there is nobody left to tell.
pub fn tell(text: impl Display) {
    _ = io::stderr().write_all(text.to_string().as_bytes());
}

pub fn print(text: impl AsRef<[u8]>) -> Outcome {
    let mut out = io::stdout().lock();
    out.write_all(text.as_ref()).and_then(|()| out.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Error(format!("cannot write the output: {error}")),
    })
}
