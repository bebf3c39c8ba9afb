//! Loads a graph for generation, and chooses an entry for each of its UWs.

use std::cmp::Reverse;
use std::sync::Arc;

use smallvec::SmallVec;

use super::entries::{Ranked, marks_of};
use super::frames::{ExtraWord, Wording};
use super::{is_digits, is_number};
use crate::machine::Machine;
use crate::machine::lexicon::{Candidate, EntryId};
use crate::machine::probing::numbered;
use crate::machine::state::{FIRST_WORD, Feature, NodeId, ROOT};
use crate::machine::symbols::{DIGIT, Symbol, TEMP};
use crate::probe::Note;
use crate::trace::Event;
use crate::unl::{self, Graph};
use crate::{Limit, Shortfall, error::Fault};

/// How many combinations of entries are weighed together under D-rules.
const COMBINATIONS: usize = 256;

/// A node of the graph that has words.
struct Sense {
    id: NodeId,
    uw: Symbol,
    /// With the tags that an expression asks of it as an argument.
    attributes: SmallVec<[Feature; 8]>,
    /// Best first.
    entries: SmallVec<[EntryId; 2]>,
}

/// Less is better: forbidden matches, each preferring rule's matches, then the odometer's reading.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Score(usize, Vec<Reverse<usize>>, Vec<usize>);

impl Machine<'_> {
    pub fn load_graph(&mut self, graph: &Graph) -> Result<Vec<Shortfall>, Fault> {
        self.begin();
        self.limits.check(Limit::Tokens, graph.nodes.len())?;
        self.record(|_| Event::Graph { graph: graph.clone() });
        self.classify_edges();
        let (mut senses, mut shortfalls) = (Vec::with_capacity(graph.nodes.len()), Vec::new());
        let frames = self.choose_frames(graph)?;
        for (at, node) in graph.nodes.iter().enumerate() {
            let wording = frames.heads.get(&at).map(|(wordings, choice)| &wordings[*choice]);
            let sense = self.add_node(node, wording, frames.tags.get(&at).map_or(&[], |tags| tags))?;
            if !sense.entries.is_empty() {
                senses.push(sense);
            } else if let Some(wording) = wording {
                shortfalls.push(Shortfall::UnknownWord(wording.expression.head.clone()));
            } else if node.scope.is_none()
                && !node.is_temporary()
                && !(self.language.has_numerals() && is_number(&node.uw))
            {
                shortfalls.push(Shortfall::UnknownUw(node.uw.to_string()));
            }
        }
        self.add_scopes(graph, &frames.words)?;
        let mut choices = vec![0; senses.len()];
        if !self.grammar.word_judges.is_empty() {
            self.walk()?;
            let Score(forbidden, _, best) = self.choose(&senses)?;
            shortfalls.extend((forbidden > 0).then_some(Shortfall::AllForbidden));
            choices = best;
        }
        if self.probe.is_some() {
            self.steer_senses(&senses, &mut choices)?;
        }
        if self.events.is_some() {
            for id in FIRST_WORD..self.state.count() as NodeId {
                let sense = senses.binary_search_by_key(&id, |sense| sense.id).ok();
                self.record_word(id, sense.map(|at| senses[at].entries[choices[at]]));
            }
        }
        Ok(shortfalls)
    }

    /// Takes the entries that the probe's route asks for.
    #[cold]
    fn steer_senses(&mut self, senses: &[Sense], choices: &mut [usize]) -> Result<(), Fault> {
        for (sense, choice) in senses.iter().zip(choices) {
            if let Some(wanted) = self.probe.as_mut().and_then(|probe| probe.meet_fork()) {
                let (mut order, mut branches) = (Vec::from_iter(0..sense.entries.len()), Vec::new());
                order[..=*choice].rotate_right(1);
                for &at in &order {
                    self.dress(sense, at)?;
                    branches.push(self.entry_branch(sense.id, Some(sense.entries[at]), branches.len()));
                }
                *choice = order[self.pass_entry_fork(branches, wanted)];
                self.dress(sense, *choice)?;
            }
            self.note_entry(Some(sense.id), Some(sense.entries[*choice]));
        }
        Ok(())
    }

    fn add_node(
        &mut self,
        source: &unl::Node,
        wording: Option<&Wording>,
        tags: &[Feature],
    ) -> Result<Sense, Fault> {
        self.limits.check(Limit::Features, source.attributes.len())?;
        let attributes =
            source.attributes.iter().map(|attribute| Feature::tag(self.symbols.intern(attribute)));
        let attributes = attributes.chain(tags.iter().copied()).collect();
        let mut sense = Sense {
            id: self.state.add(),
            uw: self.make_text(&source.uw)?,
            attributes,
            entries: SmallVec::new(),
        };
        if source.scope.is_some() {
            let node = self.state.unjournaled(sense.id);
            node.make_hyper();
            node.features.extend_from_slice(&sense.attributes);
        } else if !source.uw.is_empty() && self.find_entries(&source.uw, wording, &mut sense)? {
            self.dress(&sense, 0)?;
            return Ok(sense);
        } else {
            let text = if source.is_temporary() { &source.string } else { &source.uw };
            let text = wording.map_or(text.as_str(), |wording| &wording.expression.head);
            let (string, concept) = (self.make_text(text)?, self.concept_features(&source.uw)?);
            let is_number = if self.language.has_numerals() { is_number(text) } else { is_digits(text) };
            let node = self.state.unjournaled(sense.id);
            (node.text, node.string_is_set) = ([string, string, sense.uw], true);
            node.features.extend([TEMP].into_iter().chain(is_number.then_some(DIGIT)).map(Feature::tag));
            node.features.extend(concept.iter().chain(&sense.attributes));
        }
        self.classify(sense.id);
        Ok(sense)
    }

    /// Finds the entries whose attributes the node has: those with the most first, then by priority.
    fn find_entries(
        &mut self,
        uw: &str,
        wording: Option<&Wording>,
        sense: &mut Sense,
    ) -> Result<bool, Fault> {
        let ranked = match (wording, self.entries.of_uws.get(&sense.uw)) {
            (Some(wording), _) => self.ranked(&wording.entries)?,
            (None, Some(known)) => Arc::clone(known),
            (None, None) => {
                let (lexicon, mut candidates) = (self.vocabulary.lexicon, Vec::new());
                for name in [uw].into_iter().chain(lexicon.other_name(uw)?) {
                    lexicon.by_uw(name, &mut candidates)?;
                    self.searcher.spend(lexicon.by_regex_uw(
                        &mut self.spans.uw_regexes,
                        name,
                        &mut candidates,
                    )?);
                }
                let ranked = self.ranked(&candidates)?;
                self.entries.keep_ranked(sense.uw, Arc::clone(&ranked));
                ranked
            }
        };
        self.searcher.spend(ranked.len() * 4);
        let lacking = !marks_of(&sense.attributes);
        let fitting = ranked.iter().filter(|(_, loaded)| {
            loaded.attribute_marks & lacking == 0
                && self
                    .entries
                    .attributes(loaded)
                    .iter()
                    .all(|attribute| sense.attributes.contains(attribute))
        });
        // Only D-rules or a probe could choose another than the first.
        let wanted = if self.grammar.word_judges.is_empty() && self.probe.is_none() { 1 } else { usize::MAX };
        sense.entries.extend(fitting.map(|&(entry, _)| entry).take(wanted));
        self.searcher.check()?;
        Ok(!sense.entries.is_empty())
    }

    fn ranked(&mut self, candidates: &[Candidate]) -> Result<Ranked, Fault> {
        let mut ranked = SmallVec::<[_; 4]>::new();
        for &candidate in candidates {
            self.searcher.spend(64);
            self.searcher.check()?;
            ranked.push((candidate, self.load(candidate.entry)?));
        }
        ranked.sort_unstable_by_key(|(candidate, loaded)| (Reverse(loaded.attributes), *candidate));
        Ok(ranked.into_iter().map(|(candidate, loaded)| (candidate.entry, loaded)).collect())
    }

    /// Makes the node one of its entries. It keeps the graph's UW and attributes.
    fn dress(&mut self, sense: &Sense, choice: usize) -> Result<(), Fault> {
        let loaded = self.load(sense.entries[choice])?;
        let features = self.entries.features(&loaded);
        let node = self.state.unjournaled(sense.id);
        (node.text, node.string_is_set) = ([loaded.headword, loaded.headword, sense.uw], true);
        node.features.clear();
        node.features.extend_from_slice(&features[..features.len() - loaded.attributes as usize]);
        node.features.extend_from_slice(&sense.attributes);
        self.classify(sense.id);
        Ok(())
    }

    fn add_scopes(&mut self, graph: &Graph, words: &[ExtraWord]) -> Result<(), Fault> {
        let id_of = |position: usize| FIRST_WORD + position as NodeId;
        let hyper_nodes =
            graph.nodes.iter().enumerate().filter_map(|(at, node)| Some((id_of(at), node.scope?)));
        for (owner, scope) in [(ROOT, 0)].into_iter().chain(hyper_nodes) {
            graph.scopes[scope]
                .list
                .iter()
                .for_each(|&node| self.state.unjournaled(owner).append(id_of(node)));
            for relation in &graph.scopes[scope].relations {
                let arguments: SmallVec<[NodeId; 4]> =
                    relation.arguments.iter().map(|&node| id_of(node)).collect();
                self.add_relation(owner, &relation.label, &arguments);
            }
            for word in words.iter().filter(|word| word.scope == scope) {
                let id = self.add_word(&word.text)?;
                self.note(|_| Some(Note::Added { node: numbered(id), head: numbered(id_of(word.head)) }));
                self.add_relation(owner, word.relation, &[id_of(word.anchor), id]);
            }
        }
        Ok(())
    }

    /// Improves the choice one neighbourhood at a time, trying every combination within it. That is
    /// exact when the whole graph has few combinations.
    fn choose(&mut self, senses: &[Sense]) -> Result<Score, Fault> {
        let mut best = self.score(vec![0; senses.len()])?;
        let mut is_improving = best.0 > 0 || !best.1.is_empty();
        let groups = if is_improving { self.neighbourhoods(senses) } else { Vec::new() };
        while std::mem::take(&mut is_improving) {
            for group in &groups {
                for mut combination in 0..group.iter().map(|&at| senses[at].entries.len()).product() {
                    let mut choices = best.2.clone();
                    for &at in group {
                        choices[at] = combination % senses[at].entries.len();
                        combination /= senses[at].entries.len();
                        self.dress(&senses[at], choices[at])?;
                    }
                    let score = self.score(choices)?;
                    if score < best {
                        (best, is_improving) = (score, true);
                    }
                }
                group.iter().try_for_each(|&at| self.dress(&senses[at], best.2[at]))?;
            }
        }
        self.record_preferences(&self.grammar.word_judges, &best.1);
        Ok(best)
    }

    fn score(&mut self, choices: Vec<usize>) -> Result<Score, Fault> {
        self.searcher.spend(choices.len());
        let (forbidden, favours) = self.count_matches(&self.grammar.word_judges)?;
        Ok(Score(forbidden, favours, choices))
    }

    /// For each ambiguous node, itself and as many ambiguous nodes as fit, related ones first.
    fn neighbourhoods(&self, senses: &[Sense]) -> Vec<Vec<usize>> {
        let mut neighbours = vec![Vec::new(); senses.len()];
        for relation in self.survey.scopes.iter().flat_map(|&scope| &self.state.node(scope).relations) {
            let place = |id: &NodeId| senses.binary_search_by_key(id, |sense| sense.id).ok();
            let related: Vec<usize> = self.state.arguments_of(relation).iter().filter_map(place).collect();
            related.iter().for_each(|&at| neighbours[at].extend(&related));
        }
        let ambiguous: Vec<usize> = (0..senses.len()).filter(|&at| senses[at].entries.len() > 1).collect();
        let around = |&seed: &usize| {
            let (mut group, mut combinations) = (vec![seed], senses[seed].entries.len());
            for &other in neighbours[seed].iter().chain(&ambiguous) {
                let entries = senses[other].entries.len();
                if entries > 1 && combinations * entries <= COMBINATIONS && !group.contains(&other) {
                    group.push(other);
                    combinations *= entries;
                }
            }
            group.sort_unstable();
            group
        };
        let mut groups: Vec<Vec<usize>> = ambiguous.iter().map(around).collect();
        groups.sort_unstable();
        groups.dedup();
        groups
    }
}
