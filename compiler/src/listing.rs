//! Which files a project has, and in which language each is written, without compiling any.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use unlc_syntax::rules::{Directive, StatementKind};
use unlc_syntax::{At, SourceKind, markov, rules};
use unlc_text::Encoding;

use crate::library::WithLibrary;
use crate::loader::{Loader, Reference};
use crate::manifest::{self, Language};
use crate::memory::Memory;
use crate::{Diagnostic, Files, Library, MANIFEST, files};

/// A file that `unl.toml` lists, or that a listed file includes.
#[derive(Clone, Debug, PartialEq)]
pub struct Listed {
    /// As in [`Source::name`](crate::Source::name).
    pub name: String,
    /// The first key that lists it decides.
    pub kind: SourceKind,
    /// The code page to read it in, if it is not Unicode.
    pub encoding: Option<Encoding>,
    /// The codes of the languages that use it. Examples and `unl.toml` have none.
    pub languages: Vec<String>,
    /// For a Markov file, each set of files whose names it shares, by the first of them.
    pub markov_units: Vec<String>,
}

impl Listed {
    /// A file of no language.
    pub fn alone(name: &str, kind: SourceKind) -> Self {
        Self { name: name.to_owned(), kind, encoding: None, languages: Vec::new(), markov_units: Vec::new() }
    }
}

/// The files of a project.
#[derive(Clone, Debug, Default)]
pub struct Listing {
    /// Each once, and `unl.toml` first.
    pub files: Vec<Arc<Listed>>,
    /// Their codes.
    pub languages: Vec<String>,
    /// The limit `nesting`.
    pub nesting: usize,
    /// Whether `unl.toml` gave no language, so that a build checks no file.
    pub is_unreadable: bool,
    /// What is wrong with `unl.toml`. The lists may then be incomplete.
    pub errors: Vec<Diagnostic>,
}

/// Lists the project's files, the standard ones among them.
pub fn list(files: &dyn Files, library: &Library) -> Listing {
    let (files, mut memory) = (WithLibrary { own: files, standard: library }, Memory::default());
    let mut loader = Loader::new(&files, &mut memory);
    let manifest = manifest::load(MANIFEST, &mut loader).unwrap_or_default();
    let errors = std::mem::take(&mut loader.diagnostics);
    let mut walk =
        Walk { loader, nesting: manifest.nesting, files: Vec::new(), places: FxHashMap::default() };
    walk.add(MANIFEST, SourceKind::Manifest, None);
    for language in &manifest.languages {
        let [normalization, analysis, generation] = &language.rules;
        let lists = [
            (&language.tagset, SourceKind::Tagset),
            (&language.dictionaries, SourceKind::Dictionary),
            (&language.morphology, SourceKind::Morphology),
            (&language.ontology, SourceKind::Ontology),
            (&language.syntax, SourceKind::Phrases),
            (normalization, SourceKind::Normalization),
            (analysis, SourceKind::Rules),
            (generation, SourceKind::Rules),
        ];
        lists.into_iter().for_each(|(files, kind)| _ = walk.with_includes(files, kind, language));
        let schemes = language.schemes.chunks(1).map(|unit| (unit, SourceKind::Markov));
        for (unit, kind) in schemes.chain([(&language.numerals[..], SourceKind::FullMarkov)]) {
            for at in walk.with_includes(unit, kind, language) {
                walk.files[at].markov_units.extend(unit.first().map(|first| first.name.clone()));
            }
        }
    }
    manifest.examples.iter().for_each(|file| _ = walk.add(&file.name, SourceKind::Examples, None));
    let languages = manifest.languages.iter().map(|language| language.code.clone()).collect();
    Listing {
        is_unreadable: manifest.languages.is_empty(),
        files: walk.files.into_iter().map(Arc::new).collect(),
        languages,
        nesting: manifest.nesting,
        errors,
    }
}

struct Walk<'a> {
    loader: Loader<'a>,
    nesting: usize,
    files: Vec<Listed>,
    places: FxHashMap<String, usize>,
}

impl Walk<'_> {
    fn add(&mut self, name: &str, kind: SourceKind, encoding: Option<Encoding>) -> usize {
        *self.places.entry(name.to_owned()).or_insert_with(|| {
            self.files.push(Listed { encoding, ..Listed::alone(name, kind) });
            self.files.len() - 1
        })
    }

    /// Returns the places of these files and of all that they include.
    fn with_includes(&mut self, files: &[Reference], kind: SourceKind, language: &Language) -> Vec<usize> {
        let mut waiting: Vec<_> = files.iter().rev().map(|file| (file.clone(), kind)).collect();
        let (mut places, mut seen) = (Vec::new(), FxHashSet::default());
        let is_markov = matches!(kind, SourceKind::Markov | SourceKind::FullMarkov);
        let inner_kind = if is_markov { SourceKind::FullMarkov } else { kind };
        while let Some((file, kind)) = waiting.pop() {
            if !seen.insert(file.name.clone()) {
                continue;
            }
            let at = self.add(&file.name, kind, language.encoding);
            if !self.files[at].languages.contains(&language.code) {
                self.files[at].languages.push(language.code.clone());
            }
            places.push(at);
            if is_markov || matches!(kind, SourceKind::Rules | SourceKind::Normalization) {
                let nesting = self.nesting;
                let included =
                    self.loader.remembered((&file.name, kind, language.encoding), nesting, |loader| {
                        includes(&file, kind, language.encoding, nesting, loader).unwrap_or_default()
                    });
                waiting.extend(included.iter().rev().map(|file| (file.clone(), inner_kind)));
            }
        }
        places
    }
}

fn includes(
    file: &Reference,
    kind: SourceKind,
    encoding: Option<Encoding>,
    nesting: usize,
    loader: &mut Loader<'_>,
) -> Option<Vec<Reference>> {
    let source = loader.load(file, encoding).filter(|source| source.text().contains("include"))?;
    let reference = |path: At<String>| Reference::root(&files::relative_to(source.name(), &path));
    Some(if matches!(kind, SourceKind::Markov | SourceKind::FullMarkov) {
        let is_plain = kind == SourceKind::Markov && markov::is_plain(source.text());
        // A declaration starts its line, so the rest of a long file need not be parsed.
        let lines =
            source.text().lines().filter(|line| !is_plain && line.trim_start().starts_with("include"));
        let statements = lines.flat_map(|line| markov::parse_full(line).statements);
        let paths = statements.filter_map(|statement| match statement.value {
            markov::Statement::Include(path) => Some(path),
            _ => None,
        });
        paths.map(reference).collect()
    } else {
        let statements = rules::parse(source.text(), nesting).statements.into_iter();
        let paths = statements.filter_map(|statement| match statement.kind {
            StatementKind::Directive(Directive::Include(path)) => Some(path),
            _ => None,
        });
        paths.map(reference).collect()
    })
}
