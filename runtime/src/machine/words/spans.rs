//! Finds every dictionary entry in a sentence.

use std::cmp::Reverse;
use std::ops::Range;

use compact_str::CompactString;
use rustc_hash::FxHashMap;

use super::{Token, Vocabulary};
use crate::error::Fault;
use crate::format::dictionary::fold;
use crate::format::entry;
use crate::format::pattern::PatternCache;
use crate::machine::lexicon::{Candidate, Lexicon};
use crate::normalize::Sentence;
use crate::text_pattern::Searcher;

/// What one span counts as, in units of work. It stands for memory as well as time.
const SPAN_WORK: usize = 32;
/// Just under a size at which the table would double.
const MOST_KNOWN_WORDS: usize = 28_000;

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
    pub(super) owners: Vec<u32>,
    known: KnownWords,
}

/// Words recur, and a search from every letter is the costliest part of a large dictionary. This keeps
/// the spans of recent words, so that the dictionary's size stops mattering.
#[derive(Default)]
struct KnownWords {
    words: FxHashMap<CompactString, KnownWord>,
    /// Counted from the start of their word.
    spans: Vec<Span>,
}

#[derive(Clone)]
struct KnownWord {
    spans: Range<u32>,
    /// One bit for each character from which an entry could run on into the next word.
    open_starts: u64,
}

impl KnownWords {
    fn clear(&mut self) {
        self.words.clear();
        self.spans.clear();
    }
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

    pub(in crate::machine) fn slice<'a>(&self, text: &'a str, start: usize, end: usize) -> &'a str {
        &text[self.text.byte(start)..self.text.byte(end)]
    }

    pub(super) fn folded_slice(&self, start: usize, end: usize) -> &str {
        &self.folded_text[self.folded.byte(start)..self.folded.byte(end)]
    }

    /// The first cut after `start`, or the end of the sentence.
    pub(super) fn next_cut(&self, start: usize) -> usize {
        self.cuts.get(self.cuts.partition_point(|&cut| cut <= start)).copied().unwrap_or(self.characters())
    }

    pub(super) fn find(
        &mut self,
        vocabulary: &mut Vocabulary<'_>,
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
        if self.known.words.len() > MOST_KNOWN_WORDS || self.known.spans.len() > MOST_KNOWN_WORDS * 8 {
            self.known.clear();
        }
        let mut start = 0;
        for word in text.split_inclusive(' ') {
            let end = self.text.character_of_byte[self.text.byte(start) + word.len()] as usize;
            self.search_word(vocabulary, text, start..end, searcher)?;
            start = end;
        }
        let mut numerals = Vec::new();
        vocabulary.numerals_in(text, searcher, |start, end| {
            let [start, end] = [start, end].map(|byte| self.text.character_of_byte[byte]);
            numerals.push(Span { length: Reverse(end - start), candidate: Candidate::NUMERAL, start });
        })?;
        numerals.retain(|span| span.end() <= self.next_cut(span.start()));
        self.spans.extend(numerals);
        self.spans.sort_unstable();
        Ok(())
    }

    /// Searches from each character of a word and its blank, unless the word was met before.
    fn search_word(
        &mut self,
        vocabulary: &mut Vocabulary<'_>,
        text: &str,
        word: Range<usize>,
        searcher: &mut Searcher<'_>,
    ) -> Result<(), Fault> {
        let typed = self.slice(text, word.start, word.end);
        if word.len() > u64::BITS as usize || !self.cuts.is_empty() {
            return word
                .clone()
                .try_for_each(|start| self.search_at(vocabulary, text, start, word.end, searcher).map(drop));
        }
        if let Some(KnownWord { spans, mut open_starts }) = self.known.words.get(typed).cloned() {
            let spans = &self.known.spans[spans.start as usize..spans.end as usize];
            self.spans
                .extend(spans.iter().map(|span| Span { start: span.start + word.start as u32, ..*span }));
            searcher.spend(spans.len() * SPAN_WORK);
            while open_starts != 0 {
                self.search_at(
                    vocabulary,
                    text,
                    word.start + open_starts.trailing_zeros() as usize,
                    word.end,
                    searcher,
                )?;
                open_starts &= open_starts - 1;
            }
            return searcher.check();
        }
        let (first_known, mut open_starts) = (self.known.spans.len() as u32, 0);
        for start in word.clone() {
            let first = self.spans.len();
            if self.search_at(vocabulary, text, start, word.end, searcher)? {
                self.known.spans.extend(
                    self.spans[first..]
                        .iter()
                        .map(|span| Span { start: span.start - word.start as u32, ..*span }),
                );
            } else {
                open_starts |= 1 << (start - word.start);
            }
        }
        self.known.words.insert(
            typed.into(),
            KnownWord { spans: first_known..self.known.spans.len() as u32, open_starts },
        );
        Ok(())
    }

    /// Adds the spans that start here, and returns whether the text before `horizon` alone decided them.
    fn search_at(
        &mut self,
        vocabulary: &mut Vocabulary<'_>,
        text: &str,
        start: usize,
        horizon: usize,
        searcher: &mut Searcher<'_>,
    ) -> Result<bool, Fault> {
        let (first, end) = (self.spans.len(), self.next_cut(start));
        let (before, after) = text.split_at(self.text.byte(start));
        let is_inside = before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric);
        // The apostrophe of n't may follow a word that no entry covers.
        let is_near_sign = || after.chars().nth(1).is_some_and(|letter| fold(letter) == '\'');
        let follows_entry = || self.spans.iter().rev().any(|span| span.end() == start);
        if vocabulary.attached.is_some() && is_inside && !is_near_sign() && !follows_entry() {
            return Ok(true);
        }
        let (lexicon, spans) = (vocabulary.lexicon, &mut self.spans);
        let mut add = |offsets: &Offsets, bytes: usize, candidate| {
            let length = offsets.character_of_byte[offsets.byte(start) + bytes].saturating_sub(start as u32);
            spans.extend((length > 0).then_some(Span {
                length: Reverse(length),
                candidate,
                start: start as u32,
            }));
        };
        let folded = &self.folded_text[self.folded.byte(start)..self.folded.byte(end)];
        let mut literal_reach = lexicon
            .words_starting(folded.as_bytes(), |bytes, candidate| add(&self.folded, bytes, candidate))?;
        let typed = &text.as_bytes()[self.text.byte(start)..self.text.byte(end)];
        let regex_reach =
            lexicon.regex_words_starting(&mut self.word_regexes, typed, |bytes, candidate| {
                add(&self.text, bytes, candidate)
            })?;
        let has_apostrophe = |reach: usize| folded.bytes().take(reach).any(|byte| byte == b'\'');
        if self.spans.len() > first + 1 && has_apostrophe(literal_reach) {
            self.drop_other_apostrophes(lexicon, text, first)?;
        }
        if vocabulary.inflector.is_some() {
            literal_reach = literal_reach.max(self.search_forms(vocabulary, start..end, first)?);
        }
        if let Some(tags) = vocabulary.attached {
            self.drop_misplaced(lexicon, text, tags, first, is_inside)?;
        }
        searcher.spend(literal_reach + regex_reach + (self.spans.len() - first) * SPAN_WORK);
        searcher.check()?;
        Ok(self.folded.byte(start) + literal_reach <= self.folded.byte(horizon)
            && self.text.byte(start) + regex_reach <= self.text.byte(horizon))
    }

    /// Among the spans from `first` on, keeps the attached entries inside a word, and the others at its start.
    fn drop_misplaced(
        &mut self,
        lexicon: &Lexicon,
        text: &str,
        attached: &[String],
        first: usize,
        is_inside: bool,
    ) -> Result<(), Fault> {
        let mut kept = first;
        for at in first..self.spans.len() {
            let span = self.spans[at];
            let entry = lexicon.entry(span.candidate.entry)?;
            let is_attached = attached.iter().any(|tag| entry.features.contains(&entry::Feature::Tag(tag)));
            let has_sign =
                || self.slice(text, span.start(), span.end()).chars().nth(1).map(fold) == Some('\'');
            if is_attached == is_inside || is_inside && !entry.headword_is_regex && has_sign() {
                self.spans[kept] = span;
                kept += 1;
            }
        }
        self.spans.truncate(kept);
        Ok(())
    }

    /// Adds the inflected forms that start a stretch. Each hides its entry's bare span, from `first` on.
    fn search_forms(
        &mut self,
        vocabulary: &mut Vocabulary<'_>,
        stretch: Range<usize>,
        first: usize,
    ) -> Result<usize, Fault> {
        let (before, folded) =
            self.folded_text[..self.folded.byte(stretch.end)].split_at(self.folded.byte(stretch.start));
        let mut forms = Vec::new();
        let reach = vocabulary.forms_starting(
            folded,
            !before.ends_with(char::is_alphabetic),
            |bytes, candidate| {
                let (start, end) =
                    (stretch.start as u32, self.folded.character_of_byte[before.len() + bytes]);
                forms.push(Span { length: Reverse(end - start), candidate, start });
            },
        )?;
        let hides = |form: &Span, span: &Span| {
            (form.length, form.candidate.entry.uninflected()) == (span.length, span.candidate.entry)
        };
        self.spans.extract_if(first.., |span| forms.iter().any(|form| hides(form, span))).for_each(drop);
        self.spans.extend(forms);
        Ok(reach)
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
}
