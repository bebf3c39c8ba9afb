//! A language's dictionaries as layers. Each layer costs a look-up, so small files in a row share one.

use std::sync::Arc;

use super::Build;
use crate::Source;
use crate::dictionary::{self, DictionaryUnit, Standing};
use crate::loader::{Loader, Reference};
use crate::manifest::Language;
use crate::memory::{Remembered, hashed};
use crate::tagset::Tagset;

/// A file of this size is a layer of its own, so that a change to its neighbours does not rebuild it.
const LARGE: usize = 1 << 20;

pub type Layer = Remembered<DictionaryUnit>;

/// All that rules and phrases use of the layers, as an input of their stages. Most edits of entries keep it.
pub fn tags_of(layers: &[Layer]) -> u128 {
    hashed(layers.iter().map(|unit| (&unit.summary.names, &unit.summary.open_attributes)).collect::<Vec<_>>())
}

enum Loaded {
    /// Its text is not kept.
    Large(Layer),
    Small(Arc<Source>),
    Unreadable,
}

/// How a language reads a dictionary. Languages that read it alike share its layer.
#[derive(Clone, Copy)]
struct Reading<'a> {
    language: &'a Language,
    tagset: &'a Tagset,
    standing: Standing,
}

impl Build<'_> {
    /// The project's files share no layer with the standard ones, whose layers come precompiled.
    pub(super) fn layers(
        &mut self,
        language: &Language,
        tagset: &Tagset,
        inherited_tagset: &Tagset,
    ) -> Vec<Layer> {
        let files = &language.dictionaries;
        let (own, inherited) = files.split_at(files.partition_point(|file| !file.is_inherited()));
        let standing = if inherited.is_empty() { Standing::Ordinary } else { Standing::AboveStandard };
        let mut layers = Reading { language, tagset, standing }.layers(own, &mut self.loader);
        let standard = Reading { language, tagset: inherited_tagset, standing: Standing::Ordinary };
        layers.extend(standard.layers(inherited, &mut self.loader));
        layers
    }
}

impl Reading<'_> {
    fn layers(self, files: &[Reference], loader: &mut Loader<'_>) -> Vec<Layer> {
        let tagset_files: Vec<_> = self.language.tagset.iter().map(|file| &file.name).collect();
        let manner = hashed((self.language.encoding, tagset_files, self.standing));
        let tags = hashed(self.tagset);
        let layer = |sources: &[Arc<Source>], loader: &mut Loader<'_>| {
            let ends = (sources.first()?.name(), sources.last()?.name());
            Some(loader.remembered((ends, manner), (sources, tags), |loader| self.compile(sources, loader)))
        };
        let (mut layers, mut small) = (Vec::new(), Vec::new());
        for file in files {
            let loaded = loader.remembered((&file.name, manner), tags, |loader| {
                match loader.load(file, self.language.encoding) {
                    Some(source) if source.text().len() < LARGE => Loaded::Small(source),
                    source => layer(source.as_slice(), loader).map_or(Loaded::Unreadable, Loaded::Large),
                }
            });
            match &*loaded {
                Loaded::Small(source) => small.push(Arc::clone(source)),
                Loaded::Large(large) => {
                    layers.extend(layer(&std::mem::take(&mut small), loader));
                    layers.push(large.clone());
                }
                Loaded::Unreadable => {}
            }
        }
        layers.extend(layer(&small, loader));
        layers
    }

    fn compile(self, sources: &[Arc<Source>], loader: &mut Loader<'_>) -> DictionaryUnit {
        let mut unit = dictionary::compile(sources, self.tagset, self.standing, loader.files);
        for (source, summary) in sources.iter().zip(&mut unit.summary.files) {
            loader.report(source, std::mem::take(&mut summary.findings));
            summary.source = (!summary.stems.is_empty()).then(|| Arc::clone(source));
        }
        unit
    }
}
