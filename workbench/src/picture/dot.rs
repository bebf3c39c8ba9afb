//! Graphviz source.

use std::fmt::{self, Display};

use unlc_runtime::unl::Graph;

use super::{Drawing, printable};

/// One `digraph` for the graph.
pub fn dot(title: &str, graph: &Graph) -> impl Display {
    Drawing::of(graph).dot(title)
}

impl Drawing {
    pub(crate) fn dot(self, title: &str) -> impl Display {
        let escaped =
            |text: &str| printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        fmt::from_fn(move |f| {
            writeln!(
                f,
                "digraph {{\n  label=\"{}\";\n  labelloc=t;\n  node [shape=box, style=rounded];",
                escaped(title)
            )?;
            for (at, node) in self.boxes.iter().enumerate() {
                let line_break = if node.attributes.is_empty() { "" } else { "\\n" };
                let style = if node.is_scope { ", style=\"rounded,dashed\"" } else { "" };
                writeln!(
                    f,
                    "  n{at} [label=\"{}{line_break}{}\"{style}];",
                    escaped(&node.name),
                    escaped(&node.attributes)
                )?;
            }
            for arrow in &self.arrows {
                let style = arrow.label.as_ref().map_or("style=dashed, arrowhead=none".to_owned(), |label| {
                    format!("label=\"{}\"", escaped(label))
                });
                writeln!(f, "  n{} -> n{} [{style}];", arrow.from, arrow.to)?;
            }
            writeln!(f, "}}")
        })
    }
}
