//! Under a phrase grammar's `attached`, only some entries start inside a word.

use super::SpanFinder;
use crate::error::Fault;
use crate::format::dictionary::fold;
use crate::format::entry::Feature;
use crate::machine::words::Vocabulary;

/// How far back a word's spans are read for one that ends at some place. It keeps a huge word linear.
const MOST_RECENT_SPANS: usize = 1024;

impl SpanFinder {
    fn is_inside_word(&self, text: &str, place: usize) -> bool {
        let (before, after) = text.split_at(self.text.byte(place));
        before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric)
    }

    /// As in n't, which may also follow a word that no entry covers.
    fn has_apostrophe_second(&self, text: &str, place: usize) -> bool {
        text[self.text.byte(place)..].chars().nth(1).map(fold) == Some('\'')
    }

    /// Whether a search from here could be of use. The word's spans so far are those from `first` on.
    pub(super) fn may_start(&self, text: &str, place: usize, first: usize) -> bool {
        !self.is_inside_word(text, place)
            || self.has_apostrophe_second(text, place)
            || self.spans[first..].iter().rev().take(MOST_RECENT_SPANS).any(|span| span.end() == place)
    }

    /// The spans from `first` on have one start. Notes which are whole, and drops those that are misplaced:
    /// inside a word only attached entries stay, and elsewhere only others.
    pub(super) fn read_tags(
        &mut self,
        vocabulary: &Vocabulary<'_>,
        text: &str,
        first: usize,
    ) -> Result<(), Fault> {
        let mut kept = first;
        for at in first..self.spans.len() {
            let (mut span, mut is_attached) = (self.spans[at], false);
            let record = vocabulary.lexicon.record(span.candidate.entry)?;
            record.find_feature(|feature| {
                let is_among = |tags: &[String]| tags.iter().any(|tag| feature == Feature::Tag(tag));
                is_attached |= vocabulary.attached.is_some_and(is_among);
                span.is_whole |= is_among(vocabulary.whole);
                None::<()>
            })?;
            let is_inside = self.is_inside_word(text, span.start());
            let has_sign = || {
                span.length.0 > 1
                    && !record.headword_is_regex()
                    && self.has_apostrophe_second(text, span.start())
            };
            if vocabulary.attached.is_none() || is_attached == is_inside || is_inside && has_sign() {
                self.spans[kept] = span;
                kept += 1;
            }
        }
        self.spans.truncate(kept);
        Ok(())
    }

    /// Drops the spans of a word, from `first` on, that end inside it where no other goes on.
    pub(super) fn drop_dead_ends(&mut self, text: &str, first: usize, word_end: usize) {
        let mut kept = self.spans.len();
        for at in (first..self.spans.len()).rev() {
            let (span, end) = (self.spans[at], self.spans[at].end());
            let later = &self.spans[kept..];
            let goes_on = || later.binary_search_by_key(&end, |next| next.start()).is_ok();
            if end >= word_end || !self.is_inside_word(text, end) || goes_on() {
                kept -= 1;
                self.spans[kept] = span;
            }
        }
        self.spans.drain(first..kept);
    }
}
