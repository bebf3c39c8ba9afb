//! Cycles among numbered things.

use petgraph::graph::{DiGraph, NodeIndex};

/// The groups of `0..count` that reach each other by `edges`, each after those that it leads to.
pub fn components(count: usize, edges: impl IntoIterator<Item = (u32, u32)>) -> Vec<Vec<u32>> {
    let mut graph = DiGraph::<(), ()>::with_capacity(count, count);
    (0..count).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(edges);
    let numbers = |group: Vec<NodeIndex>| group.into_iter().map(|node| node.index() as u32).collect();
    // Unlike Tarjan's, this one does not recurse, so a long chain cannot overflow the stack.
    petgraph::algo::kosaraju_scc(&graph).into_iter().map(numbers).collect()
}
