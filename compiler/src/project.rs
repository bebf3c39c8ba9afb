//! A whole build: every language of the manifest, and the severity of every diagnostic.

mod layers;
mod programs;
mod sentence_languages;
mod session;
mod word_languages;

use std::io::{self, Write};
use std::sync::Arc;

use unlc_runtime::format::container::{self, Kind, NewSection};
use unlc_runtime::format::metadata::{self, STANDARD_PREFIX};
use unlc_runtime::format::wire;
use unlc_syntax::Span;
use unlc_text::Encoding;

use crate::library::WithLibrary;
use crate::lints::vocabulary::Vocabulary;
use crate::loader::{Loader, Reference};
use crate::manifest::{self, Language, MANIFEST, Manifest};
use crate::memory::{Memory, Remembered};
use crate::ontology::{self, Ontology};
use crate::tagset::Tagset;
use crate::{Code, Diagnostic, Files, Level, Library, Severity, Source, is_standard};
pub(crate) use layers::Layer;
pub use session::Session;

/// How to build.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Build without the malformed rules and entries.
    pub skip_invalid: bool,
    /// Leave the source map out of the bundle.
    pub strip: bool,
    /// Levels for lints. They override the project's, and later ones override earlier ones.
    pub lints: Vec<(Code, Level)>,
    /// Treat every lint that would warn as denied.
    pub deny_warnings: bool,
    /// The languages that `extends` can name. By default there are none.
    pub library: Library,
}

/// The result of a build.
#[derive(Debug)]
#[non_exhaustive]
pub struct Compilation {
    /// Every error and warning, by file and place.
    pub diagnostics: Vec<Diagnostic>,
    /// The bundle, unless there was an error.
    pub output: Option<Output>,
    /// The example files that the project lists.
    pub examples: Vec<Arc<Source>>,
    draft: Option<Output>,
}

/// A bundle that is ready to be written.
#[derive(Debug)]
pub struct Output {
    name: String,
    sections: Vec<NewSection>,
}

impl Output {
    /// The project's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Writes the bundle. The same sources give the same bytes.
    pub fn write_to(&self, writer: &mut dyn Write) -> io::Result<()> {
        container::write(&self.sections, writer)
    }

    #[doc(hidden)]
    pub fn sections(&self) -> &[NewSection] {
        &self.sections
    }

    /// The bundle's bytes.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        // Writing to memory cannot fail.
        _ = self.write_to(&mut bytes);
        bytes
    }
}

/// Checks and compiles the project whose `unl.toml` is at the root of `files`.
pub fn compile(files: &dyn Files, options: &Options) -> Compilation {
    Session::default().compile(files, options)
}

/// Compiles the standard library, under the names that its files have in the projects that extend it.
/// Those can therefore use the units that it asks `files` to keep.
pub fn compile_standard(files: &dyn Files) -> Compilation {
    let manifest = format!("{STANDARD_PREFIX}{MANIFEST}");
    compile_project(
        &WithLibrary { own: files, standard: files },
        &manifest,
        &Options::default(),
        &mut Memory::default(),
    )
}

fn compile_project(files: &dyn Files, name: &str, options: &Options, memory: &mut Memory) -> Compilation {
    let mut loader = Loader::new(files, memory);
    let compilation = match manifest::load(name, &mut loader) {
        Some(manifest) => build(loader, manifest, options),
        None => {
            Compilation { diagnostics: loader.diagnostics, output: None, examples: Vec::new(), draft: None }
        }
    };
    memory.finish_build(compilation.output.is_some());
    compilation
}

/// The language that [`compile_schemes`] puts the schemes in.
pub const SCHEME_LANGUAGE: &str = "markov";

/// Checks and compiles one Markov file, without a project.
pub fn compile_schemes(
    files: &dyn Files,
    path: &str,
    encoding: Option<Encoding>,
    options: &Options,
) -> Compilation {
    let schemes = vec![Reference::root(path)];
    let language = Language { code: SCHEME_LANGUAGE.to_owned(), schemes, encoding, ..Language::default() };
    let manifest = Manifest { languages: vec![language], ..Manifest::default() };
    build(Loader::new(files, &mut Memory::default()), manifest, options)
}

/// A Markov file's text, with each classical rule as a row of a linear scheme.
pub fn to_linear(text: &str) -> String {
    unlc_syntax::markov::to_linear(text)
}

fn build<'a>(loader: Loader<'a>, manifest: Manifest, options: &'a Options) -> Compilation {
    let mut build = Build {
        loader,
        options,
        nesting: manifest.nesting,
        ontologies: Vec::new(),
        vocabulary: Vocabulary::default(),
        codes: manifest.languages.iter().map(|language| language.code.clone()).collect(),
        sections: Vec::new(),
    };
    build.add(
        Kind::Project,
        "",
        metadata::Project { name: manifest.name.clone(), limits: manifest.limits.clone() }.encode(),
    );
    manifest.languages.iter().for_each(|language| build.language(language));
    build.vocabulary.report(&mut build.loader);
    ontology::report_unused_restrictions(&build.ontologies, &mut build.loader);
    let examples = manifest.examples.iter().filter_map(|file| build.example_file(file)).collect();

    let diagnostics = weigh(build.loader.diagnostics, &build.vocabulary, &manifest, options);
    let is_sound = diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error);
    let made = Some(Output { name: manifest.name, sections: build.sections });
    let (output, draft) = if is_sound { (made, None) } else { (None, made) };
    Compilation { diagnostics, output, examples, draft }
}

struct Build<'a> {
    loader: Loader<'a>,
    options: &'a Options,
    nesting: usize,
    ontologies: Vec<Remembered<Ontology>>,
    vocabulary: Vocabulary,
    codes: Vec<String>,
    sections: Vec<NewSection>,
}

impl Build<'_> {
    fn add(&mut self, kind: Kind, label: &str, bytes: impl Into<Arc<Vec<u8>>>) {
        if !(self.options.strip
            && matches!(kind, Kind::RuleSources | Kind::EntrySources | Kind::ChainSources))
        {
            self.sections.push(NewSection { kind, label: label.to_owned(), bytes: bytes.into() });
        }
    }

    fn language(&mut self, language: &Language) {
        // Standard dictionaries are checked against the standard tags alone, as when they were precompiled.
        let (mut tagset, mut inherited_tagset) = (Tagset::default(), Tagset::default());
        for file in &language.tagset {
            if let Some(source) = self.loader.load(file, language.encoding) {
                self.loader.report(&source, tagset.declare(source.text()));
            }
            if file.is_inherited() {
                inherited_tagset.clone_from(&tagset);
            }
        }
        let most_specific = language.most_specific == Some(true);
        let mut summary = metadata::Language { most_specific, ..Default::default() };
        let dictionaries = self.layers(language, &tagset, &inherited_tagset);
        tagset.supply(self.word_languages(language, &dictionaries));
        let (ontology, phrase_rules) = self.sentence_languages(language, &dictionaries, &mut tagset).unzip();
        summary.phrase_rules = phrase_rules.unwrap_or_default();
        let attributes = tagset.attributes();
        if !attributes.is_empty() {
            self.add(Kind::Attributes, &language.code, wire::encode(&attributes));
        }
        for unit in &dictionaries {
            summary.entries += unit.summary.files.iter().map(|file| file.entries).sum::<u64>();
            self.add(Kind::Dictionary, &language.code, Arc::clone(&unit.section));
            self.add(Kind::EntrySources, &language.code, Arc::clone(&unit.entry_sources));
        }
        summary.rules = self.programs(language, &dictionaries, ontology.as_ref(), &tagset);
        self.add(Kind::Language, &language.code, summary.encode());
    }

    fn example_file(&mut self, file: &Reference) -> Option<Arc<Source>> {
        let source = self.loader.remembered(&file.name, (), |loader| {
            let source = loader.load(file, None)?;
            loader.report(
                &source,
                unlc_syntax::examples::parse(source.text()).errors.into_iter().map(Into::into),
            );
            Some(source)
        });
        Option::clone(&source)
    }
}

/// Applies the lint levels and `skip_invalid`, and puts the diagnostics in order, each once.
fn weigh(
    mut diagnostics: Vec<Diagnostic>,
    vocabulary: &Vocabulary,
    manifest: &Manifest,
    options: &Options,
) -> Vec<Diagnostic> {
    let clauses_may_overlap = manifest.languages.iter().all(|language| language.most_specific == Some(true));
    diagnostics.retain_mut(|diagnostic| {
        let (code, place) = (diagnostic.code, &diagnostic.place);
        if !manifest.is_library && code.is_lint() && is_standard(place.source.name()) {
            return false;
        }
        let allows =
            |&(allowed, span): &(Code, Span)| allowed == code && span.range().contains(&place.span.start);
        let is_allowed_here = vocabulary
            .units()
            .any(|unit| Arc::ptr_eq(&unit.source, &place.source) && unit.allowed.iter().any(allows));
        let default =
            if code == Code::OverlappingClauses && clauses_may_overlap { Level::Allow } else { Level::Warn };
        let level = manifest
            .lints
            .iter()
            .chain(&options.lints)
            .rfind(|(lint, _)| *lint == code)
            .map_or(default, |(_, level)| *level);
        if code.is_lint() && (level == Level::Deny || options.deny_warnings) {
            diagnostic.severity = Severity::Error;
        } else if code.can_be_skipped() && options.skip_invalid {
            diagnostic.severity = Severity::Skipped;
        }
        !(code.is_lint() && (is_allowed_here || level == Level::Allow))
    });
    fn key(diagnostic: &Diagnostic) -> (bool, &str, usize, Code, &str) {
        let file = diagnostic.place.source.name();
        (file != MANIFEST, file, diagnostic.place.span.start, diagnostic.code, &diagnostic.message)
    }
    diagnostics.sort_by(|a, b| key(a).cmp(&key(b)));
    diagnostics.dedup_by(|a, b| key(a) == key(b));
    diagnostics
}
