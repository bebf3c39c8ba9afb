//! The tags and labels that a rule names, with their places.

use unlc_syntax::rules::{Item, ItemKind, Outcome, Rule, RuleSet, Sign, Term, TermKind, Text};
use unlc_syntax::{At, Span};

use crate::finding::Finding;
use crate::tagset::Tagset;

#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    Tests,
    Runs,
    Produces,
    Removes,
    Label,
    /// In an order, where it is a label or a tag.
    Place,
    /// A synset, which the ontology checks.
    Kind,
}

pub struct Mention {
    pub usage: Use,
    pub name: At<String>,
    pub value: Option<At<String>>,
}

impl Mention {
    /// The name starts the text in `span`, after any signs, and the value ends it.
    fn new(usage: Use, name: &str, value: Option<&str>, span: Span, text: &str) -> Self {
        let written = &text[span.range()];
        let placed = |word: &str, at: Option<usize>| At {
            value: word.to_owned(),
            span: at.map_or(span, |at| Span::new(span.start + at, span.start + at + word.len())),
        };
        Self {
            usage,
            name: placed(name, written.find(name)),
            value: value.map(|value| placed(value, written.rfind(value))),
        }
    }

    pub fn check(&self, tagset: &Tagset) -> Option<Finding> {
        let value = self.value.as_ref().map(|value| (value.as_str(), value.span));
        match self.usage {
            Use::Place if tagset.declares(&self.name) => None,
            Use::Label | Use::Place => tagset.check_relation(&self.name, self.name.span),
            Use::Kind => None,
            _ => tagset.check((&self.name, self.name.span), value),
        }
    }
}

/// Also reports the rule sets in the rule whose clauses overlap.
pub fn in_rule(rule: &Rule, text: &str, findings: &mut Vec<Finding>) -> Vec<Mention> {
    let mut walk = Walk { text, mentions: Vec::new(), findings };
    walk.terms(&rule.left, false);
    if let Outcome::Rewrite(right) = &rule.right {
        walk.terms(right, true);
    }
    walk.mentions
}

pub fn in_rule_set(set: &RuleSet, span: Span, text: &str) -> Vec<Mention> {
    let conditions = set.clauses.iter().flat_map(|clause| &clause.conditions);
    let tested = conditions.map(|condition| {
        Mention::new(Use::Tests, &condition.name, condition.value.value.as_deref(), condition.span, text)
    });
    let names = set
        .attribute
        .iter()
        .chain([&set.name])
        .map(|name| Mention::new(Use::Produces, name, None, span, text));
    names.chain(tested).collect()
}

struct Walk<'a> {
    text: &'a str,
    mentions: Vec<Mention>,
    findings: &'a mut Vec<Finding>,
}

impl Walk<'_> {
    fn terms(&mut self, terms: &[At<Term>], acts: bool) {
        for term in terms {
            match &term.kind {
                TermKind::Node(items) => self.items(items, acts),
                TermKind::Choice(alternatives) => {
                    alternatives.iter().for_each(|items| self.items(items, false))
                }
                TermKind::Relation { label, arguments, .. } => {
                    if let Text::Literal(name) = &label.value {
                        self.mentions.push(Mention::new(Use::Label, name, None, label.span, self.text));
                    }
                    arguments.iter().for_each(|items| self.items(items, acts));
                }
            }
        }
    }

    fn items(&mut self, items: &[At<Item>], acts: bool) {
        for item in items {
            let usage = match item.sign {
                _ if !acts || item.query => Use::Tests,
                Some(Sign::Minus | Sign::Not) => Use::Removes,
                _ => Use::Produces,
            };
            let mut add = |usage, name, value| {
                self.mentions.push(Mention::new(usage, name, value, item.span, self.text))
            };
            match &item.kind {
                ItemKind::Pair(name, Text::Literal(value)) => add(usage, name, Some(value.as_str())),
                ItemKind::Tag(Text::Literal(name)) | ItemKind::Pair(name, _) => add(usage, name, None),
                ItemKind::KindOf(synset) => add(Use::Kind, synset, None),
                ItemKind::Run(name) => add(Use::Runs, name, None),
                ItemKind::Terms(terms) => self.terms(terms, acts),
                ItemKind::RuleSet(set) => {
                    self.mentions.extend(in_rule_set(set, item.span, self.text));
                    self.findings.extend(super::overlapping_clauses(set));
                }
                _ => {}
            }
        }
    }
}
