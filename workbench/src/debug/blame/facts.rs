//! Facts about a state, and the weight that a question puts on each.

use rustc_hash::FxHashMap;
use unlc_runtime::probe::{Node, NodeId, Relation};

use super::letters;
use crate::debug::layout::STRING;

/// Lighter sources are not reported.
pub const LEAST: f64 = 0.03;

/// Something about a state that a step can write.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Fact {
    Exists(NodeId),
    Gone(NodeId),
    /// Their weights are kept one by one.
    Letters(NodeId),
    Text(NodeId, usize),
    /// That it has, or lacks, a tag, an attribute or a value.
    Feature(NodeId, String),
    Relation(Relation),
    Place(NodeId),
    Before(NodeId, NodeId),
    /// That one of its attributes or relations was worked on, which is when words for them are made.
    Spent(NodeId),
    Any(NodeId),
    /// A token of the sentence, by its place.
    Token(usize),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Weight {
    pub value: f64,
    pub is_direct: bool,
}

impl Weight {
    pub const NONE: Self = Self { value: 0.0, is_direct: false };

    pub fn direct(value: f64) -> Self {
        Self { value, is_direct: value > 0.0 }
    }

    pub fn times(self, factor: f64) -> Self {
        Self { value: self.value * factor, ..self }
    }

    pub fn passed_on(self, factor: f64) -> Self {
        Self { value: self.value * factor, is_direct: false }
    }

    pub fn max(self, other: Self) -> Self {
        Self { value: self.value.max(other.value), is_direct: self.is_direct || other.is_direct }
    }
}

/// The weights in one pass, for the state that the walk has come to.
#[derive(Default)]
pub struct Weights {
    pub facts: FxHashMap<Fact, Weight>,
    pub letters: FxHashMap<NodeId, Vec<Weight>>,
}

impl Weights {
    pub fn of(&self, fact: &Fact) -> Weight {
        match fact {
            Fact::Letters(id) => self.letters.get(id).map_or(Weight::NONE, |own| letters::heaviest(own)),
            fact => self.facts.get(fact).copied().unwrap_or_default(),
        }
    }

    pub fn raise(&mut self, fact: Fact, weight: Weight) {
        if weight.value >= LEAST {
            let known = self.facts.entry(fact).or_default();
            *known = known.max(weight);
        }
    }

    pub fn raise_letters(&mut self, node: &Node, weight_at: impl Fn(usize) -> Weight) {
        let own = self.letters.entry(node.id).or_default();
        own.resize(node.texts[STRING].chars().count(), Weight::NONE);
        own.iter_mut()
            .zip(node.texts[STRING].char_indices())
            .for_each(|(own, (byte, _))| *own = own.max(weight_at(byte)));
    }
}

impl Fact {
    pub fn nodes(&self) -> Vec<NodeId> {
        match *self {
            Self::Relation(ref relation) => relation.arguments.clone(),
            Self::Before(a, b) => vec![a, b],
            Self::Token(_) => Vec::new(),
            Self::Exists(id)
            | Self::Gone(id)
            | Self::Letters(id)
            | Self::Text(id, _)
            | Self::Feature(id, _)
            | Self::Place(id)
            | Self::Spent(id)
            | Self::Any(id) => vec![id],
        }
    }
}
