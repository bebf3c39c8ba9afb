//! A language's N-rules, with the index that says which of them a text can concern.

use aho_corasick::AhoCorasick;

use crate::format::op::Op;
use crate::format::program::Program;
use crate::format::wire::Damaged;
use crate::text_pattern::Regexes;

pub(crate) struct Normalization {
    pub(super) program: Program,
    pub(super) regexes: Regexes,
    pub(super) registers: usize,
    /// For each rule, the most bytes that it reads, unless a regex leaves that open.
    pub(super) reach: Vec<Option<usize>>,
    pub(super) without_literal: Vec<usize>,
    pub(super) longest_literal: usize,
    literals: Option<AhoCorasick>,
    rule_of_literal: Vec<usize>,
}

impl Normalization {
    pub fn new(mut program: Program) -> Result<Self, Damaged> {
        let (mut literals, mut rule_of_literal, mut without_literal) = (Vec::new(), Vec::new(), Vec::new());
        for (number, rule) in program.rules.iter().enumerate() {
            match required_literal(&program, &rule.pattern) {
                Some(literal) => {
                    literals.push(literal);
                    rule_of_literal.push(number);
                }
                None => without_literal.push(number),
            }
        }
        Ok(Self {
            registers: program.rules.iter().map(|rule| rule.registers as usize).max().unwrap_or(0),
            reach: program.rules.iter().map(|rule| reach(&program, &rule.pattern)).collect(),
            without_literal,
            longest_literal: literals.iter().map(|literal| literal.len()).max().unwrap_or(0),
            literals: (!literals.is_empty())
                .then(|| AhoCorasick::new(literals))
                .transpose()
                .map_err(|_| Damaged)?,
            rule_of_literal,
            regexes: Regexes::new(std::mem::take(&mut program.patterns)),
            program,
        })
    }

    /// Reports each rule whose required literal occurs in `text`.
    pub(super) fn with_literal_in(&self, text: &[u8], mut found: impl FnMut(usize)) {
        for hit in self.literals.iter().flat_map(|literals| literals.find_overlapping_iter(text)) {
            found(self.rule_of_literal[hit.pattern().as_usize()]);
        }
    }
}

/// The longest text that every match of the pattern contains.
fn required_literal<'a>(program: &'a Program, mut code: &[Op]) -> Option<&'a str> {
    let mut longest = "";
    // An instruction is optional while an earlier jump reaches past it.
    let mut optional_until = code.len();
    while let Some((op, _, rest)) = Op::split_first(code) {
        match op {
            Op::Either { distance } | Op::Jump { distance } => {
                optional_until = optional_until.min(rest.len() - distance as usize)
            }
            Op::TakeText { text } if code.len() <= optional_until => {
                longest = std::cmp::max_by_key(longest, &program.symbols[text as usize], |text| text.len());
            }
            _ => {}
        }
        code = rest;
    }
    Some(longest).filter(|literal| !literal.is_empty())
}

fn reach(program: &Program, code: &[Op]) -> Option<usize> {
    let width = |op: &Op| match *op {
        Op::TakePattern { .. } => None,
        Op::TakeText { text } => Some(program.symbols[text as usize].len()),
        Op::TakeCharacter {} => Some(4),
        Op::TakeEdge { .. } => Some(1),
        _ => Some(0),
    };
    code.iter().map(width).sum::<Option<usize>>().map(|bytes| bytes + 1)
}
