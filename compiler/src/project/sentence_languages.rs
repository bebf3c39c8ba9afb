//! The sections of a language's ontology and phrase grammar.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use unlc_runtime::format::container::Kind;
use unlc_runtime::format::dictionary::headword_test;
use unlc_runtime::format::expressions::{self, Expression};
use unlc_runtime::format::metadata::Role;
use unlc_runtime::format::step::Task;
use unlc_runtime::format::syntax::Syntax;

use super::Build;
use super::layers::{Layer, tags_of};
use crate::finding::Finding;
use crate::loader::Loader;
use crate::manifest::Language;
use crate::memory::Remembered;
use crate::ontology::{self, Ontology, Setting};
use crate::rule_unit::Piece;
use crate::tagset::{Tagset, engine_tags};
use crate::{Code, link, phrases};

/// The phrase grammar, and the expressions, whose arguments take their forms from it.
struct Phrasing {
    syntax: Arc<Vec<u8>>,
    expressions: Arc<Vec<u8>>,
    rules: u64,
    /// The tags that it puts on words.
    added: Vec<String>,
    /// Whether expressions have arguments that no phrase rule can take.
    leaves_expressions: bool,
}

impl Build<'_> {
    fn has_matching_step(&mut self, language: &Language) -> bool {
        let sequence = link::sequence(&mut self.loader, language, Role::Analysis, self.nesting);
        let mut pieces = sequence.units.iter().flat_map(|unit| &unit.pieces);
        pieces.any(|piece| matches!(piece, Piece::Step(step) if matches!(step.task, Task::Match { .. })))
    }

    /// Adds the sections, and supplies the tags that they put on words. Returns the ontology, and the
    /// number of phrase rules.
    pub(super) fn sentence_languages(
        &mut self,
        language: &Language,
        dictionaries: &[Layer],
        tagset: &mut Tagset,
    ) -> Option<(Remembered<Ontology>, u64)> {
        if language.ontology.is_empty() && language.syntax.is_empty() {
            return None;
        }
        let (ontology, strip) = (self.ontology(language, dictionaries, tagset), self.options.strip);
        let inputs = (&language.syntax, language.encoding, &ontology, tags_of(dictionaries), &*tagset, strip);
        let phrasing = self.loader.remembered(&language.code, inputs, |loader| {
            Phrasing::new(loader, language, (&ontology, dictionaries, tagset), strip)
        });
        tagset.supply(phrasing.added.clone());
        if let Some(file) = language.syntax.first() {
            if phrasing.leaves_expressions && !self.has_matching_step(language) {
                let message = "no phrase rule has `...`, so the parser cannot use the ontology's expressions";
                let finding = Finding::new(Code::UnreachableRule, file.span, message);
                self.loader.report(
                    &file.from,
                    [finding.help("add a rule such as `VP 1.1 -> V ...`, or the step `match`")],
                );
            }
            self.add(Kind::Syntax, &language.code, Arc::clone(&phrasing.syntax));
        }
        if !language.ontology.is_empty() {
            // Languages that differ only in their expressions store the synsets once.
            let mut earlier = self.sections.iter().filter(|known| known.kind == Kind::Ontology);
            let same = earlier.find(|known| known.bytes == ontology.section).map(|known| &known.bytes);
            self.add(Kind::Ontology, &language.code, Arc::clone(same.unwrap_or(&ontology.section)));
            self.add(Kind::Expressions, &language.code, Arc::clone(&phrasing.expressions));
        }
        self.ontologies.push(ontology.clone());
        Some((ontology, phrasing.rules))
    }

    fn ontology(
        &mut self,
        language: &Language,
        dictionaries: &[Layer],
        tagset: &Tagset,
    ) -> Remembered<Ontology> {
        let base = language.base.as_ref().map(|base| &base.value);
        let inputs = (&language.ontology, language.encoding, base, &self.codes, tagset);
        let setting = Setting { language, codes: &self.codes, tagset };
        let ontology =
            self.loader.remembered(&language.code, inputs, |loader| ontology::compile(loader, &setting));
        self.loader.remembered((Code::UnknownHead, &language.code), (&ontology, dictionaries), |loader| {
            let layers: Vec<_> =
                dictionaries.iter().map(|unit| headword_test(Arc::clone(&unit.section))).collect();
            let is_headword = |word: &str| layers.is_empty() || layers.iter().any(|has| has(word));
            ontology.report_unknown_heads(&language.code, is_headword, loader);
        });
        ontology
    }
}

impl Phrasing {
    fn new(
        loader: &mut Loader<'_>,
        language: &Language,
        (ontology, dictionaries, tagset): (&Ontology, &[Layer], &Tagset),
        strip: bool,
    ) -> Self {
        let supplied: Vec<String> = tagset.supplied().chain(engine_tags().map(str::to_owned)).collect();
        let names = dictionaries.iter().flat_map(|unit| &unit.summary.names).chain(&supplied);
        let produced: FxHashSet<&str> = names.map(String::as_str).collect();
        let phrases::Unit { syntax, forms, added } =
            phrases::compile(loader, language, ontology, tagset, &produced);
        let has_argument =
            |expression: &Expression| expression.groups.iter().any(|group| group.argument().is_some());
        let expressions = ontology.expressions.iter().cloned();
        let expressions = expressions
            .map(|expression| Expression { source: expression.source.filter(|_| !strip), ..expression });
        // Only keys out of order could fail, and the index sorts them.
        let expressions = expressions::build(expressions, &forms, if strip { &[] } else { &ontology.files });
        Self {
            expressions: expressions.unwrap_or_default().into(),
            rules: syntax.rules.len() as u64,
            added: added.into_iter().flat_map(|(name, value)| [name].into_iter().chain(value)).collect(),
            leaves_expressions: ontology.expressions.iter().any(has_argument)
                && syntax.rules.iter().all(|rule| rule.rest.is_none()),
            syntax: if strip { Syntax { sources: Default::default(), ..syntax } } else { syntax }
                .encode()
                .into(),
        }
    }
}
