//! A trace as text for people.

mod rivals;

use std::fmt::{self, Display, Formatter};

use unlc_runtime::trace::{Change, Event, NodeName, Restriction};
use unlc_runtime::{Origin, SchemeStep};

use crate::Quoted;

/// Each event on its lines. Firings are numbered from the start of their sentence or graph.
pub fn readable(events: &[Event]) -> impl Display {
    fmt::from_fn(move |f| {
        let mut step = 0;
        events.iter().try_for_each(|event| write_event(f, event, &mut step))
    })
}

/// One step of a Markov scheme, with the word that it left.
pub fn scheme_step(SchemeStep { number, rule, word, .. }: &SchemeStep) -> impl Display {
    fmt::from_fn(move |f| writeln!(f, "{number:>4}  {rule}  {}\n      {word}", rule.excerpt()))
}

fn write_event(f: &mut Formatter<'_>, event: &Event, step: &mut usize) -> fmt::Result {
    match event {
        Event::Normalize { rule, before, after, .. } => {
            writeln!(f, "normalize {}\n        {} → {}", cited(rule), Quoted(before), Quoted(after))
        }
        Event::Sentence { text, .. } => {
            *step = 0;
            writeln!(f, "analyze {}", Quoted(text))
        }
        Event::Graph { graph, .. } => {
            *step = 0;
            writeln!(f, "generate {}", graph.to_string().trim_end().replace('\n', " "))
        }
        Event::Expression { expression, synset, is_used, restrictions, .. } => {
            let verdict = if *is_used { "" } else { ", not used" };
            writeln!(f, "  expression of {synset}{verdict}: {}", cited(expression))?;
            restrictions.iter().try_for_each(|Restriction { number, kinds, words, .. }| {
                let quoted: Vec<String> = words.iter().map(|word| Quoted(word).to_string()).collect();
                let words = if words.is_empty() {
                    "no word".to_owned()
                } else {
                    format!("only {}", quoted.join(", "))
                };
                writeln!(f, "        argument {number} is a kind of {}: {words}", kinds.join(" or "))
            })
        }
        Event::Parse { trees, .. } => rivals::write(f, trees),
        Event::Word { node, uw, features, entry, .. } => {
            let uw = if uw.is_empty() { String::new() } else { format!(" [[{uw}]]") };
            let entry = entry.as_ref().map(|entry| format!("  {entry}")).unwrap_or_default();
            writeln!(f, "  word {}{uw} ({}){entry}", named(node), features.join(","))
        }
        Event::Forbid { rule, firing: Some(firing), .. } => {
            writeln!(f, "  forbid {firing} by {}", cited(rule))
        }
        Event::Forbid { rule, .. } => writeln!(f, "  forbid a choice of words by {}", cited(rule)),
        Event::Prefer { rule, .. } => writeln!(f, "  prefer by {}", cited(rule)),
        Event::Rewrite { rule, changes, .. } => {
            *step += 1;
            writeln!(f, "  {step:>4}. {}", cited(rule))?;
            changes.iter().try_for_each(|change| writeln!(f, "        {}", described(change)))
        }
        Event::Inflect { node, form, .. } => writeln!(f, "  inflect {} → {}", named(node), Quoted(form)),
        _ => Ok(()),
    }
}

fn cited(rule: &Origin) -> String {
    format!("{rule}  {}", rule.excerpt()).trim_end().to_owned()
}

fn named(node: &NodeName) -> String {
    if node.text.is_empty() { format!("#{}", node.id) } else { format!("{}#{}", Quoted(&node.text), node.id) }
}

pub(crate) fn described(change: &Change) -> String {
    let row =
        |nodes: &[NodeName], separator: &str| nodes.iter().map(named).collect::<Vec<_>>().join(separator);
    let inside = |scope: &Option<NodeName>| {
        scope.as_ref().map(|scope| format!(" in {}", named(scope))).unwrap_or_default()
    };
    match change {
        Change::Create { node, features, .. } => format!("new {} ({})", named(node), features.join(",")),
        Change::Delete { node, .. } => format!("delete {}", named(node)),
        Change::Text { node, field, before, after, .. } => {
            format!("#{} {field} {} → {}", node.id, Quoted(before), Quoted(after))
        }
        Change::Features { node, removed, added, .. } => {
            let signed = removed
                .iter()
                .map(|feature| format!(" -{feature}"))
                .chain(added.iter().map(|feature| format!(" +{feature}")));
            named(node) + &signed.collect::<String>()
        }
        Change::Relate { scope, label, arguments, .. } => {
            format!("+{label}({}){}", row(arguments, "; "), inside(scope))
        }
        Change::Unrelate { scope, label, arguments, .. } => {
            format!("-{label}({}){}", row(arguments, "; "), inside(scope))
        }
        Change::List { scope, before, after, .. } => {
            format!("list [{}] → [{}]{}", row(before, " "), row(after, " "), inside(scope))
        }
        _ => String::new(),
    }
}
