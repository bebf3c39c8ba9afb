//! From an entry's syntax to its record.

use unlc_runtime::format::entry::{Entry, Feature, Part};
use unlc_syntax::At;
use unlc_syntax::dictionary::{self as syntax, Form, Headword};

use super::Standing;
use crate::Code;
use crate::finding::{Checked, Finding};
use crate::lower::{affixes, check_regex, escape_regex};

/// Calls `add` with the record, which borrows text that lives only as long as this call.
pub fn lower(
    entry: &syntax::Entry<'_>,
    ordinal: u32,
    standing: Standing,
    add: impl FnOnce(&Entry<'_>),
) -> Checked<()> {
    let joined;
    let (headword, parts) = match &entry.headword.value {
        Headword::Whole(form) => (*form, &[][..]),
        Headword::Parts(parts) => {
            let is_regex = parts.iter().any(|(_, form)| matches!(form, Form::Regex(_)));
            joined = join(parts, is_regex);
            (if is_regex { Form::Regex(&joined) } else { Form::Literal(&joined) }, &parts[..])
        }
    };
    if let Form::Regex(regex) = headword {
        check_regex(regex, entry.headword.span)?;
    }
    let (uw, attributes) = match &entry.uw {
        Some(At { value: Form::Regex(regex), span }) => {
            check_regex(regex, *span).map(|()| (*regex, Vec::new()))?
        }
        Some(At { value: Form::Literal(uw), .. }) => split_attributes(uw),
        None => ("", Vec::new()),
    };
    let mut sets = Vec::new();
    encode_sets(&entry.features, &mut sets);
    let mut sets = sets.iter().map(Vec::as_slice);
    let mut parts: Vec<Part<'_>> = parts
        .iter()
        .map(|&(before, form)| Part { before, text: text_of(form), features: Vec::new() })
        .collect();
    let mut features = Vec::with_capacity(entry.features.len());
    for feature in &entry.features {
        let syntax::Feature::Part(number, own) = &feature.value else {
            push_feature(feature, &mut sets, &mut features);
            continue;
        };
        let part = (*number as usize).checked_sub(1).and_then(|at| parts.get_mut(at)).ok_or_else(|| {
            Finding::new(Code::MalformedEntry, feature.span, format!("the headword has no part {number}"))
                .help("a headword of two parts looks like [[bring] [back]]")
        })?;
        own.iter().for_each(|feature| push_feature(feature, &mut sets, &mut part.features));
    }
    add(&Entry {
        ordinal,
        frequency: entry.frequency.saturating_add(standing as u16),
        priority: entry.priority.saturating_add(standing as u16),
        is_concept: entry.language == "unl",
        headword_is_regex: matches!(headword, Form::Regex(_)),
        uw_is_regex: matches!(entry.uw.as_deref(), Some(Form::Regex(_))),
        headword: text_of(headword),
        uw,
        attributes,
        features,
        parts,
    });
    Ok(())
}

fn text_of(form: Form<'_>) -> &str {
    let (Form::Literal(text) | Form::Regex(text)) = form;
    text
}

fn join(parts: &[(&str, Form<'_>)], as_regex: bool) -> String {
    let piece = |form: Form<'_>| match form {
        Form::Literal(text) if as_regex => format!("(?i:{})", escape_regex(text)),
        Form::Literal(text) => text.to_owned(),
        Form::Regex(regex) => format!("(?:{regex})"),
    };
    parts.iter().flat_map(|&(before, form)| [Form::Literal(before), form]).map(piece).collect()
}

/// `book.@pl.@def` is the UW `book` with two attributes.
pub fn split_attributes(mut uw: &str) -> (&str, Vec<&str>) {
    let mut attributes = Vec::new();
    while let Some(at) =
        uw.rfind('@').filter(|&at| (at == 0 || uw[..at].ends_with('.')) && !uw[at..].contains([')', '"']))
    {
        attributes.insert(0, &uw[at..]);
        uw = &uw[..at.saturating_sub(1)];
    }
    (uw, attributes)
}

fn encode_sets(features: &[At<syntax::Feature<'_>>], sets: &mut Vec<Vec<u8>>) {
    for feature in features {
        match &feature.value {
            syntax::Feature::RuleSet(set) => sets.push(affixes::rule_set(set)),
            syntax::Feature::Part(_, own) => encode_sets(own, sets),
            _ => {}
        }
    }
}

fn push_feature<'a>(
    feature: &'a syntax::Feature<'_>,
    sets: &mut impl Iterator<Item = &'a [u8]>,
    out: &mut Vec<Feature<'a>>,
) {
    match feature {
        syntax::Feature::Tag(name) | syntax::Feature::Pair(name, "") => out.push(Feature::Tag(name)),
        syntax::Feature::Pair(name, value) => out.push(Feature::Pair(name, value)),
        syntax::Feature::RuleSet(set) => {
            out.extend(set.attribute.as_deref().map(|attribute| Feature::Pair(attribute, &set.name)));
            out.extend(sets.next().map(|bytes| Feature::RuleSet(&set.name, bytes)));
        }
        syntax::Feature::Part(..) => {}
    }
}
