//! Tables of words. Their rows are data, in which any text without blanks is a word.

use super::tree::{Family, Statement, TableCell};
use crate::lines::{self, Name, unexpected};
use crate::{Span, SyntaxError};

const NO_WORD: &str = "_";

/// A bad row is added to `errors`, and the table keeps its other rows.
pub fn table(
    text: &str,
    heading: Span,
    rows: Vec<Span>,
    errors: &mut Vec<SyntaxError>,
) -> Result<Statement, SyntaxError> {
    let mut statement = super::statement(text, heading)?;
    let Statement::Table(_, cells) = &mut statement else { return Ok(statement) };
    let mut columns = Vec::new();
    for line in rows {
        match lines::keyword(text, line) {
            ("columns", keys) => columns = lines::fields(text, keys, char::is_whitespace).collect(),
            _ => errors.extend(row(text, line, &columns, cells).err()),
        }
    }
    Ok(statement)
}

/// `word NAME = a/b` is a table without indexes.
pub fn word(text: &str, line: Span) -> Result<Statement, SyntaxError> {
    let parts = lines::split_once(text, lines::keyword(text, line).1, '=');
    let is_one_field = |span| lines::fields(text, span, char::is_whitespace).count() == 1;
    let Some((name, written)) = parts.filter(|&(name, written)| is_one_field(name) && is_one_field(written))
    else {
        return Err(unexpected(line, "expected `word NAME = spelling`, with `/` before each variant"));
    };
    let cell = TableCell { numbers: Vec::new(), values: Vec::new(), spellings: spellings(text, written)? };
    Ok(Statement::Table(Family { name: lines::word(text, name)?, indexes: Vec::new() }, vec![cell]))
}

fn row(text: &str, line: Span, columns: &[Span], cells: &mut Vec<TableCell>) -> Result<(), SyntaxError> {
    let (key, words) = lines::split_once(text, line, ':')
        .ok_or_else(|| unexpected(line, "a row of a table is its indexes, `:` and its words"))?;
    let words: Vec<Span> = lines::fields(text, words, char::is_whitespace).collect();
    if words.is_empty() || !columns.is_empty() && words.len() != columns.len() {
        let message = format!(
            "the count of words in this row is {}, and should be {}",
            words.len(),
            columns.len().max(1)
        );
        return Err(unexpected(line, message).with_help("write `_` where there is no word"));
    }
    for (column, &written) in words.iter().enumerate().filter(|(_, word)| &text[word.range()] != NO_WORD) {
        let mut cell =
            TableCell { numbers: Vec::new(), values: Vec::new(), spellings: spellings(text, written)? };
        let keys = [key].into_iter().chain(columns.get(column).copied());
        for part in keys.flat_map(|key| lines::fields(text, key, |c| c.is_whitespace() || ";|".contains(c))) {
            match text[part.range()].parse() {
                Ok(number) => cell.numbers.push(number),
                Err(_) => cell.values.push(lines::word(text, part)?),
            }
        }
        if columns.is_empty() && column > 0 {
            let last = cell.numbers.last_mut().ok_or_else(|| {
                unexpected(
                    written,
                    "a row has several words only under `columns`, or if it starts with a number",
                )
            })?;
            *last = last.saturating_add_unsigned(column as u32);
        }
        cells.push(cell);
    }
    Ok(())
}

fn spellings(text: &str, span: Span) -> Result<Vec<Name>, SyntaxError> {
    let spellings: Vec<Name> = lines::fields(text, span, |c| c == '/')
        .map(|part| lines::word(text, part))
        .collect::<Result<_, _>>()?;
    if spellings.is_empty() || spellings.iter().any(|spelling| spelling.is_empty()) {
        return Err(unexpected(span, "a word needs at least one letter"));
    }
    Ok(spellings)
}
