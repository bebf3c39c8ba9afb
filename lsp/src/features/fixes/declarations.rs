//! Declares an unknown name at the end of a file that every language which uses it has.

use unlc_compiler::is_standard;
use unlc_syntax::{SourceKind, Span};

use super::Fix;
use crate::names::Kind;
use crate::project::{File, Project};

pub(super) fn declaration(project: &Project<'_>, file: &File, span: Span) -> Option<Fix> {
    let names = project.names_in(file, span);
    let at = names.iter().position(|name| span.range().contains(&name.span.start))?;
    let (unknown, name) = (&names[at], &names[at].name);
    let value = names.get(at + 1).filter(|next| next.owner.as_ref() == Some(name));
    let (kind, line) = match (unknown.kind, &unknown.owner, value) {
        (Kind::Tag, Some(attribute), _) => (SourceKind::Tagset, format!("tags {attribute} = {name};")),
        (Kind::Tag, _, Some(value)) => (SourceKind::Tagset, format!("tags {name} = {};", value.name)),
        (Kind::Tag | Kind::Attribute, ..) => (SourceKind::Tagset, format!("tags {name};")),
        (Kind::Relation, ..) => (SourceKind::Tagset, format!("relations {name};")),
        (Kind::Concept, ..) => (SourceKind::Ontology, format!("synset {name}")),
        (Kind::Slot, ..) => (SourceKind::Ontology, format!("grammatical_attribute {name}")),
        _ => return None,
    };
    let is_meant = kind == SourceKind::Ontology || file.kind() != SourceKind::Morphology;
    if !is_meant || name.contains(char::is_whitespace) {
        return None;
    }
    let suits = |listed: &unlc_compiler::Listed| {
        listed.kind == kind
            && !is_standard(&listed.name)
            && file.listed.languages.iter().all(|code| listed.languages.contains(code))
    };
    let home = if suits(&file.listed) { file.clone() } else { project.files(suits).last()? };
    let (end, is_ended) = (home.source().len(), home.source().is_empty() || home.source().ends_with('\n'));
    let text = format!("{}{line}\n", if is_ended { "" } else { "\n" });
    Some(Fix::new(format!("Declare `{name}` in {}", home.listed.name), &home, Span::new(end, end), text))
}
