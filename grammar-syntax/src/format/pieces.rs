//! Cuts stretches of source into the pieces between which blanks do not count.

use super::page::{Gap, Page};
use crate::{Span, lines};

/// The tokens of a stretch that has been parsed.
pub fn tokens<'a, T: logos::Logos<'a, Source = str, Extras = ()>>(
    text: &'a str,
    span: Span,
) -> impl Iterator<Item = Span> {
    lines::tokens::<T>(text, span).flatten().map(|(start, _, end)| Span::new(start, end))
}

/// The place of a slice of `text`.
pub fn span_of(text: &str, slice: &str) -> Span {
    Span::of(slice, text).unwrap_or_default()
}

/// What stands between blanks, even inside quotes.
pub fn words(text: &str, span: Span) -> impl Iterator<Item = Span> {
    text[span.range()].split_whitespace().map(move |word| span_of(text, word))
}

/// Words and single signs. `find` gives the first blank or sign of a stretch that is not part of a word.
pub fn cut(text: &str, mut span: Span, find: impl Fn(Span) -> Option<usize>) -> impl Iterator<Item = Span> {
    std::iter::from_fn(move || {
        span = lines::trimmed(text, span);
        let first = text[span.range()].chars().next()?;
        let end = find(span).unwrap_or(span.end).max(span.start + first.len_utf8());
        Some(Span::new(std::mem::replace(&mut span.start, end), end))
    })
}

/// Words, which may be quoted, and the given signs.
pub fn words_and_signs(text: &str, span: Span, signs: &str) -> impl Iterator<Item = Span> {
    cut(text, span, move |rest| lines::find(text, rest, |c| c.is_whitespace() || signs.contains(c)))
}

/// Writes the first word of a line, and returns the rest.
pub fn put_keyword(page: &mut Page<'_>, line: Span) -> Span {
    let (keyword, rest) = lines::keyword(page.text, line);
    page.put(Gap::Blank, span_of(page.text, keyword));
    rest
}

/// Writes the sign that parts two halves.
pub fn put_sign(page: &mut Page<'_>, gap: Gap, before: Span, after: Span) {
    page.put(gap, lines::trimmed(page.text, Span::new(before.end, after.start)));
}

/// Writes `name = ` of `name = rest`, and returns the rest.
pub fn put_assigned(page: &mut Page<'_>, span: Span) -> Span {
    let Some((name, rest)) = lines::split_once(page.text, span, '=') else { return span };
    page.put_each(Gap::Blank, [name]);
    put_sign(page, Gap::Blank, name, rest);
    rest
}

/// Spacing as in prose, where a bracket touches the word before it: `f(a, b)`.
pub fn punctuation(before: &str, after: &str) -> Gap {
    Gap::blank_unless(before == "(" || matches!(after, "(" | ")" | ","))
}
