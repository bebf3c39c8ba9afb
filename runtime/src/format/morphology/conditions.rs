//! Tests of a word's letters.

use smallvec::{SmallVec, smallvec};

use super::{Condition, Grammar, Letters};
use crate::format::dictionary::fold;

impl Grammar {
    fn is_in(&self, class: u32, letter: char) -> bool {
        self.classes[class as usize]
            .as_ref()
            .is_none_or(|letters| letters.binary_search(&fold(letter)).is_ok())
    }

    /// The text that the last letter of any of its classes calls for, or else the last text.
    pub(super) fn harmonic(&self, harmony: u32, word: &str) -> &str {
        let choices = &self.harmonies[harmony as usize];
        let chosen =
            word.chars().rev().find_map(|letter| choices.iter().find(|choice| self.is_in(choice.1, letter)));
        chosen.or(choices.last()).map_or("", |choice| &choice.0)
    }

    #[inline]
    pub(super) fn holds(&self, condition: &Condition, word: &str, lemma: &str) -> bool {
        let word = if condition.is_on_lemma { lemma } else { word };
        // Most conditions are turned down by the text at their edge.
        let may_match = match (condition.edges, &condition.pattern[..]) {
            ((_, true), [.., Letters::Text(text)]) => {
                word.as_bytes().last() == text.as_bytes().last() && word.ends_with(text)
            }
            ((true, _), [Letters::Text(text), ..]) => word.starts_with(text),
            _ => true,
        };
        (may_match && self.matches(condition, word)) != condition.is_negated
    }

    /// Follows all places at once, so repeated classes cost no backtracking.
    fn matches(&self, condition: &Condition, word: &str) -> bool {
        let (from_start, to_end) = condition.edges;
        let mut reached: SmallVec<[bool; 64]> = smallvec![!from_start; word.len() + 1];
        reached[0] = true;
        for letters in &condition.pattern {
            let is_repeated = matches!(letters, Letters::Class { is_repeated: true, .. });
            let mut next: SmallVec<[bool; 64]> =
                if is_repeated { reached.clone() } else { smallvec![false; reached.len()] };
            for (at, letter) in word.char_indices() {
                match letters {
                    _ if !(reached[at] || is_repeated && next[at]) => {}
                    Letters::Text(text) if word[at..].starts_with(text) => next[at + text.len()] = true,
                    &Letters::Class { class, .. } if self.is_in(class, letter) => {
                        next[at + letter.len_utf8()] = true
                    }
                    _ => {}
                }
            }
            reached = next;
        }
        if to_end { reached[word.len()] } else { reached.contains(&true) }
    }
}
