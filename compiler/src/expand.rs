//! Expands the choices on a left side.
//!
//! A choice between structures, or between indexes, gives one variant for each alternative, because
//! each pairs differently with the right side. A choice between features stays a test.

use unlc_syntax::rules::{Item, ItemKind, Items, Sign, Term, TermKind};
use unlc_syntax::{At, Span};

use crate::Code;
use crate::finding::{Checked, Finding};

const MOST_VARIANTS: usize = 256;

pub type Terms = Vec<At<Term>>;

pub fn terms_item(terms: Terms, span: Span) -> At<Item> {
    At { value: Item { sign: None, query: false, kind: ItemKind::Terms(terms) }, span }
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

/// Every way to take one list from each of `choices`, joined.
fn product<T: Clone>(choices: impl Iterator<Item = Checked<(Vec<Vec<T>>, Span)>>) -> Checked<Vec<Vec<T>>> {
    let mut variants = vec![Vec::new()];
    for choice in choices {
        let (options, span) = choice?;
        if variants.len() * options.len() > MOST_VARIANTS {
            let finding = Finding::new(
                Code::TooComplex,
                span,
                format!("the choices in this rule combine in more than {MOST_VARIANTS} ways"),
            );
            return Err(finding.help("write it as several rules").into());
        }
        // Most items are no choice, and copying every variant for each would take quadratic time.
        if let [option] = &options[..] {
            variants.iter_mut().for_each(|variant| variant.extend_from_slice(option));
        } else {
            variants = variants
                .iter()
                .flat_map(|start| options.iter().map(move |option| [&start[..], option].concat()))
                .collect();
        }
    }
    Ok(variants)
}

/// The variants of a row of terms. Negated terms are left for the pass that turns them into tests.
pub fn variants(terms: &[At<Term>]) -> Checked<Vec<Terms>> {
    product(terms.iter().map(|term| Ok((term_variants(term)?, term.span))))
}

fn term_variants(term: &At<Term>) -> Checked<Vec<Terms>> {
    let alone = |kind| vec![At { value: Term { sign: term.sign, kind }, span: term.span }];
    match &term.kind {
        _ if term.sign == Some(Sign::Not) => Ok(vec![vec![term.clone()]]),
        TermKind::Node(items) => {
            Ok(item_variants(items)?.into_iter().map(TermKind::Node).map(alone).collect())
        }
        TermKind::Relation { label, scope, arguments } => {
            let options = |items: &At<Items>| {
                Ok((
                    item_variants(items)?
                        .into_iter()
                        .map(|value| vec![At { value, span: items.span }])
                        .collect(),
                    items.span,
                ))
            };
            let relation = |arguments| {
                alone(TermKind::Relation { label: label.clone(), scope: scope.clone(), arguments })
            };
            Ok(product(arguments.iter().map(options))?.into_iter().map(relation).collect())
        }
        TermKind::Choice(alternatives) => {
            let rows = alternatives.iter().map(|items| as_terms(items)).collect::<Checked<Vec<Terms>>>()?;
            // As one node with a choice of features, the leftmost match of any alternative comes first.
            let features = rows.iter().map(|row| match &row[..] {
                [At { value: Term { sign: None, kind: TermKind::Node(items) }, .. }] => Some(items.clone()),
                _ => None,
            });
            if let Some(features) =
                features.collect::<Option<Vec<Items>>>().filter(|features| !is_structural(features))
            {
                let choice = vec![At {
                    value: Term { sign: None, kind: TermKind::Choice(features) },
                    span: term.span,
                }];
                return Ok(vec![alone(TermKind::Node(vec![terms_item(choice, term.span)]))]);
            }
            Ok(rows.iter().map(|row| variants(row)).collect::<Checked<Vec<_>>>()?.concat())
        }
    }
}

fn as_terms(items: &[At<Item>]) -> Checked<Terms> {
    let terms = |item: &At<Item>| match &item.kind {
        ItemKind::Terms(terms) => Ok(terms.clone()),
        _ => Err(Finding::new(Code::MalformedRule, item.span, "this stands outside any node")
            .help("put it in `( )`")
            .into()),
    };
    Ok(items.iter().map(terms).collect::<Checked<Vec<_>>>()?.concat())
}

/// The variants of one node's items.
pub fn item_variants(items: &[At<Item>]) -> Checked<Vec<Items>> {
    let options = |item: &At<Item>| -> Checked<Vec<Items>> {
        match &item.kind {
            ItemKind::Terms(terms) if !item.query => match &terms[..] {
                [
                    At {
                        value: Term { sign: None | Some(Sign::Plus), kind: TermKind::Choice(alternatives) },
                        ..
                    },
                ] if is_structural(alternatives) => Ok(alternatives
                    .iter()
                    .map(|items| item_variants(items))
                    .collect::<Checked<Vec<_>>>()?
                    .concat()),
                _ => {
                    // Choices of features that stand side by side without a comma are separate items.
                    let is_test = |term: &At<Term>| matches!(&term.kind, TermKind::Choice(alternatives) if !is_structural(alternatives));
                    let (tests, row): (Terms, Terms) = terms.iter().cloned().partition(is_test);
                    let tests: Items =
                        tests.into_iter().map(|test| terms_item(vec![test], item.span)).collect();
                    let with_tests = |row: Terms| {
                        tests
                            .iter()
                            .cloned()
                            .chain((!row.is_empty()).then(|| terms_item(row, item.span)))
                            .collect()
                    };
                    Ok(variants(&row)?.into_iter().map(with_tests).collect())
                }
            },
            _ => Ok(vec![vec![item.clone()]]),
        }
    };
    product(items.iter().map(|item| Ok((options(item)?, item.span))))
}
