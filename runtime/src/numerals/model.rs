//! Checks that a scheme has left a well-formed numeral of the model:
//!
//! ```text
//! numeral = [P] whole [E digit+ [B]]
//! whole   = C0 | triads in falling order of scale, each but the last followed by its M
//! triad   = [Ck D2] [Ck D1] [Ck]
//! ```

use super::Notation;
use crate::format::scheme::Indexes;
use crate::format::scheme::model::{CLOSE, DIGIT, MINUS, PLACE, POINT, SCALE};
use crate::markov::{Engine, Token};

/// The byte of the input that is at fault, or `None` if more should have followed.
type Flaw = Option<usize>;

#[derive(Clone, Copy)]
enum State {
    Start,
    /// Within a triad, where the places below `below` are still free.
    Triad {
        below: i32,
    },
    /// After a digit, which may be a unit or belong to a higher place.
    Digit {
        below: i32,
        origin: u32,
    },
    Scale,
    Signed,
    Zero,
    Point,
    Fraction,
    Closed,
}

/// Returns the grammatical meaning.
pub fn check(notation: &Notation, engine: &Engine) -> Result<Indexes, Flaw> {
    // Whatever the built-in scheme for digits finishes is in order, unless the fraction is missing.
    let last = |_, token: &Token| (MINUS..=SCALE).contains(&token.symbol).then_some(token.symbol);
    if !notation.has_words && engine.tokens().try_fold(POINT, last).is_some_and(|last| last != POINT) {
        return Ok(Indexes::default());
    }
    let (mut state, mut scale, mut meaning) = (State::Start, i32::MAX, notation.open_indexes());
    for token in engine.tokens() {
        let index = token.indexes[0];
        state = match (state, token.symbol) {
            (_, symbol) if Some(symbol) == notation.form => {
                meaning = token.indexes;
                continue;
            }
            (State::Start, MINUS) => State::Signed,
            (State::Start | State::Signed, DIGIT) if index == 0 => State::Zero,
            (State::Start | State::Signed | State::Scale, DIGIT) if (1..=9).contains(&index) => {
                State::Digit { below: 3, origin: token.origin }
            }
            (State::Triad { below }, DIGIT) if (1..=9).contains(&index) => {
                State::Digit { below, origin: token.origin }
            }
            (State::Digit { below, .. }, PLACE) if (1..below).contains(&index) => {
                State::Triad { below: index }
            }
            (State::Digit { origin, .. }, PLACE) => return Err(Some(origin as usize)),
            (State::Digit { .. } | State::Triad { .. }, SCALE) if (1..scale).contains(&index) => {
                scale = index;
                State::Scale
            }
            (State::Digit { .. } | State::Triad { .. } | State::Scale | State::Zero, POINT) => State::Point,
            (State::Point | State::Fraction, DIGIT) if (0..=9).contains(&index) => State::Fraction,
            (State::Fraction, CLOSE) => State::Closed,
            (_, MINUS..=SCALE) => return Err(Some(token.origin as usize)),
            _ => return Err(stuck_at(notation, engine)),
        };
    }
    if matches!(state, State::Start | State::Signed | State::Point) { Err(None) } else { Ok(meaning) }
}

/// The word that no rule took: the first after a marker or, for a scheme that works leftwards, the last.
fn stuck_at(notation: &Notation, engine: &Engine) -> Flaw {
    let is_word = |token: &&Token| !notation.is_marker(token.symbol);
    let after_marker = engine.tokens().skip_while(is_word).find(is_word);
    after_marker.or_else(|| engine.tokens().filter(is_word).last()).map(|token| token.origin as usize)
}
