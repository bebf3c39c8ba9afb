//! Changes at the end of a word.

use super::harmony::Harmony;

/// Takes off one ending and puts on another.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Edit {
    pub removed: String,
    pub added: Vec<Letter>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Letter {
    Plain(char),
    /// The letter that this harmony calls for.
    Harmonic(u8),
    /// The letter before it, again.
    Repeated,
}

/// What a language's edits can say beyond plain letters.
#[derive(Default)]
pub struct Alphabet {
    pub harmonies: Vec<Harmony>,
}

pub fn common_prefix(a: &str, b: &str) -> usize {
    a.floor_char_boundary(a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count())
}

impl Alphabet {
    /// The shortest edit from one word to the other, in its most general letters.
    pub fn edit(&self, from: &str, to: &str) -> Edit {
        let kept = common_prefix(from, to);
        let letter = |(at, letter): (usize, char)| {
            let before = &to[..kept + at];
            match self.harmonies.iter().position(|harmony| harmony.letter_after(before) == letter) {
                _ if before == from && from.ends_with(letter) => Letter::Repeated,
                Some(harmony) => Letter::Harmonic(harmony as u8),
                None => Letter::Plain(letter),
            }
        };
        Edit { removed: from[kept..].to_owned(), added: to[kept..].char_indices().map(letter).collect() }
    }

    pub fn apply(&self, edit: &Edit, word: &str) -> Option<String> {
        let mut word = word.strip_suffix(&edit.removed)?.to_owned();
        for letter in &edit.added {
            word.push(match *letter {
                Letter::Plain(letter) => letter,
                Letter::Harmonic(harmony) => self.harmonies[usize::from(harmony)].letter_after(&word),
                Letter::Repeated => word.chars().next_back()?,
            });
        }
        Some(word)
    }

    /// The word that the edit would turn into this one, if it has the letters for it.
    pub fn undo(&self, edit: &Edit, word: &str) -> Option<String> {
        let kept = word.char_indices().map(|(at, _)| at).chain([word.len()]).nth_back(edit.added.len())?;
        let before = word[..kept].to_owned() + &edit.removed;
        (self.apply(edit, &before)? == word).then_some(before)
    }
}
