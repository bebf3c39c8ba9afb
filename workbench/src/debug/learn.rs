//! Turns a choice into a D-rule, which prefers what the choice made or forbids what the default would have.

mod pattern;
mod proposal;

use std::time::Instant;

use unlc_runtime::Bundle;
use unlc_runtime::probe::{Node, Route, State, StepKind, TOP};

use super::error::numbered;
use super::sentence::{Engine, Run, steps};
use super::workshop::{Addition, Build, Stop};
use super::{Change, Error, Goal, Leaf, Sentence, Stored, Workshop, explore, layout};
use pattern::Pattern;
pub(super) use pattern::{is_writable, string_test};

/// The stage whose D-rules judge the choice of words.
const WORDS: &str = "words";
/// It leaves room for heavier and lighter rules.
const USUAL_WEIGHT: u32 = 128;
/// How many departures of one path are learnt, and how many states are searched for each.
const MOST_RULES: usize = 3;
const SEARCHED_STATES: usize = 3000;

/// A choice that is to become the default.
pub struct Lesson {
    sentence: Sentence,
    /// The route before the choice.
    base: Route,
    goal: Goal,
    /// Whether the choice shows in the result.
    changes_result: bool,
    language: String,
    addition: Addition,
    /// The states after the default, after the choice, and before both.
    default: State,
    chosen: State,
    before: State,
    /// Only a ban can overrule the parser, or the cut of the tokens.
    may_prefer: bool,
    weight: u32,
    forbids: bool,
    /// A D-rule cannot drop text, so an N-rule must.
    disregarded: Option<String>,
    /// When the search for a rule must end.
    deadline: Option<Instant>,
}

/// A node that a rule can mention.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LessonNode {
    /// Its string, or its UW.
    pub text: String,
    /// Its features, headword, UW and string, as a rule tests them.
    pub features: Vec<String>,
}

/// A node that mattered, counted from 1, and those of its features that did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mark(pub usize, pub Vec<String>);

/// Rules that were compiled and tried.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Preference {
    /// Their text.
    pub rules: Vec<String>,
    /// The change that adds them to the project.
    pub change: Change,
    /// Whether they make the choice the default.
    pub takes_effect: bool,
    /// The examples that they would break.
    pub broken: Vec<Stored>,
    pub(super) is_lexical: bool,
}

impl Lesson {
    /// `place` is the pass and the step at which the routes part.
    pub(super) fn between(
        bundle: &Bundle,
        sentence: &Sentence,
        base: &Route,
        route: &Route,
        (pass, step): (usize, usize),
    ) -> Result<Self, Error> {
        let mut engine = Engine::new(bundle, sentence)?;
        let (chosen, (default, default_output)) =
            (engine.run(sentence, route)?, engine.attempt(sentence, base, 0..0));
        let own = &chosen.probe.passes[pass];
        let state = |probe: &unlc_runtime::probe::Probe, step: usize| {
            probe
                .passes
                .get(pass)
                .and_then(|pass| pass.steps.get(step))
                .map(|step| step.state.clone())
                .unwrap_or_default()
        };
        let (is_load, goal) =
            (own.steps[step].kind == StepKind::Load, Goal::of_output(sentence, &chosen.output));
        let stage = if is_load { WORDS } else { &own.steps[step].stage };
        let rivals = default
            .passes
            .get(pass)
            .and_then(|pass| pass.steps.get(step))
            .into_iter()
            .flat_map(|step| &step.judges);
        let weights = rivals.filter_map(|judge| {
            judge.text.trim_end_matches(';').rsplit('=').next()?.trim().parse::<u32>().ok()
        });
        let pin = route
            .pins
            .iter()
            .find(|pin| !base.pins.contains(pin) && pin.reading == unlc_runtime::probe::Reading::Disregarded);
        let is_parsed = is_load && own.is_analysis && bundle.language(&own.language)?.has_syntax();
        Ok(Self {
            sentence: sentence.clone(),
            base: base.clone(),
            changes_result: !default_output.is_ok_and(|output| goal.is_met(&output)),
            goal,
            language: own.language.clone(),
            addition: Addition::Rule { is_analysis: own.is_analysis, stage: stage.to_owned() },
            default: state(&default, step),
            chosen: state(&chosen.probe, step),
            before: if is_load { State::default() } else { state(&chosen.probe, step - 1) },
            may_prefer: !is_parsed,
            weight: weights.map(|weight| weight + 1).fold(USUAL_WEIGHT, u32::max).min(255),
            forbids: is_parsed,
            deadline: None,
            disregarded: pin.map(|pin| {
                own.sentence.chars().take(pin.characters.end).skip(pin.characters.start).collect()
            }),
        })
    }

    /// Whether the rule forbids what the default made, and does not prefer what the choice made.
    pub fn forbids(&self) -> bool {
        self.forbids
    }

    /// The nodes of the state that the rule is about. For disregarded text there are none.
    pub fn nodes(&self) -> Vec<LessonNode> {
        let node = |node: &Node| LessonNode {
            text: layout::label(node).to_owned(),
            features: pattern::conditions(node),
        };
        shown(self.state(self.forbids)).into_iter().filter(|_| self.disregarded.is_none()).map(node).collect()
    }

    /// The D-rule for these nodes and features. The nodes must be related, or in one list.
    pub fn rule(&self, marks: &[Mark]) -> Result<String, Error> {
        let (state, mut marked) = (self.state(self.forbids), Vec::new());
        let nodes = if self.disregarded.is_none() { shown(state) } else { Vec::new() };
        for Mark(number, features) in marks {
            let node = numbered(&nodes, *number, "node")?;
            if let Some(foreign) = features.iter().find(|feature| !pattern::holds(node, feature)) {
                return Err(Error::request(format!(
                    "node {number} has no `{foreign}`; it has {}",
                    pattern::conditions(node).join(" ")
                )));
            }
            marked.push((node.id, features.clone()));
        }
        let unconnected =
            || Error::request("a D-rule needs nodes that are related, or that stand in one list");
        Ok(self.weighed(&Pattern::of(state, &marked).ok_or_else(unconnected)?, self.forbids))
    }

    /// Compiles a rule, and runs the sentence and the examples with it.
    pub fn check(&self, workshop: &mut Workshop<'_>, rule: &str) -> Result<Preference, Error> {
        self.tried(workshop, rule, Stop::AtEnd).map(|tried| tried.0)
    }

    fn tried(
        &self,
        workshop: &mut Workshop<'_>,
        rule: &str,
        stop: Stop,
    ) -> Result<(Preference, Build), Error> {
        let addition = if self.disregarded.is_some() { &Addition::Normalization } else { &self.addition };
        let change = workshop.adding(&self.language, addition, rule.trim())?;
        let build = workshop.build(&change)?;
        let run = Engine::new(&build.bundle, &self.sentence)?.run(&self.sentence, &self.base);
        let passes_state =
            |run: &Run| steps(&run.probe.passes).any(|step| pattern::are_alike(&step.2.state, &self.chosen));
        let takes_effect =
            run.is_ok_and(|run| self.goal.is_met(&run.output) && (self.changes_result || passes_state(&run)));
        let trial = (takes_effect || stop == Stop::AtEnd)
            .then(|| workshop.compare(&build, &self.sentence, false, stop))
            .transpose()?;
        let broken = trial.iter().flat_map(|trial| trial.broken()).cloned().collect();
        let is_lexical = rule.replace("\" \"", "").contains(['[', '"']);
        Ok((
            Preference { rules: vec![rule.trim().to_owned()], change, takes_effect, broken, is_lexical },
            build,
        ))
    }

    fn state(&self, forbids: bool) -> &State {
        if forbids { &self.default } else { &self.chosen }
    }

    fn weighed(&self, pattern: &Pattern, forbids: bool) -> String {
        format!("{pattern}={};", if forbids { 0 } else { self.weight })
    }
}

/// A state's words: those of the list in their order, and then the others.
fn shown(state: &State) -> Vec<&Node> {
    let mut nodes = layout::row(state, TOP);
    let unlisted: Vec<_> =
        state.0.iter().filter(|node| node.id != TOP && nodes.iter().all(|own| own.id != node.id)).collect();
    nodes.extend(unlisted.into_iter().map(|node| &**node));
    nodes.retain(|node| node.texts[layout::STRING].is_empty() || !layout::is_blank(node));
    nodes
}

/// The most general D-rules that make a leaf the default result, and break no example if any such are found.
pub fn promote(
    workshop: &mut Workshop<'_>,
    sentence: &Sentence,
    leaf: &Leaf,
) -> Result<Option<Preference>, Error> {
    reach(workshop, sentence, &Goal::of_output(sentence, &leaf.output), Some(leaf.route.clone()), None)
}

/// Learns the departures of a path to the goal one by one. Each rule changes the tree, so the rest is sought anew.
pub(super) fn reach(
    workshop: &mut Workshop<'_>,
    sentence: &Sentence,
    goal: &Goal,
    mut route: Option<Route>,
    deadline: Option<Instant>,
) -> Result<Option<Preference>, Error> {
    let all = workshop.tentatively(|workshop| {
        let mut all: Option<Preference> = None;
        for _ in 0..MOST_RULES {
            let bundle = workshop.bundle();
            let left = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
            let usual = explore::Bounds::default();
            let bounds = explore::Bounds {
                states: SEARCHED_STATES,
                time: left.unwrap_or(usual.time).min(usual.time),
                ..usual
            };
            let route = route.take().or_else(|| explore::route_to(&bundle, sentence, goal, bounds));
            let Some(turn) = route.and_then(|route| route.turns.first().copied()) else { break };
            let first = Route { turns: vec![turn], pins: Vec::new() };
            let (probe, _) =
                Engine::new(&bundle, sentence)?.attempt(sentence, &first, turn.fork..turn.fork + 1);
            let Some(fork) = probe.forks.first() else { break };
            let Ok(mut lesson) =
                Lesson::between(&bundle, sentence, &Route::default(), &first, (fork.pass, fork.step))
            else {
                break;
            };
            lesson.deadline = deadline;
            let Some((_, mut next)) = lesson.propose(workshop)? else { break };
            workshop.adopt(&next.change)?;
            if let Some(earlier) = all {
                next.rules.splice(..0, earlier.rules);
                (next.change, next.is_lexical) =
                    (earlier.change.then(next.change), earlier.is_lexical || next.is_lexical);
            }
            if sentence.run(&workshop.bundle()).is_ok_and(|output| goal.is_met(&output)) {
                return Ok(Some(next));
            }
            all = Some(next);
        }
        Ok::<_, Error>(None)
    })?;
    let Some(mut all) = all else { return Ok(None) };
    if all.rules.len() > 1 {
        let build = workshop.build(&all.change)?;
        all.broken = workshop.compare(&build, sentence, false, Stop::AtEnd)?.broken().cloned().collect();
    }
    Ok(Some(all))
}
