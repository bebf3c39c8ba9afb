//! What the right side does to the list and the relations of each scope.

use unlc_syntax::rules::Text;

use super::edits;
use super::graph::{self, Graph, NodeId, Origin, Relation};
use super::pairing::{Rewrite, Scope};
use crate::explain::prose::{all, code, when};

/// Everything that a firing does, one line for each change.
pub fn words(graph: &Graph<'_>, rewrite: &Rewrite<'_>) -> Vec<String> {
    let changes = Changes { graph, rewrite };
    let mut lines = edits::words(graph, rewrite);
    for scope in &rewrite.scopes {
        let place = scope.hyper_node.map_or(String::new(), |id| format!("inside {}, ", graph.name(id)));
        lines.extend(changes.of_scope(scope).into_iter().map(|line| format!("{place}{line}")));
    }
    lines.extend(changes.of_merged_nodes());
    lines.extend(changes.of_loose_arguments());
    if lines.is_empty() {
        lines.push("changes nothing, so it never fires".to_owned());
    }
    lines
}

struct Changes<'a> {
    graph: &'a Graph<'a>,
    rewrite: &'a Rewrite<'a>,
}

impl Changes<'_> {
    fn all(&self, nodes: &[NodeId]) -> String {
        all(self.graph.names(nodes))
    }

    fn in_order(&self, nodes: &[NodeId]) -> String {
        format!("{}{}", self.all(nodes), when(nodes.len() > 1, ", in that order,"))
    }

    fn keeps(&self, id: NodeId) -> bool {
        self.rewrite.scopes.iter().any(|scope| scope.made.nodes().any(|made| made == id))
    }

    fn merged_into(&self, id: NodeId) -> Option<NodeId> {
        self.graph
            .nodes
            .iter()
            .position(|node| matches!(&node.origin, Origin::Merge(parts) if parts.contains(&id)))
    }

    fn is_deleted(&self, id: NodeId) -> bool {
        !self.keeps(id) && self.merged_into(id).is_none()
    }

    fn of_scope(&self, scope: &Scope<'_>) -> Vec<String> {
        let (old, new) = (scope.matched.rows.concat(), scope.made.rows.concat());
        let mut leaving = scope.dropped.rows.concat();
        let mut lines = Vec::new();
        let lone_node = match (&old[..], &scope.matched.relations[..]) {
            (&[node], []) if new != [node] && scope.made.nodes().next().is_some() => Some(node),
            _ => None,
        };
        let is_one_node = new.len() == 1 && scope.made.relations.is_empty();
        let wrapped = lone_node.filter(|_| !scope.is_signed && !is_one_node);
        match lone_node {
            _ if scope.is_signed => lines.extend(self.additions(&old, &new)),
            Some(node) if is_one_node => {
                let (new, old) = (self.all(&new), self.graph.name(node));
                lines.push(format!("puts {new} in the place of {old}, in the list and in all relations"));
            }
            _ => {
                lines.extend(self.lists(scope));
                leaving.extend(
                    old.iter()
                        .filter(|&&id| self.is_deleted(id) && !leaving.contains(&id))
                        .collect::<Vec<_>>(),
                );
            }
        }
        lines.extend(self.relations(scope));
        leaving.retain(|&id| !self.graph.is_edge(id));
        let (deleted, lifted): (Vec<NodeId>, Vec<NodeId>) =
            leaving.iter().partition(|&&id| self.is_deleted(id));
        if !lifted.is_empty() {
            lines.push(format!("takes {} out of the list", self.all(&lifted)));
        }
        if !deleted.is_empty() {
            let along = match deleted.len() {
                _ if wrapped.is_some() => "",
                1 => ", with its relations",
                _ => ", with their relations",
            };
            lines.push(format!("deletes {}{along}", self.all(&deleted)));
        }
        if let Some(node) = wrapped {
            let name = self.graph.name(node);
            lines.push(format!("if {name} is an argument of a relation, wraps the result in a hyper-node that takes its place"));
        }
        lines
    }

    /// The list after a right side that starts with a sign.
    fn additions(&self, old: &[NodeId], new: &[NodeId]) -> Option<String> {
        let added: Vec<NodeId> = new.iter().copied().filter(|id| !old.contains(id)).collect();
        let place = old
            .last()
            .map_or("at the end of the list".to_owned(), |&last| format!("after {}", self.graph.name(last)));
        (!added.is_empty()).then(|| format!("puts {} {place}", self.in_order(&added)))
    }

    fn lists(&self, Scope { matched, made, hyper_node, .. }: &Scope<'_>) -> Vec<String> {
        let is_new_scope = hyper_node.is_some_and(|id| self.graph.nodes[id].origin == Origin::New);
        let mut lines = Vec::new();
        for at in 0..matched.rows.len().max(made.rows.len()) {
            let old = matched.rows.get(at).map_or(&[][..], Vec::as_slice);
            lines.extend(match made.rows.get(at) {
                Some(new) if is_new_scope => Some(format!("puts {} in the list", self.in_order(new))),
                Some(new) if old.is_empty() => Some(format!(
                    "puts {} in the list, where {} already stands or else at the end",
                    self.in_order(new),
                    self.anchor(new)
                )),
                Some(new) => self.replaced_row(old, new),
                None => self.dissolved_row(old, made.rows.is_empty() && !made.relations.is_empty()),
            });
        }
        lines
    }

    /// What gives a place in the list to a row that was made from relations.
    fn anchor(&self, row: &[NodeId]) -> &'static str {
        let is_compound = |&id: &NodeId| match self.graph.nodes[id].origin {
            Origin::Merge(_) => true,
            Origin::New => self.rewrite.scopes.iter().any(|scope| scope.hyper_node == Some(id)),
            _ => false,
        };
        match row {
            _ if row.iter().any(is_compound) => "the first of the nodes involved",
            [_] => "it",
            _ => "the first of them",
        }
    }

    /// Deletions are told elsewhere.
    fn replaced_row(&self, old: &[NodeId], new: &[NodeId]) -> Option<String> {
        let surviving: Vec<NodeId> = old.iter().copied().filter(|&id| !self.is_deleted(id)).collect();
        let (staying, added): (Vec<NodeId>, Vec<NodeId>) = new.iter().partition(|id| old.contains(id));
        if staying != surviving || surviving.is_empty() {
            return Some(match added.is_empty() && staying.len() == surviving.len() {
                true => format!("changes the order to {}", self.graph.names(new).join(", ")),
                false => format!("puts {} in the list in place of {}", self.in_order(new), self.all(old)),
            });
        }
        let first_staying = *staying.first()?;
        let runs = new.chunk_by(|a, b| added.contains(a) == added.contains(b));
        let (mut previous, mut insertions) = (None, Vec::new());
        for run in runs {
            if run.iter().any(|id| added.contains(id)) {
                let (side, anchor) = previous.map_or(("before", first_staying), |id| ("after", id));
                insertions.push(format!("{} {side} {}", self.in_order(run), self.graph.name(anchor)));
            }
            previous = run.last().copied();
        }
        (!insertions.is_empty()).then(|| format!("puts {}", insertions.join(", and ")))
    }

    /// A row that the right side does not list. If it becomes relations, its rightmost survivor stays.
    fn dissolved_row(&self, old: &[NodeId], leaves_survivor: bool) -> Option<String> {
        let survivor = |&id: &NodeId| if self.keeps(id) { Some(id) } else { self.merged_into(id) };
        let survivor = old.iter().rev().find_map(survivor).filter(|_| leaves_survivor);
        let lifted: Vec<NodeId> =
            old.iter().copied().filter(|&id| self.keeps(id) && Some(id) != survivor).collect();
        let stays = survivor.map_or(String::new(), |id| format!(", where {} stays", self.graph.name(id)));
        (!lifted.is_empty()).then(|| format!("takes {} out of the list{stays}", self.all(&lifted)))
    }

    fn relations(&self, Scope { matched, made, dropped, is_signed, .. }: &Scope<'_>) -> Vec<String> {
        let left_out = matched.relations.iter().filter(|old| !is_signed && !made.relations.contains(old));
        let mut added: Vec<&Relation<'_>> =
            made.relations.iter().filter(|new| !matched.relations.contains(new)).collect();
        let ends = |relation: &Relation<'_>| graph::ends(self.graph.names(&relation.arguments));
        let mut lines = Vec::new();
        for old in left_out.chain(&dropped.relations) {
            let name = match old.label {
                Text::Literal(label) => format!("the relation {} {}", code(label), ends(old)),
                _ => format!("the matched relation {}", ends(old)),
            };
            let relabelled = added.iter().position(|new| new.arguments == old.arguments);
            lines.push(match relabelled.map(|at| added.remove(at).label) {
                Some(Text::Literal(label)) => format!("turns {name} into {}", code(label)),
                Some(_) => format!("gives {name} the label that was matched"),
                None => format!("removes {name}"),
            });
        }
        lines.extend(added.into_iter().map(|new| match new.label {
            Text::Literal(label) => format!("adds a relation {} {}", code(label), ends(new)),
            _ => format!("adds a relation with the matched label {}", ends(new)),
        }));
        lines
    }

    fn of_merged_nodes(&self) -> Vec<String> {
        let lines = self.graph.nodes.iter().enumerate().filter_map(|(id, node)| {
            let Origin::Merge(parts) = &node.origin else { return None };
            let gone: Vec<NodeId> = parts.iter().copied().filter(|&part| !self.keeps(part)).collect();
            (!gone.is_empty()).then(|| {
                format!("hands the relations of {} over to {}", self.all(&gone), self.graph.name(id))
            })
        });
        lines.collect()
    }

    /// Arguments that the right side forgets are not deleted, but may no longer be reachable.
    fn of_loose_arguments(&self) -> Option<String> {
        let (mut loose, mut held) = (Vec::new(), Vec::new());
        for Scope { matched, dropped, is_signed, .. } in &self.rewrite.scopes {
            held.extend(matched.rows.concat());
            for relation in &matched.relations {
                let stays = *is_signed && !dropped.relations.contains(relation);
                if stays { &mut held } else { &mut loose }.extend(&relation.arguments);
            }
            held.extend(dropped.rows.concat());
        }
        loose.retain(|id| self.is_deleted(*id) && !held.contains(id));
        loose.sort_unstable();
        loose.dedup();
        let (are, them) = if loose.len() == 1 { ("is", "it") } else { ("are", "them") };
        (!loose.is_empty()).then(|| {
            format!("lets go of {}, which {are} gone unless something else holds {them}", self.all(&loose))
        })
    }
}
