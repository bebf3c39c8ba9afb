//! Decides which right node is which left node, and what the right side says of each scope.

use unlc_syntax::At;
use unlc_syntax::rules::{Item, ItemKind, Items, Marker, Sign, Term, TermKind};

use super::graph::{Contents, Graph, NodeId, Origin, Pattern, Relation, is_negated, nodes_of, rows};

#[derive(Default)]
pub struct Rewrite<'a> {
    /// Each node on the right with its items, as written. A node may come several times.
    pub mentions: Vec<(NodeId, &'a Items)>,
    /// Inner scopes come first.
    pub scopes: Vec<Scope<'a>>,
}

/// What both sides say about one scope.
#[derive(Default)]
pub struct Scope<'a> {
    /// `None` is the scope in which the rule matches.
    pub hyper_node: Option<NodeId>,
    pub matched: Contents<'a>,
    pub made: Contents<'a>,
    /// The terms with `-`.
    pub dropped: Contents<'a>,
    /// Whether the right side starts with a sign, so that everything matched stays.
    pub is_signed: bool,
}

/// Adds the new nodes to the graph. `None` means that the right side is malformed.
pub fn rewrite<'a>(graph: &mut Graph<'a>, right: &'a [At<Term>]) -> Option<Rewrite<'a>> {
    let mut named = Vec::new();
    collect_named(graph, right, &mut named);
    let top = graph.top.clone();
    let mut pairing = Pairing { graph, named, rewrite: Rewrite::default() };
    pairing.scope(None, top, &[right])?;
    Some(pairing.rewrite)
}

fn identity(items: &[At<Item>]) -> Option<&ItemKind> {
    let kinds =
        items.iter().filter(|item| !item.query && item.sign != Some(Sign::Not)).map(|item| &item.kind);
    kinds.into_iter().find(|kind| matches!(kind, ItemKind::Index { .. } | ItemKind::Merge(_)))
}

fn collect_named(graph: &Graph<'_>, terms: &[At<Term>], named: &mut Vec<NodeId>) {
    for items in terms.iter().filter(|term| !is_negated(term)).flat_map(|term| nodes_of(term)) {
        match identity(items) {
            Some(ItemKind::Index { name, .. }) => named.extend(graph.bound(name)),
            Some(ItemKind::Merge(names)) => named.extend(names.iter().filter_map(|name| graph.bound(name))),
            _ => {}
        }
        rows(items).into_iter().for_each(|row| collect_named(graph, row, named));
    }
}

struct Pairing<'a, 'g> {
    graph: &'g mut Graph<'a>,
    /// The left nodes that the right side names by an index. They do not pair by position.
    named: Vec<NodeId>,
    rewrite: Rewrite<'a>,
}

impl<'a> Pairing<'a, '_> {
    fn scope(
        &mut self,
        hyper_node: Option<NodeId>,
        left: Pattern<'a>,
        rows: &[&'a [At<Term>]],
    ) -> Option<()> {
        let terms = || rows.iter().copied().flatten();
        let is_signed =
            terms().next().is_some_and(|term| matches!(term.sign, Some(Sign::Plus | Sign::Minus)));
        let count: usize = terms().filter(|term| !is_negated(term)).map(|term| nodes_of(term).len()).sum();
        let mut partners = left.in_order.iter().copied().filter(|_| left.in_order.len() == count);
        let mut scope = Scope { hyper_node, matched: left.matched.clone(), is_signed, ..Scope::default() };
        for terms in rows {
            let (mut row, mut dropped) = (Vec::new(), Vec::new());
            for term in terms.iter().filter(|term| !is_negated(term)) {
                let is_dropped = term.sign == Some(Sign::Minus);
                let is_listed = matches!(term.kind, TermKind::Node(_)) && !is_dropped;
                let mut nodes = Vec::new();
                for items in nodes_of(term) {
                    // A word that is looked up for an added term does not overwrite one that stays.
                    let is_new_word = is_signed && items.iter().any(|item| item.query);
                    let partner = partners.next().filter(|id| !self.named.contains(id) && !is_new_word);
                    nodes.push(self.node(items, partner, if is_listed { &row } else { &[] })?);
                }
                match &term.kind {
                    TermKind::Choice(_) => return None,
                    TermKind::Node(_) => if is_dropped { &mut dropped } else { &mut row }.extend(nodes),
                    TermKind::Relation { label, .. } => {
                        let contents = if is_dropped { &mut scope.dropped } else { &mut scope.made };
                        contents.relations.push(Relation { label, arguments: nodes });
                    }
                }
            }
            scope.made.rows.extend((!row.is_empty()).then_some(row));
            scope.dropped.rows.extend((!dropped.is_empty()).then_some(dropped));
        }
        self.rewrite.scopes.push(scope);
        Some(())
    }

    /// `listed` holds the nodes that already stand in this node's list.
    fn node(&mut self, items: &'a Items, partner: Option<NodeId>, listed: &[NodeId]) -> Option<NodeId> {
        let count = self.graph.nodes.len();
        let mut id = self.identify(items, partner);
        let is_clone = items.iter().any(|item| item.kind == ItemKind::Marker(Marker::Clone));
        if id < count && (is_clone || listed.contains(&id)) {
            id = self.graph.add(Origin::Copy(id));
        }
        self.rewrite.mentions.push((id, items));
        let contents = rows(items);
        if !contents.is_empty() {
            self.scope(Some(id), self.graph.nodes[id].contents.clone(), &contents)?;
        }
        Some(id)
    }

    fn identify(&mut self, items: &'a Items, partner: Option<NodeId>) -> NodeId {
        let graph = &mut *self.graph;
        match identity(items) {
            Some(ItemKind::Merge(names)) => {
                graph.add(Origin::Merge(names.iter().filter_map(|name| graph.bound(name)).collect()))
            }
            Some(ItemKind::Index { name, part: Some(part) }) => {
                graph.add(graph.bound(name).map_or(Origin::New, |whole| Origin::Part(whole, *part)))
            }
            Some(ItemKind::Index { name, .. }) => {
                graph.bound(name).or(graph.named(name)).unwrap_or_else(|| {
                    let id = graph.add(Origin::New);
                    graph.nodes[id].indexes.push(name);
                    id
                })
            }
            _ => partner.unwrap_or_else(|| graph.add(Origin::New)),
        }
    }
}
