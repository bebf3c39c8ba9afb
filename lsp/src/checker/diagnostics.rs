//! What is wrong with one file: the compiler's diagnostics or, for mere input, those of its reader.

use gen_lsp_types::{self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, Location};
use rustc_hash::FxHashSet;
use unlc_compiler::{Code, Diagnostic, MANIFEST, Place, Severity, check_attribute, check_relation};
use unlc_runtime::unl::DocumentReader;
use unlc_syntax::{SourceKind, Span, survey};

use crate::names::Kind;
use crate::project::{File, Project};

/// Editors slow down on more, and show no more than about this many.
const MOST_SHOWN: usize = 1000;

/// What a file alone gets wrong only for want of the others.
const NEEDS_PROJECT: [Code; 7] = [
    Code::TagNeverProduced,
    Code::UnknownHead,
    Code::UnknownLanguage,
    Code::UnknownName,
    Code::UnmatchedArgument,
    Code::UnreachableRule,
    Code::UntiedAttribute,
];

pub struct Problem {
    pub code: Option<Code>,
    pub span: Span,
    pub suggestion: Option<String>,
    pub shown: lsp::Diagnostic,
}

fn span_of(place: &Place) -> Span {
    Span::new(place.span.start, place.span.end)
}

impl Problem {
    fn new(file: &File, span: Span, severity: DiagnosticSeverity, message: String) -> Self {
        let shown = lsp::Diagnostic {
            range: file.text.range(span),
            severity: Some(severity),
            source: Some("unlc".to_owned()),
            message: message.into(),
            ..lsp::Diagnostic::default()
        };
        Self { code: None, span, suggestion: None, shown }
    }

    fn of(diagnostic: &Diagnostic, span: Span, project: &Project<'_>, file: &File) -> Self {
        let Diagnostic { severity, code, message, related, help, suggestion, .. } = diagnostic;
        let severity = if *severity == Severity::Error {
            DiagnosticSeverity::Error
        } else {
            DiagnosticSeverity::Warning
        };
        let near = suggestion.as_ref().map(|name| format!("; did you mean `{name}`?")).unwrap_or_default();
        let help = help.as_ref().map(|help| format!("\nhelp: {help}")).unwrap_or_default();
        let mut problem = Self::new(file, span, severity, format!("{message}{near}{help}"));
        (problem.code, problem.suggestion) = (Some(*code), suggestion.clone());
        problem.shown.code = Some(code.name().to_owned().into());
        problem.shown.related_information = related.as_ref().and_then(|(place, remark)| {
            let name = place.source.name();
            let other = if name == file.listed.name { file.clone() } else { project.file_named(name)? };
            let location = Location::new(project.uri(name), other.text.range(span_of(place)));
            Some(vec![DiagnosticRelatedInformation::new(location, remark.clone())])
        });
        problem
    }
}

/// `diagnostics` are the project's, in the compiler's order.
pub fn problems_in(project: &Project<'_>, file: &File, diagnostics: &[Diagnostic]) -> Vec<Problem> {
    let is_guest = project.guest.as_ref().is_some_and(|guest| guest.path == file.path);
    let is_alone = project.root.stand_in.is_some();
    let is_whole = !is_alone || matches!(file.kind(), SourceKind::Markov | SourceKind::FullMarkov);
    // While `unl.toml` cannot be read the compiler looks at no other file, but the parsers still can.
    let mut problems = if is_guest || project.listing.is_unreadable && file.kind() != SourceKind::Manifest {
        read_as_input(project, file)
    } else {
        let own = diagnostics.iter().filter(|diagnostic| diagnostic.place.source.name() == file.listed.name);
        let mut own: Vec<_> =
            own.filter(|diagnostic| is_whole || !NEEDS_PROJECT.contains(&diagnostic.code)).collect();
        own.sort_by_key(|diagnostic| diagnostic.severity != Severity::Error);
        let shown = own.iter().take(MOST_SHOWN + 1);
        shown.map(|diagnostic| Problem::of(diagnostic, span_of(&diagnostic.place), project, file)).collect()
    };
    if let Some(first_hidden) = problems.get(MOST_SHOWN).map(|problem| problem.span) {
        let message = format!("only the first {MOST_SHOWN} problems of a file are shown here");
        problems.splice(
            MOST_SHOWN..,
            [Problem::new(file, first_hidden, DiagnosticSeverity::Information, message)],
        );
    }
    let is_source = file.kind() != SourceKind::Document;
    if is_source && (is_guest || is_alone) && project.workspace.around(&file.path).next().is_some() {
        let message =
            format!("{MANIFEST} does not list this file, so it is not built and is checked only by itself");
        problems.push(Problem::new(file, file.text.line(0), DiagnosticSeverity::Information, message));
    }
    problems
}

/// The errors that `unlc convert` finds in a document, and the names that it warns of.
fn read_as_input(project: &Project<'_>, file: &File) -> Vec<Problem> {
    let error = |span, message| Problem::new(file, span, DiagnosticSeverity::Error, message);
    if file.kind() != SourceKind::Document {
        let errors = survey::errors(file.source(), file.kind(), project.listing.nesting);
        return errors
            .into_iter()
            .take(MOST_SHOWN + 1)
            .map(|found| Problem { code: Some(Code::UnexpectedText), ..error(found.span, found.message) })
            .collect();
    }
    let sentences = DocumentReader::sentences(file.source());
    let broken = sentences.iter().filter_map(|sentence| sentence.graph().err());
    let errors = broken.map(|found| error(file.text.line(found.line.saturating_sub(1)), found.message));
    let written = project.written_names(file);
    let tagsets: Vec<_> = project
        .files(|listed| listed.kind == SourceKind::Tagset)
        .map(|tagset| project.written_names(&tagset))
        .collect();
    let declared: FxHashSet<_> =
        tagsets.iter().flat_map(|names| &names.occurrences).map(|name| &name.name).collect();
    let unknown =
        written.occurrences.iter().filter(|name| !declared.contains(&name.name)).filter_map(|name| {
            let diagnostic = match name.kind {
                Kind::Relation => check_relation(&name.name),
                Kind::Attribute => check_attribute(&name.name),
                _ => None,
            };
            Some(Problem::of(&diagnostic?, name.span, project, file))
        });
    errors.chain(unknown).take(MOST_SHOWN + 1).collect()
}
