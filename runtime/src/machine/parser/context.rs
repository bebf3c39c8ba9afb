//! Raises the weight of a word's sense if a related word is near, or if it belongs to the topic.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::readings::Sense;
use super::{Parser, Setting, Word, are_alternatives};
use crate::error::Fault;
use crate::format::syntax::Factor;
use crate::format::wire::Damaged;
use crate::machine::Machine;
use crate::normalize::Sentence;

/// How many tokens may stand between two words that are near each other.
const NEAR: u32 = 12;

#[derive(Default)]
pub(super) struct Topic {
    /// The domain that the user named.
    given: Option<u32>,
    /// The votes of a line that has several sentences. A single one is counted as it is parsed.
    of_line: Option<Votes>,
}

/// For each domain, how many stretches of text have a sense in it.
#[derive(Default)]
struct Votes(FxHashMap<u32, u32>);

impl Votes {
    /// One word alone does not make a topic, and neither does a tie.
    fn winner(&self) -> Option<u32> {
        let most = *self.0.values().max().filter(|&&most| most > 1)?;
        let mut winners = self.0.iter().filter(|&(_, &votes)| votes == most).map(|(&domain, _)| domain);
        winners.next().filter(|_| winners.next().is_none())
    }
}

impl<'b> Parser<'b> {
    pub fn set_topic(&mut self, domain: Option<u32>) {
        self.topic.given = domain;
    }

    /// Finds the topic that the sentences of a line share.
    pub fn begin_line(&mut self, machine: &mut Machine<'b>, sentences: &[Sentence]) -> Result<(), Fault> {
        self.topic.of_line = None;
        if self.setting.has_domains() && sentences.len() > 1 && self.topic.given.is_none() {
            let (mut votes, events) = (Votes::default(), machine.events.take());
            let counted = sentences.iter().try_for_each(|sentence| {
                self.setting.read_words(machine, sentence).map(|()| self.setting.vote(&mut votes))
            });
            (self.topic.of_line, machine.events) = (Some(votes), events);
            counted?;
        }
        Ok(())
    }
}

impl Setting<'_> {
    pub(super) fn sense(&self, word: &Word) -> Option<&Sense> {
        self.readings.all[word.reading].sense.as_deref()
    }

    fn has_domains(&self) -> bool {
        self.readings.ontology.is_some_and(|ontology| !ontology.domains.is_empty())
    }

    fn vote(&self, votes: &mut Votes) {
        for stretch in self.words.chunk_by(are_alternatives) {
            let mut domains: SmallVec<[u32; 8]> = stretch
                .iter()
                .filter_map(|word| self.sense(word))
                .flat_map(|sense| &sense.domains)
                .copied()
                .collect();
            domains.sort_unstable();
            domains.dedup();
            domains.into_iter().for_each(|domain| *votes.0.entry(domain).or_default() += 1);
        }
    }

    /// A stretch with a single sense has nothing to choose between, and keeps its weight.
    pub(super) fn weigh_senses(&mut self, machine: &mut Machine<'_>, topic: &Topic) -> Result<(), Fault> {
        if !self.words.iter().any(|word| self.readings.all[word.reading].has_context) {
            return Ok(());
        }
        let topic = topic.given.or_else(|| match &topic.of_line {
            Some(votes) => votes.winner(),
            None if !self.has_domains() => None,
            None => {
                let mut votes = Votes::default();
                self.vote(&mut votes);
                votes.winner()
            }
        });
        let (mut factors, mut first) = (Vec::new(), 0);
        for stretch in self.words.chunk_by(are_alternatives) {
            let synset = |word: &Word| self.sense(word).map(|sense| sense.synset.number);
            let is_ambiguous = stretch.iter().any(|word| synset(word) != synset(&stretch[0]));
            for (number, word) in (first..).zip(stretch).filter(|_| is_ambiguous) {
                let Some(sense) = self.sense(word) else { continue };
                let domain = topic.filter(|domain| sense.domains.contains(domain));
                factors.extend(domain.map(|domain| (number, (Factor::Topic, domain as usize))));
                factors.extend(self.related_word(machine, word, sense)?.map(|found| (number, found)));
                machine.searcher.check()?;
            }
            first += stretch.len();
        }
        factors.into_iter().for_each(|(word, factor)| self.words[word].factors.push(factor));
        Ok(())
    }

    /// A link also holds for the kinds of the synsets that it names.
    fn related_word(
        &self,
        machine: &mut Machine<'_>,
        word: &Word,
        sense: &Sense,
    ) -> Result<Option<(Factor, usize)>, Damaged> {
        let (own, mut found) = (word.offer, None);
        let first = self.words.partition_point(|other| other.offer.start + NEAR + 1 < own.start);
        let last = self.words.partition_point(|other| other.offer.start <= own.end + NEAR);
        let near = (first..).zip(&self.words[first..last]);
        machine.searcher.spend(last - first);
        for (number, other) in
            near.filter(|(_, other)| other.offer.end <= own.start || other.offer.start >= own.end)
        {
            let Some(theirs) = self.sense(other) else { continue };
            machine.searcher.spend(sense.related.len() + theirs.related.len());
            for (links, target) in [(&sense.related, theirs.synset), (&theirs.related, sense.synset)] {
                for &(kind, is_optional) in links {
                    if self.readings.is_kind_of(target, &[kind])? {
                        if !is_optional {
                            return Ok(Some((Factor::Related, number)));
                        }
                        found = found.or(Some((Factor::OptionallyRelated, number)));
                    }
                }
            }
        }
        Ok(found)
    }
}
