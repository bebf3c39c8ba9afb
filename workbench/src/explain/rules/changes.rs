//! What the right side does to the list and the relations of each scope.

use unlc_compiler::variant::{Frame, Label, Making, Relation, Slot, TOP, Variant};

use super::nodes::Nodes;
use super::{edits, pattern};
use crate::explain::prose::{all, code, when};

/// Everything that a firing does, one line for each change.
pub fn words(nodes: &Nodes<'_>) -> Vec<String> {
    let changes = Changes { nodes, variant: nodes.variant };
    let mut lines = edits::words(nodes);
    for frame in &nodes.variant.frames {
        let place =
            if frame.scope == TOP { String::new() } else { format!("inside {}, ", nodes.name(frame.scope)) };
        lines.extend(changes.of_scope(frame).into_iter().map(|line| format!("{place}{line}")));
    }
    lines.extend(changes.of_merged_nodes());
    lines.extend(changes.of_loose_arguments());
    if lines.is_empty() {
        lines.push("changes nothing, so it never fires".to_owned());
    }
    lines
}

struct Changes<'a> {
    nodes: &'a Nodes<'a>,
    variant: &'a Variant,
}

impl Changes<'_> {
    fn all(&self, nodes: &[Slot]) -> String {
        all(self.nodes.names(nodes))
    }

    fn in_order(&self, nodes: &[Slot]) -> String {
        format!("{}{}", self.all(nodes), when(nodes.len() > 1, ", in that order,"))
    }

    fn is_deleted(&self, slot: Slot) -> bool {
        !self.variant.keeps(slot) && self.variant.merged_into(slot).is_none()
    }

    fn of_scope(&self, frame: &Frame) -> Vec<String> {
        let (old, new) = (frame.matched.runs.concat(), frame.made.runs.concat());
        let mut leaving = frame.dropped.runs.concat();
        let mut lines = Vec::new();
        let lone_node = frame.replaced_node().filter(|_| frame.made.slots().next().is_some());
        let is_one_node = new.len() == 1 && frame.made.relations.is_empty();
        let wrapped = lone_node.filter(|_| !frame.is_signed && !is_one_node);
        match lone_node {
            _ if frame.is_signed => lines.extend(self.additions(&old, &new)),
            Some(node) if is_one_node => {
                let (new, old) = (self.all(&new), self.nodes.name(node));
                lines.push(format!("puts {new} in the place of {old}, in the list and in all relations"));
            }
            _ => {
                lines.extend(self.lists(frame));
                leaving.extend(
                    old.iter()
                        .filter(|&&slot| self.is_deleted(slot) && !leaving.contains(&slot))
                        .collect::<Vec<_>>(),
                );
            }
        }
        lines.extend(self.relations(frame));
        leaving.retain(|&slot| !edits::is_edge(self.nodes, slot));
        let (deleted, lifted): (Vec<Slot>, Vec<Slot>) =
            leaving.iter().partition(|&&slot| self.is_deleted(slot));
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
            let name = self.nodes.name(node);
            lines.push(format!("if {name} is an argument of a relation, wraps the result in a hyper-node that takes its place"));
        }
        lines
    }

    /// The list after a right side that starts with a sign.
    fn additions(&self, old: &[Slot], new: &[Slot]) -> Option<String> {
        let added: Vec<Slot> = new.iter().copied().filter(|slot| !old.contains(slot)).collect();
        let place = old
            .last()
            .map_or("at the end of the list".to_owned(), |&last| format!("after {}", self.nodes.name(last)));
        (!added.is_empty()).then(|| format!("puts {} {place}", self.in_order(&added)))
    }

    fn lists(&self, Frame { scope, matched, made, .. }: &Frame) -> Vec<String> {
        let is_new_scope = *self.nodes.making(*scope) == Making::New;
        let mut lines = Vec::new();
        for at in 0..matched.runs.len().max(made.runs.len()) {
            let old = matched.runs.get(at).map_or(&[][..], Vec::as_slice);
            lines.extend(match made.runs.get(at) {
                Some(new) if is_new_scope => Some(format!("puts {} in the list", self.in_order(new))),
                Some(new) if old.is_empty() => Some(format!(
                    "puts {} in the list, where {} already stands or else at the end",
                    self.in_order(new),
                    self.anchor(new)
                )),
                Some(new) => self.replaced_row(old, new),
                None => self.dissolved_row(old, made.runs.is_empty() && !made.relations.is_empty()),
            });
        }
        lines
    }

    /// What gives a place in the list to a row that was made from relations.
    fn anchor(&self, row: &[Slot]) -> &'static str {
        let is_compound = |&slot: &Slot| match self.nodes.making(slot) {
            Making::Merge(_) => true,
            Making::New => self.variant.frames.iter().any(|frame| frame.scope == slot),
            _ => false,
        };
        match row {
            _ if row.iter().any(is_compound) => "the first of the nodes involved",
            [_] => "it",
            _ => "the first of them",
        }
    }

    /// Deletions are told elsewhere.
    fn replaced_row(&self, old: &[Slot], new: &[Slot]) -> Option<String> {
        let surviving: Vec<Slot> = old.iter().copied().filter(|&slot| !self.is_deleted(slot)).collect();
        let (staying, added): (Vec<Slot>, Vec<Slot>) = new.iter().partition(|slot| old.contains(slot));
        if staying != surviving || surviving.is_empty() {
            return Some(match added.is_empty() && staying.len() == surviving.len() {
                true => format!("changes the order to {}", self.nodes.names(new).join(", ")),
                false => format!("puts {} in the list in place of {}", self.in_order(new), self.all(old)),
            });
        }
        let first_staying = *staying.first()?;
        let runs = new.chunk_by(|a, b| added.contains(a) == added.contains(b));
        let (mut previous, mut insertions) = (None, Vec::new());
        for run in runs {
            if run.iter().any(|slot| added.contains(slot)) {
                let (side, anchor) = previous.map_or(("before", first_staying), |slot| ("after", slot));
                insertions.push(format!("{} {side} {}", self.in_order(run), self.nodes.name(anchor)));
            }
            previous = run.last().copied();
        }
        (!insertions.is_empty()).then(|| format!("puts {}", insertions.join(", and ")))
    }

    /// A row that the right side does not list. If it becomes relations, its rightmost survivor stays.
    fn dissolved_row(&self, old: &[Slot], leaves_survivor: bool) -> Option<String> {
        let survivor = self.variant.survivor(old).filter(|_| leaves_survivor);
        let lifted: Vec<Slot> =
            old.iter().copied().filter(|&slot| self.variant.keeps(slot) && Some(slot) != survivor).collect();
        let stays = survivor.map_or(String::new(), |slot| format!(", where {} stays", self.nodes.name(slot)));
        (!lifted.is_empty()).then(|| format!("takes {} out of the list{stays}", self.all(&lifted)))
    }

    fn relations(&self, Frame { matched, made, dropped, is_signed, .. }: &Frame) -> Vec<String> {
        let left_out = matched.relations.iter().filter(|old| !is_signed && !made.relations.contains(old));
        let mut added: Vec<&Relation> =
            made.relations.iter().filter(|new| !matched.relations.contains(new)).collect();
        let ends = |relation: &Relation| pattern::ends(self.nodes.names(&relation.arguments));
        let mut lines = Vec::new();
        for old in left_out.chain(&dropped.relations) {
            let name = match &old.label {
                Label::Named(label) => format!("the relation {} {}", code(label), ends(old)),
                _ => format!("the matched relation {}", ends(old)),
            };
            let relabelled = added.iter().position(|new| new.arguments == old.arguments);
            lines.push(match relabelled.map(|at| &added.remove(at).label) {
                Some(Label::Named(label)) => format!("turns {name} into {}", code(label)),
                Some(_) => format!("gives {name} the label that was matched"),
                None => format!("removes {name}"),
            });
        }
        lines.extend(added.into_iter().map(|new| match &new.label {
            Label::Named(label) => format!("adds a relation {} {}", code(label), ends(new)),
            _ => format!("adds a relation with the matched label {}", ends(new)),
        }));
        lines
    }

    fn of_merged_nodes(&self) -> Vec<String> {
        let lines = self.nodes.made.iter().filter_map(|&slot| {
            let Making::Merge(parts) = self.nodes.making(slot) else { return None };
            let gone: Vec<Slot> = parts.iter().copied().filter(|&part| !self.variant.keeps(part)).collect();
            (!gone.is_empty()).then(|| {
                format!("hands the relations of {} over to {}", self.all(&gone), self.nodes.name(slot))
            })
        });
        lines.collect()
    }

    /// Arguments that the right side forgets are not deleted, but may no longer be reachable.
    fn of_loose_arguments(&self) -> Option<String> {
        let (mut loose, mut held) = (Vec::new(), Vec::new());
        for Frame { matched, dropped, is_signed, .. } in &self.variant.frames {
            held.extend(matched.runs.concat());
            for relation in &matched.relations {
                let stays = *is_signed && !dropped.relations.contains(relation);
                if stays { &mut held } else { &mut loose }.extend(&relation.arguments);
            }
            held.extend(dropped.runs.concat());
        }
        loose.retain(|slot| self.is_deleted(*slot) && !held.contains(slot));
        loose.sort_unstable();
        loose.dedup();
        let (are, them) = if loose.len() == 1 { ("is", "it") } else { ("are", "them") };
        (!loose.is_empty()).then(|| {
            format!("lets go of {}, which {are} gone unless something else holds {them}", self.all(&loose))
        })
    }
}
