//! The instructions that change one node's texts and features.

use smallvec::SmallVec;

use super::Machine;
use super::state::{FIRST_WORD, Feature, Node};
use super::symbols::{EMPTY, Symbol};
use crate::format::affix::Affix;
use crate::format::op::{Field, Op};
use crate::{Limit, error::Fault};

impl Machine<'_> {
    /// Runs `op` if it is an edit, and returns whether it was. Edge markers ignore edits.
    #[inline]
    pub(super) fn edit(&mut self, op: Op) -> Result<bool, Fault> {
        let (Op::SetText { node, .. }
        | Op::CopyText { node, .. }
        | Op::ClearText { node, .. }
        | Op::AddTag { node, .. }
        | Op::AddPair { node, .. }
        | Op::CopyValues { node, .. }
        | Op::Remove { node, .. }
        | Op::RemovePair { node, .. }
        | Op::RemoveValues { node, .. }
        | Op::EditString { node, .. }
        | Op::Attach { node, .. }
        | Op::Inflect { node, .. }) = op
        else {
            return Ok(false);
        };
        let id = self.id(node);
        match op {
            _ if id < FIRST_WORD => {}
            Op::SetText { field, text, .. } => self.state.edit(id).set_text(field, text),
            Op::CopyText { field, from, .. } => {
                let text = self.state.before(self.id(from)).text[field as usize];
                self.state.edit(id).set_text(field, text);
            }
            Op::ClearText { field, text, .. } if self.state.node(id).text[field as usize] == text => {
                self.state.edit(id).set_text(field, EMPTY);
            }
            Op::AddTag { name, .. } => self.state.edit(id).features.push(Feature::tag(name)),
            Op::AddPair { name, value, .. } => self.state.edit(id).features.push(Feature { name, value }),
            Op::CopyValues { name, from, .. } => {
                let pairs = self.pairs_before(name, from);
                self.state.edit(id).features.extend(pairs);
            }
            Op::Remove { name, .. } => self.state.edit(id).remove(name),
            Op::RemovePair { name, value, .. } => {
                self.state.edit(id).features.retain(|&pair| pair != Feature { name, value })
            }
            Op::RemoveValues { name, from, .. } => {
                let pairs = self.pairs_before(name, from);
                self.state.edit(id).features.retain(|pair| !pairs.contains(pair));
            }
            Op::EditString { affix, .. } => {
                let string = self.state.node(id).text[Field::STRING as usize];
                let edited = self.apply_affixes(string, [&self.grammar.affixes[affix as usize]])?;
                self.state.edit(id).set_text(Field::STRING, edited);
            }
            Op::Attach { name, set, .. } => {
                let set =
                    self.attachments.intern_set(&self.grammar.rule_sets[set as usize], &mut self.symbols)?;
                self.state.edit(id).features.push(Feature::rule_set(name, set));
            }
            Op::Inflect { name, .. } => self.inflect(id, name)?,
            _ => {}
        }
        Ok(true)
    }

    fn pairs_before(&self, name: Symbol, register: u32) -> SmallVec<[Feature; 4]> {
        self.state.before(self.id(register)).values(name).map(|value| Feature { name, value }).collect()
    }

    pub(super) fn apply_affixes<'a>(
        &mut self,
        string: Symbol,
        affixes: impl IntoIterator<Item = &'a Affix>,
    ) -> Result<Symbol, Fault> {
        let mut text = self.symbols.text(string).to_owned();
        for affix in affixes {
            self.searcher.spend(text.len() / 16);
            affix
                .apply(&mut text, self.limits.get(Limit::Text) as usize)
                .map_err(|_| Fault::Limit(Limit::Text))?;
        }
        self.make_text(&text)
    }
}

impl Node {
    pub fn set_text(&mut self, field: u32, text: Symbol) {
        self.text[field as usize] = text;
        let fills_string = field == Field::HEADWORD && !self.string_is_set && text != EMPTY;
        if field == Field::STRING || fills_string {
            (self.text[Field::STRING as usize], self.string_is_set) = (text, true);
        }
    }

    /// Removes a tag, an attribute with its values, or a value. An attribute outlives its last value.
    fn remove(&mut self, name: Symbol) {
        let mut bereft: SmallVec<[Symbol; 2]> = SmallVec::new();
        self.features.retain(|feature| {
            if feature.name != name && feature.value == name {
                bereft.push(feature.name);
            }
            !feature.mentions(name)
        });
        for attribute in bereft {
            if self.features.iter().all(|feature| feature.name != attribute) {
                self.features.push(Feature::tag(attribute));
            }
        }
    }
}
