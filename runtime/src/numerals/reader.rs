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

/// The longest word that starts these bytes of the text, and where it ends.
#[inline]
fn longest(spellings: Automaton<'_>, text: &str, within: Range<usize>) -> Option<(usize, Symbol)> {
    let (mut state, mut end, mut found) = (spellings.root, within.start, None);
    for &byte in &text.as_bytes()[within] {
        end += 1;
        let next = match byte {
            ..0x80 => spellings.step(state, byte.to_ascii_lowercase()),
            0x80..0xC0 => continue,
            _ => text[end - 1..].chars().next().and_then(|letter| spellings.step_letter(state, fold(letter))),
        };
        let Some(next) = next else { break };
        state = next;
        if let Some(symbol) = spellings.value(state) {
            found = Some((end, symbol));
        }
    }
    found.map(|(end, symbol)| (text.ceil_char_boundary(end), symbol))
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
        let after_blanks = |at: usize| match text.as_bytes()[at..] {
            [b' ', b'!'..=b'~', ..] => at + 1,
            _ => text.len() - text[at..].trim_start().len(),
        };
        let is_glued = |symbol: Symbol, end: usize| {
            text[end..].starts_with(char::is_alphabetic)
                && notation.schemes.unit.family(symbol).is_some_and(|family| family.stands_apart)
        };
        let (mut at, mut horizon, mut furthest) = (after_blanks(0), text.len(), 0);
        while at < text.len() {
            match longest(spellings, text, at..horizon) {
                Some((end, symbol)) => {
                    let next = if notation.has_words { after_blanks(end) } else { end };
                    if self.dead_ends.get(next) == Some(&true)
                        || notation.has_words && next == end && is_glued(symbol, end)
                    {
                        horizon = text.floor_char_boundary(end - 1);
                        continue;
                    }
                    self.tokens.push(Token::new(symbol, at));
                    self.ends.push(end);
                    (at, horizon) = (next, text.len());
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
