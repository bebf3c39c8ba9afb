//! Weighs down the entries whose first letter is typed in the other case.

use super::{Setting, Word};
use crate::error::Fault;
use crate::format::syntax::Factor;
use crate::machine::Machine;
use crate::machine::words::{Offer, Token};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Capitals {
    AsInEntry,
    Lacking,
    /// Only the first letter is a capital, and the headword has none there.
    Added,
}

impl Capitals {
    pub fn of(typed: &str, headword: &str) -> Self {
        let is_capital = |text: &str, at| text.chars().nth(at).is_some_and(char::is_uppercase);
        let is_small = |text: &str, at| text.chars().nth(at).is_some_and(char::is_lowercase);
        if is_small(typed, 0) && is_capital(headword, 0) {
            Self::Lacking
        } else if is_capital(typed, 0) && is_small(typed, 1) && is_small(headword, 0) {
            Self::Added
        } else {
            Self::AsInEntry
        }
    }
}

impl<'b> Setting<'b> {
    /// Weighs the words of one stretch, from `first` on. If all have an added capital, it may be an unknown name.
    pub(super) fn weigh_capitals(
        &mut self,
        machine: &mut Machine<'b>,
        text: &str,
        first: usize,
    ) -> Result<(), Fault> {
        let Some(&Word { offer, .. }) = self.words.get(first) else { return Ok(()) };
        // After a sign, such as a quote or a colon, a sentence may start.
        let before = machine.spans.slice(text, 0, offer.token.start).trim_end();
        let is_inside = before.ends_with(|letter: char| letter.is_alphanumeric() || letter == ',');
        let mut may_be_name =
            is_inside && !machine.spans.slice(text, offer.token.start, offer.token.end).contains(' ');
        for word in &mut self.words[first..] {
            let capitals = self.readings.all[word.reading].capitals;
            may_be_name &= capitals == Capitals::Added;
            if capitals == Capitals::Lacking || capitals == Capitals::Added && is_inside {
                word.factors.push((Factor::Capitals, 0));
            }
        }
        if may_be_name {
            let offer = Offer { token: Token { entry: None, ..offer.token }, is_rival: true, ..offer };
            let readings = self.readings.of(machine, text, offer.token)?;
            self.words.extend(readings.map(|reading| Word { offer, reading, factors: Default::default() }));
        }
        Ok(())
    }
}
