//! The sections of a language's ontology and phrase grammar.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use unlc_runtime::format::container::Kind;
use unlc_runtime::format::dictionary::headword_test;
use unlc_runtime::format::expressions::{self, Expression};
use unlc_runtime::format::metadata::Role;
use unlc_runtime::format::step::Task;
use unlc_runtime::format::syntax::Syntax;

use super::Build;
use crate::dictionary::DictionaryUnit;
use crate::finding::Finding;
use crate::manifest::Language;
use crate::ontology::{self, Ontology, Setting, Synsets};
use crate::rule_unit::Piece;
use crate::tagset::{Tagset, engine_tags};
use crate::{Code, phrases};

impl Build<'_> {
    fn has_matching_step(&mut self, language: &Language) -> bool {
        let files = &language.rules[Role::Analysis as usize];
        let sequence = self.units.sequence(&mut self.loader, files, Role::Analysis, language.encoding);
        let mut pieces = sequence.units.iter().flat_map(|unit| &unit.pieces);
        pieces.any(|piece| matches!(piece, Piece::Step(step) if matches!(step.task, Task::Match { .. })))
    }

    /// Adds the sections, and supplies the tags that they put on words. Returns the synsets, and the
    /// number of phrase rules.
    pub(super) fn sentence_languages(
        &mut self,
        language: &Language,
        dictionaries: &[Rc<DictionaryUnit>],
        tagset: &mut Tagset,
    ) -> (Synsets, u64) {
        if language.ontology.is_empty() && language.syntax.is_empty() {
            return Default::default();
        }
        let layers: Vec<_> =
            dictionaries.iter().map(|unit| headword_test(Arc::clone(&unit.section))).collect();
        let is_headword = |word: &str| layers.is_empty() || layers.iter().any(|has| has(word));
        let setting = Setting { language, codes: &self.codes, tagset, is_headword: &is_headword };
        let ontology = ontology::compile(
            &mut self.loader,
            &mut self.ontology_files,
            &setting,
            &mut self.unused_restrictions,
        );
        let supplied: Vec<String> = tagset.supplied().chain(engine_tags().map(str::to_owned)).collect();
        let names = dictionaries.iter().flat_map(|unit| &unit.summary.names).chain(&supplied);
        let produced: FxHashSet<&str> = names.map(String::as_str).collect();
        let unit = phrases::compile(&mut self.loader, language, &ontology, tagset, &produced);
        tagset.supply(
            unit.added.into_iter().flat_map(|(name, value)| [name].into_iter().chain(value)).collect(),
        );
        let (rules, strip) = (unit.syntax.rules.len() as u64, self.options.strip);
        if let Some(file) = language.syntax.first() {
            let has_argument =
                |expression: &Expression| expression.groups.iter().any(|group| group.argument().is_some());
            if ontology.expressions.iter().any(has_argument)
                && !self.has_matching_step(language)
                && unit.syntax.rules.iter().all(|rule| rule.rest.is_none())
            {
                let message = "no phrase rule has `...`, so the parser cannot use the ontology's expressions";
                let finding = Finding::new(Code::UnreachableRule, file.span, message);
                self.loader.report(
                    &file.from,
                    [finding.help("add a rule such as `VP 1.1 -> V ...`, or the step `match`")],
                );
            }
            let syntax =
                if strip { Syntax { sources: Default::default(), ..unit.syntax } } else { unit.syntax };
            self.add(Kind::Syntax, &language.code, syntax.encode());
        }
        let Ontology { synsets, section, expressions, files, .. } = ontology;
        if !language.ontology.is_empty() {
            // Languages that differ only in their expressions store the synsets once.
            let same =
                self.sections.iter().find(|known| known.kind == Kind::Ontology && *known.bytes == section);
            self.add(
                Kind::Ontology,
                &language.code,
                same.map_or_else(|| Arc::new(section), |known| Arc::clone(&known.bytes)),
            );
            let expressions = expressions
                .into_iter()
                .map(|expression| Expression { source: expression.source.filter(|_| !strip), ..expression });
            // Only keys out of order could fail, and the index sorts them.
            let section = expressions::build(expressions, &unit.forms, if strip { &[] } else { &files });
            self.add(Kind::Expressions, &language.code, section.unwrap_or_default());
        }
        (synsets, rules)
    }
}
