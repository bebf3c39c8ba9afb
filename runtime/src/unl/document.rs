//! The pieces of a document around its graphs.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use super::{Graph, body};

/// What [`DocumentReader`](super::DocumentReader) hands out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Item {
    /// A sentence.
    Sentence(Sentence),
    /// A `[D]` or `[P]` tag, or the closing tag of one, as written.
    Tag(String),
}

/// One sentence of a document. Its graph is parsed on demand, so that threads can share the work.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Sentence {
    /// What follows `S:`, if anything.
    pub id: String,
    /// The line on which the sentence starts, from 1.
    pub line: usize,
    /// The source text and the translations.
    pub texts: Vec<SentenceText>,
    /// The lines of the graph, joined by `\n`.
    pub(super) body: String,
    pub(super) body_lines: Vec<usize>,
    pub(super) error: Option<DocumentError>,
}

/// A sentence in a natural language.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SentenceText {
    /// What stands between the braces of the opening tag: `org:en` for a source, `fr` for a translation.
    pub tag: String,
    /// The text.
    pub text: String,
}

/// A sentence that could not be read. The other sentences of the document are unaffected.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct DocumentError {
    /// The line, from 1.
    pub line: usize,
    /// What is wrong.
    pub message: String,
}

impl DocumentError {
    pub(super) fn new(line: usize, message: impl Into<String>) -> Self {
        Self { line, message: message.into() }
    }
}

/// In a text, these would end it early, so each gets a backslash before it.
pub(super) const ESCAPED: [&str; 3] = ["{/", "{unl", "[/S]"];

impl Sentence {
    /// A sentence with an id and its source text, ready to be written with a graph.
    pub fn new(id: impl Into<String>, language: &str, text: impl Into<String>) -> Self {
        let source = SentenceText { tag: format!("org:{language}"), text: text.into() };
        Self { id: id.into(), texts: vec![source], ..Self::default() }
    }

    /// The source text, if the document gives it.
    pub fn source(&self) -> Option<&str> {
        self.texts.iter().find(|text| text.tag.starts_with("org")).map(|text| text.text.as_str())
    }

    /// The lines of the graph, each with its number.
    #[doc(hidden)]
    pub fn graph_lines(&self) -> impl Iterator<Item = (usize, &str)> {
        self.body_lines.iter().copied().zip(self.body.split('\n'))
    }

    /// Parses the graph.
    pub fn graph(&self) -> Result<Graph, DocumentError> {
        self.error.clone().map_or(Ok(()), Err)?;
        checked(body::parse(self.graph_lines())?, self.line)
    }

    /// The sentence as it stands in a document, from `[S]` to `[/S]`, with this graph.
    pub fn with_graph(&self, graph: &Graph) -> impl Display {
        fmt::from_fn(move |f| {
            writeln!(f, "[S{}{}]", if self.id.is_empty() { "" } else { ":" }, self.id)?;
            self.texts.iter().try_for_each(|text| text.fmt(f))?;
            writeln!(f, "{{unl}}\n{graph}{{/unl}}\n[/S]")
        })
    }
}

impl Display for SentenceText {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{{{}}}", self.tag)?;
        if self.text.contains(['{', '[']) {
            writeln!(
                f,
                "{}",
                ESCAPED.iter().fold(self.text.clone(), |text, tag| text.replace(tag, &format!("\\{tag}")))
            )?;
        } else {
            writeln!(f, "{}", self.text)?;
        }
        writeln!(f, "{{/{}}}", self.tag.split([':', '=']).next().unwrap_or_default())
    }
}

/// Reads the lines of one graph, without the tags around them.
impl FromStr for Graph {
    type Err = DocumentError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        checked(body::parse((1..).zip(text.lines()))?, 1)
    }
}

fn checked(graph: Graph, line: usize) -> Result<Graph, DocumentError> {
    match graph.circular_scope() {
        Some(scope) => {
            Err(DocumentError::new(line, format!("a scope lies inside itself, at or around `:{}`", scope.id)))
        }
        None => Ok(graph),
    }
}
