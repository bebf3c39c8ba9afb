//! Slips in dictionary entries.

use unlc_syntax::dictionary::{self, Feature, Form, Headword};

use super::Mutator;
use super::texts::Position;
use crate::symptom::Kind;

pub fn mutate(mutator: &mut Mutator<'_>) {
    for line in dictionary::lines(mutator.text) {
        let Some(entry) = line.entry.ok().filter(|_| mutator.enter(line.number)) else { continue };
        if let Headword::Whole(Form::Literal(headword)) = entry.headword.value {
            mutator.mutate_text(entry.headword.span, headword, Position::Whole);
        }
        for feature in &entry.features {
            match feature.value {
                Feature::Pair(attribute, value) => mutator.change_value(feature.span, attribute, value),
                // Tags call for articles, particles and pronouns.
                Feature::Tag(_) => mutator.drop_item("drop-tag", Kind::Missing, feature.span),
                _ => {}
            }
        }
    }
}
