//! A program of T-rules and D-rules, with the indexes that the machine derives from it on loading.

use std::cmp::Reverse;
use std::ops::Range;

use super::conditions::Conditions;
use super::lazy_actions::{Actions, Rewrite, renumber};
use super::steps::Step;
use super::symbols::{EMPTY, Symbol, Symbols};
use super::triggers::Triggers;
use super::words::Chains;
use crate::format::affix::Affix;
use crate::format::metadata::Role;
use crate::format::op::Op;
use crate::format::program::{self, Program, Rule};
use crate::probe::StepKind;
use crate::text_pattern::Regexes;

pub(crate) struct Grammar {
    pub(super) role: Role,
    pub(super) symbols: Symbols,
    pub(super) regexes: Regexes,
    pub(super) affixes: Vec<Affix>,
    pub(super) rule_sets: Vec<Vec<u8>>,
    pub(super) registers: usize,

    pub(super) conditions: Conditions,
    /// For each symbol, itself if a condition tests it as a feature, else [`EMPTY`].
    tested_names: Vec<Symbol>,
    tested_texts: Vec<bool>,
    pub(super) tested_kinds: Vec<Symbol>,

    /// The T-rules, by stage and then in source order.
    pub(super) rewrites: Vec<Rewrite>,
    pub(super) actions: Actions,
    pub(super) triggers: Triggers,
    pub(super) stages: Vec<Stage>,
    /// The D-rules: those that forbid, then the others from the heaviest down.
    pub(super) judges: Vec<Judge>,
    /// The D-rules that bear on the choice of words.
    pub(super) word_judges: Vec<usize>,
    /// Those of them that test relations, and so can judge the dependencies of a parse.
    pub(super) tree_judges: Vec<usize>,
    pub(super) chains: Chains,
}

pub(super) struct Stage {
    pub name: String,
    pub rewrites: Range<usize>,
    pub steps: Vec<Step>,
    pub judges: Vec<usize>,
    /// Whether some D-rule prefers a result, so that all firings compete.
    pub is_contested: bool,
}

pub(super) struct Judge {
    pub rule: Rule,
    /// The conditions that some node or relation must meet for it to match.
    pub needs: Vec<u32>,
    /// The registers that tell one match from another.
    pub bound: Vec<u32>,
}

impl Judge {
    pub fn forbids(&self) -> bool {
        self.rule.weight == Some(0)
    }
}

/// The register that an instruction of a pattern binds, and the condition that it asks of it.
pub(super) fn binding(op: Op) -> Option<(u32, u32)> {
    match op {
        Op::EachMember { node, condition, .. }
        | Op::EachListed { node, condition, .. }
        | Op::Next { node, condition, .. }
        | Op::Argument { node, condition, .. }
        | Op::EachRelation { relation: node, condition, .. } => Some((node, condition)),
        _ => None,
    }
}

impl Grammar {
    pub fn new(role: Role, (mut program, encoded_actions): (Program, Vec<&[u8]>)) -> Self {
        let mut symbols = Symbols::default();
        let numbers: Vec<Symbol> = program.symbols.iter().map(|text| symbols.intern(text)).collect();
        let patterns = program.rules.iter_mut().map(|rule| &mut rule.pattern);
        patterns.chain(&mut program.conditions).for_each(|code| renumber(code, &numbers));
        let mut actions = Actions::new(program.tables(), numbers);
        let Program { patterns, conditions, affixes, rule_sets, stages, rules, steps, .. } = program;
        let registers = rules.iter().map(|rule| rule.registers as usize).max().unwrap_or(1);
        let (mut judges, mut rewrites) = (Vec::new(), Vec::with_capacity(rules.len()));
        for (rule, action) in rules.into_iter().zip(encoded_actions) {
            if rule.weight.is_some() { judges.push(rule) } else { rewrites.push(actions.add(rule, action)) }
        }
        rewrites.sort_by_key(|rewrite| rewrite.rule.stage);
        judges.sort_by_key(|rule| (rule.weight != Some(0), Reverse(rule.weight)));
        let judges: Vec<Judge> = judges.into_iter().map(judge).collect();
        let judges_in = |stage| -> Vec<usize> {
            (0..judges.len())
                .filter(|&at| [stage, program::Stage::Everywhere].contains(&judges[at].rule.stage))
                .collect()
        };
        let stage = |(number, name)| {
            let stage = program::Stage::Numbered(number as u32);
            let own = judges_in(stage);
            let steps = steps.iter().filter(|step| step.stage as usize == number);
            Stage {
                name,
                steps: steps.map(|step| Step::new(step, &mut symbols)).collect(),
                rewrites: rewrites.partition_point(|rewrite| rewrite.rule.stage < stage)
                    ..rewrites.partition_point(|rewrite| rewrite.rule.stage <= stage),
                is_contested: own.iter().any(|&at| !judges[at].forbids()),
                judges: own,
            }
        };
        let stages = stages.into_iter().enumerate().map(stage);
        let stages = stages.filter(|stage| !(stage.rewrites.is_empty() && stage.steps.is_empty())).collect();
        let word_judges = judges_in(program::Stage::Words);
        let tests_relation =
            |&at: &usize| judges[at].rule.pattern.iter().any(|op| matches!(op, Op::EachRelation { .. }));
        let mut grammar = Self {
            tree_judges: word_judges.iter().copied().filter(tests_relation).collect(),
            role,
            regexes: Regexes::new(patterns),
            affixes,
            rule_sets,
            registers,
            tested_names: vec![EMPTY; symbols.len()],
            tested_texts: vec![false; symbols.len()],
            tested_kinds: Vec::new(),
            symbols,
            triggers: Triggers::new(&rewrites, &conditions),
            stages,
            chains: Chains::new(&judges, &word_judges, conditions.len()),
            conditions: Conditions::new(conditions),
            rewrites,
            actions,
            judges,
            word_judges,
        };
        grammar.note_tested_symbols();
        grammar
    }

    fn note_tested_symbols(&mut self) {
        for &op in self.conditions.code.iter().flatten() {
            match op {
                Op::Has { name } => self.tested_names[name as usize] = name,
                Op::HasPair { name, value } => {
                    self.tested_names[name as usize] = name;
                    self.tested_names[value as usize] = value;
                }
                Op::TextIs { text, .. } => self.tested_texts[text as usize] = true,
                Op::KindOf { name } => self.tested_kinds.push(name),
                _ => {}
            }
        }
    }

    pub(super) fn has_inflecting_step(&self) -> bool {
        self.stages.iter().flat_map(|stage| &stage.steps).any(|step| step.kind() == StepKind::Inflect)
    }

    #[inline]
    pub(super) fn tested_name(&self, name: Symbol) -> Symbol {
        self.tested_names.get(name as usize).copied().unwrap_or(EMPTY)
    }

    /// The text if a condition tests it, else a value that is no symbol.
    #[inline]
    pub(super) fn tested_text(&self, text: Symbol) -> Symbol {
        if self.tested_texts.get(text as usize) == Some(&true) { text } else { Symbol::MAX }
    }
}

fn judge(rule: Rule) -> Judge {
    let (bound, needs) = Op::outermost(&rule.pattern).filter_map(|(op, _)| binding(op)).unzip();
    Judge { rule, needs, bound }
}
