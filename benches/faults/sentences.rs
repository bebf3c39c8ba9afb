//! Examples whose result is one line of text, and a way to run them one by one.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use serde::{Deserialize, Serialize};
use unlc_runtime::trace::Event;
use unlc_runtime::{Bundle, Generator, Translator};
use unlc_syntax::examples::{self, Example};

use crate::Result;

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "Vec<String>", try_from = "Vec<String>")]
pub enum Task {
    Generate(String),
    Translate(String, String),
}

impl Task {
    /// The language of the result.
    pub fn target(&self) -> &str {
        let (Self::Generate(target) | Self::Translate(_, target)) = self;
        target
    }
}

impl From<Task> for Vec<String> {
    fn from(task: Task) -> Self {
        match task {
            Task::Generate(language) => vec!["generate".to_owned(), language],
            Task::Translate(from, to) => vec!["translate".to_owned(), from, to],
        }
    }
}

impl TryFrom<Vec<String>> for Task {
    type Error = &'static str;

    fn try_from(words: Vec<String>) -> std::result::Result<Self, Self::Error> {
        match &words[..] {
            [name, language] if name == "generate" => Ok(Self::Generate(language.clone())),
            [name, from, to] if name == "translate" => Ok(Self::Translate(from.clone(), to.clone())),
            _ => Err("a task is `generate` with one language, or `translate` with two"),
        }
    }
}

pub struct Sentence {
    pub task: Task,
    pub input: String,
    pub expected: String,
}

impl Sentence {
    pub fn of(example: Example) -> Option<Self> {
        let task = match example.task {
            examples::Task::Generate(language) => Task::Generate(language),
            examples::Task::Translate(from, to) if example.input.len() == 1 => Task::Translate(from, to),
            _ => return None,
        };
        let [expected] = example.expected.value.try_into().ok()?;
        Some(Self { task, input: example.input.join("\n"), expected })
    }
}

enum Machine<'b> {
    Generator(Box<Generator<'b>>),
    Translator(Box<Translator<'b>>),
}

/// Generates and translates with one bundle, loading each grammar when it is first needed.
pub struct Writer<'b> {
    bundle: &'b Bundle,
    machines: HashMap<Task, Machine<'b>>,
}

impl<'b> Writer<'b> {
    pub fn new(bundle: &'b Bundle) -> Self {
        Self { bundle, machines: HashMap::new() }
    }

    pub fn write(&mut self, task: &Task, input: &str, events: Option<&mut Vec<Event>>) -> Result<String> {
        let machine = match self.machines.entry(task.clone()) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(match task {
                Task::Generate(language) => Machine::Generator(self.bundle.generator(language)?.into()),
                Task::Translate(from, to) => Machine::Translator(self.bundle.translator(from, to)?.into()),
            }),
        };
        let wording = match (machine, events) {
            (Machine::Generator(generator), None) => generator.generate(&input.parse()?),
            (Machine::Generator(generator), Some(events)) => {
                generator.generate_traced(&input.parse()?, events)
            }
            (Machine::Translator(translator), None) => translator.translate(input),
            (Machine::Translator(translator), Some(events)) => translator.translate_traced(input, events),
        };
        Ok(wording?.text.trim().to_owned())
    }
}
