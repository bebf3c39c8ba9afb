//! Finds every dictionary entry in a sentence.

mod attached;
mod known_words;
mod whole;

use std::cmp::Reverse;
use std::ops::Range;

use super::{Token, Vocabulary};
use crate::error::Fault;
use crate::format::dictionary::fold;
use crate::format::pattern::PatternCache;
use crate::machine::lexicon::{Candidate, Lexicon};
use crate::normalize::Sentence;
use crate::text_pattern::Searcher;

/// What one span counts as, in units of work. It stands for memory as well as time.
const SPAN_WORK: usize = 32;
/// One entry at one place. Better spans are less: longer, more frequent, earlier in the dictionary,
/// further left.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Span {
    length: Reverse<u32>,
    pub candidate: Candidate,
    start: u32,
    is_whole: bool,
}

impl Span {
    fn new(start: u32, length: u32, candidate: Candidate) -> Self {
        Self { length: Reverse(length), candidate, start, is_whole: false }
    }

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
    /// The stretches that are one token or part of one, in order.
    pub(super) wholes: Vec<Range<usize>>,
    text: Offsets,
    folded: Offsets,
    folded_text: String,
    pub(super) word_regexes: PatternCache,
    pub(super) uw_regexes: PatternCache,
    /// For each character, one more than the rank of the span that took it.
    pub(super) owners: Vec<u32>,
    known: known_words::KnownWords,
}

/// The bytes up to which a search read the folded text for literals, and the typed text for regexes.
struct Reach {
    literal: usize,
    regex: usize,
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
        if text.is_ascii() {
            self.byte_of_character.extend(0..text.len() as u32 + 1);
            return self.character_of_byte.clone_from(&self.byte_of_character);
        }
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

    /// The character that comes so many bytes after another.
    pub(super) fn after(&self, start: usize, bytes: usize) -> usize {
        self.text.character_of_byte[self.text.byte(start) + bytes] as usize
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
        if text.is_ascii() {
            self.folded_text.push_str(text);
            self.folded_text.make_ascii_lowercase();
        } else {
            self.folded_text.extend(text.chars().map(fold));
        }
        self.text.measure(text);
        self.folded.measure(&self.folded_text);
        self.cuts.clear();
        self.cuts
            .extend(sentence.scope_edges.iter().map(|&(byte, _)| self.text.character_of_byte[byte] as usize));
        self.spans.clear();
        let mut start = 0;
        for word in text.split_inclusive(' ') {
            let end = self.after(start, word.len());
            self.search_word(vocabulary, text, start..end, searcher)?;
            start = end;
        }
        let mut numerals = Vec::new();
        vocabulary.numerals_in(text, searcher, |start, end| {
            let [start, end] = [start, end].map(|byte| self.text.character_of_byte[byte]);
            numerals.push(Span::new(start, end - start, Candidate::NUMERAL));
        })?;
        numerals.retain(|span| span.end() <= self.next_cut(span.start()));
        self.spans.extend(numerals);
        self.keep_whole(text);
        self.spans.sort_unstable();
        Ok(())
    }

    /// Adds the spans that start here and end after `beyond`.
    fn search_at(
        &mut self,
        vocabulary: &mut Vocabulary<'_>,
        text: &str,
        start: usize,
        beyond: usize,
        searcher: &mut Searcher<'_>,
    ) -> Result<Reach, Fault> {
        let (first, end) = (self.spans.len(), self.next_cut(start));
        let (lexicon, spans) = (vocabulary.lexicon, &mut self.spans);
        let mut add = |offsets: &Offsets, bytes: usize, candidate| {
            let length = offsets.character_of_byte[offsets.byte(start) + bytes].saturating_sub(start as u32);
            spans.extend((start + length as usize > beyond).then_some(Span::new(
                start as u32,
                length,
                candidate,
            )));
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
            literal_reach = literal_reach.max(self.search_forms(vocabulary, start..end, beyond, first)?);
        }
        if vocabulary.attached.is_some() || !vocabulary.whole.is_empty() {
            self.read_tags(vocabulary, text, first)?;
        }
        searcher.spend(literal_reach + regex_reach + (self.spans.len() - first) * SPAN_WORK);
        searcher.check()?;
        Ok(Reach {
            literal: self.folded.byte(start) + literal_reach,
            regex: self.text.byte(start) + regex_reach,
        })
    }

    /// Adds the inflected forms that start a stretch. Each hides its entry's bare span, from `first` on.
    fn search_forms(
        &mut self,
        vocabulary: &mut Vocabulary<'_>,
        stretch: Range<usize>,
        beyond: usize,
        first: usize,
    ) -> Result<usize, Fault> {
        let (before, folded) =
            self.folded_text[..self.folded.byte(stretch.end)].split_at(self.folded.byte(stretch.start));
        let mut forms = smallvec::SmallVec::<[Span; 8]>::new();
        let reach = vocabulary.forms_starting(
            folded,
            self.folded.byte(beyond) - before.len(),
            !before.ends_with(char::is_alphabetic),
            |bytes, candidate| {
                let (start, end) =
                    (stretch.start as u32, self.folded.character_of_byte[before.len() + bytes]);
                forms.push(Span::new(start, end - start, candidate));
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
