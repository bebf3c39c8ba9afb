//! Writes a graph in table form.

use std::fmt::{self, Display, Formatter};

use compact_str::CompactString;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Graph, node_text, short_id};

/// Writes the lines that stand between `{unl}` and `{/unl}`. For a result of analysis, call
/// [`Graph::to_unl`] first.
impl Display for Graph {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let ids = self.distinct_ids();
        for (at, scope) in self.scopes.iter().enumerate() {
            let suffix = fmt::from_fn(|f| if at == 0 { Ok(()) } else { write!(f, ":{}", scope.id) });
            if !scope.list.is_empty() || scope.relations.is_empty() {
                writeln!(f, "[W{suffix}]")?;
                scope.list.iter().try_for_each(|&node| writeln!(f, "{}", self.named(node, &ids[node])))?;
                writeln!(f, "[/W]")?;
            }
            for relation in &scope.relations {
                write!(f, "{}{suffix}(", relation.label)?;
                for (position, &node) in relation.arguments.iter().enumerate() {
                    write!(f, "{}{}", if position == 0 { "" } else { ", " }, self.named(node, &ids[node]))?;
                }
                writeln!(f, ")")?;
            }
        }
        Ok(())
    }
}

impl Graph {
    fn named(&self, node: usize, id: &str) -> impl Display {
        let node = &self.nodes[node];
        fmt::from_fn(move |f| {
            match node.scope {
                Some(scope) => write!(f, ":{}", self.scopes[scope].id)?,
                None if node.is_temporary() => node_text::write_temporary(f, &node.string)?,
                None => node_text::write_uw(f, &node.uw)?,
            }
            if !id.is_empty() {
                write!(f, ":{id}")?;
            }
            node.attributes().try_for_each(|attribute| write!(f, ".{attribute}"))
        })
    }

    /// The ids that the nodes came with, and new ones for nodes that would otherwise be read as one.
    fn distinct_ids(&self) -> Vec<CompactString> {
        let name = |at: usize| {
            let node = &self.nodes[at];
            node.scope
                .is_none()
                .then_some((node.is_temporary(), if node.is_temporary() { node.string() } else { node.uw() }))
        };
        let mut namesakes = FxHashMap::default();
        (0..self.nodes.len()).filter_map(name).for_each(|name| *namesakes.entry(name).or_insert(0) += 1);
        let taken: FxHashSet<&str> =
            self.nodes.iter().map(|node| node.id.as_str()).filter(|id| !id.is_empty()).collect();
        let mut fresh = (1..).map(short_id).filter(|id| !taken.contains(id.as_str()));
        let id = |(at, node): (usize, &super::Node)| match name(at) {
            Some(name) if node.id.is_empty() && namesakes[&name] > 1 => fresh.next().unwrap_or_default(),
            _ => node.id.clone(),
        };
        self.nodes.iter().enumerate().map(id).collect()
    }
}
