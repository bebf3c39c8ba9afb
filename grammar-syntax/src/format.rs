//! The formatter. It changes only blanks and empty lines.
//!
//! Each language cuts its statements into pieces, and says what gap stands before each. `page` puts
//! them on their lines, and takes whatever lies between two lines for comments.

mod columns;
mod dictionary;
mod document;
mod examples;
mod markov;
mod morphology;
mod ontology;
mod page;
mod phrases;
mod pieces;
mod rules;
mod sameness;

use self::page::Page;
use crate::lines::unexpected;
use crate::{SourceKind, Span, SyntaxError};

/// The canonical layout of a file whose lines end in `\n`, or its first error.
///
/// `nesting` is how deep the brackets of a rule may nest.
pub fn format(text: &str, kind: SourceKind, nesting: usize) -> Result<String, SyntaxError> {
    let mut page = Page::new(text);
    match kind {
        SourceKind::Dictionary => dictionary::write(&mut page)?,
        SourceKind::Rules | SourceKind::Normalization | SourceKind::Tagset => {
            rules::write(&mut page, nesting)?
        }
        SourceKind::Morphology => morphology::write(&mut page)?,
        SourceKind::Markov | SourceKind::FullMarkov => markov::write(&mut page, kind)?,
        SourceKind::Ontology => ontology::write(&mut page)?,
        SourceKind::Phrases => phrases::write(&mut page)?,
        SourceKind::Examples => examples::write(&mut page)?,
        SourceKind::Document if !document::is_web_page(text) => document::write(&mut page),
        SourceKind::Document | SourceKind::Manifest => return Ok(text.to_owned()),
    }
    let formatted = page.finish();
    if formatted == text || sameness::holds(text, &formatted, kind, nesting) {
        return Ok(formatted);
    }
    Err(unexpected(Span::default(), "formatting would change what this file means, so it was left as it is")
        .with_help("this is a bug in unlc, and not a mistake in the file"))
}

/// Fails with the error that stands first in the file.
fn first_error(errors: Vec<SyntaxError>) -> Result<(), SyntaxError> {
    errors.into_iter().min_by_key(|error| error.span.start).map_or(Ok(()), Err)
}
