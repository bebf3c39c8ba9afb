//! Finds rules that never fire, because an earlier rule takes every match first.

use rustc_hash::FxHashMap;
use unlc_runtime::format::program::Stage;
use unlc_syntax::rules::Outcome;

use super::rematch;
use crate::finding::Finding;
use crate::link::{Placed, Sequence};
use crate::loader::Loader;
use crate::variant::{Edit, Pattern, Test, Variant};
use crate::{Code, Place};

/// Earlier variants, under their shape and one of their tests.
type Index<'a> = FxHashMap<(Stage, &'a Pattern, Option<(usize, &'a Test)>), Vec<(&'a Variant, &'a Placed)>>;

fn tests(variant: &Variant) -> impl Iterator<Item = (usize, &Test)> {
    variant.tests.iter().enumerate().flat_map(|(slot, tests)| tests.iter().map(move |test| (slot, test)))
}

pub fn report(sequence: &Sequence, loader: &mut Loader<'_>) {
    let rules = || sequence.rules.iter().filter_map(|placed| Some((placed, placed.rule()?)));
    // A preferring D-rule can put any later rule first.
    let contested: Vec<Stage> = rules()
        .filter(|(_, rule)| matches!(&rule.syntax.right, Outcome::Weight(weight) if weight.value > 0))
        .map(|(placed, _)| placed.stage)
        .collect();
    let mut index = Index::default();
    let mut text_rules: FxHashMap<String, &Placed> = FxHashMap::default();
    for (placed, rule) in rules().filter(|(placed, rule)| {
        rule.is_rewrite()
            && !contested.iter().any(|&stage| [placed.stage, Stage::Everywhere].contains(&stage))
    }) {
        let plain = || rule.variants.iter().filter(|variant| variant.split.is_none());
        let earlier = if rule.variants.is_empty() {
            let first = *text_rules
                .entry(rule.syntax.left.iter().map(ToString::to_string).collect())
                .or_insert(placed);
            (!std::ptr::eq(first, placed)).then_some(first)
        } else {
            plain()
                .map(|variant| shadow(&index, placed.stage, variant))
                .collect::<Option<Vec<_>>>()
                .and_then(|shadows| shadows.first().copied())
        };
        if let Some((earlier, head)) = earlier.and_then(|earlier| Some((earlier, earlier.rule()?.head()))) {
            let finding = Finding::new(
                Code::ShadowedRule,
                rule.head(),
                "this rule never fires: wherever it matches, an earlier rule does",
            );
            let mut diagnostic = finding.help("put the more specific rule first").within(&placed.unit.source);
            diagnostic.related = Some((
                Place { source: earlier.unit.source.clone(), span: head.range() },
                "the earlier rule".to_owned(),
            ));
            loader.diagnostics.push(diagnostic);
            continue;
        }
        for variant in plain().filter(|variant| always_acts(variant)) {
            let keys = tests(variant).map(|test| (placed.stage, &variant.pattern, Some(test)));
            let emptiest = keys.min_by_key(|key| index.get(key).map_or(0, Vec::len));
            index
                .entry(emptiest.unwrap_or((placed.stage, &variant.pattern, None)))
                .or_default()
                .push((variant, placed));
        }
    }
}

fn shadow<'a>(index: &Index<'a>, stage: Stage, later: &'a Variant) -> Option<&'a Placed> {
    let candidates = tests(later)
        .map(Some)
        .chain([None])
        .filter_map(|test| index.get(&(stage, &later.pattern, test)))
        .flatten();
    let is_weaker = |earlier: &Variant| {
        tests(earlier).all(|(slot, test)| later.tests.get(slot).is_some_and(|own| own.contains(test)))
    };
    candidates.into_iter().find(|(earlier, _)| is_weaker(earlier)).map(|(_, placed)| *placed)
}

/// Whether every match leads to a change. A rule that may do nothing lets later rules through.
fn always_acts(variant: &Variant) -> bool {
    let has_hidden_tests =
        variant.tests.iter().flatten().any(|test| test.any_leaf(|leaf, _| matches!(leaf, Test::Contains(_))));
    let restructures = variant.frames.iter().any(|frame| {
        let drops_relation =
            frame.matched.relations.iter().any(|relation| !frame.made.relations.contains(relation));
        let drops_node = frame.matched.runs.iter().flatten().any(|&node| !variant.keeps(node));
        !frame.is_signed && (drops_relation || drops_node)
    });
    let undoes_its_test = variant.products.iter().any(|product| {
        let tested = &variant.tests[product.slot as usize];
        product.edits.iter().any(|edit| match edit {
            Edit::Remove(name, None) => tested.contains(&Test::Name(name.clone())),
            Edit::Add(name, value) => [name]
                .into_iter()
                .chain(value)
                .any(|name| tested.contains(&Test::Not(Test::Name(name.clone()).into()))),
            _ => false,
        })
    });
    !has_hidden_tests
        && variant.products.iter().all(|product| product.query.is_empty())
        && (restructures || undoes_its_test || rematch::grows(variant))
}
