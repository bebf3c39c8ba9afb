//! A language's dictionaries as layers. Each layer costs a look-up, so small files in a row share one.

use std::rc::Rc;
use std::sync::Arc;

use unlc_text::Encoding;

use super::Build;
use crate::Source;
use crate::dictionary::{self, DictionaryUnit, Standing};
use crate::loader::Reference;
use crate::manifest::Language;
use crate::tagset::Tagset;

/// A file of this size is a layer of its own, so that a change to its neighbours does not rebuild it.
const LARGE: usize = 1 << 20;

/// A large dictionary is compiled once for all the languages that read it alike.
pub(super) type Key = (String, Option<Encoding>, Vec<String>, Standing);

impl Build<'_> {
    /// The project's files share no layer with the standard ones, whose layers come precompiled.
    pub(super) fn layers(
        &mut self,
        language: &Language,
        tagset: &Tagset,
        inherited_tagset: &Tagset,
    ) -> Vec<Rc<DictionaryUnit>> {
        let files = &language.dictionaries;
        let (own, inherited) = files.split_at(files.partition_point(|file| !file.is_inherited()));
        let standing = if inherited.is_empty() { Standing::Ordinary } else { Standing::AboveStandard };
        let mut layers = self.layers_of(own, language, tagset, standing);
        layers.extend(self.layers_of(inherited, language, inherited_tagset, Standing::Ordinary));
        layers
    }

    fn layers_of(
        &mut self,
        files: &[Reference],
        language: &Language,
        tagset: &Tagset,
        standing: Standing,
    ) -> Vec<Rc<DictionaryUnit>> {
        let tagset_files: Vec<_> = language.tagset.iter().map(|file| file.name.clone()).collect();
        let (mut layers, mut small) = (Vec::new(), Vec::new());
        for file in files {
            let key = (file.name.clone(), language.encoding, tagset_files.clone(), standing);
            let large = match self.large_dictionaries.iter().find(|(known, _)| *known == key) {
                Some((_, unit)) => Some(Rc::clone(unit)),
                None => {
                    let Some(source) = self.loader.load(file, language.encoding) else { continue };
                    if source.text().len() < LARGE {
                        small.push(source);
                        continue;
                    }
                    let unit = self.layer(vec![source], tagset, standing);
                    self.large_dictionaries.extend(unit.clone().map(|unit| (key, unit)));
                    unit
                }
            };
            layers.extend(self.layer(std::mem::take(&mut small), tagset, standing).into_iter().chain(large));
        }
        layers.extend(self.layer(small, tagset, standing));
        layers
    }

    fn layer(
        &mut self,
        sources: Vec<Arc<Source>>,
        tagset: &Tagset,
        standing: Standing,
    ) -> Option<Rc<DictionaryUnit>> {
        if sources.is_empty() {
            return None;
        }
        let mut unit = dictionary::compile(&sources, tagset, standing, self.loader.files);
        for (source, summary) in sources.into_iter().zip(&mut unit.summary.files) {
            self.loader.report(&source, std::mem::take(&mut summary.findings));
            summary.source = (!summary.stems.is_empty()).then_some(source);
        }
        Some(Rc::new(unit))
    }
}
