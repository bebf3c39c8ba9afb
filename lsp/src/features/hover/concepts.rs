//! A concept: what it is a kind of, and its words in each language.

use std::collections::BTreeMap;
use std::sync::Arc;

use unlc_syntax::SourceKind;
use unlc_workbench::explain::code;

use crate::names::{Concept, Kind, Names, Occurrence};
use crate::project::{File, Project};
use crate::search::Search;

const MOST_CHAINS: usize = 5;
const LONGEST_CHAIN: usize = 30;
const MOST_WORDS: usize = 20;

/// The ontology files, read as one.
struct Ontology(Vec<(File, Arc<Names>)>);

impl Ontology {
    fn notes<'a>(&'a self, name: &'a str) -> impl Iterator<Item = (&'a File, &'a Concept)> {
        self.0.iter().filter_map(move |(file, names)| Some((file, names.concepts.get(name)?)))
    }

    /// A number is another name of its synset.
    fn synset_of<'a>(&'a self, name: &'a str) -> &'a str {
        if !name.bytes().all(|byte| byte.is_ascii_digit()) {
            return name;
        }
        let mut all = self.0.iter().flat_map(|(_, names)| &names.concepts);
        all.find(|(_, concept)| concept.numbers.iter().any(|number| number == name))
            .map_or(name, |found| found.0)
    }

    fn hypernyms<'a>(&'a self, name: &'a str) -> Vec<&'a str> {
        let mut hypernyms = Vec::new();
        for above in
            self.notes(name).flat_map(|(_, concept)| &concept.hypernyms).map(|above| self.synset_of(above))
        {
            hypernyms.extend((!hypernyms.contains(&above)).then_some(above));
        }
        hypernyms
    }

    /// The ways up from a synset. A cycle, which is an error, ends a way.
    fn chains<'a>(&'a self, name: &'a str) -> Vec<Vec<&'a str>> {
        let (mut done, mut open) = (Vec::new(), vec![vec![name]]);
        while done.len() < MOST_CHAINS
            && let Some(chain) = open.pop()
        {
            let mut above = chain.last().map(|last| self.hypernyms(last)).unwrap_or_default();
            above.retain(|next| !chain.contains(next) && chain.len() < LONGEST_CHAIN);
            open.extend(above.iter().rev().map(|&next| [&chain[..], &[next]].concat()));
            done.extend((above.is_empty() && chain.len() > 1).then(|| chain[1..].to_vec()));
        }
        done
    }
}

pub fn describe(project: &Project<'_>, file: &File, written: &Occurrence) -> String {
    let files = project.files(|listed| listed.kind == SourceKind::Ontology);
    let ontology = Ontology(files.map(|file| (file.clone(), project.written_names(&file))).collect());
    let name = ontology.synset_of(&written.name);
    let notes = || ontology.notes(name).map(|(_, concept)| concept);
    let numbers: Vec<&str> = notes().flat_map(|concept| &concept.numbers).map(String::as_str).collect();
    let title: Vec<String> = [name].iter().chain(&numbers).map(|name| code(name)).collect();
    let mut paragraphs = vec![format!("concept {}", title.join(", "))];
    paragraphs.extend(notes().find_map(|concept| concept.description.as_deref()).map(code));
    for chain in ontology.chains(name) {
        paragraphs.push(format!("a kind of {}", chain.into_iter().map(code).collect::<Vec<_>>().join(" → ")));
    }

    let mut words: BTreeMap<&String, Vec<String>> =
        project.listing.languages.iter().map(|code| (code, Vec::new())).collect();
    let mut add = |file: &File, language: Option<&String>, word: &str| {
        for code in file.listed.languages.iter().filter(|&code| language.is_none_or(|named| named == code)) {
            let known = words
                .get_mut(code)
                .filter(|known| known.len() < MOST_WORDS && known.iter().all(|other| other != word));
            known.into_iter().for_each(|known| known.push(word.to_owned()));
        }
    };
    for alias in [name].into_iter().chain(numbers) {
        let uw = Occurrence { name: alias.to_owned(), ..written.clone() };
        let search = Search::new(project, file, &uw);
        for (dictionary, found) in
            search.among(|listed| listed.kind == SourceKind::Dictionary).take(MOST_WORDS * 100)
        {
            let line = project.names_in(&dictionary, found.span);
            let headword: Vec<_> =
                line.iter().filter(|name| name.kind == Kind::Word).map(|name| name.name.as_str()).collect();
            add(&dictionary, None, &headword.join(" "));
        }
    }
    for (file, concept) in ontology.notes(name) {
        concept
            .expressions
            .iter()
            .for_each(|(language, expression)| add(file, language.as_ref(), expression));
    }
    let lines = words.into_iter().filter(|(_, words)| !words.is_empty()).map(|(language, words)| {
        format!(
            "- {}: {}",
            code(language),
            words.iter().map(|word| code(word)).collect::<Vec<_>>().join(", ")
        )
    });
    paragraphs.push(lines.collect::<Vec<_>>().join("\n"));
    paragraphs.join("\n\n").trim_end().to_owned()
}
