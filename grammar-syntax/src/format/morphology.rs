//! Bodies are indented, and the further cases of a definition stand under its `=`.

use super::page::{Gap, Page, STEP};
use super::{first_error, pieces};
use crate::morphology::tokens::Token;
use crate::morphology::{self, Statement};
use crate::{Span, SyntaxError, lines};

pub fn write(page: &mut Page<'_>) -> Result<(), SyntaxError> {
    let text = page.text;
    let file = morphology::parse(text);
    first_error(file.errors)?;
    let mut lines = lines::code(text).peekable();
    let mut statements = file.statements.iter().peekable();
    while let (Some(statement), Some(heading)) = (statements.next(), lines.next()) {
        let next_heading = statements.peek().map(|next| next.span);
        let body = std::iter::from_fn(|| lines.next_if(|&line| Some(line) != next_heading));
        page.start(0);
        put_statement(page, statement, heading, body);
    }
    Ok(())
}

fn put_statement(
    page: &mut Page<'_>,
    statement: &Statement,
    heading: Span,
    body: impl Iterator<Item = Span>,
) {
    let text = page.text;
    match statement {
        Statement::Let(_) => {
            put_definition(page, heading);
            body.for_each(|line| put_tokens(page, line));
        }
        Statement::Harmony(..) | Statement::Accept { .. } => {
            put_tokens(page, heading);
            put_body(page, body, put_tokens);
        }
        Statement::Letters(..) => {
            let rest = pieces::put_keyword(page, heading);
            let letters = pieces::put_assigned(page, rest);
            put_letters(page, letters);
            put_body(page, body, put_letters);
        }
        Statement::Paradigm(_) => {
            put_heading(page, heading, put_tokens, |page, tags| page.put_each(Gap::Blank, [tags]));
            put_definitions(page, body);
        }
        Statement::Stems { .. } if lines::keyword(text, heading).0 == "word" => {
            put_heading(page, heading, put_stems, put_tokens);
            put_definitions(page, body);
        }
        Statement::Stems { .. } => {
            put_heading(page, heading, put_tokens, put_stems);
            put_body(page, body, put_stems);
        }
    }
}

type Writer = fn(&mut Page<'_>, Span);

/// Writes a keyword, and what stands before and after a colon.
fn put_heading(page: &mut Page<'_>, line: Span, put_before: Writer, put_after: Writer) {
    let rest = pieces::put_keyword(page, line);
    let Some((before, after)) = lines::split_once(page.text, rest, ':') else {
        return put_before(page, rest);
    };
    put_before(page, before);
    pieces::put_sign(page, Gap::None, before, after);
    put_after(page, after);
}

fn put_body(page: &mut Page<'_>, body: impl Iterator<Item = Span>, put_line: Writer) {
    for line in body {
        page.start(STEP);
        put_line(page, line);
    }
}

fn put_definitions(page: &mut Page<'_>, body: impl Iterator<Item = Span>) {
    for (count, line) in body.enumerate() {
        if count > 0 && page.source(line).starts_with('|') {
            put_tokens(page, line);
        } else {
            page.start(STEP);
            put_definition(page, line);
        }
    }
}

fn put_definition(page: &mut Page<'_>, line: Span) {
    let text = page.text;
    let Some((left, right)) = lines::split_once(text, line, '=') else { return };
    if lines::keyword(text, left).0 == "let" {
        page.put_each(Gap::Blank, pieces::words(text, left));
    } else {
        let cells = pieces::cut(text, left, |rest| lines::find(text, rest, |c| c == ','));
        page.put_spaced(cells.map(|cell| lines::trimmed(text, cell)), |before, after| {
            match (before, after) {
                // Blanks between two commas are a cell.
                (",", ",") => Gap::Kept,
                _ => Gap::blank_unless(after == ","),
            }
        });
    }
    pieces::put_sign(page, Gap::Blank, left, right);
    page.hang_here();
    put_tokens(page, right);
}

fn put_tokens(page: &mut Page<'_>, span: Span) {
    page.put_spaced(pieces::tokens::<Token<'_>>(page.text, span), |before, after| match after {
        "*" => Gap::None,
        _ => pieces::punctuation(before, after),
    });
}

fn put_letters(page: &mut Page<'_>, span: Span) {
    page.put_each(Gap::Blank, lines::fields(page.text, span, char::is_whitespace));
}

fn put_stems(page: &mut Page<'_>, span: Span) {
    page.put_spaced(pieces::words_and_signs(page.text, span, "(),"), pieces::punctuation);
}
