//! Chooses the reading of a sentence that the D-rules allow and like best.
//!
//! The specification orders readings by backtracking, which is exponential. Every part of that order
//! adds up along the sentence, so the same reading is the best path through the lattice, where paths
//! that have the same D-rules half matched are merged.

mod ranking;

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Token;
use super::chains::{Chain, Marker};
use super::lattice::{self, Arc, Circle, Kind};
use crate::error::Fault;
use crate::format::op::Edge;
use crate::machine::lexicon::EntryId;
use crate::machine::state::{FIRST_EDGE_NODE, NIL, NodeId};
use crate::machine::{Machine, scramble};

/// What `#PREFERRED` and `#FINAL` have asked for so far. Stretches are `(start, end)`.
#[derive(Default)]
struct Markers {
    /// A marked rule forbids nothing at an end until it has blocked a reading there.
    active: FxHashSet<(u32, usize)>,
    /// The later a stretch stands here, the slower its wheel.
    slow: Vec<(usize, usize)>,
    pinned: FxHashMap<(usize, usize), Option<EntryId>>,
}

/// A chain that has matched the last `length` tokens.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Partial {
    chain: u32,
    length: u32,
    /// Which nodes those were, if the chain has tests that will need them.
    nodes: u64,
}

struct Path {
    previous: usize,
    arc: Arc,
    partials: Range<usize>,
    /// The preferring chains that end here.
    favours: SmallVec<[u32; 2]>,
}

/// Path 0 is the empty one.
struct Paths {
    all: Vec<Path>,
    partials: Vec<Partial>,
}

fn edge_arc(edge: u32, start: usize, end: usize) -> Arc {
    Arc { node: FIRST_EDGE_NODE + edge, ..Arc::new(Token { start, end, entry: None }, Kind::Gap) }
}

impl Machine<'_> {
    /// `None` if every reading is forbidden.
    pub(super) fn best_reading(&mut self, text: &str, best: &[Token]) -> Result<Option<Vec<Token>>, Fault> {
        let chains = &self.grammar.chains.all;
        let length = self.spans.characters();
        let mut reading = vec![edge_arc(Edge::SHEAD, 0, 0)];
        for &token in best {
            reading.push(Arc { node: self.token_node(text, token)?, ..Arc::new(token, Kind::Gap) });
        }
        reading.push(edge_arc(Edge::STAIL, length, length + 1));
        let mut matches = self.matches_in(&reading);
        if matches.is_empty() && chains.iter().all(|chain| chain.forbids) {
            return Ok(Some(best.to_vec()));
        }
        let mut markers = Markers::default();
        markers.note(chains, &matches, &reading);
        loop {
            let mut circles = Circle::ALL.into_iter();
            reading = loop {
                let Some(circle) = circles.next() else { return Ok(None) };
                let arcs = lattice::arcs(circle, &self.spans, text, best, &mut self.searcher)?;
                if let Some(reading) = self.best_path(text, arcs, &markers)? {
                    break reading;
                }
            };
            matches = self.matches_in(&reading);
            if !markers.note(chains, &matches, &reading) {
                matches.iter().for_each(|&(chain, _)| self.record_preference(chains[chain as usize].judge));
                return Ok(Some(reading[1..reading.len() - 1].iter().map(|arc| arc.token).collect()));
            }
        }
    }

    /// Whether a D-rule of one node forbids this one.
    pub(in crate::machine) fn is_always_forbidden(&mut self, node: NodeId) -> bool {
        let (chains, token) = (&self.grammar.chains, Token { start: 0, end: 0, entry: None });
        let forbids = |&(chain, _): &(u32, usize)| chains.all[chain as usize].forbids;
        if chains.is_empty() {
            return false;
        }
        self.classify(node);
        self.matches_in(&[Arc { node, ..Arc::new(token, Kind::Gap) }]).iter().any(forbids)
    }

    /// Each chain that matches in a reading, with the place where it starts.
    fn matches_in(&mut self, reading: &[Arc]) -> Vec<(u32, usize)> {
        let chains = &self.grammar.chains;
        let class = |arc: &Arc| self.state.node(arc.node).class;
        let mut found = Vec::new();
        for (start, first) in reading.iter().enumerate() {
            for chain in chains.starting(self.classes.conditions(class(first))) {
                let links = &chains.all[chain as usize].links;
                let Some(arcs) = reading.get(start..start + links.len()) else { continue };
                if links.iter().zip(arcs).all(|(link, arc)| self.classes.meets(class(arc), link.1)) {
                    found.push((chain, start));
                }
            }
        }
        found.retain(|&(chain, start)| {
            let chain = &chains.all[chain as usize];
            self.passes_tests(chain, reading[start..][..chain.links.len()].iter().rev().map(|arc| arc.node))
        });
        found.sort_unstable();
        found
    }

    fn passes_tests(&mut self, chain: &Chain, last_first: impl Iterator<Item = NodeId>) -> bool {
        chain.tests.is_empty() || {
            chain
                .links
                .iter()
                .rev()
                .zip(last_first)
                .for_each(|(link, node)| self.registers.values[link.0 as usize] = node);
            self.tests_hold(&chain.tests)
        }
    }

    fn best_path(
        &mut self,
        text: &str,
        arcs: Vec<Arc>,
        markers: &Markers,
    ) -> Result<Option<Vec<Arc>>, Fault> {
        let length = self.spans.characters();
        let empty =
            Path { previous: 0, arc: edge_arc(Edge::SHEAD, 0, 0), partials: 0..0, favours: SmallVec::new() };
        let mut paths = Paths { all: vec![empty], partials: Vec::new() };
        let mut ending_at: Vec<SmallVec<[usize; 2]>> = vec![SmallVec::new(); length + 2];
        self.searcher.spend(length);
        ending_at[0].extend(self.extend(&mut paths, 0, edge_arc(Edge::SHEAD, 0, 0), markers));
        for mut arc in arcs.into_iter().chain([edge_arc(Edge::STAIL, length, length + 1)]) {
            let Token { start, end, entry } = arc.token;
            if entry.is_some() && markers.pinned.get(&(start, end)).is_some_and(|&pinned| pinned != entry) {
                continue;
            }
            let may_follow_unknown =
                entry.is_some() || start == 0 || start == length || self.spans.cuts.contains(&start);
            for previous in ending_at[start].clone() {
                if !may_follow_unknown && paths.all[previous].arc.token.entry.is_none() {
                    continue;
                }
                if arc.node == NIL {
                    arc.node = self.token_node(text, arc.token)?;
                }
                let Some(path) = self.extend(&mut paths, previous, arc, markers) else { continue };
                let rivals = &mut ending_at[end];
                self.searcher.spend(rivals.len() + 50);
                match rivals.iter_mut().find(|rival| end > length || paths.have_same_future(**rival, path)) {
                    None => rivals.push(path),
                    Some(rival)
                        if ranking::is_better(
                            &paths.all,
                            path,
                            *rival,
                            &markers.slow,
                            &mut self.searcher,
                        ) =>
                    {
                        *rival = path
                    }
                    Some(_) => paths.discard_last(),
                }
                self.searcher.check()?;
            }
        }
        Ok(ending_at[length + 1].first().map(|&last| {
            let mut reading: Vec<Arc> = paths.back_from(last).map(|path| path.arc).collect();
            reading.reverse();
            reading
        }))
    }

    /// Adds the path that follows `previous` with `arc`, unless a D-rule forbids it.
    fn extend(&mut self, paths: &mut Paths, previous: usize, arc: Arc, markers: &Markers) -> Option<usize> {
        let chains = &self.grammar.chains;
        let class = self.state.node(arc.node).class;
        let first = paths.partials.len();
        let fresh = chains.starting(self.classes.conditions(class)).map(|chain| Partial {
            chain,
            length: 0,
            nodes: 0,
        });
        let alive: SmallVec<[Partial; 16]> =
            paths.partials[paths.all[previous].partials.clone()].iter().copied().chain(fresh).collect();
        let mut favours = SmallVec::new();
        self.searcher.spend(alive.len());
        for partial in alive {
            let chain = &chains.all[partial.chain as usize];
            if !self.classes.meets(class, chain.links[partial.length as usize].1) {
                continue;
            }
            if (partial.length as usize + 1) < chain.links.len() {
                let nodes =
                    if chain.tests.is_empty() { 0 } else { scramble(partial.nodes ^ u64::from(arc.node)) };
                paths.partials.push(Partial { length: partial.length + 1, nodes, ..partial });
            } else if self.passes_tests(
                chain,
                [arc.node].into_iter().chain(paths.back_from(previous).map(|path| path.arc.node)),
            ) {
                if !chain.forbids {
                    favours.push(partial.chain);
                } else if chain.markers.is_empty() || markers.active.contains(&(partial.chain, arc.token.end))
                {
                    self.record_ban(chain.judge, None);
                    paths.partials.truncate(first);
                    return None;
                }
            }
        }
        paths.partials[first..].sort_unstable();
        paths.all.push(Path { previous, arc, partials: first..paths.partials.len(), favours });
        Some(paths.all.len() - 1)
    }
}

impl Paths {
    fn back_from(&self, last: usize) -> impl Iterator<Item = &Path> {
        std::iter::successors(Some(last), |&at| Some(self.all[at].previous))
            .take_while(|&at| at != 0)
            .map(|at| &self.all[at])
    }

    fn have_same_future(&self, a: usize, b: usize) -> bool {
        let future = |path: &Path| (path.arc.token.entry.is_none(), &self.partials[path.partials.clone()]);
        future(&self.all[a]) == future(&self.all[b])
    }

    fn discard_last(&mut self) {
        if let Some(path) = self.all.pop() {
            self.partials.truncate(path.partials.start);
        }
    }
}

impl Markers {
    /// Puts into force the marked rules that block this reading, and returns whether there were any.
    fn note(&mut self, chains: &[Chain], matches: &[(u32, usize)], reading: &[Arc]) -> bool {
        let before = self.active.len();
        for &(number, start) in matches {
            let chain = &chains[number as usize];
            let arcs = &reading[start..][..chain.links.len()];
            if chain.forbids
                && !chain.markers.is_empty()
                && self.active.insert((number, arcs[arcs.len() - 1].token.end))
            {
                for &(link, marker) in &chain.markers {
                    let Token { start, end, entry } = arcs[link].token;
                    match marker {
                        Marker::Preferred => self.slow.push((start, end)),
                        Marker::Final if entry.is_some() => _ = self.pinned.insert((start, end), entry),
                        Marker::Final => {}
                    }
                }
            }
        }
        self.active.len() > before
    }
}
