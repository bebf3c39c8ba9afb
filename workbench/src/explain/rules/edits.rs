//! What the right side does to single nodes: making them, looking them up and editing them.

use unlc_runtime::format::op::{CAPITALIZE, INFLECT, SPELL};
use unlc_syntax::At;
use unlc_syntax::rules::{Field, Item, ItemKind, Sign, Text};

use super::affixes;
use super::conditions::{Setting, field_name, field_text};
use super::graph::{Graph, NodeId, Origin};
use super::pairing::Rewrite;
use crate::explain::prose::{Predicates, all, clauses, code, feature};

/// One line for each node that is made or changed.
pub fn words(graph: &Graph<'_>, rewrite: &Rewrite<'_>) -> Vec<String> {
    let mut lines = Vec::new();
    for (id, node) in graph.nodes.iter().enumerate().filter(|&(id, _)| !graph.is_edge(id)) {
        let mentions =
            || rewrite.mentions.iter().filter(move |mention| mention.0 == id).map(|mention| mention.1);
        let mut steps = Predicates::default();
        for items in mentions().filter(|items| items.iter().any(|item| item.query)) {
            let query =
                clauses(&graph.conditions(items.iter().filter(|item| item.query), Setting::Query), "and");
            let entry = if query.is_empty() { String::new() } else { format!(" that {query}") };
            steps.whole(format!(
                "makes it the best dictionary entry{entry} (without one, the rule does not apply)"
            ));
        }
        for item in mentions().flatten().filter(|item| !item.query && item.sign != Some(Sign::Not)) {
            edit(graph, item, &mut steps);
        }
        let (name, steps) = (graph.introduction(id), clauses(&steps.finish(), "and"));
        let start = match &node.origin {
            Origin::Matched if steps.is_empty() => continue,
            Origin::Matched => format!("changes {}", graph.name(id)),
            Origin::New => format!("makes {name}"),
            Origin::Copy(original) => format!("makes {name} as a copy of {}", graph.name(*original)),
            Origin::Part(whole, part) => {
                format!(
                    "makes {name} from part {part} of the headword of {}, which must have one",
                    graph.name(*whole)
                )
            }
            Origin::Merge(parts) => {
                format!("makes {name} by joining the texts and features of {}", all(graph.names(parts)))
            }
        };
        lines.push(if steps.is_empty() { start } else { format!("{start}: {steps}") });
    }
    if spells_old_string(graph, rewrite) {
        lines
            .push(format!("starts each new node as a copy of {}, if that is an unknown word", graph.name(0)));
    }
    lines
}

fn edit(graph: &Graph<'_>, item: &Item, steps: &mut Predicates) {
    let removes = item.sign == Some(Sign::Minus);
    let verb = if removes { "removes" } else { "adds" };
    match &item.kind {
        ItemKind::Field(field, Text::Literal(text)) => {
            let (name, shown) = (field_name(*field), field_text(*field, text));
            match (removes, text.is_empty()) {
                (true, _) => steps.whole(format!("empties its {name} if that is {shown}")),
                (false, true) => steps.then("empties", format!("its {name}")),
                (false, false) => steps.then("sets", format!("its {name} to {shown}")),
            }
        }
        ItemKind::Field(field, Text::Index(index)) if !removes => {
            if let Some(source) = graph.name_of_index(index) {
                steps.then("sets", format!("its {} to that of {source}", field_name(*field)));
            }
        }
        ItemKind::Tag(Text::Literal(name)) => steps.then(verb, code(name)),
        ItemKind::Pair(name, Text::Literal(value)) => steps.then(verb, feature(name, Some(value))),
        ItemKind::Pair(name, Text::Index(index)) => {
            if let Some(source) = graph.name_of_index(index) {
                steps.then(&format!("{verb} the values that {source} had for"), code(name));
            }
        }
        ItemKind::Affix(affix) => steps.whole(affixes::action(affix)),
        ItemKind::RuleSet(set) if removes => steps.then(verb, code(&set.name)),
        ItemKind::RuleSet(set) => {
            let cases = affixes::cases(set).join("; ");
            steps.whole(format!("attaches the rule set {} ({cases})", affixes::name(set)));
        }
        ItemKind::Run(name) if removes => steps.then(verb, code(name)),
        ItemKind::Run(name) => steps.whole(match name.as_str() {
            INFLECT => "inflects it as its tags say".to_owned(),
            SPELL => "spells out its number in words".to_owned(),
            CAPITALIZE => "makes its first letter a capital".to_owned(),
            _ => format!("runs its rule set {} (or else the Markov scheme of that name)", code(name)),
        }),
        _ => {}
    }
}

/// `("abc"):=("ab")("c");`
fn spells_old_string(graph: &Graph<'_>, rewrite: &Rewrite<'_>) -> bool {
    fn string(item: &At<Item>) -> Option<&str> {
        match (&item.kind, item.sign) {
            (ItemKind::Field(Field::String, Text::Literal(text)), None | Some(Sign::Plus)) if !item.query => {
                Some(text)
            }
            _ => None,
        }
    }
    let ([scope], [old]) = (&rewrite.scopes[..], &graph.top.in_order[..]) else { return false };
    let is_new = |id: NodeId| graph.nodes[id].origin == Origin::New;
    let pieces =
        rewrite.mentions.iter().map(|&(id, items)| items.iter().find_map(string).filter(|_| is_new(id)));
    let Some(spelt) = pieces.collect::<Option<String>>() else { return false };
    rewrite.mentions.len() > 1
        && scope.made.relations.is_empty()
        && scope.matched.relations.is_empty()
        && graph.nodes[*old].tests.iter().any(|item| string(item) == Some(&spelt))
}
