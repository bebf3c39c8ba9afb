//! The tree of a morphology file.

use crate::At;
use crate::lines::Name;

pub type File = crate::lines::File<Statement>;

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    /// A class, and its letters or earlier classes.
    Letters(Name, Vec<Name>),
    /// A placeholder, and each of its texts with the class that calls for it.
    Harmony(Name, Vec<(String, Name)>),
    Accept {
        typed: Name,
        written: Name,
    },
    /// A chain that every paradigm can use.
    Let(Definition),
    Paradigm(Paradigm),
    Stems {
        paradigm: Name,
        stems: Vec<Stem>,
        overrides: Vec<Definition>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Paradigm {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub parent: Option<Name>,
    /// The tags that all its forms have.
    pub tags: Option<Name>,
    pub body: Vec<Definition>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Stem {
    pub lemma: Name,
    pub arguments: Vec<Name>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Definition {
    pub target: Target,
    pub cases: Vec<Case>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    Chain(Name),
    /// Each is tags joined by `;`. The tag `*` stands for every inherited cell.
    Cells(At<Vec<Name>>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    /// `none` has no variant.
    pub variants: Vec<Vec<At<Operation>>>,
    pub conditions: Vec<Condition>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Operation {
    Same,
    AddPrefix(Vec<Piece>),
    AddSuffix(Vec<Piece>),
    RemovePrefix(Vec<Piece>),
    RemoveSuffix(Vec<Piece>),
    Replace { old: Vec<Piece>, new: Vec<Piece>, is_last: bool },
    Whole(String),
    Double,
    Halve,
    Chain(String),
    Cell(String),
    Inherited,
    FirstWord(Vec<At<Operation>>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Text(String),
    Placeholder(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub is_negated: bool,
    pub is_on_lemma: bool,
    /// Whether the pattern must reach the start, and the end.
    pub edges: (bool, bool),
    pub pattern: Vec<Letters>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Letters {
    Text(String),
    Class { name: Name, is_repeated: bool },
}
