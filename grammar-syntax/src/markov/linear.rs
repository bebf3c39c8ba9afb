//! Converts classical rules to the rows of a linear scheme.

use super::tree::{Item, Row, Statement, Substitution};
use crate::At;
use crate::lines::quoted;

/// The file with each classical rule as a row whose label is its left side. Comments stay.
pub fn to_linear(text: &str) -> String {
    let file = super::parse(text);
    let mut converted = if file.is_plain {
        "variables z in any  # A declaration opens the full notation.\n".to_owned()
    } else {
        String::new()
    };
    let mut copied = 0;
    for statement in &file.statements {
        let Statement::Row(Row { label: None, substitutions }) = &statement.value else { continue };
        converted += &text[copied..statement.span.start];
        converted.extend(substitutions.iter().map(|rule| row(text, rule, file.is_plain)));
        copied = statement.span.end;
    }
    converted + &text[copied..]
}

fn row(text: &str, rule: &Substitution, is_plain: bool) -> String {
    let respelt = |items: &[At<Item>]| match items.first().map(|item| &item.value) {
        Some(Item::Letters(letters)) => quoted(letters),
        Some(_) => "^".to_owned(),
        None => "nothing".to_owned(),
    };
    let [left, right] = if is_plain {
        [respelt(&rule.left.items), respelt(rule.right.as_deref().unwrap_or_default())]
    } else {
        [rule.left.items.span, rule.right.span].map(|span| text[span.range()].to_owned())
    };
    let conditions: Vec<&str> =
        rule.left.conditions.iter().map(|condition| &text[condition.span.range()]).collect();
    let keyword = if conditions.is_empty() { "" } else { " where " };
    let stop = if rule.stops { " stop" } else { "" };
    format!("{left}{keyword}{}: {left} -> {right}{stop}", conditions.join(", "))
}
