//! The syntax tree of an ontology file.

use crate::At;
use crate::lines::Name;
use crate::phrases::Symbol;

pub type File = crate::lines::File<Statement>;

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    /// `form` ties the attribute to a phrase and its tags.
    Attribute {
        name: Name,
        form: Option<At<Symbol>>,
    },
    Synset(Synset),
    Link {
        kind: LinkKind,
        from: Name,
        to: Vec<Name>,
    },
    /// The domain of the synsets below.
    Domain(Name),
    /// The language of the expressions and attributes below.
    Language(Name),
    /// A word that starts the expressions of another language.
    Marker {
        word: Name,
        language: Name,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LinkKind {
    Hypernym,
    Parts,
    OptionalParts,
    Associations,
    OptionalAssociations,
}

impl LinkKind {
    pub const SPELLINGS: [(&str, Self); 6] = [
        ("hypernym", Self::Hypernym),
        ("common", Self::Hypernym),
        ("parts", Self::Parts),
        ("optional_parts", Self::OptionalParts),
        ("associations", Self::Associations),
        ("optional_associations", Self::OptionalAssociations),
    ];
}

#[derive(Clone, Debug, PartialEq)]
pub struct Synset {
    pub name: Name,
    /// Other names, all digits, such as WordNet's.
    pub numbers: Vec<Name>,
    pub hypernyms: Vec<Name>,
    pub description: Option<Name>,
    pub expressions: Vec<At<Expression>>,
    pub restrictions: Vec<At<Restriction>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expression {
    pub language: Option<Name>,
    pub parts: Vec<Part>,
}

/// One item, or several in brackets.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub items: Vec<At<Item>>,
    pub is_bracketed: bool,
    pub is_optional: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Word { text: String, is_head: bool, is_quoted: bool },
    Argument { number: u8, attribute: Name },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Restriction {
    pub number: u8,
    pub relation: Option<Name>,
    /// The argument is a kind of one of these. None at all admits anything.
    pub kinds: Vec<Name>,
}
