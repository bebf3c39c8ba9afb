//! Cuts a rule file into statements, and finds the next good one after an error.

use lalrpop_util::ParseError;

use super::tokens::{Token, Tokens};
use super::tree::{File, Rule, RuleSet, Statement, StatementKind};
use super::{directives, grammar};
use crate::{ErrorKind, Span, SyntaxError};

/// How deep brackets may nest unless the project says otherwise.
pub const DEFAULT_NESTING: usize = 64;

/// How many lines of a broken rule are searched for the start of a good one.
const RECOVERY_LINES: usize = 50;

/// Parses a rule file whose lines end in `\n`.
pub fn parse(text: &str, nesting: usize) -> File {
    let mut file = File::default();
    let mut start = skip_blanks(text, 0);
    while start < text.len() {
        let (kind, end) = statement(text, start, nesting).unwrap_or_else(|error| {
            let (error, end) = recover(text, start, nesting, error);
            file.errors.push(error);
            (StatementKind::Invalid, end)
        });
        let comment = Span::new(end, line_end(text, end));
        file.statements.push(Statement { kind, span: Span::new(start, end), comment });
        start = skip_blanks(text, comment.end);
    }
    file
}

/// Parses the rule that starts at `start`, and returns it with its end.
pub fn parse_rule(text: &str, start: usize, nesting: usize) -> Result<(Rule, usize), SyntaxError> {
    let (name, start) = directives::rule_name(text, start)?;
    let mut tokens = Tokens::new(text, start, nesting, false);
    match grammar::RuleParser::new().parse(&mut tokens) {
        Ok(rule) => Ok((Rule { name, ..rule }, tokens.end)),
        Err(error) => Err(explain(error, text, &tokens)),
    }
}

/// Parses the rule set that starts at `start`, and returns it with its end.
pub fn parse_rule_set(text: &str, start: usize) -> Result<(RuleSet, usize), SyntaxError> {
    let mut tokens = Tokens::new(text, start, DEFAULT_NESTING, true);
    match grammar::RuleSetParser::new().parse(&mut tokens) {
        Ok(set) => Ok((set, tokens.end)),
        Err(error) => Err(explain(error, text, &tokens)),
    }
}

fn statement(text: &str, start: usize, nesting: usize) -> Result<(StatementKind, usize), SyntaxError> {
    if text[start..].starts_with([';', '#']) {
        return Ok((StatementKind::Comment, start));
    }
    match directives::directive(text, start) {
        Some(result) => result.map(|(directive, end)| (StatementKind::Directive(directive), end)),
        None => parse_rule(text, start, nesting).map(|(rule, end)| (StatementKind::Rule(rule), end)),
    }
}

/// Decides where a broken statement ends. A rule may span lines, so one that lacks its `;` or a
/// bracket fails only in the next rule; then the error belongs to the text before that rule.
fn recover(text: &str, start: usize, nesting: usize, error: SyntaxError) -> (SyntaxError, usize) {
    let mut end = line_end(text, start);
    for _ in 0..RECOVERY_LINES {
        let next = skip_blanks(text, end);
        if next > error.span.start || next == text.len() {
            break;
        }
        if statement(text, next, nesting).is_ok() {
            return (statement(&text[..end], start, nesting).err().unwrap_or(error), end);
        }
        end = line_end(text, next);
    }
    end = line_end(text, error.span.start.max(end));
    while continues_rule_set(&text[skip_blanks(text, end)..]) {
        end = line_end(text, skip_blanks(text, end));
    }
    (error, end)
}

fn continues_rule_set(line: &str) -> bool {
    line.find(['(', ')', '{', ';', '#', ':', '\n'])
        .is_some_and(|at| line[at..].starts_with(":=") || line.starts_with(')'))
}

fn explain(error: ParseError<usize, Token<'_>, SyntaxError>, text: &str, tokens: &Tokens<'_>) -> SyntaxError {
    let unclosed = tokens.open.last().map(|&opener| {
        SyntaxError::new(
            ErrorKind::Unbalanced,
            opener,
            format!("this `{}` is never closed", &text[opener.range()]),
        )
    });
    let (span, token, expected) = match error {
        ParseError::User { error } => return error,
        ParseError::InvalidToken { .. } | ParseError::UnrecognizedEof { .. } => {
            return unclosed.unwrap_or_else(|| {
                SyntaxError::new(
                    ErrorKind::MissingTerminator,
                    Span::new(tokens.end, tokens.end),
                    "the rule has no end",
                )
                .with_help(
                    "a rule is `left := right;` or `pattern = weight;`, and a comment line starts with `;`",
                )
            });
        }
        ParseError::ExtraToken { token: (start, token, end) } => (Span::new(start, end), token, Vec::new()),
        ParseError::UnrecognizedToken { token: (start, token, end), expected } => {
            (Span::new(start, end), token, expected)
        }
    };
    if let (Token::Becomes | Token::Semicolon, Some(unclosed)) = (token, unclosed) {
        return unclosed;
    }
    let message = format!("unexpected `{}`; expected {}", &text[span.range()], describe(&expected));
    let error = SyntaxError::new(ErrorKind::Unexpected, span, message);
    if expected == ["\"(\"", "\":\""] {
        return error.with_help("a name here starts a relation; a tag stands inside a node, after a comma");
    }
    error
}

/// Words for the tokens that the parser would have taken.
fn describe(expected: &[String]) -> String {
    let mut names: Vec<String> = Vec::new();
    let has = |name: &str| expected.iter().any(|token| token == name);
    if has("index") && has("headword") {
        return "a tag, a string, a headword, an index or a term".to_owned();
    }
    for token in expected {
        names.push(match token.as_str() {
            "word" if has("\"(\"") => "a relation".to_owned(),
            "word" => "a name".to_owned(),
            "string" => "a quoted string".to_owned(),
            "index" => "an index".to_owned(),
            "headword" => "a place in `[ ]`".to_owned(),
            "regex" | "set_name" | "uw" | "\"+\"" | "\"-\"" | "\"^\"" | "\"{\"" | "\":\"" => continue,
            symbol => symbol.replace('"', "`"),
        });
    }
    match names.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
        None => "the end of the rule".to_owned(),
    }
}

fn skip_blanks(text: &str, at: usize) -> usize {
    text.len() - text[at..].trim_start().len()
}

fn line_end(text: &str, at: usize) -> usize {
    text[at..].find('\n').map_or(text.len(), |length| at + length)
}
