//! A derivation as dependencies: the head word of each child hangs on the head word of its parent.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::Setting;
use crate::chart::{Constituent, Derivation, Made, Production, Role};
use crate::format::expressions::{Expression, SUBJECT, Tag, unnamed_relation};
use crate::format::op::{ATTACHED, LOWERCASE};
use crate::format::syntax::{ABSORBED, Child, DEPENDENT, DROPPED, Link, Test};
use crate::machine::Machine;
use crate::machine::state::{Feature, NIL, NodeId, ROOT};
use crate::machine::words::is_digits;
use crate::{Shortfall, error::Fault};

/// The relations of an expression's own words, which only trees show.
const MARK: &str = "MARK";
const FIXED: &str = "FIXED";

#[derive(Default)]
pub(super) struct Dependent<'a> {
    /// Its place among the words on offer.
    pub word: usize,
    pub head: Option<usize>,
    pub relation: Cow<'a, str>,
    /// Whether the relation runs from it to its head.
    pub is_reversed: bool,
    pub is_dropped: bool,
    /// The expression that it heads, and the argument that is missing there.
    predicate: Option<(&'a Expression, Option<u8>)>,
    /// The relation that the largest of its phrases to name one asks for.
    own_relation: Option<&'a str>,
    adds: SmallVec<[&'a [Tag]; 2]>,
}

/// The words of a derivation from left to right, and for each constituent the one that heads it.
pub(super) struct Dependencies<'a> {
    pub words: Vec<Dependent<'a>>,
    pub heads: Vec<usize>,
    /// For each constituent, which argument it is of the predicate of its parent's head.
    pub arguments: Vec<Option<u8>>,
}

impl<'b> Setting<'b> {
    /// The parent of a constituent, the slot that it fills, and the parent's production.
    fn place_of(
        &self,
        derivation: &Derivation,
        constituent: &Constituent,
    ) -> Option<(usize, usize, &Production<'b>)> {
        let (parent, slot) = constituent.parent?;
        let Made::ByProduction(production) = derivation[parent].made else { return None };
        Some((parent, slot, &self.productions.all[production]))
    }

    pub(super) fn dependencies(&self, derivation: &Derivation) -> Dependencies<'_> {
        let Dependencies { mut words, heads, mut arguments } = self.head_words(derivation);
        let mut is_dropped = SmallVec::<[bool; 64]>::from_elem(false, derivation.len());
        for (at, constituent) in derivation.iter().enumerate() {
            let Some((parent, slot, production)) = self.place_of(derivation, constituent) else { continue };
            let (mut head, word) = (heads[parent], heads[at]);
            let relation: Cow<'_, str> = match production.slots[slot].role {
                Role::Child(child, argument) => {
                    words[word].adds.extend((!child.adds.is_empty()).then_some(&child.adds[..]));
                    is_dropped[at] = matches!(child.relation.as_deref(), Some(DROPPED | ABSORBED));
                    let filled = filled_argument(child, argument, &words[head], &words[word]);
                    words[word].is_reversed |= child.link == Some(Link::Reversed);
                    arguments[at] =
                        filled.map(|filled| filled.1).filter(|_| child.link != Some(Link::Reversed));
                    let named = filled
                        .and_then(|(predicate, number)| predicate.argument(number)?.relation.as_deref());
                    let name = named.filter(|_| !is_dropped[at]).or(child.relation.as_deref());
                    match (name, filled) {
                        (Some(name), _) => name.into(),
                        (None, Some((_, number))) => unnamed_relation(number).into(),
                        (None, None) => words[word].own_relation.unwrap_or(DEPENDENT).into(),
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
        Dependencies { words, heads, arguments }
    }

    fn head_words(&self, derivation: &Derivation) -> Dependencies<'_> {
        let (mut words, mut heads) =
            (Vec::with_capacity(derivation.len() / 2 + 1), vec![0; derivation.len()]);
        for (at, constituent) in derivation.iter().enumerate() {
            if let Made::FromWord(word) = constituent.made {
                heads[at] = words.len();
                words.push(Dependent { word, ..Dependent::default() });
            }
        }
        for (at, constituent) in derivation.iter().enumerate().rev() {
            if let Made::ByProduction(production) = constituent.made {
                let (production, word) = (&self.productions.all[production], &mut words[heads[at]]);
                let predicate = production.predicate.as_ref();
                let predicate =
                    predicate.map(|own| (&self.readings.prepared[own.expression].expression, own.gap));
                word.predicate = word.predicate.or(predicate);
                word.own_relation = production.rule.relation.as_deref().or(word.own_relation);
                word.adds.extend((!production.rule.adds.is_empty()).then_some(&production.rule.adds[..]));
            }
            if let Some((parent, slot, production)) = self.place_of(derivation, constituent)
                && slot == production.head
            {
                heads[parent] = heads[at];
            }
        }
        Dependencies { words, heads, arguments: vec![None; derivation.len()] }
    }

    /// Starts the graph afresh with an unclassified node for each word, or `NIL` for a dropped one unless `wants_dropped`.
    pub(super) fn nodes(
        &self,
        machine: &mut Machine<'b>,
        text: &str,
        words: &[Dependent<'_>],
        wants_dropped: bool,
    ) -> Result<Vec<NodeId>, Fault> {
        machine.state.clear();
        machine.classify_edges();
        // A sentence's trees are made one after another, so their text does not add up.
        machine.text_made = 0;
        let is_absorbed = |word: &Dependent<'_>| word.relation == ABSORBED;
        let node = |word: &Dependent<'_>| match wants_dropped || !word.is_dropped || is_absorbed(word) {
            true => self.node(machine, text, word),
            false => Ok(NIL),
        };
        let mut ids = Vec::with_capacity(words.len());
        for id in words.iter().map(node) {
            ids.push(id?);
        }
        for (at, _) in words.iter().enumerate().filter(|(_, word)| is_absorbed(word)) {
            let mut heads = std::iter::successors(Some(at), |&at| words[at].head);
            let heir = heads.find(|&at| !is_absorbed(&words[at])).map(|heir| ids[heir]);
            if let Some(heir) = heir.filter(|&heir| heir != NIL) {
                machine.add_features(heir, &machine.attributes_of(ids[at]));
            }
        }
        Ok(ids)
    }

    /// The token's node, with the sense and the tags that the parse gave it.
    fn node(
        &self,
        machine: &mut Machine<'b>,
        text: &str,
        dependent: &Dependent<'_>,
    ) -> Result<NodeId, Fault> {
        let word = &self.words[dependent.word];
        let id = machine.unclassified_node(text, word.offer.token)?;
        let sense = || self.sense(word).and_then(|sense| sense.uw.as_ref());
        if let Some(uw) = dependent.predicate.map(|predicate| &predicate.0.synset).or_else(sense) {
            machine.give_uw(id, uw)?;
        }
        for tag in dependent.adds.iter().copied().flatten() {
            let feature = machine.feature_of(tag)?;
            machine.add_features(id, &[feature]);
        }
        Ok(id)
    }

    /// The list gets the head of each fragment, and every other word is an argument of one relation.
    /// Returns the words' nodes.
    pub(super) fn load(
        &self,
        machine: &mut Machine<'b>,
        text: &str,
        derivation: &Derivation,
    ) -> Result<Vec<NodeId>, Fault> {
        let words = self.dependencies(derivation).words;
        let ids = self.nodes(machine, text, &words, false)?;
        let [attached, mut lowercase] = [ATTACHED, LOWERCASE].map(|name| machine.tested_tag(name));
        let first_letter = text.chars().find(|letter| letter.is_alphanumeric());
        lowercase.take_if(|_| !first_letter.is_some_and(char::is_lowercase));
        for (&id, word) in ids.iter().zip(&words).filter(|(_, word)| !word.is_dropped) {
            let before = machine.spans.slice(text, 0, self.words[word.word].offer.token.start);
            let is_attached = before.ends_with(|letter: char| !letter.is_whitespace());
            machine.add_features(id, attached.filter(|_| is_attached).as_slice());
            machine.add_features(id, lowercase.take_if(|_| word.head.is_none()).as_slice());
            machine.classify(id);
            machine.record_word(id, self.words[word.word].offer.token.entry);
            match word.head {
                Some(head) if word.is_reversed => {
                    machine.add_relation(ROOT, &word.relation, &[id, ids[head]])
                }
                Some(head) => machine.add_relation(ROOT, &word.relation, &[ids[head], id]),
                None => machine.state.unjournaled(ROOT).append(id),
            }
        }
        Ok(ids)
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
            let word = &self.words[word];
            let token = Some(word.offer.token).filter(|token| token.entry.is_none())?;
            let is_pattern =
                matches!(self.productions.symbol(constituent.symbol).words, Some(Test::Pattern(_)));
            let is_spelt = is_pattern || self.readings.all[word.reading].is_spelt;
            let typed = machine.spans.slice(text, token.start, token.end).trim();
            (!is_spelt && self.sense(word).is_none() && !is_digits(typed))
                .then(|| Shortfall::UnknownWord(typed.to_owned()))
        };
        derivation.iter().filter_map(unknown).collect()
    }
}

/// The expression and the argument that a child's relation stands for, if it stands for one.
fn filled_argument<'a>(
    child: &Child,
    number: Option<u8>,
    head: &Dependent<'a>,
    word: &Dependent<'a>,
) -> Option<(&'a Expression, u8)> {
    match child.link {
        Some(Link::Filler) => head.predicate.and_then(|(expression, gap)| Some((expression, gap?))),
        Some(Link::Reversed) => word.predicate.map(|(expression, gap)| (expression, gap.unwrap_or(SUBJECT))),
        None => head.predicate.map(|predicate| predicate.0).zip(number),
    }
}

impl Machine<'_> {
    /// A tag that no rule tests would only clutter the output.
    fn tested_tag(&mut self, name: &str) -> Option<Feature> {
        let name = self.symbols.intern(name);
        (self.grammar.tested_name(name) == name).then_some(Feature::tag(name))
    }

    fn add_features(&mut self, id: NodeId, features: &[Feature]) {
        self.state.unjournaled(id).add_missing(features);
    }
}
