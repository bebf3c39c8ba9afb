//! An entry has no blanks but those inside its headword, its UW and its values.

use super::page::{Gap, Page};
use super::{pieces, rules};
use crate::dictionary::{self, Feature};
use crate::rules::DEFAULT_NESTING;
use crate::rules::tokens::Tokens;
use crate::{At, Span, SyntaxError, lines};

pub fn write(page: &mut Page<'_>) -> Result<(), SyntaxError> {
    let text = page.text;
    for line in dictionary::lines(text) {
        let entry = line.entry?;
        page.start(0);
        page.put(Gap::None, entry.headword.span);
        put_value(page, entry.id);
        entry.uw.iter().for_each(|uw| put_field(page, uw.span));
        put_features(page, &entry.features);
        put_value(page, entry.language);
        put_signs(page, entry.span.end);
        let comment = text[entry.span.end..].split('\n').next().unwrap_or_default();
        page.put_each(Gap::Blank, [lines::trimmed(text, pieces::span_of(text, comment))]);
    }
    Ok(())
}

fn put_features(page: &mut Page<'_>, features: &[At<Feature<'_>>]) {
    for feature in features {
        match &feature.value {
            Feature::Tag(tag) => put_value(page, tag),
            Feature::Pair(attribute, value) => {
                put_value(page, attribute);
                put_value(page, value);
            }
            Feature::Part(_, features) => put_features(page, features),
            Feature::RuleSet(_) => {
                put_signs(page, feature.span.start);
                let tokens = Tokens::new(page.text, feature.span.start, DEFAULT_NESTING, true);
                rules::put_tokens(page, tokens, Gap::None, Gap::None);
            }
        }
    }
}

/// An empty value may be no slice of the text, since its field can be absent.
fn put_value(page: &mut Page<'_>, value: &str) {
    if !value.is_empty() {
        put_field(page, pieces::span_of(page.text, value));
    }
}

fn put_field(page: &mut Page<'_>, field: Span) {
    put_signs(page, field.start);
    page.put(Gap::None, field);
}

/// Writes the brackets, separators and numbers up to `end`, slips included.
fn put_signs(page: &mut Page<'_>, end: usize) {
    page.put_each(Gap::None, pieces::words(page.text, page.unread_before(end)));
}
