//! A language's phrase grammar.
//!
//! The values of a word or a phrase are one `u64`. Each category has a bit for each of its values and
//! then a spare one, so that a single addition shows whether any category is left without a value.

use serde::{Deserialize, Serialize};

use super::container::Section;
use super::expressions::Tag;
use super::metadata::RuleSource;
use super::wire::{self, Damaged, Put};

/// The symbol of a word that no phrase takes in.
pub const BARE_WORD: u32 = 0;
/// The most children of a rule, and the most items of an expression. Together they fill a `u32`.
pub const MOST_CHILDREN: usize = 16;
/// The most symbols that one-symbol rules may join in a cycle.
pub const MOST_IN_CYCLE: usize = u16::BITS as usize;

/// The relation of a child whose rule names none.
pub const DEPENDENT: &str = "DEP";
/// As a child's relation, this keeps the child out of the graph.
pub const DROPPED: &str = "_";
/// The same, but the head gets the UNL attributes of the child's head word.
pub const ABSORBED: &str = "+";

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Syntax {
    pub categories: Vec<Category>,
    pub symbols: Vec<Symbol>,
    pub tests: Vec<Test>,
    pub rules: Vec<Rule>,
    /// For each attribute of the expressions, the child that it stands for.
    pub forms: Vec<Child>,
    /// The words of expressions other than their heads, folded.
    pub expression_words: Vec<String>,
    /// A word that passes one of these tests meets every restriction.
    pub unrestricted: Vec<u32>,
    /// If given, a word is cut only before an entry with a sign or with one of these tags.
    pub attached: Option<Vec<String>>,
    /// No token starts or ends within an entry that has one of these tags.
    pub whole: Vec<String>,
    /// By [`Factor`].
    pub factors: [f64; 7],
    /// The source map follows the rest in the section, and is read only for traces and trees.
    #[serde(skip)]
    pub sources: Sources,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Sources {
    pub files: Vec<String>,
    /// One for each rule, or none in a stripped bundle.
    pub rules: Vec<RuleSource>,
}

impl Sources {
    pub(crate) fn decode(section: &Section) -> Result<Self, Damaged> {
        let start = section.bytes_at(0)?.1;
        wire::decode(section.get(start, section.len().saturating_sub(start))?)
    }

    pub(crate) fn origin(&self, rule: u32) -> crate::Origin {
        crate::Origin::of(&self.files, self.rules.get(rule as usize), "syntax", rule)
    }
}

impl Syntax {
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        bytes.put_bytes(&wire::encode(self));
        bytes.extend(wire::encode(&self.sources));
        bytes
    }

    pub(crate) fn decode(section: &Section) -> Result<Self, Damaged> {
        wire::decode(section.bytes_at(0)?.0)
    }

    pub(crate) fn is_weighed(&self, factor: Factor) -> bool {
        self.factors[factor as usize] != 1.0
    }

    /// What an entry's frequency weighs: the factor, once for each halving from 255.
    pub(crate) fn frequency_weight(&self, frequency: usize) -> f64 {
        self.factors[Factor::Frequency as usize].powf((256.0 / (frequency + 1) as f64).log2())
    }
}

/// What changes the weight of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Factor {
    Related,
    OptionallyRelated,
    Topic,
    Split,
    Capitals,
    Frequency,
    Joined,
}

impl Factor {
    /// The name of each in a phrase grammar, and its default.
    pub const ALL: [(&str, f64); 7] = [
        ("related", 1.05),
        ("optional", 1.02),
        ("topic", 1.03),
        ("split", 0.5),
        ("capitals", 1.0),
        ("frequency", 1.0),
        ("joined", 1.0),
    ];
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Category {
    pub values: Vec<String>,
    pub first_bit: u32,
    /// The bits of a word or a phrase that names none of the values.
    pub unspecified: u64,
}

impl Category {
    pub fn bits(&self) -> u64 {
        ((1 << self.values.len()) - 1) << self.first_bit
    }
}

/// The bits of all categories.
#[derive(Clone, Copy, Debug, Default)]
pub struct Layout {
    pub values: u64,
    spares: u64,
    pub unspecified: u64,
}

impl Layout {
    pub fn of(categories: &[Category]) -> Self {
        categories.iter().fold(Self::default(), |layout, category| Self {
            values: layout.values | category.bits(),
            spares: layout.spares | 1 << (category.first_bit as usize + category.values.len()),
            unspecified: layout.unspecified | category.unspecified,
        })
    }

    /// Whether each category still has a value.
    #[inline]
    pub fn is_possible(self, values: u64) -> bool {
        (values + self.values) & self.spares == self.spares
    }
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Symbol {
    /// As it is written.
    pub name: String,
    /// Which words are this symbol.
    pub words: Option<Test>,
    /// A one-symbol rule never leads to a lower stratum. The symbols of a cycle share one.
    pub stratum: u32,
    /// One bit that tells it from the others of its stratum.
    pub bit: u16,
    /// Whether some rule may test the head word of such a phrase.
    pub has_tested_head: bool,
    pub is_start: bool,
    pub is_fragment: bool,
}

/// A test of one word.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Test {
    Tag(Tag),
    /// Folded. It is the headword or the text as typed.
    Word(String),
    KindOf(u32),
    /// A regular expression for the text as typed.
    Pattern(String),
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Rule {
    pub parent: u32,
    pub weight: f64,
    pub is_free: bool,
    pub children: Vec<Child>,
    pub head: usize,
    /// Before which child the rest of an expression goes, if the rule is for expressions.
    pub rest: Option<usize>,
    /// The form of an argument that the expression lacks here.
    pub gap: Option<Box<Child>>,
    /// The relation of the phrase, where its parent names none.
    pub relation: Option<String>,
    /// The categories whose agreed values the parent takes.
    pub takes: u64,
    /// The most values that the parent has.
    pub gives: u64,
    /// For the head word.
    pub adds: Vec<Tag>,
}

/// How a child completes an expression that was matched further down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Link {
    /// It fills the gap of the head's expression.
    Filler,
    /// The head fills its gap or, if it has none, is its subject. The relation runs from it to the head.
    Reversed,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Child {
    pub symbol: u32,
    /// The values that it may have.
    pub admits: u64,
    /// The categories in which it agrees with other children.
    pub shares: u64,
    /// Tests of its head word, each with the result that is wanted.
    pub tests: Vec<(u32, bool)>,
    /// Said of the first child of a group, and holds for the group.
    pub is_optional: bool,
    /// Whether it continues the group of the child before it.
    pub is_attached: bool,
    pub argument: Option<u8>,
    pub link: Option<Link>,
    pub relation: Option<String>,
    /// For its head word.
    pub adds: Vec<Tag>,
}
