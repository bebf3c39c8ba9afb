//! Prints a program, one instruction a line.

use std::fmt::{self, Write};

use super::affix::RuleSet;
use super::op::{Edge, Field, Op, Operand};
use super::program::{Program, Rule, Stage};

/// Writes every rule under the heading that `origin` gives for its source number.
pub fn program(program: &Program, origin: impl Fn(u32) -> String, out: &mut String) -> fmt::Result {
    for rule in &program.rules {
        writeln!(out, "\n{}\n  {}", origin(rule.source), summary(program, rule))?;
        block(program, &rule.pattern, 2, out)?;
        if rule.weight.is_none() {
            writeln!(out, "  action")?;
            block(program, &rule.action, 2, out)?;
        }
    }
    program.steps.iter().try_for_each(|step| {
        let stage = &program.stages[step.stage as usize];
        writeln!(out, "\n{}\n  step (stage {stage})\n    {}", origin(step.source), step.task)
    })
}

fn summary(program: &Program, rule: &Rule) -> String {
    let weight = rule.weight.map(|weight| format!(", weight {weight}")).unwrap_or_default();
    let stage = match rule.stage {
        Stage::Everywhere => String::new(),
        Stage::Words => ", stage words".to_owned(),
        Stage::Numbered(number) => format!(", stage {}", program.stages[number as usize]),
    };
    format!("pattern ({} registers{stage}{weight})", rule.registers)
}

fn block(program: &Program, code: &[Op], depth: usize, out: &mut String) -> fmt::Result {
    Op::outermost(code).try_for_each(|(op, inner)| {
        writeln!(out, "{:indent$}{}", "", instruction(program, op), indent = depth * 2)?;
        block(program, inner, depth + 1, out)
    })
}

fn instruction(program: &Program, mut op: Op) -> String {
    let mut words = vec![op.name().to_owned()];
    op.operands(|kind, &mut value| {
        let at = value as usize;
        words.push(match kind {
            Operand::Register => format!("r{value}"),
            Operand::Symbol => format!("{:?}", program.symbols[at]),
            Operand::Condition => format!("({})", condition(program, &program.conditions[at])),
            Operand::Pattern => format!("/{}/", program.patterns[at]),
            Operand::Affix => program.affixes[at].to_string(),
            Operand::RuleSet => {
                RuleSet::decode(&program.rule_sets[at]).map(|set| set.to_string()).unwrap_or_default()
            }
            Operand::Field => Field::NAMES[at].to_owned(),
            Operand::Edge => Edge::NAMES[at].to_owned(),
            Operand::Distance => format!("+{value}"),
            Operand::Number => value.to_string(),
            Operand::Block => return,
        });
    });
    words.join(" ")
}

fn condition(program: &Program, code: &[Op]) -> String {
    let tests = Op::outermost(code).map(|(op, inner)| match op {
        Op::Not { .. } => format!("Not({})", condition(program, inner)),
        op => instruction(program, op),
    });
    tests.collect::<Vec<_>>().join(", ")
}
