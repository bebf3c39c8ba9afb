//! The walk back through the steps. Each is visited once, so it takes time linear in steps × elements.

use unlc_runtime::Origin;
use unlc_runtime::probe::{Copied, NodeId, Note, Pass, State, Step, StepKind};

use super::facts::{Fact, LEAST, Weight, Weights};
use super::{SourceRole, effects};
use crate::debug::layout::{self, HEADWORD, Ordering, STRING};
use crate::debug::sentence::Run;

/// How much of its weight a fact passes on to its earlier writers, and a step to what it copied or tested.
pub const OVERWRITTEN: f64 = 0.5;
const COPIED: f64 = 0.9;
pub const TESTED: f64 = 0.35;

/// A source, at the step where it weighs most.
#[derive(Clone, Debug)]
pub struct Suspect {
    pub source: Origin,
    pub role: SourceRole,
    pub pass: usize,
    pub step: usize,
    pub weight: f64,
    pub is_direct: bool,
    /// What it wrote there, the weightiest first.
    pub facts: Vec<(Fact, f64)>,
}

pub type Deeds = Vec<(Fact, Weight)>;

pub struct Slice<'r> {
    pub pass: &'r Pass,
    /// The pass and the step that the walk has come to.
    at: (usize, usize),
    pub weights: Weights,
    suspects: &'r mut Vec<Suspect>,
}

/// `seeds` has the weights at the end of each pass.
pub fn backwards(run: &Run, mut seeds: Vec<Weights>) -> Vec<Suspect> {
    let (passes, mut suspects) = (&run.probe.passes, Vec::new());
    let analyses = passes.iter().filter(|pass| pass.is_analysis).count();
    for (at, pass) in passes.iter().enumerate().rev() {
        let mut slice =
            Slice { pass, at: (at, 0), weights: std::mem::take(&mut seeds[at]), suspects: &mut suspects };
        for step in (1..pass.steps.len()).rev() {
            slice.at.1 = step;
            slice.undo(&pass.steps[step - 1].state, &pass.steps[step]);
        }
        slice.at.1 = 0;
        pass.steps.iter().take(1).for_each(|step| slice.unload(step, &passes[0].steps[0].events));
        if let Some(analysis) = at.checked_sub(analyses).filter(|_| analyses > 0) {
            slice.hand_over(&passes[analysis], &mut seeds[analysis]);
        }
    }
    suspects
}

impl Slice<'_> {
    /// Returns the weight that the source has by these deeds.
    pub fn credit(&mut self, source: &Origin, role: SourceRole, mut deeds: Deeds) -> Weight {
        deeds.retain(|deed| deed.1.value >= LEAST);
        deeds.sort_by(|a, b| b.1.value.total_cmp(&a.1.value));
        let total = deeds.iter().fold(Weight::NONE, |total, deed| total.max(deed.1));
        let facts = deeds.into_iter().map(|(fact, weight)| (fact, weight.value)).collect();
        let (source, (pass, step), Weight { value: weight, is_direct }) = (source.clone(), self.at, total);
        let new = Suspect { source, role, pass, step, weight, is_direct, facts };
        match self.suspects.iter_mut().find(|known| known.source == new.source) {
            Some(known) if known.weight < weight => {
                *known = Suspect { is_direct: is_direct || known.is_direct, ..new }
            }
            Some(known) => known.is_direct |= is_direct,
            None if weight > 0.0 => self.suspects.push(new),
            None => {}
        }
        total
    }

    fn undo(&mut self, before: &State, step: &Step) {
        let mut deeds = self.undo_letters(before, step);
        deeds.extend(self.undo_order(before, step));
        for fact in effects::written(before, &step.state) {
            let Some(weight) = self.weights.facts.get(&fact).copied() else { continue };
            // A step works on all words alike, so little of what happens to one is its doing.
            let is_routine = step.kind != StepKind::Firing
                && matches!(fact, Fact::Any(_) | Fact::Spent(_) | Fact::Text(_, STRING));
            deeds.push((fact, weight.times(if is_routine { 0.1 } else { 1.0 })));
        }
        for (fact, weight) in deeds.iter().filter(|_| step.kind == StepKind::Firing) {
            let kept = match fact {
                Fact::Any(_) | Fact::Spent(_) => 1.0,
                _ => OVERWRITTEN,
            };
            self.weights.facts.entry(fact.clone()).and_modify(|own| *own = weight.passed_on(kept));
        }
        self.undo_copies(before, step, &mut deeds);
        self.credit_noted(step, &deeds);
        let role = if step.kind == StepKind::Firing { SourceRole::Rule } else { SourceRole::Step };
        let fact = deeds.first().map(|deed| deed.0.clone());
        let weight = step.rule.as_ref().map_or(Weight::NONE, |rule| self.credit(rule, role, deeds));
        for (judge, fact) in step.judges.iter().filter_map(|judge| Some((judge, fact.clone()?))) {
            self.credit(judge, SourceRole::DRule, vec![(fact, weight.passed_on(COPIED))]);
        }
        self.read(before, step, weight.passed_on(TESTED));
    }

    /// The step that first put two nodes in their order answers for it, and so does what `order` went by.
    fn undo_order(&mut self, before: &State, step: &Step) -> Deeds {
        let settles = |fact: &Fact, _: &mut Weight| match *fact {
            Fact::Before(a, b) => layout::precedes(before, a, b) != Some(true),
            _ => false,
        };
        let mut deeds: Deeds = self.weights.facts.extract_if(settles).collect();
        deeds.sort_by_key(|deed| format!("{:?}", deed.0));
        let ordering = Ordering::of(step);
        let mut asked = Vec::new();
        for (fact, weight) in &deeds {
            let Fact::Before(a, b) = *fact else { continue };
            asked.extend(
                ordering.parting(a, b).into_iter().flatten().map(|link| (link, weight.passed_on(1.0))),
            );
            asked.extend(
                [a, b]
                    .into_iter()
                    .flat_map(|id| ordering.ancestry(id))
                    .map(|link| (link, weight.passed_on(TESTED))),
            );
        }
        asked.extend(
            ordering.0.iter().map(|link| (*link, self.weights.of(&Fact::Place(link.node)).passed_on(COPIED))),
        );
        for (link, weight) in asked.into_iter().filter(|asked| asked.1.value >= LEAST) {
            let relations = before.relations().filter(|own| {
                own.arguments.first() == Some(&link.head) && own.arguments.contains(&link.node)
            });
            let share = if link.is_tag { OVERWRITTEN } else { 1.0 };
            relations.for_each(|own| self.weights.raise(Fact::Relation(own.clone()), weight.times(share)));
            self.weights.raise(Fact::Feature(link.node, link.name.to_owned()), weight);
            self.weights.raise(Fact::Any(link.node), weight.times(OVERWRITTEN));
        }
        deeds
    }

    fn undo_copies(&mut self, before: &State, step: &Step, deeds: &mut Deeds) {
        for note in &step.notes {
            let Note::Copied { node, from, what } = note else { continue };
            let values = |name: &str| -> Vec<&str> {
                let features = before.node(*from).into_iter().flat_map(|from| &from.features);
                features
                    .filter(|own| layout::names(own).next() == Some(name))
                    .flat_map(|own| layout::names(own))
                    .collect()
            };
            for (fact, weight) in deeds.iter_mut() {
                let source = match (&*fact, what) {
                    (Fact::Feature(id, name), Copied::Values(attribute))
                        if id == node && values(attribute).contains(&name.as_str()) =>
                    {
                        Fact::Feature(*from, name.clone())
                    }
                    (Fact::Feature(id, name), Copied::Node) if id == node => {
                        Fact::Feature(*from, name.clone())
                    }
                    (Fact::Text(id, field), Copied::Node) if id == node => Fact::Text(*from, *field),
                    (Fact::Text(id, field), Copied::Text(copied)) if id == node && field == copied => {
                        Fact::Text(*from, *field)
                    }
                    (Fact::Exists(id) | Fact::Any(id), Copied::Node) if id == node => Fact::Any(*from),
                    _ => continue,
                };
                self.weights.raise(source, weight.passed_on(COPIED));
            }
        }
    }

    /// The entries, expressions and rule sets that a step drew on share in what it wrote on their nodes.
    fn credit_noted(&mut self, step: &Step, deeds: &Deeds) {
        let about = |ids: &[NodeId]| -> Deeds {
            deeds.iter().filter(|deed| deed.0.nodes().iter().any(|id| ids.contains(id))).cloned().collect()
        };
        for note in &step.notes {
            match note {
                Note::Entry { node: Some(node), entry } => {
                    let mut own = about(&[*node]);
                    own.retain(|deed| {
                        matches!(deed.0, Fact::Letters(_) | Fact::Text(..) | Fact::Feature(..))
                    });
                    self.credit(entry, SourceRole::Entry, own);
                }
                Note::Expression { head, arguments, expression } => {
                    _ = self.credit(
                        expression,
                        SourceRole::Expression,
                        about(&[&arguments[..], &[*head]].concat()),
                    )
                }
                Note::Ran { node, name } => {
                    let Some((_, weight)) = deeds.iter().find(|deed| deed.0 == Fact::Letters(*node)) else {
                        continue;
                    };
                    self.weights.raise(Fact::Feature(*node, name.clone()), *weight);
                    let features = step
                        .state
                        .node(*node)
                        .filter(|own| layout::has(own, name))
                        .into_iter()
                        .flat_map(|own| &own.features);
                    for name in features.flat_map(|feature| layout::names(feature)) {
                        self.weights.raise(Fact::Feature(*node, name.to_owned()), weight.passed_on(TESTED));
                    }
                }
                _ => {}
            }
        }
    }

    fn read(&mut self, before: &State, step: &Step, weight: Weight) {
        for note in step.notes.iter().filter(|_| weight.value >= LEAST) {
            match note {
                Note::MatchedRelation(relation) => {
                    self.weights.raise(Fact::Relation(relation.clone()), weight)
                }
                Note::Matched { node, names, texts, .. } => {
                    names
                        .iter()
                        .for_each(|name| self.weights.raise(Fact::Feature(*node, name.clone()), weight));
                    (HEADWORD..3)
                        .filter(|&field| texts[field])
                        .for_each(|field| self.weights.raise(Fact::Text(*node, field), weight));
                    before
                        .node(*node)
                        .filter(|_| texts[STRING])
                        .into_iter()
                        .for_each(|own| self.weights.raise_letters(own, |_| weight));
                }
                _ => {}
            }
        }
    }
}
