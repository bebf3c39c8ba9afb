//! `?` queries: filling a node from the dictionary while rules run.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Machine;
use super::lexicon::EntryId;
use super::state::{FIRST_WORD, NodeId};
use super::symbols::{EMPTY, Symbol};
use crate::error::Fault;
use crate::format::entry::{self, Entry};
use crate::format::op::{Field, Op};

/// Earlier answers, by the query's address and the values that it read from other nodes.
#[derive(Default)]
pub struct Answers(FxHashMap<(usize, SmallVec<[Symbol; 6]>), Option<EntryId>>);

impl Answers {
    pub fn is_full(&self) -> bool {
        self.0.len() > 20_000
    }
}

impl Machine<'_> {
    /// Returns whether an entry was found. The node keeps only its UNL attributes.
    pub(super) fn look_up(&mut self, id: NodeId, query: &[Op]) -> Result<bool, Fault> {
        let key = (query.as_ptr().addr(), self.inputs(query));
        let answer = match self.look_ups.0.get(&key) {
            Some(&answer) => answer,
            None => {
                let answer = self.search(query)?;
                self.searcher.check()?;
                self.look_ups.0.insert(key, answer);
                answer
            }
        };
        let Some(entry) = answer.filter(|_| id >= FIRST_WORD) else { return Ok(false) };
        let kept = self.attributes_of(id);
        self.state.edit(id).features.clear();
        self.fill(id, entry)?;
        self.state.edit(id).add_missing(&kept);
        Ok(true)
    }

    /// The entry that a query of the latest firing found.
    pub(super) fn answer_to(&self, query: &[Op]) -> Option<EntryId> {
        *self.look_ups.0.get(&(query.as_ptr().addr(), self.inputs(query)))?
    }

    fn inputs(&self, query: &[Op]) -> SmallVec<[Symbol; 6]> {
        let mut inputs = SmallVec::new();
        for &op in query {
            match op {
                Op::SameText { field, other, .. } => {
                    inputs.push(self.state.before(self.id(other)).text[field as usize])
                }
                Op::SameValue { name, other, .. } => {
                    inputs.extend(self.state.before(self.id(other)).values(name).chain([EMPTY]))
                }
                _ => {}
            }
        }
        inputs
    }

    /// The text that every answer has in a field, if the query fixes it.
    fn required_text(&self, query: &[Op], wanted: u32) -> Option<&str> {
        let in_condition = |condition: u32| {
            Op::outermost(&self.grammar.conditions.code[condition as usize]).find_map(|(op, _)| match op {
                Op::TextIs { field, text } if field == wanted => Some(text),
                _ => None,
            })
        };
        let text = Op::outermost(query).find_map(|(op, _)| match op {
            Op::Test { condition, .. } => in_condition(condition),
            Op::SameText { field, other, .. } if field == wanted => {
                Some(self.state.before(self.id(other)).text[field as usize])
            }
            _ => None,
        });
        text.map(|text| self.symbols.text(text))
    }

    fn search(&mut self, query: &[Op]) -> Result<Option<EntryId>, Fault> {
        let lexicon = self.vocabulary.lexicon;
        let headword =
            self.required_text(query, Field::HEADWORD).or_else(|| self.required_text(query, Field::STRING));
        let mut ranked = Vec::new();
        let mut unindexed = None;
        match (headword, self.required_text(query, Field::UW)) {
            (Some(headword), _) => ranked = lexicon.by_headword(headword)?,
            (None, Some(uw)) => lexicon.by_uw(uw, &mut ranked)?,
            (None, None) => unindexed = Some(lexicon.all()),
        }
        ranked.sort_unstable();
        for id in
            ranked.into_iter().map(|candidate| Ok(candidate.entry)).chain(unindexed.into_iter().flatten())
        {
            let entry = lexicon.entry(id?)?;
            self.searcher.spend(16);
            self.searcher.check()?;
            let is_word = !(entry.is_concept || entry.headword_is_regex || entry.uw_is_regex);
            if is_word && Op::holds(query, &mut |op| self.entry_meets(&entry, op)) {
                return Ok(Some(id?));
            }
        }
        Ok(None)
    }

    /// Tests an entry as text, so that a search of the whole dictionary interns nothing.
    fn entry_meets(&mut self, entry: &Entry<'_>, op: Op) -> bool {
        let text = |symbol| self.symbols.text(symbol);
        let field_of = |field| if field == Field::UW { entry.uw } else { entry.headword };
        let features = || {
            let attributes = entry.attributes.iter().map(|&attribute| (attribute, None));
            attributes.chain(entry.features.iter().map(|feature| match *feature {
                entry::Feature::Tag(name) | entry::Feature::RuleSet(name, _) => (name, None),
                entry::Feature::Pair(name, value) => (name, Some(value)),
            }))
        };
        let names = || features().flat_map(|(name, value)| [name].into_iter().chain(value));
        let values =
            |name| features().filter(move |feature| feature.0 == text(name)).filter_map(|feature| feature.1);
        match op {
            Op::Test { condition, .. } => {
                Op::holds(&self.grammar.conditions.code[condition as usize], &mut |op| match op {
                    Op::Has { name } => names().any(|found| found == text(name)),
                    Op::HasPair { name, value } => values(name).any(|found| found == text(value)),
                    Op::KindOf { name } => self.kinds.of(entry.uw).names.contains(&name),
                    Op::TextIs { field, text: wanted } => field_of(field) == text(wanted),
                    _ => false,
                })
            }
            Op::SameText { field, other, .. } => {
                field_of(field) == text(self.state.before(self.id(other)).text[field as usize])
            }
            Op::SameValue { name, other, .. } => {
                // As with copying, a node that lacks the attribute asks for nothing.
                let mut wanted = self.state.before(self.id(other)).values(name).peekable();
                wanted.peek().is_none() || wanted.any(|value| values(name).any(|found| found == text(value)))
            }
            Op::TextMatches { field, pattern, .. } => self.searcher.matches(pattern, field_of(field)),
            Op::NameMatches { pattern, .. } => names().any(|name| self.searcher.matches(pattern, name)),
            Op::ValueMatches { name, pattern, .. } => {
                values(name).any(|value| self.searcher.matches(pattern, value))
            }
            _ => false,
        }
    }
}
