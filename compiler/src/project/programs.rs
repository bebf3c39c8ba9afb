//! The sections of a language's N-rules, analysis and generation.

use std::rc::Rc;
use std::sync::Arc;

use unlc_runtime::format::container::Kind;
use unlc_runtime::format::metadata::{Role, RuleSource, RuleSources};

use super::Build;
use super::layers::{Layer, tags_of};
use crate::link;
use crate::lints::shadow;
use crate::lints::vocabulary::Produced;
use crate::lower::tables::Table;
use crate::manifest::Language;
use crate::memory::Remembered;
use crate::ontology::{Ontology, Synsets};
use crate::rule_unit::RuleUnit;
use crate::tagset::Tagset;

/// The rules of one role, checked and linked.
struct Linked {
    section: Arc<Vec<u8>>,
    rules: u64,
    sources: Vec<RuleSource>,
    /// The names that `sources` number.
    files: Vec<String>,
    units: Vec<Rc<RuleUnit>>,
    produced: Rc<Produced>,
}

impl Build<'_> {
    /// Adds the sections, and returns the number of rules in each role.
    pub(super) fn programs(
        &mut self,
        language: &Language,
        dictionaries: &[Layer],
        ontology: Option<&Remembered<Ontology>>,
        tagset: &Tagset,
    ) -> [u64; 3] {
        let (mut files, mut sources, mut counts) =
            (Table::<String>::default(), RuleSources::default(), [0; 3]);
        let tags = tags_of(dictionaries);
        for role in Role::ALL {
            let (listed, nesting) = (&language.rules[role as usize], self.nesting);
            let inputs = (listed, language.encoding, nesting, tags, ontology, tagset);
            let linked = self.loader.remembered((&language.code, role as usize), inputs, |loader| {
                let mut sequence = link::sequence(loader, language, role, nesting);
                let no_synsets = Synsets::default();
                sequence
                    .check_kinds(ontology.map_or(&no_synsets, |ontology| ontology.synsets.afresh()), loader);
                shadow::report(&sequence, loader);
                let produced = Rc::new(Produced::by(&sequence, dictionaries, tagset, loader));
                let (rules, units, mut files) =
                    (sequence.rules.len() as u64, sequence.units.clone(), Table::default());
                let (program, sources) = sequence.link(&mut files);
                Linked {
                    section: program.encode().into(),
                    rules,
                    sources,
                    files: files.into_items(),
                    units,
                    produced,
                }
            });
            self.vocabulary.add(&linked.units, &linked.produced);
            let renumbered = |source: &RuleSource| RuleSource {
                file: files.add(&linked.files[source.file as usize]),
                ..source.clone()
            };
            sources.rules[role as usize] = linked.sources.iter().map(renumbered).collect();
            counts[role as usize] = linked.rules;
            self.add(role.kind(), &language.code, Arc::clone(&linked.section));
        }
        sources.files = files.into_items();
        self.add(Kind::RuleSources, &language.code, sources.encode());
        counts
    }
}
