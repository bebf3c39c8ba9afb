//! The left side in words: how its nodes are arranged, and what each must be.

use unlc_syntax::At;
use unlc_syntax::rules::{Field, Item, ItemKind, Marker, Sign, Term, TermKind, Text};

use super::conditions::Setting;
use super::graph::{self, Graph, NodeId, Pattern};
use crate::explain::prose::{all, clauses, paragraphs, section, when};

pub fn words(heading: &str, graph: &Graph<'_>) -> String {
    let tests = |id: NodeId| {
        clauses(&graph.conditions(graph.nodes[id].tests.iter().copied(), Setting::Pattern), "and")
    };
    let mut finds = arrangement(graph, &graph.top);
    let mut details = Vec::new();
    for (id, node) in graph.nodes.iter().enumerate() {
        let (name, tests) = (graph.name(id), tests(id));
        if let Some(first) = finds.first_mut().filter(|_| is_lone_node(&graph.top) && id == 0) {
            *first = format!("{}{}{tests}", graph.introduction(id), when(!tests.is_empty(), " that "));
        } else if !tests.is_empty() {
            details.push(format!("{name} {tests}"));
        }
        if !node.contents.is_empty() {
            details.push(format!(
                "{name} is a hyper-node with {}",
                clauses(&arrangement(graph, &node.contents), "and")
            ));
        }
    }
    paragraphs([section(heading, &finds), section("Where", &details)])
}

fn is_lone_node(pattern: &Pattern<'_>) -> bool {
    pattern.in_order.len() == 1 && pattern.matched.relations.is_empty() && pattern.neighbours.is_empty()
}

fn arrangement(graph: &Graph<'_>, pattern: &Pattern<'_>) -> Vec<String> {
    let rows = pattern.matched.rows.iter().enumerate().map(|(at, row)| {
        let mut members = graph.names(row);
        for neighbour in pattern.neighbours.iter().rev().filter(|neighbour| neighbour.row == at) {
            let unless = clauses(&graph.everything(neighbour.unless, Setting::Choice), "and");
            let unless = if unless.is_empty() { "exists" } else { &unless };
            members.insert(neighbour.place, format!("a neighbour (any but one that {unless})"));
        }
        format!("{}{}", all(members.clone()), when(members.len() > 1, ", side by side in that order"))
    });
    let relations = pattern.matched.relations.iter();
    rows.chain(
        relations.map(|found| format!("a {}", graph::relation(found.label, graph.names(&found.arguments)))),
    )
    .chain(pattern.absent.iter().flat_map(|term| graph.absences(term)))
    .collect()
}

/// What `#FINAL` and `#PREFERRED` do in a D-rule.
pub fn markers(graph: &Graph<'_>) -> Vec<String> {
    let items =
        graph.nodes.iter().enumerate().flat_map(|(id, node)| node.tests.iter().map(move |item| (id, item)));
    let words = items.filter_map(|(id, item)| match item.kind {
        ItemKind::Marker(Marker::Final) => {
            Some(format!("keeps the dictionary entry of {} while other readings are tried", graph.name(id)))
        }
        ItemKind::Marker(Marker::Preferred) => Some(format!(
            "changes the dictionary entry of {} last when other readings are tried",
            graph.name(id)
        )),
        _ => None,
    });
    words.collect()
}

/// The remark for a T-rule that also matches inside an unknown word, or nothing.
pub fn splitting(graph: &Graph<'_>) -> String {
    let top = &graph.top;
    let can_be_piece = |&id: &NodeId| {
        let node = &graph.nodes[id];
        let (strings, others): (Vec<&At<Item>>, Vec<_>) =
            node.tests.iter().partition(|item| is_string_test(item));
        strings.len() == 1 && node.contents.is_empty() && others.iter().all(|item| holds_for_whole_word(item))
    };
    let is_plain_row = top.matched.relations.is_empty() && top.neighbours.is_empty() && top.absent.is_empty();
    if !is_plain_row || !top.in_order.iter().all(can_be_piece) {
        return String::new();
    }
    let is_temp = |item: &&At<Item>| matches!((&item.kind, item.sign), (ItemKind::Tag(Text::Literal(tag)), None | Some(Sign::Plus)) if tag == "TEMP");
    match graph.nodes.iter().flat_map(|node| &node.tests).any(is_temp) {
        true => "It also finds this inside an unknown word, which it then cuts into pieces.".to_owned(),
        false if top.in_order.len() > 1 => {
            "It also finds an unknown word (`TEMP`) that consists of these strings, and cuts it apart."
                .to_owned()
        }
        false => String::new(),
    }
}

fn is_string_test(item: &Item) -> bool {
    match &item.kind {
        _ if item.query || matches!(item.sign, Some(Sign::Not | Sign::Minus)) => false,
        ItemKind::Field(Field::String, Text::Literal(text)) => !text.is_empty(),
        ItemKind::Field(Field::String, Text::Regex(_)) => true,
        ItemKind::Terms(terms) => match &terms[..] {
            [At { value: Term { sign: None, kind: TermKind::Choice(alternatives) }, .. }] => {
                alternatives.iter().all(|items| matches!(&items[..], [only] if is_string_test(only)))
            }
            _ => false,
        },
        _ => false,
    }
}

/// Whether a test gives the same answer for a piece as for the word that it is cut from.
fn holds_for_whole_word(item: &Item) -> bool {
    match &item.kind {
        ItemKind::Field(Field::String, _)
        | ItemKind::Field(_, Text::Index(_))
        | ItemKind::Pair(_, Text::Index(_)) => false,
        ItemKind::Index { .. } => item.sign != Some(Sign::Not),
        ItemKind::Terms(terms) => terms.iter().all(|term| match &term.kind {
            TermKind::Choice(alternatives) => {
                alternatives.iter().flatten().all(|item| holds_for_whole_word(item))
            }
            _ => false,
        }),
        _ => true,
    }
}
