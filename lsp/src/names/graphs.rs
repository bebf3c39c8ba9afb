//! The names in UNL documents and in examples.

use unlc_runtime::unl::{self, DocumentReader, Mention};
use unlc_syntax::examples::{self, Task};

use super::{Collector, Kind, Role};

pub fn read_document(found: &mut Collector<'_>) {
    let lines: Vec<&str> = found.text.lines().collect();
    for sentence in DocumentReader::sentences(found.text) {
        let written = sentence.graph_lines().filter_map(|(number, part)| {
            let line = lines.get(number - 1)?;
            line.find(part).map(|at| &line[at..at + part.len()])
        });
        graph(found, written);
    }
}

fn graph<'a>(found: &mut Collector<'_>, lines: impl Iterator<Item = &'a str>) {
    for mention in unl::mentions(lines) {
        match mention {
            Mention::Relation(label) => found.slice(Kind::Relation, Role::Uses, label),
            Mention::Uw(uw) if uw.starts_with(':') => {}
            Mention::Uw(uw) => found.slice(Kind::Concept, Role::Uses, uw),
            Mention::Attribute(attribute) => found.feature(Role::Uses, attribute),
        }
    }
}

pub fn read_examples(found: &mut Collector<'_>) {
    let lines: Vec<&str> = found.text.lines().map(str::trim).collect();
    for heading in lines.iter().filter_map(|line| line.strip_prefix('[')?.strip_suffix(']')) {
        let words: Vec<&str> = heading.split_whitespace().collect();
        let codes = if words.first() == Some(&"translate") { 2 } else { 1 };
        words.iter().skip(1).take(codes).for_each(|code| found.slice(Kind::Language, Role::Uses, code));
        found.language = words.get(1).map(|&code| code.to_owned());
        words.iter().skip(1 + codes).for_each(|tags| found.joined_tags(Role::Uses, tags));
    }
    for example in examples::parse(found.text).examples {
        let mut marked =
            lines[example.line - 1..].iter().map(|line| line.get(1..).unwrap_or_default().trim_start());
        let input: Vec<&str> = marked.by_ref().take(example.input.len()).collect();
        let expected = marked.take(example.expected.len());
        found.language = Some(example.task.language().to_owned());
        match example.task {
            Task::Analyze(_) => graph(found, expected),
            Task::Generate(_) => graph(found, input.into_iter()),
            Task::Inflect(_) => input.into_iter().for_each(|line| reading(found, line)),
            Task::Lemmatize(_) => {
                expected.flat_map(|line| line.split(", ")).for_each(|one| reading(found, one))
            }
            Task::Tree(_) => expected.for_each(|line| tree(found, line)),
            Task::Parse(_) => {
                let readings =
                    expected.filter(|line| !line.starts_with('!')).flat_map(|line| line.split(' ').skip(1));
                readings
                    .flat_map(|tags| tags.split('|'))
                    .for_each(|tags| found.joined_tags(Role::Uses, tags));
            }
            Task::Translate(..) | Task::Spell(..) => {}
        }
    }
}

/// A lemma and its tags.
fn reading(found: &mut Collector<'_>, text: &str) {
    let (lemma, tags) = text.rsplit_once(char::is_whitespace).unwrap_or((text, ""));
    found.slice(Kind::Word, Role::Uses, lemma.trim_end());
    found.joined_tags(Role::Uses, tags);
}

/// Brackets such as `(VP=tell:obj (V tells=tell))`.
fn tree(found: &mut Collector<'_>, line: &str) {
    for piece in line.split(' ') {
        let phrase = piece.strip_prefix('(');
        let (head, label) = phrase.map_or((piece, ""), |head| head.rsplit_once(':').unwrap_or((head, "")));
        let (symbol, concept) = head.split_once('=').unwrap_or((head, ""));
        let closed = concept.matches(')').count().saturating_sub(concept.matches('(').count());
        found.slice(Kind::Concept, Role::Uses, concept.get(..concept.len() - closed).unwrap_or_default());
        found.slice(Kind::Relation, Role::Uses, label.trim_start_matches(['~', '+', '_']));
        match symbol.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            Some(concept) => found.slice(Kind::Concept, Role::Uses, concept),
            None if phrase.is_some() => found.slice(Kind::Tag, Role::Uses, symbol),
            None => {}
        }
    }
}
