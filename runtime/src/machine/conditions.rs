//! Evaluates all node conditions of a grammar at once, 64 to a word.
//!
//! Nearly every condition is some facts that must be absent, and a few *clauses* of which a node
//! needs one fact each. There is a row of bits for the absent facts, and one for each first, second…
//! clause. A node's facts set their bits in the rows, and the rows are then joined by AND.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::format::op::Op;

/// Further clauses are tested one by one.
const MOST_CLAUSES: usize = 5;
/// The row of the facts that must be absent. Those of the clauses follow.
const BANNED: usize = 0;

pub(super) struct Conditions {
    pub code: Vec<Vec<Op>>,
    /// The words of one row.
    pub stride: usize,
    /// The rows of a node without facts. A condition has its bit in the clauses that it lacks.
    blank_rows: Vec<u64>,
    facts: FxHashMap<Op, u32>,
    /// The marks of fact `n` are `marks[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<u32>,
    /// A word of the rows, with the bits that a fact sets there.
    marks: Vec<(u32, u64)>,
    /// The conditions of which the rows tell only a part.
    unsure: Vec<u64>,
    /// For each of those, its code with every fact as `Has` and its number.
    numbered: Vec<Box<[Op]>>,
    pub of_labels: Vec<u32>,
}

#[derive(Default)]
struct Shape {
    /// Each fact with its row.
    facts: SmallVec<[(usize, Op); 8]>,
    clauses: usize,
    is_unsure: bool,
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
                self.is_unsure |= !Op::outermost(block).all(is_fact);
                signs_of_choice(block).into_iter().for_each(|signs| self.add_clause(signs));
            }
        }
    }

    fn add_clause(&mut self, facts: impl IntoIterator<Item = Op>) {
        if self.clauses == MOST_CLAUSES {
            self.is_unsure = true;
        } else {
            self.clauses += 1;
            self.facts.extend(facts.into_iter().map(|fact| (self.clauses, fact)));
        }
    }
}

/// The numbers of the bits that are set, lowest first.
#[inline]
pub(super) fn members(row: impl IntoIterator<Item = u64>) -> impl Iterator<Item = u32> {
    (0_u32..).zip(row).flat_map(|(at, mut word)| {
        std::iter::from_fn(move || {
            let lowest = (word != 0).then(|| word.trailing_zeros())?;
            word &= word - 1;
            Some(at * 64 + lowest)
        })
    })
}

/// Scratch space for one node.
#[derive(Default)]
pub(super) struct Rows {
    words: Vec<u64>,
    has_fact: Vec<bool>,
}

impl Conditions {
    pub fn new(code: Vec<Vec<Op>>) -> Self {
        let stride = code.len().div_ceil(64);
        let (mut blank_rows, mut unsure) = (vec![0; stride * (MOST_CLAUSES + 1)], vec![0; stride]);
        let (mut of_labels, mut facts, mut uses) = (Vec::new(), FxHashMap::default(), Vec::new());
        let mut numbered = vec![Box::default(); code.len()];
        let mut number = |fact: Op| {
            let next = facts.len() as u32;
            *facts.entry(fact).or_insert(next)
        };
        for (at, code) in code.iter().enumerate() {
            if let [Op::LabelIs { .. } | Op::LabelMatches { .. }] = code[..] {
                of_labels.push(at as u32);
                continue;
            }
            let (mut shape, word, bit) = (Shape::default(), at / 64, 1_u64 << (at % 64));
            shape.require(code);
            (shape.clauses + 1..=MOST_CLAUSES).for_each(|row| blank_rows[row * stride + word] |= bit);
            uses.extend(
                shape.facts.iter().map(|&(row, fact)| (number(fact), (row * stride + word) as u32, bit)),
            );
            if shape.is_unsure {
                unsure[word] |= bit;
                let renamed =
                    |&op: &Op| if matches!(op, Op::Not { .. }) { op } else { Op::Has { name: number(op) } };
                numbered[at] = code.iter().map(renamed).collect();
            }
        }
        uses.sort_unstable_by_key(|&(fact, word, _)| u64::from(fact) << 32 | u64::from(word));
        let (mut marks, mut bounds) = (Vec::with_capacity(uses.len()), vec![0]);
        for same in uses.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            bounds.resize(same[0].0 as usize + 1, marks.len() as u32);
            marks.push((same[0].1, same.iter().fold(0, |bits, used| bits | used.2)));
        }
        bounds.resize(facts.len() + 1, marks.len() as u32);
        Self { code, stride, blank_rows, facts, bounds, marks, unsure, numbered, of_labels }
    }

    /// Appends to `met` the row of the conditions that these facts meet.
    pub fn evaluate(&self, facts: &[Op], Rows { words: rows, has_fact }: &mut Rows, met: &mut Vec<u64>) {
        rows.clone_from(&self.blank_rows);
        has_fact.clear();
        has_fact.resize(self.facts.len(), false);
        for fact in facts.iter().filter_map(|fact| self.facts.get(fact)).map(|&fact| fact as usize) {
            has_fact[fact] = true;
            for &(word, bits) in &self.marks[self.bounds[fact] as usize..self.bounds[fact + 1] as usize] {
                rows[word as usize] |= bits;
            }
        }
        let (first, (banned, clauses)) = (met.len(), rows.split_at(self.stride));
        met.extend(banned.iter().map(|bits| !bits));
        for row in clauses.chunks_exact(self.stride.max(1)) {
            met[first..].iter_mut().zip(row).for_each(|(word, bits)| *word &= bits);
        }
        let mut has = |op| matches!(op, Op::Has { name } if has_fact[name as usize]);
        for (at, (word, unsure)) in met[first..].iter_mut().zip(&self.unsure).enumerate() {
            for bit in members([*word & unsure]) {
                *word &= !(u64::from(!Op::holds(&self.numbered[at * 64 + bit as usize], &mut has)) << bit);
            }
        }
    }
}
