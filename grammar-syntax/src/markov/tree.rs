//! The tree of a Markov file.

use crate::lines::Name;
use crate::{At, SyntaxError};

#[derive(Debug, Default)]
pub struct File {
    pub statements: Vec<At<Statement>>,
    pub errors: Vec<SyntaxError>,
    /// Whether it has only `pattern -> replacement` lines, where every character is a letter.
    pub is_plain: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    Include(Name),
    Scheme(Name),
    /// A grammatical category and its values.
    Values(Name, Vec<Name>),
    Symbols(Vec<Family>),
    Markers(Vec<Family>),
    Alphabet(Name, Vec<At<Member>>),
    /// Variables, and the alphabet that they range over.
    Variables(Vec<Name>, Name),
    Table(Family, Vec<TableCell>),
    Accept {
        typed: Name,
        written: Name,
    },
    WordsApart,
    Row(Row),
}

/// A name, and what each of its indexes is: `number`, or a category.
#[derive(Clone, Debug, PartialEq)]
pub struct Family {
    pub name: Name,
    pub indexes: Vec<Name>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Member {
    Letters(String),
    Range(String, String),
    Named(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct TableCell {
    pub numbers: Vec<i32>,
    pub values: Vec<Name>,
    /// The first is written, and all are read.
    pub spellings: Vec<Name>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// A classical rule has none, and its left side serves.
    pub label: Option<Side>,
    pub substitutions: Vec<Substitution>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Side {
    pub items: At<Vec<At<Item>>>,
    pub conditions: Vec<At<Condition>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Substitution {
    pub left: Side,
    /// `None` leaves the word unchanged.
    pub right: At<Option<Vec<At<Item>>>>,
    pub stops: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Start,
    End,
    Letters(String),
    Named(Name, Vec<At<Index>>),
    Repeated(Vec<At<Item>>, At<Expression>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Index {
    Any,
    Value(At<Expression>),
    Range(At<Expression>, At<Expression>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    Holds(At<Expression>),
    In(At<Expression>, At<Index>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expression {
    Number(i32),
    Name(String),
    Binary(Operator, Box<[At<Expression>; 2]>),
}

pub(super) fn binary(left: At<Expression>, operator: Operator, right: At<Expression>) -> At<Expression> {
    let (start, end) = (left.span.start, right.span.end);
    At::new(Expression::Binary(operator, Box::new([left, right])), start, end)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
}
