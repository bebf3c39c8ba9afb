//! Markov schemes, plain or in the full notation.

mod rows;

use unlc_syntax::markov::{self, Family, Member, Statement, TableCell};
use unlc_syntax::{At, SourceKind, Span};

use super::Collector;
use super::prose::{all, any, code, codes, counted, quoted};

pub(super) fn explain(text: &str, kind: SourceKind, collector: &mut Collector<'_>) {
    let file = markov::parse_as(text, kind);
    for At { value: statement, span } in &file.statements {
        let mut span = *span;
        if let Statement::Table(family, cells) = statement
            && !family.indexes.is_empty()
        {
            for cell in cells {
                let (Some(first), Some(last)) = (cell.spellings.first(), cell.spellings.last()) else {
                    continue;
                };
                collector.offer(Span::new(first.span.start, last.span.end), || table_cell(family, cell));
                // A table's own span is only its heading.
                span.end = span.end.max(last.span.end);
            }
        }
        collector.offer(span, || words(text, &file, statement));
    }
}

fn words(text: &str, file: &markov::File, statement: &Statement) -> Option<String> {
    Some(match statement {
        Statement::Row(row) => rows::words(text, file, row)?,
        Statement::Include(path) => {
            format!("**Includes** {} here, unless it is already included.", code(path))
        }
        Statement::Scheme(name) => format!(
            "**The scheme** {} has the rules below. It applies the first rule whose left side occurs in the word, \
             and starts again, until a rule stops it or none applies.",
            code(name)
        ),
        Statement::Values(category, values) => format!(
            "**The category** {} has the values {}. An index of this kind holds a set of them.",
            code(category),
            all(codes(values))
        ),
        Statement::Symbols(families) => {
            format!(
                "**Declares** {} as symbols. Each counts as one letter.",
                all(families.iter().map(family))
            )
        }
        Statement::Markers(families) => format!(
            "**Declares** {} as markers, which rules write and input never holds.",
            all(families.iter().map(family))
        ),
        Statement::Alphabet(name, members) => {
            let members = members.iter().map(|member| match &member.value {
                Member::Letters(letters) => format!("the letters of {}", quoted(letters)),
                Member::Range(first, last) => {
                    format!("the letters from {} to {}", quoted(first), quoted(last))
                }
                Member::Named(name) => code(name),
            });
            format!("**The alphabet** {} holds {}.", code(name), all(members))
        }
        Statement::Variables(names, alphabet) => format!(
            "**In a rule**, {} stands for any one symbol of {}, and for the same one throughout.",
            any(codes(names)),
            code(alphabet)
        ),
        Statement::Table(table, cells) => match &cells[..] {
            [only] if table.indexes.is_empty() => table_cell(table, only),
            _ => format!(
                "**The table** {} has {}. A rule's left side reads one and learns its indexes, and a right side \
                 writes the first that has the indexes given.",
                family(table),
                counted(cells.len(), "word")
            ),
        },
        Statement::Accept { typed, written } => {
            format!(
                "**A declared word** is also read with {} typed for every {}.",
                quoted(typed),
                quoted(written)
            )
        }
        Statement::WordsApart => "**The words** of a numeral are never written together.".to_owned(),
    })
}

fn family(Family { name, indexes }: &Family) -> String {
    if indexes.is_empty() {
        code(name)
    } else {
        format!("{} (indexed by {})", code(name), all(codes(indexes)))
    }
}

fn table_cell(table: &Family, cell: &TableCell) -> String {
    let indexes = all(cell.numbers.iter().map(i32::to_string).chain(codes(&cell.values)));
    let mut spellings = cell.spellings.iter().map(|spelling| quoted(spelling));
    let mut words = format!("**The word** {}", code(&table.name));
    if !indexes.is_empty() {
        words += &format!(" for {indexes}");
    }
    words += &format!(" is written {}", spellings.next().unwrap_or_default());
    if spellings.len() > 0 {
        words += &format!(", and also read as {}", any(spellings));
    }
    words + "."
}
