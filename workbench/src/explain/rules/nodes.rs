//! The nodes of a variant: what to call each, and what its mentions say of it together.

use unlc_compiler::variant::{Making, NodePattern, Slot, Test, Variant};

use crate::explain::prose::code;

pub struct Nodes<'a> {
    pub variant: &'a Variant,
    /// The nodes that the left side binds, each once, in the order written.
    pub matched: Vec<Slot>,
    /// The nodes that the right side makes.
    pub made: Vec<Slot>,
    mentions: Vec<&'a NodePattern>,
}

impl<'a> Nodes<'a> {
    pub fn of(variant: &'a Variant) -> Self {
        let mentions = variant.pattern.all_nodes();
        let mut matched: Vec<Slot> = mentions.iter().map(|node| node.identity).collect();
        matched.sort_unstable();
        matched.dedup();
        let made = variant.products.iter().filter(|product| product.making != Making::Kept);
        Self { variant, matched, made: made.map(|product| product.slot).collect(), mentions }
    }

    /// Each place where the left side has this node.
    pub fn mentions(&self, slot: Slot) -> impl Iterator<Item = &'a NodePattern> {
        self.mentions.iter().copied().filter(move |node| node.identity == slot)
    }

    pub fn tests(&self, slot: Slot) -> impl Iterator<Item = &'a Test> {
        self.mentions(slot).flat_map(|node| &self.variant.tests[node.slot as usize])
    }

    pub fn making(&self, slot: Slot) -> &'a Making {
        let first = self.variant.products.iter().find(|product| product.slot == slot);
        first.map_or(&Making::Kept, |product| &product.making)
    }

    /// The index that the author gave it, as Markdown.
    pub fn index(&self, slot: Slot) -> Option<String> {
        self.variant.indexes.iter().find(|(named, _)| *named == slot).map(|(_, index)| code(index))
    }

    /// Its index, or else its number among the matched nodes or among the unnamed new ones.
    pub fn name(&self, slot: Slot) -> String {
        self.index(slot).unwrap_or_else(|| {
            let unnamed = self.made.iter().copied().filter(|&other| self.index(other).is_none());
            let peers = if self.made.contains(&slot) { unnamed.collect() } else { self.matched.clone() };
            match peers.len() {
                1 => format!("the {}", self.noun(slot)),
                _ => format!("{} {}", self.noun(slot), peers.partition_point(|&peer| peer <= slot)),
            }
        })
    }

    pub fn names(&self, slots: &[Slot]) -> Vec<String> {
        slots.iter().map(|&slot| self.name(slot)).collect()
    }

    /// What to call a node where it is first mentioned: "a node `%x`", "a new node".
    pub fn introduction(&self, slot: Slot) -> String {
        match self.index(slot) {
            Some(index) => format!("a {} {index}", self.noun(slot)),
            None => self.name(slot).replacen("the ", "a ", 1),
        }
    }

    fn noun(&self, slot: Slot) -> &'static str {
        if self.made.contains(&slot) { "new node" } else { "node" }
    }
}
