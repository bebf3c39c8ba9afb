//! Files of `pattern -> replacement` lines.

use super::tree::{File, Item, Row, Side, Statement, Substitution};
use crate::{At, Span, lines};

pub fn parse(text: &str) -> File {
    let mut file = File { is_plain: true, ..File::default() };
    let mut end = 0;
    for raw in text.split_inclusive('\n') {
        let span = lines::trimmed(text, Span::new(end, end + raw.len()));
        end += raw.len();
        let line = &text[span.range()];
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        match arrow(line) {
            Some((start, end)) => {
                let (left, right) =
                    (Span::new(span.start, span.start + start), Span::new(span.start + end, span.end));
                file.statements.push(At { value: rule(text, left, right), span });
            }
            None => file.errors.push(lines::unexpected(span, "this line has no ` -> `").with_help(
                "a plain rule is `pattern -> replacement`, with blanks around the arrow; \
                 a file in the full notation starts with a declaration such as `scheme NAME`",
            )),
        }
    }
    file
}

/// Only an arrow that stands alone counts, since patterns may hold arrows too.
fn arrow(line: &str) -> Option<(usize, usize)> {
    let arrows = ["->", "→"].into_iter().flat_map(|arrow| line.match_indices(arrow));
    let is_apart = |neighbour: Option<char>| neighbour.is_none_or(char::is_whitespace);
    arrows
        .map(|(start, arrow)| (start, start + arrow.len()))
        .filter(|&(start, end)| {
            is_apart(line[..start].chars().next_back()) && is_apart(line[end..].chars().next())
        })
        .min_by_key(|&(start, _)| (start == 0, start))
}

fn rule(text: &str, left: Span, right: Span) -> Statement {
    let (left, mut right) = (lines::trimmed(text, left), lines::trimmed(text, right));
    let stops = text[right.range()].starts_with('.');
    right.start += usize::from(stops);
    let letters = |span: Span| {
        (span.start < span.end).then(|| At { value: Item::Letters(text[span.range()].to_owned()), span })
    };
    let pattern = letters(left).unwrap_or(At { value: Item::Start, span: left });
    let substitution = Substitution {
        left: Side { items: At { value: vec![pattern], span: left }, conditions: Vec::new() },
        right: At { value: Some(letters(right).into_iter().collect()), span: right },
        stops,
    };
    Statement::Row(Row { label: None, substitutions: vec![substitution] })
}
