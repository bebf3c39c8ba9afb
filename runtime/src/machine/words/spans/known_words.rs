//! Words recur, and a search from every letter is the costliest part of a large dictionary. This keeps
//! the spans of recent words, so that the dictionary's size stops mattering.

use std::ops::Range;

use compact_str::CompactString;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{SPAN_WORK, Span, SpanFinder};
use crate::error::Fault;
use crate::machine::words::Vocabulary;
use crate::text_pattern::Searcher;

/// Just under a size at which the table would double.
const MOST_KNOWN_WORDS: usize = 28_000;

/// Up to seven bytes of folded text, after a byte of 1.
type Sequel = u64;

/// The end of the text counts as a byte, which UTF-8 never uses.
fn sequels(rest: &[u8]) -> impl Iterator<Item = Sequel> {
    rest.iter().copied().chain([0xFF]).take(7).scan(1, |sequel: &mut Sequel, byte| {
        *sequel = *sequel << 8 | Sequel::from(byte);
        Some(*sequel)
    })
}

#[derive(Default)]
pub(super) struct KnownWords {
    words: FxHashMap<CompactString, KnownWord>,
    /// Counted from the start of their word.
    spans: Vec<Span>,
    /// A word's number, one of its long starts, and a text that may follow the word, with which no entry goes on.
    dead_ends: FxHashSet<(u32, u8, Sequel)>,
}

/// The sets have one bit for each character of the word.
#[derive(Clone, Default)]
struct KnownWord {
    number: u32,
    spans: Range<u32>,
    /// From these a literal could run on into the next word. The spans that end before it are kept.
    long_starts: u64,
    /// From these a regex read on into the next word, so no span is kept.
    open_starts: u64,
}

impl SpanFinder {
    /// Searches from each character of a word and its blank, unless the word was met before.
    pub(super) fn search_word(
        &mut self,
        vocabulary: &mut Vocabulary<'_>,
        text: &str,
        word: Range<usize>,
        searcher: &mut Searcher<'_>,
    ) -> Result<(), Fault> {
        let typed = self.slice(text, word.start, word.end);
        let can_be_kept = word.len() <= u64::BITS as usize && self.cuts.is_empty();
        if let Some(known) = self.known.words.get(typed).filter(|_| can_be_kept).cloned() {
            return self.recall(known, vocabulary, text, word, searcher);
        }
        let (first, mut known) = (self.spans.len(), KnownWord::default());
        let mut whole_end = 0;
        for start in word.clone() {
            if start >= whole_end && (vocabulary.attached.is_none() || self.may_start(text, start, first)) {
                let count = self.spans.len();
                let reach = self.search_at(vocabulary, text, start, start, searcher)?;
                // A long address would have spans from each of its signs to each later one.
                if !vocabulary.whole.is_empty()
                    && reach.regex <= self.text.byte(word.end) + usize::from(!typed.ends_with(' '))
                {
                    let wholes = self.spans[count..].iter().filter(|span| self.is_uncut(text, span));
                    whole_end = wholes.map(Span::end).filter(|&end| end <= word.end).max().unwrap_or(0);
                }
                // A word without its blank always ends the sentence, so nothing can follow it another time.
                let bit =
                    u64::from(typed.ends_with(' ')).checked_shl((start - word.start) as u32).unwrap_or(0);
                if reach.regex > self.text.byte(word.end) {
                    known.open_starts |= bit;
                } else if reach.literal > self.folded.byte(word.end) {
                    known.long_starts |= bit;
                }
            }
        }
        if vocabulary.attached.is_some() {
            self.drop_dead_ends(text, first, word.end);
        }
        if can_be_kept {
            self.known.keep(typed, known, &self.spans[first..], word);
        }
        Ok(())
    }

    fn recall(
        &mut self,
        known: KnownWord,
        vocabulary: &mut Vocabulary<'_>,
        text: &str,
        word: Range<usize>,
        searcher: &mut Searcher<'_>,
    ) -> Result<(), Fault> {
        let spans = &self.known.spans[known.spans.start as usize..known.spans.end as usize];
        self.spans.extend(spans.iter().map(|span| Span { start: span.start + word.start as u32, ..*span }));
        searcher.spend(spans.len() * SPAN_WORK);
        let mut starts = known.open_starts | known.long_starts;
        while starts != 0 {
            let letter = starts.trailing_zeros() as u8;
            let start = word.start + usize::from(letter);
            starts &= starts - 1;
            if known.long_starts >> letter & 1 == 0 {
                self.search_at(vocabulary, text, start, start, searcher)?;
                continue;
            }
            let (count, end) = (self.spans.len(), self.folded.byte(word.end));
            let is_dead = |sequel| self.known.dead_ends.contains(&(known.number, letter, sequel));
            if !sequels(&self.folded_text.as_bytes()[end..]).any(is_dead) {
                let reach = self.search_at(vocabulary, text, start, word.end, searcher)?;
                let sequel =
                    sequels(&self.folded_text.as_bytes()[end..]).nth(reach.literal.saturating_sub(end + 1));
                let dead_end =
                    sequel.filter(|_| self.spans.len() == count).map(|sequel| (known.number, letter, sequel));
                self.known.keep_dead_end(dead_end);
            }
        }
        searcher.check()
    }
}

impl KnownWords {
    fn keep(&mut self, typed: &str, known: KnownWord, spans: &[Span], word: Range<usize>) {
        if self.words.len() > MOST_KNOWN_WORDS || self.spans.len() > MOST_KNOWN_WORDS * 8 {
            self.words.clear();
            self.spans.clear();
            self.dead_ends.clear();
        }
        let first = self.spans.len() as u32;
        let spans = spans.iter().filter(|span| span.end() <= word.end);
        let spans = spans.map(|span| Span { start: span.start - word.start as u32, ..*span });
        self.spans.extend(spans.filter(|span| known.open_starts >> span.start & 1 == 0));
        let number = self.words.len() as u32;
        self.words.insert(typed.into(), KnownWord { number, spans: first..self.spans.len() as u32, ..known });
    }

    fn keep_dead_end(&mut self, dead_end: Option<(u32, u8, Sequel)>) {
        if self.dead_ends.len() > MOST_KNOWN_WORDS {
            self.dead_ends.clear();
        }
        self.dead_ends.extend(dead_end);
    }
}
