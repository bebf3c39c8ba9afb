//! Cuts normalised text at the edges that N-rules put into it.

use crate::text_pattern::{BLANK_BREAK, SCOPE_HEAD, SCOPE_TAIL, is_break, is_edge};

#[derive(Debug, Default)]
pub(crate) struct Sentence {
    pub text: String,
    /// The offsets at which a scope opens (`true`) or closes.
    pub scope_edges: Vec<(usize, bool)>,
    pub follows_blank: bool,
}

pub(super) fn cut(text: &[u8]) -> Vec<Sentence> {
    let mut sentences = Vec::with_capacity(1);
    let mut sentence = Sentence::default();
    for chunk in text.utf8_chunks() {
        sentence.text.push_str(chunk.valid());
        match *chunk.invalid() {
            [edge @ (SCOPE_HEAD | SCOPE_TAIL)] => {
                sentence.scope_edges.push((sentence.text.len(), edge == SCOPE_HEAD))
            }
            [edge] if is_break(edge) && !sentence.text.is_empty() => {
                let next = Sentence { follows_blank: edge == BLANK_BREAK, ..Sentence::default() };
                sentences.push(std::mem::replace(&mut sentence, next));
            }
            _ => {}
        }
    }
    if sentences.is_empty() || !sentence.text.is_empty() {
        sentences.push(sentence);
    }
    sentences
}

pub(super) fn without_edges(text: &[u8]) -> String {
    text.utf8_chunks().map(|chunk| chunk.valid()).collect()
}

/// The text for a trace, with each edge made visible.
pub(super) fn readable(text: &[u8]) -> String {
    let edge = |bytes: &[u8]| match *bytes {
        [SCOPE_HEAD] => "⟦",
        [SCOPE_TAIL] => "⟧",
        [byte] if is_edge(byte) => "\n",
        _ => "",
    };
    text.utf8_chunks().flat_map(|chunk| [chunk.valid(), edge(chunk.invalid())]).collect()
}
