//! The left side in words: how its nodes are arranged, and what each must be.

use unlc_compiler::variant::{NodePattern, Pattern, Step, TOP, Test, Variant};
use unlc_syntax::rules::{Marker, Text};

use super::conditions::{alternatives, lone};
use super::nodes::Nodes;
use crate::explain::prose::{all, clauses, code, paragraphs, regex, section, that, when};

pub fn words(heading: &str, nodes: &Nodes<'_>) -> String {
    let Variant { pattern, tests, .. } = nodes.variant;
    let (mut finds, mut details) = (arrangement(nodes, pattern), Vec::new());
    for &slot in &nodes.matched {
        let (name, tests) = (nodes.name(slot), nodes.conditions(nodes.tests(slot)));
        if matches!(&pattern.0[..], [Step::Node { node, .. }] if node.identity == slot) {
            finds = vec![that(&nodes.introduction(slot), &tests)];
        } else if !tests.is_empty() {
            details.push(format!("{name} {tests}"));
        }
        let contents: Vec<String> =
            nodes.mentions(slot).flat_map(|node| arrangement(nodes, &node.contents)).collect();
        if !contents.is_empty() {
            details.push(format!("{name} is a hyper-node with {}", clauses(&contents, "and")));
        }
    }
    finds.extend(tests[TOP as usize].iter().flat_map(refused).map(|test| absence(nodes, test)));
    paragraphs([section(heading, &finds), section("Where", &details)])
}

/// The rows, then the relations.
fn arrangement(nodes: &Nodes<'_>, pattern: &Pattern) -> Vec<String> {
    let (mut listed, mut relations) = (Vec::new(), Vec::new());
    for step in &pattern.0 {
        match step {
            Step::Node { run, context: false, node } => listed.push((run, nodes.name(node.identity))),
            Step::Node { run, context: true, node } => listed.push((run, neighbour(nodes, node))),
            Step::Relation { label, arguments, .. } => {
                let arguments = arguments.iter().map(|node| nodes.name(node.identity));
                relations.push(format!("a {}", relation(label, arguments.collect())));
            }
        }
    }
    let rows = listed.chunk_by(|a, b| a.0 == b.0).map(|row| {
        let members = all(row.iter().map(|(_, name)| name.clone()));
        format!("{members}{}", when(row.len() > 1, ", side by side in that order"))
    });
    rows.chain(relations).collect()
}

/// What the test for a negated term rules out.
fn refused(test: &Test) -> Vec<&Test> {
    if let Test::Not(inner) = test { alternatives(inner) } else { Vec::new() }
}

fn neighbour(nodes: &Nodes<'_>, node: &NodePattern) -> String {
    let tests = nodes.variant.tests[node.slot as usize].iter();
    let unless = nodes.conditions([&Test::Any(tests.flat_map(refused).cloned().collect())]);
    format!("a neighbour (any but one that {})", if unless.is_empty() { "exists" } else { &unless })
}

fn absence(nodes: &Nodes<'_>, test: &Test) -> String {
    match lone(test) {
        Test::Contains(pattern) => format!("no {}", unbound_row(nodes, pattern)),
        _ => format!("no case where the scope {}", nodes.conditions([test])),
    }
}

/// A pattern inside a test, whose nodes the rule does not bind. It lacks its first article.
pub fn unbound_row(nodes: &Nodes<'_>, pattern: &Pattern) -> String {
    let (mut words, mut previous_run) = (String::new(), None);
    for step in &pattern.0 {
        let (run, term) = match step {
            Step::Node { run, node, .. } => {
                let known = (node.identity != node.slot).then_some(Test::Is(node.identity));
                (Some(run), that("node", &unbound_conditions(nodes, node, known)))
            }
            Step::Relation { label, arguments, .. } => {
                (None, relation(label, arguments.iter().map(|node| unbound_argument(nodes, node)).collect()))
            }
        };
        if !words.is_empty() {
            words +=
                if run.is_some() && run == previous_run { " right before a " } else { " together with a " };
        }
        words += &term;
        previous_run = run;
    }
    words
}

fn unbound_argument(nodes: &Nodes<'_>, node: &NodePattern) -> String {
    let tests = unbound_conditions(nodes, node, None);
    match nodes.index(node.identity) {
        None => that("any node", &tests),
        Some(index) if node.identity == node.slot => that(&format!("any node {index}"), &tests),
        Some(index) if tests.is_empty() => index,
        Some(index) => format!("{index} (if it {tests})"),
    }
}

fn unbound_conditions(nodes: &Nodes<'_>, node: &NodePattern, first: Option<Test>) -> String {
    let contents = (!node.contents.0.is_empty()).then(|| Test::Contains(node.contents.clone()));
    nodes.conditions(first.iter().chain(&nodes.variant.tests[node.slot as usize]).chain(&contents))
}

/// "relation `agt` from a to b", without an article.
fn relation(label: &Text, arguments: Vec<String>) -> String {
    let label = match label {
        Text::Regex(source) if source == ".+" || source == ".*" => "of any label".to_owned(),
        Text::Regex(source) => format!("whose label matches {}", regex(source)),
        Text::Literal(name) | Text::Index(name) => code(name),
    };
    format!("relation {label} {}", ends(arguments))
}

pub fn ends(arguments: Vec<String>) -> String {
    match &arguments[..] {
        [only] => format!("on {only}"),
        [first, second] => format!("from {first} to {second}"),
        _ => format!("among {}", all(arguments)),
    }
}

/// What `#FINAL` and `#PREFERRED` do in a D-rule.
pub fn markers(nodes: &Nodes<'_>) -> Vec<String> {
    let mentions = nodes.variant.pattern.all_nodes();
    let words = nodes.variant.markers.iter().filter_map(|(slot, marker)| {
        let name = nodes.name(mentions.iter().find(|node| node.slot == *slot)?.identity);
        Some(match marker {
            Marker::Final => format!("keeps the dictionary entry of {name} while other readings are tried"),
            _ => format!("changes the dictionary entry of {name} last when other readings are tried"),
        })
    });
    words.collect()
}

/// The remark for a T-rule that also matches inside an unknown word, or nothing.
pub fn splitting(variant: &Variant) -> &'static str {
    match variant.splitting().and_then(|variant| variant.split) {
        Some(split) if split.must_cover => {
            "It also finds an unknown word (`TEMP`) that consists of these strings, and cuts it apart."
        }
        Some(_) => "It also finds this inside an unknown word, which it then cuts into pieces.",
        None => "",
    }
}
