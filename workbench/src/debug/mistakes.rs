//! Compares a text with its reference, and names what is wrong in the four kinds of error.

use std::ops::Range;

use similar::{Algorithm, DiffTag};
use unicode_segmentation::UnicodeSegmentation;

/// The four kinds of error. In a graph they are a reversed relation, a missing or superfluous relation or
/// attribute, and a wrong label, UW or attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Words are in the wrong order.
    Order,
    /// A word is missing.
    Missing,
    /// A word is superfluous.
    Superfluous,
    /// Letters of a word are wrong.
    Letters,
}

impl ErrorKind {
    /// Its name, in small letters.
    pub fn name(self) -> &'static str {
        ["order", "missing", "superfluous", "letters"][self as usize]
    }
}

/// Ranges are bytes of the text.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Mistake {
    /// Two neighbouring stretches must change places.
    Order {
        first: Range<usize>,
        second: Range<usize>,
    },
    /// The gap is the blanks between the neighbours. `joins` tells, for each side, whether no blank is wanted there.
    Missing {
        gap: Range<usize>,
        words: String,
        joins: [bool; 2],
    },
    Superfluous {
        words: Range<usize>,
    },
    Letters {
        word: Range<usize>,
        wanted: String,
    },
}

impl Mistake {
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Order { .. } => ErrorKind::Order,
            Self::Missing { .. } => ErrorKind::Missing,
            Self::Superfluous { .. } => ErrorKind::Superfluous,
            Self::Letters { .. } => ErrorKind::Letters,
        }
    }

    pub fn range(&self) -> Range<usize> {
        match self {
            Self::Order { first, second } => first.start..second.end,
            Self::Missing { gap: range, .. }
            | Self::Superfluous { words: range }
            | Self::Letters { word: range, .. } => range.clone(),
        }
    }

    /// In words.
    pub fn size(&self, text: &str) -> usize {
        match self {
            Self::Missing { words, .. } => tokens(words).len(),
            Self::Superfluous { words } => tokens(&text[words.clone()]).len(),
            Self::Order { .. } | Self::Letters { .. } => 1,
        }
    }
}

/// Words and signs, without the blanks.
pub(super) fn tokens(text: &str) -> Vec<Range<usize>> {
    let solid = text.split_word_bound_indices().filter(|(_, token)| !token.trim().is_empty());
    solid.map(|(at, token)| at..at + token.len()).collect()
}

/// The lengths, in bytes, of what two texts share at the start and then at the end.
pub(super) fn common_ends(a: &str, b: &str) -> (usize, usize) {
    let length = |(a, b): (char, char)| (a == b).then_some(a.len_utf8());
    let start: usize = a.chars().zip(b.chars()).map_while(length).sum();
    (start, a[start..].chars().rev().zip(b[start..].chars().rev()).map_while(length).sum())
}

struct Side<'a> {
    text: &'a str,
    tokens: Vec<Range<usize>>,
    folded: Vec<String>,
}

impl<'a> Side<'a> {
    fn new(text: &'a str) -> Self {
        let tokens = tokens(text);
        Self { text, folded: tokens.iter().map(|token| text[token.clone()].to_lowercase()).collect(), tokens }
    }

    fn bytes(&self, run: Range<usize>) -> Range<usize> {
        self.tokens[run.start].start..self.tokens[run.end - 1].end
    }

    fn said(&self, run: Range<usize>) -> &'a str {
        &self.text[self.bytes(run)]
    }

    fn gap_before(&self, token: usize) -> Range<usize> {
        let start = token.checked_sub(1).map(|before| self.tokens[before].end);
        let end = self.tokens.get(token).map(|token| token.start);
        start.or(end).unwrap_or(0)..end.or(start).unwrap_or(0)
    }
}

/// Tokens of the text, and those of the reference that should stand in their place.
type Block = (Range<usize>, Range<usize>);

pub(super) fn between(text: &str, reference: &str) -> Vec<Mistake> {
    let (own, right) = (Side::new(text), Side::new(reference));
    let changes = similar::capture_diff_slices(Algorithm::Myers, &own.folded, &right.folded);
    let changes = changes.iter().filter(|change| change.tag() != DiffTag::Equal);
    let mut blocks: Vec<Block> = changes.map(|change| (change.old_range(), change.new_range())).collect();
    let mut mistakes = take_moves(&own, &right, &mut blocks);
    blocks.into_iter().for_each(|block| mistakes.extend(within(&own, &right, block)));
    if own.folded == right.folded {
        mistakes.extend(capitals_or_blanks(&own, &right));
    }
    mistakes
}

/// A run that is superfluous in one place and missing in another has moved.
fn take_moves(own: &Side<'_>, right: &Side<'_>, blocks: &mut [Block]) -> Vec<Mistake> {
    let sorted = |side: &Side<'_>, run: &Range<usize>| {
        let mut words = side.folded[run.clone()].to_vec();
        words.sort_unstable();
        words
    };
    let wanted: Vec<_> = blocks.iter().map(|block| sorted(right, &block.1)).collect();
    let mut moves = Vec::new();
    for from in 0..blocks.len() {
        let (run, words) = (blocks[from].0.clone(), sorted(own, &blocks[from].0));
        let is_target =
            |&to: &usize| to != from && !run.is_empty() && !blocks[to].1.is_empty() && wanted[to] == words;
        let Some(to) = (0..blocks.len()).find(is_target) else { continue };
        let target = blocks[to].0.clone();
        let (first, second) = match to > from {
            true => (run.clone(), run.end..target.end),
            false => (target.start..run.start, run.clone()),
        };
        moves.push(Mistake::Order { first: own.bytes(first), second: own.bytes(second) });
        blocks[from].0.end = run.start;
        blocks[to].1.end = blocks[to].1.start;
    }
    moves
}

/// Pairs the shorter run with the part of the longer that is most like it. The rest is missing or superfluous.
fn within(own: &Side<'_>, right: &Side<'_>, (old, new): Block) -> Vec<Mistake> {
    let paired = old.len().min(new.len());
    let letters = |old, new| Mistake::Letters { word: own.bytes(old), wanted: right.said(new).to_owned() };
    if paired > 0 && own.folded[old.clone()].concat() == right.folded[new.clone()].concat() {
        return vec![letters(old, new)];
    }
    let starts = |shift: usize| match old.len() > new.len() {
        true => (old.start + shift, new.start),
        false => (old.start, new.start + shift),
    };
    let likeness = |&shift: &usize| {
        let (a, b) = starts(shift);
        let pairs = own.folded[a..].iter().zip(&right.folded[b..]).take(paired.min(8));
        pairs.map(|(a, b)| common_ends(a, b)).map(|(start, end)| start + end).sum::<usize>()
    };
    let (a, b) = starts((0..=old.len().abs_diff(new.len())).max_by_key(likeness).unwrap_or(0));
    let mut mistakes: Vec<_> =
        (0..paired).map(|at| letters(a + at..a + at + 1, b + at..b + at + 1)).collect();
    let extra = [old.start..a, a + paired..old.end].into_iter().filter(|run| !run.is_empty());
    mistakes.extend(extra.map(|run| Mistake::Superfluous { words: own.bytes(run) }));
    let lacking = [(a, new.start..b), (a + paired, b + paired..new.end)].into_iter();
    mistakes.extend(lacking.filter(|(_, run)| !run.is_empty()).map(|(before, run)| {
        let is_joined = |at: usize| (1..right.tokens.len()).contains(&at) && right.gap_before(at).is_empty();
        let joins = [is_joined(run.start), is_joined(run.end)];
        Mistake::Missing { gap: own.gap_before(before), words: right.said(run).to_owned(), joins }
    }));
    mistakes
}

/// What is left to differ where the words are the same.
fn capitals_or_blanks(own: &Side<'_>, right: &Side<'_>) -> Vec<Mistake> {
    let differing = (0..own.tokens.len().min(right.tokens.len())).filter_map(|at| {
        let is_spaced_alike = own.text[own.gap_before(at)] == right.text[right.gap_before(at)];
        let run = if is_spaced_alike { at..at + 1 } else { at.saturating_sub(1)..at + 1 };
        let (word, wanted) = (own.bytes(run.clone()), right.said(run).to_owned());
        (!is_spaced_alike || own.text[word.clone()] != wanted).then_some(Mistake::Letters { word, wanted })
    });
    differing.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn described(text: &str, reference: &str) -> Vec<String> {
        let describe = |mistake| match mistake {
            Mistake::Order { first, second } => format!("{} <> {}", &text[first], &text[second]),
            Mistake::Missing { gap, words, .. } => format!("+{words} at {}", gap.start),
            Mistake::Superfluous { words } => format!("-{}", &text[words]),
            Mistake::Letters { word, wanted } => format!("{} > {wanted}", &text[word]),
        };
        between(text, reference).into_iter().map(describe).collect()
    }

    #[test]
    fn each_kind_is_told_from_the_others() {
        assert_eq!(described("Bb aa cc.", "Aa bb cc."), ["Bb <> aa"]);
        assert_eq!(described("aa bb cc dd", "bb cc dd aa"), ["aa <> bb cc dd"]);
        assert_eq!(described("Bb.", "Aa bb."), ["+Aa at 0"]);
        assert_eq!(described("", "aa bb"), ["+aa bb at 0"]);
        assert_eq!(described("aa xx yy bb", "aa bb"), ["-xx yy"]);
        assert_eq!(described("aa жжz", "aa жжs"), ["жжz > жжs"]);
        assert_eq!(described("aa xx bbz", "aa bbs"), ["bbz > bbs", "-xx"]);
    }

    #[test]
    fn capitals_and_blanks_are_letters() {
        assert_eq!(described("aa bb", "Aa bb"), ["aa > Aa"]);
        assert_eq!(described("aa .", "aa."), ["aa . > aa."]);
        assert_eq!(described("aabb cc", "aa bb cc"), ["aabb > aa bb"]);
        assert!(described(" aa ", "aa").is_empty());
    }
}
