//! Finds an expression's own words among a node's dependents.
//!
//! Analysis numbers its nodes from left to right, so words that were typed in a row are a range of nodes.

use std::ops::Range;

use crate::format::dictionary::fold;
use crate::machine::Machine;
use crate::machine::state::{FIRST_WORD, NodeId};
use crate::machine::symbols::Symbol;

/// A relation of the top level between two nodes.
#[derive(Clone, Copy)]
pub(super) struct Tie {
    pub head: NodeId,
    pub dependent: NodeId,
    pub label: Symbol,
}

/// Folded words with blanks between them.
pub(super) struct Phrase {
    text: String,
    pub words: u32,
    pub opening: Openings,
}

/// A set of the hashed first letters of words, which rules out most phrases at a glance.
pub(super) type Openings = u128;

fn opening(text: &str) -> Openings {
    let letters = text.chars().take_while(|&letter| letter != ' ').take(4);
    1 << (letters.fold(0, |hash: u32, letter| (hash ^ u32::from(fold(letter))).wrapping_mul(0x9E37_79B9))
        >> 25)
}

impl Phrase {
    pub fn new<'a>(words: impl Iterator<Item = &'a str>) -> Option<Self> {
        let text: String = words.collect::<Vec<_>>().join(" ").chars().map(fold).collect();
        (!text.is_empty()).then(|| Self {
            words: text.split(' ').count() as u32,
            opening: opening(&text),
            text,
        })
    }
}

/// What is left of a phrase after this word, if it starts with it.
fn after_word<'a>(phrase: &'a str, word: &str) -> Option<&'a str> {
    let mut rest = phrase.chars();
    let is_prefix = !word.is_empty() && word.chars().all(|letter| rest.next() == Some(fold(letter)));
    let rest = rest.as_str();
    if rest.is_empty() { Some(rest) } else { rest.strip_prefix(' ') }.filter(|_| is_prefix)
}

impl Machine<'_> {
    /// Those of every node, even if it was absorbed.
    pub(super) fn openings(&self) -> Openings {
        let texts = (FIRST_WORD..self.state.count() as NodeId).flat_map(|id| &self.state.node(id).text[..2]);
        texts.fold(0, |all, &text| all | opening(self.symbols.text(text)))
    }

    /// The nodes that spell the phrase. One of them hangs on `anchor`, and all are free.
    pub(super) fn find_phrase(
        &self,
        phrase: &Phrase,
        anchor: NodeId,
        ties: &[Tie],
        is_free: impl Fn(NodeId) -> bool,
    ) -> Option<Range<NodeId>> {
        ties.iter().filter(|tie| tie.head == anchor).find_map(|&Tie { dependent, .. }| {
            let starts = (dependent + 1).saturating_sub(phrase.words).max(FIRST_WORD)..=dependent;
            let mut rows = starts.filter_map(|start| Some(start..self.end_of_phrase(phrase, start)?));
            rows.find(|row| row.contains(&dependent) && row.clone().all(|id| id != anchor && is_free(id)))
        })
    }

    fn end_of_phrase(&self, phrase: &Phrase, start: NodeId) -> Option<NodeId> {
        let (mut rest, mut end) = (phrase.text.as_str(), start);
        while !rest.is_empty() {
            let [string, headword, _] =
                ((end as usize) < self.state.count()).then(|| self.state.node(end))?.text;
            rest =
                [headword, string].into_iter().find_map(|text| after_word(rest, self.symbols.text(text)))?;
            end += 1;
        }
        Some(end)
    }
}
