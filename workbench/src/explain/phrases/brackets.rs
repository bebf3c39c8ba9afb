//! Symbols, and the names in their brackets: variables, values and tests of the head word.

use unlc_syntax::phrases::{self, Item, Statement, Symbol, Term};

use crate::explain::prose::{Predicates, any, code, feature, quoted, regex};

/// The letter and the values of each category that is known.
#[derive(Default)]
pub struct Categories(Vec<(char, Vec<String>)>);

/// What one symbol's brackets say.
#[derive(Default)]
pub struct Brackets {
    pub variables: Vec<char>,
    /// Clauses such as "has `ACC`".
    pub tests: Vec<String>,
    /// What its head word gets after the parse.
    pub added: Vec<String>,
    pub inherits: bool,
    /// Whether a name may be a run of variables of categories that are not known.
    pub is_unsure: bool,
}

enum Mention {
    Variable(char),
    /// A category, by its place, and one of its values.
    Value(usize, String),
}

impl Categories {
    pub fn declared_in<'a>(files: impl Iterator<Item = &'a str>) -> Self {
        // A declaration is one line, so the rules need not be parsed.
        let lines = files.flat_map(str::lines).filter(|line| line.trim_start().starts_with("category"));
        let categories = lines.flat_map(|line| phrases::parse(line).statements).filter_map(|statement| {
            let Statement::Category { letter, values, fallback } = statement.value else { return None };
            Some((
                letter.chars().next()?,
                values.into_iter().chain(fallback).map(|value| value.value).collect(),
            ))
        });
        Self(categories.collect())
    }

    /// "`N` (`SG` or `PL`)"
    pub fn describe(&self, letter: char) -> String {
        let values =
            self.0.iter().find(|category| category.0 == letter).into_iter().flat_map(|category| &category.1);
        format!("{} ({})", code(&letter.to_string()), any(values.map(|value| code(value))))
    }

    /// Reads a value, or a run such as `PNc4`.
    fn mentions(&self, name: &str) -> Option<Vec<Mention>> {
        if let Some(at) = self.0.iter().position(|category| category.1.iter().any(|value| value == name)) {
            return Some(vec![Mention::Value(at, name.to_owned())]);
        }
        let (mut mentions, mut rest) = (Vec::new(), name.chars());
        while let Some(letter) = rest.next() {
            let digits: String = rest.clone().take_while(char::is_ascii_digit).collect();
            rest = rest.as_str()[digits.len()..].chars();
            mentions.push(if digits.is_empty() {
                Mention::Variable(self.0.iter().find(|category| category.0 == letter)?.0)
            } else {
                let at = self.0.iter().position(|category| category.0.to_lowercase().eq([letter]))?;
                Mention::Value(at, self.0[at].1.get(digits.parse::<usize>().ok()?.checked_sub(1)?)?.clone())
            });
        }
        Some(mentions)
    }

    /// `others` are the rule's other symbols. Several letters that none of them has as variables are taken for a tag.
    pub fn read(&self, symbol: &Symbol, others: &[&Symbol]) -> Brackets {
        let (mut brackets, mut tests) = (Brackets::default(), Predicates::default());
        let mut values: Vec<Vec<String>> = vec![Vec::new(); self.0.len()];
        for item in &symbol.items {
            match &item.value {
                Item::Inherit => brackets.inherits = true,
                Item::Add { name, value } => brackets.added.push(feature(name, value.as_deref())),
                Item::Test { term: Term::Bare(name), value, is_negated } => {
                    let verb = if *is_negated { "does not have" } else { "has" };
                    let mentions = self.mentions(value.as_ref().unwrap_or(name)).filter(|mentions| {
                        mentions.iter().any(|mention| match mention {
                            Mention::Variable(letter) => {
                                value.is_none()
                                    && !is_negated
                                    && (name.chars().count() == 1 || self.is_shared(*letter, others))
                            }
                            Mention::Value(..) => true,
                        })
                    });
                    let Some(mentions) = mentions else {
                        let is_unsure = self.0.is_empty()
                            && value.is_none()
                            && !is_negated
                            && shares_letter(name, others);
                        brackets.is_unsure |= is_unsure;
                        tests.test(
                            if is_unsure { "fits" } else { verb },
                            feature(name, value.as_deref()),
                            *is_negated,
                        );
                        continue;
                    };
                    for mention in mentions {
                        match mention {
                            Mention::Variable(letter) => brackets.variables.push(letter),
                            Mention::Value(_, value) if *is_negated => {
                                tests.test("has a value other than", code(&value), false)
                            }
                            Mention::Value(category, value) => values[category].push(code(&value)),
                        }
                    }
                }
                Item::Test { term, is_negated, .. } => {
                    let (verb, object) = match term {
                        Term::Concept(name) => ("headed by a kind of", code(name)),
                        Term::Pattern(source) => ("headed by a word that matches", regex(source)),
                        Term::Word(word) | Term::Bare(word) => ("headed by", quoted(word)),
                    };
                    tests.test(
                        &format!("{} {verb}", if *is_negated { "is not" } else { "is" }),
                        object,
                        *is_negated,
                    );
                }
            }
        }
        for options in values.into_iter().filter(|options| !options.is_empty()) {
            match &options[..] {
                [only] => tests.test("has", only.clone(), false),
                _ => tests.whole(format!("has {}", any(options))),
            }
        }
        Brackets { tests: tests.finish(), ..brackets }
    }

    fn is_shared(&self, letter: char, others: &[&Symbol]) -> bool {
        let mut mentions = bare_names(others).filter_map(|name| self.mentions(name)).flatten();
        mentions.any(|mention| matches!(mention, Mention::Variable(other) if other == letter))
    }
}

fn bare_names<'a>(symbols: &[&'a Symbol]) -> impl Iterator<Item = &'a str> {
    symbols.iter().flat_map(|symbol| &symbol.items).filter_map(|item| match &item.value {
        Item::Test { term: Term::Bare(name), value: None, is_negated: false } => Some(name.as_str()),
        _ => None,
    })
}

fn shares_letter(name: &str, others: &[&Symbol]) -> bool {
    bare_names(others).any(|other| other.chars().any(|letter| letter.is_uppercase() && name.contains(letter)))
}

/// What a symbol matches, without its brackets.
pub fn name(symbol: &Symbol) -> String {
    match &symbol.name.value {
        Term::Bare(name) => code(name),
        Term::Concept(name) => format!("a kind of {}", code(name)),
        Term::Word(word) => format!("the word {}", quoted(word)),
        Term::Pattern(source) => format!("a word that matches {}", regex(source)),
    }
}
