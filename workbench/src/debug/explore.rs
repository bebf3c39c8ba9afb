//! The tree of transformation paths: every choice of word, tree and rule, whatever the priorities say.

mod drawing;
mod search;

use std::time::Duration;

use unlc_runtime::probe::{Branch, Matter, Route};
use unlc_runtime::{Bundle, Origin};

use super::{Error, Goal, Output, Score, Sentence};
use crate::Quoted;

/// The order in which the tree is grown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// The paths that leave the default once, then those that do so twice, and so on.
    #[default]
    Nearest,
    /// The default path, and then from its last untried branch.
    DepthFirst,
    /// Level by level.
    BreadthFirst,
    /// Level by level to this depth, and depth first below.
    Combined(usize),
}

/// How to grow the tree, and how far.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Bounds {
    /// The order.
    pub strategy: Strategy,
    /// The step at which branching starts. Those before it are the default ones.
    pub from_step: usize,
    /// Below so many forks, a path is finished in the default way.
    pub depth: usize,
    /// The most states to visit.
    pub states: usize,
    /// The longest time to take.
    pub time: Duration,
    /// Whether to leave the choice of words and trees as it is.
    pub only_rules: bool,
}

impl Default for Bounds {
    fn default() -> Self {
        let (strategy, time) = (Strategy::default(), Duration::from_secs(10));
        Self { strategy, from_step: 0, depth: 1000, states: 10_000, time, only_rules: false }
    }
}

/// One result that the grammar can give.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Leaf {
    /// The result.
    pub output: Output,
    /// How near it is to the goal, if there is one.
    pub score: Option<Score>,
    /// Where the nearest path to it leaves the default. The default result has none.
    pub departures: Vec<Departure>,
    pub(super) route: Route,
    /// The last vertex on that path.
    vertex: usize,
}

/// A fork at which a path does not take the first branch.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Departure {
    /// The number of the step. Step 0 chooses the words.
    pub step: usize,
    /// What it takes, in words.
    pub taken: String,
    /// The rule or the entry that it takes.
    pub source: Option<Origin>,
    /// What the default is, in words.
    pub default: String,
    /// The default's rule or entry.
    pub default_source: Option<Origin>,
}

/// The part of the tree that was grown.
#[derive(Debug)]
#[non_exhaustive]
pub struct Exploration {
    /// The distinct results, best first. Without a goal, the nearest to the default come first.
    pub leaves: Vec<Leaf>,
    /// How many distinct states were visited.
    pub states: usize,
    /// How many branches led to a state that was known.
    pub merged: usize,
    /// How many paths ended in a loop or at a limit.
    pub failed: usize,
    /// `states`, `time` or `depth`, if that bound left part of the tree unseen.
    pub bound: Option<&'static str>,
    tree: search::Tree,
}

/// Grows the tree of a sentence's paths, and ranks its leaves.
pub fn explore(
    bundle: &Bundle,
    sentence: &Sentence,
    goal: Option<&Goal>,
    bounds: Bounds,
) -> Result<Exploration, Error> {
    let mut exploration = search::grow(bundle, sentence, bounds, None)?;
    exploration.leaves.iter_mut().for_each(|leaf| leaf.score = goal.map(|goal| goal.score(&leaf.output)));
    let merit = |leaf: &Leaf| leaf.score.map_or(0.0, |score| score.merit());
    exploration
        .leaves
        .sort_by(|a, b| merit(b).total_cmp(&merit(a)).then(a.departures.len().cmp(&b.departures.len())));
    Ok(exploration)
}

/// The nearest route that meets the goal, within the bounds.
pub(super) fn route_to(bundle: &Bundle, sentence: &Sentence, goal: &Goal, bounds: Bounds) -> Option<Route> {
    let found = search::grow(bundle, sentence, bounds, Some(goal)).ok()?;
    found.leaves.into_iter().find(|leaf| goal.is_met(&leaf.output)).map(|leaf| leaf.route)
}

/// A branch in words. Of a tree, only what its rival lacks is told.
pub(super) fn described(matter: Matter, branch: &Branch, rival: &Branch) -> String {
    match (matter, &branch.parts[..]) {
        (Matter::Entry, [headword, uw, features]) => format!("[{headword}] [[{uw}]] ({features})"),
        (Matter::Tree, parts) => {
            let own: Vec<_> =
                parts.iter().filter(|part| !rival.parts.contains(part)).map(String::as_str).collect();
            format!("the tree with {}", if own.is_empty() { "fewer words".to_owned() } else { own.join(" ") })
        }
        (_, words) => {
            let words: Vec<_> = words.iter().map(|word| format!("{word}", word = Quoted(&word))).collect();
            format!(
                "{} on {}",
                branch.source.as_ref().map(Origin::excerpt).unwrap_or_default(),
                words.join(" ")
            )
        }
    }
}
