//! One way of writing numbers: a language's words, or digits.

use std::ops::Range;

use crate::format::scheme::{Category, FIRST_DECLARED, IndexKind, Symbol, model};
use crate::format::wire::Damaged;
use crate::markov::Schemes;

pub(crate) struct Notation {
    pub schemes: Schemes,
    pub parse: usize,
    pub spell: usize,
    /// The marker that carries the grammatical meaning, if the notation declares it.
    pub form: Option<Symbol>,
    /// Whether it is a language's words, between which blanks do not count.
    pub has_words: bool,
}

impl Notation {
    pub fn decode(bytes: &[u8], has_words: bool) -> Result<Self, Damaged> {
        let schemes = Schemes::decode(bytes)?;
        let [parse, spell] = model::SCHEMES.map(|name| schemes.named(name).ok_or(Damaged));
        let form =
            schemes.unit.symbols.iter().position(|family| family.is_marker && family.name == model::FORM);
        let form = form.map(|at| FIRST_DECLARED + at as Symbol);
        Ok(Self { parse: parse?, spell: spell?, form, has_words, schemes })
    }

    #[inline]
    pub fn is_marker(&self, symbol: Symbol) -> bool {
        self.schemes.unit.family(symbol).is_some_and(|family| family.is_marker)
    }

    /// The category of each index of the form. An index that is a number has none.
    pub(super) fn categories(&self) -> impl Iterator<Item = Option<&Category>> {
        let unit = &self.schemes.unit;
        let kinds =
            self.form.and_then(|form| unit.family(form)).into_iter().flat_map(|family| &family.indexes);
        kinds.map(|kind| match *kind {
            IndexKind::Category(category) => unit.categories.get(category as usize),
            IndexKind::Number => None,
        })
    }

    /// What to show as wrong at a byte: the whole word, or in digits the one character.
    pub(super) fn word_at(&self, text: &str, at: usize) -> Range<usize> {
        let one = at..text.ceil_char_boundary(at + 1).min(text.len());
        if !self.has_words {
            return one;
        }
        let start = text[..at].trim_end_matches(|c: char| !c.is_whitespace()).len();
        start..text[one.end..].find(char::is_whitespace).map_or(text.len(), |length| one.end + length)
    }
}
