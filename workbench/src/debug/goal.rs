//! What the result should have been, and how near a result comes to it.

use unlc_corpus::score;
use unlc_runtime::unl::Graph;

use super::{Error, Output, Sentence, flaws};
use crate::is_same_graph;

/// The right result for a sentence.
#[derive(Clone, Debug)]
pub struct Goal {
    pub(super) text: String,
    pub(super) graphs: Option<Vec<Graph>>,
    /// Other texts that are right too. A corrected first word leaves it open which letters are now capitals.
    pub(super) variants: Vec<String>,
}

/// How near a result is to the goal. Text has the first two, and a graph the third.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Score {
    /// From 0 to 100.
    pub bleu: Option<f64>,
    /// From 0 to 1.
    pub meteor: Option<f64>,
    /// From 0 to 1.
    pub f_measure: Option<f64>,
    /// Whether it is the goal itself.
    pub is_exact: bool,
}

impl Score {
    /// Greater is better.
    pub(super) fn merit(&self) -> f64 {
        let parts = [self.bleu.map(|bleu| bleu / 100.0), self.meteor, self.f_measure];
        parts.into_iter().flatten().sum::<f64>() + if self.is_exact { 3.0 } else { 0.0 }
    }
}

impl Goal {
    /// A reference text or, for analysis, the lines of a graph. An empty line parts the graphs of two sentences.
    pub fn new(sentence: &Sentence, reference: &str) -> Result<Self, Error> {
        let text = unlc_text::clean(reference.trim().to_owned());
        let lines: Vec<&str> = text.lines().map(str::trim).collect();
        if text.is_empty() {
            return Err(Error::request("the reference is empty"));
        }
        if !sentence.gives_graphs() {
            return match lines.len() {
                1 => Ok(Self { text, graphs: None, variants: Vec::new() }),
                _ => Err(Error::request("the reference has several lines, and a sentence gives one")),
            };
        }
        let graphs = lines.split(|line| line.is_empty()).map(|lines| lines.join("\n").parse::<Graph>());
        let graphs = graphs.collect::<Result<_, _>>();
        let graphs = graphs.map_err(|error| Error::request(format!("the reference is no graph: {error}")))?;
        Ok(Self { text, graphs: Some(graphs), variants: Vec::new() })
    }

    pub(super) fn of_output(sentence: &Sentence, output: &Output) -> Self {
        let graphs = sentence.gives_graphs().then(|| output.graphs.clone());
        Self { text: output.text.trim().to_owned(), graphs, variants: Vec::new() }
    }

    /// The reference as text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether the result is right. Graphs are compared as graphs.
    pub fn is_met(&self, output: &Output) -> bool {
        match &self.graphs {
            Some(graphs) => {
                graphs.len() == output.graphs.len()
                    && graphs.iter().zip(&output.graphs).all(|(a, b)| is_same_graph(a, b))
            }
            None => self.variants.iter().chain([&self.text]).any(|text| text == output.text.trim()),
        }
    }

    /// Scores a result.
    pub fn score(&self, output: &Output) -> Score {
        let score = Score { is_exact: self.is_met(output), ..Score::default() };
        match &self.graphs {
            Some(graphs) => {
                Score { f_measure: Some(score::graph_f_measure(&output.graphs, graphs)), ..score }
            }
            None => Score {
                bleu: Some(score::sentence_bleu(&output.text, &self.text)),
                meteor: Some(score::meteor(&output.text, &self.text)),
                ..score
            },
        }
    }

    /// How many mistakes a result has.
    pub(super) fn distance(&self, output: &Output) -> usize {
        match &self.graphs {
            _ if self.is_met(output) => 0,
            Some(graphs) => flaws::between(&output.graphs, graphs).len().max(1),
            None => self
                .mistakes(&output.text)
                .iter()
                .map(|mistake| mistake.size(&output.text))
                .sum::<usize>()
                .max(1),
        }
    }

    pub(super) fn mistakes(&self, text: &str) -> Vec<super::mistakes::Mistake> {
        super::mistakes::between(text, &self.text)
    }
}
