//! Under a phrase grammar's `whole`, some entries are never cut up.

use std::cmp::Reverse;

use super::{Span, SpanFinder};

impl SpanFinder {
    pub(super) fn is_uncut(&self, text: &str, span: &Span) -> bool {
        span.is_whole && !text[..self.text.byte(span.start())].ends_with(char::is_alphanumeric)
    }

    /// Takes the longest whole spans from left to right, and drops every span that starts or ends within one.
    pub(super) fn keep_whole(&mut self, text: &str) {
        let spans = self.spans.iter().filter(|span| self.is_uncut(text, span));
        self.wholes = spans.map(|span| span.start()..span.end()).collect();
        if self.wholes.is_empty() {
            return;
        }
        self.wholes.sort_unstable_by_key(|whole| (whole.start, Reverse(whole.end)));
        self.wholes.dedup_by(|later, earlier| later.start < earlier.end);
        let is_within = |place: usize| {
            let before = &self.wholes[..self.wholes.partition_point(|whole| whole.start < place)];
            before.last().is_some_and(|whole| place < whole.end)
        };
        self.spans.retain(|span| !is_within(span.start()) && !is_within(span.end()));
    }
}
