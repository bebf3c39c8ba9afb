//! Removes shorthand and structural choices from a rule, as the compiler does before it pairs nodes.

use unlc_syntax::rules::{Item, ItemKind, Items, Sign, Term, TermKind, Text};
use unlc_syntax::{At, Span};

type Terms = Vec<At<Term>>;

/// Starts the indexes that are made up here. No author can write it.
pub const HIDDEN_INDEX: &str = "%(";

fn item(kind: ItemKind, span: Span) -> At<Item> {
    At { value: Item { sign: None, query: false, kind }, span }
}

fn nodes_mut(term: &mut Term) -> Vec<&mut Items> {
    match &mut term.kind {
        TermKind::Node(items) => vec![items],
        TermKind::Relation { arguments, .. } => arguments.iter_mut().map(|items| &mut items.value).collect(),
        TermKind::Choice(alternatives) => alternatives.iter_mut().collect(),
    }
}

fn for_each_node(terms: &mut [At<Term>], visit: &mut impl FnMut(&mut Items)) {
    for items in terms.iter_mut().flat_map(|term| nodes_mut(&mut term.value)) {
        visit(items);
        for item in items {
            if let ItemKind::Terms(inner) = &mut item.value.kind {
                for_each_node(inner, visit);
            }
        }
    }
}

fn index(items: &[At<Item>]) -> Option<&At<Item>> {
    items.iter().find(|item| matches!(item.kind, ItemKind::Index { .. }))
}

/// A side without `XB:01(…)` and `L(a;b)`.
pub fn plain(side: &[At<Term>]) -> Terms {
    let mut side = side.to_vec();
    for at in (0..side.len()).rev() {
        if let TermKind::Relation { scope: Some(id), .. } = &side[at].kind {
            let reference = ItemKind::Scope(id.clone());
            let mut pending = Some(side.remove(at));
            for_each_node(&mut side, &mut |items| {
                if let Some(place) = items.iter().position(|item| item.kind == reference)
                    && let Some(term) = pending.take()
                {
                    let span = term.span;
                    items.insert(place + 1, item(ItemKind::Terms(vec![term]), span));
                }
            });
            side.splice(at..at, pending);
        }
    }
    spell_out_lists(&mut side);
    for_each_node(&mut side, &mut |items| {
        items.retain(|item| !matches!(item.kind, ItemKind::Scope(_)));
        for item in items {
            if let ItemKind::Terms(terms) = &mut item.value.kind {
                spell_out_lists(terms);
            }
        }
    });
    side
}

fn spell_out_lists(terms: &mut Terms) {
    for term in std::mem::take(terms) {
        let arguments = match &term.kind {
            TermKind::Relation { label: At { value: Text::Literal(label), .. }, arguments, .. }
                if label == "L" && term.sign.is_none() =>
            {
                arguments.clone()
            }
            _ => {
                terms.push(term);
                continue;
            }
        };
        for At { value: items, span } in arguments {
            match (terms.last_mut().map(|last| &mut last.value.kind), index(&items).cloned()) {
                (Some(TermKind::Node(last)), Some(shared)) if index(last) == Some(&shared) => {
                    last.extend(items.into_iter().filter(|item| *item != shared));
                }
                _ => terms.push(At { value: Term { sign: None, kind: TermKind::Node(items) }, span }),
            }
        }
    }
}

/// Gives indexes to `-R(A;B)` where it repeats a left term, and to `+R(A;B)` where it repeats a negated one.
pub fn tie_repeated_terms(left: &mut Terms, right: &mut Terms) {
    for (at, At { value: term, span }) in right.iter_mut().enumerate() {
        let twin_sign = match term.sign {
            Some(Sign::Minus) => None,
            Some(Sign::Plus) => Some(Sign::Not),
            _ => continue,
        };
        let Some(twin) = left.iter_mut().find(|twin| twin.sign == twin_sign && twin.kind == term.kind) else {
            continue;
        };
        for (position, (new, old)) in nodes_mut(term).into_iter().zip(nodes_mut(&mut twin.value)).enumerate()
        {
            if !new.is_empty() && index(new).is_none() {
                let name = format!("{HIDDEN_INDEX}{at}.{position}");
                let index = item(ItemKind::Index { name, part: None }, *span);
                if twin_sign.is_none() {
                    old.push(index.clone());
                    new.clear();
                }
                new.push(index);
            }
        }
    }
}

/// Whether a choice is between nodes, relations or indexes, and not only between features.
pub fn is_structural(alternatives: &[Items]) -> bool {
    alternatives.iter().flatten().any(|item| match &item.kind {
        ItemKind::Index { .. } => item.sign != Some(Sign::Not),
        ItemKind::Terms(terms) => terms.iter().any(|term| match &term.kind {
            TermKind::Choice(inner) => is_structural(inner),
            _ => true,
        }),
        _ => false,
    })
}

/// The first `most` ways to take one list from each of `choices`, joined.
fn product<T: Clone>(choices: impl Iterator<Item = Vec<Vec<T>>>, most: usize) -> Vec<Vec<T>> {
    choices.fold(vec![Vec::new()], |mut starts, mut options| {
        if let [option] = &mut options[..] {
            starts.iter_mut().for_each(|start| start.extend_from_slice(option));
            return starts;
        }
        let joined = starts.iter().flat_map(|start| options.iter().map(|end| [&start[..], end].concat()));
        joined.take(most).collect()
    })
}

/// The first `most` forms of a row, one for each way to decide its structural choices.
pub fn forms(terms: &[At<Term>], most: usize) -> Vec<Terms> {
    product(terms.iter().map(|term| term_forms(term, most)), most)
}

fn term_forms(term: &At<Term>, most: usize) -> Vec<Terms> {
    let alone = |kind| vec![At { value: Term { sign: term.sign, kind }, span: term.span }];
    match &term.kind {
        _ if term.sign == Some(Sign::Not) => vec![vec![term.clone()]],
        TermKind::Node(items) => item_forms(items, most).into_iter().map(TermKind::Node).map(alone).collect(),
        TermKind::Relation { label, scope, arguments } => {
            let options = arguments.iter().map(|items| {
                item_forms(items, most)
                    .into_iter()
                    .map(|value| vec![At { value, span: items.span }])
                    .collect()
            });
            let relation =
                |arguments| TermKind::Relation { label: label.clone(), scope: scope.clone(), arguments };
            product(options, most).into_iter().map(relation).map(alone).collect()
        }
        TermKind::Choice(alternatives) => {
            let rows: Vec<Terms> =
                alternatives.iter().map(|items| terms_of(items).cloned().collect()).collect();
            let features = rows.iter().map(|row| match &row[..] {
                [At { value: Term { sign: None, kind: TermKind::Node(items) }, .. }] => Some(items.clone()),
                _ => None,
            });
            match features.collect::<Option<Vec<Items>>>().filter(|features| !is_structural(features)) {
                Some(features) => {
                    let choice =
                        At { value: Term { sign: None, kind: TermKind::Choice(features) }, span: term.span };
                    vec![alone(TermKind::Node(vec![item(ItemKind::Terms(vec![choice]), term.span)]))]
                }
                None => rows.iter().flat_map(|row| forms(row, most)).take(most).collect(),
            }
        }
    }
}

/// The terms among some items.
pub fn terms_of(items: &[At<Item>]) -> impl Iterator<Item = &At<Term>> {
    items.iter().flat_map(|item| if let ItemKind::Terms(terms) = &item.kind { &terms[..] } else { &[] })
}

fn item_forms(items: &[At<Item>], most: usize) -> Vec<Items> {
    let options = |original: &At<Item>| match &original.kind {
        ItemKind::Terms(terms) if !original.query => match &terms[..] {
            [
                At {
                    value: Term { sign: None | Some(Sign::Plus), kind: TermKind::Choice(alternatives) },
                    ..
                },
            ] if is_structural(alternatives) => {
                alternatives.iter().flat_map(|items| item_forms(items, most)).take(most).collect()
            }
            _ => {
                let is_test =
                    |term: &At<Term>| matches!(&term.kind, TermKind::Choice(inner) if !is_structural(inner));
                let (tests, row): (Terms, Terms) = terms.iter().cloned().partition(is_test);
                let with_tests = |row: Terms| {
                    let parts = [tests.clone(), row].into_iter().filter(|terms| !terms.is_empty());
                    parts.map(|terms| item(ItemKind::Terms(terms), original.span)).collect()
                };
                forms(&row, most).into_iter().map(with_tests).collect()
            }
        },
        _ => vec![vec![original.clone()]],
    };
    product(items.iter().map(options), most)
}
