//! The symbols of a file and of all projects, and a file's folds.

use gen_lsp_types::{DocumentSymbol, FoldingRange, FoldingRangeKind, SymbolKind, WorkspaceSymbolParams};
use serde_json::{Value, json};
use unlc_syntax::{SourceKind, Span, survey};

use super::{Context, InDocument};
use crate::names::{Kind, Occurrence, Role};
use crate::outline::{self, Part};
use crate::project::{File, Project};
use crate::search::{Found, lines_with};

const MOST_MATCHES: usize = 200;
/// How many matches of one file are ranked, so that a short query stays quick in a huge dictionary.
const MOST_CANDIDATES: usize = 2000;

pub fn in_document(context: &Context, params: InDocument) -> Option<Vec<DocumentSymbol>> {
    fn symbol(part: Part, file: &File) -> DocumentSymbol {
        let children = part.children.into_iter().map(|child| symbol(child, file)).collect();
        let [range, head] = [part.span, part.head].map(|span| file.text.range(span));
        DocumentSymbol::new(part.label, part.detail, part.kind, None, None, range, head, Some(children))
    }
    let (project, file) = context.file(&params.text_document.uri)?;
    Some(outline::of(&file, project.listing.nesting).into_iter().map(|part| symbol(part, &file)).collect())
}

pub fn folds(context: &Context, params: InDocument) -> Option<Vec<FoldingRange>> {
    let (project, file) = context.file(&params.text_document.uri)?;
    let (text, nesting) = (&file.text, project.listing.nesting);
    let mut comments = survey::comments(file.source(), file.kind(), nesting);
    comments
        .retain(|comment| file.source()[text.line_at(comment.start).start..comment.start].trim().is_empty());
    let blocks = comments.chunk_by(|a, b| text.line_number(a.start) + 1 == text.line_number(b.start));
    let mut spans: Vec<_> = blocks
        .filter_map(|block| {
            Some((Span::new(block.first()?.start, block.last()?.end), Some(FoldingRangeKind::Comment)))
        })
        .collect();
    let mut parts = outline::of(&file, nesting);
    while let Some(part) = parts.pop() {
        spans.push((part.span, None));
        parts.extend(part.children);
    }
    if file.kind() == SourceKind::Dictionary {
        spans.extend(paragraphs(&file).map(|span| (span, None)));
    }
    spans.sort_by_key(|fold| fold.0);
    let folds = spans.into_iter().filter_map(|(span, kind)| {
        let [start_line, end_line] = [span.start, span.end].map(|at| text.position(at).line);
        (start_line < end_line).then(|| FoldingRange {
            start_line,
            end_line,
            kind,
            ..FoldingRange::default()
        })
    });
    Some(folds.collect())
}

/// Entries have no headings, but people group them between empty lines.
fn paragraphs(file: &File) -> impl Iterator<Item = Span> {
    file.source().split("\n\n").filter_map(|group| Span::of(group.trim(), file.source()))
}

fn symbol_kind(kind: Kind) -> Option<SymbolKind> {
    Some(match kind {
        Kind::Tag | Kind::Value => SymbolKind::EnumMember,
        Kind::Concept | Kind::Paradigm => SymbolKind::Class,
        Kind::Rule | Kind::Chain => SymbolKind::Function,
        Kind::Stage | Kind::Scheme | Kind::Domain | Kind::Language => SymbolKind::Namespace,
        Kind::Phrase => SymbolKind::Struct,
        Kind::Word => SymbolKind::String,
        Kind::Relation => SymbolKind::Operator,
        Kind::Attribute | Kind::Slot => SymbolKind::Property,
        Kind::Letters | Kind::Harmony | Kind::Symbol | Kind::Category => SymbolKind::Constant,
        Kind::Index | Kind::Path | Kind::Lint | Kind::Unsure(_) => return None,
    })
}

fn matches_in(project: &Project<'_>, file: &File, query: &str) -> Vec<Occurrence> {
    let lower = query.to_lowercase();
    let is_match = |name: &Occurrence| {
        (name.role == Role::Declares || matches!(name.kind, Kind::Stage | Kind::Domain))
            && symbol_kind(name.kind).is_some()
            && name.name.to_lowercase().contains(&lower)
    };
    if file.kind() != SourceKind::Dictionary {
        let names = project.written_names(file);
        return names
            .occurrences
            .iter()
            .filter(|name| is_match(name))
            .take(MOST_CANDIDATES)
            .cloned()
            .collect();
    }
    let start = format!("[{query}");
    let entries =
        lines_with(file, &start).take(MOST_CANDIDATES).flat_map(|line| project.names_in(file, line));
    entries.filter(is_match).collect()
}

/// Names hold the query in any case. Headwords start with it.
pub fn in_workspace(context: &Context, params: WorkspaceSymbolParams) -> Vec<Value> {
    let query = unlc_text::compose(&params.query);
    let projects: Vec<_> =
        context.workspace.projects().into_iter().map(|root| context.workspace.project(root)).collect();
    let mut found: Vec<(&Project<'_>, Found)> = Vec::new();
    for project in &projects {
        for file in project.files(|_| true) {
            found.extend(
                matches_in(project, &file, &query).into_iter().map(|name| (project, (file.clone(), name))),
            );
        }
    }
    found.sort_by_cached_key(|(_, (file, name))| {
        (!name.name.starts_with(&*query), name.name.len(), file.is_standard(), file.path.clone(), name.span)
    });
    found.dedup_by(|(_, a), (_, b)| (&a.0.path, a.1.span) == (&b.0.path, b.1.span));
    let symbols = found.into_iter().take(MOST_MATCHES).map(|(project, (file, name))| {
        let location = project.locations([(file.clone(), name.span)]).pop();
        json!({"name": name.name, "kind": symbol_kind(name.kind), "location": location, "containerName": file.listed.name})
    });
    symbols.collect()
}
