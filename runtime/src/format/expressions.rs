//! How one language words the synsets, indexed by head word for analysis and by synset for generation.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::container::Section;
use super::dictionary::folded;
use super::indexed::{self, BODY};
use super::key_index::{KeyIndex, KeyIndexBuilder, Posting};
use super::metadata::RuleSource;
use super::wire::{self, Damaged, Put};

/// The number of the argument that is the subject.
pub const SUBJECT: u8 = 0;
/// The relations that tie an expression's own words to an argument or to the head, in generation.
pub const BEFORE: &str = "BEFORE";
pub const AFTER: &str = "AFTER";

/// The relation of an argument for which the ontology names none.
pub fn unnamed_relation(number: u8) -> String {
    format!("ARG{number}")
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Expression {
    /// The synset's name.
    pub synset: String,
    pub head: String,
    pub groups: Vec<Group>,
    /// How many of the groups stand before the head.
    pub before_head: usize,
    /// What the synset says of its arguments.
    pub frame: Vec<Argument>,
    pub source: Option<RuleSource>,
}

/// Items that stay together. At most one is an argument.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Group {
    pub items: Vec<Item>,
    pub is_optional: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Item {
    Word(String),
    Argument { number: u8, attribute: u32 },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Argument {
    pub number: u8,
    pub relation: Option<String>,
    /// It is a kind of one of these synsets, if there are any.
    pub kinds: Vec<u32>,
}

/// A tag, or an attribute with its value.
pub type Tag = (String, Option<String>);

/// What an attribute asks of an argument.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Form {
    pub tags: Vec<Tag>,
    /// The synset that it is a kind of, where the form's symbol is one.
    pub kind: Option<u32>,
}

impl Group {
    /// The place of its argument among the items, with the argument's number and attribute.
    pub fn argument(&self) -> Option<(usize, u8, u32)> {
        self.items.iter().enumerate().find_map(|(at, item)| match *item {
            Item::Argument { number, attribute } => Some((at, number, attribute)),
            Item::Word(_) => None,
        })
    }
}

impl Item {
    pub fn word(&self) -> Option<&str> {
        if let Self::Word(word) = self { Some(word) } else { None }
    }
}

impl Expression {
    pub fn argument(&self, number: u8) -> Option<&Argument> {
        self.frame.iter().find(|argument| argument.number == number)
    }

    pub fn mentions(&self, number: u8) -> bool {
        self.groups.iter().filter_map(Group::argument).any(|(_, own, _)| own == number)
    }

    /// Whether it only says that a word has a sense, and so needs no rule.
    pub(crate) fn is_plain(&self) -> bool {
        self.groups.is_empty() && self.argument(SUBJECT).is_none()
    }

    /// Whether the head means the synset without the help of other words.
    pub(crate) fn is_one_word(&self) -> bool {
        self.groups.iter().flat_map(|group| &group.items).all(|item| item.word().is_none())
    }
}

/// The section. `forms` has one for each attribute.
pub fn build(
    expressions: impl IntoIterator<Item = Expression>,
    forms: &[Form],
    files: &[String],
) -> Result<Vec<u8>, fst::Error> {
    let (mut bytes, mut heads, mut synsets) =
        (vec![0; BODY], KeyIndexBuilder::default(), KeyIndexBuilder::default());
    for expression in expressions {
        let posting = Posting { record: bytes.len() as u64, rank: 0 };
        heads.add(&folded(&expression.head), posting);
        synsets.add(&expression.synset, posting);
        bytes.put_bytes(&wire::encode(&expression));
    }
    indexed::finish(bytes, [heads, synsets], &(forms, files))
}

pub(crate) struct Expressions {
    section: Arc<Section>,
    heads: KeyIndex,
    synsets: KeyIndex,
    forms: Vec<Form>,
    pub files: Vec<String>,
}

impl Expressions {
    pub fn open(section: Arc<Section>) -> Result<Self, Damaged> {
        let ([heads, synsets], (forms, files)) = indexed::open(&section)?;
        Ok(Self { section, heads, synsets, forms, files })
    }

    pub fn form(&self, attribute: u32) -> Result<&Form, Damaged> {
        self.forms.get(attribute as usize).ok_or(Damaged)
    }

    /// The expressions that this word heads, in the order written.
    pub fn with_head(&self, word: &str) -> Result<Vec<Expression>, Damaged> {
        self.under(&self.heads, &folded(word))
    }

    pub fn of_synset(&self, name: &str) -> Result<Vec<Expression>, Damaged> {
        self.under(&self.synsets, name)
    }

    fn under(&self, index: &KeyIndex, key: &str) -> Result<Vec<Expression>, Damaged> {
        let mut records = Vec::new();
        index.get(&self.section, key, |posting| records.push(posting.record as usize))?;
        records.into_iter().map(|record| wire::decode(self.section.bytes_at(record)?.0)).collect()
    }
}
