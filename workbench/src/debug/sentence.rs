//! What is being debugged, and one run of it.

use std::ops::Range;

use unlc_runtime::probe::{Pass, Probe, Route, Step};
use unlc_runtime::unl::Graph;
use unlc_runtime::{Analyzer, Bundle, Error, Generator, Shortfall, Translator, Wording};
use unlc_syntax::examples::{Example, Task};

/// One input, and what is to be done with it.
#[derive(Clone, Debug)]
pub struct Sentence {
    pub(super) task: Task,
    text: String,
    graph: Graph,
    pub(super) topic: Option<String>,
}

/// The result of a run.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Output {
    /// The text, or the graphs with an empty line between them.
    pub text: String,
    /// After analysis, the graph of each sentence of the line.
    pub graphs: Vec<Graph>,
    /// Why it is partial.
    pub shortfalls: Vec<Shortfall>,
}

impl Sentence {
    /// A line of text that is to be analysed.
    pub fn analysis(language: &str, text: &str) -> Self {
        Self::of_text(Task::Analyze(language.to_owned()), text)
    }

    /// A graph that is to be worded.
    pub fn generation(language: &str, graph: Graph) -> Self {
        let text = graph.to_string();
        Self { graph, ..Self::of_text(Task::Generate(language.to_owned()), text.trim_end()) }
    }

    /// A line of text that is to be translated.
    pub fn translation(from: &str, to: &str, text: &str) -> Self {
        Self::of_text(Task::Translate(from.to_owned(), to.to_owned()), text)
    }

    /// The same, about a domain of the ontology.
    #[must_use]
    pub fn with_topic(self, topic: Option<&str>) -> Self {
        Self { topic: topic.map(str::to_owned), ..self }
    }

    /// The input as text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// That of an example with one input that is analysed, generated or translated.
    #[doc(hidden)]
    pub fn of_example(example: &Example) -> Option<Self> {
        match (&example.task, &example.input[..]) {
            (Task::Generate(language), lines) => {
                Some(Self::generation(language, lines.join("\n").parse().ok()?))
            }
            (task @ (Task::Analyze(_) | Task::Translate(..)), [line]) => {
                Some(Self::of_text(task.clone(), line))
            }
            _ => None,
        }
    }

    /// Its result.
    pub fn run(&self, bundle: &Bundle) -> Result<Output, Error> {
        Engine::new(bundle, self)?.output(self, &Route::default())
    }

    fn of_text(task: Task, text: &str) -> Self {
        Self { task, text: text.to_owned(), graph: Graph::default(), topic: None }
    }

    pub(super) fn gives_graphs(&self) -> bool {
        matches!(self.task, Task::Analyze(_))
    }
}

/// Runs sentences of one task.
pub(super) enum Engine<'b> {
    Analyzer(Box<Analyzer<'b>>),
    Generator(Box<Generator<'b>>),
    Translator(Box<Translator<'b>>),
}

/// A run with all its states.
pub(super) struct Run {
    pub output: Output,
    pub probe: Probe,
}

impl<'b> Engine<'b> {
    pub fn new(bundle: &'b Bundle, sentence: &Sentence) -> Result<Self, Error> {
        let topic = sentence.topic.as_deref();
        Ok(match &sentence.task {
            Task::Generate(language) => Self::Generator(bundle.generator(language)?.into()),
            Task::Translate(from, to) => {
                let mut translator = bundle.translator(from, to)?;
                translator.set_topic(topic)?;
                Self::Translator(translator.into())
            }
            task => {
                let mut analyzer = bundle.analyzer(task.language())?;
                analyzer.set_topic(topic)?;
                Self::Analyzer(analyzer.into())
            }
        })
    }

    pub fn probed(&mut self, sentence: &Sentence, probe: &mut Probe) -> Result<Output, Error> {
        let worded = |Wording { text, shortfalls, .. }| Output { text, shortfalls, graphs: Vec::new() };
        match self {
            Self::Generator(generator) => generator.generate_probed(&sentence.graph, probe).map(worded),
            Self::Translator(translator) => translator.translate_probed(&sentence.text, probe).map(worded),
            Self::Analyzer(analyzer) => {
                let analyses = analyzer.analyze_probed(&sentence.text, probe)?;
                let graphs: Vec<Graph> = analyses.iter().map(|analysis| analysis.graph.to_unl()).collect();
                let texts: Vec<String> = graphs.iter().map(Graph::to_string).collect();
                let shortfalls = analyses.into_iter().flat_map(|analysis| analysis.shortfalls).collect();
                Ok(Output { text: texts.join("\n").trim_end().to_owned(), graphs, shortfalls })
            }
        }
    }

    pub fn output(&mut self, sentence: &Sentence, route: &Route) -> Result<Output, Error> {
        self.probed(sentence, &mut Probe::along(route.clone()))
    }

    pub fn run(&mut self, sentence: &Sentence, route: &Route) -> Result<Run, Error> {
        let (probe, output) = self.attempt(sentence, route, 0..0);
        Ok(Run { output: output?, probe })
    }

    /// A run with all its states and the branches of some forks, as far as it came.
    pub fn attempt(
        &mut self,
        sentence: &Sentence,
        route: &Route,
        listed: Range<usize>,
    ) -> (Probe, Result<Output, Error>) {
        let mut probe = Probe::along(route.clone());
        (probe.is_detailed, probe.listed) = (true, listed);
        let output = self.probed(sentence, &mut probe);
        (probe, output)
    }
}

impl Run {
    pub fn by_default(bundle: &Bundle, sentence: &Sentence) -> Result<Self, Error> {
        Engine::new(bundle, sentence)?.run(sentence, &Route::default())
    }
}

/// The steps of all passes, in the order in which users number them, from 0.
pub(super) fn steps(passes: &[Pass]) -> impl Iterator<Item = (usize, usize, &Step)> {
    let passes = passes.iter().enumerate();
    passes.flat_map(|(at, pass)| pass.steps.iter().enumerate().map(move |(place, step)| (at, place, step)))
}

pub(super) fn step_number(passes: &[Pass], pass: usize, step: usize) -> usize {
    passes.iter().take(pass).map(|pass| pass.steps.len()).sum::<usize>() + step
}
