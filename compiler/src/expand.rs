//! Removes shorthand from a side of a rule, so that later passes see one form of each thing.
//!
//! A choice between structures, or between indexes, gives one variant for each alternative, because
//! each pairs differently with the right side. A choice between features stays a test.

use unlc_syntax::rules::{Item, ItemKind, Items, Sign, Term, TermKind, Text};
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
        let (mut options, span) = choice?;
        if variants.len() * options.len() > MOST_VARIANTS {
            let finding = Finding::new(
                Code::TooComplex,
                span,
                format!("the choices in this rule combine in more than {MOST_VARIANTS} ways"),
            );
            return Err(finding.help("write it as several rules").into());
        }
        if let ([variant], [option]) = (&mut variants[..], &mut options[..]) {
            variant.append(option);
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

/// Rewrites `XP(:01;%z)XB:01(%x;%y)` as `XP(XB(%x;%y);%z)`, and `L(a;b)` as `(a)(b)`.
pub fn desugar(side: &[At<Term>]) -> Terms {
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
    side
}

fn for_each_node(terms: &mut [At<Term>], visit: &mut impl FnMut(&mut Items)) {
    for term in terms {
        let nodes: Vec<&mut Items> = match &mut term.value.kind {
            TermKind::Node(items) => vec![items],
            TermKind::Relation { arguments, .. } => {
                arguments.iter_mut().map(|argument| &mut argument.value).collect()
            }
            TermKind::Choice(alternatives) => alternatives.iter_mut().collect(),
        };
        for items in nodes {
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
