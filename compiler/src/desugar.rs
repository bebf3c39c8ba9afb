//! Removes shorthand from a rule, so that later passes see one form of each thing.

use unlc_syntax::At;
use unlc_syntax::rules::{Item, ItemKind, Items, Sign, Term, TermKind, Text};

use crate::Code;
use crate::expand::{Terms, terms_item};
use crate::finding::{Checked, Finding};

/// Scope references put terms inside each other, past the parser's limit on nesting, and later passes recurse.
const DEEPEST_SCOPES: usize = 200;

/// Starts the indexes that are made up here. No author can write it.
pub const HIDDEN_INDEX: &str = "%(";

/// Rewrites `XP(:01;%z)XB:01(%x;%y)` as `XP(XB(%x;%y);%z)`, and `L(a;b)` as `(a)(b)`.
pub fn side(side: &[At<Term>]) -> Checked<Terms> {
    let is_scoped = |term: &&At<Term>| matches!(term.kind, TermKind::Relation { scope: Some(_), .. });
    let mut total = 0;
    if let Some(term) = side.iter().filter(is_scoped).find(|term| {
        total += depth(term);
        total > DEEPEST_SCOPES
    }) {
        let message =
            format!("the terms with a scope have more than {DEEPEST_SCOPES} levels of brackets together");
        return Err(Finding::new(Code::TooComplex, term.span, message).into());
    }
    let mut side = side.to_vec();
    let mut at = side.len();
    while let Some(last) = at.checked_sub(1) {
        at = last;
        if let TermKind::Relation { scope: Some(id), .. } = side[at].kind.clone() {
            let term = side.remove(at);
            let mut pending = Some(term);
            for_each_node(&mut side, &mut |items| {
                if let Some(marker) = items.iter().position(|item| item.kind == ItemKind::Scope(id.clone()))
                    && let Some(term) = pending.take()
                {
                    items.insert(marker + 1, terms_item(vec![term.clone()], term.span));
                }
            });
            side.splice(at..at, pending);
        }
    }
    linearise(&mut side);
    for_each_node(&mut side, &mut |items| {
        items.retain(|item| !matches!(item.kind, ItemKind::Scope(_)));
        for item in items {
            if let ItemKind::Terms(terms) = &mut item.value.kind {
                linearise(terms);
            }
        }
    });
    Ok(side)
}

fn depth(term: &Term) -> usize {
    let inner = term.item_lists().into_iter().flatten().flat_map(|item| match &item.kind {
        ItemKind::Terms(terms) => &terms[..],
        _ => &[],
    });
    1 + inner.map(|term| depth(term)).max().unwrap_or_default()
}

/// A signed term that repeats a left term word for word needs no indexes: `-R(A;B)` is the relation
/// that `R(A;B)` matched, and `+R(A;B)` is a new one like the one that `^R(A;B)` missed.
pub fn index_repeated_terms(left: &mut Terms, right: &mut Terms) {
    let is_index = |item: &At<Item>| matches!(item.kind, ItemKind::Index { .. });
    for (at, term) in right.iter_mut().enumerate() {
        let twin_sign = match term.sign {
            Some(Sign::Minus) => None,
            Some(Sign::Plus) => Some(Sign::Not),
            _ => continue,
        };
        let Some(twin) = left.iter_mut().find(|twin| twin.sign == twin_sign && twin.kind == term.kind) else {
            continue;
        };
        let span = term.span;
        for (position, (new, old)) in nodes_mut(term).into_iter().zip(nodes_mut(twin)).enumerate() {
            // A bare `()` is left to pair by position.
            if !new.is_empty() && !new.iter().any(is_index) {
                let kind = ItemKind::Index { name: format!("{HIDDEN_INDEX}{at}.{position})"), part: None };
                let index = At { value: Item { sign: None, query: false, kind }, span };
                if twin_sign.is_none() {
                    old.push(index.clone());
                    new.clear();
                }
                new.push(index);
            }
        }
    }
}

fn nodes_mut(term: &mut At<Term>) -> Vec<&mut Items> {
    match &mut term.value.kind {
        TermKind::Node(items) => vec![items],
        TermKind::Relation { arguments, .. } => {
            arguments.iter_mut().map(|argument| &mut argument.value).collect()
        }
        TermKind::Choice(alternatives) => alternatives.iter_mut().collect(),
    }
}

fn for_each_node(terms: &mut [At<Term>], visit: &mut impl FnMut(&mut Items)) {
    for term in terms {
        for items in nodes_mut(term) {
            visit(items);
            for item in items {
                if let ItemKind::Terms(inner) = &mut item.value.kind {
                    for_each_node(inner, visit);
                }
            }
        }
    }
}

fn linearise(terms: &mut Terms) {
    let index =
        |items: &[At<Item>]| items.iter().find(|item| matches!(item.kind, ItemKind::Index { .. })).cloned();
    for term in std::mem::take(terms) {
        match &term.kind {
            TermKind::Relation { label, arguments, .. }
                if term.sign.is_none() && label.value == Text::Literal("L".to_owned()) =>
            {
                for At { value: items, span } in arguments.iter().cloned() {
                    match (terms.last_mut().map(|last| &mut last.value.kind), index(&items)) {
                        // In `L(a;b)L(b;c)` the two `b` are one node.
                        (Some(TermKind::Node(last)), Some(shared))
                            if index(last).as_ref() == Some(&shared) =>
                        {
                            last.extend(items.into_iter().filter(|item| *item != shared));
                        }
                        _ => terms.push(At { value: Term { sign: None, kind: TermKind::Node(items) }, span }),
                    }
                }
            }
            _ => terms.push(term),
        }
    }
}
