//! Runs a project's examples, and finds the rules that none of them uses.

mod recording;
mod words;

use std::collections::{HashMap, HashSet};

use unlc_runtime::trace::Event;
use unlc_runtime::unl::Graph;
use unlc_runtime::{Analyzer, Bundle, Error, Generator, Origin, Translator};
use unlc_syntax::examples::{self as syntax, Example, Task};

use crate::{isomorphism, trace, trees};
pub(crate) use recording::Recording;

/// What one example gave.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The line of its input, from 1.
    pub line: usize,
    /// Its input lines.
    pub input: Vec<String>,
    /// The lines that it should give.
    pub expected: Vec<String>,
    /// The lines that it gave, or why it gave none.
    pub actual: Result<Vec<String>, String>,
    /// Whether they agree. Graphs are compared as graphs.
    pub passed: bool,
    expected_span: std::ops::Range<usize>,
}

impl Outcome {
    /// The expected and the actual lines as a diff, each line after `-`, `+` or a blank.
    pub fn difference(&self) -> Vec<String> {
        let [expected, actual] = [&self.expected[..], self.actual.as_deref().unwrap_or_default()]
            .map(|lines| lines.iter().map(String::as_str).collect::<Vec<_>>());
        let diff = similar::TextDiff::from_slices(&expected, &actual);
        diff.iter_all_changes().map(|change| format!("{} {}", change.tag(), change.value())).collect()
    }
}

/// Runs example files against one bundle.
pub struct Runner<'b> {
    bundle: &'b Bundle,
    analyzers: HashMap<String, Analyzer<'b>>,
    generators: HashMap<String, Generator<'b>>,
    translators: HashMap<(String, String), Translator<'b>>,
    used: HashSet<Origin>,
}

fn cached<K: Clone + Eq + std::hash::Hash, V>(
    cache: &mut HashMap<K, V>,
    key: K,
    make: impl FnOnce() -> Result<V, Error>,
) -> Result<&mut V, Error> {
    use std::collections::hash_map::Entry;
    Ok(match cache.entry(key) {
        Entry::Occupied(entry) => entry.into_mut(),
        Entry::Vacant(entry) => entry.insert(make()?),
    })
}

impl<'b> Runner<'b> {
    /// A runner that has run nothing yet.
    pub fn new(bundle: &'b Bundle) -> Self {
        Self {
            bundle,
            analyzers: HashMap::new(),
            generators: HashMap::new(),
            translators: HashMap::new(),
            used: HashSet::new(),
        }
    }

    /// Runs every example in the text of one file.
    pub fn run(&mut self, text: &str) -> Vec<Outcome> {
        let run = |example: &Example| {
            let mut recording = Recording::Trace(Vec::new(), None);
            let outcome = self.outcome(example, &mut recording);
            self.used.extend(recording.events().iter().flat_map(Event::rules).cloned());
            outcome
        };
        syntax::parse(text).examples.iter().map(run).collect()
    }

    /// Runs the example whose input starts in this line, and gives its steps as text for people.
    pub fn trace(&mut self, text: &str, line: usize) -> Option<(Outcome, String)> {
        let example = syntax::parse(text).examples.into_iter().find(|example| example.line == line)?;
        let mut recording = Recording::Trace(Vec::new(), Some(Vec::new()));
        let outcome = self.outcome(&example, &mut recording);
        let schemes =
            recording.schemes().into_iter().flatten().map(|step| trace::scheme_step(step).to_string());
        let schemes: String = schemes.collect();
        Some((outcome, trace::readable(recording.events()).to_string() + &schemes))
    }

    /// The project's own rules that have not acted in any example so far, by file and line.
    pub fn unused_rules(&self) -> Result<Vec<Origin>, Error> {
        let mut rules = Vec::new();
        for language in self.bundle.languages() {
            rules.extend(
                language.rules()?.into_iter().filter(|rule| !rule.is_standard() && !self.used.contains(rule)),
            );
        }
        rules.sort_by(|a, b| (&a.file, a.line).cmp(&(&b.file, b.line)));
        rules.dedup();
        Ok(rules)
    }

    pub(crate) fn outcome(&mut self, example: &Example, recording: &mut Recording<'_>) -> Outcome {
        let actual = self.result(example, recording).map_err(|error| error.to_string());
        let passed = actual.as_ref().is_ok_and(|actual| {
            *actual == *example.expected
                || matches!(example.task, Task::Analyze(_)) && are_same_graphs(actual, &example.expected)
        });
        let expected_span = example.expected.span.range();
        Outcome {
            line: example.line,
            input: example.input.clone(),
            expected: example.expected.value.clone(),
            actual,
            passed,
            expected_span,
        }
    }

    fn result(
        &mut self,
        example: &Example,
        recording: &mut Recording<'_>,
    ) -> Result<Vec<String>, Box<dyn std::error::Error>> {
        let bundle = self.bundle;
        let mut lines = Vec::new();
        match &example.task {
            Task::Analyze(language) => {
                let analyzer = cached(&mut self.analyzers, language.clone(), || bundle.analyzer(language))?;
                for input in &example.input {
                    lines.extend(
                        recording
                            .analyze(analyzer, input)?
                            .iter()
                            .map(|analysis| analysis.graph.to_unl().to_string()),
                    );
                }
                // An empty line parts the graphs of two sentences.
                lines = lines.join("\n").lines().map(str::to_owned).collect();
            }
            Task::Tree(language) => {
                let analyzer = cached(&mut self.analyzers, language.clone(), || bundle.analyzer(language))?;
                for input in &example.input {
                    for tree in recording.parse(analyzer, input)?.iter().flat_map(|parse| &parse.trees) {
                        lines.push(format!("{} {}", trees::weight(tree), trees::brackets(tree, false)));
                    }
                }
            }
            Task::Generate(language) => {
                let generator =
                    cached(&mut self.generators, language.clone(), || bundle.generator(language))?;
                lines.push(recording.generate(generator, &example.input.join("\n").parse()?)?.text);
            }
            Task::Translate(from, to) => {
                let translator = cached(&mut self.translators, (from.clone(), to.clone()), || {
                    bundle.translator(from, to)
                })?;
                for input in &example.input {
                    lines.push(recording.translate(translator, input)?.text);
                }
            }
            Task::Spell(language, tags) => {
                lines = words::spell(bundle, language, tags, &example.input, recording.schemes())?
            }
            Task::Parse(language) => {
                lines = words::parse(bundle, language, &example.input, recording.schemes())?
            }
            Task::Inflect(language) => lines = words::inflect(bundle, language, &example.input)?,
            Task::Lemmatize(language) => lines = words::lemmatize(bundle, language, &example.input)?,
        }
        Ok(lines.iter().map(|line| line.trim().to_owned()).collect())
    }
}

fn are_same_graphs(actual: &[String], expected: &[String]) -> bool {
    let graphs = |lines: &[String]| {
        lines.split(String::is_empty).map(|graph| graph.join("\n").parse()).collect::<Result<Vec<Graph>, _>>()
    };
    match (graphs(actual), graphs(expected)) {
        (Ok(a), Ok(b)) => {
            !expected.is_empty()
                && a.len() == b.len()
                && a.iter().zip(&b).all(|(a, b)| isomorphism::is_same_graph(a, b))
        }
        _ => false,
    }
}

/// The file's text with the results of its failing examples written in. All else stays as it was.
pub fn accept(text: &str, outcomes: &[Outcome]) -> String {
    let mut accepted = String::new();
    let mut copied = 0;
    for outcome in outcomes.iter().filter(|outcome| !outcome.passed) {
        let (Ok(lines), Some(before)) = (&outcome.actual, text.get(copied..outcome.expected_span.start))
        else {
            continue;
        };
        accepted.push_str(before);
        if !accepted.ends_with('\n') {
            accepted.push('\n');
        }
        accepted.extend(lines.iter().map(|line| format!("= {line}").trim_end().to_owned() + "\n"));
        copied = outcome.expected_span.end;
    }
    accepted + text.get(copied..).unwrap_or_default()
}
