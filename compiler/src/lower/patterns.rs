//! The left side as a search.
//!
//! Whatever depends only on a node's own tags and texts goes into its condition, which the machine
//! answers by class. Tests that name other nodes wait until everything is bound.

use unlc_runtime::format::op::{Edge, Op};
use unlc_syntax::rules::{Marker, Text};

use super::{Emitter, field_code};
use crate::variant::{NodePattern, Pattern, Slot, Split, Step, TOP, Test, Variant};

fn is_static(test: &Test) -> bool {
    !test.any_leaf(|leaf, _| {
        !matches!(leaf, Test::Name(_) | Test::Pair(..) | Test::Text(..) | Test::KindOf(_))
    })
}

fn names_an_edge(test: &Test) -> bool {
    test.any_leaf(|leaf, is_positive| {
        is_positive && matches!(leaf, Test::Name(name) if Edge::NAMES.contains(&name.as_str()))
    })
}

impl Emitter<'_> {
    pub(super) fn left_side(&mut self, variant: &Variant) {
        let mut waiting: Vec<(Slot, &Test)> =
            variant.tests[TOP as usize].iter().map(|test| (TOP, test)).collect();
        self.search(variant, &variant.pattern, TOP, true, &mut waiting);
        waiting.into_iter().for_each(|(slot, test)| self.test(variant, slot, test));
        if let Some(split) = &variant.split {
            self.split(split);
        }
        self.code.extend(variant.markers.iter().map(|&(node, marker)| {
            if marker == Marker::Final { Op::Pin { node } } else { Op::Prefer { node } }
        }));
    }

    fn search<'v>(
        &mut self,
        variant: &'v Variant,
        pattern: &Pattern,
        scope: Slot,
        is_top: bool,
        waiting: &mut Vec<(Slot, &'v Test)>,
    ) {
        let listed: Vec<(usize, Slot)> = pattern
            .0
            .iter()
            .filter_map(
                |step| if let Step::Node { run, node, .. } = step { Some((*run, node.slot)) } else { None },
            )
            .collect();
        let mut relations = Vec::new();
        for step in &pattern.0 {
            match step {
                Step::Node { run, node, .. } => {
                    let is_alone = listed.iter().filter(|other| other.0 == *run).count() == 1;
                    let tests = &variant.tests[node.slot as usize];
                    let condition =
                        self.condition(tests, is_top && !is_alone || tests.iter().any(names_an_edge));
                    let earlier = || listed.iter().take_while(|other| other.1 != node.slot);
                    self.code.push(match earlier().filter(|other| other.0 == *run).last() {
                        Some(&(_, after)) => Op::Next { scope, after, node: node.slot, condition },
                        None if is_alone => Op::EachMember { scope, node: node.slot, condition },
                        None => Op::EachListed { scope, node: node.slot, condition },
                    });
                    for &(_, other) in earlier().filter(|other| other.0 != *run) {
                        self.not(|emitter| emitter.code.push(Op::SameNode { node: node.slot, other }));
                    }
                    self.rest_of_node(variant, node, waiting);
                }
                Step::Relation { slot: relation, label, arguments } => {
                    let label = match label {
                        Text::Regex(regex) => Op::LabelMatches { pattern: self.tables.patterns.add(regex) },
                        Text::Literal(name) | Text::Index(name) => {
                            Op::LabelIs { label: self.tables.symbols.add(name) }
                        }
                    };
                    let (relation, condition) = (*relation, self.tables.conditions.add(&[label][..]));
                    self.code.push(Op::EachRelation {
                        scope,
                        relation,
                        condition,
                        arity: arguments.len() as u32,
                    });
                    self.code.extend(relations.iter().map(|&other| Op::OtherRelation { relation, other }));
                    relations.push(relation);
                    for (position, node) in (0..).zip(arguments) {
                        let condition = self.condition(&variant.tests[node.slot as usize], false);
                        self.code.push(Op::Argument { relation, position, node: node.slot, condition });
                        self.rest_of_node(variant, node, waiting);
                    }
                }
            }
        }
    }

    fn rest_of_node<'v>(
        &mut self,
        variant: &'v Variant,
        node: &NodePattern,
        waiting: &mut Vec<(Slot, &'v Test)>,
    ) {
        if node.identity != node.slot {
            self.code.push(Op::SameNode { node: node.slot, other: node.identity });
        }
        waiting.extend(
            variant.tests[node.slot as usize]
                .iter()
                .filter(|test| !is_static(test))
                .map(|test| (node.slot, test)),
        );
        self.search(variant, &node.contents, node.slot, false, waiting);
    }

    /// The condition made of those tests that are static.
    fn condition(&mut self, tests: &[Test], admits_edges: bool) -> u32 {
        let outer = std::mem::take(&mut self.code);
        for test in tests.iter().filter(|test| is_static(test)) {
            self.logic(test, &mut |emitter, leaf| {
                let symbols = &mut emitter.tables.symbols;
                emitter.code.extend(match leaf {
                    Test::Name(name) => Some(Op::Has { name: symbols.add(name) }),
                    Test::Pair(name, value) => {
                        Some(Op::HasPair { name: symbols.add(name), value: symbols.add(value) })
                    }
                    Test::KindOf(synset) => Some(Op::KindOf { name: symbols.add(synset) }),
                    Test::Text(field, text) => {
                        Some(Op::TextIs { field: field_code(*field), text: symbols.add(text) })
                    }
                    _ => None,
                });
            });
        }
        if !admits_edges {
            self.not(|emitter| emitter.code.push(Op::IsEdge {}));
        }
        let code = std::mem::replace(&mut self.code, outer);
        self.tables.conditions.add(&code)
    }

    /// Emits the negations, conjunctions and disjunctions of a test, and leaves the rest to `leaf`.
    fn logic(&mut self, test: &Test, leaf: &mut dyn FnMut(&mut Self, &Test)) {
        match test {
            Test::Not(inner) => self.not(|emitter| emitter.logic(inner, leaf)),
            Test::All(tests) => tests.iter().for_each(|test| self.logic(test, leaf)),
            Test::Any(tests) if tests.len() == 1 => self.logic(&tests[0], leaf),
            Test::Any(tests) => self.not(|emitter| {
                tests.iter().for_each(|test| emitter.not(|emitter| emitter.logic(test, leaf)))
            }),
            test => leaf(self, test),
        }
    }

    pub(super) fn test(&mut self, variant: &Variant, node: Slot, test: &Test) {
        self.logic(test, &mut |emitter, leaf| {
            let tables = &mut *emitter.tables;
            let op = match leaf {
                Test::TextRegex(field, regex) => {
                    Op::TextMatches { node, field: field_code(*field), pattern: tables.patterns.add(regex) }
                }
                Test::NameRegex(regex) => Op::NameMatches { node, pattern: tables.patterns.add(regex) },
                Test::ValueRegex(name, regex) => Op::ValueMatches {
                    node,
                    name: tables.symbols.add(name),
                    pattern: tables.patterns.add(regex),
                },
                Test::SameValue(name, other) => {
                    Op::SameValue { node, name: tables.symbols.add(name), other: *other }
                }
                Test::SameText(field, other) => {
                    Op::SameText { node, field: field_code(*field), other: *other }
                }
                Test::Is(other) => Op::SameNode { node, other: *other },
                Test::HasPart(part) => Op::HasPart { node, part: *part },
                Test::Contains(pattern) => {
                    let mut waiting = Vec::new();
                    emitter.search(variant, pattern, node, false, &mut waiting);
                    return waiting.into_iter().for_each(|(slot, test)| emitter.test(variant, slot, test));
                }
                _ => Op::Test { node, condition: emitter.condition(std::slice::from_ref(leaf), true) },
            };
            emitter.code.push(op);
        });
    }

    fn split(&mut self, split: &Split) {
        let head = |length| Op::Split { node: split.whole, must_cover: split.must_cover.into(), length };
        self.block(head, |emitter| {
            emitter.code.push(Op::Mark { mark: split.marks[0] });
            for (piece, &mark) in split.pieces.iter().zip(&split.marks[1..]) {
                let mut strings = Vec::new();
                piece.leaves(true, &mut |leaf, _| strings.push(leaf));
                emitter.either(&strings, |emitter, string| {
                    emitter.code.extend(match string {
                        Test::Text(_, text) => Some(Op::TakeText { text: emitter.tables.symbols.add(text) }),
                        Test::TextRegex(_, regex) => {
                            Some(Op::TakePattern { pattern: emitter.tables.patterns.add(regex) })
                        }
                        _ => None,
                    });
                });
                emitter.code.push(Op::Mark { mark });
            }
        });
    }
}
