//! Places in source text, and the errors that point at them.

use std::ops::{Deref, Range};

/// A range of bytes in one source text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// Where a slice lies in the text that it was borrowed from.
    pub fn of(slice: &str, text: &str) -> Option<Self> {
        let start = slice.as_ptr().addr().checked_sub(text.as_ptr().addr())?;
        (start + slice.len() <= text.len()).then(|| Self::new(start, start + slice.len()))
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// A value with its place. Equality ignores the place, so reprinted source gives an equal tree.
#[derive(Clone, Debug)]
pub struct At<T> {
    pub value: T,
    pub span: Span,
}

impl<T> At<T> {
    pub fn new(value: T, start: usize, end: usize) -> Self {
        Self { value, span: Span::new(start, end) }
    }
}

impl<T: PartialEq> PartialEq for At<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T> Deref for At<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

/// The kinds of syntax error, each of which has its own diagnostic code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Unexpected,
    Unbalanced,
    MissingTerminator,
    TooDeep,
    MalformedEntry,
    MalformedExample,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub kind: ErrorKind,
    pub span: Span,
    pub message: String,
    pub help: Option<&'static str>,
}

impl SyntaxError {
    pub(crate) fn new(kind: ErrorKind, span: Span, message: impl Into<String>) -> Self {
        Self { kind, span, message: message.into(), help: None }
    }

    pub(crate) fn with_help(self, help: &'static str) -> Self {
        Self { help: Some(help), ..self }
    }
}
