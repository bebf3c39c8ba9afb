//! Turns the expressions whose words occur in a sentence into productions, one for each rule with `...`.

use smallvec::SmallVec;

use super::readings::{Prepared, Reading, Readings};
use super::{Setting, are_alternatives};
use crate::chart::{Bits, Derivation, Head, Made, Production, Slot, Subject};
use crate::error::Fault;
use crate::format::expressions::{Argument, Item, SUBJECT};
use crate::format::ontology::Synset;
use crate::format::syntax::{Rule, Syntax};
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
    fn restriction(&self, prepared: &Prepared, number: u8) -> Option<u32> {
        let kinds = &prepared.kinds
            [prepared.expression.frame.iter().position(|argument| argument.number == number)?];
        self.restrictions.iter().find(|known| known.0[..] == kinds[..]).map(|known| known.1)
    }

    /// The slots of a rule for one expression, and which is the head, if the rule suits it.
    fn slots<'b>(
        &self,
        syntax: &'b Syntax,
        rule: &'b Rule,
        (prepared, head_test): (&Prepared, u32),
    ) -> Option<(Vec<Slot<'b>>, usize)> {
        let expression = &prepared.expression;
        let restricted = |mut slot: Slot<'b>, number| {
            slot.tests.extend(self.restriction(prepared, number).map(|test| (test, true)));
            slot
        };
        // A rule's numbered child stands for that argument, but an expression keeps a subject of its own.
        let can_stand_for = |number| expression.mentions(number) != (number == SUBJECT);
        let is_taken = |number| {
            can_stand_for(number) && rule.children.iter().any(|child| child.argument == Some(number))
        };
        let add_groups = |slots: &mut Vec<Slot<'b>>, groups: std::ops::Range<usize>| {
            for (group, spellings) in
                expression.groups[groups.clone()].iter().zip(&prepared.spellings[groups])
            {
                let (first, argument) =
                    (slots.len(), group.argument().filter(|argument| !is_taken(argument.1)));
                for ((at, item), spelling) in (0..).zip(&group.items).zip(spellings) {
                    slots.extend(match *item {
                        Item::Argument { number, attribute } => argument.map(|_| {
                            restricted(Slot::of(&syntax.forms[attribute as usize], Some(number)), number)
                        }),
                        Item::Word(_) => self.words.iter().find(|word| word.0 == *spelling).map(|word| {
                            Slot::word(word.1, argument.map(|argument| argument.0.cast_signed() - at))
                        }),
                    });
                }
                for (at, slot) in slots[first..].iter_mut().enumerate() {
                    (slot.is_optional, slot.is_attached) = (at == 0 && group.is_optional, at > 0);
                }
            }
        };
        let (mut slots, mut head, mut first) = (Vec::with_capacity(rule.children.len() + 4), 0, 0);
        let rest = expression.before_head..expression.groups.len();
        for group in rule.children.chunk_by(|_, next| next.is_attached) {
            let places = first..first + group.len();
            first = places.end;
            if rule.rest == Some(places.start) {
                add_groups(&mut slots, rest.clone());
            }
            if places.contains(&rule.head) {
                add_groups(&mut slots, 0..expression.before_head);
                head = slots.len() + rule.head - places.start;
            }
            if group.iter().filter_map(|child| child.argument).all(can_stand_for) {
                slots.extend(group.iter().map(|child| {
                    let slot = Slot::of(child, child.argument);
                    child.argument.into_iter().fold(slot, restricted)
                }));
            } else if !group[0].is_optional {
                return None;
            }
        }
        if rule.rest == Some(first) {
            add_groups(&mut slots, rest);
        }
        slots[head].tests.push((head_test, true));
        Some((slots, head))
    }
}

impl Setting<'_> {
    pub(super) fn add_predicates(&mut self, machine: &mut Machine<'_>) -> Result<(), Fault> {
        let syntax = self.productions.syntax;
        self.productions.reset();
        self.predicates = Predicates { tests: syntax.tests.len() as u32, ..Predicates::default() };
        self.choose_expressions(machine)?;
        let Self { readings, predicates, productions, .. } = self;
        for &(place, head_test) in &predicates.chosen {
            let prepared = &readings.prepared[place];
            let mut tests = prepared.tests.clone();
            predicates.add_kinds(readings, prepared.synset, &mut tests)?;
            let subject = match predicates.restriction(prepared, SUBJECT) {
                _ if prepared.expression.mentions(SUBJECT) => Subject::None,
                test => test.map_or(Subject::Any, Subject::Passes),
            };
            for &(number, rule) in productions.templates.clone().iter() {
                let Some((slots, head)) = predicates.slots(syntax, rule, (prepared, head_test)) else {
                    continue;
                };
                let has_subject = rule.children.iter().any(|child| child.argument == Some(SUBJECT));
                let subject = if has_subject && subject != Subject::None { Subject::Any } else { subject };
                let predicate = (place, Head { tests: tests.clone(), subject });
                productions.add(Production::new((number, rule), slots, head, Some(predicate)));
                machine.searcher.spend(PRODUCTION_WORK + predicates.cost());
            }
            machine.searcher.check()?;
        }
        Ok(())
    }

    /// Finds the expressions whose words all occur. If some senses of a head are the expression's
    /// synset, only they can head it.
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
                    machine.searcher.spend(words.len() + predicates.chosen.len());
                    if prepared.expression.is_plain() || !is_own(word) && stretch.iter().any(is_own) {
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
                if predicates.words.iter().all(|word| word.0 != spelling) {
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
