//! Compiled Markov schemes. A section is one [`Unit`], with every scheme that shares its symbols.
//!
//! The enums that the matcher turns on are `repr(u8)`, since a tag that hides in a niche is slow to read.

use serde::{Deserialize, Serialize};

use super::metadata::RuleSource;

/// A letter's code point, or [`FIRST_DECLARED`] more than a place in [`Unit::symbols`].
pub type Symbol = u32;

pub const FIRST_DECLARED: Symbol = char::MAX as u32 + 1;
/// What lies beyond both ends of a word.
pub const OUTSIDE: Symbol = FIRST_DECLARED;
pub const START: Symbol = FIRST_DECLARED + 1;
pub const END: Symbol = FIRST_DECLARED + 2;

/// The symbols of the numeral model, which every unit for numerals declares first.
pub mod model {
    use super::{END, Symbol};

    pub const MINUS: Symbol = END + 1;
    pub const POINT: Symbol = END + 2;
    pub const CLOSE: Symbol = END + 3;
    pub const DIGIT: Symbol = END + 4;
    pub const PLACE: Symbol = END + 5;
    pub const SCALE: Symbol = END + 6;

    /// The marker whose indexes hold a numeral's grammatical meaning.
    pub const FORM: &str = "form";
    /// The schemes into the model and out of it.
    pub const SCHEMES: [&str; 2] = ["parse", "spell"];
}

pub const MOST_INDEXES: usize = 6;
/// A row has at most this many variables over indexes, and as many over symbols.
pub const MOST_VARIABLES: usize = 16;

/// Each is a number, or a set of a category's values as bits.
pub type Indexes = [i32; MOST_INDEXES];

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Unit {
    pub symbols: Vec<Family>,
    pub categories: Vec<Category>,
    /// Each is ranges of symbols, both ends included.
    pub alphabets: Vec<Vec<(Symbol, Symbol)>>,
    pub tables: Vec<Table>,
    /// An automaton from spellings to symbols.
    pub spellings: Vec<u8>,
    pub schemes: Vec<Scheme>,
    /// With `sources`, the source map. `--strip` empties both.
    pub files: Vec<String>,
    pub sources: Vec<RuleSource>,
}

impl Unit {
    pub fn family(&self, symbol: Symbol) -> Option<&Family> {
        self.symbols.get(symbol.checked_sub(FIRST_DECLARED)? as usize)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Family {
    pub name: String,
    pub indexes: Vec<IndexKind>,
    /// Input never holds a marker.
    pub is_marker: bool,
    /// In a numeral, two such words always have a blank or a sign between them.
    pub stands_apart: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum IndexKind {
    Number,
    Category(u32),
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Category {
    pub name: String,
    pub values: Vec<String>,
}

impl Category {
    pub const MOST_VALUES: usize = 31;

    pub fn all(&self) -> i32 {
        i32::MAX >> Self::MOST_VALUES.saturating_sub(self.values.len())
    }

    pub fn named(&self, set: i32) -> impl Iterator<Item = &str> {
        (0..).zip(&self.values).filter(move |(bit, _)| set >> bit & 1 != 0).map(|(_, value)| value.as_str())
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Table {
    pub name: String,
    pub indexes: Vec<IndexKind>,
    /// If the first index is a number, they are sorted by it.
    pub cells: Vec<TableCell>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct TableCell {
    pub indexes: Indexes,
    /// The symbol that is written, then the others that are accepted.
    pub words: Vec<Symbol>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Scheme {
    pub name: String,
    pub rows: Vec<Row>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Row {
    /// Its place in [`Unit::sources`].
    pub source: u32,
    pub label: Pattern,
    pub substitutions: Vec<Substitution>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Substitution {
    /// `None` where the label was found.
    pub left: Option<Pattern>,
    /// `None` leaves the word unchanged.
    pub right: Option<Vec<Output>>,
    pub stops: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Pattern {
    pub elements: Vec<Element>,
    pub guards: Vec<Guard>,
    /// The element that should be rarest in words. The pattern is tried only where that stands.
    pub anchor: u32,
    /// The element whose place in the input the replacement inherits, for errors.
    pub origin: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[repr(u8)]
pub enum Element {
    Symbol(Symbol, Vec<Test>),
    Word { table: u32, tests: Vec<Test> },
    Bind { variable: u8, alphabet: u32 },
    Same { variable: u8 },
}

/// A test of one index, or of the value in a [`Guard`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[repr(u8)]
pub enum Test {
    Any,
    BindNumber(u8),
    BindSet(u8),
    Equals(Expression),
    Between(Expression, Expression),
    Overlaps(Expression),
    /// The variable keeps the values that the set has too, and must keep some.
    Narrows(u8),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Guard {
    pub value: Expression,
    pub test: Test,
}

#[derive(Debug, Serialize, Deserialize)]
#[repr(u8)]
pub enum Output {
    Symbol(Symbol, Vec<Expression>),
    Word { table: u32, indexes: Vec<Expression> },
    Variable(u8),
    Repeated(Vec<Output>, Expression),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[repr(u8)]
pub enum Expression {
    Constant(i32),
    Variable(u8),
    Binary(Operator, Box<[Expression; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    And,
    Or,
    Intersection,
    Union,
}

impl Operator {
    /// `None` on overflow and on division by zero. A comparison gives 1 or 0.
    #[inline]
    pub fn apply(self, a: i32, b: i32) -> Option<i32> {
        Some(match self {
            Self::Add => a.checked_add(b)?,
            Self::Subtract => a.checked_sub(b)?,
            Self::Multiply => a.checked_mul(b)?,
            Self::Divide => a.checked_div_euclid(b)?,
            Self::Remainder => a.checked_rem_euclid(b)?,
            Self::Equal => (a == b).into(),
            Self::Unequal => (a != b).into(),
            Self::Less => (a < b).into(),
            Self::AtMost => (a <= b).into(),
            Self::Greater => (a > b).into(),
            Self::AtLeast => (a >= b).into(),
            Self::And => (a != 0 && b != 0).into(),
            Self::Or => (a != 0 || b != 0).into(),
            Self::Intersection => a & b,
            Self::Union => a | b,
        })
    }
}
