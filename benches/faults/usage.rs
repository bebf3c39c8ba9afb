//! Which passing examples use which lines to make their text.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use unlc_runtime::Bundle;
use unlc_runtime::trace::{Change, Event};
use unlc_syntax::examples;

use crate::sentences::{Sentence, Writer};
use crate::sources::Sources;

/// Places in [`Usage::sentences`].
pub type Users = BTreeSet<usize>;

#[derive(Default)]
pub struct Usage {
    pub sentences: Vec<Sentence>,
    /// By file, and then by the first line of a rule or an entry.
    lines: HashMap<String, HashMap<usize, Users>>,
    /// By language, and then by the form that a word was given.
    forms: HashMap<String, BTreeMap<String, Users>>,
}

impl Usage {
    pub fn record(library: &Sources, bundle: &Bundle) -> Self {
        let (mut usage, mut writer) = (Self::default(), Writer::new(bundle));
        let examples = library.examples().into_iter().flat_map(|text| examples::parse(text).examples);
        for sentence in examples.filter_map(Sentence::of) {
            let mut events = Vec::new();
            let actual = writer.write(&sentence.task, &sentence.input, Some(&mut events));
            if actual.is_ok_and(|actual| actual == sentence.expected) {
                let generation = events.iter().skip_while(|event| !matches!(event, Event::Graph { .. }));
                generation.for_each(|event| usage.note(event, sentence.task.target()));
                usage.sentences.push(sentence);
            }
        }
        usage
    }

    fn note(&mut self, event: &Event, language: &str) {
        let (origin, forms) = match event {
            Event::Word { entry, .. } => (entry.as_ref(), Vec::new()),
            Event::Rewrite { rule, changes, .. } => {
                (Some(rule), changes.iter().filter_map(new_text).collect())
            }
            Event::Inflect { form, .. } => (None, vec![form]),
            _ => return,
        };
        let user = self.sentences.len();
        if let Some(origin) = origin {
            let lines = self.lines.entry(origin.file.clone()).or_default();
            lines.entry(origin.line as usize).or_default().insert(user);
        }
        for form in forms {
            self.forms.entry(language.to_owned()).or_default().entry(form.clone()).or_default().insert(user);
        }
    }

    pub fn has_file(&self, file: &str) -> bool {
        self.lines.contains_key(file)
    }

    pub fn of_line(&self, file: &str, line: usize) -> Option<&Users> {
        self.lines.get(file)?.get(&line)
    }

    /// Traces do not name a paradigm's lines, so its users are guessed from the forms that it might make.
    pub fn of_forms(&self, language: &str, might_make: impl Fn(&str) -> bool) -> Users {
        let forms = self.forms.get(language).into_iter().flatten();
        forms.filter(|(form, _)| might_make(form)).flat_map(|(_, users)| users).copied().collect()
    }
}

fn new_text(change: &Change) -> Option<&String> {
    match change {
        Change::Text { after, .. } => Some(after),
        _ => None,
    }
}
