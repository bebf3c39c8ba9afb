//! The first step of a pass, where entries, expressions and the parse write every fact that is left.

use unlc_runtime::probe::{NodeId, Note, Pass, Relation, Step};
use unlc_runtime::trace::Event;

use super::SourceRole;
use super::facts::{Fact, Weight, Weights};
use super::slice::{Deeds, Slice};
use crate::debug::layout::{self, HEADWORD, UW};

/// What a source gets of a fact that another may as well have written, and of one that it only bears on.
const SHARED: f64 = 0.6;
const REMOTE: f64 = 0.2;
/// What analysis gets of the weight of the graph that it gave.
const GIVEN: f64 = 0.8;

impl Slice<'_> {
    fn deed(&self, fact: Fact, share: f64) -> (Fact, Weight) {
        let weight = self.weights.of(&fact);
        (fact, if share < SHARED { weight.passed_on(share) } else { weight.times(share) })
    }

    fn word_deeds(&self, id: NodeId, share: f64) -> Deeds {
        let facts = [Fact::Letters(id), Fact::Text(id, HEADWORD), Fact::Text(id, UW)];
        let mut deeds = Vec::from(facts.map(|fact| self.deed(fact, share)));
        deeds.extend([Fact::Exists(id), Fact::Any(id)].map(|fact| self.deed(fact, share * SHARED)));
        deeds
    }

    fn feature_deeds(&self, step: &Step, id: NodeId, share: f64, is_own: impl Fn(&str) -> bool) -> Deeds {
        let features = step.state.node(id).into_iter().flat_map(|node| &node.features);
        let names = features.flat_map(|feature| layout::names(feature)).filter(|name| is_own(name));
        names.map(|name| self.deed(Fact::Feature(id, name.to_owned()), share)).collect()
    }

    fn relation_deeds(&self, step: &Step, share: f64, is_own: impl Fn(&Relation) -> bool) -> Deeds {
        step.state
            .relations()
            .filter(|own| is_own(own))
            .map(|own| self.deed(Fact::Relation(own.clone()), share))
            .collect()
    }

    /// `events` has those of the N-rules, which ran on the whole line.
    pub(super) fn unload(&mut self, step: &Step, events: &[Event]) {
        let is_analysis = self.pass.is_analysis;
        let added = |to: Option<NodeId>| -> Vec<NodeId> {
            let own = step.notes.iter().filter_map(|note| match *note {
                Note::Added { node, head } if to.is_none_or(|to| to == head) => Some(node),
                _ => None,
            });
            own.collect()
        };
        let (all_added, mut heaviest) = (added(None), Weight::NONE);
        for note in &step.notes {
            let (source, role, deeds) = match note {
                Note::Entry { node: Some(id), entry } => {
                    // In generation, the attributes are the graph's.
                    let mut deeds =
                        self.feature_deeds(step, *id, 1.0, |name| is_analysis || !name.starts_with('@'));
                    deeds.extend(self.word_deeds(*id, if all_added.contains(id) { REMOTE } else { 1.0 }));
                    (entry, SourceRole::Entry, deeds)
                }
                Note::Expression { head, arguments, expression } => {
                    let (words, mut deeds) = (added(Some(*head)), self.word_deeds(*head, SHARED));
                    deeds.extend(words.iter().flat_map(|&id| self.word_deeds(id, 1.0)));
                    deeds.extend(
                        self.relation_deeds(step, 1.0, |own| {
                            own.arguments.iter().any(|id| words.contains(id))
                        }),
                    );
                    for &id in arguments {
                        deeds.extend(
                            self.feature_deeds(step, id, SHARED, |name| expression.text.contains(name)),
                        );
                        deeds.push(self.deed(Fact::Spent(id), SHARED));
                    }
                    deeds.push(self.deed(Fact::Spent(*head), SHARED));
                    (expression, SourceRole::Expression, deeds)
                }
                Note::Phrase { head, dependents, rule, .. } => {
                    let is_own = |own: &Relation| {
                        own.arguments.iter().all(|id| dependents.contains(id) || Some(*id) == *head)
                    };
                    let mut deeds = self.relation_deeds(step, 1.0, is_own);
                    for &id in dependents.iter().chain(head) {
                        deeds.extend(
                            self.feature_deeds(step, id, 1.0, |name| rule.text.contains(&format!("+{name}"))),
                        );
                        deeds.extend(
                            [Fact::Any(id), Fact::Spent(id), Fact::Text(id, UW)]
                                .map(|fact| self.deed(fact, REMOTE)),
                        );
                    }
                    (rule, SourceRole::PhraseRule, deeds)
                }
                Note::Inflected { node, form } => {
                    let deeds = self
                        .feature_deeds(step, *node, SHARED, |name| form.tags.iter().any(|tag| tag == name));
                    let places =
                        form.operations.iter().filter(|op| op.is_kept).filter_map(|op| op.place.as_ref());
                    places.for_each(|place| _ = self.credit(place, SourceRole::Paradigm, deeds.clone()));
                    continue;
                }
                _ => continue,
            };
            heaviest = heaviest.max(self.credit(source, role, deeds));
        }
        self.unload_tokens(step, events);
        for judge in &step.judges {
            self.credit(judge, SourceRole::DRule, vec![(Fact::Token(0), heaviest.passed_on(REMOTE))]);
        }
    }

    /// A word that the parse left out may have given its attributes to another, and N-rules wrote some of the text.
    fn unload_tokens(&mut self, step: &Step, events: &[Event]) {
        let (pass, letters) = (self.pass, self.pass.sentence.chars().collect::<Vec<_>>());
        for (at, token) in pass.tokens.iter().enumerate() {
            let mut deeds = token
                .node
                .map_or_else(|| vec![self.deed(Fact::Token(at), 1.0)], |id| self.word_deeds(id, 1.0));
            if let Some(offer) = token.offer.map(|at| &pass.offers[at]).filter(|_| token.node.is_none()) {
                let is_given = |name: &str| name.starts_with('@') && layout::has(&offer.node, name);
                deeds.extend(
                    step.state.0.iter().flat_map(|node| self.feature_deeds(step, node.id, 1.0, is_given)),
                );
                offer.entry.iter().for_each(|entry| _ = self.credit(entry, SourceRole::Entry, deeds.clone()));
            }
            let typed: String = letters[token.characters.clone()].iter().collect();
            for event in events {
                if let Event::Normalize { rule, after, .. } = event
                    && after.split_whitespace().any(|word| {
                        !typed.trim().is_empty() && (word.contains(&typed) || typed.contains(word))
                    })
                {
                    self.credit(
                        rule,
                        SourceRole::NRule,
                        deeds.iter().map(|(fact, weight)| (fact.clone(), weight.passed_on(SHARED))).collect(),
                    );
                }
            }
        }
    }

    /// Carries the weights of generation's graph over to the end of the analysis that made it.
    pub(super) fn hand_over(&self, analysis: &Pass, weights: &mut Weights) {
        let given = |fact: Fact| self.weights.of(&fact).passed_on(GIVEN);
        for &(id, place) in &analysis.places {
            let own = place as NodeId + 1;
            let word = given(Fact::Letters(own)).max(given(Fact::Text(own, HEADWORD))).times(SHARED);
            weights.raise(Fact::Text(id, UW), word.max(given(Fact::Text(own, UW))));
            weights.raise(Fact::Exists(id), given(Fact::Exists(own)).times(SHARED));
            weights.raise(Fact::Any(id), given(Fact::Any(own)).max(given(Fact::Spent(own))).times(REMOTE));
            let features = layout::final_state(analysis).node(id).into_iter().flat_map(|node| &node.features);
            for name in
                features.flat_map(|feature| layout::names(feature)).filter(|name| name.starts_with('@'))
            {
                weights.raise(Fact::Feature(id, name.to_owned()), given(Fact::Feature(own, name.to_owned())));
            }
        }
        for relation in layout::final_state(analysis).relations() {
            let place =
                |id: &NodeId| analysis.places.iter().find(|own| own.0 == *id).map(|own| own.1 as NodeId + 1);
            let arguments = relation.arguments.iter().filter_map(place).collect();
            weights.raise(
                Fact::Relation(relation.clone()),
                given(Fact::Relation(Relation { label: relation.label.clone(), arguments })),
            );
        }
    }
}
