//! Grows the tree. A vertex keeps no state: its path is run again from the start, which is fast.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};
use unlc_runtime::Bundle;
use unlc_runtime::probe::{Fork, Matter, Probe, Route, Turn};

use super::{Bounds, Departure, Exploration, Leaf, Strategy, described};
use crate::debug::sentence::{Engine, step_number, steps};
use crate::debug::{Error, Goal, Output, Sentence};

/// Vertex 0 is the start.
#[derive(Debug, Default)]
pub(super) struct Tree(pub Vec<Vertex>);

#[derive(Debug, Default)]
pub(super) struct Vertex {
    /// The parent, and the branch of its fork that leads here.
    pub parent: Option<(usize, usize)>,
    pub depth: usize,
    departures: usize,
    /// The fork that comes next, with the number of its step.
    pub fork: Option<(Fork, usize)>,
    /// For each branch that was followed, the vertex that it came to. That may have another parent.
    pub children: Vec<(usize, usize)>,
    /// The result of going on from here by default, if the path was not followed further.
    pub result: Option<Result<String, String>>,
}

impl Tree {
    /// The forks on the way from a vertex back to the start, with the branches that were taken.
    fn path(&self, vertex: usize) -> impl Iterator<Item = (&(Fork, usize), usize)> {
        let links = std::iter::successors(self.0[vertex].parent, |&(parent, _)| self.0[parent].parent);
        links.filter_map(|(parent, branch)| Some((self.0[parent].fork.as_ref()?, branch)))
    }

    fn route(&self, vertex: usize) -> Route {
        let turns = self
            .path(vertex)
            .filter(|link| link.1 > 0)
            .map(|((fork, _), branch)| Turn { fork: fork.number, branch });
        let mut turns: Vec<_> = turns.collect();
        turns.reverse();
        Route { turns, pins: Vec::new() }
    }

    fn departures(&self, vertex: usize) -> Vec<Departure> {
        let departure = |((fork, step), branch): (&(Fork, usize), usize)| {
            let (taken, default) = (&fork.branches[branch], &fork.branches[0]);
            Departure {
                step: *step,
                taken: described(fork.matter, taken, default),
                source: taken.source.clone(),
                default: described(fork.matter, default, taken),
                default_source: default.source.clone(),
            }
        };
        let mut departures: Vec<_> = self.path(vertex).filter(|link| link.1 > 0).map(departure).collect();
        departures.reverse();
        departures
    }
}

/// A branch that is yet to be followed: its rank, its vertex and its number.
type Untried = Reverse<([usize; 3], usize, usize)>;

struct Search<'a> {
    engine: Engine<'a>,
    sentence: &'a Sentence,
    bounds: Bounds,
    first_fork: usize,
    found: Exploration,
    untried: BinaryHeap<Untried>,
    vertices: FxHashMap<u64, usize>,
    /// The keys of `vertices`, which each run borrows.
    known: FxHashSet<u64>,
    leaves: FxHashMap<String, usize>,
}

/// Stops early at a leaf that meets `wanted`.
pub(super) fn grow(
    bundle: &Bundle,
    sentence: &Sentence,
    bounds: Bounds,
    wanted: Option<&Goal>,
) -> Result<Exploration, Error> {
    let (started, mut engine) = (Instant::now(), Engine::new(bundle, sentence)?);
    let tree = Tree(vec![Vertex::default()]);
    let mut search = Search {
        first_fork: first_fork(&mut engine, sentence, bounds.from_step)?,
        found: Exploration { leaves: Vec::new(), states: 0, merged: 0, failed: 0, bound: None, tree },
        engine,
        sentence,
        bounds,
        untried: BinaryHeap::new(),
        vertices: FxHashMap::default(),
        known: FxHashSet::default(),
        leaves: FxHashMap::default(),
    };
    let failure = search.follow(0).err();
    while let Some(Reverse((_, parent, branch))) = search.untried.pop() {
        if wanted.zip(search.found.leaves.last()).is_some_and(|(goal, leaf)| goal.is_met(&leaf.output)) {
            break;
        }
        let passed = [
            ("states", search.found.tree.0.len() >= bounds.states),
            ("time", started.elapsed() >= bounds.time),
        ];
        if let Some((bound, _)) = passed.into_iter().find(|bound| bound.1) {
            search.found.bound = Some(bound);
            break;
        }
        _ = search.enter(parent, branch).map(|vertex| search.follow(vertex));
    }
    search.found.states = search.found.tree.0.len();
    match failure.filter(|_| search.found.leaves.is_empty()) {
        Some(error) => Err(error.into()),
        None => Ok(search.found),
    }
}

fn first_fork(engine: &mut Engine<'_>, sentence: &Sentence, step: usize) -> Result<usize, Error> {
    if step == 0 {
        return Ok(0);
    }
    let mut probe = Probe::default();
    _ = engine.probed(sentence, &mut probe);
    let last = steps(&probe.passes).count().saturating_sub(1);
    if step > last {
        return Err(Error::no_such("step", step, last));
    }
    Ok(steps(&probe.passes).nth(step - 1).map_or(0, |before| before.2.forks))
}

impl Search<'_> {
    /// The vertex that a branch leads to, if its state is new.
    fn enter(&mut self, parent: usize, branch: usize) -> Option<usize> {
        let vertices = &mut self.found.tree.0;
        let (new, state) = (vertices.len(), vertices[parent].fork.as_ref()?.0.branches[branch].state);
        let vertex = *self.vertices.entry(state).or_insert(new);
        vertices[parent].children.push((branch, vertex));
        if vertex != new {
            self.found.merged += 1;
            return None;
        }
        self.known.insert(state);
        let (depth, departures) =
            (vertices[parent].depth + 1, vertices[parent].departures + usize::from(branch > 0));
        vertices.push(Vertex { parent: Some((parent, branch)), depth, departures, ..Vertex::default() });
        Some(new)
    }

    /// Runs on from a vertex by default, and adds the forks on the way.
    fn follow(&mut self, start: usize) -> Result<(), unlc_runtime::Error> {
        let tree = &self.found.tree;
        let mut probe = Probe::along(tree.route(start));
        probe.listed =
            tree.path(start).next().map_or(self.first_fork, |((fork, _), _)| fork.number + 1)..usize::MAX;
        probe.lists_one = self.is_by_level(tree.0[start].depth + 1) && !self.bounds.only_rules;
        probe.known = std::mem::take(&mut self.known);
        let result = self.engine.probed(self.sentence, &mut probe);
        self.known = std::mem::take(&mut probe.known);
        let (mut vertex, mut is_open) = (start, true);
        let only_rules = self.bounds.only_rules;
        for fork in probe.forks.into_iter().filter(|fork| !only_rules || fork.matter == Matter::Firing) {
            let (depth, count) = (self.found.tree.0[vertex].depth, fork.branches.len());
            if depth >= self.bounds.depth {
                self.found.bound = self.found.bound.or((count > 1).then_some("depth"));
                continue;
            }
            let step = step_number(&probe.passes, fork.pass, fork.step);
            self.found.tree.0[vertex].fork = Some((fork, step));
            let is_by_level = self.is_by_level(depth + 1);
            for branch in usize::from(!is_by_level)..count {
                self.untried.push(Reverse((self.rank(vertex, branch), vertex, branch)));
            }
            match (!is_by_level).then(|| self.enter(vertex, 0)).flatten() {
                Some(next) => vertex = next,
                None => {
                    is_open = false;
                    break;
                }
            }
        }
        if is_open {
            self.found.failed += usize::from(result.is_err());
            let shown = result.as_ref().map(|output| output.text.clone()).map_err(|error| error.to_string());
            self.found.tree.0[vertex].result = Some(shown);
        }
        result.map(|output| self.add_leaf(output, vertex))
    }

    fn is_by_level(&self, depth: usize) -> bool {
        match self.bounds.strategy {
            Strategy::BreadthFirst => true,
            Strategy::Combined(levels) => depth <= levels,
            Strategy::Nearest | Strategy::DepthFirst => false,
        }
    }

    /// Less is sooner. Vertices are numbered as they are found, so the greatest is the top of a stack.
    fn rank(&self, vertex: usize, branch: usize) -> [usize; 3] {
        let Vertex { depth, departures, .. } = self.found.tree.0[vertex];
        match self.bounds.strategy {
            Strategy::Nearest => [departures, depth, vertex],
            _ if self.is_by_level(depth + 1) => [depth + 1, vertex, branch],
            Strategy::Combined(levels) => [levels + 1, 0, usize::MAX - vertex],
            _ => [0, 0, usize::MAX - vertex],
        }
    }

    fn add_leaf(&mut self, output: Output, vertex: usize) {
        let Exploration { tree, leaves, .. } = &mut self.found;
        let mut lines: Vec<&str> = output.text.lines().collect();
        // The order of a graph's relations does not count.
        lines.sort_unstable();
        let at = *self.leaves.entry(lines.join("\n")).or_insert(leaves.len());
        if leaves.get(at).is_none_or(|known| tree.0[vertex].departures < known.departures.len()) {
            let leaf = Leaf {
                output,
                score: None,
                departures: tree.departures(vertex),
                route: tree.route(vertex),
                vertex,
            };
            leaves.splice(at..leaves.len().min(at + 1), [leaf]);
        }
    }
}
