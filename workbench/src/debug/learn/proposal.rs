//! Finds the most general rule that makes a choice the default and breaks no example.
//!
//! Candidates are tried from the most general on. An example that one of them breaks rules out all the others that
//! would do the same there, so few are compiled.

use unlc_runtime::probe::{Node, NodeId, State, StepKind};

use super::pattern::{self, Pattern};
use super::{Lesson, Mark, Preference, shown};
use crate::debug::sentence::Run;
use crate::debug::workshop::{Addition, Stop};
use crate::debug::{Error, Workshop, layout};

const MOST_TRIES: usize = 40;
const MOST_SHAPES: usize = 24;
const MOST_FEATURES: usize = 10;
const MOST_CONDITIONS: usize = 3;

type Marked = Vec<(NodeId, Vec<String>)>;

struct Candidate {
    marked: Marked,
    pattern: Pattern,
    forbids: bool,
    /// Less is more general.
    cost: usize,
}

impl Candidate {
    /// Whether it forbids an example's right states, or prefers its wrong ones.
    fn would_break(&self, states: &[Vec<&State>; 2]) -> bool {
        let most = |states: &Vec<&State>| states.iter().map(|state| self.pattern.matches(state).len()).max();
        let [right, wrong] = states.each_ref().map(|states| most(states).unwrap_or(0));
        if self.forbids { right > 0 } else { wrong > right }
    }
}

/// The groups of nodes that a rule may be about: one, the arguments of a relation, and two or three neighbours.
fn shapes(state: &State) -> Vec<Vec<NodeId>> {
    let mut shapes: Vec<Vec<NodeId>> = shown(state).iter().map(|node| vec![node.id]).collect();
    shapes.extend(state.relations().filter(|own| own.arguments.len() == 2).map(|own| own.arguments.clone()));
    for (scope, length) in
        [2, 3].into_iter().flat_map(|length| state.0.iter().map(move |scope| (scope, length)))
    {
        let is_word = |id: &NodeId| {
            state.node(*id).is_some_and(|node| !layout::is_blank(node) || !node.list.is_empty())
        };
        let words: Vec<NodeId> = scope.list.iter().copied().filter(is_word).collect();
        shapes.extend(words.windows(length).map(<[_]>::to_vec));
    }
    shapes
}

/// No condition, each one, and each two, with their costs. A text says as much as three features.
fn selections(node: &Node) -> Vec<(Vec<String>, usize)> {
    let (texts, features): (Vec<_>, Vec<_>) =
        pattern::conditions(node).into_iter().partition(|own| own.starts_with(['[', '"']));
    let features = features.into_iter().take(MOST_FEATURES).zip(0..).map(|(own, at)| (own, 100 + at));
    let all: Vec<(String, usize)> = features.chain(texts.into_iter().zip(300..)).collect();
    let pairs = (0..all.len())
        .flat_map(|a| (a + 1..all.len()).map(move |b| vec![a, b]))
        .filter(|pair| all[pair[0]].1 < 300);
    let chosen = [Vec::new()].into_iter().chain((0..all.len()).map(|at| vec![at])).chain(pairs);
    chosen
        .map(|own| (own.iter().map(|&at| all[at].0.clone()).collect(), own.iter().map(|&at| all[at].1).sum()))
        .collect()
}

impl Lesson {
    /// The most general answer that breaks no example or, if all that work do, the one that was tried last.
    pub fn propose(&mut self, workshop: &mut Workshop<'_>) -> Result<Option<(Vec<Mark>, Preference)>, Error> {
        if let Some(text) = self.disregarded.as_deref().map(pattern::string_test) {
            let rule = format!(r#"({{SHEAD|"/\P{{L}}/"}})({text})({{STAIL|"/\P{{L}}/"}}):=()("")();"#);
            return Ok(self
                .check(workshop, &rule)
                .ok()
                .filter(|own| own.takes_effect)
                .map(|own| (Vec::new(), own)));
        }
        let mut candidates: Vec<Candidate> =
            [false, true].into_iter().flat_map(|forbids| self.candidates(forbids)).collect();
        candidates.sort_by_key(|own| std::cmp::Reverse(own.cost));
        let mut working = None;
        for _ in 0..MOST_TRIES {
            let is_late = self.deadline.is_some_and(|deadline| std::time::Instant::now() >= deadline);
            let Some(candidate) = candidates.pop().filter(|_| !is_late) else { break };
            let rule = self.weighed(&candidate.pattern, candidate.forbids);
            let (preference, build) = match self.tried(workshop, &rule, Stop::AtFirstBroken) {
                Err(Error::Sources(_)) => continue,
                tried => tried?,
            };
            if !preference.takes_effect {
                continue;
            }
            let witness = preference.broken.first().map(|broken| workshop.sentence_of(broken));
            if let Some(Some(example)) = &witness {
                let runs =
                    [&workshop.bundle(), &build.bundle].map(|bundle| Run::by_default(bundle, example).ok());
                let states =
                    runs.each_ref().map(|run| run.as_ref().map_or(Vec::new(), |run| self.states_judged(run)));
                candidates.retain(|own| own.forbids != candidate.forbids || !own.would_break(&states));
            }
            working = Some((candidate, rule, preference));
            if witness.is_none() {
                break;
            }
        }
        let Some((candidate, rule, preference)) = working else { return Ok(None) };
        self.forbids = candidate.forbids;
        let nodes = shown(self.state(self.forbids));
        let mark = |(id, features): (NodeId, _)| {
            Some(Mark(nodes.iter().position(|node| node.id == id)? + 1, features))
        };
        let preference = if preference.broken.is_empty() { preference } else { self.check(workshop, &rule)? };
        Ok(Some((candidate.marked.into_iter().filter_map(mark).collect(), preference)))
    }

    fn states_judged<'r>(&self, run: &'r Run) -> Vec<&'r State> {
        let Addition::Rule { is_analysis, stage } = &self.addition else { return Vec::new() };
        let passes = run
            .probe
            .passes
            .iter()
            .filter(|pass| pass.is_analysis == *is_analysis && pass.language == self.language);
        let steps = passes.flat_map(|pass| &pass.steps).filter(|step| {
            if stage == super::WORDS { step.kind == StepKind::Load } else { step.stage == *stage }
        });
        steps.map(|step| &step.state).collect()
    }

    /// Whether a pattern is new in the state that the rule is about, and not in the other.
    fn tells_apart(&self, pattern: &Pattern, forbids: bool) -> bool {
        let standing = pattern.matches(&self.before);
        let [own, other] = [forbids, !forbids].map(|side| {
            pattern.matches(self.state(side)).iter().filter(|found| !standing.contains(found)).count()
        });
        own > other && (other == 0 || !forbids && self.before.0.is_empty())
    }

    fn candidates(&self, forbids: bool) -> Vec<Candidate> {
        let state = self.state(forbids);
        let nodes = |shape: &[NodeId]| shape.iter().filter_map(|&id| state.node(id)).collect::<Vec<_>>();
        let is_telling = |shape: &Vec<NodeId>| {
            let marked: Marked =
                nodes(shape).into_iter().map(|node| (node.id, pattern::conditions(node))).collect();
            (forbids || self.may_prefer)
                && Pattern::of(state, &marked).is_some_and(|pattern| self.tells_apart(&pattern, forbids))
        };
        // The entries of one UW are synonyms, whose features differ only by chance.
        let names_word =
            matches!(&self.addition, Addition::Rule { is_analysis: false, stage } if stage == super::WORDS);
        let mut candidates = Vec::new();
        for shape in shapes(state).into_iter().filter(is_telling).take(MOST_SHAPES) {
            let mut all: Vec<(Marked, usize)> = vec![(Vec::new(), usize::from(forbids) * 30)];
            for node in nodes(&shape) {
                let (selections, mut longer) = (selections(node), Vec::new());
                for ((marked, cost), (own, own_cost)) in
                    all.iter().flat_map(|start| selections.iter().map(move |own| (start, own)))
                {
                    if marked.iter().map(|mark| mark.1.len()).sum::<usize>() + own.len() <= MOST_CONDITIONS
                        && (shape.len() < 3 || own.len() == 1)
                    {
                        longer
                            .push(([&marked[..], &[(node.id, own.clone())]].concat(), cost + own_cost + 50));
                    }
                }
                all = longer;
            }
            candidates.extend(all.into_iter().filter_map(|(marked, cost)| {
                let pattern = Pattern::of(state, &marked)?;
                let is_readable = pattern.is_relation() || marked.iter().all(|mark| !mark.1.is_empty());
                let is_specific = !names_word
                    || marked
                        .iter()
                        .flat_map(|mark| &mark.1)
                        .any(|own| own.starts_with('[') && !own.starts_with("[["));
                (is_readable && is_specific && self.tells_apart(&pattern, forbids)).then_some(Candidate {
                    marked,
                    pattern,
                    forbids,
                    cost,
                })
            }));
        }
        candidates
    }
}
