//! Pictures of graphs and trees: Graphviz source, and SVG that needs nothing else.

mod dot;
mod graph;
mod layout;
mod svg;
mod tree;

pub use dot::dot;
pub use svg::{Figure, svg};

use unlc_runtime::unl::Graph;

/// What both kinds of picture draw.
pub(crate) struct Drawing {
    pub boxes: Vec<NodeBox>,
    pub arrows: Vec<Arrow>,
}

pub(crate) struct NodeBox {
    pub name: String,
    pub attributes: String,
    pub is_scope: bool,
}

pub(crate) struct Arrow {
    pub from: usize,
    pub to: usize,
    /// `None` leads from a scope to a node at the top of its contents.
    pub label: Option<String>,
}

impl Drawing {
    fn of(graph: &Graph) -> Self {
        let boxes = graph.nodes().iter().map(|node| NodeBox {
            name: match node.scope() {
                Some(scope) => format!(":{}", graph.scopes()[scope].id()),
                None if node.is_temporary() => format!("\"{}\"", node.string()),
                None => node.uw().to_owned(),
            },
            attributes: node.attributes().collect::<Vec<_>>().join(" "),
            is_scope: node.scope().is_some(),
        });
        let mut arrows = Vec::new();
        for (from, scope) in graph
            .nodes()
            .iter()
            .enumerate()
            .filter_map(|(at, node)| Some((at, &graph.scopes()[node.scope()?])))
        {
            let targets: Vec<usize> = scope
                .relations()
                .iter()
                .flat_map(|relation| relation.arguments().iter().skip(1))
                .copied()
                .collect();
            let mut tops: Vec<usize> = scope.members().filter(|node| !targets.contains(node)).collect();
            tops.extend(scope.members().next().filter(|_| tops.is_empty()));
            tops.sort_unstable();
            tops.dedup();
            arrows.extend(tops.into_iter().map(|to| Arrow { from, to, label: None }));
        }
        for (at, scope) in graph.scopes().iter().enumerate() {
            for relation in scope.relations() {
                let label = if at == 0 {
                    relation.label().to_owned()
                } else {
                    format!("{}:{}", relation.label(), scope.id())
                };
                let Some((&from, rest)) = relation.arguments().split_first() else { continue };
                let targets = if rest.is_empty() { &[from] } else { rest };
                arrows.extend(targets.iter().map(|&to| Arrow { from, to, label: Some(label.clone()) }));
            }
        }
        Self { boxes: boxes.collect(), arrows }
    }
}

/// Neither XML nor Graphviz can hold control characters.
fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c })
        .collect()
}
