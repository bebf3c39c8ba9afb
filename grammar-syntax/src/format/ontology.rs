//! Declarations start in the first column, and the lines of a synset are indented.

use super::page::{Gap, Page};
use super::{first_error, phrases, pieces};
use crate::ontology::tokens::Token;
use crate::ontology::{self, Statement};
use crate::{Span, SyntaxError, lines};

const BODY_INDENT: usize = 4;

pub fn write(page: &mut Page<'_>) -> Result<(), SyntaxError> {
    let file = ontology::parse(page.text);
    first_error(file.errors)?;
    let mut statements = file.statements.iter().peekable();
    for line in lines::code_before_slashes(page.text) {
        let statement = statements.next_if(|statement| statement.span == line);
        page.start(if statement.is_some() { 0 } else { BODY_INDENT });
        match statement.map(|statement| &statement.value) {
            Some(Statement::Link { from, .. }) => put_link(page, line, from.span),
            Some(Statement::Attribute { form, .. }) => {
                put_declaration(page, line, form.as_ref().map(|form| form.span))
            }
            Some(_) => put_declaration(page, line, None),
            None => put_body_line(page, line),
        }
    }
    Ok(())
}

fn put_link(page: &mut Page<'_>, line: Span, from: Span) {
    let text = page.text;
    let Some((left, right)) = lines::split_once(text, line, '=') else { return };
    page.put_each(Gap::None, pieces::words(text, Span::new(left.start, from.start)));
    page.put_each(Gap::None, [from, Span::new(left.end - 1, left.end)]);
    pieces::put_sign(page, Gap::Blank, left, right);
    put_names(page, right);
}

fn put_declaration(page: &mut Page<'_>, line: Span, form: Option<Span>) {
    let rest = pieces::put_keyword(page, line);
    let (head, description) = ontology::split(page.text, rest, '=');
    put_names(page, Span::new(head.start, form.map_or(head.end, |form| form.start)));
    form.into_iter().for_each(|form| phrases::put_tokens(page, form));
    if let Some(description) = description {
        pieces::put_sign(page, Gap::Blank, head, description);
        if lines::keyword(page.text, line).0 == "marker" {
            put_names(page, description);
        } else {
            page.put_each(Gap::Blank, pieces::words(page.text, description));
        }
    }
}

/// A name keeps the blanks in its brackets, since they are part of the UW.
fn put_names(page: &mut Page<'_>, span: Span) {
    let text = page.text;
    let end_of_name = |rest| ontology::find_outside(text, rest, |c| c.is_whitespace() || ",:".contains(c));
    page.put_spaced(pieces::cut(text, span, end_of_name), |_, after| {
        Gap::blank_unless(matches!(after, "," | ":"))
    });
}

fn put_body_line(page: &mut Page<'_>, line: Span) {
    let text = page.text;
    let Some((label, rest)) = lines::split_once(text, line, ':') else {
        return put_expression(page, line, true);
    };
    put_names(page, label);
    pieces::put_sign(page, Gap::None, label, rest);
    if page.source(label).starts_with(|c: char| c.is_ascii_digit()) {
        put_names(page, rest);
    } else {
        put_expression(page, rest, false);
    }
}

fn put_expression(page: &mut Page<'_>, span: Span, mut starts_line: bool) {
    page.put_spaced(pieces::tokens::<Token<'_>>(page.text, span), |before, after| {
        // A blank would turn the line into a declaration.
        let is_keyword =
            std::mem::take(&mut starts_line) && matches!(before, "synset" | "grammatical_attribute");
        Gap::blank_unless(is_keyword || matches!(before, "(" | "^") || matches!(after, ")" | "?"))
    });
}
