//! The syntax tree of a phrase grammar.

use crate::At;
use crate::lines::Name;

pub type File = crate::lines::File<Statement>;

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    /// `fallback` is the value of whatever names none.
    Category {
        letter: Name,
        values: Vec<Name>,
        fallback: Option<Name>,
    },
    Start(Vec<Name>),
    Fragments(Vec<Name>),
    Unrestricted(Vec<Name>),
    Attached(Vec<Name>),
    Whole(Vec<Name>),
    Weight(Name, At<f64>),
    Rule(Rule),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub parent: Symbol,
    pub relation: Option<Name>,
    pub is_free: bool,
    pub weight: Option<At<f64>>,
    pub alternatives: Vec<At<Vec<Element>>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Element {
    /// One child, or several in brackets that stay together.
    Group { children: Vec<At<Child>>, is_optional: bool },
    /// `...`, the rest of an expression.
    Rest(At<()>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Child {
    pub is_head: bool,
    pub argument: Option<u8>,
    /// `~NP`: a gap in a rule with `...`, and what fills one in any other.
    pub is_displaced: bool,
    pub symbol: Symbol,
    pub relation: Option<Name>,
    /// `:~obj`
    pub is_reversed: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Symbol {
    pub name: At<Term>,
    pub items: Vec<At<Item>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Bare(String),
    /// `<name>`, without the brackets.
    Concept(String),
    Word(String),
    /// `"/…/"`, without the quotes and slashes.
    Pattern(String),
}

/// What stands in a symbol's brackets.
#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    /// `*`: the values of the head.
    Inherit,
    /// Variables, a value, or a test of the head word.
    Test {
        term: Term,
        value: Option<String>,
        is_negated: bool,
    },
    Add {
        name: String,
        value: Option<String>,
    },
}

impl Term {
    /// As it is written.
    pub fn spelling(&self) -> String {
        match self {
            Self::Bare(name) => name.clone(),
            Self::Concept(name) => format!("<{name}>"),
            Self::Pattern(source) => format!("\"/{source}/\""),
            Self::Word(text) => crate::lines::quoted(text),
        }
    }
}
