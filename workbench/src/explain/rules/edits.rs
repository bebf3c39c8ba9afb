//! What the right side does to single nodes: making them, looking them up and editing them.

use std::collections::BTreeSet;

use unlc_compiler::variant::{Edit, Making, Slot, Test};
use unlc_runtime::format::op::{CAPITALIZE, INFLECT, SPELL};

use super::affixes;
use super::conditions::{edge, field_name, field_text};
use super::nodes::Nodes;
use crate::explain::prose::{Predicates, all, clauses, code, feature, that};

/// One line for each node that is made or changed.
pub fn words(nodes: &Nodes<'_>) -> Vec<String> {
    let products = &nodes.variant.products;
    let slots: BTreeSet<Slot> = products.iter().map(|product| product.slot).collect();
    let mut lines = Vec::new();
    for slot in slots.into_iter().filter(|&slot| !is_edge(nodes, slot)) {
        let (name, steps) = (nodes.introduction(slot), steps(nodes, slot));
        let start = match nodes.making(slot) {
            Making::Kept if steps.is_empty() => continue,
            Making::Kept => format!("changes {}", nodes.name(slot)),
            Making::Copy(original) => format!("makes {name} as a copy of {}", nodes.name(*original)),
            Making::Part(whole, part) => {
                let (part, whole) = (part.wrapping_add(1), nodes.name(*whole));
                format!("makes {name} from part {part} of the headword of {whole}, which must have one")
            }
            Making::Merge(parts) => {
                format!("makes {name} by joining the texts and features of {}", all(nodes.names(parts)))
            }
            _ => format!("makes {name}"),
        };
        lines.push(if steps.is_empty() { start } else { format!("{start}: {steps}") });
    }
    if let Some(Making::CopyIfTemporary(old)) = products.first().map(|product| &product.making) {
        lines.push(format!(
            "starts each new node as a copy of {}, if that is an unknown word",
            nodes.name(*old)
        ));
    }
    lines
}

/// Edge markers ignore edits and stay in place.
pub fn is_edge(nodes: &Nodes<'_>, slot: Slot) -> bool {
    nodes.tests(slot).any(|test| matches!(test, Test::Name(tag) if edge(tag).is_some()))
}

fn steps(nodes: &Nodes<'_>, slot: Slot) -> String {
    let mentions = nodes.variant.products.iter().filter(|product| product.slot == slot);
    let mut steps = Predicates::default();
    for product in mentions.clone().filter(|product| !product.query.is_empty()) {
        let entry = that("the best dictionary entry", &nodes.conditions(&product.query));
        steps.whole(format!("makes it {entry} (without one, the rule does not apply)"));
    }
    mentions.flat_map(|product| &product.edits).for_each(|edit| step(nodes, edit, &mut steps));
    clauses(&steps.finish(), "and")
}

fn step(nodes: &Nodes<'_>, edit: &Edit, steps: &mut Predicates) {
    let values_of = |source: &Slot| format!("the values that {} had for", nodes.name(*source));
    match edit {
        Edit::Set(field, text) if text.is_empty() => {
            steps.then("empties", format!("its {}", field_name(*field)))
        }
        Edit::Set(field, text) => {
            steps.then("sets", format!("its {} to {}", field_name(*field), field_text(*field, text)))
        }
        Edit::CopyText(field, source) => {
            steps.then("sets", format!("its {} to that of {}", field_name(*field), nodes.name(*source)))
        }
        Edit::Clear(field, text) => {
            steps.whole(format!("empties its {} if that is {}", field_name(*field), field_text(*field, text)))
        }
        Edit::Add(name, value) => steps.then("adds", feature(name, value.as_deref())),
        Edit::Remove(name, value) => steps.then("removes", feature(name, value.as_deref())),
        Edit::CopyValues(name, source) => steps.then(&format!("adds {}", values_of(source)), code(name)),
        Edit::RemoveValues(name, source) => steps.then(&format!("removes {}", values_of(source)), code(name)),
        Edit::Affix(affix) => steps.whole(affixes::action(affix)),
        Edit::Attach(set) => steps.whole(format!(
            "attaches the rule set {} ({})",
            code(&set.name),
            affixes::cases(set).join("; ")
        )),
        Edit::Inflect(name) => steps.whole(match name.as_str() {
            INFLECT => "inflects it as its tags say".to_owned(),
            SPELL => "spells out its number in words".to_owned(),
            CAPITALIZE => "makes its first letter a capital".to_owned(),
            _ => format!("runs its rule set {} (or else the Markov scheme of that name)", code(name)),
        }),
    }
}
