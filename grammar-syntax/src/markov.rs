//! Markov schemes: plain `pattern -> replacement` files, and the full notation.

mod linear;
mod plain;
mod tables;
pub(crate) mod tokens;
mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, clippy::panic)]
    grammar,
    "/markov/grammar.rs"
);

pub use linear::to_linear;
pub use tree::*;

use crate::{At, SourceKind, Span, SyntaxError, lines};

pub const DECLARATIONS: [&str; 11] = [
    "accept",
    "alphabet",
    "include",
    "markers",
    "scheme",
    "symbols",
    "table",
    "values",
    "variables",
    "word",
    "words",
];

/// Parses a file whose lines end in `\n`. It is plain unless it starts with a declaration.
pub fn parse(text: &str) -> File {
    if is_plain(text) { plain::parse(text) } else { parse_full(text) }
}

pub fn is_plain(text: &str) -> bool {
    !lines::code(text).next().is_some_and(|line| is_declaration(text, line))
}

/// Parses a file in the way that its kind calls for.
pub fn parse_as(text: &str, kind: SourceKind) -> File {
    if kind == SourceKind::FullMarkov { parse_full(text) } else { parse(text) }
}

/// Parses a file in the full notation, whatever it starts with.
pub fn parse_full(text: &str) -> File {
    let mut file = File::default();
    let mut lines = lines::code(text).peekable();
    while let Some(mut span) = lines.next() {
        let statement = match lines::keyword(text, span).0 {
            "table" => {
                let is_row = |line: &Span| !is_declaration(text, *line) && !has_arrow(text, *line);
                let rows = std::iter::from_fn(|| lines.next_if(is_row));
                tables::table(text, span, rows.collect(), &mut file.errors)
            }
            "word" => tables::word(text, span),
            "words"
                if lines::keyword(text, lines::keyword(text, span).1)
                    == ("apart", Span::new(span.end, span.end)) =>
            {
                Ok(Statement::WordsApart)
            }
            _ => {
                while let Some(next) = lines.next_if(|&next| continues(text, span, next)) {
                    span.end = next.end;
                }
                statement(text, span)
            }
        };
        match statement {
            Ok(value) => file.statements.push(At { value, span }),
            Err(error) => file.errors.push(error),
        }
    }
    file
}

fn statement(text: &str, span: Span) -> Result<Statement, SyntaxError> {
    let parsed = grammar::StatementParser::new().parse(lines::tokens(text, span));
    parsed.map_err(|error| lines::explain(error, text, span))
}

fn has_arrow(text: &str, line: Span) -> bool {
    let mut previous = ' ';
    lines::find(text, line, |c| std::mem::replace(&mut previous, c) == '-' && c == '>' || c == '→').is_some()
}

fn is_declaration(text: &str, line: Span) -> bool {
    DECLARATIONS.contains(&lines::keyword(text, line).0) && !has_arrow(text, line)
}

fn continues(text: &str, statement: Span, next: Span) -> bool {
    let is_open = [";", ",", ":", "=", "->", "→"].iter().any(|sign| text[statement.range()].ends_with(sign));
    is_open && !is_declaration(text, next) || lines::keyword(text, next).0 == "where"
}
