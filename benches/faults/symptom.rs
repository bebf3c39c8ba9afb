//! How a sentence differs from the expected one.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Order,
    Missing,
    Superfluous,
    Letters,
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::Order, Self::Missing, Self::Superfluous, Self::Letters];

    /// There is none if the symptom is mixed, or if only capitals and blanks differ.
    pub fn of(expected: &str, actual: &str) -> Option<Self> {
        let [expected, actual] = [expected, actual].map(str::to_lowercase);
        let [expected, actual] = [words(&expected), words(&actual)];
        if expected == actual {
            None
        } else if actual.len() < expected.len() {
            is_subsequence(&actual, &expected).then_some(Self::Missing)
        } else if actual.len() > expected.len() {
            is_subsequence(&expected, &actual).then_some(Self::Superfluous)
        } else {
            let differing = expected.iter().zip(&actual).filter(|(wanted, got)| wanted != got).count();
            match unmatched(&expected, actual) {
                0 => Some(Self::Order),
                // Otherwise some words have moved as well.
                changed => (changed == differing).then_some(Self::Letters),
            }
        }
    }
}

/// Each sign is a word of its own.
fn words(text: &str) -> Vec<&str> {
    let is_sign = |letter: char| !letter.is_alphanumeric();
    let pieces = text.split_inclusive(is_sign).flat_map(|piece| {
        let (word, sign) = piece.split_at(piece.find(is_sign).unwrap_or(piece.len()));
        [word, sign.trim()]
    });
    pieces.filter(|piece| !piece.is_empty()).collect()
}

fn is_subsequence(part: &[&str], whole: &[&str]) -> bool {
    let mut rest = whole.iter();
    part.iter().all(|word| rest.any(|other| other == word))
}

/// How many actual words are left when each expected word takes away one that equals it.
fn unmatched(expected: &[&str], mut actual: Vec<&str>) -> usize {
    for word in expected {
        if let Some(at) = actual.iter().position(|other| other == word) {
            actual.swap_remove(at);
        }
    }
    actual.len()
}
