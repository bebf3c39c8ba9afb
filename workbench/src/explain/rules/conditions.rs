//! The tests of a node, each as a clause whose subject is the node: "has `N`".

use unlc_compiler::variant::Test;
use unlc_syntax::rules::Field;

use super::nodes::Nodes;
use super::pattern::unbound_row;
use crate::explain::prose::{Predicates, clauses, code, feature, quoted, regex};

pub fn field_name(field: Field) -> &'static str {
    match field {
        Field::String => "string",
        Field::Headword => "headword",
        Field::Uw => "UW",
    }
}

pub fn field_text(field: Field, text: &str) -> String {
    if field == Field::String { quoted(text) } else { code(text) }
}

/// The place that an edge marker stands for.
pub fn edge(tag: &str) -> Option<&'static str> {
    match tag {
        "SHEAD" => Some("the start of the sentence"),
        "STAIL" => Some("the end of the sentence"),
        "CHEAD" => Some("the start of a hyper-node"),
        "CTAIL" => Some("the end of a hyper-node"),
        _ => None,
    }
}

/// A test without the groups of one that brackets leave around it.
pub fn lone(test: &Test) -> &Test {
    match test {
        Test::All(tests) | Test::Any(tests) if tests.len() == 1 => lone(&tests[0]),
        _ => test,
    }
}

/// The tests of which one must hold.
pub fn alternatives(test: &Test) -> Vec<&Test> {
    match lone(test) {
        choice @ Test::Any(tests) if !never_holds(choice) => tests.iter().flat_map(alternatives).collect(),
        test => vec![test],
    }
}

/// The tests that must all hold.
fn requirements(test: &Test) -> Vec<&Test> {
    match lone(test) {
        Test::All(tests) => tests.iter().flat_map(requirements).collect(),
        test => vec![test],
    }
}

/// The compiler turns a comparison with an unbound index into a choice of nothing.
fn never_holds(test: &Test) -> bool {
    matches!(test, Test::Any(tests) if tests.is_empty())
}

fn negative(verb: &str) -> String {
    match verb.split_at(verb.find(' ').unwrap_or(verb.len())) {
        ("has", rest) => format!("does not have{rest}"),
        ("contains", rest) => format!("does not contain{rest}"),
        (_, rest) => format!("is not{rest}"),
    }
}

impl Nodes<'_> {
    /// That all these tests hold: "has `N` and does not have `PL`".
    pub fn conditions<'t>(&self, tests: impl IntoIterator<Item = &'t Test>) -> String {
        clauses(&self.predicates(tests), "and")
    }

    fn predicates<'t>(&self, tests: impl IntoIterator<Item = &'t Test>) -> Vec<String> {
        let (mut wanted, mut unwanted) = (Predicates::default(), Predicates::default());
        for test in tests.into_iter().flat_map(requirements) {
            let (options, is_negated) = match test {
                Test::Not(inner) => {
                    (alternatives(inner).into_iter().filter(|test| !never_holds(test)).collect(), true)
                }
                _ => (alternatives(test), false),
            };
            match options.iter().map(|test| self.elementary(test)).collect::<Option<Vec<_>>>().as_deref() {
                Some(parts) if is_negated => {
                    for (verb, object) in parts {
                        unwanted.test(&negative(verb), object.clone(), true);
                    }
                }
                Some([(verb, object)]) => wanted.test(verb, object.clone(), false),
                Some(parts) => {
                    let mut options = Predicates::default();
                    parts.iter().for_each(|(verb, object)| options.test(verb, object.clone(), true));
                    wanted.whole(choice(&options.finish(), false));
                }
                None => {
                    let options: Vec<String> = options.iter().map(|test| self.option(test)).collect();
                    wanted.whole(choice(&options, is_negated));
                }
            }
        }
        [wanted.finish(), unwanted.finish()].concat()
    }

    fn option(&self, test: &Test) -> String {
        match &self.predicates([test])[..] {
            [] => "is anything".to_owned(),
            [only] => only.clone(),
            parts => format!("({})", clauses(parts, "and")),
        }
    }

    /// A test that is not made of others, as a verb that several can share and its object.
    fn elementary(&self, test: &Test) -> Option<(String, String)> {
        Some(match test {
            Test::Name(tag) if let Some(place) = edge(tag) => ("is".to_owned(), place.to_owned()),
            Test::Name(name) => ("has".to_owned(), code(name)),
            Test::Pair(name, value) => ("has".to_owned(), feature(name, Some(value))),
            Test::Text(field, text) if text.is_empty() => {
                ("has".to_owned(), format!("an empty {}", field_name(*field)))
            }
            Test::Text(field, text) => (format!("has the {}", field_name(*field)), field_text(*field, text)),
            Test::KindOf(synset) => ("is a kind of".to_owned(), code(synset)),
            Test::TextRegex(field, source) => {
                (format!("has a {} that matches", field_name(*field)), regex(source))
            }
            Test::NameRegex(source) => ("has a feature that matches".to_owned(), regex(source)),
            Test::ValueRegex(name, source) => {
                (format!("has a value of {} that matches", code(name)), regex(source))
            }
            Test::SameValue(name, other) => {
                (format!("has a value of {} in common with", code(name)), self.name(*other))
            }
            Test::SameText(field, other) => {
                (format!("has the same {} as", field_name(*field)), self.name(*other))
            }
            Test::Is(other) => ("is".to_owned(), self.name(*other)),
            Test::HasPart(part) => ("has a headword with part".to_owned(), part.wrapping_add(1).to_string()),
            Test::Contains(pattern) => ("contains".to_owned(), format!("a {}", unbound_row(self, pattern))),
            _ if never_holds(test) => {
                ("has".to_owned(), "a test that never holds (its index names no node)".to_owned())
            }
            Test::Not(_) | Test::All(_) | Test::Any(_) => return None,
        })
    }
}

fn choice(options: &[String], is_negated: bool) -> String {
    match (options, is_negated) {
        ([only], false) => only.clone(),
        ([only], true) => format!("is not a node that {only}"),
        (_, false) => format!("either {}", options.join(" or ")),
        (_, true) => format!("neither {}", options.join(" nor ")),
    }
}
