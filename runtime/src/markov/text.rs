//! Text to symbols, and back.

use std::fmt::Write;

use super::index::Schemes;
use super::word::Token;
use crate::format::automaton::Automaton;
use crate::format::scheme::{Family, IndexKind, Indexes};
use crate::format::wire::Damaged;

impl Schemes {
    /// Cuts text into declared symbols, longest first, and single letters.
    pub fn read(&self, text: &str, tokens: &mut Vec<Token>) -> Result<(), Damaged> {
        let spellings = Automaton::new(&self.unit.spellings)?;
        let mut at = 0;
        while let Some(letter) = text[at..].chars().next() {
            let declared = spellings.prefixes(text[at..].bytes()).filter_map(|(length, symbol)| {
                let (indexes, more) =
                    self.read_indexes(self.unit.family(symbol)?, text.get(at + length..)?)?;
                Some((Token { indexes, ..Token::new(symbol, at) }, length + more))
            });
            let (token, length) =
                declared.last().unwrap_or((Token::new(letter.into(), at), letter.len_utf8()));
            tokens.push(token);
            at += length.max(1);
        }
        Ok(())
    }

    /// The indexes that start `text`, as [`Self::write`] gives them, and their length.
    fn read_indexes(&self, family: &Family, text: &str) -> Option<(Indexes, usize)> {
        const LONGEST: usize = 256;
        let mut indexes = Indexes::default();
        if family.indexes.is_empty() {
            return Some((indexes, 0));
        }
        let text = &text[..text.floor_char_boundary(LONGEST)];
        let (written, length) = match text.strip_prefix('[') {
            Some(rest) => rest.split_once(']').map(|(inside, _)| (inside, inside.len() + 2))?,
            None => text.split(|c: char| !c.is_ascii_digit()).next().map(|digits| (digits, digits.len()))?,
        };
        let mut parts = written.split(',').map(str::trim);
        for (index, &kind) in indexes.iter_mut().zip(&family.indexes) {
            *index = match kind {
                IndexKind::Number => parts.next()?.parse().ok()?,
                IndexKind::Category(category) => parts.next()?.split('|').try_fold(0, |set, name| {
                    let values = &self.unit.categories[category as usize].values;
                    Some(set | 1 << values.iter().position(|value| value == name)?)
                })?,
            };
        }
        parts.next().is_none().then_some((indexes, length))
    }

    #[inline]
    pub fn write(&self, token: &Token, text: &mut String) {
        let Some(family) = self.unit.family(token.symbol) else {
            return text.extend(char::from_u32(token.symbol));
        };
        text.push_str(&family.name);
        // Writing to memory cannot fail.
        _ = match family.indexes[..] {
            [] => Ok(()),
            [IndexKind::Number] if token.indexes[0] >= 0 => write!(text, "{}", token.indexes[0]),
            _ => write!(text, "[{}]", self.indexes_text(&family.indexes, &token.indexes)),
        };
    }

    pub(super) fn indexes_text(&self, kinds: &[IndexKind], indexes: &Indexes) -> String {
        let text = |(&kind, &index): (&IndexKind, &i32)| match kind {
            IndexKind::Number => index.to_string(),
            IndexKind::Category(category) => {
                self.unit.categories[category as usize].named(index).collect::<Vec<_>>().join("|")
            }
        };
        kinds.iter().zip(indexes).map(text).collect::<Vec<_>>().join(",")
    }

    /// The word for a trace. Among declared symbols, letters stand in quotes as they do in rules.
    pub(super) fn notation<'a>(&self, tokens: impl Iterator<Item = &'a Token>) -> String {
        let tokens: Vec<&Token> = tokens.collect();
        let is_letter = |token: &Token| self.unit.family(token.symbol).is_none();
        let has_only_letters = self.unit.symbols.iter().all(|family| family.name.is_empty());
        let part = |tokens: &[&Token]| {
            let mut text = String::new();
            tokens.iter().for_each(|token| self.write(token, &mut text));
            if is_letter(tokens[0]) && !has_only_letters { format!("\"{text}\"") } else { text }
        };
        tokens.chunk_by(|a, b| is_letter(a) && is_letter(b)).map(part).collect::<Vec<_>>().join(" ")
    }
}
