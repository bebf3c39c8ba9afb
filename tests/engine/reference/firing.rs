//! Fires a rule on a copy of the state.

mod edits;
mod scopes;

use std::cmp::Reverse;

use unlc_syntax::At;
use unlc_syntax::rules::{Field, Item, ItemKind, Term, Text};

use super::dictionary::Entry;
use super::matching::{Key, Match, holds};
use super::right_side::{Making, RightSide};
use super::state::{Feature, Node, State, is_edge};

/// The node of a key that has none: the empty rest of a split node.
const NOTHING: usize = usize::MAX;

struct Firing<'a> {
    before: &'a State,
    state: State,
    found: &'a Match<'a>,
    side: RightSide<'a>,
    /// By key.
    nodes: Vec<usize>,
}

/// `None` if the rule does not apply here after all.
pub fn fire<'a>(
    before: &'a State,
    found: &'a Match<'a>,
    right: &'a [At<Term>],
    entries: &[Entry],
) -> Option<State> {
    let mut firing = Firing {
        before,
        state: before.clone(),
        found,
        side: RightSide::read(found, right),
        nodes: found.nodes.clone(),
    };
    firing.nodes.resize(firing.side.keys + 3, NOTHING);
    if let Some(pieces) = &found.pieces {
        firing.cut(pieces);
    }
    firing.make_nodes()?;
    for at in 0..firing.side.mentions.len() {
        let (key, items) = (firing.side.mentions[at].key, firing.side.mentions[at].items);
        firing.look_up(
            firing.nodes[key],
            &items.iter().filter(|item| item.query).collect::<Vec<_>>(),
            entries,
        )?;
    }
    for mention in firing.side.mentions.iter().filter(|mention| !is_edge(firing.nodes[mention.key])) {
        for item in mention.items.iter().filter(|item| !item.query) {
            edits::apply(&mut firing.state.nodes[firing.nodes[mention.key]], item, &|index| {
                found.key(index).map(|key| &before.nodes[found.nodes[key]])
            });
        }
    }
    firing.rearrange()?;
    Some(firing.state)
}

impl Firing<'_> {
    /// Makes the pieces, and turns the rule into one that replaces their whole.
    fn cut(&mut self, pieces: &[String]) {
        let whole = self.found.nodes[1];
        let run: Vec<Key> = (1..pieces.len() - 1).collect();
        let top = self.side.frames.last().unwrap().clone();
        let made = top.runs.concat();
        let list = match (top.is_signed, made.is_empty()) {
            (true, _) => run
                .iter()
                .filter(|key| !top.dropped_nodes.contains(key))
                .chain(made.iter().filter(|key| !run.contains(key)))
                .copied()
                .collect(),
            (false, true) => self.side.survivor(&run),
            (false, false) => made,
        };
        let [whole_key, first, last] = [(); 3].map(|()| self.side.new_key());
        self.nodes[whole_key] = whole;
        for (key, piece) in
            [first].into_iter().chain(run).chain([last]).zip(pieces).filter(|(_, piece)| !piece.is_empty())
        {
            self.nodes[key] = self.copy(whole, &mut Vec::new());
            self.state.nodes[self.nodes[key]].string = Some(piece.clone());
        }
        let list = if self.found.has_rests { [&[first], &list[..], &[last]].concat() } else { list };
        let top = self.side.frames.last_mut().unwrap();
        (top.is_signed, top.old_runs, top.dropped_nodes) = (false, vec![vec![whole_key]], Vec::new());
        top.runs = (!list.is_empty()).then_some(list).into_iter().collect();
    }

    /// Whether the rule is `("abc"):=("ab")("c");` and its node has `TEMP`.
    fn spells_its_node(&self) -> bool {
        let string = |items: &[At<Item>]| {
            items.iter().filter(|item| item.sign.is_none() && !item.query).find_map(|item| match &item.kind {
                ItemKind::Field(Field::String, Text::Literal(text)) => Some(text.clone()),
                _ => None,
            })
        };
        let spelt: Option<String> = self
            .side
            .mentions
            .iter()
            .map(|mention| string(mention.items).filter(|_| mention.making == Making::New))
            .collect();
        let is_flat = matches!(&self.side.frames[..], [frame] if frame.relations.is_empty())
            && self.side.mentions.len() > 1;
        is_flat
            && spelt.is_some()
            && self
                .found
                .sole_node
                .is_some_and(|items| items.iter().any(|item| string(std::slice::from_ref(item)) == spelt))
            && self.state.nodes[self.nodes[1]].has("TEMP")
    }

    fn make_nodes(&mut self) -> Option<()> {
        let is_split = self.spells_its_node();
        for at in 0..self.side.mentions.len() {
            let making = if is_split { Making::Copy(1) } else { self.side.mentions[at].making.clone() };
            self.nodes[self.side.mentions[at].key] = match making {
                Making::Kept => continue,
                Making::New => self.state.add(Node::default()),
                Making::Copy(key) if is_edge(self.nodes[key]) => return None,
                Making::Copy(key) => self.copy(self.nodes[key], &mut Vec::new()),
                Making::Merge(parts) => {
                    let merged = parts
                        .iter()
                        .try_fold(Node::default(), |merged, &part| self.merge(merged, self.nodes[part]))?;
                    self.state.add(merged)
                }
            };
        }
        Some(())
    }

    fn copy(&mut self, id: usize, copies: &mut Vec<(usize, usize)>) -> usize {
        if let Some(copy) =
            copies.iter().find(|copy| copy.0 == id).map(|copy| copy.1).or(is_edge(id).then_some(id))
        {
            return copy;
        }
        let mut node = self.state.nodes[id].clone();
        for inner in
            node.list.iter_mut().chain(node.relations.iter_mut().flat_map(|relation| &mut relation.1))
        {
            *inner = self.copy(*inner, copies);
        }
        copies.push((id, self.state.add(node)));
        self.state.nodes.len() - 1
    }

    fn merge(&self, mut merged: Node, part: usize) -> Option<Node> {
        let part = Some(&self.state.nodes[part]).filter(|_| !is_edge(part))?;
        if let Some(string) = &part.string {
            merged.string.get_or_insert_default().push_str(string);
        }
        merged.headword += &part.headword;
        merged.uw += &part.uw;
        merged.features.extend(part.features.iter().cloned());
        if !part.list.is_empty() {
            merged.make_hyper();
            for &word in part.list.iter().filter(|&&word| !is_edge(word)) {
                merged.list.retain(|&other| other != word);
                merged.list.insert(merged.list.len() - 1, word);
            }
            merged.relations.extend(
                part.relations
                    .iter()
                    .filter(|new| !merged.relations.contains(new))
                    .cloned()
                    .collect::<Vec<_>>(),
            );
        }
        Some(merged)
    }

    fn look_up(&mut self, id: usize, query: &[&At<Item>], entries: &[Entry]) -> Option<()> {
        if query.is_empty() {
            return Some(());
        }
        let fixes = |wanted: &[Field]| {
            query.iter().any(|item| item.sign.is_none() && matches!(&item.kind, ItemKind::Field(field, Text::Literal(_) | Text::Index(_)) if wanted.contains(field)))
        };
        let rank = |entry: &&Entry| match (fixes(&[Field::Headword, Field::String]), fixes(&[Field::Uw])) {
            (true, _) => Reverse(entry.frequency),
            (false, is_ranked) => Reverse(if is_ranked { entry.priority } else { 0 }),
        };
        let words =
            entries.iter().filter(|entry| !entry.headword_is_regex && !entry.uw_is_regex && !is_edge(id));
        let entry = words
            .filter(|entry| {
                query.iter().all(|item| holds(self.before, &entry.node, NOTHING, item, self.found, true))
            })
            .min_by_key(rank)?;
        let node = &mut self.state.nodes[id];
        let mut features = entry.node.features.clone();
        for feature in node
            .features
            .iter()
            .filter(|feature: &&Feature| feature.value().unwrap_or(feature.name()).starts_with('@'))
        {
            features.extend((!features.contains(feature)).then(|| feature.clone()));
        }
        *node = Node {
            features,
            list: node.list.clone(),
            relations: node.relations.clone(),
            ..entry.node.clone()
        };
        Some(())
    }
}
