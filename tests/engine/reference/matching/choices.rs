//! Expands the choices between structures.

use unlc_syntax::At;
use unlc_syntax::rules::{Item, ItemKind, Items, Sign, Term, TermKind};

use super::{Terms, rows, sole_node};

fn is_structural(alternatives: &[Items]) -> bool {
    alternatives.iter().flatten().any(|item| match &item.kind {
        ItemKind::Index { .. } => item.sign != Some(Sign::Not),
        ItemKind::Terms(terms) => {
            terms.iter().any(|term| !matches!(&term.kind, TermKind::Choice(inner) if !is_structural(inner)))
        }
        _ => false,
    })
}

fn product<T: Clone>(options: impl Iterator<Item = Vec<Vec<T>>>) -> Vec<Vec<T>> {
    options.fold(vec![Vec::new()], |all, options| {
        all.iter().flat_map(|start| options.iter().map(move |next| [&start[..], next].concat())).collect()
    })
}

/// Every way to choose between structures in a row of terms.
pub fn alternatives(terms: &[At<Term>]) -> Vec<Terms> {
    product(terms.iter().map(|term| {
        let with = |kind| vec![At { value: Term { sign: term.sign, kind }, span: term.span }];
        match &term.kind {
            _ if term.sign == Some(Sign::Not) => vec![vec![term.clone()]],
            TermKind::Node(items) => {
                item_alternatives(items).into_iter().map(TermKind::Node).map(with).collect()
            }
            TermKind::Relation { label, scope, arguments } => {
                let options = arguments.iter().map(|items| {
                    item_alternatives(items)
                        .into_iter()
                        .map(|value| vec![At { value, span: items.span }])
                        .collect()
                });
                product(options)
                    .into_iter()
                    .map(|arguments| {
                        with(TermKind::Relation { label: label.clone(), scope: scope.clone(), arguments })
                    })
                    .collect()
            }
            TermKind::Choice(choices) => {
                let choices: Vec<Terms> = choices.iter().map(|items| rows(items).concat()).collect();
                match choices
                    .iter()
                    .map(|row| sole_node(row).cloned())
                    .collect::<Option<Vec<Items>>>()
                    .filter(|features| !is_structural(features))
                {
                    Some(features) => {
                        let kind = ItemKind::Terms(with(TermKind::Choice(features)));
                        vec![with(TermKind::Node(vec![At {
                            value: Item { sign: None, query: false, kind },
                            span: term.span,
                        }]))]
                    }
                    None => choices.iter().flat_map(|row| alternatives(row)).collect(),
                }
            }
        }
    }))
}

fn item_alternatives(items: &Items) -> Vec<Items> {
    product(items.iter().map(|item| {
        match &item.kind {
            ItemKind::Terms(terms) => match &terms[..] {
                [At { value: Term { sign, kind: TermKind::Choice(choices) }, .. }]
                    if *sign == Some(Sign::Not) || !is_structural(choices) =>
                {
                    vec![vec![item.clone()]]
                }
                [At { value: Term { kind: TermKind::Choice(choices), .. }, .. }] => {
                    choices.iter().flat_map(item_alternatives).collect()
                }
                _ => alternatives(terms)
                    .into_iter()
                    .map(|terms| {
                        vec![At {
                            value: Item { kind: ItemKind::Terms(terms), ..item.value.clone() },
                            span: item.span,
                        }]
                    })
                    .collect(),
            },
            _ => vec![vec![item.clone()]],
        }
    }))
}
