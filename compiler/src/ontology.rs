//! Compiles a language's ontology files, which are read as one.
//!
//! `merge` gathers what the files say of each synset, `hierarchy` numbers the synsets, and `wordings`
//! makes this language's expressions.

mod hierarchy;
mod merge;
mod trees;
mod wordings;

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use unlc_runtime::format::expressions::Expression;
use unlc_syntax::lines::Name;
use unlc_syntax::ontology::{File, Statement};
use unlc_syntax::phrases::Symbol;
use unlc_syntax::{At, Span};

use crate::finding::{self, Checked, Finding, Suggestions};
use crate::loader::Loader;
use crate::manifest::Language;
use crate::memory::Remembered;
use crate::tagset::Tagset;
use crate::{Code, Diagnostic, Place, Source, is_standard};

/// As in concept dictionaries, this marks what belongs to no language.
const NO_LANGUAGE: &str = "unl";

pub struct Ontology {
    pub synsets: Synsets,
    pub section: Arc<Vec<u8>>,
    pub expressions: Vec<Expression>,
    /// The attributes that those expressions use.
    pub attributes: Vec<Attribute>,
    pub files: Vec<String>,
    unused: UnusedRestrictions,
    heads: Vec<Head>,
}

/// The head of an expression, which a dictionary should have.
struct Head {
    word: String,
    /// A dictionary may have all the words as one entry instead.
    whole: Option<String>,
    source: Arc<Source>,
    span: Span,
}

impl Ontology {
    /// This stands apart from compiling, so that an edit of a dictionary does not redo that.
    pub fn report_unknown_heads(
        &self,
        code: &str,
        is_headword: impl Fn(&str) -> bool,
        loader: &mut Loader<'_>,
    ) {
        for Head { word, whole, source, span } in &self.heads {
            if !whole.iter().chain([word]).any(|word| is_headword(word)) {
                let message = format!("no dictionary of `{code}` has the head `{word}`");
                loader.report(source, [Finding::new(Code::UnknownHead, *span, message)]);
            }
        }
    }
}

pub struct Attribute {
    pub name: Name,
    pub form: Option<At<Symbol>>,
    pub source: Arc<Source>,
}

/// The number of each synset.
#[derive(Default)]
pub struct Synsets {
    numbers: FxHashMap<String, u32>,
    suggestions: Suggestions,
}

impl Synsets {
    /// Synsets outlive a build, so each pass that resolves names starts its own count of suggestions.
    pub fn afresh(&self) -> &Self {
        self.suggestions.start_again();
        self
    }

    pub fn get(&self, name: &str) -> Option<u32> {
        self.numbers.get(name).copied()
    }

    pub fn resolve(&self, name: &At<impl AsRef<str>>) -> Checked<u32> {
        self.get(name.value.as_ref()).ok_or_else(|| {
            let known = self.suggestions.among(self.numbers.keys().map(String::as_str));
            let finding = finding::unknown(name, "a declared synset", known);
            match self.numbers.is_empty() {
                true => Box::new(
                    finding
                        .help("the language has no synsets; list their files under `ontology` in unl.toml"),
                ),
                false => finding,
            }
        })
    }
}

#[derive(Default)]
struct UnusedRestrictions {
    doubts: Vec<Diagnostic>,
    used: FxHashSet<(String, usize)>,
}

/// A restriction may be in a shared file and serve one language's expressions, so it counts as unused
/// only when all languages have been seen.
pub fn report_unused_restrictions(ontologies: &[Remembered<Ontology>], loader: &mut Loader<'_>) {
    let is_used = |place: &Place| {
        let key = (place.source.name().to_owned(), place.span.start);
        ontologies.iter().any(|ontology| ontology.unused.used.contains(&key))
    };
    let doubts = ontologies.iter().flat_map(|ontology| &ontology.unused.doubts);
    loader.diagnostics.extend(doubts.filter(|doubt| !is_used(&doubt.place)).cloned());
}

/// A span in one of the files.
#[derive(Clone, Copy)]
struct Spot {
    file: usize,
    span: Span,
}

/// The files, and where their diagnostics go.
struct Reporter<'a> {
    sources: &'a [Arc<Source>],
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Reporter<'_> {
    fn report(&mut self, file: usize, finding: Finding) {
        self.diagnostics.push(finding.within(&self.sources[file]));
    }

    fn is_standard(&self, file: usize) -> bool {
        is_standard(self.sources[file].name())
    }

    fn checked<T>(&mut self, file: usize, result: Checked<T>) -> Option<T> {
        result.map_err(|finding| self.report(file, *finding)).ok()
    }

    fn beside(&mut self, code: Code, at: Spot, message: String, earlier: Spot) {
        let mut diagnostic = Finding::new(code, at.span, message).within(&self.sources[at.file]);
        let place = Place { source: Arc::clone(&self.sources[earlier.file]), span: earlier.span.range() };
        diagnostic.related = Some((place, "the earlier line".to_owned()));
        self.diagnostics.push(diagnostic);
    }

    /// Files that are merged may well say the same thing.
    fn repeated(&mut self, at: Spot, earlier: Spot) {
        if at.file == earlier.file {
            self.beside(Code::RepeatedLine, at, "an earlier line has said this".to_owned(), earlier);
        }
    }

    /// Within a file the earlier line holds. So does the project's against a standard one. Between other files,
    /// the user must choose.
    fn conflict(&mut self, at: Spot, what: String, earlier: Spot) {
        if at.file == earlier.file {
            self.beside(
                Code::IgnoredLine,
                at,
                format!("an earlier line gives another {what}, and that one holds"),
                earlier,
            );
        } else if self.is_standard(earlier.file) || !self.is_standard(at.file) {
            let message = format!("`{}` gives another {what}", self.sources[earlier.file].name());
            self.beside(Code::MergeConflict, at, message, earlier);
        }
    }
}

/// What an ontology is compiled for.
pub struct Setting<'a> {
    pub language: &'a Language,
    /// The codes of all the project's languages.
    pub codes: &'a [String],
    pub tagset: &'a Tagset,
}

/// Reports each code that is no language of the project, once in each file.
fn check_languages(files: &[Rc<File>], codes: &[String], reporter: &mut Reporter<'_>) {
    for (at, file) in files.iter().enumerate() {
        let mut seen: FxHashSet<&str> = codes.iter().map(String::as_str).chain([NO_LANGUAGE]).collect();
        let named = file.statements.iter().flat_map(|statement| match &statement.value {
            Statement::Language(code) => vec![code],
            Statement::Synset(synset) => synset.expressions.iter().flat_map(|line| &line.language).collect(),
            _ => Vec::new(),
        });
        for code in named.filter(|code| seen.insert(code)) {
            let message = format!("the project has no language `{}`, so this is not used", code.value);
            let finding = Finding::new(Code::UnknownLanguage, code.span, message);
            reporter.report(
                at,
                finding.help(format!(
                    "its languages are {}; a restriction starts with a number",
                    codes.join(", ")
                )),
            );
        }
    }
}

pub fn compile(loader: &mut Loader<'_>, setting: &Setting<'_>) -> Ontology {
    let Setting { language, tagset, .. } = setting;
    let (sources, files): (Vec<_>, Vec<_>) =
        language.ontology.iter().filter_map(|file| trees::get(file, language, loader)).unzip();
    let mut reporter = Reporter { sources: &sources, diagnostics: &mut loader.diagnostics };
    check_languages(&files, setting.codes, &mut reporter);
    let prelude = unlc_syntax::ontology::parse(include_str!("ontology/prelude.gao"));
    let mut merged = merge::merge(&prelude, &files, &mut reporter);
    for (relation, spot) in
        merged.synsets.iter().flat_map(|synset| &synset.frame).filter_map(|argument| argument.relation)
    {
        tagset
            .check_relation(relation, relation.span)
            .into_iter()
            .for_each(|finding| reporter.report(spot.file, finding));
    }
    let (numbers, section) = hierarchy::build(&merged, loader.files, &mut reporter);
    let mut unused = UnusedRestrictions::default();
    let (expressions, attributes, heads) =
        wordings::lower(&merged, &numbers, setting, &mut reporter, &mut unused);
    merged.names.numbers.values_mut().for_each(|number| *number = numbers[*number as usize]);
    let files = sources.iter().map(|source| source.name().to_owned()).collect();
    Ontology { synsets: merged.names, section: section.into(), expressions, attributes, files, unused, heads }
}
