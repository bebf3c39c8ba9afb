//! Checks the names in rules against the tagset, UNL's inventories, and what is ever produced.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::mentions::Use;
use crate::Code;
use crate::finding::Finding;
use crate::link::Sequence;
use crate::loader::Loader;
use crate::project::Layer;
use crate::rule_unit::RuleUnit;
use crate::tagset::{Tagset, engine_tags};

/// What one program's rules and dictionaries put on nodes.
#[derive(Default)]
pub struct Produced {
    names: FxHashSet<String>,
    open_attributes: FxHashSet<String>,
    /// Names that the tagset has already rejected.
    undeclared: FxHashSet<String>,
}

impl Produced {
    /// Also reports the names that the tagset or UNL lacks.
    pub fn by(sequence: &Sequence, dictionaries: &[Layer], tagset: &Tagset, loader: &mut Loader<'_>) -> Self {
        let mut produced = Self::default();
        if sequence.units.is_empty() {
            return produced;
        }
        produced.names.extend(engine_tags().map(str::to_owned).chain(tagset.supplied()));
        for dictionary in dictionaries {
            produced.names.extend(dictionary.summary.names.iter().cloned());
            produced.open_attributes.extend(dictionary.summary.open_attributes.iter().cloned());
        }
        for unit in &sequence.units {
            for mention in unit.mentions() {
                let names = mention.value.iter().chain([&mention.name]).map(|name| name.value.clone());
                let finding = mention.check(tagset);
                if finding.as_ref().is_some_and(|finding| finding.code == Code::UndeclaredTag) {
                    produced.undeclared.extend(names);
                } else if mention.usage == Use::Produces {
                    produced.names.extend(names);
                }
                loader.report(&unit.source, finding);
            }
        }
        produced
    }
}

/// A file that several programs share is checked against all that any of them produces.
#[derive(Default)]
pub struct Vocabulary(Vec<(Rc<RuleUnit>, Vec<Rc<Produced>>)>);

impl Vocabulary {
    /// Every rule file of the build.
    pub fn units(&self) -> impl Iterator<Item = &Rc<RuleUnit>> {
        self.0.iter().map(|(unit, _)| unit)
    }

    pub fn add(&mut self, units: &[Rc<RuleUnit>], produced: &Rc<Produced>) {
        for unit in units {
            match self.0.iter_mut().find(|(known, _)| Rc::ptr_eq(known, unit)) {
                Some((_, programs)) => programs.push(Rc::clone(produced)),
                None => self.0.push((Rc::clone(unit), vec![Rc::clone(produced)])),
            }
        }
    }

    /// Reports each tag that is tested and never produced, once in each file.
    pub fn report(&self, loader: &mut Loader<'_>) {
        for (unit, programs) in &self.0 {
            let mut reported = FxHashSet::default();
            for mention in unit.mentions().filter(|mention| matches!(mention.usage, Use::Tests | Use::Runs)) {
                let is_open =
                    programs.iter().any(|program| program.open_attributes.contains(&mention.name.value));
                // UNL attributes also come from the input, and have a lint of their own.
                let names = [&mention.name]
                    .into_iter()
                    .chain(mention.value.iter().filter(|_| !is_open))
                    .filter(|name| !name.starts_with('@'));
                for name in names {
                    let is_known = programs.iter().any(|program| {
                        program.names.contains(&name.value) || program.undeclared.contains(&name.value)
                    });
                    if !is_known && reported.insert(&name.value) {
                        let candidates =
                            programs.iter().flat_map(|program| &program.names).map(String::as_str);
                        let finding = Finding::new(
                            Code::TagNeverProduced,
                            name.span,
                            match mention.usage {
                                Use::Runs => format!(
                                    "`!{name}` does nothing: no rule set, scheme, morphology or numerals answer to it"
                                ),
                                _ => format!("`{name}` is tested, but no entry has it and no rule adds it"),
                            },
                        );
                        loader.report(&unit.source, [finding.suggest(name, candidates)]);
                    }
                }
            }
        }
    }
}
