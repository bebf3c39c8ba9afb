//! The choice of words: a sentence's tokens for analysis, and a graph's entries for generation.

mod best_first;
mod chains;
mod entries;
mod forms;
mod frames;
mod headwords;
mod lattice;
mod offers;
mod readings;
mod senses;
mod sentence;
mod spans;
mod steering;

pub(super) use chains::Chains;
pub(super) use entries::EntryCache;
pub(super) use forms::Vocabulary;
pub(super) use frames::Wordings;
pub(super) use offers::{Compounds, Offer};
pub(super) use spans::SpanFinder;

use super::Machine;
use super::lexicon::EntryId;
use super::state::{FIRST_EDGE_NODE, FIRST_WORD, NodeId, Relation};
use crate::format::op::Field;
use crate::trace::Event;

/// A stretch of a sentence, counted in characters, with its entry if it has one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Token {
    pub start: usize,
    pub end: usize,
    pub entry: Option<EntryId>,
}

impl Machine<'_> {
    pub(super) fn classify_edges(&mut self) {
        let known = self.classes.of_edges.unwrap_or_else(|| {
            std::array::from_fn(|edge| {
                self.classify(FIRST_EDGE_NODE + edge as NodeId);
                let node = self.state.node(FIRST_EDGE_NODE + edge as NodeId);
                (node.class, node.hash)
            })
        });
        self.classes.of_edges = Some(known);
        for (edge, known) in (FIRST_EDGE_NODE..FIRST_WORD).zip(known) {
            let node = self.state.unjournaled(edge);
            (node.class, node.hash) = known;
        }
    }

    /// Adds a relation while a sentence or a graph is loaded.
    pub(super) fn add_relation(&mut self, scope: NodeId, label: &str, arguments: &[NodeId]) {
        let label = self.symbols.intern(label);
        self.searcher.spend(self.state.node(scope).relations.len());
        if !self.searcher.is_exhausted() && self.state.find_relation(scope, label, arguments).is_none() {
            let class = self.label_class(label);
            let relation =
                self.state.with_arguments(Relation { label, class, arity: 0, start: 0 }, arguments);
            self.state.unjournaled(scope).relations.push(relation);
        }
    }

    pub(super) fn record_word(&mut self, id: NodeId, entry: Option<EntryId>) {
        self.record(|machine| Event::Word {
            node: machine.name(id),
            uw: machine.symbols.text(machine.state.node(id).text[Field::UW as usize]).to_owned(),
            features: machine.feature_texts(&machine.state.node(id).features),
            entry: entry.and_then(|entry| machine.language.entry_origin(entry)),
        });
    }

    pub(super) fn record_preference(&mut self, judge: usize) {
        self.note_judge(judge);
        self.record(|machine| Event::Prefer {
            rule: machine.origin(machine.grammar.judges[judge].rule.source),
        });
    }
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Digits, perhaps with a sign and a fraction, as a numeral's UW has.
fn is_number(text: &str) -> bool {
    text.strip_prefix('-').unwrap_or(text).splitn(2, '.').all(is_digits)
}
