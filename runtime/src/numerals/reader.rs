//! Cuts a numeral into the words of its notation, whatever its capitals and apostrophes.

use std::ops::Range;

use super::Notation;
use crate::format::automaton::Automaton;
use crate::format::dictionary::fold;
use crate::format::scheme::Symbol;
use crate::markov::Token;

#[derive(Default)]
pub struct Reader {
    /// The form's marker, if the notation has one, and then the words.
    pub tokens: Vec<Token>,
    ends: Vec<usize>,
    /// The places from which the rest cannot be read.
    dead_ends: Vec<bool>,
}

/// The longest word that starts `text`, with its length.
#[inline]
fn longest(spellings: Automaton<'_>, text: &str) -> Option<(usize, Symbol)> {
    let (mut state, mut found) = (spellings.root, None);
    for (at, letter) in text.char_indices() {
        let Some(next) = spellings.step_letter(state, fold(letter)) else { break };
        state = next;
        found = spellings.value(state).map(|symbol| (at + letter.len_utf8(), symbol)).or(found);
    }
    found
}

impl Reader {
    /// Words may be written together, so the longest one is given up if the rest then cannot be
    /// read. The error is the furthest byte that was reached.
    pub fn read(&mut self, notation: &Notation, whole: &str) -> Result<(), usize> {
        let spellings = Automaton::new(&notation.schemes.unit.spellings).map_err(|_| 0_usize)?;
        self.tokens.clear();
        self.tokens.extend(notation.form.map(|symbol| Token {
            symbol,
            origin: 0,
            indexes: notation.open_indexes(),
        }));
        self.ends.clear();
        self.dead_ends.clear();
        let text = whole.trim_end();
        let after_blanks = |at: usize| text.len() - text[at..].trim_start().len();
        let next = |end: usize| if notation.has_words { after_blanks(end) } else { end };
        let is_glued = |end: usize| {
            notation.schemes.unit.words_are_apart
                && text[end..].starts_with(char::is_alphabetic)
                && text[..end].ends_with(char::is_alphabetic)
        };
        let (mut at, mut horizon, mut furthest) = (after_blanks(0), text.len(), 0);
        while at < text.len() {
            match longest(spellings, &text[at..horizon]) {
                Some((length, _))
                    if self.dead_ends.get(next(at + length)) == Some(&true) || is_glued(at + length) =>
                {
                    horizon = text.floor_char_boundary(at + length - 1);
                }
                Some((length, symbol)) => {
                    self.tokens.push(Token::new(symbol, at));
                    self.ends.push(at + length);
                    (at, horizon) = (next(at + length), text.len());
                }
                None => {
                    furthest = furthest.max(at);
                    self.dead_ends.resize(text.len(), false);
                    self.dead_ends[at] = true;
                    let (end, token) = self.ends.pop().zip(self.tokens.pop()).ok_or(furthest)?;
                    (at, horizon) = (token.origin as usize, text.floor_char_boundary(end - 1));
                }
            }
        }
        Ok(())
    }

    /// What to show as wrong for the token that starts at a byte.
    pub fn span_at(&self, notation: &Notation, text: &str, at: usize) -> Range<usize> {
        let word = notation.word_at(text, at);
        let end = self.ends.iter().find(|&&end| end > at);
        word.start..end.map_or(word.end, |&end| end.max(word.end))
    }
}
