//! A word: its forms, as the compiled morphology gives them.

use unlc_runtime::WordTable;
use unlc_syntax::SourceKind;
use unlc_workbench::explain::code;

use super::block;
use crate::features::Context;
use crate::names::{Kind, Occurrence};
use crate::project::{File, Project};
use crate::search::Search;

const MOST_CELLS: usize = 150;
const MOST_ENTRIES: usize = 10;

pub fn describe(context: &Context, project: &Project<'_>, file: &File, word: &Occurrence) -> Option<String> {
    let mut paragraphs = Vec::new();
    let named = project.names_in(file, word.span).into_iter().find(|name| name.kind == Kind::Paradigm);
    let checked = context.checker.check(&context.workspace, &project.root);
    for language in word.language.as_ref().map_or(&file.listed.languages[..], std::slice::from_ref) {
        let tables =
            checked.bundle().and_then(|bundle| bundle.inflector(language).ok()?.tables(&word.name).ok());
        let is_meant = |table: &WordTable| {
            !table.is_guess && named.as_ref().is_none_or(|named| named.name == table.paradigm)
        };
        paragraphs
            .extend(tables.into_iter().flatten().filter(is_meant).map(|table| shown(&word.name, &table)));
    }
    paragraphs.dedup();
    if file.kind() != SourceKind::Dictionary {
        let search = Search::new(project, file, word);
        let entries = search.among(|listed| listed.kind == SourceKind::Dictionary).take(MOST_ENTRIES);
        let lines: Vec<String> = entries
            .map(|(file, entry)| file.source()[file.text.line_at(entry.span.start).range()].to_owned())
            .collect();
        paragraphs.extend((!lines.is_empty()).then(|| block("", &lines.join("\n"))));
    }
    (!paragraphs.is_empty()).then(|| paragraphs.join("\n\n"))
}

/// In a code block the columns line up in every editor, and the forms stay text.
fn shown(lemma: &str, table: &WordTable) -> String {
    let cells = &table.cells[..table.cells.len().min(MOST_CELLS)];
    let width = cells.iter().map(|(tags, _)| tags.chars().count()).max().unwrap_or_default();
    let mut rows: Vec<String> =
        cells.iter().map(|(tags, forms)| format!("{tags:width$}  {}", forms.join(", "))).collect();
    rows.extend(
        (table.cells.len() > cells.len()).then(|| format!("and {} more", table.cells.len() - cells.len())),
    );
    format!("{} in the paradigm {}\n\n{}", code(lemma), code(&table.paradigm), block("", &rows.join("\n")))
}
