//! Rule files and tagsets.
//!
//! The compiler resolves a rule into a variant for each of its choices. `pattern` and `changes` word the
//! two sides of a variant, and `normalization` those of an N-rule.

pub(super) mod affixes;
mod changes;
mod conditions;
mod directives;
mod edits;
mod nodes;
mod normalization;
mod pattern;

use unlc_compiler::variant::{TextVariant, Variant};
use unlc_syntax::SourceKind;
use unlc_syntax::rules::{self, Outcome, Rule, StatementKind};

use self::nodes::Nodes;
use super::Collector;
use super::prose::{paragraphs, section};

/// The words for a longer rule would not be read, and take time that grows faster than it does.
const MOST_BYTES: usize = 10_000;

/// How many of the forms that a rule's choices give are put into words.
const MOST_FORMS: usize = 4;

pub(super) fn explain(text: &str, kind: SourceKind, collector: &mut Collector<'_>) {
    for statement in rules::parse(text, rules::DEFAULT_NESTING).statements {
        collector.offer(statement.span, || match &statement.kind {
            StatementKind::Directive(directive) => Some(directives::words(directive)),
            StatementKind::Rule(_) if kind == SourceKind::Tagset => None,
            StatementKind::Rule(_) if statement.span.range().len() > MOST_BYTES => None,
            StatementKind::Rule(rule) => words(rule, kind == SourceKind::Normalization),
            StatementKind::Comment | StatementKind::Invalid => None,
        });
    }
}

/// One form of a rule, in paragraphs.
struct Form {
    finds: String,
    effect: String,
}

/// A rule that the compiler refuses has none.
fn words(rule: &Rule, is_on_text: bool) -> Option<String> {
    // One more shows whether any are left out.
    let most = MOST_FORMS + 1;
    Some(match &rule.right {
        _ if is_on_text => alternatives(&TextVariant::first_of(rule, most)?, normalization::form),
        Outcome::Rewrite(_) => alternatives(&Variant::first_of(rule, most)?, transformation),
        Outcome::Weight(weight) => {
            let weight = u8::try_from(weight.value).ok()?;
            alternatives(&Variant::first_of(rule, most)?, |heading, variant| {
                judgement(heading, variant, weight)
            })
        }
    })
}

fn alternatives<V>(variants: &[V], form: impl Fn(&str, &V) -> Form) -> String {
    let headings = std::iter::once("Finds").chain(["Or finds"; MOST_FORMS - 1]);
    let forms: Vec<Form> = headings.zip(variants).map(|(heading, variant)| form(heading, variant)).collect();
    let mut parts = Vec::new();
    for (at, form) in forms.iter().enumerate() {
        parts.push(form.finds.clone());
        if forms.get(at + 1).is_none_or(|next| next.effect != form.effect) {
            parts.push(form.effect.clone());
        }
    }
    parts.extend(
        (variants.len() > MOST_FORMS).then(|| "Its choices also combine in further ways.".to_owned()),
    );
    paragraphs(parts)
}

fn transformation(heading: &str, variant: &Variant) -> Form {
    let nodes = Nodes::of(variant);
    Form {
        finds: paragraphs([pattern::words(heading, &nodes), pattern::splitting(variant).to_owned()]),
        effect: section("Then", &changes::words(&nodes)),
    }
}

fn judgement(heading: &str, variant: &Variant, weight: u8) -> Form {
    let nodes = Nodes::of(variant);
    let verdict = match weight {
        0 => "forbids it: a choice of words or a firing that would create this is passed over".to_owned(),
        _ => format!("prefers a choice of words or a firing that creates this, with weight {weight} of 255"),
    };
    let effects: Vec<String> = [verdict].into_iter().chain(pattern::markers(&nodes)).collect();
    Form { finds: pattern::words(heading, &nodes), effect: section("Then", &effects) }
}
