//! What a firing read and copied. It is worked out afterwards, from the rule's code and its registers.

use super::numbered;
use crate::format::op::{Field, Op};
use crate::machine::Machine;
use crate::machine::lazy_actions::Rewrite;
use crate::machine::state::FIRST_WORD;
use crate::probe::{self, Copied, Note, StepKind};

/// What a pattern asks of the node in one register.
#[derive(Default)]
struct Tests {
    names: Vec<String>,
    texts: [bool; 3],
}

impl Machine<'_> {
    #[cold]
    pub(in crate::machine) fn note_firing(&mut self, stage: &str, rewrite: &Rewrite) {
        let mut notes = if self.is_detailed() { self.matched(&rewrite.rule.pattern) } else { Vec::new() };
        let action = self.grammar.actions.of(rewrite).unwrap_or_default();
        notes.extend(Op::outermost(action).filter_map(|(op, block)| self.effect(op, block)));
        self.probe.iter_mut().for_each(|probe| _ = probe.notes.splice(..0, notes.drain(..)));
        self.note_step(StepKind::Firing, stage, Some(rewrite.rule.source));
    }

    /// The registers of a pattern's words as they were written, and whether each was sought in a list.
    pub(super) fn bound_words(&self, pattern: &[Op]) -> Vec<(u32, bool)> {
        let bound = Op::outermost(pattern).filter_map(|(op, _)| match op {
            Op::EachListed { node, .. } | Op::Next { node, .. } => Some((node, true)),
            Op::EachMember { node, .. } | Op::Argument { node, .. } => Some((node, false)),
            _ => None,
        });
        let mut bound: Vec<_> = bound.filter(|&(register, _)| self.id(register) >= FIRST_WORD).collect();
        bound.sort_unstable();
        bound
    }

    fn matched(&self, pattern: &[Op]) -> Vec<Note> {
        let node = |(register, is_listed): (u32, bool)| {
            let Tests { names, texts } = self.tests_of(register, pattern);
            Note::Matched { node: numbered(self.id(register)), names, texts, is_listed }
        };
        let relations = Op::outermost(pattern).filter_map(|(op, _)| {
            let Op::EachRelation { relation: wanted, .. } = op else { return None };
            let mut arguments: Vec<_> = Op::outermost(pattern)
                .filter_map(|(op, _)| match op {
                    Op::Argument { relation, position, node, .. } if relation == wanted => {
                        Some((position, numbered(self.id(node))))
                    }
                    _ => None,
                })
                .collect();
            arguments.sort_unstable();
            Some(Note::MatchedRelation(probe::Relation {
                label: self.symbols.text(self.registers.values[wanted as usize]).to_owned(),
                arguments: arguments.into_iter().map(|argument| argument.1).collect(),
            }))
        });
        self.bound_words(pattern).into_iter().map(node).chain(relations).collect()
    }

    fn tests_of(&self, register: u32, pattern: &[Op]) -> Tests {
        let mut tests = Tests::default();
        for &op in pattern {
            match op {
                Op::EachMember { node, condition, .. }
                | Op::EachListed { node, condition, .. }
                | Op::Next { node, condition, .. }
                | Op::Argument { node, condition, .. }
                | Op::Test { node, condition }
                    if node == register =>
                {
                    self.grammar.conditions.code[condition as usize]
                        .iter()
                        .for_each(|&op| self.add_test(op, &mut tests))
                }
                Op::SameText { node, other, .. } | Op::SameValue { node, other, .. }
                    if node == register || other == register =>
                {
                    self.add_test(op, &mut tests)
                }
                Op::TextMatches { node, .. } | Op::ValueMatches { node, .. } if node == register => {
                    self.add_test(op, &mut tests)
                }
                _ => {}
            }
        }
        tests
    }

    fn add_test(&self, op: Op, tests: &mut Tests) {
        let text = |symbol| self.symbols.text(symbol).to_owned();
        match op {
            Op::Has { name } | Op::SameValue { name, .. } | Op::ValueMatches { name, .. } => {
                tests.names.push(text(name))
            }
            Op::HasPair { name, .. } => tests.names.push(text(name)),
            Op::TextIs { field, .. } | Op::SameText { field, .. } | Op::TextMatches { field, .. } => {
                tests.texts[field as usize] = true
            }
            Op::KindOf { .. } => tests.texts[Field::UW as usize] = true,
            _ => {}
        }
    }

    fn effect(&self, op: Op, block: &[Op]) -> Option<Note> {
        let word = |register| Some(self.id(register)).filter(|&id| id >= FIRST_WORD).map(numbered);
        let copied = |node, from, what| Some(Note::Copied { node: word(node)?, from: word(from)?, what });
        match op {
            Op::Copy { node, from }
            | Op::CopyIfTemporary { node, from }
            | Op::CopyPiece { node, from, .. }
            | Op::CopyRest { node, from, .. }
            | Op::CopyPart { node, from, .. }
            | Op::Absorb { node, from } => copied(node, from, Copied::Node),
            Op::CopyText { node, field, from } => copied(node, from, Copied::Text(field as usize)),
            Op::CopyValues { node, name, from } => {
                copied(node, from, Copied::Values(self.symbols.text(name).to_owned()))
            }
            Op::Inflect { node, name } => {
                Some(Note::Ran { node: word(node)?, name: self.symbols.text(name).to_owned() })
            }
            Op::LookUp { node, .. } => Some(Note::Entry {
                node: word(node),
                entry: self.language.entry_origin(self.answer_to(block)?)?,
            }),
            _ => None,
        }
    }
}
