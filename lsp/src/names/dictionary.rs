//! The names in dictionary entries.

use rustc_hash::{FxHashMap, FxHashSet};
use unlc_compiler::split_attributes;
use unlc_syntax::At;
use unlc_syntax::dictionary::{self, Feature, Form, Headword};

use super::{Collector, Kind, Role, rules};

const MOST_VALUES: usize = 200;
const MOST_TAGS: usize = 20_000;

pub fn read(found: &mut Collector<'_>) {
    for entry in dictionary::lines(found.text).filter_map(|line| line.entry.ok()) {
        match &entry.headword.value {
            Headword::Whole(Form::Literal(word)) => found.slice(Kind::Word, Role::Declares, word),
            Headword::Whole(Form::Regex(_)) => {}
            Headword::Parts(parts) => {
                for (_, part) in parts {
                    if let Form::Literal(word) = part {
                        found.slice(Kind::Word, Role::Uses, word);
                    }
                }
            }
        }
        if let Some(&Form::Literal(uw)) = entry.uw.as_deref() {
            let (uw, attributes) = split_attributes(uw);
            found.slice(Kind::Concept, Role::Supplies, uw);
            attributes.into_iter().for_each(|attribute| found.feature(Role::Uses, attribute));
        }
        features(found, &entry.features);
    }
}

pub fn read_tags(found: &mut Collector<'_>) {
    let (mut seen, mut counts) = (FxHashSet::default(), FxHashMap::<&str, usize>::default());
    for entry in dictionary::lines(found.text).filter_map(|line| line.entry.ok()) {
        for feature in &entry.features {
            let count =
                counts.entry(if let Feature::Pair(name, _) = feature.value { name } else { "" }).or_default();
            let most = if matches!(feature.value, Feature::Pair(..)) { MOST_VALUES } else { MOST_TAGS };
            if *count < most && seen.insert(&found.text[feature.span.range()]) {
                *count += 1;
                features(found, std::slice::from_ref(feature));
            }
        }
    }
    // Such values are data, as lemmas are.
    let is_open = |owner: &String| counts.get(owner.as_str()) == Some(&MOST_VALUES);
    found.names.occurrences.retain(|name| !name.owner.as_ref().is_some_and(is_open));
}

fn features(found: &mut Collector<'_>, written: &[At<Feature<'_>>]) {
    for feature in written {
        match &feature.value {
            Feature::Tag(name) | Feature::Pair(name, "") => found.feature(Role::Supplies, name),
            Feature::Pair(name, value) => found.pair(Role::Supplies, name, value),
            Feature::RuleSet(set) => rules::rule_set(found, set, feature.span),
            Feature::Part(_, own) => features(found, own),
        }
    }
}
