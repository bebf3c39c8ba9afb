//! What a mutation may insert. All of it comes from the grammar that is mutated.

use std::collections::BTreeMap;

use unlc_syntax::dictionary::{self, Feature};
use unlc_syntax::rules::{
    self, DEFAULT_NESTING, Directive, Field, Item, ItemKind, Outcome, StatementKind, Step, Term, TermKind,
    Text,
};
use unlc_syntax::{At, SourceKind, Span};

/// Each list is sorted, without repeats.
#[derive(Default)]
pub struct Vocabulary {
    /// The single words that rules make.
    pub words: Vec<String>,
    pub letters: Vec<char>,
    /// Of the relations that rules make.
    pub labels: Vec<String>,
    /// Of those that bring a word with them.
    pub word_labels: Vec<String>,
    /// The names in `order` that are written as tags.
    pub place_tags: Vec<String>,
    /// Those that entries give to each attribute.
    pub values: BTreeMap<String, Vec<String>>,
}

impl Vocabulary {
    pub fn of<'a>(files: impl Iterator<Item = (SourceKind, &'a str)>) -> Self {
        let mut vocabulary = Self::default();
        for (kind, text) in files {
            match kind {
                SourceKind::Rules => vocabulary.read_rules(text),
                SourceKind::Dictionary => vocabulary.read_entries(text),
                _ => {}
            }
        }
        vocabulary.place_tags.retain(|name| name.starts_with(char::is_uppercase));
        vocabulary
    }

    fn read_rules(&mut self, text: &str) {
        for statement in rules::parse(text, DEFAULT_NESTING).statements {
            match statement.kind {
                StatementKind::Rule(rules::Rule { right: Outcome::Rewrite(terms), .. }) => {
                    terms.iter().for_each(|term| self.read_term(term));
                }
                StatementKind::Directive(Directive::Step(Step::Order(places))) => {
                    places.into_iter().flatten().for_each(|name| add(&mut self.place_tags, name.value));
                }
                _ => {}
            }
        }
    }

    fn read_term(&mut self, term: &Term) {
        let is_word = |text: &&str| !text.is_empty() && text.chars().all(char::is_lowercase);
        for word in items(term).filter_map(|item| made_string(item)).filter(is_word) {
            add(&mut self.words, word.to_owned());
            word.chars().for_each(|letter| add(&mut self.letters, letter));
        }
        if let Some((label, _)) = label(term) {
            add(&mut self.labels, label.to_owned());
            if makes_word(term) {
                add(&mut self.word_labels, label.to_owned());
            }
        }
    }

    fn read_entries(&mut self, text: &str) {
        for entry in dictionary::lines(text).filter_map(|line| line.entry.ok()) {
            for feature in &entry.features {
                if let Feature::Pair(attribute, value) = feature.value {
                    add(self.values.entry(attribute.to_owned()).or_default(), value.to_owned());
                }
            }
        }
    }
}

fn add<T: Ord>(sorted: &mut Vec<T>, item: T) {
    if let Err(at) = sorted.binary_search(&item) {
        sorted.insert(at, item);
    }
}

pub fn items(term: &Term) -> impl Iterator<Item = &At<Item>> {
    term.item_lists().into_iter().flatten()
}

pub fn label(term: &Term) -> Option<(&str, Span)> {
    match &term.kind {
        TermKind::Relation { label: At { value: Text::Literal(label), span }, .. } => Some((label, *span)),
        _ => None,
    }
}

pub fn made_string(item: &Item) -> Option<&str> {
    match &item.kind {
        ItemKind::Field(Field::String, Text::Literal(text)) if item.sign != Some(rules::Sign::Minus) => {
            Some(text)
        }
        _ => None,
    }
}

pub fn makes_word(term: &Term) -> bool {
    items(term).filter_map(|item| made_string(item)).any(|text| !text.is_empty())
}
