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
            let required = required_literals(&program, &rule.pattern);
            without_literal.extend(required.is_empty().then_some(number));
            rule_of_literal.extend(required.iter().map(|_| number));
            literals.extend(required);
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

    /// Reports each rule one of whose required literals occurs in `text`.
    pub(super) fn with_literal_in(&self, text: &[u8], mut found: impl FnMut(usize)) {
        for hit in self.literals.iter().flat_map(|literals| literals.find_overlapping_iter(text)) {
            found(self.rule_of_literal[hit.pattern().as_usize()]);
        }
    }
}

/// Texts of which every match of the pattern contains one, unless there are none. Nearly every
/// line has a blank, so that is not worth searching for.
fn required_literals<'a>(program: &'a Program, mut code: &[Op]) -> Vec<&'a str> {
    let mut best: Vec<&str> = Vec::new();
    let shortest = |texts: &Vec<&str>| texts.iter().map(|text| text.len()).min();
    while let Some((op, _, rest)) = Op::split_first(code) {
        code = rest;
        let texts = match op {
            Op::TakeText { text } => vec![program.symbols[text as usize].as_str()],
            Op::Either { .. } | Op::Jump { .. } => {
                let (choice, rest) = rest.split_at(choice_length(op, rest));
                code = rest;
                alternatives(program, op, choice).unwrap_or_default()
            }
            _ => continue,
        };
        if texts.iter().all(|text| !["", " "].contains(text)) && shortest(&texts) > shortest(&best) {
            best = texts;
        }
    }
    best
}

/// How many of the instructions after a jump can be passed over, by it or by one among them.
fn choice_length(first: Op, rest: &[Op]) -> usize {
    let mut length = 0;
    for (at, op) in [first].iter().chain(rest).enumerate() {
        match *op {
            _ if at > length => break,
            Op::Either { distance } | Op::Jump { distance } => length = length.max(at + distance as usize),
            _ => {}
        }
    }
    length.min(rest.len())
}

/// The texts of a choice whose every alternative is one text.
fn alternatives<'a>(program: &'a Program, first: Op, rest: &[Op]) -> Option<Vec<&'a str>> {
    let (code, mut texts) = ([&[first], rest].concat(), Vec::new());
    let mut code = code.as_slice();
    loop {
        match *code {
            [Op::TakeText { text }] => break texts.push(text),
            [Op::Either { distance: 2 }, Op::TakeText { text }, Op::Jump { distance }, ref others @ ..]
                if distance as usize == others.len() =>
            {
                texts.push(text);
                code = others;
            }
            _ => return None,
        }
    }
    Some(texts.into_iter().map(|text| program.symbols[text as usize].as_str()).collect())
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
