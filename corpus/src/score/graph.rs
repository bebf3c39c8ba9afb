//! The F-measure of the facts that UNL graphs state.

use rustc_hash::FxHashSet;
use unlc_runtime::unl::{Graph, Node, Scope};

use super::overlap::Overlap;

/// The attribute of a scope's main node.
const ENTRY: &str = "@entry";

/// What a node is called, whatever its id.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Name<'a> {
    is_hyper_node: bool,
    is_temporary: bool,
    text: &'a str,
}

#[derive(PartialEq, Eq, Hash)]
enum Fact<'a> {
    Node(Name<'a>),
    Attribute(Name<'a>, &'a str),
    Relation(&'a str, Vec<Name<'a>>),
}

/// The F1, from 0 to 1, of the nodes, attributes and relations in two texts of one graph a sentence. Equal
/// graphs score exactly 1, and so do empty ones.
///
/// The graphs must be as a document or [`Graph::to_unl`] gives them. Ids and order do not count, nor does
/// the scope or the sentence that a fact stands in.
pub fn graph_f_measure(hypothesis: &[Graph], reference: &[Graph]) -> f64 {
    let facts = Overlap::of(hypothesis.iter().flat_map(facts), reference.iter().flat_map(facts));
    match facts.hypothesis + facts.reference {
        0 => 1.0,
        all => 2.0 * facts.shared as f64 / all as f64,
    }
}

fn facts(graph: &Graph) -> Vec<Fact<'_>> {
    let name = |node| match Node::scope(node) {
        Some(scope) => scope_name(graph, &graph.scopes()[scope]),
        None => own_name(node),
    };
    let names: Vec<Name<'_>> = graph.nodes().iter().map(name).collect();
    let mut facts = Vec::new();
    for (node, &name) in graph.nodes().iter().zip(&names) {
        facts.push(Fact::Node(name));
        facts.extend(node.attributes().map(|attribute| Fact::Attribute(name, attribute)));
    }
    for relation in graph.scopes().iter().flat_map(Scope::relations) {
        let arguments = relation.arguments().iter().map(|&node| names[node]).collect();
        facts.push(Fact::Relation(relation.label(), arguments));
    }
    facts
}

/// A name from the node alone, in which all hyper-nodes are alike.
fn own_name(node: &Node) -> Name<'_> {
    // A number is its own UW, whether or not it was quoted.
    let is_temporary = node.is_temporary() && node.uw() != node.string();
    let text = if is_temporary { node.string() } else { node.uw() };
    Name { is_hyper_node: node.scope().is_some(), is_temporary, text }
}

/// A hyper-node is named after its head alone, so that a mistake elsewhere inside it costs nothing outside.
/// The head is the entry, else a node to which no relation leads. The least name breaks a tie.
fn scope_name<'a>(graph: &'a Graph, scope: &Scope) -> Name<'a> {
    let targets: FxHashSet<usize> =
        scope.relations().iter().flat_map(|relation| relation.arguments().iter().skip(1)).copied().collect();
    let rank = |member: usize| {
        let node = &graph.nodes()[member];
        (node.attributes().all(|attribute| attribute != ENTRY), targets.contains(&member), own_name(node))
    };
    match scope.members().map(rank).min() {
        Some((_, _, head)) => Name { is_hyper_node: true, ..head },
        None => Name { is_hyper_node: true, is_temporary: false, text: "" },
    }
}

/// The expected values are worked out by the formula: twice the shared facts, over all facts.
#[cfg(test)]
mod tests {
    use super::*;

    fn score(hypothesis: &[&str], reference: &[&str]) -> f64 {
        let [hypothesis, reference]: [Vec<Graph>; 2] =
            [hypothesis, reference].map(|texts| texts.iter().map(|text| text.parse().unwrap()).collect());
        graph_f_measure(&hypothesis, &reference)
    }

    #[test]
    fn ids_and_order_do_not_count() {
        let a = "agt(v.@a.@b, :01) mod:01(n:01, :02) and:02(x, y) and:02(z, y) qua:01(n:01, \"5\")";
        let b = "and:03(z, y) qua:7A(n:05, 5) and:03(x, y) mod:7A(n:05, :03) agt(v.@b.@a, :7A)";
        assert_eq!(score(&[a, "[W]w[/W]"], &["[W]w[/W]", b]), 1.0);
        let graph: Graph = a.parse().unwrap();
        assert_eq!(graph_f_measure(&[graph.to_unl()], &[graph]), 1.0);
    }

    #[test]
    fn nothing_equals_only_nothing() {
        assert_eq!(graph_f_measure(&[], &[Graph::default()]), 1.0);
        assert_eq!(score(&[], &["agt(v, n)"]), 0.0);
        assert_eq!(score(&["agt(v, n)"], &[]), 0.0);
    }

    #[test]
    fn each_kind_of_fact_counts_as_often_as_it_is_stated() {
        assert_eq!(score(&["agt(v, n)"], &["agt(v.@past, n)"]), 6.0 / 7.0);
        assert_eq!(score(&["agt(v, n)"], &["obj(v, n)"]), 4.0 / 6.0);
        assert_eq!(score(&["agt(v, n)"], &["agt(n, v)"]), 4.0 / 6.0);
        assert_eq!(score(&["agt(v, n)"], &["agt(v, \"n\")"]), 2.0 / 6.0);
        assert_eq!(score(&["agt(v, n)"], &["agt(v, n:01) agt(v, n:02)"]), 6.0 / 8.0);
    }

    #[test]
    fn a_hyper_node_is_named_after_its_head() {
        let with = |inside: &str| format!("obj(v, :01) {inside}");
        assert_eq!(score(&[&with("mod:01(n, a)")], &[&with("mod:01(n, b)")]), 8.0 / 12.0);
        assert_eq!(score(&[&with("mod:01(m, a)")], &[&with("mod:01(n, a)")]), 4.0 / 12.0);
        assert_eq!(score(&[&with("aoj:01(a, n.@entry)")], &[&with("aoj:01(b, n.@entry)")]), 10.0 / 14.0);
    }
}
