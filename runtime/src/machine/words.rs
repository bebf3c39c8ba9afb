//! The choice of words: a sentence's tokens for analysis, and a graph's entries for generation.

mod best_first;
mod chains;
mod entries;
mod forms;
mod lattice;
mod readings;
mod senses;
mod sentence;
mod spans;

pub(super) use chains::Chains;
pub(super) use entries::EntryCache;
pub(super) use forms::Vocabulary;
pub(super) use spans::SpanFinder;

use super::Machine;
use super::lexicon::EntryId;
use super::state::{FIRST_EDGE_NODE, FIRST_WORD, NodeId};
use crate::format::op::Field;
use crate::trace::Event;

/// A stretch of a sentence, counted in characters, with its entry if it has one.
#[derive(Clone, Copy, Debug)]
struct Token {
    start: usize,
    end: usize,
    entry: Option<EntryId>,
}

impl Machine<'_> {
    fn classify_edges(&mut self) {
        (FIRST_EDGE_NODE..FIRST_WORD).for_each(|edge| self.classify(edge));
    }

    fn record_word(&mut self, id: NodeId, entry: Option<EntryId>) {
        self.record(|machine| Event::Word {
            node: machine.name(id),
            uw: machine.symbols.text(machine.state.node(id).text[Field::UW as usize]).to_owned(),
            features: machine.feature_texts(&machine.state.node(id).features),
            entry: entry.and_then(|entry| machine.language.entry_origin(entry)),
        });
    }

    pub(super) fn record_preference(&mut self, judge: usize) {
        self.record(|machine| Event::Prefer {
            rule: machine.origin(machine.grammar.judges[judge].rule.source),
        });
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Digits, perhaps with a sign and a fraction, as a numeral's UW has.
fn is_number(text: &str) -> bool {
    text.strip_prefix('-').unwrap_or(text).splitn(2, '.').all(is_digits)
}
