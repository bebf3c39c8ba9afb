//! The tokens that the parser may choose from: all that lie on some way through the sentence.
//!
//! Blanks only part words here. A word is what Unicode's default rules call one, and if no entry is
//! the whole of it, it is also on offer as an unknown word.

use std::ops::Range;

use rustc_hash::FxHashMap;
use unicode_segmentation::UnicodeSegmentation;

use super::Token;
use super::spans::SpanFinder;

/// The rank of an unknown word that entries could cover. Ranks settle ties, and less is better.
const RIVAL_RANK: u32 = 64;

/// The folded texts of several words or signs that a grammar spells out, by the first of those.
pub type Compounds<'b> = FxHashMap<&'b str, Vec<&'b str>>;

#[derive(Clone, Copy)]
pub struct Offer {
    pub token: Token,
    /// Places between tokens, from 0.
    pub start: u32,
    pub end: u32,
    pub rank: u32,
    /// Whether it is unknown, and other offers cover its text.
    pub is_rival: bool,
    /// Whether it starts between two letters of a word. An entry with a sign, such as n't, may do so freely.
    pub splits_word: bool,
}

impl Offer {
    pub fn stretch(&self) -> (u32, u32) {
        (self.start, self.end)
    }
}

/// The offers of entries, ordered by their places, which are still characters.
struct Known(Vec<Offer>);

impl Known {
    fn has(&self, start: u32, end: u32) -> bool {
        self.0.binary_search_by_key(&(start, end), Offer::stretch).is_ok()
    }

    fn starting_in(&mut self, start: u32, end: u32) -> &mut [Offer] {
        let [first, last] = [start, end].map(|place| self.0.partition_point(|offer| offer.start < place));
        &mut self.0[first..last]
    }
}

impl SpanFinder {
    /// Ordered by start, end and rank. `chosen`, the reading that would be used without a parser, ranks first.
    pub(in crate::machine) fn offers(
        &self,
        text: &str,
        chosen: &[Token],
        compounds: &Compounds<'_>,
        disregarded: &[Range<usize>],
    ) -> Vec<Offer> {
        let mut characters = Vec::with_capacity(text.len());
        characters.extend(text.chars());
        disregarded.iter().for_each(|stretch| characters[stretch.clone()].fill(' '));
        let mut next_solid = vec![characters.len() as u32; characters.len() + 1];
        for (at, character) in characters.iter().enumerate().rev() {
            next_solid[at] = if character.is_whitespace() { next_solid[at + 1] } else { at as u32 };
        }
        let offer = |token: Token| Offer {
            token,
            start: next_solid[token.start],
            end: next_solid[token.end],
            rank: 0,
            is_rival: false,
            splits_word: false,
        };
        let entries = self.spans.iter().map(|span| offer(span.token()));
        let mut known = Known(Vec::with_capacity(self.spans.len() + 4));
        known.0.extend(entries.filter(|offer| offer.start < offer.end));
        known.0.sort_by_key(Offer::stretch);
        for stretch in known.0.chunk_by_mut(|a, b| a.stretch() == b.stretch()) {
            for (choice, offer) in (1..).zip(stretch) {
                let found = chosen.binary_search_by_key(&offer.token.start, |token| token.start);
                offer.rank = if found.is_ok_and(|at| chosen[at] == offer.token) { 0 } else { choice };
            }
        }
        let words = self.words(text);
        let spelt = self.compounds(&words, compounds).map(|token| Offer { is_rival: true, ..offer(token) });
        let mut unknown: Vec<Offer> = spelt.filter(|offer| !known.has(offer.start, offer.end)).collect();
        for word in words.into_iter().map(offer).filter(|word| word.start < word.end) {
            let is_in_letters =
                |at: usize| characters[at - 1].is_alphanumeric() && characters[at].is_alphanumeric();
            for inner in known.starting_in(word.start + 1, word.end) {
                let letters = &characters[inner.start as usize - 1..inner.token.end.min(word.token.end)];
                inner.splits_word = letters.iter().all(|letter| letter.is_alphanumeric());
            }
            if known.has(word.start, word.end) {
                continue;
            }
            let (Token { start, end, .. }, count) = (word.token, unknown.len());
            // An unknown name before an entry such as 's, or after one such as l'.
            for cut in (start + 1..end).filter(|&cut| !is_in_letters(cut)) {
                let parts =
                    [(start, cut), (cut, end)].map(|(start, end)| offer(Token { start, end, entry: None }));
                let [left, right] = parts.map(|part| known.has(part.start, part.end));
                unknown.extend((left != right).then_some(parts[usize::from(left)]));
            }
            let pieces = known.starting_in(word.start, word.end);
            let is_rival =
                unknown.len() > count || reached(pieces, word.start, word.end).last() == Some(&true);
            unknown.push(Offer { is_rival, rank: if is_rival { RIVAL_RANK } else { 0 }, ..word });
        }
        known.0.extend(unknown.into_iter().filter(|offer| offer.start < offer.end));
        known.0.sort_by_key(|offer| (offer.stretch(), offer.rank));
        on_some_way(known.0, next_solid[0], characters.len() as u32)
    }

    /// Where the compounds occur as whole words.
    fn compounds(&self, words: &[Token], compounds: &Compounds<'_>) -> impl Iterator<Item = Token> {
        words.iter().filter(|_| !compounds.is_empty()).flat_map(move |&Token { start, end, .. }| {
            let rest = self.folded_slice(start, self.next_cut(start));
            let texts = compounds.get(self.folded_slice(start, end)).into_iter().flatten();
            let ends = texts
                .filter(move |&text| rest.starts_with(text))
                .map(move |text| start + text.chars().count());
            let ends = ends.filter(|end| words.binary_search_by_key(end, |word| word.end).is_ok());
            ends.map(move |end| Token { start, end, entry: None })
        })
    }

    /// Words, signs and runs of blanks, none of which crosses a cut. A whole entry is one word.
    fn words(&self, text: &str) -> Vec<Token> {
        let (mut words, mut start) = (Vec::with_capacity(text.len() / 2), 0);
        let mut wholes = self.wholes.iter().peekable();
        for last in self.cuts.iter().copied().chain([self.characters()]) {
            while start < last {
                let end = wholes.next_if(|whole| whole.start == start).map(|whole| whole.end).unwrap_or_else(
                    || {
                        let last = wholes.peek().map_or(last, |whole| whole.start.min(last));
                        self.after(start, first_word_length(self.slice(text, start, last)))
                    },
                );
                words.push(Token { start, end, entry: None });
                start = end;
            }
        }
        words
    }
}

/// The commonest cases of Unicode's rules need none of its tables.
fn first_word_length(text: &str) -> usize {
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    match text.as_bytes()[letters..] {
        [] | [b' ' | b',' | b'?' | b'!', ..] | [b'.'] if letters > 0 => letters,
        [_] | [b' ', b'!'..=b'~', ..] if letters == 0 => 1,
        _ => text.split_word_bounds().next().map_or(text.len(), str::len),
    }
}

/// For each place from `first` to `last`, whether a row of offers leads there from `first`.
fn reached(offers: &[Offer], first: u32, last: u32) -> Vec<bool> {
    let mut is_reached = vec![false; (last - first) as usize + 1];
    is_reached[0] = true;
    for offer in offers.iter().filter(|offer| offer.end <= last) {
        is_reached[(offer.end - first) as usize] |= is_reached[(offer.start - first) as usize];
    }
    is_reached
}

/// Drops the offers that lead nowhere, and numbers the places that remain.
fn on_some_way(mut offers: Vec<Offer>, first: u32, last: u32) -> Vec<Offer> {
    let is_reached = reached(&offers, first, last);
    let mut leads_on = vec![false; last as usize + 1];
    leads_on[last as usize] = true;
    for offer in offers.iter().rev().filter(|offer| is_reached[(offer.start - first) as usize]) {
        leads_on[offer.start as usize] |= leads_on[offer.end as usize];
    }
    offers.retain(|offer| leads_on[offer.start as usize] && leads_on[offer.end as usize]);
    let count_before =
        |count: &mut u32, &is_place: &bool| Some(std::mem::replace(count, *count + u32::from(is_place)));
    let mut places = Vec::with_capacity(leads_on.len());
    places.extend(leads_on.iter().scan(0, count_before));
    for offer in &mut offers {
        (offer.start, offer.end) = (places[offer.start as usize], places[offer.end as usize]);
    }
    offers
}
