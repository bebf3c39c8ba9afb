//! The debugger's way into a run: it steers the machine's choices, and records why each thing happened.
//!
//! A *fork* is a place where the machine could go on in several ways, its *branches*, of which the first is the
//! default. Forks are numbered through the whole run, so a path is the few forks at which it turns off. Any state
//! is reached again by running its path from the start.

mod record;

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::{Analysis, Origin};
pub use record::*;

/// What one run is to do, and what it did.
#[derive(Debug, Default)]
pub struct Probe {
    pub route: Route,
    /// The forks whose branches are to be listed.
    pub listed: Range<usize>,
    /// Listing ends where the run comes to one of these states.
    pub known: FxHashSet<u64>,
    /// Whether it ends at the first fork that has branches to list.
    pub lists_one: bool,
    /// Whether to record every state, event and offer, and not only the sources that were used.
    pub is_detailed: bool,

    pub forks: Vec<Fork>,
    pub passes: Vec<Pass>,
    /// The N-rules that fired.
    pub normalizers: Vec<Origin>,
    /// Those of each line that was translated.
    pub analyses: Vec<Vec<Analysis>>,

    pub(crate) forks_met: usize,
    /// A fingerprint of the results of earlier passes.
    pub(crate) history: u64,
    /// What has happened since the last step.
    pub(crate) notes: Vec<Note>,
    pub(crate) judges: Vec<Origin>,
}

/// How a run departs from the default one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Route {
    pub turns: Vec<Turn>,
    /// They do not overlap.
    pub pins: Vec<Pin>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Turn {
    pub fork: usize,
    pub branch: usize,
}

/// A stretch of a sentence that must be one token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pin {
    pub pass: usize,
    pub characters: Range<usize>,
    pub reading: Reading,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    Any,
    /// The entry with this place among the offers for the stretch.
    Entry(usize),
    Temporary,
    Disregarded,
}

#[derive(Clone, Debug)]
pub struct Fork {
    pub number: usize,
    pub pass: usize,
    /// The step of that pass that it decides.
    pub step: usize,
    pub matter: Matter,
    pub branches: Vec<Branch>,
    pub taken: usize,
}

/// What a fork decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Matter {
    /// The entry of a token or of a UW.
    Entry,
    Tree,
    Firing,
}

#[derive(Clone, Debug)]
pub struct Branch {
    /// The rule or the entry.
    pub source: Option<Origin>,
    /// The words that the rule matches, the entry's fields, or the tree's dependencies.
    pub parts: Vec<String>,
    /// Equal for branches that have the same future.
    pub state: u64,
}

impl Probe {
    pub fn along(route: Route) -> Self {
        Self { route, ..Self::default() }
    }

    /// Counts a fork. Returns the branch to take, unless the default will do without a look at the others.
    pub(crate) fn meet_fork(&mut self) -> Option<usize> {
        let number = self.forks_met;
        self.forks_met += 1;
        let turn = self.route.turns.iter().find(|turn| turn.fork == number);
        turn.map(|turn| turn.branch).or(self.listed.contains(&number).then_some(0))
    }

    /// Records the fork that was met last. Returns the branch to take: the wanted one, if there is such a one.
    pub(crate) fn pass_fork(&mut self, matter: Matter, mut branches: Vec<Branch>, wanted: usize) -> usize {
        let (number, taken) = (self.forks_met - 1, if wanted < branches.len() { wanted } else { 0 });
        if self.listed.contains(&number) && (matter == Matter::Firing || branches.len() > 1) {
            branches.iter_mut().for_each(|branch| branch.state ^= self.history);
            if self.lists_one || self.known.contains(&branches[taken].state) {
                self.listed = 0..0;
            }
            let (pass, step) = (self.passes.len() - 1, self.passes.last().map_or(0, |pass| pass.steps.len()));
            self.forks.push(Fork { number, pass, step, matter, branches, taken });
        }
        taken
    }

    /// A fingerprint of the choices so far, for the forks that come before there is a graph to compare.
    pub(crate) fn choices_with(&self, branch: usize) -> u64 {
        let number = self.forks_met - 1;
        let earlier: Vec<_> = self
            .route
            .turns
            .iter()
            .filter(|turn| turn.fork < number)
            .map(|turn| (turn.fork, turn.branch))
            .collect();
        fingerprint((earlier, number, branch))
    }

    pub(crate) fn pins(&self) -> impl Iterator<Item = &Pin> {
        self.route.pins.iter().filter(|pin| pin.pass + 1 == self.passes.len())
    }

    pub(crate) fn note_result(&mut self, result: impl FnOnce() -> String) {
        if !self.listed.is_empty() {
            self.history = fingerprint((self.history, result()));
        }
    }
}

pub(crate) fn fingerprint(value: impl std::hash::Hash) -> u64 {
    use std::hash::BuildHasher;
    std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::default().hash_one(value)
}
