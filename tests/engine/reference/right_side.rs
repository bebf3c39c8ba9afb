//! Reads a right side against one match: which node each term means, and what each scope should hold.

use unlc_syntax::At;
use unlc_syntax::rules::{ItemKind, Items, Marker, Sign, Term, TermKind, Text};

use super::matching::{Key, Match, argument, rows};

#[derive(Clone, PartialEq)]
pub enum Making {
    Kept,
    New,
    Copy(Key),
    Merge(Vec<Key>),
}

pub struct Mention<'r> {
    pub key: Key,
    pub making: Making,
    pub items: &'r Items,
}

/// The label as written, the label that it stands for, and the arguments.
pub type Relation = (Text, String, Vec<Key>);

#[derive(Clone, Default)]
pub struct Frame {
    pub owner: Key,
    pub is_signed: bool,
    pub old_runs: Vec<Vec<Key>>,
    pub old_relations: Vec<Relation>,
    pub runs: Vec<Vec<Key>>,
    pub relations: Vec<Relation>,
    pub dropped_nodes: Vec<Key>,
    pub dropped_relations: Vec<Relation>,
}

impl Frame {
    pub fn keys(&self) -> Vec<Key> {
        self.runs.iter().chain(self.relations.iter().map(|relation| &relation.2)).flatten().copied().collect()
    }
}

pub struct RightSide<'r> {
    pub mentions: Vec<Mention<'r>>,
    /// Inner scopes first.
    pub frames: Vec<Frame>,
    pub keys: usize,
    found: &'r Match<'r>,
    named: Vec<Key>,
    new_names: Vec<(&'r str, Key)>,
}

fn nodes(term: &Term) -> Vec<&Items> {
    match &term.kind {
        TermKind::Node(items) => vec![items],
        TermKind::Relation { arguments, .. } => arguments.iter().map(|items| argument(items)).collect(),
        TermKind::Choice(_) => Vec::new(),
    }
}

fn indexes(items: &Items) -> Vec<&str> {
    let names = items.iter().find_map(|item| match &item.kind {
        ItemKind::Index { name, .. } => Some(std::slice::from_ref(name)),
        ItemKind::Merge(names) => Some(&names[..]),
        _ => None,
    });
    names.unwrap_or_default().iter().map(String::as_str).collect()
}

fn all_indexes(terms: &[At<Term>]) -> Vec<&str> {
    let of_node = |items| indexes(items).into_iter().chain(rows(items).into_iter().flat_map(all_indexes));
    terms.iter().flat_map(|term| nodes(term)).flat_map(of_node).collect()
}

impl<'r> RightSide<'r> {
    pub fn read(found: &'r Match<'r>, right: &'r [At<Term>]) -> Self {
        let named = all_indexes(right).into_iter().filter_map(|index| found.key(index)).collect();
        let mut side = Self {
            mentions: Vec::new(),
            frames: Vec::new(),
            keys: found.nodes.len(),
            found,
            named,
            new_names: Vec::new(),
        };
        side.frame(0, &[right]);
        side
    }

    pub fn keeps(&self, key: Key) -> bool {
        self.frames.iter().any(|frame| frame.keys().contains(&key))
    }

    pub fn merged_into(&self, key: Key) -> Option<Key> {
        self.mentions
            .iter()
            .find(|mention| matches!(&mention.making, Making::Merge(parts) if parts.contains(&key)))
            .map(|mention| mention.key)
    }

    pub fn survivor(&self, run: &[Key]) -> Vec<Key> {
        run.iter()
            .rev()
            .find_map(|&key| if self.keeps(key) { Some(key) } else { self.merged_into(key) })
            .into_iter()
            .collect()
    }

    pub fn new_key(&mut self) -> Key {
        self.keys += 1;
        self.keys - 1
    }

    fn frame(&mut self, owner: Key, rows: &[&'r [At<Term>]]) {
        let level = self
            .found
            .levels
            .iter()
            .find(|level| level.owner == owner && !level.nodes.is_empty())
            .cloned()
            .unwrap_or_default();
        let terms: Vec<&At<Term>> = rows.iter().copied().flatten().collect();
        let old_relations = level
            .relations
            .into_iter()
            .map(|(written, label, keys)| (written.clone(), label, keys))
            .collect();
        let is_signed = terms.first().is_some_and(|term| term.sign.is_some());
        let mut frame = Frame { owner, is_signed, old_runs: level.runs, old_relations, ..Frame::default() };
        let is_paired = level.nodes.len() == terms.iter().flat_map(|term| nodes(term)).count();
        let mut partners = level.nodes.into_iter().filter(|_| is_paired);
        for row in rows {
            let mut run = Vec::new();
            for term in *row {
                let is_dropped = term.sign == Some(Sign::Minus);
                let mut keys = Vec::new();
                for items in nodes(term) {
                    let partner = partners.next().filter(|key| {
                        !(self.named.contains(key) || is_signed && items.iter().any(|item| item.query))
                    });
                    keys.push(self.mention(
                        items,
                        partner,
                        if matches!(term.kind, TermKind::Node(_)) && !is_dropped { &run } else { &[] },
                    ));
                }
                if let TermKind::Relation { label, .. } = &term.kind {
                    let matched = self
                        .found
                        .levels
                        .iter()
                        .flat_map(|level| &level.relations)
                        .filter(|old| *old.0 == label.value);
                    let actual = matched
                        .min_by_key(|old| old.2 != keys)
                        .map_or(label.to_string(), |old| old.1.clone());
                    if is_dropped { &mut frame.dropped_relations } else { &mut frame.relations }.push((
                        label.value.clone(),
                        actual,
                        keys,
                    ));
                } else {
                    if is_dropped { &mut frame.dropped_nodes } else { &mut run }.extend(keys);
                }
            }
            frame.runs.extend((!run.is_empty()).then_some(run));
        }
        self.frames.push(frame);
    }

    fn mention(&mut self, items: &'r Items, partner: Option<Key>, listed: &[Key]) -> Key {
        let known = |index: &str| {
            self.found
                .key(index)
                .or_else(|| self.new_names.iter().find(|(name, _)| *name == index).map(|(_, key)| *key))
        };
        let (mut key, mut making) = match indexes(items)[..] {
            [] if let Some(key) = partner => (key, Making::Kept),
            [] => (self.new_key(), Making::New),
            [index] if let Some(key) = known(index) => (key, Making::Kept),
            [index] => {
                self.new_names.push((index, self.keys));
                (self.new_key(), Making::New)
            }
            ref parts => (
                self.new_key(),
                Making::Merge(parts.iter().filter_map(|index| self.found.key(index)).collect()),
            ),
        };
        if making == Making::Kept
            && (listed.contains(&key)
                || items.iter().any(|item| item.kind == ItemKind::Marker(Marker::Clone)))
        {
            (making, key) = (Making::Copy(key), self.new_key());
        }
        self.mentions.push(Mention { key, making, items });
        if !rows(items).is_empty() {
            self.frame(key, &rows(items));
        }
        key
    }
}
