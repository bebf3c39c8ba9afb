//! What the name or the statement under the pointer means.

mod concepts;
mod words;

use gen_lsp_types::{Hover, MarkupContent, MarkupKind, TextDocumentPositionParams};
use unlc_compiler::{Listed, engine_relations, engine_tags_explained, known_attributes, known_relations};
use unlc_syntax::{SourceKind, Span, survey};
use unlc_workbench::explain::{self, code};

use super::{Context, examples};
use crate::names::{Kind, Occurrence, Role};
use crate::outline;
use crate::project::{File, Project};
use crate::search::Search;

const MOST_QUOTED_LINES: usize = 30;

pub fn hover(context: &Context, place: TextDocumentPositionParams) -> Option<Hover> {
    let (project, file, offset) = context.cursor(&place)?;
    let name = project.name_at(&file, offset).filter(|name| offset < name.span.end);
    let of_name = name.and_then(|name| Some((name.span, meaning(context, &project, &file, &name)?)));
    let of_statement = || {
        // Whether a name in brackets is agreement or a tag depends on the categories of the other files.
        let is_sibling = |listed: &Listed| {
            [listed.kind, file.kind()] == [SourceKind::Phrases; 2]
                && listed.name != file.listed.name
                && listed.languages.iter().any(|code| file.listed.languages.contains(code))
        };
        let siblings: Vec<File> = project.files(is_sibling).collect();
        let siblings: Vec<&str> = siblings.iter().map(File::source).collect();
        let (span, words) = explain::statement_at(file.source(), file.kind(), offset, &siblings)?;
        Some((Span::new(span.start, span.end), words))
    };
    let (span, value) = of_name.or_else(|| of_example(context, &file, offset)).or_else(of_statement)?;
    let contents = MarkupContent { kind: MarkupKind::Markdown, value };
    Some(Hover { contents: contents.into(), range: Some(file.text.range(span)) })
}

/// A fence longer than any run of backticks in the text keeps that text from being read as Markdown.
fn block(language: &str, text: &str) -> String {
    let fence = "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or_default().max(2) + 1);
    format!("{fence}{language}\n{text}\n{fence}")
}

/// What UNL or the machine means by a name.
pub fn fixed_meaning(kind: Kind, name: &str) -> Option<&'static str> {
    let is_named = |known: &(&str, &str)| known.0 == name;
    let known = match kind {
        Kind::Relation => known_relations().chain(engine_relations()).find(is_named),
        Kind::Attribute => known_attributes().find(is_named),
        Kind::Tag => engine_tags_explained().find(is_named),
        _ => None,
    };
    known.map(|known| known.1)
}

fn meaning(context: &Context, project: &Project<'_>, file: &File, name: &Occurrence) -> Option<String> {
    let what = match name.kind {
        Kind::Concept => return Some(concepts::describe(project, file, name)),
        Kind::Word => return words::describe(context, project, file, name),
        Kind::Tag | Kind::Value | Kind::Phrase | Kind::Scheme => "tag",
        Kind::Relation => "relation",
        Kind::Attribute => "attribute",
        Kind::Paradigm => "paradigm",
        Kind::Chain => "chain",
        Kind::Letters => "class of letters",
        Kind::Harmony => "harmony",
        Kind::Category => "category",
        Kind::Slot => "grammatical attribute",
        Kind::Symbol => "symbol",
        _ => return None,
    };
    let title = |what: &str| format!("{what} {}", code(&name.name));
    if let Some(meaning) = fixed_meaning(name.kind, &name.name) {
        return Some(format!("{}\n\n{meaning}", title(what)));
    }
    // Where a phrase or a chain is defined, its statement in plain words says more.
    if name.role == Role::Declares && matches!(name.kind, Kind::Phrase | Kind::Chain) {
        return None;
    }
    let (origin, first) = Search::new(project, file, name).definitions().into_iter().next()?;
    let what = match first.kind {
        Kind::Phrase => "phrase",
        Kind::Scheme if first.role == Role::Declares => "scheme",
        _ => what,
    };
    let owner = first.owner.as_ref().map(|owner| format!(", a value of {}", code(owner))).unwrap_or_default();
    let verb = if first.role == Role::Declares { "declared" } else { "first given" };
    let place = code(&format!("{}:{}", origin.listed.name, origin.text.line_number(first.span.start) + 1));
    Some(format!(
        "{}{owner}, {verb} in {place}\n\n{}",
        title(what),
        block("", &quoted(project, &origin, first.span))
    ))
}

/// The statement at a place, with the comments just above it.
fn quoted(project: &Project<'_>, file: &File, place: Span) -> String {
    let (text, nesting) = (&file.text, project.listing.nesting);
    let mut span = text.line_at(place.start);
    if file.kind() != SourceKind::Dictionary {
        let mut parts = outline::of(file, nesting);
        while let Some(part) = parts.into_iter().find(|part| part.span.range().contains(&place.start)) {
            span.end = if part.span.start == span.start { part.span.end.max(span.end) } else { span.end };
            parts = part.children;
        }
        let comments = survey::comments(file.source(), file.kind(), nesting);
        for comment in comments.iter().rev().skip_while(|comment| comment.start >= place.start) {
            let line = text.line_at(comment.start);
            if line.end + 1 == span.start && file.source()[line.start..comment.start].trim().is_empty() {
                span.start = line.start;
            }
        }
    }
    let mut lines: Vec<&str> = file.source()[span.range()].lines().collect();
    if lines.len() > MOST_QUOTED_LINES {
        lines.splice(MOST_QUOTED_LINES.., ["…"]);
    }
    lines.join("\n")
}

/// For editors that show no lenses, and for the whole of a difference.
fn of_example(context: &Context, file: &File, offset: usize) -> Option<(Span, String)> {
    let words = match examples::run_one(context, file, &examples::example_at(file, offset)?) {
        Ok((outcome, ..)) if outcome.passed => "This example passes.".to_owned(),
        Ok((outcome, ..)) => match &outcome.actual {
            Ok(_) => format!("This example fails.\n\n{}", block("diff", &outcome.difference().join("\n"))),
            Err(error) => format!("This example fails.\n\n{}", block("", error)),
        },
        Err(reason) => format!("This example was not run.\n\n{}", block("", &reason.1)),
    };
    Some((file.text.line_at(offset), words))
}
