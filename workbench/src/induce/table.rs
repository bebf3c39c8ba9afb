//! UniMorph rows, and the same rows by cell.

use std::collections::{BTreeMap, BTreeSet};

use unlc_runtime::format::morphology::split_tags;

use super::fronts::{self, Front};

/// Alignment is quadratic, and no word is this long.
const LONGEST_FIELD: usize = 500;

/// One form of one word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The line in the table, from 1.
    pub line: usize,
    /// The dictionary form.
    pub lemma: String,
    /// The inflected form.
    pub form: String,
    /// Its tags, joined by `;`.
    pub tags: String,
}

/// A line that is no row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RowError {
    /// The line, from 1.
    pub line: usize,
    /// What is wrong with it.
    pub message: String,
}

fn is_tags(field: &str) -> bool {
    field.contains(';')
        && field.contains(|c: char| c.is_ascii_uppercase())
        && !field.contains(char::is_lowercase)
}

/// A spreadsheet may put every field in quotes, and then doubles those inside.
fn fields(line: &str) -> Vec<String> {
    let unquoted =
        |field: &str| Some(field.trim().strip_prefix('"')?.strip_suffix('"')?.replace("\"\"", "\""));
    let all_unquoted: Option<_> = line.split('\t').take(3).map(unquoted).collect();
    all_unquoted.unwrap_or_else(|| line.split('\t').map(str::to_owned).collect())
}

/// Reads lines of a lemma, a form and tags, with tabs between them. Empty lines, a title row and further
/// columns are passed over.
pub fn read_table(text: &str) -> (Vec<Row>, Vec<RowError>) {
    let (mut rows, mut errors) = (Vec::new(), Vec::new());
    for (line, text) in (1..).zip(text.lines()).filter(|(_, text)| !text.trim().is_empty()) {
        let fields = fields(text);
        let fields: Vec<&str> = fields.iter().map(|field| field.trim()).collect();
        let tags = split_tags(fields.get(2).unwrap_or(&"")).collect::<Vec<_>>().join(";");
        let message = match fields[..] {
            [] | [_] | [_, _] => "expected a lemma, a form and tags, with tabs between them".to_owned(),
            [lemma, form, ..] if lemma.is_empty() || form.is_empty() || tags.is_empty() => {
                "a field is empty".to_owned()
            }
            [lemma, form, ..] if lemma.len().max(form.len()).max(tags.len()) > LONGEST_FIELD => {
                format!("a field has more than {LONGEST_FIELD} bytes")
            }
            _ if tags.starts_with('*') => "the first tag cannot start with `*`".to_owned(),
            _ if fields[..3].iter().any(|field| field.contains(char::is_control)) => {
                "a field has a control character".to_owned()
            }
            [lemma, form, ..] if !tags.contains(';') && [lemma, form].into_iter().any(is_tags) => {
                "the tags are not in the third column".to_owned()
            }
            [lemma, ..] if rows.is_empty() && lemma.eq_ignore_ascii_case("lemma") && !tags.contains(';') => {
                continue;
            }
            [lemma, form, ..] => {
                rows.push(Row { line, lemma: lemma.to_owned(), form: form.to_owned(), tags });
                continue;
            }
        };
        errors.push(RowError { line, message });
    }
    (rows, errors)
}

type FormsByLemma<'a> = BTreeMap<&'a str, Vec<&'a str>>;

pub struct Cell<'a> {
    pub tags: &'a str,
    /// By lemma.
    pub words: Vec<Word<'a>>,
}

pub struct Word<'a> {
    pub lemma: &'a str,
    /// The form and its variants.
    pub forms: Vec<&'a str>,
    pub front: Front,
    /// The first form as it would be without its front.
    pub core: String,
}

/// The cells in the order of their tags. Tags in another order are the same cell.
pub fn cells(rows: &[Row]) -> Vec<Cell<'_>> {
    let mut tables: BTreeMap<BTreeSet<&str>, (&str, FormsByLemma<'_>)> = BTreeMap::new();
    for row in rows {
        let (_, words) = tables.entry(row.tags.split(';').collect()).or_insert((&row.tags, BTreeMap::new()));
        let forms = words.entry(&row.lemma).or_default();
        forms.extend((!forms.contains(&row.form.as_str())).then_some(row.form.as_str()));
    }
    let cell = |(tags, words): (_, BTreeMap<_, Vec<_>>)| {
        let pairs: Vec<(&str, &str)> = words.iter().map(|(&lemma, forms)| (lemma, forms[0])).collect();
        let split = fronts::split_all(&pairs).into_iter().zip(words);
        Cell {
            tags,
            words: split.map(|((front, core), (lemma, forms))| Word { lemma, forms, front, core }).collect(),
        }
    };
    let mut cells: Vec<Cell<'_>> = tables.into_values().map(cell).collect();
    cells.sort_by_key(|cell| cell.tags);
    cells
}
