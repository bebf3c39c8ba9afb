//! Compares graphs with their references. Nodes are paired by their UWs, and then by their relations.

use unlc_runtime::unl::{Graph, Node, Relation};

use super::ErrorKind;

/// What is wrong in one graph. Nodes are places in it.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Flaw {
    Reversed { label: String, nodes: Vec<usize> },
    MissingRelation { label: String, nodes: Vec<Option<usize>> },
    MissingAttribute { node: usize, attribute: String },
    ExtraRelation { label: String, nodes: Vec<usize> },
    ExtraAttribute { node: usize, attribute: String },
    WrongLabel { label: String, nodes: Vec<usize>, wanted: String },
    WrongAttribute { node: usize, attribute: String, wanted: String },
    WrongUw { node: usize, wanted: String },
}

impl Flaw {
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Reversed { .. } => ErrorKind::Order,
            Self::MissingRelation { .. } | Self::MissingAttribute { .. } => ErrorKind::Missing,
            Self::ExtraRelation { .. } | Self::ExtraAttribute { .. } => ErrorKind::Superfluous,
            Self::WrongLabel { .. } | Self::WrongAttribute { .. } | Self::WrongUw { .. } => {
                ErrorKind::Letters
            }
        }
    }
}

/// Each with the number of its graph.
pub(super) fn between(graphs: &[Graph], references: &[Graph]) -> Vec<(usize, Flaw)> {
    let pairs = graphs.iter().zip(references).enumerate();
    pairs
        .flat_map(|(at, (graph, reference))| {
            in_graph(graph, reference).into_iter().map(move |flaw| (at, flaw))
        })
        .collect()
}

pub(super) fn relations(graph: &Graph) -> impl Iterator<Item = &Relation> {
    graph.scopes().iter().flat_map(|scope| scope.relations())
}

fn name(node: &Node) -> &str {
    if node.is_temporary() { node.string() } else { node.uw() }
}

/// For each node of the reference, its partner in the graph.
fn partners(graph: &Graph, reference: &Graph) -> Vec<Option<usize>> {
    fn roles(graph: &Graph) -> Vec<Vec<(&str, usize)>> {
        let mut roles: Vec<Vec<_>> =
            graph.nodes().iter().map(|node| node.attributes().map(|name| (name, 0)).collect()).collect();
        for relation in relations(graph) {
            (0..).zip(relation.arguments()).for_each(|(at, &node)| roles[node].push((relation.label(), at)));
        }
        roles
    }
    let (own_roles, right_roles) = (roles(graph), roles(reference));
    let (mut partners, mut is_taken) =
        (vec![None; reference.nodes().len()], vec![false; graph.nodes().len()]);
    for by_name in [true, false] {
        for (at, node) in reference.nodes().iter().enumerate() {
            let free = (0..is_taken.len()).rev().filter(|&own| !is_taken[own] && partners[at].is_none());
            let alike = free.filter(|&own| !by_name || name(&graph.nodes()[own]) == name(node));
            let shared =
                |&own: &usize| own_roles[own].iter().filter(|role| right_roles[at].contains(role)).count();
            if let Some(own) = alike.max_by_key(shared) {
                (partners[at], is_taken[own]) = (Some(own), true);
            }
        }
    }
    partners
}

fn in_graph(graph: &Graph, reference: &Graph) -> Vec<Flaw> {
    let (partners, mut flaws) = (partners(graph, reference), Vec::new());
    for (right, &node) in reference.nodes().iter().zip(&partners) {
        flaws.extend(node.into_iter().flat_map(|node| in_node(node, &graph.nodes()[node], right)));
    }
    let mut unmatched: Vec<&Relation> = relations(graph).collect();
    let mut take = |label: Option<&str>, nodes: &[Option<usize>]| {
        let fits = |own: &&Relation| {
            label.is_none_or(|label| label == own.label())
                && own.arguments().iter().map(|&at| Some(at)).eq(nodes.iter().copied())
        };
        let own = unmatched.remove(unmatched.iter().position(fits)?);
        Some((own.label().to_owned(), own.arguments().to_vec()))
    };
    let mut lacking: Vec<(&str, Vec<_>)> = relations(reference)
        .map(|relation| (relation.label(), relation.arguments().iter().map(|&at| partners[at]).collect()))
        .collect();
    lacking.retain(|(label, nodes)| take(Some(label), nodes).is_none());
    for (wanted, nodes) in lacking {
        let reversed: Vec<_> = nodes.iter().rev().copied().collect();
        flaws.push(if let Some((label, nodes)) = take(Some(wanted), &reversed) {
            Flaw::Reversed { label, nodes }
        } else if let Some((label, nodes)) = take(None, &nodes) {
            Flaw::WrongLabel { label, nodes, wanted: wanted.to_owned() }
        } else {
            Flaw::MissingRelation { label: wanted.to_owned(), nodes }
        });
    }
    let extra = |own: &Relation| Flaw::ExtraRelation {
        label: own.label().to_owned(),
        nodes: own.arguments().to_vec(),
    };
    flaws.extend(unmatched.into_iter().map(extra));
    flaws
}

fn in_node(node: usize, own: &Node, right: &Node) -> Vec<Flaw> {
    let only = |a: &Node, b: &Node| -> Vec<String> {
        a.attributes().filter(|name| b.attributes().all(|other| other != *name)).map(str::to_owned).collect()
    };
    let (mut extra, mut lacking) = (only(own, right), only(right, own));
    let mut flaws = Vec::new();
    flaws.extend((name(own) != name(right)).then(|| Flaw::WrongUw { node, wanted: name(right).to_owned() }));
    loop {
        flaws.push(match (extra.pop(), lacking.pop()) {
            (Some(attribute), Some(wanted)) => Flaw::WrongAttribute { node, attribute, wanted },
            (Some(attribute), None) => Flaw::ExtraAttribute { node, attribute },
            (None, Some(attribute)) => Flaw::MissingAttribute { node, attribute },
            (None, None) => return flaws,
        });
    }
}
