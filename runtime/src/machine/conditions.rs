//! Evaluates all node conditions of a grammar at once, 64 to a word.
//!
//! Nearly every condition is some facts that must be absent, and a few *clauses* of which a node
//! needs one fact each. There is a row of bits for the absent facts, and one for each first, second…
//! clause. A node's facts set their bits in the rows, and the rows are then joined by AND. Where that
//! tells only part of a condition, one more row says whether the rest must be run.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::symbols::Symbol;
use crate::bits::{has, members};
use crate::format::op::Op;

/// Further clauses are tested one by one.
const MOST_CLAUSES: usize = 5;
/// The row of the facts that must be absent. Those of the clauses follow.
const BANNED: usize = 0;
/// The row of the facts that leave a condition in doubt.
const DOUBTED: usize = MOST_CLAUSES + 1;
/// The number of every fact that no condition tests.
const UNTESTED: u32 = 0;

/// Numbers the facts that conditions test, from 1.
#[derive(Default)]
struct Facts {
    /// For each symbol: as a name, as a kind, and as each of the three texts.
    of_symbols: Vec<[u32; 5]>,
    others: FxHashMap<Op, u32>,
    count: u32,
}

impl Facts {
    #[inline]
    fn place(fact: Op) -> Option<(Symbol, usize)> {
        match fact {
            Op::Has { name } => Some((name, 0)),
            Op::KindOf { name } => Some((name, 1)),
            Op::TextIs { field, text } => Some((text, 2 + field as usize)),
            _ => None,
        }
    }

    fn add(&mut self, fact: Op) -> u32 {
        let number = match Self::place(fact) {
            Some((symbol, kind)) => {
                self.of_symbols.resize(self.of_symbols.len().max(symbol as usize + 1), [UNTESTED; 5]);
                &mut self.of_symbols[symbol as usize][kind]
            }
            None => self.others.entry(fact).or_insert(UNTESTED),
        };
        if *number == UNTESTED {
            self.count += 1;
            *number = self.count;
        }
        *number
    }

    #[inline(always)]
    fn number(&self, fact: Op) -> u32 {
        match Self::place(fact) {
            Some((symbol, kind)) => self.of_symbols.get(symbol as usize).map_or(UNTESTED, |own| own[kind]),
            None => self.others.get(&fact).copied().unwrap_or(UNTESTED),
        }
    }
}

pub(super) struct Conditions {
    pub code: Vec<Vec<Op>>,
    /// The words of one row.
    pub stride: usize,
    /// The rows of a node without facts. A condition has its bit in the clauses that it lacks.
    blank_rows: Vec<u64>,
    facts: Facts,
    /// The marks of fact `n` are `marks[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<u32>,
    /// A word of the rows, with the bits that a fact sets there.
    marks: Vec<(u32, u64)>,
    /// For each condition that may be in doubt, its code with every fact as `Has` and its number.
    numbered: Vec<Box<[Op]>>,
    pub of_labels: Vec<u32>,
}

#[derive(Default)]
struct Shape {
    /// Each fact with its row.
    facts: SmallVec<[(usize, Op); 8]>,
    clauses: usize,
    is_always_doubted: bool,
}

fn fact(code: &[Op]) -> Option<Op> {
    if let [op] = *code { Some(op).filter(|op| !matches!(op, Op::Not { .. })) } else { None }
}

/// What a lone negation denies.
fn denied(code: &[Op]) -> Option<&[Op]> {
    if let Some((Op::Not { .. }, block, [])) = Op::split_first(code) { Some(block) } else { None }
}

/// Facts of which a node has one if it meets a choice, which denies the denials of its alternatives.
fn signs_of_choice(denials: &[Op]) -> Option<SmallVec<[Op; 8]>> {
    let sign = |(op, block)| match op {
        Op::Not { .. } => signs_of_choice(block),
        fact => Some(smallvec![fact]),
    };
    let mut signs = SmallVec::new();
    for (op, alternative) in Op::outermost(denials) {
        signs.extend(Op::outermost(alternative).find_map(sign).filter(|_| matches!(op, Op::Not { .. }))?);
    }
    Some(signs)
}

impl Shape {
    fn require(&mut self, code: &[Op]) {
        for (op, block) in Op::outermost(code) {
            if !matches!(op, Op::Not { .. }) {
                self.add_clause([op]);
            } else if let Some(fact) = fact(block) {
                self.facts.push((BANNED, fact));
            } else if let Some(inner) = denied(block) {
                self.require(inner);
            } else {
                let is_fact = |(op, inner)| matches!(op, Op::Not { .. }) && fact(inner).is_some();
                let signs = signs_of_choice(block);
                if !Op::outermost(block).all(is_fact) {
                    // Only one of its own facts can make the block differ from what it is without any.
                    self.is_always_doubted |= signs.is_none() && Op::holds(block, &mut |_| false);
                    let facts = block.iter().filter(|op| !matches!(op, Op::Not { .. }));
                    self.facts.extend(facts.map(|&fact| (DOUBTED, fact)));
                }
                signs.into_iter().for_each(|signs| self.add_clause(signs));
            }
        }
    }

    fn add_clause(&mut self, facts: impl IntoIterator<Item = Op>) {
        if self.clauses == MOST_CLAUSES {
            self.is_always_doubted = true;
        } else {
            self.clauses += 1;
            self.facts.extend(facts.into_iter().map(|fact| (self.clauses, fact)));
        }
    }
}

/// Scratch space for one node.
#[derive(Default)]
pub(super) struct Rows {
    words: Vec<u64>,
    /// One bit for each fact.
    facts: Vec<u64>,
}

/// Groups the uses, each a fact with a word and a bit, by fact. Those of one word are joined.
fn marks_by_fact(uses: &[(u32, u32, u64)], facts: usize) -> (Vec<(u32, u64)>, Vec<u32>) {
    const END: u32 = u32::MAX;
    let (mut first, mut next) = (vec![END; facts], vec![END; uses.len()]);
    for (at, used) in uses.iter().enumerate().rev() {
        next[at] = std::mem::replace(&mut first[used.0 as usize], at as u32);
    }
    let (mut marks, mut bounds) = (Vec::<(u32, u64)>::new(), vec![0]);
    for mut at in first {
        let start = marks.len();
        while let Some(&(_, word, bit)) = uses.get(at as usize) {
            // Conditions come in order, so a word can be only among the latest, one for each row.
            match marks[start..].iter_mut().rev().take(DOUBTED + 1).find(|mark| mark.0 == word) {
                Some(mark) => mark.1 |= bit,
                None => marks.push((word, bit)),
            }
            at = next[at as usize];
        }
        bounds.push(marks.len() as u32);
    }
    (marks, bounds)
}

impl Conditions {
    pub fn new(code: Vec<Vec<Op>>) -> Self {
        let stride = code.len().div_ceil(64);
        let mut blank_rows = vec![0; stride * (DOUBTED + 1)];
        let (mut of_labels, mut facts, mut uses) =
            (Vec::new(), Facts::default(), Vec::with_capacity(code.len() * 5));
        let mut numbered = vec![Box::default(); code.len()];
        for (at, code) in code.iter().enumerate() {
            if let [Op::LabelIs { .. } | Op::LabelMatches { .. }] = code[..] {
                of_labels.push(at as u32);
                continue;
            }
            let (mut shape, word, bit) = (Shape::default(), at / 64, 1_u64 << (at % 64));
            shape.require(code);
            let set_rows =
                (shape.clauses + 1..=MOST_CLAUSES).chain(shape.is_always_doubted.then_some(DOUBTED));
            set_rows.for_each(|row| blank_rows[row * stride + word] |= bit);
            uses.extend(
                shape.facts.iter().map(|&(row, fact)| (facts.add(fact), (row * stride + word) as u32, bit)),
            );
            if shape.is_always_doubted || shape.facts.iter().any(|&(row, _)| row == DOUBTED) {
                let renamed = |&op: &Op| {
                    if matches!(op, Op::Not { .. }) { op } else { Op::Has { name: facts.add(op) } }
                };
                numbered[at] = code.iter().map(renamed).collect();
            }
        }
        let (marks, bounds) = marks_by_fact(&uses, facts.count as usize + 1);
        Self { code, stride, blank_rows, facts, bounds, marks, numbered, of_labels }
    }

    /// Starts a node without facts.
    pub fn begin(&self, rows: &mut Rows) {
        rows.words.clone_from(&self.blank_rows);
        rows.facts.clear();
        rows.facts.resize(self.facts.count as usize / 64 + 1, 0);
    }

    #[inline(always)]
    pub fn add(&self, fact: Op, rows: &mut Rows) {
        let fact = self.facts.number(fact) as usize;
        if fact != UNTESTED as usize {
            rows.facts[fact / 64] |= 1 << (fact % 64);
            let words = rows.words.as_mut_slice();
            for &(word, bits) in &self.marks[self.bounds[fact] as usize..self.bounds[fact + 1] as usize] {
                words[word as usize] |= bits;
            }
        }
    }

    /// Appends to `met` the row of the conditions that the facts meet.
    pub fn finish(&self, rows: &Rows, met: &mut Vec<u64>) {
        let rows_of: [&[u64]; DOUBTED + 1] =
            std::array::from_fn(|row| &rows.words[row * self.stride..][..self.stride]);
        let first = met.len();
        met.extend((0..self.stride).map(|at| {
            rows_of[BANNED + 1..DOUBTED].iter().fold(!rows_of[BANNED][at], |word, row| word & row[at])
        }));
        let mut is_fact = |op| matches!(op, Op::Has { name } if has(&rows.facts, name));
        for (at, (word, doubted)) in met[first..].iter_mut().zip(rows_of[DOUBTED]).enumerate() {
            for bit in members(*word & doubted) {
                *word &=
                    !(u64::from(!Op::holds(&self.numbered[at * 64 + bit as usize], &mut is_fact)) << bit);
            }
        }
    }
}
