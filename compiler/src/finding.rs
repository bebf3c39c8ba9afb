//! A diagnostic before it is tied to a file and given a severity.

use std::cell::Cell;
use std::cmp::Reverse;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use unlc_syntax::{At, ErrorKind, Span, SyntaxError};

use crate::{Code, Diagnostic, Place, Severity, Source};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    pub code: Code,
    pub span: (usize, usize),
    pub message: String,
    /// Another span in the same file, with a remark.
    related: Option<((usize, usize), String)>,
    help: Option<String>,
    /// A name within the span, and what could replace it.
    suggestion: Option<(String, String)>,
}

impl Finding {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            code,
            span: (span.start, span.end),
            message: message.into(),
            related: None,
            help: None,
            suggestion: None,
        }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn related(self, span: Span, remark: &str) -> Self {
        Self { related: Some(((span.start, span.end), remark.to_owned())), ..self }
    }

    /// Suggests the candidate that is nearest to `name`, if one is near enough to be a slip.
    pub fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        let (lower, length) = (name.to_lowercase(), name.chars().count());
        let tolerance = if length < 3 { 0 } else { (length / 3).clamp(1, 3) };
        // A UW is easily typed without its constraints.
        let completes =
            |candidate: &str| candidate.strip_prefix(name).is_some_and(|rest| rest.starts_with('('));
        let gap = |candidate: &str| candidate.chars().count().abs_diff(length);
        let near = candidates
            .into_iter()
            .filter(|&candidate| candidate != name && (gap(candidate) <= tolerance || completes(candidate)));
        // Between equally near names, the one that starts alike for longer is the likelier.
        let remoteness = |candidate: &'a str| {
            let shared = name.chars().zip(candidate.chars()).take_while(|(a, b)| a == b).count();
            let distance = if completes(candidate) {
                0
            } else {
                strsim::osa_distance(&lower, &candidate.to_lowercase())
            };
            (distance, Reverse(shared), gap(candidate), candidate)
        };
        let nearest = near.map(remoteness).min().filter(|&(distance, ..)| distance <= tolerance);
        Self { suggestion: nearest.map(|(.., candidate)| (name.to_owned(), candidate.to_owned())), ..self }
    }

    pub fn within(self, source: &Arc<Source>) -> Diagnostic {
        let place = |(start, end)| Place { source: Arc::clone(source), span: start..end };
        // Editors put the suggestion in the place, so that must be the name and no more.
        let (written, start) = (source.text().get(self.span.0..self.span.1).unwrap_or_default(), self.span.0);
        let slip = self.suggestion.and_then(|(name, near)| {
            let is_alone = |&at: &usize| {
                !written[..at].ends_with(char::is_alphanumeric)
                    && !written[at + name.len()..].starts_with(char::is_alphanumeric)
            };
            let at = start + written.rmatch_indices(&name).map(|found| found.0).find(is_alone)?;
            Some(((at, at + name.len()), near))
        });
        let (span, suggestion) = slip.unzip();
        Diagnostic {
            severity: if self.code.is_lint() { Severity::Warning } else { Severity::Error },
            code: self.code,
            message: self.message,
            place: place(span.unwrap_or(self.span)),
            related: self.related.map(|(span, remark)| (place(span), remark)),
            help: self.help,
            suggestion,
        }
    }
}

impl From<SyntaxError> for Finding {
    fn from(error: SyntaxError) -> Self {
        let code = match error.kind {
            ErrorKind::Unexpected => Code::UnexpectedText,
            ErrorKind::Unbalanced => Code::UnbalancedBracket,
            ErrorKind::MissingTerminator => Code::MissingTerminator,
            ErrorKind::TooDeep => Code::TooComplex,
            ErrorKind::MalformedEntry => Code::MalformedEntry,
            ErrorKind::MalformedExample => Code::MalformedExample,
        };
        Self { help: error.help.map(str::to_owned), ..Self::new(code, error.span, error.message) }
    }
}

/// A suggestion reads every candidate, so where those can be many, only the first mistakes get one.
#[derive(Default)]
pub struct Suggestions(Cell<usize>);

impl Suggestions {
    const MOST: usize = 100;

    pub fn start_again(&self) {
        self.0.set(0);
    }

    pub fn among<I: Iterator>(&self, candidates: I) -> std::iter::Take<I> {
        candidates.take(if self.0.replace(self.0.get() + 1) < Self::MOST { usize::MAX } else { 0 })
    }
}

/// The result of a pass over one rule: the first error ends it.
pub type Checked<T> = Result<T, Box<Finding>>;

pub fn malformed(span: Span, message: impl Into<String>) -> Box<Finding> {
    Box::new(Finding::new(Code::MalformedRule, span, message))
}

pub fn unknown<'a>(
    name: &At<impl AsRef<str>>,
    what: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Box<Finding> {
    let text = name.value.as_ref();
    Box::new(
        Finding::new(Code::UnknownName, name.span, format!("`{text}` is not {what}")).suggest(text, known),
    )
}

pub fn duplicate(name: &At<String>) -> Box<Finding> {
    Box::new(Finding::new(Code::DuplicateName, name.span, format!("`{}` is already defined", name.value)))
}
