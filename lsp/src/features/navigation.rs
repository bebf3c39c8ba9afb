//! Definitions, references, and which file is which.

use gen_lsp_types::{
    DocumentHighlight, DocumentHighlightKind, Location, Range, ReferenceParams, TextDocumentIdentifier,
    TextDocumentPositionParams, Uri,
};
use serde::Deserialize;
use serde_json::{Value, json};
use unlc_compiler::relative_to;
use unlc_syntax::SourceKind;

use super::Context;
use crate::names::{Kind, Role};
use crate::search::Search;
use crate::uri;

/// A common tag is in every entry of a dictionary, and an editor would choke on a million places.
const MOST_REFERENCES: usize = 20_000;

pub fn definition(context: &Context, place: TextDocumentPositionParams) -> Option<Vec<Location>> {
    let (project, file, offset) = context.cursor(&place)?;
    let name = project.name_at(&file, offset)?;
    if name.kind == Kind::Path {
        let target = relative_to(&file.listed.name, &name.name);
        let is_inside = |other: &str| other.strip_prefix(&target).is_some_and(|rest| rest.starts_with('/'));
        let files = project.files(|listed| listed.name == target || is_inside(&listed.name));
        return Some(
            files.map(|file| Location::new(project.uri(&file.listed.name), Range::default())).collect(),
        );
    }
    let found = Search::new(&project, &file, &name).definitions();
    Some(project.locations(found.into_iter().map(|(file, name)| (file, name.span))))
}

pub fn references(context: &Context, params: ReferenceParams) -> Option<Vec<Location>> {
    let (project, file, offset) = context.cursor(&params.text_document_position_params)?;
    let name = project.name_at(&file, offset)?;
    let search = Search::new(&project, &file, &name);
    let wanted =
        search.all().filter(|found| params.context.include_declaration || found.1.role != Role::Declares);
    Some(project.locations(wanted.take(MOST_REFERENCES).map(|(file, name)| (file, name.span))))
}

pub fn highlights(context: &Context, place: TextDocumentPositionParams) -> Option<Vec<DocumentHighlight>> {
    let (project, file, offset) = context.cursor(&place)?;
    let name = project.name_at(&file, offset)?;
    let search = Search::new(&project, &file, &name);
    let highlights = search.in_file(file.clone()).take(MOST_REFERENCES).map(|(_, other)| {
        let kind =
            if other.role == Role::Uses { DocumentHighlightKind::Read } else { DocumentHighlightKind::Write };
        DocumentHighlight::new(file.text.range(other.span), Some(kind))
    });
    Some(highlights.collect())
}

pub fn language(context: &Context, file: TextDocumentIdentifier) -> Value {
    let language = context.file(&file.uri).and_then(|(_, file)| match file.kind() {
        SourceKind::Dictionary => Some("unl-dictionary"),
        SourceKind::Rules | SourceKind::Normalization | SourceKind::Tagset => Some("unl-rules"),
        SourceKind::Morphology => Some("unl-morphology"),
        SourceKind::Markov | SourceKind::FullMarkov => Some("unl-markov"),
        SourceKind::Ontology => Some("unl-ontology"),
        SourceKind::Phrases => Some("unl-syntax"),
        SourceKind::Examples => Some("unl-examples"),
        SourceKind::Document => Some("unl-document"),
        SourceKind::Manifest => None,
    });
    json!({"language": language})
}

#[derive(Deserialize)]
pub struct NamedFile {
    /// The project's folder.
    uri: Uri,
    /// As a trace names it.
    file: String,
}

pub fn locate(context: &Context, NamedFile { uri, file }: NamedFile) -> Option<Value> {
    let workspace = &context.workspace;
    let root = workspace.around(&uri::to_path(&uri)?).next().unwrap_or_else(|| workspace.standard_root());
    let project = workspace.project(root);
    project.file_named(&file).map(|_| json!({"uri": project.uri(&file)}))
}
