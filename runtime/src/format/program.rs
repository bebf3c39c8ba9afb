//! A program: the rules of one role of one language, with the tables that their operands index.

use super::affix::{Affix, RuleSet};
use super::op::{Edge, Field, Op, Operand};
use super::step::Step;
use super::wire::{self, Damaged, Put, Reader};

/// The most registers that one rule may use, and the deepest that its blocks or its choices may
/// nest. The machine recurses on each, so this bounds its stack.
pub const MOST_REGISTERS: u32 = 1024;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Program {
    pub symbols: Vec<String>,
    pub patterns: Vec<String>,
    pub conditions: Vec<Vec<Op>>,
    pub affixes: Vec<Affix>,
    /// Encoded, as in dictionary entries.
    pub rule_sets: Vec<Vec<u8>>,
    pub stages: Vec<String>,
    pub rules: Vec<Rule>,
    pub steps: Vec<Step>,
}

/// One alternative of a source rule.
#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    /// The rule's number among the source rules of its program, from 0.
    pub source: u32,
    pub stage: Stage,
    /// A D-rule has a weight and no action.
    pub weight: Option<u8>,
    pub registers: u32,
    pub pattern: Vec<Op>,
    pub action: Vec<Op>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Stage {
    /// For a D-rule: the choice of words and every stage.
    Everywhere,
    /// For a D-rule: the choice of words alone.
    Words,
    Numbered(u32),
}

impl Program {
    pub fn encode(&self) -> Vec<u8> {
        let put_code =
            |bytes: &mut Vec<u8>, code: &Vec<Op>| bytes.put_list(code, |bytes, op| op.encode(bytes));
        let mut bytes = Vec::new();
        for texts in [&self.symbols, &self.patterns, &self.stages] {
            bytes.put_list(texts, |bytes, text| bytes.put_text(text));
        }
        bytes.put_list(&self.conditions, put_code);
        bytes.put_list(&self.affixes, |bytes, affix| affix.encode(bytes));
        bytes.put_list(&self.rule_sets, |bytes, set| bytes.put_bytes(set));
        bytes.put_list(&self.rules, |bytes, rule| {
            bytes.put_number(rule.source.into());
            bytes.put_number(match rule.stage {
                Stage::Everywhere => 0,
                Stage::Words => 1,
                Stage::Numbered(number) => u64::from(number) + 2,
            });
            bytes.put_number(rule.weight.map_or(0, |weight| u64::from(weight) + 1));
            bytes.put_number(rule.registers.into());
            put_code(bytes, &rule.pattern);
            let mut action = Vec::new();
            put_code(&mut action, &rule.action);
            bytes.put_bytes(&action);
        });
        bytes.put_bytes(&wire::encode(&self.steps));
        bytes
    }

    /// Decodes a program and checks that no operand points outside its table.
    pub fn decode(bytes: &[u8]) -> Result<Self, Damaged> {
        let (mut program, actions) = Self::decode_without_actions(bytes)?;
        let tables = program.tables();
        for (rule, action) in program.rules.iter_mut().zip(actions) {
            rule.action = tables.decode_action(action, rule.registers)?;
        }
        Ok(program)
    }

    /// The same, but each rule's action is left as bytes. Most rules never fire in a run.
    pub(crate) fn decode_without_actions(bytes: &[u8]) -> Result<(Self, Vec<&[u8]>), Damaged> {
        let (mut reader, mut actions) = (Reader(bytes), Vec::new());
        let program = Self {
            symbols: reader.list(Reader::string)?,
            patterns: reader.list(Reader::string)?,
            stages: reader.list(Reader::string)?,
            conditions: reader.list(|code| code.list(Op::decode))?,
            affixes: reader.list(Affix::decode)?,
            rule_sets: reader.list(|set| Ok(set.bytes()?.to_vec()))?,
            rules: reader.list(|reader| {
                let rule = decode_rule(reader)?;
                actions.push(reader.bytes()?);
                Ok(rule)
            })?,
            steps: wire::decode(reader.bytes()?)?,
        };
        let tables = program.tables();
        program.rule_sets.iter().try_for_each(|set| RuleSet::decode(set).map(drop))?;
        program.conditions.iter().try_for_each(|code| tables.check(code, 0, 0))?;
        for rule in &program.rules {
            let is_staged =
                !matches!(rule.stage, Stage::Numbered(number) if number as usize >= program.stages.len());
            if !is_staged || !(1..=MOST_REGISTERS).contains(&rule.registers) {
                return Err(Damaged);
            }
            tables.check(&rule.pattern, rule.registers, 0)?;
        }
        let is_staged = program.steps.iter().all(|step| (step.stage as usize) < program.stages.len());
        is_staged.then_some((program, actions)).ok_or(Damaged)
    }

    pub(crate) fn tables(&self) -> Tables {
        Tables {
            symbols: self.symbols.len(),
            conditions: self.conditions.len(),
            patterns: self.patterns.len(),
            affixes: self.affixes.len(),
            rule_sets: self.rule_sets.len(),
        }
    }
}

/// The lengths of the tables that operands point into.
#[derive(Clone, Copy)]
pub(crate) struct Tables {
    symbols: usize,
    conditions: usize,
    patterns: usize,
    affixes: usize,
    rule_sets: usize,
}

impl Tables {
    pub fn decode_action(&self, bytes: &[u8], registers: u32) -> Result<Vec<Op>, Damaged> {
        let action = Reader(bytes).list(Op::decode)?;
        self.check(&action, registers, 0).map(|()| action)
    }

    fn check(&self, mut code: &[Op], registers: u32, depth: u32) -> Result<(), Damaged> {
        while !code.is_empty() {
            let (mut op, block, rest) =
                Op::split_first(code).filter(|_| depth < MOST_REGISTERS).ok_or(Damaged)?;
            let mut is_sound = true;
            op.operands(|kind, &mut value| {
                let bound = match kind {
                    Operand::Register => registers as usize,
                    Operand::Symbol => self.symbols,
                    Operand::Condition => self.conditions,
                    Operand::Pattern => self.patterns,
                    Operand::Affix => self.affixes,
                    Operand::RuleSet => self.rule_sets,
                    Operand::Field => Field::NAMES.len(),
                    Operand::Edge => Edge::NAMES.len(),
                    Operand::Distance => rest.len() + 1,
                    Operand::Block | Operand::Number => usize::MAX,
                };
                is_sound &= (value as usize) < bound;
            });
            if !is_sound {
                return Err(Damaged);
            }
            if !block.is_empty() {
                self.check(block, registers, depth + 1)?;
            }
            code = rest;
        }
        Ok(())
    }
}

fn decode_rule(reader: &mut Reader<'_>) -> Result<Rule, Damaged> {
    Ok(Rule {
        source: reader.number()?,
        stage: match reader.number::<u32>()? {
            0 => Stage::Everywhere,
            1 => Stage::Words,
            number => Stage::Numbered(number - 2),
        },
        weight: reader.number::<u32>()?.checked_sub(1).map(u8::try_from).transpose().map_err(|_| Damaged)?,
        registers: reader.number()?,
        pattern: reader.list(Op::decode)?,
        action: Vec::new(),
    })
}
