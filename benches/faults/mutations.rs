//! The slips that a grammar writer makes, as edits within one line.

mod entries;
mod paradigms;
mod rules;
mod texts;
mod vocabulary;

use std::rc::Rc;

use fastrand::Rng;
use unlc_syntax::{SourceKind, Span};

use crate::fault::Source;
use crate::sources::Sources;
use crate::symptom::Kind;
use crate::usage::{Usage, Users};
use vocabulary::Vocabulary;

pub struct Mutation {
    pub source: Source,
    pub operator: &'static str,
    /// The symptom that it most likely has.
    pub aim: Kind,
    pub language: Rc<str>,
    pub file: Rc<str>,
    pub span: Span,
    pub replacement: String,
    /// The examples that it may change.
    pub users: Rc<Users>,
}

/// Each operator at each place that some example may use, in the languages that examples are written into.
pub fn all(library: &Sources, usage: &Usage, random: &mut Rng) -> Vec<Mutation> {
    let (listing, mut mutations) = (library.listing(), Vec::new());
    for language in &listing.languages {
        let files = listing.files.iter().filter(|file| file.languages == [language.as_str()]);
        let files: Vec<_> =
            files.filter(|file| file.kind == SourceKind::Morphology || usage.has_file(&file.name)).collect();
        let vocabulary = Vocabulary::of(files.iter().map(|file| (file.kind, library.text(&file.name))));
        for file in files {
            let (source, mutate): (_, fn(&mut Mutator<'_>)) = match file.kind {
                SourceKind::Rules => (Source::Rule, rules::mutate),
                SourceKind::Dictionary => (Source::Entry, entries::mutate),
                SourceKind::Morphology => (Source::Paradigm, paradigms::mutate),
                _ => continue,
            };
            mutate(&mut Mutator {
                source,
                language: language.as_str().into(),
                file: file.name.as_str().into(),
                text: library.text(&file.name),
                usage,
                vocabulary: &vocabulary,
                random,
                users: Rc::default(),
                mutations: &mut mutations,
            });
        }
    }
    mutations
}

pub fn line_at(text: &str, offset: usize) -> usize {
    text[..offset].matches('\n').count() + 1
}

/// Collects the mutations of one file.
struct Mutator<'a> {
    source: Source,
    language: Rc<str>,
    file: Rc<str>,
    text: &'a str,
    usage: &'a Usage,
    vocabulary: &'a Vocabulary,
    random: &'a mut Rng,
    /// Those of the statement at hand.
    users: Rc<Users>,
    mutations: &'a mut Vec<Mutation>,
}

impl Mutator<'_> {
    /// Turns to the statement that starts in this line, if an example uses it.
    fn enter(&mut self, line: usize) -> bool {
        self.usage.of_line(&self.file, line).map(|users| self.users = Rc::new(users.clone())).is_some()
    }

    fn replace(&mut self, operator: &'static str, aim: Kind, span: Span, replacement: String) {
        let old = &self.text[span.range()];
        if old != replacement && !old.contains('\n') && !self.users.is_empty() {
            let (language, file, users) = (self.language.clone(), self.file.clone(), self.users.clone());
            let source = self.source;
            self.mutations.push(Mutation { source, operator, aim, language, file, span, replacement, users });
        }
    }

    fn swap(&mut self, operator: &'static str, first: Span, second: Span) {
        let pieces = [second.range(), first.end..second.start, first.range()].map(|range| &self.text[range]);
        self.replace(operator, Kind::Order, Span::new(first.start, second.end), pieces.concat());
    }

    /// Puts another of the choices for the name that ends an item.
    fn rename(&mut self, operator: &'static str, aim: Kind, item: Span, name: &str, choices: &[String]) {
        let others: Vec<_> = choices.iter().filter(|other| *other != name).collect();
        if let (Some(span), Some(other)) = (self.find_last(name, item), self.random.choice(others)) {
            self.replace(operator, aim, span, other.clone());
        }
    }

    fn change_value(&mut self, pair: Span, attribute: &str, value: &str) {
        if let Some(values) = self.vocabulary.values.get(attribute) {
            self.rename("change-value", Kind::Letters, pair, value, values);
        }
    }

    /// Drops an item of a list, with the comma before it.
    fn drop_item(&mut self, operator: &'static str, aim: Kind, item: Span) {
        if self.text[..item.start].ends_with(',') {
            self.replace(operator, aim, Span::new(item.start - 1, item.end), String::new());
        }
    }

    /// Trees place whole items, and not the texts inside them. A text with escapes is not found.
    fn find_last(&self, text: &str, within: Span) -> Option<Span> {
        let start = within.start + self.text[within.range()].rfind(text)?;
        Some(Span::new(start, start + text.len()))
    }
}
