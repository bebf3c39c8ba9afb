//! The nodes of one form of a rule, how its left side arranges them, and what to call each.

use unlc_syntax::At;
use unlc_syntax::rules::{Item, ItemKind, Items, Sign, Term, TermKind, Text};

use super::conditions::edge;
use super::shorthand::{HIDDEN_INDEX, is_structural};
use crate::explain::prose::{all, code, regex};

pub type NodeId = usize;

#[derive(Default)]
pub struct Graph<'a> {
    /// The matched nodes come first.
    pub nodes: Vec<Node<'a>>,
    pub top: Pattern<'a>,
}

#[derive(Default)]
pub struct Node<'a> {
    pub origin: Origin,
    pub indexes: Vec<&'a str>,
    /// The items of all its mentions on the left.
    pub tests: Vec<&'a At<Item>>,
    pub contents: Pattern<'a>,
}

#[derive(Clone, Default, PartialEq)]
pub enum Origin {
    #[default]
    Matched,
    New,
    Copy(NodeId),
    Part(NodeId, u32),
    Merge(Vec<NodeId>),
}

/// What the left side asks of one scope.
#[derive(Clone, Default)]
pub struct Pattern<'a> {
    pub matched: Contents<'a>,
    /// List nodes and arguments as they are written, which is how they pair by position.
    pub in_order: Vec<NodeId>,
    pub neighbours: Vec<Neighbour<'a>>,
    pub absent: Vec<&'a Term>,
}

/// `^(…)` in a row: a node that is only tested.
#[derive(Clone)]
pub struct Neighbour<'a> {
    pub row: usize,
    /// How many of the row's matched nodes stand before it.
    pub place: usize,
    pub unless: &'a Items,
}

#[derive(Clone, Default)]
pub struct Contents<'a> {
    pub rows: Vec<Vec<NodeId>>,
    pub relations: Vec<Relation<'a>>,
}

#[derive(Clone, PartialEq)]
pub struct Relation<'a> {
    pub label: &'a Text,
    pub arguments: Vec<NodeId>,
}

impl Contents<'_> {
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.rows.iter().chain(self.relations.iter().map(|relation| &relation.arguments)).flatten().copied()
    }
}

impl Pattern<'_> {
    pub fn is_empty(&self) -> bool {
        self.in_order.is_empty() && self.absent.is_empty()
    }
}

impl<'a> Graph<'a> {
    pub fn of_left(left: &'a [At<Term>]) -> Self {
        let mut graph = Self::default();
        graph.top = graph.pattern(vec![left], Pattern::default());
        graph
    }

    fn pattern(&mut self, rows: Vec<&'a [At<Term>]>, mut pattern: Pattern<'a>) -> Pattern<'a> {
        for terms in rows {
            let has_node =
                terms.iter().any(|term| !is_negated(term) && matches!(term.kind, TermKind::Node(_)));
            let mut row = Vec::new();
            for term in terms {
                match (&term.kind, is_negated(term)) {
                    (TermKind::Node(items), false) => {
                        let node = self.matched(items);
                        row.push(node);
                        pattern.in_order.push(node);
                    }
                    (TermKind::Node(unless), true) if has_node => pattern.neighbours.push(Neighbour {
                        row: pattern.matched.rows.len(),
                        place: row.len(),
                        unless,
                    }),
                    (TermKind::Relation { label, .. }, false) => {
                        let arguments: Vec<_> =
                            nodes_of(term).into_iter().map(|items| self.matched(items)).collect();
                        pattern.in_order.extend(&arguments);
                        pattern.matched.relations.push(Relation { label, arguments });
                    }
                    _ => pattern.absent.push(term),
                }
            }
            pattern.matched.rows.extend(has_node.then_some(row));
        }
        pattern
    }

    fn matched(&mut self, items: &'a Items) -> NodeId {
        let indexes: Vec<&str> = indexes(items).collect();
        let id =
            indexes.iter().find_map(|index| self.named(index)).unwrap_or_else(|| self.add(Origin::Matched));
        self.nodes[id].indexes.extend(indexes);
        self.nodes[id].tests.extend(items);
        let earlier = std::mem::take(&mut self.nodes[id].contents);
        self.nodes[id].contents = self.pattern(rows(items), earlier);
        id
    }

    pub fn add(&mut self, origin: Origin) -> NodeId {
        self.nodes.push(Node { origin, ..Node::default() });
        self.nodes.len() - 1
    }

    pub fn named(&self, index: &str) -> Option<NodeId> {
        self.nodes.iter().position(|node| node.indexes.contains(&index))
    }

    /// The left node that an index names, by its own name or by its position (`%02`, `%01%02`).
    pub fn bound(&self, index: &str) -> Option<NodeId> {
        if let Some(id) = self.named(index).filter(|&id| self.nodes[id].origin == Origin::Matched) {
            return Some(id);
        }
        let (mut pattern, mut found) = (&self.top, None);
        for position in index.split('%').skip(1) {
            let id = *pattern.in_order.get(position.parse::<usize>().ok()?.checked_sub(1)?)?;
            (pattern, found) = (&self.nodes[id].contents, Some(id));
        }
        let is_number = |index: &&str| index.trim_start_matches('%').parse::<usize>().is_ok();
        found.filter(|&id| !self.nodes[id].indexes.iter().any(is_number))
    }

    pub fn is_edge(&self, id: NodeId) -> bool {
        self.nodes[id].tests.iter().any(|item| item.sign != Some(Sign::Not) && edge(item).is_some())
    }

    fn index(&self, id: NodeId) -> Option<&str> {
        self.nodes[id].indexes.iter().copied().find(|index| !index.starts_with(HIDDEN_INDEX))
    }

    /// Its index, or else its number among the matched nodes or among the unnamed new ones.
    pub fn name(&self, id: NodeId) -> String {
        if let Some(index) = self.index(id) {
            return code(index);
        }
        let is_matched = |id: NodeId| self.nodes[id].origin == Origin::Matched;
        let is_peer = |&other: &NodeId| {
            if is_matched(id) { is_matched(other) } else { !is_matched(other) && self.index(other).is_none() }
        };
        let noun = if is_matched(id) { "node" } else { "new node" };
        match (0..self.nodes.len()).filter(is_peer).count() {
            1 => format!("the {noun}"),
            _ => format!("{noun} {}", (0..=id).filter(is_peer).count()),
        }
    }

    /// What to call a node where it is first mentioned: "a node `%x`", "a new node".
    pub fn introduction(&self, id: NodeId) -> String {
        let noun = if self.nodes[id].origin == Origin::Matched { "node" } else { "new node" };
        match (self.index(id), self.name(id)) {
            (Some(_), name) => format!("a {noun} {name}"),
            (None, name) => name.replacen("the ", "a ", 1),
        }
    }

    pub fn names(&self, ids: &[NodeId]) -> Vec<String> {
        ids.iter().map(|&id| self.name(id)).collect()
    }

    pub fn name_of_index(&self, index: &str) -> Option<String> {
        self.bound(index).map(|id| self.name(id))
    }
}

/// "relation `agt` from a to b", without an article.
pub fn relation(label: &Text, arguments: Vec<String>) -> String {
    let label = match label {
        Text::Regex(source) if source == ".+" || source == ".*" => "of any label".to_owned(),
        Text::Regex(source) => format!("whose label matches {}", regex(source)),
        Text::Literal(name) | Text::Index(name) => code(name),
    };
    format!("relation {label} {}", ends(arguments))
}

pub fn ends(arguments: Vec<String>) -> String {
    match &arguments[..] {
        [only] => format!("on {only}"),
        [first, second] => format!("from {first} to {second}"),
        _ => format!("among {}", all(arguments)),
    }
}

pub fn is_negated(term: &Term) -> bool {
    term.sign == Some(Sign::Not)
}

pub fn indexes(items: &[At<Item>]) -> impl Iterator<Item = &str> {
    items.iter().filter_map(|item| match &item.kind {
        ItemKind::Index { name, .. } if item.sign != Some(Sign::Not) => Some(name.as_str()),
        _ => None,
    })
}

/// Whether terms inside a node only choose between its features.
pub fn is_feature_choice(terms: &[At<Term>]) -> bool {
    terms.iter().all(
        |term| matches!(&term.kind, TermKind::Choice(inner) if is_negated(term) || !is_structural(inner)),
    )
}

/// The rows of terms that a hyper-node contains.
pub fn rows(items: &[At<Item>]) -> Vec<&[At<Term>]> {
    let rows = items.iter().filter_map(|item| match &item.kind {
        ItemKind::Terms(terms) if !item.query && !is_feature_choice(terms) => Some(terms.as_slice()),
        _ => None,
    });
    rows.collect()
}

/// The nodes of one term: itself, or its arguments.
pub fn nodes_of(term: &Term) -> Vec<&Items> {
    match &term.kind {
        TermKind::Node(items) => vec![items],
        TermKind::Relation { arguments, .. } => arguments.iter().map(|items| unbracketed(items)).collect(),
        TermKind::Choice(_) => Vec::new(),
    }
}

/// An argument that is nothing but a bracketed hyper-node is that hyper-node.
fn unbracketed(argument: &Items) -> &Items {
    if let [At { value: Item { kind: ItemKind::Terms(terms), .. }, .. }] = &argument[..]
        && let [At { value: Term { sign: None, kind: TermKind::Node(inner) }, .. }] = &terms[..]
        && !rows(inner).is_empty()
    {
        return inner;
    }
    argument
}
