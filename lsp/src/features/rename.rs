//! Renames a name in every file, unless that does harm.

mod trial;

use std::collections::BTreeMap;
use std::path::PathBuf;

use gen_lsp_types::{Range, RenameParams, TextDocumentPositionParams, WorkspaceEdit};
use unlc_compiler::MANIFEST;
use unlc_runtime::format::op::tag_in_rules;
use unlc_runtime::format::scheme::model;
use unlc_syntax::{SourceKind, Span};

use super::hover::fixed_meaning;
use super::{Answer, Context, refusal};
use crate::names::{Kind, Occurrence, Role};
use crate::project::{File, Project, model_symbols};
use crate::search::Search;

/// The stages whose names have a meaning.
const FIXED_STAGES: [&str; 2] = ["main", "words"];

type Edits = BTreeMap<PathBuf, (File, BTreeMap<Span, String>)>;

fn is_built_in(kind: Kind, name: &str) -> bool {
    match kind {
        Kind::Stage => FIXED_STAGES.contains(&name),
        Kind::Symbol => name == model::FORM,
        // `%02` is a place in the rule.
        Kind::Index => {
            name.starts_with('%') && name.bytes().all(|byte| byte == b'%' || byte.is_ascii_digit())
        }
        _ => fixed_meaning(kind.namespace(), name).is_some(),
    }
}

/// A misspelt relation or attribute may well be renamed to the right one.
fn is_known_to_unl(kind: Kind, name: &str) -> bool {
    kind == Kind::Attribute || kind == Kind::Relation && !name.contains(char::is_uppercase)
}

fn renamable<'a>(
    context: &'a Context,
    place: &TextDocumentPositionParams,
) -> Answer<(Project<'a>, File, Occurrence)> {
    let found = context
        .cursor(place)
        .and_then(|(project, file, offset)| project.name_at(&file, offset).map(|name| (project, file, name)));
    let (project, file, name) = found.ok_or_else(|| refusal("there is no name here"))?;
    let is_of_model = || {
        let is_declared =
            Search::new(&project, &file, &name).all().any(|found| found.1.role == Role::Declares);
        !is_declared && model_symbols().any(|symbol| symbol == name.name)
    };
    if project.listing.is_unreadable {
        Err(refusal(format!("mend {MANIFEST} first")))
    } else if matches!(name.kind, Kind::Word | Kind::Path | Kind::Lint | Kind::Language | Kind::Category) {
        Err(refusal("words, files, lints, languages and categories cannot be renamed"))
    } else if is_built_in(name.kind, &name.name) || name.kind == Kind::Symbol && is_of_model() {
        Err(refusal(format!("`{}` has a fixed meaning, so it cannot be renamed", name.name)))
    } else {
        Ok((project, file, name))
    }
}

pub fn prepare(context: &Context, place: TextDocumentPositionParams) -> Answer<Range> {
    renamable(context, &place).map(|(_, file, name)| file.text.range(name.span))
}

pub fn rename(context: &Context, params: RenameParams) -> Answer<WorkspaceEdit> {
    let (project, file, old) = renamable(context, &params.text_document_position_params)?;
    let new = checked_name(&old, &unlc_text::compose(params.new_name.trim()))?;
    let search = Search::new(&project, &file, &old).through_shared_files();
    let renamed = Occurrence { name: tag_in_rules(&new).into_owned(), ..old.clone() };
    if renamed.name != old.name {
        if let Some((file, other)) = search.for_other(&renamed).all().next() {
            let line = file.text.line_number(other.span.start) + 1;
            return Err(refusal(format!("`{new}` is already in use, at {}:{line}", file.listed.name)));
        } else if is_built_in(old.kind, &new) && !is_known_to_unl(old.kind, &new) {
            return Err(refusal(format!("`{new}` has a fixed meaning")));
        }
    }
    let mut edits = Edits::new();
    let twin = twin(&project, &file, &old);
    let of_twin = twin.as_ref().map(|twin| Search::new(&project, &file, twin).through_shared_files());
    for (file, name) in search.all().chain(of_twin.iter().flat_map(Search::all)) {
        if file.is_standard() {
            return Err(refusal(format!(
                "`{}` belongs to the standard library: {} has it",
                old.name, file.listed.name
            )));
        }
        let keeps_plus = matches!(
            file.kind(),
            SourceKind::Morphology | SourceKind::FullMarkov | SourceKind::Markov | SourceKind::Examples
        );
        let written = if keeps_plus || name.kind.namespace() != Kind::Tag { &new } else { &renamed.name };
        edits
            .entry(file.path.clone())
            .or_insert((file, BTreeMap::new()))
            .1
            .insert(name.span, written.clone());
    }
    trial::run(context, &project.root, &edits, old.kind == Kind::Concept)?;
    let changes = edits.into_values().map(|(file, edits)| {
        (context.workspace.uri(&file.path), edits.iter().map(|(span, new)| file.edit(*span, new)).collect())
    });
    Ok(WorkspaceEdit { changes: Some(changes.collect()), ..WorkspaceEdit::default() })
}

/// The step `match expressions` makes a relation of a tag, so a name that a tagset declares as both is one name.
fn twin(project: &Project<'_>, file: &File, name: &Occurrence) -> Option<Occurrence> {
    let kind = match name.kind.namespace() {
        Kind::Tag => Kind::Relation,
        Kind::Relation => Kind::Tag,
        _ => return None,
    };
    let is_declared = |name| {
        Search::new(project, file, name).among(|listed| listed.kind == SourceKind::Tagset).next().is_some()
    };
    let twin = Occurrence { kind, ..name.clone() };
    (is_declared(name) && is_declared(&twin)).then(|| twin.clone())
}

/// A new name may be typed without the `%` or `@` of the old one.
fn checked_name(old: &Occurrence, typed: &str) -> Answer<String> {
    let sign = old.name.get(..1).filter(|sign| ["%", "@"].contains(sign)).unwrap_or_default();
    let bare = typed.strip_prefix(sign).unwrap_or(typed);
    let signs = if old.kind == Kind::Concept { "\"#;[]{}" } else { "\"#;[]{}(),:=|^!?&%@<>*" };
    if bare.is_empty() || bare.contains(|c: char| c.is_whitespace() || c.is_control() || signs.contains(c)) {
        return Err(refusal(format!("a name needs a letter, and cannot have blanks or any of {signs}")));
    }
    Ok(format!("{sign}{bare}"))
}
