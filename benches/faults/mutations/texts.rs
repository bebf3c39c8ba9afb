//! Slips in a string, a headword, an affix or an irregular form.

use unlc_syntax::Span;

use super::Mutator;
use crate::fault::Source;
use crate::symptom::Kind;

/// Where a text goes in its word. An added word must stand on its free side.
#[derive(Clone, Copy)]
pub enum Position {
    Whole,
    Prefix,
    Suffix,
}

impl Mutator<'_> {
    /// Mutates the last occurrence of a text in an item.
    pub(super) fn mutate_text(&mut self, item: Span, text: &str, position: Position) {
        let Some(span) = self.find_last(text, item).filter(|_| !text.trim().is_empty()) else { return };
        let is_bare = self.source == Source::Paradigm && !self.text[..span.start].ends_with('"');
        let slips = [self.word_slips(text, position), self.letter_slips(text).unwrap_or_default()];
        for (operator, aim, new) in slips.into_iter().flatten() {
            let needs_quotes = is_bare && new.contains(' ');
            self.replace(operator, aim, span, if needs_quotes { format!("\"{new}\"") } else { new });
        }
    }

    fn word_slips(&mut self, text: &str, position: Position) -> Vec<(&'static str, Kind, String)> {
        let words: Vec<&str> = text.split(' ').collect();
        let mut slips = Vec::new();
        if words.len() > 1 {
            let (mut swapped, mut fewer) = (words.clone(), words.clone());
            let at = self.random.usize(1..words.len());
            swapped.swap(at - 1, at);
            fewer.remove(self.random.usize(..words.len()));
            slips.push(("swap-words", Kind::Order, swapped.join(" ")));
            slips.push(("drop-word", Kind::Missing, fewer.join(" ")));
        }
        // Only a rule's string loses its word by being empty.
        if matches!(position, Position::Whole) && self.source == Source::Rule {
            slips.push(("empty-text", Kind::Missing, String::new()));
        }
        if let Some(word) = self.random.choice(&self.vocabulary.words) {
            let at = match position {
                Position::Whole => self.random.usize(..=words.len()),
                Position::Prefix => 0,
                Position::Suffix => words.len(),
            };
            let mut more = words;
            more.insert(at, word);
            slips.push(("add-word", Kind::Superfluous, more.join(" ")));
        }
        slips
    }

    fn letter_slips(&mut self, text: &str) -> Option<Vec<(&'static str, Kind, String)>> {
        let letters: Vec<_> = text.char_indices().filter(|(_, letter)| letter.is_alphabetic()).collect();
        let (at, old) = self.random.choice(letters)?;
        let new = self.random.choice(&self.vocabulary.letters)?;
        let (before, after) = (&text[..at], &text[at + old.len_utf8()..]);
        let mut slips = vec![
            ("change-letter", format!("{before}{new}{after}")),
            ("insert-letter", format!("{before}{old}{new}{after}")),
        ];
        if text.len() > old.len_utf8() {
            slips.push(("drop-letter", format!("{before}{after}")));
        }
        if let Some(next) = after.chars().next().filter(|next| next.is_alphabetic()) {
            slips.push(("transpose-letters", format!("{before}{next}{old}{}", &after[next.len_utf8()..])));
        }
        Some(slips.into_iter().map(|(operator, text)| (operator, Kind::Letters, text)).collect())
    }
}
