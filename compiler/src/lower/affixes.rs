//! A-rules as string instructions.

use unlc_runtime::format::affix::{Affix, Clause, Condition, Effect, RuleSet, Target};
use unlc_syntax::rules::{self as syntax, Place, Removal};

pub fn affix(affix: &syntax::Affix) -> Affix {
    let gap = |blank: bool| if blank { " " } else { "" };
    let (target, effect, text) = match affix.clone() {
        syntax::Affix::Prefix { add, blank, remove } => {
            let target = match remove {
                Removal::Count(count) => Target::FirstCharacters(count),
                Removal::Text(text) => Target::Beginning(text),
            };
            (target, Effect::Replace, add + gap(blank))
        }
        syntax::Affix::Suffix { remove, blank, add } => {
            let target = match remove {
                Removal::Count(count) => Target::LastCharacters(count),
                Removal::Text(text) => Target::Ending(text),
            };
            (target, Effect::Replace, gap(blank).to_owned() + &add)
        }
        syntax::Affix::Before { add, place } => (target(place), Effect::InsertBefore, add),
        syntax::Affix::After { place, add } => (target(place), Effect::InsertAfter, add),
        syntax::Affix::Replace { old, new } => (Target::Every(old), Effect::Replace, new),
        syntax::Affix::ReplaceRange { first, last, new } => {
            (Target::Between(first, last), Effect::Replace, new)
        }
        syntax::Affix::Double(place) => (target(place), Effect::Double, String::new()),
        syntax::Affix::Whole(text) => (Target::Whole, Effect::Replace, text),
    };
    Affix { target, effect, text }
}

fn target(place: Place) -> Target {
    match (place.position, place.text) {
        (Some(position), Some(text)) => Target::TextAt(position, text),
        (Some(position), None) => Target::Between(position, position),
        (None, text) => Target::Leftmost(text.unwrap_or_default()),
    }
}

/// A rule set, encoded.
pub fn rule_set(set: &syntax::RuleSet) -> Vec<u8> {
    let condition = |written: &syntax::Condition| Condition {
        negated: written.negated,
        name: written.name.clone(),
        value: written.value.clone(),
    };
    let clauses = set.clauses.iter().map(|clause| Clause {
        conditions: clause.conditions.iter().map(|written| condition(written)).collect(),
        actions: clause.actions.iter().map(affix).collect(),
    });
    RuleSet { clauses: clauses.collect() }.encode()
}
