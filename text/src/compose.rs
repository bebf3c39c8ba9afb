//! Joins letters with their combining marks.

use std::borrow::Cow;

use unicode_normalization::char::{canonical_combining_class, compose as compose_pair};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// Applies Unicode NFC to each letter that is followed by marks, and leaves every other character
/// alone. Plain NFC would also replace characters such as the ohm sign, which the writer chose.
pub fn compose(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        return Cow::Borrowed(text);
    }
    let mut composed = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(base) = rest.chars().next() {
        let length = cluster_length(base, rest);
        if length == base.len_utf8() {
            composed.push(base);
        } else {
            composed.extend(rest[..length].nfc());
        }
        rest = &rest[length..];
    }
    Cow::Owned(composed)
}

/// The bytes taken by `base`, which starts `text`, and by the characters that attach to it.
fn cluster_length(mut base: char, text: &str) -> usize {
    for (offset, next) in text.char_indices().skip(1) {
        match compose_pair(base, next) {
            Some(joined) => base = joined,
            None if canonical_combining_class(next) != 0 => {}
            None => return offset,
        }
    }
    text.len()
}

#[cfg(test)]
mod tests {
    use super::compose;

    #[test]
    fn joins_marks_and_jamo() {
        assert_eq!(compose("чаи\u{306} cafe\u{301} \u{1112}\u{1161}\u{11ab}"), "чай café 한");
    }

    #[test]
    fn keeps_characters_that_plain_nfc_would_replace() {
        assert_eq!(compose("5 \u{2126} \u{f900}"), "5 \u{2126} \u{f900}");
    }
}
