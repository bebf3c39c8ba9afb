//! Runs a rule's pattern over the graph, backtracking through its choices.

use super::Machine;
use super::classes::Classes;
use super::state::{Feature, NIL, Node, NodeId, State};
use super::survey::Survey;
use super::symbols::{EMPTY, Symbols};
use crate::format::op::{Field, Op};
use crate::format::program::{MOST_REGISTERS, Rule};
use crate::text_pattern::{Searcher, TextMatcher};

pub struct Registers {
    /// A node, the label of a relation, or an offset in a string.
    pub values: Vec<u32>,
    /// Where each node stands in its list, or each relation in its scope.
    places: Vec<Place>,
    /// The values of every match found, one row after another.
    pub matches: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Place {
    scope: NodeId,
    position: usize,
}

impl Registers {
    pub fn new(count: usize) -> Self {
        Self { values: vec![NIL; count], places: vec![Place::default(); count], matches: Vec::new() }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    First,
    All,
    /// Only whether there is a match.
    Proof,
}

impl<'b> Machine<'b> {
    /// Leaves the rule's matches in `registers.matches`, in the order that rules meet them.
    pub(super) fn find(&mut self, rule: &Rule, wanted: Wanted) {
        self.registers.matches.clear();
        let mut matcher = self.matcher(rule.registers);
        let survey = matcher.survey;
        for &scope in &survey.scopes {
            matcher.registers.values[0] = scope;
            if matcher.run(&rule.pattern, wanted, 0) {
                break;
            }
        }
    }

    /// Whether tests that bind nothing hold for the nodes that are in the registers.
    pub(super) fn tests_hold(&mut self, tests: &[Op]) -> bool {
        self.registers.values[0] = NIL;
        self.matcher(0).run(tests, Wanted::Proof, 0)
    }

    fn matcher(&mut self, width: u32) -> Matcher<'_, 'b> {
        let Self { state, survey, classes, symbols, searcher, registers, .. } = self;
        Matcher { state, survey, classes, symbols, searcher, registers, width: width as usize }
    }
}

struct Matcher<'a, 'b> {
    state: &'a State,
    survey: &'a Survey,
    classes: &'a Classes,
    symbols: &'a Symbols,
    searcher: &'a mut Searcher<'b>,
    registers: &'a mut Registers,
    /// How many registers the rule has.
    width: usize,
}

impl<'a> Matcher<'a, '_> {
    #[inline]
    fn node(&self, register: u32) -> &'a Node {
        self.state.node(self.id(register))
    }

    /// Only a damaged program reads a label or an offset as a node.
    #[inline]
    fn id(&self, register: u32) -> NodeId {
        Some(self.registers.values[register as usize])
            .filter(|&id| (id as usize) < self.state.count())
            .unwrap_or(NIL)
    }

    #[inline]
    fn meets(&self, id: NodeId, condition: u32) -> bool {
        self.classes.meets(self.state.node(id).class, condition)
    }

    #[inline]
    fn bind(&mut self, register: u32, value: u32, scope: NodeId, position: usize) {
        self.registers.values[register as usize] = value;
        self.registers.places[register as usize] = Place { scope, position };
    }

    /// Returns whether the search is over.
    fn run(&mut self, mut code: &[Op], wanted: Wanted, depth: u32) -> bool {
        if depth > MOST_REGISTERS * 2 || self.searcher.is_exhausted() {
            return true;
        }
        while let Some((op, block, rest)) = Op::split_first(code) {
            code = rest;
            let holds = match op {
                Op::EachMember { scope, node, condition } | Op::EachListed { scope, node, condition } => {
                    let scope = self.id(scope);
                    let is_listed = matches!(op, Op::EachListed { .. });
                    let members =
                        if is_listed { &self.state.node(scope).list } else { self.survey.members(scope) };
                    self.searcher.spend(members.len() + 1);
                    return members.iter().enumerate().any(|(position, &id)| {
                        self.meets(id, condition) && {
                            self.bind(node, id, scope, position);
                            self.run(rest, wanted, depth + 1)
                        }
                    });
                }
                Op::EachRelation { scope, relation, condition, arity } => {
                    let scope = self.id(scope);
                    let relations = &self.state.node(scope).relations;
                    self.searcher.spend(relations.len() + 1);
                    return relations.iter().enumerate().any(|(position, found)| {
                        self.classes.meets(found.class, condition) && found.arity == arity && {
                            self.bind(relation, found.label, scope, position);
                            self.run(rest, wanted, depth + 1)
                        }
                    });
                }
                Op::Next { scope, after, node, condition } => {
                    let (scope, position) =
                        (self.id(scope), self.registers.places[after as usize].position + 1);
                    let next =
                        self.state.node(scope).list.get(position).filter(|&&id| self.meets(id, condition));
                    next.map(|&id| self.bind(node, id, scope, position)).is_some()
                }
                Op::Argument { relation, position, node, condition } => {
                    let place = self.registers.places[relation as usize];
                    let found = self.state.node(place.scope).relations.get(place.position);
                    let argument =
                        found.and_then(|found| self.state.arguments_of(found).get(position as usize));
                    argument
                        .filter(|&&id| self.meets(id, condition))
                        .map(|&id| self.bind(node, id, NIL, 0))
                        .is_some()
                }
                Op::Not { .. } => !self.run(block, Wanted::Proof, depth + 1),
                Op::Split { node, must_cover, .. } => {
                    let cuts = self.cuts(block, node, must_cover != 0);
                    return cuts.chunks(self.width.max(1)).any(|marks| {
                        self.registers.values[..marks.len()].copy_from_slice(marks);
                        self.run(rest, wanted, depth + 1)
                    });
                }
                test => self.test(test),
            };
            if !holds {
                return false;
            }
        }
        if wanted != Wanted::Proof {
            self.searcher.spend(self.width * 8);
            self.registers.matches.extend_from_slice(&self.registers.values[..self.width]);
        }
        wanted != Wanted::All
    }

    fn test(&mut self, op: Op) -> bool {
        let symbols = self.symbols;
        self.searcher.spend(1);
        match op {
            Op::OtherRelation { relation, other } => {
                self.registers.places[relation as usize].position
                    != self.registers.places[other as usize].position
            }
            Op::Test { node, condition } => self.meets(self.id(node), condition),
            Op::SameNode { node, other } => self.id(node) == self.id(other),
            Op::SameText { node, field, other } => {
                self.node(node).text[field as usize] == self.node(other).text[field as usize]
            }
            Op::SameValue { node, name, other } => self
                .node(node)
                .values(name)
                .any(|value| self.node(other).features.contains(&Feature { name, value })),
            Op::TextMatches { node, field, pattern } => {
                self.searcher.matches(pattern, symbols.text(self.node(node).text[field as usize]))
            }
            Op::NameMatches { node, pattern } => {
                let names = self
                    .node(node)
                    .features
                    .iter()
                    .flat_map(|feature| [feature.name, feature.pair_value().unwrap_or(EMPTY)]);
                names
                    .filter(|&name| name != EMPTY)
                    .any(|name| self.searcher.matches(pattern, symbols.text(name)))
            }
            Op::ValueMatches { node, name, pattern } => {
                self.node(node).values(name).any(|value| self.searcher.matches(pattern, symbols.text(value)))
            }
            Op::HasPart { node, part } => self
                .node(node)
                .features
                .iter()
                .filter_map(|feature| feature.as_part())
                .nth(part as usize)
                .is_some(),
            Op::Prefer { .. } | Op::Pin { .. } => true,
            _ => false,
        }
    }

    /// The registers for each way in which `block` really cuts the node's string, leftmost first.
    fn cuts(&mut self, block: &[Op], node: u32, must_cover: bool) -> Vec<u32> {
        let symbols = self.symbols;
        let text = symbols.text(self.node(node).text[Field::STRING as usize]);
        let is_one_piece = block.iter().filter(|op| matches!(op, Op::Mark { .. })).count() <= 2;
        let (width, mut cuts) = (self.width, Vec::new());
        let literal = |symbol| symbols.text(symbol);
        let mut matcher = TextMatcher { searcher: self.searcher, literal, marks: &mut self.registers.values };
        for (start, _) in text.char_indices().take(if must_cover { 1 } else { usize::MAX }) {
            // The first cut at each start is enough, and keeps their number linear.
            matcher.run(block, text.as_bytes(), start, &mut |marks, end| {
                let fits =
                    if must_cover { end == text.len() } else { !is_one_piece || end - start < text.len() };
                cuts.extend_from_slice(&marks[..if fits { width } else { 0 }]);
                fits
            });
        }
        cuts
    }
}
