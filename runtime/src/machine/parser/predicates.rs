//! Finds the expressions whose words occur in a sentence, and the tests and symbols that they need.

use std::sync::Arc;

use smallvec::SmallVec;

use super::instances::Occurring;
use super::readings::{Prepared, Reading, Readings};
use super::{Setting, are_alternatives};
use crate::chart::{Bits, Derivation, Made};
use crate::error::Fault;
use crate::format::expressions::{Argument, SUBJECT};
use crate::format::ontology::Synset;
use crate::format::wire::Damaged;
use crate::machine::Machine;
use crate::machine::symbols::{EMPTY, Symbol};
use crate::trace::{Event, Restriction};

/// What one production counts as, in units of work.
const PRODUCTION_WORK: usize = 1000;

/// The expressions of one sentence. Their tests are numbered after the grammar's.
#[derive(Default)]
pub(super) struct Predicates {
    /// Places among the prepared expressions, each with the test that its head passes.
    chosen: Vec<(usize, u32)>,
    /// Each word that can be such a head, with that test, ordered by word.
    heads: Vec<(usize, u32)>,
    restrictions: Vec<(SmallVec<[Synset; 1]>, u32)>,
    /// The other words of the expressions, each with its symbol.
    words: Vec<(Symbol, u32)>,
    tests: u32,
}

impl Predicates {
    /// The work of testing one word.
    pub fn cost(&self) -> usize {
        self.restrictions.len() + self.words.len()
    }

    pub fn symbols_of(&self, reading: &Reading) -> impl Iterator<Item = u32> {
        self.words.iter().filter(|word| reading.spellings.contains(&word.0)).map(|word| word.1)
    }

    pub fn add_tests(
        &self,
        readings: &Readings<'_>,
        word: usize,
        reading: &Reading,
        tests: &mut Bits,
    ) -> Result<(), Damaged> {
        let heads = &self.heads[self.heads.partition_point(|head| head.0 < word)..];
        heads.iter().take_while(|head| head.0 == word).for_each(|head| tests.insert(head.1));
        if readings.unrestricted.iter().any(|&test| tests.has(test)) {
            self.restrictions.iter().for_each(|restriction| tests.insert(restriction.1));
        }
        reading.sense.as_ref().map_or(Ok(()), |sense| self.add_kinds(readings, sense.synset, tests))
    }

    fn add_kinds(&self, readings: &Readings<'_>, synset: Synset, tests: &mut Bits) -> Result<(), Damaged> {
        for (kinds, test) in &self.restrictions {
            if readings.is_kind_of(synset, kinds)? {
                tests.insert(*test);
            }
        }
        Ok(())
    }

    fn new_test(&mut self) -> u32 {
        self.tests += 1;
        self.tests - 1
    }

    /// The test of an argument's head, unless anything may be that argument.
    pub fn restriction(&self, prepared: &Prepared, number: u8) -> Option<u32> {
        let kinds = &prepared.kinds
            [prepared.expression.frame.iter().position(|argument| argument.number == number)?];
        self.restrictions.iter().find(|known| known.0[..] == kinds[..]).map(|known| known.1)
    }

    pub fn symbol(&self, spelling: Symbol) -> Option<u32> {
        self.words.iter().find(|word| word.0 == spelling).map(|word| word.1)
    }
}

impl Setting<'_> {
    pub(super) fn add_predicates(&mut self, machine: &mut Machine<'_>) -> Result<(), Fault> {
        let syntax = self.productions.syntax;
        if self.productions.templates.is_empty() {
            return Ok(());
        }
        self.productions.reset();
        self.predicates = Predicates { tests: syntax.tests.len() as u32, ..Predicates::default() };
        self.choose_expressions(machine)?;
        let Self { readings, predicates, productions, .. } = self;
        let templates = Arc::clone(&productions.templates);
        for &(place, head_test) in &predicates.chosen {
            let prepared = &readings.prepared[place];
            let (layout, mut kinds) = (productions.layout, prepared.tests.clone());
            predicates.add_kinds(readings, prepared.synset, &mut kinds)?;
            let occurring = Occurring { syntax, layout, predicates, place, prepared, head_test, kinds };
            for production in templates.iter().flat_map(|&rule| occurring.productions(rule)) {
                productions.add(production);
                machine.searcher.spend(PRODUCTION_WORK + predicates.cost());
            }
            machine.searcher.check()?;
        }
        Ok(())
    }

    /// Finds the expressions whose words all occur. If a sense of the head is the expression's
    /// synset, the other senses of its word class cannot head it.
    fn choose_expressions(&mut self, machine: &mut Machine<'_>) -> Result<(), Fault> {
        let Self { readings, words, predicates, productions } = self;
        let occurs = |spelling: &Symbol| {
            *spelling == EMPTY
                || words.iter().any(|word| readings.all[word.reading].spellings.contains(spelling))
        };
        let mut first = 0;
        for stretch in words.chunk_by(are_alternatives) {
            for (number, word) in (first..).zip(stretch) {
                for place in readings.all[word.reading].expressions.clone() {
                    let prepared = &readings.prepared[place];
                    let is_own = |word: &super::Word| {
                        let reading = &readings.all[word.reading];
                        reading.expressions.contains(&place)
                            && reading.sense.as_ref().is_some_and(|sense| sense.synset == prepared.synset)
                    };
                    let profile = |word: &super::Word| &readings.all[word.reading].profile;
                    let hides = |other| {
                        is_own(other) && readings.word_tests.share_a_class(profile(word), profile(other))
                    };
                    machine.searcher.spend(words.len() * 4 + predicates.chosen.len());
                    if prepared.expression.is_plain() || !is_own(word) && stretch.iter().any(hides) {
                        continue;
                    }
                    let known =
                        predicates.chosen.iter().find(|chosen| chosen.0 == place).map(|chosen| chosen.1);
                    let mut groups = prepared.expression.groups.iter().zip(&prepared.spellings);
                    if known.is_some()
                        || groups.all(|(group, words)| group.is_optional || words.iter().all(occurs))
                    {
                        let test = known.unwrap_or_else(|| predicates.new_test());
                        predicates.chosen.extend(known.is_none().then_some((place, test)));
                        predicates.heads.push((number, test));
                    }
                }
                machine.searcher.check()?;
            }
            first += stretch.len();
        }
        for at in 0..predicates.chosen.len() {
            let prepared = &readings.prepared[predicates.chosen[at].0];
            for kinds in prepared.kinds.iter().filter(|kinds| !kinds.is_empty()) {
                if predicates.restrictions.iter().all(|known| known.0[..] != kinds[..]) {
                    let test = predicates.new_test();
                    predicates.restrictions.push((kinds[..].into(), test));
                }
            }
            for &spelling in prepared.spellings.iter().flatten().filter(|&&spelling| spelling != EMPTY) {
                if predicates.symbol(spelling).is_none() {
                    predicates.words.push((spelling, productions.add_symbol()));
                }
            }
        }
        Ok(())
    }

    /// Traces each expression whose words occur and, if it is not used, the words that its arguments admit.
    pub(super) fn record_expressions(
        &self,
        machine: &mut Machine<'_>,
        text: &str,
        best: &Derivation,
    ) -> Result<(), Damaged> {
        let Some(ontology) = self.readings.ontology else { return Ok(()) };
        for &(place, _) in &self.predicates.chosen {
            let prepared = &self.readings.prepared[place];
            let is_used = best.iter().any(|constituent| {
                matches!(constituent.made, Made::ByProduction(at) if self.productions.all[at].expression() == Some(place))
            });
            let mut restrictions = Vec::new();
            for (&Argument { number, .. }, kinds) in prepared.expression.frame.iter().zip(&prepared.kinds) {
                if is_used || kinds.is_empty() || number != SUBJECT && !prepared.expression.mentions(number) {
                    continue;
                }
                let mut words = Vec::new();
                for (token, sense) in
                    self.words.iter().filter_map(|word| Some((word.offer.token, self.sense(word)?)))
                {
                    let is_admitted = self.readings.is_kind_of(sense.synset, kinds)?;
                    words.extend(
                        is_admitted.then(|| machine.spans.slice(text, token.start, token.end).to_owned()),
                    );
                }
                words.dedup();
                let kinds = kinds
                    .iter()
                    .map(|&kind| Ok(ontology.detail(kind)?.name))
                    .collect::<Result<_, Damaged>>()?;
                restrictions.push(Restriction { number, kinds, words });
            }
            let (expression, synset) =
                (machine.expression_origin(&prepared.expression), prepared.expression.synset.clone());
            machine.record(|_| Event::Expression { expression, synset, is_used, restrictions });
        }
        Ok(())
    }
}
