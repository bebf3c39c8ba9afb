//! What a project's sources say elsewhere, which is where a repair finds its labels, tags and phrases.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use unlc_runtime::probe::Pass;
use unlc_syntax::SourceKind;
use unlc_syntax::rules::{self, Statement};

use crate::debug::Workshop;

pub struct Vocabulary<'a> {
    pub workshop: &'a Workshop<'a>,
    parsed: RefCell<FxHashMap<String, Rc<[Statement]>>>,
}

pub fn is_in_name(letter: char) -> bool {
    letter.is_alphanumeric() || "_@.".contains(letter)
}

/// The offsets at which a name stands in a text, and is not part of a longer one.
pub fn occurrences<'t>(text: &'t str, name: &'t str) -> impl Iterator<Item = usize> + 't {
    let is_whole = move |&at: &usize| {
        (name.starts_with('@') || !text[..at].ends_with(is_in_name))
            && (text[at + name.len()..].starts_with(".@") || !text[at + name.len()..].starts_with(is_in_name))
    };
    text.match_indices(name).map(|found| found.0).filter(is_whole)
}

impl<'a> Vocabulary<'a> {
    pub fn new(workshop: &'a Workshop<'a>) -> Self {
        Self { workshop, parsed: RefCell::default() }
    }

    pub fn statements(&self, file: &str) -> Rc<[Statement]> {
        let parse = || {
            rules::parse(&self.workshop.text(file).unwrap_or_default(), self.workshop.listing().nesting)
                .statements
                .into()
        };
        Rc::clone(self.parsed.borrow_mut().entry(file.to_owned()).or_insert_with(parse))
    }

    pub fn files(&self, language: &str, kind: SourceKind) -> Vec<(&'a str, Arc<str>)> {
        let files = self.workshop.listing().files.iter();
        let own = files
            .filter(|listed| listed.kind == kind && listed.languages.iter().any(|code| code == language));
        own.filter_map(|listed| Some((listed.name.as_str(), self.workshop.text(&listed.name)?))).collect()
    }

    pub fn rule_files(&self, pass: &Pass) -> Vec<(&'a str, Arc<str>)> {
        self.files(&pass.language, SourceKind::Rules)
    }

    /// How often the language's rules have a name between these texts.
    pub fn count(&self, pass: &Pass, [before, name, after]: [&str; 3]) -> usize {
        let count = |text: &str| {
            occurrences(text, name)
                .filter(|&at| text[..at].ends_with(before) && text[at + name.len()..].starts_with(after))
                .count()
        };
        self.rule_files(pass).iter().map(|file| count(&file.1)).sum()
    }

    /// The values that a text and the language's rules give an attribute, the commonest first.
    pub fn values(&self, pass: &Pass, text: &str, attribute: &str) -> Vec<String> {
        let (files, mut counts) = (self.rule_files(pass), Vec::<(String, usize)>::new());
        for text in [text].into_iter().chain(files.iter().map(|file| &*file.1)) {
            for rest in
                occurrences(text, attribute).filter_map(|at| text[at + attribute.len()..].strip_prefix('='))
            {
                let value = rest.split(|letter| !is_in_name(letter)).next().unwrap_or_default();
                match counts.iter_mut().find(|known| known.0 == value) {
                    Some(known) => known.1 += 1,
                    None => counts.push((value.to_owned(), 1)),
                }
            }
        }
        counts.sort_by_key(|known| std::cmp::Reverse(known.1));
        counts.into_iter().map(|known| known.0).filter(|value| !value.is_empty()).collect()
    }
}
