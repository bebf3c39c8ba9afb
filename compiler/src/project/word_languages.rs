//! The sections of a language's morphology, numerals and Markov schemes.

use std::sync::Arc;

use unlc_runtime::format::container::Kind;
use unlc_runtime::format::op::{INFLECT, NUMERAL, SPELL, tag_in_rules};
use unlc_runtime::format::scheme::Unit;
use unlc_runtime::format::wire;
use unlc_syntax::At;

use super::Build;
use super::layers::Layer;
use crate::finding::Finding;
use crate::loader::{Loader, Reference};
use crate::manifest::Language;
use crate::morphology::{self, EntryStem, MorphologyUnit};
use crate::{Code, is_standard, markov};

/// A Markov unit's section, and the names that it gives to rules.
struct Encoded {
    section: Arc<Vec<u8>>,
    names: Vec<String>,
}

impl Encoded {
    fn new(unit: Unit, names: Vec<String>, strip: bool) -> Self {
        let unit = if strip { Unit { files: Vec::new(), sources: Vec::new(), ..unit } } else { unit };
        Self { section: Arc::new(wire::encode(&unit)), names }
    }
}

impl Build<'_> {
    /// Adds the sections, and returns the tags and names that they give to rules.
    pub(super) fn word_languages(&mut self, language: &Language, dictionaries: &[Layer]) -> Vec<String> {
        let mut names = self.schemes(language);
        if !language.morphology.is_empty() {
            let inputs = (&language.morphology, language.encoding, dictionaries);
            let unit = self
                .loader
                .remembered(&language.code, inputs, |loader| morphology(language, dictionaries, loader));
            self.add(Kind::Morphology, &language.code, Arc::clone(&unit.section));
            self.add(Kind::ChainSources, &language.code, Arc::clone(&unit.sources));
            if let Some(added) = &unit.added {
                self.add(Kind::AddedStems, &language.code, Arc::clone(added));
            }
            names.extend(unit.tags.iter().cloned().chain([INFLECT.to_owned()]));
        }
        if !language.numerals.is_empty() {
            names.extend(self.numerals(language));
        }
        names.iter().map(|name| tag_in_rules(name).into_owned()).collect()
    }

    fn numerals(&mut self, language: &Language) -> Vec<String> {
        let strip = self.options.strip;
        let inputs = (&language.numerals, language.encoding, strip);
        let numerals = self.loader.remembered((Kind::Numerals.name(), &language.code), inputs, |loader| {
            let unit = markov::numerals(loader, &language.numerals, language.encoding);
            let values = unit.categories.iter().flat_map(|category| category.values.iter().cloned());
            let names = values.chain([NUMERAL, SPELL].map(str::to_owned)).collect();
            Encoded::new(unit, names, strip)
        });
        let digits = self.loader.remembered(Kind::Digits.name(), strip, |loader| {
            Encoded::new(markov::digits(loader), Vec::new(), strip)
        });
        self.add(Kind::Numerals, &language.code, Arc::clone(&numerals.section));
        self.add(Kind::Digits, &language.code, Arc::clone(&digits.section));
        numerals.names.clone()
    }

    fn schemes(&mut self, language: &Language) -> Vec<String> {
        let (mut names, strip) = (Vec::new(), self.options.strip);
        for file in &language.schemes {
            let identity = (Kind::Schemes.name(), &language.code, &file.name);
            let unit = self.loader.remembered(identity, (language.encoding, strip), |loader| {
                let unit = markov::schemes(loader, file, language.encoding);
                let names = unit.schemes.iter().map(|scheme| scheme.name.clone()).collect();
                Encoded::new(unit, names, strip)
            });
            for name in &unit.names {
                if names.contains(name) {
                    let message = format!("an earlier file has a scheme `{name}` too");
                    self.loader.report(&file.from, [Finding::new(Code::DuplicateName, file.span, message)]);
                }
                names.push(name.clone());
            }
            self.add(Kind::Schemes, &language.code, Arc::clone(&unit.section));
        }
        names
    }
}

fn morphology(language: &Language, dictionaries: &[Layer], loader: &mut Loader<'_>) -> MorphologyUnit {
    let files = dictionaries.iter().flat_map(|unit| &unit.summary.files);
    let stems =
        files.filter_map(|file| Some((file.source.as_ref()?, &file.stems))).flat_map(|(source, stems)| {
            let placed = |&(start, end): &(usize, usize)| At::new(&source.text()[start..end], start, end);
            stems.iter().map(move |(lemma, (start, end), paradigm)| EntryStem {
                source,
                lemma: At::new(lemma.as_str(), *start, *end),
                paradigm: placed(paradigm),
            })
        });
    let is_inherited = language.morphology.iter().any(Reference::is_inherited);
    let (added, stems) = stems.partition(|stem| is_inherited && !is_standard(stem.source.name()));
    morphology::compile(loader, &language.morphology, language.encoding, stems, added)
}
