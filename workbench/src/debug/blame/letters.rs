//! Follows the letters of a string back through its edits.

use super::slice::Weight;

/// What a removed or replaced letter keeps of the weight of those that took its place.
const REPLACED: f64 = 0.3;
/// A removal leaves no letter of its own, so it answers for its neighbours.
const REMOVAL: f64 = 0.6;
const CAPITAL: f64 = 0.15;

pub fn heaviest(letters: &[Weight]) -> Weight {
    letters.iter().copied().fold(Weight::NONE, Weight::max)
}

/// Turns the weights of the letters of `new` into those of `old`, and returns the weight of the edit.
pub fn undo(letters: &mut Vec<Weight>, old: &str, new: &str) -> Weight {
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
