//! Rule files and tagsets.
//!
//! `shorthand` gives a rule one plain form for each of its choices, `graph` decides which node is
//! which as the compiler does, and `pattern` and `changes` word the two sides.

pub(super) mod affixes;
mod changes;
mod conditions;
mod directives;
mod edits;
mod graph;
mod normalization;
mod pairing;
mod pattern;
mod shorthand;

use unlc_syntax::rules::{self, Outcome, Rule, StatementKind, Term};
use unlc_syntax::{At, SourceKind};

use self::graph::Graph;
use super::Collector;
use super::prose::{paragraphs, section};

/// The words for a longer rule would not be read, and take time that grows faster than it does.
const MOST_BYTES: usize = 10_000;

/// Bounds the recursion, since scope references can nest terms deeper than the parser allows.
const MOST_BRACKETS: usize = 200;

/// How many of the forms that a rule's choices give are put into words.
const MOST_FORMS: usize = 4;

pub(super) fn explain(text: &str, kind: SourceKind, collector: &mut Collector<'_>) {
    for statement in rules::parse(text, rules::DEFAULT_NESTING).statements {
        collector.offer(statement.span, || match &statement.kind {
            StatementKind::Directive(directive) => Some(directives::words(directive)),
            StatementKind::Rule(_) if kind == SourceKind::Tagset => None,
            StatementKind::Rule(_) if is_too_large(&text[statement.span.range()]) => None,
            StatementKind::Rule(rule) => words(rule, kind == SourceKind::Normalization),
            StatementKind::Comment | StatementKind::Invalid => None,
        });
    }
}

fn is_too_large(rule: &str) -> bool {
    rule.len() > MOST_BYTES || rule.matches(['(', '{']).count() > MOST_BRACKETS
}

/// One form of a rule, in paragraphs.
struct Form {
    finds: String,
    effect: String,
}

fn words(rule: &Rule, is_on_text: bool) -> Option<String> {
    let lefts = shorthand::forms(&shorthand::plain(&rule.left), MOST_FORMS + 1);
    let mut forms = Vec::new();
    for left in lefts.iter().take(MOST_FORMS) {
        let heading = if forms.is_empty() { "Finds" } else { "Or finds" };
        forms.push(match &rule.right {
            Outcome::Rewrite(right) if is_on_text => normalization::form(heading, left, right)?,
            Outcome::Weight(_) if is_on_text => return None,
            Outcome::Rewrite(right) => transformation(heading, left.clone(), shorthand::plain(right))?,
            Outcome::Weight(weight) => judgement(heading, left, weight.value),
        });
    }
    let mut parts = Vec::new();
    for (at, form) in forms.iter().enumerate() {
        parts.push(form.finds.clone());
        if forms.get(at + 1).is_none_or(|next| next.effect != form.effect) {
            parts.push(form.effect.clone());
        }
    }
    parts.extend((lefts.len() > MOST_FORMS).then(|| "Its choices also combine in further ways.".to_owned()));
    Some(paragraphs(parts))
}

fn transformation(heading: &str, mut left: Vec<At<Term>>, mut right: Vec<At<Term>>) -> Option<Form> {
    shorthand::tie_repeated_terms(&mut left, &mut right);
    let mut graph = Graph::of_left(&left);
    let rewrite = pairing::rewrite(&mut graph, &right)?;
    Some(Form {
        finds: paragraphs([pattern::words(heading, &graph), pattern::splitting(&graph)]),
        effect: section("Then", &changes::words(&graph, &rewrite)),
    })
}

fn judgement(heading: &str, left: &[At<Term>], weight: u32) -> Form {
    let graph = Graph::of_left(left);
    let verdict = match weight {
        0 => "forbids it: a choice of words or a firing that would create this is passed over".to_owned(),
        _ => format!("prefers a choice of words or a firing that creates this, with weight {weight} of 255"),
    };
    let effects: Vec<String> = [verdict].into_iter().chain(pattern::markers(&graph)).collect();
    Form { finds: pattern::words(heading, &graph), effect: section("Then", &effects) }
}
