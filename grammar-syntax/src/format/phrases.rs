//! A child of a phrase rule is written as one word, and further alternatives stand under the arrow.

use super::page::{Gap, Page};
use super::{first_error, pieces};
use crate::phrases::tokens::Token;
use crate::phrases::{self, Statement};
use crate::{Span, SyntaxError, lines};

pub fn write(page: &mut Page<'_>) -> Result<(), SyntaxError> {
    let text = page.text;
    let file = phrases::parse(text);
    first_error(file.errors)?;
    let mut statements = file.statements.iter().peekable();
    for mut line in lines::code_before_slashes(text) {
        if let Some(statement) = statements.next_if(|statement| statement.span == line) {
            page.start(0);
            if !matches!(statement.value, Statement::Rule(_)) {
                line = pieces::put_keyword(page, line);
            }
            if matches!(statement.value, Statement::Category { .. } | Statement::Weight(..)) {
                line = pieces::put_assigned(page, line);
            }
        }
        put_tokens(page, line);
    }
    Ok(())
}

pub fn put_tokens(page: &mut Page<'_>, span: Span) {
    let (mut touches_next, mut is_in_brackets) = (false, false);
    for (start, token, end) in lines::tokens::<Token<'_>>(page.text, span).flatten() {
        let touches = touches_next || matches!(token, Token::Sign("[" | "]" | ")" | "?" | ":" | "=" | ","));
        page.put(Gap::blank_unless(touches), Span::new(start, end));
        match token {
            Token::Sign(bracket @ ("[" | "]")) => is_in_brackets = bracket == "[",
            Token::Sign("->") => page.hang_here(),
            _ => {}
        }
        touches_next = match token {
            Token::Sign("+") => is_in_brackets,
            Token::Sign(sign) => matches!(sign, "[" | "(" | ":" | "=" | "^" | "~"),
            // With a digit after it, it would be a weight.
            Token::Argument(_) => !page.text[end..].trim_start().starts_with(|c: char| c.is_ascii_digit()),
            _ => false,
        };
    }
}
