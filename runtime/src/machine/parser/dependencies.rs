//! A derivation as dependencies: the head word of each child hangs on the head word of its parent.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::Setting;
use crate::chart::{Constituent, Derivation, Made, Role};
use crate::format::expressions::{Expression, Tag, unnamed_relation};
use crate::format::syntax::{DEPENDENT, DROPPED, Test};
use crate::machine::Machine;
use crate::machine::state::{NIL, NodeId, ROOT};
use crate::machine::words::is_digits;
use crate::{Shortfall, error::Fault};

/// The relations of an expression's own words, which only trees show.
const MARK: &str = "MARK";
const FIXED: &str = "FIXED";

pub(super) struct Dependent<'a> {
    /// Its place among the words on offer.
    pub word: usize,
    pub head: Option<usize>,
    pub relation: Cow<'a, str>,
    pub is_dropped: bool,
    /// The expression that it heads.
    pub predicate: Option<&'a Expression>,
    adds: SmallVec<[&'a [Tag]; 2]>,
}

/// The words of a derivation from left to right, and for each constituent the one that heads it.
pub(super) struct Dependencies<'a> {
    pub words: Vec<Dependent<'a>>,
    pub heads: Vec<usize>,
}

impl<'b> Setting<'b> {
    /// The parent of a constituent, the slot that it fills, and the parent's production.
    pub(super) fn place_of(
        &self,
        derivation: &Derivation,
        constituent: &Constituent,
    ) -> Option<(usize, usize, &crate::chart::Production<'b>)> {
        let (parent, slot) = constituent.parent?;
        let Made::ByProduction(production) = derivation[parent].made else { return None };
        Some((parent, slot, &self.productions.all[production]))
    }

    pub(super) fn dependencies(&self, derivation: &Derivation) -> Dependencies<'_> {
        let Dependencies { mut words, heads } = self.head_words(derivation);
        let mut is_dropped = vec![false; derivation.len()];
        for (at, constituent) in derivation.iter().enumerate() {
            let Some((parent, slot, production)) = self.place_of(derivation, constituent) else { continue };
            let (mut head, word) = (heads[parent], heads[at]);
            let relation: Cow<'_, str> = match production.slots[slot].role {
                Role::Child(child, argument) => {
                    words[word].adds.extend((!child.adds.is_empty()).then_some(&child.adds[..]));
                    is_dropped[at] = child.relation.as_deref() == Some(DROPPED);
                    let predicate = words[head].predicate.zip(argument).filter(|_| !is_dropped[at]);
                    let named = predicate
                        .and_then(|(predicate, number)| predicate.argument(number)?.relation.as_deref());
                    match (named.or(child.relation.as_deref()), predicate) {
                        (Some(name), _) => name.into(),
                        (None, Some((_, number))) => unnamed_relation(number).into(),
                        (None, None) => DEPENDENT.into(),
                    }
                }
                Role::Word(argument) => {
                    is_dropped[at] = true;
                    let place = argument.map(|distance| (parent, slot.wrapping_add_signed(distance)));
                    let marked = (parent..derivation.len())
                        .find(|&at| place.is_some() && derivation[at].parent == place);
                    head = marked.map_or(head, |marked| heads[marked]);
                    marked.map_or(FIXED, |_| MARK).into()
                }
            };
            is_dropped[at] |= is_dropped[parent];
            words[word].is_dropped = is_dropped[at];
            if slot != production.head {
                (words[word].head, words[word].relation) = (Some(head), relation);
            }
        }
        Dependencies { words, heads }
    }

    fn head_words(&self, derivation: &Derivation) -> Dependencies<'_> {
        let (mut words, mut heads) =
            (Vec::with_capacity(derivation.len() / 2 + 1), vec![0; derivation.len()]);
        for (at, constituent) in derivation.iter().enumerate() {
            if let Made::FromWord(word) = constituent.made {
                heads[at] = words.len();
                let (relation, adds) = Default::default();
                words.push(Dependent {
                    word,
                    head: None,
                    relation,
                    is_dropped: false,
                    predicate: None,
                    adds,
                });
            }
        }
        for (at, constituent) in derivation.iter().enumerate().rev() {
            if let Made::ByProduction(production) = constituent.made {
                let (production, word) = (&self.productions.all[production], &mut words[heads[at]]);
                let expression =
                    production.expression().map(|place| &self.readings.prepared[place].expression);
                word.predicate = word.predicate.or(expression);
                word.adds.extend((!production.rule.adds.is_empty()).then_some(&production.rule.adds[..]));
            }
            if let Some((parent, slot, production)) = self.place_of(derivation, constituent)
                && slot == production.head
            {
                heads[parent] = heads[at];
            }
        }
        Dependencies { words, heads }
    }

    /// The token's node, with the sense and the tags that the parse gave it.
    pub(super) fn node(
        &self,
        machine: &mut Machine<'b>,
        text: &str,
        dependent: &Dependent<'_>,
    ) -> Result<NodeId, Fault> {
        let word = &self.words[dependent.word];
        let id = machine.token_node(text, word.offer.token)?;
        let sense = || self.sense(word).and_then(|sense| sense.uw.as_ref());
        if let Some(uw) = dependent.predicate.map(|predicate| &predicate.synset).or_else(sense) {
            machine.give_uw(id, uw)?;
        }
        for tag in dependent.adds.iter().copied().flatten() {
            let feature = machine.feature_of(tag)?;
            let features = &mut machine.state.unjournaled(id).features;
            features.extend((!features.contains(&feature)).then_some(feature));
        }
        if !dependent.adds.is_empty() {
            machine.classify(id);
        }
        Ok(id)
    }

    /// The list gets the head of each fragment, and every other word is an argument of one relation.
    pub(super) fn load(
        &self,
        machine: &mut Machine<'b>,
        text: &str,
        derivation: &Derivation,
    ) -> Result<(), Fault> {
        let words = self.dependencies(derivation).words;
        let mut ids = vec![NIL; words.len()];
        for (id, word) in ids.iter_mut().zip(&words).filter(|(_, word)| !word.is_dropped) {
            *id = self.node(machine, text, word)?;
            machine.record_word(*id, self.words[word.word].offer.token.entry);
        }
        for (&id, word) in ids.iter().zip(&words).filter(|(_, word)| !word.is_dropped) {
            match word.head {
                Some(head) => machine.add_relation(ROOT, &word.relation, &[ids[head], id]),
                None => machine.state.unjournaled(ROOT).append(id),
            }
        }
        Ok(())
    }

    /// A word that the grammar or the ontology spells out is known, even without an entry.
    pub(super) fn unknown_words(
        &self,
        machine: &Machine<'b>,
        text: &str,
        derivation: &Derivation,
    ) -> Vec<Shortfall> {
        let unknown = |constituent: &Constituent| {
            let Made::FromWord(word) = constituent.made else { return None };
            let (word, symbols) = (&self.words[word], &self.productions.syntax.symbols);
            let token = Some(word.offer.token).filter(|token| token.entry.is_none())?;
            let is_spelt = symbols
                .get(constituent.symbol as usize)
                .is_none_or(|symbol| matches!(symbol.words, Some(Test::Word(_))));
            let typed = machine.spans.slice(text, token.start, token.end).trim();
            (!is_spelt && self.sense(word).is_none() && !is_digits(typed))
                .then(|| Shortfall::UnknownWord(typed.to_owned()))
        };
        derivation.iter().filter_map(unknown).collect()
    }
}
