//! Whether two graphs are the same, whatever their ids and the order of relations and attributes.

use std::hash::{DefaultHasher, Hash, Hasher};

use unlc_runtime::unl::Graph;

/// Compares by colour refinement, which is exact for trees and can be fooled only by regular cycles
/// of indistinguishable nodes.
pub fn is_same_graph(a: &Graph, b: &Graph) -> bool {
    colours(a) == colours(b)
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

fn colours(graph: &Graph) -> Vec<u64> {
    let own_colour = |node: &unlc_runtime::unl::Node| {
        let mut attributes: Vec<&str> = node.attributes().collect();
        attributes.sort_unstable();
        hash((node.string(), node.uw(), attributes, node.scope().is_some()))
    };
    // The last colour is the top level's, which is treated as one more hyper-node.
    let mut colours: Vec<u64> = graph.nodes().iter().map(own_colour).chain([0]).collect();
    let scopes: Vec<(usize, usize)> = graph
        .nodes()
        .iter()
        .enumerate()
        .filter_map(|(at, node)| Some((at, node.scope()?)))
        .chain([(colours.len() - 1, 0)])
        .collect();
    let sorted = |colours: &[u64]| {
        let mut sorted = colours.to_vec();
        sorted.sort_unstable();
        sorted
    };
    let mut classes = 0;
    loop {
        let mut next: Vec<u64> = colours.iter().map(hash).collect();
        for &(owner, scope) in &scopes {
            let scope = &graph.scopes()[scope];
            for (label, nodes) in scope
                .relations()
                .iter()
                .map(|relation| (relation.label(), relation.arguments()))
                .chain([("", scope.list())])
            {
                let edge = hash((
                    label,
                    colours[owner],
                    nodes.iter().map(|&node| colours[node]).collect::<Vec<_>>(),
                ));
                for (position, &node) in [owner].iter().chain(nodes).enumerate() {
                    next[node] = next[node].wrapping_add(hash((edge, position)));
                }
            }
        }
        colours = next;
        let distinct = sorted(&colours).chunk_by(u64::eq).count();
        if std::mem::replace(&mut classes, distinct) >= distinct {
            return sorted(&colours);
        }
    }
}

#[cfg(test)]
mod tests {
    fn is_same(a: &str, b: &str) -> bool {
        super::is_same_graph(&a.parse().unwrap(), &b.parse().unwrap())
    }

    #[test]
    fn ids_and_order_do_not_count() {
        assert!(is_same("agt(v.@a.@b, :01) mod:01(n:01, n:02)", "mod:7A(n:05, n:04) agt(v.@b.@a, :7A)"));
    }

    #[test]
    fn sharing_direction_and_scope_do() {
        assert!(!is_same("agt(v, n) obj(v, n)", "agt(v, n:01) obj(v, n:02)"));
        assert!(!is_same("agt(v, n)", "agt(n, v)"));
        assert!(!is_same("agt(v, :01) mod:01(n, j)", "mod(n, j) agt:01(v, n)"));
        assert!(!is_same("[W]a[/W] [W]b[/W]", "[W]b[/W] [W]a[/W]"));
    }
}
