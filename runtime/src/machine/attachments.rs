//! What a node can carry beside tags and pairs: rule sets, and the parts of a multi-part headword.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Machine;
use super::state::{Feature, NodeId};
use super::symbols::{Symbol, Symbols};
use crate::error::Fault;
use crate::format::affix::{Clause, RuleSet};
use crate::format::op::Field;
use crate::format::wire::Damaged;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Part {
    pub before: Symbol,
    pub string: Symbol,
    pub headword: Symbol,
    pub features: Vec<Feature>,
}

/// Equal attachments get equal numbers, so features can be compared as numbers.
#[derive(Default)]
pub struct Attachments {
    sets: Vec<Arc<RuleSet<Symbol>>>,
    set_numbers: FxHashMap<Vec<u8>, u32>,
    parts: Vec<Part>,
    part_numbers: FxHashMap<Part, u32>,
}

impl Attachments {
    pub fn intern_set(&mut self, bytes: &[u8], symbols: &mut Symbols) -> Result<u32, Damaged> {
        if let Some(&number) = self.set_numbers.get(bytes) {
            return Ok(number);
        }
        self.sets.push(Arc::new(RuleSet::decode_with(bytes, |name| symbols.intern(name))?));
        self.set_numbers.insert(bytes.to_vec(), self.sets.len() as u32 - 1);
        Ok(self.sets.len() as u32 - 1)
    }

    pub fn intern_part(&mut self, part: Part) -> Feature {
        Feature::part(*self.part_numbers.entry(part).or_insert_with_key(|part| {
            self.parts.push(part.clone());
            self.parts.len() as u32 - 1
        }))
    }

    fn parts_of(&self, features: &[Feature]) -> Vec<Part> {
        features
            .iter()
            .filter_map(|feature| feature.as_part())
            .map(|part| self.parts[part as usize].clone())
            .collect()
    }
}

impl Machine<'_> {
    /// `!NAME`: runs the sets of that name, first each part's on that part, then the node's own.
    pub(super) fn inflect(&mut self, id: NodeId, name: Symbol) -> Result<(), Fault> {
        let features: SmallVec<[Feature; 16]> = self.state.node(id).features.as_slice().into();
        let mut string = self.state.node(id).text[Field::STRING as usize];
        if features.iter().all(|feature| feature.name != name)
            && let Some(text) = self.reworded(id, name)?
        {
            string = text;
        }
        let mut parts = self.attachments.parts_of(&features);
        // Once a rule has changed the string as a whole, its parts can no longer be told apart.
        if !parts.is_empty() && self.joined(&parts) == self.symbols.text(string) {
            for part in &mut parts {
                part.string = self.run_sets(
                    part.string,
                    name,
                    &part.features,
                    &[&features[..], &part.features].concat(),
                )?;
            }
            string = self.make_text(&self.joined(&parts))?;
            self.replace_parts(id, parts);
        }
        string = self.run_sets(string, name, &features, &features)?;
        if string != self.state.node(id).text[Field::STRING as usize] {
            self.state.edit(id).set_text(Field::STRING, string);
        }
        Ok(())
    }

    fn joined(&self, parts: &[Part]) -> String {
        parts.iter().flat_map(|part| [part.before, part.string]).map(|text| self.symbols.text(text)).collect()
    }

    fn replace_parts(&mut self, id: NodeId, parts: Vec<Part>) {
        let slots = self.state.edit(id).features.iter_mut().filter(|feature| feature.as_part().is_some());
        slots.zip(parts).for_each(|(slot, part)| *slot = self.attachments.intern_part(part));
    }

    fn run_sets(
        &mut self,
        mut string: Symbol,
        name: Symbol,
        owner: &[Feature],
        tested: &[Feature],
    ) -> Result<Symbol, Fault> {
        let holds = |clause: &&Clause<Symbol>| {
            clause.conditions.iter().all(|condition| {
                let found = match condition.value {
                    Some(value) => tested.contains(&Feature { name: condition.name, value }),
                    None => tested.iter().any(|feature| feature.mentions(condition.name)),
                };
                found != condition.negated
            })
        };
        for set in
            owner.iter().filter(|feature| feature.name == name).filter_map(|feature| feature.as_rule_set())
        {
            let set = Arc::clone(&self.attachments.sets[set as usize]);
            self.searcher.spend(set.clauses.len());
            let clauses = set.clauses.iter().filter(holds);
            string = if self.language.summary.most_specific {
                let best = clauses.rev().max_by_key(|clause| clause.conditions.len());
                self.apply_affixes(string, best.into_iter().flat_map(|clause| &clause.actions))
            } else {
                self.apply_affixes(string, clauses.flat_map(|clause| &clause.actions))
            }?;
        }
        Ok(string)
    }

    /// Turns a copy of a multi-part word into one of its parts, if it has that part.
    pub(super) fn narrow_to_part(&mut self, id: NodeId, index: usize) -> bool {
        let node = self.state.edit(id);
        let parts = self.attachments.parts_of(&node.features);
        let Some(part) = parts.get(index) else { return false };
        let names_a_set = |tag: Feature| {
            parts
                .iter()
                .flat_map(|part| &part.features)
                .any(|set| set.as_rule_set().is_some() && tag == Feature::tag(set.name))
        };
        node.features.retain(|&feature| feature.as_part().is_none() && !names_a_set(feature));
        node.features.extend_from_slice(&part.features);
        node.set_text(Field::STRING, part.string);
        node.set_text(Field::HEADWORD, part.headword);
        true
    }

    /// Gives the parts of a word the text that was typed, which a regex or capitals may make differ.
    pub(super) fn respell_parts(&mut self, id: NodeId, mut typed: &str) -> Result<(), Fault> {
        let mut parts = self.attachments.parts_of(&self.state.node(id).features);
        for at in 0..parts.len() {
            typed = typed.strip_prefix(self.symbols.text(parts[at].before)).unwrap_or(typed);
            let length = match parts.get(at + 1).map(|next| self.symbols.text(next.before)) {
                None => None,
                Some("") => typed
                    .char_indices()
                    .nth(self.symbols.text(parts[at].string).chars().count())
                    .map(|(at, _)| at),
                Some(separator) => typed.find(separator),
            };
            let (string, rest) = typed.split_at(length.unwrap_or(typed.len()));
            (parts[at].string, typed) = (self.make_text(string)?, rest);
        }
        self.replace_parts(id, parts);
        Ok(())
    }
}
