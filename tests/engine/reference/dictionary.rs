//! Entries in a list, searched from the top.

use unlc_syntax::dictionary::{self as syntax, Form, Headword};

use super::state::{Feature, Node};

pub struct Entry {
    /// The entry as a node, with its UW's attributes as its last features.
    pub node: Node,
    pub attributes: Vec<String>,
    pub headword_is_regex: bool,
    pub uw_is_regex: bool,
    pub frequency: u16,
    pub priority: u16,
}

pub fn entries(text: &str) -> Vec<Entry> {
    syntax::lines(text).map(|line| entry(&line.entry.unwrap())).collect()
}

fn entry(written: &syntax::Entry<'_>) -> Entry {
    let Headword::Whole(headword @ (Form::Literal(word) | Form::Regex(word))) = written.headword.value else {
        panic!("the reference has no multi-part headwords");
    };
    let uw @ (Form::Literal(meaning) | Form::Regex(meaning)) =
        written.uw.as_deref().copied().unwrap_or(Form::Literal(""));
    let mut pieces = meaning.split(".@");
    let bare = pieces.next().unwrap();
    let attributes: Vec<String> = pieces.map(|name| format!("@{name}")).collect();
    let features = written.features.iter().flat_map(|feature| match &feature.value {
        syntax::Feature::Tag(name) => vec![Feature::Tag((*name).to_owned())],
        syntax::Feature::Pair(name, value) => vec![Feature::Pair((*name).to_owned(), (*value).to_owned())],
        syntax::Feature::RuleSet(set) => set
            .attribute
            .iter()
            .map(|attribute| Feature::Pair(attribute.clone(), set.name.clone()))
            .chain([Feature::Set(set.clone())])
            .collect(),
        syntax::Feature::Part(..) => Vec::new(),
    });
    let features = features.chain(attributes.iter().cloned().map(Feature::Tag)).collect();
    Entry {
        node: Node {
            string: Some(word.to_owned()),
            headword: word.to_owned(),
            uw: bare.to_owned(),
            features,
            ..Node::default()
        },
        attributes,
        headword_is_regex: matches!(headword, Form::Regex(_)),
        uw_is_regex: matches!(uw, Form::Regex(_)),
        frequency: written.frequency,
        priority: written.priority,
    }
}
