//! `unl.toml`.

mod extension;
mod folders;

use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};
use unlc_runtime::Limit;
use unlc_runtime::format::metadata::STANDARD_PREFIX;
use unlc_syntax::{At, Span};
use unlc_text::Encoding;

use crate::finding::Finding;
use crate::loader::{Loader, Reference};
use crate::{Code, Files, Level, Source, files};

/// The name of a project's file.
pub const MANIFEST: &str = "unl.toml";

/// The compiler recurses on brackets, so the limit `nesting` has a ceiling.
const DEEPEST_NESTING: u64 = 200;

/// The keys outside any table.
pub const TOP_KEYS: [&str; 5] = ["name", "examples", "language", "limits", "lints"];
/// The keys under `[language.CODE]`.
pub const LANGUAGE_KEYS: [&str; 14] = [
    "extends",
    "dictionaries",
    "normalization",
    "analysis",
    "generation",
    "morphology",
    "numerals",
    "schemes",
    "ontology",
    "syntax",
    "tagset",
    "encoding",
    "dialect",
    "inflection",
];

#[derive(Debug)]
pub struct Manifest {
    pub name: String,
    /// Whether the project is the standard library itself.
    pub is_library: bool,
    /// Ordered by code.
    pub languages: Vec<Language>,
    pub examples: Vec<Reference>,
    pub limits: Vec<(Limit, u64)>,
    pub nesting: usize,
    pub lints: Vec<(Code, Level)>,
}

#[derive(Debug, Default)]
pub struct Language {
    pub code: String,
    /// The code of the standard language that it starts from.
    pub base: Option<At<String>>,
    pub dictionaries: Vec<Reference>,
    /// By role.
    pub rules: [Vec<Reference>; 3],
    pub morphology: Vec<Reference>,
    pub numerals: Vec<Reference>,
    pub schemes: Vec<Reference>,
    pub ontology: Vec<Reference>,
    pub syntax: Vec<Reference>,
    pub tagset: Vec<Reference>,
    pub encoding: Option<Encoding>,
    pub most_specific: Option<bool>,
}

/// Says what is wrong with a code that cannot name a language in `unl.toml`.
pub fn check_language_code(code: &str) -> Result<(), &'static str> {
    let is_valid = !code.is_empty() && code.chars().all(|c| c.is_alphanumeric() || "-_".contains(c));
    is_valid.then_some(()).ok_or("a language code has only letters, digits, `-` and `_`")
}

type Value<'a> = Spanned<DeValue<'a>>;

fn span_of<T>(spanned: &Spanned<T>) -> Span {
    Span::new(spanned.span().start, spanned.span().end)
}

impl Default for Manifest {
    fn default() -> Self {
        Self {
            name: "project".to_owned(),
            is_library: false,
            languages: Vec::new(),
            examples: Vec::new(),
            limits: Vec::new(),
            nesting: unlc_syntax::rules::DEFAULT_NESTING,
            lints: Vec::new(),
        }
    }
}

/// Reads a project's file, and completes the languages that extend another. `None` means that an error was reported.
pub fn load(name: &str, loader: &mut Loader<'_>) -> Option<Manifest> {
    let source = loader.load(&Reference::root(name), None)?;
    let (mut manifest, findings) = parse(&source, loader.files);
    loader.report(&source, findings);
    extension::extend(&mut manifest, &source, loader);
    Some(manifest)
}

fn parse(source: &Arc<Source>, files: &dyn Files) -> (Manifest, Vec<Finding>) {
    let mut manifest = Manifest { is_library: crate::is_standard(source.name()), ..Manifest::default() };
    let mut reader = Reader { source, files, findings: Vec::new() };
    match DeTable::parse(source.text()) {
        Ok(table) => reader.top(table.get_ref(), &mut manifest),
        Err(error) => {
            let span = error.span().unwrap_or_default();
            let [start, end] = [span.start, span.end].map(|at| source.text().floor_char_boundary(at));
            reader.findings.push(Finding::new(Code::BadManifest, Span::new(start, end), error.message()));
        }
    }
    (manifest, reader.findings)
}

struct Reader<'a> {
    source: &'a Arc<Source>,
    files: &'a dyn Files,
    findings: Vec<Finding>,
}

impl Reader<'_> {
    fn top(&mut self, table: &DeTable<'_>, manifest: &mut Manifest) {
        for (key, value) in table {
            match key.get_ref().as_ref() {
                "name" => manifest.name = self.text(value).unwrap_or_default().to_owned(),
                "examples" => manifest.examples = self.files(value),
                "language" => {
                    for (code, keys) in self.table(value) {
                        manifest.languages.push(self.language(code, keys));
                    }
                }
                "limits" => self.table(value).for_each(|(name, value)| self.limit(name, value, manifest)),
                "lints" => {
                    self.table(value).for_each(|(name, level)| manifest.lints.extend(self.lint(name, level)))
                }
                _ => self.unknown(key, TOP_KEYS),
            }
        }
        manifest.languages.sort_by(|a, b| a.code.cmp(&b.code));
        if manifest.languages.is_empty() && self.findings.is_empty() {
            let finding = Finding::new(Code::BadManifest, Span::default(), "the project has no language");
            self.findings.push(finding.help("add a table such as `[language.en]`"));
        }
    }

    fn language(&mut self, code: &Spanned<impl AsRef<str>>, keys: &Value<'_>) -> Language {
        let mut language = Language { code: code.get_ref().as_ref().to_owned(), ..Language::default() };
        if let Err(message) = check_language_code(&language.code) {
            self.findings.push(Finding::new(Code::BadManifest, span_of(code), message));
        }
        for (key, value) in self.table(keys) {
            match key.get_ref().as_ref() {
                "dictionaries" => language.dictionaries = self.files(value),
                "normalization" => language.rules[0] = self.files(value),
                "analysis" => language.rules[1] = self.files(value),
                "generation" => language.rules[2] = self.files(value),
                "morphology" => language.morphology = self.files(value),
                "numerals" => language.numerals = self.files(value),
                "schemes" => language.schemes = self.files(value),
                "ontology" => language.ontology = self.files(value),
                "syntax" => language.syntax = self.files(value),
                "tagset" => language.tagset = self.files(value),
                "encoding" => match self.text(value).map(str::parse) {
                    Some(Ok(encoding)) => language.encoding = Some(encoding),
                    Some(Err(error)) => {
                        self.findings.push(Finding::new(Code::BadManifest, span_of(value), error.to_string()))
                    }
                    None => {}
                },
                "inflection" => {
                    language.most_specific = self.choice(value, &["all", "most-specific"]).map(|at| at == 1)
                }
                "dialect" => {
                    if self.choice(value, &["undl", "center"]) == Some(1) {
                        self.unsupported(span_of(value), "the dialect `center`");
                    }
                }
                "extends" => {
                    match value.get_ref().as_str().and_then(|text| text.strip_prefix(STANDARD_PREFIX)) {
                        Some(code) => {
                            language.base = Some(At { value: code.to_owned(), span: span_of(value) })
                        }
                        None => self.expected(value, "a standard language, such as \"std:en\""),
                    }
                }
                _ => self.unknown(key, LANGUAGE_KEYS),
            }
        }
        language
    }

    fn limit(&mut self, name: &Spanned<impl AsRef<str>>, value: &Value<'_>, manifest: &mut Manifest) {
        let number = value
            .get_ref()
            .as_integer()
            .and_then(|number| u64::from_str_radix(number.as_str(), number.radix()).ok());
        match (name.get_ref().as_ref(), number.filter(|&number| number > 0)) {
            (_, None) => self.expected(value, "a whole number above 0"),
            ("nesting", Some(depth)) if depth <= DEEPEST_NESTING => manifest.nesting = depth as usize,
            ("nesting", _) => self.expected(value, &format!("at most {DEEPEST_NESTING}")),
            (text, Some(number)) => match Limit::named(text) {
                Some(limit) => manifest.limits.push((limit, number)),
                None => self.unknown(name, Limit::all().map(Limit::name).chain(["nesting"])),
            },
        }
    }

    fn lint(&mut self, name: &Spanned<impl AsRef<str>>, level: &Value<'_>) -> Option<(Code, Level)> {
        let code = crate::lints::named(name.get_ref().as_ref(), span_of(name))
            .map_err(|finding| self.findings.push(*finding));
        let level = self.choice(level, &["allow", "warn", "deny"])?;
        Some((code.ok()?, [Level::Allow, Level::Warn, Level::Deny][level]))
    }

    fn table<'v, 't>(
        &mut self,
        value: &'v Value<'t>,
    ) -> impl Iterator<Item = (&'v Spanned<toml::de::DeString<'t>>, &'v Value<'t>)> + use<'v, 't> {
        let table = value.get_ref().as_table();
        if table.is_none() {
            self.expected(value, "a table");
        }
        table.into_iter().flatten()
    }

    fn text<'v>(&mut self, value: &'v Value<'_>) -> Option<&'v str> {
        let text = value.get_ref().as_str();
        if text.is_none() {
            self.expected(value, "a string");
        }
        text
    }

    fn choice(&mut self, value: &Value<'_>, choices: &[&str]) -> Option<usize> {
        let found = choices.iter().position(|&choice| value.get_ref().as_str() == Some(choice));
        if found.is_none() {
            self.expected(value, &format!("one of \"{}\"", choices.join("\", \"")));
        }
        found
    }

    fn files(&mut self, value: &Value<'_>) -> Vec<Reference> {
        let Some(paths) = value.get_ref().as_array() else {
            self.expected(value, "a list of files, such as [\"words.dic\"]");
            return Vec::new();
        };
        let reference = |path: &Value<'_>| {
            let text = self.text(path)?;
            let name = files::relative_to(self.source.name(), text);
            Some((
                Reference { name, from: Arc::clone(self.source), span: span_of(path) },
                text.ends_with('/'),
            ))
        };
        let written: Vec<_> = paths.iter().filter_map(reference).collect();
        let mut listed = Vec::new();
        for (path, is_folder) in &written {
            if !is_folder {
                listed.push(path.clone());
                continue;
            }
            // A file that the list also names keeps that place, so one file can be put first or last.
            let is_unnamed = |file: &Reference| written.iter().all(|(named, _)| named.name != file.name);
            match folders::sources(path, self.files) {
                Ok(found) => listed.extend(found.into_iter().filter(is_unnamed)),
                Err(finding) => self.findings.push(*finding),
            }
        }
        listed
    }

    fn expected(&mut self, value: &Value<'_>, what: &str) {
        self.findings.push(Finding::new(Code::BadManifest, span_of(value), format!("expected {what}")));
    }

    fn unsupported(&mut self, span: Span, what: &str) {
        self.findings.push(Finding::new(
            Code::Unsupported,
            span,
            format!("this version of unlc does not support {what}"),
        ));
    }

    fn unknown(&mut self, key: &Spanned<impl AsRef<str>>, known: impl IntoIterator<Item = &'static str>) {
        let (name, known) = (key.get_ref().as_ref(), known.into_iter().collect::<Vec<_>>());
        let finding = Finding::new(Code::UnknownKey, span_of(key), format!("unknown key `{name}`"));
        self.findings
            .push(finding.help(format!("the keys here are {}", known.join(", "))).suggest(name, known));
    }
}
