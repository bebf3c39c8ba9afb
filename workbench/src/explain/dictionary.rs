//! Dictionary entries. Only one line is read, since a file may have millions.

use std::ops::Range;

use unlc_runtime::format::morphology::PARADIGM;
use unlc_syntax::At;
use unlc_syntax::dictionary::{self, Entry, Feature, Form, Headword};

use super::prose::{all, bullets, code, feature, quoted, regex};
use super::rules::affixes;

/// The language that marks an entry for a concept alone.
const CONCEPTS: &str = "unl";

pub fn entry_at(text: &str, offset: usize) -> Option<(Range<usize>, String)> {
    let (before, after) = text.as_bytes().split_at_checked(offset)?;
    let start = before.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
    let end = after.iter().position(|&byte| byte == b'\n').map_or(text.len(), |at| offset + at);
    let entry = dictionary::lines(&text[start..end]).next()?.entry.ok()?;
    let range = start + entry.span.start..start + entry.span.end;
    (range.start..=range.end).contains(&offset).then(|| (range, words(&entry)))
}

fn words(entry: &Entry<'_>) -> String {
    let mut details = features("it", &entry.features);
    let meaning = entry.uw.as_ref().map(|uw| uw.value).filter(|&uw| uw != Form::Literal(""));
    let heading = match (&entry.headword.value, meaning) {
        (Headword::Whole(Form::Literal(name)), meaning) if entry.language == CONCEPTS => {
            let alias = match meaning {
                Some(Form::Literal(alias)) if alias != *name => format!(" is also named {}", code(alias)),
                _ => String::new(),
            };
            format!("**The concept** {}{alias}. A node with it as UW gets this entry's features.", code(name))
        }
        (headword, meaning) => {
            details.extend(ranks(entry, meaning));
            format!("{} {}.", subject(headword), predicate(meaning))
        }
    };
    format!("{heading}\n{}", bullets(&details)).trim_end().to_owned()
}

fn subject(headword: &Headword<'_>) -> String {
    match headword {
        Headword::Whole(Form::Literal(word)) => format!("**The word** {}", quoted(word)),
        Headword::Whole(Form::Regex(source)) => {
            format!("**Any text** that matches {}, in analysis only,", regex(source))
        }
        Headword::Parts(parts) => {
            let parts = parts.iter().map(|(_, form)| match form {
                Form::Literal(word) => quoted(word),
                Form::Regex(source) => regex(source),
            });
            format!("**The word** with the parts {}", all(parts))
        }
    }
}

fn predicate(meaning: Option<Form<'_>>) -> String {
    match meaning {
        None => "has no UW of its own".to_owned(),
        Some(Form::Regex(source)) => {
            format!("expresses any UW that matches {}, in generation only", regex(source))
        }
        Some(Form::Literal(uw)) => {
            let (mut concept, mut attributes) = (uw, Vec::new());
            while let Some((before, last)) = concept.rsplit_once(".@")
                && last.chars().all(|c| c.is_alphanumeric() || c == '_')
            {
                attributes.push(code(&format!("@{last}")));
                concept = before;
            }
            match all(attributes.into_iter().rev()) {
                attributes if attributes.is_empty() => format!("means {}", code(concept)),
                attributes => format!("means {} with {attributes}", code(concept)),
            }
        }
    }
}

fn features(owner: &str, list: &[At<Feature<'_>>]) -> Vec<String> {
    let (mut plain, mut lines) = (Vec::new(), Vec::new());
    for item in list {
        match &item.value {
            Feature::Tag(tag) => plain.push(code(tag)),
            Feature::Pair(PARADIGM, name) => {
                lines.push(format!("{owner} is inflected by the paradigm {}", code(name)))
            }
            Feature::Pair(name, value) => plain.push(feature(name, Some(value))),
            Feature::RuleSet(set) => lines.push(format!(
                "{owner} has the rule set {}: {}",
                affixes::name(set),
                affixes::cases(set).join("; ")
            )),
            Feature::Part(number, inner) => lines.extend(features(&format!("part {number}"), inner)),
        }
    }
    if !plain.is_empty() {
        lines.insert(0, format!("{owner} has {}", all(plain)));
    }
    lines
}

fn ranks(entry: &Entry<'_>, meaning: Option<Form<'_>>) -> Vec<String> {
    let frequency =
        format!("frequency {}: among entries of this word, analysis prefers the highest", entry.frequency);
    let priority =
        format!("priority {}: among entries of this UW, generation prefers the highest", entry.priority);
    let is_read = !matches!(meaning, Some(Form::Regex(_)));
    let is_written = meaning.is_some() && !matches!(entry.headword.value, Headword::Whole(Form::Regex(_)));
    is_read.then_some(frequency).into_iter().chain(is_written.then_some(priority)).collect()
}
