//! Follows the letters of a string back through its edits.

use unlc_runtime::format::morphology::PARADIGM;
use unlc_runtime::probe::{Copied, Derivation, Node, NodeId, Note, State, Step};

use super::SourceRole;
use super::facts::{Fact, Weight};
use super::slice::{Deeds, OVERWRITTEN, Slice, TESTED};
use crate::debug::layout::{HEADWORD, STRING};

/// What a removed or replaced letter keeps of the weight of those that took its place.
const REPLACED: f64 = 0.3;
/// A removal leaves no letter of its own, so it answers for its neighbours.
const REMOVAL: f64 = 0.6;
const CAPITAL: f64 = 0.15;

pub fn heaviest(letters: &[Weight]) -> Weight {
    letters.iter().copied().fold(Weight::NONE, Weight::max)
}

/// Turns the weights of the letters of `new` into those of `old`, and returns the weight of the edit.
fn undo(letters: &mut Vec<Weight>, old: &str, new: &str) -> Weight {
    let fold = |text: &str| -> Vec<char> {
        text.chars().map(|letter| letter.to_lowercase().next().unwrap_or(letter)).collect()
    };
    let (from, to) = (fold(old), fold(new));
    letters.resize(to.len(), Weight::NONE);
    if from == to {
        let changed = old.chars().zip(new.chars()).zip(&*letters).filter(|((old, new), _)| old != new);
        return changed.map(|(_, weight)| weight.times(CAPITAL)).fold(Weight::NONE, Weight::max);
    }
    let start = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
    let end = from[start..].iter().rev().zip(to[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    let inside = (start + end == 0 && !from.is_empty())
        .then(|| to.windows(from.len()).position(|part| part == from))
        .flatten();
    if let Some(at) = inside {
        let kept: Vec<_> = letters.drain(at..at + from.len()).collect();
        return heaviest(&std::mem::replace(letters, kept));
    }
    let written = start..to.len() - end;
    let around = heaviest(&letters[start.saturating_sub(1)..to.len().min(written.end + 1)]);
    let removed = from.len() - start - end;
    let edit = heaviest(&letters[written.clone()]).max(if removed > 0 {
        around.times(REMOVAL)
    } else {
        Weight::NONE
    });
    letters.splice(written, std::iter::repeat_n(edit.passed_on(REPLACED), removed));
    edit
}

impl Slice<'_> {
    pub(super) fn undo_letters(&mut self, before: &State, step: &Step) -> Deeds {
        let mut deeds = Vec::new();
        let mut ids: Vec<NodeId> = self.weights.letters.keys().copied().collect();
        ids.sort_unstable();
        for (id, new) in
            ids.into_iter().filter_map(|id| Some((id, step.state.node(id)?.texts[STRING].as_str())))
        {
            let (mut own, mut new) = (self.weights.letters.remove(&id).unwrap_or_default(), new);
            let mut edit = Weight::NONE;
            for note in step.notes.iter().rev() {
                if let Note::Inflected { node, form } = note
                    && *node == id
                {
                    let inflected =
                        form.operations.iter().rfind(|op| op.is_kept).map_or(&form.lemma, |op| &op.word);
                    edit = edit.max(undo(&mut own, inflected, new));
                    edit = edit.max(self.undo_form(id, form, &mut own).times(0.05));
                    new = &form.lemma;
                }
            }
            let sources = sources_of(before, step, id);
            let old: String = sources.iter().map(|node| node.texts[STRING].as_str()).collect();
            let first = edit.max(undo(&mut own, &old, new));
            // A copy or a merge keeps the letters, but has a part in them.
            let is_copy = sources.iter().any(|node| node.id != id);
            deeds.push((
                Fact::Letters(id),
                first.max(heaviest(&own).times(if is_copy { OVERWRITTEN } else { 0.0 })),
            ));
            let mut own = own.into_iter();
            for node in sources {
                let share: Vec<_> =
                    node.texts[STRING].char_indices().map(|(byte, _)| byte).zip(own.by_ref()).collect();
                let weight_at = |byte| {
                    share.binary_search_by_key(&byte, |own| own.0).map_or(Weight::NONE, |at| share[at].1)
                };
                self.weights.raise_letters(node, weight_at);
            }
        }
        deeds.retain(|deed| deed.1.value > 0.0);
        deeds
    }

    /// Takes the letters back to the lemma. Returns the weight of the form as a whole.
    fn undo_form(&mut self, id: NodeId, form: &Derivation, own: &mut Vec<Weight>) -> Weight {
        let whole = heaviest(own);
        for (at, operation) in form.operations.iter().enumerate().rev() {
            let old = form.operations[..at].iter().rfind(|op| op.is_kept).map_or(&form.lemma, |op| &op.word);
            let weight = match operation.is_kept {
                true => undo(own, old, &operation.word).max(whole.passed_on(TESTED)),
                false => whole.passed_on(TESTED * OVERWRITTEN),
            };
            operation.place.iter().for_each(|place| {
                _ = self.credit(place, SourceRole::Paradigm, vec![(Fact::Letters(id), weight)])
            });
        }
        for name in form.tags.iter().map(String::as_str).chain([PARADIGM]) {
            self.weights.raise(Fact::Feature(id, name.to_owned()), whole.passed_on(TESTED));
        }
        whole
    }
}

/// The nodes whose strings a node's string started as in a step.
fn sources_of<'s>(before: &'s State, step: &Step, id: NodeId) -> Vec<&'s Node> {
    let copied = step.notes.iter().filter_map(|note| match *note {
        Note::Copied { node, from, what: Copied::Node | Copied::Text(STRING | HEADWORD) } if node == id => {
            before.node(from)
        }
        _ => None,
    });
    before.node(id).map_or_else(|| copied.collect(), |own| vec![own])
}
