//! The sections of a language's morphology, numerals and Markov schemes.

use std::rc::Rc;
use std::sync::Arc;

use unlc_runtime::format::container::Kind;
use unlc_runtime::format::op::{INFLECT, NUMERAL, SPELL, tag_in_rules};
use unlc_runtime::format::scheme::Unit;
use unlc_runtime::format::wire;
use unlc_syntax::At;

use super::Build;
use crate::dictionary::DictionaryUnit;
use crate::finding::Finding;
use crate::loader::Reference;
use crate::manifest::Language;
use crate::morphology::{self, EntryStem};
use crate::{Code, is_standard, markov};

impl Build<'_> {
    /// Adds the sections, and returns the tags and names that they give to rules.
    pub(super) fn word_languages(
        &mut self,
        language: &Language,
        dictionaries: &[Rc<DictionaryUnit>],
    ) -> Vec<String> {
        let mut names = self.schemes(language);
        if !language.morphology.is_empty() {
            let stems = dictionaries
                .iter()
                .flat_map(|unit| &unit.summary.files)
                .filter_map(|file| Some((file.source.as_ref()?, &file.stems)));
            let stems = stems.flat_map(|(source, stems)| {
                stems.iter().map(move |(lemma, (start, end), paradigm)| EntryStem {
                    source,
                    lemma: At::new(lemma.as_str(), *start, *end),
                    paradigm,
                })
            });
            let is_inherited = language.morphology.iter().any(Reference::is_inherited);
            let (added, stems) = stems.partition(|stem| is_inherited && !is_standard(stem.source.name()));
            let unit =
                morphology::compile(&mut self.loader, &language.morphology, language.encoding, stems, added);
            self.add(Kind::Morphology, &language.code, unit.section);
            if let Some(added) = unit.added {
                self.add(Kind::AddedStems, &language.code, added);
            }
            names.extend(unit.tags.into_iter().chain([INFLECT.to_owned()]));
        }
        if !language.numerals.is_empty() {
            let unit = markov::numerals(&mut self.loader, &language.numerals, language.encoding);
            let values = unit.categories.iter().flat_map(|category| category.values.iter().cloned());
            names.extend(values.chain([NUMERAL, SPELL].map(str::to_owned)));
            self.add(Kind::Numerals, &language.code, self.encoded(unit));
            let digits = self.digits.take().unwrap_or_else(|| {
                let unit = markov::digits(&mut self.loader);
                self.encoded(unit)
            });
            self.add(Kind::Digits, &language.code, Arc::clone(&digits));
            self.digits = Some(digits);
        }
        names.iter().map(|name| tag_in_rules(name).into_owned()).collect()
    }

    fn schemes(&mut self, language: &Language) -> Vec<String> {
        let mut names = Vec::new();
        for file in &language.schemes {
            let unit = markov::schemes(&mut self.loader, file, language.encoding);
            for scheme in &unit.schemes {
                if names.contains(&scheme.name) {
                    let message = format!("an earlier file has a scheme `{}` too", scheme.name);
                    self.loader.report(&file.from, [Finding::new(Code::DuplicateName, file.span, message)]);
                }
                names.push(scheme.name.clone());
            }
            self.add(Kind::Schemes, &language.code, self.encoded(unit));
        }
        names
    }

    fn encoded(&self, unit: Unit) -> Arc<Vec<u8>> {
        Arc::new(wire::encode(&if self.options.strip {
            Unit { files: Vec::new(), sources: Vec::new(), ..unit }
        } else {
            unit
        }))
    }
}
