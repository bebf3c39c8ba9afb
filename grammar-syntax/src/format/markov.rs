//! Rules are indented under their scheme, and the rows of a table stand in columns.

use super::page::{Gap, Page, STEP};
use super::{first_error, pieces};
use crate::markov::tokens::Token;
use crate::markov::{self, Row, Statement};
use crate::{At, SourceKind, Span, SyntaxError, lines};

pub fn write(page: &mut Page<'_>, kind: SourceKind) -> Result<(), SyntaxError> {
    let file = markov::parse_as(page.text, kind);
    first_error(file.errors)?;
    if file.is_plain {
        file.statements.iter().for_each(|statement| put_plain_rule(page, statement));
    } else {
        put_statements(page, &file.statements);
    }
    Ok(())
}

/// Blanks inside a side are letters, so only those around the arrow change.
fn put_plain_rule(page: &mut Page<'_>, statement: &At<Statement>) {
    let Statement::Row(row) = &statement.value else { return };
    for rule in &row.substitutions {
        let left = rule.left.items.span;
        let right = Span::new(rule.right.span.start - usize::from(rule.stops), rule.right.span.end);
        page.start(0);
        page.put_each(Gap::None, [left]);
        pieces::put_sign(page, Gap::ColumnOnRequest, left, right);
        page.put_each(Gap::Blank, [right]);
    }
}

fn put_statements(page: &mut Page<'_>, statements: &[At<Statement>]) {
    let text = page.text;
    let mut lines = lines::code(text).peekable();
    let (mut rule_indent, mut previous_columns) = (0, None);
    for (index, statement) in statements.iter().enumerate() {
        let span = statement.span;
        let next_start = statements.get(index + 1).map_or(text.len(), |next| next.span.start);
        let own_lines: Vec<Span> =
            std::iter::from_fn(|| lines.next_if(|line| line.start < next_start)).collect();
        let columns = Columns::of(statement);
        if previous_columns.replace(columns) != Some(columns) {
            page.start_grid();
        }
        page.start(if columns == Columns::None { 0 } else { rule_indent });
        if lines::keyword(text, span).0 == "word" {
            let rest = pieces::put_keyword(page, span);
            let spellings = pieces::put_assigned(page, rest);
            page.put(Gap::Blank, spellings);
        } else {
            put_tokens(page, span, columns);
        }
        match statement.value {
            Statement::Scheme(_) => rule_indent = STEP,
            Statement::Table(..) => put_rows(page, own_lines.get(1..).unwrap_or_default()),
            _ => {}
        }
    }
}

fn put_rows(page: &mut Page<'_>, rows: &[Span]) {
    let text = page.text;
    let mut has_columns = false;
    for &row in rows {
        page.start(STEP);
        let words = if lines::keyword(text, row).0 == "columns" {
            page.start_grid();
            has_columns = true;
            pieces::put_keyword(page, row)
        } else {
            let Some((key, words)) = lines::split_once(text, row, ':') else { continue };
            page.put_spaced(pieces::words_and_signs(text, key, ";|"), |before, after| {
                Gap::blank_unless(matches!(before, ";" | "|") || matches!(after, ";" | "|"))
            });
            pieces::put_sign(page, Gap::None, key, words);
            words
        };
        for (count, word) in lines::fields(text, words, char::is_whitespace).enumerate() {
            let gap = match count {
                _ if has_columns => Gap::Column(2),
                0 => Gap::Column(1),
                _ => Gap::Blank,
            };
            page.put(gap, word);
        }
    }
}

/// Where the author may align a statement with its neighbours.
#[derive(Clone, Copy, PartialEq)]
enum Columns {
    None,
    AfterLabel,
    ArrowAndConditions,
}

impl Columns {
    fn of(statement: &Statement) -> Self {
        match statement {
            Statement::Row(Row { label: Some(_), .. }) => Self::AfterLabel,
            Statement::Row(_) => Self::ArrowAndConditions,
            _ => Self::None,
        }
    }
}

fn put_tokens(page: &mut Page<'_>, span: Span, columns: Columns) {
    let (spans, tokens): (Vec<_>, Vec<_>) = lines::tokens::<Token<'_>>(page.text, span)
        .flatten()
        .map(|(start, token, end)| (Span::new(start, end), token))
        .unzip();
    let in_comparison = in_comparison(&tokens);
    let mut touches_next = false;
    for (index, (&token, &span)) in tokens.iter().zip(&spans).enumerate() {
        let before = index.checked_sub(1).map(|index| tokens[index]);
        let is_tight = match token {
            Token::Sign("&" | "|") => !in_comparison[index],
            _ => matches!(token, Token::Sign("[" | "*" | "/" | "%" | "..")),
        };
        let gap = match (before, token) {
            // At the start of a line, a blank makes these a declaration.
            (Some(Token::Name("word" | "words")), _) if starts_line(page.text, spans[index - 1]) => Gap::Kept,
            (Some(Token::Sign(":")), _) if columns == Columns::AfterLabel => Gap::ColumnOnRequest,
            (_, Token::Sign("->" | "where")) if columns == Columns::ArrowAndConditions => {
                Gap::ColumnOnRequest
            }
            (_, Token::Sign("]" | ")" | "," | ";" | ":")) => Gap::None,
            _ => Gap::blank_unless(touches_next || is_tight),
        };
        page.put(gap, span);
        let follows_operand = matches!(before, Some(Token::Name(_) | Token::Number(_) | Token::Sign(")")));
        touches_next = is_tight || token == Token::Sign("(") || token == Token::Sign("-") && !follows_operand;
    }
}

fn starts_line(text: &str, span: Span) -> bool {
    text[..span.start].chars().rev().take_while(|&c| c != '\n').all(char::is_whitespace)
}

/// For each token, whether its expression compares anything outside inner brackets. There `&` and `|`
/// join truths and have blanks around them; elsewhere they join sets.
fn in_comparison(tokens: &[Token<'_>]) -> Vec<bool> {
    let mut compares = vec![false; tokens.len() + 1];
    // An expression is known by the place where it starts.
    let (mut current, mut outer) = (0, Vec::new());
    let mut expressions = Vec::with_capacity(tokens.len());
    for (index, token) in tokens.iter().enumerate() {
        match token {
            Token::Sign("(" | "[") => outer.push(std::mem::replace(&mut current, index + 1)),
            Token::Sign(")" | "]") => current = outer.pop().unwrap_or(0),
            Token::Sign("," | ";" | ":" | "in") => current = index + 1,
            Token::Sign("=" | "!=" | "<" | "<=" | ">" | ">=") => compares[current] = true,
            _ => {}
        }
        expressions.push(current);
    }
    expressions.into_iter().map(|expression| compares[expression]).collect()
}
