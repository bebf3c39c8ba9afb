//! Left sides, matched by trying everything.

mod choices;
mod pieces;

pub use choices::alternatives;
pub use pieces::find_pieces;
use unlc_syntax::At;
use unlc_syntax::rules::{Item, ItemKind, Items, Marker, Sign, Term, TermKind, Text};

use super::state::{EDGES, Node, State, is_edge};
use super::{Terms, is_match};

/// A node of the rule. Key 0 is the scope that the rule matched in.
pub type Key = usize;

#[derive(Clone, Default)]
pub struct Match<'r> {
    /// By key.
    pub nodes: Vec<usize>,
    pub names: Vec<(&'r str, Key)>,
    pub levels: Vec<Level<'r>>,
    pub marked: Vec<(usize, Marker)>,
    /// If the keys from 1 are pieces of one node: the text before them, each of them, the text after.
    pub pieces: Option<Vec<String>>,
    /// Whether the rule may leave text before and after the pieces.
    pub has_rests: bool,
    /// The items of the left side, if that is one node.
    pub sole_node: Option<&'r Items>,
    later: Vec<Later<'r>>,
}

/// What was matched in one scope.
#[derive(Clone, Default)]
pub struct Level<'r> {
    pub owner: Key,
    /// List nodes and arguments, as written.
    pub nodes: Vec<Key>,
    pub runs: Vec<Vec<Key>>,
    pub relations: Vec<(&'r Text, String, Vec<Key>)>,
    positions_taken: Vec<usize>,
    position: usize,
}

/// A test that waits until every index is bound.
#[derive(Clone)]
enum Later<'r> {
    Holds(usize, &'r At<Item>),
    Fails(usize, &'r Items),
    Lacks(usize, &'r At<Term>),
}

impl Match<'_> {
    pub fn labels(&self) -> Vec<String> {
        self.levels.iter().flat_map(|level| &level.relations).map(|relation| relation.1.clone()).collect()
    }

    /// The key that an index names, by name or by position.
    pub fn key(&self, index: &str) -> Option<Key> {
        let by_position = || {
            index.split('%').skip(1).try_fold(0, |owner, position| {
                let level = self.levels.iter().find(|level| level.owner == owner)?;
                level.nodes.get(position.parse::<usize>().ok()?.checked_sub(1)?).copied()
            })
        };
        let is_unnumbered = |key: &Key| {
            !self.names.iter().any(|(name, named)| named == key && name[1..].parse::<u32>().is_ok())
        };
        self.names
            .iter()
            .find(|(name, _)| *name == index)
            .map(|(_, key)| *key)
            .or_else(|| by_position().filter(is_unnumbered))
    }
}

/// The terms that a node contains, row by row.
pub fn rows(items: &[At<Item>]) -> Vec<&[At<Term>]> {
    let is_row = |terms: &Terms| terms.iter().any(|term| !matches!(term.kind, TermKind::Choice(_)));
    items
        .iter()
        .filter_map(|item| {
            if let ItemKind::Terms(terms) = &item.kind { is_row(terms).then_some(&terms[..]) } else { None }
        })
        .collect()
}

/// A negated relation is only a condition, so it does not count.
fn sole_node(row: &[At<Term>]) -> Option<&Items> {
    let is_condition =
        |term: &Term| term.sign == Some(Sign::Not) && matches!(term.kind, TermKind::Relation { .. });
    match row.iter().map(|term| &term.value).filter(|term| !is_condition(term)).collect::<Vec<_>>()[..] {
        [Term { sign: None, kind: TermKind::Node(items) }] => Some(items),
        _ => None,
    }
}

/// A bracketed hyper-node that is a whole argument is that argument.
pub fn argument(items: &Items) -> &Items {
    match rows(items)[..] {
        [[At { value: Term { sign: None, kind: TermKind::Node(inner) }, .. }]]
            if items.len() == 1 && !rows(inner).is_empty() =>
        {
            inner
        }
        _ => items,
    }
}

/// Whether any elementary item, with whether it stands un-negated, is as wanted.
fn any_item(item: &At<Item>, is_positive: bool, wanted: &dyn Fn(&ItemKind, bool) -> bool) -> bool {
    let is_positive = is_positive != (item.sign == Some(Sign::Not));
    match &item.kind {
        ItemKind::Terms(terms) if rows(std::slice::from_ref(item)).is_empty() => terms.iter().any(|term| {
            let TermKind::Choice(choices) = &term.kind else { return false };
            choices
                .iter()
                .flatten()
                .any(|inner| any_item(inner, is_positive != (term.sign == Some(Sign::Not)), wanted))
        }),
        kind => wanted(kind, is_positive),
    }
}

fn names_another(item: &At<Item>) -> bool {
    any_item(item, true, &|kind, is_positive| match kind {
        ItemKind::Index { .. } | ItemKind::Terms(_) => !is_positive,
        kind => matches!(kind, ItemKind::Pair(_, Text::Index(_)) | ItemKind::Field(_, Text::Index(_))),
    })
}

/// Tests one item of a node. In a `query`, a node that lacks an attribute asks for nothing.
pub fn holds(state: &State, node: &Node, id: usize, item: &At<Item>, found: &Match<'_>, query: bool) -> bool {
    let other = |index: &str| found.key(index).map(|key| &state.nodes[found.nodes[key]]);
    let fits = |text: &Text, value: &str| match text {
        Text::Regex(regex) => is_match(regex, value),
        Text::Literal(literal) | Text::Index(literal) => literal == value,
    };
    let is_true = match &item.kind {
        ItemKind::Field(field, Text::Index(index)) => {
            other(index).map_or(query, |other| other.text(*field) == node.text(*field))
        }
        ItemKind::Field(field, text) => fits(text, node.text(*field)),
        ItemKind::Tag(text) => node.features.iter().any(|feature| {
            fits(text, feature.name()) || feature.value().is_some_and(|value| fits(text, value))
        }),
        ItemKind::Pair(name, Text::Index(index)) => {
            let wanted = other(index).map(|other| other.values(name)).unwrap_or_default();
            query && wanted.is_empty() || node.values(name).iter().any(|value| wanted.contains(value))
        }
        ItemKind::Pair(name, text) => node
            .features
            .iter()
            .any(|feature| feature.name() == name && feature.value().is_some_and(|value| fits(text, value))),
        ItemKind::Index { name, .. } if item.sign == Some(Sign::Not) => {
            found.key(name).is_some_and(|key| found.nodes[key] == id)
        }
        ItemKind::Terms(terms) => terms.iter().all(|term| match &term.kind {
            TermKind::Choice(choices) => {
                let all_hold = |items: &Items| {
                    items.iter().all(|item| holds(state, node, id, item, found, query))
                        && contains(state, id, &rows(items), found)
                };
                choices.iter().any(all_hold) != (term.sign == Some(Sign::Not))
            }
            _ => true,
        }),
        _ => true,
    };
    is_true != (item.sign == Some(Sign::Not))
}

fn contains(state: &State, scope: usize, rows: &[&[At<Term>]], found: &Match<'_>) -> bool {
    let outer = Match { later: Vec::new(), ..found.clone() };
    rows.is_empty()
        || level(state, outer, scope, usize::MAX, rows).iter().any(|found| passes_later_tests(state, found))
}

fn passes_later_tests(state: &State, found: &Match<'_>) -> bool {
    found.later.iter().all(|later| match *later {
        Later::Holds(id, item) => holds(state, &state.nodes[id], id, item, found, false),
        Later::Fails(id, items) => {
            !(items.iter().all(|item| holds(state, &state.nodes[id], id, item, found, false))
                && contains(state, id, &rows(items), found))
        }
        Later::Lacks(scope, term) => {
            let positive = [At { value: Term { sign: None, kind: term.kind.clone() }, span: term.span }];
            !alternatives(&positive).iter().any(|row| contains(state, scope, &[row], found))
        }
    })
}

pub fn find<'r>(state: &State, scopes: &[usize], left: &'r Terms) -> Vec<Match<'r>> {
    let in_scope = |&scope: &usize| {
        level(
            state,
            Match { nodes: vec![scope], sole_node: sole_node(left), ..Match::default() },
            scope,
            0,
            &[left],
        )
    };
    scopes.iter().flat_map(in_scope).filter(|found| passes_later_tests(state, found)).collect()
}

fn level<'r>(
    state: &State,
    mut start: Match<'r>,
    scope: usize,
    owner: Key,
    rows: &[&'r [At<Term>]],
) -> Vec<Match<'r>> {
    let at = start.levels.len();
    start.levels.push(Level { owner, ..Level::default() });
    let mut all = vec![start];
    for row in rows {
        let is_node = |term: &&At<Term>| matches!(term.kind, TermKind::Node(_));
        let has_run = row.iter().filter(is_node).any(|term| term.sign != Some(Sign::Not));
        let run_length = row.iter().filter(is_node).count();
        let mut is_first = true;
        for term in *row {
            let mut next = Vec::new();
            for mut found in all {
                match (&term.kind, term.sign == Some(Sign::Not)) {
                    (TermKind::Node(_), _) if has_run => {
                        if is_first {
                            found.levels[at].runs.push(Vec::new());
                        }
                        next.extend(list_node(state, &found, (scope, at), term, is_first, run_length));
                    }
                    (TermKind::Relation { label, arguments, .. }, false) => {
                        next.extend(relation(state, &found, (scope, at), label, arguments))
                    }
                    _ => {
                        found.later.push(Later::Lacks(scope, term));
                        next.push(found);
                    }
                }
            }
            is_first &= !is_node(&term);
            all = next;
        }
    }
    all
}

fn list_node<'r>(
    state: &State,
    found: &Match<'r>,
    (scope, at): (usize, usize),
    term: &'r At<Term>,
    is_first: bool,
    run_length: usize,
) -> Vec<Match<'r>> {
    let TermKind::Node(items) = &term.kind else { return Vec::new() };
    let level = &found.levels[at];
    let candidates =
        if run_length == 1 { state.nodes[scope].members() } else { state.nodes[scope].list.clone() };
    let is_context = term.sign == Some(Sign::Not);
    let names_edge = |item| {
        any_item(item, !is_context, &|kind, is_positive| {
            is_positive && matches!(kind, ItemKind::Tag(Text::Literal(tag)) if EDGES.contains(&tag.as_str()))
        })
    };
    let in_other_run =
        |id: usize| level.runs[..level.runs.len() - 1].iter().flatten().any(|&key| found.nodes[key] == id);
    let mut all = Vec::new();
    for (position, &id) in
        candidates.iter().enumerate().filter(|&(position, _)| is_first || position == level.position + 1)
    {
        if is_edge(id) && !(level.owner == 0 && run_length > 1 || items.iter().any(names_edge))
            || in_other_run(id)
        {
            continue;
        }
        if is_context {
            let mut found = found.clone();
            found.levels[at].position = position;
            found.nodes.push(id);
            found.later.push(Later::Fails(id, items));
            all.push(found);
        } else {
            all.extend(node(state, found, at, id, items).into_iter().map(|(mut found, key)| {
                found.levels[at].position = position;
                found.levels[at].runs.last_mut().unwrap().push(key);
                found
            }));
        }
    }
    all
}

fn relation<'r>(
    state: &State,
    found: &Match<'r>,
    (scope, at): (usize, usize),
    label: &'r Text,
    arguments: &'r [At<Items>],
) -> Vec<Match<'r>> {
    let mut all = Vec::new();
    for (position, (actual, ids)) in state.nodes[scope].relations.iter().enumerate() {
        let is_labelled = if let Text::Regex(regex) = label {
            is_match(regex, actual)
        } else {
            label.to_string() == *actual
        };
        if !is_labelled
            || ids.len() != arguments.len()
            || found.levels[at].positions_taken.contains(&position)
        {
            continue;
        }
        let mut found = found.clone();
        found.levels[at].positions_taken.push(position);
        found.levels[at].relations.push((label, actual.clone(), Vec::new()));
        all.extend(ids.iter().zip(arguments).fold(vec![found], |all, (&id, items)| {
            let mut next = Vec::new();
            for (mut found, key) in all.iter().flat_map(|found| node(state, found, at, id, argument(items))) {
                found.levels[at].relations.last_mut().unwrap().2.push(key);
                next.push(found);
            }
            next
        }));
    }
    all
}

fn node<'r>(
    state: &State,
    found: &Match<'r>,
    at: usize,
    id: usize,
    items: &'r Items,
) -> Vec<(Match<'r>, Key)> {
    if !items.iter().all(|item| names_another(item) || holds(state, &state.nodes[id], id, item, found, false))
    {
        return Vec::new();
    }
    let mut found = found.clone();
    let (mut key, earlier) = (found.nodes.len(), found.names.len());
    found.nodes.push(id);
    for item in items {
        match &item.kind {
            _ if names_another(item) => found.later.push(Later::Holds(id, item)),
            ItemKind::Marker(marker) => found.marked.push((id, *marker)),
            ItemKind::Index { name, .. } => match found.names.iter().find(|(known, _)| known == name) {
                Some(&(_, first)) if found.nodes[first] == id => key = first,
                Some(_) => return Vec::new(),
                None => found.names.push((name, key)),
            },
            _ => {}
        }
    }
    found.names[earlier..].iter_mut().for_each(|name| name.1 = key);
    found.levels[at].nodes.push(key);
    let contents = rows(items);
    let all = if contents.is_empty() { vec![found] } else { level(state, found, id, key, &contents) };
    all.into_iter().map(|found| (found, key)).collect()
}
