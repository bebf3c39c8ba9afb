//! Where the nodes of a state stand, and which of them gave which part of the text.

use std::ops::Range;

use rustc_hash::FxHashMap;
use unlc_runtime::probe::{Node, NodeId, Note, Pass, State, Step, StepKind, TOP};

pub(super) const STRING: usize = 0;
pub(super) const HEADWORD: usize = 1;
pub(super) const UW: usize = 2;

/// A node that the output is read from. Its range may be empty.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub pass: usize,
    pub node: NodeId,
    pub bytes: Range<usize>,
}

impl Piece {
    pub fn overlaps(&self, range: &Range<usize>) -> bool {
        self.bytes.start < range.end && range.start < self.bytes.end
    }
}

/// The nodes that generation would read from a list, from left to right.
pub(super) fn row(state: &State, scope: NodeId) -> Vec<&Node> {
    let (mut row, mut stack) = (Vec::new(), vec![scope]);
    while let Some(id) = stack.pop() {
        match state.node(id) {
            Some(node) if id == scope || !node.has_string && !node.list.is_empty() => {
                stack.extend(node.list.iter().rev())
            }
            node => row.extend(node),
        }
    }
    row
}

pub(super) fn final_state(pass: &Pass) -> &State {
    static EMPTY: State = State(Vec::new());
    pass.steps.last().map_or(&EMPTY, |step| &step.state)
}

pub(super) fn pieces(passes: &[Pass]) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for (at, pass) in passes.iter().enumerate().filter(|(_, pass)| !pass.is_analysis) {
        let mut end = pass.offset;
        pieces.extend(row(final_state(pass), TOP).into_iter().map(|node| {
            let start = end;
            end += node.texts[STRING].len();
            Piece { pass: at, node: node.id, bytes: start..end }
        }));
    }
    pieces
}

/// Whether `a` stands before `b`, if some list holds them both, at any depth.
pub(super) fn precedes(state: &State, a: NodeId, b: NodeId) -> Option<bool> {
    let mut homes = FxHashMap::default();
    for scope in &state.0 {
        let arguments = scope.relations.iter().flat_map(|relation| &relation.arguments);
        homes.extend(arguments.map(|&id| (id, (scope.id, None))));
        homes.extend(scope.list.iter().enumerate().map(|(at, &id)| (id, (scope.id, Some(at)))));
    }
    let ancestry = |id| {
        let chain = std::iter::successors(homes.get(&id), |home| homes.get(&home.0));
        chain.take(state.0.len()).copied().collect::<Vec<(NodeId, Option<usize>)>>()
    };
    let (of_a, of_b) = (ancestry(a), ancestry(b));
    let (first, second) = of_a.iter().find_map(|a| Some((a.1, of_b.iter().find(|b| b.0 == a.0)?.1)))?;
    first.zip(second).filter(|(first, second)| first != second).map(|(first, second)| first < second)
}

/// A dependent as the step `order` saw it.
#[derive(Clone, Copy)]
pub(super) struct Placed<'r> {
    pub node: NodeId,
    pub head: NodeId,
    pub name: &'r str,
    pub is_tag: bool,
}

/// The tree that the step `order` laid out.
pub(super) struct Ordering<'r>(pub Vec<Placed<'r>>);

impl<'r> Ordering<'r> {
    pub fn of(step: &'r Step) -> Self {
        let placed = step.notes.iter().filter_map(|note| match *note {
            Note::Placed { node, head, ref name, is_tag } => Some(Placed { node, head, name, is_tag }),
            _ => None,
        });
        Self(placed.collect())
    }

    /// The last such step of a pass, with its place there.
    pub fn last_in(pass: &'r Pass) -> Option<(usize, Self)> {
        let at = pass.steps.iter().rposition(|step| step.kind == StepKind::Order)?;
        Some((at, Self::of(&pass.steps[at])))
    }

    /// The links from a node up to the top.
    pub fn ancestry(&self, node: NodeId) -> Vec<Placed<'r>> {
        let link = |id: NodeId| self.0.iter().find(|placed| placed.node == id).copied();
        std::iter::successors(link(node), |placed| link(placed.head)).take(self.0.len()).collect()
    }

    /// The links below the lowest head that both nodes are or hang on. That head itself has none.
    pub fn parting(&self, a: NodeId, b: NodeId) -> [Option<Placed<'r>>; 2] {
        let (of_a, of_b) = (self.ancestry(a), self.ancestry(b));
        let below = |links: &[Placed<'r>], head: NodeId| links.iter().find(|link| link.head == head).copied();
        let heads = [a].into_iter().chain(of_a.iter().map(|link| link.head));
        let shared = heads.into_iter().find(|&head| head == b || below(&of_b, head).is_some());
        shared.map_or([None; 2], |head| [below(&of_a, head), below(&of_b, head)])
    }
}

/// The tag or the attribute of a feature, and then its value.
pub(super) fn names(feature: &str) -> impl Iterator<Item = &str> {
    feature.splitn(2, '=')
}

pub(super) fn has(node: &Node, name: &str) -> bool {
    node.features.iter().any(|feature| feature == name || names(feature).any(|own| own == name))
}

pub(super) fn is_blank(node: &Node) -> bool {
    node.texts[STRING].trim().is_empty()
}

/// A node's string or, without one, its UW.
pub(super) fn label(node: &Node) -> &str {
    &node.texts[if node.texts[STRING].is_empty() { UW } else { STRING }]
}
