//! Finds rules that match their own result, and change it each time. It speaks only when it is sure.

use unlc_syntax::At;
use unlc_syntax::rules::{Affix, Field, ItemKind, Outcome, Removal, Term, TermKind, Text};

use crate::Code;
use crate::finding::Finding;
use crate::rule_unit::CompiledRule;
use crate::variant::{Edit, Frame, Making, Test, Variant};

pub fn check(rule: &CompiledRule) -> Option<Finding> {
    let Outcome::Rewrite(right) = &rule.syntax.right else { return None };
    let (loops, help) = if rule.variants.is_empty() {
        let texts = literal_text(&rule.syntax.left).zip(literal_text(right));
        (
            texts.is_some_and(|(old, new)| new != old && new.contains(&old)),
            "add context that the result lacks, such as ({STAIL|\" \"})",
        )
    } else {
        let loops = rule
            .variants
            .iter()
            .any(|variant| variant.split.is_none() && grows(variant) && still_matches(variant));
        (loops, "test for a tag with `^` on the left, and add it on the right")
    };
    loops.then(|| {
        Finding::new(
            Code::RematchesOwnResult,
            rule.head(),
            "this still matches after the rule has fired, so it loops unless an earlier rule steps in",
        )
        .help(help)
    })
}

/// The text of a side that has nothing but plain strings.
fn literal_text(terms: &[At<Term>]) -> Option<String> {
    let string = |term: &At<Term>| match &term.kind {
        TermKind::Node(items) if let [item] = &items[..] => match (&item.kind, item.sign) {
            (ItemKind::Field(Field::String, Text::Literal(text)), None) => Some(text.clone()),
            _ => None,
        },
        _ => None,
    };
    terms.iter().map(string).collect()
}

/// Whether every firing adds a node, a feature or a letter.
pub fn grows(variant: &Variant) -> bool {
    variant.products.iter().any(|product| {
        let edits = || {
            variant.products.iter().filter(|other| other.slot == product.slot).flat_map(|other| &other.edits)
        };
        let only = |keeps: fn(&Edit) -> bool| edits().all(keeps);
        let keeps_features = only(|edit| !matches!(edit, Edit::Remove(..) | Edit::RemoveValues(..)));
        let keeps_string = only(|edit| !matches!(edit, Edit::Set(..) | Edit::Clear(..) | Edit::Inflect(_)));
        matches!(product.making, Making::New | Making::Copy(_))
            || product.edits.iter().any(|edit| match edit {
                Edit::Add(..) | Edit::Attach(_) => keeps_features,
                Edit::Affix(
                    Affix::Prefix { add, remove: Removal::Count(0), .. }
                    | Affix::Suffix { add, remove: Removal::Count(0), .. },
                ) => keeps_string && !add.is_empty(),
                _ => false,
            })
    })
}

fn still_matches(variant: &Variant) -> bool {
    let depends_on_others = |test: &Test| {
        test.any_leaf(|leaf, _| matches!(leaf, Test::Contains(_) | Test::SameValue(..) | Test::SameText(..)))
    };
    let has_context = variant.pattern.0.len()
        > variant
            .pattern
            .0
            .iter()
            .filter(|step| !matches!(step, crate::variant::Step::Node { context: true, .. }))
            .count();
    let is_signed = variant.frames.last().is_some_and(|top| top.is_signed);
    !has_context
        && !variant.tests.iter().flatten().any(depends_on_others)
        && variant.products.iter().all(|product| product.query.is_empty())
        && variant.frames.iter().all(|frame| keeps_structure(variant, frame))
        && (is_signed || variant.pattern.nodes().all(|node| variant.keeps(node.identity)))
        && variant.pattern.all_nodes().iter().all(|node| {
            let mut edits = variant
                .products
                .iter()
                .filter(|product| product.slot == node.identity)
                .flat_map(|product| &product.edits);
            edits.all(|edit| {
                !variant.tests[node.slot as usize]
                    .iter()
                    .any(|test| test.any_leaf(|leaf, is_positive| may_falsify(edit, leaf, is_positive)))
            })
        })
}

fn keeps_structure(variant: &Variant, frame: &Frame) -> bool {
    let keeps_run = |run: &Vec<u32>| match run[..] {
        [node] if frame.scope == crate::variant::TOP && frame.matched.relations.is_empty() => {
            variant.keeps(node)
        }
        _ => frame.made.runs.iter().any(|made| made.windows(run.len()).any(|window| window == run)),
    };
    frame.dropped.slots().next().is_none()
        && (frame.is_signed
            || frame.matched.runs.iter().all(keeps_run)
                && frame.matched.relations.iter().all(|relation| frame.made.relations.contains(relation)))
}

fn may_falsify(edit: &Edit, leaf: &Test, is_positive: bool) -> bool {
    let is_text = matches!(leaf, Test::Text(..) | Test::TextRegex(..) | Test::KindOf(_));
    let adds = |name: &String, value: Option<&String>| match leaf {
        Test::Name(tested) => tested == name || Some(tested) == value,
        Test::Pair(tested, tested_value) => tested == name && Some(tested_value) == value,
        _ => !is_text,
    };
    match edit {
        Edit::Set(..) | Edit::CopyText(..) | Edit::Clear(..) | Edit::Affix(_) | Edit::Inflect(_) => is_text,
        Edit::Add(name, value) => !is_positive && adds(name, value.as_ref()),
        Edit::Attach(set) => !is_positive && adds(&set.name, None),
        Edit::CopyValues(..) => !is_positive && !is_text,
        // Removing an attribute also removes its values, which are not known here.
        Edit::Remove(..) | Edit::RemoveValues(..) => is_positive && !is_text,
    }
}
