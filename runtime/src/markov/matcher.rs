//! Matches one pattern at one cell, and builds a right side. A family of rules is never expanded.
//!
//! The commonest cases are tested for first and the rest lie in functions of their own, because a jump
//! table is mispredicted at almost every turn here.

use super::index::Schemes;
use super::word::{CellId, Stretch, Token, Word};
use crate::Limit;
use crate::format::scheme::{
    Element, Expression, IndexKind, Indexes, MOST_VARIABLES, Operator, Output, Pattern, Symbol, Test,
};

/// Why a run could not go on.
#[derive(Debug)]
pub(crate) enum Failure {
    Limit(Limit),
    Arithmetic,
    NoWord { table: u32, indexes: Indexes },
}

#[derive(Clone, Copy, Default)]
struct Values([i32; MOST_VARIABLES]);

impl Values {
    #[inline]
    fn at(&mut self, variable: u8) -> &mut i32 {
        &mut self.0[usize::from(variable) % MOST_VARIABLES]
    }

    #[inline(always)]
    fn of(&self, expression: &Expression) -> Option<i32> {
        match expression {
            &Expression::Constant(value) => Some(value),
            &Expression::Variable(variable) => Some(self.0[usize::from(variable) % MOST_VARIABLES]),
            Expression::Binary(operator, operands) => self.computed(*operator, operands),
        }
    }

    #[inline(never)]
    fn computed(&self, operator: Operator, [a, b]: &[Expression; 2]) -> Option<i32> {
        operator.apply(self.of(a)?, self.of(b)?)
    }

    /// `None` means that the arithmetic failed.
    #[inline(always)]
    fn passes(&mut self, test: &Test, value: i32) -> Option<bool> {
        match *test {
            Test::BindNumber(variable) => *self.at(variable) = value,
            Test::Equals(Expression::Constant(wanted)) => return Some(wanted == value),
            _ => return self.passes_any(test, value),
        }
        Some(true)
    }

    #[inline(never)]
    fn passes_any(&mut self, test: &Test, value: i32) -> Option<bool> {
        Some(match test {
            Test::Any => true,
            &Test::BindNumber(variable) | &Test::BindSet(variable) => {
                *self.at(variable) = value;
                true
            }
            Test::Equals(wanted) => self.of(wanted)? == value,
            Test::Between(low, high) => (self.of(low)?..=self.of(high)?).contains(&value),
            Test::Overlaps(set) => self.of(set)? & value != 0,
            &Test::Narrows(variable) => {
                *self.at(variable) &= value;
                *self.at(variable) != 0
            }
        })
    }

    #[inline(always)]
    fn all_pass(&mut self, tests: &[Test], indexes: &Indexes) -> Option<bool> {
        for (test, &value) in tests.iter().zip(indexes) {
            if !self.passes(test, value)? {
                return Some(false);
            }
        }
        Some(true)
    }
}

/// The variables of the row that is being tried or run.
#[derive(Default)]
pub struct Bindings {
    values: Values,
    symbols: [Token; MOST_VARIABLES],
    origin: u32,
}

impl Bindings {
    pub fn symbol(&self, variable: u8) -> &Token {
        &self.symbols[usize::from(variable) % MOST_VARIABLES]
    }

    /// The cells that the pattern covers, without the word's edges, if it matches with its anchor here.
    pub fn matches(
        &mut self,
        schemes: &Schemes,
        pattern: &Pattern,
        word: &Word,
        anchor: CellId,
    ) -> Result<Option<Stretch>, Failure> {
        let first = word.back(anchor, pattern.anchor);
        let (mut last, mut id) = (first, first);
        for (at, element) in (0..).zip(&pattern.elements) {
            let cell = &word[id];
            if !self.admits(schemes, element, &cell.token).ok_or(Failure::Arithmetic)? {
                return Ok(None);
            }
            if at == pattern.origin {
                self.origin = cell.token.origin;
            }
            (last, id) = (id, cell.next);
        }
        for guard in &pattern.guards {
            let holds = self.values.of(&guard.value).and_then(|value| self.values.passes(&guard.test, value));
            if !holds.ok_or(Failure::Arithmetic)? {
                return Ok(None);
            }
        }
        Ok(Some(word.covered(first, last, pattern.elements.len())))
    }

    /// As [`Self::matches`], but a failed try leaves the row's sets as they were.
    pub fn tries(
        &mut self,
        schemes: &Schemes,
        pattern: &Pattern,
        word: &Word,
        anchor: CellId,
    ) -> Result<Option<Stretch>, Failure> {
        let before = self.values;
        let found = self.matches(schemes, pattern, word, anchor)?;
        if found.is_none() {
            self.values = before;
        }
        Ok(found)
    }

    #[inline(always)]
    fn admits(&mut self, schemes: &Schemes, element: &Element, token: &Token) -> Option<bool> {
        match *element {
            Element::Symbol(symbol, ref tests) => {
                Some(symbol == token.symbol && self.values.all_pass(tests, &token.indexes)?)
            }
            Element::Word { table, ref tests } => match schemes.tables_of(token.symbol) {
                [(only, indexes)] => Some(*only == table && self.values.all_pass(tests, indexes)?),
                cells => self.admits_word(cells, table, tests),
            },
            _ => Some(self.admits_variable(schemes, element, token)),
        }
    }

    #[inline(never)]
    fn admits_variable(&mut self, schemes: &Schemes, element: &Element, token: &Token) -> bool {
        match *element {
            Element::Bind { variable, alphabet } => {
                self.symbols[usize::from(variable) % MOST_VARIABLES] = *token;
                is_in(&schemes.unit.alphabets[alphabet as usize], token.symbol)
            }
            Element::Same { variable } => {
                let bound = self.symbol(variable);
                (bound.symbol, bound.indexes) == (token.symbol, token.indexes)
            }
            _ => false,
        }
    }

    /// A word may stand in several cells. The first that fits binds the numbers, and sets gather
    /// the values of all that fit with those numbers.
    fn admits_word(&mut self, cells: &[(u32, Indexes)], table: u32, tests: &[Test]) -> Option<bool> {
        let mut found: Option<Values> = None;
        for (_, indexes) in cells.iter().filter(|cell| cell.0 == table) {
            let mut trial = self.values;
            if !trial.all_pass(tests, indexes)? {
                continue;
            }
            let found = found.get_or_insert(trial);
            let differs =
                |test: &Test| matches!(*test, Test::BindNumber(at) if *found.at(at) != *trial.at(at));
            if !tests.iter().any(differs) {
                for test in tests {
                    if let Test::BindSet(variable) | Test::Narrows(variable) = *test {
                        *found.at(variable) |= *trial.at(variable);
                    }
                }
            }
        }
        self.values = found.unwrap_or(self.values);
        Some(found.is_some())
    }

    /// Appends a right side to `tokens`, which may grow to `room` of them.
    #[inline]
    pub fn build(
        &self,
        schemes: &Schemes,
        outputs: &[Output],
        tokens: &mut Vec<Token>,
        room: usize,
    ) -> Result<(), Failure> {
        for output in outputs {
            match *output {
                Output::Symbol(symbol, ref indexes) => {
                    tokens.push(Token::new(symbol, self.origin as usize));
                    if let Some(token) = tokens.last_mut() {
                        self.compute(indexes, &mut token.indexes)?;
                    }
                }
                Output::Word { table, ref indexes } => {
                    let mut wanted = Indexes::default();
                    self.compute(indexes, &mut wanted)?;
                    let word =
                        word_at(schemes, table, &wanted).ok_or(Failure::NoWord { table, indexes: wanted })?;
                    tokens.push(Token::new(word, self.origin as usize));
                }
                _ => self.copy(schemes, output, tokens, room)?,
            }
        }
        Ok(())
    }

    /// Appends a variable's symbol, or a repetition.
    #[inline(never)]
    fn copy(
        &self,
        schemes: &Schemes,
        output: &Output,
        tokens: &mut Vec<Token>,
        room: usize,
    ) -> Result<(), Failure> {
        if let &Output::Variable(variable) = output {
            tokens.push(*self.symbol(variable));
        }
        let Output::Repeated(items, count) = output else { return Ok(()) };
        let Ok(count @ 1..) = usize::try_from(self.values.of(count).ok_or(Failure::Arithmetic)?) else {
            return Ok(());
        };
        let start = tokens.len();
        self.build(schemes, items, tokens, room)?;
        let once = start..tokens.len();
        if once.len().saturating_mul(count) > room.saturating_sub(start) {
            return Err(Failure::Limit(Limit::SchemeLength));
        }
        if !once.is_empty() {
            (1..count).for_each(|_| tokens.extend_from_within(once.clone()));
        }
        Ok(())
    }

    #[inline(always)]
    fn compute(&self, expressions: &[Expression], indexes: &mut Indexes) -> Result<(), Failure> {
        for (index, expression) in indexes.iter_mut().zip(expressions) {
            *index = self.values.of(expression).ok_or(Failure::Arithmetic)?;
        }
        Ok(())
    }
}

#[inline]
pub fn is_in(alphabet: &[(Symbol, Symbol)], symbol: Symbol) -> bool {
    alphabet.iter().any(|&(first, last)| (first..=last).contains(&symbol))
}

/// The first word of a table that has these numbers, and a value from each of these sets.
#[inline]
fn word_at(schemes: &Schemes, table: u32, wanted: &Indexes) -> Option<Symbol> {
    let table = &schemes.unit.tables[table as usize];
    let skipped = match table.indexes.first() {
        Some(IndexKind::Number) => table.cells.partition_point(|cell| cell.indexes[0] < wanted[0]),
        _ => 0,
    };
    let fits = |indexes: &Indexes| {
        let mut pairs = table.indexes.iter().zip(indexes.iter().zip(wanted));
        pairs.all(|(&kind, (a, b))| if kind == IndexKind::Number { a == b } else { a & b != 0 })
    };
    table.cells[skipped..].iter().find(|cell| fits(&cell.indexes))?.words.first().copied()
}
