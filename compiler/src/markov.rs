//! Compiles Markov files to a unit: schemes that share their symbols.

mod declarations;
mod expressions;
mod reachability;
mod rows;

use std::path::Path;
use std::sync::Arc;

use unlc_runtime::format::metadata::RuleSource;
use unlc_runtime::format::scheme::{Scheme, Unit, model};
use unlc_syntax::markov::{self as syntax, Statement};
use unlc_syntax::{At, Span};
use unlc_text::Encoding;

use crate::finding::Finding;
use crate::link::DEEPEST_INCLUDE;
use crate::loader::{Loader, Reference};
use crate::lower::tables::Table;
use crate::{Code, Source, files};

/// The declarations that every language's numerals start with.
pub const NUMERAL_MODEL: &str = include_str!("markov/model.markov");
const MODEL: (&str, &str) = ("<model>", NUMERAL_MODEL);
const DIGITS: (&str, &str) = ("<digits>", include_str!("markov/digits.markov"));

/// A statement, with its file and the scheme that it stands in.
struct Placed {
    source: Arc<Source>,
    statement: At<Statement>,
    scheme: String,
}

struct Gathering<'a, 'f> {
    loader: &'a mut Loader<'f>,
    encoding: Option<Encoding>,
    statements: Vec<Placed>,
    read: Vec<String>,
}

/// The schemes of one file. Rules before any `scheme` line form a scheme named after the file.
pub fn schemes(loader: &mut Loader<'_>, file: &Reference, encoding: Option<Encoding>) -> Unit {
    let mut gathering = Gathering { loader, encoding, statements: Vec::new(), read: Vec::new() };
    let name = Path::new(&file.name).file_stem().unwrap_or_default().to_string_lossy();
    gathering.file(file, &name, syntax::parse, 0);
    let mut unit = gathering.compile(false);
    if unit.schemes.is_empty() {
        unit.schemes.push(Scheme { name: name.into_owned(), rows: Vec::new() });
    }
    unit
}

/// A language's numerals: the model's symbols, and then its files.
pub fn numerals(loader: &mut Loader<'_>, files: &[Reference], encoding: Option<Encoding>) -> Unit {
    let mut gathering = Gathering { loader, encoding, statements: Vec::new(), read: Vec::new() };
    gathering.built_in(MODEL);
    let errors = gathering.loader.diagnostics.len();
    files.iter().for_each(|file| gathering.file(file, "", syntax::parse_full, 0));
    let is_whole = gathering.loader.diagnostics.len() == errors;
    let unit = gathering.compile(true);
    let missing =
        model::SCHEMES.into_iter().find(|&name| unit.schemes.iter().all(|scheme| scheme.name != name));
    if let (Some(name), Some(file), true) = (missing, files.first(), is_whole) {
        let finding =
            Finding::new(Code::MissingScheme, file.span, format!("these numerals have no `scheme {name}`"));
        loader.report(
            &file.from,
            [finding.help("`parse` turns words into the model, and `spell` turns it into words")],
        );
    }
    unit
}

/// The digit notation, which is a pair of schemes like any language's.
pub fn digits(loader: &mut Loader<'_>) -> Unit {
    let mut gathering = Gathering { loader, encoding: None, statements: Vec::new(), read: Vec::new() };
    gathering.built_in(MODEL);
    gathering.built_in(DIGITS);
    gathering.compile(true)
}

impl Gathering<'_, '_> {
    fn built_in(&mut self, (name, text): (&str, &str)) {
        self.add(&Source::new(name, text.replace('\r', "")), "", syntax::parse_full, 0);
    }

    /// A file that is already in the unit is not added again.
    fn file(&mut self, file: &Reference, scheme: &str, parse: fn(&str) -> syntax::File, depth: usize) {
        if depth > DEEPEST_INCLUDE {
            let message = format!("includes nest more than {DEEPEST_INCLUDE} deep");
            self.loader.report(&file.from, [Finding::new(Code::IncludeCycle, file.span, message)]);
        } else if !self.read.contains(&file.name) {
            self.read.push(file.name.clone());
            if let Some(source) = self.loader.load(file, self.encoding) {
                self.add(&source, scheme, parse, depth);
            }
        }
    }

    fn add(&mut self, source: &Arc<Source>, scheme: &str, parse: fn(&str) -> syntax::File, depth: usize) {
        let (file, mut scheme) = (parse(source.text()), scheme.to_owned());
        self.loader.report(source, file.errors.into_iter().map(Finding::from));
        for statement in file.statements {
            match &statement.value {
                Statement::Include(path) => {
                    let name = files::relative_to(source.name(), path);
                    let file = Reference { name, from: Arc::clone(source), span: path.span };
                    self.file(&file, &scheme, syntax::parse_full, depth + 1);
                }
                Statement::Scheme(name) => scheme.clone_from(name),
                _ => {}
            }
            self.statements.push(Placed { source: Arc::clone(source), statement, scheme: scheme.clone() });
        }
    }

    fn compile(self, is_for_numerals: bool) -> Unit {
        let Self { loader, statements, .. } = self;
        let mut names = declarations::declare(&statements, is_for_numerals, loader);
        let (mut schemes, mut files) = (Vec::<Scheme>::new(), Table::<String>::default());
        let (mut sources, mut places) = (Vec::new(), Vec::new());
        for Placed { source, statement, scheme } in &statements {
            if !matches!(statement.value, Statement::Row(_) | Statement::Scheme(_)) {
                continue;
            }
            if scheme.is_empty() {
                let message = "this rule stands before `scheme parse` or `scheme spell`";
                loader.report(source, [Finding::new(Code::MisplacedDirective, statement.span, message)]);
                continue;
            }
            let at = schemes.iter().position(|known| known.name == *scheme).unwrap_or_else(|| {
                schemes.push(Scheme { name: scheme.clone(), rows: Vec::new() });
                schemes.len() - 1
            });
            let Statement::Row(row) = &statement.value else { continue };
            match rows::lower(row, sources.len() as u32, &mut names) {
                Ok(row) => schemes[at].rows.push(row),
                Err(finding) => loader.report(source, [*finding]),
            }
            places.push((Arc::clone(source), statement.span));
            sources.push(rule_source(files.add(source.name()), source, statement.span));
        }
        let unit = Unit { schemes, files: files.into_items(), sources, ..names.finish() };
        loader.diagnostics.extend(reachability::check(&unit, is_for_numerals, &places));
        unit
    }
}

fn rule_source(file: u32, source: &Source, span: Span) -> RuleSource {
    let text = source.text()[span.range()].split('\n').map(str::trim).collect::<Vec<_>>().join(" ");
    RuleSource { file, line: source.line_at(span.start) as u32, name: String::new(), text }
}
