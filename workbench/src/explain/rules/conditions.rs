//! The items of a node as tests, each a clause whose subject is the node: "has `N`".

use unlc_syntax::At;
use unlc_syntax::rules::{Field, Item, ItemKind, Items, Sign, Term, TermKind, Text};

use super::graph::{self, Graph, indexes, is_feature_choice, is_negated, nodes_of};
use super::shorthand::terms_of;
use crate::explain::prose::{Predicates, any, clauses, code, feature, quoted, regex};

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
pub fn edge(item: &Item) -> Option<&'static str> {
    let ItemKind::Tag(Text::Literal(tag)) = &item.kind else { return None };
    match tag.as_str() {
        "SHEAD" => Some("the start of the sentence"),
        "STAIL" => Some("the end of the sentence"),
        "CHEAD" => Some("the start of a hyper-node"),
        "CTAIL" => Some("the end of a hyper-node"),
        _ => None,
    }
}

/// One test, cut where several can share a verb.
struct Test {
    /// "has the headword", "is a kind of"
    verb: String,
    object: String,
}

fn negative(verb: &str) -> String {
    match (verb.strip_prefix("has"), verb.strip_prefix("is")) {
        (Some(rest), _) => format!("does not have{rest}"),
        (_, rest) => format!("is not{}", rest.unwrap_or_default()),
    }
}

/// Where items stand, which decides what an index among them means.
#[derive(Clone, Copy, PartialEq)]
pub enum Setting {
    /// It names the node.
    Pattern,
    /// It tests which node this is.
    Choice,
    /// It asks for that node's headword.
    Query,
}

impl Graph<'_> {
    /// The clauses for a node's own tests. What a hyper-node contains is not among them.
    pub fn conditions<'t>(
        &self,
        items: impl IntoIterator<Item = &'t At<Item>>,
        setting: Setting,
    ) -> Vec<String> {
        let (mut wanted, mut unwanted) = (Predicates::default(), Predicates::default());
        for item in items {
            if item.sign == Some(Sign::Minus) || item.query && setting != Setting::Query {
                continue;
            }
            match (&item.kind, self.test(item, setting)) {
                (_, Some(test)) if item.sign == Some(Sign::Not) => {
                    unwanted.test(&negative(&test.verb), test.object, true)
                }
                (_, Some(test)) => wanted.test(&test.verb, test.object, false),
                (ItemKind::Terms(terms), _) if is_feature_choice(terms) => terms
                    .iter()
                    .filter_map(|term| self.choice(term, setting))
                    .for_each(|clause| wanted.whole(clause)),
                _ => {}
            }
        }
        [wanted.finish(), unwanted.finish()].concat()
    }

    fn test(&self, item: &Item, setting: Setting) -> Option<Test> {
        let other = |index: &str| match self.name_of_index(index) {
            None if setting == Setting::Query => None,
            name => Some(name.unwrap_or_else(|| format!("{} (which names no node)", code(index)))),
        };
        let (verb, object) = match &item.kind {
            ItemKind::Field(field, text) => {
                let name = field_name(*field);
                match text {
                    Text::Literal(text) if text.is_empty() => ("has".to_owned(), format!("an empty {name}")),
                    Text::Literal(text) => (format!("has the {name}"), field_text(*field, text)),
                    Text::Regex(source) => (format!("has a {name} that matches"), regex(source)),
                    Text::Index(index) => (format!("has the same {name} as"), other(index)?),
                }
            }
            ItemKind::Tag(_) if let Some(place) = edge(item) => ("is".to_owned(), place.to_owned()),
            ItemKind::Tag(Text::Regex(source)) => ("has a feature that matches".to_owned(), regex(source)),
            ItemKind::Tag(Text::Literal(name) | Text::Index(name)) => ("has".to_owned(), code(name)),
            ItemKind::Pair(name, Text::Literal(value)) => ("has".to_owned(), feature(name, Some(value))),
            ItemKind::Pair(name, Text::Regex(source)) => {
                (format!("has a value of {} that matches", code(name)), regex(source))
            }
            ItemKind::Pair(name, Text::Index(index)) => {
                (format!("has a value of {} in common with", code(name)), other(index)?)
            }
            ItemKind::KindOf(synset) => ("is a kind of".to_owned(), code(synset)),
            ItemKind::Index { name, .. } if setting == Setting::Query => {
                ("has the same headword as".to_owned(), other(name)?)
            }
            ItemKind::Index { name, .. } if item.sign == Some(Sign::Not) => ("is".to_owned(), other(name)?),
            ItemKind::Index { part: Some(part), .. } => {
                ("has a headword with part".to_owned(), part.to_string())
            }
            ItemKind::Index { name, .. } if setting == Setting::Choice => {
                ("is".to_owned(), self.name_of_index(name)?)
            }
            _ => return None,
        };
        Some(Test { verb, object })
    }

    fn choice(&self, term: &Term, setting: Setting) -> Option<String> {
        let TermKind::Choice(alternatives) = &term.kind else { return None };
        let setting = if setting == Setting::Query { setting } else { Setting::Choice };
        let lone_test = |items: &Items| match &items[..] {
            [item] if matches!(item.sign, None | Some(Sign::Plus)) => self.test(item, setting),
            _ => None,
        };
        let options = match alternatives.iter().map(lone_test).collect::<Option<Vec<Test>>>() {
            Some(tests) => {
                let mut options = Predicates::default();
                for Test { verb, object } in tests {
                    options.test(&if is_negated(term) { negative(&verb) } else { verb }, object, true);
                }
                match options.finish() {
                    options if is_negated(term) || options.len() == 1 => {
                        return Some(clauses(&options, "and"));
                    }
                    options => options,
                }
            }
            None => {
                let option = |items: &Items| match self.everything(items, setting) {
                    parts if parts.is_empty() => "is anything".to_owned(),
                    parts if parts.len() > 1 => format!("({})", clauses(&parts, "and")),
                    parts => parts.concat(),
                };
                alternatives.iter().map(option).collect()
            }
        };
        Some(match (&options[..], is_negated(term)) {
            ([only], false) => only.clone(),
            ([only], true) => format!("is not a node that {only}"),
            (_, false) => format!("either {}", options.join(" or ")),
            (_, true) => format!("neither {}", options.join(" nor ")),
        })
    }

    /// Tests and contents together, for nodes that the rule does not bind.
    pub fn everything(&self, items: &Items, setting: Setting) -> Vec<String> {
        let contents =
            graph::rows(items).into_iter().map(|row| format!("contains {}", self.unbound_row(row)));
        self.conditions(items, setting).into_iter().chain(contents).collect()
    }

    /// What a negated term rules out, one thing for each of its alternatives.
    pub fn absences(&self, term: &Term) -> Vec<String> {
        let TermKind::Choice(alternatives) = &term.kind else {
            return vec![format!("no {}", self.unbound_term(term))];
        };
        let rows = alternatives.iter().map(|items| self.unbound_row(terms_of(items)));
        rows.map(|row| format!("no {}", row.strip_prefix("a ").unwrap_or(&row))).collect()
    }

    /// A term under a negation, without an article.
    fn unbound_term(&self, term: &Term) -> String {
        match &term.kind {
            TermKind::Node(items) => match clauses(&self.everything(items, Setting::Choice), "and") {
                tests if tests.is_empty() => "node".to_owned(),
                tests => format!("node that {tests}"),
            },
            TermKind::Relation { label, .. } => graph::relation(
                label,
                nodes_of(term).into_iter().map(|items| self.unbound_argument(items)).collect(),
            ),
            TermKind::Choice(alternatives) => {
                format!("case of {}", any(alternatives.iter().map(|items| self.unbound_row(terms_of(items)))))
            }
        }
    }

    fn unbound_row<'t>(&self, terms: impl IntoIterator<Item = &'t At<Term>>) -> String {
        let (mut words, mut follows_node) = (String::new(), false);
        for term in terms {
            let is_node = matches!(term.kind, TermKind::Node(_));
            if !words.is_empty() {
                words += if is_node && follows_node { " right before " } else { " together with " };
            }
            words += &format!("{} {}", if is_negated(term) { "no" } else { "a" }, self.unbound_term(term));
            follows_node = is_node;
        }
        words
    }

    fn unbound_argument(&self, items: &Items) -> String {
        let known = indexes(items).find_map(|index| self.name_of_index(index));
        let tests = self.everything(items, Setting::Pattern);
        let any_node =
            indexes(items).next().map_or("any node".to_owned(), |index| format!("any node {}", code(index)));
        match (known, clauses(&tests, "and")) {
            (known, _) if tests.is_empty() => known.unwrap_or(any_node),
            (Some(name), tests) => format!("{name} (if it {tests})"),
            (None, tests) => format!("{any_node} that {tests}"),
        }
    }
}
