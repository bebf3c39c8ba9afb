//! Phrase grammars (APCFG).

mod brackets;
mod rule;

use unlc_syntax::phrases::{self, Statement};
use unlc_syntax::{At, Span};

use self::brackets::Categories;
use super::Collector;
use super::prose::{all, any, code, codes};

pub(super) fn explain(text: &str, other_files: &[&str], collector: &mut Collector<'_>) {
    let file = phrases::parse(text);
    let categories = Categories::declared_in([text].iter().chain(other_files).copied());
    for At { value: statement, span } in &file.statements {
        let Statement::Rule(rule) = statement else {
            collector.offer(*span, || declaration(statement));
            continue;
        };
        // A statement's own span is only its first line.
        let end = rule.alternatives.last().map_or(span.end, |last| last.span.end.max(span.end));
        collector.offer(Span::new(span.start, end), || rule::words(rule, &rule.alternatives, &categories));
        for alternative in rule.alternatives.iter().filter(|_| rule.alternatives.len() > 1) {
            collector.offer(alternative.span, || {
                rule::words(rule, std::slice::from_ref(alternative), &categories)
            });
        }
    }
}

fn declaration(statement: &Statement) -> Option<String> {
    Some(match statement {
        Statement::Category { letter, values, fallback } => format!(
            "**Category** {} has the values {}. A word or phrase that has none of them counts as having {}.\n\n\
             Children of a rule that have {} in their brackets must agree in it.",
            code(letter),
            all(codes(values).chain(fallback.iter().map(|value| code(value)))),
            fallback.as_ref().map_or("them all".to_owned(), |value| code(value)),
            code(letter)
        ),
        Statement::Start(symbols) => format!("**A sentence** may be {}.", any(codes(symbols))),
        Statement::Fragments(symbols) => {
            format!("**A fragment** of a sentence that has no full parse may be {}.", any(codes(symbols)))
        }
        Statement::Unrestricted(tags) => {
            format!("**Words** with {} meet every restriction of the ontology.", any(codes(tags)))
        }
        Statement::Attached(tags) => format!(
            "**Words** are cut only before an entry with {}, which never starts a word, or before one such as \"n't\".",
            any(codes(tags))
        ),
        Statement::Whole(tags) => format!(
            "**No word** starts or ends within an entry with {}, unless that entry directly follows a letter or a digit.",
            any(codes(tags))
        ),
        Statement::Weight(name, factor) => {
            format!("**Multiplies** the weight of a tree by {} for {}.", factor.value, occasion(name)?)
        }
        Statement::Rule(_) => return None,
    })
}

fn occasion(factor: &str) -> Option<&'static str> {
    Some(match factor {
        "related" => "each sense that the ontology links to a sense of a word nearby",
        "optional" => "each sense that has only an optional link to a sense of a word nearby",
        "topic" => "each sense that belongs to the topic of the text",
        "split" => "each cut between two letters of a word",
        "joined" => "each blank within an entry or a numeral",
        "frequency" => "each halving of an entry's frequency, from 255",
        "capitals" => {
            "each entry that is typed without its capital, or with an added one inside the sentence"
        }
        _ => return None,
    })
}
