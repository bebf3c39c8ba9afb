//! Dictionary entries as nodes.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::error::Fault;
use crate::format::entry;
use crate::machine::Machine;
use crate::machine::attachments::Part;
use crate::machine::lexicon::EntryId;
use crate::machine::state::{Feature, NodeId};
use crate::machine::symbols::Symbol;

/// Entries that were met lately, already interned.
#[derive(Default)]
pub struct EntryCache {
    loaded: FxHashMap<EntryId, Loaded>,
    features: Vec<Feature>,
    pub(super) of_uws: FxHashMap<Symbol, Ranked>,
    ranked: usize,
}

/// Entries in the order in which generation tries them.
pub(super) type Ranked = Arc<[(EntryId, Loaded)]>;

#[derive(Clone)]
pub(super) struct Loaded {
    pub headword: Symbol,
    pub uw: Symbol,
    /// The entry's features. The last `attributes` of them are the attributes of its UW.
    features: Range<u32>,
    pub attributes: u32,
    pub attribute_marks: u64,
    pub headword_is_regex: bool,
    pub has_parts: bool,
    /// Whether the entry has no UW, and `uw` is the first synset that its headword words.
    pub borrows_uw: bool,
}

/// One bit of 64 for each feature, which shows at a glance that most entries have one that a node lacks.
pub(super) fn marks_of(features: &[Feature]) -> u64 {
    features.iter().fold(0, |marks, feature| marks | 1 << (feature.name % 64))
}

impl EntryCache {
    /// Each bound is just under a size at which its table or vector would double.
    pub fn is_full(&self) -> bool {
        self.loaded.len() > 28_000 || self.features.len() > 260_000 || self.ranked > 28_000
    }

    pub fn clear(&mut self) {
        self.loaded.clear();
        self.features.clear();
        self.of_uws.clear();
        self.ranked = 0;
    }

    pub(super) fn keep_ranked(&mut self, uw: Symbol, ranked: Ranked) {
        self.ranked += ranked.len() + 1;
        self.of_uws.insert(uw, ranked);
    }

    pub(super) fn features(&self, loaded: &Loaded) -> &[Feature] {
        &self.features[loaded.features.start as usize..loaded.features.end as usize]
    }

    pub(super) fn attributes(&self, loaded: &Loaded) -> &[Feature] {
        &self.features[(loaded.features.end - loaded.attributes) as usize..loaded.features.end as usize]
    }
}

impl Machine<'_> {
    /// Gives a node the entry's headword as its string, the entry's UW, and the entry's features.
    pub(in crate::machine) fn fill(&mut self, id: NodeId, entry: EntryId) -> Result<(), Fault> {
        let loaded = self.load(entry)?;
        let node = self.state.edit(id);
        (node.text, node.string_is_set) = ([loaded.headword, loaded.headword, loaded.uw], true);
        node.features.extend_from_slice(self.entries.features(&loaded));
        Ok(())
    }

    pub(super) fn load(&mut self, id: EntryId) -> Result<Loaded, Fault> {
        if let Some(loaded) = self.entries.loaded.get(&id) {
            return Ok(loaded.clone());
        }
        let entry = self.vocabulary.lexicon.entry(id)?;
        let mut features = self.interned(&entry.features)?;
        for part in &entry.parts {
            let own = self.interned(&part.features)?;
            // The word must show the names of its parts' rule sets, or no rule would run them.
            features.extend(
                own.iter().filter(|set| set.as_rule_set().is_some()).map(|set| Feature::tag(set.name)),
            );
            let (before, text) = (self.symbols.intern(part.before), self.symbols.intern(part.text));
            features.push(self.attachments.intern_part(Part {
                before,
                string: text,
                headword: text,
                features: own,
            }));
        }
        let borrowed =
            if entry.uw.is_empty() { self.vocabulary.senses_of(entry.headword)? } else { Vec::new() };
        let uw = borrowed.first().map_or(entry.uw, String::as_str);
        features.extend(self.concept_features(uw)?);
        if let Some((reading, inflector)) = id.reading.zip(self.vocabulary.inflector.as_mut()) {
            for tag in inflector.tags_of(reading)?.split(';') {
                let feature = self.tag_feature(tag)?;
                features.extend((!features.contains(&feature)).then_some(feature));
            }
        }
        features
            .extend(entry.attributes.iter().map(|attribute| Feature::tag(self.symbols.intern(attribute))));
        let first = self.entries.features.len() as u32;
        let attribute_marks = marks_of(&features[features.len() - entry.attributes.len()..]);
        self.entries.features.extend(features);
        let loaded = Loaded {
            headword: self.symbols.intern(entry.headword),
            uw: self.symbols.intern(uw),
            features: first..self.entries.features.len() as u32,
            attributes: entry.attributes.len() as u32,
            attribute_marks,
            headword_is_regex: entry.headword_is_regex,
            has_parts: !entry.parts.is_empty(),
            borrows_uw: !borrowed.is_empty(),
        };
        self.entries.loaded.insert(id, loaded.clone());
        Ok(loaded)
    }

    /// The features that a concept dictionary gives to a UW.
    pub(super) fn concept_features(&mut self, uw: &str) -> Result<Vec<Feature>, Fault> {
        self.vocabulary
            .lexicon
            .concept(uw)?
            .map_or(Ok(Vec::new()), |concept| self.interned(&concept.features))
    }

    fn interned(&mut self, features: &[entry::Feature<'_>]) -> Result<Vec<Feature>, Fault> {
        // A form's tags and the UW's attributes may follow.
        let (symbols, mut interned) = (&mut self.symbols, Vec::with_capacity(features.len() + 8));
        for feature in features {
            interned.push(match *feature {
                entry::Feature::Tag(name) => Feature::tag(symbols.intern(name)),
                entry::Feature::Pair(name, value) => {
                    Feature { name: symbols.intern(name), value: symbols.intern(value) }
                }
                entry::Feature::RuleSet(name, set) => {
                    Feature::rule_set(symbols.intern(name), self.attachments.intern_set(set, symbols)?)
                }
            });
        }
        Ok(interned)
    }
}
