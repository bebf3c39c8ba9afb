//! What a firing does to lists and relations.

use super::super::matching::Key;
use super::super::right_side::{Frame, Making, Relation};
use super::super::state::{Node, is_edge};
use super::{Firing, NOTHING};

/// Stands in a list or among relations while new ones are put at its place.
const HOLE: usize = usize::MAX - 1;

impl Firing<'_> {
    pub(super) fn rearrange(&mut self) -> Option<()> {
        for frame in self.side.frames.clone() {
            let (old, new) = (frame.old_runs.concat(), frame.runs.concat());
            let is_replaced = old.len() == 1 && frame.old_relations.is_empty() && new != old;
            if frame.is_signed {
                self.add_and_drop(&frame)?;
            } else if !is_replaced || new.len() + frame.relations.len() == 0 {
                self.splice(&frame)?;
            } else if let ([key], []) = (&new[..], &frame.relations[..]) {
                self.substitute(self.nodes[old[0]], self.nodes[*key])?;
            } else if self.was_argument(self.nodes[old[0]]) {
                let wrapper = self.state.add(Node::default());
                self.put(wrapper, &[], &new, None)?;
                self.relate(wrapper, &[], &frame.relations)?;
                self.substitute(self.nodes[old[0]], wrapper)?;
            } else {
                self.splice(&frame)?;
            }
            let left_out = old.iter().filter(|&&key| !frame.is_signed && !self.side.keeps(key));
            for key in frame.dropped_nodes.iter().chain(left_out).copied().collect::<Vec<_>>() {
                if self.side.keeps(key) {
                    self.put(self.nodes[frame.owner], &[key], &[], None)?;
                } else if self.side.merged_into(key).is_none() {
                    self.substitute(self.nodes[key], NOTHING)?;
                }
            }
        }
        for at in 0..self.side.mentions.len() {
            if let Making::Merge(parts) = self.side.mentions[at].making.clone() {
                for part in parts.into_iter().filter(|&part| !self.side.keeps(part)).collect::<Vec<_>>() {
                    self.substitute(self.nodes[part], self.nodes[self.side.mentions[at].key])?;
                }
            }
        }
        Some(())
    }

    fn was_argument(&self, id: usize) -> bool {
        let scopes = self.before.scopes().unwrap();
        scopes
            .iter()
            .flat_map(|&scope| &self.before.nodes[scope].relations)
            .any(|relation| relation.1.contains(&id))
    }

    fn add_and_drop(&mut self, frame: &Frame) -> Option<()> {
        let old = frame.old_runs.concat();
        let new: Vec<Key> = frame.runs.concat().into_iter().filter(|key| !old.contains(key)).collect();
        self.put(self.nodes[frame.owner], &[], &new, old.last().copied())?;
        self.relate(self.nodes[frame.owner], &frame.dropped_relations, &frame.relations)
    }

    fn splice(&mut self, frame: &Frame) -> Option<()> {
        let scope = self.nodes[frame.owner];
        for at in 0..frame.old_runs.len().max(frame.runs.len()) {
            let old = frame.old_runs.get(at).cloned().unwrap_or_default();
            let new = if frame.runs.is_empty() && !frame.relations.is_empty() {
                self.side.survivor(&old)
            } else {
                frame.runs.get(at).cloned().unwrap_or_default()
            };
            if old != new {
                let lifted = if old.is_empty() { self.with_inner_keys(&new, Vec::new()) } else { old };
                self.put(scope, &lifted, &new, None)?;
            }
        }
        let cut = frame
            .old_relations
            .iter()
            .filter(|old| !frame.relations.contains(old))
            .chain(&frame.dropped_relations);
        let added = frame.relations.iter().filter(|new| !frame.old_relations.contains(new));
        let (cut, added): (Vec<Relation>, Vec<Relation>) = (cut.cloned().collect(), added.cloned().collect());
        if cut.len() + added.len() > 0 { self.relate(scope, &cut, &added) } else { Some(()) }
    }

    fn with_inner_keys(&self, keys: &[Key], mut found: Vec<Key>) -> Vec<Key> {
        for &key in keys {
            if !found.contains(&key) {
                found.push(key);
                let inner = match self
                    .side
                    .mentions
                    .iter()
                    .find(|mention| mention.key == key)
                    .map(|mention| &mention.making)
                {
                    Some(Making::Merge(parts)) => parts.clone(),
                    Some(Making::New) => self
                        .side
                        .frames
                        .iter()
                        .filter(|frame| frame.owner == key)
                        .flat_map(Frame::keys)
                        .collect(),
                    _ => Vec::new(),
                };
                found = self.with_inner_keys(&inner, found);
            }
        }
        found
    }

    /// Takes `old` out of a list, and puts `new` where the first of them was, or behind `after`, or last.
    fn put(&mut self, scope: usize, old: &[Key], new: &[Key], after: Option<Key>) -> Option<()> {
        let node = Some(&mut self.state.nodes[scope]).filter(|_| !is_edge(scope))?;
        node.make_hyper();
        let old: Vec<usize> =
            old.iter().map(|&key| self.nodes[key]).filter(|id| node.list.contains(id)).collect();
        let position = |id: usize| node.list.iter().position(|&other| other == id);
        let place = old
            .first()
            .and_then(|&id| position(id))
            .or_else(|| after.and_then(|key| position(self.nodes[key])).map(|at| at + 1));
        node.list.insert(place.unwrap_or(usize::MAX).clamp(1, node.list.len() - 1), HOLE);
        node.list.retain(|id| is_edge(*id) || !old.contains(id));
        for id in new.iter().map(|&key| self.nodes[key]).filter(|&id| id != NOTHING) {
            if is_edge(id) {
                old.iter().find(|&&matched| matched == id)?;
            } else {
                node.list.retain(|&other| other != id);
                node.list.insert(node.list.iter().position(|&other| other == HOLE).unwrap(), id);
            }
        }
        node.list.retain(|&id| id != HOLE);
        Some(())
    }

    /// Takes `old` out of a scope, and puts `new` where the first of them was, or last.
    fn relate(&mut self, scope: usize, old: &[Relation], new: &[Relation]) -> Option<()> {
        let resolve = |relations: &[Relation]| {
            let resolved: Vec<(String, Vec<usize>)> = relations
                .iter()
                .map(|(_, label, keys)| (label.clone(), keys.iter().map(|&key| self.nodes[key]).collect()))
                .collect();
            Some(resolved).filter(|resolved| {
                !is_edge(scope) && !resolved.iter().flat_map(|relation| &relation.1).any(|&id| is_edge(id))
            })
        };
        let (old, new, hole) = (resolve(old)?, resolve(new)?, (String::new(), vec![HOLE]));
        self.state.nodes[scope].make_hyper();
        let relations = &mut self.state.nodes[scope].relations;
        let place = old.iter().find_map(|old| relations.iter().position(|other| other == old));
        relations.insert(place.unwrap_or(relations.len()), hole.clone());
        relations.retain(|relation| !old.contains(relation));
        for relation in new {
            if !relations.contains(&relation) {
                relations.insert(relations.iter().position(|other| *other == hole).unwrap(), relation);
            }
        }
        relations.retain(|relation| *relation != hole);
        Some(())
    }

    /// Puts `new` wherever `old` is, except inside `new`. With nothing, `old` and its relations go.
    fn substitute(&mut self, old: usize, new: usize) -> Option<()> {
        if is_edge(new) {
            return None;
        }
        let mut inside = vec![new];
        for at in 0.. {
            let Some(&outer) = inside.get(at).filter(|&&outer| outer != NOTHING) else { break };
            inside.extend(
                self.state.nodes[outer]
                    .members()
                    .into_iter()
                    .filter(|member| !inside.contains(member))
                    .collect::<Vec<_>>(),
            );
        }
        for (_, node) in self
            .state
            .nodes
            .iter_mut()
            .enumerate()
            .filter(|(id, _)| !inside.contains(id) && !is_edge(old) && old != new)
        {
            let replaced =
                |ids: &[usize]| ids.iter().map(|&id| if id == old { new } else { id }).collect::<Vec<_>>();
            node.list = if new == NOTHING || node.list.contains(&new) {
                node.list.iter().copied().filter(|&id| id != old).collect()
            } else {
                replaced(&node.list)
            };
            for relation in node.relations.clone().into_iter().filter(|relation| relation.1.contains(&old)) {
                let at = node.relations.iter().position(|other| *other == relation).unwrap();
                let relation = (relation.0, replaced(&relation.1));
                if new == NOTHING || node.relations.contains(&relation) {
                    drop(node.relations.remove(at))
                } else {
                    node.relations[at] = relation
                }
            }
        }
        Some(())
    }
}
