//! N-rules. They have the syntax of list rules, but each node is a piece of raw text.

use unlc_runtime::format::op::{Edge, Op};
use unlc_runtime::format::program::{MOST_REGISTERS, Rule};
use unlc_syntax::rules::{self, Affix, Field, Item, ItemKind, Items, Outcome, Sign, Term, TermKind, Text};
use unlc_syntax::{At, Span};

use super::tables::Tables;
use super::{Emitter, affixes, check_regex};
use crate::finding::{Checked, Finding};
use crate::{Code, expand};

#[derive(Clone, PartialEq)]
enum Piece {
    Literal(String),
    Regex(String),
    Edge(u32),
}

/// One way for a node to match: all of `wanted` and none of `unwanted`.
#[derive(Clone, Default)]
struct Way {
    wanted: Vec<Piece>,
    unwanted: Vec<Piece>,
}

fn malformed<T>(span: Span, message: &str) -> Checked<T> {
    Err(Finding::new(Code::MalformedRule, span, message).into())
}

/// The bytecode of each variant of an N-rule.
pub fn text_rule(rule: &rules::Rule, span: Span, tables: &mut Tables) -> Checked<Vec<Rule>> {
    let Outcome::Rewrite(right) = &rule.right else {
        return malformed(span, "a D-rule cannot normalise; list its file under `analysis`");
    };
    let right = nodes(right)?;
    let mut lowered = Vec::new();
    for left in expand::variants(&rule.left)? {
        let left = nodes(&left)?;
        if left.len() as u32 >= MOST_REGISTERS / 4 {
            return Err(Finding::new(
                Code::TooComplex,
                span,
                format!("the rule has more than {} nodes", MOST_REGISTERS / 4),
            )
            .into());
        }
        let mut emitter = Emitter::new(tables, left.len() as u32 + 1);
        emitter.code.push(Op::Mark { mark: 0 });
        for (at, items) in (0..).zip(&left) {
            // At an end of the rule, a node that only says what it is not may be the sentence's edge.
            let edge = [(0, Edge::SHEAD), (left.len() - 1, Edge::STAIL)]
                .into_iter()
                .find(|end| end.0 == at as usize && left.len() > 1);
            emitter.take_node(at, &ways(items, span)?, edge.map(|end| end.1));
        }
        let pattern = std::mem::take(&mut emitter.code);
        emitter.put_nodes(&left, &right)?;
        lowered.push(emitter.finish(pattern, None));
    }
    Ok(lowered)
}

fn nodes(terms: &[At<Term>]) -> Checked<Vec<&Items>> {
    let node = |term: &'_ At<Term>| matches!((&term.kind, term.sign), (TermKind::Node(_), None));
    if let Some(other) = terms.iter().find(|term| !node(term)) {
        return malformed(other.span, "an N-rule has only plain nodes, since it runs on the raw text");
    }
    Ok(terms
        .iter()
        .filter_map(|term| if let TermKind::Node(items) = &term.kind { Some(items) } else { None })
        .collect())
}

fn piece(item: &At<Item>) -> Checked<Piece> {
    match &item.kind {
        ItemKind::Field(Field::String, Text::Literal(text)) => Ok(Piece::Literal(text.clone())),
        ItemKind::Field(Field::String, Text::Regex(regex)) => {
            check_regex(regex, item.span).map(|()| Piece::Regex(regex.clone()))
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

fn ways(items: &[At<Item>], span: Span) -> Checked<Vec<Way>> {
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
                        unwanted: alternatives.iter().flatten().map(piece).collect::<Checked<_>>()?,
                    }]
                } else {
                    alternatives.iter().map(|items| ways(items, span)).collect::<Checked<Vec<_>>>()?.concat()
                }
            }
            _ if item.sign == Some(Sign::Not) => {
                vec![Way { wanted: Vec::new(), unwanted: vec![piece(item)?] }]
            }
            _ => vec![Way { wanted: vec![piece(item)?], unwanted: Vec::new() }],
        };
        if all.len() > 1 && all.len() * options.len() > MOST_WAYS {
            return Err(Finding::new(
                Code::TooComplex,
                span,
                format!("the choices in this rule combine in more than {MOST_WAYS} ways"),
            )
            .into());
        }
        let join = |a: &Way, b: &Way| Way {
            wanted: [&a.wanted[..], &b.wanted].concat(),
            unwanted: [&a.unwanted[..], &b.unwanted].concat(),
        };
        all = all.iter().flat_map(|way| options.iter().map(|option| join(way, option))).collect();
    }
    Ok(all)
}

fn indexes(items: &[At<Item>]) -> &[String] {
    let names = items.iter().find_map(|item| match &item.kind {
        ItemKind::Index { name, .. } => Some(std::slice::from_ref(name)),
        ItemKind::Merge(names) => Some(names.as_slice()),
        _ => None,
    });
    names.unwrap_or_default()
}

impl Emitter<'_> {
    fn take(&mut self, piece: &Piece) {
        self.code.push(match piece {
            Piece::Literal(text) => Op::TakeText { text: self.tables.symbols.add(text) },
            Piece::Regex(regex) => Op::TakePattern { pattern: self.tables.patterns.add(regex) },
            &Piece::Edge(edge) => Op::TakeEdge { edge },
        });
    }

    /// The node that starts at mark `start`.
    fn take_node(&mut self, start: u32, ways: &[Way], edge: Option<u32>) {
        let mut ways = ways.to_vec();
        let admits =
            |edge: &Piece| ways.iter().any(|way| way.wanted.is_empty() && !way.unwanted.contains(edge));
        let edge = edge.map(Piece::Edge).filter(admits);
        ways.extend(edge.map(|edge| Way { wanted: vec![edge], unwanted: Vec::new() }));
        self.either(&ways, |emitter, way| {
            // No piece of text is the edge of a sentence, so those negations need no test.
            let unwanted =
                way.unwanted.iter().filter(|piece| !matches!(piece, Piece::Edge(Edge::SHEAD | Edge::STAIL)));
            let reread = |emitter: &mut Self, piece| {
                emitter.block(|length| Op::Reread { mark: start, length }, |emitter| emitter.take(piece))
            };
            if let Some((first, others)) = way.wanted.split_first() {
                emitter.take(first);
                others.iter().for_each(|piece| reread(emitter, piece));
                unwanted.for_each(|piece| emitter.not(|emitter| reread(emitter, piece)));
            } else {
                unwanted.for_each(|piece| emitter.not(|emitter| emitter.take(piece)));
                emitter.code.push(Op::TakeCharacter {});
            }
        });
        self.code.push(Op::Mark { mark: start + 1 });
    }

    fn put_nodes(&mut self, left: &[&Items], right: &[&Items]) -> Checked<()> {
        let position = |name: &String| {
            let numbered = || name[1..].parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < left.len());
            left.iter().position(|items| indexes(items).contains(name)).or_else(numbered)
        };
        let named: Vec<usize> = right.iter().flat_map(|items| indexes(items)).filter_map(position).collect();
        for (at, items) in right.iter().enumerate() {
            let is_paired = indexes(items).is_empty() && left.len() == right.len() && !named.contains(&at);
            let sources: Vec<usize> =
                indexes(items).iter().filter_map(position).chain(is_paired.then_some(at)).collect();
            self.code.push(Op::NewPart {});
            self.code.extend(
                sources
                    .iter()
                    .map(|&source| Op::AppendPiece { start: source as u32, end: source as u32 + 1 }),
            );
            let mut edges = Vec::new();
            for item in items.iter() {
                let affix = match &item.kind {
                    ItemKind::Index { .. } | ItemKind::Merge(_) => continue,
                    ItemKind::Affix(affix) => affix.clone(),
                    _ => match piece(item)? {
                        Piece::Literal(text) => {
                            Affix::Whole(if item.sign == Some(Sign::Minus) { String::new() } else { text })
                        }
                        Piece::Regex(_) => {
                            return malformed(item.span, "a regular expression belongs on the left side");
                        }
                        Piece::Edge(edge) => {
                            let is_repeated = sources.iter().any(|&source| {
                                left[source].iter().any(|old| old.kind == item.kind && old.sign.is_none())
                            });
                            edges.extend(
                                (!is_repeated && matches!(item.sign, None | Some(Sign::Plus)))
                                    .then_some(Op::AppendEdge { edge }),
                            );
                            continue;
                        }
                    },
                };
                self.code.push(Op::EditPart { affix: self.tables.affixes.add(&affixes::affix(&affix)) });
            }
            self.code.extend(edges);
        }
        Ok(())
    }
}
