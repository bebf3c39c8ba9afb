//! N-rules. They have the syntax of list rules, but each node is a piece of raw text.

use unlc_runtime::format::op::Edge;
use unlc_runtime::format::program::MOST_REGISTERS;
use unlc_syntax::rules::{self, Affix, Field, Item, ItemKind, Items, Outcome, Sign, Term, TermKind, Text};
use unlc_syntax::{At, Span};

use super::ValidRegexes;
use crate::finding::{Checked, Finding, malformed};
use crate::variant::{Part, Piece, TextVariant, Way};
use crate::{Code, expand};

impl TextVariant {
    /// The first `most` ways to decide the choices of an N-rule, unless it is malformed.
    pub fn first_of(rule: &rules::Rule, most: usize) -> Option<Vec<Self>> {
        first_variants(rule, Span::new(0, 0), most).ok()
    }
}

/// The variants of an N-rule, in the order in which they are tried.
pub fn variants(rule: &rules::Rule, span: Span) -> Checked<Vec<TextVariant>> {
    first_variants(rule, span, usize::MAX)
}

fn first_variants(rule: &rules::Rule, span: Span, most: usize) -> Checked<Vec<TextVariant>> {
    let Outcome::Rewrite(right) = &rule.right else {
        return Err(malformed(span, "a D-rule cannot normalise; list its file under `analysis`"));
    };
    let right = nodes(right)?;
    let (mut variants, regexes) = (Vec::new(), &mut ValidRegexes::default());
    for left in expand::variants(&rule.left)?.into_iter().take(most) {
        let left = nodes(&left)?;
        if left.len() as u32 >= MOST_REGISTERS / 4 {
            let message = format!("the rule has more than {} nodes", MOST_REGISTERS / 4);
            return Err(Finding::new(Code::TooComplex, span, message).into());
        }
        let mut nodes = left.iter().map(|items| ways(items, span, regexes)).collect::<Checked<Vec<_>>>()?;
        if let [first, .., last] = &mut nodes[..] {
            admit_edge(first, Piece::Edge(Edge::SHEAD));
            admit_edge(last, Piece::Edge(Edge::STAIL));
        }
        // No piece of text is the edge of a sentence, so those negations need no test.
        for way in nodes.iter_mut().flatten() {
            way.unwanted.retain(|piece| !matches!(piece, Piece::Edge(Edge::SHEAD | Edge::STAIL)));
        }
        variants.push(TextVariant { nodes, parts: parts(&left, &right, regexes)? });
    }
    Ok(variants)
}

fn nodes(terms: &[At<Term>]) -> Checked<Vec<&Items>> {
    let nodes = terms.iter().map(|term| match (&term.kind, term.sign) {
        (TermKind::Node(items), None) => Ok(items),
        _ => Err(malformed(term.span, "an N-rule has only plain nodes, since it runs on the raw text")),
    });
    nodes.collect()
}

fn piece(item: &At<Item>, regexes: &mut ValidRegexes) -> Checked<Piece> {
    match &item.kind {
        ItemKind::Field(Field::String, Text::Literal(text)) => Ok(Piece::Literal(text.clone())),
        ItemKind::Field(Field::String, Text::Regex(regex)) => {
            regexes.check(regex, item.span).map(|()| Piece::Regex(regex.clone()))
        }
        ItemKind::Tag(Text::Literal(tag))
            if let Some(edge) = Edge::NAMES.iter().position(|name| name == tag) =>
        {
            Ok(Piece::Edge(edge as u32))
        }
        _ => Err(Finding::new(
            Code::MalformedRule,
            item.span,
            "an N-rule runs before the dictionary, so it knows only strings and edges",
        )
        .help("put text in quotes; the only tags are SHEAD, STAIL, CHEAD and CTAIL")
        .into()),
    }
}

fn ways(items: &[At<Item>], span: Span, regexes: &mut ValidRegexes) -> Checked<Vec<Way>> {
    const MOST_WAYS: usize = 256;
    let mut all = vec![Way::default()];
    for item in items {
        let options = match &item.kind {
            ItemKind::Index { .. } => continue,
            ItemKind::Terms(terms)
                if let [At { value: Term { sign, kind: TermKind::Choice(alternatives) }, .. }] =
                    &terms[..] =>
            {
                if *sign == Some(Sign::Not) {
                    vec![Way {
                        wanted: Vec::new(),
                        unwanted: alternatives
                            .iter()
                            .flatten()
                            .map(|item| piece(item, regexes))
                            .collect::<Checked<_>>()?,
                    }]
                } else {
                    alternatives
                        .iter()
                        .map(|items| ways(items, span, regexes))
                        .collect::<Checked<Vec<_>>>()?
                        .concat()
                }
            }
            _ if item.sign == Some(Sign::Not) => {
                vec![Way { wanted: Vec::new(), unwanted: vec![piece(item, regexes)?] }]
            }
            _ => vec![Way { wanted: vec![piece(item, regexes)?], unwanted: Vec::new() }],
        };
        if all.len() > 1 && all.len() * options.len() > MOST_WAYS {
            return Err(Finding::new(
                Code::TooComplex,
                span,
                format!("the choices in this rule combine in more than {MOST_WAYS} ways"),
            )
            .into());
        }
        let join = |mut way: Way, option: &Way| {
            way.wanted.extend_from_slice(&option.wanted);
            way.unwanted.extend_from_slice(&option.unwanted);
            way
        };
        all = match &options[..] {
            [option] => all.into_iter().map(|way| join(way, option)).collect(),
            _ => all.iter().flat_map(|way| options.iter().map(|option| join(way.clone(), option))).collect(),
        };
    }
    Ok(all)
}

/// At an end of the rule, a node that only says what it is not may be the sentence's edge.
fn admit_edge(ways: &mut Vec<Way>, edge: Piece) {
    if ways.iter().any(|way| way.wanted.is_empty() && !way.unwanted.contains(&edge)) {
        ways.push(Way { wanted: vec![edge], unwanted: Vec::new() });
    }
}

fn indexes(items: &[At<Item>]) -> &[String] {
    let names = items.iter().find_map(|item| match &item.kind {
        ItemKind::Index { name, .. } => Some(std::slice::from_ref(name)),
        ItemKind::Merge(names) => Some(names.as_slice()),
        _ => None,
    });
    names.unwrap_or_default()
}

fn parts(left: &[&Items], right: &[&Items], regexes: &mut ValidRegexes) -> Checked<Vec<Part>> {
    let position = |name: &String| {
        let numbered = || name[1..].parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < left.len());
        left.iter().position(|items| indexes(items).contains(name)).or_else(numbered)
    };
    let named: Vec<usize> = right.iter().flat_map(|items| indexes(items)).filter_map(position).collect();
    let parts = right.iter().enumerate().map(|(at, items)| {
        let is_paired = indexes(items).is_empty() && left.len() == right.len() && !named.contains(&at);
        let sources = indexes(items).iter().filter_map(position).chain(is_paired.then_some(at)).collect();
        part(items, sources, left, regexes)
    });
    parts.collect()
}

fn part(items: &Items, sources: Vec<usize>, left: &[&Items], regexes: &mut ValidRegexes) -> Checked<Part> {
    let mut part = Part { sources, ..Part::default() };
    for item in items {
        match &item.kind {
            ItemKind::Index { .. } | ItemKind::Merge(_) => {}
            ItemKind::Affix(affix) => part.edits.push(affix.clone()),
            _ => match piece(item, regexes)? {
                Piece::Literal(_) if item.sign == Some(Sign::Minus) => {
                    part.edits.push(Affix::Whole(String::new()))
                }
                Piece::Literal(text) => part.edits.push(Affix::Whole(text)),
                Piece::Regex(_) => {
                    return Err(malformed(item.span, "a regular expression belongs on the left side"));
                }
                Piece::Edge(edge) => {
                    let mut old = part.sources.iter().flat_map(|&source| left[source]);
                    let is_repeated = old.any(|old| old.kind == item.kind && old.sign.is_none());
                    if !is_repeated && matches!(item.sign, None | Some(Sign::Plus)) {
                        part.edges.push(edge);
                    }
                }
            },
        }
    }
    Ok(part)
}
