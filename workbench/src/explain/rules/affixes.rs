//! Affix actions and rule sets, as they stand in rules and in dictionary entries.

use unlc_syntax::rules::{Affix, Clause, Place, Removal, RuleSet};

use crate::explain::prose::{all, code, counted, feature, quoted, when};

/// What an action does to a string: "appends `"s"`".
pub fn action(affix: &Affix) -> String {
    match affix {
        Affix::Suffix { remove, blank, add } => at_edge(remove, &format!("{}{add}", when(*blank, " ")), true),
        Affix::Prefix { remove, blank, add } => {
            at_edge(remove, &format!("{add}{}", when(*blank, " ")), false)
        }
        Affix::Before { add, place } => format!("inserts {} before {}", quoted(add), place_words(place)),
        Affix::After { add, place } => format!("inserts {} after {}", quoted(add), place_words(place)),
        Affix::Replace { old, new } => replacement(format!("every {}", quoted(old)), new),
        Affix::ReplaceRange { first, last, new } if first == last => replacement(character(*first), new),
        Affix::ReplaceRange { first, last, new } => {
            replacement(format!("the text from {} to {}", character(*first), character(*last)), new)
        }
        Affix::Double(place) => format!("doubles {}", place_words(place)),
        Affix::Whole(text) => replacement("the whole string".to_owned(), text),
    }
}

fn at_edge(remove: &Removal, add: &str, is_end: bool) -> String {
    let (side, part) = if is_end { ("last", "ending") } else { ("first", "beginning") };
    let old = match remove {
        Removal::Count(1) => format!("the {side} character"),
        Removal::Count(count @ 2..) => format!("the {side} {}", counted(count, "character")),
        Removal::Text(text) if !text.is_empty() => format!("the {part} {}", quoted(text)),
        _ if add.is_empty() => return "leaves the string as it is".to_owned(),
        _ if is_end => return format!("appends {}", quoted(add)),
        _ => return format!("puts {} in front", quoted(add)),
    };
    replacement(old, add)
}

fn replacement(old: String, new: &str) -> String {
    if new.is_empty() { format!("removes {old}") } else { format!("replaces {old} with {}", quoted(new)) }
}

fn character(position: i32) -> String {
    match position {
        -1 => "the last character".to_owned(),
        ..0 => format!("character {} from the end", position.unsigned_abs()),
        _ => format!("character {position}"),
    }
}

fn place_words(place: &Place) -> String {
    match (place.position, place.text.as_deref()) {
        (Some(position), Some(text)) => format!("a {} at {}", quoted(text), character(position)),
        (Some(position), None) => character(position),
        (None, text) => format!("the first {}", quoted(text.unwrap_or_default())),
    }
}

pub fn name(set: &RuleSet) -> String {
    set.attribute.as_ref().map_or_else(|| code(&set.name), |attribute| feature(attribute, Some(&set.name)))
}

/// Each clause of a rule set: "with `PLR` it appends `"s"`".
pub fn cases(set: &RuleSet) -> Vec<String> {
    set.clauses.iter().map(|clause| case(clause)).collect()
}

fn case(clause: &Clause) -> String {
    let conditions = clause.conditions.iter().map(|condition| {
        let preposition = if condition.negated { "without" } else { "with" };
        format!("{preposition} {}", feature(&condition.name, condition.value.value.as_deref()))
    });
    let condition = if clause.conditions.is_empty() { "in any case".to_owned() } else { all(conditions) };
    let actions: Vec<String> = clause.actions.iter().map(action).collect();
    format!(
        "{condition} it {}",
        if actions.is_empty() { "does nothing".to_owned() } else { actions.join(", then ") }
    )
}
