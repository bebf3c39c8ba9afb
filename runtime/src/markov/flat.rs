//! A quicker form of the commonest rules: those whose indexes are single numbers, tested against fixed
//! ranges and written with a fixed offset. Any other rule goes through `matcher`.

use super::word::{CellId, Stretch, Token, Word};
use crate::format::scheme::{
    Element, Expression, FIRST_DECLARED, Guard, IndexKind, Indexes, MOST_VARIABLES, Operator, Output, Row,
    Symbol, Test, Unit,
};

/// Beyond the variables, one slot takes the indexes that no variable does, and one stays zero.
const UNUSED: u8 = MOST_VARIABLES as u8;
const ZERO: u8 = UNUSED + 1;
const SLOTS: usize = MOST_VARIABLES * 2;

/// The table and the number of each word that stands in just one cell.
pub type Places = [(u32, i32)];

pub struct FlatRule {
    probes: Box<[Probe]>,
    emits: Box<[Emit]>,
    anchor: u32,
    origin: usize,
}

struct Probe {
    /// A symbol, or the number of a table.
    wanted: u32,
    is_word: bool,
    range: (i32, i32),
    variable: u8,
}

struct Emit {
    symbol: Symbol,
    variable: u8,
    offset: i32,
    /// For a word, the table's words from the number `-offset` on.
    words: Box<[Symbol]>,
}

pub fn places(memberships: &[Vec<(u32, Indexes)>]) -> Vec<(u32, i32)> {
    let place = |cells: &Vec<(u32, Indexes)>| {
        if let [(table, indexes)] = cells[..] { (table, indexes[0]) } else { (u32::MAX, 0) }
    };
    memberships.iter().map(place).collect()
}

impl FlatRule {
    pub fn new(unit: &Unit, places: &Places, row: &Row) -> Option<Self> {
        let [substitution] = &row.substitutions[..] else { return None };
        let mut probes = row
            .label
            .elements
            .iter()
            .map(|element| probe(unit, places, element))
            .collect::<Option<Box<[_]>>>()?;
        for guard in &row.label.guards {
            let Guard {
                value: Expression::Variable(variable),
                test: Test::Between(Expression::Constant(low), Expression::Constant(high)),
            } = *guard
            else {
                return None;
            };
            let range = &mut probes.iter_mut().find(|probe| probe.variable == variable)?.range;
            *range = (range.0.max(low), range.1.min(high));
        }
        let outputs = substitution.right.as_ref().filter(|_| substitution.left.is_none())?;
        let emits = outputs.iter().map(|output| emit(unit, output)).collect::<Option<_>>()?;
        Some(Self { probes, emits, anchor: row.label.anchor, origin: row.label.origin as usize })
    }

    /// The match at an anchor, with its replacement in `tokens`. The outer `None` leaves a failure of
    /// arithmetic or of a table to `matcher`, which can explain it.
    #[inline(never)]
    pub fn apply(
        &self,
        places: &Places,
        word: &Word,
        anchor: CellId,
        tokens: &mut Vec<Token>,
    ) -> Option<Option<Stretch>> {
        let first = word.back(anchor, self.anchor);
        let (mut values, mut origin, mut last, mut id) = ([0; SLOTS], 0, first, first);
        for (at, probe) in self.probes.iter().enumerate() {
            let cell = &word[id];
            let (found, value) = match probe.is_word {
                true => places
                    .get(cell.token.symbol.wrapping_sub(FIRST_DECLARED) as usize)
                    .copied()
                    .unwrap_or((u32::MAX, 0)),
                false => (cell.token.symbol, cell.token.indexes[0]),
            };
            if (found != probe.wanted) | (value < probe.range.0) | (value > probe.range.1) {
                return Some(None);
            }
            values[usize::from(probe.variable) % SLOTS] = value;
            origin = if at == self.origin { cell.token.origin } else { origin };
            (last, id) = (id, cell.next);
        }
        let mut is_sound = true;
        tokens.clear();
        tokens.extend(self.emits.iter().map(|emit| {
            let (value, overflows) = values[usize::from(emit.variable) % SLOTS].overflowing_add(emit.offset);
            let word = emit.words.get(value as usize);
            is_sound &= !overflows & (word.is_some() | emit.words.is_empty());
            let (symbol, index) = word.map_or((emit.symbol, value), |&word| (word, 0));
            Token { symbol, origin, indexes: [index, 0, 0, 0, 0, 0] }
        }));
        is_sound.then(|| Some(word.covered(first, last, self.probes.len())))
    }
}

fn probe(unit: &Unit, places: &Places, element: &Element) -> Option<Probe> {
    let (wanted, is_word, tests) = match element {
        Element::Symbol(symbol, tests) => (*symbol, false, tests),
        Element::Word { table, tests } => {
            let mut words = unit.tables.get(*table as usize)?.cells.iter().flat_map(|cell| &cell.words);
            let is_placed = |word: &Symbol| {
                places.get(word.wrapping_sub(FIRST_DECLARED) as usize).is_some_and(|place| place.0 == *table)
            };
            (Some(*table).filter(|_| words.all(is_placed))?, true, tests)
        }
        Element::Bind { .. } | Element::Same { .. } => return None,
    };
    let (range, variable) = match tests[..] {
        [] | [Test::Any] => ((i32::MIN, i32::MAX), UNUSED),
        [Test::BindNumber(variable)] => ((i32::MIN, i32::MAX), variable),
        [Test::Equals(Expression::Constant(value))] => ((value, value), UNUSED),
        [Test::Between(Expression::Constant(low), Expression::Constant(high))] => ((low, high), UNUSED),
        _ => return None,
    };
    Some(Probe { wanted, is_word, range, variable })
}

fn emit(unit: &Unit, output: &Output) -> Option<Emit> {
    let sum = |indexes: &[Expression]| match *indexes {
        [] => Some((ZERO, 0)),
        [Expression::Constant(value)] => Some((ZERO, value)),
        [Expression::Variable(variable)] => Some((variable, 0)),
        [Expression::Binary(Operator::Add, ref operands)] => match **operands {
            [Expression::Variable(variable), Expression::Constant(offset)] => Some((variable, offset)),
            _ => None,
        },
        _ => None,
    };
    match output {
        Output::Symbol(symbol, indexes) => sum(indexes).map(|(variable, offset)| Emit {
            symbol: *symbol,
            variable,
            offset,
            words: Box::default(),
        }),
        Output::Word { table, indexes } => {
            let table =
                unit.tables.get(*table as usize).filter(|table| table.indexes == [IndexKind::Number])?;
            let ((variable, offset), low) = (sum(indexes)?, table.cells.first()?.indexes[0]);
            let counted = table.cells.iter().zip(i64::from(low)..).take(u8::MAX.into());
            let words = counted.map_while(|(cell, number)| {
                cell.words.first().copied().filter(|_| number == cell.indexes[0].into())
            });
            Some(Emit { symbol: 0, variable, offset: offset.checked_sub(low)?, words: words.collect() })
        }
        Output::Variable(_) | Output::Repeated(..) => None,
    }
}
