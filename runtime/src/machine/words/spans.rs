//! Finds every dictionary entry in a sentence, and the segmentation that takes the best ones first.

use std::cmp::Reverse;

use super::Token;
use crate::error::Fault;
use crate::format::dictionary::fold;
use crate::format::pattern::PatternCache;
use crate::machine::lexicon::{Candidate, Lexicon};
use crate::normalize::Sentence;
use crate::text_pattern::Searcher;
use crate::{Limit, Limits};

/// One entry at one place. Better spans are less: longer, more frequent, earlier in the dictionary,
/// further left.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Span {
    length: Reverse<u32>,
    pub candidate: Candidate,
    start: u32,
}

impl Span {
    pub fn start(&self) -> usize {
        self.start as usize
    }

    pub fn end(&self) -> usize {
        (self.start + self.length.0) as usize
    }

    pub fn token(&self) -> Token {
        Token { start: self.start(), end: self.end(), entry: Some(self.candidate.entry) }
    }
}

#[derive(Default)]
pub struct SpanFinder {
    /// Best first.
    pub(super) spans: Vec<Span>,
    /// The characters before which a scope opens or closes. No token crosses one.
    pub(super) cuts: Vec<usize>,
    text: Offsets,
    folded: Offsets,
    folded_text: String,
    pub(super) word_regexes: PatternCache,
    pub(super) uw_regexes: PatternCache,
    /// For each character, one more than the rank of the span that took it.
    owners: Vec<u32>,
}

/// Converts between characters and bytes.
#[derive(Default)]
struct Offsets {
    byte_of_character: Vec<u32>,
    character_of_byte: Vec<u32>,
}

impl Offsets {
    fn measure(&mut self, text: &str) {
        self.byte_of_character.clear();
        self.byte_of_character
            .extend(text.char_indices().map(|(at, _)| at as u32).chain([text.len() as u32]));
        self.character_of_byte.resize(text.len() + 1, 0);
        for (character, &byte) in (0..).zip(&self.byte_of_character) {
            self.character_of_byte[byte as usize] = character;
        }
    }

    fn byte(&self, character: usize) -> usize {
        self.byte_of_character[character] as usize
    }
}

impl SpanFinder {
    pub(super) fn characters(&self) -> usize {
        self.text.byte_of_character.len() - 1
    }

    pub(super) fn slice<'a>(&self, text: &'a str, start: usize, end: usize) -> &'a str {
        &text[self.text.byte(start)..self.text.byte(end)]
    }

    /// The first cut after `start`, or the end of the sentence.
    pub(super) fn next_cut(&self, start: usize) -> usize {
        self.cuts.get(self.cuts.partition_point(|&cut| cut <= start)).copied().unwrap_or(self.characters())
    }

    pub(super) fn find(
        &mut self,
        lexicon: &Lexicon,
        sentence: &Sentence,
        searcher: &mut Searcher<'_>,
    ) -> Result<(), Fault> {
        let text = sentence.text.as_str();
        self.folded_text.clear();
        self.folded_text.extend(text.chars().map(fold));
        self.text.measure(text);
        self.folded.measure(&self.folded_text);
        self.cuts.clear();
        self.cuts
            .extend(sentence.scope_edges.iter().map(|&(byte, _)| self.text.character_of_byte[byte] as usize));
        self.spans.clear();
        let has_apostrophe = self.folded_text.contains('\'');
        for start in 0..self.characters() {
            let (first, end) = (self.spans.len(), self.next_cut(start));
            let spans = &mut self.spans;
            let mut add = |offsets: &Offsets, bytes: usize, candidate| {
                let length =
                    offsets.character_of_byte[offsets.byte(start) + bytes].saturating_sub(start as u32);
                spans.extend((length > 0).then_some(Span {
                    length: Reverse(length),
                    candidate,
                    start: start as u32,
                }));
            };
            let rest = &self.folded_text.as_bytes()[self.folded.byte(start)..self.folded.byte(end)];
            searcher
                .spend(lexicon.words_starting(rest, |bytes, candidate| add(&self.folded, bytes, candidate))?);
            let rest = &text.as_bytes()[self.text.byte(start)..self.text.byte(end)];
            searcher.spend(lexicon.regex_words_starting(
                &mut self.word_regexes,
                rest,
                |bytes, candidate| add(&self.text, bytes, candidate),
            )?);
            if has_apostrophe {
                self.drop_other_apostrophes(lexicon, text, first)?;
            }
            searcher.spend((self.spans.len() - first) * 32);
            searcher.check()?;
        }
        self.spans.sort_unstable();
        Ok(())
    }

    /// Among the spans from `first` on, an entry with the very apostrophes that were typed hides
    /// those with others.
    fn drop_other_apostrophes(&mut self, lexicon: &Lexicon, text: &str, first: usize) -> Result<(), Fault> {
        fn apostrophes(text: &str) -> impl Iterator<Item = char> {
            text.chars().filter(|&character| fold(character) == '\'')
        }
        let (mut exact, mut inexact) = (Vec::new(), Vec::new());
        for span in &self.spans[first..] {
            let typed = self.slice(text, span.start(), span.end());
            if apostrophes(typed).next().is_some() {
                let entry = lexicon.entry(span.candidate.entry)?;
                if !entry.headword_is_regex {
                    if apostrophes(typed).eq(apostrophes(entry.headword)) {
                        &mut exact
                    } else {
                        &mut inexact
                    }
                    .push(*span);
                }
            }
        }
        inexact.retain(|span| exact.iter().any(|other| other.length == span.length));
        self.spans.extract_if(first.., |span| inexact.contains(span)).for_each(drop);
        Ok(())
    }

    /// Takes each span that overlaps none taken before it. Every stretch left over is one token.
    pub(super) fn best_first(&mut self, limits: &Limits) -> Result<Vec<Token>, Fault> {
        self.owners.clear();
        self.owners.resize(self.characters(), 0);
        for (rank, span) in (1..).zip(&self.spans) {
            // Earlier spans are at least as long, so one that overlaps covers an end of this one.
            if self.owners[span.start()] == 0 && self.owners[span.end() - 1] == 0 {
                self.owners[span.start()..span.end()].fill(rank);
            }
        }
        let (mut tokens, mut start) = (Vec::with_capacity(32), 0);
        while let Some(&owner) = self.owners.get(start) {
            let unowned =
                || self.owners[start..self.next_cut(start)].iter().take_while(|&&owner| owner == 0).count();
            let token = match owner.checked_sub(1) {
                Some(rank) => self.spans[rank as usize].token(),
                None => Token { start, end: start + unowned(), entry: None },
            };
            start = token.end;
            tokens.push(token);
            limits.check(Limit::Tokens, tokens.len())?;
        }
        Ok(tokens)
    }
}
